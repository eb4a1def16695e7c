"""Residual strength of a real joint against its crack's size."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from failmap import symbols
from failmap.assess.residual import Residual
from failmap.config.problem import Problem
from failmap.figures import page
from failmap.figures.look import BLUE, DASHES, INK, STAR, VERMILION, Drawing

MAX_LOADS = 3


def figure(problem: Problem, scene: Residual) -> Figure:
    plot, table, results = problem.plot, scene.table, scene.results
    drawn = Figure(figsize=plot.size or page.SIZE, dpi=plot.dpi, layout="constrained")  # type: ignore[arg-type]
    ax = drawn.add_subplot(xlabel="crack half-length $a$ (mm)", ylabel="shear stress (MPa)")
    a, closed = table["crack_half_length_mm"], table["tau_f_closed_form_MPa"]
    ax.plot(a, table["tau_f_full_field_MPa"], color=BLUE, linewidth=1.8, label="strength, full field")
    if np.isfinite(closed).any():
        jump = max(int(np.searchsorted(a, scene.border * (1 - 1e-12))), 0)
        broken = np.insert(a, jump, np.nan), np.insert(closed, jump, np.nan)
        ax.plot(*broken, color=VERMILION, linestyle=DASHES[1], label="strength, closed form")
    collapse = "collapse of the ligament" if problem.joint.h_over_W else "shear yield"
    ax.plot(a, table["net_section_MPa"], color="#c9ced4", linewidth=5, label=collapse, zorder=1)

    loads = {
        each["shear_stress_MPa"]: each["critical_crack_half_length_mm"]
        for each in results
        if each.get("shear_stress_MPa")
    }
    for load, critical in loads.items() if len(loads) <= MAX_LOADS else ():
        ax.axhline(load, color=INK, linewidth=0.9, label=f"load, {load:.4g} MPa")
        if critical:
            ax.plot([critical] * 2, [0, load], color=INK, linewidth=0.7, linestyle=DASHES[3])
            ax.plot(
                critical,
                load,
                "o",
                color=INK,
                markerfacecolor="white",
                markersize=7,
                label=f"critical crack, $a$ = {critical:.4g} mm",
            )
    for loaded, label in ((True, "joint under its load"), (False, "joint at its strength")):
        chosen = [each for each in results if ("shear_stress_MPa" in each) == loaded]
        points = [
            (each["crack_half_length_mm"], each["shear_stress_MPa" if loaded else "tau_f_MPa"]) for each in chosen
        ]
        if points:
            style: dict[str, Any] = {
                "markerfacecolor": STAR if loaded else "white",
                "markeredgewidth": 0.7,
                "clip_on": False,
            }
            ax.plot(
                *np.transpose(points),
                "*",
                color=INK,
                markersize=13 if len(results) <= 20 else 6,
                label=label,
                zorder=4,
                **style,
            )
    if problem.meshed:
        points = [(each["crack_half_length_mm"], each["tau_f_MPa"]) for each in results]
        label = f"strength, {symbols.MODELS[problem.model_name]}, {problem.model().edges} edges"
        ax.plot(*np.transpose(points), "s", color=BLUE, markerfacecolor="none", label=label)
    ax.set(xlim=(0, a[-1]), ylim=(0, 1.06 * max([table["net_section_MPa"][0], *loads])))
    facts = [fact for name, (fact, _) in symbols.facts(problem).items() if name not in ("model", "edges")]
    page.finish(drawn, [Drawing(list(ax.get_legend_handles_labels()[0]))], plot, facts)
    return drawn
