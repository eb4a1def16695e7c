"""Von Mises (J2) plasticity with linear isotropic hardening, integrated by radial return.

The metal yields when the norm of its deviatoric stress reaches sqrt(2/3) (sigma_y + H p), where p
is the equivalent plastic strain. The return mapping and its consistent tangent are those of Simo
and Hughes, Computational Inelasticity (1998), section 3.3.

A deviatoric tensor is held as three orthonormal components: (xx - yy)/√2, (xx + yy - 2 zz)/√6 and
√2 xy. An array of them has the shape (elements, 3, Gauss points).
"""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array

#: Gives the deviatoric strain from du/dx, dv/dy, du/dy and dv/dx, with no strain across the width.
DEVIATOR = np.array([[1, -1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1]]) / np.sqrt([[2], [6], [2]])
_ROOT_TWO_THIRDS = (2 / 3) ** 0.5
#: The tangent keeps this fraction of the elastic stiffness, so that a hinge is not singular.
_RESIDUAL_STIFFNESS = 1e-5


@dataclass(frozen=True)
class Metal:
    """The yield stress, and the slope H of stress against plastic strain, both in MPa."""

    yield_stress: float
    hardening: float


@dataclass(frozen=True)
class PlasticState:
    """The plastic strain tensor, and the equivalent plastic strain p, at each Gauss point."""

    strain: Array
    equivalent_strain: Array


@dataclass(frozen=True)
class J2Plasticity:
    """The law of many elements. Each property has the shape (elements, 1), and is in MPa."""

    shear_modulus: Array
    yield_stress: Array
    hardening: Array

    def _trial(self, strain: Array, history: PlasticState) -> tuple[Array, Array, Array]:
        """Return the elastic trial strain's direction, its norm, and its excess over yield."""
        elastic = strain - history.strain
        norm = np.maximum(np.sqrt((elastic**2).sum(axis=1)), 1e-300)
        flow_stress = self.yield_stress + self.hardening * history.equivalent_strain
        radius = _ROOT_TWO_THIRDS * flow_stress / (2 * self.shear_modulus)
        return elastic / norm[:, None], norm, norm - radius

    @property
    def _plastic_fraction(self) -> Array:
        """The fraction of any strain beyond yield that is plastic."""
        return 1 / (1 + self.hardening / (3 * self.shear_modulus))

    def radial_return(self, strain: Array, history: PlasticState) -> PlasticState:
        """Return the state after a step from `history` to a total deviatoric strain."""
        direction, _, excess = self._trial(strain, history)
        multiplier = self._plastic_fraction * np.maximum(excess, 0)
        return PlasticState(
            history.strain + multiplier[:, None] * direction,
            history.equivalent_strain + _ROOT_TWO_THIRDS * multiplier,
        )

    def lost_stiffness(self, strain: Array, history: PlasticState) -> Array:
        """Return the elastic tangent less the consistent one, shaped (elements, 3, 3, points)."""
        direction, norm, excess = self._trial(strain, history)
        every_way = self._plastic_fraction * np.maximum(excess, 0) / norm
        along_flow = np.where(excess > -1e-6 * norm, self._plastic_fraction - every_way, 0)
        loss = every_way[:, None, None] * np.eye(3)[..., None]
        loss += along_flow[:, None, None] * direction[:, None] * direction[:, :, None]
        return (1 - _RESIDUAL_STIFFNESS) * 2 * self.shear_modulus[:, None, None] * loss
