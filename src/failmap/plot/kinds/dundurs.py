"""The Dundurs parameters of a pair of materials (Table 1)."""

from collections.abc import Iterator

import numpy as np

from failmap.plot import blocks
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Guide, Line
from failmap.render.csv_text import Columns
from failmap.sandwich.models.base import Model
from failmap.sandwich.parameters import dundurs

BOUNDS = Guide(
    np.array([-1.0, 1, 1, -1, -1]),
    np.array([0, 0.5, 0, -0.5, 0]),
    r"bounds for $0 \leq \nu \leq 0.5$",
)


class Dundurs(CurveStudy[Model]):
    columns = ("alpha", "beta")

    def check(self) -> None:
        self.model().checked()

    def table(self) -> Iterator[Columns]:
        yield self.block(*np.transpose([dundurs(self.joint)]))

    def scene(self, table: ColumnBlocks) -> Curves:
        found = blocks.gather(table)
        line = Line(found["alpha"], found["beta"])
        return Curves(
            "alpha",
            "beta",
            [line],
            [BOUNDS],
            ("linear", "linear"),
            (0, 1.05),
            (-0.27, 0.55),
            sampled=True,
        )
