"""One joint's result, for a person to read."""

import re
import textwrap

from failmap.assess import trust
from failmap.assess.margins import Result
from failmap.config.problem import Problem
from failmap.kinds import CLOSED
from failmap.mechanics import regimes

WIDTH, INDENT = 100, 22


def _line(label: str, text: str) -> str:
    """A label, and text wrapped beside it; a number stays with its unit."""
    tied = re.sub(r"(?<=\d) (?=mm|[MG]Pa|N/mm)", "\0", text)
    hanging = " " * (INDENT + 2 * text.startswith("- "))
    wrapped = textwrap.fill(
        tied, WIDTH, initial_indent=f"{label:<{INDENT}}", subsequent_indent=hanging, break_on_hyphens=False
    )
    return wrapped.replace("\0", " ")


def _amount(value: float | None, unit: str = "") -> str:
    if value is None:
        return "none (see the notes)"
    return (f"{value:.0f}" if 1e4 <= value < 1e9 else f"{value:#.4g}".rstrip(".")) + f" {unit}".rstrip()


def _inputs(problem: Problem, result: Result) -> list[str]:
    real, crack = problem.specimen, result["crack_half_length_mm"]
    substrate = real.substrate_modulus or (real.layer_modulus or 0) * real.joint.modulus_ratio
    layer = f"E = {(real.layer_modulus or 0) / 1e3:.4g} GPa, nu = {real.joint.nu_layer:g}"
    layer += f", shear yield {real.shear_yield:.4g} MPa"
    layer += f", toughness {real.toughness:.4g} N/mm" if real.toughness else ""
    plate = (
        f"{2 * real.half_width:.6g} mm wide (W = {real.half_width:.6g} mm)" if real.half_width else "infinitely wide"
    )
    return [
        _line("Substrates", f"E = {substrate / 1e3:.4g} GPa, nu = {real.joint.nu_substrate:g}"),
        _line("Layer", f"{real.thickness:.4g} mm thick, {layer}"),
        _line("Plate", plate),
        _line("Crack", f"{2 * crack:.6g} mm long (a = {crack:.6g} mm)" if crack else "none"),
    ]


def _strength(problem: Problem, result: Result) -> list[str]:
    edges = problem.model().edges if problem.specimen.half_width else None
    lines = [
        _line(
            "Strength",
            f"{_amount(result['tau_f_MPa'], 'MPa')} ({result['model']}{f', {edges} edges' if edges else ''})",
        )
    ]
    if (closed := result["tau_f_closed_form_MPa"]) and result["model"] != CLOSED:
        lines.append(_line("  closed form", f"{_amount(closed, 'MPa')} ({closed / result['tau_f_MPa'] - 1:+.1%})"))
    lengths = f"ls = {_amount(result['ls_mm'], 'mm')}"
    lengths += f", plastic zone at failure Rp = {_amount(result['rp_mm'], 'mm')}" if result["rp_mm"] else ""
    lengths += f", stress plateau {_amount(result['plateau_extent_mm'], 'mm')}" if result["plateau_extent_mm"] else ""
    meaning = regimes.MEANING[result["regime"]]
    if result["status"] != regimes.OK:
        meaning = f"{meaning.partition(',')[0]}; {result['status']}"
    return [
        *lines,
        _line("  ligament collapse", _amount(result["net_section_MPa"], "MPa")),
        _line("Governed by", result["governs"]),
        _line("Regime", f"{result['regime']}: {meaning}"),
        _line("Lengths", lengths),
        _line("LEFM", result["lefm"]),
    ]


def _margins(result: Result) -> list[str]:
    critical = result["critical_crack_half_length_mm"]
    size = f"{_amount(2 * critical, 'mm')} long (a = {_amount(critical, 'mm')})" if critical else _amount(None)
    return [
        _line("Load", _amount(result["shear_stress_MPa"], "MPa")),
        _line("Reserve factor", _amount(result["reserve_factor"])),
        _line("Critical crack", size),
        _line("Toughness required", _amount(result["required_toughness_N_per_mm"], "N/mm")),
    ]


def text(problem: Problem, result: Result) -> str:
    """The report."""
    blocks = [_inputs(problem, result)]
    if result.get("holds") is not None:
        blocks.insert(
            0, [f"The joint {'HOLDS' if result['holds'] else 'FAILS'} under {result['shear_stress_MPa']:.4g} MPa."]
        )
    if result["tau_f_MPa"]:
        blocks.append(_strength(problem, result))
    if "reserve_factor" in result:
        blocks.append(_margins(result))
    if "failure_stress_MPa" in result:
        least = "at least " * bool(result["inferred_toughness_is_lower_bound"])
        toughness = least + _amount(result["inferred_toughness_N_per_mm"], "N/mm")
        blocks.append(
            [
                _line("Failed in test at", _amount(result["failure_stress_MPa"], "MPa")),
                _line("Toughness inferred", toughness),
            ]
        )
    remarks = {"Notes": result["notes"], "Warnings": result["warnings"], "Limits": trust.LIMITS}
    remarks["Sources"] = list(trust.sources(problem).values())
    blocks.append(
        [_line("" if i else label, f"- {each}") for label, texts in remarks.items() for i, each in enumerate(texts)]
    )
    return "\n\n".join("\n".join(block) for block in blocks)
