"""The strength of a lap over the (a/h, ls/h) plane, interpolated from a few finite element solves.

Here a stands for a/h, and ls for ls/h. A cell of the map is the config's lap with a crack a, and
with both of its layer's toughnesses scaled by the one factor that gives it the fracture length ls.
Let s be the cell's failure load as a fraction of its collapse load. The map shows

    t = (1 - a/W) s

where W is the crack that would leave no bond. So t is the force over tau_y times the area of the
uncracked bond, and the lap collapses at t = 1 - a/W as a plate does.

1. **A column** is the map at one crack. G does not depend on the toughness, so one load path gives
   a whole column: under each load, the crack grows if ls is less than the value at which the
   failure index of (G_I, G_II) is 1. The column is then ln(ls) at each of `FINE_LOADS`.
2. **That shortcut is checked** against a direct solve of one cell in the middle column. If they
   disagree, or if the layer softens or a substrate may yield, every column is solved directly at
   some rows of ls. The column is then ln(s), as `lap_rows` describes.
3. **Between columns** the map is a cubic spline in `_crack_coordinate`.
4. **The spline is refined** by leave-one-out cross-validation. Columns are added beside those
   that the others predict worst, until new ones agree with their predictions within a tolerance,
   or `MAX_ADDED_COLUMNS` have been added.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from failmap import parallel, progress
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.models.specimen import SpecimenModel
from failmap.numerics import load_scale, pchip
from failmap.numerics.load_scale import COLLAPSED
from failmap.numerics.ranges import Array, Index, Range
from failmap.plot.kinds.lap_rows import NO_STRENGTH, Rows
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import MapModel, StrengthContour, where_bonded
from failmap.sandwich.parameters import Joint
from failmap.specimens.body import LONGEST_CRACK, SHORTEST_CRACK, SpecimenBody

#: The relative error in strength that is allowed to the interpolation between columns.
TOLERANCE = 5e-3
#: The same for columns that are solved directly. Their meshes change from row to row, which alone
#: moves a strength by up to 1%.
DIRECT_TOLERANCE = 0.02
MAX_ADDED_COLUMNS = 8
ADDED_AT_ONCE = 2
#: A load path is meshed for this many times the map's least ls. At the foot of the map, the plastic
#: zone thus spans fewer elements than in an assessment.
MESH_LS_FACTOR = 2
#: The refinement of a load path's mesh, over that of an assessment.
PATH_REFINEMENT = 0.6
#: A load that no row reaches gets an ln(ls) this far outside the rows.
OUTSIDE_ROWS = 20.0
#: The loads at which a path is solved, and those on which it is interpolated, as ln(s/(1 - s)).
PATH_LOADS = np.append(np.arange(-12, 2.01, 0.4), [2.6, 3.4, 4.4, 5.7, load_scale.MAX_LOGIT])
FINE_LOADS = np.linspace(PATH_LOADS[0], PATH_LOADS[-1], 4800)

#: The solved columns of a map, by their crack.
SolvedColumns = dict[float, Array]


class RefinedColumns(NamedTuple):
    """A map's columns, and the relative error with which the last few of them were predicted."""

    columns: SolvedColumns
    error: float


@dataclass(frozen=True)
class LapFamily:
    """The laps of one map, which differ only in their crack and their layer's toughness."""

    design: JointDesign
    delta_T: float | None
    settings: Settings
    rows: Rows

    @property
    def least_ls(self) -> float:
        """The ls at the foot of the map."""
        return self.rows.fracture_lengths[0]

    def cell(self, a: float, ls: float) -> tuple[SpecimenModel, LoadCase]:
        """Return the joint of one cell. Only its bond can fail, and no property is just a bound."""
        design = self.design
        assert design.ls_over_h and design.dimensions.thickness
        properties = {name: getattr(design.layer, name) for name in design.active_properties}
        for name in design.toughness_names:
            properties[name] = properties[name] * ls / design.ls_over_h
        model = SpecimenModel(design.with_layer(**properties).without_delamination(), self.settings)
        return model, LoadCase(a * design.dimensions.thickness).with_delta_T(self.delta_T)

    def solve_cell(self, a: float, ls: float) -> float:
        """Return a cell's s by a direct solve. It is kept above 0, so that it has a logarithm."""
        model, load_case = self.cell(a, ls)
        failure_load = model.capacity(load_case).bond_failure_load
        return max(failure_load / model.collapse_load(load_case), NO_STRENGTH / 2)

    def path_column(self, a: float) -> Array:
        """Return the ln(ls) at which a crack grows under each of `FINE_LOADS`, from one path."""
        settings = replace(self.settings, refinement=PATH_REFINEMENT * self.settings.refinement)
        meshed_ls = MESH_LS_FACTOR * self.least_ls
        model, load_case = replace(self, settings=settings).cell(a, meshed_ls)
        loads = load_scale.load(PATH_LOADS, model.collapse_load(load_case))
        energy_release_rates = model.energy_release_rates(load_case, loads)
        progress.solved()
        # This has a column for each end of the bond. The ends are interpolated apart, because their
        # maximum has a corner where they cross. The floor gives an unloaded end a logarithm.
        critical_ls = meshed_ls * model.design.toughnesses.failure_index(energy_release_rates)
        floor = 1e-3 * critical_ls.max(axis=1, keepdims=True) + 1e-300
        log_ls = np.log(np.maximum(critical_ls, floor))
        return np.asarray(pchip.interpolate(PATH_LOADS, log_ls, FINE_LOADS).max(axis=1))

    def direct_column(self, a: float) -> Array:
        """Return a crack's ln(s), as `Rows` holds it, by direct solves."""
        return self.rows.column(partial(self.solve_cell, a))

    def as_path(self, direct_column: Array) -> Array:
        """Invert a directly solved column, to give ln(ls) at each of `FINE_LOADS`."""
        log_ls, log_fractions = self.rows.curve(direct_column)
        fractions = np.minimum(np.exp(log_fractions), COLLAPSED)
        loads = np.minimum(np.log(fractions / (1 - fractions)), load_scale.MAX_LOGIT)
        strictly_rising = np.maximum.accumulate(loads) + 1e-9 * np.arange(log_ls.size)
        return np.interp(
            FINE_LOADS,
            strictly_rising,
            log_ls,
            left=log_ls[0] - OUTSIDE_ROWS,
            right=log_ls[-1] + OUTSIDE_ROWS,
        )


@lru_cache(maxsize=16)
def _known_columns(family: LapFamily, is_direct: bool) -> SolvedColumns:
    """Return the store through which a map's table and its figure share their solves."""
    return {}


def solve_columns(family: LapFamily, cracks: Sequence[float], is_direct: bool) -> SolvedColumns:
    """Return the columns of a map at some cracks, of which the new ones are solved as one batch."""
    known = _known_columns(family, is_direct)
    solve = family.direct_column if is_direct else family.path_column
    new_cracks = [a for a in cracks if a not in known]
    known.update(
        zip(new_cracks, parallel.run_all(partial(solve, a) for a in new_cracks), strict=True)
    )
    return {a: known[a] for a in cracks}


def equivalent_plate(build: SpecimenBody) -> Joint:
    """Return the plate that collapses as a lap does. Its W is the crack that leaves no bond."""
    h_over_W = build.size["thickness"] / build.specimen.longest_crack(build.size)
    return Joint(h_over_W=min(h_over_W, 1))


def column_cracks(plate: Joint, shortest: float, longest: float) -> Array:
    """Return at least four cracks over a range, evenly spaced in `_crack_coordinate`."""
    cracks = np.geomspace(shortest, longest, 5000)
    coordinates = _crack_coordinate(plate, cracks)
    count = max(math.ceil(coordinates[-1] - coordinates[0]), 3) + 1
    return np.interp(np.linspace(coordinates[0], coordinates[-1], count), coordinates, cracks)


def _crack_coordinate(plate: Joint, a: Array) -> Array:
    """Return a measure of the crack in which the map is about equally smooth throughout.

    Columns are at most 1 apart in it, and so lie closer as the crack nears the end of the bond.
    """
    return np.asarray(np.log(a) / 1.2 - np.log(plate.ligament(a)) / 0.35)


def _failure_fractions(log_ls: Array, path: Array) -> Array:
    """Return s at each ln(ls), from a path of ln(ls). It is 1 beyond the end of the path."""
    loads = np.interp(log_ls, np.maximum.accumulate(path), FINE_LOADS, right=np.inf)
    return load_scale.load(loads, 1)


class LapMapModel(MapModel):
    """A lap, as a model that answers the same questions as those of a centre-cracked plate."""

    name = "fe-strip-yield"
    covers_in_shear = {"a_over_h": Range(SHORTEST_CRACK), "ls_over_h": Range(1e-3, 1e6)}  # noqa: RUF012
    results = ("tau_f_over_tau_y", "tau_bar", "regime", "status")
    strength_outputs = 1

    def __init__(self, family: LapFamily, cracks: Array, interpolates: bool) -> None:
        """Columns are solved at `cracks` when first needed. More are added if it `interpolates`."""
        super().__init__(equivalent_plate(family.design.specimen_body(1)), family.settings)
        self.family = family
        self.first_cracks = np.unique(cracks).tolist()
        self.interpolates = interpolates
        longest = LONGEST_CRACK * self.joint.half_width
        self.covers = self.covers | {"a_over_h": Range(SHORTEST_CRACK, longest)}

    # Solving the columns

    @cached_property
    def _is_direct(self) -> bool:
        """Whether the columns must be solved directly, because a load path would not serve."""
        family = self.family
        if family.design.is_path_dependent:
            return True
        a = self.first_cracks[len(self.first_cracks) // 2]
        path = solve_columns(family, [a], False)[a]
        ls = MESH_LS_FACTOR * family.least_ls
        if family.delta_T:
            # A cell that fails with no load would check nothing, so take one with s >= 0.27.
            ls = max(ls, math.exp(path[FINE_LOADS < -1].max()))
        estimate = _failure_fractions(np.log([ls]), path)[0]
        return not math.isclose(
            estimate, family.solve_cell(a, ls), rel_tol=2 * TOLERANCE, abs_tol=NO_STRENGTH
        )

    @cached_property
    def _refined(self) -> RefinedColumns:
        """The columns at the first cracks, and those that refine the spline between them."""
        tolerance = DIRECT_TOLERANCE if self._is_direct else TOLERANCE
        solves_per_column = self.family.rows.expected_solves if self._is_direct else 1
        with progress.expecting((len(self.first_cracks) + ADDED_AT_ONCE) * solves_per_column):
            columns = solve_columns(self.family, self.first_cracks, self._is_direct)
            if len(columns) < 4 or not self.interpolates:
                return RefinedColumns(columns, 0.0)
            for _ in range(MAX_ADDED_COLUMNS // ADDED_AT_ONCE):
                cracks = self._least_certain_cracks(columns)
                added = solve_columns(self.family, cracks, self._is_direct)
                errors = [self._prediction_error(columns, a, added[a]) for a in cracks]
                columns |= added
                if max(errors) < tolerance:
                    break
        return RefinedColumns(columns, max(errors))

    def warnings(self) -> list[str]:
        """Return a warning if the refinement ended with its predictions still far out."""
        error = self._refined.error
        if error < DIRECT_TOLERANCE:
            return []
        return [
            f"the map changes sharply between the crack lengths that were solved, and may be in "
            f"error there by {error:.0%} or more; a grid of up to four values of a_over_h is "
            "solved at each"
        ]

    def _least_certain_cracks(self, columns: SolvedColumns) -> list[float]:
        """Return the middles of the wider gaps beside the columns that the others predict worst."""
        cracks = sorted(columns)
        errors = []
        for left_out in cracks[1:-1]:
            others = {a: columns[a] for a in cracks if a != left_out}
            errors.append(self._prediction_error(others, left_out, columns[left_out]))
        middles = []
        for worst in 1 + np.argsort(errors)[::-1]:
            neighbours = np.array(cracks)[worst - 1 : worst + 2]
            gap = np.diff(_crack_coordinate(self.joint, neighbours)).argmax()
            middles.append(float(np.sqrt(neighbours[gap] * neighbours[gap + 1])))
        return list(dict.fromkeys(middles))[:ADDED_AT_ONCE]

    def _prediction_error(self, columns: SolvedColumns, a: float, column: Array) -> float:
        """Return the greatest relative error in s with which `columns` predict a solved column."""
        (predicted,) = self._spline(columns, np.array([a]))
        if self._is_direct:
            return self.family.rows.difference(predicted, column)
        lowest = math.log(self.family.least_ls)
        log_ls = np.linspace(lowest, max(column[-1], lowest), 50)
        ratios = _failure_fractions(log_ls, predicted) / _failure_fractions(log_ls, column)
        return float(np.abs(ratios - 1).max())

    # Interpolating between them

    def _spline(self, columns: SolvedColumns, a: Array) -> Array:
        """Return the column at each crack, as a row of the result. Nothing is extrapolated."""
        from scipy.interpolate import CubicSpline

        cracks = sorted(columns)
        values = np.array([columns[crack] for crack in cracks])
        if len(cracks) == 1:
            return np.repeat(values, a.size, axis=0)
        spline = CubicSpline(_crack_coordinate(self.joint, np.array(cracks)), values)
        return np.asarray(spline(_crack_coordinate(self.joint, np.clip(a, cracks[0], cracks[-1]))))

    def _crack_paths(self, a: Array) -> tuple[Array, Index]:
        """Return the rising ln(ls) of each distinct crack, and the index of each crack's path.

        The paths have the shape (distinct cracks, `FINE_LOADS`).
        """
        distinct, path_index = np.unique(a, return_inverse=True)
        paths = self._spline(self._refined.columns, distinct)
        if self._is_direct:
            paths = np.array([self.family.as_path(column) for column in paths])
        return np.maximum.accumulate(paths, axis=1), path_index

    def _strength(self, a: Array, ls: Array) -> tuple[Array, ...]:
        paths, path_index = self._crack_paths(a)
        fractions = np.empty(a.size)
        for index, path in enumerate(paths):
            cells = path_index == index
            fractions[cells] = _failure_fractions(np.log(ls[cells]), path)
        if self.family.delta_T:  # the temperature alone may fail the joint
            fractions[fractions < NO_STRENGTH] = 0
        return (self.joint.ligament(a) * fractions,)

    def _contour(self, a: Array, t: Array) -> Array:
        paths, path_index = self._crack_paths(a)
        fractions = np.minimum(t / self.joint.ligament(a), COLLAPSED)
        loads = np.log(fractions / (1 - fractions))
        ls = np.empty(a.size)
        for index, path in enumerate(paths):
            cells = path_index == index
            ls[cells] = np.exp(np.interp(loads[cells], FINE_LOADS, path))
        return np.where(self.joint.collapses(a, t), np.inf, ls)

    def limit(self, a: Array) -> StrengthContour:
        """Return the ls above which the bond collapses before its crack grows."""

        def path_ends(a: Array) -> tuple[Array]:
            paths, path_index = self._crack_paths(a)
            return (np.exp(paths[path_index, -1]),)

        (ls,) = where_bonded(self.joint, path_ends, 1, a)
        return StrengthContour(ls, ls)
