"""Von Mises (J2) plasticity with linear isotropic hardening, in plane strain or in plane stress.

A deviatoric tensor is held as three orthonormal components: (xx - yy)/√2, (xx + yy - 2 zz)/√6 and
√2 xy. An array of them has the shape (elements, 3, Gauss points). The metal yields when the norm of
its deviatoric stress s reaches sqrt(2/3) (sigma_y + H p), where p is the equivalent plastic strain.

Each component is s_i = k_i (e_i - plastic strain_i). In plane strain, e is the deviatoric strain
and every k_i is 2G. In plane stress, eliminating eps_zz by sigma_zz = 0 changes only the second
component: e_2 is three times its value in plane strain, and k_2 = E/(3 (1 - nu)).

A backward Euler step with the plastic strain increment dλ s then gives s_i = trial s_i/(1 + k_i
dλ). Newton's method finds dλ from the yield condition. In plane strain it takes one iteration, and
is the radial return. See Simo and Hughes, Computational Inelasticity (1998), sections 3.3 and 3.4.
"""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array, Index

#: Gives the deviatoric strain from du/dx, dv/dy, du/dy and dv/dx, with no strain across the width.
DEVIATOR = np.array([[1, -1, 0, 0], [1, 1, 0, 0], [0, 0, 1, 1]]) / np.sqrt([[2], [6], [2]])
#: The factors on those three components in plane stress.
PLANE_STRESS_FACTORS = np.array([[1.0], [3.0], [1.0]])
_ROOT_TWO_THIRDS = (2 / 3) ** 0.5
#: The tangent keeps this fraction of the elastic stiffness, so that a hinge is not singular.
_RESIDUAL_STIFFNESS = 1e-5
#: A point counts as yielding if its stress is within this fraction of the yield surface.
_ON_SURFACE = 1e-6
#: The relative error that the return mapping leaves in the yield condition.
_TOLERANCE = 1e-10
_MAX_ITERATIONS = 20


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
class _YieldingPoints:
    """The Gauss points that are on the yield surface after a step, with one row for each."""

    elements: Index
    points: Index
    #: The deviatoric stress, and the plastic multiplier dλ.
    stress: Array
    multiplier: Array


@dataclass(frozen=True)
class J2Plasticity:
    """The law of many elements, which are the first axis of each field. All are in MPa."""

    #: The three k_i of each element.
    stiffness: Array
    yield_stress: Array
    hardening: Array

    def _yielding_points(self, strain: Array, history: PlasticState) -> _YieldingPoints:
        trial = self.stiffness[..., None] * (strain - history.strain)
        flow_stress = (
            self.yield_stress[:, None] + self.hardening[:, None] * history.equivalent_strain
        )
        radius = _ROOT_TWO_THIRDS * flow_stress
        elements, points = np.nonzero(np.linalg.norm(trial, axis=1) > (1 - _ON_SURFACE) * radius)
        trial = trial[elements, :, points]
        radius = radius[elements, points]
        stiffness = self.stiffness[elements]
        hardening = 2 / 3 * self.hardening[elements]

        # The yield condition, as radius/|s| - 1 + (2/3) H dλ = 0, is concave and nearly linear in
        # dλ. So Newton's method from 0 converges from below.
        multiplier = np.zeros(elements.size)
        for _ in range(_MAX_ITERATIONS):
            relaxation = 1 / (1 + stiffness * multiplier[:, None])
            stress = trial * relaxation
            norm = np.linalg.norm(stress, axis=1)
            shortfall = np.maximum(1 - radius / norm - hardening * multiplier, 0)
            if shortfall.max(initial=0) < _TOLERANCE:
                break
            slope = radius * (stress**2 * stiffness * relaxation).sum(axis=1) / norm**3 + hardening
            multiplier += shortfall / slope
        return _YieldingPoints(elements, points, stress, multiplier)

    def return_mapping(self, strain: Array, history: PlasticState) -> PlasticState:
        """Return the state after a step from `history` to the total strain e."""
        yielding = self._yielding_points(strain, history)
        increment = yielding.multiplier[:, None] * yielding.stress
        plastic_strain = history.strain.copy()
        plastic_strain[yielding.elements, :, yielding.points] += increment
        equivalent = history.equivalent_strain.copy()
        equivalent_increment = _ROOT_TWO_THIRDS * np.linalg.norm(increment, axis=1)
        equivalent[yielding.elements, yielding.points] += equivalent_increment
        return PlasticState(plastic_strain, equivalent)

    def lost_stiffness(self, strain: Array, history: PlasticState) -> Array:
        """Return the elastic tangent less the consistent one, shaped (elements, 3, 3, points).

        With c_i = k_i/(1 + k_i dλ), h = (2/3) H and the direction n of s, the consistent tangent is
        diag(c) - (c n)(c n)'/(n.c.n + h/(1 - h dλ)).
        """
        yielding = self._yielding_points(strain, history)
        stiffness = self.stiffness[yielding.elements]
        hardening = 2 / 3 * self.hardening[yielding.elements]
        relaxed = stiffness / (1 + stiffness * yielding.multiplier[:, None])
        direction = yielding.stress / np.linalg.norm(yielding.stress, axis=1, keepdims=True)
        flow = relaxed * direction
        flow_stiffness = (flow * direction).sum(axis=1)
        flow_stiffness += hardening / (1 - hardening * yielding.multiplier)

        lost = flow[:, :, None] * flow[:, None] / flow_stiffness[:, None, None]
        lost += (stiffness - relaxed)[:, :, None] * np.eye(3)
        loss = np.zeros((len(strain), 3, 3, strain.shape[-1]))
        loss[yielding.elements, :, :, yielding.points] = (1 - _RESIDUAL_STIFFNESS) * lost
        return loss
