"""Line figures: computed curves in colour, over asymptotes and borders in grey."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from failmap.plot.drawing import contours, plane
from failmap.plot.scenes import Curves, Guide, Line
from failmap.plot.study import Series
from failmap.render.figures import series, symbols
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import GREY, INK, STARRED, Drawing

GUIDE_DASHES: list[Any] = [(0, (1, 1.6)), (0, (7, 1.5, 1, 1.5)), (0, (3, 2)), (0, (10, 3))]
CRACK: dict[str, Any] = {"color": INK, "linewidth": 2.5, "solid_capstyle": "butt"}


def draw(ax: Axes, members: Sequence[Series]) -> Drawing:
    scenes: list[Curves] = [member.scene for member in members]
    lines = [
        replace(line, tags=member.tags | line.tags)
        for member in members
        for line in member.scene.lines
    ]
    sampled = [scene.sampled or line.x.size == 1 for scene in scenes for line in scene.lines]
    first = max(scenes, key=lambda scene: scene.scales[0] == "symlog")
    if len(lines) > 1 and all(line.x.size == 1 and line.x[0] == lines[0].x[0] for line in lines):
        first, lines = _against_series(first, lines, list(members[0].tags))
        sampled, scenes = [True] * len(lines), [first]
    ax.set_xscale(
        first.scales[0],
        **({"linthresh": 1, "linscale": 1.5} if first.scales[0] == "symlog" else {}),
    )
    ax.set(yscale=first.scales[1], xlabel=symbols.axis(first.x), ylabel=symbols.axis(first.y))

    # With the colours taken by a series, loads are written on their curves.
    inline = (
        first.y == "ls_over_h" and bool(members[0].tags.keys() - {"model"}) and not any(sampled)
    )
    levels = [line.tags.pop("tau_over_tau_y") if inline else None for line in lines]
    styles, handles = series.styles(
        [line.tags for line in lines], sampled, solid=len(first.guides) > 1
    )
    remarks: list[Artist] = (
        [Line2D([], [], linestyle="None", label=r"labels: $\tau/\tau_y$")] if inline else []
    )
    labelled = []
    for line, style, level in zip(lines, styles, levels, strict=True):
        order = (
            np.argsort(line.x, kind="stable")
            if "marker" in style and "markevery" not in style
            else slice(None)
        )
        drawn = contours.trace(
            ax, line.x[order], line.y[order], line.unsafe, remarks, zorder=3, **style
        )
        labelled += [contours.Contour(drawn, level)] if level else []
    fixed = {
        key: value
        for key, value in lines[0].tags.items()
        if all(each.tags.get(key) == value for each in lines)
    }
    fixed = {
        key: value for key, value in fixed.items() if key not in ("c_over_h", "k_remote")
    }  # in the heading
    if fixed or not handles:
        label = ", ".join(symbols.stated(key, value) for key, value in fixed.items()) or first.label
        handles.append(
            Line2D([], [], label=label, **({"linestyle": "None"} if handles else styles[0]))
        )

    handles += _guides(ax, [guide for scene in scenes for guide in scene.guides])
    for point in (point for scene in scenes for point in scene.points):
        handles.append(plane.trace(ax, point.x, point.y, label=point.label, **STARRED))
    _set_limits(ax, scenes, lines)
    drawing = Drawing(handles + remarks, afterwards=[lambda: _plain_ticks(ax)])
    if first.y == "ls_over_h":
        drawing.handles += plane.marks(ax, members)
        drawing.afterwards.append(lambda: _annotate(Labeller(ax), members, labelled))
    return drawing


def _guides(ax: Axes, guides: Sequence[Guide]) -> list[Artist]:
    """Each distinct guide once, with dashes for each label."""
    labels, handles = list(dict.fromkeys(guide.label for guide in guides)), list[Artist]()
    distinct = {
        (each.label, each.x.tobytes(), each.y.astype(np.float32).tobytes()): each for each in guides
    }
    for guide in distinct.values():
        dashes = GUIDE_DASHES[labels.index(guide.label) % len(GUIDE_DASHES)]
        style = (
            CRACK
            if guide.label == "crack"
            else {"color": GREY, "linewidth": 0.9, "linestyle": dashes}
        )
        handles.append(plane.trace(ax, guide.x, guide.y, label=guide.label, **style))
    return handles


def _annotate(
    labeller: Labeller, members: Sequence[Series], labelled: Sequence[contours.Contour]
) -> None:
    plane.name_marks(labeller, members)
    contours.label(labeller, labelled)


def _against_series(scene: Curves, lines: list[Line], keys: list[str]) -> tuple[Curves, list[Line]]:
    """Single points at one abscissa, joined up against the last series key that is a number."""
    key = next(
        (key for key in reversed(keys) if all(isinstance(line.tags[key], float) for line in lines)),
        None,
    )
    if key is None:
        return scene, lines
    groups: dict[tuple[tuple[str, Any], ...], list[Line]] = {}
    for line in lines:
        tags = {name: value for name, value in line.tags.items() if name != key} | {
            scene.x: float(line.x[0])
        }
        groups.setdefault(tuple(tags.items()), []).append(line)
    joined = [
        Line(
            np.array([line.tags[key] for line in group]),
            np.concatenate([line.y for line in group]),
            dict(tags),
        )
        for tags, group in groups.items()
    ]
    scale = "log" if 0 < 20 * joined[0].x.min() < joined[0].x.max() else "linear"
    return Curves(key, scene.y, joined, scales=(scale, scene.scales[1])), joined


def _set_limits(ax: Axes, scenes: Sequence[Curves], lines: Sequence[Line]) -> None:
    """Limits from the scenes, or else from the computed lines; guides never widen them."""
    ends = []
    for name, scale, wanted in (
        ("x", ax.get_xscale(), [s.xlim for s in scenes]),
        ("y", ax.get_yscale(), [s.ylim for s in scenes]),
    ):
        stated = [end for limits in wanted if limits for end in limits]
        values = (
            np.array(stated) if stated else np.concatenate([getattr(line, name) for line in lines])
        )
        values = values[np.isfinite(values) & ((values > 0) | (scale != "log"))]
        ends.append((values.min(), values.max()) if values.size else (0.1, 1))
        has_markers = name == "x" and any(scene.sampled for scene in scenes) and scale == "log"
        ax.set(**{f"{name}margin": 0.02 if stated and has_markers else 0 if stated else 0.04})
    ax.update_datalim(np.transpose(ends))


def _plain_ticks(ax: Axes) -> None:
    """Label a log axis that spans few decades at 1, 2 and 5."""
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        if axis.get_scale() == "log" and 4 < high / low < 300 and low > 1e-3 and high < 1e4:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
