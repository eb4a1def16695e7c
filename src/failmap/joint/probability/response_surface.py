"""A response surface: a joint's capacity at any values of its inputs, from direct solves at a few.

For each failure mode, the logarithm of its load is close to a plane in the inputs' logarithms.
Cubic radial basis functions with a linear polynomial (a polyharmonic spline) add what is left, so
the surface passes through every joint that it keeps.

A temperature change can take a capacity to 0, so the "log load" is asinh(load / small). That is a
logarithm for ordinary loads, and is linear below `small`.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import RBFInterpolator

from failmap.errors import InputError
from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability.inputs import RandomInputs
from failmap.joint.solver import CapacitySolver, Unsolved
from failmap.numerics.ranges import Array

#: Joints that are closer than this, in standard deviations, differ mostly by their meshes' noise.
LEAST_SPACING = 0.3
#: No joint is solved further from the means than this, as where a normal input is next to 0.
GREATEST_COORDINATE = 40.0
#: The least singular value of the solved joints' coordinates for which a direction is spanned.
LEAST_SPAN = 0.05


class ResponseSurface:
    """The load of each failure mode as a function of the random inputs.

    `capacity` is that at the means. Loads are measured as `RandomInputs.resultant_loads` are.
    """

    def __init__(self, model: JointModel, inputs: RandomInputs, capacity: Capacity) -> None:
        self.model = model
        self.inputs = inputs
        self._solver = CapacitySolver[tuple[float, ...]](self._joint_at, self._distances)
        self._solver.solved[tuple(inputs.means.tolist())] = capacity

        typical_loads = filter(None, (capacity.failure_load, model.applied_load(inputs.load_case)))
        greatest_mode_load = max(abs(load) for _, load in capacity.mode_loads)
        self._small_load = 0.02 * min(typical_loads, default=greatest_mode_load)
        # A temperature change subtracts from a capacity, and does not scale it.
        if inputs.load_case.delta_T is not None:
            self._small_load *= 25
        #: For each solved joint (rows), the log load of each failure mode (columns).
        self._log_loads = self._log_mode_loads(inputs.means, capacity)[None]
        self._fit()

    def capacities(self, values: Array) -> Array:
        """Return the failure load for each row of values."""
        least = self._interpolated(values).min(axis=1)
        return np.asarray(self._small_load * np.sinh(np.clip(least, 0, 300)))

    def margins(self, values: Array, loads: Array | float) -> Array:
        """Return about ln(capacity / load) for each row of values and failure mode (columns)."""
        return np.asarray(self._interpolated(values) - self._log_load(np.reshape(loads, (-1, 1))))

    def refusal(self, values: Array) -> str | None:
        """Return why the model does not cover the joint of one row of values, if it does not."""
        try:
            model, load_case = self._joint_at(values)
            model.check_crack(load_case, "the crack")
        except InputError as error:
            return str(error)
        return None

    def covers(self, values: Array) -> bool:
        """Say whether the joint of one row of values can be solved directly."""
        farthest = np.abs(self.inputs.coordinates(values[None])).max(initial=0)
        return bool(farthest < GREATEST_COORDINATE) and not self.refusal(values)

    def distance(self, values: Array) -> float:
        """Return the distance to the nearest solved joint, in standard deviations."""
        return float(self._distances(self._solved_values, values).min())

    def solve(self, rows: Sequence[Array], spacing: float = LEAST_SPACING) -> Array:
        """Solve some joints directly, and return by how much the surface had overrated each.

        That is in log load. The surface then passes through each joint, unless it lies within
        `spacing` of another.
        """
        kept = dict(self._solver.solved)
        points = [tuple(values.tolist()) for values in rows]
        expected = self._interpolated(np.array(rows)).min(axis=1)
        guesses = list(map(self._guess, points, expected))
        outcomes = self._solver.solve_all(points, guesses)
        self._solver.solved = kept

        solved = []
        for values, point, outcome in zip(rows, points, outcomes, strict=True):
            if isinstance(outcome, Unsolved):
                raise outcome.error
            log_loads = self._log_mode_loads(values, outcome)
            solved.append(log_loads.min())
            if self.distance(values) > spacing:
                kept[point] = outcome
                self._log_loads = np.vstack([self._log_loads, log_loads])
        self._fit()
        return expected - solved

    def _guess(self, point: tuple[float, ...], expected: float) -> float:
        """Return the nearest solved bond's failure load, changed as the surface changes."""
        nearest = self._distances(self._solved_values, point).argmin()
        change = np.clip(expected - self._log_loads[nearest].min(), -1, 1)
        return list(self._solver.solved.values())[nearest].bond_failure_load * float(np.exp(change))

    def add(self, rows: Iterable[Array], spacing: float = LEAST_SPACING) -> int:
        """Solve the joints that are further than `spacing` from all others, and count them."""
        chosen: list[Array] = []
        for values in rows:
            if self._distances([*self._solved_values, *chosen], values).min() > spacing:
                chosen.append(values)
        if chosen:
            self.solve(chosen, spacing)
        return len(chosen)

    @property
    def _solved_values(self) -> Array:
        """The inputs (columns) of each joint that the surface passes through (rows)."""
        return np.array(list(self._solver.solved))

    def _joint_at(self, values: ArrayLike) -> tuple[JointModel, LoadCase]:
        design, load_case = self.inputs.joint(np.array(values))
        return self.model.for_design(design), load_case

    def _distances(self, known_values: ArrayLike, values: ArrayLike) -> Array:
        known = self.inputs.coordinates(np.array(known_values))
        point = self.inputs.coordinates(np.array([values]))
        return np.asarray(np.linalg.norm(known - point, axis=1))

    def _log_load(self, load: Array | float) -> Array:
        return np.asarray(np.arcsinh(load / self._small_load))

    def _log_mode_loads(self, values: Array, capacity: Capacity) -> Array:
        mode_loads = np.array([load for _, load in capacity.mode_loads])
        return self._log_load(self.inputs.resultant_per_load(values) * mode_loads)

    def _fit(self) -> None:
        """Fit the spline. It is level in any direction that the solved joints do not span."""
        coordinates = self.inputs.coordinates(self._solved_values)
        centred = coordinates - coordinates.mean(axis=0)
        _, singular_values, directions = np.linalg.svd(centred, full_matrices=False)
        self._directions = directions[singular_values > LEAST_SPAN].T
        if self._directions.size:
            self._spline = RBFInterpolator(
                coordinates @ self._directions, self._log_loads, smoothing=1e-7, kernel="cubic"
            )

    def _interpolated(self, values: Array) -> Array:
        if not self._directions.size:
            return np.tile(self._log_loads[0], (len(values), 1))
        return np.asarray(self._spline(self.inputs.coordinates(values) @ self._directions))
