"""A row with no failure load, whose values are those of the tests beneath it."""

from dataclasses import replace

from failmap.tables.sheet import Sheet


def handed_down(sheet: Sheet) -> Sheet:
    """The first row must be such a row, and each that follows gives new values to the tests beneath it."""
    is_test = [
        any(row.cells[i].strip() for i in sheet.loads) or bool(row.fault) for row in sheet.rows
    ]
    if not any(is_test) or is_test[0]:
        return sheet
    tests = [row for row, found in zip(sheet.rows, is_test, strict=True) if found]
    given = [
        i for i, column in enumerate(sheet.columns) if column.key and sheet.rows[0].cells[i].strip()
    ]
    if not any(not row.cells[i].strip() for row in tests for i in given):
        return sheet
    values: dict[int, str] = {}
    rows, reasons = [], {}
    for n, row in enumerate(sheet.rows):
        own = {i: row.cells[i] for i in given if row.cells[i].strip()}
        if own and not is_test[n]:
            values |= own
            reasons[n] = "the parameters of the tests beneath it"
        cells = [
            values.get(i, cell) if i in given and i not in own else cell
            for i, cell in enumerate(row.cells)
        ]
        rows.append(row._replace(cells=cells) if is_test[n] else row)
    sheet = sheet.warning(
        [rows[n] for n in reasons], "no failure load, and taken for the values of the tests beneath"
    )
    return replace(sheet, rows=rows).without(reasons)
