"""A case's panels, on a page of failmap's own or in the caller's axes."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from failmap.plot import embedded
from failmap.plot.case import Case
from failmap.plot.scenes import Curves
from failmap.plot.study import Series
from failmap.render.figures import lettering, look, symbols
from failmap.render.figures.look import Drawing
from failmap.render.figures.page import SIZE, Page

PANEL = (3.5, 3.1)

#: The scene of each problem of each panel.
Scenes = Sequence[Sequence[Any]]


def _arrangement(case: Case) -> tuple[int, int]:
    """Rows and columns of panels. The last of several swept keys runs along a row, if it fits."""
    count = len(case.panels)
    last = len(list(case.sweep.values())[-1]) if len(case.sweep) > 1 else 0
    if 1 < last <= 4:
        return math.ceil(count / last), last
    columns = count if count <= 3 else math.ceil(math.sqrt(count))
    return math.ceil(count / columns), columns


def _share_axes(scenes: Scenes) -> bool:
    curves = [scene for panel in scenes for scene in panel if isinstance(scene, Curves)]
    return len({(each.x, each.y) for each in curves}) <= 1 and all(each.shared for each in curves)


def _draw(ax: Axes, case: Case, i: int, scenes: Scenes) -> Drawing:
    series = []
    for study, scene in zip(case.panels[i], scenes[i], strict=True):
        tags = {
            symbols.key_of(study.config, key): study.config.value_of(key) for key in case.series
        }
        series.append(Series(study, scene, tags))
    return series[0].study.draw(ax, series)


def _swept(case: Case, i: int) -> list[str]:
    problem = case.panels[i][0].config
    return [
        symbols.stated(symbols.key_of(problem, key), problem.value_of(key)) for key in case.sweep
    ]


def on_page(case: Case, scenes: Scenes) -> Page:
    count, (rows, columns), shared = len(case.panels), _arrangement(case), _share_axes(scenes)
    page = Page(
        case.first.plot,
        SIZE if count == 1 else (max(PANEL[0] * columns + 0.4, SIZE[0]), PANEL[1] * rows + 1.5),
    )
    with page.styled():
        drawings = []
        for i in range(count):
            partner = page.axes[0] if i and shared else None
            ax = page.add_subplot(rows, columns, i + 1, sharex=partner, sharey=partner)
            drawings.append(_draw(ax, case, i, scenes))
            if count > 1:
                ax.set_title(
                    lettering.wrapped(_swept(case, i), page.get_figwidth() / columns - 0.5)
                )
            if shared and i % columns:
                _hide_labels(ax, "y")
            if shared and i + columns < count:
                _hide_labels(ax, "x")
        page.finish(drawings, case.facts())
    return page


def _hide_labels(ax: Axes, axis: Any) -> None:
    ax.tick_params(axis, which="both", labelleft=False, labelbottom=False)
    ax.set(**{f"{axis}label": ""})


def in_axes(case: Case, scenes: Scenes, axes: Sequence[Axes]) -> Figure:
    """One panel in each of the axes. Returns their figure."""
    facts = case.facts()
    with look.borrowed(case.first.plot.style):
        for i, ax in enumerate(axes):
            embedded.finish(
                ax, _draw(ax, case, i, scenes), case.first.plot, _swept(case, i) + facts
            )
    return embedded.root(axes[0])
