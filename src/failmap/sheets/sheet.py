"""A table of joints whose columns are known, and whose cells are not yet converted."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from failmap.config import text

#: The keys that take a word, and not a number.
WORDS = ("materials.layer", "materials.substrate", "geometry.edges")


@dataclass(frozen=True)
class Column:
    """A column, with the config key that it sets, if any."""

    header: str
    key: str | None
    unit: str = ""


class Row(NamedTuple):
    number: int
    cells: list[Any]


@dataclass(frozen=True)
class Sheet:
    source: str
    columns: list[Column]
    rows: list[Row]
    #: Which of "." and "," may be taken as the decimal mark in a number such as 1,234.
    decimal_marks: str
    warnings: list[str]
    row_word: str = "line"

    def place(self, row: Row) -> str:
        return f"{self.source}, {self.row_word} {row.number}"

    def label(self, cells: list[Any]) -> str:
        """A row's name: its first cell that is no input."""
        name = next((cell for cell, column in zip(cells, self.columns, strict=True) if not column.key), "")
        return " ".join(str(name).split())

    def value(self, column: Column, cell: str) -> tuple[str, str]:
        """A cell with a plain number, and the same with its unit. The ValueError's message continues "<key> ..."."""
        cell = text.plain(cell).removeprefix("'")
        match = re.match(r"[-+]?[\d.,][\d.,' ]*(?<![' ])(?:[eE][-+]?\d+)?(?:/\d+)?", cell)
        if not match or column.key in WORDS:
            return cell, cell
        number, unit = match[0], cell[match.end() :].strip()
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", number) and number[-4] not in self.decimal_marks:
            choices = f"{number[:-4]}{number[-3:]} or {number[:-4]}.{number[-3:]}0"
            raise ValueError(f"is {cell}, where {number[-4]!r} could mark thousands or decimals; write {choices}")
        grouped = re.fullmatch(r"[-+]?\d{1,3}([.,' ])\d{3}(?:\1\d{3})*((?!\1)[.,]\d*)?", number)
        if grouped and (grouped[2] or grouped[1] in "' " or number.count(grouped[1]) > 1):
            number = number.replace(grouped[1], "")
        number = number.replace(",", ".")
        return f"{number} {unit}".strip(), f"{number} {unit or column.unit}".strip()
