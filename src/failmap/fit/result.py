"""A fit's result: as attributes, as JSON, as a report and as a material."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from html import escape
from typing import TYPE_CHECKING, Any

from failmap.render.blocks import Closing, Content, Fact, Facts, Listing, Report, Table, TextBlock
from failmap.render.text import amount, as_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SHOWN = 40  # tests, in a report
COLUMNS = {
    "Test": Content.NAME,
    "measured": Content.AMOUNT,
    "predicted": Content.AMOUNT,
    "ratio": Content.RATIO,
    "fails by": Content.WORDS,
}


class Record(dict[str, Any]):
    """An object of the JSON. Its keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


@dataclass(frozen=True, kw_only=True, repr=False)
class Fit:
    """A fit's results, named as in `failmap fit --json`. `str()` gives the report."""

    #: For each key as it was typed: `value`, `low`, `high` and `unit`. What the tests cannot fix is None.
    fitted: dict[str, Record]
    #: The standard deviation of ln(measured/predicted).
    scatter: float
    #: For each row: `name`, `measured`, `predicted`, `unit`, `governs`, `run_out`, `count` and `outlier`.
    tests: list[Record]
    notes: list[str]
    warnings: list[str]
    limits: list[str]
    #: False if the tests scatter too widely for any fit. No property then has a value or a bound.
    usable: bool
    #: If any test is an outlier, `fitted`, `scatter` and `usable` as they would be without those.
    without_outliers: Record | None
    #: For each line of the table that is no test: `line`, `label` and `reason`.
    left_out: list[Record]
    #: What the reader must know before the numbers. These are the first of the warnings too.
    _cautions: list[str] = field(compare=False)
    _row_word: str = field(compare=False)
    _material: Callable[[], dict[str, Any]] = field(compare=False)
    _figure: Callable[[], Any] = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The object that `failmap fit --json` prints."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def material(self) -> dict[str, Any]:
        """The layer as `--save` writes it, to give as `materials.layer`. A fit that is not usable has none."""
        return self._material()

    def figure(self) -> "Figure":
        """That of `--plot`."""
        return self._figure()

    def __str__(self) -> str:
        return as_text(self._report(SHOWN).blocks())

    def __repr__(self) -> str:
        return f"Fit({', '.join(f'{key}={each.value!r}' for key, each in self.fitted.items())}, scatter={self.scatter!r})"

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"

    def _report(self, shown: int) -> Report:
        """It lists as many tests as are `shown`."""
        warnings = [each for each in self.warnings if each not in self._cautions]
        lines = [
            f"{self._row_word} {each.line}{f' ({each.label})' if each.label else ''}: {each.reason}"
            for each in self.left_out[:shown]
        ]
        results: list[TextBlock] = [
            Facts([Listing("Caution" if self.usable else "No fit", self._cautions)]),
            Facts(
                [
                    *_properties(self.fitted, self.scatter, self.usable),
                    Fact("Tests", self._counts()),
                ]
            ),
            Facts(list(self._without_outliers())),
            self._tests(shown),
            Facts([Listing("Left out", [*lines, *filter(None, [_more(self.left_out, shown)])])]),
        ]
        return Report([], results, Closing(self.notes, warnings, self.limits))

    def _without_outliers(self) -> Iterator[Fact]:
        if rest := self.without_outliers:
            yield Fact("Without", ", ".join(test.name for test in self.tests if test.outlier))
            yield from (
                replace(each, is_detail=True)
                for each in _properties(rest.fitted, rest.scatter, rest.usable)
            )

    def _counts(self) -> str:
        counts = Counter[str]()
        for test in self.tests:
            counts["unbroken" if test.run_out else f"by {test.governs}"] += test.count
        return f"{counts.total()}: " + ", ".join(
            f"{count} {what}" for what, count in counts.items()
        )

    def _tests(self, shown: int) -> Table:
        rows = []
        for test in self.tests[:shown]:
            sign = ">" if test.run_out else ""
            loads = sign + amount(test.measured, test.unit), amount(test.predicted, test.unit)
            remarks = {
                "run-out": test.run_out,
                f"mean of {test.count}": test.count > 1,
                "outlier": test.outlier,
            }
            words = "; ".join(
                [test.governs, *(remark for remark, holds in remarks.items() if holds)]
            )
            rows.append([test.name, *loads, f"{sign}{test.measured / test.predicted:.3f}", words])
        return Table(COLUMNS, rows, _more(self.tests, shown))


def _more(records: list[Record], shown: int) -> str:
    return f"and {len(records) - shown} more, which --json lists" if len(records) > shown else ""


def _properties(fitted: dict[str, Record], scatter: float, usable: bool) -> Iterator[Fact]:
    for key, each in fitted.items():
        yield Fact(key.rpartition(".")[2], in_words(each) if usable else "not found")
    yield Fact("Scatter", f"{scatter:.1%} of the load, about the fit")


def in_words(found: Record) -> str:
    if found.value is not None:
        return (
            f"{amount(found.value, found.unit)} (95%: {amount(found.low)} to {amount(found.high)})"
        )
    if len(found.ranges) > 1:
        return "not fixed; the tests allow " + ", or ".join(
            _range(low, high, found.unit) for low, high in found.ranges
        )
    if found.low is not None:
        return f"at least {amount(found.low, found.unit)}; the tests set no upper bound"
    if found.high is not None:
        return f"at most {amount(found.high, found.unit)}; the tests set no lower bound"
    return "not known: the tests set no bound on it"


def _range(low: float | None, high: float | None, unit: str) -> str:
    if low and high:
        return f"{amount(low)} to {amount(high, unit)}"
    return f"at least {amount(low, unit)}" if low else f"at most {amount(high, unit)}"
