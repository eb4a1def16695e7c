"""A sheet of an Excel workbook as lines of cells, which know if they are hidden, merged or struck.

openpyxl streams the values. In that mode it says nothing of hidden or merged cells, so those are
found in the sheet's XML. openpyxl has no type annotations, so its sheets and cells are `Any`.
"""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import islice, repeat
from typing import Any, NamedTuple

import openpyxl
from openpyxl.utils import range_boundaries

from failmap.config import text
from failmap.errors import InputError
from failmap.tables import numbers
from failmap.tables.cells import DateCell, WorkbookCell
from failmap.tables.files import number_formats, rich_text
from failmap.tables.headers.naming import ColumnNaming
from failmap.tables.layout import orientation
from failmap.tables.layout.header_search import MAX_LINES, SEARCHED_LINES
from failmap.tables.raw_table import FileLine

MAX_CELLS = 30_000_000
UNCALCULATED = "a formula with no stored value; recalculate and save"
_WORKBOOK_XML = "xl/workbook.xml"
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_RECALCULATE_ON_OPENING = re.compile(rb'fullCalcOnLoad="(1|true)"')
_MERGED_RANGE = re.compile(rb'<(?:\w+:)?mergeCell\s[^>]*?ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN_ELEMENT = rb'<(?:\w+:)?%s\s(?:[^>]*\s)?(?:hidden="(?:1|true)"|(?:ht|width)="0")[^>]*>'


class LoadedSheet(NamedTuple):
    """The sheet that holds the table, with a warning for each other sheet that is not used."""

    name: str
    lines: list[FileLine]
    warnings: list[str]


def read_sheet(
    data: bytes, source: str, sheet_name: str | None, naming: ColumnNaming, max_bytes: int
) -> LoadedSheet:
    """Read the named sheet, or else the only one with a table of joints."""
    if data.startswith(text.OLE):
        raise InputError(
            f"{source} is an old .xls workbook, or has a password; save it as .xlsx without one"
        )
    try:
        # openpyxl warns of each feature that it does not read.
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > max_bytes:
                raise InputError(
                    f"{source}: a workbook may unpack to at most {max_bytes // 10**6} MB"
                )
            if _WORKBOOK_XML not in archive.namelist():
                raise InputError(
                    f"{source} is an archive, or a workbook of another kind; "
                    "save it as .xlsx or CSV"
                )
            data = rich_text.flatten(data, archive)
            sheets = _open(data, stored_values=True).worksheets
            sheet_warnings: list[str] = []
            if sheet_name is None:
                sheet, sheet_warnings = _only_sheet_with_table(sheets, source, naming)
            else:
                sheet = _named_sheet(sheets, sheet_name, source)
            return LoadedSheet(
                sheet.title, _all_lines(sheet, source, data, archive), sheet_warnings
            )
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have their own
        raise InputError(
            f"{source} is not a readable workbook ({type(error).__name__}: {error})"
        ) from None


def _open(data: bytes, stored_values: bool) -> Any:
    """Open a workbook, in which a formula's cell has either its stored value or the formula."""
    return openpyxl.load_workbook(
        io.BytesIO(data), read_only=True, data_only=stored_values, keep_links=False
    )


def _named_sheet(sheets: list[Any], name: str, source: str) -> Any:
    """Return a sheet by its title, or else by its number from 1."""
    by_name = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
    by_name |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
    folded_name = name.strip().casefold()
    if folded_name not in by_name:
        raise InputError(
            f"{source} has no sheet {name!r}; it has {_titles(sheets)}, numbered from 1"
        )
    return by_name[folded_name]


def _titles(sheets: list[Any]) -> str:
    return ", ".join(repr(sheet.title) for sheet in sheets)


def _only_sheet_with_table(
    sheets: list[Any], source: str, naming: ColumnNaming
) -> tuple[Any, list[str]]:
    """Return the sheet that has a table, and a warning for each other that is not empty."""
    top_lines = {sheet: list(islice(_lines(sheet, source), SEARCHED_LINES)) for sheet in sheets}
    with_header = [
        sheet for sheet in sheets if orientation.header_either_way(top_lines[sheet], naming)
    ]
    with_numbers = [  # a glossary has the keys' names too
        sheet
        for sheet in with_header
        if any(numbers.has_number(line.cells) for line in top_lines[sheet])
    ]
    candidates = with_numbers or with_header or sheets[:1]
    if len(candidates) > 1:
        raise InputError(
            f"{source} has tables of joints on the sheets {_titles(candidates)}; "
            "choose one with --sheet"
        )
    chosen = candidates[0]
    return chosen, [
        f"{source}: sheet {sheet.title!r} has no table of joints, and is not used"
        for sheet in sheets
        if top_lines[sheet] and sheet is not chosen
    ]


def _all_lines(sheet: Any, source: str, data: bytes, archive: zipfile.ZipFile) -> list[FileLine]:
    """Return a sheet's lines, with its uncalculated formulas and its hidden and merged cells."""
    xml = archive.read(sheet._worksheet_path)  # openpyxl has no public way to it
    formula_sheet = None
    if _FORMULA.search(xml):
        formula_sheet = _open(data, stored_values=False)[sheet.title]
    # A program that cannot calculate stores 0 for every formula, and asks Excel to recalculate.
    distrust_zeros = bool(_RECALCULATE_ON_OPENING.search(archive.read(_WORKBOOK_XML)))
    lines = list(islice(_lines(sheet, source, formula_sheet, distrust_zeros), MAX_LINES))
    _mark_hidden(lines, xml)
    _fill_merged(lines, xml)
    return lines


def _lines(
    sheet: Any, source: str, formula_sheet: Any = None, distrust_zeros: bool = False
) -> Iterator[FileLine]:
    """Yield the rows that are not blank. `formula_sheet` is the same sheet, with its formulas."""
    sheet.reset_dimensions()  # some programs state too few rows
    formula_rows: Iterator[Any] = repeat(())
    if formula_sheet is not None:
        formula_sheet.reset_dimensions()
        formula_rows = formula_sheet.iter_rows()
    cell_count = 0
    rows = zip(sheet.iter_rows(), formula_rows, strict=False)
    for number, (row, formula_row) in enumerate(rows, 1):
        cell_count += len(row) + 1
        if cell_count > MAX_CELLS:
            raise InputError(
                f"{source}: a sheet may span at most {MAX_CELLS // 10**6} million cells"
            )
        cells = [_shown_text(cell) for cell in row]
        for index, formula in enumerate(formula_row):
            stored = row[index]
            is_missing = stored.value is None and stored.data_type == "n"
            if formula.data_type == "f" and (is_missing or (distrust_zeros and stored.value == 0)):
                cells[index] = UNCALCULATED
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            yield FileLine(number, cells)


def _shown_text(cell: Any) -> str:
    """Return one of openpyxl's cells as text."""
    value = cell.value
    if value is None:
        return ""
    shown: WorkbookCell
    if cell.is_date:
        is_day = isinstance(value, datetime.datetime) and value.time() == datetime.time()
        shown = DateCell(value.date() if is_day else value)
    elif isinstance(value, bool) or not isinstance(value, int | float):
        shown = WorkbookCell(text.clean(str(value)).replace(rich_text.STRUCK, ""))
    else:
        shown = number_formats.apply_format(value, cell.number_format)
    if cell.font.strike or (isinstance(value, str) and rich_text.STRUCK in value):
        shown.is_struck = True
    return shown


def _mark_hidden(lines: list[FileLine], xml: bytes) -> None:
    hidden_rows = {number for (number,) in _hidden_attributes(xml, b"row", b"r")}
    hidden_ranges = list(_hidden_attributes(xml, b"col", b"min", b"max"))
    if not (hidden_rows or hidden_ranges):
        return
    for line in lines:
        is_row_hidden = line.number in hidden_rows
        for number, cell in enumerate(line.cells, 1):
            if isinstance(cell, WorkbookCell):
                is_column_hidden = any(first <= number <= last for first, last in hidden_ranges)
                cell.hidden_depth = is_row_hidden + is_column_hidden


def _hidden_attributes(xml: bytes, tag: bytes, *names: bytes) -> Iterator[list[int]]:
    """Yield the named attributes of each hidden row, or of each hidden range of columns."""
    for element in re.findall(_HIDDEN_ELEMENT % tag, xml):
        matches = [re.search(rb'\s%s="(\d+)"' % name, element) for name in names]
        if all(matches):
            yield [int(match[1]) for match in matches if match]


def _fill_merged(lines: list[FileLine], xml: bytes) -> None:
    """Give each merged cell its span, and repeat it in each line that it is merged down into."""
    line_numbers = [line.number for line in lines]
    for merged_range in _MERGED_RANGE.findall(xml):
        left, top, right, bottom = range_boundaries(merged_range.decode())
        covered = lines[bisect_left(line_numbers, top) : bisect_right(line_numbers, bottom)]
        if not (covered and covered[0].number == top and len(covered[0].cells) >= left):
            continue
        cell = covered[0].cells[left - 1]
        if isinstance(cell, WorkbookCell):
            cell.span = right - left + 1
        for line in covered[1:]:
            line.cells.extend([""] * (left - len(line.cells)))
            line.cells[left - 1] = cell
