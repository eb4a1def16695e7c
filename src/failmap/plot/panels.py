"""The panels of a case, on a page of failmap's own or in a caller's axes."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import ScaledTranslation

from failmap.config.schema import Plot
from failmap.plot.case import FigureCase
from failmap.plot.scenes import CurveScene
from failmap.plot.study import Series
from failmap.render.figures import lettering, look, symbols
from failmap.render.figures.look import Drawing
from failmap.render.figures.page import SIZE, Page

#: The size of each of several panels on a page, in inches.
PANEL_WIDTH = 3.5
PANEL_HEIGHT = 3.1
#: In a caller's axes, the size of the heading and the legend over that of the caller's text.
TEXT_SCALE = 0.8
#: The caller's font may be this many times as wide as the one by which failmap measures text.
FONT_WIDTH_ALLOWANCE = 1.2

#: The scene of each study of each panel.
Scenes = Sequence[Sequence[Any]]


def on_page(case: FigureCase, scenes: Scenes) -> Page:
    """Draw a case on a new page, with one heading and one legend for all its panels."""
    count = len(case.panels)
    columns = _column_count(case)
    rows = math.ceil(count / columns)
    size = SIZE
    if count > 1:  # the additions leave room for the axes' labels, the heading and the legend
        size = (max(PANEL_WIDTH * columns + 0.4, SIZE[0]), PANEL_HEIGHT * rows + 1.5)
    page = Page(case.config.plot, size)
    shares_axes = _can_share_axes(scenes)

    with page.styled():
        drawings = []
        for index in range(count):
            partner = page.axes[0] if index and shares_axes else None
            ax = page.add_subplot(rows, columns, index + 1, sharex=partner, sharey=partner)
            drawings.append(_draw_panel(ax, case, index, scenes))
            if count > 1:
                title_width = page.get_figwidth() / columns - 0.5
                ax.set_title(lettering.wrapped(_swept_values(case, index), title_width))
            if shares_axes and index % columns:  # there is a panel to the left
                ax.tick_params("y", which="both", labelleft=False)
                ax.set_ylabel("")
            if shares_axes and index + columns < count:  # there is a panel below
                ax.tick_params("x", which="both", labelbottom=False)
                ax.set_xlabel("")
        page.finish(drawings, case.facts())
    return page


def in_axes(case: FigureCase, scenes: Scenes, axes: Sequence[Axes]) -> Figure:
    """Draw one panel in each of the caller's axes, and return their figure."""
    facts = case.facts()
    plot = case.config.plot
    with look.embedded_style(plot.style):
        for index, ax in enumerate(axes):
            drawing = _draw_panel(ax, case, index, scenes)
            _finish_in_axes(ax, drawing, plot, _swept_values(case, index) + facts)
    return _root_figure(axes[0])


def _column_count(case: FigureCase) -> int:
    """Return the number of panels in a row, which the last of several swept keys may set."""
    if len(case.sweep) > 1:
        *_, last_values = case.sweep.values()
        if 1 < len(last_values) <= 4:
            return len(last_values)
    count = len(case.panels)
    if count <= 3:
        return count
    return math.ceil(math.sqrt(count))


def _can_share_axes(scenes: Scenes) -> bool:
    """Say whether the panels can share their axes, as maps always can."""
    curve_scenes = [scene for panel in scenes for scene in panel if isinstance(scene, CurveScene)]
    quantities = {(scene.x_name, scene.y_name) for scene in curve_scenes}
    return len(quantities) <= 1 and all(scene.shares_axes for scene in curve_scenes)


def _draw_panel(ax: Axes, case: FigureCase, index: int, scenes: Scenes) -> Drawing:
    series = []
    for study, scene in zip(case.panels[index], scenes[index], strict=True):
        config = study.config
        tags = {symbols.symbol_key(config, key): config.value_of(key) for key in case.series}
        series.append(Series(study, scene, tags))
    return series[0].study.draw(ax, series)


def _swept_values(case: FigureCase, index: int) -> list[str]:
    """Return the values that set a panel apart from the others, as its title states them."""
    config = case.panels[index][0].config
    return [
        symbols.value_label(symbols.symbol_key(config, key), config.value_of(key))
        for key in case.sweep
    ]


def _root_figure(ax: Axes) -> Figure:
    figure = ax.get_figure(root=True)
    assert figure
    return figure


def _finish_in_axes(ax: Axes, drawing: Drawing, plot: Plot, facts: Sequence[str]) -> None:
    """Give the caller's axes their own colour bar, heading and legend, and place the labels."""
    figure = _root_figure(ax)
    ax.autoscale_view()
    if drawing.colour_bar:
        mappable, options = drawing.colour_bar
        ax.figure.colorbar(mappable, ax=ax, aspect=28, pad=0.02, **options)

    width = ax.bbox.width / figure.dpi  # inches
    font_size = mpl.rcParams["font.size"]  # points, of which an inch has 72
    heading = [
        *lettering.title_lines(plot, width),
        lettering.wrapped(facts, width, font_scale=TEXT_SCALE * FONT_WIDTH_ALLOWANCE),
    ]
    ax.set_title("\n".join(heading), fontsize=TEXT_SCALE * font_size)

    engine = figure.get_layout_engine()
    if legend_options := lettering.legend(drawing.handles, width, TEXT_SCALE, squeeze=1.4):
        below_label = ScaledTranslation(0, -3.4 * font_size / 72, figure.dpi_scale_trans)
        legend = ax.legend(
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=ax.transAxes + below_label,
            frameon=False,
            **legend_options,
        )
        if engine is None:
            _make_room(ax, legend)
    if engine:
        engine.execute(figure)  # labels are placed by the size that the axes will have
    drawing.annotate()


def _make_room(ax: Axes, legend: Legend) -> None:
    """Shorten the axes, so that the legend lies within the space that they had."""
    box = ax.get_position()
    height = min(legend.get_window_extent().height / ax.figure.bbox.height, box.height / 2)
    ax.set_position((box.x0, box.y0 + height, box.width, box.height - height))
    ax.set_in_layout(True)  # so that a later tight_layout still moves them
