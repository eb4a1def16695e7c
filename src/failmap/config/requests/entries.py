"""A config as a flat set of dotted keys, each with its raw value and its origin."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from failmap.config.definition import keys, schema
from failmap.config.definition.keys import BOTH_NU, EACH_NU, KEYS, within
from failmap.config.origin import Origin
from failmap.config.requests import yaml_reader
from failmap.config.values import text
from failmap.config.values.units import Dimension
from failmap.errors import InputError

T = TypeVar("T")


@dataclass(frozen=True)
class Entry:
    """One key's value as it was given, before it is validated."""

    #: Text, or lists and mappings of text. In an override, None restores the default.
    value: Any
    origin: Origin
    #: The dimension that the key's spelling calls for, as K_IIc calls for a stress intensity.
    promised_dimension: Dimension | None = None
    #: Whether it is one of the values of a sweep or a series.
    varies: bool = False


#: By their dotted keys, in the proper spelling.
Entries = dict[str, Entry]
#: A key, which may be a section, and the entry that is to replace all that stands there.
Change = tuple[str, Entry]


def flatten(key: str, entry: Entry, faults: list[str]) -> Entries:
    """Return the entries that a value stands for at a key, where "" is the whole config.

    Unknown and repeated keys are appended to `faults`.
    """
    if entry.value is None:
        return {}
    if key == BOTH_NU:
        return dict.fromkeys(EACH_NU, entry)
    section = KEYS[key].section if key else schema.ValidatedConfig
    if section is None:
        return {key: entry}
    if isinstance(entry.value, dict):
        return _flatten_mapping(key, entry, faults)
    if section.shorthand:
        return {f"{key}.{section.shorthand}": entry}
    faults.append(
        f"{entry.origin}: {key} is {text.shown(entry.value)}; "
        f"it must hold 'key: value' pairs, of {', '.join(section.model_fields)}"
    )
    return {}


def _flatten_mapping(section: str, entry: Entry, faults: list[str]) -> Entries:
    entries: Entries = {}
    for word, value in entry.value.items():
        origin = yaml_reader.origin_of(entry.value, word, entry.origin)
        typed = f"{section}.{word}" if section else word
        try:
            key = keys.canonical(typed, origin)
        except InputError as error:
            faults.append(str(error))
            continue
        children = flatten(key, Entry(value, origin, keys.promised_dimension(typed)), faults)
        for name in children:
            if name in entries:
                faults.append(f"{origin}: {name} is given twice (first at {entries[name].origin})")
        entries |= children
    return entries


def nest(flat: dict[str, Any]) -> dict[str, Any]:
    """Return values by dotted key as nested mappings."""
    tree: dict[str, Any] = {}
    for key, value in flat.items():
        *parents, word = key.split(".")
        branch = tree
        for parent in parents:
            branch = branch.setdefault(parent, {})
        branch[word] = value
    return tree


def without(entries: dict[str, T], sections: Iterable[str]) -> dict[str, T]:
    """Return the items whose dotted keys lie in none of the sections."""
    sections = list(sections)
    return {
        key: entry
        for key, entry in entries.items()
        if not any(within(key, section) for section in sections)
    }


def override(entries: Entries, changes: Iterable[Change], faults: list[str]) -> Entries:
    """Return the entries after some changes, each of which replaces all that stood at its key."""
    for key, entry in sorted(changes, key=_sections_first):
        entries = without(entries, keys.displaced(key)) | flatten(key, entry, faults)
    return entries


def _sections_first(change: Change) -> tuple[int, bool]:
    """Order changes so that a section does not undo a change of a key inside it."""
    key, _ = change
    return key.count("."), key == BOTH_NU


def origin_of(entries: Entries, key: str, source: str) -> Origin:
    """Return where a key, or the first key below it, was given; or else the config's `source`."""
    origins = (entry.origin for name, entry in entries.items() if within(name, key))
    return next(origins, Origin(source))


@contextmanager
def placed(entries: Entries, source: str) -> Iterator[None]:
    """Begin any InputError of the block with the origin of its key, or else with `source`."""
    try:
        yield
    except InputError as error:
        for key, entry in entries.items():
            # A model names an argument by the last word of its key, and a ratio by its dimension.
            if f".{error.key}." in f".{key}." or key.endswith(f".{error.key}_over_h"):
                raise error.at(str(entry.origin)) from None
        raise error.at(source) from None
