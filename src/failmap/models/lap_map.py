"""A lap over the (a/h, ls/h) plane. Its t is the force over tau_y times the bond's area without a crack.

Both toughnesses scale with ls, so one load path serves a whole column. Between columns, ls is interpolated.
"""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from failmap.mechanics.criterion import Toughness, Yields
from failmap.mechanics.joint import Joint
from failmap.mechanics.ranges import Array, Index, Range
from failmap.models.base import Settings
from failmap.models.bonds import COLLAPSED
from failmap.models.centre_crack import Level, Maps, where_bonded
from failmap.specimens.build import LONGEST_CRACK, SHORTEST_CRACK, Build

COARSER = 2  # at the foot of a map, the zone spans so many times fewer elements than an assessment would give it
#: The loads of a path, and those that it is interpolated on, as ln(s/(1 - s)), where s is the share of collapse.
NODES = np.append(np.arange(-12, 2.01, 0.5), [2.6, 3.4, 4.4, 5.7, math.log(COLLAPSED / (1 - COLLAPSED))])
FINE = np.linspace(NODES[0], NODES[-1], 1200)


@dataclass(frozen=True)
class Lap:
    build: Build
    yields: Yields
    #: Those at which ls/h is 1.
    toughness: Toughness
    #: The ls/h down to which meshes resolve the zone.
    least_ls: float


@lru_cache(maxsize=256)
def _column(lap: Lap, a: float) -> Array:
    """ln(ls/h) at each of the nodes. Well below what is wanted, it goes on as the square of the load."""
    from failmap.models.specimen import SpecimenBond

    crack = a * lap.build.size["thickness"]
    bond = SpecimenBond(lap.build, crack, lap.yields, lap.toughness.scaled(COARSER * lap.least_ls))
    shares = 1 / (1 + np.exp(-NODES))
    found = np.empty(NODES.size)
    for i in reversed(range(NODES.size)):
        found[i] = math.log(max(bond.state(shares[i] * bond.limit).severity(lap.toughness), 1e-300))
        if found[i] < math.log(0.5 * lap.least_ls):
            found[:i] = found[i] + 2 * np.log(shares[:i] / shares[i])
            break
    return found


def as_plate(build: Build) -> Joint:
    """The ratios in which a lap's longest crack stands for W, so that its bond collapses at 1 - a/W."""
    return Joint(h_over_W=min(build.size["thickness"] / build.specimen.longest_crack(build.size), 1))


def _stretched(joint: Joint, a: Array) -> Array:
    """A measure of the crack in which ls varies about equally smoothly throughout. Columns are 1 apart in it."""
    return np.asarray(np.log(a) / 1.2 - np.log(joint.ligament(a)) / 0.35)


def columns(joint: Joint, shortest: float, longest: float) -> Array:
    """The a/h to solve at, for a map between these."""
    trials = np.geomspace(shortest, longest, 5000)
    measures = _stretched(joint, trials)
    count = max(math.ceil(measures[-1] - measures[0]), 3) + 1
    return np.interp(np.linspace(measures[0], measures[-1], count), measures, trials)


class LapElements(Maps):
    name = "fe-strip-yield"
    covers_in_shear = {"a_over_h": Range(SHORTEST_CRACK), "ls_over_h": Range(1e-3, 1e6)}  # noqa: RUF012
    results = ("tau_f_over_tau_y", "tau_bar", "regime", "status")
    answers = 1

    def __init__(self, lap: Lap, cracks: Array, settings: Settings) -> None:
        super().__init__(as_plate(lap.build), settings)
        self.lap, self.cracks = lap, np.unique(cracks)
        longest = LONGEST_CRACK * self.joint.half_width
        self.covers = self.covers | {"a_over_h": Range(SHORTEST_CRACK, longest)}

    @cached_property
    def _solved(self) -> Array:
        from scipy.interpolate import PchipInterpolator

        found = [_column(self.lap, a) for a in self.cracks.tolist()]
        return np.asarray(PchipInterpolator(NODES, found, axis=1)(FINE))

    def _rows(self, a: Array) -> tuple[Array, Index]:
        """ln(ls/h) along the paths of the distinct cracks, and which of those each crack has."""
        from scipy.interpolate import CubicSpline

        distinct, which = np.unique(np.clip(a, self.cracks[0], self.cracks[-1]), return_inverse=True)
        rows = self._solved
        if self.cracks.size > 1:
            rows = CubicSpline(_stretched(self.joint, self.cracks), rows)(_stretched(self.joint, distinct))
        return np.maximum.accumulate(rows, axis=1), which

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        rows, which = self._rows(a)
        z = np.empty(a.size)
        for i, row in enumerate(rows):
            z[which == i] = np.interp(np.log(ls[which == i]), row, FINE, right=np.inf)
        return (self.joint.ligament(a) / (1 + np.exp(-z)),)

    def _contour(self, a: Array, t: Array) -> Array:
        rows, which = self._rows(a)
        share = np.minimum(t / self.joint.ligament(a), COLLAPSED)
        z, ls = np.log(share / (1 - share)), np.empty(a.size)
        for i, row in enumerate(rows):
            ls[which == i] = np.exp(np.interp(z[which == i], FINE, row))
        return np.where(self.joint.collapses(a, t), np.inf, ls)

    def limit(self, a: Array) -> Level:
        def path_ends(a: Array) -> tuple[Array]:
            rows, which = self._rows(a)
            return (np.exp(rows[which, -1]),)

        (ls,) = where_bonded(self.joint, path_ends, 1, a)
        return Level(ls, ls)
