"""`failmap plot`: cases to files."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from failmap import __version__, symbols
from failmap.config.cases import Case, files_of
from failmap.config.problem import Problem
from failmap.errors import FailmapError, InputError
from failmap.output import atomic, index, record
from failmap.progress import Progress
from failmap.run import jobs, pools
from failmap.run.options import Options, seconds
from failmap.run.pools import Job

DRAWING_SECONDS = 0.5


def prepared(case: Case, folder: Path) -> Case:
    """A case whose style and title are known to work. A style file, from `folder`, is read into it."""
    plot = case.first.plot
    if not (plot.style or plot.title_math):
        return case
    from failmap.figures import look, page

    try:
        page.check_title(plot)
        style = look.portable(plot.style, folder)
    except InputError as error:
        raise InputError(f"{case.source}: {error}") from None

    def styled(problem: Problem) -> Problem:
        values = problem.values | ({"plot.style": style} if style else {})
        return replace(problem, plot=problem.plot.model_copy(update={"style": style}), values=values)

    return replace(case, panels=tuple(tuple(map(styled, panel)) for panel in case.panels))


def check_inputs_survive(names: Sequence[str], folder: Path, inputs: Sequence[str]) -> None:
    """Refuse to write a result over a file that was read."""
    for path in map(Path, inputs):
        rewritten = path.name.endswith(".resolved.yaml")
        if path.name in names and not rewritten and path.resolve() == (folder / path.name).resolve():
            raise InputError(f"{path} is an input, and would be overwritten; choose another --name or -o")


def list_cases(cases: Sequence[Case]) -> None:
    """What --dry-run prints: a line for each case."""
    for case in cases:
        click.echo(f"{case.name}\t{_parameters(case)}".rstrip())


def _parameters(case: Case) -> str:
    return "; ".join(f"{key}={_text(value)}" for key, value in case.parameters.items())


def _text(value: Any) -> str:
    return f"{value:.10g}" if isinstance(value, float) else "" if value is None else str(value)


def run(cases: Sequence[Case], folder: Path, options: Options, is_set: bool) -> None:
    """Write every case that can be, then raise if any could not."""
    atomic.make_folder(folder)
    outcomes: dict[int, str | None] = {}  # the error, if there was one
    if options.resume:
        outcomes = {i: None for i, case in enumerate(cases) if _is_complete(case, folder)}
        if not options.quiet:
            click.echo(f"resuming: skipped {len(outcomes)} of {len(cases)} cases, which are complete", err=True)
    plan = _Plan({i: case for i, case in enumerate(cases) if i not in outcomes})
    shown = 0
    with (
        pools.pool(options.jobs, options.scheduler if plan.units else None, plan.units, plan.seconds) as pool,
        Progress(plan.units, "plot", options.quiet) as progress,
    ):
        for i, result in plan.results(pool, progress):
            if i is not None:
                outcomes[i] = _store(cases[i], result, folder, progress, is_set)
            while shown in outcomes:  # paths come in the cases' order, whichever finishes first
                for name in [] if outcomes[shown] else files_of(cases[shown]):
                    progress.echo(str(folder / name))
                shown += 1
    if is_set:
        for path in index.update(folder, [_row(case, outcomes[i]) for i, case in enumerate(cases)]):
            click.echo(str(path))
    if failed := [i for i in sorted(outcomes) if outcomes[i]]:
        names = ", ".join(cases[i].name for i in failed[:20]) + (", ..." if len(failed) > 20 else "")
        raise FailmapError(
            f"{len(failed)} of {len(cases)} cases failed: {names}" if is_set else f"{names}: {outcomes[0]}"
        )


def _is_complete(case: Case, folder: Path) -> bool:
    endings = [name.removeprefix(f"{case.name}.") for name in files_of(case)[:-1]]
    return record.is_complete(folder, case.name, endings, case.resolved())


def _store(case: Case, result: Any, folder: Path, progress: Progress, is_set: bool) -> str | None:
    if not isinstance(result, FailmapError):
        files, warnings = result
        for warning in warnings:
            progress.echo(f"warning: {case.name}: {warning}", err=True)
        result = jobs.attempt(__version__, record.write, folder, case.name, files, case.resolved())
    if result and is_set:
        progress.echo(f"failed: {case.name}: {result}", err=True)
    return str(result) if result else None


def _row(case: Case, error: str | None) -> index.Row:
    facts = ", ".join(plain for _, plain in symbols.common_facts(case.problems))
    row = {
        "case": case.name,
        "parameters": _parameters(case),
        "files": "" if error else index.SEPARATOR.join(files_of(case)),
        "outcome": "failed" if error else "ok",
        "error": error or "",
        "caption": f"{case.first.plot.title or case.first.kind_name}: {facts}",
    }
    return row | {key: _text(value) for key, value in case.parameters.items()}


class _Plan:
    """The jobs of some cases. Each finite element mesh is a job, done once however many cases need it."""

    def __init__(self, cases: dict[int, Case]) -> None:
        self.cases = cases
        self.meshes: dict[Any, Problem] = {}
        #: For each case, the meshes of each of its finite element problems.
        self.needs: dict[int, dict[int, list[Any]]] = {}
        for i, case in cases.items():
            split = {n: jobs.parts(problem) for n, problem in enumerate(case.problems) if problem.meshed}
            self.needs[i] = {n: list(map(jobs.identity, parts)) for n, parts in split.items()}
            self.meshes |= {jobs.identity(part): part for parts in split.values() for part in parts}
        self.units = len(cases) + len(self.meshes)
        problems = [problem for case in cases.values() for problem in case.problems if not problem.meshed]
        self.seconds = DRAWING_SECONDS * len(cases) + sum(map(seconds, [*problems, *self.meshes.values()]))

    def results(self, pool: pools.Pool, progress: Progress) -> Iterator[tuple[int | None, Any]]:
        """Each case's position and its files or error; first, once, (None, None)."""
        yield None, None
        waiting = deque(
            Job(i, jobs.build, (case, {}, pool.local)) for i, case in self.cases.items() if not self.needs[i]
        )
        waiting.extend(Job(key, jobs.solve, (part,)) for key, part in self.meshes.items())
        blocked = {i: needs for i, needs in self.needs.items() if needs}
        solved: dict[Any, Any] = {}
        for tag, result in pool.run(waiting):
            progress.advance()
            if isinstance(tag, int):
                yield tag, result
                continue
            solved[tag] = result
            for i, needs in list(blocked.items()):
                found = [solved.get(key) for keys in needs.values() for key in keys]
                if all(each is not None for each in found):
                    del blocked[i]
                    if error := next((each for each in found if isinstance(each, FailmapError)), None):
                        progress.advance()
                        yield i, error
                    else:
                        tables = {n: [block for key in keys for block in solved[key]] for n, keys in needs.items()}
                        waiting.appendleft(Job(i, jobs.build, (self.cases[i], tables, pool.local)))
