"""Run-outs, which are tests that were stopped unbroken, so that their loads are lower bounds."""

import re
from dataclasses import replace

from failmap.tables import numbers
from failmap.tables.cells import StoredNumber, unquoted
from failmap.tables.headers.column import Column, ColumnRole
from failmap.tables.raw_table import RawTable
from failmap.tables.rows import validity

_UNBROKEN = re.compile(
    r"run[- ]?out|no (failure|break|fracture)|(did not|didn't) (fail|break)|not broken|unbroken|"
    r"kein bruch"
)
_UNBROKEN_SUFFIX = re.compile(rf"[\s,(]+(?:{_UNBROKEN.pattern})\)?$", re.IGNORECASE)


def mark_run_outs(table: RawTable) -> RawTable:
    """Mark each row whose load is a bound, or that says so in words. Its load becomes plain."""
    rows = []
    marked_in_words = []
    for row in table.rows:
        bounds = {index: load for index in table.load_columns if (load := _bound(row.cells[index]))}
        if bounds:
            row = row.with_cells(bounds)._replace(is_run_out=True)
        elif any(map(_says_unbroken, table.columns, row.cells)):
            row = row._replace(is_run_out=True)
            marked_in_words.append(row)
        rows.append(row)
    warnings = table.warning(
        marked_in_words, "marked as a run-out, so its load is used as a lower bound"
    )
    return replace(table, rows=rows).with_warnings(warnings)


def _bound(cell: str) -> str | None:
    """Return the load in a cell such as ">4.2" or "4.2 (run-out)", and None for any other cell."""
    written = unquoted(cell)
    load = _UNBROKEN_SUFFIX.sub("", numbers.AT_LEAST.sub("", written))
    if load == written or not numbers.is_number(load):
        return None
    return StoredNumber(load) if isinstance(cell, StoredNumber) else load


def _says_unbroken(column: Column, cell: object) -> bool:
    if column.key or column.is_ignored:
        return False
    words = validity.plain_words(cell)
    if column.role is ColumnRole.RUN_OUT and (validity.YES.fullmatch(words) or words == "x"):
        return True
    return any(_UNBROKEN.fullmatch(clause.strip()) for clause in re.split("[,;:(]", words))
