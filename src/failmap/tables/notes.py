"""Rows among tests whose labels are unlike the specimens': titles of groups, and notes beneath the table."""

from contextlib import suppress

from failmap.config.definition.keys import KEYS
from failmap.tables import labels, numbers
from failmap.tables.labels import Label
from failmap.tables.sheet import Row, Sheet

FAR = 2.0  # as a ratio to the nearest test's load


def left_out(sheet: Sheet, kept: set[int]) -> Sheet:
    """A note is set apart from the tests, and has no number like theirs. Any other such row counts, with a warning."""
    odd = [
        n
        for n, label in enumerate(labels.of_rows(sheet))
        if label is Label.ODD and _is_worded(sheet, n)
    ]
    usual = sorted(set(range(len(sheet.rows))) - set(odd))
    loads = [load for n in usual if (load := _load(sheet, sheet.rows[n]))]
    if not loads:
        return sheet
    reasons = {}
    for n in set(odd) - kept:
        row, load = sheet.rows[n], _load(sheet, sheet.rows[n])
        is_apart = row.number - sheet.rows[usual[-1]].number > n - usual[-1] > 0
        if not any(
            cell.strip()
            for cell, column in zip(row.cells, sheet.columns, strict=True)
            if column.key
        ):
            reasons[n] = "a title or a note, with no values"
        elif (
            is_apart
            and _count_of_values(sheet, row) < 2
            and not min(loads) / FAR < load < max(loads) * FAR
        ):
            reasons[n] = "a note beneath the table"
    sheet = sheet.warning(
        [sheet.rows[n] for n in sorted(reasons)],
        "taken for a note and not a test, and left out; --keep with its name would count it",
    )
    counted = [sheet.rows[n] for n in odd if n not in reasons.keys() | kept]
    return sheet.warning(
        counted, "labelled unlike the other specimens, but taken as a test"
    ).without(reasons)


def _count_of_values(sheet: Sheet, row: Row) -> int:
    """How many of a row's inputs can be read. A note such as "Speed,1.3" has one at most."""
    count = 0
    for i, column in enumerate(sheet.columns):
        with suppress(ValueError):
            count += column.key in KEYS and KEYS[column.key].accepts(sheet.value(row, i)[1])
    return count


def _is_worded(sheet: Sheet, n: int) -> bool:
    """A row whose label is merely missing is a test like any other."""
    row = sheet.rows[n]
    return bool(sheet.label(row.cells)) or (bool(sheet.name(row)) and not _load(sheet, row))


def _load(sheet: Sheet, row: Row) -> float:
    """0 if it has none."""
    cell = next((row.cells[i] for i in sheet.loads if row.cells[i].strip()), "")
    try:
        return float(
            numbers.split(
                cell.lstrip(">≥= ") if numbers.AT_LEAST.match(cell) else cell, sheet.marks
            )[0]
        )
    except ValueError:
        return 0.0
