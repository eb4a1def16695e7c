"""The Dundurs parameters of a pair of materials (Table 1 of the paper)."""

from collections.abc import Iterator

import numpy as np

from failmap.plot import blocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import ComputedCurve, CurveScene, GuideLine
from failmap.render.csv_text import Columns
from failmap.sandwich.models.base import Model
from failmap.sandwich.parameters import dundurs

#: The parallelogram of (alpha, beta) in which every pair of materials lies, in plane strain.
BOUNDS = GuideLine(
    np.array([-1.0, 1, 1, -1, -1]),
    np.array([0, 0.5, 0, -0.5, 0]),
    r"bounds for $0 \leq \nu \leq 0.5$",
)


class DundursStudy(CurveStudy[Model]):
    """The kind `dundurs`, which has no grid, and a table of one row."""

    columns = ("alpha", "beta")

    def check(self) -> None:
        self.model().checked()

    def table(self) -> Iterator[Columns]:
        alpha, beta = dundurs(self.joint)
        yield self.block([alpha], [beta])

    def scene(self, table: blocks.ColumnBlocks) -> CurveScene:
        (block,) = table
        return CurveScene(
            "alpha",
            "beta",
            [ComputedCurve(block["alpha"], block["beta"])],
            [BOUNDS],
            xscale="linear",
            yscale="linear",
            xlim=(0, 1.05),
            ylim=(-0.27, 0.55),
            is_sampled=True,
        )
