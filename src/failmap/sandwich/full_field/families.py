"""A joint's family of elastic cracks: solved as they are needed, or interpolated between other joints' families."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from failmap.errors import SolveError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich.full_field.centre_crack import CentreCrack
from failmap.sandwich.full_field.galerkin import Resolution
from failmap.sandwich.parameters import Joint

FIRST_Z, LAST_Z, LAST_Z_WIDE = -28.0, 41.0, 28.0
LAST_LIGAMENT = 1e-7  # a path ends when this share of its ligament is left
BEAM_LIKE = 1e7  # substrate thicknesses, beyond which a longer crack is the same beam to scale
BEAM_POWER = {Loading.SHEAR: 2, Loading.TENSION: 4}  # of its slip with its length
PRESSED = 9.0  # how much further in z a path goes when bent beams press on the last of the ligament

#: Joints are solved at these steps of ln h and of ln H, and interpolated over so many of them.
STEP, DEPTH_STEP, POINTS = 0.3, 0.6, 6


@dataclass(frozen=True)
class ElasticCrack:
    """One crack, against z, in terms that vary slowly from joint to joint."""

    shape: Array  # -u'/u times db/dz
    ln_slip: Array
    ln_release_rate: float

    @cached_property
    def integrands(self) -> Array:
        """dt/dz and ln u."""
        return np.array([self.shape * np.exp(self.ln_slip - self.ln_release_rate), self.ln_slip])


class CrackFamily:
    """The cracks whose ln(b/(1 - b/W)) is `origin` plus a whole number of `resolution.lengths`."""

    def __init__(
        self, joint: Joint, loading: Loading, resolution: Resolution, origin: float = 0
    ) -> None:
        self.joint, self.loading, self.resolution, self.origin = joint, loading, resolution, origin
        further = PRESSED if loading is Loading.TENSION and not joint.is_thick else 0.0
        self.last_ligament = LAST_LIGAMENT * math.exp(-further)
        self.z = np.arange(
            FIRST_Z, LAST_Z + further if joint.h_over_W else LAST_Z_WIDE, resolution.lengths / 2
        )
        self._members: dict[int, ElasticCrack] = {}

    def member(self, index: int) -> ElasticCrack:
        if index not in self._members:
            self._members[index] = self._new_member(index)
        return self._members[index]

    def _new_member(self, index: int) -> ElasticCrack:
        joint, spacing = self.joint, self.resolution.lengths
        beyond = index - np.ceil(math.log(BEAM_LIKE * joint.substrate_thickness_over_h) / spacing)
        if (
            beyond > 0 and not joint.h_over_W
        ):  # where a solve would lose the bending in its rounding
            last, growth = (
                self.member(index - int(beyond)),
                BEAM_POWER[self.loading] * spacing * beyond,
            )
            return ElasticCrack(last.shape, last.ln_slip + growth, last.ln_release_rate + growth)
        stretched = np.exp(self.origin + index * spacing)
        ligament = 1 / (1 + stretched * joint.h_over_W)
        crack = CentreCrack(joint, stretched * ligament, ligament, self.resolution, self.loading)
        slip, slope = crack.profile(np.exp(self.z) * ligament)
        if not (crack.release_rate > 0 and (slip > 0).all()):
            raise SolveError(f"the full-field solve failed at a + Rp = {crack.b:.4g} h")
        db_dz = crack.b * ligament / (1 + np.exp(-self.z))
        return ElasticCrack(slope / slip * db_dz, np.log(slip), math.log(crack.release_rate))


class Blend(CrackFamily):
    """A family interpolated between those of joints with other thicknesses, which many joints can share."""

    def __init__(
        self, joint: Joint, loading: Loading, neighbours: list[tuple[float, CrackFamily]]
    ) -> None:
        super().__init__(joint, loading, Resolution(), _origin(joint))
        self._weights = np.array([weight for weight, _ in neighbours])
        self._neighbours = [family for _, family in neighbours]

    def _new_member(self, index: int) -> ElasticCrack:
        members = [family.member(index) for family in self._neighbours]
        return ElasticCrack(
            self._weights @ [each.shape for each in members],
            self._weights @ [each.ln_slip for each in members],
            float(self._weights @ [each.ln_release_rate for each in members]),
        )


def _origin(joint: Joint) -> float:
    """Families that are blended count their cracks from W, so that each crack meets the plate's edge alike in all."""
    return -math.log(joint.h_over_W or 1)


def _stencil(value: float, step: float = STEP) -> list[tuple[float, float]]:
    """Lagrange's weights, each with its lattice value, for interpolation in the logarithm."""
    position = math.log(value) / step
    nodes = range(math.floor(position) - POINTS // 2 + 1, math.floor(position) + POINTS // 2 + 1)
    weights = (
        math.prod((position - other) / (node - other) for other in nodes if other != node)
        for node in nodes
    )
    return [(weight, math.exp(step * node)) for weight, node in zip(weights, nodes, strict=True)]


def _rounded(value: float) -> float:
    """So that joints which differ only by rounding have the same neighbours."""
    return float(f"{value:.11g}")


@lru_cache(maxsize=32)
def solved(joint: Joint, loading: Loading) -> CrackFamily:
    """The joint's own family, shared between calls."""
    return CrackFamily(joint, loading, Resolution())


@lru_cache(maxsize=512)
def _neighbour(joint: Joint, loading: Loading) -> CrackFamily:
    return CrackFamily(joint, loading, Resolution(), _origin(joint))


@lru_cache(maxsize=16)
def over_bondlines(joint: Joint, loading: Loading) -> CrackFamily:
    """The family from those of the same plate with other layer thicknesses."""
    depth, narrowness = joint.substrate_thickness_over_h, joint.h_over_W
    if narrowness * math.exp(STEP * POINTS / 2) > 1 or (joint.is_thick and not narrowness):
        return _neighbour(
            joint, loading
        )  # some neighbours could not exist; or h makes no difference
    if narrowness:
        others = [
            (
                weight,
                replace(
                    joint,
                    h_over_W=each,
                    substrate_thickness_over_h=_rounded(depth * narrowness) / each,
                ),
            )
            for weight, each in _stencil(narrowness)
        ]
    else:
        others = [
            (weight, replace(joint, substrate_thickness_over_h=each))
            for weight, each in _stencil(depth)
        ]
    return Blend(joint, loading, [(weight, _neighbour(other, loading)) for weight, other in others])


def over_both(joint: Joint, loading: Loading) -> CrackFamily:
    """The family from those of other layer and substrate thicknesses."""
    if not joint.h_over_W:
        return over_bondlines(joint, loading)
    neighbours = [
        (
            weight,
            over_bondlines(
                replace(joint, substrate_thickness_over_h=each / joint.h_over_W), loading
            ),
        )
        for weight, each in _stencil(joint.substrate_thickness_over_h * joint.h_over_W, DEPTH_STEP)
    ]
    return Blend(joint, loading, neighbours)
