"""The meaning of each column: by the user's word, by a key's name, or by a laboratory's name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from failmap.errors import raise_faults
from failmap.tables.headers import parsing
from failmap.tables.headers.column import Column, ColumnRole, without_brackets
from failmap.tables.headers.key_names import FAILURE_FORCE, squeezed

MAX_HEADER_LENGTH = 200  # characters; a longer cell is prose
MAX_CACHED_HEADERS = 10_000
MAX_LISTED_HEADERS = 30
_MEAN_RANK_PENALTY = 0.5  # single tests outrank their mean, which outranks the next best name
_LAST_RANK = 9
#: Keys whose names a table may well use in a sense of its own.
_EVERYDAY_KEYS = ("loading", "materials.layer.basis", "geometry.specimen")
_SCATTER_WORDS = {
    ColumnRole.SD: r"s\.?d\.?|st(?:d|andard|and)?[ ._]*dev(?:iation)?\.?|std\.?|"
    r"standardabweichung|±|\+/-",
    ColumnRole.COV: r"c\.?o?\.?v\.?|rsd|coeff?(?:icient|\.)?[ _]of[ _]var(?:iation|\.)?|"
    r"variationskoeffizient",
}
_MEAN = r"mean|average|avg\.?|mittelwert"
_NUMBER = r"(?<![\d^/m])#?\d{1,3}"  # and not a unit's power
_NUMBERED_TEST = rf"(?:test|rep|replicate|repeat|specimen|sample|trial|run|no)[ ._]*{_NUMBER}"
#: The headers of columns that say something of a test, squeezed and without their units.
_TEST_ROLES = {
    ColumnRole.COUNT: r"n|count|samplesize|anzahl|"
    r"(n|no|num|number)?(of)?(tests|specimens|samples|replicates|repeats)",
    ColumnRole.VALID: r"(is|test)?valid(ity|test|yn|e|o|a)?|válid[oa]|g(ü|ue)ltig|included?|use|"
    r"accept(ed)?|ok",
    ColumnRole.INVALID: r"(is)?(invalid|excluded?|reject(ed)?|discard(ed)?|omit(ted)?|outlier)"
    r"(yn)?|ung(ü|ue)ltig",
    ColumnRole.RUN_OUT: r"runout|censored|unbroken|durchläufer",
    ColumnRole.SD: "s|σ",
}


@dataclass(frozen=True)
class ColumnDeclaration:
    """What the user says that a column is."""

    #: The header as the user typed it, or a place such as "column 4".
    header: str
    #: The column, but for its header.
    meaning: Column
    #: Whether the table must have the column. An option's must; a config's is for every file.
    is_required: bool


@dataclass(frozen=True)
class ColumnNaming:
    """The rules that give columns their meanings, for one kind of table and one user's options."""

    declarations: tuple[ColumnDeclaration, ...] = ()
    #: Whether the table is one of tests, for a fit. Only then are laboratories' names known.
    of_tests: bool = False
    _cache: dict[str, Column] = field(default_factory=dict, compare=False)

    def column(self, header: str) -> Column:
        """Return a column as its header alone describes it."""
        column = self._cache.get(header) or self._identify(parsing.unwrapped(header))
        if len(self._cache) <= MAX_CACHED_HEADERS:
            self._cache[header] = column
        return column

    def columns(self, headers: Iterable[str]) -> list[Column]:
        """Return the settled columns of a line of headers."""
        return self.settle(map(self.column, headers))

    def settle(self, columns: Iterable[Column]) -> list[Column]:
        """Apply the rules that need a whole header.

        Columns may be declared by their places, and only the best name of a failure load is used.
        """
        meanings = {squeezed(declared.header): declared.meaning for declared in self.declarations}
        columns = list(columns)
        for index, column in enumerate(columns):
            if meaning := meanings.get(f"column{index + 1}"):
                declared = parsing.declared_column(column.header, meaning)
                columns[index] = replace(declared, is_replicate=True)
        columns = _confirm_replicates(columns)
        for index, column in enumerate(columns):
            if any(other.key == column.key and other.rank < column.rank for other in columns):
                columns[index] = Column(column.header, role=ColumnRole.SPARE_LOAD)
        return columns

    def has_required_column(self, columns: Iterable[Column]) -> bool:
        """Return whether tests have a failure load, or joints have any column that sets a key."""
        if self.of_tests:
            return any(column.is_load for column in columns)
        return any(column.key for column in columns)

    def refuse_unmatched(self, columns: Sequence[Column], width: int, place: str) -> None:
        """Refuse an option that names none of the columns, as it would silently do nothing."""
        headers = list(dict.fromkeys(column.header for column in columns if column.header))
        names = headers + [f"column {index + 1}" for index in range(width)]
        for header in headers:
            names += filter(None, [_without_word(_MEAN, header), *_unnumbered(header)])
        listing = ", ".join(map(repr, headers[:MAX_LISTED_HEADERS]))
        raise_faults(
            f"{place}: no column is headed {declared.header!r}; the headers are {listing}"
            for declared in self.declarations
            if declared.is_required
            and not any(parsing.match_header(declared.header, name) for name in names)
        )

    def _identify(self, header: str) -> Column:
        if len(header) > MAX_HEADER_LENGTH:
            return Column(header)
        column = self._by_name(header)
        if column.is_declared and column.is_load:
            return replace(column, is_replicate=bool(re.search(_NUMBER, column.name)))
        if column.is_declared or (column.key and not column.fault):
            return column
        if scatter_column := self._scatter_column(header):
            return scatter_column
        if self.of_tests:
            return self._test_column(header) or column
        return column

    def _by_name(self, header: str) -> Column:
        """Return the column of a header that is declared, or that names a key or a failure load."""
        if declaration := self._declaration_of(header):
            return parsing.declared_column(header, declaration.meaning)
        column = parsing.keyed_column(header)
        if self.of_tests and (column.fault or not column.key):
            load = parsing.load_column(header)
            if load.key:
                return load
        return column

    def _declaration_of(self, header: str) -> ColumnDeclaration | None:
        """Return the best declaration: an option's before the config's, and then the closest."""
        priorities = {
            declared: (declared.is_required, match)
            for declared in self.declarations
            if (match := parsing.match_header(declared.header, header))
        }
        return max(priorities, key=priorities.__getitem__, default=None)

    def _scatter_column(self, header: str) -> Column | None:
        """Recognise a deviation or a coefficient of variation, perhaps with its quantity's name."""
        for role, pattern in _SCATTER_WORDS.items():
            rest = _without_word(pattern, header)
            if rest is None:
                continue
            name = without_brackets(rest).strip(" %")
            quantity = self._by_name(name)
            if name and not quantity.is_numeric:
                continue
            if quantity.is_load:
                is_read = self.of_tests
            else:
                is_read = role is ColumnRole.COV and bool(quantity.dimensions)
            return Column(header, role=role, related_key=quantity.key, is_declared=is_read)
        return None

    def _test_column(self, header: str) -> Column | None:
        """Recognise a column that only tests have: a role, a mean load, or a replicate's load."""
        name = without_brackets(header)
        for role, pattern in _TEST_ROLES.items():
            if re.fullmatch(pattern, squeezed(name)):
                return Column(header, role=role)
        if load := self._failure_load(_without_word(_MEAN, header)):
            return replace(load, header=header, rank=load.rank + _MEAN_RANK_PENALTY, is_mean=True)
        for unnumbered in _unnumbered(header):
            if load := self._failure_load(unnumbered):
                return replace(load, header=header, is_replicate=True)
        if re.fullmatch(_NUMBERED_TEST, name, re.IGNORECASE):  # "Test 1 [kN]"
            replicate = Column("", FAILURE_FORCE, rank=_LAST_RANK, is_replicate=True)
            load = parsing.declared_column(header, replicate)
            if load.unit:
                return load
        return None

    def _failure_load(self, header: str | None) -> Column | None:
        column = self._by_name(header or "")
        if column.is_load and not column.fault:
            return column
        return None


def confirm_everyday_keys(columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> list[Column]:
    """Return the columns, with one such as "Specimen" unused unless some cell suits its key."""
    unconfirmed = {
        index
        for index, column in enumerate(columns)
        if column.key in _EVERYDAY_KEYS and not column.is_declared
    }
    for cells in rows:
        if not unconfirmed:
            break
        unconfirmed = {
            index
            for index in unconfirmed
            if index >= len(cells) or not columns[index].accepts(str(cells[index]))
        }
    confirmed = list(columns)
    for index in unconfirmed:
        confirmed[index] = Column(columns[index].header)
    return confirmed


def _confirm_replicates(columns: list[Column]) -> list[Column]:
    """Take numbered loads for replicates only if their numbers lie close, as 1, 2 and 3 do.

    "Failure load 23" and "Failure load 80" are rather at two temperatures.
    """
    guessed = [column for column in columns if column.is_replicate and not column.is_declared]
    serials = [int(digits) for column in guessed for digits in re.findall(r"\d+", column.name)]
    if not serials or max(serials) - min(serials) < 2 * len(serials):
        return columns
    return [
        replace(column, is_replicate=False) if column in guessed else column for column in columns
    ]


def _unnumbered(header: str) -> list[str | None]:
    """Return what a header might be if its column were not one of several replicates."""
    return [_without_word(_NUMBER, header, boundary=""), _without_word(_NUMBERED_TEST, header)]


def _without_word(pattern: str, header: str, boundary: str = r"(?<![^\W_])") -> str | None:
    """Return a header without a qualifying word and any "of" after it, or None if it has none.

    The `boundary` must precede the word. By default, the word cannot end a longer one.
    """
    qualifier = rf"(?i){boundary}(?:{pattern})(?![^\W_])(?:[ _]of\b)?"
    rest, count = re.subn(qualifier, " ", header, count=1)
    if not count:
        return None
    return re.sub(r"[(\[][\s,]*[)\]]", "", rest).strip(" ,._-")
