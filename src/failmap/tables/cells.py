"""A cell's text, with what a workbook shows of it beyond the text."""

import re
from typing import Any

from failmap.config.values import text

RAISED = dict(
    zip(
        "0123456789-()abcdefghijklmnoprstuvwxyz",
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ",
        strict=True,
    )
)
_MARK = f"[*†‡§{''.join(RAISED.values()).replace('⁻', '')}]"
_MAY_BE_MARKED = re.compile(rf"{_MARK}|[)\]]")
_RAISED_MARK = re.compile(rf"^{_MARK}+\)?\s*|\s*{_MARK}+(?:,{_MARK}+)*$")
_BRACKETED_MARK = re.compile(rf"\s*(?:\[(?:\d\d?|[a-f])\]|\(?(?:\b[a-f]|{_MARK}+)\))$")
#: The end of a text whose raised digits are a power: of a length, or of ten.
_POWER = re.compile(r"(?:(?:m|in|inch)\s*[²³]|(?<![\d.,])10[⁰¹²³⁴-⁹]+|[⁻/·][⁰¹²³⁴-⁹]+)\)?$")


class Cell(str):
    """Text from a workbook."""

    is_struck = False
    #: How many of its row and its column are hidden.
    hidden = 0
    #: The columns that it is merged across.
    span = 1


class Date(Cell):
    """A date or a time, which begins with digits and is no number."""


class Exact(Cell):
    """A number that was stored as one, and so is written with a decimal point."""

    #: Its number format, if that does more than round it; and the number and unit that it then shows, unrounded.
    number_format = ""
    shown = ""
    #: Whether the format divides it by a thousand or a million.
    is_scaled = False
    #: Why it cannot be read as it is shown. The text continues "<key> ...".
    fault = ""


def bare(cell: str) -> str:
    """A cell without what a spreadsheet adds to keep it as text."""
    cell = text.plain(cell).removeprefix("'")
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell


def without_raised_mark(written: str) -> str:
    """Text without a mark such as * or ¹ at either end."""
    return written if _POWER.search(written) else _RAISED_MARK.sub("", written) or written


def without_footnote(written: str) -> str:
    """A value without a raised mark, or one such as [1] or (a)."""
    if not _MAY_BE_MARKED.search(written) or _POWER.search(written):
        return written
    return without_raised_mark(_BRACKETED_MARK.sub("", written) or written)


def words(cell: Any) -> str:
    """Any cell as one line of text. A DataFrame's missing value is empty."""
    if isinstance(cell, str):
        return " ".join(cell.split())
    return "" if str(cell) in ("None", "nan", "NaT", "<NA>") else str(cell)


def is_struck(cell: Any) -> bool:
    return isinstance(cell, Cell) and cell.is_struck


def hidden(cell: Any) -> int:
    return cell.hidden if isinstance(cell, Cell) else 0


def span(cell: Any) -> int:
    return cell.span if isinstance(cell, Cell) else 1
