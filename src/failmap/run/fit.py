"""Tests to a fit, and the files of one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from failmap.assessment.governing import OF_SPECIMENS
from failmap.cases import expansion, marks, resolution
from failmap.cases.case import Case, as_yaml
from failmap.cases.fit_data import LAYER, Tests, unit_of
from failmap.cases.problem import Problem
from failmap.config import entries, material_file, request
from failmap.errors import InputError
from failmap.fitting.estimate import Estimates, estimate
from failmap.fitting.mixes import Mixes, mixes
from failmap.joints.real_joint import Demand
from failmap.output import atomic, csv_text, record
from failmap.progress import Watcher
from failmap.reports import fit_material, fit_remarks
from failmap.reports.fit import Fit, Record, in_words
from failmap.reports.layout import rounded
from failmap.run import preparation

if TYPE_CHECKING:
    from failmap.figures.page import Page

SUFFIX = "_fit"
MAX_NAMED = 8  # tests on a map, if each has a place of its own


def fit(tests: Tests, watcher: Watcher) -> Fit:
    found, sheet = estimate(tests.measured, list(tests.words.values()), watcher), tests.rows.sheet
    records = [
        Record(
            name=tests.names[i],
            measured=rounded(test.measured),
            predicted=rounded(found.predicted[i]),
            unit=test.subject.real.load_unit,
            governs=OF_SPECIMENS[found.governs[i]],
            run_out=test.is_run_out,
            count=test.count,
            outlier=i in found.far.rows,
        )
        for i, test in enumerate(tests.measured)
    ]
    cautions = list(fit_remarks.cautions(tests, found))
    watcher.warn_of(cautions)
    return Fit(
        **_summary(tests, found),
        tests=records,
        notes=list(fit_remarks.notes(tests, found)),
        warnings=list(dict.fromkeys([*cautions, *tests.warnings, *fit_remarks.warnings(tests, found)])),
        limits=list(fit_remarks.LIMITS),
        without_outliers=_summary(tests, found.rest) if found.rest else None,
        left_out=[Record(line=each.number, label=each.label, reason=each.reason) for each in sheet.left_out],
        _cautions=cautions,
        _row_word=sheet.row_word,
        _material=partial(fit_material.material, tests, found),
        _figure=partial(_figure, tests, found, records),
    )


def _summary(tests: Tests, found: Estimates) -> Record:
    fitted = {typed: fit_remarks.record(word, found) for typed, word in tests.words.items()}
    return Record(fitted=fitted, scatter=rounded(found.scatter) or 0.0, usable=not found.is_nonsense)


def case_of(tests: Tests) -> Case:
    """The figure's name and style, checked."""
    asked, problem = tests.rows.request, tests.items[0][1].problem
    return preparation.drawable(Case(expansion.stem(asked, [problem]), asked.source, ((problem,),)), asked.folder)


def _map(tests: Tests, found: Estimates, names: Sequence[str]) -> Problem | None:
    """That of the commonest design that has one. A property with only a lower bound is drawn at that."""
    fitted = found.layer
    joints = [
        (item, design, replace(design.problem.real.with_layer(**fitted), demand=item.demand), name)
        for (item, design), name in zip(tests.items, names, strict=True)
    ]
    mappable = [each for each in joints if each[2].has_map]
    if not mappable:
        return None
    (((chosen, heat), _),) = Counter((design, item.demand.heat) for item, design, _, _ in mappable).most_common(1)
    saved = material_file.KEY, material_file.BOUNDS, material_file.RANGES
    values = entries.without(chosen.problem.values, ["joint", "kind", "model", "geometry.edges", "plot", "fe", *saved])
    values |= {f"{LAYER}.{word}": f"{value:.12g} {unit_of(word)}".rstrip() for word, value in fitted.items()}
    if not chosen.problem.real.specimen:
        values["model"] = "closed-form" if chosen.problem.model_name == "closed-form" else "full-field"
    if heat is not None:
        values["joint.temperature_change"] = f"{heat:.12g} K"
    drawn, placed = replace(chosen.problem.real.with_layer(**fitted), demand=Demand().with_heat(heat)), []
    for item, _, real, name in mappable:
        if (crack := real.crack_of(item.demand)) and real.size.thickness:
            mark = {"a_over_h": crack / real.size.thickness, "ls_over_h": real.ls_over_h}
            placed.append(mark | {"foreign": not marks.alike(real, drawn), "label": name})
    if not len({(mark["a_over_h"], mark["ls_over_h"]) for mark in placed}) == len(placed) <= MAX_NAMED:
        placed = [mark | {"label": ""} for mark in placed]
    asked = request.of_mapping(values | {"plot.marks": placed}, tests.rows.request.source)
    problem = resolution.for_study(asked.given([], []), asked.source)
    return replace(problem, plot=problem.plot.model_copy(update={"marks": problem.plot.marks[: len(placed)]}))


def _figure(tests: Tests, found: Estimates, records: Sequence[Record]) -> "Page":
    from failmap.figures import fit as drawing
    from failmap.figures.look import Member

    beside: Member | Mixes | None = None
    facts = ["no fit"]
    if not found.is_nonsense:
        beside, labels = mixes(tests.measured, found), [tests.rows.sheet.label(item.leading) for item, _ in tests.items]
        if not beside and (problem := _map(tests, found, labels)):
            beside = Member(problem, problem.study.scene(()), {})
        facts = [f"{word.replace('_', ' ')} {in_words(fit_remarks.record(word, found))}" for word in found.properties]
    return drawing.figure(
        case_of(tests).first.plot,
        [drawing.Point(**each) for each in records],
        found.scatter,
        [*(each.partition(";")[0] for each in facts), f"scatter {found.scatter:.1%}"],
        beside,
    )


def write_figure(tests: Tests, found: Fit, folder: Path, watcher: Watcher) -> Iterator[Path]:
    from failmap.figures import look

    case = case_of(tests)
    with look.listening() as warnings:
        files = found._figure().files()
    watcher.warn_of(warnings)
    files["csv"] = csv_text.rows(list(found.tests[0]), (each.values() for each in found.tests))
    given = {key: entry.value for key, entry in tests.rows.base.items() if entry.origin != entries.GUESSED}
    resolved = as_yaml(expansion.raw(given) | {"name": case.name, "plot.style": case.first.plot.style})
    comment = f"# Give it to: failmap fit --plot --fit {','.join(tests.words.values())}, with the same --tests"
    yield from record.write(folder, case.name + SUFFIX, files, f"{comment}\n{resolved}")


def check_replaceable(path: Path) -> None:
    """A fit replaces a material that a fit saved, and nothing else."""
    if not (path.is_symlink() or path.exists()):
        return
    heading = material_file.HEADING.encode()
    if path.is_file():
        with path.open("rb") as file:
            if file.read(len(heading) + 3).removeprefix(b"\xef\xbb\xbf").startswith(heading):
                return
    raise InputError(f"--save: {path} exists, and is not a material that fit saved; choose another name")


def check_not_read(path: Path, tests: Tests) -> None:
    """Refuse to save over a material file that the config or the table of tests names."""
    for given in [tests.rows.base, *tests.rows.entries()]:
        read = material_file.path_of(given, tests.rows.request.folder)
        if read and preparation.is_same_file(read, path):
            raise InputError(f"--save: {path} is an input of this fit, and would be overwritten; choose another name")


def save(found: Fit, path: Path) -> None:
    atomic.write(path, material_file.text(found.material()).encode(errors="replace"), check_replaceable)
