"""A config as a flat set of dotted keys, each with the place it came from, and overrides of it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from pydantic import ValidationError

from failmap import __version__
from failmap.config import keys, magnitudes, schema, text, yaml_reader
from failmap.config.keys import BOTH_NU, EACH_NU, KEYS, within
from failmap.config.units import Dimension
from failmap.errors import InputError, PlacedFault, raise_faults

T = TypeVar("T")
GUESSED = "--fit"  # the origin of a value that is only where a fit starts
SOUGHT = "sought, by --for"  # the origin of a value that `size` found


@dataclass(frozen=True)
class Entry:
    value: Any
    origin: str
    #: The dimension that the key promised, as it was written.
    promise: Dimension | None = None
    #: Whether it is one of the values of a sweep or a series.
    varies: bool = False

    @property
    def from_option(self) -> bool:
        """Whether it was typed on the command line."""
        return self.origin.startswith("--")


Entries = dict[str, Entry]
Change = tuple[str, Entry]


def flatten(key: str, entry: Entry, faults: list[str]) -> Entries:
    """The entries that a value stands for at a canonical key ("" is the whole config)."""
    value, origin = entry.value, entry.origin
    if value is None:
        return {}
    if key == BOTH_NU:
        return dict.fromkeys(EACH_NU, entry)
    section = KEYS[key].section if key else schema.Config
    if section is None:
        return {key: entry}
    if not isinstance(value, dict):
        if section.shorthand:
            return {f"{key}.{section.shorthand}": entry}
        words = ", ".join(section.model_fields)
        faults.append(
            f"{origin}: {key} is {text.shown(value)}; it must hold 'key: value' pairs, of {words}"
        )
        return {}
    entries: Entries = {}
    for word, child in value.items():
        here = yaml_reader.place_of(value, word, origin)
        typed = f"{key}.{word}" if key else word
        try:
            found = flatten(
                keys.canonical(typed, here), Entry(child, here, keys.promise(typed)), faults
            )
        except InputError as error:
            faults.append(str(error))
            continue
        faults += [
            f"{here}: {k} is given twice (first at {entries[k].origin})"
            for k in found
            if k in entries
        ]
        entries |= found
    return entries


def left_empty(tree: yaml_reader.Mapping, prefix: str = "") -> Iterator[str]:
    """A warning for each key, other than a section, that is written with no value."""
    for word, value in tree.items():
        key = keys.find(prefix + word)
        if key is None or key in ("sweep", "series"):
            continue
        if keys.is_section(key):
            if isinstance(value, yaml_reader.Mapping):
                yield from left_empty(value, f"{key}.")
        elif value is None:
            yield f"{tree.origins[word]}: {key} has no value, and counts as not given"


def without(entries: dict[str, T], sections: Iterable[str]) -> dict[str, T]:
    """The entries that lie in none of the sections."""
    sections = list(sections)
    return {
        key: entry
        for key, entry in entries.items()
        if not any(within(key, each) for each in sections)
    }


def override(entries: Entries, changes: Iterable[Change], faults: list[str]) -> Entries:
    """Entries with changes made, each replacing all that stood at its key. Sections go first."""
    for key, change in sorted(changes, key=lambda pair: (pair[0].count("."), pair[0] == BOTH_NU)):
        entries = without(entries, keys.displaced(key)) | flatten(key, change, faults)
    return entries


def origin_of(entries: Entries, key: str, default: str) -> str:
    """Where a key, or the first key below it, was given."""
    return next((entry.origin for k, entry in entries.items() if within(k, key)), default)


@contextmanager
def placed(given: Entries, source: str) -> Iterator[None]:
    """Put the place where the key at fault was given in front of any InputError of the block."""
    try:
        yield
    except InputError as error:
        # A model names an argument by the last word of its key, and a ratio by its dimension.
        matches = (
            key
            for key in given
            if f".{error.key}." in f".{key}." or key.endswith(f".{error.key}_over_h")
        )
        key = next(matches, None)
        raise error.at(given[key].origin if key else source) from None


def nest(flat: dict[str, Any]) -> dict[str, Any]:
    """Dotted keys as nested mappings."""
    tree: dict[str, Any] = {}
    for key, value in flat.items():
        *parents, last = key.split(".")
        branch = tree
        for parent in parents:
            branch = branch.setdefault(parent, {})
        branch[last] = value
    return tree


def validate(entries: Entries, source: str) -> schema.Config:
    """The typed config, or an error that lists every wrong value with its place."""
    try:
        config = schema.Config.model_validate(
            nest({key: entry.value for key, entry in entries.items()})
        )
    except ValidationError as error:
        faults = [fault for detail in error.errors() for fault in _faults(detail, entries, source)]
        raise InputError.listing(faults) from None
    with placed(entries, source):
        if config.version != schema.VERSION:
            raise InputError.out_of_range(
                "version",
                f"is {config.version}, but failmap {__version__} reads version {schema.VERSION}",
            )
        for one, other in keys.RIVALS:
            if all(any(within(key, each) for key in entries) for each in (one, other)):
                raise InputError.invalid(
                    other, f"and {one} say the same thing in two ways; give only one"
                )
        for key, entry in entries.items():
            if entry.promise and (given := KEYS[key].value_in(config)).dimension != entry.promise:
                word = next(
                    word
                    for word, each in KEYS[key].meaning.other_names.items()
                    if each == entry.promise
                )
                raise InputError.invalid(
                    key,
                    f"is {given.text}, which is {given.dimension.name}, but the key says {word}, "
                    f"which is {entry.promise.name}, such as {entry.promise.example}",
                )
    raise_faults(_impossible_values(config, entries))
    return config


def _impossible_values(config: schema.Config, entries: Entries) -> Iterator[str]:
    """A message for each impossible material property, with its place, and its key as it was typed."""
    for fault in magnitudes.faults(config):
        key, entry = KEYS[fault.key], entries[fault.key]
        typed = (
            key.sibling(word)
            for word, promise in key.meaning.other_names.items()
            if promise == entry.promise
        )
        yield PlacedFault.at(entry.origin, f"{next(typed, key.name)} {fault.message}")


def _faults(detail: Any, entries: Entries, source: str) -> list[str]:
    key = ".".join(map(str, detail["loc"]))
    origin = origin_of(
        entries,
        next((each for each in ("plot.marks", "plot.joints") if within(key, each)), key),
        source,
    )
    message = (
        str(detail["ctx"]["error"])
        if detail["type"] == "value_error"
        else f"is wrong: {detail['msg']}"
    )
    name = key.removesuffix(".values")
    return [PlacedFault.at(origin, f"{name} {line}") for line in message.split("\n")]
