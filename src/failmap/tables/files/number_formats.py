"""What a spreadsheet's number format makes a stored number show: its scale, percent sign and unit.

A format has up to three sections for numbers, separated by semicolons. They are for positive
numbers, negative numbers and zero, unless they have conditions such as [>=1000]. A format's
rounding is not applied.
"""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

from failmap.config import degrees, units
from failmap.tables.cells import StoredNumber, WorkbookCell, without_footnote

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
#: A format that only rounds and groups digits, as most do.
_PLAIN_FORMAT = re.compile(r"General|@|[#0,]*0(\.[0#]+)?")
_SCALING_COMMAS = re.compile(r"[0#?.](,+)(?![0#?,])")  # each such comma divides by a thousand
_MULTIPLES = {1: "k", 2: "m"}  # the letter that undoes so many divisions, as in 4.3k
_DECORATIONS = ("°", "x", "×", "*", "-")


@dataclass
class _FormatSection:
    """One section: its placeholders for digits, and the text before, among and after them."""

    prefix: str = ""
    digits: str = ""
    infix: str = ""
    suffix: str = ""
    is_percentage: bool = False
    #: The condition under which it applies, if it has one.
    comparison: str = ""
    threshold: float = 0.0

    def add_digits(self, placeholders: str) -> None:
        """Append placeholders. Any text since the last ones then lies among the digits."""
        self.infix += self.suffix
        self.suffix = ""
        self.digits += placeholders

    def add_text(self, literal: str) -> None:
        """Append literal text."""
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
        """Any text after the number, even if it is no known unit; or else a unit before it."""
        suffix = self.suffix
        if "(" in self.prefix and ")" not in self.prefix:  # an accountant's negative number
            suffix = suffix.replace(")", "", 1)
        suffix = _unbracketed(without_footnote(suffix.replace("''", '"').strip()))
        if suffix and suffix not in _DECORATIONS:
            return suffix
        prefix = _unbracketed(self.prefix.strip(" -+:"))
        is_degrees = len(prefix) != 1 and degrees.is_unit(prefix)  # a lone F is only a label
        if prefix == "%" or units.is_unit(prefix) or is_degrees:
            return prefix
        return ""


def apply_format(value: float, number_format: str) -> WorkbookCell:
    """Return the cell that a stored number is under its format."""
    stored = f"{value:.15g}"
    if _PLAIN_FORMAT.fullmatch(number_format):
        return StoredNumber(stored)
    sections = _parse_sections(number_format)
    section = _section_for(value, sections)
    if not section.digits and re.search(r"[^\W\d]", section.prefix):
        return WorkbookCell(section.prefix.strip())  # as "yes";;"no" shows words for 1 and 0

    unit = section.unit
    thousands = section.thousands
    if unit.lower() == _MULTIPLES.get(thousands):
        return StoredNumber(stored)
    if not (unit or section.is_percentage or sections[0].comparison):
        unit = sections[0].unit  # the sections for negative numbers and zero often leave it out

    shown_value = value / 1000**thousands
    if section.is_percentage:
        shown_value *= 100
        unit = f"% {unit}".strip()
    bound = "".join(re.findall(r"[<>≤≥]", section.prefix))
    shown = f"{bound}{shown_value:.15g} {unit}".strip()

    cell = StoredNumber(stored)
    if bound or units.is_unit(unit) or degrees.is_unit(unit):
        cell = StoredNumber(shown)
    cell.number_format = number_format
    cell.shown = shown
    cell.is_scaled = bool(thousands)
    may_be_multiple = thousands and unit.lower() in _MULTIPLES.values()  # metres, or millions
    if may_be_multiple or section.infix.strip(" '’\N{NO-BREAK SPACE}"):
        cell.fault = (
            f"is shown at another scale than it is stored in, by the number format {number_format}"
        )
    elif value > 0 and re.search("[-−]$", section.prefix.strip()):
        cell.fault = (
            f"is stored as {stored}, but the number format {number_format} shows it as negative"
        )
    return cell


def _unbracketed(literal: str) -> str:
    return re.sub(r"^\[(.*)\]$|^\((.*)\)$", r"\1\2", literal)


@lru_cache(maxsize=256)
def _parse_sections(number_format: str) -> list[_FormatSection]:
    """Return the sections that are for numbers, of which there is at least one."""
    sections = [_FormatSection()]
    for token in _TOKEN.finditer(number_format):
        section = sections[-1]
        if token["character"] == ";":
            sections.append(_FormatSection())
        elif token["character"] == "%":
            section.is_percentage = True
        elif token["comparison"]:
            section.comparison = token["comparison"]
            section.threshold = float(token["threshold"])
        elif token["digits"]:
            section.add_digits(token["digits"])
        elif not token["layout"]:
            literal = token["quoted"] or token["escaped"] or token["currency"] or token["character"]
            section.add_text(literal or "")
    if len(sections) == 1:
        return sections
    # A fourth section, or one with an @, is for text.
    return [section for section in sections[:3] if section.digits != "@"] or [_FormatSection()]


def _section_for(value: float, sections: list[_FormatSection]) -> _FormatSection:
    if any(section.comparison for section in sections):
        for section in sections:
            if not section.comparison or _COMPARISONS[section.comparison](value, section.threshold):
                return section
    elif value < 0 and len(sections) > 1:
        return sections[1]
    elif value == 0 and len(sections) > 2:
        return sections[2]
    return sections[0]
