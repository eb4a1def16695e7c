"""From a table's rows as they are written to its joints, or its tests."""

from dataclasses import replace

from failmap.tables import (
    cross_checks,
    curves,
    notes,
    numbers,
    parameters,
    replicates,
    spreads,
    summaries,
    unused_columns,
    validity,
)
from failmap.tables.cells import Exact, bare, without_footnote
from failmap.tables.directions import Directions
from failmap.tables.sheet import Sheet, gaps


def finished(
    sheet: Sheet,
    directions: Directions,
    place: str,
    delimiter: str | None,
    are_all_joints: bool = False,
) -> Sheet:
    """`place` is the header's. A frame's rows `are_all_joints`, each with a result; a fit still picks its tests."""
    of_tests = directions.naming.of_tests
    sheet = replace(sheet, marks=_marks(sheet, delimiter, of_tests))
    curves.refuse(sheet, of_tests)
    if of_tests:
        sheet = _tests(sheet, directions.keep)
    elif not are_all_joints:
        sheet = summaries.left_out(sheet)
    sheet = spreads.joined(_with_warnings_of_cells(sheet), of_tests)
    if of_tests:
        sheet = cross_checks.with_peak_checked(sheet)
    of_columns = unused_columns.warnings(sheet, place, of_tests)
    empty = gaps(sheet.source, sheet.columns, sheet.rows, sheet.row_word)
    return replace(sheet, warnings=[*of_columns, *sheet.warnings, *empty])


def _marks(sheet: Sheet, delimiter: str | None, of_tests: bool) -> numbers.Marks:
    used = [i for i, column in enumerate(sheet.columns) if column.numeric]
    found = [row.cells[i] for row in sheet.rows for i in used]
    for i, column in enumerate(sheet.columns):
        if column.role and (of_tests or column.is_told):
            found += [row.cells[i] for row in sheet.rows if isinstance(row.cells[i], str)]
    return numbers.marks(found, delimiter)


def _tests(sheet: Sheet, keep: tuple[str, ...]) -> Sheet:
    sheet = parameters.handed_down(sheet)
    named = validity.named(sheet, keep)
    sheet = summaries.left_out(sheet, of_tests=True, withdrawn=validity.reasons(sheet), kept=named)
    sheet = notes.left_out(sheet, kept=validity.named(sheet, keep) | validity.reasons(sheet).keys())
    sheet = cross_checks.with_repeats_named(sheet, withdrawn=validity.reasons(sheet))
    sheet = validity.without_withdrawn(replicates.unfolded(sheet), keep)
    return validity.with_run_outs(sheet)


def _with_warnings_of_cells(sheet: Sheet) -> Sheet:
    """Of those that hold more, or other, than the number that is read."""
    for i, column in enumerate(sheet.columns):
        if not column.numeric:
            continue
        marked = [row for row in sheet.rows if _has_footnote(row.cells[i])]
        sheet = sheet.warning(
            marked, f"column {column.header!r} has a footnote mark, which is no part of the number"
        )
        sheet = _with_warnings_of_formats(sheet, i)
    return sheet


def _with_warnings_of_formats(sheet: Sheet, i: int) -> Sheet:
    """Warn where a column's number format scales its cells, or gives them another unit than its header does."""
    scaled, in_other_unit = [], []
    for row in sheet.rows:
        cell = row.cells[i]
        if not isinstance(cell, Exact) or not cell.shown or cell.fault:
            continue
        unit = cell.shown.partition(" ")[2]
        if cell.is_scaled:
            scaled.append(row)
        elif unit and row.columns[i].takes(unit) and not row.columns[i].is_in(unit):
            in_other_unit.append(row)
    for rows, effect in (
        (scaled, "scales the stored number"),
        (in_other_unit, "has another unit than the header"),
    ):
        if rows:
            cell = rows[0].cells[i]
            cause = f"the number format {cell.number_format} of column {sheet.columns[i].header!r} {effect}"
            sheet = sheet.warning(
                rows, f"{cause}; a cell is read as it is shown, such as {cell.shown}"
            )
    return sheet


def _has_footnote(cell: str) -> bool:
    if cell[:1].isdecimal() and cell[-1].isdecimal():
        return False
    return without_footnote(bare(cell)) != bare(cell)
