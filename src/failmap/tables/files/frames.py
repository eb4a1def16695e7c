"""A table from a mapping of columns, or from a DataFrame of pandas or polars.

Neither library is imported. Their objects are recognised by their attributes.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from failmap.config import objects
from failmap.errors import InputError
from failmap.numerics.arguments import is_quantity
from failmap.tables.cells import StoredNumber
from failmap.tables.checks import load_curves, missing_columns
from failmap.tables.headers import advice
from failmap.tables.headers.naming import ColumnNaming, confirm_everyday_keys
from failmap.tables.raw_table import RawTable, Row

SOURCE = "joints"


def load(frame: Any, naming: ColumnNaming) -> RawTable:
    """Return a frame's named columns and its rows, which are numbered from 0.

    The cells of used columns become text, as a file's are. The others keep their objects.
    """
    headers, records = _headers_and_records(frame)
    columns = [naming.column(header) for header in headers]
    naming.refuse_unmatched(columns, len(columns), SOURCE)
    columns = confirm_everyday_keys(naming.settle(columns), records)
    advice.refuse_doubtful(columns, SOURCE, naming.of_tests)

    rows = []
    for number, record in enumerate(records):
        cells = [
            _cell_text(value, column.key) if column.key else value
            for column, value in zip(columns, record, strict=True)
        ]
        rows.append(Row(number, cells, columns))
    table = RawTable(
        SOURCE,
        naming.of_tests,
        row_word="row",
        delimiter=",",  # a number that is given as text is read as in a CSV file
        header_place=SOURCE,
        columns=columns,
        rows=rows,
    )
    if not naming.has_required_column(columns):
        load_curves.refuse_curve(table)
        raise missing_columns.missing_column_error(table, columns, [table])
    return table


def _headers_and_records(frame: Any) -> tuple[list[str], list[tuple[Any, ...]]]:
    """Return the headers, and each row's values. One value in place of a column fills every row."""
    if hasattr(frame, "get_columns"):  # polars
        frame = {column.name: column.to_list() for column in frame.get_columns()}
    if not hasattr(frame, "items") or hasattr(frame, "dtype"):
        raise InputError(
            "joints must be a path, a mapping of columns or a DataFrame, "
            f"not {type(frame).__name__}"
        )
    headers = []
    columns = []
    lengths = {}
    for label, column in [*_named_index_levels(frame), *frame.items()]:
        header = _joined_header(label)
        values = _column_values(column)
        headers.append(header)
        columns.append(values)
        if isinstance(values, list):
            lengths[header] = len(values)

    indexes = [column.index for _, column in frame.items() if hasattr(column, "iloc")]
    if not all(index.equals(indexes[0]) for index in indexes):
        raise InputError(
            f"{SOURCE}: the columns have different indexes; make one DataFrame of them"
        )
    if len(set(lengths.values())) > 1:
        raise InputError(f"{SOURCE}: the columns differ in length: {lengths}")
    row_count = max(lengths.values(), default=1)
    filled = [values if isinstance(values, list) else [values] * row_count for values in columns]
    return headers, list(zip(*filled, strict=True))


def _named_index_levels(frame: Any) -> list[tuple[Any, Any]]:
    """Return the named levels of a DataFrame's index, which are columns like any other."""
    names = getattr(getattr(frame, "index", None), "names", ())
    return [
        (name, frame.index.get_level_values(name)) for name in names if name and name not in frame
    ]


def _joined_header(label: object) -> str:
    """Join the levels of a column's label, such as a name over a unit."""
    if not isinstance(label, tuple):
        return str(label)
    levels = [str(level) for level in label]
    return " ".join(
        level for level in levels if len(levels) == 1 or not level.startswith("Unnamed:")
    )


def _column_values(column: Any) -> Any:
    """Return a column as a list, or a single value as it is."""
    if isinstance(column, Mapping):
        raise InputError(f"{SOURCE}: a column is a mapping; give a list, or make a DataFrame")
    if hasattr(column, "to_list") and not hasattr(column, "tolist"):  # polars
        return column.to_list()
    is_sequence = getattr(column, "ndim", 0) or isinstance(column, list | tuple | range)
    if isinstance(column, str) or not is_sequence:
        return column
    if isinstance(column, np.ndarray):
        if hasattr(column, "unit") or hasattr(column, "units"):
            raise InputError(f"{SOURCE}: a column has units that are not pint's; convert it")
        if column.dtype.kind in "mM":  # times in nanoseconds would be listed as integers
            return column.astype(f"{column.dtype.kind}8[us]").tolist()
    if is_quantity(column) or not hasattr(column, "tolist"):
        return list(column)
    return column.tolist()


def _cell_text(value: Any, key: str) -> str:
    """Return a value as the text of a cell. Any kind of missing value is empty."""
    magnitude = value.magnitude if is_quantity(value) else value
    if magnitude is None or magnitude is np.ma.masked or type(magnitude).__name__ == "NAType":
        return ""
    if isinstance(magnitude, float | np.floating) and np.isnan(magnitude):
        return ""
    if isinstance(value, str):
        return value
    if hasattr(magnitude, "std_dev"):  # a number of the uncertainties package
        unit = value.units if is_quantity(value) else 1.0
        mean = _cell_text(magnitude.nominal_value * unit, key)
        sd = _cell_text(magnitude.std_dev * unit, key)
        if mean and magnitude.std_dev > 0:
            return StoredNumber(f"{mean} ± {sd}")
        return mean
    try:
        return StoredNumber(objects.scalar(value, key))
    except InputError:  # a value such as a date spoils only its own row
        return f"{type(value).__name__} {value}"
