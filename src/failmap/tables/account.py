"""How a table was read, for the user to check."""

from collections.abc import Iterator

from failmap.config.definition import keys
from failmap.config.origin import GUESSED
from failmap.config.requests.entries import without
from failmap.config.values import text
from failmap.tables.joint_table import JointTable
from failmap.tables.sheet import Sheet

MAX_REMARKS = 20
_DESCRIBING = ("materials", "geometry", "joint", "loading")


def account(rows: JointTable) -> str:
    sheet, count = rows.sheet, len(rows)
    first = f"{sheet.source} was read as {sheet.form}: {count:,} joint{'' if count == 1 else 's'}"
    return "\n  ".join([first, *_columns(sheet), *_from_config(rows), *_remarks(sheet)])


def _columns(sheet: Sheet) -> Iterator[str]:
    for i, column in enumerate(sheet.columns):
        if column.key:
            stated = ", then ".join(
                dict.fromkeys(row.columns[i].unit for row in sheet.rows if row.columns[i].unit)
            )
            has_units = column.key in keys.KEYS and keys.KEYS[column.key].dimensions
            unit = f", in {stated or 'the unit of each cell'}" if has_units else ""
            yield f"column {column.header!r} sets {column.key}{unit}"
    if others := [repr(column.header) for column in sheet.columns if not column.key]:
        yield f"passed through: {', '.join(others)}"
    if sheet.marks.decimal == ",":
        yield "the decimal mark is a comma"


def _from_config(rows: JointTable) -> Iterator[str]:
    """What no column sets."""
    sheet, base = (
        rows.sheet,
        {key: entry for key, entry in rows.base.items() if entry.origin != GUESSED},
    )
    set_by_rows = [
        gone for column in sheet.columns if column.key for gone in keys.displaced(column.key)
    ]
    left = {
        key: entry.value
        for key, entry in without(base, set_by_rows).items()
        if key.startswith(_DESCRIBING)
    }
    for section in _DESCRIBING:
        values = [
            f"{key.removesuffix('.name')} = {text.plain(str(value))}"
            for key, value in left.items()
            if keys.within(key, section)
        ]
        if values:
            yield f"from the config: {', '.join(values)}"
    if not rows.of_tests and not any(key in keys.LOADS for key in [*left, *set_by_rows]):
        yield "no load is given, so there are no verdicts"


def _remarks(sheet: Sheet) -> Iterator[str]:
    yield from sheet.remarks[:MAX_REMARKS]
    if len(sheet.remarks) > MAX_REMARKS:
        yield f"and {len(sheet.remarks) - MAX_REMARKS:,} more such lines"
