"""A joint's load path at any values of its inputs, from the paths at a few.

At each load, ln G is close to a plane in the inputs' logarithms. Radial basis functions add what is left, so that the
surface passes through every path that was solved. Toughnesses, the load and collapse enter exactly.
"""

from collections.abc import Iterable

import numpy as np
from scipy.interpolate import CubicSpline, RBFInterpolator

from failmap.assessment import limits, stretch
from failmap.assessment.subject import Path, Subject
from failmap.errors import InputError
from failmap.mechanics.ranges import Array, Mask
from failmap.scatter.inputs import Inputs

WIDTH = 4.0  # of the basis functions, in standard deviations
APART = 0.3  # paths that are closer than this would tell only of their meshes' noise
FARTHEST = 40.0  # as where a normal input is next to 0
FINE = 0.02  # the step between loads, once they are interpolated


def _channels(path: Path) -> Array:
    """For each load: ln of all the G, the share of each end and mode, and ln of the substrates' stresses."""
    released = path.released.reshape(-1, 4)
    total = np.maximum(np.maximum.accumulate(released.sum(axis=1)), 1e-30)
    return np.column_stack([np.log(total), released / total[:, None], np.log(np.maximum(path.stresses, 1e-30))])


def refusal(subject: Subject, inputs: Inputs, values: Array) -> str | None:
    """Why the model does not cover the joint of these values, if it does not."""
    try:
        real = inputs.one(values)
        varied = subject.like(real)
    except InputError as error:
        return str(error)
    try:
        varied.check_crack(real.crack_of(real.demand) or 0.0)
    except InputError as error:
        return f"the crack {error}"
    return None


class Surface:
    """Its paths are at the loads `nodes`, as `stretch` measures them. It needs at least one to be added."""

    def __init__(self, subject: Subject, inputs: Inputs, nodes: Array) -> None:
        self.subject, self.inputs, self.nodes = subject, inputs, nodes
        #: The inputs of each path.
        self.solved = np.zeros((0, len(inputs)))
        self._grid = np.linspace(nodes[0], nodes[-1], int(np.ptp(nodes) / FINE) + 2)
        self._paths: list[Array] = []

    def covers(self, values: Array) -> bool:
        is_near = np.abs(self.inputs.places(values[None])).max(initial=0) < FARTHEST
        return bool(is_near) and not refusal(self.subject, self.inputs, values)

    def distance(self, values: Array) -> float:
        """From the nearest path."""
        gaps = self.inputs.places(self.solved) - self.inputs.places(values[None])
        return float(np.linalg.norm(gaps, axis=1).min(initial=np.inf))

    def add(self, points: Iterable[Array], apart: float = APART) -> int:
        """Solve at those that are new and covered, and say how many that was."""
        before = len(self._paths)
        for values in points:
            if self.distance(values) > apart and self.covers(values):
                self._paths.append(CubicSpline(self.nodes, _channels(self._path(values)))(self._grid))
                self.solved = np.vstack([self.solved, values])
        if len(self._paths) > before:
            self._fit()
        return len(self._paths) - before

    def _path(self, values: Array) -> Path:
        real = self.inputs.one(values)
        loads = stretch.load(self.nodes, limits.collapse(real))
        if real.has_both_loads:  # such a subject's load is the shear
            loads = loads * (real.demand.shear_stress or 0.0) / limits.applied(real)
        return self.subject.like(real).path(real.demand, loads, self.inputs.real)

    def _fit(self) -> None:
        places = self.inputs.places(self.solved)
        self._table = np.ascontiguousarray(np.swapaxes(self._paths, 0, 1))
        # Paths may not yet span every direction; across those that they do not, the surface is level.
        _, sizes, directions = np.linalg.svd(places - places.mean(axis=0), full_matrices=False)
        self._directions = directions[sizes > 0.05].T
        self._weights = None
        if self._directions.size:
            self._weights = RBFInterpolator(
                places @ self._directions,
                np.eye(len(places)),
                smoothing=1e-8,
                kernel="multiquadric",
                epsilon=1 / WIDTH,
                degree=1,
            )

    def reaches(self, z: Array) -> Mask:
        """Whether its paths hold these loads."""
        return np.asarray((z > self.nodes[0] - 0.1) & (z < self.nodes[-1] + 0.1))

    def weights(self, values: Array) -> Array:
        """Of each solved path (columns), in that of each joint."""
        if self._weights is None:
            return np.full((len(values), len(self.solved)), 1 / len(self.solved))
        return np.asarray(self._weights(self.inputs.places(values) @ self._directions))

    def at(self, weights: Array, z: Array) -> Path:
        """A point of the path of each joint. Past the ends of the paths, G goes as the square of exp(z)."""
        inside = np.clip(z, self._grid[0], self._grid[-1])
        place = (inside - self._grid[0]) / (self._grid[1] - self._grid[0])
        below = np.minimum(place.astype(np.intp), self._grid.size - 2)
        lower, upper = (np.einsum("nk,nkc->nc", weights, self._table[index]) for index in (below, below + 1))
        found = lower + (place - below)[:, None] * (upper - lower)
        sizes = np.exp(np.clip(found[:, [0, 5, 6]] + np.outer(z - inside, [2, 1, 1]), -300, 300))
        return Path((sizes[:, :1] * np.clip(found[:, 1:5], 0, 1)).reshape(-1, 2, 2), sizes[:, 1:])
