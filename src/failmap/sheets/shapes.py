"""Rows whose cells do not line up with the header."""

import re
from collections.abc import Iterator, Sequence

from failmap.sheets import numbers
from failmap.sheets.headers import Column

_FOR_WORDS = re.compile(r"note|comment|remark|description|^$", re.IGNORECASE)
_SPLIT = "is a decimal comma, or a thousands comma, splitting a number?"


def fault(cells: list[str], columns: Sequence[Column], written_width: int, delimiter: str | None) -> str | None:
    """What is wrong, beginning with the column. The header was written with `written_width` cells, some empty."""
    width = len(columns)
    if "".join(cells[width:]).strip():
        return f"column {width + 1}: more cells than the header has; {_SPLIT}"
    if delimiter != ",":
        return None
    for i in _splits(cells, columns):
        if len(cells) > written_width:
            return f"column {written_width + 1}: more cells than the header has; {_SPLIT}"
        for j in range(i + 1, min(len(cells), width)):
            if not columns[j].key and _FOR_WORDS.search(columns[j].header) and _is_pushed(cells, columns, j):
                return f"column {j + 1}: a number stands in a column for text; {_SPLIT} If not, rename that column"
    return None


def _is_pushed(cells: list[str], columns: Sequence[Column], j: int) -> bool:
    return columns[j - 1].numeric and bool(re.fullmatch(r"[\d.]+", cells[j].strip())) and len(cells) <= j + 1


def _splits(cells: list[str], columns: Sequence[Column]) -> Iterator[int]:
    """Each place where two cells could be one number, in a row that would then be complete."""
    last = max(i for i, column in enumerate(columns) if column.key)
    if len(cells) <= last + 1:
        return
    for i in range(last + 1):
        if re.fullmatch(r"[-+]?\d+", cells[i].strip()) and cells[i + 1][:1].isdigit():
            mended = [*cells[:i], f"{cells[i]}.0", *cells[i + 2 :]]
            pairs = zip(mended, columns, strict=False)
            if all(cell.strip() and numbers.is_number(cell) == column.numeric for cell, column in pairs if column.key):
                yield i
