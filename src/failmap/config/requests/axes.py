"""Grid axes: a range or a list of values."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from failmap.config import schema
from failmap.errors import InputError
from failmap.numerics.ranges import Array


@dataclass(frozen=True)
class Span:
    """A range of values, ends included."""

    min: float
    max: float
    points: int
    spacing: str = "log"

    def __len__(self) -> int:
        return self.points


Axis = Span | tuple[float, ...]


def values(axis: Axis) -> Array:
    """An axis's values, in order."""
    if isinstance(axis, tuple):
        return np.array(axis, float)
    return (np.geomspace if axis.spacing == "log" else np.linspace)(axis.min, axis.max, axis.points)


def extremes(axis: Axis) -> Array:
    """Enough of an axis's values to check its range by."""
    return np.array(axis if isinstance(axis, tuple) else [axis.min, axis.max], float)


def as_config(axis: Axis) -> Any:
    """An axis as a config would give it."""
    return list(axis) if isinstance(axis, tuple) else dict(vars(axis))


def resolve(name: str, given: schema.Axis, fallback: Axis) -> Axis:
    """The axis given, with what a range leaves out taken from the default."""
    key, parts = f"grid.{name}", (given.min, given.max, given.points, given.spacing)
    if all(part is None for part in parts):
        return given.values or fallback
    if given.values:
        raise InputError.invalid(key, "has both a list of values and a range")
    base = (
        fallback
        if isinstance(fallback, Span)
        else Span(min(fallback), max(fallback), len(fallback), "linear")
    )
    low = base.min if given.min is None else given.min
    high = base.max if given.max is None else given.max
    span = Span(
        low,
        high,
        given.points or (1 if low == high else base.points),
        given.spacing or base.spacing,
    )
    if span.points > schema.MAX_CELLS:
        raise InputError.invalid(
            key, f"has {span.points:.3g} points; the limit is 25 million cells"
        )
    if low > high:
        raise InputError.invalid(
            key, f"has min {low:g} above its max {high:g}; one of them is the default, so give both"
        )
    if span.spacing == "log" and low <= 0:
        raise InputError.invalid(
            key, f"has min {low:g}, but log spacing needs it above 0; use spacing: linear"
        )
    if span.points == 1 and low != high:
        raise InputError.invalid(
            key, f"has 1 point between {low:g} and {high:g}; give one number, or at least 2 points"
        )
    return span
