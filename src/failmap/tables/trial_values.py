"""The values that a column would have if it set some key.

Hints and cross-checks use these to judge the columns that set no key.
"""

from dataclasses import replace

from failmap.config.keys import KEYS
from failmap.tables import cells
from failmap.tables.headers import key_names, parsing
from failmap.tables.headers.column import Column
from failmap.tables.raw_table import RawTable, Row

SAMPLED_ROWS = 200


def as_key(column: Column, key: str) -> Column:
    """Return the column as if the user had said that it sets a key, in the unit that it states."""
    if column.key == key:
        return column
    declared = parsing.declared_column(column.header, Column("", key))
    return replace(declared, unit=column.unit or declared.unit)


def quantity(table: RawTable, row: Row, index: int, key: str) -> float | None:
    """Return a cell as a value of a dimensional key, in N, mm and MPa.

    The result is None if the cell's number or unit does not suit the key.
    """
    try:
        return float(KEYS[key].read(_config_text(table, row, index, key)).value)
    except ValueError:
        return None


def column_suits(table: RawTable, index: int, key_name: str) -> bool:
    """Return whether most of a column's values suit a key, in their unit and their usual range."""
    key = key_names.key_in_option(key_name)
    if key not in KEYS:
        return False
    filled = [row for row in table.rows[:SAMPLED_ROWS] if not cells.is_blank(row.cells[index])]
    suitable = sum(_cell_suits(table, row, index, key) for row in filled)
    return 2 * suitable > len(filled)


def _cell_suits(table: RawTable, row: Row, index: int, key: str) -> bool:
    if not KEYS[key].dimensions:
        try:
            return KEYS[key].accepts(_config_text(table, row, index, key))
        except ValueError:
            return False
    value = quantity(table, row, index, key)
    if value is None:
        return False
    usual_range = KEYS[KEYS[key].half or key].meaning.usual
    if value == 0 or usual_range is None:
        return True
    lowest, highest = usual_range
    return lowest <= abs(value) <= highest


def _config_text(table: RawTable, row: Row, index: int, key: str) -> str:
    """Return a cell as a config would give it for a key, or raise a ValueError."""
    column = as_key(row.columns[index], key)
    if column.fault:
        raise ValueError(column.fault)
    return column.read(cells.as_text(row.cells[index]), table.marks).text
