"""A config's sweep and series, expanded into checked cases with names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from failmap.config import combinations, entries, keys, names, sweeps
from failmap.config.combinations import stem
from failmap.config.kinds import KINDS
from failmap.config.request import Request
from failmap.config.schema import HTML
from failmap.config.sweeps import value_lists
from failmap.errors import InputError
from failmap.plot.case import Case
from failmap.plot.kinds import study_class, study_of
from failmap.plot.study import Study

MAX_SERIES, MAX_PANELS = 24, 36
MAX_READ = 2_000_000  # cells, in an HTML page


def studies(request: Request) -> list[Study[Any]]:
    """Return the study of each combination."""
    return combinations.resolved(request, study_of, lambda study: study.config)


def expand(request: Request) -> list[Case]:
    """A case for each combination of the sweep."""
    every_study = studies(request)
    configs = [study.config for study in every_study]
    size = sweeps.size(request.series)
    origin = entries.origin_of(request.base, "columns", request.source)
    columns = [keys.canonical(key, origin) for key in configs[0].values.get("columns", [])]
    swept = tuple(
        key for key in dict.fromkeys([*columns, *request.sweep]) if key not in request.series
    )
    name = stem(request, configs)
    series = value_lists(request.series)
    cases = []
    for start in range(0, len(every_study), size):
        panel = tuple(every_study[start : start + size])
        own_name = names.with_values(
            name, {key: configs[start].value_of(key) for key in request.sweep}
        )
        cases.append(Case(own_name, request.source, (panel,), swept, series))
    return cases


def gathered(request: Request, cases: Sequence[Case]) -> Case:
    """A sweep's cases as the panels of one figure."""
    panels = tuple(case.panels[0] for case in cases)
    name = stem(request, [study.config for panel in panels for study in panel])
    return replace(cases[0], name=f"{name}_panel", panels=panels, sweep=value_lists(request.sweep))


def check_drawable(case: Case) -> None:
    """Refuse a case that does not fit in one figure."""
    first, plot = case.first, case.first.plot
    count = len(case.panels[0])
    if count > 1 and not case.studies[0].allows_series:
        fault = f"kind {first.kind_name} fills its figure, so it cannot overlay a series; use sweep with --panel"
    elif count > 1 and (plot.fill == "strength" or plot.overlay):
        fault = "plot.fill and plot.overlay cannot be used with a series, which draws contours only"
    elif count > MAX_SERIES:
        fault = f"the series has {count} members; the limit for one figure is {MAX_SERIES}"
    elif len(case.panels) > MAX_PANELS:
        fault = (
            f"the sweep has {len(case.panels)} cases; the limit for a panel figure is {MAX_PANELS}"
        )
    elif case.name.endswith("_panel") and plot.panel and not case.sweep:
        fault = "a panel figure needs a sweep"
    elif (
        len({(each.config.kind_name, each.plot.fill, each.plot.quantity) for each in case.studies})
        > 1
    ):
        fault = "a panel figure needs the same kind, plot.fill and plot.quantity throughout"
    else:
        return
    raise InputError(f"{case.source}: {fault}")


def check_readable(case: Case) -> None:
    """Refuse an HTML page that would have nothing to read out, or too much."""
    if HTML not in case.first.plot.formats:
        return
    if not case.studies[0].has_readout:
        maps = ", ".join(name for name in KINDS if study_class(name).has_readout)
        raise InputError(
            f"{case.source}: format html is for the maps ({maps}), and not for kind {case.first.kind_name}"
        )
    if (cells := sum(each.cells for each in case.studies)) > MAX_READ:
        raise InputError(
            f"{case.source}: an html page would hold {cells:,} cells; the limit is {MAX_READ:,}, so use fewer points"
        )


def check_names(cases: Sequence[Case]) -> None:
    """Refuse cases whose files would overwrite each other's, or the index."""
    if len(cases) > sweeps.MAX_CASES:
        raise InputError(f"there are {len(cases):,} cases; the limit is {sweeps.MAX_CASES:,}")
    taken = {"index": "the index of a set"}
    for case in cases:
        described = f"{case.source} {case.parameters or ''}".strip()
        stems = (
            [case.name, f"{case.name}.contours"] if case.first.plot.contours_csv else [case.name]
        )
        for name in stems:
            if names.identity(name) in taken:
                raise InputError(
                    f"names clash: {name} is the name of both {taken[names.identity(name)]} and {described}; "
                    "give each its own name, and each swept value once"
                )
            taken[names.identity(name)] = described
