"""A table's joints as marks on a map."""

import math
from abc import ABC, abstractmethod
from dataclasses import astuple, replace
from typing import Any, ClassVar

from failmap.config.entries import Entry
from failmap.config.joint_cases import JointCase, RejectedRow
from failmap.config.keys import LEAVES
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading
from failmap.plot import expansion, studied_joint
from failmap.sandwich.models import CLOSED
from failmap.tables.joint_table import JointTable
from failmap.tables.sheet import Sheet

MAX_MARKS = 12_000  # so that the resolved config, which lists them, stays within a config's size
MAX_NAMED = 20
_BEYOND_THE_PAPER = (
    "geometry.substrate_thickness",
    "geometry.substrate_thickness_over_h",
    "joint.normal_stress",
    "loading",
    "geometry.specimen",
)


class MarkPlacer(ABC):
    """Says where on a map each joint of a table belongs."""

    #: The key that holds the marks.
    key: ClassVar[str]
    #: What is said of a joint that has no place, and of those that differ from the map's.
    no_place: ClassVar[str]
    foreign: ClassVar[str]
    #: The config of the map, and the table's joints.
    request: Request
    table: JointTable

    @abstractmethod
    def __init__(self, request: Request, sheet: Sheet) -> None:
        """Check that the table's joints can be marked on the config's map."""

    @abstractmethod
    def position(self, case: JointCase) -> dict[str, Any] | None:
        """Return the keys that place a joint's mark, or None if it has no place."""

    @abstractmethod
    def is_foreign(self, case: JointCase) -> bool:
        """Say whether a joint differs from the map's in more than the axes."""


def with_marks(
    request: Request, sheet: Sheet, placer_class: type[MarkPlacer]
) -> tuple[Request, JointTable]:
    """Return the request with the table's joints as marks, in place of its own joint; and those joints."""
    if len(sheet.rows) > MAX_MARKS:
        raise InputError(
            f"{sheet.source} has {len(sheet.rows):,} joints; the limit for marking a map is {MAX_MARKS:,}"
        )
    placer = placer_class(request, sheet)
    marks = []
    skipped: list[str] = []
    warnings = [*request.warnings, *placer.table.sheet.warnings]
    for case in placer.table:
        skipped += case.faults
        if isinstance(case, RejectedRow) or case.faults:
            continue
        mark = placer.position(case)
        if mark is None:
            warnings.append(f"{case.place}: {placer.no_place}")
            continue
        if len(sheet.rows) <= MAX_NAMED:
            mark["label"] = sheet.label(case.leading)
        if placer.is_foreign(case):
            mark["foreign"] = "true"
        marks.append(mark)
    if foreign_count := sum("foreign" in mark for mark in marks):
        warnings.append(
            f"{foreign_count} joints {placer.foreign}. They are hollow: its contours are not theirs"
        )
    marked = placer.request.with_entries({placer.key: Entry(marks, "--joints")})
    return replace(marked, skipped=tuple(skipped), warnings=tuple(warnings)), placer.table


class PlanePlacer(MarkPlacer):
    """Places joints by their a/h and ls/h."""

    key = "plot.marks"
    no_place = "a joint without a crack or a toughness has no place on the map"
    foreign = "differ from the map in E1/E2, nu, h/W, H/h, loading, or specimen and its sizes"

    def __init__(self, request: Request, sheet: Sheet) -> None:
        if moved := [
            key
            for key in request.varied
            if key.startswith(("materials", "geometry", "joint", "loading"))
        ]:
            raise InputError(
                f"--joints cannot be marked while {moved[0]} varies, as the joints would move with it"
            )
        config_loadings = JointTable(request, sheet).config_loadings
        self.request = request.without(
            *(key for key in LEAVES if key.startswith("joint.") and "temperature" not in key)
        )
        if config_loadings == (Loading.TENSION,) and "loading" not in request.given([], []):
            self.request = self.request.with_entries(
                {"loading": Entry(Loading.TENSION.value, request.source)}
            )
        self._drawn = expansion.studies(self.request)[0].config

        # A joint's place does not depend on the model, and the closed form refuses the least for a soft layer.
        placing = request.without("kind", "model", "geometry.edges", "fe", "grid", "plot")
        drawn = self._drawn.design
        paper_takes_it = (
            not drawn.specimen
            and drawn.ratios.shear_ratio >= 1
            and drawn.ratios.is_thick
            and drawn.loading is Loading.SHEAR
        )
        if paper_takes_it and not any(column.key in _BEYOND_THE_PAPER for column in sheet.columns):
            placing = placing.with_entries({"model": Entry(CLOSED, "--joints")})
        self.table = JointTable(placing, sheet)

    def position(self, case: JointCase) -> dict[str, Any] | None:
        design = case.design
        crack = design.crack_size(case.load_case)
        thickness = design.dimensions.thickness
        if not (crack and thickness and design.ls_over_h):
            return None
        centre = {"a_over_h": f"{crack / thickness:.7g}", "ls_over_h": f"{design.ls_over_h:.7g}"}
        return centre | studied_joint.bars(design, case.load_case)

    def is_foreign(self, case: JointCase) -> bool:
        return not alike(case.design, case.load_case, self._drawn.design, self._drawn.load_case)


def alike(
    one: JointDesign, its_load_case: LoadCase, other: JointDesign, other_load_case: LoadCase
) -> bool:
    """Whether two joints have the same map."""
    kinds = [(each.specimen_name, each.modes, each.layer.exponent_name) for each in (one, other)]
    shape = _shape(one, its_load_case)
    other_shape = _shape(other, other_load_case)
    if kinds[0] != kinds[1] or len(shape) != len(other_shape):
        return False
    return all(math.isclose(*pair, rel_tol=1e-3) for pair in zip(shape, other_shape, strict=True))


def _shape(design: JointDesign, load_case: LoadCase) -> list[float]:
    """All that its map depends on."""
    if not design.specimen:
        return list(astuple(design.ratios))
    build, layer = design.build(1), design.layer
    sizes = [
        size / build.size["thickness"]
        for word, size in sorted(design.specimen_dimensions.items())
        if "width" not in word
    ]
    plies = [ply for law in build.laws.values() for ply in law.plies]
    elastic = [
        value
        for ply in plies
        for value in (*ply.stiffness().flat, *(load_case.delta_T or 0) * ply.expansion())
    ]
    mix = (layer.opening_toughness or 0) / (layer.toughness or 1)
    law = [*astuple(design.yield_stresses), mix, vars(layer)[layer.exponent_name], layer.softening]
    flow = [
        value
        for each in design.substrates
        for value in (astuple(each.metal) if each.metal else (0, 0))
    ]
    return [*sizes, *elastic, *law, *flow, design.ratios.c_over_h]
