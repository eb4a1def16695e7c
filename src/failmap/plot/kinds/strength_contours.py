"""The ls/h at which a centre crack fails under a given load (Fig. 14)."""

from collections.abc import Iterator

import numpy as np

from failmap.plot import blocks, defaults
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Frame, Guide, Line
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich.models.centre_crack import Contours

MAX_LINES = 12


class StrengthContours(CurveStudy[Contours]):
    columns = ("a_over_h", "tau_over_tau_y", "ls_over_h", "status")
    split_axis = "a_over_h"

    def defaults(self) -> dict[str, Default]:
        return {
            "a_over_h": defaults.cracks(self.joint, self.plot.marks),
            "tau_over_tau_y": Default((0.1, 0.4, 0.95)),
        }

    def table(self) -> Iterator[Columns]:
        model = self.model()
        for a, t in blocks.grid_blocks(self.axis("a_over_h"), self.axis("tau_over_tau_y")):
            yield self.block(a, t, *model.required_ls(a, t))

    def scene(self, table: ColumnBlocks) -> Curves:
        levels = blocks.spread(self.axis("tau_over_tau_y"), MAX_LINES).tolist()
        frame = Frame.sampled([self.model()], self.window("a_over_h"), (1e-8, 1e30), levels)
        markers = self.is_expensive
        lines = list(
            _points(blocks.gather(table), levels) if markers else self._curves(frame, levels)
        )
        # The limits leave out the rise to infinity at collapse, and the closed form's as a nears W.
        shown = np.concatenate(
            [line.y[(line.y < 1e30) & (line.x < 0.9 * frame.half_width)] for line in lines]
        )
        shown = np.append(shown, [mark.ls_over_h for mark in self.plot.marks])
        ylim = (shown.min() / 1.5, shown.max() * 1.5) if shown.size else None
        border = np.where(frame.a <= frame.boundary, frame.border + 1e-30, np.nan)
        guide = Guide(frame.a, border, f"$l_s + a = {frame.boundary:g}h$")
        return Curves(
            "a_over_h", "ls_over_h", lines, [guide], xlim=frame.xlim, ylim=ylim, sampled=markers
        )

    def _curves(self, frame: Frame, levels: list[float]) -> Iterator[Line]:
        for t, level in frame.contours(self.model(), levels).items():
            for ls in frame.pieces(level).values():
                yield Line(frame.a, ls, {"tau_over_tau_y": t}, level.unsafe)


def _points(found: Columns, levels: list[float]) -> Iterator[Line]:
    for t in levels:
        rows = found["tau_over_tau_y"] == t
        yield Line(found["a_over_h"][rows], found["ls_over_h"][rows], {"tau_over_tau_y": t})
