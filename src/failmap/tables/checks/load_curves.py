"""The refusal of a raw load curve, whose rows are samples of one test and not separate tests."""

import re
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from failmap.errors import InputError
from failmap.numerics.ranges import Array
from failmap.tables import numbers, trial_values
from failmap.tables.cells import as_text, one_line
from failmap.tables.headers.key_names import FAILURE_FORCE, FAILURE_STRESS
from failmap.tables.raw_table import RawTable, Row

#: A ramp's largest step, and its largest fall on the way to the peak, as fractions of the peak.
MAX_RAMP_STEP = 0.35
MAX_RAMP_SETBACK = 0.1
#: The fewest points of a ramp, and the fraction of the peak below which it starts.
MIN_RAMP_POINTS = 6
MAX_RAMP_START = 0.2
#: The same for a ramp that stands beside an abscissa, which is a column of times or of travels.
MIN_RAMP_POINTS_WITH_ABSCISSA = 4
MAX_RAMP_START_WITH_ABSCISSA = 1 / 3
#: Half of von Neumann's ratio, the mean square step over the variance, is about 1 for separate
#: tests. A curve of enough points has less than this.
MAX_SMOOTH_RATIO = 0.35
MIN_SMOOTH_POINTS = 8
#: The change from one step to the next, over the step, is about 1 for separate tests, even if they
#: are sorted. A curve of enough points, which starts low enough, has less than this.
MAX_REGULAR_RATIO = 0.25
MIN_REGULAR_POINTS = 20
MAX_REGULAR_START = 0.7
_ABSCISSA = re.compile(
    r"((test|total|elapsed|crosshead|tensile|standard|axial) ?)?"
    r"(t|time|zeit|prüfzeit|temps|tiempo|extension|displacement|disp|elongation|strain|stroke|"
    r"position|travel|deflection|crosshead|weg|dehnung|déplacement)( (in )?(s|sec|min|mm|in))?"
)
_BARE_LOAD = re.compile(r"load|force|kraft|standardkraft|charge|carga")
_SERVICE_LOADS = ("joint.force", "joint.shear_stress", "joint.normal_stress")


def refuse_curve(table: RawTable) -> None:
    """Raise an InputError that gives the peak, if the table is a load curve.

    A table of joints may well step through failure loads on purpose, so it is taken for a curve
    only beside a time or a travel.
    """
    candidates = table.load_columns
    if table.of_tests:
        candidates = candidates + _other_load_columns(table)
    for index in candidates:
        would_be_fitted = table.of_tests and (index in table.load_columns or not table.load_columns)
        for rows in _runs_of_one_joint(table, index):
            loads = _magnitudes(table, rows, index)
            has_abscissa = _has_abscissa(table, rows)
            if (has_abscissa or would_be_fitted) and _is_curve(loads, has_abscissa):
                raise _curve_error(table, index, rows, peak=rows[loads.argmax()])


def _other_load_columns(table: RawTable) -> list[int]:
    """Return the columns of forces, and then those of stresses, that are no failure loads."""
    sampled_rows = table.rows[: trial_values.SAMPLED_ROWS : 10]

    def has_unit_of(key: str, index: int) -> bool:
        return any(trial_values.quantity(table, row, index, key) for row in sampled_rows)

    forces = []
    stresses = []
    for index, column in enumerate(table.columns):
        if column.is_load or column.is_declared or column.role:
            continue
        if _BARE_LOAD.fullmatch(column.name.lower()) or has_unit_of(FAILURE_FORCE, index):
            forces.append(index)
        if has_unit_of(FAILURE_STRESS, index):
            stresses.append(index)
    return forces + stresses


def _runs_of_one_joint(table: RawTable, load: int) -> Iterator[list[Row]]:
    """Yield the runs of rows that have a load and one design, and are not named as specimens."""
    design = [
        index for index in table.design_columns if table.columns[index].key not in _SERVICE_LOADS
    ]
    loaded = [
        row for row in table.rows if numbers.magnitude(row.cells[load], table.marks) is not None
    ]
    for _, run in groupby(loaded, key=lambda row: row.texts(design)):
        rows = list(run)
        if len(rows) >= MIN_RAMP_POINTS_WITH_ABSCISSA and not _are_named(rows):
            yield rows


def _are_named(rows: list[Row]) -> bool:
    """Return whether a column names each row, as A1 does. A number or a time of day is no name."""
    for cells in zip(*(row.cells for row in rows), strict=True):
        names = set(map(one_line, cells))
        if len(names) == len(rows) and all(name[:1].isalpha() for name in names):
            return True
    return False


def _magnitudes(table: RawTable, rows: list[Row], index: int) -> Array:
    """Return the absolute values in a column, with 0 for a cell that has no number."""
    return np.abs([numbers.magnitude(row.cells[index], table.marks) or 0.0 for row in rows])


def _has_abscissa(table: RawTable, rows: list[Row]) -> bool:
    """Return whether a column of times or travels rises from nearly every row to the next."""
    for index, column in enumerate(table.columns):
        name = re.sub(r"[\W_]+", " ", column.name.lower()).strip()
        if not column.key and _ABSCISSA.fullmatch(name):
            rises = np.diff(_magnitudes(table, rows, index)) > 0
            if rises.mean() >= 0.9:
                return True
    return False


def _is_curve(loads: Array, has_abscissa: bool) -> bool:
    """Return whether loads ramp to or from their peak, vary smoothly, or take regular steps."""
    if not np.isfinite(loads).all() or loads.min() == loads.max():
        return False
    peak = loads.argmax()
    fractions = loads / loads[peak]
    min_points = MIN_RAMP_POINTS
    max_start = MAX_RAMP_START
    if has_abscissa:
        min_points = MIN_RAMP_POINTS_WITH_ABSCISSA
        max_start = MAX_RAMP_START_WITH_ABSCISSA
    for branch in (fractions[peak::-1], fractions[peak:]):
        ramp = _gradual_part(branch)
        if ramp.size >= min_points and ramp.min() <= max_start:
            return True

    steps = np.diff(fractions)
    if has_abscissa and loads.size >= MIN_SMOOTH_POINTS:
        return bool(np.mean(steps**2) < MAX_SMOOTH_RATIO * 2 * np.var(fractions))
    distinct_count = np.unique(fractions).size
    if distinct_count < max(MIN_REGULAR_POINTS, loads.size / 2):
        return False
    if fractions.min() > MAX_REGULAR_START:
        return False
    return bool(np.median(np.abs(np.diff(steps))) < MAX_REGULAR_RATIO * np.median(np.abs(steps)))


def _gradual_part(fractions: Array) -> Array:
    """Return the points that lead gradually down from the peak, which is the first of them."""
    steps = np.abs(np.diff(fractions))
    setbacks = fractions - np.minimum.accumulate(fractions)
    is_gradual = (steps <= MAX_RAMP_STEP) & (setbacks[1:] <= MAX_RAMP_SETBACK)
    if is_gradual.all():
        return fractions
    return fractions[: is_gradual.argmin() + 1]


def _curve_error(table: RawTable, index: int, rows: list[Row], peak: Row) -> InputError:
    column = peak.columns[index]
    number, unit = numbers.split_unit(as_text(peak.cells[index]), table.marks)
    for key in (FAILURE_FORCE, FAILURE_STRESS):
        unit = unit or trial_values.as_key(column, key).unit
    load = f"{float(number):.6g} {unit}".strip()
    return InputError(
        f"{table.source}, {table.row_word}s {rows[0].number} to {rows[-1].number}: "
        f"column {column.header!r} is one load curve, not a table of tests. "
        f"Its peak is {load}, on {table.list_rows([peak])}. "
        "Give a table with one row for each specimen and its peak load. "
        "If these rows are separate tests, give each a name, such as A1"
    )
