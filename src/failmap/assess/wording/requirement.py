"""What a report says of a requirement: a reserve factor, or an allowed probability of failure."""

from collections.abc import Iterator

from failmap.assess.findings import Findings
from failmap.joint.load_case import LoadCase
from failmap.remarks import Remark
from failmap.render.text import amount


def in_words(load_case: LoadCase) -> str:
    """Return what a joint needs in order to hold."""
    text = f"a reserve factor of at least {load_case.reserve_needed:g}"
    if load_case.allowed_probability:
        text += f" and a probability of failure of at most {load_case.allowed_probability:g}"
    return text


def verdict(findings: Findings, load: str, condition: str) -> str:
    """Return the verdict on a joint that carries its load, and also has a requirement to meet."""
    load_case = findings.load_case
    if findings.holds:
        return f"The joint HOLDS under {load}, with {in_words(load_case)}{condition}."

    if findings.has_reserve and findings.reliability:
        reason = (
            f"its probability of failure is above the {load_case.allowed_probability:g} allowed"
        )
    elif findings.has_reserve:
        reason = (
            "its probability of failure could not be computed, so it is not shown to be acceptable"
        )
    elif findings.load:
        assert findings.capacity
        reserve = amount(findings.capacity.failure_load / findings.load)
        reason = f"its reserve factor is {reserve}, and {load_case.reserve_needed:g} is required"
    else:
        outcome = "it could not be solved under"
        if findings.factored_capacity:
            outcome = "it does not survive"
        reason = f"{outcome} {load_case.reserve_needed:g} times its temperature change"
    return f"The joint FAILS its requirement under {load}: {reason}."


def reserve_notes(findings: Findings) -> Iterator[Remark]:
    """Say what a required reserve applies to, if there is a temperature change."""
    if findings.factors_temperature:
        yield Remark(
            "reserve-on-temperature",
            "with no force, the required reserve factor is applied to the temperature change",
        )
    elif findings.load and findings.load_case.delta_T and findings.load_case.reserve_needed > 1:
        yield Remark(
            "reserve-on-force",
            "the required reserve factor is applied to the force alone, and not to the "
            "temperature change",
        )


def notes(findings: Findings) -> Iterator[Remark]:
    """Say what a requirement applies to, and which results take no account of it."""
    if not findings.load_case.has_requirement:
        return
    yield from reserve_notes(findings)
    if findings.margins:
        yield Remark(
            "critical-without-reserve",
            "the critical values and the required toughness are for a reserve factor of 1 and "
            "the mean inputs; failmap size finds the values that meet the requirement",
        )
    else:
        yield Remark(
            "requirement-unused",
            "the requirement is not checked, as that needs a load and a toughness",
        )


def warnings(findings: Findings) -> Iterator[Remark]:
    """Warn if the probability of failure is too near the allowed one to decide the verdict."""
    allowed = findings.load_case.allowed_probability
    reliability = findings.reliability
    if not (findings.margins and allowed and reliability):
        return
    if abs((reliability.probability or 0) - allowed) < (reliability.error or 0):
        yield Remark(
            "close-probability",
            "the probability of failure differs from the allowed value by less than its own "
            "error, so the verdict could go either way",
        )
