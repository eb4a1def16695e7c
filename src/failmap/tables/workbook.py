"""An Excel workbook's sheet as lines of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, repeat
from typing import Any

import openpyxl

from failmap.config.values import text
from failmap.errors import InputError
from failmap.tables import appearance, heading, rich_text, transposed
from failmap.tables.naming import Naming
from failmap.tables.numbers import is_number
from failmap.tables.sheet import FileLine

MAX_CELLS = 30_000_000
UNCALCULATED = "a formula with no stored value; recalculate and save"
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")


@dataclass(frozen=True)
class Chosen:
    name: str
    lines: list[FileLine]
    warnings: list[str]


def read(
    data: bytes, source: str, wanted: str | None, naming: Naming, max_bytes: int, max_lines: int
) -> Chosen:
    """The named sheet, or else the only one with a table of joints."""
    if data.startswith(text.OLE):
        raise InputError(
            f"{source} is an old .xls workbook, or has a password; save it as .xlsx without one"
        )
    try:
        with (
            zipfile.ZipFile(io.BytesIO(data)) as archive,
            warnings.catch_warnings(action="ignore"),
        ):  # of unread features
            if sum(member.file_size for member in archive.infolist()) > max_bytes:
                raise InputError(
                    f"{source}: a workbook may unpack to at most {max_bytes // 10**6} MB"
                )
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(
                    f"{source} is an archive, or a workbook of another kind; save it as .xlsx or CSV"
                )
            return _read(
                rich_text.flattened(data, archive), source, wanted, naming, max_lines, archive
            )
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have their own
        raise InputError(
            f"{source} is not a readable workbook ({type(error).__name__}: {error})"
        ) from None


def _read(
    data: bytes,
    source: str,
    wanted: str | None,
    naming: Naming,
    max_lines: int,
    archive: zipfile.ZipFile,
) -> Chosen:
    def opened(stored_values: bool) -> Any:
        return openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=stored_values, keep_links=False
        )

    sheets = opened(stored_values=True).worksheets
    sheet, others = (
        _only_table(sheets, source, naming)
        if wanted is None
        else (_named(sheets, wanted, source), [])
    )
    # openpyxl's streaming mode says nothing of merged cells, and has no public way to the sheet's own text.
    xml = archive.read(sheet._worksheet_path)
    formulas = opened(stored_values=False)[sheet.title] if _FORMULA.search(xml) else None
    # A program that cannot calculate stores 0 for every formula, and asks for them all to be calculated on opening.
    placeholders = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    lines = list(islice(_lines(sheet, source, formulas, placeholders), max_lines))
    appearance.mark_hidden(lines, xml)
    appearance.fill_merged(lines, xml)
    said = [f"{source}: sheet {name!r} has no table of joints, and is not used" for name in others]
    return Chosen(sheet.title, lines, said)


def _named(sheets: list[Any], wanted: str, source: str) -> Any:
    by_name = {str(n): sheet for n, sheet in enumerate(sheets, 1)}
    by_name |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
    if wanted.strip().casefold() not in by_name:
        names = ", ".join(repr(each.title) for each in sheets)
        raise InputError(f"{source} has no sheet {wanted!r}; it has {names}, numbered from 1")
    return by_name[wanted.strip().casefold()]


def _only_table(sheets: list[Any], source: str, naming: Naming) -> tuple[Any, list[str]]:
    """The sheet, and the names of the others that are not empty."""
    tops = {sheet: list(islice(_lines(sheet, source), heading.SEARCHED)) for sheet in sheets}
    tables = [
        sheet
        for sheet, lines in tops.items()
        if heading.find(transposed.upright(lines, naming).lines, naming)
    ]
    with_numbers = [
        sheet
        for sheet in tables
        if any(is_number(cell) for line in tops[sheet] for cell in line.cells)
    ]
    tables = with_numbers or tables  # a glossary has the keys' names too
    if len(tables) > 1:
        names = ", ".join(repr(each.title) for each in tables)
        raise InputError(
            f"{source} has tables of joints on the sheets {names}; choose one with --sheet"
        )
    chosen = tables[0] if tables else sheets[0]
    return chosen, [sheet.title for sheet, lines in tops.items() if lines and sheet is not chosen]


def _lines(
    sheet: Any, source: str, formulas: Any = None, placeholders: bool = False
) -> Iterator[FileLine]:
    sheet.reset_dimensions()  # some programs state too few rows
    written: Iterator[Any] = repeat(())
    if formulas is not None:
        formulas.reset_dimensions()
        written = formulas.iter_rows()
    count = 0
    for number, (row, as_written) in enumerate(zip(sheet.iter_rows(), written, strict=False), 1):
        count += len(row) + 1
        if count > MAX_CELLS:
            raise InputError(
                f"{source}: a sheet may span at most {MAX_CELLS // 10**6} million cells"
            )
        cells = [appearance.shown(cell) for cell in row]
        for i, cell in enumerate(as_written):
            never_stored = row[i].value is None and row[i].data_type == "n"
            if cell.data_type == "f" and (never_stored or (placeholders and row[i].value == 0)):
                cells[i] = UNCALCULATED
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            yield FileLine(number, cells)
