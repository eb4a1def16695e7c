"""The warnings and notes that `size` and design maps share."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from failmap.assess import report
from failmap.design.config_family import ConfigFamily
from failmap.design.family import Trial
from failmap.remarks import Remark

#: Warnings about a test, which say nothing of a design.
_TEST_WARNINGS = ("weak-test", "test-above-collapse")

_CONSTANT_WITH_TEMPERATURE = (
    "every property is taken to be the same at all temperatures. A real adhesive softens when hot "
    "and embrittles when cold, so check the temperatures that you choose with properties measured "
    "there"
)
#: For each of these keys: what it would change in a real joint, but does not in the model.
_CONSTANT_PROPERTIES = {
    "joint.temperature": _CONSTANT_WITH_TEMPERATURE,
    "joint.temperature_change": _CONSTANT_WITH_TEMPERATURE,
    "geometry.thickness": (
        "the toughness is taken to be the same at every bondline thickness. In a real adhesive "
        "it varies, so check your chosen thickness with a toughness measured there"
    ),
}


def warnings(family: ConfigFamily, trials: Sequence[Trial]) -> Iterator[Remark]:
    """Yield the warnings that `assess` would give of these joints, each subject only once.

    A warning that is not the same for every joint either states its general assumption, or names
    the first joint to which it applies.
    """
    for variable in family.variables:
        if variable.name in _CONSTANT_PROPERTIES:
            yield Remark("properties-held", _CONSTANT_PROPERTIES[variable.name])

    by_subject: dict[tuple[str, str], list[tuple[Trial, Remark]]] = defaultdict(list)
    for trial in trials:
        for warning in report.warnings_of(family.case(trial.values), trial.findings):
            if warning.code not in _TEST_WARNINGS:
                by_subject[warning.code, warning.topic].append((trial, warning))

    for occurrences in by_subject.values():
        trial, first = occurrences[0]
        texts = {warning.text for _, warning in occurrences}
        if len(occurrences) >= len(trials) and len(texts) == 1:
            text = first.text or first.assumption or ""
        elif first.assumption and (len(trials) > 2 or not first.text):
            text = first.assumption
        else:
            others = " and elsewhere" if len(occurrences) > 1 else ""
            text = f"at {family.in_words(trial.values)}{others}: {first.text}"
        yield first._replace(text=text)


def variation_notes(family: ConfigFamily, trial: Trial) -> Iterator[Remark]:
    """Say what becomes of inherited properties and of scatter as the inputs vary."""
    if family.variation.inherits_other_properties():
        yield Remark(
            "inherited-properties",
            "the second adherend keeps the first's other properties as its modulus varies. In a "
            "config, one with its own modulus inherits nothing, so write those properties out to "
            "assess it",
        )
    member = family.member(trial.values)
    load_case = member.load_case
    if member.design.scattered_inputs(load_case) and not load_case.allowed_probability:
        yield Remark(
            "unused-scatter",
            "the scatter is not used, and the results are for the mean inputs; give "
            "joint.allowed_probability to use it",
        )
        return
    for variable, scatter in family.variation.varied_scatter():
        kept = "percentage" if scatter.is_percentage else "standard deviation"
        spelling = "" if scatter.key == variable.name else f"{scatter.key}, "
        yield Remark(
            "varied-scatter",
            f"{variable.name} is a mean, and keeps the {kept} of {spelling}{scatter.text}",
        )
