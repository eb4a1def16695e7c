"""Delimited text as lines of cells."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from failmap.errors import InputError
from failmap.tables import heading, transposed
from failmap.tables.naming import Naming
from failmap.tables.sheet import FileLine

#: A lone column is read with the first, so that its commas stay in its numbers.
DELIMITERS = {";": "semicolon", ",": "comma", "\t": "tab", "|": "bar"}
SAMPLE = 200_000  # characters in which the header is sought
_END = "\N{OBJECT REPLACEMENT CHARACTER}end"  # a last line, which an open quotation swallows


def lines(content: str, delimiter: str, source: str) -> Iterator[FileLine]:
    """Records that are not blank, each with the line on which it starts."""
    reader = csv.reader(
        io.StringIO(f"{content}\n{_END}"), delimiter=delimiter, skipinitialspace=True
    )
    number = 1
    unclosed = "a quotation mark is opened and never closed"
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise InputError(f"{source}, line {number}: {unclosed}")
            if "".join(cells).strip():
                yield FileLine(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        cause = f"a cell is longer than the limit of {csv.field_size_limit():,} characters"
        if reader.line_num > number:
            cause += f"; perhaps {unclosed}"
        raise InputError(f"{source}, line {number}: {cause}") from None


def delimiter_of(content: str, naming: Naming) -> str:
    """The delimiter that gives the best header; if none gives any, the one that divides the most lines."""

    def score(delimiter: str) -> tuple[int, ...]:
        top = list(islice(_tolerant(content[:SAMPLE], delimiter), heading.SEARCHED))
        found = heading.find(transposed.upright(top, naming).lines, naming)
        return found.score if found else (0, sum(len(line.cells) > 1 for line in top))

    return max((each for each in DELIMITERS if each == ";" or each in content), key=score)


def _tolerant(content: str, delimiter: str) -> Iterator[FileLine]:
    """The lines before any fault, which the reading proper will name."""
    try:
        yield from lines(content, delimiter, "")
    except InputError:
        return


def refuse_swallowed_rows(line: FileLine, delimiter: str, width: int, source: str) -> None:
    """A ditto mark, or any stray quotation mark, makes one cell of all up to the next. That must not hide a row."""
    number = line.number
    for cell in line.cells:
        breaks = cell.count("\n")
        if (
            breaks
            and cell.count(delimiter) >= min(max(width - 1, 1), 2)
            and _has_cells(cell, delimiter, width)
        ):
            raise InputError(
                f"{source}, lines {number} to {number + breaks}: a quotation mark makes one cell of what look like "
                "several rows. If it is a ditto or an inch mark, write the value out"
            )
        number += breaks


def _has_cells(cell: str, delimiter: str, width: int) -> bool:
    pieces = [piece.strip() for piece in re.split(f"[\n{re.escape(delimiter)}]", cell)]
    has_number = any(re.fullmatch(r"[-+]?[\d.,]*\d\s*\w{0,4}", piece) for piece in pieces)
    is_prose = cell[0] not in f"\n{delimiter}" and all(" " in piece for piece in pieces if piece)
    return has_number or (cell.count(delimiter) >= width - 1 and not is_prose)
