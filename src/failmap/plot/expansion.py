"""A config's sweep and series, expanded into named cases that are checked before any work."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from failmap.config import combinations, entries, keys, names, sweeps
from failmap.config.kinds import KINDS
from failmap.config.request import Request
from failmap.config.schema import HTML
from failmap.errors import InputError
from failmap.plot.case import PANEL_SUFFIX, FigureCase
from failmap.plot.kinds import study_class, study_of
from failmap.plot.study import Study
from failmap.render.figures.style_check import with_checked_style

MAX_SERIES = 24
MAX_PANELS = 36
MAX_HTML_CELLS = 2_000_000


def studies(request: Request) -> list[Study[Any]]:
    """Return the study of each combination of the sweep and the series."""
    return combinations.resolved(request, study_of, lambda study: study.config)


def expand(request: Request) -> list[FigureCase]:
    """Return a case for each combination of the sweep, with the whole series in its one panel."""
    all_studies = studies(request)
    configs = [study.config for study in all_studies]
    origin = entries.origin_of(request.base, "columns", request.source)
    column_keys = [keys.canonical(key, origin) for key in configs[0].values.get("columns", [])]
    swept_keys = tuple(
        key for key in dict.fromkeys([*column_keys, *request.sweep]) if key not in request.series
    )
    stem = combinations.stem(request, configs)
    series = sweeps.value_lists(request.series)
    series_count = sweeps.size(request.series)

    cases = []
    for start in range(0, len(all_studies), series_count):
        panel = tuple(all_studies[start : start + series_count])
        name = names.with_values(stem, {key: configs[start].value_of(key) for key in request.sweep})
        cases.append(FigureCase(name, request.source, (panel,), swept_keys, series))
    return cases


def as_panels(request: Request, cases: Sequence[FigureCase]) -> FigureCase:
    """Return a sweep's cases as the panels of one figure."""
    panels = tuple(case.panels[0] for case in cases)
    stem = combinations.stem(request, [study.config for panel in panels for study in panel])
    return replace(
        cases[0], name=stem + PANEL_SUFFIX, panels=panels, sweep=sweeps.value_lists(request.sweep)
    )


def figure_cases(request: Request) -> list[FigureCase]:
    """Return the cases that `failmap plot` draws, ready to be drawn."""
    cases = expand(request)
    if cases[0].config.plot.panel:
        cases.append(as_panels(request, cases))
    for case in cases:
        if HTML in case.config.plot.formats:
            _check_html(case)
    return [drawable(case, request.folder) for case in cases]


def drawable(case: FigureCase, folder: Path) -> FigureCase:
    """Check that a case fits in one figure, and return it with a style that is known to work.

    A style file is read from `folder` into the case's configs.
    """
    if fault := _figure_fault(case):
        raise InputError(f"{case.source}: {fault}")
    configs = iter(with_checked_style([study.config for study in case.studies], folder))
    panels = tuple(
        tuple(replace(study, config=next(configs)) for study in panel) for panel in case.panels
    )
    return replace(case, panels=panels)


def input_warnings(request: Request, cases: Iterable[FigureCase]) -> list[str]:
    """Return the warnings about a config and about its studies, each of them once."""
    warnings = list(request.warnings)
    for case in cases:
        for study in case.studies:
            warnings += study.config.warnings
    return list(dict.fromkeys(warnings))


def _figure_fault(case: FigureCase) -> str | None:
    """Return the reason why a case does not fit in one figure, if there is one."""
    plot = case.config.plot
    series_count = len(case.panels[0])
    if series_count > 1:
        if not case.studies[0].allows_series:
            return (
                f"kind {case.config.kind_name} fills its figure, so it cannot overlay a series; "
                "use sweep with --panel"
            )
        if plot.fill == "strength" or plot.overlay:
            return (
                "plot.fill and plot.overlay cannot be used with a series, which draws contours only"
            )
    if series_count > MAX_SERIES:
        return f"the series has {series_count} members; the limit for one figure is {MAX_SERIES}"
    if len(case.panels) > MAX_PANELS:
        return (
            f"the sweep has {len(case.panels)} cases; the limit for a panel figure is {MAX_PANELS}"
        )
    if case.name.endswith(PANEL_SUFFIX) and plot.panel and not case.sweep:
        return "a panel figure needs a sweep"
    looks = {
        (study.config.kind_name, study.plot.fill, study.plot.quantity) for study in case.studies
    }
    if len(looks) > 1:
        return "a panel figure needs the same kind, plot.fill and plot.quantity throughout"
    return None


def _check_html(case: FigureCase) -> None:
    """Refuse an HTML page that would have nothing to read out, or too much."""
    if not case.studies[0].has_readout:
        maps = ", ".join(name for name in KINDS if study_class(name).has_readout)
        raise InputError(
            f"{case.source}: format html is for the maps ({maps}), "
            f"and not for kind {case.config.kind_name}"
        )
    if case.cell_count > MAX_HTML_CELLS:
        raise InputError(
            f"{case.source}: an html page would hold {case.cell_count:,} cells; "
            f"the limit is {MAX_HTML_CELLS:,}, so use fewer points"
        )


def check_names(cases: Sequence[FigureCase]) -> None:
    """Refuse too many cases, and cases whose files would overwrite each other's or the index."""
    if len(cases) > sweeps.MAX_CASES:
        raise InputError(f"there are {len(cases):,} cases; the limit is {sweeps.MAX_CASES:,}")
    owners = {"index": "the index of a set"}
    for case in cases:
        owner = f"{case.source} {case.parameters or ''}".strip()
        stems = [case.name]
        if case.config.plot.contours_csv:
            stems.append(f"{case.name}.contours")
        for stem in stems:
            identity = names.identity(stem)
            if identity in owners:
                raise InputError(
                    f"names clash: {stem} is the name of both {owners[identity]} and {owner}; "
                    "give each its own name, and each swept value once"
                )
            owners[identity] = owner
