"""What is said of a joint's scatter."""

from collections.abc import Iterator
from typing import Any

from failmap.assess.findings import Findings
from failmap.config import names
from failmap.config.resolved import ResolvedConfig
from failmap.joint.material import TOUGHNESS_NAMES, YIELD_NAMES
from failmap.joint.models.combined_plate import load_direction
from failmap.joint.probability.reliability import Reliability
from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Fact, Headline, Labelled, Shares
from failmap.render.text import amount, rounded

LIMITS = [
    "The probability is that of the inputs' scatter alone, with the inputs independent. The model's own error is not "
    "included.",
    "A small probability follows the tail of the distribution assumed, which a few tests cannot confirm.",
]
NEGLIGIBLE = 1e-12
IMPRECISE = 0.1  # an error, over the probability


def results(problem: ResolvedConfig, found: Findings, risk: Reliability) -> dict[str, Any]:
    design, load_case, weak = problem.design, found.load_case, risk.fifth_percentile
    percentiles = {
        "capacity_5pct_N" if design.specimen else design.loading.named("tau_f_5pct_MPa"): rounded(
            weak
        )
    }
    if design.has_both_loads:
        percentiles["sigma_f_5pct_MPa"] = rounded(weak * load_direction(load_case)[0])
    return percentiles | {
        "probability_of_failure": rounded(risk.probability),
        "probability_of_failure_error": rounded(risk.error),
        "importance": {key: rounded(share) for key, share in risk.importance.items()},
    }


def chance(probability: float) -> str:
    if probability < NEGLIGIBLE:
        return f"below {NEGLIGIBLE:g}"
    return (
        f"{probability:.3g}" if probability >= 1e-3 else f"{probability:.2e}".replace("e-0", "e-")
    )


def _is_imprecise(risk: Reliability) -> bool:
    return (risk.error or 0) > max(IMPRECISE * (risk.probability or 0), NEGLIGIBLE)


def verdict(found: Findings) -> Iterator[str]:
    if found.no_probability_reason and found.margins and not found.load_case.allowed_probability:
        yield "That is at the means. The probability of failure could not be computed; see the warnings."
    if found.reliability and found.reliability.probability is not None:
        rough = ", but that is only a rough figure" if _is_imprecise(found.reliability) else ""
        probability = chance(found.reliability.probability)
        means = (
            ""
            if found.load_case.allowed_probability and found.has_reserve
            else "That is at the means. "
        )
        yield f"{means}With the scatter, the probability of failure is {probability}{rough}."


def facts(problem: ResolvedConfig, found: Findings) -> Iterator[Labelled]:
    risk = found.reliability
    if not risk:
        return
    scattered = {each.key: each for each in problem.design.scattered_inputs(found.load_case)}
    if risk.probability is not None and risk.error is not None:
        error = (
            f" ± {risk.error:.1g}".replace("e-0", "e-") if risk.probability >= NEGLIGIBLE else ""
        )
        yield Fact(Headline.PROBABILITY, chance(risk.probability) + error)
    yield Fact(Headline.FIFTH_PERCENTILE, amount(risk.fifth_percentile, problem.design.load_unit))
    shares = []
    for key, share in risk.importance.items():
        each = scattered[key]
        shape = "" if each.distribution in each.text else f" ({each.distribution})"
        shares.append((share, f"{names.short_key(key)}, {each.text}{shape}"))
    yield Shares("What matters", shares)


def warnings(problem: ResolvedConfig, found: Findings) -> Iterator[Remark]:
    design, risk = problem.design, found.reliability
    if found.no_probability_reason:
        yield Remark(
            "no-probability", f"there is no probability of failure: {found.no_probability_reason}"
        )
    if not risk:
        return
    for each in risk.outside:
        yield Remark(
            "scatter-outside-model",
            f"with a probability of about {each.probability:.1g}, {each.reason}",
        )
    if _is_imprecise(risk):
        text = f"the probability of failure is uncertain by {risk.error:.1g}, which is over {IMPRECISE:.0%} of itself"
        yield Remark("imprecise-probability", text)
    if problem.values.get("materials.layer.scatter"):
        scattered = {each.name for each in design.scatter}
        words = [
            word
            for mode in Loading
            if mode in design.modes
            for word in (YIELD_NAMES[mode], TOUGHNESS_NAMES[mode])
            if word not in scattered
        ]
        if words:
            text = f"the layer's {' and '.join(words)} has no scatter here, so the probability may be far too low"
            yield Remark("unscattered-property", text)


def notes(problem: ResolvedConfig, found: Findings) -> Iterator[Remark]:
    if found.reliability and problem.values.get("materials.layer.scatter"):
        text = "the source does not say what its ± is; it is taken as one standard deviation"
        yield Remark("published-scatter", text)
    if found.reliability and found.reliability.probability is None:
        text = "no probability of failure: no load is given, and the shares are those of the 5th percentile"
        yield Remark("probability-needs-load", text)
    if not found.capacity and problem.design.scattered_inputs(found.load_case):
        text = "the scatter is not used: without a toughness there is no capacity, and results are of the means"
        yield Remark("unused-scatter", text)
