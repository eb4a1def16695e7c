"""Rows whose cells do not line up with the header, as after a stray comma or quotation mark."""

import re

from failmap.errors import InputError
from failmap.tables import numbers
from failmap.tables.headers.column import Column
from failmap.tables.layout.header_search import LoadedFile
from failmap.tables.raw_table import FileLine

_HEADER_OF_TEXT = re.compile(
    r"note|comment|remark|description|operator|inspector|result|^$", re.IGNORECASE
)
_IS_IT_SPLIT = "is a decimal comma, or a thousands comma, splitting a number?"


class RowShape:
    """The shape that each row of one table should have.

    The header was written with `header_width` cells, of which the last ones may be empty.
    """

    def __init__(
        self, columns: list[Column], header_width: int, body: list[FileLine], delimiter: str | None
    ) -> None:
        self._columns = columns
        self._header_width = header_width
        self._delimiter = delimiter
        #: The column after the last used one, into which a split number would push a value.
        self._overflow = 1 + max(index for index, column in enumerate(columns) if column.key)
        self._overflow_is_text = self._is_for_text(self._overflow, body)

    def fault(self, cells: list[str]) -> str | None:
        """Return what is wrong with a row, beginning with the column at fault."""
        width = len(self._columns)
        if "".join(cells[width:]).strip():
            cause = _IS_IT_SPLIT if self._delimiter == "," else "give that column a header"
            return f"column {width + 1}: more cells than the header has; {cause}"
        if not self._may_have_split_number(cells):
            return None
        if len(cells) > self._header_width:
            first_extra = self._header_width + 1
            return f"column {first_extra}: more cells than the header has; {_IS_IT_SPLIT}"
        if self._overflow_is_text and re.fullmatch(r"[\d.]+", cells[self._overflow].strip()):
            return (
                f"column {self._overflow + 1}: a number stands in a column for text; "
                f"{_IS_IT_SPLIT} If not, add a word"
            )
        return None

    def is_short(self, cells: list[str]) -> bool:
        """Return whether a line of text may have lost a cell, which would shift the later ones."""
        return bool(self._delimiter) and self._overflow <= len(cells) < len(self._columns)

    def _is_for_text(self, index: int, body: list[FileLine]) -> bool:
        if index >= len(self._columns):
            return False
        if _HEADER_OF_TEXT.search(self._columns[index].header):
            return True
        cells = [line.cells[index].strip() for line in body if len(line.cells) > index]
        texts = [cell for cell in cells if cell and not numbers.is_number(cell)]
        return 2 * len(texts) >= len(cells)

    def _may_have_split_number(self, cells: list[str]) -> bool:
        """Return whether a row would still have all its inputs if two cells were one number."""
        if self._delimiter != "," or len(cells) <= self._overflow:
            return False
        for index, cell in enumerate(cells[: self._overflow]):
            if re.fullmatch(r"[-+]?\d+", cell.strip()) and cells[index + 1][:1].isdigit():
                mended = [*cells[:index], f"{cell}.0", *cells[index + 2 :]]
                if self._has_every_input(mended):
                    return True
        return False

    def _has_every_input(self, cells: list[str]) -> bool:
        return all(
            cell.strip() and numbers.is_number(cell) == column.is_numeric
            for cell, column in zip(cells, self._columns, strict=False)
            if column.key
        )


def refuse_swallowed_rows(file: LoadedFile, line: FileLine, width: int) -> None:
    """Refuse a cell that hides rows of a table which is `width` columns wide.

    A ditto mark, or any stray quotation mark, makes one cell of all the text up to the next.
    """
    assert file.delimiter
    number = line.number
    for cell in line.cells:
        breaks = cell.count("\n")
        if breaks and _looks_like_rows(cell, file.delimiter, width):
            raise InputError(
                f"{file.table.source}, lines {number} to {number + breaks}: "
                "a quotation mark makes one cell of what look like several rows. "
                "If it is a ditto or an inch mark, write the value out"
            )
        number += breaks


def _looks_like_rows(cell: str, delimiter: str, width: int) -> bool:
    delimiter_count = cell.count(delimiter)
    if delimiter_count < min(max(width - 1, 1), 2):
        return False
    pieces = [piece.strip() for piece in re.split(f"[\n{re.escape(delimiter)}]", cell)]
    if any(re.fullmatch(r"[-+]?[\d.,]*\d\s*\w{0,4}", piece) for piece in pieces):
        return True
    is_prose = cell[0] not in f"\n{delimiter}" and all(" " in piece for piece in pieces if piece)
    return delimiter_count >= width - 1 and not is_prose
