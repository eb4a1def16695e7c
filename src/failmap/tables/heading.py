"""Which line of a file is its header."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from failmap.config.definition.keys import KEYS
from failmap.tables import headers, numbers
from failmap.tables.headers import Column
from failmap.tables.naming import Naming
from failmap.tables.sheet import FileLine

SEARCHED = 200  # lines


@dataclass(frozen=True)
class Heading:
    """A header, and the positions of its first and last lines."""

    first: int
    last: int
    columns: list[Column]
    #: Words of an upper line that add nothing that is known to a column which is used.
    unread: tuple[str, ...] = ()

    @property
    def score(self) -> tuple[int, int]:
        return len({each.key for each in self.columns if each.key}), sum(
            bool(each.header) for each in self.columns
        )


def find(lines: Sequence[FileLine], naming: Naming) -> Heading | None:
    """The first line with the most known columns."""
    candidates = filter(None, (at(lines, i, naming) for i in range(min(len(lines), SEARCHED))))
    return max(candidates, key=lambda each: each.score, default=None)


def likeliest(lines: Sequence[FileLine]) -> Heading | None:
    """The widest line of words, for a table that has no known column."""
    worded = [
        i for i, line in enumerate(lines[:SEARCHED]) if not any(map(numbers.is_number, line.cells))
    ]
    best = max(
        worded, key=lambda i: sum(bool(cell.strip()) for cell in lines[i].cells), default=None
    )
    return (
        None
        if best is None
        else Heading(best, best, [Column(headers.tidy(cell)) for cell in lines[best].cells])
    )


def at(lines: Sequence[FileLine], i: int, naming: Naming) -> Heading | None:
    """The header that ends on a line, if one does."""
    cells = lines[i].cells
    if sum(map(_is_value, cells)) > len(cells) / 2:
        return None
    alone = [naming.column(cell) for cell in cells]
    if _is_setting(alone, cells):
        return None
    if i and lines[i - 1].number + "".join(lines[i - 1].cells).count("\n") + 1 == lines[i].number:
        stacked = _stacked(lines[i - 1].cells, alone, naming)
        if stacked:
            triples = zip(lines[i - 1].cells, alone, stacked, strict=False)
            unread = [
                (upper.strip(), lower)
                for upper, lower, whole in triples
                if lower.key and whole is lower
            ]
            words = (
                f"{upper!r} above {lower.header!r}"
                for upper, lower in unread
                if upper not in ("", lower.header)
            )
            return Heading(i - 1, i, stacked, tuple(words))
    return Heading(i, i, alone) if any(each.key for each in alone) else None


def _is_value(cell: str) -> bool:
    return numbers.is_number(cell) and not cell.strip().startswith(("2a", "2W", "2w"))


def _is_setting(columns: list[Column], cells: list[str]) -> bool:
    """Whether a key is followed by its value, as in "Width,100,mm"."""
    for column, following in zip(columns, cells[1:], strict=False):
        if column.numeric and _is_value(following):
            return True
        if column.key and not column.numeric and KEYS[column.key].accepts(following):
            return True
    return False


def _stacked(above: list[str], below: list[Column], naming: Naming) -> list[Column] | None:
    """The columns of a header on two lines, if the upper line changes what any of them means.

    An upper cell spans the empty ones to its right, as a merged cell does.
    """
    if any(map(_is_value, above)):
        return None
    width = max(len(above), len(below))
    above, below = (
        [*above, *[""] * (width - len(above))],
        [*below, *[Column("")] * (width - len(below))],
    )
    is_title = len({cell for cell in above if cell.strip()}) == 1 and bool(above[0].strip())
    joined, spanning = [], ""
    for upper, lower in zip(map(str.strip, above), below, strict=True):
        spanning = upper if upper or is_title else spanning
        whole = naming.column(
            lower.header if spanning == lower.header else f"{spanning} {lower.header}"
        )
        if lower.header:
            joined.append(lower if lower.is_told or (lower.key and not whole.key) else whole)
        else:
            joined.append(naming.column(upper))
    upper_keys = {naming.column(cell).key for cell in above} - {None}
    lower_keys = {each.key for each in below} - {None}
    joined_keys = {each.key for each in joined} - {None}
    shares_them_out = not is_title and upper_keys < joined_keys and lower_keys < joined_keys
    return joined if shares_them_out or joined_keys - upper_keys - lower_keys else None


def with_row_names(header: Heading, lines: Sequence[FileLine]) -> Heading:
    """The header with an empty first cell, if it lacks one over the row numbers, as R's write.table leaves it."""
    body = lines[header.last + 1 :]
    numbered = all(
        len(line.cells) == len(header.columns) + 1 and line.cells[0] == str(n)
        for n, line in enumerate(body, 1)
    )
    # If the first column is itself an input, 1,5 may be a split number.
    if numbered and body and not header.columns[0].key:
        is_named = not any(numbers.is_number(line.cells[1]) for line in body)
        return replace(header, columns=[Column(""), *header.columns]) if is_named else header
    return header
