"""The columns under a header that has been found, including those under its merged cells."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import dropwhile, groupby

from failmap.config import units
from failmap.errors import InputError
from failmap.tables import cells, numbers
from failmap.tables.checks import load_curves, missing_columns
from failmap.tables.headers import advice, parsing
from failmap.tables.headers.column import Column
from failmap.tables.headers.naming import ColumnNaming, confirm_everyday_keys
from failmap.tables.layout import row_shapes
from failmap.tables.layout.header_search import SEARCHED_LINES, LoadedFile, TableHeader
from failmap.tables.layout.orientation import MAX_SIDEWAYS_LINES
from failmap.tables.raw_table import FileLine, RawTable, Row, padded


def name_columns(file: LoadedFile, written: TableHeader) -> TableHeader:
    """Return the header with the final meaning of each column, or refuse the file."""
    naming = file.naming
    lines = file.lines
    if file.delimiter:
        for line in written.lines_beneath(lines):
            row_shapes.refuse_swallowed_rows(file, line, len(written.columns))

    place = file.table.place(lines[written.last])
    header = _widened(file, written)
    naming.refuse_unmatched(header.columns + written.columns, len(header.columns), place)
    body = header.lines_beneath(lines)
    columns = confirm_everyday_keys(naming.settle(header.columns), (line.cells for line in body))
    header = replace(header, columns=columns)

    if not naming.has_required_column(columns):
        _refuse_curves_among(file, lines)
        raise _missing_column_error(file, columns, body)
    _refuse_curves_among(file, list(dropwhile(_has_only_words, body)))
    _refuse_merged_input(file, header, place)
    return header


def _widened(file: LoadedFile, header: TableHeader) -> TableHeader:
    """Add a column under each part of a merged cell, and any line that divides the failure load."""
    header_cells = file.lines[header.last].cells
    width = max(index + cells.span(cell) for index, cell in enumerate(header_cells))
    columns = padded(header.columns, width, Column(""))
    body = header.lines_beneath(file.lines)
    may_be_divided = file.naming.of_tests and len(body) > 1
    if may_be_divided and (divided := _divided_columns(columns, body[0], file.naming)):
        return replace(header, last=header.last + 1, columns=divided)
    return replace(header, columns=columns)


def _divided_columns(
    columns: list[Column], next_line: FileLine, naming: ColumnNaming
) -> list[Column] | None:
    """Return the columns joined with the next line, if that divides the failure load's column.

    The parts are either replicates, headed 1, 2, 3 or A, B, C, or a mean and its statistics.
    """
    columns = padded(columns, len(next_line.cells), Column(""))
    words = padded(list(map(parsing.unwrapped, next_line.cells)), len(columns), "")
    span = _span_of_load(columns, words)
    if span is None:
        return None
    count = span.stop - span.start
    serials = [str(offset + 1) for offset in range(count)]
    letters = [chr(ord("A") + offset) for offset in range(count)]
    part_words = words[span]
    if part_words in (serials, letters):
        part_words = serials
    elif numbers.has_number(part_words):
        return None
    if numbers.has_number(words[: span.start] + words[span.stop :]):
        return None

    parts = [_part_of_load(columns[span.start], word, naming) for word in part_words]
    if not (parts[0].is_replicate or parts[0].is_mean):
        return None
    joined = [_joined(column, word, naming) for column, word in zip(columns, words, strict=True)]
    joined[span] = parts
    return joined


def _span_of_load(columns: list[Column], words: list[str]) -> slice | None:
    """Return the first failure load and the unheaded columns after it that have words beneath."""
    for start, column in enumerate(columns):
        if column.is_load:
            stop = start + 1
            while stop < len(columns) and words[stop] and not columns[stop].header:
                stop += 1
            if stop > start + 1:
                return slice(start, stop)
    return None


def _part_of_load(load: Column, word: str, naming: ColumnNaming) -> Column:
    part = naming.column(f"{load.header} {word}")
    if part.is_replicate or part.is_mean or part.role:
        return part
    return naming.column(word)


def _joined(column: Column, word: str, naming: ColumnNaming) -> Column:
    """Join a column's header to the word beneath it, unless that would lose its key."""
    joined = naming.column(f"{column.header} {word}")
    if word == column.header or (column.key and not joined.key):
        return column
    return joined


def _refuse_merged_input(file: LoadedFile, header: TableHeader, place: str) -> None:
    """Refuse an input's header over two columns of numbers, as either could be the input."""
    for index, cell in enumerate(file.lines[header.last].cells):
        column = header.columns[index]
        span = cells.span(cell)
        if span == 1 or not column.is_numeric or not header.columns[index + 1].is_unnamed:
            continue
        body = header.lines_beneath(file.lines)
        if numbers.has_number(line.cell(index + 1) for line in body):
            complaint = f"is merged across columns {index + 1} to {index + span}"
            fault = advice.divided_fault(column, index, complaint, file.naming.of_tests)
            raise InputError(f"{place}: {fault}")


def _refuse_curves_among(file: LoadedFile, lines: list[FileLine]) -> None:
    """In a file of tests, refuse a load curve under any header that names no failure load."""
    if file.naming.of_tests:
        for block in _blocks_of_numbers(file, lines):
            if not block.load_columns:
                load_curves.refuse_curve(block)


def _missing_column_error(
    file: LoadedFile, columns: list[Column], body: list[FileLine]
) -> InputError:
    """Offer the header's columns, and any headers with units down the left, as the missing one."""
    if body:
        columns = _with_units_beneath(columns, body[0])
    first_cells = [line.cells[0] for line in body[:MAX_SIDEWAYS_LINES]]
    sideways = [Column(cell) for cell in first_cells if cell.endswith(("]", ")"))]
    blocks = list(_blocks_of_numbers(file, file.lines[:SEARCHED_LINES]))
    return missing_columns.missing_column_error(file.table, columns + sideways, blocks)


def _has_only_words(line: FileLine) -> bool:
    return not numbers.has_number(line.cells)


def _blocks_of_numbers(file: LoadedFile, lines: list[FileLine]) -> Iterator[RawTable]:
    """Yield each run of lines with numbers as a table, headed by the words above it."""
    above: list[FileLine] = []
    for is_words, run in groupby(lines, key=_has_only_words):
        if is_words:
            above = list(run)
        elif above:
            columns = _columns_of_block(above, file.naming)
            rows = [Row(line.number, line.fitted(len(columns)), columns) for line in run]
            marks = numbers.infer_marks((cell for row in rows for cell in row.cells), ",")
            if not marks.decimal:
                marks = numbers.NumberMarks(",", ".")
            yield replace(file.table, columns=columns, rows=rows, marks=marks)


def _columns_of_block(above: list[FileLine], naming: ColumnNaming) -> list[Column]:
    """Return the columns of the last line of words, or of the one before if the last has units."""
    last = above[-1]
    if len(above) > 1 and any(units.is_unit(cell.strip("()[] ")) for cell in last.cells):
        return _with_units_beneath(naming.columns(above[-2].cells), last)
    return naming.columns(last.cells)


def _with_units_beneath(columns: list[Column], next_line: FileLine) -> list[Column]:
    """Return the columns with any units that the next line has, alone or after its numbers."""
    columns = list(columns)
    for index, cell in enumerate(next_line.cells[: len(columns)]):
        unit = cell.lstrip("0123456789., ").strip("()[] ")
        if units.is_unit(unit):
            columns[index] = columns[index].with_unit(unit)
    return columns
