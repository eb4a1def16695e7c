"""The plastic zone of a semi-infinite crack: its length and its shape.

These are Figs. 8 to 10 of the paper. The load `k_remote` is K_remote/(tau_y sqrt(h)).
"""

from collections.abc import Iterator

import numpy as np

from failmap.config.requests.axes import Axis, Span
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds import default_axes
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import ComputedCurve, CurveScene, GuideLine
from failmap.render.csv_text import Columns
from failmap.sandwich import crack_tip
from failmap.sandwich.models.semi_infinite import ZoneLengthModel, ZoneShapeModel

#: The factor on (K/tau_y)^2 in each estimate of the zone's length, by its label.
ZONE_FACTORS = {
    r"regimes I and II, $(K/\tau_y)^2/\pi$ (eqs. 15, 16)": crack_tip.IRWIN,
    r"the same for strip yield, $(\pi/8)(K/\tau_y)^2$": crack_tip.STRIP_YIELD,
}
#: A zone with a greater x/h is drawn on a scale that is linear only near the tip.
LONG_ZONE = 8


class ZoneLengthStudy(CurveStudy[ZoneLengthModel]):
    """The kind `plastic-zone`, which gives the zone's length Rp/h against the load."""

    columns = ("k_remote", "rp_over_h")

    def default_grid(self) -> dict[str, Axis]:
        if self.is_expensive:
            return {"k_remote": Span(1, 100, 13)}
        in_regime_ii = float(f"{5 * crack_tip.transition_k_remote(self.joint):.1g}")
        return {"k_remote": Span(0.3, min(max(300.0, in_regime_ii), 1e4), 241)}

    def table(self) -> Iterator[Columns]:
        loads = self.axis("k_remote")
        yield self.block(loads, self.model().plastic_zone(loads))

    def scene(self, table: ColumnBlocks) -> CurveScene:
        columns = self.smooth_columns("k_remote", table)
        low, high = self.limits("k_remote")
        transition = crack_tip.transition_k_remote(self.joint)
        loads_i = np.array([min(low, transition), transition])
        loads_ii = np.array([max(high, transition), transition / 1.5])
        guides = []
        for label, factor in ZONE_FACTORS.items():
            guides += [
                GuideLine(loads_i, crack_tip.zone_regime_i(self.joint, loads_i, factor), label),
                GuideLine(loads_ii, crack_tip.zone_regime_ii(loads_ii, factor), label),
            ]
        return CurveScene(
            "k_remote",
            "rp_over_h",
            [ComputedCurve(columns["k_remote"], columns["rp_over_h"])],
            guides,
            xlim=(low, high),
            is_sampled=self.is_expensive,
        )


class ZoneShapeStudy(CurveStudy[ZoneShapeModel]):
    """The kind `plastic-zone-shape`, which gives the zone's outline. The crack lies on y = 0."""

    columns = ("k_remote", "x_over_h", "y_over_h")

    def default_grid(self) -> dict[str, Axis]:
        return {"k_remote": default_axes.regime_i_loads(self.joint)}

    def table(self) -> Iterator[Columns]:
        loads = self.axis("k_remote")
        for load, outline in zip(loads, self.model().zone_outlines(loads), strict=True):
            yield self.block(load, *outline.T)

    def scene(self, table: ColumnBlocks) -> CurveScene:
        curves = []
        for block in table:
            tags = {"k_remote": float(block["k_remote"])}
            curves.append(ComputedCurve(block["x_over_h"], block["y_over_h"], tags))
        x = np.concatenate([curve.x for curve in curves])
        left = min(np.nanmin(x), -0.3) * 1.5 - 0.1
        zone_end = max(np.nanmax(x), 0.5)
        if zone_end > LONG_ZONE:
            xscale = "symlog"
            right = 2 * zone_end
        else:
            xscale = "linear"
            right = 1.15 * zone_end

        height = self.joint.c_over_h
        guides = [
            GuideLine(np.array([left, right]), np.full(2, y), "interfaces")
            for y in (-height, 1 - height)
        ]
        guides.append(GuideLine(np.array([left, 0]), np.zeros(2), "crack", is_crack=True))
        return CurveScene(
            "x_over_h",
            "y_over_h",
            curves,
            guides,
            xscale=xscale,
            yscale="linear",
            xlim=(left, right),
            ylim=(-height - 0.1, 1.1 - height),
            shares_axes=False,
            label="within 1% of yield",
        )
