"""The bonded area that a table implies, as its failure force over its strength, against that of the config's joint."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.tables import headers, readings, refusals, spellings
from failmap.tables.sheet import Row, Sheet, listed
from failmap.tables.spellings import FORCE, STRESS

TOLERANCE = 0.05  # on the area of the tests as a whole, beyond the rounding of the strength
TOLERANCE_OF_ONE_TEST = 0.10  # as a specimen's measured overlap differs from the nominal one
_STRENGTH = re.compile(r"strength|shear|festigkeit|r[eé]sist|τ|\btau", re.IGNORECASE)
_OF_SOMETHING_ELSE = re.compile(
    r"tensile(?!.*shear)|yield|modul|adherend|substrate|predict|nominal|datasheet|design|requir",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Comparison:
    """One row's force over its stress, in mm², beside its joint."""

    row: Row
    joint: JointDesign
    force: float
    implied_area: float
    #: Half of the stress's last digit, as a share of the stress.
    rounding: float

    @property
    def ratio(self) -> float:
        return self.implied_area / self.joint.bonded_area

    def is_off_by(self, tolerance: float) -> bool:
        return abs(self.ratio - 1) > tolerance + self.rounding

    @property
    def is_over_adherend(self) -> bool:
        """Whether the stress is the force over an adherend's cross-section, as a testing machine reports by default."""
        sizes = self.joint.specimen_dimensions
        sections = (
            sizes["width"] * sizes[f"{word}_thickness"]
            for word in ("substrate", "second_substrate")
        )
        return any(
            abs(self.implied_area / section - 1) < TOLERANCE_OF_ONE_TEST for section in sections
        )


def strength_columns(sheet: Sheet) -> list[int]:
    """The columns that are named as a lap's strength, in a table that has failure forces."""
    forces = [column for column in sheet.columns if column.key == FORCE]
    if not forces:
        return []
    force_is_at_break = spellings.is_at_break(headers.name_of(forces[0].header))
    columns = []
    for i, column in enumerate(sheet.columns):
        is_unused = i in readings.unused_columns(sheet)
        is_named = column.of == STRESS or headers.failure_load(column.header).key == STRESS
        is_of_this_force = force_is_at_break or not spellings.is_at_break(
            headers.name_of(column.header)
        )
        if (column.key == STRESS or (is_unused and is_named)) and is_of_this_force:
            columns.append(i)
    return columns


def row_faults(sheet: Sheet, columns: Sequence[int], row: Row, joint: JointDesign) -> list[str]:
    """The fault of one joint to assess, if a column among the `strength_columns` contradicts its bonded area."""
    faults = []
    for i in columns:
        comparison = _compared(sheet, row, i, joint)
        if comparison and comparison.is_off_by(TOLERANCE):
            faults.append(_message(sheet, i, [comparison]))
    return faults


def check_tests(sheet: Sheet, joints: Sequence[JointDesign]) -> list[str]:
    """Raise an InputError if the tests' strengths contradict their bonded area, and return any warnings.

    A column of stresses that is not named as a lap's strength is checked only if it is in proportion to the force.
    """
    named = strength_columns(sheet)
    forces_are_means = any(column.key == FORCE and column.is_mean for column in sheet.columns)
    warnings = []
    for i in dict.fromkeys([*named, *readings.unused_columns(sheet)]):
        candidates = (
            _compared(sheet, row, i, joint) for row, joint in zip(sheet.rows, joints, strict=True)
        )
        comparisons = [comparison for comparison in candidates if comparison]
        mismatched = [comparison for comparison in comparisons if comparison.is_off_by(TOLERANCE)]
        if not mismatched:
            continue
        column = sheet.columns[i]
        if column.is_mean and not forces_are_means:  # each single test differs from the mean
            is_wrong = (
                abs(statistics.fmean(comparison.ratio for comparison in comparisons) - 1)
                > TOLERANCE
            )
            if is_wrong:
                raise InputError(_message(sheet, i, mismatched))
        elif i in named:
            is_one_far_off = any(
                comparison.is_off_by(TOLERANCE_OF_ONE_TEST) for comparison in mismatched
            )
            if is_one_far_off or 2 * len(mismatched) >= len(comparisons):
                raise InputError(_message(sheet, i, mismatched))
            warnings.append(_message(sheet, i, mismatched))
        elif _follows_force(comparisons) and not all(
            comparison.is_over_adherend for comparison in mismatched
        ):
            if _STRENGTH.search(column.header) and not _OF_SOMETHING_ELSE.search(column.header):
                raise InputError(_message(sheet, i, mismatched))
            warnings.append(_message(sheet, i, mismatched))
    return warnings


def _compared(sheet: Sheet, row: Row, i: int, joint: JointDesign) -> _Comparison | None:
    if not (joint.specimen and joint.specimen.sheared_bonds):
        return None
    forces = (
        readings.quantity(sheet, row, j, FORCE)
        for j in sheet.loads
        if sheet.columns[j].key == FORCE
    )
    force = next(forces, None)
    stress = readings.quantity(sheet, row, i, STRESS)
    if not (force and stress):
        return None
    mantissa = re.match(r"[\d.,]*", readings.as_text(row.cells[i]).strip())
    digits = int(re.sub(r"\D", "", mantissa[0] if mantissa else "") or 0)
    rounding = 0.5 / max(digits, 10)  # a stress of one digit, such as 5, is a rounder 5.0
    return _Comparison(row, joint, force, force / stress, rounding)


def _follows_force(comparisons: Sequence[_Comparison]) -> bool:
    """Whether a stress was calculated from the force: it then implies an area that scatters less than the force."""
    if len(comparisons) < 2:
        return False
    stresses = {round(comparison.force / comparison.implied_area, 9) for comparison in comparisons}
    ratios = [comparison.ratio for comparison in comparisons]
    forces = [comparison.force for comparison in comparisons]
    area_scatter = statistics.stdev(ratios) / statistics.fmean(ratios)
    force_scatter = statistics.stdev(forces) / statistics.fmean(forces)
    return len(stresses) > 1 and area_scatter < min(force_scatter, TOLERANCE)


def _message(sheet: Sheet, i: int, mismatched: Sequence[_Comparison]) -> str:
    typical = sorted(mismatched, key=lambda comparison: comparison.ratio)[len(mismatched) // 2]
    joint = typical.joint
    assert joint.specimen
    product = f"overlap {joint.specimen_dimensions['overlap']:g} mm × width {joint.specimen_dimensions['width']:g} mm"
    if joint.specimen.sheared_bonds > 1:
        product = f"{joint.specimen.sheared_bonds} bonds × {product}"
    place = listed(
        list(dict.fromkeys(comparison.row.number for comparison in mismatched)), sheet.row_word
    )
    return (
        f"{sheet.source}, {place}: the failure force over column {sheet.columns[i].header!r} is an area of "
        f"{typical.implied_area:.4g} mm², but the joint's bonded area is {joint.bonded_area:.5g} mm² ({product}). "
        "Check the overlap, the width and the units, and that the force is the peak. If that column is not the force "
        f"over the bonded area, give {refusals.option(sheet.columns, i, 'ignore')}"
    )
