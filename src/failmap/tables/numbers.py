"""The numbers in cells, whose decimal mark may be a point or a comma."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from failmap.config import text
from failmap.tables.cells import DateCell, StoredNumber, as_text, unquoted, without_footnote

#: Most cells hold such a number, which needs no further reading.
SIMPLE = re.compile(r"[0-9]+(?:\.(?![0-9]{3}$)[0-9]+)?")
#: The sign before a load that a test bore without breaking.
AT_LEAST = re.compile(r"^(?:>=?|≥)\s*(?=[\d.])")
_LEADING = re.compile(
    r"(?P<digits>[-+]?(?:\d[\d.,'’ ]*[\d.,]|[.,]?\d[\d.,]*))(?P<suffix>[eE][-+]?\d+|/\d+)?"
)
_FRACTION = re.compile(r"(?:\d+[ -]+)?\d+ ?[/⁄] ?\d+(?![\d.,])|\d*[ -]?[½¼¾⅛⅜⅝⅞]")
#: A power of ten, the end of a range or a tolerance, before the unit. The config reads those.
_CONTINUATION = re.compile(r"(?:\s*(?:[-+/—~]|to|[x×*·]\s*10(?:\^|\*\*)?)[-+⁻\s]*[\d.,⁰¹²³⁴-⁹]+)*")
#: A number such as 1,234, which may be over a thousand or just over one.
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}(?P<mark>[.,])\d{3}")
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?P<thousands>[.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)(?P<decimal>[.,])\d*)?"
)
_UNGROUPED = re.compile(r"[-+]?\d*(?P<decimal>[.,])?\d*")
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class NumberMarks:
    """A table's decimal mark and its thousands mark. Either is empty if nothing shows it."""

    decimal: str = ""
    thousands: str = ""


def infer_marks(cells: Iterable[str], delimiter: str | None) -> NumberMarks:
    """Infer the marks from those of a table's numbers that are not ambiguous.

    Commas between the cells imply a decimal point, unless some number contradicts that. They do not
    imply that a comma marks thousands.
    """
    decimal_marks = {_decimal_mark(cell) for cell in cells if "." in cell or "," in cell} - {""}
    if delimiter == ",":
        if not decimal_marks:
            return NumberMarks(".")
        decimal_marks.add(".")
    if len(decimal_marks) != 1:
        return NumberMarks()
    decimal = decimal_marks.pop()
    return NumberMarks(decimal, _OTHER_MARK[decimal])


def _decimal_mark(cell: str) -> str:
    """Return the decimal mark that one cell shows beyond doubt, or an empty string."""
    if isinstance(cell, StoredNumber):
        return ""
    match = _leading_number(cell)
    if not match:
        return ""
    digits = match["digits"]
    if _AMBIGUOUS.fullmatch(digits) and not match["suffix"]:
        return ""
    if ungrouped := _UNGROUPED.fullmatch(digits):
        return ungrouped["decimal"] or ""
    if grouped := _GROUPED.fullmatch(digits):
        return grouped["decimal"] or _OTHER_MARK.get(grouped["thousands"], "")
    return ""


def _leading_number(cell: str) -> re.Match[str] | None:
    if not SIMPLE.fullmatch(cell):
        cell = AT_LEAST.sub("", without_footnote(unquoted(cell)))
    return _LEADING.match(cell)


def is_number(cell: str) -> bool:
    """Return whether a cell begins with a number, or with a lower bound such as >4.2."""
    return not isinstance(cell, DateCell) and (cell[:1].isdecimal() or bool(_leading_number(cell)))


def has_number(cells: Iterable[str]) -> bool:
    """Return whether any of the cells is a number."""
    return any(map(is_number, cells))


def magnitude(cell: object, marks: NumberMarks) -> float | None:
    """Return the number in a cell, whatever its unit, or None if it has none."""
    try:
        number, _ = split_unit(as_text(cell), marks)
        return float(number)
    except ValueError:
        return None


def split_unit(cell: str, marks: NumberMarks) -> tuple[str, str]:
    """Return a cell's number, written with a decimal point, and the text after it.

    The message of a ValueError continues a sentence that begins with a key.
    """
    if isinstance(cell, StoredNumber):
        if cell.fault:
            raise ValueError(cell.fault)
        if not AT_LEAST.match(cell):
            number, _, unit = (cell.shown or cell).partition(" ")
            return number, unit
    if isinstance(cell, DateCell):
        raise ValueError(f"is the date {cell}, which is not a number")
    if SIMPLE.fullmatch(cell):
        return str(cell), ""

    cell = without_footnote(unquoted(cell))
    if fraction := _FRACTION.match(cell):
        return fraction[0], cell[fraction.end() :].strip()
    if AT_LEAST.match(cell):
        raise ValueError(
            f"is {cell}, a lower bound. Only fit can use one, as the failure load of a run-out"
        )
    match = _LEADING.match(cell)
    digits = match and _without_thousands_marks(match, marks)
    if not (match and digits):
        raise ValueError(f"is {text.shown(cell)}, which is not a number")
    number = digits + (match["suffix"] or "")
    rest = cell[match.end() :]
    if continuation := _CONTINUATION.match(rest):
        number += continuation[0]
        rest = rest[continuation.end() :]
    return number.replace(",", "."), rest.strip()


def _without_thousands_marks(match: re.Match[str], marks: NumberMarks) -> str | None:
    """Return the digits of a leading number, ungrouped, or None if they are grouped wrongly."""
    digits = match["digits"]
    has_exponent = (match["suffix"] or "").startswith(("e", "E"))
    ambiguous = _AMBIGUOUS.fullmatch(digits)
    if ambiguous and not has_exponent:
        mark = ambiguous["mark"]
        whole_number = digits.replace(mark, "")
        if mark == marks.thousands:
            return whole_number
        if mark != marks.decimal:
            raise ValueError(
                f"is {match.string}, where {mark!r} could mark thousands or decimals; "
                f"write {whole_number} or {digits.replace(',', '.')}0"
            )
    if _UNGROUPED.fullmatch(digits):
        return digits
    if grouped := _GROUPED.fullmatch(digits):
        return digits.replace(grouped["thousands"], "")
    return None
