"""The laws of a specimen's blocks. Strains are in the order xx, yy, zz, yz, xz, xy.

x is along the bond, y through the thickness, and z across the width.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from failmap.numerics.ranges import Array

IN_PLANE = [0, 2, 4]  # the strains in the plane of a sheet
_TENSOR = np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2]])
_ROWS, _COLUMNS = [0, 1, 2, 1, 0, 0], [0, 1, 2, 2, 2, 1]


@dataclass(frozen=True)
class Isotropic:
    E: float
    nu: float
    alpha: float = 0.0

    def stiffness(self) -> Array:
        shear = self.E / (2 + 2 * self.nu)
        found = shear * np.diag([2.0, 2, 2, 1, 1, 1])
        found[:3, :3] += 2 * shear * self.nu / (1 - 2 * self.nu)
        return found

    def expansion(self) -> Array:
        """The free strain for each kelvin."""
        return self.alpha * np.array([1.0, 1, 1, 0, 0, 0])

    @property
    def plies(self) -> tuple["Isotropic"]:
        return (self,)

    @property
    def in_section(self) -> "Isotropic":
        return self

    @property
    def plane_strain_modulus(self) -> float:
        return self.E / (1 - self.nu**2)


@dataclass(frozen=True)
class Ply:
    """Transversely isotropic about its fibres, which lie at `angle` degrees to x."""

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

    def _turn(self) -> Array:
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])

    def stiffness(self) -> Array:
        along, across = -self.nu12 / self.E1, -self.nu23 / self.E2
        compliance = np.diag([0, 0, 0, 2 * (1 + self.nu23) / self.E2, 1 / self.G12, 1 / self.G12])
        compliance[:3, :3] = [
            [1 / self.E1, along, along],
            [along, 1 / self.E2, across],
            [along, across, 1 / self.E2],
        ]
        tensor = np.linalg.inv(compliance)[_TENSOR[:, :, None, None], _TENSOR]
        for _ in range(4):
            tensor = np.tensordot(tensor, self._turn(), (0, 1))
        return np.asarray(tensor[_ROWS, _COLUMNS][:, _ROWS, _COLUMNS])

    def expansion(self) -> Array:
        tensor = self._turn() * [self.alpha1, self.alpha2, self.alpha2] @ self._turn().T
        return np.asarray(tensor[_ROWS, _COLUMNS] * [1, 1, 1, 2, 2, 2])

    @property
    def in_section(self) -> "Ply":
        """A section along the bond cannot tell an angle from its negative."""
        return replace(self, angle=abs((self.angle + 90) % 180 - 90))


@dataclass(frozen=True)
class Laminate:
    """Plies of one thickness, from the bonded face outwards."""

    ply: Ply
    angles: tuple[float, ...]

    @property
    def plies(self) -> tuple[Ply, ...]:
        return tuple(replace(self.ply, angle=angle) for angle in self.angles)

    @property
    def plane_strain_modulus(self) -> float:
        """Along x, as the mean over its plies."""
        moduli = {ply: in_plane(ply)[0, 0] for ply in set(self.plies)}
        return float(np.mean([moduli[ply] for ply in self.plies]))

    @property
    def is_symmetric(self) -> bool:
        return all(
            (one - other) % 180 == 0
            for one, other in zip(self.angles, self.angles[::-1], strict=True)
        )

    @property
    def is_balanced(self) -> bool:
        """Whether each angle comes as often as its negative."""
        return sorted(angle % 180 for angle in self.angles) == sorted(
            -angle % 180 for angle in self.angles
        )


Solid = Isotropic | Ply
Law = Isotropic | Laminate


def in_plane(solid: Solid) -> Array:
    """Its stiffness as a sheet with free faces: laminate theory's Q."""
    return np.asarray(np.linalg.inv(np.linalg.inv(solid.stiffness())[np.ix_(IN_PLANE, IN_PLANE)]))
