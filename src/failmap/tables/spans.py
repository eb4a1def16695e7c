"""A header that stands over several columns, as a merged cell does."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from failmap.errors import InputError
from failmap.tables import cells, headers, numbers, refusals
from failmap.tables.headers import Column
from failmap.tables.heading import Heading
from failmap.tables.naming import Naming
from failmap.tables.sheet import FileLine


def widened(header: Heading, lines: Sequence[FileLine], naming: Naming) -> Heading:
    """The header with a column under each part of its merged cells, and with any line that shares out the load."""
    width = max(j + cells.span(cell) for j, cell in enumerate(lines[header.last].cells))
    header = replace(
        header, columns=[*header.columns, *[Column("")] * (width - len(header.columns))]
    )
    if naming.of_tests and header.last + 2 < len(lines):
        return _with_parts(header, lines[header.last + 1].cells, naming) or header
    return header


def _with_parts(header: Heading, beneath: list[str], naming: Naming) -> Heading | None:
    """The header joined with a line that divides the load's column into tests 1, 2, 3, or a mean and a deviation."""
    columns = [*header.columns, *[Column("")] * (len(beneath) - len(header.columns))]
    lower = [headers.tidy(cell) for cell in beneath] + [""] * (len(columns) - len(beneath))
    for i, load in enumerate(columns):
        spanned = [
            i,
            *takewhile(lambda j: not columns[j].header and lower[j], range(i + 1, len(columns))),
        ]
        if not (load.is_load and len(spanned) > 1):
            continue
        words = [lower[j] for j in spanned]
        counted = [str(n + 1) for n in range(len(words))]
        in_order = words in (counted, [chr(ord("A") + n) for n in range(len(words))])
        if any(
            numbers.is_number(lower[j])
            for j in range(len(lower))
            if not (in_order and j in spanned)
        ):
            return None
        parts = [_part(load, word, naming) for word in (counted if in_order else words)]
        if not (parts[0].is_replicate or parts[0].is_mean):
            return None
        joined = [
            _joined(column, word, naming) for column, word in zip(columns, lower, strict=True)
        ]
        joined[i : i + len(parts)] = parts
        return replace(header, last=header.last + 1, columns=joined)
    return None


def _part(load: Column, word: str, naming: Naming) -> Column:
    whole = naming.column(f"{load.header} {word}")
    return whole if whole.is_replicate or whole.is_mean or whole.role else naming.column(word)


def _joined(upper: Column, word: str, naming: Naming) -> Column:
    whole = naming.column(f"{upper.header} {word}") if word != upper.header else upper
    return upper if upper.key and not whole.key else whole


def refuse_merged(header: Heading, lines: Sequence[FileLine], naming: Naming, place: str) -> None:
    """An input's header that is merged across two columns of numbers does not say which is the input."""
    for i, cell in enumerate(lines[header.last].cells):
        if cells.span(cell) == 1 or not header.columns[i].numeric:
            continue
        following = header.columns[i + 1]
        beneath = (
            line.cells[i + 1] for line in lines[header.last + 1 :] if len(line.cells) > i + 1
        )
        if not (following.header or following.is_told) and any(map(numbers.is_number, beneath)):
            how = f"is merged across columns {i + 1} to {i + cells.span(cell)}"
            raise InputError(
                f"{place}: {refusals.divided(header.columns, i, how, naming.of_tests)}"
            )
