"""The sketch of any joint, on a page of its own."""

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from failmap.config.schema import Plot
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading
from failmap.render.figures import sketch
from failmap.render.figures.look import BLUE, GREY, INK, VERMILION
from failmap.render.figures.page import Page
from failmap.specimens.description import Part

SIZE = (7.2, 2.0)


def figure(design: JointDesign, load_case: LoadCase, plot: Plot) -> Page:
    page = Page(plot.model_copy(update={"size": None}), SIZE)
    crack = design.crack_size(load_case) or 0.0
    with page.styled():
        ax = page.add_subplot()
        if design.specimen:
            build, is_assumed = design.specimen_body(1), design.assumes_crack(load_case)
            sketch.draw(
                ax,
                build,
                (build.with_assumed_cracks(crack) if is_assumed else build).layout(crack),
                crack,
                is_assumed,
            )
        else:
            _plate(ax, design, crack)
    return page


def _plate(ax: Axes, design: JointDesign, crack: float) -> None:
    """It is drawn from -1 to 1."""
    size, half_layer, points = (
        design.dimensions,
        sketch.HALF_LAYER,
        0.82 * mpl.rcParams["font.size"],
    )
    depth = (
        f"{size.substrate_thickness:.4g} thick" if size.substrate_thickness else "infinitely thick"
    )
    for side in (1, -1):
        ax.add_patch(
            Rectangle(
                (-1, side * half_layer), 2, side, fc=sketch.FILLS[Part.SUBSTRATE], ec=INK, lw=0.6
            )
        )
        ax.text(-0.75, side * (half_layer + 0.5), depth, ha="center", va="center", fontsize=points)
        _loads(ax, design, side)
    ax.add_patch(
        Rectangle((-1, -half_layer), 2, 2 * half_layer, fc=sketch.FILLS[Part.LAYER], ec=INK, lw=0.6)
    )
    ax.text(1.02, 0, f"layer {size.thickness:.4g} thick", va="center", fontsize=points)
    if crack:
        half = max(crack / size.half_width, sketch.SHORTEST) if size.half_width else 0.2
        ax.plot([-half, half], [0, 0], color=VERMILION, linewidth=2, solid_capstyle="butt")
        sketch.dimension(ax, (-half, half), half_layer + 0.25, f"crack {2 * crack:.4g}", points, 2)
    width = f"width {2 * size.half_width:.4g}" if size.half_width else "infinitely wide"
    sketch.dimension(ax, (-1, 1), -2.2, width, points, 2, 0)
    ax.text(
        1.4, 2.1, "mm; thicknesses not to scale", ha="right", va="top", color=GREY, fontsize=points
    )
    ax.set(xlim=(-1.2, 1.4), ylim=(-2.8, 2.1))
    ax.axis("off")


def _loads(ax: Axes, design: JointDesign, side: int) -> None:
    """On the top face, or on the bottom one."""
    arrow = {"arrowstyle": "-|>", "color": BLUE, "shrinkA": 0, "shrinkB": 0, "linewidth": 1.4}
    face = side * (1 + sketch.HALF_LAYER)
    for x in (-0.6, 0, 0.6):
        if Loading.SHEAR in design.modes:
            ax.annotate(
                "",
                (side * (x + 0.25), 1.2 * face),
                (side * (x + 0.05), 1.2 * face),
                arrowprops=arrow,
            )
        if Loading.TENSION in design.modes:
            ax.annotate("", (x, 1.65 * face), (x, face), arrowprops=arrow)
