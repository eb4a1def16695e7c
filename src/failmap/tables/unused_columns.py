"""The columns that only pass through, and those of them that were probably meant as inputs."""

import difflib
import re
from collections.abc import Iterable, Sequence
from typing import Any

from failmap.config.definition import keys
from failmap.config.materials import MATERIALS, OTHER_NAMES
from failmap.config.values import text, units
from failmap.errors import raise_faults
from failmap.tables import readings, spellings
from failmap.tables.headers import Column, Role
from failmap.tables.refusals import option
from failmap.tables.sheet import Sheet
from failmap.tables.spellings import SHORT_NAMES, squeezed

_OWNERS = "(?:sample|specimen|coupon|test_piece)"
#: Headers that may be meant as an input, folded, with the keys that they may mean.
_VAGUE = {
    "crack(_size)?|flaw": ("crack_half_length", "crack_length"),
    rf"({_OWNERS}|bond|bonded|joint|lap|overlap|plate|strip)_width|breite": ("width",),
    "(lap|bonded|bondline|bond_line|joint)_length|lap": ("overlap",),
    rf"({_OWNERS}|sheet|metal)_thickness": ("substrate_thickness",),
    "(bond|glue|glue_?line)_thickness|bond_?line|glue_?line": ("thickness",),
    "stress|tau|τ|shear": ("shear_stress",),
    "load": ("shear_stress", "force"),
    "adhesive|glue": ("layer",),
    "adherends?": ("substrate",),
    "material": ("layer", "substrate"),
    "(test_|service_)?temp(erature)?": ("joint.temperature",),
    "cur(e|ing)_temp(erature)?": ("stress_free_temperature",),
    "lay_?up|stacking(_sequence)?": ("materials.substrate.layup",),
    "softening|cohesive_law": ("layer.softening",),
    "hardening(_modulus)?": ("substrate.hardening",),
}
#: A symbol gets no hint. a0 is a crack in a fracture test, but the coupon's thickness in a tensile test.
_SYMBOL = re.compile(r"2?a0?|2?w|[bhte]")
_PHYSICAL = re.compile(
    r"thick|width|crack|flaw|defect|disbond|debond|length|size|stress|load|force|shear|tens|strength|yield|tough|"
    r"modul|poisson|adhes|adherend|material|plate|notch|delamin|applied|inches|substrate|layer|\bunits?\b|[τσν]|\b(tau|sigma|nu|[gk]_?i*c)\b",
    re.IGNORECASE,
)
_UNIT_AT_END = re.compile(r"\[(.+)\]|\((.+)\)|(?:[\s,/._]|^)([^\s,._]+?)[._]*$")
_WORDS = dict.fromkeys(name.rpartition(".")[2] for name in SHORT_NAMES.values())
#: Those that a header may have been meant as. The words of a specimen's keys are too common for that.
_NAMES = [
    word
    for word in _WORDS
    if len(word) > 4
    and word not in ("specimen", "length", "force", "overhang", "scatter", "lever", "may_yield")
]
_SPECIMEN = re.compile(r"lap\b|\b(slj|dlj|dcb|enf|mmb|strip|patch)\b|crack", re.IGNORECASE)
_MATERIALS = {squeezed(name) for name in [*MATERIALS, *OTHER_NAMES]}
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+(?:[eE][-+]?\d+)?")
_NAMING = re.compile(
    r"^$|#|(\b|_)(id|no|nr|n|number|index|name|specimen|sample|batch|lot|year|unnamed)(\b|_)",
    re.IGNORECASE,
)
_WITH_UNIT = re.compile(r"[-+]?[\d.,]+\s*(\D.{0,15})")


def has_unit(column: Column) -> bool:
    """Whether its header, or a row of units, gives it one."""
    written = text.plain(column.header)
    found = (unit for match in _UNIT_AT_END.finditer(written) for unit in match.groups() if unit)
    return (
        bool(column.unit)
        or bool(re.search(r"\[.*\w.*\]", written))
        or any(map(units.is_unit, found))
    )


def is_about_inputs(words: str) -> bool:
    """Whether some words name a property or a material, or are a unit."""
    is_unit = len(words) > 1 and words != "in" and units.is_unit(words)
    return (
        bool(_PHYSICAL.search(words.replace("_", " "))) or squeezed(words) in _MATERIALS or is_unit
    )


def are_numbers(column: Column, cells: Iterable[Any]) -> bool:
    """Whether a column holds measurements, as far as can be told: numbers, under a header that is not a name's."""
    filled = [str(cell).strip() for cell in cells if str(cell).strip()]
    return (
        bool(filled) and not _NAMING.search(column.header) and all(map(_NUMBER.fullmatch, filled))
    )


def _holds_inputs(cells: set[str]) -> bool:
    """Whether the cells are or have units, or name materials."""
    if any(squeezed(cell) in _MATERIALS for cell in cells):
        return True
    if cells and all(map(units.is_unit, sorted(cells)[:5])):
        return True
    after_numbers = {
        match[1] for cell in cells if (match := _WITH_UNIT.fullmatch(text.plain(cell)))
    }
    return any(map(units.is_unit, sorted(after_numbers)[:50]))


def _lacking(columns: Sequence[Column]) -> str:
    """Which of the two things that a table usually gives this one does not."""
    used = [column.key for column in columns if column.key]
    given = {
        "a crack": any("crack" in key or key == spellings.FORCE for key in used),
        "a load": any(map(_is_load, used)),
    }
    return " or ".join(name for name, found in given.items() if not found)


def _is_load(key: str) -> bool:
    return key in keys.LOADS or spellings.is_failure_load(key)


def _misspelt(name: str, cutoff: float) -> str | None:
    """The key that a name is nearly, word for word. "Failure mode" is no slip for failure_force."""
    guess = text.nearest(name, _NAMES, cutoff)
    if guess is None or squeezed(name) in SHORT_NAMES:
        return None
    ours, theirs = text.fold(guess).split("_"), text.fold(name).split("_")
    if len(ours) != len(theirs):
        return guess if text.nearest(name, [guess], 0.88) else None
    likeness = (
        difflib.SequenceMatcher(None, *pair).ratio() for pair in zip(ours, theirs, strict=True)
    )
    return guess if min(likeness) >= 0.66 else None


def _names_suggested(name: str) -> Sequence[str]:
    """The keys that a header's words suggest."""
    if load := spellings.failure_load(name):
        return [spellings.shortest(load[0])] if load[0] == spellings.FORCE else []
    vague = next(
        (found for pattern, found in _VAGUE.items() if re.fullmatch(pattern, text.fold(name))), ()
    )
    return vague or list(filter(None, [_misspelt(name, 0.7)]))


def _hints(sheet: Sheet, i: int, name: str, of_tests: bool) -> list[str]:
    """The suggested keys that a column's unit and values fit, and that no other column sets."""
    column = sheet.columns[i]
    if column.role in (Role.SD, Role.COV):
        return [f"{spellings.shortest(column.of) if column.of else 'KEY'} {column.role.value}"]
    unavailable = {key for other in sheet.columns if other.key for key in keys.displaced(other.key)}
    if of_tests:  # a fit makes no use of a service load
        unavailable.update(keys.LOADS)
    return [
        suggested
        for suggested in _names_suggested(name)
        if Column("", spellings.in_option(suggested)).key not in unavailable
        and readings.fits(sheet, i, suggested)
    ]


def _looks_like_input(column: Column, name: str, cells: set[str]) -> bool:
    is_named_like_one = _names_suggested(name) or _SYMBOL.fullmatch(text.fold(name))
    is_physical = _PHYSICAL.search(column.header.replace("_", " "))
    return bool(is_named_like_one or is_physical) or has_unit(column) or _holds_inputs(cells)


def warnings(sheet: Sheet, place: str, of_tests: bool) -> list[str]:
    """A warning for each column that looks like an input and is not one. A misspelt key is an error."""
    columns, rows = sheet.columns, sheet.rows
    faults, found, lacks = [], [], _lacking(columns)
    for i, column in enumerate(columns):
        if column.key or column.is_told or column.role not in (None, Role.SD, Role.COV):
            continue
        name = re.sub(r"\[.*\]|\(.*\)", "", column.header).strip()
        cells = {str(row.cells[i]).strip() for row in rows} - {""}
        passes = f"{place}: column {column.header!r} only passes through"
        if squeezed(name) == "specimen" and not any(
            map(_SPECIMEN.search, cells)
        ):  # it holds their names
            continue
        if not column.role and (guess := _misspelt(name, 0.88)):
            if readings.fits(sheet, i, guess):
                advice = f"Did you mean {guess}? Say so with {option(columns, i, guess)}"
            else:
                advice = f"It is spelt like {guess}, but its unit or values do not fit that key. "
                advice += f"Say what it is with {option(columns, i, 'KEY')}"
            faults.append(
                f"{place}: unknown column {column.header!r}. {advice}, "
                f"or pass it through with {option(columns, i, 'ignore')}"
            )
        elif squeezed(name) in SHORT_NAMES and name == column.header:
            found.append(f"{passes}, as no cell is a value of that key")
        elif guesses := _hints(sheet, i, name, of_tests):
            found.append(
                f"{passes}; to use it, give {' or '.join(option(columns, i, each) for each in guesses)}"
            )
        elif _looks_like_input(column, name, cells):
            found.append(
                f"{passes}; if it is an input, name its key with {option(columns, i, 'KEY')}"
            )
        elif keys.find(name) and squeezed(name) != "name":
            found.append(f"{passes}; a row cannot set that key")
        elif not column.header and i and cells:
            found.append(
                f"{place}: column {i + 1} has values but no header, and only passes through"
            )
        elif lacks and are_numbers(column, cells):
            found.append(f"{passes}, and no column gives {lacks}")
    raise_faults(faults)
    return found
