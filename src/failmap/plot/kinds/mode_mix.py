"""Opening over sliding behind a semi-infinite crack's tip (Figs. 4 to 6, Table 2 of the paper)."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from failmap.config.requests import axes
from failmap.config.requests.axes import Axis, Span
from failmap.errors import InputError
from failmap.plot import blocks
from failmap.plot.kinds import default_axes
from failmap.plot.kinds.curve_study import CurveStudy, thinned
from failmap.plot.scenes import ComputedCurve, CurveScene, GuideLine
from failmap.render.csv_text import Columns
from failmap.sandwich import crack_tip
from failmap.sandwich.models.semi_infinite import ModeMixModel

#: The most values of each axis that get a curve.
MAX_CURVES = 8


class ModeMixStudy(CurveStudy[ModeMixModel]):
    """The kind `mode-mix`.

    Its axes are the distance x/h behind the tip, the crack's height c/h in the layer, and the load
    if the layer yields. The figure is drawn against the axis that has the most values.
    """

    split_axis = "c_over_h"

    def default_grid(self) -> dict[str, Axis]:
        grid: dict[str, Axis]
        if self.is_expensive:
            grid = {"x_over_h": Span(1e-3, 10, 41), "c_over_h": (0.0, 0.1, 0.25)}
        else:
            grid = {"x_over_h": Span(1e-5, 10, 121), "c_over_h": (0.001, 0.01, 0.1, 0.25, 0.5)}
        if self.model().mix_follows_load:
            grid["k_remote"] = default_axes.regime_i_loads(self.joint)
        return grid

    @property
    def is_elastic(self) -> bool:
        """Whether the mix is the same under every load."""
        return "k_remote" not in self.grid

    @property
    def abscissa(self) -> str:
        """The axis with the most values, or c/h if each axis has only one."""
        longest = max(self.grid, key=lambda name: len(self.grid[name]))
        return longest if len(self.grid[longest]) > 1 else "c_over_h"

    @property
    def quantity(self) -> str:
        """The name of the quantity that is drawn."""
        if self.plot.quantity:
            return self.plot.quantity
        if self.is_elastic and self.abscissa == "c_over_h" and len(self.grid["c_over_h"]) > 1:
            return "phase_angle_deg"
        return "opening_over_sliding"

    @property
    def shows_equation_13(self) -> bool:
        """Whether the figure is of the elastic phase angle at the tip, which eq. 13 describes."""
        is_at_tip = not axes.extremes(self.grid["x_over_h"]).any()
        return is_at_tip and self.is_elastic and self.quantity == "phase_angle_deg"

    def check(self) -> None:
        arguments = {"x_behind": axes.extremes(self.grid["x_over_h"])[:, None]}
        if not self.is_elastic:
            arguments["k_remote"] = axes.extremes(self.grid["k_remote"])
        heights = np.concatenate([axes.extremes(part.grid["c_over_h"]) for part in self.parts()])
        for height in heights:
            self.model(c_over_h=height).checked(**arguments)
        if self.quantity == "relative_to_tip" and (0.5 in heights or self.abscissa != "x_over_h"):
            raise InputError.invalid(
                "plot.quantity",
                "relative_to_tip needs a range of x_over_h, and a crack off the mid-plane",
            )
        if self.plot.phase_constant_deg is not None and not self.shows_equation_13:
            raise InputError.invalid(
                "plot.phase_constant_deg",
                "is for the elastic phase angle against c_over_h, at x_over_h: 0",
            )

    @property
    def columns(self) -> list[str]:
        return [*self.grid, "opening_over_sliding", "phase_angle_deg"]

    def table(self) -> Iterator[Columns]:
        """Yield a block for each height of the crack, with shape (loads, distances)."""
        x = self.axis("x_over_h")
        loads = np.zeros(1) if self.is_elastic else self.axis("k_remote")
        for height in self.axis("c_over_h"):
            mix = self.model(c_over_h=height).mode_mix(x, loads).T
            block = {
                "x_over_h": x,
                "c_over_h": np.array(height),
                "k_remote": loads[:, None],
                "opening_over_sliding": mix,
                "phase_angle_deg": np.degrees(np.arctan(mix)),
            }
            yield {name: block[name] for name in self.columns}

    def scene(self, table: blocks.ColumnBlocks) -> CurveScene:
        is_along_crack = self.abscissa == "x_over_h"
        if is_along_crack:
            columns = self.smooth_columns("x_over_h", table)
        else:
            columns = blocks.flatten(table)
        if self.quantity == "relative_to_tip":
            mix = columns["opening_over_sliding"]
            at_tip = blocks.flatten(self.with_axis("x_over_h", (0.0,)))["opening_over_sliding"]
            columns["relative_to_tip"] = mix / np.repeat(at_tip, mix.size // at_tip.size)

        curves = list(self._curves(columns))
        guides = []
        if self.shows_equation_13 and curves[0].x.size > 2:
            guides.append(self._equation_13(curves[0]))
        return CurveScene(
            "x_behind" if is_along_crack else self.abscissa,
            self.quantity,
            curves,
            guides,
            xscale="linear" if self.abscissa == "c_over_h" else "log",
            yscale="linear",
            is_sampled=not is_along_crack,
        )

    def _curves(self, columns: Columns) -> Iterator[ComputedCurve]:
        """Yield a curve against the abscissa for each combination of the other axes' values."""
        x = columns[self.abscissa]
        y = columns[self.quantity]
        other_axes = {
            name: thinned(columns[name], MAX_CURVES) for name in self.grid if name != self.abscissa
        }
        for values in product(*other_axes.values()):
            tags = dict(zip(other_axes, values, strict=True))
            conditions = [columns[name] == value for name, value in tags.items()]
            if self.abscissa == "x_over_h":  # the tip itself has no place on a log axis
                conditions.append(x > 0)
            rows = np.flatnonzero(np.all(conditions, axis=0))
            rows = rows[np.argsort(x[rows], kind="stable")]
            yield ComputedCurve(x[rows], y[rows], tags)

    def _equation_13(self, curve: ComputedCurve) -> GuideLine:
        """Return the paper's phase angle against c/h, with its constant given or fitted."""
        constant = self.plot.phase_constant_deg
        origin = "as given"
        if constant is None:
            constant = crack_tip.fit_phase_constant(self.joint, curve.x, curve.y)
            origin = "fitted to these points"
        # The heights are evenly spaced in ln(h/c - 1), and so are closest near the interfaces.
        heights = 1 / (1 + np.geomspace(1 / curve.x.min() - 1, 1 / curve.x.max() - 1, 200))
        label = rf"eq. 13, $\phi_H + \omega$ = {constant:.1f}° {origin}".replace("-", "−")
        return GuideLine(heights, crack_tip.phase_angle(self.joint, heights, constant), label)
