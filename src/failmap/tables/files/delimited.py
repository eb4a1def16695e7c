"""Delimited text, such as a CSV file, as lines of cells."""

import csv
import io
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from failmap.errors import InputError
from failmap.tables.headers.naming import ColumnNaming
from failmap.tables.layout import header_search, orientation
from failmap.tables.raw_table import FileLine

#: The first wins a tie, so a lone column is read with semicolons and keeps its decimal commas.
DELIMITERS = {";": "semicolon", ",": "comma", "\t": "tab", "|": "bar"}
SAMPLED_CHARACTERS = 200_000
#: A line that is added after the last. An unclosed quotation swallows it, and so is found.
_SENTINEL = "\N{OBJECT REPLACEMENT CHARACTER}end"
_UNCLOSED = "a quotation mark is opened and never closed"


def read_lines(content: str, delimiter: str, source: str) -> Iterator[FileLine]:
    """Yield the records that are not blank, each numbered by the line on which it starts."""
    stream = io.StringIO(f"{content}\n{_SENTINEL}")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == [_SENTINEL]:
                return
            if cells and cells[-1].endswith(_SENTINEL):
                raise InputError(f"{source}, line {number}: {_UNCLOSED}")
            if "".join(cells).strip():
                yield FileLine(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        cause = f"a cell is longer than the limit of {csv.field_size_limit():,} characters"
        if reader.line_num > number:
            cause += f"; perhaps {_UNCLOSED}"
        raise InputError(f"{source}, line {number}: {cause}") from None


def detect_delimiter(content: str, naming: ColumnNaming) -> str:
    """Return the delimiter that gives the best header, or else that which divides most lines."""

    def score(delimiter: str) -> tuple[int, int]:
        sample = read_lines(content[:SAMPLED_CHARACTERS], delimiter, source="")
        lines = []
        with suppress(InputError):  # the lines before a fault count, and the full reading names it
            for line in islice(sample, header_search.SEARCHED_LINES):
                lines.append(line)
        if header := orientation.header_either_way(lines, naming):
            return header.score
        return 0, sum(len(line.cells) > 1 for line in lines)

    candidates = [delimiter for delimiter in DELIMITERS if delimiter == ";" or delimiter in content]
    return max(candidates, key=score)
