"""Numbers in cells, whose decimal mark may be a point or a comma."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from failmap.config.values import text
from failmap.tables.cells import Date, Exact, bare, without_footnote

_LEADING = re.compile(r"([-+]?(?:\d[\d.,'’ ]*[\d.,]|[.,]?\d[\d.,]*))([eE][-+]?\d+|/\d+)?")
#: Most cells are such a number, which needs no further reading.
SIMPLE = re.compile(r"[0-9]+(?:\.(?![0-9]{3}$)[0-9]+)?")
_FRACTION = re.compile(r"(?:\d+[ -]+)?\d+ ?[/⁄] ?\d+(?![\d.,])|\d*[ -]?[½¼¾⅛⅜⅝⅞]")
#: What may follow a number before its unit: a power of ten, the end of a range, a tolerance. The config reads those.
_CONTINUATION = re.compile(r"(?:\s*(?:[-+/—~]|to|[x×*·]\s*10(?:\^|\*\*)?)[-+⁻\s]*[\d.,⁰¹²³⁴-⁹]+)*")
#: Marks a load that a test bore without breaking.
AT_LEAST = re.compile(r"^(?:>=?|≥)\s*(?=[\d.])")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 is a thousand or one
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,'’ ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?")
_PLAIN = re.compile(r"[-+]?\d*([.,])?\d*")
_OTHER = {".": ",", ",": "."}


@dataclass(frozen=True)
class Marks:
    """What the point or comma in a number such as 1,234 is known to be; empty where there is no evidence."""

    decimal: str = ""
    thousands: str = ""


def marks(cells: Iterable[str], delimiter: str | None) -> Marks:
    """From the file's other numbers. Commas between the cells vouch for a decimal point, but for no thousands."""
    shown = _shown_marks(cells)
    if delimiter == ",":
        return Marks() if "," in shown else Marks(".", "," if shown else "")
    if len(shown) == 1:
        (mark,) = shown
        return Marks(mark, _OTHER[mark])
    return Marks()


def is_number(cell: str) -> bool:
    """Whether a cell begins with a number, or with a lower bound."""
    return not isinstance(cell, Date) and (
        cell[:1].isdecimal() or bool(_LEADING.match(_unmarked(cell)))
    )


def _unmarked(cell: str) -> str:
    return cell if SIMPLE.fullmatch(cell) else AT_LEAST.sub("", without_footnote(bare(cell)))


def _shown_mark(digits: str, has_exponent: bool) -> str | None:
    """The decimal mark that one number shows beyond doubt."""
    if _EITHER.fullmatch(digits) and not has_exponent:
        return None
    if plain := _PLAIN.fullmatch(digits):
        return plain[1]
    grouped = _GROUPED.fullmatch(digits)
    return (grouped[2] or _OTHER.get(grouped[1])) if grouped else None


def _shown_marks(cells: Iterable[str]) -> set[str]:
    """The marks that the numbers show to be decimal."""
    shown = set()
    for cell in cells:
        if (
            ("." in cell or "," in cell)
            and not isinstance(cell, Exact)
            and (match := _LEADING.match(_unmarked(cell)))
        ):
            shown.add(_shown_mark(match[1], bool(match[2])))
    return {mark for mark in shown if mark}


def split(cell: str, marks: Marks) -> tuple[str, str]:
    """A cell's number, with a decimal point, and the rest. A ValueError continues "<key> ..."."""
    if isinstance(cell, Exact):
        if cell.fault:
            raise ValueError(cell.fault)
        if not AT_LEAST.match(cell):
            number, _, unit = (cell.shown or cell).partition(" ")
            return number, unit
    if isinstance(cell, Date):
        raise ValueError(f"is the date {cell}, which is not a number")
    if SIMPLE.fullmatch(cell):
        return str(cell), ""
    cell = without_footnote(bare(cell))
    if fraction := _FRACTION.match(cell):
        return fraction[0], cell[fraction.end() :].strip()
    if AT_LEAST.match(cell):
        raise ValueError(
            f"is {cell}, a lower bound. Only fit can use one, as the failure load of a run-out"
        )
    match = _LEADING.match(cell)
    if not match:
        raise ValueError(f"is {text.shown(cell)}, which is not a number")
    digits, suffix = match[1], match[2] or ""
    either = _EITHER.fullmatch(digits)
    if either and not suffix.lower().startswith("e"):
        if either[1] not in marks.decimal + marks.thousands:
            choices = f"{digits.replace(either[1], '')} or {digits.replace(',', '.')}0"
            raise ValueError(
                f"is {cell}, where {either[1]!r} could mark thousands or decimals; write {choices}"
            )
        if either[1] == marks.thousands:
            digits = digits.replace(either[1], "")
    elif not _PLAIN.fullmatch(digits):
        grouped = _GROUPED.fullmatch(digits)
        if not grouped:
            raise ValueError(f"is {text.shown(cell)}, which is not a number")
        digits = digits.replace(grouped[1], "")
    rest = cell[match.end() :]
    continuation = more[0] if rest and (more := _CONTINUATION.match(rest)) else ""
    return (digits + suffix + continuation).replace(",", "."), rest.removeprefix(
        continuation
    ).strip()
