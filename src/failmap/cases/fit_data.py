"""A table of tests, and the properties to fit to them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from failmap.cases import areas
from failmap.cases.joints import Design, Item
from failmap.cases.rows import Rows
from failmap.config import entries, hints, joint_keys, joint_reader, keys, text
from failmap.config.entries import GUESSED, Entry
from failmap.config.keys import KEYS
from failmap.config.request import Request
from failmap.config.units import INTENSITY
from failmap.errors import InputError, fail
from failmap.fitting.estimate import EXPONENTS
from failmap.fitting.sharing import Test
from failmap.joints.material import SOUGHT
from failmap.sheets import refusals
from failmap.sheets.sheet import Row, Sheet, listed

LAYER = "materials.layer"
WORDS = tuple(SOUGHT)
FIRST_GUESSES = {"MPa": "20 MPa", "N/mm": "1 N/mm", "": "1"}
MAX_TESTS = 2000


@dataclass(frozen=True)
class Tests:
    rows: Rows
    #: Each with its design.
    items: list[tuple[Item, Design]]
    #: The layer's field for each key, as it was typed.
    words: dict[str, str]

    @cached_property
    def measured(self) -> list[Test]:
        return [
            Test(
                design.subject,
                item.demand,
                design.problem.real.test_of(item.demand) or 0.0,
                row.is_run_out,
                _count(row),
                row.variation,
                (design.problem.model_name, design.problem.settings),
            )
            for (item, design), row in zip(self.items, self.rows.sheet.rows, strict=True)
        ]

    @cached_property
    def names(self) -> list[str]:
        sheet = self.rows.sheet
        labels = (sheet.label(item.leading) for item, _ in self.items)
        return [label or f"{sheet.row_word} {row.number}" for label, row in zip(labels, sheet.rows, strict=True)]

    @property
    def warnings(self) -> list[str]:
        sheet = self.rows.sheet
        own = [f"{item.place}: {each}" for item, _ in self.items for each in item.warnings]
        if lone := [row.number for row in sheet.rows if _count(row) < row.tests]:
            place = f"{sheet.source}, {listed(lone, sheet.row_word)}"
            own.append(f"{place}: a mean counts as one test if it has no deviation, or is a run-out")
        of_designs = [each for _, design in self.items for each in design.problem.warnings]
        return list(dict.fromkeys([*self.rows.request.warnings, *self.rows.sheet.warnings, *own, *of_designs]))


def unit_of(word: str) -> str:
    """Empty if it has none."""
    return next((each.unit for each in KEYS[f"{LAYER}.{word}"].dimensions), "")


def _count(row: Row) -> int:
    """A mean stands for its tests only if it has their deviation, as they would otherwise seem not to scatter."""
    return row.tests if row.variation and not row.is_run_out else 1


def _word(typed: str) -> str:
    dotted = typed if "." in typed else f"layer.{typed}"
    dotted = dotted if dotted.lower().startswith("materials.") else f"materials.{dotted}"
    key = keys.find(dotted) or ""
    if keys.promise(dotted) == INTENSITY:
        raise InputError(f"{typed} is a K, but a toughness is fitted as a G, in N/mm; fit {key.rpartition('.')[2]}")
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
    fail(faults)
    layer = joint_reader.layer_of(entries.validate(given, request.source))
    lacking = [word for word in words if vars(layer)[word] is None or word in set(EXPONENTS) - {layer.exponent_word}]
    return request.with_entries({f"{LAYER}.{word}": Entry(FIRST_GUESSES[unit_of(word)], GUESSED) for word in lacking})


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
        raise InputError("a fit cannot have a sweep or a series; add a column to the table of tests")
    for word in words.values():
        if given := [key for key in keys.displaced(f"{LAYER}.{word}") if key in used]:
            option = refusals.option(sheet.columns, used.index(given[0]), "ignore")
            raise InputError(f"{sheet.source} has a column for {word}, which is to be fitted; give {option}")
    _check_count(sheet, list(words.values()))
    rows = Rows(_with_guesses(request, list(words.values())), sheet, of_tests=True)
    items = list(rows)
    fail(fault for item in items for fault in _faults(item))
    found = Tests(rows, [(item, item.design) for item in items if item.design], words)
    area_warnings = areas.check_tests(sheet, [design.problem.real for _, design in found.items])
    rows.sheet = replace(rows.sheet, warnings=[*rows.sheet.warnings, *area_warnings])
    if len(names := {design.problem.material_name(LAYER) for _, design in found.items}) > 1:
        raise InputError(f"{sheet.source} has tests of several layers ({', '.join(map(str, names))}); fit each alone")
    return found


def _faults(item: Item) -> list[str]:
    if item.faults or not item.design:
        return list(item.faults)
    real = item.design.problem.real
    if real.test_of(item.demand) is None:
        return [f"{item.place}: it has no {joint_keys.failure_key(real)}"]
    return [f"{item.place}: give {key}, or fit it too" for key in joint_keys.missing(real)]
