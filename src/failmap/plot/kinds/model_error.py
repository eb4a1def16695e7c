"""Where the paper's formulas can be trusted: their strength over the full field's, less one."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from failmap.config.requests.axes import Axis
from failmap.plot import blocks
from failmap.plot.kinds import default_axes
from failmap.plot.kinds.failure_map import closed_form_model
from failmap.plot.scenes import ErrorExtreme, MapFrame, ModelErrorScene
from failmap.plot.study import Series, Study
from failmap.render.csv_text import Columns
from failmap.sandwich import closed_form
from failmap.sandwich.models.centre_crack import StrengthModel

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing

#: The number of values of ls/h at which the figure is computed.
RASTER_ROWS = 240


class ModelErrorMap(Study[StrengthModel]):
    """The kind `model-error`. A positive error means that the closed form is unsafe."""

    columns = ("a_over_h", "ls_over_h", "closed_form", "full_field", "relative_error")
    has_readout = True
    allows_series = False

    def default_grid(self) -> dict[str, Axis]:
        return default_axes.map_grid(self)

    def check(self) -> None:
        super().check()
        closed_form_model(self)

    def table(self) -> Iterator[Columns]:
        formulas = closed_form_model(self)
        full_field = self.model()
        for a, ls in blocks.grid_blocks(self.axis("a_over_h"), self.axis("ls_over_h")):
            estimate = formulas.strength(a, ls).tau_f_over_tau_y
            reference = full_field.strength(a, ls).tau_f_over_tau_y
            yield self.block(a, ls, estimate, reference, estimate / reference - 1)

    def scene(self, table: blocks.ColumnBlocks) -> ModelErrorScene:
        """Return each equation's error over the whole frame, so that the border stays sharp."""
        model = self.model()
        frame = MapFrame.sampled([model], self.limits("a_over_h"), self.limits("ls_over_h"), [])
        rows = np.geomspace(*frame.ylim, RASTER_ROWS)
        if frame.a.size < 2:
            return ModelErrorScene(frame, rows)

        a, ls = np.meshgrid(frame.a, rows)
        reference = model.strength(a, ls).tau_f_over_tau_y
        short_error = closed_form.short_strength(a, ls) / reference - 1
        long_strength = closed_form.long_strength(model.joint, a.ravel(), ls.ravel())
        long_error = long_strength.reshape(a.shape) / reference - 1
        is_short = model.regimes.is_short(a, ls)
        error = np.where(is_short, short_error, long_error)
        lowest, highest = (
            ErrorExtreme(a.flat[cell], ls.flat[cell], error.flat[cell])
            for cell in (error.argmin(), error.argmax())
        )
        return ModelErrorScene(
            frame, rows, short_error if is_short.any() else None, long_error, lowest, highest
        )

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        from failmap.plot.drawing import model_error

        return model_error.draw(ax, series)
