"""`failmap assess` from end to end."""

import json
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple
from itertools import islice
from pathlib import Path
from typing import Any

import click
import numpy as np

from failmap.assess import joints, margins, report, sheets, trust
from failmap.assess.joints import Item
from failmap.assess.margins import Result
from failmap.config import request
from failmap.config.request import Overrides
from failmap.errors import FailmapError, InputError
from failmap.output import csv_text
from failmap.progress import Progress
from failmap.run import pools
from failmap.run.options import Options, seconds, warn

FAILS = 3
HELD = 20_000  # joints in memory at once
BATCH = 1000  # joints in one job, so that progress shows

Outcome = Result | FailmapError


def run(
    config: str,
    overrides: Overrides,
    table: str | None,
    encoding: str | None,
    as_json: bool,
    folder: Path | None,
    options: Options,
) -> int:
    """Assess and print; draw too if there is a `folder`. Returns the exit status."""
    if config == table == "-":
        raise InputError("standard input (-) can be read only once")
    if encoding and not table:
        raise InputError("--encoding is for the --joints file")
    asked = request.load(config, overrides)
    headers, sheet = joints.varied_keys(asked), sheets.read(table, encoding) if table else None
    if sheet and headers:
        raise InputError("--joints cannot be combined with a sweep or a series; add a column to the table")
    items: Iterable[Item] = joints.of_sheet(asked, sheet) if sheet else joints.of_config(asked)
    if folder:
        from failmap.assess import pictures

        items = list(items)
        figures = pictures.plan(asked, items, folder, [config, table or "-"])
    warn([*asked.warnings, *(sheet.warnings if sheet else [])])
    total = len(items) if isinstance(items, list) else len(sheet.rows) if sheet else 0
    with Progress(total, "assess", options.quiet or (total == 1 and not options.scheduler)) as progress:
        assessed: Iterable[tuple[Item, Outcome]] = _assessed(items, options, progress)
        if folder:
            assessed = list(assessed)
        if sheet or headers:
            status = _print_many(
                assessed, [column.header for column in sheet.columns] if sheet else headers, as_json, progress
            )
            if not (as_json or options.quiet):
                progress.echo("note: " + " ".join(trust.LIMITS), err=True)
        else:
            status = _print_one(*next(iter(assessed)), as_json)
    if folder:
        for path in pictures.write(figures, assessed, folder):
            click.echo(str(path), err=bool(as_json or sheet or headers))
    return status


def _assessed(items: Iterable[Item], options: Options, progress: Progress) -> Iterator[tuple[Item, Outcome]]:
    """Each joint with its outcome, in order. Joints with the same materials and plate are solved together."""
    remaining = iter(items)
    while held := list(islice(remaining, HELD)):
        outcomes: dict[int, Outcome] = {
            i: InputError("\n".join(item.faults)) for i, item in enumerate(held) if item.faults
        }
        progress.advance(len(outcomes))
        groups: dict[int, list[int]] = {}
        for i, item in enumerate(held):
            if not item.faults:
                groups.setdefault(id(item.problem), []).append(i)
        work = [
            (problem, tuple(members[start : start + size]))
            for members in groups.values()
            if (problem := held[members[0]].problem) and (size := 1 if problem.meshed else BATCH)
            for start in range(0, len(members), size)
        ]
        work.sort(key=lambda each: astuple(each[0].joint))  # neighbours then share the full field's solves
        waiting = deque(
            pools.Job(
                batch,
                margins.assess,
                (problem, *np.array([(held[i].crack, held[i].load, held[i].failure_stress) for i in batch]).T),
            )
            for problem, batch in work
        )
        cost = sum({(p.joint, batch if p.meshed else ()): seconds(p) for p, batch in work}.values()) + len(held) / 3000
        with pools.pool(options.jobs, options.scheduler, len(waiting), cost) as pool:
            for batch, results in pool.run(waiting):
                for n, i in enumerate(batch):
                    failed = isinstance(results, FailmapError)
                    outcomes[i] = type(results)(f"{held[i].place}: {results}") if failed else results[n]
                progress.advance(len(batch))
        for i, item in enumerate(held):
            if isinstance(outcome := outcomes[i], dict):
                outcome["warnings"] += item.warnings
            yield item, outcome


def _with_context(item: Item, result: Result) -> Result:
    return result | {"limits": trust.LIMITS, "sources": trust.sources(item.problem) if item.problem else {}}


def _print_one(item: Item, outcome: Outcome, as_json: bool) -> int:
    if isinstance(outcome, FailmapError):
        raise outcome
    assert item.problem
    warn(item.problem.warnings)
    click.echo(json.dumps(_with_context(item, outcome), indent=2) if as_json else report.text(item.problem, outcome))
    return FAILS if outcome.get("holds") is False else 0


def _own_names(headers: Sequence[str], taken: Sequence[str]) -> list[str]:
    """Users' headers, changed only where they are empty, doubled, or the name of a result."""
    names: list[str] = []
    for i, header in enumerate(headers):
        name = header or f"column_{i + 1}"
        while name in taken or name in names:
            name = f"input_{name}"
        names.append(name)
    return names


def _print_many(
    assessed: Iterable[tuple[Item, Outcome]], headers: Sequence[str], as_json: bool, progress: Progress
) -> int:
    """A CSV or a JSON list. A bad row keeps its place, with its fault in `error`."""
    results = [*margins.STRENGTH[:-1], *margins.LOADED, *margins.TESTED, *margins.USED, "notes", "warnings", "error"]
    names = _own_names(headers, [*results, "lefm", "limits", "sources"] if as_json else results)
    out, statuses, doubts = sys.stdout.buffer, set(), set[str]()
    for n, (item, outcome) in enumerate(assessed):
        if isinstance(outcome, FailmapError):
            statuses.add(outcome.exit_status)
            for line in str(outcome).split("\n"):
                progress.echo(f"error: {line}", err=True)
            result: dict[str, Any] = dict.fromkeys(margins.STRENGTH) | {
                "status": "error",
                "warnings": [],
                "error": str(outcome),
            }
        else:
            statuses.add(FAILS if outcome.get("holds") is False else 0)
            result = _with_context(item, outcome) if as_json else outcome
            for doubt in [*item.warnings, *(item.problem.warnings if item.problem else ())]:
                if doubt not in doubts and len(doubts) < 20:
                    doubts.add(doubt)
                    progress.echo(f"warning: {item.place}: {doubt}", err=True)
        if as_json:
            out.write(
                f"{',' if n else '['}\n{json.dumps(dict(zip(names, item.leading, strict=True)) | result)}".encode()
            )
        else:
            cells = ["; ".join(value) if isinstance(value := result.get(name), list) else value for name in results]
            out.write((b"" if n else csv_text.row([*names, *results])) + csv_text.row([*item.leading, *cells]))
    out.write(b"\n]\n" if as_json else b"")
    out.flush()
    return next((status for status in (InputError.exit_status, 1, FAILS) if status in statuses), 0)
