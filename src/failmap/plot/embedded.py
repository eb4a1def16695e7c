"""A panel in the caller's own axes. Its heading, legend and colour bar belong to those axes, not to the figure."""

from collections.abc import Sequence

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import ScaledTranslation

from failmap.config.schema import Plot
from failmap.render.figures import lettering
from failmap.render.figures.look import Drawing

SMALLER = 0.8  # the heading and the legend, beside the caller's text
WIDER = 1.2  # the caller's font may be this much wider than the one that failmap measures by


def root(ax: Axes) -> Figure:
    figure = ax.get_figure(root=True)
    assert figure
    return figure


def finish(ax: Axes, drawing: Drawing, plot: Plot, facts: Sequence[str]) -> None:
    figure = root(ax)
    ax.autoscale_view()
    if drawing.colours:
        ax.figure.colorbar(drawing.colours[0], ax=ax, aspect=28, pad=0.02, **drawing.colours[1])
    inches, points = ax.bbox.width / figure.dpi, mpl.rcParams["font.size"]
    heading = [
        *lettering.title_lines(plot, inches),
        lettering.wrapped(facts, inches, larger=SMALLER * WIDER),
    ]
    ax.set_title("\n".join(heading), fontsize=SMALLER * points)

    engine = figure.get_layout_engine()
    if arguments := lettering.legend(drawing.handles, inches, SMALLER, squeeze=1.4):
        below_label = ax.transAxes + ScaledTranslation(
            0, -3.4 * points / 72, figure.dpi_scale_trans
        )
        legend = ax.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below_label,
            frameon=False,
            **arguments,
        )
        if engine is None:
            _make_room(ax, legend)
    if engine:
        engine.execute(figure)  # labels are placed by the size that the axes will have
    drawing.annotate()


def _make_room(ax: Axes, legend: Legend) -> None:
    """Shorten the axes, as a colour bar narrows them, so that the legend lies in the space that they had."""
    box = ax.get_position()
    height = min(legend.get_window_extent().height / ax.figure.bbox.height, box.height / 2)
    ax.set_position((box.x0, box.y0 + height, box.width, box.height - height))
    ax.set_in_layout(True)  # so that a later tight_layout still moves them
