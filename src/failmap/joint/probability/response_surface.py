"""A joint's capacity at any values of its inputs, from direct solves at a few.

The logarithm of the load at which each way of failing occurs is close to a plane in the inputs' logarithms. Radial
basis functions add what is left, so that the surface passes through every joint that was solved.
"""

from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import RBFInterpolator

from failmap.errors import InputError
from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability.inputs import Inputs
from failmap.joint.solver import CapacitySolver
from failmap.numerics.ranges import Array

#: For points of u (rows), the margin against each way of failing (columns). A joint fails where any is below 0.
Margins = Callable[[Array], Array]
APART = 0.3  # joints that are closer than this would tell mostly of their meshes' noise
FARTHEST = 40.0  # as where a normal input is next to 0


class ResponseSurface:
    """Its loads are those of `Inputs.loads`. `capacity` is that of the joint of the means."""

    def __init__(self, model: JointModel, inputs: Inputs, capacity: Capacity) -> None:
        self.model = model
        self.inputs = inputs
        self._solver = CapacitySolver[tuple[float, ...]](self._joint_at, self._gaps)
        self._solver.solved[tuple(inputs.means.tolist())] = capacity
        # Below this, the measure of a load turns from its logarithm to itself, as a capacity may be 0.
        loads = (capacity.failure_load, model.applied_load(inputs.load_case))
        self._small = 0.02 * min(
            (each for each in loads if each),
            default=max(abs(each) for _, each in capacity.mode_loads),
        )
        if inputs.load_case.delta_T is not None:  # that takes a load away, and does not scale it
            self._small *= 25
        self._levels = self._levels_of(inputs.means, capacity)[None]
        self._fit()

    def _level(self, load: Array | float) -> Array:
        return np.asarray(np.arcsinh(load / self._small))

    def _levels_of(self, values: Array, capacity: Capacity) -> Array:
        return self._level(
            self.inputs.scale(values) * np.array([load for _, load in capacity.mode_loads])
        )

    def _joint_at(self, values: ArrayLike) -> tuple[JointModel, LoadCase]:
        design, load_case = self.inputs.joint(np.array(values))
        return self.model.for_design(design), load_case

    @property
    def _solved(self) -> Array:
        """The inputs (columns) of each joint that the surface passes through (rows)."""
        return np.array(list(self._solver.solved))

    def refusal(self, values: Array) -> str | None:
        """Why the model does not cover the joint of these values, if it does not."""
        try:
            model, load_case = self._joint_at(values)
            model.check_crack(load_case, "the crack")
        except InputError as error:
            return str(error)
        return None

    def covers(self, values: Array) -> bool:
        return bool(
            np.abs(self.inputs.places(values[None])).max(initial=0) < FARTHEST
        ) and not self.refusal(values)

    def _gaps(self, known: ArrayLike, values: ArrayLike) -> Array:
        offsets = self.inputs.places(np.array(known)) - self.inputs.places(np.array([values]))
        return np.asarray(np.linalg.norm(offsets, axis=1))

    def distance(self, values: Array) -> float:
        """From the nearest joint that was solved."""
        return float(self._gaps(self._solved, values).min())

    def solve(self, values: Array, apart: float = APART) -> float:
        """Solve one joint, keep it if it stands apart, and say by how much the surface had overrated it."""
        point = tuple(values.tolist())
        is_new = point not in self._solver.solved
        gaps = self._gaps(self._solved, values)
        near = self._solver.nearest(point)
        assert near
        expected = float(self._at(values[None]).min())
        change = np.clip(expected - self._levels[gaps.argmin()].min(), -1, 1)
        capacity = self._solver.capacity(point, near.bond_failure_load * float(np.exp(change)))
        levels = self._levels_of(values, capacity)
        if gaps.min() > apart:
            self._levels = np.vstack([self._levels, levels])
            self._fit()
        elif is_new:
            del self._solver.solved[point]
        return expected - float(levels.min())

    def add(self, points: Iterable[Array], apart: float = APART) -> int:
        """Solve those that are new, and say how many that was."""
        before = len(self._solved)
        for values in points:
            if self.distance(values) > apart:
                self.solve(values, apart)
        return len(self._solved) - before

    def _fit(self) -> None:
        places = self.inputs.places(self._solved)
        # The joints may not yet span every direction; across those that they do not, the surface is level.
        _, sizes, directions = np.linalg.svd(places - places.mean(axis=0), full_matrices=False)
        self._directions = directions[sizes > 0.05].T
        if self._directions.size:
            self._between = RBFInterpolator(
                places @ self._directions, self._levels, smoothing=1e-7, kernel="cubic"
            )

    def _at(self, values: Array) -> Array:
        if not self._directions.size:
            return np.tile(self._levels[0], (len(values), 1))
        return np.asarray(self._between(self.inputs.places(values) @ self._directions))

    def capacities(self, values: Array) -> Array:
        return np.asarray(self._small * np.sinh(np.clip(self._at(values).min(axis=1), 0, 300)))

    def margins(self, values: Array, loads: Array | float) -> Array:
        """Each is about ln of the capacity over the load."""
        return np.asarray(self._at(values) - self._level(np.reshape(loads, (-1, 1))))
