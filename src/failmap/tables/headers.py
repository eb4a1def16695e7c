"""What a column's header says: a key, perhaps its symbol, and a unit."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property, lru_cache
from typing import Any

from failmap.config.definition import keys
from failmap.config.definition.keys import BOTH_NU, KEYS
from failmap.config.values import degrees, text, units
from failmap.tables import cells, numbers, spellings
from failmap.tables.spellings import squeezed

LONGEST = 200  # characters, of a header that may be a key's
EVERYDAY_WORDS = ("loading", "materials.layer.basis", "geometry.specimen")
_BRACKETS = re.compile(r"\[([^\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_SYMBOL = re.compile(r"2?(?:[A-Za-zα-ωΓ]|tau|sigma)_?[0₀∞]?")
_NOT_OWN_SYMBOL = {  # each is the symbol of a neighbouring key
    "joint.crack_length": ("a", "a0", "a_0", "a₀"),
    "joint.crack_half_length": ("2a", "2a0", "2a_0", "2a₀"),
    "geometry.half_width": ("2W", "2w", "2b"),
    "geometry.thickness": ("H",),
    "geometry.substrate_thickness": ("2H",),
}
_OWN_SYMBOLS = {  # with subscripts, squeezed
    "materials.layer.shear_yield": ("τy", "tauy"),
    "materials.layer.toughness": ("giic", "gc", "gamma"),
    "materials.layer.tensile_yield": ("σy", "sigmay"),
    "materials.layer.opening_toughness": ("gic",),
    "joint.failure_force": ("pf", "pmax", "fmax", "pu"),
    "joint.failure_stress": ("τf", "tauf", "σf", "sigmaf"),
}


class Role(Enum):
    """What a column that sets no key may say of its row."""

    SD = "sd"
    COV = "cov"
    COUNT = "count"
    VALID = "valid"
    INVALID = "invalid"
    RUN_OUT = "run_out"
    SPARE = "spare"  # a failure load, where another column has a better one


@dataclass(frozen=True)
class Column:
    """A column, with the config key that it sets, if any."""

    header: str
    #: The key as the header spells it, which may say whether a toughness is a G or a K.
    spelled: str | None = None
    unit: str = ""
    #: Why the header cannot be trusted to mean its key.
    fault: str | None = None
    #: Whether it was said what the column is, so that there is nothing to guess or to warn of.
    is_told: bool = False
    role: Role | None = None
    #: The key whose scatter it gives.
    of: str | None = None
    #: Among the columns that could be the failure load, the lowest is used. A key's own name is 0.
    rank: float = 0
    #: Whether its failure loads are means, or are one of several columns of them.
    is_mean: bool = False
    is_replicate: bool = False

    @cached_property
    def key(self) -> str | None:
        return self.spelled and keys.SPELLINGS[self.spelled]

    @cached_property
    def numeric(self) -> bool:
        """Whether it sets a key to a number, and not to a word."""
        return self.key is not None and (self.key == BOTH_NU or KEYS[self.key].is_number)

    @cached_property
    def is_load(self) -> bool:
        """Whether it has the load at which a test failed."""
        return spellings.is_failure_load(self.key)

    @property
    def empty_warning(self) -> str:
        return f"column {self.header!r} is empty, so the config's value is used, if it has one"

    def takes(self, unit: str) -> bool:
        """Whether the text is a unit that the column's key can have."""
        if unit == "%" and self.numeric and self.key in KEYS:
            return KEYS[self.key].accepts("50%")
        dimensions = KEYS[self.key].dimensions if self.key in KEYS else ()
        return units.fits(unit, dimensions) if dimensions else unit.lower() in text.NO_UNIT

    def is_in(self, unit: str) -> bool:
        """Whether a unit is the column's own, however it is spelt. Either may be unstated, and is then no other."""
        dimensions = KEYS[self.key].dimensions if self.key in KEYS else ()
        if not (self.unit and unit and dimensions):
            return True
        if not (self.takes(unit) and self.takes(self.unit)):
            return unit == self.unit
        has_same_zero = units.TEMPERATURE not in dimensions or degrees.zero(unit) == degrees.zero(
            self.unit
        )
        return has_same_zero and units.factor(unit, dimensions) == units.factor(
            self.unit, dimensions
        )

    def has_value(self, cell: str) -> bool:
        """Whether a cell gives the column's key a value: a number, or a word that the key accepts."""
        if self.numeric:
            return numbers.is_number(cell) or self.has_word(cell)
        return self.key in KEYS and bool(cell.strip()) and KEYS[self.key].accepts(cells.bare(cell))

    def has_word(self, cell: str) -> bool:
        """Whether the cell is a word that stands for a number, such as triangular."""
        return self.key in KEYS and cell.isalpha() and KEYS[self.key].accepts(cell)

    def with_unit(self, unit: str) -> "Column":
        return replace(self, unit="" if unit.lower() in text.NO_UNIT else unit)


def tidy(header: str) -> str:
    """A header on one line."""
    return " ".join(re.sub(r"(?<=\w)-\n\s*", "-", header).split())


def name_of(header: str) -> str:
    """A header without what it has in brackets."""
    return " ".join(_BRACKETS.sub(" ", header).split())


def column(header: str) -> Column:
    """A column whose header may have the name of a key."""
    return _parsed(header, _by_key)


def failure_load(header: str) -> Column:
    """A column whose header may have a usual name of a failure load."""
    found = _parsed(re.sub(r"(?i)\((max|peak|standard)\.?\)", r"\1", header), _by_usual_name)
    return Column(header) if found.fault else replace(found, header=header)


def _by_key(name: str) -> tuple[str, int] | None:
    spelled = spellings.in_header(name)
    return (spelled, 0) if spelled else None


def _by_usual_name(name: str) -> tuple[str, int] | None:
    """The name may be followed by its symbol, as in "Maximum load Fmax"."""
    words, _, symbol = name.rpartition(" ")
    return spellings.failure_load(name) or (
        spellings.failure_load(words) if spellings.failure_load(symbol) else None
    )


@lru_cache(maxsize=4096)
def _parsed(header: str, key_of: Callable[[str], tuple[str, int] | None]) -> Column:
    written, bracketed = _taken_apart(header)
    for name, rest in _splits(written):
        if known := key_of(name):
            named = Column(header, known[0], rank=known[1])
            if found := _with_rest(named, [*_pieces(rest), *filter(None, bracketed)], bracketed):
                return found
    return Column(header)


def _taken_apart(header: str) -> tuple[str, list[str]]:
    """What a header has outside brackets, and in each pair of them."""
    written = cells.without_raised_mark(text.plain(header).strip("#*: "))
    bracketed = [(match[1] or match[2] or "").strip() for match in _BRACKETS.finditer(written)]
    return cells.without_raised_mark(_BRACKETS.sub(" ", written).strip()), bracketed


@lru_cache(maxsize=4096)
def as_told(header: str, meant: Column) -> Column:
    """A column that the user has named. Only its unit is taken from its header."""
    found = replace(meant, header=header)
    if not found.numeric or found.unit:
        return found
    written, bracketed = _taken_apart(header)
    endings = [piece for _, rest in reversed(list(_splits(written))) for piece in _pieces(rest)]
    for piece in [*reversed(bracketed), *filter(_may_be_unit, endings)]:
        if (unit := _unit(found, piece)) is not None:
            return found.with_unit(unit)
        if units.is_unit(piece):
            return replace(found, fault=f"{piece!r} is not a unit that {found.key} can have")
    return found


def _may_be_unit(piece: str) -> bool:
    return units.is_unit(re.split(r"[\s._/]", piece)[0]) or units.is_unit(piece)


def closeness(name: str, header: str) -> int:
    """How well a name that the user typed fits a header: 2 as a whole, 1 but for a unit, and otherwise 0."""

    def same(one: str, other: str) -> bool:
        if len(squeezed(name_of(one))) <= 1:  # h and H are different lengths
            return one.replace(" ", "") == other.replace(" ", "")
        return squeezed(one) == squeezed(other)

    if not header or same(name, header):
        return 2 if header else 0
    written, _ = _taken_apart(header)
    if same(name, written) or (written == header and same(name_of(name), header)):
        return 1
    return int(
        any(
            same(name, start) and any(map(_may_be_unit, _pieces(rest)))
            for start, rest in _splits(written)
        )
    )


def _splits(written: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a header into a name and the rest, longest name first; then with a symbol in front."""
    ends = [match.end() for match in re.finditer(r"[^\W_]+", written)]
    for end in reversed(ends):
        yield written[:end], written[end:]
    if ends and _SYMBOL.fullmatch(written[: ends[0]]):
        for end in reversed(ends[1:]):
            yield written[ends[0] : end], f"{written[: ends[0]]} {written[end:]}"


def _pieces(rest: str) -> list[str]:
    """What follows a name, as its first word and the remainder."""
    rest = re.sub(r"^[\s,;:/._-]*(?:in[\s_]+(?=\w))?", "", rest).rstrip(" ._")
    return [rest] if rest else []


def _with_rest(found: Column, rest: list[str], bracketed: Sequence[str]) -> Column | None:
    """The column, if all else in its header is a symbol or its unit."""
    if not found.numeric:
        return None if any(each not in bracketed or units.is_unit(each) for each in rest) else found
    has_unit = False
    for piece in reversed(rest):
        symbol, unit = _symbol_and_unit(found, piece, has_unit)
        if symbol is None and unit is None:
            if piece not in bracketed or len(rest) > 1:
                return None
            return replace(found, fault=f"{piece!r} is not a unit that {found.key} can have")
        if unit is not None:
            found, has_unit = found.with_unit(unit), True
        if fault := contradiction(found, symbol or ""):
            found = replace(found, fault=fault)
    return found


def contradiction(found: Column, symbol: str) -> str | None:
    """Why a column cannot have a symbol, if it cannot."""
    if not found.is_told and symbol in _NOT_OWN_SYMBOL.get(found.key or "", ()):
        return f"its words say {found.key}, but {symbol} is the symbol of another length"
    return None


def _symbol_and_unit(found: Column, piece: str, has_unit: bool) -> tuple[str | None, str | None]:
    """A piece of a header as a unit, a symbol, or both in that order."""
    if not has_unit and (unit := _unit(found, piece)) is not None:
        return None, unit
    if _is_symbol(found, piece):
        return piece, None
    first, *others = re.split(r"[\s,/._]+", piece, maxsplit=1)
    if others and not has_unit and _is_symbol(found, first):
        (remainder,) = _pieces(others[0]) or [""]
        if (unit := _unit(found, remainder)) is not None:
            return first, unit
    return None, None


def _is_symbol(found: Column, word: str) -> bool:
    if found.is_load and len(word) <= 5 and (spellings.failure_load(word) or ("",))[0] == found.key:
        return True
    return bool(_SYMBOL.fullmatch(word)) or squeezed(word) in _OWN_SYMBOLS.get(found.key or "", ())


def _unit(found: Column, piece: str) -> str | None:
    """The unit meant. Programs that make names of headers turn a slash into a dot or an underscore."""
    divided = re.sub(r"[._]+(?=[A-Za-z])", "/", re.sub(r"[._ ]per[._ ]", "/", piece), count=1)
    candidates = (
        re.sub(
            r"(?i)^([kmg])[\s_](?=(n|pa|si|j)\b)", r"\1", piece
        ),  # "K N" is no symbol K in newtons
        divided,
        re.sub(r"[._]+(?=\d)", "", divided),
        re.sub(r"(?<=\b[a-z])_(?=pa)", "", piece).upper(),
    )
    return next((each for each in candidates if each and found.takes(each)), None)


def as_their_cells_show(columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> list[Column]:
    """The columns, with a word such as "Loading" taken for the user's own unless some cell is a value of that key."""
    doubtful = {
        i: KEYS[each.key]
        for i, each in enumerate(columns)
        if each.key in EVERYDAY_WORDS and not each.is_told
    }
    for row in rows if doubtful else ():
        doubtful = {
            i: key for i, key in doubtful.items() if i >= len(row) or not key.accepts(str(row[i]))
        }
    return [Column(each.header) if i in doubtful else each for i, each in enumerate(columns)]
