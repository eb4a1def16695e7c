"""The capacity over cells whose joints are alike enough to interpolate between. Each way of failing is smooth."""

import math

import numpy as np

from failmap.design.adaptive_sampler import AdaptiveSampler
from failmap.design.family import JointFamily, Trial, Values
from failmap.errors import SolveError
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.models.bonded import COLLAPSE_RATIO
from failmap.joint.models.plate import PlateModel
from failmap.joint.solver import Unsolved, attempt
from failmap.numerics import kriging
from failmap.numerics.ranges import Array, Index
from failmap.sandwich import regimes

SEEDS = {1: 8, 2: 4}  # a side, by the number of variables
FINE = 2.5  # cells, to within which a border between two labels is found where no way of failing marks it
NEAR = 5  # solved joints, of which one must fail as a cell is thought to
NOISE = 0.002  # of a bond's strength, beside its limit load
SHOULDER = 0.07  # how far below its limit load a bond's strength may turn sharply
NEVER = 1e30  # a load that is not reached
BOND = (FailureMode.TOUGHNESS, FailureMode.COLLAPSE, FailureMode.YIELD)
#: The survey's columns after the ways': the load above which a plate's strength governs, `_intact`, and two loads.
STRONG, INTACT, LIMIT, STRENGTH = range(-4, 0)


def _ways(capacity: Capacity) -> list[tuple[FailureMode, float]]:
    """Those that are smooth. The bond's own count as one, and temperature governs where any is below 0."""
    bond = (
        capacity.bond_failure_load
        if capacity.failure_load
        else min(load for way, load in capacity.mode_loads if way in BOND)
    )
    others = [
        (way, load)
        for way, load in capacity.mode_loads
        if way not in (*BOND, FailureMode.TEMPERATURE)
    ]
    return [(FailureMode.TOUGHNESS, bond), *others]


def _aligned(capacity: Capacity) -> list[float]:
    """The loads of its ways, such that the least is its capacity."""
    loads = [load for _, load in _ways(capacity)]
    if not capacity.failure_load:
        return [load - max(min(loads), 0) for load in loads]
    return [
        capacity.failure_load if load == min(loads) else max(load, capacity.failure_load)
        for load in loads
    ]


def nearest_failures(
    steps: Array, failures: dict[int, str], solved: Index
) -> tuple[dict[int, str], Array]:
    """Give each cell that is nearer to a failed solve than to a solved one that failure's reason.

    `steps` has each cell's row and column. The array that is returned is above 1 where that border is in doubt.
    """
    if not failures:
        return {}, np.zeros(len(steps))
    failed = list(failures)
    to_failed = kriging.distances(steps, steps[failed])
    to_nearest_failed = to_failed.min(axis=1)
    to_nearest_solved = kriging.distances(steps, steps[solved]).min(axis=1, initial=np.inf)
    unsolved = np.flatnonzero(to_nearest_failed < to_nearest_solved).tolist()
    reasons = {cell: failures[failed[to_failed[cell].argmin()]] for cell in unsolved}
    nearer = np.minimum(to_nearest_failed, to_nearest_solved)
    is_between = np.maximum(to_nearest_failed, to_nearest_solved) < 2 * nearer
    return reasons, is_between * nearer / (FINE / 2)


class SmoothRegion:
    """Its cells have `values`, `places` in which capacity is nearly linear, and `steps`, their row and column."""

    def __init__(
        self, family: JointFamily, values: list[Values], places: Array, steps: Array, loads: Array
    ) -> None:
        self.family, self.values, self.steps, self.loads = family, values, steps, loads
        self.is_plate = isinstance(family.member(values[0]).model, PlateModel)
        self.is_heated = any(family.demand(values[i]).delta_T is not None for i in (0, -1))
        self.trials: dict[int, Trial] = {}
        self.failures: dict[int, str] = {}
        self.survey = AdaptiveSampler(places, self._measure, STRONG, self._rows(places))
        self._ways: list[FailureMode] = []
        self._small = 1.0
        self.is_solved = self.survey.seed(SEEDS[places.shape[1]])

    def _rows(self, places: Array) -> Array | None:
        """A plate's elastic solves serve every crack, load, strength and toughness."""
        is_dear = [not each.name.startswith("joint.") for each in self.family.variables]
        return (
            places[:, is_dear.index(True)]
            if self.is_plate and sorted(is_dear) == [False, True]
            else None
        )

    def _level(self, load: Array) -> Array:
        """The logarithm, but for small loads: a change of temperature takes capacity away, as far as 0."""
        return np.asarray(np.arcsinh(load / self._small))

    def _load(self, level: Array) -> Array:
        return np.asarray(self._small * np.sinh(np.clip(level, 0, 300)))

    def _measure(self, cell: int) -> Array | None:
        places, known = self.survey.places, list(self.trials)
        near = (
            self.trials[known[kriging.distances(places[[cell]], places[known]).argmin()]]
            if known
            else None
        )
        guess = (
            float(self._load(self.survey.values[cell, STRENGTH]))
            if self.survey.values.size
            else None
        )
        trial = attempt(self._solved, self.values[cell], near, guess or None)
        if isinstance(trial, Unsolved):
            self.failures[cell] = trial.reason
            return None
        self.trials[cell] = trial
        capacity = trial.capacity
        if not known:
            self._ways = [way for way, _ in _ways(capacity)]
            size = capacity.failure_load or 0.2 * max(abs(load) for _, load in capacity.mode_loads)
            self._small = size * (0.5 if self.is_heated else 1e-6)
        loads = [
            *_aligned(capacity),
            self._strong(trial),
            min(trial.findings.collapse_load, NEVER),
            capacity.bond_failure_load,
        ]
        *levels, limit, strength = self._level(np.array(loads))
        return np.array([*levels, self._intact(trial), limit, strength])

    def _solved(self, values: Values, near: Trial | None, guess: float | None) -> Trial:
        try:
            return self.family.solve(values, near, guess)
        except SolveError:
            if near is None:
                raise
            return self.family.solve(values)

    def _strong(self, trial: Trial) -> float:
        plate = self.family.member(trial.values).model if self.is_plate else None
        return (
            plate.sandwich_model.regimes.strength_threshold * plate.yield_stress
            if isinstance(plate, PlateModel)
            else NEVER
        )

    def _intact(self, trial: Trial) -> float:
        """Above 0 unless the bond collapses. Its strength nears its limit too gently to place that border itself."""
        if self.is_plate:
            return (
                -1.0
                if trial.capacity.status in (regimes.NET_SECTION, regimes.ABOVE_NET_SECTION)
                else 1.0
            )
        shortfall = max(1 - trial.capacity.bond_failure_load / trial.findings.collapse_load, 0)
        return math.log((shortfall + NOISE) / (1 - COLLAPSE_RATIO + NOISE))

    def _rounding(self) -> Array:
        """By how much the strength's level is off, as `_intact` tells it, where interpolation cuts its corner."""
        values = self.survey.values
        shortfall = np.exp(np.minimum(values[:, INTACT], 9)) * (1 - COLLAPSE_RATIO + NOISE) - NOISE
        implied = self._level(self._load(values[:, LIMIT]) * (1 - shortfall))
        return np.where(
            (shortfall < SHOULDER) & (not self.is_plate), np.abs(implied - values[:, STRENGTH]), 0
        )

    def _between(self, values: Array, errors: Array) -> tuple[Array, Array]:
        low, middle, high = (
            self._load((values + sign * errors).min(axis=1)) for sign in (-1, 0, 1)
        )
        return middle, np.maximum(high - middle, middle - low)

    def capacity(self) -> tuple[Array, Array]:
        """With its error."""
        errors = self.survey.errors[:, :STRONG].copy()
        errors[:, 0] = np.maximum(errors[:, 0], self._rounding())
        return self._between(self.survey.values[:, :STRONG], errors)

    def strength(self) -> tuple[Array, Array]:
        """The bond's own, with its error."""
        return self._between(self.survey.values[:, STRENGTH:], self.survey.errors[:, STRENGTH:])

    def least_way(self) -> Array:
        """The capacity, which goes on below 0."""
        return np.asarray(
            self._small * np.sinh(np.clip(self.survey.values[:, :STRONG].min(axis=1), -300, 300))
        )

    def leads(self) -> dict[FailureMode, Array]:
        """How far each way of failing is ahead of all the others. The one that is above 0 governs."""
        levels, ways = self.survey.values, np.array(self._ways)
        own = {way: levels[:, :STRONG][:, ways == way].min(axis=1) for way in self._ways}
        least = np.min(list(own.values()), axis=0)
        found = {}
        for way, level in own.items():
            found[way] = (
                np.min([least + 1, *(own[each] for each in own if each is not way)], axis=0) - level
            )
        bond, intact, excess = (
            found[FailureMode.TOUGHNESS],
            levels[:, INTACT],
            own[FailureMode.TOUGHNESS] - levels[:, STRONG],
        )
        found[FailureMode.COLLAPSE] = np.minimum(bond, -intact)
        found[FailureMode.TOUGHNESS] = np.min([bond, intact, -excess], axis=0)
        found[FailureMode.STRENGTH] = np.min([bond, intact, excess], axis=0)
        return {way: np.minimum(lead, least) for way, lead in found.items()} | {
            FailureMode.TEMPERATURE: -least
        }

    def gaps(self) -> tuple[dict[int, str], Array]:
        """Why cells have no answer: the nearest that was tried has none. And the doubt of which cells those are."""
        return nearest_failures(self.steps, self.failures, self.survey.solved)

    def likes(self) -> tuple[Index, Array]:
        """For each cell, the nearest solved one that is thought to fail as it does, and the doubt of that.

        A cell takes its labels from that one, so they are only ever those that a direct solve gave.
        """
        solved, leads = self.survey.solved, self.leads()
        intact, intact_error = self.survey.values[:, INTACT], self.survey.errors[:, INTACT]
        kinds = np.argmax(list(leads.values()), axis=0)
        in_substrates = np.isin(
            np.array(list(leads))[kinds],
            np.array([FailureMode.SUBSTRATES, FailureMode.DELAMINATION]),
        )
        # Where the substrates govern but carry the load, the status is the bond's.
        kinds = 3 * kinds + (in_substrates & (self.loads < self.capacity()[0])) * (1 + (intact > 0))
        labels = np.array(
            [self.trials[cell].capacity.failure_mode.value for cell in solved.tolist()]
        )
        apart = kriging.distances(self.steps, self.steps[solved])
        among_like = np.where(kinds[:, None] == kinds[solved], apart, apart + 1e6)
        best, gap = among_like.argmin(axis=1), among_like.min(axis=1)
        rival = np.where(labels[best, None] == labels, np.inf, among_like).min(axis=1)
        is_contested = (rival < 1.5 * gap) | ((apart < gap[:, None]).sum(axis=1) >= NEAR)
        is_contested |= (np.abs(intact) < intact_error) & ~in_substrates
        fine = FINE * (2 if self.is_plate else 1)
        return solved[best], np.where(
            gap < 1e6, is_contested * apart.min(axis=1) / fine, 1.01 + apart.min(axis=1)
        )
