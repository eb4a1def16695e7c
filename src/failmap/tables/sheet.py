"""A table of joints, at each stage of its reading."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from failmap.config.values import scatter
from failmap.tables import numbers
from failmap.tables.cells import Exact, bare, without_footnote, words
from failmap.tables.headers import Column


class FileLine(NamedTuple):
    """A record of a file that is not blank. Its cells are text."""

    number: int
    cells: list[str]


class Row(NamedTuple):
    """A joint. It has a cell for each column; `columns` are the sheet's, with the units in force at this row."""

    number: int
    cells: list[Any]
    columns: list[Column]
    #: What is wrong with its shape, if anything.
    fault: str | None = None
    #: Whether its test was stopped unbroken, so that its failure load is a lower bound.
    is_run_out: bool = False
    #: How many tests it stands for. If several, its failure load is their mean, and they have this sd over that mean.
    tests: int = 1
    variation: float = 0.0


class LeftOut(NamedTuple):
    """A line that is no test."""

    number: int
    label: str
    reason: str


@dataclass(frozen=True)
class Sheet:
    """A table whose every line and column is accounted for, and whose cells are not yet converted."""

    source: str
    columns: list[Column]
    rows: list[Row]
    warnings: list[str]
    #: What the file was taken to be, and what its other lines were, for the user to check.
    form: str = "columns"
    remarks: tuple[str, ...] = ()
    marks: numbers.Marks = field(default_factory=numbers.Marks)
    row_word: str = "line"
    left_out: tuple[LeftOut, ...] = ()
    #: The SHA-256 of its file.
    digest: str = ""

    def place(self, row: Row) -> str:
        return f"{self.source}, {self.row_word} {row.number}"

    @property
    def loads(self) -> list[int]:
        """The columns of failure loads."""
        return [i for i, column in enumerate(self.columns) if column.is_load]

    def warning(self, rows: Sequence[Row], what: str) -> "Sheet":
        """The sheet with a warning about some of its rows, if there are any."""
        if not rows:
            return self
        place = listed(list(dict.fromkeys(row.number for row in rows)), self.row_word)
        return replace(self, warnings=[*self.warnings, f"{self.source}, {place}: {what}"])

    def without(self, reasons: Mapping[int, str]) -> "Sheet":
        """The sheet without the rows at some positions, each of which is listed with its reason."""
        gone = [
            LeftOut(self.rows[i].number, self.name(self.rows[i]), reason)
            for i, reason in reasons.items()
        ]
        rows = [row for i, row in enumerate(self.rows) if i not in reasons]
        return replace(
            self,
            rows=rows,
            left_out=tuple(sorted([*self.left_out, *gone], key=lambda each: each.number)),
        )

    def name(self, row: Row) -> str:
        """A row's label, or else its first words."""
        others = (words(cell) for cell in row.cells)
        return self.label(row.cells) or next(
            (cell for cell in others if cell and not numbers.is_number(cell)), ""
        )

    def passing(self, is_unwanted: Callable[[str], bool], reason: str) -> "Sheet":
        """The sheet with the columns of some keys passed through, and a warning for each."""
        unwanted = [each for each in self.columns if each.key and is_unwanted(each.key)]
        if not unwanted:
            return self

        def passed(columns: list[Column]) -> list[Column]:
            return [
                Column(each.header) if each.key and is_unwanted(each.key) else each
                for each in columns
            ]

        warnings = [
            text
            for text in self.warnings
            if not any(each.empty_warning in text for each in unwanted)
        ]
        warnings += [
            f"{self.source}: column {each.header!r} only passes through, as {reason}"
            for each in unwanted
        ]
        rows = [row._replace(columns=passed(row.columns)) for row in self.rows]
        return replace(self, columns=passed(self.columns), rows=rows, warnings=warnings)

    def label(self, cells: Sequence[Any]) -> str:
        """A row's name: its first cell that is no input."""
        pairs = zip(cells, self.columns, strict=True)
        others = [
            (not column.header, cell) for cell, column in pairs if not (column.key or column.role)
        ]
        _, name = min(others, key=lambda pair: pair[0], default=(True, ""))
        return " ".join(
            "".join(each if each.isprintable() else " " for each in words(name)).split()
        )

    def value(self, row: Row, i: int) -> tuple[str, str]:
        """A cell as the results echo it, and as a config would give it. A ValueError continues "<key> ..."."""
        column = row.columns[i]
        if not column.numeric or column.has_word(row.cells[i]):
            word = bare(row.cells[i])
            return word, word
        if not numbers.SIMPLE.fullmatch(row.cells[i]) and scatter.is_scattered(
            without_footnote(row.cells[i])
        ):
            return (self._scattered(row.cells[i], column.unit),) * 2
        number, unit = numbers.split(row.cells[i], self.marks)
        if (
            unit == "%"
            and column.takes("ratio")
            and not column.takes("%")
            and isinstance(row.cells[i], Exact)
        ):
            fraction = (
                f"{float(number) / 100:.15g}"  # as a reserve factor of 1.5 may be shown as 150%
            )
            return fraction, fraction
        whole = f"{number} {unit or column.unit}".strip()
        as_headed = not unit and column.unit == self.columns[i].unit
        return number if as_headed else whole, whole

    def _scattered(self, cell: str, column_unit: str) -> str:
        mean, sd, distribution = scatter.parts(without_footnote(bare(cell)))
        marks = numbers.Marks(".") if isinstance(cell, Exact) else self.marks
        (mean, own_unit), (sd, sd_unit) = numbers.split(mean, marks), numbers.split(sd, marks)
        unit = own_unit or sd_unit.strip("%") or column_unit
        return " ".join(f"{mean} {unit} ± {sd} {sd_unit or unit} {distribution}".split())


def listed(numbers: list[int], word: str) -> str:
    """Some rows' numbers, such as "lines 3, 4 and 9"."""
    shown = [str(each) for each in numbers[:10]]
    if len(numbers) > len(shown):
        shown.append(f"{len(numbers) - len(shown):,} more")
    return (
        f"{word} {shown[0]}"
        if len(shown) == 1
        else f"{word}s {', '.join(shown[:-1])} and {shown[-1]}"
    )


def gaps(source: str, columns: list[Column], rows: list[Row], word: str) -> list[str]:
    """A warning for each column that is used and has empty cells."""
    warnings = []
    for i, column in enumerate(columns):
        empty = [row.number for row in rows if not row.cells[i].strip()] if column.key else []
        if empty:
            warnings.append(f"{source}, {listed(empty, word)}: {column.empty_warning}")
    return warnings
