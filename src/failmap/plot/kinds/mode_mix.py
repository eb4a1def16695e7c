"""Opening over sliding behind the tip of a semi-infinite crack (Figs. 4 to 6; Table 2)."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from failmap.config import axes
from failmap.config.axes import Span
from failmap.errors import InputError
from failmap.plot import blocks, defaults
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Guide, Line
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich import crack_tip
from failmap.sandwich.models.tip import ModeMix

MAX_LINES = 8


class ModeMixStudy(CurveStudy[ModeMix]):
    split_axis = "c_over_h"

    def defaults(self) -> dict[str, Default]:
        found = {
            "x_over_h": Default(Span(1e-5, 10, 121), Span(1e-3, 10, 41)),
            "c_over_h": Default((0.001, 0.01, 0.1, 0.25, 0.5), (0.0, 0.1, 0.25)),
        }
        if self.model().mix_follows_load:
            found["k_remote"] = defaults.regime_i_loads(self.joint)
        return found

    @property
    def _elastic(self) -> bool:
        return "k_remote" not in self.grid

    def check(self) -> None:
        arguments = {"x_behind": axes.extremes(self.grid["x_over_h"])[:, None]}
        if not self._elastic:
            arguments["k_remote"] = axes.extremes(self.grid["k_remote"])
        heights = np.concatenate([axes.extremes(part.grid["c_over_h"]) for part in self.parts()])
        for c in heights:
            self.model(c_over_h=c).checked(**arguments)
        if self.plot.quantity == "relative_to_tip" and (
            0.5 in heights or self._abscissa() != "x_over_h"
        ):
            raise InputError.invalid(
                "plot.quantity",
                "relative_to_tip needs a range of x_over_h, and a crack off the mid-plane",
            )
        if self.plot.phase_constant_deg is not None and not self._shows_equation_13():
            raise InputError.invalid(
                "plot.phase_constant_deg",
                "is for the elastic phase angle against c_over_h, at x_over_h: 0",
            )

    @property
    def columns(self) -> list[str]:
        return [*self.grid, "opening_over_sliding", "phase_angle_deg"]

    def table(self) -> Iterator[Columns]:
        """A block for each height of the crack."""
        x = self.axis("x_over_h")
        loads = np.zeros(1) if self._elastic else self.axis("k_remote")
        for c in self.axis("c_over_h"):
            ratio = self.model(c_over_h=c).mode_mix(x, loads).T
            block = {
                "x_over_h": x,
                "c_over_h": np.array(c),
                "k_remote": loads[:, None],
                "opening_over_sliding": ratio,
            }
            block["phase_angle_deg"] = np.degrees(np.arctan(ratio))
            yield {name: block[name] for name in self.columns}

    def _abscissa(self) -> str:
        """The axis with the most values."""
        longest = max(self.grid, key=lambda name: len(self.grid[name]))
        return longest if len(self.grid[longest]) > 1 else "c_over_h"

    def _shows_equation_13(self) -> bool:
        at_tip = not axes.extremes(self.grid["x_over_h"]).any()
        return at_tip and self._elastic and self._quantity() == "phase_angle_deg"

    def _quantity(self) -> str:
        against_height = self._abscissa() == "c_over_h" and len(self.grid["c_over_h"]) > 1
        return self.plot.quantity or (
            "phase_angle_deg" if against_height and self._elastic else "opening_over_sliding"
        )

    def scene(self, table: ColumnBlocks) -> Curves:
        along, name = self._abscissa(), self._quantity()
        found = blocks.gather(self.smooth(along, table) if along == "x_over_h" else table)
        if name == "relative_to_tip":
            mixes = found["opening_over_sliding"]
            tips = blocks.gather(self.with_axis("x_over_h", (0.0,)).table())["opening_over_sliding"]
            found[name] = mixes / np.repeat(tips, mixes.size // tips.size)
        lines = list(self._lines(found, along, name))
        guides = (
            [self._equation_13(lines[0])]
            if self._shows_equation_13() and lines[0].x.size > 2
            else []
        )
        scales = ("linear" if along == "c_over_h" else "log", "linear")
        x = "x_behind" if along == "x_over_h" else along
        return Curves(x, name, lines, guides, scales, sampled=along != "x_over_h")

    def _lines(self, found: Columns, along: str, name: str) -> Iterator[Line]:
        others = {
            axis: blocks.spread(found[axis], MAX_LINES) for axis in self.grid if axis != along
        }
        for values in product(*others.values()):
            tags = dict(zip(others, map(float, values), strict=True))
            rows = np.flatnonzero(
                np.all([found[axis] == value for axis, value in tags.items()], axis=0)
            )
            rows = rows[np.argsort(found[along][rows], kind="stable")]
            if along == "x_over_h":
                rows = rows[found[along][rows] > 0]
            yield Line(found[along][rows], found[name][rows], tags)

    def _equation_13(self, line: Line) -> Guide:
        constant, how = self.plot.phase_constant_deg, "as given"
        if constant is None:
            constant, how = (
                crack_tip.fit_phase_constant(self.joint, line.x, line.y),
                "fitted to these points",
            )
        c = 1 / (1 + np.geomspace(1 / line.x.min() - 1, 1 / line.x.max() - 1, 200))
        label = rf"eq. 13, $\phi_H + \omega$ = {constant:.1f}° {how}".replace("-", "−")
        return Guide(c, crack_tip.phase_angle(self.joint, c, constant), label)
