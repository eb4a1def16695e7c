"""Residual strength of a real joint against its crack's size."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from failmap.assess.figures.residual_strength import CURVES, Residual
from failmap.assess.findings import Findings
from failmap.config.resolved import ResolvedConfig
from failmap.joint.capacity import value_or_none
from failmap.loading import Loading
from failmap.render.figures import symbols
from failmap.render.figures.labels import Labeller
from failmap.render.figures.look import BLUE, DASHES, INK, STAR, VERMILION, Drawing
from failmap.render.figures.page import Page

MAX_LOADS = 3
MAX_NAMED = 20
LIMIT: dict[str, Any] = {"color": "#c9ced4", "linewidth": 5, "zorder": 1}
BAND: dict[str, Any] = {
    "color": "#cfe0f2",
    "linewidth": 0,
    "zorder": 0.5,
    "label": "5th to 95th percentile",
}


class LoadScale(NamedTuple):
    """The unit in which loads are drawn."""

    factor: float
    unit: str


MEGAPASCALS = LoadScale(1, "MPa")


def figure(problem: ResolvedConfig, scene: Residual, names: Sequence[str]) -> Page:
    page, word = Page(problem.plot), "shear" if scene.loading is Loading.SHEAR else "tensile"
    with page.styled():
        ax = page.add_subplot(xlabel="crack half-length $a$ (mm)", ylabel=f"{word} stress (MPa)")
        limit = "collapse of the ligament" if problem.design.ratios.h_over_W else f"{word} yield"
        _curves(ax, scene, limit, "" if problem.design.ratios.is_thick else " ($H$ → ∞)")
        applied = loads(ax, scene.joints, MEGAPASCALS)
        stars(ax, scene.joints, MEGAPASCALS)
        if problem.model_name not in CURVES:
            model = (
                f"{symbols.MODELS[problem.model_name]}, {problem.values['geometry.edges']} edges"
            )
            _own_strengths(ax, scene.joints, model)
        ax.set(xlim=(0, scene.crack[-1]), ylim=(0, 1.06 * max([scene.net_section[0], *applied])))
        facts = [
            fact for key, fact in symbols.facts(problem).items() if key not in ("model", "edges")
        ]
        drawing = Drawing(list(ax.get_legend_handles_labels()[0]))
        drawing.afterwards.append(lambda: name(ax, scene.joints, names, MEGAPASCALS))
        page.finish([drawing], facts)
    return page


def _curves(ax: Axes, scene: Residual, limit: str, thick: str) -> None:
    a = scene.crack
    ax.plot(a, scene.full_field, color=BLUE, linewidth=1.8, label="strength, full field")
    if scene.band is not None:
        ax.fill_between(a, *scene.band, **BAND)
    if np.isfinite(scene.closed_form).any():
        jump = int(np.searchsorted(a, scene.border * (1 - 1e-12)))
        broken = np.insert(a, jump, np.nan), np.insert(scene.closed_form, jump, np.nan)
        ax.plot(
            *broken, color=VERMILION, linestyle=DASHES[1], label=f"strength, closed form{thick}"
        )
    if scene.substrate_yield is not None:
        ax.plot(
            a,
            scene.substrate_yield,
            color=INK,
            linestyle=DASHES[2],
            label="yield of the substrates",
        )
    ax.plot(a, scene.net_section, label=limit, **LIMIT)


def loads(ax: Axes, joints: Sequence[Findings], scale: LoadScale) -> list[float]:
    """Draw each load and its critical crack, if there are few, and return them all."""
    critical_cracks = {
        scale.factor * each.load: value_or_none(each.margins.critical_crack)
        for each in joints
        if each.margins and each.load
    }
    if len(critical_cracks) <= MAX_LOADS:
        for load, critical in critical_cracks.items():
            ax.axhline(load, color=INK, linewidth=0.9, label=f"load, {load:.4g} {scale.unit}")
            if critical:
                label = f"critical crack, $a$ = {critical:.4g} mm"
                ax.plot([critical] * 2, [0, load], color=INK, linewidth=0.7, linestyle=DASHES[3])
                ax.plot(
                    critical,
                    load,
                    "o",
                    color=INK,
                    markerfacecolor="white",
                    markersize=7,
                    label=label,
                )
    return list(critical_cracks)


def stars(ax: Axes, joints: Sequence[Findings], scale: LoadScale) -> None:
    loaded = [_place(each, scale) for each in joints if each.margins]
    unloaded = [_place(each, scale) for each in joints if not each.margins]
    size = 13 if len(joints) <= MAX_NAMED else 6
    for points, face, label in (
        (loaded, STAR, "joint under its load"),
        (unloaded, "white", "joint at its strength"),
    ):
        if points:
            (line,) = ax.plot(
                *np.transpose(points),
                "*",
                color=INK,
                markersize=size,
                markerfacecolor=face,
                label=label,
            )
            line.set(markeredgewidth=0.7, clip_on=False, zorder=4)


def _place(joint: Findings, scale: LoadScale) -> tuple[float, float]:
    """A joint stands at its load, or at its strength if it has none."""
    assert joint.capacity
    load = joint.load
    return joint.crack_size, scale.factor * (
        joint.capacity.bond_failure_load if load is None else load
    )


def name(ax: Axes, joints: Sequence[Findings], names: Sequence[str], scale: LoadScale) -> None:
    """Name the joints, if there are few enough to read."""
    labeller = Labeller(ax)
    for joint, words in zip(joints, names, strict=True) if len(names) <= MAX_NAMED else ():
        labeller.name(_place(joint, scale), words, always=True)


def _own_strengths(ax: Axes, joints: Sequence[Findings], model: str) -> None:
    """The strengths by a model that has no curve."""
    points = [
        (each.crack_size, each.capacity.bond_failure_load) for each in joints if each.capacity
    ]
    ax.plot(
        *np.transpose(points), "s", color=BLUE, markerfacecolor="none", label=f"strength, {model}"
    )
