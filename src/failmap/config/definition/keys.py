"""Every dotted key of the schema, and how a key that was typed is matched to one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, get_args

from failmap.config import hints, schema, text
from failmap.config.fields import LAYUP, Reader
from failmap.config.meaning import Meaning, Owner
from failmap.config.units import Dimension
from failmap.errors import InputError

BOTH_NU = "materials.nu"  # no key of its own: it stands for the next two
EACH_NU = ("materials.substrate.nu", "materials.layer.nu")


@dataclass(frozen=True)
class Key:
    """A key, or a section of keys."""

    name: str
    meaning: Meaning
    section: type[schema.Section] | None
    reader: Reader | None

    def sibling(self, word: str) -> str:
        return f"{self.name.rpartition('.')[0]}.{word}"

    @property
    def half(self) -> str | None:
        """The key that this one is twice."""
        return self.meaning.twice and self.sibling(self.meaning.twice)

    def read(self, value: Any) -> Any:
        """One value, as the schema would read it. The ValueError's message continues "<key> ..."."""
        assert self.reader
        return self.reader.read(value)

    def accepts(self, value: str) -> bool:
        """Whether the text is a value of the key, or of the one that its section is short for."""
        key = KEYS[f"{self.name}.{self.section.shorthand}"] if self.section else self
        try:
            key.read(value)
        except ValueError:
            return False
        return True

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        return self.reader.dimensions if self.reader else ()

    @property
    def is_number(self) -> bool:
        if self.reader is LAYUP:
            return False
        return (
            self.reader is not None
            and "enum" not in self.reader.json
            and self.reader.json.get("type") != "boolean"
        )

    def value_in(self, config: schema.Config) -> Any:
        value: Any = config
        for part in self.name.split("."):
            value = getattr(value, part)
        return value


def _below(section: type[schema.Section], prefix: str, inherited: Meaning) -> Iterator[Key]:
    for word, field in section.model_fields.items():
        meaning = next(
            (each for each in field.metadata if isinstance(each, Meaning)), Meaning(inherited.topic)
        )
        if inherited.owner is not Owner.ANY:
            meaning = replace(meaning, owner=inherited.owner)
        reader = next((each for each in field.metadata if isinstance(each, Reader)), None)
        inner = field.annotation
        if isinstance(inner, type) and not get_args(inner) and issubclass(inner, schema.Section):
            yield Key(prefix + word, meaning, inner, None)
            yield from _below(inner, f"{prefix}{word}.", meaning)
        else:
            yield Key(prefix + word, meaning, None, reader)


KEYS = {key.name: key for key in _below(schema.Config, "", Meaning())}
#: The keys that hold a value, and not other keys.
LEAVES = {name: key for name, key in KEYS.items() if not key.section}
#: Every way to write a key, with the key.
SPELLINGS = {name: name for name in [*KEYS, BOTH_NU]}
SPELLINGS |= {
    key.sibling(word): key.name for key in KEYS.values() for word in key.meaning.other_names
}
#: Pairs of keys that say the same thing in two ways. An override of one displaces the other.
RIVALS = [(key.half, key.name) for key in KEYS.values() if key.half]
RIVALS += [
    (key.name, each if "." in each else key.sibling(each))
    for key in KEYS.values()
    if (each := key.meaning.rival)
]
LOADS = [key.name for key in KEYS.values() if key.meaning.is_load]

_PROMISES = {
    text.fold(key.sibling(word)): dimension
    for key in KEYS.values()
    for word, dimension in key.meaning.other_names.items()
}
_FOLDED = {text.fold(spelling): name for spelling, name in SPELLINGS.items()}


def is_section(name: str) -> bool:
    return name in KEYS and name not in LEAVES


def within(name: str, section: str) -> bool:
    """Whether a key is `section` or lies below it."""
    return name == section or name.startswith(section + ".")


def find(typed: str) -> str | None:
    """The proper spelling of a dotted key, if it is one."""
    return _FOLDED.get(text.fold(typed))


def promise(typed: str) -> Dimension | None:
    """The dimension that a key promises by the way that it is written, as K_IIc does."""
    return _PROMISES.get(text.fold(typed).removeprefix("sweep.").removeprefix("series."))


def canonical(typed: str, origin: str) -> str:
    """The proper spelling of a dotted key, or an error that offers the nearest."""
    if found := find(typed):
        return found
    raise InputError(f"{origin}: unknown key {text.shown(typed)}. {_hint(typed)}")


def _hint(typed: str) -> str:
    parent, _, word = typed.rpartition(".")
    if word.isdigit():
        return "A comma inside {braces} ends a value, so write a decimal point"
    if ":" in typed:
        return "Put a space after the colon"
    section = find(parent) or ""
    if section in LEAVES:
        return f"{section} holds a value, and no keys; give the whole of it"
    if advice := hints.advice(typed):
        return advice
    if guess := hints.misspelt(typed, SPELLINGS):
        return f"Did you mean {guess}?"
    owners = (
        (None, hints.owner(parent)) if hints.owner(parent) else (None, hints.LAYER, hints.SUBSTRATE)
    )
    same_word = (each for each in SPELLINGS if hints.misspelt(word, [each.rpartition(".")[2]]))
    if elsewhere := [
        each for each in same_word if hints.owner(each) in owners and ".ranges." not in each
    ]:
        return f"Did you mean {' or '.join(elsewhere[:3])}?"
    return f"The keys {f'of {section}' if section else 'at the top'} are {', '.join(_words_of(section))}"


def _words_of(section: str) -> list[str]:
    return [
        each.rpartition(".")[2] for each in [*KEYS, BOTH_NU] if each.rpartition(".")[0] == section
    ]


def displaced(name: str) -> list[str]:
    """The keys, with all below them, that an override of a key removes."""
    if name == BOTH_NU:
        return list(EACH_NU)
    gone = [name] + [
        other for pair in RIVALS for one, other in (pair, pair[::-1]) if within(name, one)
    ]
    if (
        name.startswith("grid.") and name.count(".") == 2
    ):  # an axis is a list or a range, never both
        axis, _, part = name.rpartition(".")
        gone.append(axis if part == "values" else f"{axis}.values")
    return gone


def layer_unit(word: str) -> str:
    """Empty if it has none."""
    return next((each.unit for each in KEYS[f"materials.layer.{word}"].dimensions), "")
