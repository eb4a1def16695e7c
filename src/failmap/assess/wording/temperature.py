"""What a report says of a specimen's temperature change, or of the lack of one."""

from collections.abc import Iterator

from failmap.assess.critical_temperature import MAX_DELTA_T
from failmap.assess.findings import Findings
from failmap.config.values.degrees import FREEZING
from failmap.joint.capacity import Absent, value_or_none
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import Material
from failmap.remarks import Remark
from failmap.render.blocks import Fact

NO_CRITICAL_CHANGE_REASONS = {
    Absent.ABOVE_RANGE: f"it lies beyond {MAX_DELTA_T:g} K",
    Absent.FAILS_REGARDLESS: "the joint fails at every temperature that was tried",
}


def input_facts(design: JointDesign, load_case: LoadCase) -> Iterator[Fact]:
    """Yield the temperature change, if one is given, and the coefficients of expansion."""
    if load_case.delta_T is None:
        return
    text = f"ΔT = {load_case.delta_T:+.4g} K from the stress-free temperature"
    if load_case.temperature and load_case.stress_free_temperature:
        service_celsius = load_case.temperature - FREEZING
        stress_free_celsius = load_case.stress_free_temperature - FREEZING
        text = (
            f"{service_celsius:.4g} °C (ΔT = {load_case.delta_T:+.4g} K from the stress-free "
            f"temperature, {stress_free_celsius:.4g} °C)"
        )
    yield Fact("Temperature", text)
    yield Fact(
        "CTE, ppm/K",
        f"adherend {_expansion_in_ppm(design.substrate)}, second adherend "
        f"{_expansion_in_ppm(design.second_substrate)}, adhesive {_expansion_in_ppm(design.layer)}",
        is_detail=True,
    )


def _expansion_in_ppm(material: Material) -> str:
    expansions = (material.expansion, material.transverse_expansion)
    return " and ".join(f"{1e6 * alpha:.4g}" for alpha in expansions if alpha is not None)


def critical_change_facts(findings: Findings) -> Iterator[Fact]:
    """Yield the critical temperature change, and the temperature if it is above absolute zero."""
    delta_T = value_or_none(findings.critical_delta_T)
    if delta_T is None:
        return
    text = f"ΔT = {delta_T:+.4g} K"
    stress_free = findings.load_case.stress_free_temperature
    if stress_free and stress_free + delta_T > 0:
        text = f"{stress_free + delta_T - FREEZING:.4g} °C ({text})"
    loading = "under the load" if findings.load else "with no load"
    yield Fact("Critical temperature", f"{text}, {loading}")


def warnings(design: JointDesign, load_case: LoadCase) -> Iterator[Remark]:
    """Warn that a temperature change is missing, or that properties are not corrected for it."""
    if load_case.delta_T is None and _may_expand_differently(*design.substrates):
        text = (
            "the adherends are dissimilar, and no temperature change since the cure is assumed. "
            "Thermal stress can remove most of the capacity, so give joint.temperature_change"
        )
        yield Remark("no-temperature-change", text, assumption=text)
    elif load_case.delta_T:
        text = (
            "every property must be given at the service temperature, because none is corrected "
            "for temperature"
        )
        yield Remark("service-properties", text, assumption=text)


def _may_expand_differently(first: Material, second: Material) -> bool:
    if first.is_ply or second.is_ply or None in (first.expansion, second.expansion):
        return first.law != second.law
    return first.expansion != second.expansion


def notes(findings: Findings) -> Iterator[Remark]:
    """Say why the search found no critical temperature change."""
    if findings.critical_delta_T in NO_CRITICAL_CHANGE_REASONS:
        reason = NO_CRITICAL_CHANGE_REASONS[findings.critical_delta_T]
        yield Remark("no-critical-change", f"no critical temperature: {reason}")
