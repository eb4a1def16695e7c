"""One centre-cracked joint's result, for a person to read."""

from collections.abc import Iterator

from failmap.cases.problem import Problem
from failmap.mechanics import regimes
from failmap.models import CLOSED
from failmap.reports.assessment import Assessment
from failmap.reports.layout import amount, line, listed, page


def report(problem: Problem, found: Assessment) -> str:
    return page(
        _verdict(found),
        _inputs(problem, found),
        _strength(problem, found),
        _margins(found),
        _test(found),
        remarks(found),
    )


def _verdict(found: Assessment) -> Iterator[str]:
    if found.holds is not None:
        yield f"The joint {'HOLDS' if found.holds else 'FAILS'} under {found.shear_stress_MPa:.4g} MPa."


def _inputs(problem: Problem, found: Assessment) -> Iterator[str]:
    substrate, layer, size = problem.real.substrate, problem.real.layer, problem.real.size
    assert layer.E
    modulus = substrate.E or layer.E * problem.joint.modulus_ratio
    yield line("Substrates", f"E = {modulus / 1e3:.4g} GPa, nu = {substrate.nu:g}")
    properties = f"E = {layer.E / 1e3:.4g} GPa, nu = {layer.nu:g}, shear yield {layer.shear_yield:.4g} MPa"
    if layer.toughness:
        properties += f", toughness {layer.toughness:.4g} N/mm"
    yield line("Layer", f"{size.thickness:.4g} mm thick, {properties}")
    half = size.half_width
    yield line("Plate", f"{2 * half:.6g} mm wide (W = {half:.6g} mm)" if half else "infinitely wide")
    crack = found.crack_half_length_mm
    yield line("Crack", f"{2 * crack:.6g} mm long (a = {crack:.6g} mm)" if crack else "none")


def _strength(problem: Problem, found: Assessment) -> Iterator[str]:
    strength, closed = found.tau_f_MPa, found.tau_f_closed_form_MPa
    if not (strength and found.regime and found.governs and found.lefm):
        return
    how = f"{found.model}, {problem.edges} edges" if problem.edges else found.model
    yield line("Strength", f"{amount(strength, 'MPa')} ({how})")
    if closed and found.model != CLOSED:
        yield line("  closed form", f"{amount(closed, 'MPa')} ({closed / strength - 1:+.1%})")
    yield line("  ligament collapse", amount(found.net_section_MPa, "MPa"))
    yield line("Governed by", found.governs)
    meaning = regimes.MEANING[found.regime]
    if found.status != regimes.OK:
        meaning = f"{meaning.partition(',')[0]}; {found.status}"
    yield line("Regime", f"{found.regime}: {meaning}")
    lengths = {
        "ls =": found.ls_mm,
        "plastic zone at failure Rp =": found.rp_mm,
        "stress plateau": found.plateau_extent_mm,
    }
    yield line("Lengths", ", ".join(f"{name} {amount(value, 'mm')}" for name, value in lengths.items() if value))
    yield line("LEFM", found.lefm)


def _margins(found: Assessment) -> Iterator[str]:
    if found.shear_stress_MPa is None:
        return
    critical = found.critical_crack_half_length_mm
    size = f"{amount(2 * critical, 'mm')} long (a = {amount(critical, 'mm')})" if critical else amount(None)
    yield line("Load", amount(found.shear_stress_MPa, "MPa"))
    yield line("Reserve factor", amount(found.reserve_factor))
    yield line("Critical crack", size)
    yield line("Toughness required", amount(found.required_toughness_N_per_mm, "N/mm"))


def _test(found: Assessment) -> Iterator[str]:
    if found.failure_stress_MPa is None:
        return
    toughness = amount(found.inferred_toughness_N_per_mm, "N/mm")
    yield line("Failed in test at", amount(found.failure_stress_MPa, "MPa"))
    yield line("Toughness inferred", f"at least {toughness}" if found.inferred_toughness_is_lower_bound else toughness)


def remarks(found: Assessment) -> Iterator[str]:
    yield from listed("Notes", found.notes)
    yield from listed("Warnings", found.warnings)
    yield from listed("Limits", found.limits)
    yield from listed("Sources", found.sources.values())
