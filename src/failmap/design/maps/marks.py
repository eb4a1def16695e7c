"""A table's joints as marks on a design map."""

from dataclasses import replace
from typing import Any

from failmap.config import sweeps, variables
from failmap.config.joint_cases import JointCase
from failmap.config.keys import LEAVES
from failmap.config.request import Request
from failmap.design.maps.study import DesignMap
from failmap.errors import InputError
from failmap.plot import expansion
from failmap.plot.marks import MarkPlacer
from failmap.tables.joint_table import JointTable
from failmap.tables.raw_table import RawTable


class DesignMapPlacer(MarkPlacer):
    """Places joints by their values of the map's two keys."""

    key = "plot.joints"
    no_place_warning = "a joint that lacks the key of an axis has no place on the map"
    foreign_warning = "differ from the map in more than its axes"

    def __init__(self, request: Request, sheet: RawTable) -> None:
        study = expansion.studies(request)[0]
        assert isinstance(study, DesignMap)
        self._family = study.family
        for column in sheet.columns:
            if column.key in request.varied:
                raise InputError(
                    f"--joints cannot be marked while {column.key} varies, as the table sets it too"
                )
        self.request = request
        first_combination = dict(next(sweeps.combinations(request.varied)))
        first_map = replace(request, sweep={}, series={}).with_entries(first_combination)
        self.table = JointTable(first_map.without("plot", "axes"), sheet)

    def position(self, case: JointCase) -> dict[str, Any] | None:
        """Return the keys that place a joint's mark, or None if it lacks the key of an axis."""
        values = self._family.values_in(case.design, case.load_case)
        if values is None:
            return None
        x, y = values
        return {"x": f"{x:.10g}", "y": f"{y:.10g}"}

    def is_foreign(self, case: JointCase) -> bool:
        """Say whether a joint differs from the map's own joint at the same place."""
        try:
            member = self._family.member(self._family.values_in(case.design, case.load_case) or ())
        except InputError:
            return True
        return _inputs(member) != _inputs(case)


def _inputs(case: JointCase) -> list[object]:
    """List a joint's type, its layups, and every number that could vary, to six digits."""
    design = case.design
    inputs: list[object] = [
        design.specimen_name,
        design.substrate.layup,
        design.second_substrate.layup,
    ]
    for name, key in LEAVES.items():
        if variables.can_vary(key):
            value = variables.variable(name, "").value_in(design, case.load_case)
            inputs.append(f"{value or 0:.6g}")
    return inputs
