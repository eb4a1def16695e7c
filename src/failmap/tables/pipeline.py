"""The steps by which a file or a DataFrame becomes a table of joints or of tests, in their order.

Any step may raise an InputError. The order is significant: each rule about rows sees the table
without the rows that earlier rules have left out, and the warnings are listed as they arise.
"""

from dataclasses import replace
from typing import Any

from failmap.tables import numbers
from failmap.tables.checks import cell_warnings, consistency, load_curves, unused_columns
from failmap.tables.expansion import replicates, run_outs, scatter_columns
from failmap.tables.files import frames, loading
from failmap.tables.headers.directions import TableDirections
from failmap.tables.layout import body, header_columns, header_search, orientation
from failmap.tables.raw_table import RawTable
from failmap.tables.rows import notes, parameters, summaries, validity


def read_file(
    path: str,
    encoding: str | None = None,
    sheet: str | None = None,
    directions: TableDirections | None = None,
) -> RawTable:
    """Read delimited text or a workbook, whose `sheet` may be chosen by its name or its number."""
    directions = directions or TableDirections()
    file = loading.load(path, encoding, sheet, directions.naming)
    file = orientation.upright(file)
    header = header_search.locate(file)
    header = header_columns.name_columns(file, header)
    table = body.BodyReader(file, header).read()
    return _interpret(table, directions.keep, may_have_summaries=True)


def read_frame(frame: Any, directions: TableDirections) -> RawTable:
    """Read a mapping of columns, or a DataFrame of pandas or polars.

    Every row of a frame of joints gets a result, so only a frame of tests has rows left out.
    """
    table = frames.load(frame, directions.naming)
    return _interpret(table, directions.keep, may_have_summaries=False)


def _interpret(table: RawTable, keep: tuple[str, ...], may_have_summaries: bool) -> RawTable:
    """Classify the rows, expand the tests and cross-check a table whose columns are named."""
    table = replace(table, marks=_number_marks(table))
    load_curves.refuse_curve(table)

    if table.of_tests:
        table = _select_tests(table, keep)
    elif may_have_summaries:
        table = table.apply(summaries.classify(table))

    table = table.with_warnings(cell_warnings.check_cells(table))
    table = scatter_columns.attach_scatter(table)
    if table.of_tests:
        table = scatter_columns.expand_means(table)
        table = table.with_warnings(consistency.check_peak_load(table))

    warnings = unused_columns.check_unused(table) + table.warnings
    for index in table.used_columns:
        warnings += table.empty_cell_warning(index)
    return replace(table, warnings=warnings)


def _select_tests(table: RawTable, keep: tuple[str, ...]) -> RawTable:
    """Leave out the rows that are no valid tests, and give each replicate a row of its own."""
    table = table.apply(parameters.classify(table))
    table = table.apply(summaries.classify(table, keep))
    table = table.apply(notes.classify(table, keep))
    table = table.with_warnings(consistency.check_duplicates(table, validity.withdrawn_rows(table)))
    table = replicates.expand_replicates(table)  # first, as one replicate alone may be struck out
    table = table.apply(validity.classify(table, keep))
    return run_outs.mark_run_outs(table)


def _number_marks(table: RawTable) -> numbers.NumberMarks:
    """Infer the decimal mark from every column whose numbers will be read."""
    cells = []
    for index, column in enumerate(table.columns):
        if column.is_numeric or (column.role and (table.of_tests or column.is_declared)):
            cells += [cell for cell in table.cells_of(index) if isinstance(cell, str)]
    return numbers.infer_marks(cells, table.delimiter)
