"""A family's capacity and verdict at every cell of a grid of one or two variables.

The method is piecewise adaptive kriging. The grid is divided into regions in which the capacity
has no jump, and each is interpolated on its own from direct solves:

1. Making a `CapacityGrid` solves a few evenly spread cells of each region.
2. `refine_capacity` solves each cell whose estimated error is too large, whose failure mode is
   contested, or which is so far from a solved joint that a dip in capacity could be missed.
3. `refine_safety` samples an allowed probability or a factored temperature change in the same way,
   among the joints that carry their load times the required reserve.

The verdict of a cell that was not solved is an estimate. A design map shows those estimates, but
`size` uses them only to choose which joints to solve.
"""

from collections.abc import Callable, Iterable
from functools import partial
from itertools import product

import numpy as np

from failmap.design.family import JointFamily, Trial, may_factor_temperature
from failmap.design.sampling import coverage, spacing
from failmap.design.sampling.adaptive_sampler import AdaptiveSampler
from failmap.design.sampling.smooth_region import FailureZones, SmoothRegion
from failmap.errors import InputError, SolveError
from failmap.joint.solver import Unsolved, attempt_all
from failmap.numerics import kriging
from failmap.numerics.ranges import Array, Index

#: The relative error that a capacity may be estimated to have. It keeps the true one within 1.5%.
TOLERANCE = 0.007
#: The factor on that for a plate. Its solves lie in rows, which say less of what is between them.
PLATE_TOLERANCE_FACTOR = 0.6
#: If temperature takes a capacity below this share of the greatest, the tolerance shrinks no more.
SMALL_CAPACITY = 0.05
#: The greatest distance from a cell to the nearest solved joint, as `spacing` measures it.
GREATEST_DISTANCE = 0.7
#: A cell that holds by a smaller margin is checked as closely as one that holds by this.
LEAST_MARGIN = 0.03
#: The number of first solves of the safety margin along each side, by the number of variables.
INITIAL_SAFETY_SOLVES = {1: 4, 2: 3}
#: The error allowed in a safety margin near 0: about a factor of 1.6 in a probability of 1e-3.
SAFETY_TOLERANCE = 0.015


class CapacityGrid:
    """The joints at all combinations of the values on `axes`, each of which rises.

    Arrays are flat, with the last variable running fastest. Loads are in N for a specimen, and in
    MPa for a plate. A cell that makes no joint, or that could not be solved, has a capacity of NaN.
    """

    def __init__(self, family: JointFamily, axes: list[Array]) -> None:
        self.family = family
        values = list(product(*(axis.tolist() for axis in axes)))
        is_signed = [variable.is_signed for variable in family.variables]
        coordinates = _combinations(map(_unit_coordinate, axes, is_signed))
        positions = _combinations(np.arange(axis.size, dtype=float) for axis in axes)
        self._spacing = _combinations(map(spacing.axis_coordinate, family.variables, axes))

        categories, indices = coverage.classify(family, axes)
        #: The same number for cells between which the capacity cannot jump.
        self.category_index = indices.ravel()
        faults = np.array([category.fault for category in categories], object)
        #: Why each cell makes no joint. It is empty if the cell makes one.
        self.faults = faults[self.category_index]
        self.applied_loads = np.full(len(values), np.nan)
        self.required_reserves = np.ones(len(values))
        #: The estimate of `Trial.safety_margin`. It is infinite where nothing was checked.
        self.safety_margin = np.full(len(values), np.inf)
        self.regions: list[SmoothRegion] = []
        #: The reasons for cells whose whole region failed, or whose safety margin did.
        self._other_failures: dict[int, str] = {}

        for index, category in enumerate(categories):
            if category.fault:
                continue
            cells = np.flatnonzero(self.category_index == index)
            region_values = [values[cell] for cell in cells]
            model = family.member(region_values[0]).model
            load_cases = list(map(family.load_case, region_values))
            loads = np.array(list(map(model.applied_load, load_cases)), float)
            self.applied_loads[cells] = loads
            self.required_reserves[cells] = [load_case.reserve_needed for load_case in load_cases]
            region = SmoothRegion(
                family, cells, region_values, coordinates[cells], positions[cells], loads
            )
            if region.is_solved:
                self.regions.append(region)
            else:
                reason = next(iter(region.failures.values()))
                self._other_failures |= dict.fromkeys(cells.tolist(), reason)

        if not self.regions:
            if self._other_failures:
                reason = next(iter(self._other_failures.values()))
                raise SolveError(f"none of the joints could be solved: {reason}")
            raise InputError(f"none of the values makes a joint: {self.faults[0]}")

    # Results

    def assemble(self, quantity: Callable[[SmoothRegion], Array]) -> Array:
        """Join a quantity of each region into one array, with NaN where there is no answer."""
        whole = np.full(self.faults.size, np.nan)
        for region in self.regions:
            whole[region.grid_cells] = quantity(region)
        whole[list(self.failures)] = np.nan
        return whole

    @property
    def trials(self) -> dict[int, Trial]:
        """The joints that were solved directly, by cell."""
        return {
            int(region.grid_cells[cell]): trial
            for region in self.regions
            for cell, trial in region.trials.items()
        }

    @property
    def failures(self) -> dict[int, str]:
        """The cells that make a joint but have no answer, each with the reason."""
        reasons = {
            int(region.grid_cells[cell]): reason
            for region in self.regions
            for cell, reason in region.failure_zones().reasons.items()
        }
        return reasons | self._other_failures

    @property
    def unsolved_cells(self) -> list[int]:
        """The cells of the regions at which a solve of the capacity was tried, and failed."""
        return [int(region.grid_cells[cell]) for region in self.regions for cell in region.failures]

    @property
    def capacity(self) -> Array:
        """The load at which each joint fails."""
        return self.assemble(lambda region: region.capacity().load)

    @property
    def required_capacity(self) -> Array:
        """The applied load times the required reserve factor."""
        return self.applied_loads * self.required_reserves

    @property
    def margin(self) -> Array:
        """The estimate of `Trial.margin`, which is positive where the joint holds."""
        capacity = self.assemble(SmoothRegion.signed_capacity)
        required = self.required_capacity
        scale = np.where(required > 0, required, np.nanmax(abs(capacity), initial=1e-300))
        return np.minimum((capacity - required) / scale, self.safety_margin)

    # Refinement of the capacity

    def refine(self, priorities: Callable[[SmoothRegion], Array]) -> None:
        """Solve cells until none has a priority above 1, and the zones of failure are located."""

        def adjusted(region: SmoothRegion) -> Array:
            return region.failure_zones().adjust(priorities(region))

        for region in self.regions:
            region.sampler.refine(partial(adjusted, region))

    def refine_capacity(self) -> None:
        """Solve cells until every capacity is within its tolerance, and every label is clear."""
        self.refine(self._capacity_priorities)

    def _capacity_priorities(self, region: SmoothRegion) -> Array:
        _, label_priority = region.label_sources()
        priorities = [label_priority, self._distance_priorities(region)]
        tolerance = TOLERANCE
        estimates = [region.capacity()]
        if region.is_plate:
            tolerance *= PLATE_TOLERANCE_FACTOR
            estimates.append(region.bond_failure_load())
        for load, error in estimates:
            floor = SMALL_CAPACITY * load.max() if region.has_temperature else 0
            priorities.append(error / (tolerance * np.maximum(load, floor) + 1e-300))
        return np.asarray(np.max(priorities, axis=0))

    def _distance_priorities(self, region: SmoothRegion) -> Array:
        """Give more than 1 to a cell that is too far from every solved joint.

        That is beyond `GREATEST_DISTANCE`, or so far that a dip could use up the cell's margin.
        Kriging's estimate of its own error is blind to a dip that lies between solved joints.
        """
        points = self._spacing[region.grid_cells]
        distance = kriging.distances(points, points[region.sampler.solved]).min(axis=1)
        required = self.required_capacity[region.grid_cells]
        margin = region.capacity().load / np.where(required > 0, required, np.inf) - 1
        dip = spacing.CURVATURE / 2 * distance**2
        dip_priority = (margin > 0) * dip / np.maximum(margin, LEAST_MARGIN)
        return np.asarray(np.maximum(distance / GREATEST_DISTANCE, dip_priority))

    # Refinement of the other requirements

    def refine_safety(self) -> None:
        """Estimate `safety_margin` for the joints that have the required capacity."""
        for region in self.regions:
            has_capacity = region.capacity().load > self.required_capacity[region.grid_cells]
            has_capacity[list(region.failure_zones().reasons)] = False
            load_case = self.family.load_case(region.values[0])
            needs_checks = load_case.allowed_probability or may_factor_temperature(load_case)
            if needs_checks and has_capacity.any():
                self._sample_safety(region, np.flatnonzero(has_capacity))

    def _sample_safety(self, region: SmoothRegion, candidates: Index) -> None:
        """Sample the safety margin over some of a region's cells, until its sign is clear.

        The error that is accepted is half of the margin, or `SAFETY_TOLERANCE` if that is more.
        """
        failures: dict[int, str] = {}  # by index among the candidates

        def solve(indices: list[int]) -> list[Array | None]:
            trials = attempt_all(
                partial(self.family.checked, region.values[cell], region.trials.get(cell), False)
                for cell in candidates[indices].tolist()
            )
            return list(map(record, indices, trials))

        def record(index: int, trial: Trial | Unsolved) -> Array | None:
            if isinstance(trial, Unsolved):
                failures[index] = trial.reason
                return None
            region.trials[int(candidates[index])] = trial
            if trial.no_verdict_reason:
                failures[index] = trial.no_verdict_reason
                return None
            return np.array([min(trial.safety_margin, 1.0)])

        def failure_zones() -> FailureZones:
            return FailureZones.around(failures, sampler.solved, region.positions[candidates])

        def priorities() -> Array:
            tolerance = np.maximum(np.abs(sampler.values[:, 0]) / 2, SAFETY_TOLERANCE)
            return failure_zones().adjust(sampler.errors[:, 0] / tolerance)

        cells = region.grid_cells[candidates]
        sampler = AdaptiveSampler(region.coordinates[candidates], solve)
        if sampler.start(INITIAL_SAFETY_SOLVES[len(self.family.variables)]):
            sampler.refine(priorities)
            self.safety_margin[cells] = sampler.values[:, 0]
        for index, reason in failure_zones().reasons.items():
            self._other_failures[int(cells[index])] = reason
            self.safety_margin[cells[index]] = np.inf


def _combinations(axes: Iterable[Array]) -> Array:
    """Return every combination of the axes' values, with the shape (cells, variables)."""
    return np.array(list(product(*axes)))


def _unit_coordinate(axis: Array, is_signed: bool) -> Array:
    """Map an axis onto 0 to 1. As capacity is close to a power of most inputs, use logarithms.

    An axis that begins at 0 is first shifted by its third value, or by its second if it has two.
    """
    if not is_signed and axis[0] >= 0:
        if axis[0] == 0:
            axis = axis + axis[min(2, axis.size - 1)]
        axis = np.log(axis)
    return np.asarray((axis - axis[0]) / (axis[-1] - axis[0]))
