"""The parts of one header: the name of a key, perhaps its symbol, and a unit.

"Crack length, 2a (mm)" has all three. A header sets a key only if each of its parts is understood.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import IntEnum
from functools import lru_cache

from failmap.config import text, units
from failmap.tables.cells import one_line, without_raised_mark
from failmap.tables.headers import key_names
from failmap.tables.headers.column import BRACKETS, Column, without_brackets
from failmap.tables.headers.key_names import KeyName, squeezed

_SYMBOL = re.compile(r"2?(?:[A-Za-zα-ωΓ]|tau|sigma)_?[0₀∞]?")
_MAX_LOAD_SYMBOL = 5  # characters, as in Fpeak
#: The symbols that contradict a key, because each belongs to a neighbouring key.
_FOREIGN_SYMBOLS: dict[str | None, tuple[str, ...]] = {
    "joint.crack_length": ("a", "a0", "a_0", "a₀"),
    "joint.crack_half_length": ("2a", "2a0", "2a_0", "2a₀"),
    "geometry.half_width": ("2W", "2w", "2b"),
    "geometry.thickness": ("H",),
    "geometry.substrate_thickness": ("2H",),
}
#: The symbols with subscripts that a key may have, squeezed.
_SUBSCRIPTED_SYMBOLS: dict[str | None, tuple[str, ...]] = {
    "materials.layer.shear_yield": ("τy", "tauy"),
    "materials.layer.toughness": ("giic", "gc", "gamma"),
    "materials.layer.tensile_yield": ("σy", "sigmay"),
    "materials.layer.opening_toughness": ("gic",),
    "joint.failure_force": ("pf", "pmax", "fmax", "pu"),
    "joint.failure_stress": ("τf", "tauf", "σf", "sigmaf"),
}


class HeaderMatch(IntEnum):
    """How well a name that the user typed fits a header. No match is false."""

    NONE = 0
    BUT_FOR_UNIT = 1
    WHOLE = 2


def unwrapped(header: str) -> str:
    """Return a header on one line. A word that was broken after a hyphen is joined again."""
    return one_line(re.sub(r"(?<=\w)-\n\s*", "-", header))


def keyed_column(header: str) -> Column:
    """Return a header's column, which has a key if the header has that key's name."""
    return _parse(header, _key_in_header)


def load_column(header: str) -> Column:
    """Return a header's column, which has a key if the header is a failure load's usual name."""
    unbracketed = re.sub(r"(?i)\((max|peak|standard)\.?\)", r"\1", header)
    column = _parse(unbracketed, _failure_load_with_symbol)
    if column.fault:
        return Column(header)
    return replace(column, header=header)


@lru_cache(maxsize=4096)
def declared_column(header: str, meaning: Column) -> Column:
    """Return a column whose `meaning` the user has given. Only its unit comes from its header."""
    column = replace(meaning, header=header)
    if not column.is_numeric or column.unit:
        return column
    outside, bracketed = _separate_brackets(header)
    endings = [_trimmed(rest) for _, rest in _name_splits(outside)]
    for part in reversed([*filter(_may_be_unit, endings), *bracketed]):
        if unit := _as_unit(column, part):
            return column.with_unit(unit)
        if units.is_unit(part):
            return replace(column, fault=column.unit_fault(part))
    return column


def match_header(name: str, header: str) -> HeaderMatch:
    """Return how well a name that the user typed fits a header."""
    if not header:
        return HeaderMatch.NONE
    if _is_same_name(name, header):
        return HeaderMatch.WHOLE
    outside, _ = _separate_brackets(header)
    if _is_same_name(name, outside):
        return HeaderMatch.BUT_FOR_UNIT
    if outside == header and _is_same_name(without_brackets(name), header):
        return HeaderMatch.BUT_FOR_UNIT
    for start, rest in _name_splits(outside):
        if _is_same_name(name, start) and _may_be_unit(_trimmed(rest)):
            return HeaderMatch.BUT_FOR_UNIT
    return HeaderMatch.NONE


def symbol_fault(column: Column, symbol: str) -> str | None:
    """Return why a column cannot have a symbol, if it cannot."""
    if not column.is_declared and symbol in _FOREIGN_SYMBOLS.get(column.key, ()):
        return f"its words say {column.key}, but {symbol} is the symbol of another length"
    return None


def _is_same_name(typed: str, header: str) -> bool:
    if len(squeezed(without_brackets(typed))) <= 1:  # h and H are different lengths
        return typed.replace(" ", "") == header.replace(" ", "")
    return squeezed(typed) == squeezed(header)


def _key_in_header(name: str) -> KeyName | None:
    spelling = key_names.in_header(name)
    return KeyName(spelling) if spelling else None


def _failure_load_with_symbol(name: str) -> KeyName | None:
    """Look up a failure load's name, which its symbol may follow, as in "Maximum load Fmax"."""
    words, _, symbol = name.rpartition(" ")
    return key_names.failure_load(name) or (
        key_names.failure_load(symbol) and key_names.failure_load(words)
    )


@lru_cache(maxsize=4096)
def _parse(header: str, look_up: Callable[[str], KeyName | None]) -> Column:
    """Return the column of the longest name in a header that explains all the rest of it."""
    outside, bracketed = _separate_brackets(header)
    for name, rest in _name_splits(outside):
        if key_name := look_up(name):
            named = Column(header, key_name.spelling, rank=key_name.rank)
            parts = [part for part in (_trimmed(rest), *bracketed) if part]
            if column := _with_symbols_and_unit(named, parts, bracketed):
                return column
    return Column(header)


def _separate_brackets(header: str) -> tuple[str, list[str]]:
    """Return what a header has outside brackets, and what it has in each pair of them."""
    header = without_raised_mark(text.plain(header).strip("#*: "))
    bracketed = [(square or round_).strip() for square, round_ in BRACKETS.findall(header)]
    return without_raised_mark(BRACKETS.sub(" ", header).strip()), bracketed


def _name_splits(header: str) -> Iterator[tuple[str, str]]:
    """Yield each split of a header into a name and the rest, with the longest name first.

    If the first word is a symbol, the splits follow in which that symbol belongs to the rest.
    """
    word_ends = [match.end() for match in re.finditer(r"[^\W_]+", header)]
    for end in reversed(word_ends):
        yield header[:end], header[end:]
    if not word_ends:
        return
    first_word = header[: word_ends[0]]
    if _SYMBOL.fullmatch(first_word):
        for end in reversed(word_ends[1:]):
            yield header[len(first_word) : end], f"{first_word} {header[end:]}"


def _trimmed(rest: str) -> str:
    """Return what follows a name, without the punctuation or the "in" that introduces it."""
    return re.sub(r"^[\s,;:/._-]*(?:in[\s_]+(?=\w))?", "", rest).rstrip(" ._")


def _may_be_unit(part: str) -> bool:
    first_word = re.split(r"[\s._/]", part)[0]
    return bool(part) and (units.is_unit(first_word) or units.is_unit(part))


def _with_symbols_and_unit(column: Column, parts: list[str], bracketed: list[str]) -> Column | None:
    """Return the column with its unit, or None unless its header's other parts are understood.

    A lone part in brackets that is not understood is taken for a wrong unit, and gives a fault.
    """
    if not column.is_numeric:  # a word may have a remark in brackets, but no unit
        if all(part in bracketed and not units.is_unit(part) for part in parts):
            return column
        return None
    needs_unit = True
    for part in reversed(parts):
        symbol, unit = _symbol_and_unit(column, part, needs_unit)
        if not (symbol or unit):
            if part in bracketed and len(parts) == 1:
                return replace(column, fault=column.unit_fault(part))
            return None
        if unit:
            column = column.with_unit(unit)
            needs_unit = False
        if fault := symbol_fault(column, symbol):
            column = replace(column, fault=fault)
    return column


def _symbol_and_unit(column: Column, part: str, needs_unit: bool) -> tuple[str, str]:
    """Read a part of a header as a unit, a symbol, or a symbol and a unit. Either may be empty."""
    if needs_unit and (unit := _as_unit(column, part)):
        return "", unit
    if _is_symbol(column, part):
        return part, ""
    symbol, *rest = re.split(r"[\s,/._]+", part, maxsplit=1)
    may_have_both = rest and needs_unit and _is_symbol(column, symbol)
    if may_have_both and (unit := _as_unit(column, _trimmed(rest[0]))):
        return symbol, unit
    return "", ""


def _is_symbol(column: Column, part: str) -> bool:
    if column.is_load and len(part) <= _MAX_LOAD_SYMBOL:
        load = key_names.failure_load(part)
        if load and load.spelling == column.key:
            return True
    is_subscripted = squeezed(part) in _SUBSCRIPTED_SYMBOLS.get(column.key, ())
    return is_subscripted or bool(_SYMBOL.fullmatch(part))


def _as_unit(column: Column, part: str) -> str:
    """Return the unit that a part of a header means, or "" if the column accepts no such unit.

    Programs that make identifiers of headers turn a slash into a dot or an underscore.
    """
    # "K N" is kilonewtons, and not the symbol K in newtons.
    with_prefix_joined = re.sub(r"(?i)^([kmg])[\s_](?=(n|pa|si|j)\b)", r"\1", part)
    with_slash = re.sub(r"[._ ]per[._ ]", "/", part)
    with_slash = re.sub(r"[._]+(?=[A-Za-z])", "/", with_slash, count=1)
    with_power_joined = re.sub(r"[._]+(?=\d)", "", with_slash)
    from_snake_case = re.sub(r"(?<=\b[a-z])_(?=pa)", "", part).upper()  # m_pa
    for unit in (with_prefix_joined, with_slash, with_power_joined, from_snake_case):
        if unit and column.accepts_unit(unit):
            return unit
    return ""
