"""What each line of a table is: a header, a row of units, a joint, or something that is left out and reported."""

import re
from collections.abc import Sequence
from dataclasses import replace

from failmap.config.definition.keys import KEYS
from failmap.config.values import degrees, text, units
from failmap.errors import InputError
from failmap.tables import headers, heading, measures, numbers, refusals, shapes, unused_columns
from failmap.tables.headers import Column
from failmap.tables.heading import Heading
from failmap.tables.naming import Naming
from failmap.tables.sheet import FileLine, LeftOut, Row, listed

MAX_STATISTICS = 15  # lines, of a table of them beneath the tests
_PARAMETERS = re.compile(
    r"param(eter|etre|ètre|etro|ámetro)s?|settings?|パラメータ|参数", re.IGNORECASE
)
_NO_VALUE = re.compile(
    r"n\W?[ad]\W?|nan|none|null|tb[acd]|unknown|missing|pending|err(or)?|not .*|#.*|\?+",
    re.IGNORECASE,
)


class Arrangement:
    def __init__(
        self,
        lines: Sequence[FileLine],
        header: Heading,
        source: str,
        word: str,
        delimiter: str | None,
        naming: Naming,
    ) -> None:
        self.source, self.word, self.delimiter = source, word, delimiter
        self.lines, self.header, self.naming = lines, header, naming
        self.rows: list[Row] = []
        self.remarks: list[str] = []
        self.warnings: list[str] = []
        self.left_out: list[LeftOut] = []
        self._header_lines = [_folded(line.cells) for line in lines[header.first : header.last + 1]]
        #: The results' columns, and the same with the units now in force.
        self.columns = _without_padding(header.columns, lines[header.last + 1 :])
        self._current = self.columns
        self._under_header = True
        self._shape = shapes.Shape(
            self.columns, len(header.columns), lines[header.last + 1 :], delimiter
        )
        self._short: list[int] = []

        refusals.refuse_doubtful(self.columns, self.place(lines[header.last]), naming.of_tests)
        self._read_preamble()
        for i in range(header.last + 1, len(lines)):
            if naming.of_tests and self.rows and self._begins_statistics(i):
                for line in lines[i:]:
                    self._leave_out(line, "part of a table of statistics", warn=False)
                break
            self._read(i)
        if self._short:
            self.warnings.append(
                f"{source}, {listed(self._short, word)}: fewer cells than the header; has one been lost?"
            )

    def place(self, line: FileLine | Row) -> str:
        return f"{self.source}, {self.word} {line.number}"

    def _leave_out(self, line: FileLine, what: str, warn: bool) -> None:
        content = text.shown(" ".join(" ".join(line.cells).split()))
        self.left_out.append(LeftOut(line.number, content.strip("'\""), what))
        if warn:
            self.warnings.append(f"{self.place(line)} is {what}, and is not used: {content}")
        else:
            self.remarks.append(f"{self.word} {line.number} is left out, as {what}: {content}")

    def _read_preamble(self) -> None:
        above = self.lines[: self.header.first]
        for i, line in enumerate(above):
            earlier = heading.at(self.lines, i, self.naming)
            if earlier and self._heads_numbers(earlier.columns, above[i + 1 : i + 4]):
                raise self._second_table(self.lines[self.header.last], line)
            is_title = _is_title(line)
            self._leave_out(line, "a title" if is_title else "above the header", warn=not is_title)
        if above:
            self._refuse_contradictions(above[-1])
        for words in self.header.unread:
            self.warnings.append(
                f"{self.place(self.lines[self.header.first])}: {words} is not used"
            )

    def _refuse_contradictions(self, line: FileLine) -> None:
        """A line beside the header may give symbols, or divide a column in two."""
        for i, (column, cell) in enumerate(zip(self.columns, line.cells, strict=False)):
            if fault := headers.contradiction(column, cell.strip()):
                raise InputError(
                    f"{self.place(line)}: {refusals.contradicted(self.columns, i, fault)}"
                )
            is_unnamed = not (column.header or column.is_told)
            if (
                i
                and cell.strip()
                and is_unnamed
                and self.columns[i - 1].numeric
                and line.cells[i - 1].strip()
            ):
                fault = refusals.divided(
                    self.columns, i - 1, "is divided here", self.naming.of_tests
                )
                raise InputError(f"{self.place(line)}: {fault}")

    @staticmethod
    def _heads_numbers(columns: list[Column], below: Sequence[FileLine]) -> bool:
        pairs = (pair for line in below for pair in zip(columns, line.cells, strict=False))
        return any(column.numeric and numbers.is_number(cell) for column, cell in pairs)

    def _second_table(self, line: FileLine, first: FileLine) -> InputError:
        return InputError(
            f"{self.place(line)}: a second table begins, with other columns than that on {self.word} {first.number}; "
            "join the two, or give each its own file"
        )

    def _begins_statistics(self, i: int) -> bool:
        """Whether the last lines are a table of their own, with the load in another column and no specimen's name."""
        if len(self.lines) - i > MAX_STATISTICS or any(map(numbers.is_number, self.lines[i].cells)):
            return False
        loads = {
            j for j, cell in enumerate(self.lines[i].cells) if self.naming.column(cell).is_load
        }
        if loads <= {
            j for j, column in enumerate(self.header.columns) if column.is_load or column.role
        }:
            return False
        names = [line.cells[0].strip() for line in self.lines[i + 1 :]]
        has_statistic = any(
            measures.named(name) and not re.fullmatch("[A-Z]", name) for name in names
        )
        has_specimen = any(re.search(r"\d", name) and not measures.named(name) for name in names)
        return has_statistic and not has_specimen

    def _read(self, i: int) -> None:
        line, width = self.lines[i], len(self.columns)
        cells = line.cells[:width] + [""] * (width - len(line.cells))
        is_data = any(
            column.has_value(cell) for column, cell in zip(self.columns, cells, strict=True)
        )
        if self._under_header and self._is_parameters(i, cells, is_data):
            self._refuse_contradictions(line)
            self._leave_out(line, "taken for the columns' parameters", warn=is_data)
        elif is_data or not self._is_furniture(i, cells):
            self.rows.append(Row(line.number, cells, self._current, self._shape.fault(line.cells)))
            if self._shape.is_short(line.cells):
                self._short.append(line.number)
            self._under_header = False

    def _is_parameters(self, i: int, cells: list[str], has_values: bool) -> bool:
        """A testing machine's settings for each column. They are named so, or stand between the header and units."""
        if self._written_units(cells) or not "".join(cells).strip():
            return False
        following = self.lines[i + 1].cells if i + 1 < len(self.lines) else []
        above_units = bool(self._written_units(following))
        if _PARAMETERS.fullmatch(cells[0].strip(" :")):
            return above_units or not has_values
        return self.naming.of_tests and above_units and not has_values and not self._is_header(i)

    def _written_units(self, cells: list[str]) -> list[str]:
        pairs = zip(self.columns, map(_unbracketed, cells), strict=False)
        return [unit for column, unit in pairs if column.numeric and units.is_unit(unit)]

    def _is_furniture(self, i: int, cells: list[str]) -> bool:
        """Deal with a line that has no value in a used column, unless it may be a joint all the same."""
        line = self.lines[i]
        if self._under_header:  # a header that is merged over two lines stands in both
            cells = [
                "" if headers.tidy(cell) == column.header else cell
                for cell, column in zip(cells, self.header.columns, strict=False)
            ]
        if self._is_header(i) or self._is_unit_row(line, cells):
            return True
        if self._under_header and self._describes_columns(i, cells):
            self._refuse_contradictions(line)
            self._leave_out(line, "taken to describe the columns", warn=True)
        elif self._under_header and not self.columns[0].header and len(_folded(cells)) == 1:
            self._leave_out(
                line, "taken for the name of the first column", warn=True
            )  # as pandas writes it
        elif self.rows and self._has_other_headers(cells):
            raise self._second_table(line, self.lines[self.header.last])
        elif re.fullmatch(r"[-=_:+ ]*[-=_]{3}[-=_:+ ]*", "".join(line.cells)) and "--" in "".join(
            line.cells[:2]
        ):
            self._leave_out(line, "a rule", warn=False)
        elif self._is_remark(i):
            self._leave_out(line, "text and not a joint", warn=True)
        else:
            return False
        return True

    def _has_other_headers(self, cells: list[str]) -> bool:
        pairs = zip(self.columns, cells, strict=True)
        return any(
            column.numeric and unused_columns.has_unit(Column(cell)) and cell.strip()
            for column, cell in pairs
        )

    def _is_header(self, i: int) -> bool:
        line = self.lines[i]
        if _folded(line.cells) not in self._header_lines:
            found = self.naming.settled([self.naming.column(cell) for cell in line.cells])
            if (
                not any(column.key for column in found)
                or heading.at(self.lines, i, self.naming) is None
            ):
                return False
            passed = [column.header for column in self.columns if not column.key]
            keys = [
                None if column.header in passed else column.key
                for column in found[: len(self.columns)]
            ]
            if keys != [column.key for column in self.columns] or any(
                column.key for column in found[len(keys) :]
            ):
                if self._under_header:
                    return False
                raise self._second_table(line, self.lines[self.header.last])
            refusals.refuse_doubtful(found, self.place(line), self.naming.of_tests)
            self._set_units(line, {i: column.unit for i, column in enumerate(found) if column.unit})
        elif _folded(line.cells) == self._header_lines[-1]:
            self._set_units(
                line,
                {i: column.unit for i, column in enumerate(self.header.columns) if column.unit},
            )
        self.remarks.append(f"{self.word} {line.number} repeats the header")
        self._under_header = True
        return True

    def _is_unit_row(self, line: FileLine, cells: list[str]) -> bool:
        written = dict(enumerate(map(_unbracketed, cells)))
        written = {i: unit for i, unit in written.items() if unit.strip("-")}
        used = {i: unit for i, unit in written.items() if self.columns[i].key}
        if used:
            is_units = any(
                self.columns[i].numeric and self.columns[i].takes(unit) for i, unit in used.items()
            )
        else:
            is_units = self._under_header and any(map(units.is_unit, written.values()))
        if not is_units:
            return False
        for i, unit in used.items():
            if self.columns[i].numeric and not self.columns[i].takes(unit):
                fault = f"{unit!r} is not a unit that {self.columns[i].key} can have"
                raise InputError(
                    f"{self.place(line)}: {refusals.contradicted(self.columns, i, fault)}"
                )
            if not self.columns[i].numeric and KEYS[self.columns[i].key or ""].accepts(unit):
                return False
        has_unit = [column.numeric or column.role for column in self.columns]
        is_known = {i: units.is_unit(unit) or degrees.is_unit(unit) for i, unit in written.items()}
        self._set_units(
            line, {i: unit for i, unit in written.items() if has_unit[i] or is_known[i]}
        )
        self.remarks.append(f"{self.word} {line.number} gives units")
        return True

    def _set_units(self, line: FileLine, given: dict[int, str]) -> None:
        """The units of the rows that follow. Those before the first joint are the results' too."""
        self._current = list(self._current)
        for i, unit in given.items():
            column = self._current[i].with_unit(unit)
            if not self.rows and column.unit and not self._current[i].unit:
                column = replace(
                    column, header=f"{column.header} [{unit}]" if column.key else column.header
                )
            elif not self.rows and column.numeric and not column.is_in(self._current[i].unit):
                stated = self._current[i].unit
                raise InputError(
                    f"{self.place(line)}: column {column.header!r} is in {unit} here, but in {stated} above"
                )
            self._current[i] = column
        if not self.rows:
            self.columns = self._current

    def _describes_columns(self, i: int, cells: list[str]) -> bool:
        """Words under the header, such as "measured". A joint with no values has a name, or says that it has none."""
        pairs = [(column, cell.strip()) for column, cell in zip(self.columns, cells, strict=True)]
        if any(_NO_VALUE.fullmatch(cell) or re.search(r"\d", cell) for _, cell in pairs):
            return False
        if any(cell and column.key and not column.numeric for column, cell in pairs):
            return False
        if not any(cell.strip("-") for column, cell in pairs if column.key):
            return not any(cell.strip("-") for _, cell in pairs)
        first = self.columns[0]
        return (
            not first.key
            and not pairs[0][1]
            and any(line.cells[0].strip() for line in self.lines[i + 1 : i + 3])
        )

    def _is_remark(self, i: int) -> bool:
        """A line of prose, a comment, or the title of a table that repeats the header."""
        filled = [(j, cell.strip()) for j, cell in enumerate(self.lines[i].cells) if cell.strip()]
        if len(filled) > 1 and not filled[0][1].startswith("# "):
            return False
        j, words = filled[0]
        if (
            j < len(self.columns)
            and self.columns[j].key
            and (j or not self.columns[j].numeric or _NO_VALUE.fullmatch(words))
        ):
            return words.startswith("# ")
        before_header = (
            i + 1 < len(self.lines) and heading.at(self.lines, i + 1, self.naming) is not None
        )
        return (
            before_header
            or words.startswith(("# ", "* "))
            or ":" in words
            or len(words.split()) > 3
        )


def _unbracketed(cell: str) -> str:
    return re.sub(r"^\[(.*)\]$|^\((.*)\)$|^(?:in|/) +", r"\1\2", text.plain(cell))


def _is_title(line: FileLine) -> bool:
    """Whether a line above the header is one phrase, with nothing in it that could be an input."""
    phrase, *others = (cell for cell in dict.fromkeys(line.cells) if cell.strip())
    if phrase.strip() == "sep=":
        return True
    words = [unused_columns.is_about_inputs(word) for word in [phrase, *phrase.split()]]
    return not (others or re.search(r"[\d:=]", phrase) or any(words))


def _folded(cells: Sequence[str]) -> list[str]:
    """A line as it is compared with the header."""
    folded = [" ".join(cell.lower().split()) for cell in cells]
    while folded and not folded[-1]:
        folded.pop()
    return folded


def _without_padding(columns: list[Column], body: Sequence[FileLine]) -> list[Column]:
    """The columns, less those at the end that have neither a header nor a value."""
    width = max(i for i, column in enumerate(columns) if column.header or column.is_told) + 1
    for line in body if width < len(columns) else ():
        width = max(width, min(len(_folded(line.cells)), len(columns)))
    return columns[:width]
