"""From a config's entries to the problem of a design map."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from failmap.cases import record
from failmap.cases.families import ConfigFamily
from failmap.cases.problem import Problem
from failmap.config import entries, keys, variables
from failmap.config.entries import Entries
from failmap.design import coverage
from failmap.errors import InputError
from failmap.studies.design_map import Plan


def problem(given: Entries, source: str) -> Problem:
    """That of one of its joints, with the plan of the rest."""
    x, y = axes = variables.of_axes(given.get("axes"), source)
    varied = [gone for each in axes for gone in keys.displaced(each.variable.name)]
    if swept := next((key for key in varied if key in given and given[key].varies), None):
        raise InputError(f"{given[swept].origin}: {swept} is an axis of the map, so it cannot be swept too")
    family = ConfigFamily(given, source, [x.variable, y.variable])
    sorts, sorted_as = coverage.sorts(family, [np.array(each.values) for each in axes])
    covered = [np.argwhere(sorted_as == i) for i, each in enumerate(sorts) if not each.fault]
    if not covered:
        try:
            family.member((x.values[len(x.values) // 2], y.values[len(y.values) // 2]))
        except InputError as error:
            raise InputError(f"{source}: no cell of the map makes a joint; in the middle one, {error}") from None
    extremes = (cells[pick(cells[:, side])] for cells, side, pick in product(covered, (0, 1), (np.argmax, np.argmin)))
    designs = [family.item((x.values[i], y.values[j])).design for i, j in extremes]
    problems = [each.problem for each in designs if each]
    first, own = problems[0], family.own_values()
    if own and first.plot.joints:
        own = None
    plan = Plan(family, x, y, tuple(each.real for each in problems), own)
    values = family.with_own_keys(first.values)
    if any(each.model_name != first.model_name for each in problems):
        values = entries.without(values, (key for key in ("model", "geometry.edges") if key not in given))
    if any(each.real.modes != first.real.modes for each in problems) and "loading" not in given:
        values.pop("loading", None)
    values["axes"] = {each.variable.name: each.written for each in axes}
    unused = {key: fault for key, fault in first.unused.items() if key not in ("axes", "plot.joints", "plot.panel")}
    warnings = _outside(plan, [(each.x, each.y) for each in first.plot.joints])
    return replace(first, values=record.plain(values), unused=unused, warnings=tuple(warnings), plan=plan)


def _outside(plan: Plan, spots: list[tuple[float, float]]) -> Iterator[str]:
    def is_outside(spot: tuple[float, ...]) -> bool:
        return not all(each.values[0] <= at <= each.values[-1] for each, at in zip((plan.x, plan.y), spot, strict=True))

    if plan.own and is_outside(plan.own):
        yield "the config's own joint lies outside the axes, and is not marked"
    if count := sum(map(is_outside, spots)):
        yield f"{count} of {len(spots)} marked joints lie outside the axes"
