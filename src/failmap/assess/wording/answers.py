"""The blocks of one joint's report, or of many, as the answer of a document."""

from collections.abc import Callable, Sequence

from failmap.assess.result import Assessment
from failmap.remarks import EMPTY_CELL
from failmap.render.blocks import Closing, Content, Headline, Table, Verdict
from failmap.render.document import Conclusions, counted


def of_many(
    names: Sequence[str], joints: Sequence[Assessment], doubts: Sequence[str]
) -> Conclusions:
    reports = [each._report() for each in joints]
    facts = [{fact.label: fact.value for fact in each.headlines()} for each in reports]
    labels = [label.value for label in Headline if any(label in each for each in facts)]
    columns = {"Joint": Content.NAME} | dict.fromkeys([*labels, "Verdict"], Content.WORDS)
    rows = [
        [name, *(own.get(label, "") for label in labels), " ".join(report.verdict) or "none"]
        for name, own, report in zip(names, facts, reports, strict=True)
    ]
    notes, warnings = _remarks(joints, lambda each: each.notes), _remarks(joints, _own_warnings)
    limits = list(dict.fromkeys(limit for each in joints for limit in each.limits))
    return Conclusions(
        [Verdict(_tally(joints))],
        [Table(columns, rows)],
        Closing(notes, [*doubts, *warnings], limits),
    )


def _own_warnings(joint: Assessment) -> list[str]:
    """Without those of empty cells, which the table gives for all its rows at once."""
    gaps = [each.text for each in joint._remarks if each.code == EMPTY_CELL]
    return [each for each in joint.warnings if each not in gaps]


def _tally(joints: Sequence[Assessment]) -> list[str]:
    """The worst news comes first."""
    outcomes: dict[str, Callable[[Assessment], bool]] = {
        "Could NOT be assessed": lambda each: each.error is not None,
        "FAILS": lambda each: each.holds is False,
        "HOLDS, on any condition in the results": lambda each: each.holds is True,
        "No verdict, for want of a load or a toughness": lambda each: (
            each.holds is None and each.error is None
        ),
    }
    found = {
        words: [n for n, each in enumerate(joints, 1) if test(each)]
        for words, test in outcomes.items()
    }
    whole = counted(len(joints), "joint")
    return [
        f"{words}: {len(own)} of {whole} ({_numbers(own)})." for words, own in found.items() if own
    ]


def _remarks(joints: Sequence[Assessment], of: Callable[[Assessment], list[str]]) -> list[str]:
    """Each once, with the numbers of the joints that have it."""
    whose: dict[str, list[int]] = {}
    for n, joint in enumerate(joints, 1):
        for text in dict.fromkeys(of(joint)):
            whose.setdefault(text, []).append(n)
    return [
        text if len(own) == len(joints) else f"{text} ({_numbers(own)})"
        for text, own in whose.items()
    ]


def _numbers(numbers: Sequence[int]) -> str:
    """Such as "no. 1 to 4, 7"."""
    starts = [n for n in numbers if n - 1 not in numbers]
    ends = [n for n in numbers if n + 1 not in numbers]
    return "no. " + ", ".join(
        f"{a} to {b}" if b > a else str(a) for a, b in zip(starts, ends, strict=True)
    )
