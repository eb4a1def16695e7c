"""The check of a lap's bonded area against the table's failure force over its strength."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.tables import trial_values
from failmap.tables.cells import as_text
from failmap.tables.headers import advice, key_names, parsing
from failmap.tables.headers.key_names import FAILURE_FORCE, FAILURE_STRESS
from failmap.tables.raw_table import RawTable, Row

#: The relative error allowed in the area of the tests as a whole, beyond the strength's rounding.
TOLERANCE = 0.05
#: The same for one test, whose measured overlap differs from the nominal one.
TOLERANCE_OF_ONE_TEST = 0.10
_STRENGTH = re.compile(r"strength|shear|festigkeit|r[eé]sist|τ|\btau", re.IGNORECASE)
_OF_SOMETHING_ELSE = re.compile(
    r"tensile(?!.*shear)|yield|modul|adherend|substrate|predict|nominal|datasheet|design|requir",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _AreaComparison:
    """One row's force over its stress, beside its joint. The units are N and mm²."""

    row: Row
    design: JointDesign
    force: float
    implied_area: float
    #: Half of the stress's last digit, as a fraction of the stress.
    rounding: float

    @property
    def ratio(self) -> float:
        """The implied area over the bonded area."""
        return self.implied_area / self.design.bonded_area

    def is_off_by(self, tolerance: float) -> bool:
        """Return whether the areas differ by more than a fraction, beyond the rounding."""
        return abs(self.ratio - 1) > tolerance + self.rounding

    @property
    def is_over_adherend(self) -> bool:
        """Whether the stress is over an adherend's section, as is a testing machine's default."""
        dimensions = self.design.specimen_dimensions
        for thickness in ("substrate_thickness", "second_substrate_thickness"):
            section = dimensions["width"] * dimensions[thickness]
            if abs(self.implied_area / section - 1) < TOLERANCE_OF_ONE_TEST:
                return True
        return False


def strength_columns(table: RawTable) -> list[int]:
    """Return the columns that are named as a lap's strength, if the table has failure forces."""
    forces = table.columns_of(FAILURE_FORCE)
    if not forces:
        return []
    is_force_at_break = key_names.is_at_break(table.columns[forces[0]].name)
    strengths = []
    for index, column in enumerate(table.columns):
        key = column.key
        if column.is_unexplained:
            key = column.related_key or parsing.load_column(column.header).key
        if key == FAILURE_STRESS and (is_force_at_break or not key_names.is_at_break(column.name)):
            strengths.append(index)
    return strengths


def row_faults(
    table: RawTable, strengths: Sequence[int], row: Row, design: JointDesign
) -> list[str]:
    """Return a fault for each of the `strength_columns` that contradicts one joint's area."""
    faults = []
    for index in strengths:
        comparison = _compare(table, row, index, design)
        if comparison and comparison.is_off_by(TOLERANCE):
            faults.append(_message(table, index, [comparison]))
    return faults


def check_tests(table: RawTable, designs: Sequence[JointDesign]) -> list[str]:
    """Raise an InputError if the tests' strengths contradict their areas. Return any warnings.

    A stress that is not named as a lap's strength is checked only if it follows the force.
    """
    named = strength_columns(table)
    forces_are_means = any(
        column.key == FAILURE_FORCE and column.is_mean for column in table.columns
    )
    warnings = []
    for index in dict.fromkeys(named + table.unexplained_columns):
        column = table.columns[index]
        comparisons = []
        for row, design in zip(table.rows, designs, strict=True):
            if comparison := _compare(table, row, index, design):
                comparisons.append(comparison)
        mismatched = [test for test in comparisons if test.is_off_by(TOLERANCE)]
        if not mismatched:
            continue

        if column.is_mean and not forces_are_means:  # each single test differs from the mean
            is_error = abs(statistics.fmean(test.ratio for test in comparisons) - 1) > TOLERANCE
            if not is_error:
                continue
        elif index in named:
            is_any_far_off = any(test.is_off_by(TOLERANCE_OF_ONE_TEST) for test in mismatched)
            is_error = is_any_far_off or 2 * len(mismatched) >= len(comparisons)
        elif _follows_force(comparisons) and not all(test.is_over_adherend for test in mismatched):
            header = column.header
            is_error = bool(_STRENGTH.search(header)) and not _OF_SOMETHING_ELSE.search(header)
        else:
            continue
        message = _message(table, index, mismatched)
        if is_error:
            raise InputError(message)
        warnings.append(message)
    return warnings


def _compare(table: RawTable, row: Row, index: int, design: JointDesign) -> _AreaComparison | None:
    """Compare a row's stress in one column, if it is a lap that has both a force and a stress."""
    forces = table.columns_of(FAILURE_FORCE)
    if not (forces and design.specimen and design.specimen.sheared_bonds):
        return None
    force = trial_values.quantity(table, row, forces[0], FAILURE_FORCE)
    stress = trial_values.quantity(table, row, index, FAILURE_STRESS)
    if not (force and stress):
        return None
    mantissa, *_ = re.split(r"[^\d.,]", as_text(row.cells[index]).strip())
    digits = int(re.sub(r"\D", "", mantissa) or 0)
    rounding = 0.5 / max(digits, 10)  # a stress of one digit, such as 5, is taken for 5.0
    return _AreaComparison(row, design, force, force / stress, rounding)


def _follows_force(tests: Sequence[_AreaComparison]) -> bool:
    """Return whether a stress was calculated from the force.

    It then implies an area that scatters less than the force does.
    """
    if len(tests) < 2:
        return False
    stresses = {round(test.force / test.implied_area, 9) for test in tests}
    area_scatter = _variation([test.ratio for test in tests])
    force_scatter = _variation([test.force for test in tests])
    return len(stresses) > 1 and area_scatter < min(force_scatter, TOLERANCE)


def _variation(values: list[float]) -> float:
    return statistics.stdev(values) / statistics.fmean(values)


def _message(table: RawTable, index: int, mismatched: Sequence[_AreaComparison]) -> str:
    median = sorted(mismatched, key=lambda test: test.ratio)[len(mismatched) // 2]
    design = median.design
    assert design.specimen
    dimensions = design.specimen_dimensions
    product = f"overlap {dimensions['overlap']:g} mm × width {dimensions['width']:g} mm"
    if design.specimen.sheared_bonds > 1:
        product = f"{design.specimen.sheared_bonds} bonds × {product}"
    return (
        f"{table.source}, {table.list_rows(test.row for test in mismatched)}: "
        f"the failure force over column {table.columns[index].header!r} is an area of "
        f"{median.implied_area:.4g} mm², but the joint's bonded area is "
        f"{design.bonded_area:.5g} mm² ({product}). "
        "Check the overlap, the width and the units, and that the force is the peak. "
        "If that column is not the force over the bonded area, "
        f"give {advice.column_option(table.columns, index, 'ignore')}"
    )
