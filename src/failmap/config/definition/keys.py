"""Every dotted key of the schema, and how a key that was typed is matched to one.

A key is a whole path, such as `materials.layer.E`. Its last part, `E`, is called its word.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any, TypeVar, get_args

from pydantic.fields import FieldInfo

from failmap.config.definition import hints, schema
from failmap.config.definition.fields import FLAG, LAYUP, Reader
from failmap.config.definition.meaning import Meaning, Owner
from failmap.config.origin import Origin
from failmap.config.values import text
from failmap.config.values.units import Dimension
from failmap.errors import InputError
from failmap.numerics.ranges import Range

T = TypeVar("T")

#: The sections of the three materials.
SUBSTRATE = "materials.substrate"
SECOND_SUBSTRATE = "materials.second_substrate"
LAYER = "materials.layer"
#: This is not a key of the schema. It stands for the two keys of `EACH_NU`.
BOTH_NU = "materials.nu"
EACH_NU = ("materials.substrate.nu", "materials.layer.nu")
#: The field's words that are accepted in place of a part of a dotted key. Outputs do not use them.
FIELD_WORDS = {
    "adherend": "substrate",
    "second_adherend": "second_substrate",
    "adhesive": "layer",
    "bondline_thickness": "thickness",
    "adherend_thickness": "substrate_thickness",
    "second_adherend_thickness": "second_substrate_thickness",
}
_FOLDED_FIELD_WORDS = {text.fold(word): own_word for word, own_word in FIELD_WORDS.items()}


def without_field_words(typed: str) -> str:
    """Return a dotted name with the schema's own word in place of each of the `FIELD_WORDS`."""
    return ".".join(_FOLDED_FIELD_WORDS.get(text.fold(part), part) for part in typed.split("."))


def word_of(name: str) -> str:
    """Return the last part of a dotted key."""
    return name.rpartition(".")[2]


def parent_of(name: str) -> str:
    """Return the section that holds a dotted key, which is "" at the top."""
    return name.rpartition(".")[0]


@dataclass(frozen=True)
class Key:
    """A key that holds a value, and so has a `reader`; or one that holds a `section` of keys."""

    name: str
    meaning: Meaning
    section: type[schema.Section] | None
    reader: Reader | None

    def sibling(self, word: str) -> str:
        """Return the name of another key of the same section."""
        return f"{parent_of(self.name)}.{word}"

    @property
    def half(self) -> str | None:
        """The key whose value is half of this one's, if there is one."""
        return self.meaning.twice and self.sibling(self.meaning.twice)

    def read(self, value: Any) -> Any:
        """Read one value as the schema would. The message of a ValueError continues "<key> ..."."""
        assert self.reader
        return self.reader.read(value)

    def accepts(self, value: str) -> bool:
        """Say whether a text is a value of the key, or of the key that its section is short for."""
        if self.section:
            return KEYS[f"{self.name}.{self.section.shorthand}"].accepts(value)
        try:
            self.read(value)
        except ValueError:
            return False
        return True

    @property
    def dimensions(self) -> tuple[Dimension, ...]:
        """The dimensions that its value may have. There are none unless it is a quantity."""
        if self.reader:
            return self.reader.dimensions
        return ()

    @property
    def unit(self) -> str:
        """The internal unit of its first dimension, or "" if it has none."""
        if self.dimensions:
            return self.dimensions[0].unit
        return ""

    @property
    def limits(self) -> Range | None:
        """Its valid range, if it is one real number with no unit."""
        if self.reader:
            return self.reader.limits
        return None

    @property
    def is_number(self) -> bool:
        """Whether a table reads its cells as numbers: it is no section, layup, flag or choice."""
        if self.reader is None or self.reader in (LAYUP, FLAG):
            return False
        return "enum" not in self.reader.json

    def value_in(self, config: schema.ValidatedConfig) -> Any:
        """Return its value in a validated config."""
        return reduce(getattr, self.name.split("."), config)


def _annotation(field: FieldInfo, kind: type[T]) -> T | None:
    return next((item for item in field.metadata if isinstance(item, kind)), None)


def _keys_of(section: type[schema.Section], prefix: str, parent: Meaning) -> Iterator[Key]:
    """Yield all keys below a section. They take its owner, and by default its topic."""
    for word, field in section.model_fields.items():
        meaning = _annotation(field, Meaning) or Meaning(parent.topic)
        if parent.owner is not Owner.ANY:
            meaning = replace(meaning, owner=parent.owner)
        inner = field.annotation
        if isinstance(inner, type) and not get_args(inner) and issubclass(inner, schema.Section):
            yield Key(prefix + word, meaning, inner, None)
            yield from _keys_of(inner, f"{prefix}{word}.", meaning)
        else:
            yield Key(prefix + word, meaning, None, _annotation(field, Reader))


def _rivals() -> Iterator[tuple[str, str]]:
    for key in KEYS.values():
        if key.half:
            yield key.half, key.name
    for key in KEYS.values():
        if rival := key.meaning.rival:
            if "." not in rival:
                rival = key.sibling(rival)
            yield key.name, rival


#: Every key and section, in the order of the schema.
KEYS = {key.name: key for key in _keys_of(schema.ValidatedConfig, "", Meaning())}
#: The keys that hold a value, and not other keys.
LEAVES = {name: key for name, key in KEYS.items() if not key.section}
#: From every way to write a key to its proper name.
SPELLINGS = {name: name for name in [*KEYS, BOTH_NU]}
SPELLINGS |= {
    key.sibling(word): key.name for key in KEYS.values() for word in key.meaning.other_names
}
#: Pairs of keys that say the same thing in two ways. An override of one displaces the other.
RIVALS = list(_rivals())
#: The same pairs, in both orders.
RIVALS_BOTH_WAYS = [ordered for pair in RIVALS for ordered in (pair, pair[::-1])]
LOADS = [key.name for key in KEYS.values() if key.meaning.is_load]

_PROMISED_DIMENSIONS = {
    text.fold(key.sibling(word)): dimension
    for key in KEYS.values()
    for word, dimension in key.meaning.other_names.items()
}
_BY_FOLDED = {text.fold(spelling): name for spelling, name in SPELLINGS.items()}


def is_section(name: str) -> bool:
    """Say whether a key holds other keys."""
    return name in KEYS and name not in LEAVES


def within(name: str, section: str) -> bool:
    """Say whether a key is `section` or lies below it."""
    return name == section or name.startswith(section + ".")


def find(typed: str) -> str | None:
    """Return the proper spelling of a dotted key, or None if there is no such key."""
    return _BY_FOLDED.get(text.fold(without_field_words(typed)))


def promised_dimension(typed: str) -> Dimension | None:
    """Return the dimension that a key promises by the way that it is written, as K_IIc does."""
    name = text.fold(without_field_words(typed)).removeprefix("sweep.").removeprefix("series.")
    return _PROMISED_DIMENSIONS.get(name)


def canonical(typed: str, origin: Origin | str) -> str:
    """Return the proper spelling of a dotted key, or raise an InputError that has a hint."""
    if name := find(typed):
        return name
    raise InputError(f"{origin}: unknown key {text.shown(typed)}. {_hint(typed)}")


def _hint(typed: str) -> str:
    """Say what was probably meant by a key that does not exist."""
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
    if guess := hints.misspelt(without_field_words(typed), SPELLINGS):
        return f"Did you mean {guess}?"
    if elsewhere := _in_other_sections(word, hints.owner(parent)):
        return f"Did you mean {' or '.join(elsewhere[:3])}?"
    words = [word_of(name) for name in [*KEYS, BOTH_NU] if parent_of(name) == section]
    where = f"of {section}" if section else "at the top"
    return f"The keys {where} are {', '.join(words)}"


def _in_other_sections(word: str, part: str | None) -> list[str]:
    """List the keys that end in a word. If `part` names a material, the other's are left out."""
    return [
        spelling
        for spelling in SPELLINGS
        if hints.misspelt(word, [word_of(spelling)])
        and (part is None or hints.owner(spelling) in (None, part))
        and ".ranges." not in spelling
    ]


def displaced(name: str) -> list[str]:
    """List the keys that an override of a key removes, each with all that lies below it."""
    if name == BOTH_NU:
        return list(EACH_NU)
    removed = [name] + [rival for key, rival in RIVALS_BOTH_WAYS if within(name, key)]
    axis = parent_of(name)
    if parent_of(axis) == "grid":  # an axis is a list or a range, never both
        removed.append(axis if word_of(name) == "values" else f"{axis}.values")
    return removed


def layer_unit(word: str) -> str:
    """Return the internal unit of one of the layer's properties, or "" if it has none."""
    return KEYS[f"{LAYER}.{word}"].unit
