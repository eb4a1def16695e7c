"""Tables, as blocks of columns that broadcast against each other, so that a large grid can stream."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from failmap.config import axes
from failmap.config.problem import Problem
from failmap.mechanics.ranges import Array

Block = dict[str, NDArray[Any]]
Table = Iterable[Block]

BLOCK_CELLS = 50_000


def grid_blocks(rows: Array, columns: Array) -> Iterator[tuple[Array, Array]]:
    """Pieces of a grid in row order, as a column and a row that broadcast."""
    height = max(BLOCK_CELLS // columns.size, 1)
    for top in range(0, rows.size, height):
        for left in range(0, columns.size, BLOCK_CELLS):
            yield rows[top : top + height, None], columns[None, left : left + BLOCK_CELLS]


def gather(table: Table) -> Block:
    """A table as flat columns."""
    blocks = [dict(zip(block, np.broadcast_arrays(*block.values()), strict=True)) for block in table]
    return {name: np.concatenate([block[name].ravel() for block in blocks]) for name in blocks[0]}


def check_axes(problem: Problem, *names: str) -> None:
    """Refuse axes that the problem's model does not cover."""
    model = problem.model()
    for name in names:
        model.checked(**{name: axes.extremes(problem.grid[name])})


def window(problem: Problem, name: str) -> tuple[float, float]:
    """The limits of a log axis. One value alone gets a decade on each side, as far as the model goes."""
    ends = axes.extremes(problem.grid[name])
    low, high = float(ends[ends > 0].min(initial=ends.max())), float(ends.max())
    if high > low * (1 + 1e-9):
        return low, high
    covered = problem.model().covers.get("x_ahead" if name == "x_over_h" else name)
    return (max(low / 10, covered.low), min(high * 10, covered.high)) if covered else (low / 10, high * 10)


def smooth(problem: Problem, name: str, points: int = 100) -> Problem:
    """The problem itself, or the same with a finer axis if its own would draw a curve with corners."""
    axis = problem.grid[name]
    if problem.meshed or (isinstance(axis, axes.Span) and axis.spacing == "log" and points <= len(axis) <= 5000):
        return problem
    return problem.with_axis(name, axes.Span(*window(problem, name), 2 * points))


def spread(values: Array, most: int) -> Array:
    """The distinct values in order, thinned evenly if there are too many to draw a line for each."""
    distinct = np.unique(values)
    return distinct[np.unique(np.linspace(0, distinct.size - 1, min(most, distinct.size)).round().astype(int))]
