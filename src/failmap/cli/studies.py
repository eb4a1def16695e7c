"""The work of the commands `plot` and `table`. Everything is checked before any solve."""

import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from typing import TYPE_CHECKING

from failmap.cli.arguments import Arguments
from failmap.cli.console import Console
from failmap.config.requests.request import Request
from failmap.config.resolving import resolution
from failmap.errors import InputError, raise_faults
from failmap.plot import expansion
from failmap.plot.case import FigureCase
from failmap.render import figure_files

if TYPE_CHECKING:
    from failmap.tables.raw_table import RawTable


def plot(arguments: Arguments) -> None:
    """Draw the figures of every config, and write their files."""
    from failmap.plot import command

    console = Console(arguments.quiet)
    requests, cases = _read_cases(arguments, expansion.figure_cases, console)
    expansion.check_names(cases)
    has_index = len(cases) > 1 or any(request.sweep for request in requests)
    names = [name for case in cases for name in case.file_names]
    if has_index:
        names += ["index.csv", "index.html"]
    figure_files.check_inputs_survive(names, arguments.folder, arguments.input_files)
    if arguments.dry_run:
        _list_cases(cases, console)
    else:
        with arguments.workers.sharing(console):
            command.run(
                cases, arguments.folder, arguments.workers, console, arguments.resume, has_index
            )
    raise_faults(fault for request in requests for fault in request.skipped)


def table(arguments: Arguments, only_contours: bool) -> None:
    """Print the numbers of every config, or else the contours of its maps, as one CSV."""
    from failmap.plot.table import csv

    console = Console(arguments.quiet)
    _, cases = _read_cases(arguments, expansion.expand, console)
    if arguments.dry_run:
        _list_cases(cases, console)
        return
    if sys.stdout.isatty() and not cases[0].studies[0].is_expensive:
        console.quiet = True  # the rows themselves show the progress
    lines = csv(cases, only_contours, arguments.workers, console)
    with arguments.workers.sharing(console), closing(lines):
        sys.stdout.buffer.writelines(lines)
    sys.stdout.buffer.flush()


def _read_cases(
    arguments: Arguments, expand: Callable[[Request], list[FigureCase]], console: Console
) -> tuple[list[Request], list[FigureCase]]:
    """Return each config's request and all their cases, or raise one error with all the faults."""
    requests = []
    cases = []
    warnings = []
    faults: list[str] = []
    paths: Sequence[str | None] = arguments.configs
    for path in paths or [None]:
        try:
            request = arguments.read_config(path)
            sheet = arguments.read_table(request)
            if sheet:
                request = _with_marks(request, sheet, console)
            config_cases = expand(request)
        except InputError as error:
            faults += error.faults
            continue
        requests.append(request)
        cases += config_cases
        warnings += expansion.input_warnings(request, config_cases)
    raise_faults(faults)
    console.warn_of(warnings)
    return requests, cases


def _with_marks(request: Request, sheet: "RawTable", console: Console) -> Request:
    """Mark a table's joints on whichever type of map a config draws."""
    from failmap.plot import marks
    from failmap.tables import explanation

    placer: type[marks.MarkPlacer] = marks.PlanePlacer
    entries = request.entries_after([], [])
    if "kind" in entries and resolution.validated(entries, request.source).kind == "design-map":
        from failmap.design.maps.marks import DesignMapPlacer

        placer = DesignMapPlacer
    request, joint_table = marks.with_marks(request, sheet, placer)
    console.explain(explanation.explain(joint_table))
    return request


def _list_cases(cases: Sequence[FigureCase], console: Console) -> None:
    for case in cases:
        console.echo(f"{case.name}\t{case.parameter_summary}".rstrip())
