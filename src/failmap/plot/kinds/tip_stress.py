"""The shear stress ahead of a semi-infinite crack in an elastic layer (Figs. 2, 3 of the paper)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.requests import axes
from failmap.plot import blocks
from failmap.plot.kinds import default_axes
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import ComputedCurve, CurveScene, GuideLine
from failmap.render.csv_text import Columns
from failmap.sandwich import crack_tip
from failmap.sandwich.models.semi_infinite import TipStressModel


class TipStressStudy(CurveStudy[TipStressModel]):
    """The kind `tip-stress`, which gives tau sqrt(h)/K against x/h, for K_tip and for K_remote."""

    columns = ("x_over_h", "stress_over_k_tip", "stress_over_k_remote")

    def default_grid(self) -> dict[str, axes.Axis]:
        in_outer_field = 100 * crack_tip.plateau_extent(self.joint)
        _, furthest = default_axes.widened(1, 1e5, [in_outer_field], (1, 1e10))
        return {"x_over_h": axes.Span(1e-4, furthest, 181)}

    def check(self) -> None:
        self.model().checked(x_ahead=axes.extremes(self.grid["x_over_h"]))

    def table(self) -> Iterator[Columns]:
        for x in blocks.axis_blocks(self.axis("x_over_h")):
            stress = self.model().tip_stress(x)
            yield self.block(x, stress / crack_tip.k_tip_ratio(self.joint), stress)

    def scene(self, table: blocks.ColumnBlocks) -> CurveScene:
        joint = self.joint
        columns = self.smooth_columns("x_over_h", table)
        quantity = self.plot.quantity or "stress_over_k_tip"
        x = columns["x_over_h"]
        stress = columns[quantity]

        # The asymptotes are over K_remote. Each is drawn a little past the range it describes.
        scale = stress[0] / columns["stress_over_k_remote"][0]
        extent = crack_tip.plateau_extent(joint)
        far = x[x > extent / 20]
        guides = [GuideLine(far, scale * crack_tip.outer_stress(far), "outer field, eq. 5")]
        if joint.c_over_h == 0.5:
            near = x[x < 3]
            inner_stress = scale * crack_tip.inner_stress(joint, near)
            guides.append(GuideLine(near, inner_stress, "inner field, eq. 6"))
        if extent > 1:
            plateau = scale * crack_tip.k_tip_ratio(joint) * crack_tip.plateau_stress(joint)
            ends = np.array([0.02, 10 * extent])
            guides.append(GuideLine(ends, np.full(2, plateau), "plateau, eq. 9"))
        return CurveScene(
            "x_over_h", quantity, [ComputedCurve(x, stress)], guides, xlim=self.limits("x_over_h")
        )
