"""A table's joints as points on a design map."""

from dataclasses import replace
from typing import Any

from failmap.config import sweeps, variables
from failmap.config.joint_cases import JointCase
from failmap.config.keys import LEAVES
from failmap.config.request import Request
from failmap.design.map_study import DesignMap
from failmap.errors import InputError
from failmap.plot import expansion
from failmap.plot.marks import MarkPlacer
from failmap.tables.joint_table import JointTable
from failmap.tables.sheet import Sheet


class DesignMapPlacer(MarkPlacer):
    """Places joints by their values of the map's two keys."""

    key = "plot.joints"
    no_place_warning = "a joint that lacks the key of an axis has no place on the map"
    foreign_warning = "differ from the map in more than its axes"

    def __init__(self, request: Request, sheet: Sheet) -> None:
        study = expansion.studies(request)[0]
        assert isinstance(study, DesignMap)
        self._family = study.family
        if swept := next(
            (column.key for column in sheet.columns if column.key in request.varied), None
        ):
            raise InputError(
                f"--joints cannot be marked while {swept} varies, as the table sets it too"
            )
        first = dict(next(sweeps.combinations(request.varied)))
        self.request = request
        self.table = JointTable(
            replace(request, sweep={}, series={}).with_entries(first).without("plot", "axes"), sheet
        )

    def position(self, case: JointCase) -> dict[str, Any] | None:
        values = self._family.values_in(case.design, case.load_case)
        if values is None:
            return None
        return {"x": f"{values[0]:.10g}", "y": f"{values[1]:.10g}"}

    def is_foreign(self, case: JointCase) -> bool:
        try:
            member = self._family.member(self._family.values_in(case.design, case.load_case) or ())
        except InputError:
            return True
        return _inputs(member) != _inputs(case)


def _inputs(case: JointCase) -> list[object]:
    """List a joint's type, its layups, and every number that could vary, to six digits."""
    design = case.design
    numbers = [
        variables.variable(name, "") for name, key in LEAVES.items() if variables.can_vary(key)
    ]
    values = [f"{variable.value_in(design, case.load_case) or 0:.6g}" for variable in numbers]
    return [design.specimen_name, design.substrate.layup, design.second_substrate.layup, *values]
