"""The failure map: strength and regime over the (a/h, ls/h) plane (Fig. 13 of the paper).

A centre crack of half-length a lies in a layer of thickness h. The layer's toughness Gamma and its
yield stress tau_y make the fracture length ls = E' Gamma/(pi tau_y^2). The model gives the strength
tau_f/tau_y at each point of the plane, which two curves divide into four regimes:

                          short crack    long crack
    strength controls          A              D
    toughness controls         B              C

A crack is short where (a + ls)/h < 1.1, and strength controls where tau_f/tau_y > 0.95, unless the
config changes those numbers.

The table has the strength in each cell of the grid. The figure does not use the table: the model
gives the ls/h of each contour directly, so a coarse grid draws the same map as a fine one.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from failmap.config.requests.axes import Axis
from failmap.errors import InputError
from failmap.loading import Loading
from failmap.plot import blocks
from failmap.plot.kinds import default_axes
from failmap.plot.scenes import FailureMapScene, MapFrame
from failmap.plot.study import Series, Study
from failmap.render.csv_text import Columns
from failmap.sandwich import models
from failmap.sandwich.models.centre_crack import MapModel

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing

CONTOUR_COLUMNS = ["curve", "level", "branch", "a_over_h", "ls_over_h"]
#: The levels of tau_f/tau_y between the bands of colour, in a map that is filled by strength.
BAND_LEVELS = [round(0.05 * step, 2) for step in range(1, 20)]


class FailureMap(Study[MapModel]):
    """The kind `failure-map`, for a plate with a centre crack."""

    has_readout = True

    def default_grid(self) -> dict[str, Axis]:
        return default_axes.map_grid(self)

    def check(self) -> None:
        super().check()
        self.overlay_model()

    def drawn_model(self) -> MapModel:
        """Return the model that gives the contours, anywhere within the figure's limits."""
        return self.model()

    def overlay_model(self) -> MapModel | None:
        """Return the closed form, if its contours are to be drawn over another model's."""
        if self.plot.overlay in (None, self.model_name):
            return None
        return closed_form_model(self)

    @property
    def columns(self) -> list[str]:
        return ["a_over_h", "ls_over_h", *self.model().results]

    def table(self) -> Iterator[Columns]:
        model = self.model()
        for a, ls in blocks.grid_blocks(self.axis("a_over_h"), self.axis("ls_over_h")):
            strength = model.strength(a, ls)
            results = {name: getattr(strength, name) for name in model.results}
            yield {"a_over_h": a, "ls_over_h": ls} | results

    def scene(self, table: blocks.ColumnBlocks = ()) -> FailureMapScene:
        model = self.drawn_model()
        overlay = self.overlay_model()
        levels = sorted(set(self.plot.levels))
        threshold = model.regimes.strength_threshold
        band_levels = BAND_LEVELS if self.plot.fill == "strength" else []
        all_levels = sorted({*levels, threshold, *band_levels})
        frame = MapFrame.sampled(
            [model, overlay] if overlay else [model],
            self.limits("a_over_h"),
            self.limits("ls_over_h"),
            all_levels,
        )
        contours = frame.contours(model, all_levels)
        return FailureMapScene(
            frame,
            contours={level: contours[level] for level in levels},
            threshold=contours[threshold],
            limit=model.limit(frame.a),
            limit_status=model.limit_status,
            bands={level: contours[level] for level in band_levels},
            overlay=frame.contours(overlay, levels) if overlay else {},
        )

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        from failmap.plot.drawing import failure_map

        return failure_map.draw(ax, series)

    def contour_table(self) -> Iterator[Columns]:
        """Yield the points of the map's contours and borders that lie within its limits."""
        scene = self.scene()
        frame = scene.frame
        curves = []
        for name, contours in (
            ("strength", scene.contours),
            ("closed-form-strength", scene.overlay),
            ("strength-threshold", {self.settings.regimes.strength_threshold: scene.threshold}),
        ):
            for level, contour in contours.items():
                curves.append((name, level, frame.branches(contour)))
        curves.append(("short-long-border", frame.boundary, {"": frame.border}))
        curves.append((scene.limit_status, np.nan, frame.branches(scene.limit)))

        bottom, top = frame.ylim
        for name, level, branches in curves:
            for branch, ls in branches.items():
                inside = (ls >= bottom) & (ls <= top)
                values = (name, level, branch, frame.a[inside], ls[inside])
                yield dict(zip(CONTOUR_COLUMNS, map(np.asarray, values), strict=True))


def closed_form_model(study: Study[Any]) -> MapModel:
    """Return the paper's formulas for a study's joint, with its substrates infinitely thick."""
    if study.settings.loading is Loading.TENSION:
        raise InputError.invalid(
            "loading", "is tension, for which the paper has no formula to compare with"
        )
    joint = replace(study.joint, substrate_thickness_over_h=math.inf)
    return models.build(MapModel, models.CLOSED, joint, study.settings.for_another_model())
