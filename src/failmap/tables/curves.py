"""Raw load curves. Their rows are the samples of one test, and must not be fitted as if each were a test."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from failmap.config.values import units
from failmap.errors import InputError
from failmap.numerics.ranges import Array
from failmap.tables import cells, headers, numbers, readings, refusals
from failmap.tables.headers import Column
from failmap.tables.naming import Naming
from failmap.tables.sheet import FileLine, Row, Sheet
from failmap.tables.spellings import FORCE, STRESS

#: A load ramp's largest step, and its largest fall on the way to the peak, as shares of the peak.
RAMP_STEP, RAMP_SETBACK = 0.35, 0.1
#: The fewest points of a ramp, and the share of the peak below which it starts: alone, and beside a time or a travel.
RAMP, RAMP_WITH_ABSCISSA = (6, 0.2), (4, 1 / 3)
#: Von Neumann's ratio, the mean square step over twice the variance, is about 1 for independent tests.
SMOOTH_RATIO, SMOOTH_POINTS = 0.35, 8
#: The change from one step to the next, over the step, is about 1 for independent tests, even if they are sorted.
REGULAR_RATIO, REGULAR_POINTS, REGULAR_START = 0.25, 20, 0.7
_ABSCISSA = re.compile(
    r"((test|total|elapsed|crosshead|tensile|standard|axial) ?)?"
    r"(t|time|zeit|prüfzeit|temps|tiempo|extension|displacement|disp|elongation|strain|stroke|position|travel|"
    r"deflection|crosshead|weg|dehnung|déplacement)( (in )?(s|sec|min|mm|in))?"
)
_BARE_LOAD = re.compile(r"load|force|kraft|standardkraft|charge|carga")


def refuse(sheet: Sheet, of_tests: bool = True) -> None:
    """Raise an InputError that gives the peak, if the table is a load curve.

    A table of joints may well step through failure loads on purpose, so it is a curve only beside a time or a travel.
    """
    if not (of_tests or sheet.loads):
        return
    for i in _load_columns(sheet) if of_tests else sheet.loads:
        for rows in _runs_of_one_joint(sheet, i):
            loads = np.abs([readings.number(sheet, row.cells[i]) or 0.0 for row in rows])
            has_abscissa = _has_abscissa(sheet, rows)
            is_the_load = sheet.columns[i].is_load or not sheet.loads
            if (has_abscissa or (of_tests and is_the_load)) and _is_curve(loads, has_abscissa):
                raise _refusal(sheet, i, rows, rows[int(loads.argmax())])


def refuse_among(sheet: Sheet, lines: Sequence[FileLine], naming: Naming) -> None:
    """Refuse a curve under any header among these lines that has no column of failure loads."""
    for table in tables_among(sheet, lines, naming):
        if not table.loads:
            refuse(table)


def tables_among(sheet: Sheet, lines: Sequence[FileLine], naming: Naming) -> Iterator[Sheet]:
    """Each run of lines with numbers, under the line of words above it and any line of units."""
    worded: list[FileLine] = []
    for has_numbers, group in groupby(
        lines, key=lambda line: any(map(numbers.is_number, line.cells))
    ):
        run = list(group)
        if not has_numbers:
            worded = run
        elif worded:
            has_units = len(worded) > 1 and any(
                units.is_unit(cell.strip("()[] ")) for cell in worded[-1].cells
            )
            header = worded[-2] if has_units else worded[-1]
            columns = naming.settled([naming.column(cell) for cell in header.cells])
            columns = refusals.with_units(columns, worded[-1].cells if has_units else [])
            width = len(columns)
            rows = [Row(line.number, [*line.cells, *[""] * width][:width], columns) for line in run]
            marks = numbers.marks((cell for row in rows for cell in row.cells), ",")
            if not marks.decimal:
                marks = numbers.Marks(",", ".")
            yield replace(sheet, columns=columns, rows=rows, marks=marks)


def _load_columns(sheet: Sheet) -> list[int]:
    """The columns of failure loads, then others of forces, then others of stresses."""
    others = [
        i
        for i, column in enumerate(sheet.columns)
        if not (column.is_load or column.is_told or column.role)
    ]
    forces = [i for i in others if _is_bare_load(sheet.columns[i]) or _has_unit_of(sheet, i, FORCE)]
    stresses = [i for i in others if _has_unit_of(sheet, i, STRESS)]
    return [*sheet.loads, *forces, *stresses]


def _is_bare_load(column: Column) -> bool:
    return bool(_BARE_LOAD.fullmatch(headers.name_of(column.header).lower()))


def _has_unit_of(sheet: Sheet, i: int, key: str) -> bool:
    return any(
        readings.quantity(sheet, row, i, key) for row in sheet.rows[: readings.SAMPLED_ROWS : 10]
    )


def _runs_of_one_joint(sheet: Sheet, load: int) -> Iterator[list[Row]]:
    """Consecutive rows that have a load, and share their materials and dimensions. Named specimens are no such run."""
    design = [
        i
        for i, column in enumerate(sheet.columns)
        if column.key
        and not (
            column.is_load or column.key.endswith((".force", ".shear_stress", ".normal_stress"))
        )
    ]
    loaded = [row for row in sheet.rows if readings.number(sheet, row.cells[load]) is not None]
    for _, group in groupby(loaded, key=lambda row: [cells.words(row.cells[i]) for i in design]):
        rows = list(group)
        if len(rows) >= RAMP_WITH_ABSCISSA[0] and not _are_named(sheet, rows):
            yield rows


def _are_named(sheet: Sheet, rows: Sequence[Row]) -> bool:
    """Whether some column gives each row a name of its own, such as A1. A number or a time of day is no name."""
    for i in range(len(sheet.columns)):
        names = {cells.words(row.cells[i]) for row in rows}
        if len(names) == len(rows) and all(name[:1].isalpha() for name in names):
            return True
    return False


def _has_abscissa(sheet: Sheet, rows: Sequence[Row]) -> bool:
    """Whether a column of times or travels rises from nearly every row to the next."""
    for i, column in enumerate(sheet.columns):
        if column.key or not _ABSCISSA.fullmatch(
            re.sub(r"[\W_]+", " ", headers.name_of(column.header).lower()).strip()
        ):
            continue
        values = np.abs([readings.number(sheet, row.cells[i]) or 0.0 for row in rows])
        if np.mean(np.diff(values) > 0) >= 0.9:
            return True
    return False


def _is_curve(loads: Array, has_abscissa: bool) -> bool:
    if not np.isfinite(loads).all() or loads.min() == loads.max():
        return False
    peak = int(loads.argmax())
    shares = loads / loads[peak]
    least_points, start = RAMP_WITH_ABSCISSA if has_abscissa else RAMP
    for branch in (shares[peak::-1], shares[peak:]):
        ramp = _gradual_part(branch)
        if ramp.size >= least_points and ramp.min() <= start:
            return True
    if has_abscissa and loads.size >= SMOOTH_POINTS:
        return bool(np.mean(np.diff(shares) ** 2) < SMOOTH_RATIO * 2 * np.var(shares))
    return _has_regular_steps(shares)


def _gradual_part(shares: Array) -> Array:
    """The points that lead gradually down from the peak, which is the first."""
    lowest_so_far = np.minimum.accumulate(shares)
    is_gradual = (np.abs(np.diff(shares)) <= RAMP_STEP) & (
        shares[1:] - lowest_so_far[1:] <= RAMP_SETBACK
    )
    return shares if is_gradual.all() else shares[: int(is_gradual.argmin()) + 1]


def _has_regular_steps(shares: Array) -> bool:
    """Whether many distinct loads over a wide range follow each other in nearly equal steps."""
    distinct = np.unique(shares).size
    if distinct < max(REGULAR_POINTS, shares.size / 2) or shares.min() > REGULAR_START:
        return False
    return bool(
        np.median(np.abs(np.diff(shares, 2))) < REGULAR_RATIO * np.median(np.abs(np.diff(shares)))
    )


def _refusal(sheet: Sheet, i: int, rows: Sequence[Row], peak: Row) -> InputError:
    column = peak.columns[i]
    number, cell_unit = numbers.split(readings.as_text(peak.cells[i]), sheet.marks)
    unit = cell_unit or readings.as_key(column, FORCE).unit or readings.as_key(column, STRESS).unit
    load = f"{float(number):.6g} {unit}".strip()
    word = sheet.row_word
    return InputError(
        f"{sheet.source}, {word}s {rows[0].number} to {rows[-1].number}: column {column.header!r} is one load curve, "
        f"not a table of tests. Its peak is {load}, on {word} {peak.number}. Give a table with one row for each "
        "specimen and its peak load. If these rows are separate tests, give each a name, such as A1"
    )
