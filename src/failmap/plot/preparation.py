"""The checks that come before any work."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from failmap.config.request import Request
from failmap.plot import expansion
from failmap.plot.case import Case
from failmap.render.figures.style_check import styled


def warnings(request: Request, cases: Iterable[Case]) -> list[str]:
    """A config's, and those of its problems, each once."""
    found = [
        warning for case in cases for study in case.studies for warning in study.config.warnings
    ]
    return list(dict.fromkeys([*request.warnings, *found]))


def figures(request: Request) -> list[Case]:
    """The cases that `plot` draws."""
    cases = expansion.expand(request)
    if cases[0].first.plot.panel:
        cases.append(expansion.gathered(request, cases))
    for case in cases:
        expansion.check_readable(case)
    return [drawable(case, request.folder) for case in cases]


def drawable(case: Case, folder: Path) -> Case:
    """A case that is known to fit a figure, in a style that works. A style file, from `folder`, is read into it."""
    expansion.check_drawable(case)
    configs = iter(styled([study.config for study in case.studies], folder))
    panels = tuple(
        tuple(replace(study, config=next(configs)) for study in panel) for panel in case.panels
    )
    return replace(case, panels=panels)
