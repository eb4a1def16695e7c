"""Checks of a table of tests against itself: that its failure load is the peak, and that no test is in it twice."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from failmap.errors import InputError
from failmap.tables import cells, headers, readings, refusals, spellings
from failmap.tables.headers import Role
from failmap.tables.sheet import Row, Sheet, listed

ROUNDING = 0.01  # the relative difference below which two columns give the same load


def with_peak_checked(sheet: Sheet) -> Sheet:
    """Refuse a load at break, or any load beside a named peak, if another column is larger. Otherwise warn of it."""
    has_force = any(column.key == spellings.FORCE for column in sheet.columns)
    for load in sheet.loads:
        column = sheet.columns[load]
        key = column.key or ""
        is_at_break = spellings.is_at_break(headers.name_of(column.header))
        if key == spellings.STRESS and (has_force or not is_at_break):
            continue  # a stress over another area, such as the adherend's section, is larger too
        for other in readings.unused_columns(sheet):
            ratio = _excess(sheet, load, other, key)
            if ratio is None:
                continue
            message = (
                f"{sheet.source}: column {sheet.columns[other].header!r} is larger than the failure load in "
                f"{column.header!r}, by up to {ratio - 1:.0%}. A joint's strength is its peak load. If that column is "
                f"the peak, give {refusals.option(sheet.columns, other, spellings.shortest(key))}"
            )
            if column.is_told or not column.rank:
                message += f" {refusals.option(sheet.columns, load, 'ignore')}"
            message += f"; if not, give {refusals.option(sheet.columns, other, 'ignore')}"
            if not column.is_told and (is_at_break or sheet.columns[other].role is Role.SPARE):
                raise InputError(message)
            sheet = replace(sheet, warnings=[*sheet.warnings, message])
    return sheet


def _excess(sheet: Sheet, load: int, other: int, key: str) -> float | None:
    """The greatest ratio of another column to the failure load, if that column could be the tests' peak loads."""
    pairs = []
    for row in sheet.rows:
        failure_load = readings.quantity(sheet, row, load, key)
        other_load = readings.quantity(sheet, row, other, key)
        if failure_load and other_load:
            pairs.append((failure_load, other_load))
    is_setting = (
        len(pairs) > 2 and len({other_load for _, other_load in pairs}) == 1
    )  # such as a load cell's range
    ratios = [other_load / failure_load for failure_load, other_load in pairs]
    if not ratios or is_setting or max(ratios) < 1 + ROUNDING:
        return None
    smaller = sum(ratio < 1 - ROUNDING for ratio in ratios)
    return max(ratios) if 5 * smaller <= len(ratios) else None  # one row in five may be mistyped


def with_repeats_named(sheet: Sheet, withdrawn: Collection[int]) -> Sheet:
    """Warn of rows that repeat earlier ones, as when an export is pasted twice. They still count."""
    rows = [row for n, row in enumerate(sheet.rows) if n not in withdrawn]
    every_column = range(len(sheet.columns))
    headed_columns = [
        i for i, column in enumerate(sheet.columns) if column.header or column.key
    ]  # no row numbers
    repeats = _repeats(sheet, rows, every_column) or _repeats(sheet, rows, headed_columns)
    if not repeats:
        return sheet
    originals = listed(
        list(dict.fromkeys(original.number for original, _ in repeats)), sheet.row_word
    )
    return sheet.warning(
        [repeat for _, repeat in repeats],
        f"identical to {originals}, and counted again. If a test is repeated by mistake, remove the duplicate, "
        "because it makes the interval too narrow",
    )


def _repeats(sheet: Sheet, rows: Sequence[Row], columns: Sequence[int]) -> list[tuple[Row, Row]]:
    """Each original with its repeat. Rows with nothing but inputs agree by chance, so several in a run must repeat."""
    first_with: dict[tuple[str, ...], int] = {}
    original_of: dict[int, int] = {}
    for n, row in enumerate(rows):
        original = first_with.setdefault(tuple(cells.words(row.cells[i]) for i in columns), n)
        if original != n:
            original_of[n] = original
    describing = [i for i in columns if not (sheet.columns[i].key or sheet.columns[i].role)]
    repeats = []
    for n, original in original_of.items():
        is_described = any(cells.words(rows[n].cells[i]) for i in describing)
        is_in_run = original_of.get(n - 1) == original - 1 or original_of.get(n + 1) == original + 1
        if is_described or is_in_run or 2 * len(original_of) >= len(rows) > 2:
            repeats.append((rows[original], rows[n]))
    return repeats
