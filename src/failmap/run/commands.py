"""`plot` and `table` from end to end: everything is checked before any work starts."""

from collections.abc import Sequence
from pathlib import Path

from failmap.config import cases, entries, request
from failmap.config.cases import Case
from failmap.config.request import Overrides, Request
from failmap.errors import InputError
from failmap.run.options import Options, warn


def _expand(
    paths: Sequence[str | None],
    overrides: Overrides,
    drawn: bool,
    joints: str | None = None,
    encoding: str | None = None,
) -> list[tuple[Request, list[Case]]]:
    """Each config's cases, or one error with the faults of them all."""
    if [*paths, joints].count("-") > 1:
        raise InputError("standard input (-) can be read only once")
    if encoding and not joints:
        raise InputError("--encoding is for the --joints file")
    sheet = None
    if joints:
        from failmap.assess import marks, sheets

        sheet = sheets.read(joints, encoding)
    found, faults = [], []
    for path in paths:
        try:
            asked = request.load(path, overrides)
            if sheet:
                asked = marks.with_marks(asked, sheet)
            found.append((asked, cases.expand(asked, drawn)))
        except InputError as error:
            faults += str(error).split("\n")
    entries.fail(faults)
    warn(
        warning
        for asked, expanded in found
        for warning in [*asked.warnings, *(w for case in expanded for p in case.problems for w in p.warnings)]
    )
    return found


def plot(
    paths: Sequence[str], overrides: Overrides, folder: Path, joints: str | None, encoding: str | None, options: Options
) -> None:
    from failmap.run import plot

    found = _expand(paths, overrides, True, joints, encoding)
    every = [plot.prepared(case, asked.folder) for asked, expanded in found for case in expanded]
    cases.check_names(every)
    is_set = len(every) > 1 or any(asked.varied["sweep"] for asked, _ in found)
    names = [name for case in every for name in cases.files_of(case)] + ["index.csv", "index.html"] * is_set
    plot.check_inputs_survive(names, folder, [*paths, joints or "-"])
    if options.dry_run:
        plot.list_cases(every)
    else:
        plot.run(every, folder, options, is_set)
    entries.fail(fault for asked, _ in found for fault in asked.skipped)


def table(paths: Sequence[str], overrides: Overrides, contours: bool, options: Options) -> None:
    from failmap.run import table

    every = [case for _, expanded in _expand(paths or [None], overrides, False) for case in expanded]
    if options.dry_run:
        from failmap.run import plot

        plot.list_cases(every)
    else:
        table.run(every, options, contours)
