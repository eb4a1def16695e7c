"""What a workbook's sheet shows: number formats, and cells that are struck out, hidden or merged."""

import datetime
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any

from openpyxl.utils import range_boundaries

from failmap.config.values import text
from failmap.tables import number_formats
from failmap.tables.cells import Cell, Date
from failmap.tables.rich_text import STRUCK
from failmap.tables.sheet import FileLine

_MERGED = re.compile(rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = rb'<(?:\w+:)?%s\s(?:[^>]*\s)?(?:hidden="(?:1|true)"|(?:ht|width)="0")[^>]*>'


def shown(cell: Any) -> str:
    """One of openpyxl's cells as text."""
    value = cell.value
    if value is None:
        return ""
    if cell.is_date:
        is_day = isinstance(value, datetime.datetime) and value.time() == datetime.time()
        found: Cell = Date(value.date() if is_day else value)
    elif isinstance(value, bool) or not isinstance(value, int | float):
        found = Cell(text.clean(str(value)).replace(STRUCK, ""))
    else:
        found = number_formats.formatted(value, cell.number_format)
    if cell.font.strike or (isinstance(value, str) and STRUCK in value):
        found.is_struck = True
    return found


def mark_hidden(lines: list[FileLine], xml: bytes) -> None:
    rows = {number for (number,) in _hidden(xml, b"row", b"r")}
    columns = list(_hidden(xml, b"col", b"min", b"max"))
    for line in lines if rows or columns else ():
        for n, cell in enumerate(line.cells, 1):
            if isinstance(cell, Cell):
                cell.hidden = (line.number in rows) + any(
                    first <= n <= last for first, last in columns
                )


def _hidden(xml: bytes, tag: bytes, *attributes: bytes) -> Iterator[list[int]]:
    """Some attributes of each row or column that is hidden."""
    for element in re.findall(_HIDDEN % tag, xml):
        found = [re.search(rb'\s%s="(\d+)"' % each, element) for each in attributes]
        if all(found):
            yield [int(each[1]) for each in found if each]


def fill_merged(lines: list[FileLine], xml: bytes) -> None:
    """A cell that is merged down a column stands in each of those rows that has anything else."""
    numbers = [line.number for line in lines]
    for each in _MERGED.findall(xml):
        left, top, right, bottom = (end or 0 for end in range_boundaries(each.decode()))
        spanned = lines[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        if not (spanned and spanned[0].number == top and len(spanned[0].cells) >= left):
            continue
        cell = spanned[0].cells[left - 1]
        if isinstance(cell, Cell):
            cell.span = right - left + 1
        for line in spanned[1:]:
            line.cells.extend([""] * (left - len(line.cells)))
            line.cells[left - 1] = cell
