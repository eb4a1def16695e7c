"""Headings and legends, fitted to the width of a figure. Widths are in inches."""

import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from matplotlib.textpath import text_to_path

from failmap.config.schema import Plot
from failmap.errors import InputError
from failmap.render.figures import symbols

MAX_LEGEND_COLUMNS = 5


def check_title(plot: Plot) -> None:
    """Refuse a title whose mathematics matplotlib cannot typeset."""
    if not (plot.title_math and plot.title):
        return
    for line in plot.title.split("\n"):
        try:
            MathTextParser("path").parse(line)
        except ValueError as error:
            raise InputError(
                f"plot.title has mathematics that cannot be set: {str(error).strip()}"
            ) from None


def wrapped(
    parts: Iterable[str], width: float, separator: str = ",  ", font_scale: float = 1
) -> str:
    """Join parts into lines that fit the width, and are about equally long.

    `font_scale` is the size of the text over that of the current font.
    """
    parts = list(parts)
    max_length = 72 * width / (0.46 * font_scale * mpl.rcParams["font.size"])  # characters
    total_length = _typeset_length(separator.join(parts))
    even_length = total_length / max(math.ceil(total_length / max_length), 1)
    lines = []
    line = ""
    for part in parts:
        extended = line + separator + part
        is_full = _typeset_length(line) >= even_length - len(separator)
        if not line:
            line = part
        elif is_full or _typeset_length(extended) > max_length:
            lines.append(line)
            line = part
        else:
            line = extended
    return "\n".join([*lines, line])


def title_lines(plot: Plot, width: float) -> list[str]:
    """Return the lines of the user's title. Unless it has mathematics, it is wrapped to fit."""
    if not plot.title:
        return []
    if plot.title_math:
        return plot.title.split("\n")
    lines = []
    for paragraph in plot.title.split("\n"):
        balanced = wrapped(paragraph.split(" "), width - 0.3, " ", font_scale=1.23)
        for line in balanced.split("\n"):
            lines += _split_to_fit(line, width - 0.2)
    return [symbols.literal(line) for line in lines]


def legend(
    handles: Sequence[Artist], width: float, font_scale: float = 1, squeeze: float = 1.15
) -> dict[str, Any] | None:
    """Return the arguments of a legend that fits the width, or None if there are no handles.

    Each label is listed once, and regimes A to D come first. The text may shrink by the factor
    `squeeze`, to fit two columns in place of one.
    """
    handle_of = {str(handle.get_label()): handle for handle in handles}
    if not handle_of:
        return None
    labels = sorted(handle_of, key=lambda label: label[0] if re.match("[A-D]: ", label) else "Z")
    font = FontProperties(size=mpl.rcParams["legend.fontsize"])
    font_size = font_scale * font.get_size_in_points()

    columns = min(len(labels), MAX_LEGEND_COLUMNS)
    while columns > 1:
        available = squeeze * width if columns == 2 else width
        if _legend_width(labels, columns, font_size) < available:
            break
        columns -= 1
    rows = math.ceil(len(labels) / columns)
    columns = math.ceil(len(labels) / rows)  # the fewest that give as many rows
    return {
        "handles": [handle_of[label] for label in labels],
        "labels": labels,
        "ncols": columns,
        "fontsize": font_size * min(1, width / _legend_width(labels, columns, font_size)),
        "handlelength": 2.4,
        "columnspacing": 1.4,
        "labelspacing": 0.35,
    }


def _legend_width(labels: Sequence[str], columns: int, font_size: float) -> float:
    """Estimate a legend's width, from 0.45 em for a character and 4.6 em for a handle and gaps."""
    rows = math.ceil(len(labels) / columns)
    lengths = [_typeset_length(label) for label in labels]
    longest = [max(lengths[start : start + rows]) for start in range(0, len(labels), rows)]
    return sum(0.45 * length + 4.6 for length in longest) * font_size / 72


def _typeset_length(text: str) -> int:
    """Return roughly how many characters wide a label is once its mathematics is typeset."""
    without_commands = re.sub(r"\\[a-z]+", "x", text)
    return len(re.sub(r"[$_^{}]", "", without_commands))


def _split_to_fit(line: str, width: float) -> list[str]:
    """Split a line until it fits in the title's font: at spaces if it has any, or else anywhere."""
    font = FontProperties(
        size=mpl.rcParams["figure.titlesize"], weight=mpl.rcParams["figure.titleweight"]
    )

    def fits(piece: str) -> bool:
        points, _, _ = text_to_path.get_text_width_height_descent(piece, font, ismath=False)
        return points <= 72 * width

    pieces = [line]
    length = len(line)
    while length > 1 and not all(map(fits, pieces)):
        length = int(0.9 * length)
        pieces = textwrap.wrap(line, length)
    return pieces
