"""Rows whose cells do not line up with the header."""

import re
from collections.abc import Iterator, Sequence

from failmap.tables import numbers
from failmap.tables.headers import Column
from failmap.tables.sheet import FileLine

_FOR_WORDS = re.compile(
    r"note|comment|remark|description|operator|inspector|result|^$", re.IGNORECASE
)
_SPLIT = "is a decimal comma, or a thousands comma, splitting a number?"


class Shape:
    """What the rows of one table should look like."""

    def __init__(
        self,
        columns: Sequence[Column],
        written_width: int,
        body: Sequence[FileLine],
        delimiter: str | None,
    ) -> None:
        """The header was written with `written_width` cells, of which the last may be empty."""
        self.columns, self.written_width, self.delimiter = columns, written_width, delimiter
        self._last_used = max(i for i, column in enumerate(columns) if column.key)
        self._first_after = self._last_used + 1
        following = [
            line.cells[self._first_after].strip()
            for line in body
            if len(line.cells) > self._first_after
        ]
        words = sum(bool(cell) and not numbers.is_number(cell) for cell in following)
        #: Whether the column that a split number would push a value into is one for text.
        self._words_follow = self._first_after < len(columns) and (
            bool(_FOR_WORDS.search(columns[self._first_after].header))
            or 2 * words >= len(following)
        )

    def fault(self, cells: list[str]) -> str | None:
        """What is wrong with a row, beginning with the column."""
        width = len(self.columns)
        if "".join(cells[width:]).strip():
            cause = _SPLIT if self.delimiter == "," else "give that column a header"
            return f"column {width + 1}: more cells than the header has; {cause}"
        if self.delimiter != "," or not any(self._splits(cells)):
            return None
        if len(cells) > self.written_width:
            return f"column {self.written_width + 1}: more cells than the header has; {_SPLIT}"
        if self._words_follow and re.fullmatch(r"[\d.]+", cells[self._first_after].strip()):
            return f"column {self._first_after + 1}: a number stands in a column for text; {_SPLIT} If not, add a word"
        return None

    def is_short(self, cells: list[str]) -> bool:
        """Whether a row of text may have lost a cell before its last used one, which would shift the rest."""
        has_gap = len(cells) < len(self.columns) and len(cells) > self._last_used
        return bool(self.delimiter) and has_gap

    def _splits(self, cells: list[str]) -> Iterator[bool]:
        """For each two cells that could be one number, whether the row would then be complete."""
        for i in range(self._first_after) if len(cells) > self._first_after else ():
            if re.fullmatch(r"[-+]?\d+", cells[i].strip()) and cells[i + 1][:1].isdigit():
                mended = [*cells[:i], f"{cells[i]}.0", *cells[i + 2 :]]
                used = [
                    (cell, column)
                    for cell, column in zip(mended, self.columns, strict=False)
                    if column.key
                ]
                yield all(
                    cell.strip() and numbers.is_number(cell) == column.numeric
                    for cell, column in used
                )
