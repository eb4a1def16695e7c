"""The checks that come before any work."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from failmap.cases import expansion
from failmap.cases.case import Case
from failmap.cases.problem import Problem
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.output import record


def warnings(request: Request, cases: Iterable[Case]) -> list[str]:
    """A config's, and those of its problems, each once."""
    found = [warning for case in cases for problem in case.problems for warning in problem.warnings]
    return list(dict.fromkeys([*request.warnings, *found]))


def figures(request: Request) -> list[Case]:
    """The cases that `plot` draws."""
    cases = expansion.expand(request)
    if cases[0].first.plot.panel:
        cases.append(expansion.gathered(request, cases))
    for case in cases:
        expansion.check_readable(case)
    return [drawable(case, request.folder) for case in cases]


def drawable(case: Case, folder: Path) -> Case:
    """A case that is known to fit a figure, in a style that works. A style file, from `folder`, is read into it."""
    expansion.check_drawable(case)
    plot = case.first.plot
    if not (plot.style or plot.title_math):
        return case
    from failmap.figures import lettering, styles

    try:
        lettering.check_title(plot)
        style, said = styles.portable(plot.style, folder)
    except InputError as error:
        raise InputError(f"{case.source}: {error}") from None

    def styled(problem: Problem) -> Problem:
        values = problem.values | {"plot.style": style}
        plot = problem.plot.model_copy(update={"style": style})
        return replace(problem, plot=plot, values=values, warnings=(*problem.warnings, *said))

    return replace(case, panels=tuple(tuple(map(styled, panel)) for panel in case.panels))


def check_inputs_survive(names: Sequence[str], folder: Path, inputs: Iterable[str]) -> None:
    """Refuse to write a result over a file that was read, by whatever path or link it was read.

    A resolved config that failmap wrote may be replaced, since giving it to failmap is how a run is repeated.
    """
    for path in map(Path, inputs):
        if any(is_same_file(path, folder / name) for name in names) and not record.is_resolved_config(path):
            raise InputError(f"{path} is an input, and would be overwritten; choose another --name or -o")


def is_same_file(one: Path, other: Path) -> bool:
    """False if either does not exist."""
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return False
