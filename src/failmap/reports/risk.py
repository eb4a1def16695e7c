"""What is said of a joint's scatter."""

from collections.abc import Iterator
from typing import Any

from failmap.assessment.combined import direction
from failmap.assessment.findings import Findings, Risk
from failmap.cases.problem import Problem
from failmap.config import names
from failmap.joints.material import PROPERTIES
from failmap.mechanics.loading import Loading
from failmap.reports.blocks import Fact, Labelled, Remark, Shares
from failmap.reports.layout import amount, rounded

LIMITS = [
    "The probability is that of the inputs' scatter alone, with the inputs independent. The model's own error is not "
    "included.",
    "A small probability follows the tail of the distribution assumed, which a few tests cannot confirm.",
]
NEGLIGIBLE = 1e-12
IMPRECISE = 0.1  # an error, over the probability


def results(problem: Problem, found: Findings, risk: Risk) -> dict[str, Any]:
    real, demand, weak = problem.real, found.demand, risk.fifth_percentile
    percentiles = {"capacity_5pct_N" if real.specimen else real.loading.named("tau_f_5pct_MPa"): rounded(weak)}
    if real.has_both_loads:
        percentiles["sigma_f_5pct_MPa"] = rounded(weak * direction(demand)[0])
    return percentiles | {
        "probability_of_failure": rounded(risk.probability),
        "probability_of_failure_error": rounded(risk.error),
        "importance": {key: rounded(share) for key, share in risk.importance.items()},
    }


def chance(probability: float) -> str:
    if probability < NEGLIGIBLE:
        return f"below {NEGLIGIBLE:g}"
    return f"{probability:.3g}" if probability >= 1e-3 else f"{probability:.2e}".replace("e-0", "e-")


def _is_imprecise(risk: Risk) -> bool:
    return (risk.error or 0) > max(IMPRECISE * (risk.probability or 0), NEGLIGIBLE)


def verdict(found: Findings) -> Iterator[str]:
    if found.no_probability_reason and found.margins and not found.demand.allowed_probability:
        yield "That is at the means. The probability of failure could not be computed; see the warnings."
    if found.risk and found.risk.probability is not None:
        rough = ", but that is only a rough figure" if _is_imprecise(found.risk) else ""
        probability = chance(found.risk.probability)
        means = "" if found.demand.allowed_probability and found.has_reserve else "That is at the means. "
        yield f"{means}With the scatter, the probability of failure is {probability}{rough}."


def facts(problem: Problem, found: Findings) -> Iterator[Labelled]:
    risk = found.risk
    if not risk:
        return
    scattered = {each.key: each for each in problem.real.scattered(found.demand)}
    if risk.probability is not None and risk.error is not None:
        error = f" ± {risk.error:.1g}".replace("e-0", "e-") if risk.probability >= NEGLIGIBLE else ""
        yield Fact("Chance of failure", chance(risk.probability) + error)
    yield Fact("5th percentile", amount(risk.fifth_percentile, problem.real.load_unit))
    shares = []
    for key, share in risk.importance.items():
        each = scattered[key]
        shape = "" if each.distribution in each.text else f" ({each.distribution})"
        shares.append((share, f"{names.short_key(key)}, {each.text}{shape}"))
    yield Shares("What matters", shares)


def warnings(problem: Problem, found: Findings) -> Iterator[Remark]:
    real, risk = problem.real, found.risk
    if found.no_probability_reason:
        yield Remark("no-probability", f"there is no probability of failure: {found.no_probability_reason}")
    if not risk:
        return
    for each in risk.outside:
        yield Remark("scatter-outside-model", f"with a probability of about {each.probability:.1g}, {each.reason}")
    if _is_imprecise(risk):
        text = f"the probability of failure is uncertain by {risk.error:.1g}, which is over {IMPRECISE:.0%} of itself"
        yield Remark("imprecise-probability", text)
    if problem.values.get("materials.layer.scatter"):
        scattered = {each.word for each in real.scatter}
        words = [word for mode in Loading if mode in real.modes for word in PROPERTIES[mode] if word not in scattered]
        if words:
            text = f"the layer's {' and '.join(words)} has no scatter here, so the probability may be far too low"
            yield Remark("unscattered-property", text)


def notes(problem: Problem, found: Findings) -> Iterator[Remark]:
    if found.risk and problem.values.get("materials.layer.scatter"):
        text = "the source does not say what its ± is; it is taken as one standard deviation"
        yield Remark("published-scatter", text)
    if found.risk and found.risk.probability is None:
        text = "no probability of failure: no load is given, and the shares are those of the 5th percentile"
        yield Remark("probability-needs-load", text)
    if not found.capacity and problem.real.scattered(found.demand):
        text = "the scatter is not used: without a toughness there is no capacity, and results are of the means"
        yield Remark("unused-scatter", text)
