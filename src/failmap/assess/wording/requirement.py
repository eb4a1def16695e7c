"""What is said of a required reserve and an allowed probability."""

from collections.abc import Iterator

from failmap.assess.findings import Findings
from failmap.joint.capacity import Absent
from failmap.joint.load_case import LoadCase
from failmap.remarks import Remark
from failmap.render.blocks import Fact
from failmap.render.text import amount

THICK = " if its substrates are thick enough; failmap size --for geometry.substrate_thickness says how thick"


def in_words(load_case: LoadCase) -> str:
    """What it takes to hold."""
    words = f"a reserve factor of at least {load_case.reserve_needed:g}"
    if load_case.allowed_probability:
        words += f" and a probability of failure of at most {load_case.allowed_probability:g}"
    return words


def verdict(found: Findings, load: str, condition: str | None) -> Iterator[str]:
    """Of a joint that carries its load. A plate has no `condition`, as its critical thickness leaves no reserve."""
    assert found.capacity and found.margins
    load_case, fails = found.load_case, f"The joint FAILS its requirement under {load}"
    if found.holds:
        if condition is None:
            condition = (
                ""
                if found.margins.least_thickness in (Absent.GIVEN, Absent.NO_CRACK, Absent.NO_LOAD)
                else THICK
            )
        yield f"The joint HOLDS under {load}, with {in_words(load_case)}{condition}."
    elif found.load and not found.has_reserve:
        reserve = amount(found.capacity.failure_load / found.load)
        yield f"{fails}: its reserve factor is {reserve}, and {load_case.reserve_needed:g} is required."
    elif not found.has_reserve:
        outcome = (
            "it does not survive" if found.factored_capacity else "it could not be solved under"
        )
        yield f"{fails}: {outcome} {load_case.reserve_needed:g} times its change of temperature."
    elif found.reliability is None:
        yield f"{fails}: its probability of failure could not be computed, so it is not shown to be allowed."
    else:
        yield f"{fails}: its probability of failure is above the {load_case.allowed_probability:g} allowed."


def facts(load_case: LoadCase) -> Iterator[Fact]:
    if load_case.has_requirement:
        yield Fact("required", in_words(load_case), is_detail=True)


def reserve_notes(found: Findings) -> Iterator[Remark]:
    """Say what a required reserve applies to, where there is a change of temperature."""
    if found.factors_temperature:
        text = "with no force, the required reserve factor is applied to the change of temperature"
        yield Remark("reserve-on-temperature", text)
    elif found.load and found.load_case.delta_T and found.load_case.reserve_needed > 1:
        text = "the required reserve factor is applied to the force alone, and not to the change of temperature"
        yield Remark("reserve-on-force", text)


def notes(found: Findings) -> Iterator[Remark]:
    yield from reserve_notes(found)
    if found.load_case.has_requirement and found.margins:
        text = "the critical values and the toughness required give a reserve factor of 1, at the means; "
        yield Remark(
            "critical-without-reserve", text + "failmap size finds those that meet the requirement"
        )
    elif found.load_case.has_requirement:
        yield Remark(
            "requirement-unused",
            "the requirement is not checked, as that needs a load and a toughness",
        )


def warnings(found: Findings) -> Iterator[Remark]:
    allowed, risk = found.load_case.allowed_probability, found.reliability
    if (
        found.margins
        and allowed
        and risk
        and abs((risk.probability or 0) - allowed) < (risk.error or 0)
    ):
        text = "the probability of failure is within its own error of that allowed, so the verdict could go either way"
        yield Remark("close-probability", text)
