"""What a spreadsheet's number format makes a stored number show: its scale, its percent sign and its unit.

A format has up to three sections for numbers, separated by semicolons: for positive numbers, negative numbers and zero,
unless the sections have conditions such as [>=1000]. A format's rounding is not applied.
"""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

from failmap.config.values import degrees, units
from failmap.tables.cells import Cell, Exact, without_footnote

_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[(?P<comparison>[<>]=?|=|<>)\s*(?P<threshold>-?\d*\.?\d+)\]"
    r"|(?P<layout>\[[^\]]*\]|[_*].)"
    r"|(?P<digits>(?i:general)|@|\.?[0#?](?:[0-9#?.,]|[Ee][-+]|/(?=[0-9#?]))*)"
    r"|(?P<character>.)"
)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_SCALING_COMMAS = re.compile(r"[0#?.](,+)(?![0#?,])")  # each such comma divides by a thousand
_MULTIPLES = {1: "k", 2: "m"}  # the letter that undoes so many divisions, as in 4.3k
_DECORATIONS = ("°", "x", "×", "*", "-")


@dataclass
class _Section:
    """One section of a format: its placeholders for digits, and the literal text before, among and after them."""

    prefix: str = ""
    digits: str = ""
    infix: str = ""
    suffix: str = ""
    is_percentage: bool = False
    condition: tuple[str, float] | None = None

    def add_digits(self, placeholders: str) -> None:
        self.infix += self.suffix
        self.suffix = ""
        self.digits += placeholders

    def add_text(self, literal: str) -> None:
        if self.digits:
            self.suffix += literal
        else:
            self.prefix += literal

    @property
    def thousands(self) -> int:
        """How many times the section divides the number by a thousand."""
        return sum(len(commas) for commas in _SCALING_COMMAS.findall(self.digits))

    @property
    def unit(self) -> str:
        """Any text after the number, which need not be a known unit; or else a known unit before the number."""
        suffix = self.suffix
        if "(" in self.prefix and ")" not in self.prefix:  # an accountant's negative number
            suffix = suffix.replace(")", "", 1)
        suffix = _without_brackets(without_footnote(suffix.replace("''", '"').strip()))
        if suffix and suffix not in _DECORATIONS:
            return suffix
        prefix = _without_brackets(self.prefix.strip(" -+:"))
        is_label = (
            len(prefix) == 1 and prefix != "%" and not units.is_unit(prefix)
        )  # "F" is no Fahrenheit here
        return prefix if not is_label and (prefix == "%" or _is_known_unit(prefix)) else ""


def _without_brackets(literal: str) -> str:
    return re.sub(r"^\[(.*)\]$|^\((.*)\)$", r"\1\2", literal)


def _is_known_unit(literal: str) -> bool:
    return units.is_unit(literal) or degrees.is_unit(literal)


@lru_cache(maxsize=256)
def _sections(number_format: str) -> tuple[_Section, ...]:
    sections = [_Section()]
    for token in _TOKEN.finditer(number_format):
        section = sections[-1]
        if token["character"] == ";":
            sections.append(_Section())
        elif token["character"] == "%":
            section.is_percentage = True
        elif token["comparison"]:
            section.condition = token["comparison"], float(token["threshold"])
        elif token["digits"]:
            section.add_digits(token["digits"])
        elif not token["layout"]:
            section.add_text(
                token["quoted"] or token["escaped"] or token["currency"] or token["character"] or ""
            )
    return tuple(
        section for section in sections[:3] if section.digits != "@" or len(sections) == 1
    ) or (_Section(),)


def _section_for(value: float, sections: tuple[_Section, ...]) -> _Section:
    if any(section.condition for section in sections):
        for section in sections:
            if section.condition is None or _COMPARISONS[section.condition[0]](
                value, section.condition[1]
            ):
                return section
    elif value < 0 and len(sections) > 1:
        return sections[1]
    elif value == 0 and len(sections) > 2:
        return sections[2]
    return sections[0]


@lru_cache(maxsize=256)
def _is_plain(number_format: str) -> bool:
    """Whether a format only rounds and groups digits, as most do."""
    return bool(re.fullmatch(r"General|@|[#0,]*0(\.[0#]+)?", number_format))


def formatted(value: float, number_format: str) -> Cell:
    """The cell that a stored number is under its format."""
    stored = f"{value:.15g}"
    if _is_plain(number_format):
        return Exact(stored)
    sections = _sections(number_format)
    section = _section_for(value, sections)
    if not section.digits and re.search(
        r"[^\W\d]", section.prefix
    ):  # as "yes";;"no" shows words for 1 and 0
        return Cell(section.prefix.strip())

    unit, thousands = section.unit, section.thousands
    if thousands and unit.lower() == _MULTIPLES.get(thousands):
        return Exact(stored)
    if not (unit or section.is_percentage or sections[0].condition):
        unit = sections[0].unit  # the sections for negative numbers and zero often leave it out

    shown_value = value / 1000**thousands
    if section.is_percentage:
        shown_value *= 100
        unit = f"% {unit}".strip()
    bound = "".join(re.findall(r"[<>≤≥]", section.prefix))
    shown = f"{bound}{shown_value:.15g} {unit}".strip()

    cell = Exact(shown if bound or _is_known_unit(unit) else stored)
    cell.number_format = number_format
    cell.shown = shown
    cell.is_scaled = bool(thousands)
    could_be_multiple = (
        bool(thousands) and unit.lower() in _MULTIPLES.values()
    )  # metres, or millions
    if could_be_multiple or section.infix.strip(" '’\N{NO-BREAK SPACE}"):
        cell.fault = (
            f"is shown at another scale than it is stored in, by the number format {number_format}"
        )
    elif value > 0 and re.search("[-−]$", section.prefix.strip()):
        cell.fault = (
            f"is stored as {stored}, but the number format {number_format} shows it as negative"
        )
    return cell
