"""The files of `assess --plot`: a figure for each design."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from failmap.assessment.findings import Findings
from failmap.assessment.residual import residual
from failmap.cases import expansion
from failmap.cases.case import Case
from failmap.cases.joints import Design, Item
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.figures import look
from failmap.figures import residual as drawing
from failmap.output import atomic, csv_text
from failmap.progress import Watcher
from failmap.run import preparation
from failmap.run.assess import Outcome

MAX_FIGURES = 24


def plan(request: Request, items: Iterable[Item], folder: Path, inputs: Sequence[str]) -> dict[Design, Case]:
    """The figures to draw. All is checked here, before any work."""
    designs = list(dict.fromkeys(item.design for item in items if item.design and not item.faults))
    if len(designs) > MAX_FIGURES:
        raise InputError(
            f"--plot would draw {len(designs)} figures, one for each layer and plate; the limit is {MAX_FIGURES}"
        )
    stem = expansion.stem(request, [design.problem for design in designs])
    figures = {}
    for n, design in enumerate(designs, 1):
        if not design.subject.ls:
            raise InputError("--plot needs materials.layer.toughness")
        name = f"{stem}_residual-{n}" if len(designs) > 1 else f"{stem}_residual"
        figures[design] = preparation.drawable(Case(name, request.source, ((design.problem,),)), request.folder)
    preparation.check_inputs_survive([f"{case.name}.csv" for case in figures.values()], folder, inputs)
    return figures


def write(figures: dict[Design, Case], outcomes: Sequence[Outcome], folder: Path, watcher: Watcher) -> Iterator[Path]:
    """Write each figure and its curves, and yield the paths."""
    atomic.make_folder(folder)
    for design, case in figures.items():
        joints = [each.found for each in outcomes if each.item.design is design and isinstance(each.found, Findings)]
        if not joints:
            continue
        scene = residual(design.subject, joints)
        with look.listening() as warnings:
            files = drawing.figure(case.first, scene).files()
        for warning in warnings:
            watcher.warn(warning)
        table = scene.table()
        files["csv"] = csv_text.row(table) + b"".join(csv_text.lines([], list(table), [table]))
        with atomic.Batch(folder) as batch:
            for ending, data in files.items():
                batch.add(f"{case.name}.{ending}", [data])
            with atomic.locked(folder):
                batch.commit()
        yield from (folder / f"{case.name}.{ending}" for ending in files)
