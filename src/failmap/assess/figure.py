"""The files of `assess --plot`: a figure for each design."""

from collections.abc import Iterator, Sequence

from failmap.assess.batch import Batch, Outcome, solved
from failmap.assess.figures import joint_figures, sweep_chart
from failmap.config import entries, joint_keys
from failmap.config.combinations import stem
from failmap.config.keys import KEYS
from failmap.config.record import as_yaml
from failmap.config.request import Request
from failmap.config.resolved import ResolvedConfig
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.progress import Watcher
from failmap.render import csv_text
from failmap.render.command import ResultFigure
from failmap.render.figure_files import file_names
from failmap.render.figures.style_check import STYLE, styled

MAX_FIGURES = 24
SUFFIX = "_residual"
JOINTS_ENDING = "joints.csv"


def plan(request: Request, lot: Batch) -> "FigurePlan":
    """What will be drawn. All is checked here, before any work."""
    if key := sweep_chart.swept_key(request, lot):
        return sweep_chart.Chart(request, lot, key)
    return Figures(request, lot)


class Figures:
    def __init__(self, request: Request, lot: Batch) -> None:
        self.lot = lot
        configs = {case.model: case.config for case in lot.joints() if not case.faults}
        if len(configs) > MAX_FIGURES:
            raise InputError(
                f"--plot would draw {len(configs)} figures, one for each layer and plate; the limit is {MAX_FIGURES}"
            )
        self._stem = stem(request, list(configs.values()))
        #: For each design's model: what sets its files apart, and its config with its style.
        self._figures: dict[JointModel, tuple[str, ResolvedConfig]] = {}
        for n, (model, config) in enumerate(configs.items(), 1):
            if not config.design.toughness:
                raise InputError(f"--plot needs {joint_keys.toughness_key(config.design)}")
            self._figures[model] = (
                f"-{n}" if len(configs) > 1 else "",
                styled([config], request.folder)[0],
            )

    def file_names(self) -> list[str]:
        names = []
        for number, config in self._figures.values():
            name = f"{self._stem}{SUFFIX}{number}"
            names += file_names(name, config.plot)
            if self.lot.headers:
                names.append(f"{name}.{JOINTS_ENDING}")
        return names

    def draw(self, outcomes: Sequence[Outcome], watcher: Watcher) -> Iterator[ResultFigure]:
        """Each figure, with its curves and what repeats them."""
        count = 0
        for model, (number, config) in self._figures.items():
            own = [
                (case, findings) for case, findings, _ in solved(outcomes) if case.model is model
            ]
            if not own:
                continue
            joints = [findings for _, findings in own]
            labels = [self.lot.label(case) for case, _ in own]
            page, tables = joint_figures.draw(config, model, joints, labels)
            watcher.warn_of(remark.text for remark in config.remarks if remark.code == STYLE)
            resolved = config.values | {"name": self._stem + number}
            comment = "# Give it to: failmap assess --plot"
            if self.lot.headers:
                tables[JOINTS_ENDING] = _joints_table(
                    config.design, labels, [each.load_case for each in joints]
                )
                resolved = entries.without(resolved, ["joint"])
                comment += ", with the .joints.csv beside it as --joints"
            count += 1
            name = f"{self._stem}{SUFFIX}{number}"
            yield ResultFigure(
                name, page, tables, f"{comment}\n{as_yaml(resolved)}", f"Figure {count}."
            )


FigurePlan = Figures | sweep_chart.Chart


def _joints_table(
    design: JointDesign, labels: Sequence[str], load_cases: Sequence[LoadCase]
) -> bytes:
    rows = [joint_keys.as_keys(design, each) for each in load_cases]
    given = list(dict.fromkeys(word for row in rows for word in row))
    units = {
        word: "".join(f" [{each.unit}]" for each in KEYS[f"joint.{word}"].dimensions)
        for word in given
    }
    header = ["id", *(word + unit for word, unit in units.items())]
    cells = ([label, *map(row.get, given)] for label, row in zip(labels, rows, strict=True))
    return csv_text.rows(header, cells)
