"""The colours, fonts and settings that every figure shares, and matplotlib's warnings."""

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

#: The value of `plot.style`: the name of a matplotlib style or of a file, or a mapping of settings.
UserStyle = str | dict[str, str] | None

INK = "#1a1a1a"
GREY = "#666666"
BLUE = "#0b559f"
VERMILION = "#c23b00"
PURPLE = "#7b3294"
GREEN = "#009e73"
STAR = "#ffd23f"
#: Line styles, of which the first is solid.
DASHES: list[Any] = [
    "-",
    (0, (5, 2)),
    (0, (1, 1.3)),
    (0, (6, 1.5, 1, 1.5)),
    (0, (3, 1, 1, 1, 1, 1)),
    (0, (9, 2)),
]
MARKERS = "os^DvP<X>h"
#: The arguments of `Axes.plot` for the star that marks the user's joint.
STARRED: dict[str, Any] = {
    "marker": "*",
    "markersize": 13,
    "markerfacecolor": STAR,
    "markeredgewidth": 0.7,
    "linestyle": "None",
    "color": INK,
    "clip_on": False,
    "zorder": 5,
}

_BASE_SETTINGS = {
    "font.family": ["STIXGeneral", "serif", "DejaVu Serif"],
    # A viewer of an SVG may lack STIX, and needs a font that is as narrow.
    "font.serif": ["Times New Roman", "Times", "Liberation Serif", "DejaVu Serif"],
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
#: No user's style may change these.
_FIXED_SETTINGS = {
    # Text stays editable, and files are repeatable.
    "svg.fonttype": "none",
    "svg.hashsalt": "failmap",
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "text.usetex": False,
    # failmap lays its pages out itself.
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}
_LOCK = threading.RLock()  # matplotlib's settings are global, and a cluster's worker has threads


@dataclass
class Drawing:
    """What is left for the page to do once a panel is drawn: its legend, colour bar and labels."""

    #: The entries of the legend.
    handles: list[Artist]
    #: A colour bar's mappable, and arguments for `Figure.colorbar`.
    colour_bar: tuple[ScalarMappable, dict[str, Any]] | None = None
    #: The functions that place labels, which must wait until the axes have their final size.
    label_steps: list[Callable[[], None]] = field(default_factory=list)

    def annotate(self) -> None:
        """Place the labels. Call it once the layout is fixed."""
        for step in self.label_steps:
            step()


def palette(count: int) -> list[Any]:
    """Return colours in order of lightness, which survive grey print and colour blindness."""
    if count == 1:
        return [BLUE]
    lightest = 0.62 if count == 2 else 0.8
    return list(mpl.colormaps["plasma"](np.linspace(0, lightest, count)))


def small_font_size() -> float:
    """Return the size of names and dimensions in a figure, in points, under the current style."""
    return 0.82 * mpl.rcParams["font.size"]


@contextmanager
def page_style(style: UserStyle, scale: float = 1) -> Iterator[None]:
    """Apply matplotlib's defaults, then failmap's settings, and then the user's style.

    Any matplotlibrc is ignored. `scale` multiplies failmap's sizes of text, lines and markers.
    """
    base = dict(_BASE_SETTINGS)
    for key, value in _BASE_SETTINGS.items():
        if isinstance(value, int | float) and value:
            base[key] = value * scale
    with _LOCK, mpl.style.context(["default", base, style or {}, _FIXED_SETTINGS]):
        yield


@contextmanager
def embedded_style(style: UserStyle) -> Iterator[None]:
    """Apply the user's style over the current settings, to draw in a figure of the caller's."""
    with _LOCK, mpl.style.context([style or {}, {"text.usetex": False}]):
        yield


def check_background() -> None:
    """Warn if the current style has a dark background."""
    *rgb, opacity = to_rgba(mpl.rcParams["figure.facecolor"])
    if sum(rgb) < 1.5 and opacity > 0.5:
        warnings.warn(
            "plot.style has a dark background, on which some lines will not show", stacklevel=1
        )


@contextmanager
def collect_warnings() -> Iterator[list[str]]:
    """Collect matplotlib's warnings, reworded for a user. The list is filled as the block ends."""
    collected: list[str] = []
    with (
        _LOCK,
        warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught,
        captured_log("matplotlib.font_manager") as font_messages,
    ):
        yield collected
    messages = [
        str(warning.message)
        for warning in caught
        if not issubclass(warning.category, DeprecationWarning)
    ]
    collected += dict.fromkeys(map(_reworded, messages + font_messages))


@contextmanager
def captured_log(logger_name: str) -> Iterator[list[str]]:
    """Collect the warnings and errors that a logger gets in the block, and do not print them."""
    messages: list[str] = []

    def capture(record: logging.LogRecord) -> bool:
        if record.levelno < logging.WARNING:
            return True
        messages.append(record.getMessage())
        return False

    logger = logging.getLogger(logger_name)
    logger.addFilter(capture)
    try:
        yield messages
    finally:
        logger.removeFilter(capture)


def _reworded(warning: str) -> str:
    """Return one of matplotlib's warnings in terms of a config. Only its text tells which it is."""
    if "missing from font" in warning:
        return (
            "the font lacks some characters of the text; "
            "choose another with plot.style: {font.family: NAME}"
        )
    if warning.startswith("findfont"):
        return (
            "plot.style asks for a font that is not installed, so another is used; "
            "see its font.family"
        )
    if "constrained_layout" in warning:
        return "the figure is too small for its labels; raise plot.size"
    return warning
