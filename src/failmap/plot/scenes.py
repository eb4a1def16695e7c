"""What studies hand to figures: geometry, ready to draw."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from failmap.numerics.ranges import Array, Mask
from failmap.sandwich.models.centre_crack import Contours, Level

SAMPLES = 300  # crack lengths across a frame

Limits = tuple[float, float]


@dataclass(frozen=True)
class Line:
    """A computed curve. NaN breaks it. `tags` are the grid values that set it apart from its fellows."""

    x: Array
    y: Array
    tags: dict[str, Any] = field(default_factory=dict)
    unsafe: Mask | None = None


@dataclass(frozen=True)
class Guide:
    """An asymptote or a border, which the legend explains once however often it is drawn."""

    x: Array
    y: Array
    label: str


@dataclass(frozen=True)
class Curves:
    """Lines against two named columns. Limits of None follow the lines."""

    x: str
    y: str
    lines: list[Line]
    guides: list[Guide] = field(default_factory=list)
    scales: tuple[str, str] = ("log", "log")
    xlim: Limits | None = None
    ylim: Limits | None = None
    #: Whether the lines are samples, to be shown by markers.
    sampled: bool = False
    #: Whether panels of such figures can share their axes.
    shared: bool = True
    #: What the legend calls a line that has no fellows.
    label: str = "computed"
    #: To be marked with a star.
    points: list[Guide] = field(default_factory=list)


@dataclass(frozen=True)
class Frame:
    """The (a/h, ls/h) window, with the crack lengths at which curves in it are sampled."""

    xlim: Limits
    ylim: Limits
    a: Array
    border: Array
    boundary: float
    half_width: float

    @classmethod
    def sampled(
        cls, models: Sequence[Contours], xlim: Limits, ylim: Limits, levels: Sequence[float]
    ) -> Self:
        """A window, sampled closely wherever a curve turns sharply, and exactly where one of `levels` ends."""
        joint, regimes = models[0].joint, models[0].regimes
        samples = [
            np.geomspace(*xlim, SAMPLES),
            regimes.boundary
            - np.append(np.geomspace(min(ylim[0], 0.01) / 2, regimes.boundary, 40), 0),
        ]
        if joint.h_over_W:
            samples.append(joint.half_width * (1 - np.geomspace(1e-6, 0.5, 40)))
            samples.append(
                np.outer(
                    joint.half_width * (1 - np.array(levels)), 1 - np.geomspace(1e-15, 0.05, 12)
                ).ravel()
            )
            samples.append(
                joint.half_width * np.array([0.0099, 0.00991, 0.00995, 0.01, 0.0101])
            )  # where 1% bites
        samples += [model.corners(np.array(levels)) for model in models]
        a = np.unique(np.concatenate(samples))
        a = a[(a >= xlim[0]) & (a <= xlim[1]) & (joint.ligament(a) > 0)]
        return cls(xlim, ylim, a, regimes.border(a), regimes.boundary, joint.half_width)

    def contours(self, model: Contours, levels: Sequence[float]) -> dict[float, Level]:
        """The exact contour of each level of tau_f/tau_y. It comes from the model, not from the grid."""
        found = model.contour(self.a, np.array(levels)[:, None])
        unsafe = [None] * len(levels) if found.unsafe is None else found.unsafe
        return {
            t: Level(found.short[i], found.long[i], found.broken, unsafe[i])
            for i, t in enumerate(levels)
        }

    def pieces(self, level: Level) -> dict[str, Array]:
        """A contour's ls/h on each branch, with NaN where the branch does not apply."""
        if not level.broken:
            # Past its last finite point a contour rises straight up: more toughness adds no strength.
            rises = np.isinf(level.long) & np.append(False, np.isfinite(level.long[:-1]))
            return {
                "": np.where(
                    rises, 10 * self.ylim[1], np.where(np.isinf(level.long), np.nan, level.long)
                )
            }
        slack = 1e-9 * self.border
        return {
            "short": np.where(level.short <= self.border + slack, level.short, np.nan),
            "long": np.where(
                (level.long >= self.border - slack) & np.isfinite(level.long), level.long, np.nan
            ),
        }


@dataclass(frozen=True)
class Map:
    """A failure map."""

    frame: Frame
    contours: dict[float, Level]
    threshold: Level
    limit: Level
    limit_status: str
    bands: dict[float, Level]
    overlay: dict[float, Level]


@dataclass(frozen=True)
class ErrorMap:
    """The closed form's relative error by each of its equations, and the extremes as (a/h, ls/h, error)."""

    frame: Frame
    #: Each equation's errors have a row for each of these, and a column for each of the frame's a/h.
    ls: Array
    short: Array | None = None
    long: Array | None = None
    lowest: tuple[float, float, float] | None = None
    highest: tuple[float, float, float] | None = None
