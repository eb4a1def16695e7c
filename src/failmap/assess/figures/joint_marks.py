"""The assessed joints, their loads and critical cracks, on axes of load against crack size."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from failmap.assess.findings import Findings
from failmap.joint.capacity import value_or_none
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import DASHES, INK, STAR

#: With more loads than this, none is drawn; and with more joints than this, none is labelled.
MAX_LOADS = 3
MAX_LABELS = 20
COLLAPSE_STYLE: dict[str, Any] = {"color": "#c9ced4", "linewidth": 5, "zorder": 1}
SCATTER_BAND_STYLE: dict[str, Any] = {
    "color": "#cfe0f2",
    "linewidth": 0,
    "zorder": 0.5,
    "label": "5th to 95th percentile",
}


@dataclass(frozen=True)
class JointMarks:
    """Marks joints on a graph whose loads are in `unit`, which is theirs times `factor`."""

    ax: Axes
    joints: Sequence[Findings]
    factor: float
    unit: str

    def draw_loads(self) -> list[float]:
        """Draw each distinct load and its critical crack, if they are few. Return the loads."""
        critical_cracks = {
            self.factor * joint.load: value_or_none(joint.critical_crack)
            for joint in self.joints
            if joint.margins and joint.load
        }
        if len(critical_cracks) <= MAX_LOADS:
            for load, crack in critical_cracks.items():
                self._draw_load(load, crack)
        return list(critical_cracks)

    def _draw_load(self, load: float, critical_crack: float | None) -> None:
        ax = self.ax
        ax.axhline(load, color=INK, linewidth=0.9, label=f"load, {load:.4g} {self.unit}")
        if not critical_crack:
            return
        label = f"critical crack, $a$ = {critical_crack:.4g} mm"
        ax.plot([critical_crack] * 2, [0, load], color=INK, linewidth=0.7, linestyle=DASHES[3])
        ax.plot(
            critical_crack, load, "o", color=INK, markerfacecolor="white", markersize=7, label=label
        )

    def draw_stars(self) -> None:
        """Draw a star for each joint: filled at its load, or, if unloaded, open at its strength."""
        loaded = [joint for joint in self.joints if joint.margins]
        unloaded = [joint for joint in self.joints if not joint.margins]
        self._draw_stars(loaded, STAR, "joint under its load")
        self._draw_stars(unloaded, "white", "joint at failure")

    def _draw_stars(self, joints: Sequence[Findings], fill: str, label: str) -> None:
        if not joints:
            return
        cracks, loads = np.transpose([self._position(joint) for joint in joints])
        self.ax.plot(
            cracks,
            loads,
            "*",
            color=INK,
            markersize=13 if len(self.joints) <= MAX_LABELS else 6,
            markerfacecolor=fill,
            markeredgewidth=0.7,
            clip_on=False,
            zorder=4,
            label=label,
        )

    def draw_labels(self, labels: Sequence[str]) -> None:
        """Label the joints, if there are few enough to read. The page must be laid out first."""
        labeller = Labeller(self.ax)
        if len(labels) <= MAX_LABELS:
            for joint, label in zip(self.joints, labels, strict=True):
                labeller.name_joint(self._position(joint), label, always=True)

    def _position(self, joint: Findings) -> tuple[float, float]:
        load = joint.load
        if load is None:
            assert joint.capacity
            load = joint.capacity.bond_failure_load
        return joint.crack_size, self.factor * load
