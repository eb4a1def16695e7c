"""When the adhesive yields, and when its crack grows, under opening and shear together.

The properties in either criterion may also be arrays, for many adhesives at once.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from failmap.numerics.ranges import Array, Mask


@dataclass(frozen=True)
class YieldCriterion:
    """The layer yields when (sigma/tensile)² + (tau/shear)² reaches 1. Stresses are in MPa."""

    tensile: float
    shear: float

    @property
    def column(self) -> Array:
        """The two yield stresses with the shape (2, 1), to scale openings and slidings."""
        return np.array([[self.tensile], [self.shear]])

    def load_factor(self, normal: float, shear: float) -> float:
        """Return the factor on a tension and a shear at which the layer yields."""
        return 1 / np.hypot(normal / self.tensile, shear / self.shear)


@dataclass(frozen=True)
class Toughness:
    """The mixed-mode criterion of crack growth, with G_Ic `opening` and G_IIc `shear`, in N/mm.

    With the exponent n, the crack grows when

        (G_I/G_Ic)^n + (G_II/G_IIc)^n = 1          by the power law, or
        G = G_Ic + (G_IIc - G_Ic) (G_II/G)^n       by Benzeggagh and Kenane's law (`is_bk`).

    An array of energy release `rates` has G_I and G_II on its last axis.
    """

    opening: float
    shear: float
    exponent: float = 1.0
    is_bk: bool | Mask = False

    def failure_index(self, rates: Array) -> Array:
        """Return G over its critical value in the same mix of modes. The crack grows at 1."""
        power_law = self._power_law(rates)
        if not np.any(self.is_bk):
            return power_law
        bk_toughness = self.opening + (self.shear - self.opening) * self._bk_weight(rates)
        return np.where(self.is_bk, (rates[..., 0] + rates[..., 1]) / bk_toughness, power_law)

    def _bk_weight(self, rates: Array) -> Array:
        """Return (G_II/G)^n."""
        total = np.maximum(rates[..., 0] + rates[..., 1], 1e-300)
        return (rates[..., 1] / total) ** self.exponent

    def _power_law(self, rates: Array) -> Array:
        opening = rates[..., 0] / self.opening
        shear = rates[..., 1] / self.shear
        if np.all(self.exponent == 1):
            return np.asarray(opening + shear)
        larger = np.maximum(np.maximum(opening, shear), 1e-300)  # so that no power overflows
        total = (opening / larger) ** self.exponent + (shear / larger) ** self.exponent
        return larger * total ** (1 / self.exponent)

    def scaled(self, factor: float) -> Self:
        """Return the criterion with both toughnesses multiplied by a factor."""
        return replace(self, opening=factor * self.opening, shear=factor * self.shear)

    def required(self, rates: Array, mode: int) -> Array:
        """Return the toughness in one mode with which the crack just grows.

        `mode` is 0 for G_Ic and 1 for G_IIc, and the other toughness stays as it is. The result is
        infinite, or vast, where the other mode alone makes the crack grow.
        """
        other_toughness = self.opening if mode else self.shear
        if self.is_bk:
            weight = self._bk_weight(rates) if mode else 1 - self._bk_weight(rates)
            remainder = rates.sum(axis=-1) - (1 - weight) * other_toughness
            return np.maximum(remainder, 0) / np.maximum(weight, 1e-300)
        unused = 1 - (rates[..., 1 - mode] / other_toughness) ** self.exponent
        toughness = rates[..., mode] / np.maximum(unused, 1e-30) ** (1 / self.exponent)
        return np.where(unused > 0, toughness, np.inf)
