"""The K calibration of a centre crack in an elastic layer (Fig. 12)."""

from collections.abc import Iterator

from failmap.plot import blocks, defaults
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Line
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich.models.centre_crack import Calibration


class KCalibration(CurveStudy[Calibration]):
    columns = ("a_over_h", "tau_bar")
    split_axis = "a_over_h"

    def defaults(self) -> dict[str, Default]:
        return {"a_over_h": defaults.cracks(self.joint, self.plot.marks)}

    def table(self) -> Iterator[Columns]:
        model = self.model()
        for a in blocks.axis_blocks(self.axis("a_over_h")):
            yield self.block(a, model.tau_bar(a))

    def scene(self, table: ColumnBlocks) -> Curves:
        found = blocks.gather(self.smooth("a_over_h", table, 60))
        line = Line(found["a_over_h"], found["tau_bar"])
        return Curves(
            "a_over_h", "tau_bar", [line], xlim=self.window("a_over_h"), sampled=self.is_expensive
        )
