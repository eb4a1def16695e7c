"""The one question that every command asks: what does this joint carry, and how does it fail?

`JointModel.capacity` answers it by a direct solve. Whatever estimates a capacity more quickly is
checked against that.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from typing import Self

import numpy as np

from failmap import progress
from failmap.joint.capacity import Capacity
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import YIELD_NAMES, BoundedProperty
from failmap.joint.solver import CapacitySolver, NotConverged
from failmap.numerics.ranges import Array

#: The first step between the trial values of a yield stress that is only bounded, as a logarithm;
#: and how often that step is halved about the weakest value.
BOUND_STEP = 0.7
BOUND_HALVINGS = 2


class JointModel(ABC):
    """A design together with a mechanical model of it. Loads are in `design.load_unit`."""

    design: JointDesign
    #: How many cracks are worth solving in one job, because they share their solves.
    cracks_per_job: int
    #: What anyone who sizes a joint with this model should know.
    caveat: str | None = None
    #: The step between the loads of a path that suits the model's cost, on the `load_scale`.
    load_step: float

    def capacity(
        self, load_case: LoadCase, near: Capacity | None = None, guess: float | None = None
    ) -> Capacity:
        """Return the joint's capacity with the crack and at the temperature of a load case.

        Where tests only bounded a property of the layer, the result is the least capacity over all
        the values that they allow. The capacity of a `near` joint, and a `guess` of the bond's
        failure load, only save time.
        """
        bounds = self.design.bounded_properties
        if not bounds:
            capacity = self._capacity(load_case, near, guess)
            progress.solved()
            return capacity

        least_values = {bounded.name: bounded.ranges[0][0] for bounded in bounds}
        weakest = self.with_layer(**least_values).capacity(load_case)
        weakest = replace(weakest, weakest_properties=least_values)
        # A tougher layer is never weaker, but a stronger one may be: it can shift G to opening.
        yield_bounds = [bounded for bounded in bounds if bounded.name in YIELD_NAMES.values()]
        for bounded in yield_bounds + yield_bounds[:-1]:
            weakest = self._least_over(bounded, load_case, weakest)
        return weakest

    def _least_over(
        self, bounded: BoundedProperty, load_case: LoadCase, start: Capacity
    ) -> Capacity:
        """Return the least capacity over one property's ranges, with the others as in `start`."""

        def properties_at(value: float) -> dict[str, float]:
            return start.weakest_properties | {bounded.name: value}

        solver = CapacitySolver[float](
            lambda value: (self.with_layer(**properties_at(value)), load_case),
            lambda known_values, value: np.abs(np.log(np.divide(known_values, value))),
        )
        solver.solved[start.weakest_properties[bounded.name]] = start

        def ranking_load(value: float) -> float:
            """A little of the bond's own load is added, to rank joints whose substrates govern."""
            capacity = solver.solved[value]
            return capacity.failure_load + 0.01 * capacity.bond_failure_load

        def weakest_after(trial_values: Array) -> float:
            for outcome in solver.solve_all(list(filter(bounded.allows, trial_values.tolist()))):
                if isinstance(outcome, NotConverged):  # it might have been the weakest
                    raise outcome.error
            return min(solver.solved, key=ranking_load)

        for low, high in bounded.ranges:
            count = math.ceil(math.log(high / low) / BOUND_STEP) + 1
            weakest = weakest_after(np.geomspace(low, high, count))
        for halving in range(1, BOUND_HALVINGS + 1):
            steps = np.array([-BOUND_STEP, BOUND_STEP]) / 2**halving
            weakest = weakest_after(weakest * np.exp(steps))
        return replace(solver.solved[weakest], weakest_properties=properties_at(weakest))

    def with_layer(self, **properties: float) -> Self:
        """Return the same model of the joint whose layer has these properties."""
        return self.for_design(self.design.with_layer(**properties))

    @abstractmethod
    def for_design(self, design: JointDesign) -> Self:
        """Return the same model of another design. An InputError says that it is not covered."""

    @abstractmethod
    def _capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        """Solve directly, with the layer's properties as they stand."""

    @abstractmethod
    def applied_load(self, load_case: LoadCase) -> float | None:
        """Return the load that the capacity is compared with, or None if none is given."""

    @abstractmethod
    def collapse_load(self, load_case: LoadCase) -> float:
        """Return the load under which the whole bond yields, or infinity if it never does."""

    @abstractmethod
    def energy_release_rates(self, load_case: LoadCase, loads: Array) -> Array:
        """Return G in N/mm under rising loads below collapse, for estimates that `capacity` checks.

        The shape is (loads, 2 ends of the bond, 2 modes), with G_I before G_II.
        """

    @abstractmethod
    def crack_range(self) -> tuple[float, float]:
        """Return the least and the greatest crack size that the model covers, in mm, besides 0."""

    @abstractmethod
    def check_crack(self, load_case: LoadCase, key: str) -> None:
        """Refuse a crack that does not fit or is not covered. The error begins with `key`."""

    @property
    @abstractmethod
    def seconds(self) -> float:
        """Roughly how long a job takes, to decide whether workers repay their start."""
