"""The search for the header among the lines of a file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple

from failmap.errors import InputError
from failmap.tables import numbers
from failmap.tables.checks import missing_columns
from failmap.tables.headers import parsing
from failmap.tables.headers.column import Column
from failmap.tables.headers.naming import ColumnNaming
from failmap.tables.raw_table import FileLine, RawTable

SEARCHED_LINES = 200
MAX_JOINTS = 1_000_000
MAX_LINES = MAX_JOINTS + SEARCHED_LINES  # no more of a file is read


class LoadedFile(NamedTuple):
    """The lines of a file, before its table has been found among them."""

    #: What is known of the table so far. It has no columns or rows yet.
    table: RawTable
    lines: list[FileLine]
    naming: ColumnNaming
    #: The character between the cells of a line. A workbook or a transposed table has none.
    delimiter: str | None = None


@dataclass(frozen=True)
class TableHeader:
    """A header's columns, and the positions of its first and its last line."""

    first: int
    last: int
    columns: list[Column]
    #: Descriptions of any words in the upper line that stand over a used column but add nothing.
    unread: tuple[str, ...] = ()

    @property
    def score(self) -> tuple[int, int]:
        """The number of keys that it names, and then the number of its headed columns."""
        return len(_keys_of(self.columns)), sum(bool(column.header) for column in self.columns)

    def lines_beneath(self, lines: list[FileLine]) -> list[FileLine]:
        """Return the lines of its file that follow it."""
        return lines[self.last + 1 :]


def locate(file: LoadedFile) -> TableHeader:
    """Return a file's header. If no line names a key, that is its widest line of words."""
    lines = file.lines
    header = best_header(lines, file.naming) or _widest_line_of_words(lines)
    if header is None:
        raise missing_columns.missing_column_error(file.table, [], [])
    body = header.lines_beneath(lines)
    if len(body) > MAX_JOINTS or len(lines) == MAX_LINES:
        raise InputError(f"{file.table.source}: the limit is a million joints")
    if file.delimiter and _lacks_cell_over_row_numbers(header, body):
        return replace(header, columns=[Column(""), *header.columns])
    return header


def best_header(lines: Sequence[FileLine], naming: ColumnNaming) -> TableHeader | None:
    """Return the first of the headers that name the most keys, or None if no line names any."""
    positions = range(min(len(lines), SEARCHED_LINES))
    headers = (header_at(lines, position, naming) for position in positions)
    return max(filter(None, headers), key=lambda header: header.score, default=None)


def header_at(lines: Sequence[FileLine], position: int, naming: ColumnNaming) -> TableHeader | None:
    """Return the header that ends on a line, if one does."""
    line = lines[position]
    if sum(map(_is_value, line.cells)) > len(line.cells) / 2:
        return None
    columns = [naming.column(cell) for cell in line.cells]
    if _is_setting(columns, line.cells):
        return None
    if position and _are_adjacent(lines[position - 1], line):
        upper_cells = lines[position - 1].cells
        if stacked := _stacked_columns(upper_cells, columns, naming):
            unread = _unread_words(upper_cells, columns, stacked)
            return TableHeader(position - 1, position, stacked, unread)
    if _keys_of(columns):
        return TableHeader(position, position, columns)
    return None


def has_numbers_beneath(columns: Sequence[Column], lines: Iterable[FileLine]) -> bool:
    """Return whether any line has a number in a column that sets a numeric key."""
    return any(
        column.is_numeric and numbers.is_number(cell)
        for line in lines
        for column, cell in zip(columns, line.cells, strict=False)
    )


def _keys_of(columns: Iterable[Column]) -> set[str]:
    return {column.key for column in columns if column.key}


def _widest_line_of_words(lines: Sequence[FileLine]) -> TableHeader | None:
    headers = [
        TableHeader(position, position, [Column(parsing.unwrapped(cell)) for cell in line.cells])
        for position, line in enumerate(lines[:SEARCHED_LINES])
        if not numbers.has_number(line.cells)
    ]
    return max(headers, key=lambda header: header.score, default=None)


def _is_value(cell: str) -> bool:
    """Return whether a cell is a number, and not a symbol such as 2a."""
    return numbers.is_number(cell) and not cell.strip().startswith(("2a", "2W", "2w"))


def _is_setting(columns: list[Column], cells: list[str]) -> bool:
    """Return whether a key is followed by its value, as in "Width,100,mm"."""
    for column, next_cell in zip(columns, cells[1:], strict=False):
        if column.is_numeric:
            if _is_value(next_cell):
                return True
        elif column.accepts(next_cell):
            return True
    return False


def _are_adjacent(upper: FileLine, lower: FileLine) -> bool:
    """Return whether no blank line lies between two lines, whose cells may have line breaks."""
    return upper.number + "".join(upper.cells).count("\n") + 1 == lower.number


def _stacked_columns(
    upper_cells: list[str], lower_columns: list[Column], naming: ColumnNaming
) -> list[Column] | None:
    """Return the columns of a header on two lines, if the upper line changes what any one means.

    An upper cell spans the empty cells to its right, as a merged cell does, unless it is a title.
    """
    if any(map(_is_value, upper_cells)):
        return None
    phrases = {cell for cell in upper_cells if cell.strip()}
    is_title = len(phrases) == 1 and upper_cells[0] in phrases
    stacked = []
    spanning = ""
    for upper, lower in zip_longest(map(str.strip, upper_cells), lower_columns):
        if upper or is_title:
            spanning = upper or ""
        if lower and lower.header:
            stacked.append(_column_under(spanning, lower, naming))
        else:
            stacked.append(naming.column(upper or ""))

    upper_keys = _keys_of(map(naming.column, upper_cells))
    lower_keys = _keys_of(lower_columns)
    stacked_keys = _keys_of(stacked)
    each_line_has_some = not is_title and upper_keys < stacked_keys and lower_keys < stacked_keys
    if each_line_has_some or stacked_keys - upper_keys - lower_keys:
        return stacked
    return None


def _column_under(upper: str, lower: Column, naming: ColumnNaming) -> Column:
    """Join a column's header to the words above it, unless that would lose its meaning."""
    if upper == lower.header:  # a cell that is merged down both lines
        upper = ""
    joined = naming.column(f"{upper} {lower.header}")
    if lower.is_declared or (lower.key and not joined.key):
        return lower
    return joined


def _unread_words(
    upper_cells: list[str], lower_columns: list[Column], stacked: list[Column]
) -> tuple[str, ...]:
    uppers = map(str.strip, upper_cells)
    return tuple(
        f"{upper!r} above {lower.header!r}"
        for upper, lower, column in zip(uppers, lower_columns, stacked, strict=False)
        if lower.key and column is lower and upper not in ("", lower.header)
    )


def _lacks_cell_over_row_numbers(header: TableHeader, body: list[FileLine]) -> bool:
    """Return whether each row begins with its number, unheaded, as R's write.table leaves it."""
    if not body or header.columns[0].key:  # under an input, 1,5 may be a split number
        return False
    return all(
        len(line.cells) == len(header.columns) + 1
        and line.cells[0] == str(serial)
        and not numbers.is_number(line.cells[1])
        for serial, line in enumerate(body, 1)
    )
