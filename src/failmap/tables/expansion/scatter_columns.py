"""Columns of standard deviations, of coefficients of variation and of counts of tests."""

import re
from collections import Counter
from dataclasses import replace

from failmap.config import scatter
from failmap.tables import numbers
from failmap.tables.cells import StoredNumber, one_line
from failmap.tables.headers.column import SCATTER_ROLES, STATISTIC_ROLES, ColumnRole
from failmap.tables.headers.key_names import FAILURE_FORCE, FAILURE_STRESS
from failmap.tables.raw_table import RawTable, Row

#: The end of a cell such as "4.4 ± 0.1 (n = 5)".
_COUNT_SUFFIX = re.compile(r"[\s,;]*\(?\bn\s*=\s*(?P<count>\d+)\)?$", re.IGNORECASE)
_MEAN = re.compile(r"\b(mean|average|avg|mittelwert)\b", re.IGNORECASE)
_UNIT_IN_HEADER = re.compile(r"%|(?<=[(\[])[^()\[\]]+(?=[)\]]$)")
_NO_SCATTER = ("", "-", "–", "n/a")


def attach_scatter(table: RawTable) -> RawTable:
    """Write each column of scatter into the cells that it is the scatter of, as "4.4 ± 0.1".

    If one column has several columns of scatter, only the first is read.
    """
    for index, column in enumerate(table.columns):
        if column.role is ColumnRole.COUNT and not column.is_declared and _is_serial(table, index):
            table = table.with_column(index, replace(column, role=None, is_declared=True))

    with_scatter = set()
    for index, column in enumerate(table.columns):
        if column.role not in SCATTER_ROLES:
            continue
        owner = _owner(table, index)
        if owner is not None:
            if owner not in with_scatter and not _lists_single_tests(table, owner, index):
                table = _attach(table, owner, index)
            with_scatter.add(owner)
            table = table.with_column(index, replace(column, is_declared=True))
        elif column.is_declared:
            warning = (
                f"{table.source}: column {column.header!r} only passes through, "
                "as no column has the values whose scatter it is"
            )
            table = table.with_warnings([warning])
    return table


def expand_means(table: RawTable) -> RawTable:
    """Let a failure load with a deviation and a count stand for that many tests.

    Its cell becomes the plain load, and its row takes the count and the coefficient of variation.
    """
    # The force comes last, so that its scatter outranks the stress's.
    loads = table.columns_of(FAILURE_STRESS) + table.columns_of(FAILURE_FORCE)
    has_column_of_means = any(table.columns[index].is_mean for index in loads)
    rows = []
    counted_once = []
    for row in table.rows:
        is_mean = has_column_of_means
        for index in loads:
            if scatter.is_scattered(_COUNT_SUFFIX.sub("", row.cells[index])):
                row = _as_mean(table, row, index)
                is_mean = True
        rows.append(row)
        if is_mean and row.tests == 1 and _count_cell(table, row) != "1":
            counted_once.append(row)
    warnings = table.warning(
        counted_once,
        "counted as one test; a mean stands for all its tests only with their deviation "
        "and a column n for their count",
    )
    return replace(table, rows=rows).with_warnings(warnings)


def _is_serial(table: RawTable, index: int) -> bool:
    """Return whether a column rises as 1, 2, 3 does, and so numbers the tests."""
    texts = list(map(one_line, table.cells_of(index)))
    if len(texts) < 3 or not all(map(str.isdecimal, texts)):
        return False
    serials = list(map(int, texts))
    return serials[0] <= 2 and serials == sorted(set(serials))


def _owner(table: RawTable, index: int) -> int | None:
    """Return the column whose scatter another column is, or None if that is not to be read."""
    columns = table.columns
    column = columns[index]
    if column.related_key:
        candidates = table.columns_of(column.related_key)
    elif column.is_declared and table.of_tests:
        candidates = table.load_columns
    else:  # the nearest column on its left
        lefts = reversed(range(index))
        candidates = [left for left in lefts if columns[left].role not in STATISTIC_ROLES]
    if not candidates:
        return None
    owner = columns[candidates[0]]
    if owner.is_numeric and (column.is_declared or (table.of_tests and owner.is_load)):
        return candidates[0]
    return None


def _lists_single_tests(table: RawTable, owner: int, scatter_index: int) -> bool:
    """Return whether a column has the loads of single tests, beside their group's statistics."""
    load = table.columns[owner]
    if not load.is_load or load.is_mean or _MEAN.search(load.header):
        return False
    unused_headers = [column.header for column in table.columns if not column.key]
    if any(_MEAN.search(header.replace("_", " ")) for header in unused_headers):
        return True
    counts = [_count_cell(table, row) for row in table.rows]
    if any(counts) and not all(counts):  # the count stands in only one row of each group
        return True
    groups = [row.texts([*table.design_columns, scatter_index]) for row in table.rows]
    sizes = Counter(groups)
    return counts == [str(sizes[group]) for group in groups]


def _attach(table: RawTable, owner: int, index: int) -> RawTable:
    column = table.columns[index]
    percent_per_unit = None
    if column.role is ColumnRole.COV:
        percent_per_unit, warnings = _percent_per_unit(table, index)
        table = table.with_warnings(warnings)
    rows = []
    for row in table.rows:
        if row.has_text(owner) and one_line(row.cells[index]) not in _NO_SCATTER:
            try:
                mean = table.value(row, owner).text
                deviation = _scatter_text(table, row, index, percent_per_unit)
                row = row.with_cells({owner: StoredNumber(f"{mean} ± {deviation}".strip())})
            except ValueError as error:
                fault = f"column {table.columns[owner].header!r} or {column.header!r} {error}"
                row = row._replace(fault=row.fault or fault)
        rows.append(row)
    remark = f"column {column.header!r} is the scatter of {table.columns[owner].key}"
    return replace(table, rows=rows, remarks=(remark, *table.remarks))


def _scatter_text(table: RawTable, row: Row, index: int, percent_per_unit: int | None) -> str:
    """Return a cell as it would follow a ±. A standard deviation has no `percent_per_unit`."""
    cell = row.cells[index]
    unsigned = cell if isinstance(cell, str) else StoredNumber(cell)
    if scatter.SIGN.match(unsigned):
        unsigned = scatter.SIGN.sub("", unsigned)
    number, unit = numbers.split_unit(unsigned, table.marks)
    if percent_per_unit is None:
        column = row.columns[index]
        in_header = _UNIT_IN_HEADER.search(column.header)
        header_unit = in_header[0] if in_header else ""
        return f"{number} {unit or column.unit or header_unit}"
    if unit == "%":
        return f"{float(number):.12g}%"
    if unit:
        raise ValueError(f"is {cell}, but a coefficient of variation has no unit")
    return f"{float(number) * percent_per_unit:.12g}%"


def _percent_per_unit(table: RawTable, index: int) -> tuple[int, list[str]]:
    """Return the factor that makes a percentage of a bare coefficient of variation.

    It is 1 or 100. If that is a guess, the list has a warning that states it.
    """
    column = table.columns[index]
    if re.search(r"%|percent|pct", f"{column.header} {column.unit}", re.IGNORECASE):
        return 1, []
    bare_rows = [row for row in table.rows if _is_bare_number(row.cells[index])]
    if any(re.match("0*[1-9]", one_line(row.cells[index])) for row in bare_rows):
        factor = 1
        reading = "a percentage, since some are 1 or more"
    else:
        factor = 100
        reading = "a fraction; if it is not, head it [%]"
    return factor, table.warning(bare_rows, f"column {column.header!r} is read as {reading}")


def _is_bare_number(cell: object) -> bool:
    if isinstance(cell, StoredNumber) and cell.shown:
        cell = cell.shown
    return bool(re.fullmatch(r"[\d.,]+", one_line(cell)))


def _count_cell(table: RawTable, row: Row) -> str:
    """Return the text in a row's first column of counts, which is empty if there is none."""
    for column, cell in zip(table.columns, row.cells, strict=True):
        if column.role is ColumnRole.COUNT:
            return one_line(cell).removesuffix(".0")
    return ""


def _as_mean(table: RawTable, row: Row, index: int) -> Row:
    """Return a row whose failure load has a deviation as one that stands for several tests."""
    column = table.columns[index]
    count = _count_cell(table, row) or "1"
    if suffix := _COUNT_SUFFIX.search(row.cells[index]):
        count = suffix["count"]
        row = row.with_cells({index: row.cells[index][: suffix.start()]})
    if not (count.isdecimal() and int(count)):
        return row._replace(
            fault=f"its count of tests is {count!r}, and must be a whole number from 1"
        )
    try:
        written = table.value(row, index).text
        load = scatter.quantity(written, column.dimensions)
    except ValueError as error:
        return row._replace(fault=f"column {column.header!r}: {column.key} {error}")
    tests = int(count)
    variation = load.sd / load.value if tests > 1 and load.value else 0.0
    mean, _, _ = scatter.parts(written)
    return row.with_cells({index: StoredNumber(mean)})._replace(tests=tests, variation=variation)
