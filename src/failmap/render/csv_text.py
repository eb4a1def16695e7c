"""Tables as tidy CSV: one header, ten significant digits, an empty cell for no value."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from failmap.config.values.text import DECIMAL

Columns = dict[str, NDArray[Any]]
_NUMBER = re.compile(DECIMAL.replace(r"\.?", "[.,]?"))


def cell(value: Any) -> str:
    """One cell. A list of remarks, or a mapping of shares, is joined."""
    if value is None:
        return ""
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        value = [f"{key}={share:.3f}" for key, share in value.items()]
    return _text_cell("; ".join(value) if isinstance(value, list) else str(value))


@lru_cache(maxsize=256)
def _text_cell(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    is_formula = text.lstrip().startswith(tuple("=+-@＝＋－＠")) or text.startswith(("\t", "\r"))
    if is_formula and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\n\r]', text) else text


def row(values: Iterable[Any]) -> bytes:
    """One line."""
    return (",".join(map(cell, values)) + "\n").encode(errors="replace")


def rows(header: Sequence[str], body: Iterable[Iterable[Any]]) -> bytes:
    """A small table."""
    return row(header) + b"".join(map(row, body))


def _cells(column: NDArray[Any]) -> list[str]:
    values = column.ravel().tolist()
    if column.dtype.kind != "f":
        return values
    text = "%.10g," * len(values) % tuple(values)
    if not np.isfinite(column).all():
        text = text.replace("nan", "").replace("-inf", "").replace("inf", "")
    return text.split(",")[:-1]


def lines(
    leading: Sequence[Any], names: Sequence[str], table: Iterable[Columns]
) -> Iterator[bytes]:
    """The rows of a table under the header `names`, each begun with the values `leading`."""
    prefix = "".join(cell(value) + "," for value in leading).replace("%", "%%")
    for block in table:
        shape = np.broadcast_shapes(*(column.shape for column in block.values()))
        count = math.prod(shape)
        arguments: list[Any] = [None] * (count * len(names))
        formats = []
        for i, name in enumerate(names):
            column = block.get(name, np.array(""))
            direct = column.size == count and column.dtype.kind == "f" and np.isfinite(column).all()
            if direct:
                arguments[i :: len(names)] = column.ravel().tolist()
            elif column.size == count:
                arguments[i :: len(names)] = _cells(column)
            else:  # an axis: each of its values is formatted once
                texts = np.array(_cells(column), object).reshape(column.shape)
                arguments[i :: len(names)] = np.broadcast_to(texts, shape).ravel().tolist()
            formats.append("%.10g" if direct else "%s")
        yield ((prefix + ",".join(formats) + "\n") * count % tuple(arguments)).encode(
            errors="replace"
        )
