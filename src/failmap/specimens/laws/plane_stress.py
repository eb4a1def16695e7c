"""The law of a substrate that is free to strain across its width, as a strip with free edges is.

A metal is then in plane stress. A laminate is free only as a whole, because its plies restrain
each other. Each ply is given a law in plane stress, with an axial modulus found in two steps.

1. In tension, laminate theory gives every ply the laminate's own strains in its plane,

       (eps_xx, eps_zz, gamma_xz) = alpha dT + t (eps_xx - alpha_x dT),

   where t is the first column of the laminate's compliance, scaled so that t_x = 1, and alpha is
   its free expansion. The strain energy of a ply, with its reduced stiffness Q and its own
   expansion alpha_k, then gives

       sigma_xx = t.Q.t (eps_xx - alpha_x dT) + t.Q.(alpha - alpha_k) dT.

2. In bending a laminate contracts differently, so those moduli t.Q.t could leave it 20% too stiff.
   They are scaled, smoothly through the thickness, until the section also has the bending
   stiffness of a strip with no force and no moment across its width.

The section then has the axial stiffness, the bending stiffness and the thermal expansion that
laminate theory gives a free strip.
"""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import groupby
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
_SCALING_ITERATIONS = 8
#: The least factor on a ply's modulus. Only a layup that is not balanced reaches it.
_LEAST_SCALE = 0.25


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
        """Return the 6 x 6 stiffness matrix, in which nothing outside the section couples to it."""
        compliance = np.linalg.inv(self.solid.stiffness())
        stiffness = np.diag(1 / np.diag(compliance))
        stiffness[_IN_SECTION] = np.linalg.inv(compliance[_IN_SECTION])
        stiffness[0, 0] += self.axial_modulus - 1 / compliance[0, 0]
        return stiffness

    def expansion(self) -> Array:
        """Return the six free strains for each kelvin, which are 0 outside the section."""
        return np.array([self.axial_expansion, self.solid.expansion()[1], 0, 0, 0, 0])

    @property
    def in_section(self) -> Self:
        """The solid as a section along the bond sees it, which is unchanged."""
        return self


@lru_cache(maxsize=16)
def free_plies(law: ElasticLaw) -> tuple[PlaneStressSolid, ...]:
    """Return a substrate's plies in order, each with the law that it has in a free strip."""
    plies: tuple[Solid, ...] = law.plies
    by_ply = {ply: (reduced_stiffness(ply), ply.expansion()[IN_PLANE]) for ply in set(plies)}
    stiffnesses = np.array([by_ply[ply][0] for ply in plies])
    expansions = np.array([by_ply[ply][1] for ply in plies])

    compliance, free_expansion = membrane_properties(law)
    strain_ratios = compliance[0] / compliance[0, 0]
    axial_rows = strain_ratios @ stiffnesses
    moduli = axial_rows @ strain_ratios
    thermal_stresses = (axial_rows * (free_expansion - expansions)).sum(axis=1)

    # Neighbours that a section cannot tell apart, such as +45° and -45°, share one law.
    runs = [list(run) for _, run in groupby(range(len(plies)), lambda k: plies[k].in_section)]
    faces = np.linspace(-1, 1, len(plies) + 1)
    moments = np.diff([faces, faces**2 / 2, faces**3 / 3]).T
    run_moduli = _scaled_moduli(
        np.array([moduli[run].mean() for run in runs]),
        np.array([moments[run].sum(axis=0) for run in runs]),
        _free_beam_stiffness(stiffnesses, moments),
    )
    solids = []
    for run, modulus in zip(runs, run_moduli.tolist(), strict=True):
        alpha = float(free_expansion[0] - thermal_stresses[run].mean() / modulus)
        solids += [PlaneStressSolid(plies[run[0]].in_section, modulus, alpha)] * len(run)
    return tuple(solids)


def _free_beam_stiffness(stiffnesses: Array, moments: Array) -> Array:
    """Return the axial, coupling and bending stiffness of a free strip that does not twist.

    `moments` has the integrals of 1, z and z² through each ply.
    """
    A, B, D = np.einsum("kn,kij->nij", moments, stiffnesses)
    without_twist = np.block([[A, B], [B, D]])[:5, :5]
    along_x = np.ix_([0, 3], [0, 3])
    beam = np.linalg.inv(np.linalg.inv(without_twist)[along_x])
    return np.array([beam[0, 0], beam[0, 1], beam[1, 1]])


def _scaled_moduli(moduli: Array, moments: Array, beam_stiffness: Array) -> Array:
    """Scale some layers' moduli by exp(c0 + c1 z + c2 z²), so that they give a beam's stiffnesses.

    Newton's method finds the c. With too few layers to match all three, the axial one is exact.
    """
    mean_powers = moments / moments[:, :1]
    least_moduli = _LEAST_SCALE * moduli
    for _ in range(_SCALING_ITERATIONS):
        jacobian = (moments.T * moduli) @ mean_powers
        step, *_ = np.linalg.lstsq(jacobian, beam_stiffness - moduli @ moments, rcond=1e-10)
        factors = np.exp(np.clip(mean_powers @ step, -0.5, 0.5))
        moduli = np.maximum(moduli * factors, least_moduli)
    return moduli * beam_stiffness[0] / (moduli @ moments[:, 0])
