"""The sketch of a specimen, with its supports, loads and dimensions.

Lengths are to scale: x is in mm. Thicknesses are not: each y of the specimen is drawn at a height,
in units of the thicker substrate as it is drawn, from the middle of the layer.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Rectangle

from failmap.render.figures.look import BLUE, GREEN, GREY, INK, VERMILION, small_font_size
from failmap.specimens.body import SpecimenBody
from failmap.specimens.description import Block, Force, Layout, Part, Span, Support
from failmap.specimens.elements.plies import laminae
from failmap.specimens.laws.elasticity import Laminate, Ply

if TYPE_CHECKING:
    from failmap.specimens.elements.plastic_body import PlasticStrainField

FILLS = {Part.SUBSTRATE: "#d5d9de", Part.LAYER: "#f2c078", Part.SECOND_SUBSTRATE: "#b4bcc6"}
LOAD_ARROW = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.4}
#: Half the thickness of the layer, as a height.
HALF_LAYER = 0.2
#: The length of a force's arrow, and the least drawn length of a crack, over the specimen's length.
ARROW_LENGTH = 0.07
MIN_CRACK_LENGTH = 0.006
#: A smaller plastic strain is not shown.
MIN_PLASTIC_STRAIN = 1e-4
#: With more ply angles than this, the legend lists none. With more plies, none has an outline.
MAX_LEGEND_ANGLES = 5
MAX_OUTLINED_PLIES = 32

_THICKNESS_KEYS = {
    Part.SUBSTRATE: "substrate_thickness",
    Part.SECOND_SUBSTRATE: "second_substrate_thickness",
}
_HATCHED: dict[str, Any] = {
    "facecolor": "none",
    "edgecolor": INK,
    "hatch": "//////",
    "linewidth": 0,
}


def draw(ax: Axes, body: SpecimenBody, layout: Layout, crack: float, is_assumed: bool) -> None:
    """Draw a specimen with a crack whose length is in mm, or 0 if there is none.

    `body` has the sizes as the user gave them. A crack that `is_assumed` lies outside the overlap.
    """
    sketch = _SpecimenSketch(ax, layout)
    for block in layout.blocks:
        sketch.draw_block(block, body)
    sketch.draw_plies(body)
    sketch.draw_cracks()
    for support in layout.supports:
        if support.is_real:
            sketch.draw_support(support)
    for force in layout.forces:
        sketch.draw_force(force)
    sketch.draw_dimensions(body, crack, is_assumed)
    note_scale(ax, 1, 1, transform=ax.transAxes)
    margin = 1.8 * ARROW_LENGTH * sketch.length
    ax.set_xlim(sketch.left - margin, sketch.right + margin)
    ax.set_ylim(sketch.bottom - 2, sketch.top + 1.7)
    ax.axis("off")


def shade_yielded(ax: Axes, layout: Layout, plastic: "PlasticStrainField") -> None:
    """Shade, on a sketch, the elements of the substrates that have yielded."""
    sketch = _SpecimenSketch(ax, layout)
    has_yielded = plastic.strain > MIN_PLASTIC_STRAIN
    boxes = []
    for (left, right), y_span in zip(plastic.x[has_yielded], plastic.y[has_yielded], strict=True):
        for low, high in sketch.height_spans(y_span):
            boxes.append([(left, low), (right, low), (right, high), (left, high)])
    if boxes:
        ax.add_collection(
            PolyCollection(boxes, color=GREEN, linewidth=0.2, label="yielded, as the joint fails")
        )


def note_scale(ax: Axes, x: float, y: float, **style: Any) -> None:
    """Write the note on units and scale, with its upper right corner at x and y."""
    note = "mm; thicknesses not to scale"
    ax.text(x, y, note, ha="right", va="top", color=GREY, fontsize=small_font_size(), **style)


def draw_crack(ax: Axes, span: Span, height: float) -> None:
    """Draw a crack over a span of x."""
    ax.plot(span, [height, height], color=VERMILION, linewidth=2, solid_capstyle="butt")


def draw_dimension(
    ax: Axes, span: Span, height: float, text: str, below: bool = False, align_left: bool = False
) -> None:
    """Draw a dimension line over a span of x. Its text is centred above it, by default."""
    ax.plot(
        span,
        [height, height],
        color=INK,
        linewidth=0.7,
        marker="|",
        markersize=6,
        markeredgewidth=0.7,
    )
    x = sum(span) / 2
    style: dict[str, Any] = {"xytext": (0, 4), "ha": "center", "va": "bottom"}
    if below:
        style.update(xytext=(0, -5), va="top")
    if align_left:
        x = span[0]
        style.update(ha="left")
    ax.annotate(text, (x, height), textcoords="offset points", fontsize=small_font_size(), **style)


class _SpecimenSketch:
    """Draws the parts of one layout in one axes, and converts its y to heights."""

    def __init__(self, ax: Axes, layout: Layout) -> None:
        self.ax = ax
        self.layout = layout
        x_edges = [x for block in layout.blocks for x in block.x]
        self.left = min(x_edges)
        self.right = max(x_edges)
        self.length = self.right - self.left

        y_edges = [y for block in layout.blocks for y in block.y]
        layer_bottom, layer_top = layout.layer.y
        depths = np.array([layer_bottom - min(y_edges), max(y_edges) - layer_top])
        below, above = np.clip(depths / depths.max(), 0.6, 1) + HALF_LAYER
        self._face_ys = [min(y_edges), layer_bottom, layer_top, max(y_edges)]
        self._face_heights = [-below, -HALF_LAYER, HALF_LAYER, above]
        self.bottom, self.top = self.height_range(y_edges)

    def heights(self, y: float) -> list[float]:
        """Return the height at which a y is drawn, and its mirror image in a symmetric specimen."""
        height = float(np.interp(y, self._face_ys, self._face_heights))
        if self.layout.mirror is None:
            return [height]
        return [height, 2 * self._face_heights[0] - height]

    def height_spans(self, y_span: Span) -> list[Span]:
        """Return the heights of the two ends of a span of y, and those of any mirror image."""
        return list(zip(*map(self.heights, y_span), strict=True))

    def height_range(self, ys: Sequence[float]) -> Span:
        """Return the least and the greatest height at which any of the `ys` is drawn."""
        heights = [height for y in ys for height in self.heights(y)]
        return min(heights), max(heights)

    def draw_block(self, block: Block, body: SpecimenBody) -> None:
        """Draw the outline of a block, and fill it unless it is a laminate."""
        spans = self.height_spans(block.y)
        if block.y[0] == self.layout.mirror:  # the block and its image are one piece
            top, bottom = self.heights(block.y[1])
            spans = [(bottom, top)]
        fill = text_background = FILLS[block.part]
        if isinstance(body.laws[block.part], Laminate):
            fill = "none"
            text_background = "white"
        left, right = block.x
        for bottom, top in spans:
            self.ax.add_patch(
                Rectangle((left, bottom), right - left, top - bottom, fc=fill, ec=INK, lw=0.6)
            )
        if block.part is not Part.LAYER:
            self.ax.text(
                (left + right) / 2,
                sum(spans[0]) / 2,
                f"{body.size[_THICKNESS_KEYS[block.part]]:.4g} thick",
                ha="center",
                va="center",
                fontsize=small_font_size(),
                bbox={"facecolor": text_background, "linewidth": 0, "pad": 0.3},
            )

    def draw_plies(self, body: SpecimenBody) -> None:
        """Draw the plies of any laminate, darker as their fibres lie closer to the x axis."""
        boxes_by_angle: dict[float, list[list[tuple[float, float]]]] = {}
        ply_count = 0
        for ply in laminae(self.layout, body.laws):
            if isinstance(ply.solid, Ply):
                ply_count += 1
                left, right = ply.block.x
                boxes = boxes_by_angle.setdefault(ply.solid.in_section.angle, [])
                for low, high in self.height_spans(ply.y):
                    boxes.append([(left, low), (left, high), (right, high), (right, low)])
        for angle, boxes in sorted(boxes_by_angle.items()):
            collection = PolyCollection(
                boxes,
                facecolor=str(0.5 + 0.47 * angle / 90),  # a level of grey
                edgecolor=INK,
                linewidth=0.25 if ply_count <= MAX_OUTLINED_PLIES else 0,
                zorder=0.9,
            )
            if len(boxes_by_angle) <= MAX_LEGEND_ANGLES:
                sign = "±" if 0 < angle < 90 else ""
                collection.set_label(f"{sign}{angle:g}° plies")
            self.ax.add_collection(collection)

    def draw_cracks(self) -> None:
        """Draw any crack at each end of the bond, and the crack plane if it is not central."""
        layout = self.layout
        if sum(layout.layer.y):
            for y in self.heights(0):
                self.ax.plot(layout.bond, [y, y], color=VERMILION, linewidth=0.8, linestyle=":")
        for edge, tip in zip(layout.layer.x, layout.bond, strict=True):
            if tip != edge:
                length = max(abs(tip - edge), MIN_CRACK_LENGTH * self.length)
                for y in self.heights(0):
                    draw_crack(self.ax, (edge, edge + np.sign(tip - edge) * length), y)

    def draw_support(self, support: Support) -> None:
        """Draw a rigid base, a clamped end or a simple support."""
        left, right = support.place.x
        bottom, top = self.height_range(support.place.y)
        if right > left:
            self.ax.add_patch(Rectangle((left, bottom - 0.3), right - left, 0.3, **_HATCHED))
        elif top > bottom and "x" in support.directions:
            self.ax.add_patch(
                Rectangle((left, bottom - 0.2), 0.02 * self.length, top - bottom + 0.4, **_HATCHED)
            )
        else:
            triangle_x = left + 0.012 * self.length * np.array([0, -1, 1])
            triangle_y = bottom - np.array([0, 0.45, 0.45])
            self.ax.fill(triangle_x, triangle_y, color=INK)

    def draw_force(self, force: Force) -> None:
        """Draw a force as an arrow, labelled with its share of the load P."""
        x = force.place.x[0]
        sign = np.sign(force.share)
        share = abs(force.share)
        text = {1: "$P$", 0.5: "$P$/2"}.get(share, f"{share:.3g} $P$")
        for low, high in self.height_spans(force.place.y):
            middle = (low + high) / 2
            if force.direction == "x":
                tail = (x, middle)
                head = (x + sign * ARROW_LENGTH * self.length, middle)
            elif low == high:  # it presses on a point
                tail = (x, middle - 1.2 * sign)
                head = (x, middle)
            else:  # it acts along an end face, and is drawn just clear of that
                tail = (x - 0.012 * self.length, middle)
                head = (tail[0], middle + 1.2 * sign)
            self.ax.annotate("", head, tail, arrowprops=LOAD_ARROW)
            self.ax.annotate(
                text,
                (head[0], (tail[1] + head[1]) / 2),
                (-4, 0),
                textcoords="offset points",
                ha="right",
                va="center",
                color=BLUE,
                fontsize=1.2 * small_font_size(),
            )

    def draw_dimensions(self, body: SpecimenBody, crack: float, is_assumed: bool) -> None:
        """Dimension the lengths in a row below the specimen, and the crack above it."""
        layout = self.layout
        for index, dimension in enumerate(layout.dimensions):
            text = f"{dimension.name.replace('_', ' ')} {body.size[dimension.name]:.4g}"
            span = dimension.x
            if is_assumed and span == layout.layer.x:
                span = layout.bond
            # Centred on a short span, the text would run into that of the dimension before it.
            is_crowded = index > 0 and span[1] - span[0] < 0.2 * self.length
            draw_dimension(
                self.ax, span, self.bottom - 0.9, text, below=True, align_left=is_crowded
            )
        if crack:
            name = "assumed crack" if is_assumed else "crack"
            tip = layout.bond[0]
            draw_dimension(self.ax, (tip - crack, tip), self.top + 0.45, f"{name} {crack:.4g}")
