"""`size`: the search, its result, and its figure."""

from dataclasses import dataclass, replace
from pathlib import Path

from failmap import blas
from failmap.assessment import governing
from failmap.cases import expansion
from failmap.cases.case import Case, as_yaml
from failmap.cases.record import plain
from failmap.cases.sizing import Question, levers
from failmap.design.sizing import Search
from failmap.output import csv_text, record
from failmap.output.record import Files
from failmap.progress import Watcher
from failmap.reports.sizing import Sizing, sizing
from failmap.run import preparation

SUFFIX = "_size"


@dataclass(frozen=True)
class Sized:
    asked: Question
    search: Search
    result: Sizing


@blas.one_thread()
def size(asked: Question, watcher: Watcher) -> Sized:
    with watcher.counting("size", 1):
        search = Search(asked.family, asked.wide, asked.own)
        found = sizing(asked, search, levers(asked, search.best.trial) if search.best else [])
        watcher.advance()
    return Sized(asked, search, found)


def case_of(asked: Question) -> Case:
    """Its name, and its figure's settings, which are checked."""
    name = expansion.stem(asked.request, [asked.problem]) + SUFFIX
    return preparation.drawable(Case(name, asked.request.source, ((asked.problem,),)), asked.request.folder)


def files(sized: Sized, case: Case, watcher: Watcher) -> Files:
    """The figure, and a table of the joints that were solved. The curve needs more of them than the answer did."""
    from failmap.figures import look
    from failmap.figures import sizing as figure

    asked, search = sized.asked, sized.search
    with watcher.counting("figure", 1), blas.one_thread():
        search.landscape.settle_capacity()
    problems = [
        replace(asked.family.problem((each,)), plot=case.first.plot) for each in search.values[[0, -1]].tolist()
    ]
    with look.listening() as warnings:
        found: Files = {**figure.figure(problems, search, asked.own).files()}
    watcher.warn_of(warnings)
    real = problems[0].real
    header = [asked.variable.column, f"capacity_{real.load_unit}", "governs", "reserve_factor"]
    rows = [
        [
            *each.values,
            each.capacity.credited,
            governing.words(each.capacity.governs, bool(real.specimen)),
            each.reserve,
        ]
        for each in search.trials
    ]
    return found | {"csv": csv_text.rows(header, rows)}


def resolved(asked: Question, case: Case) -> str:
    """The config that repeats the search. It has the key only if the user's had."""
    values = plain(asked.family.with_own_keys(case.first.values))
    values["name"] = case.name.removesuffix(SUFFIX)
    name = asked.variable.name
    return f"# Give it to: failmap size --for {name} --plot\n{as_yaml(values)}"


def write_figure(sized: Sized, case: Case, folder: Path, watcher: Watcher) -> list[Path]:
    return record.write(folder, case.name, files(sized, case, watcher), resolved(sized.asked, case))
