"""A family's capacity, and its verdict, at every cell of a grid of one or two variables. Arrays are flat."""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np

from failmap.design import coverage, spacing
from failmap.design.adaptive_sampler import AdaptiveSampler
from failmap.design.family import JointFamily, Trial
from failmap.design.smooth_region import SmoothRegion, nearest_failures
from failmap.errors import InputError, SolveError
from failmap.joint.solver import Unsolved, attempt
from failmap.numerics import kriging
from failmap.numerics.ranges import Array, Index

TOLERANCE = 0.007  # of a capacity's estimated error, which keeps the true one within 1.5%
FEW_ROWS = (
    0.6  # of that, for a plate: its solves lie in rows, which tell less of what is between them
)
SMALL = 0.05  # of the greatest capacity: one that temperature takes below this is known no better than that
SAFETY_SEEDS = {1: 4, 2: 3}
CLOSE = 0.015  # of a margin of safety, which is about a factor of 1.6 in a probability of 1e-3
FARTHEST = 0.7  # from a cell to the nearest solved joint, as `spacing` measures it
LEAST_MARGIN = (
    0.03  # a cell that holds by less is checked as closely as one that holds by this much
)


def _coordinate(values: Array, is_signed: bool) -> Array:
    """From 0 to 1. Capacity is close to a power of most inputs."""
    if not is_signed and values[0] >= 0:
        values = np.log(values + (0 if values[0] else values[1] if values.size < 3 else values[2]))
    return np.asarray((values - values[0]) / (values[-1] - values[0]))


class CapacityGrid:
    """The last variable runs fastest. A cell that is no joint, or could not be solved, has NaN."""

    def __init__(self, family: JointFamily, axes: list[Array]) -> None:
        self.family, self.values = family, list(product(*(each.tolist() for each in axes)))
        coordinates = [
            _coordinate(axis, each.is_signed)
            for axis, each in zip(axes, family.variables, strict=True)
        ]
        self.places = np.array(list(product(*coordinates)))
        steps = np.array(list(product(*(range(each.size) for each in axes))), float)
        spaced = [
            spacing.coordinate(variable, axis, (axis[0], axis[-1]))
            for axis, variable in zip(axes, family.variables, strict=True)
        ]
        self._spaced = np.array(list(product(*spaced)))
        sorts, sorted_as = coverage.sorts(family, axes)
        #: The same number for cells between which the capacity cannot jump.
        self.sorts = sorted_as.ravel()
        #: Why a solve failed, for cells that no patch accounts for: its own solves, or the other checks, failed.
        self._other_failures: dict[int, str] = {}
        #: Why each cell is no joint; empty if it is one.
        self.faults = np.array([each.fault for each in sorts], object)[sorted_as.ravel()]
        self.loads, self.reserves = np.full(len(steps), np.nan), np.ones(len(steps))
        self.patches: list[tuple[Index, SmoothRegion]] = []
        self.safety = np.full(len(steps), np.inf)
        for cells in (
            np.flatnonzero(sorted_as == i) for i, each in enumerate(sorts) if not each.fault
        ):
            values = [self.values[cell] for cell in cells]
            model, load_cases = (
                family.member(values[0]).model,
                [family.demand(each) for each in values],
            )
            self.loads[cells] = np.array([model.applied_load(each) for each in load_cases], float)
            self.reserves[cells] = [each.reserve_needed for each in load_cases]
            patch = SmoothRegion(
                family, values, self.places[cells], steps[cells], self.loads[cells]
            )
            if patch.is_solved:
                self.patches.append((cells, patch))
            else:
                self._other_failures |= dict.fromkeys(
                    cells.tolist(), next(iter(patch.failures.values()))
                )
        if self._other_failures and not self.patches:
            raise SolveError(
                f"none of the joints could be solved: {next(iter(self._other_failures.values()))}"
            )
        if not self.patches:
            raise InputError(f"none of the values makes a joint: {self.faults[0]}")

    def gathered(self, quantity: Callable[[SmoothRegion], Array]) -> Array:
        found = np.full(len(self.values), np.nan)
        for cells, patch in self.patches:
            found[cells] = quantity(patch)
        found[list(self.failures)] = np.nan
        return found

    @property
    def trials(self) -> dict[int, Trial]:
        return {
            int(cells[i]): each for cells, patch in self.patches for i, each in patch.trials.items()
        }

    @property
    def failures(self) -> dict[int, str]:
        """Why each cell that makes a joint has no answer."""
        reasons = {
            int(cells[i]): each
            for cells, patch in self.patches
            for i, each in patch.gaps()[0].items()
        }
        return reasons | self._other_failures

    @property
    def unsolved_cells(self) -> list[int]:
        """The cells whose capacity was tried, and could not be solved."""
        return [int(cells[i]) for cells, patch in self.patches for i in patch.failures]

    @property
    def capacity(self) -> Array:
        return self.gathered(lambda patch: patch.capacity()[0])

    @property
    def needed(self) -> Array:
        """The capacity that it takes to hold."""
        return self.loads * self.reserves

    @property
    def margin(self) -> Array:
        """Above 0 where the joint holds."""
        least = self.gathered(SmoothRegion.least_way)
        return np.minimum(
            (least - self.needed)
            / np.where(self.needed > 0, self.needed, np.nanmax(abs(least), initial=1e-300)),
            self.safety,
        )

    def settle(self, doubts: Callable[[SmoothRegion, Index], Array]) -> None:
        def with_gaps(patch: SmoothRegion, cells: Index) -> Array:
            (reasons, edges), own = patch.gaps(), doubts(patch, cells)
            own[list(reasons)] = 0
            return np.asarray(np.maximum(own, edges))

        for cells, patch in self.patches:
            patch.survey.settle(partial(with_gaps, patch, cells))

    def settle_capacity(self) -> None:
        """Until each capacity, and each label, is known."""

        def doubts(patch: SmoothRegion, cells: Index) -> Array:
            found, tolerance = (
                [patch.likes()[1], self._remoteness(patch, cells)],
                TOLERANCE * (FEW_ROWS if patch.is_plate else 1),
            )
            for load, error in [patch.capacity(), patch.strength()][: 1 + patch.is_plate]:
                least = SMALL * load.max() if patch.is_heated else 0
                found.append(error / (tolerance * np.maximum(load, least) + 1e-300))
            return np.asarray(np.max(found, axis=0))

        self.settle(doubts)

    def _remoteness(self, patch: SmoothRegion, cells: Index) -> Array:
        """Above 1 where a cell is too far from every solved joint, or so far that a dip could take its margin.

        The interpolation's own estimate of its error is blind to a dip that lies wholly between solved joints.
        """
        places = self._spaced[cells]
        distance = kriging.distances(places, places[patch.survey.solved]).min(axis=1)
        needed = np.where(self.needed[cells] > 0, self.needed[cells], np.inf)
        margin = patch.capacity()[0] / needed - 1
        dip = spacing.CURVATURE / 2 * distance**2
        return np.asarray(
            np.maximum(distance / FARTHEST, (margin > 0) * dip / np.maximum(margin, LEAST_MARGIN))
        )

    def settle_safety(self) -> None:
        """Until it is known which of the joints that carry their factored load pass the other checks."""
        for cells, patch in self.patches:
            carries_load = patch.capacity()[0] > self.needed[cells]
            carries_load[list(patch.gaps()[0])] = False
            load_case = self.family.demand(patch.values[0])
            only_temperature = (
                load_case.force == 0
                and load_case.delta_T is not None
                and load_case.reserve_needed > 1
            )
            if carries_load.any() and (load_case.allowed_probability or only_temperature):
                self._survey_safety(patch, cells, np.flatnonzero(carries_load))

    def _survey_safety(self, patch: SmoothRegion, cells: Index, candidates: Index) -> None:
        """`candidates` are positions among the patch's `cells`."""
        failures: dict[int, str] = {}

        def measure(index: int) -> Array | None:
            cell = int(candidates[index])
            trial = attempt(
                lambda: self.family.checked(
                    patch.trials.get(cell) or self.family.solve(patch.values[cell])
                )
            )
            if isinstance(trial, Unsolved):
                failures[index] = trial.reason
                return None
            patch.trials[cell] = trial
            if trial.findings.no_probability_reason:
                failures[index] = (
                    f"no probability of failure: {trial.findings.no_probability_reason}"
                )
                return None
            return np.array([min(trial.safety, 1.0)])

        def doubts() -> Array:
            reasons, borders = nearest_failures(patch.steps[candidates], failures, survey.solved)
            doubt = survey.errors[:, 0] / np.maximum(np.abs(survey.values[:, 0]) / 2, CLOSE)
            doubt[list(reasons)] = 0
            return np.asarray(np.maximum(doubt, borders))

        survey = AdaptiveSampler(patch.survey.places[candidates], measure)
        if survey.seed(SAFETY_SEEDS[self.places.shape[1]]):
            survey.settle(doubts)
            self.safety[cells[candidates]] = survey.values[:, 0]
        reasons, _ = nearest_failures(patch.steps[candidates], failures, survey.solved)
        for index, reason in reasons.items():
            self._other_failures[int(cells[candidates[index]])] = reason
            self.safety[cells[candidates[index]]] = np.inf
