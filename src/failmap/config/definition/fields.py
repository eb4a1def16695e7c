"""The types of the schema's values. Each converts text, and describes itself to JSON Schema."""

import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from pydantic import BeforeValidator, PlainValidator, WithJsonSchema
from pydantic.annotated_handlers import GetCoreSchemaHandler, GetJsonSchemaHandler

from failmap.config.definition import hints
from failmap.config.values import layup, scatter, text, units
from failmap.numerics.ranges import FINITE, POSITIVE, Range

_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_MAX_FAULTS_IN_LIST = 10


@dataclass(eq=False)
class Reader:
    """The type of a key's value, as an annotation for pydantic."""

    #: Converts a raw value. The message of its ValueError continues "<key> ...".
    read: Callable[[Any], Any]
    #: The JSON Schema of the value.
    json: dict[str, Any]
    #: The dimensions that a quantity may have.
    dimensions: tuple[units.Dimension, ...] = ()
    #: The valid range, if the value is one real number with no unit.
    limits: Range | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> Any:
        return PlainValidator(self.read).__get_pydantic_core_schema__(Any, handler)

    def __get_pydantic_json_schema__(self, schema: Any, handler: GetJsonSchemaHandler) -> Any:
        return WithJsonSchema(dict(self.json)).__get_pydantic_json_schema__(schema, handler)


def number(valid: Range, whole: bool = False) -> Reader:
    """Return the reader of a number in a range."""

    def read(value: Any) -> float:
        parsed = text.number(value)
        if not valid.holds(parsed) or (whole and parsed != int(parsed)):
            requirement = f"a whole number {valid}" if whole else valid
            raise ValueError(f"is {parsed:.10g}; it must be {requirement}")
        if whole:
            return int(parsed)
        return min(max(parsed, valid.low), valid.high) + 0.0  # which turns -0.0 into 0.0

    as_text = {"type": "string", "pattern": rf"^{text.DECIMAL}(\s*/\s*{text.DECIMAL})?$"}
    if whole:
        return Reader(read, {"anyOf": [_json_range("integer", valid), as_text]})
    return Reader(read, {"anyOf": [_json_range("number", valid), as_text]}, limits=valid)


def _json_range(json_type: str, valid: Range) -> dict[str, Any]:
    ends = {"minimum": valid.low, "maximum": valid.high}
    if valid.open:
        ends = {"exclusiveMinimum": valid.low, "exclusiveMaximum": valid.high}
    return {"type": json_type} | {name: end for name, end in ends.items() if math.isfinite(end)}


def share(valid: Range, names: dict[str, float] | None = None) -> Reader:
    """Return the reader of a number, a percentage, or one of the `names` that stand for numbers."""
    number_reader = number(valid)
    named = names or {}
    alternatives = " or ".join(f"{name} for {value:g}" for name, value in named.items())
    advice = f"or write {alternatives or 'a percentage, as in 12%'}"

    def read(value: Any) -> float:
        written = text.plain(value) if isinstance(value, str) else ""
        if text.fold(written) in named:
            return named[text.fold(written)]
        try:
            if written.endswith("%"):
                value = text.number(written[:-1]) / 100
            return float(number_reader.read(value))
        except ValueError as error:
            raise ValueError(f"{error}; {advice}") from None

    as_text = {"type": "string", "examples": [*named, "12%"][:2]}
    return Reader(read, {"anyOf": [_json_range("number", valid), as_text]}, limits=valid)


def choice(options: Iterable[str], other_names: dict[str, str] | None = None) -> Reader:
    """Return the reader of one of some words, in any letter case."""
    listed = list(options)
    spellings = {option: option for option in listed} | (other_names or {})
    by_folded = {text.fold(spelling): option for spelling, option in spellings.items()}

    def read(value: Any) -> str:
        hint = ""
        if isinstance(value, str):
            if text.fold(value) in by_folded:
                return by_folded[text.fold(value)]
            if guess := _intended_option(value, listed):
                hint = f". Did you mean {guess}?"
        raise ValueError(f"is {text.shown(value)}; it must be one of {', '.join(listed)}{hint}")

    return Reader(read, {"enum": listed})


def _intended_option(value: str, options: list[str]) -> str:
    """Return the option that a value misspells, or those that it cuts short, or "".

    An option that is only similar, as the names of adhesives are, is not offered.
    """
    prefix = f"{text.fold(value)}_"
    longer = (option for option in options if text.fold(option).startswith(prefix))
    return hints.misspelt(value, options) or " or ".join(longer)


def quantity(
    *dimensions: units.Dimension, valid: Range = POSITIVE, scatters: bool = True
) -> Reader:
    """Return the reader of a number with a unit of one of the dimensions, and any scatter."""

    def read(value: Any) -> units.Quantity:
        if scatter.is_scattered(value):
            parsed = scatter.quantity(value, dimensions)
        else:
            parsed = units.quantity(value, dimensions)
        if parsed.sd and not scatters:
            raise ValueError(f"is {parsed.text}; it is one measurement, so give it without scatter")
        may_be_negative = valid is FINITE or parsed.dimension.is_signed
        if parsed.sd and not parsed.value and not may_be_negative:
            raise ValueError(f"is {parsed.text}; with scatter, its mean must be above 0")
        if not valid.holds(parsed.value):
            raise ValueError(f"is {parsed.text}; it must be finite and {valid}")
        return parsed

    examples = [dimension.example for dimension in dimensions]
    return Reader(read, {"type": ["string", "integer", "object"], "examples": examples}, dimensions)


def several(item: Reader, count: int | None = None) -> Reader:
    """Return the reader of a list of items. One item alone stands for a list of one."""

    def read(value: Any) -> tuple[Any, ...]:
        values = value if isinstance(value, list | tuple) else [value]
        if not values or count not in (None, len(values)):
            raise ValueError(f"has {len(values)} values; it must have {count or 'at least one'}")
        lead_in = "has a value that " if len(values) > 1 else ""
        items = []
        faults = []
        for raw_item in values:
            try:
                items.append(item.read(raw_item))
            except ValueError as error:
                faults.append(f"{lead_in}{error}")
        if faults:
            raise ValueError("\n".join(faults[:_MAX_FAULTS_IN_LIST]))
        return tuple(items)

    return Reader(read, {"anyOf": [item.json, {"type": "array", "items": item.json}]})


def ranges(dimension: units.Dimension) -> Reader:
    """Return the reader of a list of [low, high], in rising order."""
    pairs_reader = several(several(quantity(dimension, scatters=False), 2))

    def read(value: Any) -> Any:
        pairs = pairs_reader.read(value)
        ends = [end.value for pair in pairs for end in pair]
        if ends != sorted(ends):
            raise ValueError("must be a list of [low, high], in rising order")
        return pairs

    return Reader(read, pairs_reader.json)


def _read_words(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"is {text.shown(value)}; it must be text, so put it in quotes")
    if unprintable := _UNPRINTABLE.search(value):
        raise ValueError(
            f"has {unprintable[0]!r}, which is a control character or half of a pair; remove it"
        )
    return value.replace("\t", " ")


def _read_style(value: Any) -> str | dict[str, str]:
    """Read the name of a matplotlib style, or its settings as a style file would hold them."""
    if not isinstance(value, dict):
        return _read_words(value)
    return {
        name: ", ".join(map(str, setting)) if isinstance(setting, list) else str(setting)
        for name, setting in value.items()
    }


def _read_headers(value: Any) -> dict[str, str]:
    if not isinstance(value, dict):
        raise ValueError(
            f"is {text.shown(value)}; it must hold pairs such as {{Maximum Load: failure_force}}"
        )
    for header, name in value.items():
        if not (isinstance(name, str) and name.strip()):
            raise ValueError(
                f"has {text.shown(name)} for {text.shown(header)}; give the name of a key, "
                "or ignore"
            )
    return {header: name.strip() for header, name in value.items()}


def _split_at_commas(value: Any) -> Any:
    if isinstance(value, str):
        return value.split(",")
    return value


_TRUTH = choice(["true", "false"], {"yes": "true", "no": "false", "on": "true", "off": "false"})
WORDS = Reader(_read_words, {"type": ["string", "number"]})
LAYUP = Reader(layup.read, {"type": ["string", "number", "array"], "examples": ["[0/±45/90]2s"]})
STYLE = Reader(_read_style, {"type": ["string", "object"]})
HEADERS = Reader(_read_headers, {"type": "object", "additionalProperties": {"type": "string"}})
FLAG = Reader(lambda value: _TRUTH.read(value) == "true", {"type": "boolean"})
COMMA_SEPARATED = BeforeValidator(_split_at_commas)
