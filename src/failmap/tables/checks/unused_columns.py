"""Warnings about the columns that only pass through, but were probably meant as inputs."""

import difflib
import re
from collections.abc import Sequence

from failmap.config import keys, text, units
from failmap.config.materials import MATERIALS, OTHER_NAMES
from failmap.errors import raise_faults
from failmap.tables import trial_values
from failmap.tables.headers import key_names
from failmap.tables.headers.advice import column_option
from failmap.tables.headers.column import SCATTER_ROLES, Column
from failmap.tables.headers.key_names import FAILURE_FORCE, SHORT_NAMES, squeezed
from failmap.tables.raw_table import RawTable

#: How like a key's name a header must be, from 0 to 1, to be refused and to get a hint.
REFUSED_LIKENESS = 0.88
HINTED_LIKENESS = 0.7
MIN_WORD_LIKENESS = 0.66
_SPECIMENS = "(?:sample|specimen|coupon|test_piece)"
#: Headers that may be meant as an input, folded, with the keys that they may mean.
_VAGUE_NAMES = {
    "crack(_size)?|flaw": ("crack_half_length", "crack_length"),
    rf"({_SPECIMENS}|bond|bonded|joint|lap|overlap|plate|strip)_width|breite": ("width",),
    "(lap|bonded|bondline|bond_line|joint)_length|lap": ("overlap",),
    rf"({_SPECIMENS}|sheet|metal)_thickness": ("substrate_thickness",),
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
#: A symbol gets no hint, as a0 is a crack in a fracture test but a thickness in a tensile test.
_SYMBOL = re.compile(r"2?a0?|2?w|[bhte]")
_PHYSICAL_WORD = re.compile(
    r"thick|width|crack|flaw|defect|disbond|debond|length|size|stress|load|force|shear|tens|"
    r"strength|yield|tough|modul|poisson|adhes|adherend|material|plate|notch|delamin|applied|"
    r"inches|substrate|layer|\bunits?\b|[τσν]|\b(tau|sigma|nu|[gk]_?i*c)\b",
    re.IGNORECASE,
)
_UNIT_AT_END = re.compile(r"\[(.+)\]|\((.+)\)|(?:[\s,/._]|^)([^\s,._]+?)[._]*$")
_KEY_WORDS = dict.fromkeys(spelling.split(".")[-1] for spelling in SHORT_NAMES.values())
_COMMON_WORDS = ("specimen", "length", "force", "overhang", "scatter", "lever", "may_yield")
#: The words that a header may be a misspelling of.
_DISTINCTIVE_WORDS = [word for word in _KEY_WORDS if len(word) > 4 and word not in _COMMON_WORDS]
_SPECIMEN_TYPE = re.compile(r"lap\b|\b(slj|dlj|dcb|enf|mmb|strip|patch)\b|crack", re.IGNORECASE)
_MATERIAL_NAMES = {squeezed(name) for name in [*MATERIALS, *OTHER_NAMES]}
_NUMBER = re.compile(r"[-+]?\d*[.,]?\d+(?:[eE][-+]?\d+)?")
_HEADER_OF_NAMES = re.compile(
    r"^$|#|(\b|_)(id|no|nr|n|number|index|name|specimen|sample|batch|lot|year|unnamed)(\b|_)",
    re.IGNORECASE,
)
_NUMBER_WITH_SUFFIX = re.compile(r"[-+]?[\d.,]+\s*(?P<suffix>\D.{0,15})")


def check_unused(table: RawTable) -> list[str]:
    """Return a warning for each unused column that looks like an input. Refuse a misspelt key."""
    faults = []
    warnings = []
    for index, column in enumerate(table.columns):
        if column.key or column.is_declared or column.role not in (None, *SCATTER_ROLES):
            continue
        name = re.sub(r"\[.*\]|\(.*\)", "", column.header).strip()
        cells = {str(cell).strip() for cell in table.cells_of(index)} - {""}
        if squeezed(name) == "specimen" and not any(map(_SPECIMEN_TYPE.search, cells)):
            continue  # it holds their names
        if not column.role and (key_name := _misspelt_key(name, REFUSED_LIKENESS)):
            faults.append(f"{table.header_place}: {_misspelling_fault(table, index, key_name)}")
        elif warning := _warning(table, index, name, cells):
            warnings.append(f"{table.header_place}: {warning}")
    raise_faults(faults)
    return warnings


def has_unit(column: Column) -> bool:
    """Return whether a column's header, or a row of units, gives it a unit."""
    header = text.plain(column.header)
    if column.unit or re.search(r"\[.*\w.*\]", header):
        return True
    return any(units.is_unit("".join(groups)) for groups in _UNIT_AT_END.findall(header))


def is_about_inputs(words: str) -> bool:
    """Return whether some words name a property or a material, or are a unit."""
    is_unit = len(words) > 1 and words != "in" and units.is_unit(words)
    return is_unit or _is_physical(words) or squeezed(words) in _MATERIAL_NAMES


def _misspelling_fault(table: RawTable, index: int, key_name: str) -> str:
    columns = table.columns
    if trial_values.column_suits(table, index, key_name):
        remedy = f"Did you mean {key_name}? Say so with {column_option(columns, index, key_name)}"
    else:
        remedy = (
            f"It is spelt like {key_name}, but its unit or values do not fit that key. "
            f"Say what it is with {column_option(columns, index, 'KEY')}"
        )
    return (
        f"unknown column {columns[index].header!r}. {remedy}, "
        f"or pass it through with {column_option(columns, index, 'ignore')}"
    )


def _warning(table: RawTable, index: int, name: str, cells: set[str]) -> str | None:
    """Return any warning about a column, given its name and its distinct cells."""
    columns = table.columns
    column = columns[index]
    passes = f"column {column.header!r} only passes through"
    if squeezed(name) in SHORT_NAMES and name == column.header:
        return f"{passes}, as no cell is a value of that key"
    if meanings := _likely_meanings(table, index, name):
        options = " or ".join(column_option(columns, index, meaning) for meaning in meanings)
        return f"{passes}; to use it, give {options}"
    if _is_named_like_input(column, name) or _holds_inputs(cells):
        option = column_option(columns, index, "KEY")
        return f"{passes}; if it is an input, name its key with {option}"
    if keys.find(name) and squeezed(name) != "name":
        return f"{passes}; a row cannot set that key"
    if not column.header and index and cells:
        return f"column {index + 1} has values but no header, and only passes through"
    holds_numbers = cells and all(map(_NUMBER.fullmatch, cells))
    missing = _missing_inputs(columns)
    if missing and holds_numbers and not _HEADER_OF_NAMES.search(column.header):
        return f"{passes}, and no column gives {' or '.join(missing)}"
    return None


def _likely_meanings(table: RawTable, index: int, name: str) -> list[str]:
    """Return the keys that a column's name suggests, its values suit, and no other column sets."""
    column = table.columns[index]
    if column.role in SCATTER_ROLES:
        return [f"{key_names.shortest(column.related_key or 'KEY')} {column.role.value}"]
    unavailable = set(table.displaced_keys)
    if table.of_tests:  # a fit makes no use of a service load
        unavailable.update(keys.LOADS)
    return [
        key_name
        for key_name in _suggested_keys(name)
        if key_names.key_in_option(key_name) not in unavailable
        and trial_values.column_suits(table, index, key_name)
    ]


def _suggested_keys(name: str) -> Sequence[str]:
    """Return the names of the keys that a header's words suggest."""
    if load := key_names.failure_load(name):
        return [key_names.shortest(FAILURE_FORCE)] if load.spelling == FAILURE_FORCE else []
    for pattern, suggested in _VAGUE_NAMES.items():
        if re.fullmatch(pattern, text.fold(name)):
            return suggested
    if key_name := _misspelt_key(name, HINTED_LIKENESS):
        return [key_name]
    return []


def _misspelt_key(name: str, likeness: float) -> str | None:
    """Return the key that a name nearly is, word for word.

    "Failure mode" is thus no slip for failure_force.
    """
    key_name = text.nearest(name, _DISTINCTIVE_WORDS, likeness)
    if key_name is None or squeezed(name) in SHORT_NAMES:
        return None
    key_words = text.fold(key_name).split("_")
    words = text.fold(name).split("_")
    if len(key_words) != len(words):
        return text.nearest(name, [key_name], REFUSED_LIKENESS)
    for key_word, word in zip(key_words, words, strict=True):
        if difflib.SequenceMatcher(None, key_word, word).ratio() < MIN_WORD_LIKENESS:
            return None
    return key_name


def _is_physical(words: str) -> bool:
    return bool(_PHYSICAL_WORD.search(words.replace("_", " ")))


def _is_named_like_input(column: Column, name: str) -> bool:
    if _suggested_keys(name) or _SYMBOL.fullmatch(text.fold(name)):
        return True
    return _is_physical(column.header) or has_unit(column)


def _holds_inputs(cells: set[str]) -> bool:
    """Return whether cells name materials, are units, or have units. Only some are looked up."""
    if any(squeezed(cell) in _MATERIAL_NAMES for cell in cells):
        return True
    if cells and all(map(units.is_unit, sorted(cells)[:5])):
        return True
    matches = (_NUMBER_WITH_SUFFIX.fullmatch(text.plain(cell)) for cell in cells)
    suffixes = {match["suffix"] for match in matches if match}
    return any(map(units.is_unit, sorted(suffixes)[:50]))


def _missing_inputs(columns: list[Column]) -> list[str]:
    """Return which of the two things that a table usually gives are not among its columns."""
    used_keys = [column.key for column in columns if column.key]
    missing = []
    if not any("crack" in key or key == FAILURE_FORCE for key in used_keys):
        missing.append("a crack")
    if not any(column.is_load or column.key in keys.LOADS for column in columns):
        missing.append("a load")
    return missing
