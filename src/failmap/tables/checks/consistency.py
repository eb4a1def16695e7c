"""Checks of a table of tests against itself: its failure load is the peak, and no test repeats."""

from collections.abc import Collection, Sequence

from failmap.errors import InputError
from failmap.tables import trial_values
from failmap.tables.headers import advice, key_names
from failmap.tables.headers.column import ColumnRole
from failmap.tables.raw_table import RawTable, Row

ROUNDING = 0.01  # the relative difference below which two columns give the same load


def check_peak_load(table: RawTable) -> list[str]:
    """Return a warning for each unused column that is larger than the failure load.

    That is an error if the failure load is named as the load at break, or the larger column is
    named as a failure load too, unless the user has chosen the column.
    """
    has_force = bool(table.columns_of(key_names.FAILURE_FORCE))
    warnings = []
    for load in table.load_columns:
        column = table.columns[load]
        assert column.key
        is_at_break = key_names.is_at_break(column.name)
        if column.key == key_names.FAILURE_STRESS and (has_force or not is_at_break):
            continue  # a stress over another area, such as the adherend's section, is larger too
        for other in table.unexplained_columns:
            ratio = _greatest_ratio(table, load, other, column.key)
            if ratio is None:
                continue
            use_other = advice.column_option(table.columns, other, key_names.shortest(column.key))
            if column.is_declared or not column.rank:  # it would not give way to the other
                use_other += f" {advice.column_option(table.columns, load, 'ignore')}"
            message = (
                f"{table.source}: column {table.columns[other].header!r} is larger than the "
                f"failure load in {column.header!r}, by up to {ratio - 1:.0%}. "
                f"A joint's strength is its peak load. If that column is the peak, give {use_other}"
                f"; if not, give {advice.column_option(table.columns, other, 'ignore')}"
            )
            is_other_a_load = table.columns[other].role is ColumnRole.SPARE_LOAD
            if not column.is_declared and (is_at_break or is_other_a_load):
                raise InputError(message)
            warnings.append(message)
    return warnings


def _greatest_ratio(table: RawTable, load: int, other: int, key: str) -> float | None:
    """Return the greatest ratio of a column to the failure load, if it could hold the peaks."""
    ratios = []
    other_loads = set()
    for row in table.rows:
        failure_load = trial_values.quantity(table, row, load, key)
        other_load = trial_values.quantity(table, row, other, key)
        if failure_load and other_load:
            ratios.append(other_load / failure_load)
            other_loads.add(other_load)
    is_setting = len(ratios) > 2 and len(other_loads) == 1  # such as a load cell's range
    if not ratios or is_setting or max(ratios) < 1 + ROUNDING:
        return None
    smaller_count = sum(ratio < 1 - ROUNDING for ratio in ratios)
    if 5 * smaller_count > len(ratios):  # one row in five may be mistyped
        return None
    return max(ratios)


def check_duplicates(table: RawTable, withdrawn: Collection[int]) -> list[str]:
    """Warn of repeated rows, as when an export is pasted twice. They still count as tests."""
    rows = table.rows_except(withdrawn)
    all_columns = range(len(table.columns))
    # An unheaded column may number the rows, and so hide that they are repeated.
    headed = [index for index, column in enumerate(table.columns) if column.header or column.key]
    originals = _originals(table, rows, all_columns) or _originals(table, rows, headed)
    if not originals:
        return []
    original_rows = table.list_rows(rows[position] for position in originals.values())
    return table.warning(
        [rows[position] for position in originals],
        f"identical to {original_rows}, and counted again. If a test is repeated by mistake, "
        "remove the duplicate, because it makes the interval too narrow",
    )


def _originals(table: RawTable, rows: list[Row], compared: Sequence[int]) -> dict[int, int]:
    """Map the position of each repeated row to that of its original, comparing some columns.

    Rows that have nothing but inputs may agree by chance, so they count only if a run of them
    repeats, or half of the table does.
    """
    first_with: dict[tuple[str, ...], int] = {}
    originals = {}
    for position, row in enumerate(rows):
        original = first_with.setdefault(row.texts(compared), position)
        if original != position:
            originals[position] = original
    if 2 * len(originals) >= len(rows) > 2:
        return originals
    labels = [index for index in compared if table.columns[index].is_label]
    return {
        position: original
        for position, original in originals.items()
        if any(rows[position].texts(labels))
        or originals.get(position - 1) == original - 1
        or originals.get(position + 1) == original + 1
    }
