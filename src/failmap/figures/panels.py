"""A case's panels, on a page of failmap's own or in the caller's axes."""

import math
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from failmap.cases.case import Case
from failmap.cases.problem import Problem
from failmap.figures import embedded, lettering, look, symbols
from failmap.figures.look import Drawing, Member
from failmap.figures.page import SIZE, Page
from failmap.studies.scenes import Curves, Scene

PANEL = (3.5, 3.1)

#: The scene of each problem of each panel.
Scenes = Sequence[Sequence[Scene]]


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
    members = [
        Member(problem, scene, {symbols.key_of(problem, key): problem.value_of(key) for key in case.series})
        for problem, scene in zip(case.panels[i], scenes[i], strict=True)
    ]
    drawing: Drawing = import_module(f"failmap.figures.{case.first.kind.figure}").draw(ax, members)
    if not case.first.plan:
        reword(ax, drawing, case.problems)
    return drawing


def reword(ax: Axes, drawing: Drawing, problems: Sequence[Problem]) -> None:
    """Figures are labelled for a plate in shear. The series' own entries name properties, and stay as they are."""
    loadings = {problem.settings.loading for problem in problems}
    ax.set_ylabel(symbols.under(loadings, ax.get_ylabel()))
    for handle in drawing.handles:
        label = str(handle.get_label())
        if problems[0].real.specimen:
            label = next((new for old, new in symbols.OF_LAPS.items() if old in label), label)
        handle.set_label(label if label.startswith(r"$\tau_y$") else symbols.under(loadings, label))
    if drawing.colours:
        drawing.colours[1]["label"] = symbols.under(loadings, drawing.colours[1]["label"])


def _swept(case: Case, i: int) -> list[str]:
    problem = case.panels[i][0]
    return [symbols.stated(symbols.key_of(problem, key), problem.value_of(key)) for key in case.sweep]


def on_page(case: Case, scenes: Scenes) -> Page:
    count, (rows, columns), shared = len(case.panels), _arrangement(case), _share_axes(scenes)
    page = Page(
        case.first.plot, SIZE if count == 1 else (max(PANEL[0] * columns + 0.4, SIZE[0]), PANEL[1] * rows + 1.5)
    )
    with page.styled():
        drawings = []
        for i in range(count):
            partner = page.axes[0] if i and shared else None
            ax = page.add_subplot(rows, columns, i + 1, sharex=partner, sharey=partner)
            drawings.append(_draw(ax, case, i, scenes))
            if count > 1:
                ax.set_title(lettering.wrapped(_swept(case, i), page.get_figwidth() / columns - 0.5))
            if shared and i % columns:
                _hide_labels(ax, "y")
            if shared and i + columns < count:
                _hide_labels(ax, "x")
        page.finish(drawings, symbols.common_facts(case.problems))
    return page


def _hide_labels(ax: Axes, axis: Any) -> None:
    ax.tick_params(axis, which="both", labelleft=False, labelbottom=False)
    ax.set(**{f"{axis}label": ""})


def in_axes(case: Case, scenes: Scenes, axes: Sequence[Axes]) -> Figure:
    """One panel in each of the axes. Returns their figure."""
    facts = symbols.common_facts(case.problems)
    with look.borrowed(case.first.plot.style):
        for i, ax in enumerate(axes):
            embedded.finish(ax, _draw(ax, case, i, scenes), case.first.plot, _swept(case, i) + facts)
    return embedded.root(axes[0])
