"""The K calibration of a centre crack in an elastic layer (Fig. 12 of the paper)."""

from collections.abc import Iterator

from failmap.config.requests.axes import Axis
from failmap.plot import blocks
from failmap.plot.kinds import default_axes
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import ComputedCurve, CurveScene
from failmap.render.csv_text import Columns
from failmap.sandwich.models.centre_crack import CalibrationModel


class KCalibration(CurveStudy[CalibrationModel]):
    """The kind `k-calibration`, which gives tau_bar = tau sqrt(h)/K_tip against a/h."""

    columns = ("a_over_h", "tau_bar")
    split_axis = "a_over_h"

    def default_grid(self) -> dict[str, Axis]:
        return {"a_over_h": default_axes.crack_lengths(self)}

    def table(self) -> Iterator[Columns]:
        model = self.model()
        for a in blocks.axis_blocks(self.axis("a_over_h")):
            yield self.block(a, model.tau_bar(a))

    def scene(self, table: blocks.ColumnBlocks) -> CurveScene:
        columns = self.smooth_columns("a_over_h", table, least_points=60)
        return CurveScene(
            "a_over_h",
            "tau_bar",
            [ComputedCurve(columns["a_over_h"], columns["tau_bar"])],
            xlim=self.limits("a_over_h"),
            is_sampled=self.is_expensive,
        )
