"""What the kinds that draw lines have in common."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from failmap.config.requests.axes import Span
from failmap.numerics.ranges import Array
from failmap.plot import blocks
from failmap.plot.study import Series, Study
from failmap.render.csv_text import Columns
from failmap.sandwich.models import ModelT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing

MAX_DRAWN_POINTS = 5000


class CurveStudy(Study[ModelT]):
    """A study whose scene is a `CurveScene`."""

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        from failmap.plot.drawing import curves

        return curves.draw(ax, series)

    def smooth_columns(
        self, name: str, table: blocks.ColumnBlocks, least_points: int = 100
    ) -> Columns:
        """Return the table as flat columns, from which to draw a curve against one axis.

        If that axis would give the curve corners, or far too many points, a cheap study is solved
        again on another.
        """
        axis = self.grid[name]
        is_log = isinstance(axis, Span) and axis.spacing == "log"
        is_suitable = is_log and least_points <= len(axis) <= MAX_DRAWN_POINTS
        if not (is_suitable or self.is_expensive):
            table = self.with_axis(name, Span(*self.limits(name), 2 * least_points))
        return blocks.flatten(table)


def thinned(values: Array, count: int) -> list[float]:
    """Return the distinct values in order, thinned evenly to at most `count`."""
    distinct = np.unique(values)
    indices = np.linspace(0, distinct.size - 1, min(count, distinct.size)).round().astype(int)
    return list(distinct[indices].tolist())
