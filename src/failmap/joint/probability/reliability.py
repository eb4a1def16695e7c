"""What scatter does to a joint, as a result."""

from dataclasses import dataclass


@dataclass(frozen=True)
class OutOfModel:
    """Scatter that reaches outside what is modelled."""

    reason: str
    probability: float
    #: That of being outside and counted as failing.
    failing: float


@dataclass(frozen=True)
class Reliability:
    """What scatter does to a joint."""

    fifth_percentile: float
    #: Of failure, with its error; None if no load is given.
    probability: float | None
    error: float | None
    #: Each scattered key's share, the greatest first.
    importance: dict[str, float]
    outside: tuple[OutOfModel, ...]
