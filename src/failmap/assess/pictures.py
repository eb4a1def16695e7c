"""The files of `assess --plot`: a figure for each combination of materials and plate."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

from failmap.assess.joints import Item
from failmap.assess.margins import Result
from failmap.assess.residual import residual
from failmap.config.cases import Case, stem
from failmap.config.request import Request
from failmap.errors import FailmapError, InputError
from failmap.figures import page
from failmap.figures import residual as drawing
from failmap.output import atomic, csv_text
from failmap.run import plot
from failmap.run.options import warn

MAX_FIGURES = 24


def plan(request: Request, items: Sequence[Item], folder: Path, inputs: Sequence[str]) -> dict[int, Case]:
    """The figures to draw, by the identity of their problems. All is checked here, before any work."""
    problems = {id(item.problem): item.problem for item in items if item.problem and not item.faults}
    if len(problems) > MAX_FIGURES:
        raise InputError(
            f"--plot would draw {len(problems)} figures, one for each layer and plate; the limit is {MAX_FIGURES}"
        )
    figures = {}
    for n, (key, problem) in enumerate(problems.items(), 1):
        if not problem.specimen.ls_over_h:
            raise InputError("--plot needs materials.layer.toughness")
        name = f"{stem(request, list(problems.values()))}_residual" + (f"-{n}" if len(problems) > 1 else "")
        figures[key] = plot.prepared(Case(name, ((problem,),), (), {}, {}, request.source), request.folder)
    plot.check_inputs_survive([f"{case.name}.csv" for case in figures.values()], folder, inputs)
    return figures


def write(
    figures: dict[int, Case], assessed: Iterable[tuple[Item, Result | FailmapError]], folder: Path
) -> Iterator[Path]:
    """Write each figure and its curves, and yield the paths."""
    atomic.make_folder(folder)
    for key, case in figures.items():
        results = [result for item, result in assessed if id(item.problem) == key and isinstance(result, dict)]
        if not results:
            continue
        scene = residual(case.first, results)
        files, warnings = page.render(case, partial(drawing.figure, case.first, scene))
        warn(warnings)
        files["csv"] = csv_text.row(scene.table) + b"".join(csv_text.lines([], list(scene.table), [scene.table]))
        with atomic.Batch(folder) as batch:
            for ending, data in files.items():
                batch.add(f"{case.name}.{ending}", [data])
            with atomic.locked(folder):
                batch.commit()
        yield from (folder / f"{case.name}.{ending}" for ending in files)
