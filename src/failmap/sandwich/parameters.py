"""The ratios that define a sandwich. Material 1 is the substrates', and material 2 the layer's."""

import math
from dataclasses import dataclass

import numpy as np

from failmap.numerics.arguments import numbers
from failmap.numerics.ranges import POISSON, POSITIVE, UNIT, Array, Mask


@dataclass(frozen=True)
class Joint:
    """A layer of thickness h between two substrates of thickness H, in a plate of width 2W.

    `modulus_ratio` is E1/E2. An `h_over_W` of 0 is an infinitely wide plate. `c_over_h` is the
    height of a semi-infinite crack above the lower interface; a centre crack always lies on the
    mid-plane. `substrate_thickness_over_h` is H/h, and is infinite unless it is given.
    """

    modulus_ratio: float = 100.0
    nu_substrate: float = 0.3
    nu_layer: float = 0.3
    h_over_W: float = 0.0
    c_over_h: float = 0.5
    substrate_thickness_over_h: float = math.inf

    def __post_init__(self) -> None:
        ranges = {
            "modulus_ratio": POSITIVE,
            "nu_substrate": POISSON,
            "nu_layer": POISSON,
            "h_over_W": UNIT,
            "c_over_h": UNIT,
        }
        for name, valid in ranges.items():
            object.__setattr__(self, name, valid.scalar(name, getattr(self, name)))
        name = "substrate_thickness_over_h"
        H = self.substrate_thickness_over_h
        is_infinite = H is None or np.array_equal(numbers(name, H), math.inf)
        object.__setattr__(self, name, math.inf if is_infinite else POSITIVE.scalar(name, H))

    @property
    def is_thick(self) -> bool:
        """Whether the substrates are half-planes."""
        return math.isinf(self.substrate_thickness_over_h)

    @property
    def plane_strain_ratio(self) -> float:
        """The ratio of plane strain moduli E1'/E2', with E' = E/(1 - nu^2)."""
        return self.modulus_ratio * (1 - self.nu_layer**2) / (1 - self.nu_substrate**2)

    @property
    def shear_ratio(self) -> float:
        """The ratio of shear moduli mu1/mu2."""
        return self.modulus_ratio * (1 + self.nu_layer) / (1 + self.nu_substrate)

    @property
    def half_width(self) -> float:
        """The half-width W/h, which is infinite for an infinitely wide plate."""
        return 1 / self.h_over_W if self.h_over_W else math.inf

    @property
    def interface_distance(self) -> float:
        """The distance from a semi-infinite crack to the nearer interface, over h."""
        return min(self.c_over_h, 1 - self.c_over_h)

    def ligament(self, a_over_h: Array | float) -> Array:
        """Return 1 - a/W, the bonded fraction of the width, which is also the limit load t.

        It is exactly 0 where a reaches W to within rounding.
        """
        fraction = 1 - np.asarray(a_over_h) * self.h_over_W
        return np.where(fraction > 1e-12, fraction, 0.0)

    def collapses(self, a_over_h: Array | float, t: Array | float) -> Mask:
        """Return where the load t = tau/tau_y reaches the net-section limit, to within rounding."""
        return np.asarray(t >= self.ligament(a_over_h) * (1 - 1e-14))


def dundurs(joint: Joint) -> tuple[float, float]:
    """Return Dundurs' alpha and beta (eqs. 11 and 12).

    Their signs are those of the paper's Table 1, so alpha is positive for stiff substrates.
    """
    mu_ratio = joint.shear_ratio
    nu1 = joint.nu_substrate
    nu2 = joint.nu_layer
    denominator = mu_ratio * (1 - nu2) + (1 - nu1)
    alpha = (mu_ratio * (1 - nu2) - (1 - nu1)) / denominator
    beta = (mu_ratio * (1 - 2 * nu2) - (1 - 2 * nu1)) / (2 * denominator)
    return alpha, beta
