"""The values that `sweep` and `series` run through. Each of those two sections is a group."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from failmap.config.definition import keys
from failmap.config.origin import Origin
from failmap.config.requests import axes, yaml_reader
from failmap.config.requests.entries import Change, Entry
from failmap.config.values import text, units
from failmap.errors import InputError

GROUPS = ("sweep", "series")
MAX_CASES = 100_000
#: The keys that can vary in neither group.
_FIXED = ("name", "version", "failmap_version", *GROUPS, "columns", "headers", "axes", "plot.panel")
_RANGE_RULES = axes.RangeRules(
    default_points=None,
    max_points=MAX_CASES,
    prefers_log=True,
    wrong_keys="must be a list, or a range with min, max, points and optionally spacing",
    wrong_order="has min {low:g} and max {high:g}; min must be below max",
    too_many_points="has {points:g} points; the limit is {max_points:,} cases",
    wrong_points="has {points:g} points; it must have a whole number, at least 2",
)

#: Dotted keys, each with an entry whose value is a list.
SweptKeys = dict[str, Entry]


def read_group(group: str, section: Entry | None) -> SweptKeys:
    """Read a `sweep` or a `series` section."""
    if section is None or section.value is None:
        return {}
    if not isinstance(section.value, dict):
        raise InputError(
            f"{section.origin}: {group} is {text.shown(section.value)}; "
            "it must hold 'dotted key: values' pairs"
        )
    swept: SweptKeys = {}
    for key, entry in pairs(section.value, section.origin):
        if key in swept:
            raise InputError(f"{entry.origin}: {key} is given twice in {group}")
        swept[key] = listed(group, key, entry)
    return swept


def pairs(mapping: dict[str, Any], origin: Origin, prefix: str = "") -> Iterator[Change]:
    """Yield dotted keys with their raw values, however the keys are nested."""
    for word, value in mapping.items():
        place = yaml_reader.origin_of(mapping, word, origin)
        key = keys.canonical(prefix + word, place)
        if isinstance(value, dict) and keys.is_section(key) and not is_range(value):
            yield from pairs(value, place, f"{key}.")
        else:
            yield key, Entry(value, place, keys.promised_dimension(prefix + word))


def is_range(value: Any) -> bool:
    """Say whether a raw value is a mapping with a min and a max."""
    return isinstance(value, dict) and {"min", "max"} <= set(map(text.fold, value))


def override_key(typed: str, origin: Origin | str) -> str:
    """Return the proper spelling of an override's key, which may be `sweep.KEY` or `series.KEY`."""
    group, _, key = typed.partition(".")
    if key and group.lower() in GROUPS:
        return f"{group.lower()}.{keys.canonical(key, origin)}"
    return keys.canonical(typed, origin)


def listed(group: str, key: str, entry: Entry) -> Entry:
    """Return a key's entry with its values as a list, from a list, a range or one value."""
    # The cases of a series share one figure.
    is_of_figure = key == "kind" or (keys.within(key, "plot") and key != "plot.levels")
    if key in _FIXED or (group == "series" and is_of_figure):
        raise InputError(f"{entry.origin}: {key} cannot vary in a {group}")
    values = entry.value
    if isinstance(values, dict):
        try:
            values = _range_values(values)
        except ValueError as error:
            raise InputError(f"{entry.origin}: the {group} of {key} {error}") from None
    if values is None or values == []:
        raise InputError(f"{entry.origin}: the {group} of {key} has no values")
    if not isinstance(values, list):
        values = [values]
    return replace(entry, value=values)


def _range_values(mapping: dict[str, Any]) -> list[str]:
    """Return the values of a range as text, in the unit of its ends."""
    parts = _RANGE_RULES.parts(mapping)
    start = axes.RangeEnd(*units.split(parts["min"]))
    end = axes.RangeEnd(*units.split(parts["max"]))
    span = _RANGE_RULES.span(parts, start, end)
    return [f"{value:.10g} {start.unit}".strip() for value in axes.values(span)]


def size(swept: SweptKeys) -> int:
    """Return the number of combinations."""
    return math.prod(len(entry.value) for entry in swept.values())


def combinations(swept: SweptKeys) -> Iterator[list[Change]]:
    """Yield every combination as a list of changes. The last key varies fastest."""
    choices = []
    for key, entry in swept.items():
        choices.append([(key, replace(entry, value=value, varies=True)) for value in entry.value])
    return map(list, itertools.product(*choices))


def value_lists(swept: SweptKeys) -> dict[str, list[Any]]:
    """Return each key's values, as a config would give them."""
    return {key: raw(entry.value) for key, entry in swept.items()}


def raw(value: Any) -> Any:
    """Return a tree with plain dicts and lists in place of the YAML reader's subclasses."""
    if isinstance(value, dict):
        return {word: raw(child) for word, child in value.items()}
    if isinstance(value, list):
        return list(map(raw, value))
    return value
