"""The units of work. Each is a pure function of its arguments, so it can run anywhere."""

import gc
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from failmap import __version__
from failmap.config.cases import Case
from failmap.config.problem import Problem
from failmap.errors import FailmapError
from failmap.output import csv_text
from failmap.studies.tables import Block, Table

STREAMED = 1_000_000  # cells, above which a table is written as it is computed and never held

Files = dict[str, Any]


def attempt(version: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """The function's result, or the error that it ended in."""
    try:
        if version != __version__:
            raise FailmapError(f"a worker has failmap {__version__}, and the caller {version}; install the same")
        return function(*arguments)
    except Exception as error:
        return as_failure(error)


def as_failure(error: BaseException) -> FailmapError:
    """Any error as one that can be reported in a line."""
    if isinstance(error, FailmapError):
        return error
    return FailmapError("out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}")


def parts(problem: Problem) -> list[Problem]:
    """A finite element problem as one problem a mesh; their tables, in order, are its table."""
    axis = problem.kind.study.MESH_AXIS
    if not (problem.meshed and axis):
        return [problem]
    return [problem.with_axis(axis, (value,)) for value in problem.axis(axis).tolist()]


def identity(problem: Problem) -> tuple[Any, ...]:
    """What a problem's table depends on."""
    return problem.kind_name, problem.model_name, problem.joint, problem.settings, *problem.grid.items()


def solve(problem: Problem) -> list[Block]:
    """A problem's whole table."""
    return list(problem.kind.study.table(problem))


def columns(problems: Sequence[Problem]) -> list[str]:
    """Every column that any of the problems has; axes stay ahead of results."""
    kinds = {(problem.kind_name, problem.model_name): problem for problem in problems}.values()
    axes = [name for problem in kinds for name in problem.grid]
    return list(dict.fromkeys(axes + [name for problem in kinds for name in problem.kind.study.columns(problem)]))


def _csv(case: Case, names: list[str], tables: Sequence[Table]) -> Iterator[bytes]:
    yield csv_text.row(case.leading + names)
    for problem, table in zip(case.problems, tables, strict=True):
        yield from csv_text.lines([problem.value_of(key) for key in case.leading], names, table)


def build(case: Case, solved: dict[int, list[Block]], streamed: bool) -> tuple[Files, list[str]]:
    """A case's files by their endings, and warnings. `solved` has the tables, by position, that are known.

    If `streamed`, a large CSV is a generator, to be consumed in this process.
    """
    if "failmap.figures.page" in sys.modules:
        gc.collect()  # the last figure is a web of cycles, with a large buffer that the collector does not weigh
    from failmap.figures import page

    study, plot = case.first.kind.study, case.first.plot
    large = streamed and sum(problem.cells for problem in case.problems) > STREAMED
    tables: list[Table] = [
        solved[i] if i in solved else _Recomputed(problem) if large else solve(problem)
        for i, problem in enumerate(case.problems)
    ]
    remaining = iter(tables)
    scenes = [[study.scene(problem, next(remaining)) for problem in panel] for panel in case.panels]
    figures, warnings = page.render(case, lambda: page.case_figure(case, scenes))
    files: Files = {ending: [data] for ending, data in figures.items()}
    text = _csv(case, columns(case.problems), tables)
    files["csv"] = text if large else list(text)
    if plot.contours_csv:
        files["contours.csv"] = list(_csv(case, study.CONTOUR_COLUMNS, list(map(study.contour_table, case.problems))))
    return files, warnings


class _Recomputed:
    """A table too large to hold: it is computed each time that it is read."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def __iter__(self) -> Iterator[Block]:
        return iter(self.problem.kind.study.table(self.problem))
