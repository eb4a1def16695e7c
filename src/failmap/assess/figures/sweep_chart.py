"""The figure of `assess --plot` for specimens with a swept key that has a unit: capacity against that."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from failmap.assess.batch import Batch, Outcome, solved
from failmap.assess.figures import capacity_figure
from failmap.assess.findings import Findings
from failmap.assess.result import JointType
from failmap.config import joint_keys
from failmap.config.combinations import stem
from failmap.config.joint_cases import JointCase
from failmap.config.keys import KEYS
from failmap.config.record import resolved_yaml
from failmap.config.request import Request
from failmap.config.sweeps import value_lists
from failmap.config.units import CHANGE, LENGTH, TEMPERATURE
from failmap.config.variables import Variable
from failmap.errors import InputError
from failmap.plot import expansion
from failmap.progress import Watcher
from failmap.render import csv_text
from failmap.render.command import ResultFigure
from failmap.render.figure_files import file_names
from failmap.render.figures.style_check import styled

SUFFIX = "_capacity"
COLUMNS = (
    "capacity_N",
    "bond_capacity_N",
    "collapse_N",
    "governs",
    "shear_share",
    "capacity_5pct_N",
)
AXES = ((LENGTH,), (CHANGE,), (TEMPERATURE,))


def swept_key(request: Request, lot: Batch) -> str | None:
    """A length or a temperature. Of several, that with the most values."""
    if lot.types != JointType.SPECIMEN:
        return None
    found = [key for key in request.varied if key in KEYS and KEYS[key].dimensions in AXES]
    return max(found, key=lambda key: len(request.varied[key].value), default=None)


class Chart:
    """All is checked when it is made, before any work."""

    def __init__(self, request: Request, lot: Batch, key: str) -> None:
        self.key = key
        problems = [case.config for case in lot.joints()]
        if lacking := [
            joint_keys.toughness_key(each.design) for each in problems if not each.design.toughness
        ]:
            raise InputError(f"--plot needs {lacking[0]}")
        if foreign := [
            each.design.specimen_name for each in problems if each.value_of(key) is None
        ]:
            raise InputError(
                f"--plot draws capacity against {key}, which specimen {foreign[0]} does not have"
            )
        if (lines := len(problems) // len(request.varied[key].value)) > expansion.MAX_SERIES:
            raise InputError(
                f"--plot would draw {lines} curves; the limit is {expansion.MAX_SERIES}"
            )
        self._stem = stem(request, problems)
        self._plot = styled(problems[:1], request.folder)[0].plot
        self._series = value_lists(request.varied)
        self._configs = [
            replace(each, values=each.values | {"plot.style": self._plot.style})
            for each in problems
        ]

    def file_names(self) -> list[str]:
        return file_names(self._stem + SUFFIX, self._plot)

    def _point(self, case: JointCase, found: Findings) -> capacity_figure.ChartPoint:
        tags = dict(zip(self._series, case.leading, strict=True))
        value = KEYS[self.key].read(tags.pop(self.key))
        return capacity_figure.ChartPoint(replace(case.config, plot=self._plot), value, tags, found)

    def draw(self, outcomes: Sequence[Outcome], watcher: Watcher) -> Iterator[ResultFigure]:
        points = [
            (self._point(case, findings), assessment)
            for case, findings, assessment in solved(outcomes)
        ]
        if not points:
            return
        page = capacity_figure.figure(self.key, [point for point, _ in points])
        first, _ = points[0]
        header = [Variable(self.key, first.value.dimension).column, *first.tags, *COLUMNS]
        rows = [
            [
                point.value.value,
                *point.tags.values(),
                *(getattr(assessment, name) for name in COLUMNS),
            ]
            for point, assessment in points
        ]
        resolved = f"# Give it to: failmap assess --plot\n{resolved_yaml(self._configs, self._stem, self._series)}"
        yield ResultFigure(
            self._stem + SUFFIX, page, {"csv": csv_text.rows(header, rows)}, resolved, "Figure 1."
        )
