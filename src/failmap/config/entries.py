"""A config as a flat set of dotted keys, each with the place it came from, and overrides of it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from failmap.config import schema, text, yaml_reader
from failmap.errors import InputError

KEYS = schema.keys_of(schema.Config)
BOTH_NU = "materials.nu"
_OTHER_NAMES = {f"materials.layer.{name}": "materials.layer.toughness" for name in ("G_IIc", "K_IIc")}
_FOLDED = {text.fold(key): _OTHER_NAMES.get(key, key) for key in [*KEYS, BOTH_NU, *_OTHER_NAMES]}
#: Keys that say the same thing in two ways. An override of one displaces the other.
RIVALS = [
    ("geometry.half_width", "geometry.width"),
    ("joint.crack_half_length", "joint.crack_length"),
    ("geometry.c_over_h", "grid.c_over_h"),
]


@dataclass(frozen=True)
class Entry:
    value: Any
    origin: str


Entries = dict[str, Entry]


def fail(faults: Iterable[str]) -> None:
    """Raise the faults as one error, if there are any."""
    if unique := list(dict.fromkeys(faults)):
        more = [f"and {len(unique) - 30} more"] if len(unique) > 30 else []
        raise InputError("\n".join(unique[:30] + more))


def within(key: str, section: str) -> bool:
    """Whether a key is `section` or lies below it."""
    return key == section or key.startswith(section + ".")


def find(key: str) -> str | None:
    """The proper spelling of a dotted key, if it is one."""
    return _FOLDED.get(text.fold(key))


def canonical(key: str, origin: str) -> str:
    """The proper spelling of a dotted key, or an error that offers the nearest."""
    if found := find(key):
        return found
    parent, _, word = key.rpartition(".")
    valid = [*KEYS, BOTH_NU]
    siblings = [each.rpartition(".")[2] for each in valid if each.rpartition(".")[0] == parent]
    elsewhere = [each for each in valid if text.fold(each).endswith("." + text.fold(word))]
    prefix = f"{parent}." if parent else ""
    if word.isdigit():
        hint = "A comma inside {braces} ends a value, so write a decimal point"
    elif ":" in key:
        hint = "Put a space after the colon"
    elif guess := text.nearest(word, siblings, 0.75):
        hint = f"Did you mean {prefix}{guess}?"
    elif elsewhere:
        hint = f"Did you mean {' or '.join(elsewhere[:3])}?"
    else:
        guess = text.nearest(word, siblings, 0)
        hint = f"The nearest is {prefix + guess if guess else text.nearest(key, valid, 0)}"
        hint += f"; the keys here are {', '.join(siblings)}" if siblings else ""
    raise InputError(f"{origin}: unknown key {text.shown(key)}. {hint}")


def flatten(key: str, value: Any, origin: str, faults: list[str]) -> Entries:
    """The entries that a value stands for at a canonical key ("" is the whole config)."""
    if key == BOTH_NU:
        return {f"materials.{part}.nu": Entry(value, origin) for part in ("substrate", "layer") if value is not None}
    section = KEYS[key] if key else schema.Config
    if value is None:
        return {}
    if section is None:
        return {key: Entry(value, origin)}
    if not isinstance(value, dict):
        if short := schema.shorthand(section):
            return {f"{key}.{short}": Entry(value, origin)}
        keys = ", ".join(section.model_fields)
        faults.append(f"{origin}: {key} is {text.shown(value)}; it must hold 'key: value' pairs, of {keys}")
        return {}
    entries: Entries = {}
    for name, child in value.items():
        here = getattr(value, "origins", {}).get(name, origin)
        try:
            found = flatten(canonical(f"{key}.{name}" if key else name, here), child, here, faults)
        except InputError as error:
            faults.append(str(error))
            continue
        faults += [f"{here}: {k} is given twice (first at {entries[k].origin})" for k in found if k in entries]
        entries |= found
    return entries


def left_empty(tree: yaml_reader.Mapping, prefix: str = "") -> Iterator[str]:
    """A warning for each key, other than a section, that is written with no value."""
    for name, value in tree.items():
        key = find(prefix + name)
        if key and KEYS.get(key) and isinstance(value, yaml_reader.Mapping):
            yield from left_empty(value, f"{key}.")
        elif key and value is None and not KEYS.get(key) and key not in ("sweep", "series"):
            yield f"{tree.origins[name]}: {key} has no value, and counts as not given"


def displaced(key: str) -> list[str]:
    """The keys, with all below them, that an override of `key` removes."""
    if key == BOTH_NU:
        return ["materials.substrate.nu", "materials.layer.nu"]
    gone = [key] + [other for pair in RIVALS for one, other in (pair, pair[::-1]) if within(key, one)]
    if key.startswith("grid.") and key.count(".") == 2:  # an axis is a list or a range, never both
        axis, _, part = key.rpartition(".")
        gone.append(axis if part == "values" else f"{axis}.values")
    return gone


def override(entries: Entries, changes: Iterable[tuple[str, Entry]], faults: list[str]) -> Entries:
    """Entries with changes made, each replacing all that stood at its key. Sections go first."""
    for key, change in sorted(changes, key=lambda pair: (pair[0].count("."), pair[0] == BOTH_NU)):
        gone = displaced(key)
        entries = {k: entry for k, entry in entries.items() if not any(within(k, each) for each in gone)}
        entries |= flatten(key, change.value, change.origin, faults)
    return entries


def assignment(option: str, argument: str) -> tuple[str, str]:
    """The key, as typed, and the value's text in KEY=VALUE."""
    key, equals, value = text.clean(argument).partition("=")
    if not equals or not key.strip():
        raise InputError(f"{option} {argument}: write KEY=VALUE, such as materials.modulus_ratio=10")
    if not value.strip():
        raise InputError(f"{option} {argument}: the value is empty; write null to restore a key's default")
    return key.strip(), value.strip()


def setting(argument: str) -> tuple[str, Entry]:
    """One --set. A key below sweep or series is left for the caller to place."""
    key, value = assignment("--set", argument)
    group, _, inner = key.partition(".")
    nested = inner and group.lower() in ("sweep", "series")
    key = f"{group.lower()}.{canonical(inner, '--set')}" if nested else canonical(key, "--set")
    literal = key in ("name", "plot.title") and value != "null" and not (value[0] == value[-1] in "'\"")
    return key, Entry(value if literal else yaml_reader.parse(value, f"--set {key}", lines=False), "--set")


def origin_of(entries: Entries, key: str, default: str) -> str:
    """Where a key, or the first key below it, was given."""
    return next((entry.origin for k, entry in entries.items() if within(k, key)), default)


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
        return schema.Config.model_validate(nest({key: entry.value for key, entry in entries.items()}))
    except ValidationError as error:
        faults = []
        for detail in error.errors():
            key = ".".join(map(str, detail["loc"]))
            origin = origin_of(entries, ".".join(key.split(".")[:2]) if "marks" in key else key, source)
            message = str(detail["ctx"]["error"]) if detail["type"] == "value_error" else f"is wrong: {detail['msg']}"
            faults += [f"{origin}: {key.removesuffix('.values')} {line}" for line in message.split("\n")]
        raise InputError("\n".join(faults)) from None
