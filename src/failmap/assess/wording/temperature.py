"""What is said of a change of temperature, or of none."""

from collections.abc import Iterator

from failmap.assess.critical_temperature import FARTHEST
from failmap.assess.findings import Findings
from failmap.config.degrees import FREEZING
from failmap.joint.capacity import Absent, value_or_none
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import Material
from failmap.remarks import Remark
from failmap.render.blocks import Fact


def _expansion(material: Material) -> str:
    known = [
        each for each in (material.expansion, material.transverse_expansion) if each is not None
    ]
    return " and ".join(f"{1e6 * each:.4g}" for each in known)


def input_facts(design: JointDesign, found: Findings) -> Iterator[Fact]:
    load_case = found.load_case
    if load_case.delta_T is None:
        return
    words = f"{load_case.delta_T:+.4g} K from that at which it is free of stress"
    if load_case.temperature and load_case.stress_free_temperature:
        service, free = (
            load_case.temperature - FREEZING,
            load_case.stress_free_temperature - FREEZING,
        )
        words = f"{service:.4g} °C, which is {load_case.delta_T:+.4g} K from {free:.4g} °C, where it is free of stress"
    yield Fact("Temperature", words)
    parts = {
        "substrate": design.substrate,
        "second substrate": design.second_substrate,
        "layer": design.layer,
    }
    listed = ", ".join(f"{name} {_expansion(each)}" for name, each in parts.items())
    yield Fact("expansions, ppm/K", listed, is_detail=True)


def critical_facts(found: Findings) -> Iterator[Fact]:
    if (change := value_or_none(found.critical_delta_T)) is None:
        return
    free = found.load_case.stress_free_temperature
    reached = f", which is {free + change - FREEZING:.4g} °C" if free and free + change > 0 else ""
    yield Fact(
        "Critical change",
        f"{change:+.4g} K{reached}, {'under the load' if found.load else 'with no load'}",
    )


def _are_unlike(design: JointDesign) -> bool:
    """Whether the substrates may expand unlike."""
    first, second = design.substrates
    if first.is_ply or second.is_ply or None in (first.expansion, second.expansion):
        return first.law != second.law
    return first.expansion != second.expansion


def warnings(design: JointDesign, load_case: LoadCase) -> Iterator[Remark]:
    if load_case.delta_T is None and _are_unlike(design):
        text = (
            "the substrates are unlike, and no change of temperature since the cure is assumed; one can take most of "
            "the capacity, so give joint.temperature_change"
        )
        yield Remark("no-temperature-change", text, text)
    elif load_case.delta_T:
        text = "every property must be that at the temperature of service; none is corrected for it"
        yield Remark("service-properties", text, text)


def notes(found: Findings) -> Iterator[Remark]:
    if found.critical_delta_T is Absent.ABOVE_RANGE:
        yield Remark(
            "no-critical-change",
            f"no critical change of temperature: it lies beyond {FARTHEST:g} K",
        )
    elif found.critical_delta_T is Absent.FAILS_REGARDLESS:
        yield Remark(
            "no-critical-change",
            "no critical change of temperature: the joint fails at each that was tried",
        )
