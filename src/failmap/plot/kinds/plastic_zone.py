"""Length of the plastic zone of a semi-infinite crack (Figs. 8, 9)."""

from collections.abc import Iterator

import numpy as np

from failmap.config.axes import Span
from failmap.plot import blocks
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.kinds.curve_study import CurveStudy
from failmap.plot.scenes import Curves, Guide, Line
from failmap.plot.study import Default
from failmap.render.csv_text import Columns
from failmap.sandwich import crack_tip
from failmap.sandwich.models.tip import ZoneLength

CONSTANTS = {
    r"regimes I and II, $(K/\tau_y)^2/\pi$ (eqs. 15, 16)": crack_tip.IRWIN,
    r"the same for strip yield, $(\pi/8)(K/\tau_y)^2$": crack_tip.STRIP_YIELD,
}


class ZoneLengths(CurveStudy[ZoneLength]):
    columns = ("k_remote", "rp_over_h")

    def defaults(self) -> dict[str, Default]:
        in_regime_ii = float(f"{5 * crack_tip.transition_k_remote(self.joint):.1g}")
        return {
            "k_remote": Default(
                Span(0.3, min(max(300.0, in_regime_ii), 1e4), 241), Span(1, 100, 13)
            )
        }

    def table(self) -> Iterator[Columns]:
        k = self.axis("k_remote")
        yield self.block(k, self.model().plastic_zone(k))

    def scene(self, table: ColumnBlocks) -> Curves:
        found = blocks.gather(self.smooth("k_remote", table))
        low, high = xlim = self.window("k_remote")
        transition = crack_tip.transition_k_remote(self.joint)
        below = np.array([min(low, transition), transition])
        above = np.array([max(high, transition), transition / 1.5])
        guides = []
        for label, constant in CONSTANTS.items():
            guides.append(Guide(below, crack_tip.zone_regime_i(self.joint, below, constant), label))
            guides.append(Guide(above, crack_tip.zone_regime_ii(above, constant), label))
        line = Line(found["k_remote"], found["rp_over_h"])
        return Curves("k_remote", "rp_over_h", [line], guides, xlim=xlim, sampled=self.is_expensive)
