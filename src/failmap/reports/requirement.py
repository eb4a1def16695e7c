"""What is said of a required reserve and an allowed probability."""

from collections.abc import Iterator

from failmap.assessment.findings import Absent, Findings
from failmap.joints.real_joint import Demand
from failmap.reports.blocks import Fact, Remark
from failmap.reports.layout import amount

THICK = " if its substrates are thick enough; failmap size --for geometry.substrate_thickness says how thick"


def in_words(demand: Demand) -> str:
    """What it takes to hold."""
    words = f"a reserve factor of at least {demand.reserve:g}"
    if demand.allowed_probability:
        words += f" and a probability of failure of at most {demand.allowed_probability:g}"
    return words


def verdict(found: Findings, load: str, condition: str | None) -> Iterator[str]:
    """Of a joint that carries its load. A plate has no `condition`, as its critical thickness leaves no reserve."""
    assert found.capacity and found.margins
    demand, fails = found.demand, f"The joint FAILS its requirement under {load}"
    if found.holds:
        if condition is None:
            condition = (
                "" if found.margins.least_thickness in (Absent.GIVEN, Absent.NO_CRACK, Absent.NO_LOAD) else THICK
            )
        yield f"The joint HOLDS under {load}, with {in_words(demand)}{condition}."
    elif found.load and not found.has_reserve:
        reserve = amount(found.capacity.credited / found.load)
        yield f"{fails}: its reserve factor is {reserve}, and {demand.reserve:g} is required."
    elif not found.has_reserve:
        outcome = "it does not survive" if found.factored_capacity else "it could not be solved under"
        yield f"{fails}: {outcome} {demand.reserve:g} times its change of temperature."
    elif found.risk is None:
        yield f"{fails}: its probability of failure could not be computed, so it is not shown to be allowed."
    else:
        yield f"{fails}: its probability of failure is above the {demand.allowed_probability:g} allowed."


def facts(demand: Demand) -> Iterator[Fact]:
    if demand.asks_more:
        yield Fact("required", in_words(demand), is_detail=True)


def reserve_notes(found: Findings) -> Iterator[Remark]:
    """Say what a required reserve applies to, where there is a change of temperature."""
    if found.factors_temperature:
        text = "with no force, the required reserve factor is applied to the change of temperature"
        yield Remark("reserve-on-temperature", text)
    elif found.load and found.demand.heat and found.demand.reserve > 1:
        text = "the required reserve factor is applied to the force alone, and not to the change of temperature"
        yield Remark("reserve-on-force", text)


def notes(found: Findings) -> Iterator[Remark]:
    yield from reserve_notes(found)
    if found.demand.asks_more and found.margins:
        text = "the critical values and the toughness required give a reserve factor of 1, at the means; "
        yield Remark("critical-without-reserve", text + "failmap size finds those that meet the requirement")
    elif found.demand.asks_more:
        yield Remark("requirement-unused", "the requirement is not checked, as that needs a load and a toughness")


def warnings(found: Findings) -> Iterator[Remark]:
    allowed, risk = found.demand.allowed_probability, found.risk
    if found.margins and allowed and risk and abs((risk.probability or 0) - allowed) < (risk.error or 0):
        text = "the probability of failure is within its own error of that allowed, so the verdict could go either way"
        yield Remark("close-probability", text)
