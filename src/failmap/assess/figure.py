"""The files of `assess --plot`: one chart for a sweep of specimens, or a figure for each design."""

from collections.abc import Sequence
from dataclasses import replace

from failmap import progress
from failmap.assess.batch import Batch, SolvedJoint
from failmap.assess.figures import plate_page, specimen_page, sweep_chart
from failmap.assess.findings import Findings, expected_probability_solves
from failmap.config.building import joint_checks, storage
from failmap.config.definition.keys import KEYS
from failmap.config.requests import entries
from failmap.config.requests.request import Request
from failmap.config.resolving.combinations import stem
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.resolving.yaml_writer import as_yaml
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.models.plate import PlateModel
from failmap.joint.models.specimen import SpecimenModel
from failmap.plot import case_files
from failmap.plot.kinds.envelope import Envelope
from failmap.progress import Watcher
from failmap.render import csv_text
from failmap.render.command import ResultFigure
from failmap.render.figure_files import Files, file_names
from failmap.render.figures.page import Page
from failmap.render.figures.style_check import STYLE, with_checked_style

MAX_FIGURES = 24
MAX_ENVELOPES = 6
SUFFIX = "_residual"
JOINTS_ENDING = "joints.csv"


class DesignFigures:
    """A figure of residual strength for each design in a batch, with its joints marked on it."""

    def __init__(self, request: Request, batch: Batch) -> None:
        self._batch = batch
        configs = {case.model: case.config for case in batch.joints() if not case.faults}
        if len(configs) > MAX_FIGURES:
            raise InputError(
                f"--plot would draw {len(configs)} figures, one for each design; the limit is "
                f"{MAX_FIGURES}"
            )
        self._stem = stem(request, list(configs.values()))
        #: For each design's model: the tag that ends its files' names, and its styled config.
        self._figures: dict[JointModel, tuple[str, ResolvedConfig]] = {}
        for number, (model, config) in enumerate(configs.items(), 1):
            if not config.design.toughness:
                raise InputError(f"--plot needs {joint_checks.toughness_key(config.design)}")
            tag = f"-{number}" if len(configs) > 1 else ""
            (styled_config,) = with_checked_style([config], request.folder)
            self._figures[model] = (tag, styled_config)

    def file_names(self) -> list[str]:
        """Return the names of the files that will be written."""
        names = []
        for tag, config in self._figures.values():
            name = f"{self._stem}{SUFFIX}{tag}"
            names += file_names(name, config.plot)
            if self._batch.headers:
                names.append(f"{name}.{JOINTS_ENDING}")
        return names

    def draw(self, solved: Sequence[SolvedJoint], watcher: Watcher) -> list[ResultFigure]:
        """Draw each design that has a solved joint, with its curves and the config to repeat it."""
        figures: list[ResultFigure] = []
        for model, (tag, config) in self._figures.items():
            of_design = [joint for joint in solved if joint.case.model is model]
            if not of_design:
                continue
            joints = [joint.findings for joint in of_design]
            labels = [self._batch.label(joint.case) for joint in of_design]
            solves = _expected_solves(model, joints[0].load_case)
            with watcher.counting("figure", 1), progress.expecting(solves):
                page, tables = _draw_design(config, model, joints, labels)
                watcher.advance()
            watcher.warn_of(remark.text for remark in config.remarks if remark.code == STYLE)

            values = config.values | {"name": self._stem + tag}
            comment = "# Give it to: failmap assess --plot"
            if self._batch.headers:
                tables[JOINTS_ENDING] = _joints_table(config.design, joints, labels)
                values = entries.without(values, ["joint"])
                comment += ", with the .joints.csv beside it as --joints"
            name = f"{self._stem}{SUFFIX}{tag}"
            resolved = f"{comment}\n{as_yaml(values)}"
            figures.append(
                ResultFigure(name, page, tables, resolved, f"Figure {len(figures) + 1}.")
            )
        return figures


FigurePlan = DesignFigures | sweep_chart.SweepChart


def plan(request: Request, batch: Batch) -> FigurePlan:
    """Choose what to draw, and check that it can be drawn, before anything is solved."""
    if key := sweep_chart.swept_key(request, batch):
        return sweep_chart.SweepChart(request, batch, key)
    return DesignFigures(request, batch)


def _expected_solves(model: JointModel, load_case: LoadCase) -> float:
    """Return about how many solves a design's curve and its band of scatter take."""
    solves = 12 * model.design.solves_per_capacity(load_case)
    if model.design.scattered_inputs(load_case):
        solves += 4 * expected_probability_solves(model.design, load_case)
    return solves


def _draw_design(
    config: ResolvedConfig, model: JointModel, joints: Sequence[Findings], labels: Sequence[str]
) -> tuple[Page, Files]:
    """Return the figure that suits a design's model, and its tables by their files' endings."""
    if isinstance(model, PlateModel):
        page, tables = plate_page.draw(config, model, joints, labels)
    elif isinstance(model, SpecimenModel):
        page, tables = specimen_page.draw(config, model, joints, labels)
    else:
        return _draw_envelopes(config, joints)
    return page, {
        ending: [csv_text.row(table), *csv_text.lines([], list(table), [table])]
        for ending, table in tables.items()
    }


def _draw_envelopes(config: ResolvedConfig, joints: Sequence[Findings]) -> tuple[Page, Files]:
    """Draw a plate's failure envelope in shear and tension, for each of its longest few cracks.

    The load is marked only if there is just one joint.
    """
    thickness = config.design.dimensions.thickness
    assert thickness
    a_over_h = sorted({joint.crack_size / thickness for joint in joints if joint.crack_size})
    drawn_cracks = tuple(a_over_h[-MAX_ENVELOPES:]) or (1.0,)
    load_case = LoadCase()
    if len(joints) == 1:
        load_case = joints[0].load_case
    config = replace(config, kind_name="envelope", load_case=load_case)
    return case_files.page_and_table(Envelope(config, {"a_over_h": drawn_cracks}))


def _joints_table(design: JointDesign, joints: Sequence[Findings], labels: Sequence[str]) -> bytes:
    """Return the joints' load cases as a CSV that `--joints` can read."""
    rows = [storage.as_cells(design, joint.load_case) for joint in joints]
    names = list(dict.fromkeys(name for row in rows for name in row))
    header = ["id"]
    for name in names:
        units = [f" [{dimension.unit}]" for dimension in KEYS[f"joint.{name}"].dimensions]
        header.append(name + "".join(units))
    cells = ([label, *map(row.get, names)] for label, row in zip(labels, rows, strict=True))
    return csv_text.rows(header, cells)
