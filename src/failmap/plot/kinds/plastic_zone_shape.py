"""Outline of the plastic zone of a semi-infinite crack (Fig. 10). y is measured from the crack's plane."""

from collections.abc import Iterator

import numpy as np

from failmap.plot import defaults
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Guide, Line
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich.models.tip import ZoneShape


class ZoneShapes(CurveStudy[ZoneShape]):
    columns = ("k_remote", "x_over_h", "y_over_h")

    def defaults(self) -> dict[str, Default]:
        return {"k_remote": defaults.regime_i_loads(self.joint)}

    def table(self) -> Iterator[Columns]:
        loads = self.axis("k_remote")
        for k, outline in zip(loads, self.model().zone_outlines(loads), strict=True):
            yield self.block(k, *outline.T)

    def scene(self, table: ColumnBlocks) -> Curves:
        lines = [
            Line(block["x_over_h"], block["y_over_h"], {"k_remote": float(block["k_remote"])})
            for block in table
        ]
        x, c = np.concatenate([line.x for line in lines]), self.joint.c_over_h
        left, right = min(np.nanmin(x), -0.3), max(np.nanmax(x), 0.5)
        # A zone much longer than the layer is thick is drawn on a scale that is linear only near the tip.
        long = right > 8
        xlim, ylim = (left * 1.5 - 0.1, right * (2 if long else 1.15)), (-c - 0.1, 1.1 - c)
        guides = [Guide(np.array(xlim), np.full(2, y), "interfaces") for y in (-c, 1 - c)]
        guides.append(Guide(np.array([xlim[0], 0]), np.zeros(2), "crack"))
        scales = ("symlog" if long else "linear", "linear")
        label = "within 1% of yield"
        return Curves(
            "x_over_h", "y_over_h", lines, guides, scales, xlim, ylim, shared=False, label=label
        )
