"""Panels, heading, legend and colour bar on one page, and the page as bytes."""

import io
import math
import re
import threading
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser
from matplotlib.ticker import NullLocator

from failmap import symbols
from failmap.config.cases import Case
from failmap.config.schema import Plot
from failmap.errors import InputError
from failmap.figures import look
from failmap.figures.look import Drawing, Member

SIZE, PANEL = (6.5, 5.6), (3.5, 3.1)
_SAVING: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 4}},
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}
_LOCK = threading.Lock()  # matplotlib's settings are global, and a cluster's worker has threads


def check_title(plot: Plot) -> None:
    """Refuse a title whose mathematics matplotlib cannot set."""
    for line in (plot.title or "").split("\n") if plot.title_math else []:
        try:
            MathTextParser("path").parse(line)
        except ValueError as error:
            raise InputError(f"plot.title has mathematics that cannot be set: {str(error).strip()}") from None


def _arrangement(case: Case) -> tuple[int, int, tuple[float, float]]:
    """Rows and columns of panels, and the size that suits them."""
    count = len(case.panels)
    last = len(list(case.sweep.values())[-1]) if len(case.sweep) > 1 else 0
    columns = last if 1 < last <= 4 else count if count <= 3 else math.ceil(math.sqrt(count))
    rows = math.ceil(count / columns)
    return rows, columns, SIZE if count == 1 else (max(PANEL[0] * columns + 0.4, SIZE[0]), PANEL[1] * rows + 1.5)


def case_figure(case: Case, scenes: Sequence[Sequence[Any]]) -> Figure:
    """A case's figure, from the scene of each of its problems."""
    count, plot, (rows, columns, size) = len(case.panels), case.first.plot, _arrangement(case)
    figure = Figure(figsize=plot.size or size, dpi=plot.dpi, layout="constrained")  # type: ignore[arg-type]
    frames = {(getattr(s, "x", ""), getattr(s, "y", ""), getattr(s, "shared", True)) for each in scenes for s in each}
    shared = len(frames) == 1 and frames.pop()[2]
    drawings = []
    for i, (panel, found) in enumerate(zip(case.panels, scenes, strict=True)):
        partner = figure.axes[0] if i and shared else None
        ax = figure.add_subplot(rows, columns, i + 1, sharex=partner, sharey=partner)
        members = [
            Member(problem, scene, {key: problem.value_of(key) for key in case.series})
            for problem, scene in zip(panel, found, strict=True)
        ]
        drawings.append(case.first.kind.figure.draw(ax, members))
        if count > 1:
            parts = [symbols.stated(key, panel[0].value_of(key)) for key in case.sweep]
            ax.set_title(_wrapped(parts, figure.get_figwidth() / columns - 0.5))
        if shared and i % columns:
            _hide_labels(ax, "y")
        if shared and i + columns < count:
            _hide_labels(ax, "x")
    finish(figure, drawings, plot, [fact for fact, _ in symbols.common_facts(case.problems)])
    return figure


def _hide_labels(ax: Axes, axis: Any) -> None:
    ax.tick_params(axis, which="both", labelleft=False, labelbottom=False)
    ax.set(**{f"{axis}label": ""})


def _length(text: str) -> int:
    """Roughly how many characters wide a label is once its mathematics is set."""
    return len(re.sub(r"[$_^{}]", "", re.sub(r"\\[a-z]+", "x", text)))


def _wrapped(parts: Iterable[str], inches: float, joint: str = ",  ", larger: float = 1) -> str:
    """Parts joined into lines that fit, and are about equally long."""
    parts, room = list(parts), 72 * inches / (0.46 * larger * mpl.rcParams["font.size"])
    total = _length(joint.join(parts))
    even = total / max(math.ceil(total / room), 1)
    lines = [""]
    for part in parts:
        if lines[-1] and (_length(lines[-1] + joint + part) > room or _length(lines[-1]) >= even - len(joint)):
            lines.append("")
        lines[-1] += (joint if lines[-1] else "") + part
    return "\n".join(lines)


def finish(figure: Figure, drawings: Sequence[Drawing], plot: Plot, facts: Sequence[str]) -> None:
    """Add the heading, the legend and the colour bar, fix the layout, and then place the labels."""
    panels, width = list(figure.axes), figure.get_figwidth()
    for ax in panels:
        ax.autoscale_view()
    statement = _wrapped(facts, 0.85 * width)
    if len(panels) == 1:
        panels[0].set_title(statement, y=1)
    else:
        figure.suptitle(statement, fontsize=mpl.rcParams["axes.titlesize"])
    if plot.title:
        lines = plot.title.split("\n")
        if not plot.title_math:
            lines = [symbols.literal(_wrapped(line.split(" "), width - 0.3, " ", 1.23)) for line in lines]
        figure.suptitle("\n".join(lines + [statement] * (len(panels) > 1)))
    if colours := drawings[0].colours:
        figure.colorbar(colours[0], ax=panels, aspect=28, pad=0.02, **colours[1])
    _legend(figure, [handle for drawing in drawings for handle in drawing.handles])
    _fix_layout(figure, panels)
    for drawing in drawings:
        for step in drawing.afterwards:
            step()


def _fix_layout(figure: Figure, panels: Sequence[Axes]) -> None:
    """Lay the page out once, for all formats. Unlabelled minor ticks take no room and much time, so sit out."""
    wide = [axis for ax in panels for axis in (ax.xaxis, ax.yaxis) if axis.get_scale() == "log"]
    locators = [(axis, axis.get_minor_locator()) for axis in wide if np.ptp(np.log10(axis.get_view_interval())) > 2]
    for axis, _ in locators:
        axis.set_minor_locator(NullLocator())
    engine = figure.get_layout_engine()
    assert engine
    engine.execute(figure)
    figure.set_layout_engine("none")
    figure.set_layout_engine(None)  # with no engine at all, saving draws once and not twice
    for axis, locator in locators:
        axis.set_minor_locator(locator)


def _legend(figure: Figure, handles: Sequence[Artist]) -> None:
    unique = {str(handle.get_label()): handle for handle in handles}
    labels = sorted(unique, key=lambda label: label[0] if re.match("[A-D]: ", label) else "Z")
    if not labels:
        return
    points = mpl.font_manager.FontProperties(size=mpl.rcParams["legend.fontsize"]).get_size_in_points()

    def width(columns: int) -> float:
        rows = math.ceil(len(labels) / columns)
        starts = range(0, len(labels), rows)
        return sum(0.45 * max(map(_length, labels[i : i + rows])) + 4.6 for i in starts) * points / 72

    columns = next(
        (n for n in range(min(len(labels), 5), 1, -1) if width(n) < (1.15 if n == 2 else 1) * figure.get_figwidth()), 1
    )
    columns = math.ceil(len(labels) / math.ceil(len(labels) / columns))
    scale = min(1, figure.get_figwidth() / width(columns))
    figure.legend(
        [unique[label] for label in labels],
        labels,
        loc="outside lower center",
        ncols=columns,
        fontsize=points * scale,
        handlelength=2.4,
        columnspacing=1.4,
        labelspacing=0.35,
    )


def render(case: Case, build: Callable[[], Figure]) -> tuple[dict[str, bytes], list[str]]:
    """The figure that `build` makes, in each format, and what matplotlib had to say about it."""
    files, plot, natural = {}, case.first.plot, _arrangement(case)[2]
    # Text shrinks with a small page, as far as about 7 points.
    scale = float(np.clip(1.2 * np.divide(plot.size or natural, natural).min(), 0.64, 1))
    watched = warnings.catch_warnings(record=True, action="always", category=UserWarning)
    with _LOCK, watched as caught, look.applied(plot.style, scale):
        figure = build()
        for extension in dict.fromkeys(plot.formats):
            buffer = io.BytesIO()
            figure.savefig(buffer, format=extension, dpi=plot.dpi, **_SAVING[extension])
            files[extension] = buffer.getvalue()
    said = [str(each.message) for each in caught if not issubclass(each.category, DeprecationWarning)]
    return files, list(dict.fromkeys(map(_plainly, said)))


def _plainly(warning: str) -> str:
    if "missing from font" in warning:
        return "the font lacks some characters of the text; choose another with plot.style: {font.family: NAME}"
    if "constrained_layout" in warning:
        return "the figure is too small for its labels; raise plot.size"
    return warning
