"""Where the paper's formulas can be trusted: the closed form over the full field, less one."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from failmap.plot import blocks, defaults
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.scenes import ErrorMap, Frame
from failmap.plot.study import Default, Series, Study
from failmap.render.csv_text import Columns
from failmap.sandwich import closed_form
from failmap.sandwich.models.centre_crack import Strengths

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing

ROWS = 240


class ModelError(Study[Strengths]):
    columns = ("a_over_h", "ls_over_h", "closed_form", "full_field", "relative_error")
    has_readout = True
    allows_series = False

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        from failmap.plot.drawing import labelling, model_error

        return labelling.reworded(ax, model_error.draw(ax, series), series)

    def defaults(self) -> dict[str, Default]:
        return defaults.plane(self.joint, self.plot.marks, self.design.ls_over_h)

    def check(self) -> None:
        super().check()
        self.paper()

    def table(self) -> Iterator[Columns]:
        rivals = self.paper(), self.model()
        for a, ls in blocks.grid_blocks(self.axis("a_over_h"), self.axis("ls_over_h")):
            closed, full = (model.strength(a, ls).tau_f_over_tau_y for model in rivals)
            yield self.block(a, ls, closed, full, closed / full - 1)

    def scene(self, table: ColumnBlocks) -> ErrorMap:
        """Each equation's error is found on a raster of its own, so that none is smeared across the border."""
        model = self.model()
        frame = Frame.sampled([model], self.window("a_over_h"), self.window("ls_over_h"), [])
        rows = np.geomspace(*frame.ylim, ROWS)
        if frame.a.size < 2:
            return ErrorMap(frame, rows)
        a, ls = np.meshgrid(frame.a, rows)
        full = model.strength(a, ls).tau_f_over_tau_y
        short = closed_form.short_strength(a, ls) / full - 1
        long = (
            closed_form.long_strength(model.joint, a.ravel(), ls.ravel()).reshape(a.shape) / full
            - 1
        )
        is_short = model.regimes.is_short(a, ls)
        error = np.where(is_short, short, long)
        lowest, highest = (
            (a.flat[i], ls.flat[i], error.flat[i]) for i in (error.argmin(), error.argmax())
        )
        return ErrorMap(frame, rows, short if is_short.any() else None, long, lowest, highest)
