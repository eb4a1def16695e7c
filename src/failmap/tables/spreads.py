"""Columns of deviations, of coefficients of variation and of counts."""

import re
from collections import Counter
from dataclasses import replace

from failmap.config.definition.keys import KEYS
from failmap.config.values import scatter
from failmap.tables import cells, numbers
from failmap.tables.cells import Exact
from failmap.tables.headers import Column, Role
from failmap.tables.sheet import Row, Sheet

_COUNT = re.compile(r"[\s,;]*\(?\bn\s*=\s*(\d+)\)?$", re.IGNORECASE)  # 4.4 ± 0.1 (n = 5)
_MEAN = re.compile(r"\b(mean|average|avg|mittelwert)\b", re.IGNORECASE)
_NONE = ("", "-", "–", "n/a")


def joined(sheet: Sheet, of_tests: bool) -> Sheet:
    """The sheet with each spread written into the cells that it is of; a fit's means then stand for their tests."""
    done = set[int]()
    sheet = replace(sheet, columns=[_unless_numbering(sheet, i) for i in range(len(sheet.columns))])
    for i in range(len(sheet.columns)):
        owner = _owner(sheet, i, of_tests)
        if owner is None:
            sheet = _with_warning_if_unread(sheet, sheet.columns[i])
            continue
        if owner not in done and not (
            sheet.columns[owner].is_load and _lists_each_test(sheet, owner, i)
        ):
            sheet = _with_spread(sheet, owner, i)
        done.add(owner)
        columns = [
            replace(each, is_told=True) if j == i else each for j, each in enumerate(sheet.columns)
        ]
        sheet = replace(sheet, columns=columns)
    return _with_means(sheet) if of_tests else sheet


def _with_warning_if_unread(sheet: Sheet, column: Column) -> Sheet:
    if not (column.is_told and column.role in (Role.SD, Role.COV)):
        return sheet
    warning = f"column {column.header!r} only passes through, as no column has the values whose scatter it is"
    return replace(sheet, warnings=[*sheet.warnings, f"{sheet.source}: {warning}"])


def _unless_numbering(sheet: Sheet, i: int) -> Column:
    """A column n that runs 1, 2, 3 numbers the tests, and does not count them."""
    column = sheet.columns[i]
    if column.role is not Role.COUNT or column.is_told or len(sheet.rows) < 3:
        return column
    found = [int(word) for row in sheet.rows if (word := cells.words(row.cells[i])).isdecimal()]
    is_numbering = len(found) == len(sheet.rows) and found[0] <= 2 and found == sorted(set(found))
    return replace(column, role=None, is_told=True) if is_numbering else column


def _owner(sheet: Sheet, i: int, of_tests: bool) -> int | None:
    """The column whose spread another is, if it is to be read. One that does not say is of the column on its left."""
    column = sheet.columns[i]
    if column.role not in (Role.SD, Role.COV):
        return None
    if column.of:
        owner = next((j for j, each in enumerate(sheet.columns) if each.key == column.of), None)
    elif column.is_told and of_tests:
        owner = sheet.loads[0]
    else:
        owner = next(
            (
                j
                for j in reversed(range(i))
                if sheet.columns[j].role not in (Role.SD, Role.COV, Role.COUNT)
            ),
            None,
        )
    if owner is None or not sheet.columns[owner].numeric:
        return None
    return owner if column.is_told or (of_tests and sheet.columns[owner].is_load) else None


def _lists_each_test(sheet: Sheet, load: int, spread: int) -> bool:
    """Whether the loads are single tests, with the statistics of their group beside them."""
    if sheet.columns[load].is_mean or _MEAN.search(sheet.columns[load].header):
        return False
    if any(
        _MEAN.search(column.header.replace("_", " ")) and not column.key for column in sheet.columns
    ):
        return True
    shared = [
        i
        for i, column in enumerate(sheet.columns)
        if i == spread or (column.key and not column.is_load)
    ]
    groups = [tuple(cells.words(row.cells[i]) for i in shared) for row in sheet.rows]
    counts, sizes = [_count(sheet, row) for row in sheet.rows], Counter(groups)
    is_repeated = all(
        str(sizes[group]) == count for group, count in zip(groups, counts, strict=True)
    )
    return is_repeated or (any(counts) and not all(counts))


def _with_spread(sheet: Sheet, owner: int, i: int) -> Sheet:
    column, factor = sheet.columns[i], 0.0
    if column.role is Role.COV:
        sheet, factor = _percent_each(sheet, i)
    rows = []
    for row in sheet.rows:
        try:
            if cells.words(row.cells[i]) not in _NONE and row.cells[owner].strip():
                cell = Exact(
                    f"{sheet.value(row, owner)[1]} ± {_spread(sheet, row, i, factor)}".strip()
                )
                row = row._replace(cells=[*row.cells[:owner], cell, *row.cells[owner + 1 :]])
        except ValueError as error:
            row = row._replace(
                fault=row.fault
                or f"column {sheet.columns[owner].header!r} or {column.header!r} {error}"
            )
        rows.append(row)
    remark = f"column {column.header!r} is the scatter of {sheet.columns[owner].key}"
    return replace(sheet, rows=rows, remarks=(remark, *sheet.remarks))


def _split(sheet: Sheet, cell: object) -> tuple[str, str]:
    return numbers.split(cell if isinstance(cell, str) else Exact(cell), sheet.marks)


def _spread(sheet: Sheet, row: Row, i: int, factor: float) -> str:
    """A cell as it would be written after a ±. A `factor` makes a percentage of it."""
    cell = row.cells[i]
    number, unit = _split(
        sheet, scatter.SIGN.sub("", cell) if scatter.SIGN.match(str(cell)) else cell
    )
    if factor and unit not in ("", "%"):
        raise ValueError(f"is {cell}, but a coefficient of variation has no unit")
    if factor:
        return f"{float(number) * (1 if unit else factor):.12g}%"
    in_header = re.search(r"%|(?<=[(\[])[^()\[\]]+(?=[)\]]$)", row.columns[i].header)
    return f"{number} {unit or row.columns[i].unit or (in_header[0] if in_header else '')}"


def _percent_each(sheet: Sheet, i: int) -> tuple[Sheet, float]:
    """What makes a percentage of a coefficient of variation that has no % sign. A guess is stated."""
    column = sheet.columns[i]
    if re.search(r"%|percent|pct", f"{column.header} {column.unit}", re.IGNORECASE):
        return sheet, 1
    bare = [
        row
        for row in sheet.rows
        if re.fullmatch(r"[\d.,]+", getattr(row.cells[i], "shown", "") or cells.words(row.cells[i]))
    ]
    are_percentages = any(re.match("0*[1-9]", cells.words(row.cells[i])) for row in bare)
    reading = (
        "a percentage, since some are 1 or more"
        if are_percentages
        else "a fraction; if it is not, head it [%]"
    )
    return sheet.warning(
        bare, f"column {column.header!r} is read as {reading}"
    ), 1 if are_percentages else 100


def _count(sheet: Sheet, row: Row) -> str:
    found = (
        cells.words(row.cells[i])
        for i, column in enumerate(sheet.columns)
        if column.role is Role.COUNT
    )
    return next(found, "").removesuffix(".0")


def _with_means(sheet: Sheet) -> Sheet:
    """A load with a deviation and a count stands for that many tests. Its cell becomes the plain load."""
    rows, single = [], []
    for row in sheet.rows:
        is_mean = any(sheet.columns[i].is_mean for i in sheet.loads)
        for i in sorted(
            sheet.loads, key=lambda i: sheet.columns[i].key or "", reverse=True
        ):  # a force has the last word
            if scatter.is_scattered(_COUNT.sub("", row.cells[i])):
                row, is_mean = _as_mean(sheet, row, i), True
        rows.append(row)
        if is_mean and row.tests == 1 and _count(sheet, row) != "1":
            single.append(row)
    what = "counted as one test; a mean stands for all its tests only with their deviation and a column n for their count"
    return replace(sheet, rows=rows).warning(single, what)


def _as_mean(sheet: Sheet, row: Row, i: int) -> Row:
    column, own = sheet.columns[i], _COUNT.search(row.cells[i])
    count = own[1] if own else _count(sheet, row) or "1"
    before, after = row.cells[:i], row.cells[i + 1 :]
    if own:
        row = row._replace(cells=[*before, row.cells[i][: own.start()], *after])
    if not (count.isdecimal() and int(count)):
        return row._replace(
            fault=f"its count of tests is {count!r}, and must be a whole number from 1"
        )
    try:
        written = sheet.value(row, i)[1]
        load = scatter.quantity(written, KEYS[column.key or ""].dimensions)
    except ValueError as error:
        return row._replace(fault=f"column {column.header!r}: {column.key} {error}")
    variation = load.sd / load.value if int(count) > 1 and load.value else 0.0
    return row._replace(
        cells=[*before, Exact(scatter.parts(written)[0]), *after],
        tests=int(count),
        variation=variation,
    )
