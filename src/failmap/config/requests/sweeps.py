"""The values that `sweep` and `series` run through."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from failmap.config import axes, degrees, keys, sweeps, text, units, yaml_reader
from failmap.config.entries import Change, Entry
from failmap.errors import InputError

GROUPS = ("sweep", "series")
MAX_CASES = 100_000
_FIXED = (
    "name",
    "version",
    "failmap_version",
    "sweep",
    "series",
    "columns",
    "headers",
    "axes",
    "plot.panel",
)

#: Dotted keys, each with an entry whose value is a list.
Variation = dict[str, Entry]


def variation(group: str, given: Entry | None) -> Variation:
    """A `sweep` or `series` section."""
    if given is None or given.value is None:
        return {}
    if not isinstance(given.value, dict):
        raise InputError(
            f"{given.origin}: {group} is {text.shown(given.value)}; it must hold 'dotted key: values' pairs"
        )
    found: Variation = {}
    for key, entry in pairs(given.value, "", given.origin):
        if key in found:
            raise InputError(f"{entry.origin}: {key} is given twice in {group}")
        found[key] = listed(group, key, entry)
    return found


def pairs(mapping: dict[str, Any], prefix: str, origin: str) -> Iterator[Change]:
    """Dotted keys and their values, however the keys are nested."""
    for name, value in mapping.items():
        here = yaml_reader.place_of(mapping, name, origin)
        key = keys.canonical(prefix + name, here)
        if isinstance(value, dict) and keys.is_section(key) and not is_range(value):
            yield from pairs(value, f"{key}.", here)
        else:
            yield key, Entry(value, here, keys.promise(prefix + name))


def is_range(value: Any) -> bool:
    return isinstance(value, dict) and {"min", "max"} <= {text.fold(key) for key in value}


def overridable(typed: str, origin: str) -> str:
    """The proper spelling of an override's key, which may be `sweep.KEY` or `series.KEY`."""
    group, _, inner = typed.partition(".")
    if inner and group.lower() in GROUPS:
        return f"{group.lower()}.{keys.canonical(inner, origin)}"
    return keys.canonical(typed, origin)


def listed(group: str, key: str, entry: Entry) -> Entry:
    """A key's values as a list, from a list, a range or one value."""
    shared = group == "series" and (
        key == "kind" or (keys.within(key, "plot") and key != "plot.levels")
    )
    if key in _FIXED or shared:
        raise InputError(f"{entry.origin}: {key} cannot vary in a {group}")
    try:
        values = _range(entry.value) if isinstance(entry.value, dict) else entry.value
    except ValueError as error:
        raise InputError(f"{entry.origin}: the {group} of {key} {error}") from None
    if values is None or values == []:
        raise InputError(f"{entry.origin}: the {group} of {key} has no values")
    return replace(entry, value=values if isinstance(values, list) else [values])


def _range(given: dict[str, Any]) -> list[str]:
    """The values of a range, whose ends may have a unit."""
    parts = {text.fold(key): value for key, value in given.items()}
    if not {"min", "max", "points"} <= parts.keys() <= {"min", "max", "points", "spacing"}:
        raise ValueError("must be a list, or a range with min, max, points and optionally spacing")
    (low, unit), (high, other) = units.split(parts["min"]), units.split(parts["max"])
    points = text.number(parts["points"])
    spacing = text.fold(
        str(parts.get("spacing", "log" if low > 0 and not degrees.size(unit) else "linear"))
    )
    if unit != other:
        raise ValueError("must have min and max in the same unit")
    if not (math.isfinite(high - low) and low < high):
        raise ValueError(f"has min {low:g} and max {high:g}; min must be below max")
    if points > MAX_CASES:
        raise ValueError(f"has {points:g} points; the limit is {MAX_CASES:,} cases")
    if not (points >= 2 and points.is_integer()):
        raise ValueError(f"has {points:g} points; it must have a whole number, at least 2")
    if spacing not in ("log", "linear") or (spacing == "log" and low <= 0):
        raise ValueError(f"has spacing {spacing}; it must be linear, or log with min above 0")
    return [
        f"{value:.10g} {unit}".strip()
        for value in axes.values(axes.Span(low, high, int(points), spacing))
    ]


def size(varied: Variation) -> int:
    """The number of combinations."""
    return math.prod(len(entry.value) for entry in varied.values())


def combinations(varied: Variation) -> Iterator[list[Change]]:
    """Every combination as overrides; the last key varies fastest."""
    choices = [
        [(key, replace(entry, value=value, varies=True)) for value in entry.value]
        for key, entry in varied.items()
    ]
    return map(list, itertools.product(*choices))


def value_lists(variation: sweeps.Variation) -> dict[str, list[Any]]:
    return {key: raw(entry.value) for key, entry in variation.items()}


def raw(value: Any) -> Any:
    """A tree of plain dicts and lists."""
    if isinstance(value, dict):
        return {key: raw(each) for key, each in value.items()}
    return [raw(each) for each in value] if isinstance(value, list) else value
