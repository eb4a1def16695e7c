"""The sketch of any joint on a page of its own, for the HTML report."""

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from failmap.config.definition.schema import Plot
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading
from failmap.render.figures import sketch
from failmap.render.figures.look import INK, small_font_size
from failmap.render.figures.page import Page
from failmap.render.figures.sketch import FILLS, HALF_LAYER, LOAD_ARROW
from failmap.specimens.description import Part

SIZE = (7.2, 2.0)  # inches


def draw(design: JointDesign, load_case: LoadCase, plot: Plot) -> Page:
    """Return a page with the sketch of a specimen or a plate. `plot.size` is ignored."""
    page = Page(plot.model_copy(update={"size": None}), SIZE)
    crack = design.crack_size(load_case) or 0.0
    with page.styled():
        ax = page.add_subplot()
        if design.specimen:
            body = design.specimen_body(1)
            is_assumed = design.assumes_crack(load_case)
            cracked_body = body.with_assumed_cracks(crack) if is_assumed else body
            sketch.draw(ax, body, cracked_body.layout(crack), crack, is_assumed)
        else:
            _draw_plate(ax, design, crack)
    return page


def _draw_plate(ax: Axes, design: JointDesign, crack_half_length: float) -> None:
    """Draw a centre-cracked plate from x = -1 to 1, with substrates 1 thick."""
    dimensions = design.dimensions
    font_size = small_font_size()
    depth = "infinitely thick"
    if dimensions.substrate_thickness:
        depth = f"{dimensions.substrate_thickness:.4g} thick"
    for side in (1, -1):
        corner = (-1, side * HALF_LAYER)
        ax.add_patch(Rectangle(corner, 2, side, fc=FILLS[Part.SUBSTRATE], ec=INK, lw=0.6))
        ax.text(
            -0.75, side * (HALF_LAYER + 0.5), depth, ha="center", va="center", fontsize=font_size
        )
        _draw_tractions(ax, design, side)
    corner = (-1, -HALF_LAYER)
    ax.add_patch(Rectangle(corner, 2, 2 * HALF_LAYER, fc=FILLS[Part.LAYER], ec=INK, lw=0.6))
    ax.text(1.02, 0, f"bondline {dimensions.thickness:.4g} thick", va="center", fontsize=font_size)

    width = "infinitely wide"
    tip = 0.2
    if dimensions.half_width:
        width = f"width {2 * dimensions.half_width:.4g}"
        tip = max(crack_half_length / dimensions.half_width, sketch.MIN_CRACK_LENGTH)
    if crack_half_length:
        sketch.draw_crack(ax, (-tip, tip), 0)
        text = f"crack {2 * crack_half_length:.4g}"
        sketch.draw_dimension(ax, (-tip, tip), HALF_LAYER + 0.25, text)
    sketch.draw_dimension(ax, (-1, 1), -2.2, width, below=True)
    sketch.note_scale(ax, 1.4, 2.1)
    ax.set(xlim=(-1.2, 1.4), ylim=(-2.8, 2.1))
    ax.axis("off")


def _draw_tractions(ax: Axes, design: JointDesign, side: int) -> None:
    """Draw the arrows of the load on the top face, if `side` is 1, or the bottom, if it is -1."""
    face = side * (1 + HALF_LAYER)
    for x in (-0.6, 0, 0.6):
        if Loading.SHEAR in design.modes:
            tail = (side * (x + 0.05), 1.2 * face)
            head = (side * (x + 0.25), 1.2 * face)
            ax.annotate("", head, tail, arrowprops=LOAD_ARROW)
        if Loading.TENSION in design.modes:
            ax.annotate("", (x, 1.65 * face), (x, face), arrowprops=LOAD_ARROW)
