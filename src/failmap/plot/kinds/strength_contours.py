"""The ls/h at which a centre crack fails under a given load (Fig. 14 of the paper)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.requests.axes import Axis
from failmap.plot import blocks
from failmap.plot.kinds import default_axes
from failmap.plot.kinds.curve_study import CurveStudy, thinned
from failmap.plot.scenes import ComputedCurve, CurveScene, GuideLine, Limits, MapFrame
from failmap.render.csv_text import Columns
from failmap.sandwich.models.centre_crack import ContourModel

MAX_LOADS = 12
#: An ls/h that stands for infinity.
HUGE_LS = 1e30


class StrengthContours(CurveStudy[ContourModel]):
    """The kind `strength-contours`, which has a curve of ls/h against a/h for each tau/tau_y."""

    columns = ("a_over_h", "tau_over_tau_y", "ls_over_h", "status")
    split_axis = "a_over_h"

    def default_grid(self) -> dict[str, Axis]:
        return {"a_over_h": default_axes.crack_lengths(self), "tau_over_tau_y": (0.1, 0.4, 0.95)}

    def table(self) -> Iterator[Columns]:
        model = self.model()
        for a, load in blocks.grid_blocks(self.axis("a_over_h"), self.axis("tau_over_tau_y")):
            yield self.block(a, load, *model.required_ls(a, load))

    def scene(self, table: blocks.ColumnBlocks) -> CurveScene:
        model = self.model()
        loads = thinned(self.axis("tau_over_tau_y"), MAX_LOADS)
        frame = MapFrame.sampled([model], self.limits("a_over_h"), (1e-8, HUGE_LS), loads)
        curves = []
        if self.is_expensive:  # only the points of the table are drawn
            columns = blocks.flatten(table)
            for load in loads:
                rows = columns["tau_over_tau_y"] == load
                tags = {"tau_over_tau_y": load}
                curves.append(
                    ComputedCurve(columns["a_over_h"][rows], columns["ls_over_h"][rows], tags)
                )
        else:
            for load, contour in frame.contours(model, loads).items():
                tags = {"tau_over_tau_y": load}
                for ls in frame.branches(contour).values():
                    curves.append(ComputedCurve(frame.a, ls, tags, contour.unsafe))

        # The border ends at ls = 0, which a log axis cannot show.
        border = np.where(frame.a <= frame.boundary, frame.border + 1e-30, np.nan)
        return CurveScene(
            "a_over_h",
            "ls_over_h",
            curves,
            [GuideLine(frame.a, border, frame.border_label)],
            xlim=frame.xlim,
            ylim=self._ls_limits(curves),
            is_sampled=self.is_expensive,
        )

    def _ls_limits(self, curves: list[ComputedCurve]) -> Limits | None:
        """Return limits that hold the marks and the curves.

        They leave out a curve's rise to infinity at collapse, and its steep part as a nears W.
        """
        shown = [mark.ls_over_h for mark in self.plot.marks]
        for curve in curves:
            shown.extend(curve.y[(curve.y < HUGE_LS) & (curve.x < 0.9 * self.joint.half_width)])
        if not shown:
            return None
        return min(shown) / 1.5, max(shown) * 1.5
