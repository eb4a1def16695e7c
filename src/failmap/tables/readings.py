"""The values that a column would have if it set a key. Hints and cross-checks use them on columns that set none."""

from dataclasses import replace

from failmap.config.definition.keys import KEYS
from failmap.tables import cells, headers, numbers, spellings
from failmap.tables.cells import Exact
from failmap.tables.headers import Column
from failmap.tables.sheet import Row, Sheet

SAMPLED_ROWS = 200
PLACEHOLDERS = ("", "-", "--", "–", "—", "n/a", "na")


def is_blank(cell: object) -> bool:
    """Whether a cell is empty, or has only a dash or the like in place of a value."""
    return cells.words(cell).lower() in PLACEHOLDERS


def as_text(cell: object) -> str:
    """A cell as text. A DataFrame's columns that pass through hold Python objects."""
    return cell if isinstance(cell, str) else Exact(cells.words(cell))


def as_key(column: Column, key: str) -> Column:
    """The column as if the user had said that it sets a key, in the unit of its header or its row of units."""
    if column.key == key:
        return column
    named = headers.as_told(column.header, Column("", key))
    return replace(named, unit=column.unit or named.unit)


def _written(sheet: Sheet, row: Row, i: int, key: str) -> str:
    """A cell as a config would give it for a key. It raises a ValueError if the cell cannot be read so."""
    column = as_key(row.columns[i], key)
    if column.fault:
        raise ValueError(column.fault)
    one_cell = Row(row.number, [as_text(row.cells[i])], [column])
    return replace(sheet, columns=[column]).value(one_cell, 0)[1]


def quantity(sheet: Sheet, row: Row, i: int, key: str) -> float | None:
    """A cell as a value of a dimensional key, in N, mm and MPa. None if its number or unit does not suit the key."""
    try:
        return float(KEYS[key].read(_written(sheet, row, i, key)).value)
    except ValueError:
        return None


def number(sheet: Sheet, cell: object) -> float | None:
    """The number in a cell, whatever its unit."""
    try:
        return float(numbers.split(as_text(cell), sheet.marks)[0])
    except ValueError:
        return None


def _suits(sheet: Sheet, row: Row, i: int, key: str) -> bool:
    if not KEYS[key].dimensions:
        try:
            return KEYS[key].accepts(_written(sheet, row, i, key))
        except ValueError:
            return False
    value = quantity(sheet, row, i, key)
    usual = KEYS[KEYS[key].half or key].meaning.usual
    if value is None:
        return False
    return value == 0 or usual is None or usual[0] <= abs(value) <= usual[1]


def fits(sheet: Sheet, i: int, name: str) -> bool:
    """Whether a column has a unit that the named key can have, and most of its values lie in the key's usual range."""
    key = Column("", spellings.in_option(name)).key
    if key not in KEYS:
        return False
    filled = [row for row in sheet.rows[:SAMPLED_ROWS] if not is_blank(row.cells[i])]
    suitable = sum(_suits(sheet, row, i, key) for row in filled)
    return 2 * suitable > len(filled)


def unused_columns(sheet: Sheet) -> list[int]:
    """The columns that set no key, are no scatter, count or mark of validity, and were not named by the user."""
    return [
        i
        for i, column in enumerate(sheet.columns)
        if not (column.key or column.is_told) and column.role in (None, headers.Role.SPARE)
    ]
