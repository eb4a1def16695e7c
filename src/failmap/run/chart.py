"""The figure of `assess --plot` for specimens with a swept key that has a unit: capacity against that."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from failmap.assessment.findings import Findings
from failmap.cases import expansion
from failmap.cases.case import Case
from failmap.config import joint_keys
from failmap.config.keys import KEYS
from failmap.config.request import Request
from failmap.config.schema import Plot
from failmap.config.units import CHANGE, LENGTH, TEMPERATURE
from failmap.config.variables import Variable
from failmap.errors import InputError
from failmap.figures import capacity, look
from failmap.output import csv_text, record
from failmap.progress import Watcher
from failmap.reports.assessment import JointType
from failmap.run import preparation
from failmap.run.assess import Lot, Outcome

SUFFIX = "_capacity"
COLUMNS = ("capacity_N", "bond_capacity_N", "collapse_N", "governs", "shear_share", "capacity_5pct_N")
AXES = ((LENGTH,), (CHANGE,), (TEMPERATURE,))


def swept_key(request: Request, lot: Lot) -> str | None:
    """A length or a temperature. Of several, that with the most values."""
    if lot.types != JointType.SPECIMEN:
        return None
    found = [key for key in request.varied if key in KEYS and KEYS[key].dimensions in AXES]
    return max(found, key=lambda key: len(request.varied[key].value), default=None)


class Chart:
    """All is checked when it is made, before any work."""

    def __init__(self, request: Request, lot: Lot, key: str, folder: Path, inputs: Sequence[str]) -> None:
        self.key = key
        problems = [item.design.problem for item in lot.items if item.design]
        if lacking := [joint_keys.toughness_key(each.real) for each in problems if not each.real.toughness]:
            raise InputError(f"--plot needs {lacking[0]}")
        if foreign := [each.real.specimen_name for each in problems if each.value_of(key) is None]:
            raise InputError(f"--plot draws capacity against {key}, which specimen {foreign[0]} does not have")
        if (lines := len(problems) // len(request.varied[key].value)) > expansion.MAX_SERIES:
            raise InputError(f"--plot would draw {lines} curves; the limit is {expansion.MAX_SERIES}")
        first = Case(expansion.stem(request, problems), request.source, ((problems[0],),))
        self.styled = preparation.drawable(first, request.folder).first
        style = {"plot.style": self.styled.plot.style}
        panel = tuple(replace(each, values=each.values | style) for each in problems)
        self.case = replace(first, panels=(panel,), series=expansion.listed(request.varied))
        preparation.check_inputs_survive(replace(first, name=first.name + SUFFIX).files, folder, inputs)

    def _point(self, outcome: Outcome, found: Findings, plot: Plot) -> capacity.Point:
        assert outcome.item.design
        tags = dict(zip(self.case.series, outcome.item.leading, strict=True))
        value = KEYS[self.key].read(tags.pop(self.key))
        return capacity.Point(replace(outcome.item.design.problem, plot=plot), value, tags, found)

    def drawn(
        self, outcomes: Sequence[Outcome], watcher: Watcher, formats: tuple[str, ...] = ()
    ) -> Iterator[record.Drawn]:
        plot = self.styled.in_formats(formats).plot
        solved = [(each, self._point(each, each.found, plot)) for each in outcomes if isinstance(each.found, Findings)]
        if not solved:
            return
        with look.listening() as warnings:
            files = capacity.figure(self.key, [point for _, point in solved]).files()
        watcher.warn_of(warnings)
        header = [Variable(self.key, solved[0][1].value.dimension).column, *solved[0][1].tags, *COLUMNS]
        rows = [
            [point.value.value, *point.tags.values(), *(getattr(each.assessment, name) for name in COLUMNS)]
            for each, point in solved
        ]
        files["csv"] = csv_text.rows(header, rows)
        resolved = f"# Give it to: failmap assess --plot\n{self.case.resolved()}"
        yield record.Drawn(self.case.name + SUFFIX, files, resolved)
