"""The text of a cell, and what a workbook shows of a cell beyond its text.

Every cell of a file is a `str`. A workbook's cells are subclasses of `str` that carry their
appearance. Only a DataFrame's unused columns hold other objects.
"""

import re

from failmap.config import text

SUPERSCRIPTS = dict(
    zip(
        "0123456789-()abcdefghijklmnoprstuvwxyz",
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ",
        strict=True,
    )
)
_PLACEHOLDERS = ("", "-", "--", "–", "—", "n/a", "na")
_MARK = f"[*†‡§{''.join(SUPERSCRIPTS.values()).replace('⁻', '')}]"
_MAY_BE_MARKED = re.compile(rf"{_MARK}|[)\]]")
_RAISED_MARK = re.compile(rf"^{_MARK}+\)?\s*|\s*{_MARK}+(?:,{_MARK}+)*$")
_BRACKETED_MARK = re.compile(rf"\s*(?:\[(?:\d\d?|[a-f])\]|\(?(?:\b[a-f]|{_MARK}+)\))$")
#: The end of a text whose raised digits are a power of a length or of ten, and so no footnote.
_POWER = re.compile(r"(?:(?:m|in|inch)\s*[²³]|(?<![\d.,])10[⁰¹²³⁴-⁹]+|[⁻/·][⁰¹²³⁴-⁹]+)\)?$")


class WorkbookCell(str):
    """The text of a workbook's cell, with its appearance."""

    is_struck = False
    #: 1 if either its row or its column is hidden, and 2 if both are.
    hidden_depth = 0
    #: The number of columns that it is merged across.
    span = 1


class DateCell(WorkbookCell):
    """A date or a time, which begins with digits but is no number."""


class StoredNumber(WorkbookCell):
    """A number that was stored as a number, so that its decimal mark is certainly a point."""

    #: Its number format, if that does more than round it.
    number_format = ""
    #: The number and the unit that such a format shows, without the rounding.
    shown = ""
    #: Whether the format divides it by a thousand or a million.
    is_scaled = False
    #: Why it cannot be read as it is shown. The text continues a sentence that begins with a key.
    fault = ""


def unquoted(cell: str) -> str:
    """Return a cell without the ' or the ="..." that makes a spreadsheet keep it as text."""
    cell = text.plain(cell).removeprefix("'")
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell


def without_raised_mark(cell: str) -> str:
    """Return the text without a mark such as * or ¹ at either end."""
    if _POWER.search(cell):
        return cell
    return _RAISED_MARK.sub("", cell) or cell


def without_footnote(cell: str) -> str:
    """Return a value without a raised mark, and without one such as [1] or (a)."""
    if not _MAY_BE_MARKED.search(cell) or _POWER.search(cell):
        return cell
    return without_raised_mark(_BRACKETED_MARK.sub("", cell) or cell)


def one_line(cell: object) -> str:
    """Return any cell as one line of text. A DataFrame's missing value is empty."""
    if isinstance(cell, str):
        return " ".join(cell.split())
    if str(cell) in ("None", "nan", "NaT", "<NA>"):
        return ""
    return str(cell)


def as_text(cell: object) -> str:
    """Return text as it is, and any other object of a DataFrame as a stored number."""
    if isinstance(cell, str):
        return cell
    return StoredNumber(one_line(cell))


def is_blank(cell: object) -> bool:
    """Return whether a cell is empty, or has only a dash or the like in place of a value."""
    return one_line(cell).lower() in _PLACEHOLDERS


def is_struck(cell: object) -> bool:
    """Return whether a cell is struck out."""
    return isinstance(cell, WorkbookCell) and cell.is_struck


def hidden_depth(cell: object) -> int:
    """Return how many of a cell's row and its column are hidden, from 0 to 2."""
    return cell.hidden_depth if isinstance(cell, WorkbookCell) else 0


def span(cell: object) -> int:
    """Return the number of columns that a cell covers, which is 1 unless it is merged."""
    return cell.span if isinstance(cell, WorkbookCell) else 1
