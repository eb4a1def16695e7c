"""The comparison of one row's numbers with those of the rows that it may be a statistic of."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from failmap.config import scatter, units
from failmap.tables import cells, numbers
from failmap.tables.headers.column import Column
from failmap.tables.raw_table import RawTable
from failmap.tables.rows.statistics import ColumnSample, RoundedNumber, Statistic, statistics_named

#: The positions of the rows that a statistic may be of.
Scope = tuple[int, ...]


class RowNumbers:
    """The numbers in a table's used columns. Each is read once, when it is first needed."""

    def __init__(self, table: RawTable) -> None:
        self._table = table
        self.of_row = cache(self._read_row)
        self.sample = cache(self._gather_sample)

    def has_numbers(self, position: int) -> bool:
        """Return whether a test has a failure load, or a joint has any number."""
        stated = self.of_row(position)
        if self._table.of_tests:
            return any(index in stated for index in self._table.load_columns)
        return bool(stated)

    def repeats(self, position: int, other: int) -> bool:
        """Return whether each number of a row is also in another row."""
        others = self.of_row(other)
        return all(
            index in others and math.isclose(others[index].value, number.value)
            for index, number in self.of_row(position).items()
        )

    def is_distant(self, position: int, scope: Scope) -> bool:
        """Return whether a row has a number that is a factor of 2 beyond those of a scope."""
        for index, number in self.of_row(position).items():
            values = self.sample(scope, index).values
            if values and not min(values) / 2 < number.value < 2 * max(values):
                return True
        return False

    def chance_of_match(self, position: int) -> float:
        """Return the rough probability that all of a row's numbers match others by accident."""
        stated = self.of_row(position).values()
        return math.prod(number.resolution / abs(number.value) for number in stated if number.value)

    def matching_statistic(
        self, position: int, candidates: Sequence[Statistic], scope: Scope
    ) -> Statistic | None:
        """Return the first candidate statistic of a scope that each of a row's numbers is."""
        table = self._table
        stated = self.of_row(position)
        if (not stated and self._has_inputs(position)) or self._has_unshared_word(position, scope):
            return None
        samples = {index: self.sample(scope, index) for index in stated}
        compared = list(stated)
        if table.of_tests:  # a summary may also repeat the dimensions of its tests
            compared = [
                index
                for index, number in stated.items()
                if table.columns[index].is_load or number.value not in samples[index].values
            ] or compared
        for statistic in candidates:
            if all(
                statistic.matches(stated[index], samples[index], allow_rounding=table.of_tests)
                for index in compared
            ):
                return statistic
        return None

    def _has_inputs(self, position: int) -> bool:
        """Return whether a used cell is more than a dash, an error or the name of a statistic."""
        row = self._table.rows[position]
        inputs = [row.cells[index] for index in self._table.used_columns]
        return not all(
            cells.is_blank(cell) or cell.startswith("#") or statistics_named(cell)
            for cell in inputs
        )

    def _has_unshared_word(self, position: int, scope: Scope) -> bool:
        """Return whether a row differs from its scope in an input such as a material's name."""
        rows = self._table.rows
        for index in self._table.used_columns:
            cell = rows[position].cells[index]
            if index in self.of_row(position) or not self._table.columns[index].has_value(cell):
                continue
            others = {cells.one_line(rows[other].cells[index]) for other in scope}
            if others != {cells.one_line(cell)}:
                return True
        return False

    def _read_row(self, position: int) -> dict[int, RoundedNumber]:
        """Return a row's numbers, by the indices of their columns."""
        row = self._table.rows[position]
        stated = {}
        for index, column in enumerate(row.columns):
            if column.is_numeric:
                with suppress(ValueError, OverflowError):
                    stated[index] = _rounded_number(row.cells[index], column, self._table.marks)
        return stated

    def _gather_sample(self, scope: Scope, index: int) -> ColumnSample:
        rows = map(self.of_row, scope)
        stated = [row[index] for row in rows if index in row]
        values = [number.value for number in stated]
        return ColumnSample(values, [number.resolution for number in stated])


def _rounded_number(cell: str, column: Column, marks: numbers.NumberMarks) -> RoundedNumber:
    """Return a cell's number in its column's unit, or raise a ValueError."""
    unsigned = cell.removeprefix("±") if "±" in cell else cell  # a StoredNumber must stay one
    number, unit = numbers.split_unit(unsigned, marks)
    scale = 1.0
    if unit not in ("", "%") and column.dimensions and not scatter.is_scattered(cell):
        scale, _ = units.factor(unit, column.dimensions)
        if column.unit:
            column_scale, _ = units.factor(column.unit, column.dimensions)
            scale /= column_scale
    mantissa, _, exponent = number.lower().partition("e")
    _, _, decimals = mantissa.partition(".")
    last_digit = 10.0 ** (int(exponent or 0) - len(decimals))
    return RoundedNumber(scale * float(number), scale * last_digit)
