"""The capacity over a region of a grid in which it has no jump.

Capacity is the least of the loads of several failure modes, so it has a corner wherever the mode
changes. Each mode's load is smooth. The method is therefore kriging of each mode's load on its own,
with the minimum taken afterwards. An `AdaptiveSampler` chooses the cells that are solved directly.

Loads are interpolated as levels, asinh(load / scale). A level is like a logarithm, except that it
passes through 0, as it must where a temperature change takes all the capacity away.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from failmap.design.family import JointFamily, Trial, Values
from failmap.design.sampling.adaptive_sampler import AdaptiveSampler
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.models.bonded import COLLAPSE_RATIO
from failmap.joint.models.plate import PlateModel
from failmap.joint.solver import Unsolved, attempt_all
from failmap.numerics import kriging
from failmap.numerics.ranges import Array, Index
from failmap.sandwich import regimes

#: The number of first solves along each side, by the number of variables.
INITIAL_SOLVES = {1: 8, 2: 4}
#: In cells: how closely a border between two labels is located, if no mode's load marks it.
BORDER_TOLERANCE = 2.5
#: Of this many nearest solved joints, one must fail as a cell is predicted to.
NEIGHBOURS = 5
#: The numerical noise in a bond's failure load, as a fraction of its collapse load.
NOISE = 0.002
#: How far below its collapse load, as a fraction, a bond's failure load may bend sharply.
SHOULDER = 0.07
#: A finite load that is never reached.
UNREACHED = 1e30
#: A distance, in cells, that is greater than any on a grid.
FAR = 1e6
BOND_MODES = (FailureMode.TOUGHNESS, FailureMode.COLLAPSE, FailureMode.YIELD)

# The sampler's columns. All but INTACTNESS are levels.
MODE_LOADS = slice(-4)  # those of `_smooth_mode_loads`, with the bond's first
STRENGTH_THRESHOLD = -4  # the load above which a plate's layer fails by its strength
INTACTNESS = -3  # see `SmoothRegion._intactness`
COLLAPSE_LOAD = -2
BOND_LOAD = -1


class Interpolated(NamedTuple):
    """A load at each cell and its estimated error, in N for a specimen and in MPa for a plate."""

    load: Array
    error: Array


class FailureZones(NamedTuple):
    """The cells that have no answer, as they are nearer to a failed solve than to a solved one."""

    #: The reason of the nearest failed solve, by cell.
    reasons: dict[int, str]
    #: For every cell: above 1 if it needs a solve to locate the border of a zone.
    border_priority: Array

    @classmethod
    def around(cls, failures: dict[int, str], solved: Index, positions: Array) -> "FailureZones":
        """Return the zones around failed solves. `positions` has each cell's row and column."""
        if not failures:
            return cls({}, np.zeros(len(positions)))
        failed = list(failures)
        to_each_failed = kriging.distances(positions, positions[failed])
        to_failed = to_each_failed.min(axis=1)
        to_solved = kriging.distances(positions, positions[solved]).min(axis=1, initial=np.inf)
        reasons = {
            cell: failures[failed[to_each_failed[cell].argmin()]]
            for cell in np.flatnonzero(to_failed < to_solved).tolist()
        }
        nearer = np.minimum(to_failed, to_solved)
        is_between = np.maximum(to_failed, to_solved) < 2 * nearer
        return cls(reasons, is_between * nearer / (BORDER_TOLERANCE / 2))

    def adjust(self, priority: Array) -> Array:
        """Return priorities for solves that locate the zones' borders, and none inside them."""
        priority[list(self.reasons)] = 0
        return np.maximum(priority, self.border_priority)


class SmoothRegion:
    """The cells of one `coverage.Category`. Making a region runs its first solves.

    `grid_cells` has each cell's index in the whole grid. Everywhere else in this class, a cell is
    an index into the region's own arrays. Each cell has `values` of the variables, `coordinates`
    in which the levels are nearly linear, `positions` as a row and a column, and an applied load.
    """

    def __init__(
        self,
        family: JointFamily,
        grid_cells: Index,
        values: list[Values],
        coordinates: Array,
        positions: Array,
        applied_loads: Array,
    ) -> None:
        self.family = family
        self.grid_cells = grid_cells
        self.values = values
        self.coordinates = coordinates
        self.positions = positions
        self.applied_loads = applied_loads
        #: One of the joints. The others have the same type of model, and the same loadings.
        self.first_member = family.member(values[0])
        self.is_plate = isinstance(self.first_member.model, PlateModel)
        self.has_temperature = any(family.load_case(values[i]).delta_T is not None for i in (0, -1))
        #: By cell: the joints that were solved directly, and the reason for each failed solve.
        self.trials: dict[int, Trial] = {}
        self.failures: dict[int, str] = {}
        # The first solved joint sets these two.
        self._modes: list[FailureMode] = []
        self._load_scale = 1.0
        self.sampler = AdaptiveSampler(coordinates, self._sample, MODE_LOADS, self._rows())
        self.is_solved = self.sampler.start(INITIAL_SOLVES[coordinates.shape[1]])

    # Estimates at every cell

    def capacity(self) -> Interpolated:
        """Return the capacity, which is the least of the modes' loads and is not below 0."""
        errors = self.sampler.errors[:, MODE_LOADS].copy()
        errors[:, 0] = np.maximum(errors[:, 0], self._shoulder_error())
        return self._least_load(self.sampler.values[:, MODE_LOADS], errors)

    def signed_capacity(self) -> Array:
        """Return the capacity, continued below 0 where the joint fails with no load."""
        level = self.sampler.values[:, MODE_LOADS].min(axis=1)
        return np.asarray(self._load_scale * np.sinh(np.clip(level, -300, 300)))

    def bond_failure_load(self) -> Interpolated:
        """Return the load at which the bond fails, even if the substrates would fail first."""
        sampler = self.sampler
        return self._least_load(sampler.values[:, [BOND_LOAD]], sampler.errors[:, [BOND_LOAD]])

    def mode_indicators(self) -> dict[FailureMode, Array]:
        """Return a continuous field for each failure mode, which is positive where it governs.

        The field is the difference in level by which the mode comes before all the others.
        """
        columns = self.sampler.values
        modes = np.array(self._modes)
        levels = {
            mode: columns[:, MODE_LOADS][:, modes == mode].min(axis=1) for mode in self._modes
        }
        least = np.min(list(levels.values()), axis=0)
        indicators = {}
        for mode, level in levels.items():
            others = [levels[other] for other in levels if other is not mode]
            indicators[mode] = np.min([least + 1, *others], axis=0) - level

        # Divide the bond's share among its three modes.
        bond = indicators[FailureMode.TOUGHNESS]
        intactness = columns[:, INTACTNESS]
        above_threshold = levels[FailureMode.TOUGHNESS] - columns[:, STRENGTH_THRESHOLD]
        indicators[FailureMode.COLLAPSE] = np.minimum(bond, -intactness)
        indicators[FailureMode.TOUGHNESS] = np.min([bond, intactness, -above_threshold], axis=0)
        indicators[FailureMode.STRENGTH] = np.min([bond, intactness, above_threshold], axis=0)

        # Temperature governs wherever any mode's load is below 0.
        indicators = {mode: np.minimum(field, least) for mode, field in indicators.items()}
        indicators[FailureMode.TEMPERATURE] = -least
        return indicators

    def failure_zones(self) -> FailureZones:
        """Return the cells that have no answer, because of failed solves of the capacity."""
        return FailureZones.around(self.failures, self.sampler.solved, self.positions)

    def label_sources(self) -> tuple[Index, Array]:
        """Return the solved cell whose labels each cell copies, and the priority of checking that.

        This is nearest-neighbour classification among the solved cells that are predicted to fail
        as the cell does. A failure mode or a status is thus always one that a direct solve gave.
        The priority is above 1 if there is no such solved cell. It is also above 1 if the choice
        is contested and no solved cell is within the tolerance of a border.
        """
        solved = self.sampler.solved
        indicators = self.mode_indicators()
        intactness = self.sampler.values[:, INTACTNESS]
        mode_index = np.argmax(list(indicators.values()), axis=0)
        mode = np.array(list(indicators))[mode_index]
        fails_in_substrates = (mode == FailureMode.SUBSTRATES) | (mode == FailureMode.DELAMINATION)
        # Where the substrates govern but carry the load, the status is that of the bond.
        has_bond_status = fails_in_substrates & (self.applied_loads < self.capacity().load)
        bond_status = np.where(intactness > 0, 2, 1)
        group = 3 * mode_index + np.where(has_bond_status, bond_status, 0)

        # These arrays have the shape (cells, solved cells).
        distances = kriging.distances(self.positions, self.positions[solved])
        within_group = np.where(group[:, None] == group[solved], distances, distances + FAR)
        source = within_group.argmin(axis=1)
        to_source = within_group.min(axis=1)

        solved_modes = np.array([self.trials[cell].capacity.failure_mode.value for cell in solved])
        agrees = solved_modes[source, None] == solved_modes
        to_other_mode = np.where(agrees, np.inf, within_group).min(axis=1)
        nearer_count = (distances < to_source[:, None]).sum(axis=1)
        may_collapse = np.abs(intactness) < self.sampler.errors[:, INTACTNESS]
        is_contested = (
            (to_other_mode < 1.5 * to_source)
            | (nearer_count >= NEIGHBOURS)
            | (may_collapse & ~fails_in_substrates)
        )
        tolerance = BORDER_TOLERANCE
        if self.is_plate:
            tolerance *= 2
        to_solved = distances.min(axis=1)
        priority = np.where(to_source < FAR, is_contested * to_solved / tolerance, 1.01 + to_solved)
        return solved[source], priority

    def _level(self, load: Array) -> Array:
        return np.arcsinh(load / self._load_scale)

    def _load(self, level: Array) -> Array:
        return np.asarray(self._load_scale * np.sinh(np.clip(level, 0, 300)))

    def _least_load(self, levels: Array, errors: Array) -> Interpolated:
        """Return the load of each row's least level, and the most that the errors could move it."""
        load = self._load(levels.min(axis=1))
        low = self._load((levels - errors).min(axis=1))
        high = self._load((levels + errors).min(axis=1))
        return Interpolated(load, np.maximum(high - load, load - low))

    def _shoulder_error(self) -> Array:
        """Return the error in a bond's level where interpolation cuts its corner near collapse.

        The intactness and the collapse load give a second estimate of that level, for comparison.
        """
        columns = self.sampler.values
        intactness = np.minimum(columns[:, INTACTNESS], 9)
        shortfall = np.exp(intactness) * (1 - COLLAPSE_RATIO + NOISE) - NOISE
        implied_level = self._level(self._load(columns[:, COLLAPSE_LOAD]) * (1 - shortfall))
        is_on_shoulder = (shortfall < SHOULDER) & (not self.is_plate)
        return np.where(is_on_shoulder, np.abs(implied_level - columns[:, BOND_LOAD]), 0)

    # Direct solves

    def _rows(self) -> Array | None:
        """Return the coordinate that is the same for plates that share their elastic solves.

        Those solves serve every crack and load. There are rows only if one of two variables is
        such a key, in the section `joint`.
        """
        is_shared = [variable.name.startswith("joint.") for variable in self.family.variables]
        if self.is_plate and sorted(is_shared) == [False, True]:
            return self.coordinates[:, is_shared.index(False)]
        return None

    def _sample(self, cells: list[int]) -> list[Array | None]:
        """Solve some cells, and return each one's row of the sampler's columns."""
        trials = attempt_all(map(self._call, cells))
        return list(map(self._record, cells, trials))

    def _record(self, cell: int, trial: Trial | Unsolved) -> Array | None:
        if isinstance(trial, Unsolved):
            self.failures[cell] = trial.reason
            return None
        capacity = trial.capacity
        if not self.trials:
            self._set_modes_and_scale(capacity)
        self.trials[cell] = trial
        loads = [
            *_aligned_mode_loads(capacity),
            self._strength_threshold(trial),
            min(trial.findings.collapse_load, UNREACHED),
            capacity.bond_failure_load,
        ]
        *mode_levels, threshold, collapse, bond = self._level(np.array(loads))
        return np.array([*mode_levels, threshold, self._intactness(trial), collapse, bond])

    def _call(self, cell: int) -> Callable[[], Trial]:
        """Return the solve of a cell, from the nearest solved joint and the interpolated load."""
        near = None
        if self.trials:
            solved = list(self.trials)
            distances = kriging.distances(self.coordinates[solved], self.coordinates[[cell]])
            near = self.trials[solved[distances.argmin()]].capacity
        guess = None
        if self.sampler.values.size:
            guess = float(self._load(self.sampler.values[cell, BOND_LOAD])) or None
        return partial(self.family.solve, self.values[cell], near, guess)

    def _set_modes_and_scale(self, capacity: Capacity) -> None:
        """Take the modes from one joint, and the load below which a level is nearly linear."""
        self._modes = [mode for mode, _ in _smooth_mode_loads(capacity)]
        typical = capacity.failure_load or 0.2 * max(abs(load) for _, load in capacity.mode_loads)
        self._load_scale = typical * (0.5 if self.has_temperature else 1e-6)

    def _strength_threshold(self, trial: Trial) -> float:
        if not self.is_plate:
            return UNREACHED
        plate = self.family.member(trial.values).model
        assert isinstance(plate, PlateModel)
        return plate.sandwich_model.regimes.strength_threshold * plate.yield_stress

    def _intactness(self, trial: Trial) -> float:
        """Return a number that is negative if the bond collapses, and otherwise positive.

        A bond's failure load approaches its collapse load too gradually to locate that border. So
        this is the logarithm of the shortfall, relative to the shortfall that counts as collapse.
        """
        if self.is_plate:
            collapses = trial.capacity.status in (regimes.NET_SECTION, regimes.ABOVE_NET_SECTION)
            return -1.0 if collapses else 1.0
        shortfall = max(1 - trial.capacity.bond_failure_load / trial.findings.collapse_load, 0)
        return math.log((shortfall + NOISE) / (1 - COLLAPSE_RATIO + NOISE))


def _smooth_mode_loads(capacity: Capacity) -> list[tuple[FailureMode, float]]:
    """List the modes whose loads vary smoothly, with those loads. A mode may occur twice.

    The bond's modes count as one, which comes first under the name TOUGHNESS. Temperature is left
    out, because it governs wherever another mode's load is below 0.
    """
    bond_load = capacity.bond_failure_load
    if not capacity.failure_load:
        bond_load = min(load for mode, load in capacity.mode_loads if mode in BOND_MODES)
    others = [
        (mode, load)
        for mode, load in capacity.mode_loads
        if mode not in (*BOND_MODES, FailureMode.TEMPERATURE)
    ]
    return [(FailureMode.TOUGHNESS, bond_load), *others]


def _aligned_mode_loads(capacity: Capacity) -> list[float]:
    """List the loads of the smooth modes, adjusted so that the least is exactly the capacity.

    For a joint that fails with no load, the least is 0 or below.
    """
    loads = [load for _, load in _smooth_mode_loads(capacity)]
    least = min(loads)
    failure_load = capacity.failure_load
    if not failure_load:
        return [load - max(least, 0) for load in loads]
    return [failure_load if load == least else max(load, failure_load) for load in loads]
