"""A table with a column for each specimen, whose headers stand down its first column."""

from collections.abc import Sequence
from typing import NamedTuple

from failmap.config.values import units
from failmap.tables import cells, heading, numbers
from failmap.tables.headers import Column
from failmap.tables.naming import Naming
from failmap.tables.sheet import FileLine

MAX_LINES = 200


class Upright(NamedTuple):
    """A table with a line for each specimen. If it was turned, those lines have their columns' numbers."""

    lines: Sequence[FileLine]
    was_turned: bool = False
    #: The file's lines that were no part of a table that was turned.
    others: Sequence[FileLine] = ()
    #: A line with more cells than the first, whose values cannot be matched with the specimens.
    too_long: FileLine | None = None


def upright(lines: Sequence[FileLine], naming: Naming) -> Upright:
    """The lines as they are, unless only their first column can be the header."""
    keyed = (
        [i for i, line in enumerate(lines) if _is_series(line, naming)]
        if len(lines) < MAX_LINES
        else []
    )
    lacks_load = naming.of_tests and not any(_header(lines[i], naming).is_load for i in keyed)
    if not keyed or lacks_load or _has_numbers_under_header(lines, naming):
        return Upright(lines)
    first = keyed[0]
    while first and _width(lines[first - 1]) > 2 and not _is_setting(lines[first - 1]):
        first -= 1
    table = [line for line in lines[first:] if _width(line) > 1]
    filled = [_merged_across(line.cells[: _width(line)]) for line in table]
    turned = [
        [row[j] if j < len(row) else "" for row in filled] for j in range(max(map(len, filled)))
    ]
    return Upright(
        [FileLine(j, column) for j, column in enumerate(turned, 1) if "".join(column).strip()],
        was_turned=True,
        others=[line for line in lines if line not in table],
        too_long=next(
            (line for line in table if _width(line) > max(len(filled[0]), len(table[0].cells))),
            None,
        ),
    )


def _has_numbers_under_header(lines: Sequence[FileLine], naming: Naming) -> bool:
    header = heading.find(lines, naming)
    if header is None:
        return False
    pairs = (
        pair
        for line in lines[header.last + 1 :]
        for pair in zip(header.columns, line.cells, strict=False)
    )
    return any(column.numeric and numbers.is_number(cell) for column, cell in pairs)


def _header(line: FileLine, naming: Naming) -> Column:
    return naming.column(next((cell for cell in line.cells if cell.strip()), ""))


def _is_series(line: FileLine, naming: Naming) -> bool:
    """Whether a line is a key's name, and then several numbers."""
    count = sum(cells.span(cell) for cell in line.cells if numbers.is_number(cell))
    return count > 1 and _header(line, naming).numeric


def _is_setting(line: FileLine) -> bool:
    return _width(line) == 3 and units.is_unit(line.cells[2].strip())


def _width(line: FileLine) -> int:
    return max(
        (j + cells.span(cell) for j, cell in enumerate(line.cells) if cell.strip()), default=0
    )


def _merged_across(row: list[str]) -> list[str]:
    """The cells, with one that is merged across several specimens standing for each."""
    filled = list(row)
    for j, cell in enumerate(row):
        if j and cells.span(cell) > 1:
            filled[j : j + cells.span(cell)] = [cell] * cells.span(cell)
    return filled
