"""A table of tests, and the properties to fit to them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from failmap.config import entries, hints, joint_keys, joint_reader, keys, text
from failmap.config.entries import GUESSED, Entry
from failmap.config.joint_cases import JointCase, RejectedRow
from failmap.config.keys import layer_unit
from failmap.config.request import Request
from failmap.config.units import INTENSITY
from failmap.errors import InputError, raise_faults
from failmap.fit.estimate import EXPONENTS
from failmap.fit.sharing import Test
from failmap.joint.material import PROPERTY_LIMITS
from failmap.tables import areas, refusals
from failmap.tables.joint_table import JointTable
from failmap.tables.sheet import Row, Sheet, listed

LAYER = "materials.layer"
WORDS = tuple(PROPERTY_LIMITS)
FIRST_GUESSES = {"MPa": "20 MPa", "N/mm": "1 N/mm", "": "1"}
MAX_TESTS = 2000


@dataclass(frozen=True)
class Tests:
    rows: JointTable
    cases: list[JointCase]
    #: The layer's field for each key, as it was typed.
    words: dict[str, str]

    @cached_property
    def measured(self) -> list[Test]:
        return [
            Test(
                case,
                case.design.tested_load(case.load_case) or 0.0,
                row.is_run_out,
                _count(row),
                row.variation,
            )
            for case, row in zip(self.cases, self.rows.sheet.rows, strict=True)
        ]

    @cached_property
    def names(self) -> list[str]:
        sheet = self.rows.sheet
        labels = (sheet.label(item.leading) for item in self.cases)
        return [
            label or f"{sheet.row_word} {row.number}"
            for label, row in zip(labels, sheet.rows, strict=True)
        ]

    @property
    def warnings(self) -> list[str]:
        sheet = self.rows.sheet
        own = [f"{item.place}: {each}" for item in self.cases for each in item.warnings]
        if lone := [row.number for row in sheet.rows if _count(row) < row.tests]:
            place = f"{sheet.source}, {listed(lone, sheet.row_word)}"
            own.append(
                f"{place}: a mean counts as one test if it has no deviation, or is a run-out"
            )
        of_designs = [each for item in self.cases for each in item.config.warnings]
        return list(
            dict.fromkeys(
                [*self.rows.request.warnings, *self.rows.sheet.warnings, *own, *of_designs]
            )
        )


def _count(row: Row) -> int:
    """A mean stands for its tests only if it has their deviation, as they would otherwise seem not to scatter."""
    return row.tests if row.variation and not row.is_run_out else 1


def _word(typed: str) -> str:
    dotted = typed if "." in typed else f"layer.{typed}"
    dotted = dotted if dotted.lower().startswith("materials.") else f"materials.{dotted}"
    key = keys.find(dotted) or ""
    if keys.promise(dotted) == INTENSITY:
        raise InputError(
            f"{typed} is a K, but a toughness is fitted as a G, in N/mm; fit {key.rpartition('.')[2]}"
        )
    if key.removeprefix(f"{LAYER}.") not in WORDS:
        guess = hints.misspelt(typed, WORDS)
        hint = None if key else hints.advice(dotted) or (guess and f"Did you mean {guess}?")
        fault = f"{text.shown(typed)} cannot be fitted; choose from {', '.join(WORDS)}"
        raise InputError(f"{fault}. {hint}" if hint else fault)
    return key.rpartition(".")[2]


def _words(typed: Sequence[str]) -> dict[str, str]:
    names = [name.strip() for each in typed for name in each.split(",") if name.strip()]
    words = [_word(name) for name in names]
    if not words:
        raise InputError(f"name the properties to fit, from {', '.join(WORDS)}")
    if twice := next((word for word in words if words.count(word) > 1), None):
        raise InputError(f"{twice} is to be fitted twice")
    if set(EXPONENTS) <= set(words):
        raise InputError(f"{' and '.join(EXPONENTS)} are of two criteria; fit one at a time")
    return dict(zip(names, words, strict=True))


def _with_guesses(request: Request, words: Sequence[str]) -> Request:
    """A fitted property need not be in the config. A fitted exponent takes the place of the other criterion's."""
    faults = list(request.faults)
    given = request.given([], faults)
    raise_faults(faults)
    layer = joint_reader.layer_of(entries.validate(given, request.source))
    lacking = [
        word
        for word in words
        if vars(layer)[word] is None or word in set(EXPONENTS) - {layer.exponent_name}
    ]
    return request.with_entries(
        {f"{LAYER}.{word}": Entry(FIRST_GUESSES[layer_unit(word)], GUESSED) for word in lacking}
    )


def _check_count(sheet: Sheet, words: Sequence[str]) -> None:
    """A scatter needs more tests that broke than there are properties."""
    broken = sum(_count(row) for row in sheet.rows if not row.is_run_out)
    if broken > len(words) and len(sheet.rows) <= MAX_TESTS:
        return
    needs = f"to fit {', '.join(words)} it must have from {len(words) + 1} to {MAX_TESTS}"
    has = f"{broken} test{'' if broken == 1 else 's'}"
    if sheet.left_out:
        has += f", without {listed([each.number for each in sheet.left_out], sheet.row_word)}, left out"
    advice = "For one test, assess infers the toughness"
    if any(row.is_run_out for row in sheet.rows):
        has += ", besides its run-outs"
        advice = "A run-out only bounds a strength from below, so add tests that broke"
    elif any(row.tests > 1 or row.variation for row in sheet.rows):
        advice = "A mean stands for several tests only with both their deviation and their count"
    raise InputError(f"{sheet.source} has {has}; {needs}. {advice}")


def read(request: Request, sheet: Sheet, typed: Sequence[str]) -> Tests:
    """Every row that the sheet has kept must be a test: one that cannot be read is an error, and is never skipped."""
    words, used = _words(typed), [column.key for column in sheet.columns]
    if request.varied:
        raise InputError(
            "a fit cannot have a sweep or a series; add a column to the table of tests"
        )
    for word in words.values():
        if given := [key for key in keys.displaced(f"{LAYER}.{word}") if key in used]:
            option = refusals.option(sheet.columns, used.index(given[0]), "ignore")
            raise InputError(
                f"{sheet.source} has a column for {word}, which is to be fitted; give {option}"
            )
    _check_count(sheet, list(words.values()))
    rows = JointTable(_with_guesses(request, list(words.values())), sheet, of_tests=True)
    items = list(rows)
    raise_faults(fault for item in items for fault in _faults(item))
    found = Tests(rows, [item for item in items if isinstance(item, JointCase)], words)
    area_warnings = areas.check_tests(sheet, [item.design for item in found.cases])
    rows.sheet = replace(rows.sheet, warnings=[*rows.sheet.warnings, *area_warnings])
    if len(names := {item.config.material_name(LAYER) for item in found.cases}) > 1:
        raise InputError(
            f"{sheet.source} has tests of several layers ({', '.join(map(str, names))}); fit each alone"
        )
    return found


def _faults(item: JointCase | RejectedRow) -> list[str]:
    if isinstance(item, RejectedRow) or item.faults:
        return list(item.faults)
    design = item.design
    if design.tested_load(item.load_case) is None:
        return [f"{item.place}: it has no {joint_keys.failure_key(design)}"]
    return [f"{item.place}: give {key}, or fit it too" for key in joint_keys.missing(design)]
