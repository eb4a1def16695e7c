"""The sorting of a file's lines into rows of data, and lines such as titles, units and remarks."""

import re
from collections.abc import Sequence
from dataclasses import replace

from failmap.config import degrees, text, units
from failmap.errors import InputError
from failmap.tables import numbers
from failmap.tables.cells import one_line
from failmap.tables.checks import unused_columns
from failmap.tables.headers import advice, parsing
from failmap.tables.headers.column import Column
from failmap.tables.layout import header_search
from failmap.tables.layout.header_search import LoadedFile, TableHeader
from failmap.tables.layout.row_shapes import RowShape
from failmap.tables.raw_table import FileLine, LeftOut, RawTable, Row
from failmap.tables.rows.statistics import statistics_named

MAX_STATISTICS_LINES = 15  # in a table of statistics beneath the tests
_PARAMETERS = re.compile(
    r"param(eter|etre|ètre|etro|ámetro)s?|settings?|パラメータ|参数", re.IGNORECASE
)
_NO_VALUE = re.compile(
    r"n\W?[ad]\W?|nan|none|null|tb[acd]|unknown|missing|pending|err(or)?|not .*|#.*|\?+",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_:+ ]*[-=_]{3}[-=_:+ ]*")


class BodyReader:
    """A single pass down a file, in which each line becomes a row or is accounted for."""

    def __init__(self, file: LoadedFile, header: TableHeader) -> None:
        self._table = file.table
        self._lines = file.lines
        self._naming = file.naming
        self._delimiter = file.delimiter
        self._header = header
        self._header_line = file.lines[header.last]
        self._folded_header = [
            _folded(line.cells) for line in file.lines[header.first : header.last + 1]
        ]
        body = header.lines_beneath(file.lines)
        #: The table's columns, which have the units that are in force at its first row.
        self._columns = _without_padding(header.columns, body)
        #: The same columns, with the units that are in force now.
        self._current_columns = self._columns
        self._shape = RowShape(self._columns, len(header.columns), body, file.delimiter)
        #: Whether no row has been read since the header, or since its latest repetition.
        self._is_under_header = True
        self._rows: list[Row] = []
        self._short_lines: list[FileLine] = []
        self._remarks: list[str] = []
        self._warnings = list(file.table.warnings)
        self._left_out = list(file.table.left_out)

    def read(self) -> RawTable:
        """Return the table with its columns and its rows."""
        table = self._table
        advice.refuse_doubtful(self._columns, table.place(self._header_line), table.of_tests)
        self._read_preamble()
        for position in range(self._header.last + 1, len(self._lines)):
            if table.of_tests and self._rows and self._begins_statistics(position):
                for line in self._lines[position:]:
                    self._leave_out(line, "part of a table of statistics", warn=False)
                break
            self._read_line(position)
        self._warnings += table.warning(
            self._short_lines, "fewer cells than the header; has one been lost?"
        )

        first_line = self._lines[self._header.first]
        header_name = table.list_rows([first_line])
        if not self._rows:
            raise InputError(
                f"{table.source}: there are no joints under the header on {header_name}"
            )
        form = table.form
        if self._delimiter and len(self._header.columns) == 1:
            form = "one column of text"
        return replace(
            table,
            form=f"{form}, with its header on {header_name}",
            header_place=table.place(first_line),
            columns=self._columns,
            rows=self._rows,
            warnings=self._warnings,
            remarks=tuple(self._remarks),
            left_out=tuple(self._left_out),
        )

    def _read_preamble(self) -> None:
        """Account for the lines above the header."""
        preamble = self._lines[: self._header.first]
        for position, line in enumerate(preamble):
            earlier = self._header_at(position)
            next_lines = preamble[position + 1 : position + 4]
            if earlier and header_search.has_numbers_beneath(earlier.columns, next_lines):
                raise self._second_table_error(line, self._header_line)
            if _is_title(line):
                self._leave_out(line, "a title", warn=False)
            else:
                self._leave_out(line, "above the header")
        if preamble:
            self._refuse_contradictions(preamble[-1])
        place = self._table.place(self._lines[self._header.first])
        self._warnings += [f"{place}: {words} is not used" for words in self._header.unread]

    def _read_line(self, position: int) -> None:
        line = self._lines[position]
        cells = line.fitted(len(self._columns))
        has_values = any(map(Column.has_value, self._columns, cells))
        if self._is_under_header and self._is_parameters(position, cells, has_values):
            self._refuse_contradictions(line)
            self._leave_out(line, "taken for the columns' parameters", warn=has_values)
        elif has_values or not self._take_non_data_line(position, cells):
            fault = self._shape.fault(line.cells)
            self._rows.append(Row(line.number, cells, self._current_columns, fault))
            if self._shape.is_short(line.cells):
                self._short_lines.append(line)
            self._is_under_header = False

    def _take_non_data_line(self, position: int, cells: list[str]) -> bool:
        """Account for a line with no value in a used column. Return False if it may be a joint."""
        line = self._lines[position]
        if self._is_under_header:  # a header that is merged over two lines stands in both
            cells = [
                "" if parsing.unwrapped(cell) == column.header else cell
                for cell, column in zip(cells, self._header.columns, strict=False)
            ]
        if self._take_repeated_header(position) or self._take_units(line, cells):
            return True
        is_lone_word = len(_folded(cells)) == 1 and not self._columns[0].header
        if self._is_under_header and self._describes_columns(position, cells):
            self._refuse_contradictions(line)
            self._leave_out(line, "taken to describe the columns")
        elif self._is_under_header and is_lone_word:  # as pandas writes the name of an index
            self._leave_out(line, "taken for the name of the first column")
        elif self._rows and self._has_other_headers(cells):
            raise self._second_table_error(self._header_line, line)
        elif _RULE.fullmatch("".join(line.cells)) and "--" in "".join(line.cells[:2]):
            self._leave_out(line, "a rule", warn=False)
        elif self._is_remark(position):
            self._leave_out(line, "text and not a joint")
        else:
            return False
        return True

    def _take_repeated_header(self, position: int) -> bool:
        """Return whether a line repeats the header, and if so put its units in force."""
        line = self._lines[position]
        folded = _folded(line.cells)
        if folded == self._folded_header[-1]:
            self._set_units(line, _stated_units(self._header.columns))
        elif folded not in self._folded_header:
            columns = self._naming.columns(line.cells)
            if not (any(column.key for column in columns) and self._header_at(position)):
                return False
            if not self._has_same_keys(columns):
                if self._is_under_header:
                    return False
                raise self._second_table_error(self._header_line, line)
            advice.refuse_doubtful(columns, self._table.place(line), self._table.of_tests)
            self._set_units(line, _stated_units(columns))
        self._remark(line, "repeats the header")
        self._is_under_header = True
        return True

    def _has_same_keys(self, columns: list[Column]) -> bool:
        """Return whether another header sets the same keys as the table's, in the same places."""
        width = len(self._columns)
        unused = [column.header for column in self._columns if not column.key]
        keys = [None if column.header in unused else column.key for column in columns[:width]]
        has_further_keys = any(column.key for column in columns[width:])
        return keys == [column.key for column in self._columns] and not has_further_keys

    def _take_units(self, line: FileLine, cells: list[str]) -> bool:
        """Return whether a line is a row of units, and if so put them in force."""
        columns = self._columns
        written = {
            index: unit for index, unit in enumerate(map(_bare_unit, cells)) if unit.strip("-")
        }
        used = {index: unit for index, unit in written.items() if columns[index].key}
        if used:
            is_units = any(
                columns[index].is_numeric and columns[index].accepts_unit(unit)
                for index, unit in used.items()
            )
        else:
            is_units = self._is_under_header and any(map(units.is_unit, written.values()))
        if not is_units:
            return False

        for index, unit in used.items():
            column = columns[index]
            if column.is_numeric and not column.accepts_unit(unit):
                fault = advice.contradiction_fault(columns, index, column.unit_fault(unit))
                raise self._error(line, fault)
            if not column.is_numeric and column.accepts(unit):
                return False
        unit_by_index = {}
        for index, unit in written.items():
            expects_unit = columns[index].is_numeric or columns[index].role
            if expects_unit or units.is_unit(unit) or degrees.is_unit(unit):
                unit_by_index[index] = unit
        self._set_units(line, unit_by_index)
        self._remark(line, "gives units")
        return True

    def _set_units(self, line: FileLine, unit_by_index: dict[int, str]) -> None:
        """Set the units of the rows that follow. Those before the first row are the table's too."""
        columns = list(self._current_columns)
        for index, unit in unit_by_index.items():
            earlier_unit = columns[index].unit
            column = columns[index].with_unit(unit)
            if not self._rows:
                if column.key and column.unit and not earlier_unit:
                    column = replace(column, header=f"{column.header} [{unit}]")
                elif column.is_numeric and not column.agrees_with(earlier_unit):
                    raise self._error(
                        line,
                        f"column {column.header!r} is in {unit} here, but in {earlier_unit} above",
                    )
            columns[index] = column
        self._current_columns = columns
        if not self._rows:
            self._columns = columns

    def _begins_statistics(self, position: int) -> bool:
        """Return whether the last lines are a table of statistics, with the load in a new place."""
        cells = self._lines[position].cells
        if len(self._lines) - position > MAX_STATISTICS_LINES or numbers.has_number(cells):
            return False
        loads = {index for index, cell in enumerate(cells) if self._naming.column(cell).is_load}
        usual_places = {
            index
            for index, column in enumerate(self._header.columns)
            if column.is_load or column.role
        }
        if loads <= usual_places:
            return False
        names = [line.cells[0].strip() for line in self._lines[position + 1 :]]
        if any(re.search(r"\d", name) and not statistics_named(name) for name in names):
            return False  # that is a specimen's name
        return any(statistics_named(name) and not re.fullmatch("[A-Z]", name) for name in names)

    def _is_parameters(self, position: int, cells: list[str], has_values: bool) -> bool:
        """Return whether a line has a testing machine's settings for each column.

        Such a line is named so, or it stands between the header and the units.
        """
        if self._has_units(cells) or not "".join(cells).strip():
            return False
        is_last = position + 1 == len(self._lines)
        is_above_units = not is_last and self._has_units(self._lines[position + 1].cells)
        if _PARAMETERS.fullmatch(cells[0].strip(" :")):
            return is_above_units or not has_values
        if has_values or not (self._table.of_tests and is_above_units):
            return False
        return not self._take_repeated_header(position)

    def _has_units(self, cells: list[str]) -> bool:
        return any(
            column.is_numeric and units.is_unit(_bare_unit(cell))
            for column, cell in zip(self._columns, cells, strict=False)
        )

    def _has_other_headers(self, cells: list[str]) -> bool:
        return any(
            column.is_numeric and cell.strip() and unused_columns.has_unit(Column(cell))
            for column, cell in zip(self._columns, cells, strict=True)
        )

    def _describes_columns(self, position: int, cells: list[str]) -> bool:
        """Return whether a line under the header has only words such as "measured".

        A joint with no values is told from that by its name, or by saying that it has none.
        """
        cells = [cell.strip() for cell in cells]
        has_used_word = False
        for column, cell in zip(self._columns, cells, strict=True):
            if _NO_VALUE.fullmatch(cell) or re.search(r"\d", cell):
                return False
            if column.key and cell and not column.is_numeric:
                return False
            if column.key and cell.strip("-"):
                has_used_word = True
        if not has_used_word:
            return not "".join(cells).strip("-")
        if self._columns[0].key or cells[0]:
            return False
        return any(line.cells[0].strip() for line in self._lines[position + 1 : position + 3])

    def _is_remark(self, position: int) -> bool:
        """Return whether a line is prose, a comment, or a title over a repeated header."""
        cells = [cell.strip() for cell in self._lines[position].cells]
        words, *other_words = filter(None, cells)
        if words.startswith("# "):
            return True
        if other_words:
            return False
        index = cells.index(words)
        if index < len(self._columns):
            column = self._columns[index]
            # Words in a used column are a joint's bad value, unless they start a line of numbers.
            if column.key and (index or not column.is_numeric or _NO_VALUE.fullmatch(words)):
                return False
        if position + 1 < len(self._lines) and self._header_at(position + 1):
            return True
        return words.startswith("* ") or ":" in words or len(words.split()) > 3

    def _refuse_contradictions(self, line: FileLine) -> None:
        """Refuse a line beside the header that gives a wrong symbol, or divides a column in two."""
        columns = self._columns
        cells = [cell.strip() for cell in line.cells[: len(columns)]]
        for index, cell in enumerate(cells):
            if fault := parsing.symbol_fault(columns[index], cell):
                raise self._error(line, advice.contradiction_fault(columns, index, fault))
            left = index - 1
            is_second_part = index > 0 and cell and cells[left] and columns[index].is_unnamed
            if is_second_part and columns[left].is_numeric:
                of_tests = self._table.of_tests
                fault = advice.divided_fault(columns[left], left, "is divided here", of_tests)
                raise self._error(line, fault)

    def _header_at(self, position: int) -> TableHeader | None:
        return header_search.header_at(self._lines, position, self._naming)

    def _leave_out(self, line: FileLine, reason: str, warn: bool = True) -> None:
        content = text.shown(one_line(" ".join(line.cells)))
        self._left_out.append(LeftOut(line.number, content.strip("'\""), reason))
        if warn:
            place = self._table.place(line)
            self._warnings.append(f"{place} is {reason}, and is not used: {content}")
        else:
            self._remark(line, f"is left out, as {reason}: {content}")

    def _remark(self, line: FileLine, predicate: str) -> None:
        self._remarks.append(f"{self._table.row_word} {line.number} {predicate}")

    def _error(self, line: FileLine, fault: str) -> InputError:
        return InputError(f"{self._table.place(line)}: {fault}")

    def _second_table_error(self, first: FileLine, second: FileLine) -> InputError:
        return self._error(
            second,
            "a second table begins, with other columns than that on "
            f"{self._table.list_rows([first])}; join the two, or give each its own file",
        )


def _stated_units(columns: list[Column]) -> dict[int, str]:
    return {index: column.unit for index, column in enumerate(columns) if column.unit}


def _bare_unit(cell: str) -> str:
    """Return a cell such as "[mm]", "(mm)", "in mm" or "/ mm" as the unit alone."""
    return re.sub(r"^\[(.*)\]$|^\((.*)\)$|^(?:in|/) +", r"\1\2", text.plain(cell))


def _is_title(line: FileLine) -> bool:
    """Return whether a line is one phrase, with nothing in it that could be an input."""
    phrase, *other_phrases = filter(str.strip, dict.fromkeys(line.cells))
    if phrase.strip() == "sep=":  # Excel's declaration of the delimiter
        return True
    if other_phrases or re.search(r"[\d:=]", phrase):
        return False
    return not any(map(unused_columns.is_about_inputs, [phrase, *phrase.split()]))


def _folded(cells: Sequence[str]) -> list[str]:
    """Return cells in lower case, without spare spaces and without the empty cells at the end."""
    folded = [one_line(cell.lower()) for cell in cells]
    while folded and not folded[-1]:
        folded.pop()
    return folded


def _without_padding(columns: list[Column], body: list[FileLine]) -> list[Column]:
    """Return the columns, without those at the end that have neither a header nor a value."""
    width = 1 + max(index for index, column in enumerate(columns) if not column.is_unnamed)
    if width < len(columns):
        for line in body:
            width = max(width, len(_folded(line.cells)))
    return columns[:width]
