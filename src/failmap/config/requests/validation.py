"""From raw entries to a typed config, with every wrong value reported at its origin."""

from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from failmap import __version__
from failmap.config.definition import keys, schema
from failmap.config.definition.keys import KEYS, within
from failmap.config.requests import magnitudes
from failmap.config.requests.entries import Entries, Entry, nest, origin_of, placed
from failmap.errors import InputError, PlacedFault, raise_faults


def validate(entries: Entries, source: str) -> schema.ValidatedConfig:
    """Return the typed config, or raise an InputError that lists the wrong values."""
    tree = nest({key: entry.value for key, entry in entries.items()})
    try:
        config = schema.ValidatedConfig.model_validate(tree)
    except ValidationError as error:
        raise InputError.listing(_schema_faults(error, entries, source)) from None
    with placed(entries, source):
        _check_version(config)
        _check_rivals(entries)
        _check_promised_dimensions(config, entries)
    raise_faults(_impossible_values(config, entries))
    return config


def _schema_faults(error: ValidationError, entries: Entries, source: str) -> Iterator[str]:
    detail: Any
    for detail in error.errors():
        key = ".".join(map(str, detail["loc"]))
        # A list of points is one entry, although pydantic names a key inside it.
        entry_key = next((name for name in ("plot.marks", "plot.joints") if within(key, name)), key)
        origin = origin_of(entries, entry_key, source)
        message = f"is wrong: {detail['msg']}"
        if detail["type"] == "value_error":
            message = str(detail["ctx"]["error"])
        for line in message.split("\n"):
            yield PlacedFault.at(str(origin), f"{key.removesuffix('.values')} {line}")


def _check_version(config: schema.ValidatedConfig) -> None:
    if config.version != schema.VERSION:
        raise InputError.out_of_range(
            "version",
            f"is {config.version}, but failmap {__version__} reads version {schema.VERSION}",
        )


def _check_rivals(entries: Entries) -> None:
    def is_given(name: str) -> bool:
        return any(within(key, name) for key in entries)

    for key, rival in keys.RIVALS:
        if is_given(key) and is_given(rival):
            raise InputError.invalid(
                rival, f"and {key} say the same thing in two ways; give only one"
            )


def _check_promised_dimensions(config: schema.ValidatedConfig, entries: Entries) -> None:
    """Refuse a K under the name G_IIc, or the like."""
    for key, entry in entries.items():
        promised = entry.promised_dimension
        if not promised:
            continue
        quantity = KEYS[key].value_in(config)
        if quantity.dimension != promised:
            raise InputError.invalid(
                key,
                f"is {quantity.text}, which is {quantity.dimension.name}, "
                f"but the key says {_typed_word(key, entry)}, "
                f"which is {promised.name}, such as {promised.example}",
            )


def _impossible_values(config: schema.ValidatedConfig, entries: Entries) -> Iterator[str]:
    for fault in magnitudes.faults(config):
        entry = entries[fault.key]
        typed_key = KEYS[fault.key].sibling(_typed_word(fault.key, entry))
        yield PlacedFault.at(str(entry.origin), f"{typed_key} {fault.message}")


def _typed_word(key: str, entry: Entry) -> str:
    """Return the last word of a key as it was typed, such as K_IIc for `toughness`."""
    for word, dimension in KEYS[key].meaning.other_names.items():
        if dimension == entry.promised_dimension:
            return word
    return keys.word_of(key)
