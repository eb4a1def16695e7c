"""The results of a joint's scatter. They are apart from the methods, which import SciPy."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OutOfModel:
    """A way in which the scatter reaches outside what is modelled."""

    reason: str
    #: The probability of being outside; and that of being outside and counted as failing.
    probability: float
    failing: float


@dataclass(frozen=True)
class Reliability:
    """What scatter does to a joint."""

    #: Of the capacity, in the unit of the joint's load.
    fifth_percentile: float
    #: The probability of failure, and its estimated error. Both are None if no load is given.
    probability: float | None
    error: float | None
    #: The importance factor of each scattered key, the greatest first. They add up to 1.
    importance: dict[str, float]
    outside: tuple[OutOfModel, ...]
