"""What a report says of the inputs' scatter, and of the probability of failure."""

from collections.abc import Iterator
from typing import Any

from failmap.assess.findings import Findings
from failmap.config.requests import file_names
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.design import JointDesign
from failmap.joint.material import TOUGHNESS_NAMES, YIELD_NAMES
from failmap.joint.probability.reliability import Reliability
from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Fact, Headline, Labelled, Shares
from failmap.render.text import amount, rounded

LIMITS = [
    "The probability accounts only for the scatter of the inputs, which are taken as "
    "independent. The model's own error is not included.",
    "A small probability depends on the tail of the assumed distribution, which a few tests "
    "cannot confirm.",
]
#: A smaller probability is reported only as being below this.
NEGLIGIBLE = 1e-12
#: A probability whose relative error is greater than this gets a warning.
MAX_RELATIVE_ERROR = 0.1
#: The key that asks for a named adhesive's published scatter.
PUBLISHED_SCATTER = "materials.layer.scatter"


def results(reliability: Reliability) -> dict[str, Any]:
    """Return the fields of the `Assessment` for scatter, other than the 5th percentile."""
    return {
        "probability_of_failure": rounded(reliability.probability),
        "probability_of_failure_error": rounded(reliability.error),
        "importance": {key: rounded(share) for key, share in reliability.importance.items()},
    }


def in_words(probability: float) -> str:
    """Return a probability to three digits, such as "0.0123" or "1.23e-5"."""
    if probability < NEGLIGIBLE:
        return f"below {NEGLIGIBLE:g}"
    if probability >= 1e-3:
        return f"{probability:.3g}"
    return f"{probability:.2e}".replace("e-0", "e-")


def _is_imprecise(reliability: Reliability) -> bool:
    tolerance = MAX_RELATIVE_ERROR * (reliability.probability or 0)
    return (reliability.error or 0) > max(tolerance, NEGLIGIBLE)


def verdict(findings: Findings) -> Iterator[str]:
    """Yield the sentences on scatter that follow the verdict."""
    reliability = findings.reliability
    allowed = findings.load_case.allowed_probability
    if findings.no_probability_reason and findings.margins and not allowed:
        yield (
            "That is for the mean inputs. The probability of failure could not be computed; see "
            "the warnings."
        )
    if reliability and reliability.probability is not None:
        text = (
            f"With the scatter, the probability of failure is {in_words(reliability.probability)}"
        )
        if _is_imprecise(reliability):
            text += ", but that is only a rough figure"
        if not (allowed and findings.has_reserve):  # the probability did not decide the verdict
            text = f"That is for the mean inputs. {text}"
        yield f"{text}."


def facts(design: JointDesign, findings: Findings) -> Iterator[Labelled]:
    """Yield the probability of failure, the 5th percentile, and each random input's importance."""
    reliability = findings.reliability
    if not reliability:
        return
    if reliability.probability is not None and reliability.error is not None:
        text = in_words(reliability.probability)
        if reliability.probability >= NEGLIGIBLE:
            text += f" ± {reliability.error:.1g}".replace("e-0", "e-")
        yield Fact(Headline.PROBABILITY, text)
    yield Fact(Headline.FIFTH_PERCENTILE, amount(reliability.fifth_percentile, design.load_unit))

    scatters = {scatter.key: scatter for scatter in design.scattered_inputs(findings.load_case)}
    shares = []
    for key, share in reliability.importance.items():
        scatter = scatters[key]
        text = f"{file_names.short_key(key)}, {scatter.text}"
        if scatter.distribution not in scatter.text:  # the user did not type it
            text += f" ({scatter.distribution})"
        shares.append((share, text))
    yield Shares("Importance factors", shares)


def warnings(config: ResolvedConfig, findings: Findings) -> Iterator[Remark]:
    """Warn of a probability of failure that is missing, imprecise or perhaps too low."""
    if reason := findings.no_probability_reason:
        yield Remark("no-probability", f"there is no probability of failure: {reason}")
    reliability = findings.reliability
    if not reliability:
        return
    for outside in reliability.outside:
        yield Remark(
            "scatter-outside-model",
            f"with a probability of about {outside.probability:.1g}, {outside.reason}",
        )
    if _is_imprecise(reliability):
        yield Remark(
            "imprecise-probability",
            f"the probability of failure is uncertain by {reliability.error:.1g}, which is over "
            f"{MAX_RELATIVE_ERROR:.0%} of its value",
        )
    if config.values.get(PUBLISHED_SCATTER) and (fixed := _fixed_properties(config.design)):
        yield Remark(
            "unscattered-property",
            f"the adhesive's {' and '.join(fixed)} has no scatter here, so the probability may be "
            "far too low",
        )


def _fixed_properties(design: JointDesign) -> list[str]:
    """Return the layer's active properties that have no scatter, with those in shear first."""
    fixed = set(design.active_properties) - {scatter.name for scatter in design.scatter}
    return [
        name
        for mode in Loading
        for name in (YIELD_NAMES[mode], TOUGHNESS_NAMES[mode])
        if name in fixed
    ]


def notes(config: ResolvedConfig, findings: Findings) -> Iterator[Remark]:
    """Say how a published scatter is read, and why a scatter gives no probability."""
    reliability = findings.reliability
    if reliability and config.values.get(PUBLISHED_SCATTER):
        yield Remark(
            "published-scatter",
            "the source does not define its ±, which is taken as one standard deviation",
        )
    if reliability and reliability.probability is None:
        yield Remark(
            "probability-needs-load",
            "no probability of failure: no load is given. The importance factors are for the 5th "
            "percentile",
        )
    if not findings.capacity and config.design.scattered_inputs(findings.load_case):
        yield Remark(
            "unused-scatter",
            "the scatter is not used, because without a toughness there is no capacity; the "
            "results are for the mean inputs",
        )
