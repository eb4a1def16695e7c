"""Axes: lists of values, and ranges that are written as {min, max, points, spacing}.

A sweep and a design map share one parser of ranges, each with its own `RangeRules`. The parts of a
grid's range are keys of the schema, so `resolve` has only to fill in their defaults.
"""

import math
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

import numpy as np

from failmap.config.definition import schema
from failmap.config.values import degrees, text
from failmap.errors import InputError
from failmap.numerics.ranges import Array


@dataclass(frozen=True)
class Span:
    """A range of values, with both its ends. The spacing is "log" or "linear"."""

    min: float
    max: float
    points: int
    spacing: str = "log"

    def __len__(self) -> int:
        return self.points


Axis = Span | tuple[float, ...]


def values(axis: Axis) -> Array:
    """Return an axis's values, in order."""
    if isinstance(axis, tuple):
        return np.array(axis, float)
    if axis.spacing == "log":
        return np.geomspace(axis.min, axis.max, axis.points)
    return np.linspace(axis.min, axis.max, axis.points)


def extremes(axis: Axis) -> Array:
    """Return values of an axis that include its least and its greatest."""
    if isinstance(axis, tuple):
        return values(axis)
    return np.array([axis.min, axis.max], float)


def as_config(axis: Axis) -> Any:
    """Return an axis as a config would give it."""
    if isinstance(axis, tuple):
        return list(axis)
    return asdict(axis)


class RangeEnd(NamedTuple):
    """The min or the max of a range. The unit is empty if the number has been converted."""

    number: float
    unit: str = ""


@dataclass(frozen=True)
class RangeRules:
    """The defaults, the limit and the messages with which one kind of range is parsed.

    A message is a template. It may use the fields `min` and `max` as they were typed, their numbers
    `low` and `high`, and `points` and `max_points`.
    """

    #: None if the number of points must be given.
    default_points: int | None
    max_points: int
    #: Whether the default spacing is log, where min is above 0 and is not a temperature.
    prefers_log: bool
    wrong_keys: str
    wrong_order: str
    too_many_points: str
    wrong_points: str

    def parts(self, mapping: dict[str, Any]) -> dict[str, Any]:
        """Return a range's raw parts by their proper names. The caller then reads its two ends."""
        parts = {text.fold(word): value for word, value in mapping.items()}
        if self.default_points:
            parts.setdefault("points", self.default_points)
        if parts.keys() - {"spacing"} != {"min", "max", "points"}:
            raise ValueError(self.wrong_keys)
        return parts

    def span(self, parts: dict[str, Any], start: RangeEnd, end: RangeEnd) -> Span:
        """Return the checked range. The message of a ValueError continues "<the range> ..."."""
        low = start.number
        high = end.number
        points = text.number(parts["points"])
        spacing = "linear"
        if "spacing" in parts:
            spacing = text.fold(str(parts["spacing"]))
        elif self.prefers_log and low > 0 and not degrees.size(start.unit):
            spacing = "log"

        fields = parts | {"low": low, "high": high, "points": points, "max_points": self.max_points}
        if start.unit != end.unit:
            raise ValueError("must have min and max in the same unit")
        if not (math.isfinite(high - low) and low < high):
            raise ValueError(self.wrong_order.format_map(fields))
        if points > self.max_points:
            raise ValueError(self.too_many_points.format_map(fields))
        if not (points >= 2 and points.is_integer()):
            raise ValueError(self.wrong_points.format_map(fields))
        if spacing not in ("log", "linear") or (spacing == "log" and low <= 0):
            raise ValueError(f"has spacing {spacing}; it must be linear, or log with min above 0")
        return Span(low, high, int(points), spacing)


def resolve(name: str, section: schema.Axis, default: Axis) -> Axis:
    """Return one axis of the grid, with whatever its section leaves out taken from the default."""
    key = f"grid.{name}"
    if all(part is None for part in (section.min, section.max, section.points, section.spacing)):
        return section.values or default
    if section.values:
        raise InputError.invalid(key, "has both a list of values and a range")
    if isinstance(default, tuple):
        default = Span(min(default), max(default), len(default), "linear")
    low = default.min if section.min is None else section.min
    high = default.max if section.max is None else section.max
    points = section.points or (1 if low == high else default.points)
    spacing = section.spacing or default.spacing

    if points > schema.MAX_CELLS:
        complaint = f"has {points:.3g} points; the limit is 25 million cells"
    elif low > high:
        complaint = (
            f"has min {low:g} above its max {high:g}; one of them is the default, so give both"
        )
    elif spacing == "log" and low <= 0:
        complaint = f"has min {low:g}, but log spacing needs it above 0; use spacing: linear"
    elif points == 1 and low != high:
        complaint = (
            f"has 1 point between {low:g} and {high:g}; give one number, or at least 2 points"
        )
    else:
        return Span(low, high, points, spacing)
    raise InputError.invalid(key, complaint)
