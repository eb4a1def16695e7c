"""The elastic laws of isotropic solids, plies and laminates.

x is along the bond, y through the thickness, and z across the width. Stresses and engineering
strains are in Voigt order: xx, yy, zz, yz, xz, xy. Moduli are in MPa, and expansions in 1/K.
"""

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from failmap.numerics.ranges import Array

#: The components in the plane of a sheet: xx, zz and xz.
IN_PLANE = [0, 2, 4]
#: The Voigt index of each entry of a 3 x 3 tensor; and the row and column of each Voigt index.
_VOIGT = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
_ROWS = [0, 1, 2, 1, 0, 0]
_COLUMNS = [0, 1, 2, 2, 2, 1]


@dataclass(frozen=True)
class Isotropic:
    """Hooke's law, with the coefficient of thermal expansion `alpha`."""

    E: float
    nu: float
    alpha: float = 0.0

    def stiffness(self) -> Array:
        """Return the 6 x 6 stiffness matrix."""
        shear_modulus = self.E / (2 + 2 * self.nu)
        stiffness = shear_modulus * np.diag([2.0, 2, 2, 1, 1, 1])
        stiffness[:3, :3] += 2 * shear_modulus * self.nu / (1 - 2 * self.nu)
        return stiffness

    def expansion(self) -> Array:
        """Return the six free strains for each kelvin."""
        return self.alpha * np.array([1.0, 1, 1, 0, 0, 0])

    @property
    def plies(self) -> tuple[Self]:
        """The solid itself, as a laminate of one ply."""
        return (self,)

    @property
    def in_section(self) -> Self:
        """The solid as a section along the bond sees it, which is unchanged."""
        return self

    @property
    def plane_strain_modulus(self) -> float:
        """E' = E/(1 - nu²)."""
        return self.E / (1 - self.nu**2)


@dataclass(frozen=True)
class Ply:
    """A ply that is transversely isotropic about its fibres, which lie at `angle` degrees to x."""

    E1: float
    E2: float
    G12: float
    nu12: float
    nu23: float
    alpha1: float = 0.0
    alpha2: float = 0.0
    angle: float = 0.0

    @property
    def is_stable(self) -> bool:
        """Whether its stiffness is positive definite."""
        return -1 < self.nu23 < 1 - 2 * self.nu12**2 * self.E2 / self.E1

    def _rotation(self) -> Array:
        """Return the rotation about y from the fibres' axes to the joint's."""
        cos = math.cos(math.radians(self.angle))
        sin = math.sin(math.radians(self.angle))
        return np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])

    def stiffness(self) -> Array:
        """Return the 6 x 6 stiffness matrix, in the joint's axes."""
        s12 = -self.nu12 / self.E1
        s23 = -self.nu23 / self.E2
        compliance = np.diag([0, 0, 0, 2 * (1 + self.nu23) / self.E2, 1 / self.G12, 1 / self.G12])
        compliance[:3, :3] = [
            [1 / self.E1, s12, s12],
            [s12, 1 / self.E2, s23],
            [s12, s23, 1 / self.E2],
        ]
        tensor = np.linalg.inv(compliance)[_VOIGT[:, :, None, None], _VOIGT]
        for _ in range(4):  # each index of the fourth-order tensor is rotated in turn
            tensor = np.tensordot(tensor, self._rotation(), (0, 1))
        return tensor[_ROWS, _COLUMNS][:, _ROWS, _COLUMNS]

    def expansion(self) -> Array:
        """Return the six free strains for each kelvin, in the joint's axes."""
        rotation = self._rotation()
        tensor = rotation * [self.alpha1, self.alpha2, self.alpha2] @ rotation.T
        return tensor[_ROWS, _COLUMNS] * [1, 1, 1, 2, 2, 2]

    @property
    def in_section(self) -> Self:
        """The ply at an angle from 0 to 90°, since a section cannot tell an angle's sign."""
        return replace(self, angle=abs((self.angle + 90) % 180 - 90))


@dataclass(frozen=True)
class Laminate:
    """Plies of one material and thickness, at `angles` in degrees from the bonded face outwards."""

    ply: Ply
    angles: tuple[float, ...]

    @property
    def plies(self) -> tuple[Ply, ...]:
        """Each ply, at its own angle."""
        return tuple(replace(self.ply, angle=angle) for angle in self.angles)

    @property
    def plane_strain_modulus(self) -> float:
        """The mean of Q11 over the plies, which is laminate theory's A11 over the thickness."""
        moduli = {ply: reduced_stiffness(ply)[0, 0] for ply in set(self.plies)}
        return float(np.mean([moduli[ply] for ply in self.plies]))

    @property
    def is_symmetric(self) -> bool:
        """Whether the layup is the same from either face."""
        pairs = zip(self.angles, reversed(self.angles), strict=True)
        return all((angle - opposite) % 180 == 0 for angle, opposite in pairs)

    @property
    def is_balanced(self) -> bool:
        """Whether each angle comes as often as its negative."""
        angles = sorted(angle % 180 for angle in self.angles)
        return angles == sorted(-angle % 180 for angle in self.angles)


Solid = Isotropic | Ply
ElasticLaw = Isotropic | Laminate


def reduced_stiffness(solid: Solid) -> Array:
    """Return laminate theory's 3 x 3 matrix Q, which is that of a sheet with free faces."""
    compliance = np.linalg.inv(solid.stiffness())
    return np.linalg.inv(compliance[np.ix_(IN_PLANE, IN_PLANE)])


def membrane_properties(law: ElasticLaw) -> tuple[Array, Array]:
    """Return a flat laminate's mean compliance in 1/MPa, and its free expansion in 1/K.

    These are (mean Q)^-1 and (mean Q)^-1 (mean Q alpha), over the components `IN_PLANE`.
    """
    stiffness = np.zeros((3, 3))
    thermal_stress = np.zeros(3)
    plies = law.plies
    for ply, count in Counter[Solid](plies).items():
        share = count / len(plies) * reduced_stiffness(ply)
        stiffness += share
        thermal_stress += share @ ply.expansion()[IN_PLANE]
    compliance: Array = np.linalg.inv(stiffness).astype(float)
    return compliance, compliance @ thermal_stress
