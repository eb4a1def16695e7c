"""The columns that only pass through, and those of them that were probably meant as inputs."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from failmap.config import keys, text, units
from failmap.config.materials import MATERIALS, OTHER_NAMES
from failmap.errors import fail
from failmap.sheets.headers import SPELLINGS, Column, squeezed
from failmap.sheets.sheet import Row

#: Headers that may be meant as an input, but do not say which.
_VAGUE = {
    **dict.fromkeys(("a", "2a", "a0", "crack", "crack_size", "flaw"), "crack_half_length or crack_length"),
    **dict.fromkeys(("w", "2w", "b"), "half_width or width"),
    **dict.fromkeys(("stress", "tau", "τ", "shear"), "shear_stress"),
    "load": "shear_stress, or force for a specimen",
    **dict.fromkeys(("failure_load", "max_load", "peak_load", "ultimate_load"), "failure_force"),
    **dict.fromkeys(("h", "t", "bondline"), "thickness"),
    **dict.fromkeys(("adhesive", "glue", "material", "adherend"), "layer or substrate"),
    "e": "layer.E or substrate.E",
}
_PHYSICAL = re.compile(
    r"thick|width|crack|flaw|defect|disbond|debond|length|size|stress|load|force|shear|tens|strength|yield|tough|"
    r"modul|poisson|adhes|adherend|material|plate|notch|delamin|applied|inches|substrate|layer|\bunits?\b|[τσν]|\b(tau|sigma|nu|[gk]_?i*c)\b",
    re.IGNORECASE,
)
_UNIT_AT_END = re.compile(r"\[(.+)\]|\((.+)\)|(?:[\s,/._]|^)([^\s,._]+?)[._]*$")
_WORDS = dict.fromkeys(name.rpartition(".")[2] for name in SPELLINGS.values())
#: Those that a header may have been meant as. The words of a specimen's keys are too common for that.
_NAMES = [
    word for word in _WORDS if len(word) > 4 and word not in ("specimen", "length", "force", "overhang", "scatter")
]
_SPECIMEN = re.compile(r"lap\b|\b(slj|dlj|dcb|enf|strip|patch)\b|crack", re.IGNORECASE)
_MATERIALS = {squeezed(name) for name in [*MATERIALS, *OTHER_NAMES]}
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+(?:[eE][-+]?\d+)?")
_NAMING = re.compile(
    r"^$|#|(\b|_)(id|no|nr|n|number|index|name|specimen|sample|batch|lot|year|unnamed)(\b|_)", re.IGNORECASE
)
_WITH_UNIT = re.compile(r"[-+]?[\d.,]+\s*(\D.{0,15})")


def has_unit(column: Column) -> bool:
    """Whether its header, or a row of units, gives it one."""
    written = text.plain(column.header)
    found = (unit for match in _UNIT_AT_END.finditer(written) for unit in match.groups() if unit)
    return bool(column.unit) or bool(re.search(r"\[.*\w.*\]", written)) or any(map(units.is_unit, found))


def is_about_inputs(words: str) -> bool:
    """Whether some words name a property or a material, or are a unit."""
    is_unit = len(words) > 1 and words != "in" and units.is_unit(words)
    return bool(_PHYSICAL.search(words.replace("_", " "))) or squeezed(words) in _MATERIALS or is_unit


def are_numbers(column: Column, cells: Iterable[Any]) -> bool:
    """Whether a column holds measurements, as far as can be told: numbers, under a header that is not a name's."""
    filled = [str(cell).strip() for cell in cells if str(cell).strip()]
    return bool(filled) and not _NAMING.search(column.header) and all(map(_NUMBER.fullmatch, filled))


def _holds_inputs(cells: set[str]) -> bool:
    """Whether the cells are or have units, or name materials."""
    if any(squeezed(cell) in _MATERIALS for cell in cells):
        return True
    if cells and all(map(units.is_unit, sorted(cells)[:5])):
        return True
    after_numbers = {match[1] for cell in cells if (match := _WITH_UNIT.fullmatch(text.plain(cell)))}
    return any(map(units.is_unit, sorted(after_numbers)[:50]))


def _lacking(columns: Sequence[Column]) -> str:
    """Which of the two things that a table usually gives this one does not."""
    used = [column.key for column in columns if column.key]
    given = {"a crack": any("crack" in key for key in used), "a load": any(key in keys.LOADS for key in used)}
    return " or ".join(name for name, found in given.items() if not found)


def warnings(columns: Sequence[Column], rows: Sequence[Row], place: str) -> list[str]:
    """A warning for each column that looks like an input and is not one. A misspelt key is an error."""
    faults, found, lacks = [], [], _lacking(columns)
    for i, column in enumerate(columns):
        if column.key:
            continue
        name = re.sub(r"\[.*\]|\(.*\)", "", column.header).strip()
        cells = {str(row.cells[i]).strip() for row in rows} - {""}
        if squeezed(name) == "specimen" and not any(map(_SPECIMEN.search, cells)):  # it holds their names
            continue
        if (guess := text.nearest(name, _NAMES, 0.88)) and squeezed(name) not in SPELLINGS:
            faults.append(f"{place}: unknown column {column.header!r}. Did you mean {guess}? If not, rename it")
        elif squeezed(name) in SPELLINGS and name == column.header:
            found.append(f"{place}: column {name!r} only passes through, as no cell is a value of that key")
        elif guess := _VAGUE.get(text.fold(name)) or text.nearest(name, _NAMES, 0.7):
            found.append(f"{place}: column {column.header!r} only passes through; to use it, name it {guess}")
        elif _PHYSICAL.search(column.header.replace("_", " ")) or has_unit(column) or _holds_inputs(cells):
            found.append(f"{place}: column {column.header!r} only passes through; to use it, name it by a config key")
        elif keys.find(name) and squeezed(name) != "name":
            found.append(f"{place}: column {column.header!r} only passes through; a row cannot set that key")
        elif not column.header and i and cells:
            found.append(f"{place}: column {i + 1} has values but no header, and only passes through")
        elif lacks and are_numbers(column, cells):
            found.append(f"{place}: column {column.header!r} only passes through, and no column gives {lacks}")
    fail(faults)
    return found
