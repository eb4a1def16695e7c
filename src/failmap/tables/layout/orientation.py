"""Transposing a table that has a column for each specimen, and its headers down the left."""

from dataclasses import replace
from itertools import zip_longest

from failmap.config.values import units
from failmap.errors import InputError
from failmap.tables import cells, numbers
from failmap.tables.headers.column import Column
from failmap.tables.headers.naming import ColumnNaming
from failmap.tables.layout import header_search
from failmap.tables.layout.header_search import LoadedFile, TableHeader
from failmap.tables.raw_table import FileLine, LeftOut

MAX_SIDEWAYS_LINES = 200  # a longer file is never transposed


def upright(file: LoadedFile) -> LoadedFile:
    """Return the file with a line for each specimen. A transposed line has its column's number."""
    sideways = _sideways_lines(file.lines, file.naming)
    if not sideways:
        return file
    table = file.table
    first_width = max(len(_unmerged_cells(sideways[0])), len(sideways[0].cells))
    for line in sideways:
        if _width(line) > first_width:  # its values cannot be matched with the specimens
            raise InputError(
                f"{table.place(line)}: more cells than the table's first {table.row_word} has; "
                "is a decimal comma splitting a number?"
            )

    outside = [line for line in file.lines if line not in sideways]
    left_out = tuple(
        LeftOut(line.number, " ".join(line.cells).strip(), "outside the table") for line in outside
    )
    table = table.with_warnings(table.warning(outside, "outside the table, and not used"))
    form = f"{table.form} with a column for each joint"
    table = replace(table, form=form, row_word="column", left_out=left_out)
    return LoadedFile(table, _transposed(sideways), file.naming)


def header_either_way(lines: list[FileLine], naming: ColumnNaming) -> TableHeader | None:
    """Return the best header of some lines, whichever way their table lies."""
    if sideways := _sideways_lines(lines, naming):
        lines = _transposed(sideways)
    return header_search.best_header(lines, naming)


def _sideways_lines(lines: list[FileLine], naming: ColumnNaming) -> list[FileLine]:
    """Return the lines of the table if only its first column can be its header, or else none."""
    if len(lines) >= MAX_SIDEWAYS_LINES:
        return []
    series = [line for line in lines if _is_series(line, naming)]
    if not naming.has_required_column(_leading_column(line, naming) for line in series):
        return []
    header = header_search.best_header(lines, naming)
    if header and header_search.has_numbers_beneath(header.columns, header.lines_beneath(lines)):
        return []
    start = lines.index(series[0])
    while start and _could_list_specimens(lines[start - 1]):
        start -= 1
    return [line for line in lines[start:] if _width(line) > 1]


def _transposed(lines: list[FileLine]) -> list[FileLine]:
    columns = zip_longest(*map(_unmerged_cells, lines), fillvalue="")
    return [
        FileLine(number, list(column))
        for number, column in enumerate(columns, 1)
        if "".join(column).strip()
    ]


def _leading_column(line: FileLine, naming: ColumnNaming) -> Column:
    """Return the column that a line would be, with its first text as the header."""
    return naming.column(next(filter(str.strip, line.cells), ""))


def _is_series(line: FileLine, naming: ColumnNaming) -> bool:
    """Return whether a line is the name of a key, and then several numbers."""
    count = sum(cells.span(cell) for cell in line.cells if numbers.is_number(cell))
    return count > 1 and _leading_column(line, naming).is_numeric


def _could_list_specimens(line: FileLine) -> bool:
    """Return whether a line has several values, and is no setting such as "Width,25,mm"."""
    if not "".join(line.cells[1:]).strip():  # a title, however many columns it is merged across
        return False
    if _width(line) == 3:
        return not units.is_unit(_unmerged_cells(line)[2].strip())
    return _width(line) > 3


def _width(line: FileLine) -> int:
    """Return the number of columns up to the end of a line's last text."""
    ends = (index + cells.span(cell) for index, cell in enumerate(line.cells) if cell.strip())
    return max(ends, default=0)


def _unmerged_cells(line: FileLine) -> list[str]:
    """Return a line's cells, with a value that is merged across specimens repeated for each."""
    written = line.cells[: _width(line)]
    unmerged = list(written)
    for index, cell in enumerate(written):
        span = cells.span(cell)
        if index and span > 1:
            unmerged[index : index + span] = [cell] * span
    return unmerged
