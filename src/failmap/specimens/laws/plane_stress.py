"""The law of a substrate that is free to strain across its width, as a strip with free edges is.

A metal is then in plane stress. A laminate is free only as a whole, because its plies restrain
each other. Each ply takes the laminate's own strains in its plane, which by laminate theory are

    (eps_xx, eps_zz, gamma_xz) = alpha dT + t (eps_xx - alpha_x dT),

where t is the first column of the laminate's membrane compliance, scaled so that t_x = 1, and alpha
is the laminate's free expansion. Putting those into the strain energy of a ply, with its reduced
stiffness Q and its own expansion alpha_k, gives

    sigma_xx = t.Q.t (eps_xx - alpha_x dT) + t.Q.(alpha - alpha_k) dT.

So the ply acts as one in plane stress whose axial modulus is raised to t.Q.t. Summed over the
plies, this is exactly the axial stiffness and the thermal expansion of a free strip. In bending the
plies contract as they do in tension, which leaves a laminate a little stiffer than a free beam.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.laws.elasticity import (
    IN_PLANE,
    ElasticLaw,
    Solid,
    membrane_properties,
    reduced_stiffness,
)

#: The components in a section along the bond: xx, yy and xy.
_IN_SECTION = np.ix_([0, 1, 5], [0, 1, 5])


class CrossSection(StrEnum):
    """Whether a specimen's substrates are free to strain across their width, or are held."""

    PLANE_STRESS = "plane-stress"
    PLANE_STRAIN = "plane-strain"


@dataclass(frozen=True)
class PlaneStressSolid:
    """A metal in plane stress, or one ply of a laminate that is free across its width."""

    solid: Solid
    #: Its modulus along x in MPa, and its expansion along x in 1/K, as the other plies restrain it.
    axial_modulus: float
    axial_expansion: float

    def stiffness(self) -> Array:
        """Return the 6 x 6 stiffness matrix, which is 0 outside the section."""
        compliance = np.linalg.inv(self.solid.stiffness())[_IN_SECTION]
        stiffness = np.zeros((6, 6))
        stiffness[_IN_SECTION] = np.linalg.inv(compliance)
        stiffness[0, 0] += self.axial_modulus - 1 / compliance[0, 0]
        return stiffness

    def expansion(self) -> Array:
        """Return the six free strains for each kelvin, which are 0 outside the section."""
        return np.array([self.axial_expansion, self.solid.expansion()[1], 0, 0, 0, 0])

    @property
    def in_section(self) -> Self:
        """The solid as a section along the bond sees it, which is unchanged."""
        return self


def free_plies(law: ElasticLaw) -> list[PlaneStressSolid]:
    """Return a substrate's plies in order, each with the law that it has in a free strip."""
    compliance, free_expansion = membrane_properties(law)
    strain_ratios = compliance[0] / compliance[0, 0]
    solids: dict[Solid, PlaneStressSolid] = {}
    for ply in set[Solid](law.plies):
        expansion = ply.expansion()[IN_PLANE]
        axial_row = strain_ratios @ reduced_stiffness(ply)
        modulus = axial_row @ strain_ratios
        alpha = free_expansion[0] - axial_row @ (free_expansion - expansion) / modulus
        # Rounding makes the plies at +45° and -45° of a balanced laminate equal, so they can merge.
        solids[ply] = PlaneStressSolid(ply.in_section, round(modulus, 6), round(alpha, 16))
    return [solids[ply] for ply in law.plies]
