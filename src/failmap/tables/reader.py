"""A file of joints, as text or as a workbook."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import dropwhile, islice

from failmap.config.values import text
from failmap.errors import InputError
from failmap.tables import (
    curves,
    delimited,
    finishing,
    headers,
    heading,
    refusals,
    spans,
    transposed,
)
from failmap.tables.directions import Directions
from failmap.tables.headers import Column
from failmap.tables.heading import Heading
from failmap.tables.layout import Arrangement
from failmap.tables.numbers import is_number
from failmap.tables.sheet import FileLine, LeftOut, Sheet, listed

MAX_JOINTS, MAX_BYTES = 1_000_000, 200 * 10**6


def read(
    path: str,
    encoding: str | None = None,
    sheet: str | None = None,
    directions: Directions | None = None,
) -> Sheet:
    source, directions = text.source_name(path), directions or Directions()
    data = text.read_bytes(path, MAX_BYTES, "a table of joints")
    digest = hashlib.sha256(data).hexdigest()
    if data.startswith((text.ZIP, text.OLE)):
        from failmap.tables import workbook

        if encoding:
            raise InputError(f"{source} is a workbook, which has no encoding to give")
        chosen = workbook.read(
            data, source, sheet, directions.naming, MAX_BYTES, MAX_JOINTS + heading.SEARCHED
        )
        empty = Sheet(
            f"{source}, sheet {chosen.name!r}",
            [],
            [],
            chosen.warnings,
            "a workbook",
            row_word="row",
        )
        return replace(_filled(empty, chosen.lines, None, directions), digest=digest)
    if sheet is not None:
        raise InputError(f"{source} is text and not a workbook, so it has no sheet {sheet!r}")
    content, assumed = text.decode(data, source, encoding)
    delimiter = delimited.delimiter_of(content, directions.naming)
    warnings = [
        f"{source} is not UTF-8, and was read as Windows-1252; if that is wrong, give --encoding"
    ]
    empty = Sheet(
        source,
        [],
        [],
        warnings if assumed else [],
        f"{delimited.DELIMITERS[delimiter]}-separated text",
    )
    return replace(
        _filled(empty, delimited.lines(content, delimiter, source), delimiter, directions),
        digest=digest,
    )


def _filled(
    sheet: Sheet, given: Iterable[FileLine], delimiter: str | None, directions: Directions
) -> Sheet:
    """A sheet that has only its source and form, with the table that some lines hold."""
    table = transposed.upright(
        list(islice(given, MAX_JOINTS + heading.SEARCHED)), directions.naming
    )
    lines, between_cells = table.lines, None if table.was_turned else delimiter
    if table.was_turned:
        sheet = _turned(sheet, table)
    source, word = sheet.source, sheet.row_word
    header = _header(sheet, lines, between_cells, directions)
    layout, number = (
        Arrangement(lines, header, source, word, between_cells, directions.naming),
        lines[header.first].number,
    )
    if not layout.rows:
        raise InputError(f"{source}: there are no joints under the header on {word} {number}")
    form = "one column of text" if between_cells and len(header.columns) == 1 else sheet.form
    sheet = replace(
        sheet,
        columns=layout.columns,
        rows=layout.rows,
        warnings=[*sheet.warnings, *layout.warnings],
        form=f"{form}, with its header on {word} {number}",
        remarks=tuple(layout.remarks),
        left_out=(*sheet.left_out, *layout.left_out),
    )
    return finishing.finished(sheet, directions, f"{source}, {word} {number}", delimiter)


def _turned(sheet: Sheet, table: transposed.Upright) -> Sheet:
    """The sheet of a table that has a column for each specimen."""
    if table.too_long:
        raise InputError(
            f"{sheet.source}, {sheet.row_word} {table.too_long.number}: more cells than the table's first "
            f"{sheet.row_word} has; is a decimal comma splitting a number?"
        )
    others = tuple(
        LeftOut(line.number, " ".join(line.cells).strip(), "outside the table")
        for line in table.others
    )
    warnings = list(sheet.warnings)
    if others:
        place = listed([each.number for each in others], sheet.row_word)
        warnings.append(f"{sheet.source}, {place}: outside the table, and not used")
    form = f"{sheet.form} with a column for each joint"
    return replace(sheet, warnings=warnings, form=form, row_word="column", left_out=others)


def _header(
    sheet: Sheet, lines: Sequence[FileLine], delimiter: str | None, directions: Directions
) -> Heading:
    naming = directions.naming
    header = heading.find(lines, naming) or heading.likeliest(lines)
    if header is None:
        raise refusals.no_header(sheet.source, [], naming.of_tests)
    if len(lines) - header.last - 1 > MAX_JOINTS or len(lines) == MAX_JOINTS + heading.SEARCHED:
        raise InputError(f"{sheet.source}: the limit is a million joints")
    if delimiter:
        header = heading.with_row_names(header, lines)
        for line in lines[header.last + 1 :]:
            delimited.refuse_swallowed_rows(line, delimiter, len(header.columns), sheet.source)
    place = f"{sheet.source}, {sheet.row_word} {lines[header.last].number}"
    written, header = header, spans.widened(header, lines, naming)
    naming.refuse_unmatched([*header.columns, *written.columns], len(header.columns), place)
    body = (line.cells for line in lines[header.last + 1 :])
    header = replace(
        header, columns=headers.as_their_cells_show(naming.settled(header.columns), body)
    )
    has_loads = any(column.is_load for column in header.columns)
    if naming.of_tests:
        beneath_first_test = dropwhile(
            lambda line: not any(map(is_number, line.cells)), lines[header.last + 1 :]
        )
        curves.refuse_among(sheet, list(beneath_first_test) if has_loads else lines, naming)
    if not (has_loads if naming.of_tests else any(column.key for column in header.columns)):
        beneath = lines[header.last + 1].cells if header.last + 1 < len(lines) else []
        down = [
            Column(line.cells[0])
            for line in lines[header.last + 1 :][: transposed.MAX_LINES]
            if line.cells[0].endswith(("]", ")"))
        ]
        columns = [*refusals.with_units(header.columns, beneath), *down]
        tables = list(curves.tables_among(sheet, lines[: heading.SEARCHED], naming))
        raise refusals.no_header(sheet.source, columns, naming.of_tests, tables)
    spans.refuse_merged(header, lines, naming, place)
    return header
