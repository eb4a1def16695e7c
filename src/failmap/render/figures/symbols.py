"""Keys and columns as mathematics, and the statement of a figure's parameters."""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from failmap.config.definition.meaning import Topic
from failmap.config.requests import file_names
from failmap.config.requests.axes import Axis
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.values import layup
from failmap.config.values.degrees import FREEZING
from failmap.loading import Loading

#: Parameters by name, each as a figure states it.
Facts = dict[str, str]

SYMBOLS = {
    "a_over_h": "a/h",
    "ls_over_h": "l_s/h",
    "tau_over_tau_y": r"\tau/\tau_y",
    "x_over_h": "x/h",
    "x_behind": "x/h",
    "y_over_h": "y/h",
    "c_over_h": "c/h",
    "k_remote": r"K^\infty/(\tau_y\sqrt{h})",
    "rp_over_h": "R_p/h",
    "tau_bar": r"\bar{\tau} = \tau\sqrt{h}/K^{\mathrm{tip}}",
    "stress_over_k_tip": r"\tau\sqrt{h}/K^{\mathrm{tip}}",
    "stress_over_k_remote": r"\tau\sqrt{h}/K^\infty",
    "opening_over_sliding": r"\delta_\mathrm{I}/\delta_\mathrm{II}",
    "relative_to_tip": r"\delta_\mathrm{I}/\delta_\mathrm{II}",
    "phase_angle_deg": r"\phi",
    "alpha": r"\alpha",
    "beta": r"\beta",
    "modulus_ratio": "E_1/E_2",
    "nu": r"\nu",
    "substrate.nu": r"\nu_1",
    "layer.nu": r"\nu_2",
    "substrate.E": "E_1",
    "layer.E": "E_2",
    "layer.shear_yield": r"\tau_y",
    "h_over_W": "h/W",
    "thickness": "h",
    "substrate_thickness": "H",
    "substrate_thickness_over_h": "H/h",
    "layer.tensile_yield": r"\sigma_y",
    "half_width": "W",
    "width": "2W",
    "second_substrate_thickness": "H_2",
    "temperature_change": r"\Delta T",
    "crack_half_length": "a",
    "crack_length": "2a",
    "specimen_crack_length": "a",
    "specimen_width": "b",
    "crack_half_length_mm": "a",
    "shear_stress_MPa": r"\tau",
    "normal_stress_MPa": r"\sigma",
}
_WORDS = {
    "x_behind": " behind the tip",
    "relative_to_tip": " over its value at the tip",
    "phase_angle_deg": " (degrees)",
    "shear_stress_MPa": " (MPa)",
    "normal_stress_MPa": " (MPa)",
}
#: A map's labels, by a part of what they say of a plate, as they read for a lap.
OF_LAPS = {
    "1 - a/W": "the bond collapses, whatever the letter",
    "no ligament": "no bond is left",
    r"contours of $\tau_f": r"force over $\tau_y$ × the whole overlap's area",
    "other materials": "joint of another design",
}
MODELS = {
    "closed-form": "closed form",
    "full-field": "full field",
    "fe-strip-yield": "FE strip yield",
    "fe-j2": "FE J2",
}


def literal(text: str) -> str:
    """Text that matplotlib will not read as mathematics."""
    return text.replace("$", r"\$")


def plain(fact: str) -> str:
    """One of `facts` without its mathematics, for a caption."""
    fact = fact.replace(axis("k_remote"), "k_remote")
    return re.sub(
        r"\$(.*?)\$",
        lambda match: match[1].replace("_", "").replace(r"\nu", "ν").replace(r"\Delta ", "Δ"),
        fact,
    )


def axis(name: str) -> str:
    """The label of an axis, from a column or a dotted key."""
    name = file_names.short_key(name)
    return f"${SYMBOLS[name]}${_WORDS.get(name, '')}" if name in SYMBOLS else name


def key_of(problem: ResolvedConfig, key: str) -> str:
    """Return the name under which a key has its symbol: a specimen's crack is a, where a centre crack's is 2a."""
    if problem.design.specimen and key in ("joint.crack_length", "geometry.width"):
        return f"specimen_{file_names.short_key(key)}"
    return key


def stated(key: str, value: Any) -> str:
    """`key = value`, for a legend or a heading."""
    if key == "model":
        return MODELS[value]
    if key == "loading":
        return str(value)
    if value is None and "substrate_thickness" in key:
        return f"{axis(key)} → ∞"
    shown = f"{value:.6g}" if isinstance(value, float) else literal(str(value))
    if key == "crack_half_length_mm":
        return f"$a$ = {value:.4g} mm"
    if key == "geometry.specimen":
        return shown
    if key == "geometry.edges":
        return f"{shown} edges"
    if key in ("materials.layer", "materials.substrate"):
        return f"{shown} {key.partition('.')[2]}"
    return f"{axis(key)} = {shown}"


def under(loadings: Collection[Loading], label: str) -> str:
    """A label that was written for shear, as it reads under these loadings."""

    def reworded(match: re.Match[str]) -> str:
        in_tension = match[0].replace(r"\tau", r"\sigma")
        return " or ".join(
            dict.fromkeys(
                in_tension if each is Loading.TENSION else match[0] for each in sorted(loadings)
            )
        )

    return re.sub(r"(?<!\\)\$[^$]*\$", reworded, label)


def _specimen_facts(problem: ResolvedConfig) -> Facts:
    design, sizes = problem.design, problem.design.specimen_dimensions
    assert design.specimen
    found = {"specimen": design.specimen.title} | _materials(problem)
    depths = dict.fromkeys(
        f"{sizes[word]:.4g}" for word in ("substrate_thickness", "second_substrate_thickness")
    )
    found["h"] = f"$h$ = {sizes['thickness']:.4g} mm"
    found["H"] = f"$H$ = {' and '.join(depths)} mm"
    for word in [*design.specimen.lengths, "width"]:
        found[word] = f"{word.replace('_', ' ')} {sizes[word]:.4g} mm"
    first, second = (
        layup.shortest(each.layup) if each.is_ply else "" for each in design.substrates
    )
    found["layup"] = first and f"{'substrates' if first == second else 'substrate'} {first}"
    found["second layup"] = f"second substrate {second}" if second not in ("", first) else ""
    found["height"] = "" if design.ratios.c_over_h == 0.5 else f"$c/h$ = {design.ratios.c_over_h:g}"
    found["heat"] = (
        ""
        if problem.load_case.delta_T is None
        else rf"$\Delta T$ = {problem.load_case.delta_T:+.4g} K".replace("-", "−")
    )
    laws: dict[float, str] = {0: "", 1: f"{design.layer.law_name} law"}
    found["softening"] = laws.get(design.layer.softening, f"softening {design.layer.softening:g}")
    for word, title in (("yield_stress", "plastic from"), ("hardening", "hardening")):
        values = dict.fromkeys(f"{vars(each)[word]:.4g}" for each in design.metals.values())
        found[word] = f"{title} {' and '.join(values)} MPa" if values else ""
    free = problem.load_case.stress_free_temperature
    found["free"] = f"free of stress at {free - FREEZING:.4g} °C" if free else ""
    return found


def _materials(problem: ResolvedConfig) -> Facts:
    named = {
        part: problem.material_name(f"materials.{part}")
        for part in ("substrate", "second_substrate", "layer")
    }
    return {part: f"{name} {part.replace('_', ' ')}" for part, name in named.items() if name}


def facts(problem: ResolvedConfig) -> Facts:
    """A problem's parameters."""
    return {name: fact for name, fact in every_fact(problem, {}).items() if fact}


def every_fact(problem: ResolvedConfig, grid: Mapping[str, Axis]) -> Facts:
    """One that goes without saying is empty."""
    if problem.design.specimen:
        return _specimen_facts(problem)
    joint, size, found = problem.design.ratios, problem.design.dimensions, _materials(problem)
    if size.thickness:
        found["h"] = f"$h$ = {size.thickness:.4g} mm"
    ratio = (
        f"{joint.modulus_ratio:.4g}" if joint.modulus_ratio < 1e4 else f"{joint.modulus_ratio:.0f}"
    )
    found["ratio"] = f"$E_1/E_2$ = {ratio}"
    found["nu1"] = rf"$\nu_1$ = {joint.nu_substrate:g}"
    found["nu2"] = rf"$\nu_2$ = {joint.nu_layer:g}"
    if Topic.PLATE in problem.kind.topics:
        width = "→ 0" if math.isinf(joint.half_width) else f"= {joint.h_over_W:.4g}"
        found["width"] = f"$h/W$ {width}"
        depth = "→ ∞" if joint.is_thick else f"= {joint.substrate_thickness_over_h:.4g}"
        found["depth"] = f"$H/h$ {depth}"
        if problem.settings.loading is Loading.TENSION:
            found["loading"] = "tension"
        if problem.edges:
            found["edges"] = f"{problem.edges} edges"
    elif grid and "c_over_h" not in grid:
        found["height"] = f"$c/h$ = {joint.c_over_h:g}"
    elif isinstance(heights := grid.get("c_over_h"), tuple) and len(heights) == 1:
        found["height"] = f"$c/h$ = {heights[0]:g}"
    if isinstance(loads := grid.get("k_remote"), tuple) and len(loads) == 1:
        found["load"] = stated("k_remote", loads[0])
    if problem.kind_name != "model-error":
        found["model"] = MODELS[problem.model_name]
    return found


def common_facts(problems: Sequence[ResolvedConfig]) -> list[str]:
    """The parameters that no problem contradicts."""
    return common([every_fact(problem, {}) for problem in problems])


def common(every: Sequence[Facts]) -> list[str]:
    """The parameters that none of several statements contradicts."""
    merged = {name: fact for each in every for name, fact in each.items()}
    common = {
        name: fact
        for name, fact in merged.items()
        if all(each.get(name, fact) == fact for each in every)
    }
    if any(each.get("loading") != merged.get("loading") for each in every):
        common.pop("loading", None)
    by_model = {
        (each["model"], each["edges"]): None for each in every if {"model", "edges"} <= each.keys()
    }
    if "edges" not in common and len(by_model) == len(
        dict(by_model.keys())
    ):  # each model has its own
        common |= {model: f"{model}: {edges}" for model, edges in by_model}
    return list(filter(None, common.values()))
