"""Tables with several columns of failure loads, each of which holds one test of its row."""

from dataclasses import replace

from failmap.tables.cells import is_blank
from failmap.tables.headers.column import REPLICATE_NAME, STATISTIC_ROLES, Column, ColumnRole
from failmap.tables.headers.key_names import FAILURE_STRESS
from failmap.tables.raw_table import RawTable


def expand_replicates(table: RawTable) -> RawTable:
    """Return the table with a row for each test, which is named by its old row and column.

    Any other loads, deviations and counts are statistics of those tests, and are dropped. A
    strength beside the forces is kept, to be checked against the bonded area.
    """
    columns = table.columns
    load_groups = (table.columns_of(columns[index].key) for index in table.load_columns)
    replicates = max(load_groups, key=len)
    if len(replicates) < 2:
        return table
    first = replicates[0]
    shared = [
        index
        for index, column in enumerate(columns)
        if not column.is_load and column.role not in (*STATISTIC_ROLES, ColumnRole.SPARE_LOAD)
    ]
    strengths = [index for index in table.columns_of(FAILURE_STRESS) if index not in replicates]
    strength_columns = [_as_mean_strength(columns[index]) for index in strengths]

    def new_columns(old_columns: list[Column], load: Column) -> list[Column]:
        return [REPLICATE_NAME, *(old_columns[index] for index in shared), *strength_columns, load]

    rows = []
    for row in table.rows:
        row_name = table.row_label(row.cells) or table.list_rows([row])
        shared_cells = [row.cells[index] for index in shared + strengths]
        tested = [index for index in replicates if not is_blank(row.cells[index])]
        for index in tested or [first]:
            column_name = columns[index].name or f"column {index + 1}"
            load = row.columns[index]
            if not load.unit:
                load = load.with_unit(row.columns[first].unit)
            cells = [f"{row_name}, {column_name}", *shared_cells, row.cells[index]]
            rows.append(row._replace(cells=cells, columns=new_columns(row.columns, load)))

    headers = ", ".join(repr(columns[index].header) for index in replicates)
    remarks = (f"each of the columns {headers} holds a test of its row", *table.remarks)
    return replace(table, columns=new_columns(columns, columns[first]), rows=rows, remarks=remarks)


def _as_mean_strength(column: Column) -> Column:
    return Column(
        column.header,
        unit=column.unit,
        role=ColumnRole.SPARE_LOAD,
        related_key=FAILURE_STRESS,
        is_mean=True,
    )
