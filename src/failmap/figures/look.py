"""The look that every figure shares, and users' changes to it."""

import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.cm import ScalarMappable
from matplotlib.colors import to_rgb

from failmap.cases.problem import Problem
from failmap.config import text
from failmap.errors import InputError

Style = str | dict[str, str] | None

INK, GREY = "#1a1a1a", "#666666"
BLUE, VERMILION, STAR = "#0b559f", "#c23b00", "#ffd23f"
DASHES: list[Any] = ["-", (0, (5, 2)), (0, (1, 1.3)), (0, (6, 1.5, 1, 1.5)), (0, (3, 1, 1, 1, 1, 1)), (0, (9, 2))]
MARKERS = "os^DvP<X>h"

_BASE = {
    "font.family": ["STIXGeneral", "serif", "DejaVu Serif"],
    "font.serif": ["Times New Roman", "Times", "Liberation Serif", "DejaVu Serif"],  # as narrow, for SVG viewers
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
_FIXED = {"svg.fonttype": "none", "svg.hashsalt": "failmap", "pdf.fonttype": 42, "text.usetex": False}
_LOCK = threading.RLock()  # matplotlib's settings are global, and a cluster's worker has threads


@dataclass(frozen=True)
class Member:
    """One series of a panel."""

    problem: Problem
    scene: Any
    tags: dict[str, Any]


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


def portable(style: Style, folder: Path) -> Style:
    """A checked style that needs no file: a file's settings are read into it."""
    if isinstance(style, str):
        names = {text.fold(name): name for name in [*mpl.style.available, "default"]}
        if text.fold(style) in names:
            return names[text.fold(style)]
        if not (folder / style).is_file():
            raise InputError(
                f"plot.style is {style!r}, which is neither a file nor one of matplotlib's styles; "
                f"the nearest is {text.nearest(style, names.values(), 0)}"
            )
        content = text.decode(text.read_bytes(str(folder / style), 10**6, "a style"), style)[0]
        pairs = re.findall(r'^\s*([^\s:#]+)\s*:((?:"[^"\n]*"|[^#\n])*)', content, re.MULTILINE)
        style = {key: value.strip().strip('"') for key, value in pairs}
    try:
        mpl.RcParams(style or {})
    except (KeyError, ValueError) as error:
        raise InputError(f"plot.style: {error.args[0]}") from None
    return style


@contextmanager
def applied(style: Style, scale: float = 1) -> Iterator[None]:
    """matplotlib's defaults, whatever a matplotlibrc says; then the shared look, scaled; then the user's style."""
    base = {key: value * scale if isinstance(value, int | float) and value else value for key, value in _BASE.items()}
    with _LOCK, mpl.style.context(["default", base, style or {}, _FIXED]):
        yield


@contextmanager
def borrowed(style: Style) -> Iterator[None]:
    """The caller's own settings, which their figure already has; then the user's style."""
    with _LOCK, mpl.style.context([style or {}, {"text.usetex": False}]):
        yield


def check_background() -> None:
    if sum(to_rgb(mpl.rcParams["figure.facecolor"])) < 1.5:
        warnings.warn("plot.style has a dark background, on which some lines will not show", stacklevel=1)


@contextmanager
def listening() -> Iterator[list[str]]:
    """What matplotlib had to say in the block, in a user's terms. The list is filled when the block ends."""
    said: list[str] = []
    with _LOCK, warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        yield said
    texts = [str(each.message) for each in caught if not issubclass(each.category, DeprecationWarning)]
    said += dict.fromkeys(map(_plainly, texts))


def _plainly(warning: str) -> str:
    if "missing from font" in warning:
        return "the font lacks some characters of the text; choose another with plot.style: {font.family: NAME}"
    if "constrained_layout" in warning:
        return "the figure is too small for its labels; raise plot.size"
    return warning
