"""A table's joints as points on a design map."""

from dataclasses import replace
from typing import Any

from failmap.cases import expansion
from failmap.cases.families import ConfigFamily
from failmap.cases.rows import Rows
from failmap.config import sweeps, variables
from failmap.config.entries import Entry
from failmap.config.keys import LEAVES
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.joints.real_joint import RealJoint
from failmap.sheets.sheet import Sheet


def with_spots(request: Request, sheet: Sheet, are_named: bool) -> tuple[Request, Rows]:
    """The request with the table's joints in `plot.joints`, in place of the config's own joint; and those joints."""
    plans = [each.plan for each in expansion.problems(request) if each.plan]
    families = [each.family for each in plans if isinstance(each.family, ConfigFamily)]
    if swept := next((each.key for each in sheet.columns if each.key in request.varied), None):
        raise InputError(f"--joints cannot be marked while {swept} varies, as the table sets it too")
    first = dict(next(sweeps.combinations(request.varied)))
    rows = Rows(replace(request, sweep={}, series={}).with_entries(first).without("plot", "axes"), sheet)
    spots, skipped, warnings = [], list[str](), list(rows.sheet.warnings)
    for item in rows:
        skipped += item.faults
        if item.faults or not item.design:
            continue
        real = replace(item.design.problem.real, demand=item.demand)
        if (values := families[0].values_in(real)) is None:
            warnings.append(f"{item.place}: a joint that lacks the key of an axis has no place on the map")
            continue
        spot: dict[str, Any] = {"x": f"{values[0]:.10g}", "y": f"{values[1]:.10g}"}
        if are_named:
            spot["label"] = sheet.label(item.leading)
        if not _is_member(families[0], values, real):
            spot["foreign"] = "true"
        spots.append(spot)
    if foreign := sum("foreign" in each for each in spots):
        warnings.append(
            f"{foreign} joints differ from the map in more than its axes. They are hollow: its contours are not theirs"
        )
    marked = request.with_entries({"plot.joints": Entry(spots, "--joints")})
    return replace(marked, skipped=tuple(skipped), warnings=(*request.warnings, *warnings)), rows


def _is_member(family: ConfigFamily, values: tuple[float, ...], real: RealJoint) -> bool:
    """Whether the map's joint at its place has its materials, dimensions, crack and load."""
    try:
        subject, demand = family.member(values)
    except InputError:
        return False
    own = replace(subject.real, demand=demand)
    if (own.specimen_name, own.substrate.layup, own.second_substrate.layup) != (
        real.specimen_name,
        real.substrate.layup,
        real.second_substrate.layup,
    ):
        return False
    numbers = [variables.variable(name, "") for name, key in LEAVES.items() if variables.can_vary(key)]
    return all(f"{each.value_in(own) or 0:.6g}" == f"{each.value_in(real) or 0:.6g}" for each in numbers)
