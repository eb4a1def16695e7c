"""A table as it was read: its columns, its rows of text, and an account of all its other lines."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

from failmap.config import keys
from failmap.tables import numbers
from failmap.tables.cells import one_line
from failmap.tables.headers.column import CellValue, Column

T = TypeVar("T")
MAX_LISTED = 10  # row numbers in one message


class FileLine(NamedTuple):
    """A line of a file that is not blank, split into cells."""

    number: int
    cells: list[str]

    def cell(self, index: int) -> str:
        """Return one cell, which is empty beyond the end of the line."""
        return self.cells[index] if index < len(self.cells) else ""

    def fitted(self, width: int) -> list[str]:
        """Return the cells, cut or padded to a width."""
        return padded(self.cells[:width], width, "")


class Row(NamedTuple):
    """One joint or test, with a cell for each column."""

    number: int
    cells: list[Any]
    #: The table's columns, with the units that are in force at this row.
    columns: list[Column]
    #: Why the row cannot be read, if it cannot.
    fault: str | None = None
    #: Whether its test was stopped unbroken, so that its failure load is a lower bound.
    is_run_out: bool = False
    #: The number of tests that it stands for. If there are several, its failure load is their mean.
    tests: int = 1
    #: The coefficient of variation of those tests, as a fraction.
    variation: float = 0.0

    def has_text(self, index: int) -> bool:
        """Return whether the cell of a used column is not empty."""
        return bool(self.cells[index].strip())

    def texts(self, indices: Iterable[int]) -> tuple[str, ...]:
        """Return the cells at some indices, each as one line of text."""
        return tuple(one_line(self.cells[index]) for index in indices)

    def with_cells(self, new_cells: Mapping[int, str]) -> Self:
        """Return the row with the cells at some indices replaced."""
        cells = [new_cells.get(index, cell) for index, cell in enumerate(self.cells)]
        return self._replace(cells=cells)


class LeftOut(NamedTuple):
    """A line that is no joint or test, with the reason."""

    number: int
    label: str
    reason: str


@dataclass
class RowClassification:
    """What one rule has decided about the rows of a table. Rows are given by their positions."""

    #: Why each row that is to be left out is no joint or test.
    reasons: dict[int, str] = field(default_factory=dict)
    #: The new form of rows that stay, such as with a fault or with their empty cells filled.
    amended: dict[int, Row] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class RawTable:
    """A table whose every line and column is accounted for, but whose cells are still text.

    Each step of the pipeline returns a new one. It has no columns or rows until its body is read.
    """

    #: The file, and any sheet, to begin a message with.
    source: str
    #: Whether it is a table of tests, for a fit, and not one of joints to assess.
    of_tests: bool
    #: What the file was taken to be, as in "comma-separated text".
    form: str = "columns"
    #: What a message calls one of its rows: "line", "row", or "column" if it was transposed.
    row_word: str = "line"
    #: The character between the cells of its file. A workbook has none.
    delimiter: str | None = None
    #: The SHA-256 of its file.
    digest: str = ""
    header_place: str = ""
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    marks: numbers.NumberMarks = field(default_factory=numbers.NumberMarks)
    warnings: list[str] = field(default_factory=list)
    #: How its other lines and columns were read. These are shown only in its explanation.
    remarks: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = ()

    @property
    def row_noun(self) -> str:
        """What each of its rows stands for."""
        return "test" if self.of_tests else "joint"

    @cached_property
    def used_columns(self) -> list[int]:
        """The indices of the columns that set a key."""
        return [index for index, column in enumerate(self.columns) if column.key]

    @cached_property
    def load_columns(self) -> list[int]:
        """The indices of the columns of failure loads."""
        return [index for index, column in enumerate(self.columns) if column.is_load]

    @cached_property
    def design_columns(self) -> list[int]:
        """The indices of the columns that set any key but a failure load."""
        return [index for index in self.used_columns if index not in self.load_columns]

    @cached_property
    def unexplained_columns(self) -> list[int]:
        """The indices of the unused columns that the cross-checks may compare with used ones."""
        return [index for index, column in enumerate(self.columns) if column.is_unexplained]

    @property
    def displaced_keys(self) -> list[str]:
        """The config's keys and sections that its columns take the place of."""
        used_keys = [column.key for column in self.columns if column.key]
        return [displaced for key in used_keys for displaced in keys.displaced(key)]

    def columns_of(self, key: str | None) -> list[int]:
        """Return the indices of the columns that set a key."""
        return [index for index in self.used_columns if self.columns[index].key == key]

    def cells_of(self, index: int) -> list[Any]:
        """Return one column's cell in each row."""
        return [row.cells[index] for row in self.rows]

    def rows_except(self, positions: Collection[int]) -> list[Row]:
        """Return the rows other than those at some positions."""
        return [row for position, row in enumerate(self.rows) if position not in positions]

    def value(self, row: Row, index: int) -> CellValue:
        """Read one cell of a used column, or raise a ValueError as `Column.read` does."""
        column = row.columns[index]
        value = column.read(row.cells[index], self.marks)
        if column.unit != self.columns[index].unit:  # the results' header would mislead
            return value._replace(echo=value.text)
        return value

    def row_label(self, cells: Sequence[Any]) -> str:
        """Return a row's cell in the first unused column, preferring a column with a header."""
        labels = [
            (column, cell)
            for column, cell in zip(self.columns, cells, strict=True)
            if column.is_label
        ]
        if not labels:
            return ""
        _, label = next(((column, cell) for column, cell in labels if column.header), labels[0])
        printable = (letter if letter.isprintable() else " " for letter in one_line(label))
        return one_line("".join(printable))

    def row_name(self, row: Row) -> str:
        """Return a row's label, or else its first cell that holds words."""
        texts = (cell for cell in map(one_line, row.cells) if cell and not numbers.is_number(cell))
        return self.row_label(row.cells) or next(texts, "")

    def place(self, row: Row | FileLine) -> str:
        """Return the file and the line of a row, to begin a message with."""
        return f"{self.source}, {self.row_word} {row.number}"

    def list_rows(self, rows: Iterable[Row | FileLine]) -> str:
        """Return a phrase such as "lines 3 and 4". Replicates from one line name it once."""
        return list_numbers(list(dict.fromkeys(row.number for row in rows)), self.row_word)

    def warning(self, rows: Sequence[Row | FileLine], complaint: str) -> list[str]:
        """Return a list of one warning about some rows, or an empty list if there are no rows."""
        if not rows:
            return []
        return [f"{self.source}, {self.list_rows(rows)}: {complaint}"]

    def warning_at(self, positions: Iterable[int], complaint: str) -> list[str]:
        """Return the `warning` about the rows at some positions."""
        return self.warning([self.rows[position] for position in positions], complaint)

    def empty_cell_warning(self, index: int) -> list[str]:
        """Return a list of one warning if a used column has empty cells, or else an empty list."""
        empty = [row.number for row in self.rows if not row.has_text(index)]
        if not empty:
            return []
        lines = list_numbers(empty, self.row_word)
        return [f"{self.source}, {lines}: {self.columns[index].empty_warning}"]

    def with_warnings(self, warnings: Iterable[str]) -> Self:
        """Return the table with further warnings."""
        return replace(self, warnings=[*self.warnings, *warnings])

    def with_column(self, index: int, column: Column) -> Self:
        """Return the table with one column replaced. The rows keep the columns that they have."""
        columns = list(self.columns)
        columns[index] = column
        return replace(self, columns=columns)

    def apply(self, classification: RowClassification) -> Self:
        """Return the table as a rule has classified it. No other code removes a row."""
        rows = []
        left_out = list(self.left_out)
        for position, row in enumerate(self.rows):
            if reason := classification.reasons.get(position):
                left_out.append(LeftOut(row.number, self.row_name(row), reason))
            else:
                rows.append(classification.amended.get(position, row))
        left_out.sort(key=lambda line: line.number)
        table = replace(self, rows=rows, left_out=tuple(left_out))
        return table.with_warnings(classification.warnings)

    def without_keys(self, unwanted: Sequence[str], reason: str) -> Self:
        """Return the table with the columns of some keys unused, and with a warning for each."""
        headers = [column.header for column in self.columns if column.key in unwanted]
        if not headers:
            return self

        def unused(columns: list[Column]) -> list[Column]:
            return [
                Column(column.header) if column.key in unwanted else column for column in columns
            ]

        obsolete = []  # an empty cell of an unused column no longer takes the config's value
        for index in self.used_columns:
            if self.columns[index].header in headers:
                obsolete += self.empty_cell_warning(index)
        warnings = [warning for warning in self.warnings if warning not in obsolete]
        for header in headers:
            warnings.append(f"{self.source}: column {header!r} only passes through, as {reason}")
        rows = [row._replace(columns=unused(row.columns)) for row in self.rows]
        return replace(self, columns=unused(self.columns), rows=rows, warnings=warnings)


def padded(items: list[T], length: int, filler: T) -> list[T]:
    """Return a copy of a list that is at least as long as `length`."""
    return items + [filler] * (length - len(items))


def list_numbers(row_numbers: list[int], row_word: str) -> str:
    """Return a phrase that lists one or more rows, such as "lines 3, 4 and 9"."""
    shown = [str(number) for number in row_numbers[:MAX_LISTED]]
    if len(row_numbers) > MAX_LISTED:
        shown.append(f"{len(row_numbers) - MAX_LISTED:,} more")
    *others, last = shown
    if not others:
        return f"{row_word} {last}"
    return f"{row_word}s {', '.join(others)} and {last}"
