"""Tests that a laboratory has withdrawn, and those that it stopped unbroken."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from failmap.errors import InputError, raise_faults
from failmap.tables import cells, numbers, replicates
from failmap.tables.headers import Column, Role
from failmap.tables.sheet import Row, Sheet

ALL = "all"
_YES = re.compile(r"y|yes|true|wahr|vrai|1(\.0)?|j|ja|oui|s[ií]|sim|[✓✔☑]")
_NO = re.compile(r"n|no|false|falsch|faux|0(\.0)?|nein|non|não|nee|nej|[✗✘❌]")
_GOOD = re.compile(
    r"ok|okay|good|valid[eoa]?|válid[oa]|gültig|i\.? ?o|accepted|included?|pass(ed)?"
)
_BAD = re.compile(r"nok|n\.? ?i\.? ?o|not ok|bad|ng|void(ed)?")
_INVALID = re.compile(
    r"\b(in|not |non[- ]?|no )v[aá]lid(e|o|a|ated)?\b|\bung(ü|ue)ltig|\bverworfen|\bdo not use\b|"
    r"\b(rejected|discard(ed)?|excluded?|disregard(ed)?)\b|^(reject|ignored?|omit(ted)?|void(ed)? test|test void(ed)?)$"
)
_DENIED = re.compile(r"\b(not|no|never|nicht|none)( be| to be)? (in|ung|verw|rej|dis|excl)\w+")
_DOUBTFUL = re.compile(r"slip|\bgrips?\b|misalign|abort|outlier|suspect|ausrei(ß|ss)er")
_UNBROKEN = re.compile(
    r"run[- ]?out|no (failure|break|fracture)|(did not|didn't) (fail|break)|not broken|unbroken|kein bruch"
)
_OF_STATUS = re.compile(r"status|state|result|flag", re.IGNORECASE)


def reasons(sheet: Sheet) -> dict[int, str]:
    """Why each row that is withdrawn is, by its position."""
    depths = [min(cells.hidden(row.cells[i]) for i in _shown(sheet, row)) for row in sheet.rows]
    least = min(depths, default=0)  # a whole column of loads may be hidden
    found = {
        n: "hidden" if depths[n] > least else _mark(sheet, row) for n, row in enumerate(sheet.rows)
    }
    return {n: reason for n, reason in found.items() if reason and not sheet.rows[n].fault}


def _shown(sheet: Sheet, row: Row) -> list[int]:
    """The cells that stand for a row: its loads, or any that it has."""
    filled = [i for i, cell in enumerate(row.cells) if cells.words(cell)]
    return [i for i in filled if sheet.columns[i].is_load] or filled or [0]


def _mark(sheet: Sheet, row: Row) -> str | None:
    pairs = list(zip(sheet.columns, row.cells, strict=True))
    name = next(
        (cell for column, cell in pairs if not column.key and column is not replicates.NAME), ""
    )
    if any(map(cells.is_struck, [name, *(cell for column, cell in pairs if column.key)])):
        return "struck out"
    for column, cell in pairs:
        if _says_invalid(column, _word(cell)):
            return f"marked invalid ({column.header or 'a cell'}: {cells.words(cell)})"
    return None


def _word(cell: object) -> str:
    return cells.words(cell).lower().strip(" .!*()")


def _says_invalid(column: Column, word: str) -> bool:
    if (column.is_told and not (column.role or column.key)) or not word:
        return False
    if column.role is Role.VALID and (
        _NO.fullmatch(word) or _BAD.fullmatch(word) or word in ("fail", "failed")
    ):
        return True
    if column.role is Role.INVALID and (_YES.fullmatch(word) or word in ("x", "outlier")):
        return True
    if _OF_STATUS.search(column.header) and word in ("void", "voided"):
        return True
    return bool(_INVALID.search(_DENIED.sub("", word)))


def named(sheet: Sheet, keep: Sequence[str]) -> set[int]:
    """The positions of the rows that are to be kept by their names or numbers."""
    return {
        n for n, row in enumerate(sheet.rows) if any(_is_named(sheet, row, each) for each in keep)
    }


def _is_named(sheet: Sheet, row: Row, typed: str) -> bool:
    by_number = re.fullmatch(r"(?:line|row|column) *(\d+)", typed.strip(), re.IGNORECASE)
    name = sheet.name(row)
    return (
        int(by_number[1]) == row.number
        if by_number
        else typed.strip() in (name, name.rpartition(", ")[0] or name)
    )


def without_withdrawn(sheet: Sheet, keep: Sequence[str]) -> Sheet:
    raise_faults(
        f"--keep: {sheet.source} has no test {each!r}; give a test's name, or '{sheet.row_word} 6', or {ALL}"
        for each in keep
        if each != ALL and not named(sheet, [each])
    )
    found, kept = reasons(sheet), named(sheet, keep)
    gone = {} if ALL in keep else {n: reason for n, reason in found.items() if n not in kept}
    for reason in dict.fromkeys(gone.values()):
        rows = [sheet.rows[n] for n in gone if gone[n] == reason]
        option = f'--keep "{sheet.name(rows[0]) or f"{sheet.row_word} {rows[0].number}"}"'
        sheet = sheet.warning(
            rows,
            f"{reason}, and left out; {option} would count it, and --keep {ALL} every such test",
        )
    if gone and len(gone) == len(sheet.rows):
        raise InputError(
            f"{sheet.source}: every test is {gone[0]}, or otherwise withdrawn; to count them, give --keep {ALL}"
        )
    for header, rows in _doubtful(
        sheet, [row for n, row in enumerate(sheet.rows) if n not in found]
    ):
        sheet = sheet.warning(
            rows,
            f"column {header!r} casts doubt on the test, which still counts; if it should not, write 'invalid' there",
        )
    return sheet.without(gone)


def _doubtful(sheet: Sheet, rows: Sequence[Row]) -> Iterator[tuple[str, list[Row]]]:
    """Each column, with the rows whose word in it is neither a plain yes nor a plain no."""
    for i, column in enumerate(sheet.columns):
        if column.role is Role.VALID:
            yield (
                column.header,
                [
                    row
                    for row in rows
                    if not (
                        _YES.fullmatch(_word(row.cells[i])) or _GOOD.fullmatch(_word(row.cells[i]))
                    )
                ],
            )
        elif column.role is Role.INVALID:
            yield (
                column.header,
                [row for row in rows if not _NO.fullmatch(_word(row.cells[i]).strip("-") or "no")],
            )
        elif not (column.key or column.is_told):
            yield (
                column.header,
                [
                    row
                    for row in rows
                    if _DOUBTFUL.search(re.sub(r"\bnot? \w+", "", _word(row.cells[i])))
                ],
            )


def with_run_outs(sheet: Sheet) -> Sheet:
    """A load after a > is a run-out's, as is that of a row which says so. Its cell becomes the plain load."""
    rows = []
    for row in sheet.rows:
        bounds = {i: load for i in sheet.loads if (load := _bound(row.cells[i]))}
        plain = [bounds.get(i, cell) for i, cell in enumerate(row.cells)]
        is_said = any(map(_says_unbroken, sheet.columns, map(_word, row.cells)))
        rows.append(row._replace(cells=plain, is_run_out=bool(bounds) or is_said))
    by_word = [
        new
        for old, new in zip(sheet.rows, rows, strict=True)
        if new.is_run_out and new.cells == old.cells
    ]
    return replace(sheet, rows=rows).warning(
        by_word, "marked as a run-out, so its load is used as a lower bound"
    )


def _bound(cell: str) -> str | None:
    """The load in a cell such as ">4.2" or "4.2 (run-out)"."""
    written = cells.bare(cell)
    load = re.sub(rf"(?i)[\s,(]+(?:{_UNBROKEN.pattern})\)?$", "", numbers.AT_LEAST.sub("", written))
    if load == written or not numbers.is_number(load):
        return None
    return cells.Exact(load) if isinstance(cell, cells.Exact) else load


def _says_unbroken(column: Column, word: str) -> bool:
    if column.role is Role.RUN_OUT and (_YES.fullmatch(word) or word == "x"):
        return True
    is_read = not column.key and (column.role or not column.is_told)
    return bool(is_read) and any(
        _UNBROKEN.fullmatch(clause.strip()) for clause in re.split("[,;:(]", word)
    )
