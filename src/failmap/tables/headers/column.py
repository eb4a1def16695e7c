"""A column of a table, and the reading of its cells as values of a config key."""

import re
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import NamedTuple, Self

from failmap.config import degrees, keys, scatter, text, units
from failmap.config.keys import BOTH_NU, KEYS
from failmap.tables import numbers
from failmap.tables.cells import StoredNumber, one_line, unquoted, without_footnote

BRACKETS = re.compile(r"\[(?P<square>[^\]]*)\]|\((?P<round>(?:[^()]|\([^()]*\))*)\)")


class ColumnRole(Enum):
    """What a column that sets no key may say of its row. The values are the words of --column."""

    SD = "sd"
    COV = "cov"
    COUNT = "count"
    VALID = "valid"
    INVALID = "invalid"
    RUN_OUT = "run_out"
    SPARE_LOAD = "spare"  # a failure load, where another column has a better one


SCATTER_ROLES = (ColumnRole.SD, ColumnRole.COV)
STATISTIC_ROLES = (*SCATTER_ROLES, ColumnRole.COUNT)


class CellValue(NamedTuple):
    """A cell that has been read."""

    #: The value as a config would give it, such as "4.31 kN".
    text: str
    #: The value as the results repeat it, which is without the unit if the header has that.
    echo: str


@dataclass(frozen=True)
class Column:
    """A column, with the config key that it sets. One that sets none is copied to the results."""

    header: str
    #: The key as the header spells it, which may say whether a toughness is a G or a K.
    spelling: str | None = None
    unit: str = ""
    #: Why the header cannot be trusted to mean its key.
    fault: str | None = None
    #: Whether its meaning is settled, as by the user, so that there is nothing to guess or warn of.
    is_declared: bool = False
    role: ColumnRole | None = None
    #: The key whose scatter it gives, or whose spare load it is.
    related_key: str | None = None
    #: Of the columns that could be the failure load, the lowest is used. A key's own name is 0.
    rank: float = 0
    #: Whether its failure loads are means of several tests.
    is_mean: bool = False
    #: Whether it is one of several columns of failure loads, each of which holds a test.
    is_replicate: bool = False

    @cached_property
    def name(self) -> str:
        """The header without what it has in brackets."""
        return without_brackets(self.header)

    @cached_property
    def key(self) -> str | None:
        """The canonical config key that it sets, if any."""
        return self.spelling and keys.SPELLINGS[self.spelling]

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it sets a key to a number, and not to a word."""
        return self.key is not None and (self.key == BOTH_NU or KEYS[self.key].is_number)

    @cached_property
    def is_load(self) -> bool:
        """Whether it has the force or the stress at which a test failed."""
        return self.key in KEYS and KEYS[self.key].meaning.is_test

    @property
    def dimensions(self) -> tuple[units.Dimension, ...]:
        """The physical dimensions that its key may have. A ratio or a word has none."""
        return KEYS[self.key].dimensions if self.key in KEYS else ()

    @property
    def is_unnamed(self) -> bool:
        """Whether it has no header, and the user has not said what it is."""
        return not (self.header or self.is_declared)

    @property
    def is_label(self) -> bool:
        """Whether it has no key and no role, so that its cells may name the rows."""
        return not (self.key or self.role)

    @property
    def is_ignored(self) -> bool:
        """Whether it is declared to have no key and no role, so that its cells say nothing."""
        return self.is_declared and self.is_label

    @property
    def is_unexplained(self) -> bool:
        """Whether it is unused, undeclared and has no role but that of a spare load."""
        return not (self.key or self.is_declared) and self.role in (None, ColumnRole.SPARE_LOAD)

    @property
    def empty_warning(self) -> str:
        """The warning about an empty cell in this column, without its place."""
        return f"column {self.header!r} is empty, so the config's value is used, if it has one"

    def with_unit(self, unit: str) -> Self:
        """Return the column in another unit. A dash or the like means that it has none."""
        if unit.lower() in text.NO_UNIT:
            unit = ""
        return replace(self, unit=unit)

    def accepts(self, value: str) -> bool:
        """Return whether the column has a key, and a config could give that key this value."""
        return self.key in KEYS and KEYS[self.key].accepts(value)

    def accepts_unit(self, unit: str) -> bool:
        """Return whether the text is a unit that the column's key can have."""
        if unit == "%" and self.is_numeric and self.key in KEYS:
            return self.accepts("50%")
        if self.dimensions:
            return units.fits(unit, self.dimensions)
        return unit.lower() in text.NO_UNIT

    def unit_fault(self, unit: str) -> str:
        """Return the complaint about a unit that the column does not accept."""
        return f"{unit!r} is not a unit that {self.key} can have"

    def agrees_with(self, unit: str) -> bool:
        """Return whether a unit is the column's, however it is spelt, or either is unstated."""
        dimensions = self.dimensions
        if not (self.unit and unit and dimensions):
            return True
        if not (self.accepts_unit(unit) and self.accepts_unit(self.unit)):
            return unit == self.unit
        if units.TEMPERATURE in dimensions and degrees.zero(unit) != degrees.zero(self.unit):
            return False
        return units.factor(unit, dimensions) == units.factor(self.unit, dimensions)

    def has_value(self, cell: str) -> bool:
        """Return whether a cell gives the column's key a number, or a word that it accepts."""
        if self.is_numeric:
            return numbers.is_number(cell) or self._is_named_number(cell)
        return bool(cell.strip()) and self.key in KEYS and self.accepts(unquoted(cell))

    def _is_named_number(self, cell: str) -> bool:
        """Return whether a cell is a word that stands for a number, such as "triangular"."""
        return cell.isalpha() and self.accepts(cell)

    def read(self, cell: str, marks: numbers.NumberMarks) -> CellValue:
        """Read one of the column's cells. A unit in the cell outranks the column's.

        The message of a ValueError continues a sentence that begins with the key.
        """
        if not self.is_numeric or self._is_named_number(cell):
            value = unquoted(cell)
        elif not numbers.SIMPLE.fullmatch(cell) and scatter.is_scattered(without_footnote(cell)):
            value = self._read_scattered(cell, marks)
        else:
            number, unit = numbers.split_unit(cell, marks)
            value = f"{number} {unit or self.unit}".strip()
            if not unit:
                return CellValue(value, echo=number)
            is_percentage = unit == "%" and isinstance(cell, StoredNumber)
            if is_percentage and self.accepts_unit("ratio") and not self.accepts_unit("%"):
                value = f"{float(number) / 100:.15g}"  # a reserve factor of 1.5 may show as 150%
        return CellValue(value, echo=value)

    def _read_scattered(self, cell: str, marks: numbers.NumberMarks) -> str:
        """Return a cell such as "0,38 ± 0,04" with decimal points, and a unit after each number."""
        mean, sd, distribution = scatter.parts(without_footnote(unquoted(cell)))
        if isinstance(cell, StoredNumber):
            marks = numbers.NumberMarks(".")
        mean, mean_unit = numbers.split_unit(mean, marks)
        sd, sd_unit = numbers.split_unit(sd, marks)
        unit = mean_unit or sd_unit.strip("%") or self.unit
        return one_line(f"{mean} {unit} ± {sd} {sd_unit or unit} {distribution}")


#: The column that is added to name each test, when a row's replicates become rows of their own.
REPLICATE_NAME = Column("test", is_declared=True)


def without_brackets(header: str) -> str:
    """Return a header without what it has in brackets, which is usually a unit."""
    return one_line(BRACKETS.sub(" ", header))
