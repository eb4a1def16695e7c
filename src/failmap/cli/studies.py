"""`plot` and `table`. Everything is checked before any work starts."""

import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from failmap.cli.arguments import Arguments
from failmap.cli.console import Console
from failmap.config import resolution
from failmap.config.request import Request
from failmap.errors import InputError, raise_faults
from failmap.plot import expansion
from failmap.plot.case import FigureCase
from failmap.render import figure_files

if TYPE_CHECKING:
    from failmap.tables.sheet import Sheet


def _expanded(
    given: Arguments, expand: Callable[[Request], list[FigureCase]], console: Console
) -> tuple[list[Request], list[FigureCase]]:
    """Each config's request, and all their cases; or one error with the faults of them all."""
    requests, cases, warnings = [], [], []
    faults: list[str] = []
    paths: Sequence[str | None] = given.configs
    for path in paths or [None]:
        try:
            request = given.request(path)
            if sheet := given.sheet(request):
                request = _with_marks(request, sheet, console)
            found = expand(request)
        except InputError as error:
            faults += error.faults
            continue
        requests.append(request)
        cases += found
        warnings += expansion.input_warnings(request, found)
    raise_faults(faults)
    console.warn_of(warnings)
    return requests, cases


def _with_marks(request: Request, sheet: "Sheet", console: Console) -> Request:
    """Mark a table's joints on whichever type of map a config draws."""
    from failmap.plot import marks
    from failmap.tables import account

    placer: type[marks.MarkPlacer] = marks.PlanePlacer
    given = request.given([], [])
    if "kind" in given and resolution.validated(given, request.source).kind == "design-map":
        from failmap.design.maps.marks import DesignMapPlacer

        placer = DesignMapPlacer
    request, table = marks.with_marks(request, sheet, placer)
    console.explain(account.account(table))
    return request


def _list(cases: Sequence[FigureCase], console: Console) -> None:
    for case in cases:
        console.echo(f"{case.name}\t{case.parameter_summary}".rstrip())


def plot(given: Arguments) -> None:
    from failmap.plot import command

    console = Console.of(given.quiet)
    requests, cases = _expanded(given, expansion.figure_cases, console)
    expansion.check_names(cases)
    is_set = len(cases) > 1 or any(request.sweep for request in requests)
    names = [name for case in cases for name in case.file_names]
    if is_set:
        names += ["index.csv", "index.html"]
    figure_files.check_inputs_survive(names, given.folder, given.inputs)
    if given.dry_run:
        _list(cases, console)
    else:
        command.run(cases, given.folder, given.workers, console, given.resume, is_set)
    raise_faults(fault for request in requests for fault in request.skipped)


def table(given: Arguments, contours: bool) -> None:
    from failmap.plot import table

    console = Console.of(given.quiet)
    _, cases = _expanded(given, expansion.expand, console)
    if given.dry_run:
        _list(cases, console)
        return
    if sys.stdout.isatty() and not cases[0].studies[0].is_expensive:
        console.quiet = True  # the rows themselves show the progress
    with closing(table.csv(cases, contours, given.workers, console)) as lines:
        sys.stdout.buffer.writelines(lines)
    sys.stdout.buffer.flush()
