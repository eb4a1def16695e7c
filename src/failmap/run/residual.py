"""The files of `assess --plot`: a figure for each design."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from failmap.assessment.findings import Findings
from failmap.assessment.residual import residual
from failmap.cases import expansion
from failmap.cases.case import Case, as_yaml
from failmap.cases.joints import Design
from failmap.cases.rows import Rows
from failmap.config import entries
from failmap.config.keys import KEYS
from failmap.config.real_joint import Demand
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.figures import look
from failmap.figures import residual as drawing
from failmap.output import atomic, csv_text, record
from failmap.progress import Watcher
from failmap.run import preparation
from failmap.run.assess import Lot, Outcome

MAX_FIGURES = 24
SUFFIX = "_residual"


def plan(request: Request, lot: Lot, folder: Path, inputs: Sequence[str]) -> dict[Design, Case]:
    """The figures to draw. All is checked here, before any work."""
    if isinstance(lot.items, Rows):
        lot.items.keep()
    designs = list(dict.fromkeys(item.design for item in lot.items if item.design and not item.faults))
    if len(designs) > MAX_FIGURES:
        raise InputError(
            f"--plot would draw {len(designs)} figures, one for each layer and plate; the limit is {MAX_FIGURES}"
        )
    stem = expansion.stem(request, [design.problem for design in designs])
    figures = {}
    for n, design in enumerate(designs, 1):
        if not design.subject.ls:
            raise InputError(f"--plot needs {design.problem.real.toughness_key}")
        name = f"{stem}{SUFFIX}-{n}" if len(designs) > 1 else f"{stem}{SUFFIX}"
        figures[design] = preparation.drawable(Case(name, request.source, ((design.problem,),)), request.folder)
    preparation.check_inputs_survive([f"{case.name}.csv" for case in figures.values()], folder, inputs)
    return figures


def write(
    figures: dict[Design, Case], lot: Lot, outcomes: Sequence[Outcome], folder: Path, watcher: Watcher
) -> Iterator[Path]:
    """Write each figure, its curves and what repeats them, and yield the paths."""
    atomic.make_folder(folder)
    for design, case in figures.items():
        own = [each for each in outcomes if each.item.design is design and isinstance(each.found, Findings)]
        if not own:
            continue
        labels = [lot.label(each.item) for each in own]
        scene = residual(design.subject, [each.found for each in own if isinstance(each.found, Findings)])
        with look.listening() as warnings:
            files = drawing.figure(case.first, scene, labels).files()
        for warning in [*case.first.warnings[len(design.problem.warnings) :], *warnings]:
            watcher.warn(warning)
        table = scene.table()
        files["csv"] = csv_text.row(table) + b"".join(csv_text.lines([], list(table), [table]))
        resolved = case.first.values | {"name": "".join(case.name.rsplit(SUFFIX, 1))}
        comment = "# Give it to: failmap assess --plot"
        if lot.headers:
            files["joints.csv"] = _joints_table(labels, [each.item.demand for each in own])
            resolved = entries.without(resolved, ["joint"])
            comment += ", with the .joints.csv beside it as --joints"
        record.write(
            folder, case.name, {ending: [data] for ending, data in files.items()}, f"{comment}\n{as_yaml(resolved)}"
        )
        yield from (folder / f"{case.name}.{ending}" for ending in [*files, "resolved.yaml"])


def _joints_table(labels: Sequence[str], demands: Sequence[Demand]) -> bytes:
    given = [word for word in vars(demands[0]) if any(getattr(each, word) is not None for each in demands)]
    header = ["id", *(f"{word} [{KEYS[f'joint.{word}'].dimensions[0].unit}]" for word in given)]
    rows = ([label, *(getattr(demand, word) for word in given)] for label, demand in zip(labels, demands, strict=True))
    return b"".join(map(csv_text.row, [header, *rows]))
