"""Cases: one figure each, with its name, the problems overlaid in it, and the config that repeats it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import yaml

from failmap import __version__
from failmap.config import entries, names, sweeps, text
from failmap.config.problem import Problem, resolve
from failmap.config.request import Request
from failmap.errors import InputError

MAX_SERIES, MAX_PANELS = 24, 36
MAX_PIXELS = 200e6


@dataclass(frozen=True)
class Case:
    """One figure and its CSV. It has one panel, unless it gathers a sweep; a panel has a problem a series."""

    name: str
    panels: tuple[tuple[Problem, ...], ...]
    #: Keys that lead the CSV and are the same throughout a panel.
    swept: tuple[str, ...]
    series: dict[str, list[Any]]
    #: The sweep that a figure of panels gathers.
    sweep: dict[str, list[Any]]
    source: str

    @property
    def problems(self) -> list[Problem]:
        return [problem for panel in self.panels for problem in panel]

    @property
    def first(self) -> Problem:
        return self.panels[0][0]

    @property
    def leading(self) -> list[str]:
        return [*self.swept, *self.series]

    @property
    def parameters(self) -> dict[str, Any]:
        """The swept values that set this case apart."""
        return {key: self.first.value_of(key) for key in self.swept if key not in self.sweep}

    def resolved(self) -> str:
        """The config that repeats this case, with every default made explicit."""
        known: dict[str, list[Any]] = {}
        for problem in self.problems:
            for key, value in problem.values.items():
                known.setdefault(key, []).append(value)
        varied = [gone for key in [*self.series, *self.sweep] for gone in entries.displaced(key)]
        flat = {}
        for key, values in known.items():
            ratio = key in ("materials.modulus_ratio", "geometry.h_over_W")  # absent where dimensions fix it
            if not any(entries.within(key, each) for each in varied) and not (
                ratio and len(values) < len(self.problems)
            ):
                flat[key] = _agreed(values)
        flat |= {"failmap_version": __version__, "name": self.name, "columns": list(self.parameters)}
        flat |= {"sweep": self.sweep, "series": self.series, "plot.panel": bool(self.sweep)}
        ordered = {key: flat[key] for key in entries.KEYS if key in flat and flat[key] not in (None, [], {})}
        if self.sweep:
            ordered["name"] = self.name.removesuffix("_panel")
        return yaml.safe_dump(
            entries.nest(ordered), sort_keys=False, allow_unicode=True, default_flow_style=None, width=110
        )


def _agreed(values: list[Any]) -> Any:
    """What the series have in common. A default that differs among them is left to be a default again."""
    if all(isinstance(value, dict) for value in values):
        return {key: each for key, each in values[0].items() if all(value.get(key) == each for value in values)}
    return values[0] if all(value == values[0] for value in values) else None


def _raw(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _raw(each) for key, each in value.items()}
    return [_raw(each) for each in value] if isinstance(value, list) else value


def problems(request: Request, assess: bool = False) -> list[tuple[Problem, ...]]:
    """The series of each swept combination, all of them checked."""
    sweep, series = request.varied["sweep"], request.varied["series"]
    if sweeps.size(sweep) * sweeps.size(series) > sweeps.MAX_CASES:
        count = sweeps.size(sweep) * sweeps.size(series)
        raise InputError(f"{request.source}: the sweep has {count:,} cases; the limit is {sweeps.MAX_CASES:,}")
    faults, found = list(request.faults), []
    for swept in sweeps.combinations(sweep):
        members = []
        for overlaid in sweeps.combinations(series):
            try:
                members.append(resolve(request.given(swept + overlaid, faults), request.source, assess))
            except InputError as error:
                faults += str(error).split("\n")
        found.append(tuple(members))
        if len(faults) > 1000:
            break
    every = [problem for members in found for problem in members]
    if every and not faults:
        faults += [fault for key, fault in every[0].unused.items() if all(key in each.unused for each in every)]
    entries.fail(faults)
    return found


def expand(request: Request, drawn: bool = True) -> list[Case]:
    """A config's cases. `drawn` adds the checks and the panel figure that only `plot` needs."""
    found = problems(request)
    sweep, series = ({key: _raw(entry.value) for key, entry in each.items()} for each in request.varied.values())
    first = found[0][0]
    origin = entries.origin_of(request.base, "columns", request.source)
    columns = [entries.canonical(key, origin) for key in first.values.get("columns", [])]
    swept = tuple(key for key in dict.fromkeys([*columns, *sweep]) if key not in series)
    name = stem(request, [problem for panel in found for problem in panel])
    cases = [
        Case(
            names.with_values(name, {key: panel[0].value_of(key) for key in sweep}),
            (panel,),
            swept,
            series,
            {},
            request.source,
        )
        for panel in found
    ]
    if drawn:
        if first.plot.panel:
            cases.append(replace(cases[0], name=f"{name}_panel", panels=tuple(found), sweep=sweep))
        for case in cases:
            _check_drawable(case)
    return cases


def stem(request: Request, found: Sequence[Problem]) -> str:
    """The config's name, with what the command line changed."""
    return names.with_values(request.name, {key: _as_read(key, raw, found) for key, raw in request.named_by.items()})


def _as_read(key: str, raw: Any, found: Sequence[Problem]) -> Any:
    """What a change stands for in a name: its value as read, so that 1e2 and 100 are one run."""
    if isinstance(raw, dict) or raw is None:
        return "default" if raw is None else str(sorted(_raw(raw).items()))
    if key == entries.BOTH_NU:
        return text.number(raw)
    values = (each.values.get(f"{key}.name") or each.value_of(key) for each in found)
    return next((value for value in values if value is not None), raw)


def _check_drawable(case: Case) -> None:
    first, plot = case.first, case.first.plot
    count = len(case.panels[0])
    if count > 1 and not first.kind.series:
        fault = f"kind {first.kind_name} fills its figure, so it cannot overlay a series; use sweep with --panel"
    elif count > 1 and (plot.fill == "strength" or plot.overlay):
        fault = "plot.fill and plot.overlay cannot be used with a series, which draws contours only"
    elif count > MAX_SERIES:
        fault = f"the series has {count} members; the limit for one figure is {MAX_SERIES}"
    elif plot.panel and len(case.panels) > MAX_PANELS:
        fault = f"the sweep has {len(case.panels)} cases; the limit for a panel figure is {MAX_PANELS}"
    elif case.name.endswith("_panel") and plot.panel and not case.sweep:
        fault = "a panel figure needs a sweep"
    elif len({(each.kind_name, each.plot.fill, each.plot.quantity) for each in case.problems}) > 1:
        fault = "a panel figure needs the same kind, plot.fill and plot.quantity throughout"
    elif plot.size and plot.size[0] * plot.size[1] * plot.dpi**2 > MAX_PIXELS:
        fault = "plot.size and plot.dpi give more than the limit of 200 million pixels"
    else:
        return
    raise InputError(f"{case.source}: {fault}")


def check_names(cases: Sequence[Case]) -> None:
    """Refuse cases whose files would overwrite each other's, or the index."""
    if len(cases) > sweeps.MAX_CASES:
        raise InputError(f"there are {len(cases):,} cases; the limit is {sweeps.MAX_CASES:,}")
    taken = {"index": "the index of a set"}
    for case in cases:
        described = f"{case.source} {case.parameters or ''}".strip()
        for stem in [case.name, *([f"{case.name}.contours"] if case.first.plot.contours_csv else [])]:
            if names.identity(stem) in taken:
                raise InputError(
                    f"names clash: {stem} is the name of both {taken[names.identity(stem)]} and {described}; "
                    "give each its own name, and each swept value once"
                )
            taken[names.identity(stem)] = described


def files_of(case: Case) -> list[str]:
    """The names of the files that a case writes; its resolved config is last."""
    plot = case.first.plot
    endings = [*dict.fromkeys(plot.formats), "csv", *(["contours.csv"] if plot.contours_csv else []), "resolved.yaml"]
    return [f"{case.name}.{ending}" for ending in endings]
