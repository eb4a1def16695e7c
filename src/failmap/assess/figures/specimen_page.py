"""A specimen's figure: its sketch, and graphs of stresses, capacity, cohesive law and travel."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from failmap.assess.figures import specimen_curves
from failmap.assess.figures.joint_marks import COLLAPSE_STYLE, SCATTER_BAND_STYLE, JointMarks
from failmap.assess.figures.specimen_curves import BondStresses, CapacityCurve, TravelCurve
from failmap.assess.findings import Findings
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.design import JointDesign
from failmap.joint.models.specimen import SpecimenModel
from failmap.loading import Loading
from failmap.numerics import pchip
from failmap.numerics.ranges import Array
from failmap.render.csv_text import Columns
from failmap.render.figures import parameter_labels, sketch, symbols
from failmap.render.figures.look import BLUE, DASHES, GREEN, GREY, INK, PURPLE, VERMILION, Drawing
from failmap.render.figures.page import Page

PAGE_SIZE = (7.2, 8.8)  # inches
MAX_LABEL_LENGTH = 24
#: A stress is drawn in this many steps from one node of the mesh to the next.
STEPS_PER_NODE = 8


def draw(
    config: ResolvedConfig, model: SpecimenModel, joints: Sequence[Findings], labels: Sequence[str]
) -> tuple[Page, dict[str, Columns]]:
    """Return the figure of one design, and its tables by their files' endings.

    Every joint is marked on the graph of capacity. All else is of the first joint.
    """
    first = joints[0]
    capacity = first.capacity
    assert capacity
    curve = specimen_curves.capacity_curve(model, joints)
    stresses, travel = specimen_curves.stresses_and_travel(model, first)
    if model.design.scattered_inputs(first.load_case):
        from failmap.joint.probability import percentiles

        band = percentiles.capacity_band(model, first.load_case, curve.crack, curve.failure_load)
        curve = replace(curve, band=band)

    config = replace(config, load_case=first.load_case)
    page = Page(config.plot, PAGE_SIZE)
    with page.styled():
        axes = page.subplot_mosaic(
            [["sketch", "sketch"], ["stresses", "capacity"], ["law", "travel"]],
            height_ratios=[1, 1.6, 1.3],
        )
        layer_span = _draw_sketch(axes["sketch"], config, first)
        _draw_law(axes["law"], config.design.with_layer(**capacity.weakest_properties))
        _draw_travel(axes["travel"], travel, capacity.first_yield_load)
        _draw_stresses(axes["stresses"], stresses, layer_span)
        marks = JointMarks(axes["capacity"], joints, 1e-3, "kN")
        _draw_capacity(axes["capacity"], curve, marks)

        which_joint = ""
        if len(joints) > 1:
            which_joint = f" ({symbols.literal(labels[0][:MAX_LABEL_LENGTH])})"
        load = "with no load"
        if capacity.bond_failure_load:
            load = f"under {capacity.bond_failure_load / 1e3:.4g} kN"
        capacity_title = "capacity against crack length"
        if any(joint.load_case.delta_T != first.load_case.delta_T for joint in joints):
            capacity_title = f"at one temperature{which_joint}"
        axes["stresses"].set_title(f"(a) at failure, {load}{which_joint}")
        axes["capacity"].set_title(f"(b) {capacity_title}")
        axes["law"].set_title(f"(c) {config.design.layer.law_name} cohesive law")
        axes["travel"].set_title("(d) load–displacement curve")

        handles = [handle for ax in page.axes for handle in ax.get_legend_handles_labels()[0]]
        drawing = Drawing(handles)
        drawing.label_steps.append(lambda: marks.draw_labels(labels))
        page.finish([drawing], list(parameter_labels.of_config(config).values()))
    tables = {"csv": curve.table(), "stresses.csv": stresses.table(), "travel.csv": travel.table()}
    return page, tables


def _draw_sketch(ax: Axes, config: ResolvedConfig, joint: Findings) -> tuple[float, float]:
    """Draw the specimen with any plastic zones in its substrates. Return the layer's span of x."""
    build = config.design.specimen_body(config.settings.refinement)
    is_assumed = config.design.assumes_crack(joint.load_case)
    cracked_build = build.with_assumed_cracks(joint.crack_size) if is_assumed else build
    layout = cracked_build.layout(joint.crack_size)
    sketch.draw(ax, build, layout, joint.crack_size, is_assumed)
    assert joint.bond_failure
    if plastic := joint.bond_failure.plastic:
        sketch.shade_yielded(ax, layout, plastic)
    return layout.layer.x


def between_nodes(x: Array, rows: Array) -> tuple[Array, Array]:
    """Return a finer x, and each row of nodal values interpolated to it.

    The interpolation is by monotone cubics (PCHIP), so it adds no peak that the nodes do not have.
    """
    nodes, first_indices = np.unique(x, return_index=True)
    last = nodes.size - 1
    fine_indices = np.linspace(0, last, STEPS_PER_NODE * last + 1)
    fine_x = np.interp(fine_indices, np.arange(nodes.size), nodes)
    return fine_x, pchip.interpolate(nodes, rows[:, first_indices], fine_x, axis=1)


def _draw_stresses(ax: Axes, stresses: BondStresses, layer_span: tuple[float, float]) -> None:
    x, (peel, shear) = between_nodes(stresses.x, stresses.at_failure)
    ax.axhline(0, color=GREY, linewidth=0.6)
    ax.plot(x, shear, color=BLUE, linestyle=DASHES[1], label="shear stress")
    ax.plot(x, peel, color=VERMILION, label="peel stress")
    highest = max(peel.max(), np.abs(shear).max())
    if stresses.locked_in is not None:
        _, (peel, shear) = between_nodes(stresses.x, stresses.locked_in)
        label = "residual shear stress"
        ax.fill_between(x, shear, color=BLUE, alpha=0.22, linewidth=0, label=label)
        label = "residual peel stress"
        ax.plot(x, peel, color=VERMILION, linewidth=1, linestyle=DASHES[3], label=label)
        highest = max(highest, peel.max(), np.abs(shear).max())
    ax.set(xlabel="position along the bondline (mm)", ylabel="stress (MPa)", xlim=layer_span)
    lowest, _ = ax.get_ylim()
    ax.set_ylim(max(lowest, -2 * highest), 1.08 * highest)  # compression at a tip has no bound


def _draw_law(ax: Axes, design: JointDesign) -> None:
    """Draw the cohesive law in each mode alone, without the layer's own elasticity."""
    layer = design.layer
    for mode in design.modes:
        strength = layer.yield_in(mode)
        toughness = layer.toughness_in(mode)
        assert strength and toughness
        corners = np.array([0, 0, 1 - layer.softening, 1 + layer.softening])
        separations = toughness / strength * corners
        tractions = [0, strength, strength, 0]
        if mode is Loading.SHEAR:
            ax.plot(separations, tractions, color=BLUE, linestyle=DASHES[1])
        else:
            ax.plot(separations, tractions, color=VERMILION, linestyle=DASHES[0])
    ax.set(xlabel="sliding or opening (mm)", ylabel="stress (MPa)", ylim=(0, None))


def _draw_travel(ax: Axes, curve: TravelCurve, first_yield_load: float | None) -> None:
    force = curve.force / 1e3
    ax.plot(
        curve.travel, force, color=INK, linewidth=1.5, marker="x", markevery=[-1], clip_on=False
    )
    if first_yield_load is not None:
        travel = np.interp(first_yield_load, curve.force, curve.travel)
        ax.plot(
            travel, first_yield_load / 1e3, "o", color=GREEN, clip_on=False, label="first yield"
        )
    ax.set(xlabel="displacement (mm)", ylabel="force (kN)", xlim=(0, None), ylim=(0, None))


def _smooth(x: Array, y: Array) -> tuple[Array, Array]:
    """Return a curve of monotone cubics through those points whose y is finite."""
    known = np.isfinite(y)
    if known.sum() < 2:
        return x, y
    x = x[known]
    fine_x = np.linspace(x[0], x[-1], 300)
    return fine_x, pchip.interpolate(x, y[known], fine_x)


def _draw_capacity(ax: Axes, curve: CapacityCurve, marks: JointMarks) -> None:
    """Draw the force of each way of failing against the crack length, in kN."""
    cracks = curve.crack
    bond = curve.bond / 1e3
    label = "capacity" if curve.substrates_collapse.any() else "capacity of the bond"
    ax.plot(*_smooth(cracks, bond), color=BLUE, linewidth=1.8, clip_on=False, label=label)
    forces_in_view = [bond.max()]

    if curve.band is not None:
        (fine_cracks, low), (_, high) = (_smooth(cracks, row / 1e3) for row in curve.band)
        ax.fill_between(fine_cracks, low, high, **SCATTER_BAND_STYLE)
        forces_in_view.extend(curve.band[1] / 1.1e3)  # the band needs less room above it
    if np.isfinite(curve.substrate_yield).any():
        label = "adherend yield"
        substrate_yield = curve.substrate_yield / 1e3
        ax.plot(cracks, substrate_yield, color=INK, linestyle=DASHES[2], marker=".", label=label)
    forces_in_view += marks.draw_loads()
    if np.isfinite(curve.delamination).any():
        label = "delamination (estimate)"
        delamination = curve.delamination / 1e3
        ax.plot(*_smooth(cracks, delamination), color=PURPLE, linestyle=DASHES[1], label=label)
        forces_in_view.append(delamination.min())

    top = 1.15 * max(forces_in_view) or 1.0
    collapse = curve.collapse / 1e3
    if collapse.min() < top:
        ax.plot(cracks, collapse, label="fully plastic load", **COLLAPSE_STYLE)
    marks.draw_stars()
    ax.set(xlabel="crack length $a$ (mm)", ylabel="force (kN)", xlim=(0, cracks[-1]), ylim=(0, top))
