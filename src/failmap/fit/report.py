"""The report of a fit: its numbers as they are published, and its words.

The numbers are rounded to ten digits first, so that the text, the JSON and the CSV all agree.
"""

from collections import Counter
from collections.abc import Sized
from dataclasses import dataclass
from typing import NamedTuple

from failmap.config.definition.keys import layer_unit
from failmap.fit import remarks
from failmap.fit.estimate import LayerEstimate
from failmap.fit.measurements import MeasurementTable
from failmap.joint.capacity import FailureMode
from failmap.render.blocks import Closing, ColumnType, Fact, Facts, Listing, Report, Table
from failmap.render.failure_modes import MODE_STYLES, governs_column
from failmap.render.text import amount, rounded

COLUMNS = {
    "Test": ColumnType.NAME,
    "measured": ColumnType.AMOUNT,
    "predicted": ColumnType.AMOUNT,
    "ratio": ColumnType.RATIO,
    "failure mode": ColumnType.WORDS,
}


class PropertyWording(NamedTuple):
    """What is known of a property. A figure has room only for the summary."""

    summary: str
    detail: str = ""

    def __str__(self) -> str:
        return "; ".join(filter(None, self))


@dataclass(frozen=True)
class FittedProperty:
    """A property as it is reported. The fields are keys of the JSON, and None is not known."""

    value: float | None
    low: float | None
    high: float | None
    unit: str
    #: The [low, high] of each interval of the 95% confidence region.
    ranges: list[list[float | None]]

    @property
    def wording(self) -> PropertyWording:
        """The value and its interval, or else the bounds, in words."""
        unit = self.unit
        if self.value is not None:
            interval = f"{amount(self.low)} to {amount(self.high)}"
            return PropertyWording(f"{amount(self.value, unit)} (95%: {interval})")
        if len(self.ranges) > 1:
            ranges = ", or ".join(_range_text(low, high, unit) for low, high in self.ranges)
            return PropertyWording("not fixed", f"the tests allow {ranges}")
        bound = _range_text(self.low, self.high, unit)
        if self.low is not None:
            return PropertyWording(bound, "the tests set no upper bound")
        if self.high is not None:
            return PropertyWording(bound, "the tests set no lower bound")
        return PropertyWording("not known: the tests set no bound on it")


def _range_text(low: float | None, high: float | None, unit: str) -> str:
    if low and high:
        return f"{amount(low)} to {amount(high, unit)}"
    if low:
        return f"at least {amount(low, unit)}"
    return f"at most {amount(high, unit)}"


def fitted_property(estimate: LayerEstimate, name: str) -> FittedProperty:
    """Return one of the layer's fields as it is reported. An unusable fit gives no number."""
    unit = layer_unit(name)
    if not estimate.is_usable:
        return FittedProperty(None, None, None, unit, [[None, None]])
    fitted = estimate.properties[name]
    ranges = [[rounded(fitted.bound(end)) for end in ends] for ends in fitted.intervals]
    return FittedProperty(rounded(fitted.value), ranges[0][0], ranges[-1][1], unit, ranges)


def published(number: float) -> float:
    """Return a finite number as it is reported."""
    return rounded(number) or 0.0


@dataclass(frozen=True)
class PredictedRow:
    """A row of the table of tests, beside what the fit predicts for it."""

    name: str
    #: The two loads, in `unit`.
    measured: float
    predicted: float
    unit: str
    failure_mode: FailureMode
    is_run_out: bool
    #: How many tests the row stands for.
    count: int
    is_outlier: bool

    @property
    def governs(self) -> str:
        """The failure mode in a word or two. A fit uses a specimen's words for plates too."""
        return governs_column(self.failure_mode, is_specimen=True)

    @property
    def failure_in_words(self) -> str:
        """The failure mode as the report names it."""
        return MODE_STYLES[self.failure_mode].short_name

    def cells(self) -> list[str]:
        """Return the row's text under the `COLUMNS`."""
        sign = ""
        tags = [self.failure_in_words]
        if self.is_run_out:
            sign = ">"
            tags.append("run-out")
        if self.count > 1:
            tags.append(f"mean of {self.count}")
        if self.is_outlier:
            tags.append("outlier")
        return [
            self.name,
            sign + amount(self.measured, self.unit),
            amount(self.predicted, self.unit),
            f"{sign}{self.measured / self.predicted:.3f}",
            "; ".join(tags),
        ]


class FitReport:
    """All that is said of one fit. The text, the JSON, the figure and the material come from it."""

    def __init__(self, table: MeasurementTable, estimate: LayerEstimate) -> None:
        self.table = table
        self.estimate = estimate
        self.rows = [
            PredictedRow(
                test.name,
                published(test.load),
                published(estimate.predicted_loads[row]),
                test.case.design.load_unit,
                estimate.failure_modes[row],
                test.is_run_out,
                test.count,
                is_outlier=row in estimate.outliers.rows,
            )
            for row, test in enumerate(table.measurements)
        ]
        #: The warnings that are printed before the numbers. `warnings` has only the others.
        self.cautions = list(remarks.cautions(table, estimate))
        self.warnings = list(dict.fromkeys([*table.warnings, *remarks.warnings(table, estimate)]))
        self.notes = list(remarks.notes(table, estimate))
        self.limits = list(remarks.LIMITS)

    def content(self, max_rows: int) -> Report:
        """Return the report, with at most `max_rows` tests. Its first two results are the
        headline.
        """
        estimate = self.estimate
        caution_label = "Caution" if estimate.is_usable else "No fit"
        cells = [row.cells() for row in self.rows[:max_rows]]
        return Report(
            [],
            [
                Facts([Listing(caution_label, self.cautions)]),
                Facts([*self._property_facts(estimate), Fact("Tests", self._test_counts())]),
                Facts(self._facts_without_outliers()),
                Table(COLUMNS, cells, _overflow_note(self.rows, max_rows)),
                Facts([Listing("Left out", self._left_out(max_rows))]),
            ],
            Closing(self.notes, self.warnings, self.limits),
        )

    def _property_facts(self, estimate: LayerEstimate, is_detail: bool = False) -> list[Fact]:
        """Return a line for each property, named as it was typed, and one for the scatter."""
        facts = []
        for spelling, name in self.table.property_names.items():
            text = "not found"
            if estimate.is_usable:
                text = str(fitted_property(estimate, name).wording)
            facts.append(Fact(spelling.rpartition(".")[2], text, is_detail))
        scatter = f"{published(estimate.scatter):.1%} of the load, about the fit"
        return [*facts, Fact("Scatter", scatter, is_detail)]

    def _facts_without_outliers(self) -> list[Fact]:
        estimate = self.estimate.without_outliers
        if not estimate:
            return []
        names = ", ".join(row.name for row in self.rows if row.is_outlier)
        return [Fact("Without", names), *self._property_facts(estimate, is_detail=True)]

    def _test_counts(self) -> str:
        """Return how many tests ended in each way, as in "5: 4 by collapse, 1 unbroken"."""
        counts = Counter[str]()
        for row in self.rows:
            ending = "unbroken" if row.is_run_out else f"by {row.failure_in_words}"
            counts[ending] += row.count
        listing = ", ".join(f"{count} {ending}" for ending, count in counts.items())
        return f"{counts.total()}: {listing}"

    def _left_out(self, max_rows: int) -> list[str]:
        """Return the lines of the table that are not tests, each with its reason."""
        sheet = self.table.joint_table.raw
        texts = []
        for line in sheet.left_out[:max_rows]:
            place = f"{sheet.row_word} {line.number}"
            if line.label:
                place += f" ({line.label})"
            texts.append(f"{place}: {line.reason}")
        if note := _overflow_note(sheet.left_out, max_rows):
            texts.append(note)
        return texts


def _overflow_note(rows: Sized, max_rows: int) -> str:
    """Return the note on the rows that are not shown, or nothing if all are."""
    if len(rows) <= max_rows:
        return ""
    return f"and {len(rows) - max_rows} more, which --json lists"
