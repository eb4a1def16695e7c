"""A table of joints from a mapping of columns, or a DataFrame."""

from typing import Any

import numpy as np

from failmap.config import objects
from failmap.errors import InputError
from failmap.mechanics.arguments import is_quantity
from failmap.sheets import reader
from failmap.sheets.sheet import Row, Sheet

SOURCE = "joints"


def read(table: Any) -> Sheet:
    """One value in place of a column stands for every row."""
    if not hasattr(table, "items") or hasattr(table, "dtype"):
        raise InputError(f"joints must be a path, a mapping of columns or a DataFrame, not {type(table).__name__}")
    given = [(str(header), _values(column)) for header, column in table.items()]
    lengths = {header: len(values) for header, values in given if isinstance(values, list)}
    if len(set(lengths.values())) > 1:
        raise InputError(f"{SOURCE}: the columns differ in length: {lengths}")
    count = next(iter(lengths.values()), 1)
    columns = [reader.column(header) for header, _ in given]
    warnings = reader.check_headers(columns, SOURCE)
    if not any(column.key for column in columns):
        raise reader.no_header(SOURCE)
    cells = []
    for column, (_, values) in zip(columns, given, strict=True):
        values = values if isinstance(values, list) else [values] * count
        cells.append([_cell(value, column.key) for value in values])
    rows = [Row(i, list(row)) for i, row in enumerate(zip(*cells, strict=True))]
    return Sheet(SOURCE, columns, rows, ".", warnings, "row")


def _values(column: Any) -> Any:
    """A list, unless it is one value."""
    if isinstance(column, str) or not (getattr(column, "ndim", 0) or isinstance(column, list | tuple | range)):
        return column
    return list(column) if is_quantity(column) or not hasattr(column, "tolist") else column.tolist()


def _cell(value: Any, key: str | None) -> Any:
    if key is None:
        return value
    magnitude = value.magnitude if is_quantity(value) else value
    gap = magnitude is None or magnitude is np.ma.masked or type(magnitude).__name__ == "NAType"
    if gap or (isinstance(magnitude, float | np.floating) and np.isnan(magnitude)):
        return ""
    return value.strip() if isinstance(value, str) else objects.scalar(value, key)
