"""Strength and regime over the (a/h, ls/h) plane (Fig. 13)."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from failmap.plot import blocks, defaults
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.scenes import Frame, Map
from failmap.plot.study import Default, Series, Study
from failmap.render.csv_text import Columns
from failmap.sandwich.models.centre_crack import Maps

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing

CONTOUR_COLUMNS = ["curve", "level", "branch", "a_over_h", "ls_over_h"]
BANDS = [round(0.05 * i, 2) for i in range(1, 20)]


class FailureMap(Study[Maps]):
    has_readout = True

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        from failmap.plot.drawing import failure_map, labelling

        return labelling.reworded(ax, failure_map.draw(ax, series), series)

    def defaults(self) -> dict[str, Default]:
        return defaults.plane(self.joint, self.plot.marks, self.design.ls_over_h)

    def _overlaid(self) -> list[Maps]:
        """The other model whose contours are drawn, if there is one."""
        if self.plot.overlay is None or self.plot.overlay == self.model_name:
            return []
        return [self.paper()]

    def check(self) -> None:
        super().check()
        self._overlaid()

    @property
    def columns(self) -> list[str]:
        return ["a_over_h", "ls_over_h", *self.model().results]

    def table(self) -> Iterator[Columns]:
        model = self.model()
        for a, ls in blocks.grid_blocks(self.axis("a_over_h"), self.axis("ls_over_h")):
            strength = model.strength(a, ls)
            yield {"a_over_h": a, "ls_over_h": ls} | {
                name: getattr(strength, name) for name in model.results
            }

    def drawn_model(self) -> Maps:
        """The model that answers throughout the window."""
        return self.model()

    def scene(self, table: ColumnBlocks = ()) -> Map:
        model, overlaid = self.drawn_model(), self._overlaid()
        levels, threshold = sorted(set(self.plot.levels)), model.regimes.strength_threshold
        bands = BANDS if self.plot.fill == "strength" else []
        every = sorted({*levels, threshold, *bands})
        frame = Frame.sampled(
            [model, *overlaid], self.window("a_over_h"), self.window("ls_over_h"), every
        )
        found = frame.contours(model, every)
        return Map(
            frame,
            contours={t: found[t] for t in levels},
            threshold=found[threshold],
            limit=model.limit(frame.a),
            limit_status=model.limit_status,
            bands={t: found[t] for t in bands},
            overlay=frame.contours(overlaid[0], levels) if overlaid else {},
        )

    def contour_table(self) -> Iterator[Columns]:
        """The points, within the window, of the map's contours and borders."""
        drawn = self.scene()
        frame = drawn.frame
        curves = [("strength", t, frame.pieces(level)) for t, level in drawn.contours.items()]
        curves += [
            ("closed-form-strength", t, frame.pieces(level)) for t, level in drawn.overlay.items()
        ]
        curves += [
            (
                "strength-threshold",
                self.settings.regimes.strength_threshold,
                frame.pieces(drawn.threshold),
            ),
            ("short-long-border", frame.boundary, {"": frame.border}),
            (drawn.limit_status, np.nan, frame.pieces(drawn.limit)),
        ]
        for name, level, pieces in curves:
            for branch, ls in pieces.items():
                inside = (ls >= frame.ylim[0]) & (ls <= frame.ylim[1])
                values = (name, level, branch, frame.a[inside], ls[inside])
                yield dict(zip(CONTOUR_COLUMNS, map(np.asarray, values), strict=True))
