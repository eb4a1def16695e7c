"""When a layer yields, and when its crack grows, under shear and opening together."""

from dataclasses import dataclass, replace

import numpy as np

from failmap.numerics.ranges import Array, Mask


@dataclass(frozen=True)
class Yields:
    """The layer yields when (sigma/tensile)^2 + (tau/shear)^2 reaches 1. The yield stresses may be arrays."""

    tensile: float
    shear: float

    def along(self, normal: float, shear: float) -> float:
        """The factor on a tension and a shear at which they yield it."""
        return 1 / np.hypot(normal / self.tensile, shear / self.shear)


@dataclass(frozen=True)
class Toughness:
    """The crack grows when (G_I/opening)^n + (G_II/shear)^n reaches 1. The toughnesses may be arrays.

    By Benzeggagh and Kenane's rule, it grows when G reaches opening + (shear - opening) (G_II/G)^n instead.
    """

    opening: float
    shear: float
    exponent: float = 1.0
    is_bk: bool | Mask = False

    def failure_index(self, released: Array) -> Array:
        """The factor on both toughnesses at which G_I and G_II, the last axis, would just make the crack grow."""
        total = released.sum(axis=-1)
        share = (released[..., 1] / np.maximum(total, 1e-300)) ** self.exponent
        by_bk = total / (self.opening + (self.shear - self.opening) * share)
        return np.where(self.is_bk, by_bk, self._by_powers(released))

    def _by_powers(self, released: Array) -> Array:
        opening, shear = released[..., 0] / self.opening, released[..., 1] / self.shear
        larger = np.maximum(np.maximum(opening, shear), 1e-300)
        total = (opening / larger) ** self.exponent + (shear / larger) ** self.exponent
        return np.asarray(larger * total ** (1 / self.exponent))

    def scaled(self, factor: float) -> "Toughness":
        return replace(self, opening=factor * self.opening, shear=factor * self.shear)

    def needed(self, released: Array, mode: int) -> Array:
        """The toughness in one mode, 0 for opening, with which the crack just grows; infinite if none is enough."""
        own, other = released[..., mode], (self.opening, self.shear)[1 - mode]
        if self.is_bk:
            total = released.sum(axis=-1)
            share = (released[..., 1] / np.maximum(total, 1e-300)) ** self.exponent
            weight = share if mode else 1 - share
            return np.maximum(total - (1 - weight) * other, 0) / np.maximum(weight, 1e-300)
        room = 1 - (released[..., 1 - mode] / other) ** self.exponent
        return np.where(room > 0, own / np.maximum(room, 1e-30) ** (1 / self.exponent), np.inf)
