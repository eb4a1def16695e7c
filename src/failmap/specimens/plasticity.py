"""J2 flow with linear isotropic hardening.

A deviatoric tensor has three components, on the second axis: (xx - yy)/√2, (xx + yy - 2 zz)/√6 and √2 xy.
"""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array

#: The deviatoric strain from du/dx, dv/dy, du/dy and dv/dx.
DEVIATOR = np.array([[1, -1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1]]) / np.sqrt([[2], [6], [2]])
_ROOT = (2 / 3) ** 0.5
_KEPT = 1e-5  # of the elastic stiffness, in the tangent, so that a hinge does not make it singular


@dataclass(frozen=True)
class Metal:
    yield_stress: float
    #: The slope of stress against plastic strain.
    hardening: float


@dataclass(frozen=True)
class Flowed:
    """At each Gauss point (last axis) of each element: the plastic strain, and its equivalent size so far."""

    strain: Array
    total: Array


@dataclass(frozen=True)
class Flow:
    """Each is a column, with a row for each element."""

    shear_modulus: Array
    yield_stress: Array
    hardening: Array

    def _trial(self, strain: Array, past: Flowed) -> tuple[Array, Array, Array]:
        """The elastic strain's direction and size, and by how much that passes the yield surface."""
        elastic = strain - past.strain
        size = np.maximum(np.sqrt((elastic**2).sum(axis=1)), 1e-300)
        radius = (
            _ROOT * (self.yield_stress + self.hardening * past.total) / (2 * self.shear_modulus)
        )
        return elastic / size[:, None], size, size - radius

    @property
    def _share(self) -> Array:
        """Of a strain past yield, that which is plastic."""
        return 1 / (1 + self.hardening / (3 * self.shear_modulus))

    def after(self, strain: Array, past: Flowed) -> Flowed:
        """By radial return."""
        direction, _, excess = self._trial(strain, past)
        amount = self._share * np.maximum(excess, 0)
        return Flowed(past.strain + amount[:, None] * direction, past.total + _ROOT * amount)

    def lost_stiffness(self, strain: Array, past: Flowed) -> Array:
        """The elastic tangent less the consistent one, on the second and third axes."""
        direction, size, excess = self._trial(strain, past)
        across = self._share * np.maximum(excess, 0) / size
        along = np.where(excess > -1e-6 * size, self._share - across, 0)
        lost = (
            across[:, None, None] * np.eye(3)[..., None]
            + along[:, None, None] * direction[:, None] * direction[:, :, None]
        )
        return np.asarray((1 - _KEPT) * 2 * self.shear_modulus[:, None, None] * lost)
