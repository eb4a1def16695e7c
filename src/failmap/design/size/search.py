"""The search for all the values of one input at which a joint holds.

Capacity need not be monotonic in an input, so there may be several ranges. The method is a scan
that is guided by a surrogate, followed by bracketing:

1. Bisection finds the least and the greatest value that make a joint. This needs no solve.
2. A `CapacityGrid` estimates the verdict between those, from a few direct solves.
3. Direct solves judge the joint's own value, both ends of each run of equal estimated verdicts,
   and the value of least absolute margin in each run.
4. Between each pair of judged neighbours, another value is judged for as long as:
   - one holds and the other fails, and false position (regula falsi) has not located the limit;
   - both hold, but the capacity could dip to the load between them (see `spacing`);
   - one holds and the other has no answer, and bisection has not located the edge.

Interpolation only proposes where to solve. A range is a run of joints that were solved directly
and that hold, and each of its ends is such a joint. Nothing is added between two joints that fail,
so a narrow range that the surrogate does not see can be missed.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import groupby, pairwise

import numpy as np

from failmap.design.family import JointFamily, Trial
from failmap.design.sampling import coverage, spacing
from failmap.design.sampling.capacity_grid import TOLERANCE, CapacityGrid
from failmap.design.sampling.smooth_region import SmoothRegion
from failmap.errors import InputError
from failmap.joint.solver import Unsolved, attempt_all
from failmap.numerics.ranges import Array

GRID_POINTS = 240
#: The significant digits of a trial value, so that the value that is printed was itself solved.
DIGITS = 4
#: At the end of a range: the greatest margin, and the greatest relative error in the value.
END_TOLERANCE = 1e-3
#: A margin so large that the verdict cannot depend on where the solver started.
CLEAR_MARGIN = 0.01
#: A smaller margin than this says no more about the neighbouring joints.
MESH_NOISE = 0.002
#: A reserve factor above this share of the best one is reported to be as good.
AS_GOOD = 0.99

# These three are distances, as `spacing` measures them.
#: The most that two solved joints of a range may be apart, whatever their margins.
WIDEST_STEP = 1.5
#: How closely the edge of the values that have no answer is located.
GAP_TOLERANCE = 0.01
#: Joints that are closer together show mostly their meshes' noise, and not a curvature.
LEAST_CURVATURE_STEP = 0.05


@dataclass(frozen=True)
class HoldingRange:
    """A range of values at which the joint holds. An end is None if it is that of the search."""

    low: Trial | None
    high: Trial | None
    #: A joint within the range.
    middle: Trial

    @property
    def limits(self) -> list[float | None]:
        """The values at the lower end and at the upper end."""
        return [end and end.values[0] for end in (self.low, self.high)]


@dataclass(frozen=True)
class Gap:
    """Values, from `low` to `high`, that make no joint or that could not be solved."""

    low: float
    high: float
    reason: str


@dataclass(frozen=True)
class BestJoint:
    """The joint that comes closest to holding, if none holds."""

    trial: Trial
    #: The least and the greatest value that are about as good.
    low: float
    high: float


class SizeSearch:
    """A finished search over a family of one variable. Making one runs all its solves.

    It covers the part of `bounds` that makes a joint. `nominal` is the config's own value of the
    variable, if it has one. The answer is in `ranges`, `gaps` and `best`.
    """

    def __init__(
        self, family: JointFamily, bounds: tuple[float, float], nominal: float | None
    ) -> None:
        self.family = family
        self.variable = family.variables[0]
        self.nominal = nominal
        self.is_log = bounds[0] > 0 and not self.variable.is_signed
        #: The least and the greatest value that are searched, and why the search goes no further
        #: in each direction. A reason is empty if the search reaches that end of `bounds`.
        self.low, self.high, self.stop_reasons = self._valid_interval(*bounds)
        self.values = self._grid_values(self.low, self.high)
        self.grid = CapacityGrid(family, [self.values])
        self.grid.refine(self._verdict_priorities)
        self.grid.refine_safety()

        #: The result of a direct solve, with all its checks, at each value that has been judged.
        self._outcomes: dict[float, Trial | Gap] = {}
        self._bracketing_steps = 0
        pending = self._first_values()
        while pending:
            self._judge(pending)
            pending = list(self._next_values())

        outcomes = [self._outcomes[value] for value in sorted(self._outcomes)]
        self.ranges = list(self._ranges(outcomes))
        self.gaps = list(_merged_gaps(outcomes))
        self.best = None if self.ranges else self._best()

    @property
    def trials(self) -> list[Trial]:
        """Every joint that was solved, in order of its value."""
        solved = {
            outcome.values[0]: outcome
            for outcome in [*self.grid.trials.values(), *self._outcomes.values()]
            if isinstance(outcome, Trial)
        }
        return [solved[value] for value in sorted(solved)]

    @property
    def ends(self) -> list[Trial]:
        """The joints at the ends of the ranges, other than at the ends of the search."""
        return [end for holding in self.ranges for end in (holding.low, holding.high) if end]

    @property
    def deciding_trials(self) -> list[Trial]:
        """The joints that a report describes: the best, or the `ends`, or else one that holds."""
        if self.best:
            return [self.best.trial]
        return self.ends or [self.ranges[0].middle]

    # Steps 1 and 2: the grid

    def _valid_interval(self, low: float, high: float) -> tuple[float, float, list[str]]:
        """Return the extreme values that make a joint, and the fault just beyond each."""
        values = self._grid_values(low, high)
        categories, indices = coverage.classify(self.family, [values])
        faults = [categories[index].fault for index in indices]
        valid = [cell for cell, fault in enumerate(faults) if not fault]
        if not valid:
            typical = float(values[values.size // 2]) if self.nominal is None else self.nominal
            self.family.member((typical,))  # this should raise a more specific error
            raise InputError(f"no value of {self.variable.name} makes a joint")
        below = max(valid[0] - 1, 0)
        above = min(valid[-1] + 1, values.size - 1)
        low = self._last_valid_value(values[valid[0]], values[below])
        high = self._last_valid_value(values[valid[-1]], values[above])
        if low == high:
            fault = categories[0].fault or categories[1].fault
            raise InputError(f"only one value of {self.variable.name} makes a joint: {fault}")
        return low, high, [faults[below], faults[above]]

    def _last_valid_value(self, valid: float, invalid: float) -> float:
        """Bisect between a value that makes a joint and one that does not, to `DIGITS` digits."""
        if valid == invalid == self.nominal:  # rounding could leave the joint's own value outside
            return float(valid)
        while (middle := _rounded((valid + invalid) / 2)) not in (valid, invalid):
            if coverage.category_of(self.family, (middle,)).fault:
                invalid = middle
            else:
                valid = middle
        return float(valid)

    def _grid_values(self, low: float, high: float) -> Array:
        """Return evenly spread values, with the nominal one, unrounded, in place of the nearest."""
        spread = np.geomspace if self.is_log else np.linspace
        interior = spread(low, high, GRID_POINTS)[1:-1]
        values = np.unique([low, *map(_rounded, interior), high]).clip(low, high)
        if self.nominal is not None and low < self.nominal < high and values.size > 2:
            nearest = 1 + np.abs(values[1:-1] - self.nominal).argmin()
            values[nearest] = self.nominal
        return np.unique(values)

    def _verdict_priorities(self, region: SmoothRegion) -> Array:
        """Ask for a capacity only as accurately as the verdict needs it.

        If nothing holds, also ask for enough accuracy to tell which joint is the best.
        """
        capacity, error = region.capacity()
        required = self.grid.required_capacity[region.grid_cells]
        leeway = np.abs(capacity - required)
        if (capacity <= required).all() and required.all():
            below_best = (capacity / required).max() * required - capacity
            leeway = np.minimum(leeway, below_best)
        return np.asarray(error / np.maximum(leeway / 4, TOLERANCE * capacity + 1e-300))

    # Step 3: verdicts by direct solves

    def _first_values(self) -> list[float]:
        """List the values to judge first: those that the grid points to, and the nominal one."""
        grid = self.grid
        margin = grid.margin
        cells = {cell for cell, trial in grid.trials.items() if not trial.lacks_checks}
        cells.update(grid.unsolved_cells)

        # Over a run of cells, the estimated verdict is the same and the capacity cannot jump.
        verdicts = np.nan_to_num(np.sign(margin))  # 1 holds, -1 fails, and 0 is not known
        runs = groupby(range(margin.size), lambda cell: (verdicts[cell], grid.category_index[cell]))
        for (verdict, _), group in runs:
            run = list(group)
            cells |= {run[0], run[-1]}
            if verdict:
                cells.add(run[np.abs(margin[run]).argmin()])
        if np.isfinite(margin).any() and not (margin > 0).any():
            cells.add(int(np.nanargmax(self._scores())))

        values: list[float] = self.values[sorted(cells)].tolist()
        if self.nominal is not None and self.low <= self.nominal <= self.high:
            values.append(self.nominal)
        return values

    def _judge(self, values: list[float]) -> None:
        """Record the verdict that `assess` would give at each value, or else why there is none."""
        values = [value for value in dict.fromkeys(values) if value not in self._outcomes]
        for value, trial in zip(values, attempt_all(map(self._check, values)), strict=True):
            if isinstance(trial, Unsolved):
                self._outcomes[value] = Gap(value, value, trial.reason)
            elif trial.no_verdict_reason:
                self._outcomes[value] = Gap(value, value, trial.no_verdict_reason)
            else:
                self._outcomes[value] = trial

    def _check(self, value: float) -> Callable[[], Trial]:
        """Return the solve of the trial at a value, with all the checks that its verdict needs.

        The grid's solves start from their neighbours. So one that is near its limit is repeated
        from the default start, as `assess` would solve it.
        """
        known = (trial for trial in self.grid.trials.values() if trial.values[0] == value)
        trial = next(known, None)
        if trial and abs(trial.margin) < CLEAR_MARGIN:
            trial = None
        return partial(self.family.checked, (value,), trial, only_with_reserve=True)

    # Step 4: between the judged values

    def _next_values(self) -> Iterator[float]:
        """Yield a value between each pair of judged neighbours that leaves the ranges in doubt."""
        for low, high in pairwise(sorted(self._outcomes)):
            for value in self._proposals(low, high):
                if low < value < high:  # rounding may have moved it onto a neighbour
                    yield value
                    break

    def _proposals(self, low: float, high: float) -> list[float]:
        """Propose values between two judged neighbours, in order of preference."""
        below = self._outcomes[low]
        above = self._outcomes[high]
        if isinstance(below, Gap) or isinstance(above, Gap):
            borders_range = _holds(below) or _holds(above)
            if borders_range and self._distance(low, high) > GAP_TOLERANCE:
                return [self._middle(low, high)]
        elif below.holds and above.holds:
            return self._proposals_within_range(below, above)
        elif below.holds:
            return self._proposals_near_limit(below, above)
        elif above.holds:
            return self._proposals_near_limit(above, below)
        return []

    def _proposals_within_range(self, below: Trial, above: Trial) -> list[float]:
        """Propose where to check between two joints that hold, if one between them could fail."""
        low = below.values[0]
        high = above.values[0]
        # Some joints were solved only for their capacity. One that is weaker than both of these
        # needs the other checks too.
        between = [trial for trial in self.grid.trials.values() if low < trial.values[0] < high]
        weakest = min(between, key=lambda trial: trial.load_margin, default=None)
        least_margin = min(below.load_margin, above.load_margin)
        if weakest and weakest.load_margin < least_margin - CLEAR_MARGIN:
            return [weakest.values[0]]

        distance = self._distance(low, high)
        could_dip = spacing.could_dip_to_zero(
            max(below.spare_capacity, MESH_NOISE),
            max(above.spare_capacity, MESH_NOISE),
            distance,
            curvature=max(spacing.CURVATURE, 2 * self._curvature(low), 2 * self._curvature(high)),
        )
        if could_dip or distance > WIDEST_STEP:
            return [self._middle(low, high)]
        return []

    def _proposals_near_limit(self, holding: Trial, failing: Trial) -> list[float]:
        """Propose values near the end of a range, by false position on the margin.

        Every third step is a bisection, as false position alone can stall.
        """
        (start,) = holding.values
        (end,) = failing.values
        # The fraction of the way from the holding joint at which the margin would be 0.
        fraction = holding.margin / max(holding.margin - failing.margin, 1e-300)
        is_close = fraction * abs(end - start) <= END_TOLERANCE * abs(start)
        if is_close and holding.margin < END_TOLERANCE:
            return []
        if self._distance(start, end) < 0.1 * END_TOLERANCE:  # the margin jumps here
            return []
        self._bracketing_steps += 1
        if self._bracketing_steps % 3 == 0:
            fraction = 0.5
        else:  # aim just short of the limit, so that the new joint holds
            fraction *= 1 - min(0.3 * END_TOLERANCE / max(holding.margin, 1e-300), 0.1)
        steps = (fraction, 0.9 * fraction, 0.7 * fraction, 0.5)
        return [_rounded(start + step * (end - start)) for step in steps]

    def _curvature(self, value: float) -> float:
        """Return the second derivative of ln(reserve factor) at a solved joint, or 0 if unknown.

        It is twice the second divided difference over the joint and its two neighbours.
        """
        trials = self.trials
        values = [trial.values[0] for trial in trials]
        index = values.index(value)
        window = slice(max(index - 1, 0), index + 2)
        reserves = [
            trial.reserve_factor for trial in trials[window] if trial.holds and trial.reserve_factor
        ]
        if len(reserves) < 3:
            return 0.0
        coordinates = self._coordinates(values[window])
        steps = np.diff(coordinates)
        if steps.min() < LEAST_CURVATURE_STEP:
            return 0.0
        slopes = np.diff(np.log(reserves)) / steps
        return float(2 * (slopes[1] - slopes[0]) / np.ptp(coordinates))

    def _coordinates(self, values: list[float]) -> Array:
        return spacing.coordinate(self.variable, np.array(values), self.low, self.high)

    def _distance(self, first: float, second: float) -> float:
        return float(np.ptp(self._coordinates([first, second])))

    def _middle(self, low: float, high: float) -> float:
        """Return the rounded value whose coordinate is halfway between those of two others."""
        values = np.linspace(low, high, 1001).tolist()
        coordinates = self._coordinates(values)
        return _rounded(np.interp(coordinates[[0, -1]].mean(), coordinates, values))

    # The answer

    def _ranges(self, outcomes: list[Trial | Gap]) -> Iterator[HoldingRange]:
        for holds, group in groupby(outcomes, _holds):
            if holds:
                run = [outcome for outcome in group if isinstance(outcome, Trial)]
                low = None if run[0].values[0] == self.low else run[0]
                high = None if run[-1].values[0] == self.high else run[-1]
                yield HoldingRange(low, high, run[len(run) // 2])

    def _scores(self) -> Array:
        """Return each cell's safety margin if any has been checked, and otherwise its margin."""
        is_checked = np.isfinite(self.grid.safety_margin)
        if is_checked.any():
            return np.where(is_checked, self.grid.safety_margin, np.nan)
        return self.grid.margin

    def _best(self) -> BestJoint:
        """Return the safest joint that has the required reserve, or else that of most reserve."""
        scores = self._scores()
        if np.isfinite(scores).any():
            best_score = np.nanmax(scores)
            tolerance = 1 - AS_GOOD
            if not np.isfinite(self.grid.safety_margin).any():
                tolerance *= abs(1 + best_score)
            as_good = self.values[scores >= best_score - tolerance].tolist()
            outcome = self._outcomes.get(self.values[np.nanargmax(scores)])
            if isinstance(outcome, Trial):
                return BestJoint(self.family.with_checks(outcome), as_good[0], as_good[-1])
        trial = max(
            self.trials, key=lambda trial: -math.inf if trial.lacks_checks else trial.margin
        )
        return BestJoint(trial, trial.values[0], trial.values[0])


def _rounded(value: float) -> float:
    return float(f"{value:.{DIGITS}g}")


def _holds(outcome: Trial | Gap) -> bool:
    return isinstance(outcome, Trial) and outcome.holds


def _merged_gaps(outcomes: list[Trial | Gap]) -> Iterator[Gap]:
    """Merge each run of values that have no answer into one gap, with the reason of the last."""
    for _, group in groupby(outcomes, type):
        run = [outcome for outcome in group if isinstance(outcome, Gap)]
        if run:
            yield Gap(run[0].low, run[-1].high, run[-1].reason)
