"""When a layer yields, and when its crack grows, under shear and opening together."""

from dataclasses import dataclass

import numpy as np

from failmap.mechanics.ranges import Array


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
    """The crack grows when (G_I/opening)^n + (G_II/shear)^n reaches 1. The toughnesses may be arrays."""

    opening: float
    shear: float
    exponent: float = 1.0

    def severity(self, released: Array) -> Array:
        """The factor on both toughnesses at which G_I and G_II, the last axis, would just make the crack grow."""
        opening, shear = released[..., 0] / self.opening, released[..., 1] / self.shear
        larger = np.maximum(np.maximum(opening, shear), 1e-300)
        total = (opening / larger) ** self.exponent + (shear / larger) ** self.exponent
        return np.asarray(larger * total ** (1 / self.exponent))

    def scaled(self, factor: float) -> "Toughness":
        return Toughness(factor * self.opening, factor * self.shear, self.exponent)
