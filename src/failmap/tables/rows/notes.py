"""Rows among tests that are labelled unlike the specimens: titles of groups, and notes."""

from collections.abc import Sequence
from contextlib import suppress

from failmap.tables import numbers
from failmap.tables.raw_table import RawTable, Row, RowClassification
from failmap.tables.rows import validity
from failmap.tables.rows.labels import LabelKind, label_kinds

UNLIKE_RATIO = 2.0  # a load that differs by this factor from every test's is no test's


def classify(table: RawTable, keep: Sequence[str]) -> RowClassification:
    """Leave out titles and notes. Any other oddly labelled row counts as a test, with a warning.

    A note is set apart from the tests by a blank line, and has no number like theirs.
    """
    classification = RowClassification()
    odd = []
    usual = []
    for position, kind in enumerate(label_kinds(table)):
        if kind is LabelKind.ODD and _has_words(table, table.rows[position]):
            odd.append(position)
        else:
            usual.append(position)
    loads = [load for position in usual if (load := _load(table, table.rows[position]))]
    if not loads:
        return classification

    exempt = validity.named_rows(table, keep) | validity.withdrawn_rows(table).keys()
    counted = []
    for position in sorted(set(odd) - exempt):
        row = table.rows[position]
        if not any(map(row.has_text, table.used_columns)):
            classification.reasons[position] = "a title or a note, with no values"
        elif _is_set_apart(table, position, usual[-1]) and not _resembles_test(table, row, loads):
            classification.reasons[position] = "a note beneath the table"
        else:
            counted.append(row)
    classification.warnings = table.warning_at(
        classification.reasons,
        "taken for a note and not a test, and left out; --keep with its name would count it",
    )
    classification.warnings += table.warning(
        counted, "labelled unlike the other specimens, but taken as a test"
    )
    return classification


def _has_words(table: RawTable, row: Row) -> bool:
    """Return whether a row has a label or words. One that only lacks its label is a test."""
    return bool(table.row_label(row.cells) or (table.row_name(row) and not _load(table, row)))


def _is_set_apart(table: RawTable, position: int, last_test: int) -> bool:
    """Return whether a row is beneath the last test, and some line between them is no row."""
    line_distance = table.rows[position].number - table.rows[last_test].number
    return line_distance > position - last_test > 0


def _resembles_test(table: RawTable, row: Row, loads: list[float]) -> bool:
    """Return whether a row has a likely load, or more inputs than the one of "Speed,1.3"."""
    input_count = 0
    for index in table.used_columns:
        with suppress(ValueError):
            input_count += table.columns[index].accepts(table.value(row, index).text)
    if input_count > 1:
        return True
    return min(loads) / UNLIKE_RATIO < _load(table, row) < max(loads) * UNLIKE_RATIO


def _load(table: RawTable, row: Row) -> float:
    """Return the number in a row's first cell of failure loads, or 0 if it has none."""
    cell = next((row.cells[index] for index in table.load_columns if row.has_text(index)), "")
    if numbers.AT_LEAST.match(cell):
        cell = cell.lstrip(">≥= ")
    return numbers.magnitude(cell, table.marks) or 0.0
