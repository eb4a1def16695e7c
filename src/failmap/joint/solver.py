"""The capacities of a series of like joints, each solved from the nearest one that is known.

Searches and surrogates try joints that the user never described. Such a joint may lie outside the
model's range, or its solve may not converge. `attempt` is the one place where those errors become
values.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from failmap import parallel
from failmap.errors import FailmapError, InputError, SolveError, as_failure
from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase
from failmap.numerics.ranges import Array

Point = TypeVar("Point", bound=Hashable)
Value = TypeVar("Value")


class HasCapacity(Protocol):
    """All that the solver needs of a `JointModel`."""

    def capacity(
        self, load_case: LoadCase, near: Capacity | None = None, guess: float | None = None
    ) -> Capacity: ...


@dataclass(frozen=True)
class Unsolved:
    """A trial joint that has no answer."""

    error: FailmapError

    @property
    def reason(self) -> str:
        """Why there is no answer, in one line."""
        return self.error.faults[0]


class OutOfRange(Unsolved):
    """The trial joint lies outside what the model covers."""


class NotConverged(Unsolved):
    """The solve of the trial joint broke down."""


def attempt(solve: Callable[..., Value], *arguments: Any) -> Value | OutOfRange | NotConverged:
    """Return the result of `solve(*arguments)`, or else say why there is none."""
    try:
        return solve(*arguments)
    except InputError as error:
        return OutOfRange(error)
    except (SolveError, ValueError, ArithmeticError) as error:  # LinAlgError is a ValueError
        return NotConverged(as_failure(error))


def attempt_all(calls: Iterable[Callable[[], Value]]) -> list[Value | OutOfRange | NotConverged]:
    """`attempt` some independent calls, which may be shared among the workers."""
    return parallel.run_all(partial(attempt, call) for call in calls)


def solve_from(
    model: HasCapacity, load_case: LoadCase, near: Capacity | None, guess: float | None
) -> Capacity:
    """Solve a joint from the capacity of a `near` one, and afresh if that start is a poor one."""
    try:
        return model.capacity(load_case, near, guess)
    except SolveError:
        if near is None:
            raise
        return model.capacity(load_case)


def differences(known_points: Sequence[Any], point: Any) -> Array:
    """Return the distance of each known point from `point`, where points are numbers."""
    return np.abs(np.array(known_points) - point)


class CapacitySolver(Generic[Point]):
    """Solves and keeps the capacities of the joints at some points, such as crack sizes.

    `joint_at` gives the model and the load case at a point. `distances` gives the distance of each
    known point from a new one. `start` is a like joint's capacity, for the first solve.
    """

    def __init__(
        self,
        joint_at: Callable[[Point], tuple[HasCapacity, LoadCase]],
        distances: Callable[[Sequence[Point], Point], Array] = differences,
        start: Capacity | None = None,
    ) -> None:
        self._joint_at = joint_at
        self._distances = distances
        self._start = start
        #: The capacity at each solved point. A caller may add to it, or remove from it.
        self.solved: dict[Point, Capacity] = {}

    def nearest(self, point: Point) -> Capacity | None:
        """Return the capacity at the nearest solved point, or else `start`."""
        known_points = list(self.solved)
        if not known_points:
            return self._start
        index = self._distances(known_points, point).argmin()
        return self.solved[known_points[index]]

    def _call(self, point: Point, guess: float | None) -> Callable[[], Capacity]:
        model, load_case = self._joint_at(point)
        return partial(solve_from, model, load_case, self.nearest(point), guess)

    def capacity(self, point: Point, guess: float | None = None) -> Capacity:
        """Return the capacity at a point, or raise. A `guess` of the bond's capacity saves time."""
        if point not in self.solved:
            self.solved[point] = self._call(point, guess)()
        return self.solved[point]

    def solve(
        self, point: Point, guess: float | None = None
    ) -> Capacity | OutOfRange | NotConverged:
        """Return the capacity at a point, or else say why there is none."""
        return attempt(self.capacity, point, guess)

    def solve_all(
        self, points: Sequence[Point], guesses: Sequence[float | None] | None = None
    ) -> list[Capacity | Unsolved]:
        """Solve several points as one batch, each from the nearest that was solved before it."""
        outcomes: dict[Point, Capacity | Unsolved] = dict(self.solved)
        calls = {}
        for point, guess in zip(points, guesses or [None] * len(points), strict=True):
            if point not in outcomes:
                call = attempt(self._call, point, guess)
                if isinstance(call, Unsolved):
                    outcomes[point] = call
                else:
                    calls[point] = call
        for point, outcome in zip(calls, attempt_all(calls.values()), strict=True):
            outcomes[point] = outcome
            if isinstance(outcome, Capacity):
                self.solved[point] = outcome
        return [outcomes[point] for point in points]
