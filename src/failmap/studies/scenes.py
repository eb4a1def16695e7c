"""What studies hand to figures: geometry, ready to draw."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from failmap.mechanics.ranges import Array, Mask
from failmap.models.centre_crack import Level as Level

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

    def pieces(self, level: Level) -> dict[str, Array]:
        """A contour's ls/h on each branch, with NaN where the branch does not apply."""
        if not level.broken:
            # Past its last finite point a contour rises straight up: more toughness adds no strength.
            rises = np.isinf(level.long) & np.append(False, np.isfinite(level.long[:-1]))
            return {"": np.where(rises, 10 * self.ylim[1], np.where(np.isinf(level.long), np.nan, level.long))}
        slack = 1e-9 * self.border
        return {
            "short": np.where(level.short <= self.border + slack, level.short, np.nan),
            "long": np.where((level.long >= self.border - slack) & np.isfinite(level.long), level.long, np.nan),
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
class Patch:
    """Values on a raster of (a/h, ls/h), a row for each ls/h."""

    a: Array
    ls: Array
    values: Array


@dataclass(frozen=True)
class ErrorMap:
    """The closed form's relative error by each of its equations, and the extremes as (a/h, ls/h, error)."""

    frame: Frame
    short: Patch | None
    long: Patch | None
    lowest: tuple[float, float, float] | None
    highest: tuple[float, float, float] | None


Scene = Curves | Map | ErrorMap
