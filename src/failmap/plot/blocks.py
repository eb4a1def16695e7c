"""Tables as blocks of rows, so that a large grid can be written without being held.

The columns of a block are arrays that broadcast against each other.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from failmap.numerics.ranges import Array
from failmap.render.csv_text import Columns

ColumnBlocks = Iterable[Columns]

BLOCK_CELLS = 50_000


def axis_blocks(values: Array) -> Iterator[Array]:
    """Yield the values of one axis, in pieces of at most `BLOCK_CELLS`."""
    for start in range(0, values.size, BLOCK_CELLS):
        yield values[start : start + BLOCK_CELLS]


def grid_blocks(rows: Array, columns: Array) -> Iterator[tuple[Array, Array]]:
    """Yield the pieces of a grid in row order, as arrays of shapes (m, 1) and (1, n)."""
    height = max(BLOCK_CELLS // columns.size, 1)
    for top in range(0, rows.size, height):
        for piece in axis_blocks(columns):
            yield rows[top : top + height, None], piece[None]


def flatten(table: ColumnBlocks, names: Iterable[str] | None = None) -> Columns:
    """Return a table as flat columns, with NaN or empty text where a block lacks one of `names`."""
    blocks = list(table)
    shapes = [np.broadcast_shapes(*map(np.shape, block.values())) for block in blocks]
    columns = {}
    for name in names or blocks[0]:
        is_text = any(block[name].dtype.kind == "U" for block in blocks if name in block)
        blank = np.array("" if is_text else np.nan)
        pieces = [
            np.broadcast_to(block.get(name, blank), shape).ravel()
            for block, shape in zip(blocks, shapes, strict=True)
        ]
        columns[name] = np.concatenate(pieces)
    return columns
