"""A lap over the (a/h, ls/h) plane. Its t is the force over tau_y times the bond's area without a crack.

Both toughnesses scale with ls, so one load path serves a whole column, unless the layer softens or the substrates
yield. Between columns, the map is interpolated. Each of those shortcuts is checked against a direct solve, and gives
way where it is wrong.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from failmap import progress
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.models.specimen import SpecimenModel
from failmap.numerics import load_scale
from failmap.numerics.load_scale import COLLAPSED
from failmap.numerics.ranges import Array, Index, Range
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import Level, Maps, where_bonded
from failmap.sandwich.parameters import Joint
from failmap.specimens.build import LONGEST_CRACK, SHORTEST_CRACK, Build

AGREED = 5e-3  # of a strength, between the map and a direct solve
CHECKS = 8  # the most columns that are added where the map is least sure
COARSER = 2  # at the foot of a map, the zone spans so many times fewer elements than an assessment would give it
ROUGH = 0.6  # the refinement of a path's mesh, over an assessment's
NONE = 2e-5  # a share of collapse that stands for no strength
ROW_STEP, BEYOND = (
    2.0,
    20.0,
)  # between rows that are solved directly; and, as a logarithm, far outside them
#: The loads of a path, and those that it is interpolated on, as ln(s/(1 - s)), where s is the share of collapse.
NODES = np.append(np.arange(-12, 2.01, 0.4), [2.6, 3.4, 4.4, 5.7, load_scale.TOP])
FINE = np.linspace(NODES[0], NODES[-1], 4800)


@dataclass(frozen=True)
class Lap:
    real: JointDesign
    delta_T: float | None
    settings: Settings
    #: The ls/h at which cells are solved if no path serves. Meshes resolve the zone down to the first.
    rows: tuple[float, ...]

    @property
    def least_ls(self) -> float:
        return self.rows[0]

    def at(self, a: float, ls: float) -> tuple[SpecimenModel, LoadCase]:
        """The joint of one cell."""
        design, layer = self.real, vars(self.real.layer)
        assert design.ls_over_h and design.dimensions.thickness
        values = {word: layer[word] for word in design.active_properties}
        values |= {word: layer[word] * ls / design.ls_over_h for word in design.toughness_names}
        model = SpecimenModel(design.with_layer(**values).without_delamination(), self.settings)
        return model, LoadCase().with_delta_T(self.delta_T).with_crack(
            a * design.dimensions.thickness
        )

    def solved(self, a: float, ls: float) -> float:
        """A cell's strength as a share of collapse, by a direct solve."""
        model, load_case = self.at(a, ls)
        return max(
            model.capacity(load_case).bond_failure_load / model.collapse_load(load_case), NONE / 2
        )


@lru_cache(maxsize=256)
def _column(lap: Lap, a: float, directly: bool) -> Array:
    """Solved `directly`, it is ln of the share of collapse at each row. Otherwise it is a path, as `_path` gives."""
    from scipy.interpolate import PchipInterpolator

    if directly:
        shares = [lap.solved(a, lap.least_ls)]
        for ls in lap.rows[1:]:  # once more toughness adds nothing, none will
            is_level = shares[-1] > COLLAPSED or (
                len(shares) > 1 and NONE < shares[-2] > shares[-1] * (1 - 1e-5)
            )
            shares.append(shares[-1] if is_level else lap.solved(a, ls))
        return np.log(shares)
    rough = replace(lap.settings, refinement=ROUGH * lap.settings.refinement)
    model, load_case = replace(lap, settings=rough).at(a, COARSER * lap.least_ls)
    released = model.energy_release_rates(
        load_case, load_scale.load(NODES, model.collapse_load(load_case))
    )
    needed = COARSER * lap.least_ls * model.design.toughnesses.failure_index(released)
    at_each_end = np.log(np.maximum(needed, 1e-3 * needed.max(axis=1, keepdims=True) + 1e-300))
    return np.asarray(PchipInterpolator(NODES, at_each_end)(FINE).max(axis=1))


def _path(lap: Lap, column: Array) -> Array:
    """ln(ls/h) on the fine scale of loads, from a column that was solved directly."""
    from scipy.interpolate import PchipInterpolator

    rows = np.log(lap.rows)
    ln_ls = np.linspace(rows[0], rows[-1], 20 * rows.size)
    shares = np.exp(
        PchipInterpolator(rows, column)(ln_ls) if rows.size > 1 else np.full(ln_ls.size, column[0])
    )
    z = np.maximum.accumulate(
        [load_scale.stretched(each, 1) for each in shares]
    ) + 1e-9 * np.arange(ln_ls.size)
    return np.interp(FINE, z, ln_ls, left=rows[0] - BEYOND, right=rows[-1] + BEYOND)


def rows(ls: Array) -> tuple[float, ...]:
    """The ls/h to solve at, for a map over these. They are the same if they are few."""
    count = math.ceil(math.log(ls.max() / ls.min()) / math.log(ROW_STEP)) + 1
    return tuple(
        (
            np.unique(ls) if ls.size <= count + 1 else np.geomspace(ls.min(), ls.max(), count)
        ).tolist()
    )


def _shares(ln_ls: Array, column: Array) -> Array:
    """Of collapse, at which a column's crack grows."""
    return load_scale.load(np.interp(ln_ls, np.maximum.accumulate(column), FINE, right=np.inf), 1)


def as_plate(build: Build) -> Joint:
    """The ratios in which a lap's longest crack stands for W, so that its bond collapses at 1 - a/W."""
    return Joint(
        h_over_W=min(build.size["thickness"] / build.specimen.longest_crack(build.size), 1)
    )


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

    def __init__(self, lap: Lap, cracks: Array, between: bool) -> None:
        """`between` says whether it will be asked about other cracks than these."""
        super().__init__(as_plate(lap.real.build(1)), lap.settings)
        self.lap, self.cracks, self.between = lap, np.unique(cracks).tolist(), between
        longest = LONGEST_CRACK * self.joint.half_width
        self.covers = self.covers | {"a_over_h": Range(SHORTEST_CRACK, longest)}

    @cached_property
    def _directly(self) -> bool:
        if self.lap.real.is_path_dependent:
            return True
        middle, ls = self.cracks[len(self.cracks) // 2], COARSER * self.lap.least_ls
        column = _column(self.lap, middle, False)
        if self.lap.delta_T:  # a cell of no strength would check nothing
            ls = max(ls, math.exp(column[FINE < -1].max()))
        estimate = _shares(np.log([ls]), column)[0]
        return not math.isclose(
            estimate, self.lap.solved(middle, ls), rel_tol=2 * AGREED, abs_tol=NONE
        )

    @cached_property
    def _solved(self) -> dict[float, Array]:
        directly = self._directly
        found = {}
        for a in self.cracks:
            found[a] = _column(self.lap, a, directly)
            progress.partway(len(found) / (len(self.cracks) + CHECKS * self.between))
        for _ in range(CHECKS if self.between and len(found) > 3 else 0):
            a = self._least_sure(found)
            error = self._error(found, a, _column(self.lap, a, directly))
            found[a] = _column(self.lap, a, directly)
            if error < AGREED:
                break
        return found

    def _least_sure(self, solved: dict[float, Array]) -> float:
        """The middle of the wider gap beside the column that the others foretell worst."""
        cracks = sorted(solved)
        errors = [
            self._error({a: solved[a] for a in cracks if a != own}, own, solved[own])
            for own in cracks[1:-1]
        ]
        about = np.array(cracks[int(np.argmax(errors)) :][:3])
        wider = np.diff(_stretched(self.joint, about)).argmax()
        return float(np.sqrt(about[wider] * about[wider + 1]))

    def _error(self, solved: dict[float, Array], a: float, column: Array) -> float:
        if self._directly:
            return float(
                np.abs(self._between(solved, np.array([a]))[0] - column)[np.exp(column) > 0.02].max(
                    initial=0
                )
            )
        ln_ls = np.linspace(
            math.log(self.lap.least_ls), max(column[-1], math.log(self.lap.least_ls)), 50
        )
        return float(
            np.abs(
                _shares(ln_ls, self._between(solved, np.array([a]))[0]) / _shares(ln_ls, column) - 1
            ).max()
        )

    def _between(self, solved: dict[float, Array], a: Array) -> Array:
        from scipy.interpolate import CubicSpline

        cracks = sorted(solved)
        rows = np.array([solved[each] for each in cracks])
        if len(cracks) == 1:
            return np.repeat(rows, a.size, axis=0)
        spline = CubicSpline(_stretched(self.joint, np.array(cracks)), rows)
        return np.asarray(spline(_stretched(self.joint, np.clip(a, cracks[0], cracks[-1]))))

    def _rows(self, a: Array) -> tuple[Array, Index]:
        """ln(ls/h) along the paths of the distinct cracks, and which of those each crack has."""
        distinct, which = np.unique(a, return_inverse=True)
        found = self._between(self._solved, distinct)
        paths = np.array([_path(self.lap, each) for each in found]) if self._directly else found
        return np.maximum.accumulate(paths, axis=1), which

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        rows, which = self._rows(a)
        shares = np.empty(a.size)
        for i, row in enumerate(rows):
            shares[which == i] = _shares(np.log(ls[which == i]), row)
        if self.lap.delta_T:  # it may fail with no load
            shares[shares < NONE] = 0
        return (self.joint.ligament(a) * shares,)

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
