"""The types of the schema's values. Each converts text, and describes itself to JSON Schema."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema
from pydantic.annotated_handlers import GetCoreSchemaHandler, GetJsonSchemaHandler

from failmap.config import hints, layup, scatter, text, units
from failmap.numerics.ranges import FINITE, POSITIVE, Range


class Reader:
    """An annotation that validates with a function, whose ValueError continues "<key> ..."."""

    def __init__(
        self,
        read: Callable[[Any], Any],
        json: dict[str, Any],
        dimensions: tuple[units.Dimension, ...] = (),
    ) -> None:
        self.read, self.json, self.dimensions = read, json, dimensions

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return PlainValidator(self.read).__get_pydantic_core_schema__(Any, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        return WithJsonSchema(dict(self.json)).__get_pydantic_json_schema__(schema, handler)


def number(valid: Range, whole: bool = False) -> Reader:
    """A number in a range."""

    def read(value: Any) -> float:
        found = text.number(value)
        if not valid.holds(found) or (whole and found != int(found)):
            raise ValueError(
                f"is {found:.10g}; it must be {'a whole number ' if whole else ''}{valid}"
            )
        return int(found) if whole else min(max(found, valid.low), valid.high) + 0.0

    names = ("exclusiveMinimum", "exclusiveMaximum") if valid.open else ("minimum", "maximum")
    limits = {
        name: end
        for name, end in zip(names, (valid.low, valid.high), strict=True)
        if math.isfinite(end)
    }
    spelled = {"type": "string", "pattern": rf"^{text.DECIMAL}(\s*/\s*{text.DECIMAL})?$"}
    return Reader(read, {"anyOf": [{"type": "integer" if whole else "number", **limits}, spelled]})


def share(valid: Range, names: dict[str, float] | None = None) -> Reader:
    """A number, a percentage, or a word that stands for one."""
    plain, named = number(valid), names or {}

    def read(value: Any) -> float:
        written = text.plain(value) if isinstance(value, str) else ""
        if text.fold(written) in named:
            return named[text.fold(written)]
        try:
            return float(
                plain.read(text.number(written[:-1]) / 100 if written.endswith("%") else value)
            )
        except ValueError as error:
            others = " or ".join(f"{name} for {each:g}" for name, each in named.items())
            raise ValueError(f"{error}; or write {others or 'a percentage, as in 12%'}") from None

    return Reader(
        read,
        {"anyOf": [plain.json["anyOf"][0], {"type": "string", "examples": [*named, "12%"][:2]}]},
    )


def choice(options: Iterable[str], other_names: dict[str, str] | None = None) -> Reader:
    """One of some words, in any letter case."""
    listed = list(options)
    known = {
        text.fold(name): each
        for name, each in [*zip(listed, listed, strict=True), *(other_names or {}).items()]
    }

    def read(value: Any) -> str:
        if isinstance(value, str) and text.fold(value) in known:
            return known[text.fold(value)]
        guess = _meant(value, listed) if isinstance(value, str) else None
        hint = f". Did you mean {guess}?" if guess else ""
        raise ValueError(f"is {text.shown(value)}; it must be one of {', '.join(listed)}{hint}")

    return Reader(read, {"enum": listed})


def _meant(value: str, options: list[str]) -> str | None:
    """An option that is misspelt or cut short. One that is only like it, as adhesives' names are, is not offered."""
    begun = (each for each in options if text.fold(each).startswith(f"{text.fold(value)}_"))
    return hints.misspelt(value, options) or " or ".join(begun)


def quantity(
    *dimensions: units.Dimension, valid: Range = POSITIVE, scatters: bool = True
) -> Reader:
    """A number with a unit of one of the dimensions, and perhaps its scatter."""

    def read(value: Any) -> units.Quantity:
        found = (scatter if scatter.is_scattered(value) else units).quantity(value, dimensions)
        if found.sd and not scatters:
            raise ValueError(f"is {found.text}; it is one measurement, so give it without scatter")
        if found.sd and not found.value and valid is not FINITE and not found.dimension.is_signed:
            raise ValueError(f"is {found.text}; with scatter, its mean must be above 0")
        if not valid.holds(found.value):
            raise ValueError(f"is {found.text}; it must be finite and {valid}")
        return found

    json = {
        "type": ["string", "integer", "object"],
        "examples": [each.example for each in dimensions],
    }
    return Reader(read, json, dimensions)


def several(item: Reader, count: int | None = None) -> Reader:
    """A list of items; one item alone stands for a list of one."""

    def read(value: Any) -> tuple[Any, ...]:
        values = value if isinstance(value, list | tuple) else [value]
        if not values or count not in (None, len(values)):
            raise ValueError(f"has {len(values)} values; it must have {count or 'at least one'}")
        found, faults = [], []
        for each in values:
            try:
                found.append(item.read(each))
            except ValueError as error:
                faults.append(str(error) if len(values) == 1 else f"has a value that {error}")
        if faults:
            raise ValueError("\n".join(faults[:10]))
        return tuple(found)

    return Reader(read, {"anyOf": [item.json, {"type": "array", "items": item.json}]})


def ranges(dimension: units.Dimension) -> Reader:
    """A list of [low, high], in rising order."""
    pairs = several(several(quantity(dimension, scatters=False), 2))

    def read(value: Any) -> Any:
        found = pairs.read(value)
        ends = [end.value for pair in found for end in pair]
        if ends != sorted(ends):
            raise ValueError("must be a list of [low, high], in rising order")
        return found

    return Reader(read, pairs.json)


def _words(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"is {text.shown(value)}; it must be text, so put it in quotes")
    if unprintable := re.search("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", value):
        raise ValueError(
            f"has {unprintable[0]!r}, which is a control character or half of a pair; remove it"
        )
    return value.replace("\t", " ")


def _style(value: Any) -> str | dict[str, str]:
    if not isinstance(value, dict):
        return _words(value)
    return {
        key: ", ".join(map(str, each)) if isinstance(each, list) else str(each)
        for key, each in value.items()
    }


def _headers(value: Any) -> dict[str, str]:
    if not isinstance(value, dict):
        raise ValueError(
            f"is {text.shown(value)}; it must hold pairs such as {{Maximum Load: failure_force}}"
        )
    for header, name in value.items():
        if not (isinstance(name, str) and name.strip()):
            raise ValueError(
                f"has {text.shown(name)} for {text.shown(header)}; give the name of a key, or ignore"
            )
    return {header: name.strip() for header, name in value.items()}


_truth = choice(["true", "false"], {"yes": "true", "no": "false", "on": "true", "off": "false"})
WORDS = Reader(_words, {"type": ["string", "number"]})
LAYUP = Reader(layup.read, {"type": ["string", "number", "array"], "examples": ["[0/±45/90]2s"]})
STYLE = Reader(_style, {"type": ["string", "object"]})
HEADERS = Reader(_headers, {"type": "object", "additionalProperties": {"type": "string"}})
FLAG = Reader(lambda value: _truth.read(value) == "true", {"type": "boolean"})
COMMA_SEPARATED = BeforeValidator(
    lambda value: value.split(",") if isinstance(value, str) else value
)
