"""Tables as tidy CSV: one header, ten significant digits, and an empty cell for no value."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from failmap.config.text import DECIMAL

#: A block of a table, as arrays by the names of their columns. The arrays broadcast together.
Columns = dict[str, NDArray[Any]]

_NUMBER = re.compile(DECIMAL.replace(r"\.?", "[.,]?"))
_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def cell(value: Any) -> str:
    """Return the text of one cell. A list of remarks, or a mapping of shares, is joined by "; "."""
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        value = [f"{key}={share:.3f}" for key, share in value.items()]
    if isinstance(value, list):
        value = "; ".join(value)
    return _escaped(str(value))


@lru_cache(maxsize=256)
def _escaped(text: str) -> str:
    """Quote text if need be, after an apostrophe if a spreadsheet would run it as a formula."""
    is_formula = text.lstrip().startswith(_FORMULA_STARTS) or text.startswith(("\t", "\r"))
    if is_formula and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    if re.search(r'[",;\t\n\r]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def row(values: Iterable[Any]) -> bytes:
    """Return one line of CSV, in UTF-8."""
    line = ",".join(map(cell, values)) + "\n"
    return line.encode(errors="replace")


def rows(header: Sequence[str], body: Iterable[Iterable[Any]]) -> bytes:
    """Return a small table, with its header. For a large one, `lines` is much faster."""
    return row(header) + b"".join(map(row, body))


def lines(
    leading: Sequence[Any], names: Sequence[str], table: Iterable[Columns]
) -> Iterator[bytes]:
    """Yield the rows of each block of a table, with no header.

    Each row has the values `leading`, and then the columns `names`. A column that a block lacks is
    empty. Text in the arrays is not escaped. For speed, a block is formatted by a single `%`.
    """
    prefix = "".join(cell(value) + "," for value in leading).replace("%", "%%")
    for block in table:
        shape = np.broadcast_shapes(*(column.shape for column in block.values()))
        row_count = math.prod(shape)
        values: list[Any] = [None] * (row_count * len(names))  # row by row
        formats = []
        for index, name in enumerate(names):
            column = block.get(name, np.array(""))
            cell_format, values[index :: len(names)] = _format_and_values(column, shape)
            formats.append(cell_format)
        template = (prefix + ",".join(formats) + "\n") * row_count
        yield (template % tuple(values)).encode(errors="replace")


def _format_and_values(column: NDArray[Any], shape: tuple[int, ...]) -> tuple[str, list[Any]]:
    """Return a column's `%` format, and its value in each row of a block of the given shape."""
    if column.size != math.prod(shape):  # an axis of the grid, whose values are formatted once
        texts = np.array(_cells(column), object).reshape(column.shape)
        return "%s", np.broadcast_to(texts, shape).ravel().tolist()
    if column.dtype.kind == "f" and np.isfinite(column).all():
        return "%.10g", column.ravel().tolist()
    return "%s", _cells(column)


def _cells(column: NDArray[Any]) -> list[str]:
    """Return a column as a flat list, with its floats as text, which is empty if not finite."""
    values = column.ravel().tolist()
    if column.dtype.kind != "f":
        return values
    text = "%.10g," * len(values) % tuple(values)
    if not np.isfinite(column).all():
        text = text.replace("nan", "").replace("-inf", "").replace("inf", "")
    return text.split(",")[:-1]
