"""The conclusions of an HTML report on many joints, which are numbered from 1."""

from collections.abc import Sequence

from failmap.assess.result import Assessment
from failmap.remarks import EMPTY_CELL
from failmap.render.blocks import Closing, ColumnType, Headline, Table, Verdict
from failmap.render.document import Conclusions, counted

NOT_ASSESSED = "Could NOT be assessed"
#: The words for each value of `Assessment.holds`, with the worst news first.
VERDICT_LABELS = {
    False: "FAILS",
    True: "HOLDS, subject to any condition in the results",
    None: "No verdict, because a load or a toughness is missing",
}


def conclusions(
    names: Sequence[str], joints: Sequence[Assessment], batch_warnings: Sequence[str]
) -> Conclusions:
    """Return a tally of the verdicts, a table of the main results, and each remark once."""
    notes = _merged_remarks([joint.notes for joint in joints])
    warnings = _merged_remarks([_row_warnings(joint) for joint in joints])
    limits = list(dict.fromkeys(limit for joint in joints for limit in joint.limits))
    closing = Closing(notes, [*batch_warnings, *warnings], limits)
    return Conclusions([_tally(joints)], [_table(names, joints)], closing)


def _tally(joints: Sequence[Assessment]) -> Verdict:
    numbers_by_label: dict[str, list[int]] = {
        label: [] for label in (NOT_ASSESSED, *VERDICT_LABELS.values())
    }
    for number, joint in enumerate(joints, 1):
        label = VERDICT_LABELS[joint.holds] if joint.error is None else NOT_ASSESSED
        numbers_by_label[label].append(number)
    total = counted(len(joints), "joint")
    return Verdict(
        [
            f"{label}: {len(numbers)} of {total} ({_numbers_in_words(numbers)})."
            for label, numbers in numbers_by_label.items()
            if numbers
        ]
    )


def _table(names: Sequence[str], joints: Sequence[Assessment]) -> Table:
    """Return a row for each joint, with a column for each headline that any joint has."""
    reports = [joint._report() for joint in joints]
    headlines = [{fact.label: fact.value for fact in report.headlines()} for report in reports]
    labels = [label.value for label in Headline if any(label in values for values in headlines)]
    rows = []
    for name, values, report in zip(names, headlines, reports, strict=True):
        cells = [values.get(label, "") for label in labels]
        rows.append([name, *cells, " ".join(report.verdict) or "none"])
    columns = {"Joint": ColumnType.NAME} | dict.fromkeys([*labels, "Verdict"], ColumnType.WORDS)
    return Table(columns, rows)


def _row_warnings(joint: Assessment) -> list[str]:
    """Return a joint's warnings, but for empty cells, of which the whole table warns once."""
    empty_cell_warnings = [remark.text for remark in joint._remarks if remark.code == EMPTY_CELL]
    return [warning for warning in joint.warnings if warning not in empty_cell_warnings]


def _merged_remarks(texts_by_joint: Sequence[list[str]]) -> list[str]:
    """Return each text once, with the numbers of the joints that have it, unless all do."""
    numbers_by_text: dict[str, list[int]] = {}
    for number, texts in enumerate(texts_by_joint, 1):
        for text in dict.fromkeys(texts):
            numbers_by_text.setdefault(text, []).append(number)
    merged = []
    for text, numbers in numbers_by_text.items():
        if len(numbers) < len(texts_by_joint):
            text += f" ({_numbers_in_words(numbers)})"
        merged.append(text)
    return merged


def _numbers_in_words(numbers: Sequence[int]) -> str:
    """Return rising numbers as runs, such as "no. 1 to 4, 7"."""
    firsts = [number for number in numbers if number - 1 not in numbers]
    lasts = [number for number in numbers if number + 1 not in numbers]
    runs = zip(firsts, lasts, strict=True)
    return "no. " + ", ".join(
        f"{first} to {last}" if last > first else str(first) for first, last in runs
    )
