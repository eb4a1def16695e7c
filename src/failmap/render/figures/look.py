"""The look that every figure shares, and users' changes to it."""

import logging
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgba

Style = str | dict[str, str] | None

INK, GREY = "#1a1a1a", "#666666"
BLUE, VERMILION, PURPLE, GREEN, STAR = "#0b559f", "#c23b00", "#7b3294", "#009e73", "#ffd23f"
DASHES: list[Any] = [
    "-",
    (0, (5, 2)),
    (0, (1, 1.3)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (3, 1, 1, 1, 1, 1)),
    (0, (9, 2)),
]
STARRED: dict[str, Any] = {
    "marker": "*",
    "markersize": 13,
    "markerfacecolor": STAR,
    "markeredgewidth": 0.7,
}
STARRED |= {"linestyle": "None", "color": INK, "clip_on": False, "zorder": 5}
MARKERS = "os^DvP<X>h"

_BASE = {
    "font.family": ["STIXGeneral", "serif", "DejaVu Serif"],
    "font.serif": [
        "Times New Roman",
        "Times",
        "Liberation Serif",
        "DejaVu Serif",
    ],  # as narrow, for SVG viewers
    "mathtext.fontset": "stix",
    "font.size": 11,
    "axes.labelsize": 13,
    "axes.titlesize": 11,
    "axes.linewidth": 0.8,
    "axes.axisbelow": False,
    "figure.titlesize": 13,
    "legend.fontsize": 10,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 5,
    "hatch.linewidth": 0.6,
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.major.pad": 5,
}
# No style may undo these: they keep text editable and files repeatable.
_FIXED = {
    "svg.fonttype": "none",
    "svg.hashsalt": "failmap",
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "text.usetex": False,
}
# failmap lays its pages out itself.
_FIXED |= {"figure.autolayout": False, "figure.constrained_layout.use": False}
_LOCK = threading.RLock()  # matplotlib's settings are global, and a cluster's worker has threads


@dataclass
class Drawing:
    """What a panel leaves to the page around it."""

    handles: list[Artist]
    #: A colour bar's mappable, and arguments for `Figure.colorbar`.
    colours: tuple[ScalarMappable, dict[str, Any]] | None = None
    #: Run once the axes have their final size.
    afterwards: list[Callable[[], None]] = field(default_factory=list)

    def annotate(self) -> None:
        for step in self.afterwards:
            step()


def palette(count: int) -> list[Any]:
    """Colours in order of lightness, so that they survive grey print and colour blindness."""
    if count == 1:
        return [BLUE]
    return list(mpl.colormaps["plasma"](np.linspace(0, 0.62 if count == 2 else 0.8, count)))


@contextmanager
def applied(style: Style, scale: float = 1) -> Iterator[None]:
    """matplotlib's defaults, whatever a matplotlibrc says; then the shared look, scaled; then the user's style."""
    base = {
        key: value * scale if isinstance(value, int | float) and value else value
        for key, value in _BASE.items()
    }
    with _LOCK, mpl.style.context(["default", base, style or {}, _FIXED]):
        yield


@contextmanager
def borrowed(style: Style) -> Iterator[None]:
    """The caller's own settings, which their figure already has; then the user's style."""
    with _LOCK, mpl.style.context([style or {}, {"text.usetex": False}]):
        yield


def check_background() -> None:
    *colour, opacity = to_rgba(mpl.rcParams["figure.facecolor"])
    if sum(colour) < 1.5 and opacity > 0.5:
        warnings.warn(
            "plot.style has a dark background, on which some lines will not show", stacklevel=1
        )


@contextmanager
def listening() -> Iterator[list[str]]:
    """What matplotlib had to say in the block, in a user's terms. The list is filled when the block ends."""
    said: list[str] = []
    watched = warnings.catch_warnings(record=True, action="always", category=UserWarning)
    with _LOCK, watched as caught, logged("matplotlib.font_manager") as messages:
        yield said
    texts = [
        str(each.message) for each in caught if not issubclass(each.category, DeprecationWarning)
    ]
    said += dict.fromkeys(map(_plainly, texts + messages))


@contextmanager
def logged(name: str) -> Iterator[list[str]]:
    """The warnings that a logger is given in the block, in place of its output."""
    messages: list[str] = []

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING:
            messages.append(record.getMessage())
        return record.levelno < logging.WARNING

    logger = logging.getLogger(name)
    logger.addFilter(keep)
    try:
        yield messages
    finally:
        logger.removeFilter(keep)


def _plainly(warning: str) -> str:
    if "missing from font" in warning:
        return "the font lacks some characters of the text; choose another with plot.style: {font.family: NAME}"
    if warning.startswith("findfont"):
        return "plot.style asks for a font that is not installed, so another is used; see its font.family"
    if "constrained_layout" in warning:
        return "the figure is too small for its labels; raise plot.size"
    return warning
