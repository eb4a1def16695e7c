"""Headings and legends: their text fitted to the room that there is."""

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

from failmap.config.definition.schema import Plot
from failmap.errors import InputError
from failmap.render.figures import symbols


def check_title(plot: Plot) -> None:
    """Refuse a title whose mathematics matplotlib cannot set."""
    for line in (plot.title or "").split("\n") if plot.title_math else []:
        try:
            MathTextParser("path").parse(line)
        except ValueError as error:
            raise InputError(
                f"plot.title has mathematics that cannot be set: {str(error).strip()}"
            ) from None


def _length(text: str) -> int:
    """Roughly how many characters wide a label is once its mathematics is set."""
    return len(re.sub(r"[$_^{}]", "", re.sub(r"\\[a-z]+", "x", text)))


def wrapped(parts: Iterable[str], inches: float, joint: str = ",  ", larger: float = 1) -> str:
    """Parts joined into lines that fit, and are about equally long."""
    parts, room = list(parts), 72 * inches / (0.46 * larger * mpl.rcParams["font.size"])
    total = _length(joint.join(parts))
    even = total / max(math.ceil(total / room), 1)
    lines = [""]
    for part in parts:
        if lines[-1] and (
            _length(lines[-1] + joint + part) > room or _length(lines[-1]) >= even - len(joint)
        ):
            lines.append("")
        lines[-1] += (joint if lines[-1] else "") + part
    return "\n".join(lines)


def title_lines(plot: Plot, inches: float) -> list[str]:
    """The user's title."""
    lines = plot.title.split("\n") if plot.title else []
    if plot.title_math:
        return lines
    lines = [
        part
        for line in lines
        for part in wrapped(line.split(" "), inches - 0.3, " ", 1.23).split("\n")
    ]
    return [symbols.literal(part) for line in lines for part in _cut(line, inches - 0.2)]


def _cut(line: str, inches: float) -> list[str]:
    """A line in pieces that fit, measured in the title's font: at spaces if it has any, and else anywhere."""
    font = FontProperties(
        size=mpl.rcParams["figure.titlesize"], weight=mpl.rcParams["figure.titleweight"]
    )

    def fits(piece: str) -> bool:
        return bool(
            text_to_path.get_text_width_height_descent(piece, font, ismath=False)[0] <= 72 * inches
        )

    pieces, length = [line], len(line)
    while length > 1 and not all(map(fits, pieces)):
        length = int(0.9 * length)
        pieces = textwrap.wrap(line, length)
    return pieces


def legend(
    handles: Sequence[Artist], inches: float, scale: float = 1, squeeze: float = 1.15
) -> dict[str, Any] | None:
    """The arguments of a legend that fits the width, with each label once; None if there is nothing to explain.

    Its text may shrink by the factor `squeeze`, to fit two columns in place of one.
    """
    unique = {str(handle.get_label()): handle for handle in handles}
    labels = sorted(unique, key=lambda label: label[0] if re.match("[A-D]: ", label) else "Z")
    if not labels:
        return None
    points = scale * FontProperties(size=mpl.rcParams["legend.fontsize"]).get_size_in_points()

    def width(columns: int) -> float:
        rows = math.ceil(len(labels) / columns)
        starts = range(0, len(labels), rows)
        return (
            sum(0.45 * max(map(_length, labels[i : i + rows])) + 4.6 for i in starts) * points / 72
        )

    fitting = (
        n
        for n in range(min(len(labels), 5), 1, -1)
        if width(n) < (squeeze if n == 2 else 1) * inches
    )
    rows = math.ceil(len(labels) / next(fitting, 1))
    columns = math.ceil(len(labels) / rows)
    return {
        "handles": [unique[label] for label in labels],
        "labels": labels,
        "ncols": columns,
        "fontsize": points * min(1, inches / width(columns)),
        "handlelength": 2.4,
        "columnspacing": 1.4,
        "labelspacing": 0.35,
    }
