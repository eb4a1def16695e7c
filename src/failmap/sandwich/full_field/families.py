"""The family of elastic cracks of every length in one joint.

A family's members are solved when they are first needed. Where many joints differ only in their
thicknesses, the members are instead interpolated between those of a few joints that all can share.

A crack of half-length b is tabulated against z = ln((b - x)/(x (1 - b/W))). For a strip-yield crack
with its tip at x = a, that is the z of `path_integration`.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from failmap.errors import SolveError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field.elastic_crack import CentreCrack
from failmap.sandwich.full_field.galerkin import Resolution
from failmap.sandwich.parameters import Joint

FIRST_Z = -28.0
LAST_Z = 41.0
LAST_Z_WIDE = 28.0  # in an infinitely wide plate
EXTRA_Z = 9.0  # how much further a path goes when bent beams press on the last of the ligament
LAST_LIGAMENT = 1e-7  # a path ends when this fraction of its ligament is left
BEAM_LIKE = 1e7  # the b/H beyond which a longer crack is the same beam, to scale
BEAM_POWER = {Loading.SHEAR: 2, Loading.TENSION: 4}  # a beam's slip grows as this power of b

# Interpolated families come from joints at these steps of ln h and of ln H.
LAYER_STEP = 0.3
SUBSTRATE_STEP = 0.6
POINTS = 6  # in each Lagrange interpolation


@dataclass(frozen=True)
class CrackProfile:
    """One elastic crack against z, in terms that vary slowly from joint to joint."""

    shape: Array  # -u'/u times db/dz
    ln_slip: Array  # ln u
    ln_release_rate: float  # ln G

    @cached_property
    def integrands(self) -> Array:
        """The two rows dt/dz = -(u'/G) db/dz and ln u."""
        return np.array([self.shape * np.exp(self.ln_slip - self.ln_release_rate), self.ln_slip])


class CrackFamily:
    """The elastic cracks with ln(b/(1 - b/W)) = origin + index * resolution.lengths."""

    def __init__(
        self, joint: Joint, loading: Loading, resolution: Resolution, origin: float = 0
    ) -> None:
        self.joint = joint
        self.loading = loading
        self.resolution = resolution
        self.origin = origin
        extra = EXTRA_Z if loading is Loading.TENSION and not joint.is_thick else 0.0
        self.last_ligament = LAST_LIGAMENT * math.exp(-extra)
        last_z = LAST_Z + extra if joint.h_over_W else LAST_Z_WIDE
        self.z = np.arange(FIRST_Z, last_z, resolution.lengths / 2)
        self._members: dict[int, CrackProfile] = {}

    def member(self, index: int) -> CrackProfile:
        """Return the crack with this index, which may be negative. It is computed only once."""
        if index not in self._members:
            self._members[index] = self._new_member(index)
        return self._members[index]

    def _new_member(self, index: int) -> CrackProfile:
        joint = self.joint
        spacing = self.resolution.lengths
        beyond = index - np.ceil(math.log(BEAM_LIKE * joint.substrate_thickness_over_h) / spacing)
        if beyond > 0 and not joint.h_over_W:
            # A solve would lose the bending in its rounding, so the last solved beam is scaled.
            last = self.member(index - int(beyond))
            growth = BEAM_POWER[self.loading] * spacing * beyond
            return CrackProfile(last.shape, last.ln_slip + growth, last.ln_release_rate + growth)

        b_over_ligament = np.exp(self.origin + index * spacing)
        ligament = 1 / (1 + b_over_ligament * joint.h_over_W)
        b = b_over_ligament * ligament
        crack = CentreCrack(joint, b, ligament, self.resolution, self.loading)
        slip, slope = crack.profile(np.exp(self.z) * ligament)
        if not (crack.energy_release_rate > 0 and (slip > 0).all()):
            raise SolveError(f"the full-field solve failed at a + Rp = {b:.4g} h")
        db_dz = b * ligament / (1 + np.exp(-self.z))
        return CrackProfile(slope / slip * db_dz, np.log(slip), math.log(crack.energy_release_rate))


class InterpolatedFamily(CrackFamily):
    """A family whose members are weighted sums of those of joints with other thicknesses."""

    def __init__(
        self, joint: Joint, loading: Loading, weights: Array, neighbours: list[CrackFamily]
    ) -> None:
        super().__init__(joint, loading, Resolution(), _shared_origin(joint))
        self._weights = weights
        self._neighbours = neighbours

    def _new_member(self, index: int) -> CrackProfile:
        cracks = [family.member(index) for family in self._neighbours]
        return CrackProfile(
            self._weights @ [crack.shape for crack in cracks],
            self._weights @ [crack.ln_slip for crack in cracks],
            float(self._weights @ [crack.ln_release_rate for crack in cracks]),
        )


@lru_cache(maxsize=32)
def solved(joint: Joint, loading: Loading) -> CrackFamily:
    """Return the joint's directly solved family, which is cached between calls."""
    return CrackFamily(joint, loading, Resolution())


@lru_cache(maxsize=16)
def interpolated_in_layer(joint: Joint, loading: Loading) -> CrackFamily:
    """Return the family interpolated between plates of the same W and H, with other values of h."""
    H = joint.substrate_thickness_over_h
    is_too_narrow = joint.h_over_W * math.exp(LAYER_STEP * POINTS / 2) > 1
    if is_too_narrow or (joint.is_thick and not joint.h_over_W):
        # Either some neighbours would have h > W, or h makes no difference to the ratios.
        return _neighbour(joint, loading)
    if joint.h_over_W:
        # Rounding gives the same neighbours to joints that differ only in their last digits.
        H_over_W = float(f"{H * joint.h_over_W:.11g}")
        weights, nodes = _lagrange_stencil(joint.h_over_W, LAYER_STEP)
        joints = [
            replace(joint, h_over_W=node, substrate_thickness_over_h=H_over_W / node)
            for node in nodes
        ]
    else:
        weights, nodes = _lagrange_stencil(H, LAYER_STEP)
        joints = [replace(joint, substrate_thickness_over_h=node) for node in nodes]
    neighbours = [_neighbour(other, loading) for other in joints]
    return InterpolatedFamily(joint, loading, weights, neighbours)


def interpolated_in_both(joint: Joint, loading: Loading) -> CrackFamily:
    """Return the family interpolated between plates of the same W, with other values of h and H."""
    if not joint.h_over_W:
        return interpolated_in_layer(joint, loading)
    H_over_W = joint.substrate_thickness_over_h * joint.h_over_W
    weights, nodes = _lagrange_stencil(H_over_W, SUBSTRATE_STEP)
    joints = [replace(joint, substrate_thickness_over_h=node / joint.h_over_W) for node in nodes]
    neighbours = [interpolated_in_layer(other, loading) for other in joints]
    return InterpolatedFamily(joint, loading, weights, neighbours)


@lru_cache(maxsize=512)
def _neighbour(joint: Joint, loading: Loading) -> CrackFamily:
    """Return a directly solved family that can take part in an interpolation."""
    return CrackFamily(joint, loading, Resolution(), _shared_origin(joint))


def _shared_origin(joint: Joint) -> float:
    """Return ln(W/h), from which a member of each index meets the edge alike in all neighbours."""
    return -math.log(joint.h_over_W or 1)


def _lagrange_stencil(value: float, step: float) -> tuple[Array, list[float]]:
    """Return the weights and nodes for Lagrange interpolation in the logarithm of the value.

    The nodes are the nearest powers of exp(step).
    """
    position = math.log(value) / step
    first = math.floor(position) - POINTS // 2 + 1
    indices = range(first, first + POINTS)
    weights = [math.prod((position - j) / (i - j) for j in indices if j != i) for i in indices]
    return np.array(weights), [math.exp(step * i) for i in indices]
