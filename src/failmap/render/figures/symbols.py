"""Config keys and table columns as mathematical symbols, for axes, legends and headings."""

import re
from collections.abc import Collection
from typing import Any

from failmap.config import names
from failmap.config.resolved import ResolvedConfig
from failmap.loading import Loading

#: The symbol of each key or column, in matplotlib's mathtext, as it is written for shear.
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
#: What follows the symbol in the label of an axis.
_SUFFIXES = {
    "x_behind": " behind the tip",
    "relative_to_tip": " over its value at the tip",
    "phase_angle_deg": " (degrees)",
    "shear_stress_MPa": " (MPa)",
    "normal_stress_MPa": " (MPa)",
}
MODELS = {
    "closed-form": "closed form",
    "full-field": "full field",
    "fe-strip-yield": "FE strip yield",
    "fe-j2": "FE J2",
}


def literal(text: str) -> str:
    """Escape text, so that matplotlib does not read it as mathematics."""
    return text.replace("$", r"\$")


def without_mathematics(label: str) -> str:
    """Return the label of one of a figure's parameters as plain text, for a caption."""

    def as_plain_text(formula: re.Match[str]) -> str:
        return formula[1].replace("_", "").replace(r"\nu", "ν").replace(r"\Delta ", "Δ")

    label = label.replace(axis_label("k_remote"), "k_remote")
    return re.sub(r"\$(.*?)\$", as_plain_text, label)


def axis_label(name: str) -> str:
    """Return the label of a column or a dotted key: its symbol, or else its short name."""
    name = names.short_key(name)
    if name not in SYMBOLS:
        return name
    return f"${SYMBOLS[name]}${_SUFFIXES.get(name, '')}"


def symbol_key(config: ResolvedConfig, key: str) -> str:
    """Return the name under which a config's key has its symbol.

    A specimen's crack length and width are a and b, whereas those of a plate are 2a and 2W.
    """
    if config.design.specimen and key in ("joint.crack_length", "geometry.width"):
        return f"specimen_{names.short_key(key)}"
    return key


def value_label(key: str, value: Any) -> str:
    """Return a key with its value, for a legend or a heading, as in "$h/W$ = 0.01"."""
    if key == "model":
        return MODELS[value]
    if key == "loading":
        return str(value)
    if key == "crack_half_length_mm":
        return f"$a$ = {value:.4g} mm"
    if value is None and "substrate_thickness" in key:
        return f"{axis_label(key)} → ∞"
    text = f"{value:.6g}" if isinstance(value, float) else literal(str(value))
    if key == "geometry.specimen":
        return text
    if key in ("geometry.edges", "materials.layer", "materials.substrate"):
        return f"{text} {key.partition('.')[2]}"
    return f"{axis_label(key)} = {text}"


def for_loadings(loadings: Collection[Loading], label: str) -> str:
    """Rewrite a label for shear, so that tau is sigma in tension, or "tau or sigma" for both."""

    def rewritten(match: re.Match[str]) -> str:
        formulas = {Loading.SHEAR: match[0], Loading.TENSION: match[0].replace(r"\tau", r"\sigma")}
        distinct = dict.fromkeys(formulas[loading] for loading in sorted(loadings))
        return " or ".join(distinct)

    return re.sub(r"(?<!\\)\$[^$]*\$", rewritten, label)
