"""Tables, as blocks of columns that broadcast against each other, so that a large grid can stream."""

from collections.abc import Iterable, Iterator

import numpy as np

from failmap.numerics.ranges import Array
from failmap.render.csv_text import Columns

ColumnBlocks = Iterable[Columns]

BLOCK_CELLS = 50_000


def grid_blocks(rows: Array, columns: Array) -> Iterator[tuple[Array, Array]]:
    """Pieces of a grid in row order, as a column and a row that broadcast."""
    height = max(BLOCK_CELLS // columns.size, 1)
    for top in range(0, rows.size, height):
        for left in range(0, columns.size, BLOCK_CELLS):
            yield rows[top : top + height, None], columns[None, left : left + BLOCK_CELLS]


def axis_blocks(values: Array) -> Iterator[Array]:
    """Pieces of one axis."""
    for start in range(0, values.size, BLOCK_CELLS):
        yield values[start : start + BLOCK_CELLS]


def gather(table: ColumnBlocks, names: Iterable[str] | None = None) -> Columns:
    """A table as flat columns. Where a block lacks one of `names`, it is NaN, or empty text."""
    blocks = list(table)
    shapes = [np.broadcast_shapes(*(column.shape for column in block.values())) for block in blocks]
    found = {}
    for name in names or blocks[0]:
        is_text = any(block[name].dtype.kind == "U" for block in blocks if name in block)
        pieces = [block.get(name, np.array("" if is_text else np.nan)) for block in blocks]
        found[name] = np.concatenate(
            [np.ravel(each) for each in map(np.broadcast_to, pieces, shapes)]
        )
    return found


def spread(values: Array, most: int) -> Array:
    """The distinct values in order, thinned evenly if there are too many to draw a line for each."""
    distinct = np.unique(values)
    return distinct[
        np.unique(np.linspace(0, distinct.size - 1, min(most, distinct.size)).round().astype(int))
    ]
