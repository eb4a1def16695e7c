"""Several columns of failure loads, as a row for each test."""

from dataclasses import replace

from failmap.tables import headers, readings
from failmap.tables.headers import Column, Role
from failmap.tables.sheet import Sheet
from failmap.tables.spellings import STRESS

NAME = Column("test", is_told=True)


def unfolded(sheet: Sheet) -> Sheet:
    """Each test is named by its row and its column. Other loads, and deviations, are statistics of those tests."""
    keys = [sheet.columns[i].key for i in sheet.loads]
    repeated = [i for i in sheet.loads if sheet.columns[i].key == max(keys, key=keys.count)]
    if len(repeated) < 2:
        return sheet
    others = [
        i
        for i, column in enumerate(sheet.columns)
        if not column.is_load and column.role not in (Role.SD, Role.COV, Role.COUNT, Role.SPARE)
    ]
    # A strength beside the forces is kept, to be checked against the bonded area.
    strengths = {
        i: Column(column.header, unit=column.unit, role=Role.SPARE, of=STRESS, is_mean=True)
        for i, column in enumerate(sheet.columns)
        if column.key == STRESS and i not in repeated
    }
    rows = []
    for row in sheet.rows:
        tested = [i for i in repeated if not readings.is_blank(row.cells[i])]
        for i in tested or repeated[:1]:
            column = headers.name_of(sheet.columns[i].header) or f"column {i + 1}"
            name = f"{sheet.label(row.cells) or f'{sheet.row_word} {row.number}'}, {column}"
            load = (
                row.columns[i]
                if row.columns[i].unit
                else row.columns[i].with_unit(row.columns[repeated[0]].unit)
            )
            columns = [NAME, *(row.columns[j] for j in others), *strengths.values(), load]
            cells = [name, *(row.cells[j] for j in [*others, *strengths]), row.cells[i]]
            rows.append(row._replace(cells=cells, columns=columns))
    columns = [
        NAME,
        *(sheet.columns[j] for j in others),
        *strengths.values(),
        sheet.columns[repeated[0]],
    ]
    remark = f"each of the columns {', '.join(repr(sheet.columns[i].header) for i in repeated)} holds a test of its row"
    return replace(sheet, columns=columns, rows=rows, remarks=(remark, *sheet.remarks))
