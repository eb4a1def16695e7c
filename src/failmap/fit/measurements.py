"""Reads and checks the inputs of a fit: a table of tests, and the properties to fit to them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from failmap.config.building import joint_checks, material_reader
from failmap.config.definition import hints, keys
from failmap.config.origin import GUESSED
from failmap.config.requests import entries, validation
from failmap.config.requests.request import Request
from failmap.config.resolving.joint_cases import JointCase, RejectedRow
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.values import text
from failmap.config.values.units import INTENSITY
from failmap.errors import InputError, raise_faults
from failmap.joint.material import PROPERTY_LIMITS, TOUGHNESSES, YIELDS
from failmap.render.figures.style_check import with_checked_style
from failmap.tables.checks import bonded_area
from failmap.tables.headers import advice
from failmap.tables.joint_table import JointTable
from failmap.tables.raw_table import RawTable, Row, list_numbers

#: The section of a config that holds the layer's properties.
LAYER = "materials.layer"
#: The layer's fields that can be fitted.
FITTABLE = tuple(PROPERTY_LIMITS)
#: The exponents of the two mixed-mode criteria. They are never sought outside their usual range.
EXPONENTS = tuple(name for name in FITTABLE if name not in YIELDS + TOUGHNESSES)
#: The first guess of a property that the config lacks, by its unit.
FIRST_GUESSES = {"MPa": "20 MPa", "N/mm": "1 N/mm", "": "1"}
MAX_TESTS = 2000


@dataclass(frozen=True)
class Measurement:
    """One row of a table of tests: a joint, and the load at which it failed."""

    case: JointCase
    #: In the design's `load_unit`. For a row that stands for several tests, it is their mean.
    load: float
    #: Whether the test was stopped unbroken, so that its strength is more than `load`.
    is_run_out: bool
    #: How many tests the row stands for, and their standard deviation over their mean.
    count: int
    variation: float
    #: The row's name in the table, which may be empty; and its place there, as in "line 7".
    label: str
    line: str

    @property
    def name(self) -> str:
        """The row's name in a report."""
        return self.label or self.line


@dataclass(frozen=True)
class MeasurementTable:
    """A table of tests that has been checked, and the properties to fit to it."""

    joint_table: JointTable
    #: The joint of each row, and the same with its measured load.
    cases: list[JointCase]
    measurements: list[Measurement]
    #: The field of the layer for each name that the user typed, as in {"G_IIc": "toughness"}.
    property_names: dict[str, str]

    @property
    def config(self) -> ResolvedConfig:
        """The first test's config, which stands for them all in the figure and the material."""
        return self.cases[0].config

    def styled_config(self) -> ResolvedConfig:
        """Return the `config`, once its figure style has been read and checked."""
        return with_checked_style([self.config], self.joint_table.request.folder)[0]

    @property
    def thicknesses(self) -> list[float]:
        """The distinct thicknesses of the tests' layers, in mm, in rising order."""
        return sorted({case.design.dimensions.thickness or 0.0 for case in self.cases})

    @property
    def warnings(self) -> list[str]:
        """The warnings about the config and the table, each of them once."""
        sheet = self.joint_table.raw
        warnings = [*self.joint_table.request.warnings, *sheet.warnings]
        for case in self.cases:
            warnings += [f"{case.place}: {warning}" for warning in case.warnings]
        if numbers := [row.number for row in sheet.rows if _test_count(row) < row.tests]:
            warnings.append(
                f"{sheet.source}, {list_numbers(numbers, sheet.row_word)}: "
                "a mean counts as one test if it has no deviation, or is a run-out"
            )
        for case in self.cases:
            warnings += case.config.warnings
        return list(dict.fromkeys(warnings))


def read(request: Request, sheet: RawTable, typed_names: Sequence[str]) -> MeasurementTable:
    """Return the tests of a sheet. Each of the `typed_names` may list several, with commas.

    Every row that the sheet has kept must be a test. One that cannot be read is an error, and is
    never skipped.
    """
    property_names = _property_names(typed_names)
    names = list(property_names.values())
    if request.varied:
        raise InputError(
            "a fit cannot have a sweep or a series; add a column to the table of tests"
        )
    _check_columns(sheet, names)
    _check_count(sheet, names)

    joint_table = JointTable(_with_first_guesses(request, names), sheet)
    rows = list(joint_table)
    raise_faults(fault for row in rows for fault in _row_faults(row))
    cases = [row for row in rows if isinstance(row, JointCase)]
    area_warnings = bonded_area.check_tests(sheet, [case.design for case in cases])
    layers = {case.config.material_name(LAYER) for case in cases}
    if len(layers) > 1:
        listing = ", ".join(map(str, layers))
        raise InputError(
            f"{sheet.source} has tests of several adhesives ({listing}); fit each one separately"
        )

    sheet = joint_table.raw
    joint_table.raw = replace(sheet, warnings=[*sheet.warnings, *area_warnings])
    measurements = [
        Measurement(
            case,
            case.design.tested_load(case.load_case) or 0.0,
            row.is_run_out,
            _test_count(row),
            row.variation,
            label=sheet.row_label(case.leading),
            line=f"{sheet.row_word} {row.number}",
        )
        for case, row in zip(cases, sheet.rows, strict=True)
    ]
    return MeasurementTable(joint_table, cases, measurements, property_names)


def _test_count(row: Row) -> int:
    """Return how many tests a row counts as.

    A mean counts as its tests only if it has their deviation. They would otherwise seem not to
    scatter.
    """
    if row.variation and not row.is_run_out:
        return row.tests
    return 1


def _property_names(typed_names: Sequence[str]) -> dict[str, str]:
    """Return the field of the layer for each name that was typed."""
    parts = ",".join(typed_names).split(",")
    spellings = [part.strip() for part in parts if part.strip()]
    names = [_property_name(spelling) for spelling in spellings]
    if not names:
        raise InputError(f"name the properties to fit, from {', '.join(FITTABLE)}")
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{name} is to be fitted twice")
    if set(EXPONENTS) <= set(names):
        raise InputError(f"{' and '.join(EXPONENTS)} are of two criteria; fit one at a time")
    return dict(zip(spellings, names, strict=True))


def _property_name(spelling: str) -> str:
    """Return the layer's field for a name such as G_IIc, layer.G_IIc or materials.layer.G_IIc."""
    dotted = spelling
    if "." not in dotted:
        dotted = f"layer.{dotted}"
    if not dotted.lower().startswith("materials."):
        dotted = f"materials.{dotted}"
    key = keys.find(dotted) or ""
    section, _, name = key.rpartition(".")
    if keys.promised_dimension(dotted) == INTENSITY:
        raise InputError(
            f"{spelling} is a K, but a toughness is fitted as a G, in N/mm; fit {name}"
        )
    if section == LAYER and name in FITTABLE:
        return name

    fault = f"{text.shown(spelling)} cannot be fitted; choose from {', '.join(FITTABLE)}"
    if not key:
        if advice := hints.advice(dotted):
            fault += f". {advice}"
        elif similar_name := hints.misspelt(spelling, FITTABLE):
            fault += f". Did you mean {similar_name}?"
    raise InputError(fault)


def _check_columns(sheet: RawTable, names: Sequence[str]) -> None:
    """Refuse a column that would override a fitted property."""
    column_keys = [column.key for column in sheet.columns]
    for name in names:
        for key in keys.displaced(f"{LAYER}.{name}"):
            if key in column_keys:
                option = advice.column_option(sheet.columns, column_keys.index(key), "ignore")
                raise InputError(
                    f"{sheet.source} has a column for {name}, which is to be fitted; give {option}"
                )


def _check_count(sheet: RawTable, names: Sequence[str]) -> None:
    """Refuse too many rows, or too few: the scatter needs more broken tests than properties."""
    broken_count = sum(_test_count(row) for row in sheet.rows if not row.is_run_out)
    if broken_count > len(names) and len(sheet.rows) <= MAX_TESTS:
        return
    contents = f"{broken_count} test"
    if broken_count != 1:
        contents += "s"
    if numbers := [line.number for line in sheet.left_out]:
        contents += f", without {list_numbers(numbers, sheet.row_word)}, left out"
    advice = "For one test, assess infers the toughness"
    if any(row.is_run_out for row in sheet.rows):
        contents += ", besides its run-outs"
        advice = "A run-out only bounds a strength from below, so add tests that broke"
    elif any(row.tests > 1 or row.variation for row in sheet.rows):
        advice = "A mean stands for several tests only with both their deviation and their count"
    requirement = f"to fit {', '.join(names)} it must have from {len(names) + 1} to {MAX_TESTS}"
    raise InputError(f"{sheet.source} has {contents}; {requirement}. {advice}")


def _with_first_guesses(request: Request, names: Sequence[str]) -> Request:
    """Return the request with a first guess of each fitted property that its config lacks.

    A guessed exponent takes the place of the other criterion's.
    """
    faults = list(request.faults)
    config_entries = request.entries_after([], faults)
    raise_faults(faults)
    layer = material_reader.read_layer(validation.validate(config_entries, request.source))
    guesses = {}
    for name in names:
        is_other_criterion = name in EXPONENTS and name != layer.exponent_name
        if is_other_criterion or getattr(layer, name) is None:
            guess = FIRST_GUESSES[keys.layer_unit(name)]
            guesses[f"{LAYER}.{name}"] = entries.Entry(guess, GUESSED)
    return request.with_entries(guesses)


def _row_faults(row: JointCase | RejectedRow) -> Sequence[str]:
    """Return what keeps a row from being a test, each fault with its place."""
    if isinstance(row, RejectedRow) or row.faults:
        return row.faults
    if row.design.tested_load(row.load_case) is None:
        return [f"{row.place}: it has no {joint_checks.failure_key(row.design)}"]
    return [f"{row.place}: give {key}, or fit it too" for key in joint_checks.missing(row.design)]
