"""The state of a bond under one load. Units are N, mm and MPa."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.laws.criteria import Toughness, YieldCriterion

if TYPE_CHECKING:
    from failmap.specimens.elements.plastic_body import PlasticStrainField

#: Two ends fail together if their failure indices differ by less than this fraction.
EQUAL_ENDS = 5e-3


@dataclass(frozen=True)
class BondProfile:
    """The nodes of the crack's plane that are not on a crack. Opening comes before sliding."""

    x: Array
    #: The jumps times their yield stresses, and the peel and shear stresses, shaped (2, nodes).
    work: Array
    stresses: Array
    #: The magnitude of the mean shear stress over the bond.
    mean_shear: float


@dataclass(frozen=True)
class PlaneState:
    """A solution on the whole plane, with its cracks. Both fields have the shape (2, nodes)."""

    #: The jumps times their yield stresses, and the nodal forces over those yield stresses.
    work: Array
    force: Array

    def jumps(self, strength: YieldCriterion) -> Array:
        """Return every opening and then every sliding."""
        return (self.work / strength.column).ravel()

    def profile(self, x: Array, bond_lengths: Array, strength: YieldCriterion) -> BondProfile:
        """Return the part of the solution that lies on the bond."""
        is_bonded = bond_lengths > 0
        stresses = self.force[:, is_bonded] / bond_lengths[is_bonded] * strength.column
        mean_shear = abs(self.force[1].sum()) * strength.shear / bond_lengths.sum()
        return BondProfile(x[is_bonded], self.work[:, is_bonded], stresses, float(mean_shear))


@dataclass(frozen=True)
class InitialGuess:
    """What a solve under a similar load, or of a similar joint, takes from an earlier solve."""

    load: float
    plane: PlaneState
    #: The tension along a body that has geometric stiffness. It is empty for any other.
    tension: Array
    #: The position of each node of the plane, and the length of bond that it stands for.
    x: Array
    bond_lengths: Array

    def plane_on(self, x: Array, bond_lengths: Array) -> PlaneState:
        """Return the state on another mesh, with this bond and its cracks stretched to fit that."""
        if x is self.x:
            return self.plane
        positions = np.interp(x, _landmarks(x, bond_lengths), _landmarks(self.x, self.bond_lengths))
        was_bonded = self.bond_lengths > 0
        tractions = self.plane.force[:, was_bonded] / self.bond_lengths[was_bonded]
        work = [np.interp(positions, self.x, row) for row in self.plane.work]
        force = [np.interp(positions, self.x[was_bonded], row) * bond_lengths for row in tractions]
        return PlaneState(np.array(work), np.array(force))


def _landmarks(x: Array, bond_lengths: Array) -> Array:
    """Return the x of the plane's ends and of the bond's ends, in order."""
    bond = x[bond_lengths > 0]
    return np.array([x[0], bond[0], bond[-1], x[-1]])


@dataclass(frozen=True)
class BondState:
    """A joint in equilibrium under one load."""

    load: float
    profile: BondProfile
    #: G_I and G_II (columns) at the bond's first end and at its last (rows).
    energy_release_rate: Array
    #: The greatest stress in the substrate, and in the second substrate.
    substrate_stresses: tuple[float, float]
    as_guess: InitialGuess
    #: The substrates' greatest slope, and the displacement along the load. A plate has neither.
    rotation: float = 0.0
    displacement: float = 0.0
    #: The plastic strain of substrates that are followed past their yield.
    plastic: "PlasticStrainField | None" = None

    def failure_index(self, toughness: Toughness) -> float:
        """Return G over its critical value, at the end where that is greater."""
        return float(toughness.failure_index(self.energy_release_rate).max())

    def crack_utilisations(self, toughness: Toughness) -> Array:
        """Return sqrt(G/G_c) at each end. It is 1 as the crack grows, and rises with the load."""
        return np.sqrt(toughness.failure_index(self.energy_release_rate))

    def worst_end(self, toughness: Toughness) -> int | None:
        """Return the end that is nearer to failure, 0 or 1, or None if the two are alike."""
        first, last = toughness.failure_index(self.energy_release_rate)
        if math.isclose(first, last, rel_tol=EQUAL_ENDS):
            return None
        return int(last > first)

    def inner_peak(self, toughness: Toughness) -> float | None:
        """Return the x of the worst failure index, if the bond opens there, far from its ends."""
        x = self.profile.x
        failure_index = toughness.failure_index(np.abs(self.profile.work.T))
        worst = failure_index.argmax()
        opening, sliding = self.profile.work[:, worst]
        is_near_an_end = np.minimum(x - x[0], x[-1] - x) < 0.05 * np.ptp(x)
        exceeds_the_ends = failure_index[worst] > 1.1 * failure_index[is_near_an_end].max()
        if opening > abs(sliding) and exceeds_the_ends:
            return float(x[worst])
        return None

    def shear_share(self, toughness: Toughness) -> float:
        """Return G_II/G at the end that is nearer to failure."""
        rates = self.energy_release_rate[self.worst_end(toughness) or 0]
        return float(rates[1] / max(rates.sum(), 1e-300))
