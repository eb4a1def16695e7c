"""Shear stress ahead of a semi-infinite crack in an elastic layer (Figs. 2, 3)."""

from collections.abc import Iterator

import numpy as np

from failmap.config import axes
from failmap.config.axes import Span
from failmap.plot import blocks, defaults
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Guide, Line
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich import crack_tip
from failmap.sandwich.models.tip import TipStress


class TipStresses(CurveStudy[TipStress]):
    columns = ("x_over_h", "stress_over_k_tip", "stress_over_k_remote")

    def defaults(self) -> dict[str, Default]:
        _, furthest = defaults.around(
            1, 1e5, [100 * crack_tip.plateau_extent(self.joint)], (1, 1e10)
        )
        return {"x_over_h": Default(Span(1e-4, furthest, 181))}

    def check(self) -> None:
        self.model().checked(x_ahead=axes.extremes(self.grid["x_over_h"]))

    def table(self) -> Iterator[Columns]:
        for x in blocks.axis_blocks(self.axis("x_over_h")):
            stress = self.model().tip_stress(x)
            yield self.block(x, stress / crack_tip.k_tip_ratio(self.joint), stress)

    def scene(self, table: ColumnBlocks) -> Curves:
        found, joint = blocks.gather(self.smooth("x_over_h", table)), self.joint
        name, x = self.plot.quantity or "stress_over_k_tip", found["x_over_h"]
        scale = found[name][0] / found["stress_over_k_remote"][0]
        extent = crack_tip.plateau_extent(joint)
        # Each asymptote is drawn a little past the stretch that it describes.
        inner, outer = x[x < 3], x[x > extent / 20]
        guides = [Guide(outer, scale * crack_tip.outer_stress(outer), "outer field, eq. 5")]
        if joint.c_over_h == 0.5:
            guides.append(
                Guide(inner, scale * crack_tip.inner_stress(joint, inner), "inner field, eq. 6")
            )
        if extent > 1:
            level = scale * crack_tip.k_tip_ratio(joint) * crack_tip.plateau_stress(joint)
            guides.append(Guide(np.array([0.02, 10 * extent]), np.full(2, level), "plateau, eq. 9"))
        return Curves(
            "x_over_h", name, [Line(x, found[name])], guides, xlim=self.window("x_over_h")
        )
