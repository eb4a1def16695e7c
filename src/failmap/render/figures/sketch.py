"""The sketch of a specimen, with its supports, loads and dimensions.

Lengths are to scale: x is in mm. Thicknesses are not: each y of the specimen is drawn at a height,
in units of the thicker substrate as it is drawn, from the middle of the layer.
"""

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.patches import Polygon, Rectangle

from failmap.numerics.ranges import Array
from failmap.render.figures.look import BLUE, GREEN, GREY, INK, VERMILION, small_font_size
from failmap.specimens.body import SpecimenBody
from failmap.specimens.description import Block, Force, Layout, Part, Span, Support
from failmap.specimens.elements import tapers
from failmap.specimens.elements.plies import Lamina, laminae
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

Box = list[tuple[float, float]]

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
    lowest = sketch.bottom - 2
    if sketch.draw_taper_dimension(body):
        lowest -= 1.6
    note_scale(ax, 1, 1, transform=ax.transAxes)
    margin = 1.8 * ARROW_LENGTH * sketch.length
    ax.set_xlim(sketch.left - margin, sketch.right + margin)
    ax.set_ylim(lowest, sketch.top + 1.7)
    ax.axis("off")


def shade_yielded(ax: Axes, layout: Layout, plastic: "PlasticStrainField") -> None:
    """Shade, on a sketch, the elements of the substrates that have yielded."""
    sketch = _SpecimenSketch(ax, layout)
    has_yielded = plastic.strain > MIN_PLASTIC_STRAIN
    boxes = []
    for x_span, y_span in zip(plastic.x[has_yielded], plastic.y[has_yielded], strict=True):
        boxes += sketch.boxes(x_span, y_span)
    if boxes:
        ax.add_collection(
            PolyCollection(boxes, color=GREEN, linewidth=0.2, label="yielded at failure")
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
        x_edges = [x for block in layout.blocks for span in self.x_spans(block.x) for x in span]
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

    def x_spans(self, x_span: Span) -> list[Span]:
        """Return a span of x, and its mirror image if only the left half is laid out."""
        middle = self.layout.middle
        if middle is None:
            return [x_span]
        return [x_span, (2 * middle - x_span[0], 2 * middle - x_span[1])]

    def boxes(self, x_span: Span, y_span: Span) -> list[Box]:
        """Return the corners of a rectangle as it is drawn, and those of its mirror images."""
        return [
            [(left, low), (right, low), (right, high), (left, high)]
            for left, right in self.x_spans(x_span)
            for low, high in self.height_spans(y_span)
        ]

    def height_spans(self, y_span: Span) -> list[Span]:
        """Return the heights of the two ends of a span of y, and those of any mirror image."""
        return list(zip(*map(self.heights, y_span), strict=True))

    def height_range(self, ys: Sequence[float]) -> Span:
        """Return the least and the greatest height at which any of the `ys` is drawn."""
        heights = [height for y in ys for height in self.heights(y)]
        return min(heights), max(heights)

    def _outlines(self, block: Block, x: Array, depths: Array) -> list[Box]:
        """Return the outlines of a block and its images, from its thickness at some rising x.

        A block that ends on a plane of symmetry is one piece with its image.
        """
        layout = self.layout
        profiles = [(x, depths)]
        if layout.middle is not None:
            image = 2 * layout.middle - x[::-1]
            profiles.append((image, depths[::-1]))
            if x[-1] == layout.middle:
                profiles = [(np.append(x, image), np.append(depths, depths[::-1]))]

        outlines = []
        for xs, profile_depths in profiles:
            bonded = np.tile(self.heights(block.faces[0]), (xs.size, 1)).T
            outer = np.array([self.heights(y) for y in block.y_at(profile_depths)]).T
            faces = list(zip(bonded, outer, strict=True))
            if block.y[0] == layout.mirror:
                faces = [(bonded[0], bonded[1])]
            for first, second in faces:
                outline = zip([*xs, *xs[::-1]], [*first, *second[::-1]], strict=True)
                outlines.append(list(outline))
        return outlines

    def _block_outlines(self, block: Block, body: SpecimenBody) -> list[Box]:
        """A chamfer is drawn as a straight line, and dropped plies as steps."""
        corners = [*block.x, *(block.taper.span if block.taper else ())]
        ply_ends = tapers.ply_ends(block, body.laws)
        beside_ends = np.add.outer(ply_ends, [-1e-6 * self.length, 1e-6 * self.length])
        x = np.unique([*corners, *beside_ends.ravel()])
        return self._outlines(block, x, tapers.local_depths(block, body.laws, x))

    def _ply_outlines(self, ply: Lamina, body: SpecimenBody) -> list[Box]:
        block = ply.block
        taper = block.taper
        if not taper:
            return self.boxes(block.x, ply.y)
        if ply.y == block.y:
            return self._block_outlines(block, body)
        mid_depth = abs(sum(ply.y) / 2 - block.faces[0])
        if mid_depth <= taper.tip_thickness:
            return self.boxes(block.x, ply.y)
        end = np.interp(mid_depth, [taper.tip_thickness, block.depth], [taper.tip_x, taper.root_x])
        far_end = block.x[1] if taper.tip_x < taper.root_x else block.x[0]
        return self.boxes((float(end), far_end), ply.y)

    def draw_block(self, block: Block, body: SpecimenBody) -> None:
        """Draw the outline of a block, and fill it unless it is a laminate."""
        fill = text_background = FILLS[block.part]
        if isinstance(body.laws[block.part], Laminate):
            fill = "none"
            text_background = "white"
        outlines = self._block_outlines(block, body)
        for outline in outlines:
            self.ax.add_patch(Polygon(outline, fc=fill, ec=INK, lw=0.6))
        if block.part is not Part.LAYER:
            x, height = (np.min(outlines[0], axis=0) + np.max(outlines[0], axis=0)) / 2
            self.ax.text(
                x,
                height,
                f"{body.size[_THICKNESS_KEYS[block.part]]:.4g} thick",
                ha="center",
                va="center",
                fontsize=small_font_size(),
                bbox={"facecolor": text_background, "linewidth": 0, "pad": 0.3},
            )

    def draw_plies(self, body: SpecimenBody) -> None:
        """Draw the plies of any laminate, darker as their fibres lie closer to the x axis."""
        boxes_by_angle: dict[float, list[Box]] = {}
        ply_count = 0
        for ply in laminae(self.layout, body.laws):
            if isinstance(ply.solid, Ply):
                ply_count += 1
                boxes = boxes_by_angle.setdefault(ply.solid.in_section.angle, [])
                boxes += self._ply_outlines(ply, body)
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
            for span, y in product(self.x_spans(layout.bond), self.heights(0)):
                self.ax.plot(span, [y, y], color=VERMILION, linewidth=0.8, linestyle=":")
        for edge, tip in zip(layout.layer.x, layout.bond, strict=True):
            if tip != edge:
                length = max(abs(tip - edge), MIN_CRACK_LENGTH * self.length)
                crack = (edge, edge + np.sign(tip - edge) * length)
                for span, y in product(self.x_spans(crack), self.heights(0)):
                    draw_crack(self.ax, span, y)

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
        spans = self.height_spans(force.place.y)
        if force.place.y[0] == self.layout.mirror:  # the face is one piece with its image
            share *= 2
            spans = [(spans[1][1], spans[0][1])]
        text = {1: "$P$", 0.5: "$P$/2"}.get(share, f"{share:.3g} $P$")
        for low, high in spans:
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
            arrows = self.x_spans((tail[0], head[0]))
            for (tail_x, head_x), side in zip(arrows, (-1, 1), strict=False):
                self.ax.annotate("", (head_x, head[1]), (tail_x, tail[1]), arrowprops=LOAD_ARROW)
                self.ax.annotate(
                    text,
                    (head_x, (tail[1] + head[1]) / 2),
                    (4 * side, 0),
                    textcoords="offset points",
                    ha="right" if side < 0 else "left",
                    va="center",
                    color=BLUE,
                    fontsize=1.2 * small_font_size(),
                )

    def draw_taper_dimension(self, body: SpecimenBody) -> bool:
        """Dimension one taper, in a second row below the specimen. Say whether there is one."""
        for block in self.layout.substrates:
            if block.taper:
                size = body.size
                text = f"taper length {size['taper_length']:.4g}, tip {size['tip_thickness']:.4g}"
                draw_dimension(self.ax, block.taper.span, self.bottom - 2.5, text, below=True)
                return True
        return False

    def draw_dimensions(self, body: SpecimenBody, crack: float, is_assumed: bool) -> None:
        """Dimension the lengths in a row below the specimen, and the crack above it."""
        layout = self.layout
        for index, dimension in enumerate(layout.dimensions):
            text = f"{dimension.name.replace('_', ' ')} {body.size[dimension.name]:.4g}"
            span = dimension.x
            if is_assumed and dimension.name == "overlap":
                span = (span[0] + crack, span[0] + crack + body.size["overlap"])
            # Centred on a short span, the text would run into that of the dimension before it.
            is_short = span[1] - span[0] < 0.2 * self.length
            is_crowded = is_short and 0 < index == len(layout.dimensions) - 1
            draw_dimension(
                self.ax, span, self.bottom - 0.9, text, below=True, align_left=is_crowded
            )
        if crack:
            name = "assumed crack" if is_assumed else "crack"
            tip = layout.bond[0]
            draw_dimension(self.ax, (tip - crack, tip), self.top + 0.45, f"{name} {crack:.4g}")
