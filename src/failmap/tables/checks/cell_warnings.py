"""Warnings about cells that hold more, or other, than the number that is read from them."""

from failmap.tables.cells import StoredNumber, unquoted, without_footnote
from failmap.tables.raw_table import RawTable, Row


def check_cells(table: RawTable) -> list[str]:
    """Return the warnings about the footnote marks and the number formats of the used columns."""
    warnings = []
    for index, column in enumerate(table.columns):
        if column.is_numeric:
            warnings += table.warning(
                [row for row in table.rows if _has_footnote(row.cells[index])],
                f"column {column.header!r} has a footnote mark, which is no part of the number",
            )
            warnings += _check_formats(table, index)
    return warnings


def _has_footnote(cell: str) -> bool:
    if cell[:1].isdecimal() and cell[-1].isdecimal():
        return False
    return without_footnote(unquoted(cell)) != unquoted(cell)


def _check_formats(table: RawTable, index: int) -> list[str]:
    """Warn where a number format scales a cell, or gives it another unit than its header does."""
    scaled = []
    in_other_unit = []
    for row in table.rows:
        cell = row.cells[index]
        if not isinstance(cell, StoredNumber) or not cell.shown or cell.fault:
            continue
        column = row.columns[index]
        _, _, unit = cell.shown.partition(" ")
        if cell.is_scaled:
            scaled.append(row)
        elif unit and column.accepts_unit(unit) and not column.agrees_with(unit):
            in_other_unit.append(row)
    return [
        *_format_warning(table, index, scaled, "scales the stored number"),
        *_format_warning(table, index, in_other_unit, "has another unit than the header"),
    ]


def _format_warning(table: RawTable, index: int, rows: list[Row], effect: str) -> list[str]:
    if not rows:
        return []
    example = rows[0].cells[index]
    return table.warning(
        rows,
        f"the number format {example.number_format} of column {table.columns[index].header!r} "
        f"{effect}; a cell is read as it is shown, such as {example.shown}",
    )
