"""A joint's load path at any values of its inputs, from the paths at a few.

At each load, ln G is close to a straight line in the logarithm of each input. A quadratic through some solved paths
stands for it. Toughnesses, the load and collapse are not fitted: they enter exactly.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
from scipy.interpolate import CubicSpline

from failmap.assessment import limits, stretch
from failmap.assessment.subject import Path, Subject
from failmap.errors import InputError
from failmap.mechanics.ranges import Array
from failmap.scatter.inputs import Inputs

STEPS = (1.5, -1.5, 3.0, -3.0, 0.5, -0.5, 0.1, -0.1)  # in u; the first two that the model covers are taken
REACH = 4.0  # in standard deviations; further out, the surface goes on straight
FINE = 0.02


def _channels(path: Path) -> Array:
    """For each load: ln of all the G, the share of each end and mode, and ln of the substrates' stresses."""
    released = path.released.reshape(-1, 4)
    total = np.maximum(np.maximum.accumulate(released.sum(axis=1)), 1e-30)
    return np.column_stack([np.log(total), released / total[:, None], np.log(np.maximum(path.stresses, 1e-30))])


class Solver:
    """Paths at points of u, at the loads `nodes`, as `stretch` measures them."""

    def __init__(self, subject: Subject, inputs: Inputs, nodes: Array) -> None:
        self.subject, self.inputs, self.nodes = subject, inputs, nodes
        self._solved: dict[bytes, Array] = {}

    def refusal(self, values: Array) -> str | None:
        """Why the model does not cover the joint of these values, if it does not."""
        try:
            real = self.inputs.one(values)
            subject = self.subject.like(real)
        except InputError as error:
            return str(error)
        if (
            not real.specimen
            and not set(real.demand.loadings) <= set(real.modes)
            and (real.demand.normal_stress or 0) > 0
        ):
            return "joint.normal_stress is tension, though its mean is not"
        try:
            subject.check_crack(real.crack_of(real.demand) or 0.0)
        except InputError as error:
            return f"the crack {error}"
        return None

    def channels(self, u: Array) -> Array:
        if u.tobytes() not in self._solved:
            real = self.inputs.one(self.inputs.values(u))
            loads = stretch.load(self.nodes, limits.collapse(real))
            self._solved[u.tobytes()] = _channels(self.subject.like(real).path(real.demand, loads, self.inputs.real))
        return self._solved[u.tobytes()]


class Surface:
    """About a `centre` that is covered. If `crossed` it has products of two inputs; if `alone` it is one path."""

    def __init__(self, solver: Solver, centre: Array, crossed: bool, alone: bool = False) -> None:
        self.solver, inputs = solver, solver.inputs
        self.slow = [i for i, each in enumerate(inputs.each) if inputs.shapes_the_path(each)]
        self.centre = np.where(np.isin(np.arange(len(inputs)), self.slow), centre, 0.0)
        self._pairs = list(combinations(range(len(self.slow)), 2)) if crossed else []
        self._origin = self._logarithms(inputs.values(self.centre))
        self._unit = np.abs(self._logarithms(inputs.values(self.centre + 1)) - self._origin) + 1e-300

        points = np.array([self.centre, *(() if alone else self._neighbours())])
        solved = np.array([solver.channels(point) for point in points])
        features = self._features(inputs.values(points))
        fitted = np.linalg.lstsq(features, solved.reshape(len(points), -1))[0].reshape(-1, *solved.shape[1:])
        low, high = solver.nodes[[0, -1]]
        self._grid = np.linspace(low, high, int((high - low) / FINE) + 2)
        self._table = np.ascontiguousarray(CubicSpline(solver.nodes, fitted, axis=1)(self._grid).swapaxes(0, 1))

    def _logarithms(self, values: Array) -> Array:
        means = np.array([each.mean for each in self.solver.inputs.each])
        return np.log(np.maximum(values, 1e-9 * np.abs(means) + 1e-300))[..., self.slow]

    def _covered(self, point: Array) -> bool:
        return self.solver.refusal(self.solver.inputs.values(point)) is None

    def _neighbours(self) -> Iterator[Array]:
        firsts = {}
        for n, axis in enumerate(np.eye(self.centre.size)[self.slow]):
            steps = [step * axis for step in STEPS if self._usable(self.centre + step * axis)][:2]
            yield from (self.centre + step for step in steps)
            firsts[n] = steps[0] if steps else 0 * axis
        corners = (self.centre + firsts[one] + firsts[other] for one, other in self._pairs)
        yield from filter(self._usable, corners)

    def _usable(self, point: Array) -> bool:
        """A normal input that nears zero is too far away, in its logarithm, to say anything of the centre."""
        offsets = (self._logarithms(self.solver.inputs.values(point)) - self._origin) / self._unit
        return bool((np.abs(offsets) < 2 * REACH).all()) and self._covered(point)

    def _features(self, values: Array) -> Array:
        offsets = (self._logarithms(values) - self._origin) / self._unit
        near = np.clip(offsets, -REACH, REACH)
        products = [near[:, one] * near[:, other] for one, other in self._pairs]
        return np.column_stack([np.ones(len(values)), offsets, near * (2 * offsets - near), *products])

    def at(self, values: Array, z: Array) -> Path:
        """A point of the path of each joint, whose inputs are a row of `values`."""
        features, grid = self._features(values), self._grid
        place = (z - grid[0]) / (grid[1] - grid[0])
        below = np.clip(np.floor(place), 0, grid.size - 2).astype(np.intp)
        lower, upper = (np.einsum("nk,nkc->nc", features, self._table[index]) for index in (below, below + 1))
        beyond, within = (place - below)[:, None], np.clip(place - below, 0, 1)[:, None]
        logarithms = lower + np.where(upper > lower, beyond, within) * (upper - lower)
        shares = np.clip(lower[:, 1:5] + within * (upper - lower)[:, 1:5], 0, 1)
        sizes = np.exp(np.clip(logarithms[:, [0, 5, 6]], -300, 300))
        return Path((sizes[:, :1] * shares).reshape(-1, 2, 2), sizes[:, 1:])
