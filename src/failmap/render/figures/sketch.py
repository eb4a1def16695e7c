"""A specimen with its dimensions. Lengths are to scale, and thicknesses are not."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Rectangle

from failmap.render.figures.look import BLUE, GREEN, GREY, INK, VERMILION
from failmap.specimens.body import SpecimenBody
from failmap.specimens.description import Force, Layout, Part, Support
from failmap.specimens.elements.plies import laminae
from failmap.specimens.laws.elasticity import Laminate, Ply

if TYPE_CHECKING:
    from failmap.specimens.elements.plastic_body import PlasticStrainField

FLOWED = 1e-4  # the least plastic strain that is shown
FILLS = {Part.SUBSTRATE: "#d5d9de", Part.LAYER: "#f2c078", Part.SECOND_SUBSTRATE: "#b4bcc6"}
NAMES = {
    Part.SUBSTRATE: "substrate_thickness",
    Part.LAYER: "thickness",
    Part.SECOND_SUBSTRATE: "second_substrate_thickness",
}
HALF_LAYER = 0.2  # as drawn, beside the thicker substrate's 1
NAMED_ANGLES, OUTLINED = (
    5,
    32,
)  # the most angles that the legend has, and the most plies that have an outline
ARROW, SHORTEST = (
    0.07,
    0.006,
)  # of the specimen's length: a force, and the least that a crack is drawn

#: The heights at which a y is drawn: one, or two if the specimen is mirrored.
Heights = Callable[[float], list[float]]


def _heights(layout: Layout) -> Heights:
    bottom, top = min(each.y[0] for each in layout.blocks), max(each.y[1] for each in layout.blocks)
    low, high = layout.layer.y
    depths = np.array([low - bottom, top - high])
    below, above = np.clip(depths / depths.max(), 0.6, 1) + HALF_LAYER

    def drawn(y: float) -> list[float]:
        height = float(
            np.interp(y, [bottom, low, high, top], [-below, -HALF_LAYER, HALF_LAYER, above])
        )
        return [height] if layout.mirror is None else [height, -2 * below - height]

    return drawn


def draw(ax: Axes, build: SpecimenBody, layout: Layout, crack: float, is_assumed: bool) -> None:
    """`build` has the sizes as they were given. An assumed crack lies outside its overlap."""
    heights = _heights(layout)
    left, right = min(each.x[0] for each in layout.blocks), max(each.x[1] for each in layout.blocks)
    levels = [height for block in layout.blocks for y in block.y for height in heights(y)]
    length, size = right - left, 0.82 * mpl.rcParams["font.size"]
    _blocks(ax, build, layout, heights, size)
    _plies(ax, build, layout, heights)
    for y in heights(0) if sum(layout.layer.y) else ():  # a plane that is off the middle
        ax.plot(layout.bond, [y, y], color=VERMILION, linewidth=0.8, linestyle=":")
    for edge, tip in zip(layout.layer.x, layout.bond, strict=True):
        shown = np.sign(tip - edge) * max(abs(tip - edge), SHORTEST * length)
        for y in heights(0) if shown else ():
            ax.plot(
                [edge, edge + shown], [y, y], color=VERMILION, linewidth=2, solid_capstyle="butt"
            )
    for hold in (each for each in layout.supports if each.is_real):
        _hold(ax, hold, heights, length)
    for force in layout.forces:
        _force(ax, force, heights, length, size)
    for n, each in enumerate(layout.dimensions):
        words = f"{each.name.replace('_', ' ')} {build.size[each.name]:.4g}"
        span = layout.bond if is_assumed and each.x == layout.layer.x else each.x
        dimension(ax, span, min(levels) - 0.9, words, size, length, n)
    if crack:
        words = f"{'assumed crack' if is_assumed else 'crack'} {crack:.4g}"
        dimension(
            ax, (layout.bond[0] - crack, layout.bond[0]), max(levels) + 0.45, words, size, length
        )
    ax.text(
        1,
        1,
        "mm; thicknesses not to scale",
        transform=ax.transAxes,
        ha="right",
        va="top",
        color=GREY,
        fontsize=size,
    )
    margin = 1.8 * ARROW * length
    ax.set(xlim=(left - margin, right + margin), ylim=(min(levels) - 2, max(levels) + 1.7))
    ax.axis("off")


def shade_yielded(ax: Axes, layout: Layout, plastic: "PlasticStrainField") -> None:
    """Where the substrates have yielded."""
    heights, flowed = _heights(layout), plastic.strain > FLOWED
    boxes = [
        [(left, low), (right, low), (right, high), (left, high)]
        for (left, right), span in zip(plastic.x[flowed], plastic.y[flowed], strict=True)
        for low, high in zip(*map(heights, span), strict=True)
    ]
    if boxes:
        ax.add_collection(
            PolyCollection(boxes, color=GREEN, linewidth=0.2, label="yielded, as the joint fails")
        )


def _blocks(ax: Axes, build: SpecimenBody, layout: Layout, heights: Heights, size: float) -> None:
    for block in layout.blocks:
        spans = list(zip(heights(block.y[0]), heights(block.y[1]), strict=True))
        if block.y[0] == layout.mirror:
            spans = [(spans[1][1], spans[0][1])]
        fill = "none" if isinstance(build.laws[block.part], Laminate) else FILLS[block.part]
        for bottom, top in spans:
            corner, width = (block.x[0], bottom), block.x[1] - block.x[0]
            ax.add_patch(
                Rectangle(corner, width, top - bottom, facecolor=fill, edgecolor=INK, linewidth=0.6)
            )
        if block.part is not Part.LAYER:
            words = f"{build.size[NAMES[block.part]]:.4g} thick"
            clear = {"facecolor": "white" if fill == "none" else fill, "linewidth": 0, "pad": 0.3}
            middle = sum(block.x) / 2, sum(spans[0]) / 2
            ax.text(*middle, words, ha="center", va="center", fontsize=size, bbox=clear)


def _plies(ax: Axes, build: SpecimenBody, layout: Layout, heights: Heights) -> None:
    """The nearer its fibres lie to the joint's length, the darker a ply is."""
    plies = [
        (each, each.solid.in_section.angle)
        for each in laminae(layout, build.laws)
        if isinstance(each.solid, Ply)
    ]
    angles = sorted({angle for _, angle in plies})
    for angle in angles:
        boxes = [
            [
                (x, y)
                for x, y in zip(np.repeat(each.block.x, 2), (low, high, high, low), strict=True)
            ]
            for each, own in plies
            if own == angle
            for low, high in zip(*map(heights, each.y), strict=True)
        ]
        label = f"{'±' * (0 < angle < 90)}{angle:g}° plies" if len(angles) <= NAMED_ANGLES else None
        shade, line = str(0.5 + 0.47 * angle / 90), 0.25 if len(plies) <= OUTLINED else 0
        ax.add_collection(
            PolyCollection(
                boxes, facecolor=shade, edgecolor=INK, linewidth=line, label=label, zorder=0.9
            )
        )


def _hold(ax: Axes, hold: Support, heights: Heights, length: float) -> None:
    (left, right), ys = hold.place.x, [height for y in hold.place.y for height in heights(y)]
    hatched: dict[str, Any] = {
        "facecolor": "none",
        "edgecolor": INK,
        "hatch": "//////",
        "linewidth": 0,
    }
    if right > left:
        ax.add_patch(Rectangle((left, min(ys) - 0.3), right - left, 0.3, **hatched))
    elif max(ys) > min(ys) and "x" in hold.directions:
        ax.add_patch(Rectangle((left, min(ys) - 0.2), 0.02 * length, np.ptp(ys) + 0.4, **hatched))
    else:
        ax.fill(
            left + 0.012 * length * np.array([0, -1, 1]),
            min(ys) - np.array([0, 0.45, 0.45]),
            color=INK,
        )


def _force(ax: Axes, force: Force, heights: Heights, length: float, size: float) -> None:
    x, sign = force.place.x[0], np.sign(force.share)
    for low, high in zip(*map(heights, force.place.y), strict=True):
        middle = (low + high) / 2
        if force.direction == "x":
            start, end = (x, middle), (x + sign * ARROW * length, middle)
        elif low == high:  # it presses on a point
            start, end = (x, middle - 1.2 * sign), (x, middle)
        else:
            start, end = (x - 0.012 * length, middle), (x - 0.012 * length, middle + 1.2 * sign)
        arrow = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.4}
        ax.annotate("", end, start, arrowprops=arrow)
        words = {1: "$P$", 0.5: "$P$/2"}.get(abs(force.share), f"{abs(force.share):.3g} $P$")
        at = end if force.direction == "x" else (start[0], (start[1] + end[1]) / 2)
        ax.annotate(
            words,
            at,
            (-4, 0),
            textcoords="offset points",
            ha="right",
            va="center",
            color=BLUE,
            fontsize=1.2 * size,
        )


def dimension(
    ax: Axes,
    span: tuple[float, float],
    y: float,
    words: str,
    size: float,
    length: float,
    n: int | None = None,
) -> None:
    """Those with a number `n` are in a row below the specimen. A short one's words stand clear of the one before."""
    ax.plot(span, [y, y], color=INK, linewidth=0.7, marker="|", markersize=6, markeredgewidth=0.7)
    is_short = bool(n) and span[1] - span[0] < 0.2 * length
    at = (span[0] if is_short else sum(span) / 2), y
    shift, side = ((0, 4), "bottom") if n is None else ((0, -5), "top")
    ax.annotate(
        words,
        at,
        shift,
        textcoords="offset points",
        ha="left" if is_short else "center",
        va=side,
        fontsize=size,
    )
