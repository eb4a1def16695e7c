"""A specimen's page: its sketch, its bond's stresses and law, its capacity against its crack, and its travel."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from scipy.interpolate import PchipInterpolator

from failmap.assess.figures import residual_figure
from failmap.assess.figures.residual_figure import BAND, LIMIT, LoadScale
from failmap.assess.figures.specimen_curves import CapacityCurve, Stresses, Travel
from failmap.assess.findings import Findings
from failmap.config.resolved import ResolvedConfig
from failmap.joint.design import JointDesign
from failmap.joint.material import TOUGHNESS_NAMES, YIELD_NAMES
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.render.figures import sketch, symbols
from failmap.render.figures.look import BLUE, DASHES, GREEN, GREY, INK, PURPLE, VERMILION, Drawing
from failmap.render.figures.page import Page

SIZE = (7.2, 8.8)
STEPS = 8  # in which a curve is drawn from one node to the next
KILONEWTONS = LoadScale(1e-3, "kN")


def figure(
    problem: ResolvedConfig,
    curve: CapacityCurve,
    stresses: Stresses,
    travel: Travel,
    joints: Sequence[Findings],
    names: Sequence[str],
) -> Page:
    """All but the marks on the curve of capacity is of the first joint."""
    page, first = Page(problem.plot, SIZE), joints[0]
    problem = replace(problem, load_case=first.load_case)
    assert first.capacity and first.capacity.bond_failure
    with page.styled():
        axes = page.subplot_mosaic(
            [["sketch", "sketch"], ["stresses", "capacity"], ["law", "travel"]],
            height_ratios=[1, 1.6, 1.3],
        )
        build = problem.design.build(problem.settings.refinement)
        is_assumed = problem.design.assumes_crack(first.load_case)
        layout = (build.around(first.crack_size) if is_assumed else build).layout(first.crack_size)
        sketch.draw(axes["sketch"], build, layout, first.crack_size, is_assumed)
        if plastic := first.capacity.bond_failure.plastic:
            sketch.shade_yielded(axes["sketch"], layout, plastic)
        _law(axes["law"], problem.design.with_layer(**first.capacity.weakest_properties))
        _travel(axes["travel"], travel, first.capacity.first_yield_load)
        _stresses(axes["stresses"], stresses, layout.layer.x)
        whose = f" ({symbols.literal(names[0][:24])})" if len(joints) > 1 else ""
        when = (
            f"under {first.capacity.bond_failure_load / 1e3:.4g} kN"
            if first.capacity.bond_failure_load
            else "with no load"
        )
        axes["stresses"].set_title(f"at failure, {when}{whose}")
        _capacity(axes["capacity"], curve, joints)
        are_alike = all(each.load_case.delta_T == first.load_case.delta_T for each in joints)
        axes["capacity"].set_title(
            "capacity against the crack" if are_alike else f"at one temperature{whose}"
        )
        for letter, name in zip("abcd", ("stresses", "capacity", "law", "travel"), strict=True):
            axes[name].set_title(f"({letter}) {axes[name].get_title()}")
        drawing = Drawing(
            [handle for ax in page.axes for handle in ax.get_legend_handles_labels()[0]]
        )
        drawing.afterwards.append(
            lambda: residual_figure.name(axes["capacity"], joints, names, KILONEWTONS)
        )
        page.finish([drawing], list(symbols.facts(problem).values()))
    return page


def between_nodes(x: Array, rows: Array) -> tuple[Array, Array]:
    """Smooth curves through the values at a mesh's nodes, with no peak that those do not have."""
    x, first = np.unique(x, return_index=True)
    fine = np.interp(np.linspace(0, x.size - 1, STEPS * (x.size - 1) + 1), np.arange(x.size), x)
    return fine, PchipInterpolator(x, rows[:, first], axis=1)(fine)


def _stresses(ax: Axes, stresses: Stresses, layer: tuple[float, float]) -> None:
    x, (peel, shear) = between_nodes(stresses.x, stresses.at_failure)
    ax.axhline(0, color=GREY, linewidth=0.6)
    ax.plot(x, shear, color=BLUE, linestyle=DASHES[1], label="shear stress")
    ax.plot(x, peel, color=VERMILION, label="peel stress")
    highest = max(peel.max(), np.abs(shear).max())
    if stresses.locked_in is not None:
        _, (peel, shear) = between_nodes(stresses.x, stresses.locked_in)
        ax.fill_between(
            x, shear, color=BLUE, alpha=0.22, linewidth=0, label="shear locked in, with no load"
        )
        ax.plot(
            x,
            peel,
            color=VERMILION,
            linewidth=1,
            linestyle=DASHES[3],
            label="peel locked in, with no load",
        )
        highest = max(highest, peel.max(), np.abs(shear).max())
    ax.set(xlabel="along the layer (mm)", ylabel="stress (MPa)", xlim=layer)
    ax.set_ylim(
        max(ax.get_ylim()[0], -2 * highest), 1.08 * highest
    )  # compression at a tip has no bound


def _law(ax: Axes, design: JointDesign) -> None:
    """In each mode alone. The layer's own elasticity is not in it."""
    softening = design.layer.softening
    for mode in design.modes:
        strength, toughness = (
            vars(design.layer)[word] for word in (YIELD_NAMES[mode], TOUGHNESS_NAMES[mode])
        )
        jumps = toughness / strength * np.array([0, 0, 1 - softening, 1 + softening])
        color, dashes = (BLUE, DASHES[1]) if mode is Loading.SHEAR else (VERMILION, DASHES[0])
        ax.plot(jumps, strength * np.array([0, 1, 1, 0]), color=color, linestyle=dashes)
    ax.set(xlabel="sliding or opening (mm)", ylabel="stress (MPa)", ylim=(0, None))
    ax.set_title(f"{design.layer.law_name} cohesive law")


def _travel(ax: Axes, travel: Travel, first_yield: float | None) -> None:
    force = travel.force / 1e3
    ax.plot(
        travel.travel, force, color=INK, linewidth=1.5, marker="x", markevery=[-1], clip_on=False
    )
    if first_yield is not None:
        at = np.interp(first_yield, travel.force, travel.travel), first_yield / 1e3
        ax.plot(*at, color=GREEN, marker="o", linestyle="None", clip_on=False, label="first yield")
    ax.set(xlabel="travel (mm)", ylabel="force (kN)", xlim=(0, None), ylim=(0, None))
    ax.set_title("up to the capacity, in a rigid machine")


def smooth(x: Array, y: Array) -> tuple[Array, Array]:
    known = np.isfinite(y)
    if known.sum() < 2:
        return x, y
    fine = np.linspace(x[known][0], x[known][-1], 300)
    return fine, PchipInterpolator(x[known], y[known])(fine)


def _capacity(ax: Axes, curve: CapacityCurve, joints: Sequence[Findings]) -> None:
    a, bond = curve.crack, curve.bond / 1e3
    label = "capacity" if curve.substrates_collapse.any() else "capacity of the bond"
    ax.plot(*smooth(a, bond), color=BLUE, linewidth=1.8, clip_on=False, label=label)
    if curve.band is not None:
        (fine, low), (_, high) = (smooth(a, each / 1e3) for each in curve.band)
        ax.fill_between(fine, low, high, **BAND)
    if np.isfinite(curve.substrate_yield).any():
        yields = curve.substrate_yield / 1e3
        ax.plot(
            a, yields, color=INK, linestyle=DASHES[2], marker=".", label="yield of the substrates"
        )
    highest = [bond.max(), *residual_figure.loads(ax, joints, KILONEWTONS)]
    if np.isfinite(curve.delamination).any():
        peels = curve.delamination / 1e3
        ax.plot(
            *smooth(a, peels), color=PURPLE, linestyle=DASHES[1], label="delamination, an estimate"
        )
        highest.append(peels.min())
    top = 1.15 * max([*highest, *(() if curve.band is None else curve.band[1] / 1.1e3)]) or 1.0
    if curve.collapse.min() / 1e3 < top:
        ax.plot(a, curve.collapse / 1e3, label="collapse of the bond", **LIMIT)
    residual_figure.stars(ax, joints, KILONEWTONS)
    ax.set(xlabel="crack length $a$ (mm)", ylabel="force (kN)", xlim=(0, a[-1]), ylim=(0, top))
