"""The tests that a laboratory has withdrawn, by hiding them, striking them out or saying so."""

import re
from collections import defaultdict
from collections.abc import Sequence

from failmap.errors import InputError, raise_faults
from failmap.tables import cells
from failmap.tables.headers.column import REPLICATE_NAME, Column, ColumnRole
from failmap.tables.raw_table import RawTable, Row, RowClassification

KEEP_ALL = "all"
YES = re.compile(r"y|yes|true|wahr|vrai|1(\.0)?|j|ja|oui|s[ií]|sim|[✓✔☑]")
_NO = re.compile(r"n|no|false|falsch|faux|0(\.0)?|nein|non|não|nee|nej|[✗✘❌]")
_GOOD = re.compile(
    r"ok|okay|good|valid[eoa]?|válid[oa]|gültig|i\.? ?o|accepted|included?|pass(ed)?"
)
_BAD = re.compile(r"nok|n\.? ?i\.? ?o|not ok|bad|ng|void(ed)?|fail(ed)?")
_INVALID = re.compile(
    r"\b(in|not |non[- ]?|no )v[aá]lid(e|o|a|ated)?\b|\bung(ü|ue)ltig|\bverworfen|\bdo not use\b|"
    r"\b(rejected|discard(ed)?|excluded?|disregard(ed)?)\b|"
    r"^(reject|ignored?|omit(ted)?|void(ed)? test|test void(ed)?)$"
)
#: A phrase such as "not to be excluded", which withdraws nothing.
_DENIED = re.compile(r"\b(not|no|never|nicht|none)( be| to be)? (in|ung|verw|rej|dis|excl)\w+")
_DOUBTFUL = re.compile(r"slip|\bgrips?\b|misalign|abort|outlier|suspect|ausrei(ß|ss)er")
_STATUS_HEADER = re.compile(r"status|state|result|flag", re.IGNORECASE)
_ROW_BY_NUMBER = re.compile(r"(?:line|row|column) *(?P<number>\d+)", re.IGNORECASE)


def classify(table: RawTable, keep: Sequence[str]) -> RowClassification:
    """Leave out the withdrawn tests that are not in `keep`, and warn of any doubtful tests."""
    raise_faults(
        f"--keep: {table.source} has no test {name!r}; "
        f"give a test's name, or '{table.row_word} 6', or {KEEP_ALL}"
        for name in keep
        if name != KEEP_ALL and not named_rows(table, [name])
    )
    withdrawn = withdrawn_rows(table)
    kept = named_rows(table, keep)
    reasons = {}
    rows_by_reason = defaultdict(list)
    for position, reason in withdrawn.items():
        if position not in kept and KEEP_ALL not in keep:
            reasons[position] = reason
            rows_by_reason[reason].append(table.rows[position])
    if reasons and len(reasons) == len(table.rows):
        raise InputError(
            f"{table.source}: every test is {reasons[0]}, or otherwise withdrawn; "
            f"to count them, give --keep {KEEP_ALL}"
        )

    warnings = []
    for reason, rows in rows_by_reason.items():
        name = table.row_name(rows[0]) or table.list_rows(rows[:1])
        warnings += table.warning(
            rows,
            f'{reason}, and left out; --keep "{name}" would count it, '
            f"and --keep {KEEP_ALL} every such test",
        )
    valid_rows = table.rows_except(withdrawn)
    for index, column in enumerate(table.columns):
        warnings += table.warning(
            [row for row in valid_rows if _casts_doubt(column, row.cells[index])],
            f"column {column.header!r} casts doubt on the test, which still counts; "
            "if it should not, write 'invalid' there",
        )
    return RowClassification(reasons, warnings=warnings)


def withdrawn_rows(table: RawTable) -> dict[int, str]:
    """Return the position of each withdrawn row, with the reason."""
    depths = [_hidden_depth(table, row) for row in table.rows]
    usual_depth = min(depths, default=0)  # a whole column of loads may be hidden
    reasons = {}
    for position, row in enumerate(table.rows):
        if row.fault:
            continue
        if depths[position] > usual_depth:
            reasons[position] = "hidden"
        elif reason := _withdrawal_mark(table, row):
            reasons[position] = reason
    return reasons


def named_rows(table: RawTable, keep: Sequence[str]) -> set[int]:
    """Return the positions of the rows that `keep` lists by name, or as in "line 6"."""
    return {
        position
        for position, row in enumerate(table.rows)
        if any(_is_named(table, row, name.strip()) for name in keep)
    }


def plain_words(cell: object) -> str:
    """Return a cell in lower case, without the punctuation at its ends."""
    return cells.one_line(cell).lower().strip(" .!*()")


def _is_named(table: RawTable, row: Row, typed: str) -> bool:
    if by_number := _ROW_BY_NUMBER.fullmatch(typed):
        return int(by_number["number"]) == row.number
    name = table.row_name(row)
    group, _, _ = name.rpartition(", ")  # a replicate's name begins with that of its row
    return typed in (name, group or name)


def _hidden_depth(table: RawTable, row: Row) -> int:
    """Return the least `hidden_depth` of a row's loads, or else of any cells that it has."""
    filled = [cell for cell in row.cells if cells.one_line(cell)]
    loads = [row.cells[index] for index in table.load_columns if row.has_text(index)]
    return min(map(cells.hidden_depth, loads or filled or row.cells[:1]))


def _withdrawal_mark(table: RawTable, row: Row) -> str | None:
    """Return how a row is marked as withdrawn, if it is."""
    entries = list(zip(table.columns, row.cells, strict=True))
    labels = [cell for column, cell in entries if not column.key and column is not REPLICATE_NAME]
    inputs = [cell for column, cell in entries if column.key]
    if any(map(cells.is_struck, labels[:1] + inputs)):
        return "struck out"
    for column, cell in entries:
        if _says_invalid(column, plain_words(cell)):
            return f"marked invalid ({column.header or 'a cell'}: {cells.one_line(cell)})"
    return None


def _says_invalid(column: Column, words: str) -> bool:
    if column.is_ignored or not words:
        return False
    if column.role is ColumnRole.VALID and (_NO.fullmatch(words) or _BAD.fullmatch(words)):
        return True
    if column.role is ColumnRole.INVALID and (YES.fullmatch(words) or words in ("x", "outlier")):
        return True
    if _STATUS_HEADER.search(column.header) and words in ("void", "voided"):
        return True
    return bool(_INVALID.search(_DENIED.sub("", words)))


def _casts_doubt(column: Column, cell: object) -> bool:
    """Return whether a cell is no clear answer in a column of validity, or tells of a mishap."""
    words = plain_words(cell)
    if column.role is ColumnRole.VALID:
        return not (YES.fullmatch(words) or _GOOD.fullmatch(words))
    if column.role is ColumnRole.INVALID:
        return not _NO.fullmatch(words.strip("-") or "no")
    if column.key or column.is_declared:
        return False
    return bool(_DOUBTFUL.search(re.sub(r"\bnot? \w+", "", words)))
