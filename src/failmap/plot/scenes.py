"""Scenes: the curves and fields that a study computes for its figure, as plain arrays.

The kinds make them and `drawing` reads them, so they belong to neither. Here a stands for a/h, and
ls for ls/h.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

import numpy as np

from failmap.numerics.ranges import Array, Mask
from failmap.sandwich.models.centre_crack import ContourModel, StrengthContour

#: The number of evenly spaced crack lengths across a frame.
FRAME_SAMPLES = 300
#: Values of a/W about 0.01, where a strength of tau_y first exceeds the net-section limit by
#: the 1% that the closed form is allowed.
ONE_PERCENT_CRACKS = np.array([0.0099, 0.00991, 0.00995, 0.01, 0.0101])

#: The least and the greatest value on an axis.
Limits = tuple[float, float]


@dataclass(frozen=True)
class MapFrame:
    """The visible part of the (a/h, ls/h) plane, and the cracks at which its curves are sampled."""

    xlim: Limits
    ylim: Limits
    #: The sampled cracks, in rising order. All leave a ligament, so there may be none.
    a: Array
    #: The ls/h that divides short cracks from long ones, at each of `a`.
    border: Array
    #: The value of (a + ls)/h on that border.
    boundary: float
    #: W/h, which is infinite for an infinite plate.
    half_width: float

    @classmethod
    def sampled(
        cls, models: Sequence[ContourModel], xlim: Limits, ylim: Limits, levels: Sequence[float]
    ) -> Self:
        """Return a frame for the models' contours at some `levels` of tau_f/tau_y.

        The samples are close wherever a curve turns sharply, and include the ends of the contours.
        """
        joint = models[0].joint
        regimes = models[0].regimes
        loads = np.array(levels)
        ls_on_border = np.geomspace(min(ylim[0], 0.01) / 2, regimes.boundary, 40)
        samples = [
            np.geomspace(*xlim, FRAME_SAMPLES),
            regimes.boundary - np.append(ls_on_border, 0),
        ]
        if joint.h_over_W:
            near_edge = joint.half_width * (1 - np.geomspace(1e-6, 0.5, 40))
            collapsing_cracks = joint.half_width * (1 - loads)
            near_collapse = np.outer(collapsing_cracks, 1 - np.geomspace(1e-15, 0.05, 12))
            samples += [near_edge, near_collapse.ravel(), joint.half_width * ONE_PERCENT_CRACKS]
        samples += [model.corners(loads) for model in models]
        a = np.unique(np.concatenate(samples))
        a = a[(a >= xlim[0]) & (a <= xlim[1]) & (joint.ligament(a) > 0)]
        return cls(xlim, ylim, a, regimes.border(a), regimes.boundary, joint.half_width)

    @property
    def border_label(self) -> str:
        """The legend's entry for the border between short and long cracks."""
        return f"$l_s + a = {self.boundary:g}h$"

    def contours(
        self, model: ContourModel, levels: Sequence[float]
    ) -> dict[float, StrengthContour]:
        """Return the contour at each level of tau_f/tau_y, from the model and not from a grid."""
        stacked = model.contour(self.a, np.array(levels)[:, None])
        contours = {}
        for row, level in enumerate(levels):
            unsafe = None if stacked.unsafe is None else stacked.unsafe[row]
            contours[level] = StrengthContour(
                stacked.short[row], stacked.long[row], stacked.has_jump, unsafe
            )
        return contours

    def branches(self, contour: StrengthContour) -> dict[str, Array]:
        """Return a contour's ls/h on each of its branches, with NaN where a branch does not apply.

        The closed form has the branches "short" and "long". Any other model has one, named "".
        """
        if not contour.has_jump:
            # Past its last finite point a contour rises straight up, as more toughness adds no
            # strength there.
            is_infinite = np.isinf(contour.long)
            follows_finite = np.append(False, np.isfinite(contour.long[:-1]))
            ls = np.where(is_infinite, np.nan, contour.long)
            ls[is_infinite & follows_finite] = 10 * self.ylim[1]
            return {"": ls}
        tolerance = 1e-9 * self.border
        is_short = contour.short <= self.border + tolerance
        is_long = (contour.long >= self.border - tolerance) & np.isfinite(contour.long)
        return {
            "short": np.where(is_short, contour.short, np.nan),
            "long": np.where(is_long, contour.long, np.nan),
        }

    def clip(self, ls: Array) -> Array:
        """Bring values of ls/h, which may be zero or infinite, to within 3 decades of the frame."""
        return np.clip(ls, self.ylim[0] / 1e3, self.ylim[1] * 1e3)

    def shows(self, ls: Array) -> bool:
        """Say whether any part of a curve, given as its ls/h at each of `a`, lies in the frame."""
        segment_bottoms = np.fmin(ls[:-1], ls[1:])
        segment_tops = np.fmax(ls[:-1], ls[1:])
        return bool(((segment_tops > self.ylim[0]) & (segment_bottoms < self.ylim[1])).any())

    def outline(self, ls: Array, other_ls: Array) -> Array:
        """Return the corners of the polygon between two curves, with shape (corners, 2)."""
        there_and_back = np.append(self.a, self.a[::-1])
        return np.column_stack([there_and_back, self.clip(np.append(ls, other_ls[::-1]))])


@dataclass(frozen=True)
class FailureMapScene:
    """A failure map. Its sets of contours are keyed by their level of tau_f/tau_y."""

    frame: MapFrame
    contours: dict[float, StrengthContour]
    #: The contour above which strength controls, and not toughness.
    threshold: StrengthContour
    #: The curve above which the ligament sets the strength, and the status of the cells there.
    limit: StrengthContour
    limit_status: str
    #: The edges of the bands of colour, if the map is filled by strength.
    bands: dict[float, StrengthContour]
    #: The closed form's contours, if they are drawn for comparison.
    overlay: dict[float, StrengthContour]


class ErrorExtreme(NamedTuple):
    """The place and the value of the closed form's least or greatest relative error."""

    a: float
    ls: float
    error: float


@dataclass(frozen=True)
class ModelErrorScene:
    """The relative error of the closed form's strength. It is empty if the frame has no area."""

    frame: MapFrame
    ls: Array
    #: The errors of the equations for short and for long cracks, with shape (ls, frame.a).
    short: Array | None = None
    long: Array | None = None
    lowest: ErrorExtreme | None = None
    highest: ErrorExtreme | None = None


@dataclass(frozen=True)
class ComputedCurve:
    """A curve of results, which is broken wherever it is NaN."""

    x: Array
    y: Array
    #: The values of the grid that set it apart from the other curves.
    tags: dict[str, Any] = field(default_factory=dict)
    #: Where it claims more than the ligament can carry.
    unsafe: Mask | None = None


@dataclass(frozen=True)
class GuideLine:
    """An asymptote, a border or a point, which the legend explains once however often it occurs."""

    x: Array
    y: Array
    label: str
    #: Whether it is the crack itself, which is drawn bold.
    is_crack: bool = False


@dataclass(frozen=True)
class CurveScene:
    """Curves of one named column against another."""

    x_name: str
    y_name: str
    curves: list[ComputedCurve]
    guides: list[GuideLine] = field(default_factory=list)
    xscale: str = "log"
    yscale: str = "log"
    #: An axis without limits follows the curves.
    xlim: Limits | None = None
    ylim: Limits | None = None
    #: Whether the curves are a few samples, to be shown by markers.
    is_sampled: bool = False
    #: Whether several panels of such scenes can share their axes.
    shares_axes: bool = True
    #: The legend's name for a curve that is alone.
    label: str = "computed"
    #: The points that are marked with a star.
    stars: list[GuideLine] = field(default_factory=list)
