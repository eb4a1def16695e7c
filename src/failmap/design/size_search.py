"""The values of one input at which a joint holds.

Interpolation only proposes where to solve. A range is a run of joints that were solved directly and that hold, with
no two of them so far apart, for their margins, that the capacity could dip to the load between them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from failmap.design import coverage, spacing
from failmap.design.capacity_grid import TOLERANCE, CapacityGrid
from failmap.design.family import JointFamily, Trial
from failmap.design.smooth_region import SmoothRegion
from failmap.errors import InputError
from failmap.joint.solver import Unsolved, attempt
from failmap.numerics.ranges import Array, Index

POINTS = 240
DIGITS = 4  # of a value that is tried, so that the one that is printed is the one that was solved
CLOSE = 1e-3  # of the margin at the end of a range, and of its value
CLEAR = 0.01  # a margin so large that the verdict cannot depend on where the solver started
MESH_NOISE = 0.002  # a smaller margin than this tells no more about the joints beside it
WIDEST_STEP = (
    1.5  # between two solved joints of a range, whatever their margins, as `spacing` measures it
)
GAP_EDGE = 0.01  # how closely the edge of values that have no answer is found, in the same measure
LEVEL = 0.99  # of the best reserve, above which others are as good


@dataclass(frozen=True)
class Stretch:
    """Values that hold. An end is None if it is that of the search."""

    low: Trial | None
    high: Trial | None
    #: A joint within it.
    inner: Trial


@dataclass(frozen=True)
class Gap:
    """Values, from `low` to `high`, that make no joint or that could not be solved."""

    low: float
    high: float
    reason: str


@dataclass(frozen=True)
class Best:
    """The most that can be had, where nothing holds."""

    trial: Trial
    #: The least and the greatest value that are as good.
    level: tuple[float, float]


def _rounded(value: float) -> float:
    return float(f"{value:.{DIGITS}g}")


def _edge(family: JointFamily, inside: float, outside: float) -> float:
    """The last value that makes a joint."""
    while (middle := _rounded((inside + outside) / 2)) not in (inside, outside):
        inside, outside = (
            (inside, middle) if coverage.sort_of(family, (middle,)).fault else (middle, outside)
        )
    return inside


def _holds(outcome: Trial | Gap) -> bool:
    return isinstance(outcome, Trial) and outcome.holds


class SizeSearch:
    """Over the part of `wide` that makes a joint. `own` is the joint's own value."""

    def __init__(self, family: JointFamily, wide: tuple[float, float], own: float | None) -> None:
        self.family, self.is_log = family, wide[0] > 0 and not family.variables[0].is_signed
        tried = self._spread(*wide, own)
        sorts, sorted_as = coverage.sorts(family, [tried])
        covered = np.flatnonzero([not sorts[i].fault for i in sorted_as])
        if not covered.size:
            family.member((float(tried[tried.size // 2]) if own is None else own,))
            raise InputError(f"no value of {family.variables[0].name} makes a joint")
        beyond = max(covered[0] - 1, 0), min(covered[-1] + 1, tried.size - 1)
        ends = [
            _edge(family, tried[i], tried[j]) for i, j in zip(covered[[0, -1]], beyond, strict=True)
        ]
        if ends[0] == ends[1]:
            raise InputError(
                f"only one value of {family.variables[0].name} makes a joint: {sorts[0].fault or sorts[1].fault}"
            )
        #: Why the search goes no lower, and no higher; empty at the end of what is usual.
        self.stops = [sorts[sorted_as[i]].fault for i in beyond]
        self.values = self._spread(ends[0], ends[1], own)
        self.landscape = CapacityGrid(family, [self.values])
        self.landscape.settle(self._doubts)
        self.landscape.settle_safety()

        #: The verdict, by a direct solve, at each value that has one.
        self._outcomes: dict[float, Trial | Gap] = {}
        self._narrowings = 0
        for value in self._first_values(own):
            self._judge(value)
        while pending := list(self._unsettled_values()):
            for value in pending:
                self._judge(value)
        self.stretches = list(self._stretches())
        self.gaps = list(self._gaps())
        self.best = None if self.stretches else self._best()

    @property
    def trials(self) -> list[Trial]:
        """Every joint that was solved, in order."""
        solved = {trial.values[0]: trial for trial in self.landscape.trials.values()}
        solved |= {
            value: outcome
            for value, outcome in self._outcomes.items()
            if isinstance(outcome, Trial)
        }
        return [solved[value] for value in sorted(solved)]

    def _spread(self, low: float, high: float, own: float | None) -> Array:
        """Return evenly spread values, with the joint's own value, unrounded, in place of the nearest."""
        evenly = (np.geomspace if self.is_log else np.linspace)(low, high, POINTS)
        values = np.unique([low, *(_rounded(value) for value in evenly[1:-1]), high]).clip(
            low, high
        )
        if own is not None and low < own < high and values.size > 2:
            values[1 + np.abs(values[1:-1] - own).argmin()] = own
        return np.unique(values)

    def _doubts(self, patch: SmoothRegion, cells: Index) -> Array:
        """A capacity matters only as far as it could change the verdict; or be the best, if nothing holds."""
        (capacity, error), needed = patch.capacity(), self.landscape.needed[cells]
        room = np.abs(capacity - needed)
        if (capacity <= needed).all() and needed.all():
            room = np.minimum(room, (capacity / needed).max() * needed - capacity)
        return np.asarray(error / np.maximum(room / 4, TOLERANCE * capacity + 1e-300))

    def _first_values(self, own: float | None) -> list[float]:
        """List the values to judge first: the joint's own, and those that the interpolation points to."""
        margin, landscape = self.landscape.margin, self.landscape
        verdicts = np.nan_to_num(np.sign(margin))
        cells = {
            cell for cell, trial in landscape.trials.items() if not self.family.lacks_checks(trial)
        }
        cells |= set(landscape.unsolved_cells)
        # Over a run of cells, the interpolated verdict is the same and the capacity cannot jump.
        for _, group in groupby(
            range(margin.size), key=lambda cell: (verdicts[cell], landscape.sorts[cell])
        ):
            run = np.array(list(group))
            cells |= {int(run[0]), int(run[-1])}
            if verdicts[run[0]]:
                cells.add(int(run[np.abs(margin[run]).argmin()]))
        if np.isfinite(margin).any() and not (margin > 0).any():
            cells.add(int(np.nanargmax(self._scores())))
        values = self.values[sorted(cells)].tolist()
        if own is not None and self.values[0] <= own <= self.values[-1]:
            values.append(own)
        return values

    def _judge(self, value: float) -> None:
        """Record the verdict that `assess` would give at a value."""
        if value in self._outcomes:
            return
        known = next(
            (trial for trial in self.landscape.trials.values() if trial.values[0] == value), None
        )
        trial = attempt(self._verdict, value, known)
        if isinstance(trial, Unsolved):
            self._outcomes[value] = Gap(value, value, trial.reason)
            return
        reason = trial.findings.no_probability_reason
        self._outcomes[value] = (
            Gap(value, value, f"no probability of failure: {reason}") if reason else trial
        )

    def _verdict(self, value: float, trial: Trial | None) -> Trial:
        """Return the trial at a value with all its checks. One near its limit is solved afresh."""
        if trial is None or abs(trial.margin) < CLEAR:
            trial = self.family.solve((value,))
        return self.family.checked(trial) if trial.findings.has_reserve else trial

    def _unsettled_values(self) -> Iterator[float]:
        """Yield a value to judge between each pair of neighbours that leaves the ranges in doubt."""
        for low, high in pairwise(sorted(self._outcomes)):
            below, above = self._outcomes[low], self._outcomes[high]
            if isinstance(below, Gap) or isinstance(above, Gap):
                borders_range = _holds(below) or _holds(above)
                proposals = (
                    [self._middle(low, high)]
                    if borders_range and self._distance(low, high) > GAP_EDGE
                    else []
                )
            elif below.holds and above.holds:
                proposals = self._interior_values(below, above)
            elif below.holds:
                proposals = self._values_near_limit(below, above)
            elif above.holds:
                proposals = self._values_near_limit(above, below)
            else:
                proposals = []
            yield from [value for value in proposals if low < value < high][:1]

    def _coordinate(self, values: list[float]) -> Array:
        span = float(self.values[0]), float(self.values[-1])
        return spacing.coordinate(self.family.variables[0], np.array(values), span)

    def _distance(self, low: float, high: float) -> float:
        return float(np.ptp(self._coordinate([low, high])))

    def _middle(self, low: float, high: float) -> float:
        values = np.linspace(low, high, 1001).tolist()
        coordinates = self._coordinate(values)
        return _rounded(float(np.interp(coordinates[[0, -1]].mean(), coordinates, values)))

    def _interior_values(self, below: Trial, above: Trial) -> list[float]:
        """Propose where to check between two joints that hold, if one between them could fail."""
        low, high = below.values[0], above.values[0]
        # Some joints were solved for their capacity alone. One that is weaker than both needs the other checks too.
        between = [
            trial for trial in self.landscape.trials.values() if low < trial.values[0] < high
        ]
        weakest = min(between, key=lambda trial: trial.load_margin, default=None)
        if weakest and weakest.load_margin < min(below.load_margin, above.load_margin) - CLEAR:
            return [weakest.values[0]]
        margins = max(below.spare_capacity, MESH_NOISE), max(above.spare_capacity, MESH_NOISE)
        distance = self._distance(low, high)
        curvature = max(
            spacing.CURVATURE, 2 * self._curvature_at(low), 2 * self._curvature_at(high)
        )
        if distance > WIDEST_STEP or spacing.could_dip_to_zero(margins, distance, curvature):
            return [self._middle(low, high)]
        return []

    def _curvature_at(self, value: float) -> float:
        """Return the second derivative of ln(reserve factor) that a solved joint and its two neighbours show."""
        trials = self.trials
        index = [trial.values[0] for trial in trials].index(value)
        triple = trials[max(index - 1, 0) : index + 2]
        if len(triple) < 3 or not all(trial.holds and trial.reserve for trial in triple):
            return 0.0
        coordinates = self._coordinate([trial.values[0] for trial in triple])
        if (
            np.diff(coordinates).min() < 0.05
        ):  # so close together, they show mostly their meshes' noise
            return 0.0
        slopes = np.diff(np.log([trial.reserve or 1.0 for trial in triple])) / np.diff(coordinates)
        return float(2 * (slopes[1] - slopes[0]) / np.ptp(coordinates))

    def _values_near_limit(self, holding: Trial, failing: Trial) -> list[float]:
        """Propose values near the end of a range by false position, with a bisection every third time."""
        (good,), (bad,) = holding.values, failing.values
        share = holding.margin / max(holding.margin - failing.margin, 1e-300)
        is_located = holding.margin < CLOSE and share * abs(bad - good) <= CLOSE * abs(good)
        if is_located or self._distance(good, bad) < 0.1 * CLOSE:
            return []
        self._narrowings += 1
        if self._narrowings % 3 == 0:
            share = 0.5
        else:  # aim just short of the limit, so that the new joint holds
            share *= 1 - min(0.3 * CLOSE / max(holding.margin, 1e-300), 0.1)
        return [
            _rounded(good + part * (bad - good)) for part in (share, 0.9 * share, 0.7 * share, 0.5)
        ]

    def _ordered_outcomes(self) -> list[Trial | Gap]:
        return [self._outcomes[value] for value in sorted(self._outcomes)]

    def _stretches(self) -> Iterator[Stretch]:
        for holds, group in groupby(self._ordered_outcomes(), key=_holds):
            if not holds:
                continue
            run = [outcome for outcome in group if isinstance(outcome, Trial)]
            low = None if run[0].values[0] == self.values[0] else run[0]
            high = None if run[-1].values[0] == self.values[-1] else run[-1]
            yield Stretch(low, high, run[len(run) // 2])

    def _gaps(self) -> Iterator[Gap]:
        for is_gap, group in groupby(
            self._ordered_outcomes(), key=lambda outcome: isinstance(outcome, Gap)
        ):
            if is_gap:
                run = [outcome for outcome in group if isinstance(outcome, Gap)]
                yield Gap(run[0].low, run[-1].high, run[-1].reason)

    def _scores(self) -> Array:
        """Return each value's margin of probability, if any joint has its reserve; and else its margin of load."""
        safety = self.landscape.safety
        if np.isfinite(safety).any():
            return np.where(np.isfinite(safety), safety, np.nan)
        return self.landscape.margin

    def _best(self) -> Best:
        """The least probability among joints that have their reserve, if any has; and else the greatest reserve."""
        scores = self._scores()
        if np.isfinite(scores).any():
            top = np.nanmax(scores)
            scale = 1 if np.isfinite(self.landscape.safety).any() else abs(1 + top)
            as_good = self.values[scores >= top - (1 - LEVEL) * scale]
            outcome = self._outcomes.get(float(self.values[np.nanargmax(scores)]))
            if isinstance(outcome, Trial):
                return Best(self.family.checked(outcome), (float(as_good[0]), float(as_good[-1])))
        trial = max(
            self.trials,
            key=lambda trial: -math.inf if self.family.lacks_checks(trial) else trial.margin,
        )
        return Best(trial, (trial.values[0], trial.values[0]))
