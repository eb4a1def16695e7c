"""A table of joints from a mapping of columns, or a DataFrame of pandas or polars."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from failmap.config.requests import python_objects
from failmap.errors import InputError
from failmap.numerics.arguments import is_quantity
from failmap.tables import curves, finishing, headers, refusals
from failmap.tables.cells import Exact
from failmap.tables.directions import Directions
from failmap.tables.sheet import Row, Sheet

SOURCE = "joints"


def read(table: Any, directions: Directions) -> Sheet:
    """One value in place of a column stands for every row."""
    if hasattr(table, "get_columns"):  # polars
        table = {column.name: column.to_list() for column in table.get_columns()}
    if not hasattr(table, "items") or hasattr(table, "dtype"):
        raise InputError(
            f"joints must be a path, a mapping of columns or a DataFrame, not {type(table).__name__}"
        )
    given = [
        (_header(header), _values(column))
        for header, column in [*_index_levels(table), *table.items()]
    ]
    indexes = [column.index for _, column in table.items() if hasattr(column, "iloc")]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise InputError(
            f"{SOURCE}: the columns have different indexes; make one DataFrame of them"
        )
    lengths = {header: len(values) for header, values in given if isinstance(values, list)}
    if len(set(lengths.values())) > 1:
        raise InputError(f"{SOURCE}: the columns differ in length: {lengths}")
    filled = [
        values if isinstance(values, list) else [values] * next(iter(lengths.values()), 1)
        for _, values in given
    ]
    naming = directions.naming
    named = [naming.column(header) for header, _ in given]
    naming.refuse_unmatched(named, len(named), SOURCE)
    columns = headers.as_their_cells_show(naming.settled(named), zip(*filled, strict=True))
    refusals.refuse_doubtful(columns, SOURCE, naming.of_tests)
    cells = []
    for column, values in zip(columns, filled, strict=True):
        cells.append([_cell(value, column.key) for value in values] if column.key else values)
    rows = [Row(i, list(row), columns) for i, row in enumerate(zip(*cells, strict=True))]
    sheet = Sheet(SOURCE, columns, rows, [], row_word="row")
    if not any(column.is_load if naming.of_tests else column.key for column in columns):
        curves.refuse(sheet, naming.of_tests)
        raise refusals.no_header(SOURCE, columns, naming.of_tests, [sheet])
    return finishing.finished(sheet, directions, SOURCE, ",", are_all_joints=True)


def _index_levels(table: Any) -> list[tuple[Any, Any]]:
    """A DataFrame's named index is a column like any other."""
    names = getattr(getattr(table, "index", None), "names", ())
    return [
        (name, table.index.get_level_values(name)) for name in names if name and name not in table
    ]


def _header(header: Any) -> str:
    """A header of several levels, such as a name over a unit, is joined."""
    levels = header if isinstance(header, tuple) else (header,)
    return " ".join(
        str(level) for level in levels if len(levels) == 1 or not str(level).startswith("Unnamed:")
    )


def _values(column: Any) -> Any:
    """A list, unless it is one value."""
    if isinstance(column, Mapping):
        raise InputError(f"{SOURCE}: a column is a mapping; give a list, or make a DataFrame")
    if hasattr(column, "to_list") and not hasattr(column, "tolist"):  # polars
        return column.to_list()
    if isinstance(column, str) or not (
        getattr(column, "ndim", 0) or isinstance(column, list | tuple | range)
    ):
        return column
    if isinstance(column, np.ndarray) and (hasattr(column, "unit") or hasattr(column, "units")):
        raise InputError(f"{SOURCE}: a column has units that are not pint's; convert it")
    if (
        isinstance(column, np.ndarray) and column.dtype.kind in "mM"
    ):  # whose nanoseconds would be listed as integers
        return column.astype(f"{column.dtype.kind}8[us]").tolist()
    return list(column) if is_quantity(column) or not hasattr(column, "tolist") else column.tolist()


def _cell(value: Any, key: str) -> str:
    magnitude = value.magnitude if is_quantity(value) else value
    gap = magnitude is None or magnitude is np.ma.masked or type(magnitude).__name__ == "NAType"
    if gap or (isinstance(magnitude, float | np.floating) and np.isnan(magnitude)):
        return ""
    if isinstance(value, str):
        return value
    if hasattr(magnitude, "std_dev"):
        return _uncertain(value, key)
    try:
        return Exact(python_objects.scalar(value, key))
    except InputError:  # such as a date: it spoils only its own row
        return f"{type(value).__name__} {value}"


def _uncertain(value: Any, key: str) -> str:
    """A number of the uncertainties package, perhaps in a pint quantity."""
    number, unit = (value.magnitude, value.units) if is_quantity(value) else (value, 1.0)
    mean, sd = (_cell(part * unit, key) for part in (number.nominal_value, number.std_dev))
    return Exact(f"{mean} ± {sd}") if mean and number.std_dev > 0 else mean
