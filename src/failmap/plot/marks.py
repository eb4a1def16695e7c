"""The joints of a table (`--joints`) as marks on a map."""

import math
from abc import ABC, abstractmethod
from dataclasses import astuple, replace
from typing import Any, ClassVar

from failmap.config.definition.keys import LEAVES
from failmap.config.origin import Origin
from failmap.config.requests.entries import Entry
from failmap.config.requests.request import Request
from failmap.config.resolving.joint_cases import JointCase, RejectedRow
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading
from failmap.plot import expansion, studied_joint
from failmap.sandwich.models import CLOSED
from failmap.tables.joint_table import JointTable
from failmap.tables.raw_table import RawTable

MAX_MARKS = 12_000  # so that the resolved config, which lists them, stays within a config's size
MAX_LABELLED = 20
#: The keys by which a table may take its joints outside the scope of the closed form.
KEYS_BEYOND_CLOSED_FORM = (
    "geometry.substrate_thickness",
    "geometry.substrate_thickness_over_h",
    "joint.normal_stress",
    "loading",
    "geometry.specimen",
)


class MarkPlacer(ABC):
    """The rule that says where each joint of a table belongs on one type of map."""

    #: The config key that holds the marks.
    key: ClassVar[str]
    #: The warning about a joint that has no place on the map.
    no_place_warning: ClassVar[str]
    #: The words that follow "3 joints" in the warning about foreign joints.
    foreign_warning: ClassVar[str]
    #: The config of the map.
    request: Request
    #: The joints to be marked.
    table: JointTable

    @abstractmethod
    def __init__(self, request: Request, sheet: RawTable) -> None:
        """Check that the table's joints can be marked on the config's map."""

    @abstractmethod
    def position(self, case: JointCase) -> dict[str, Any] | None:
        """Return the keys that place a joint's mark, or None if it has no place."""

    @abstractmethod
    def is_foreign(self, case: JointCase) -> bool:
        """Say whether a joint differs from the map's in more than the map's axes."""


def with_marks(
    request: Request, sheet: RawTable, placer_class: type[MarkPlacer]
) -> tuple[Request, JointTable]:
    """Return the request with a table's joints marked in place of its own, and those joints."""
    if len(sheet.rows) > MAX_MARKS:
        raise InputError(
            f"{sheet.source} has {len(sheet.rows):,} joints; "
            f"the limit for marking a map is {MAX_MARKS:,}"
        )
    placer = placer_class(request, sheet)
    marks = []
    faults: list[str] = []
    warnings = [*request.warnings, *placer.table.raw.warnings]
    for case in placer.table:
        faults += case.faults
        if isinstance(case, RejectedRow) or case.faults:
            continue
        mark = placer.position(case)
        if mark is None:
            warnings.append(f"{case.place}: {placer.no_place_warning}")
            continue
        if len(sheet.rows) <= MAX_LABELLED:
            mark["label"] = sheet.row_label(case.leading)
        if placer.is_foreign(case):
            mark["foreign"] = "true"
        marks.append(mark)
    if foreign_count := sum("foreign" in mark for mark in marks):
        warnings.append(
            f"{foreign_count} joints {placer.foreign_warning}. "
            "They are hollow: its contours are not theirs"
        )
    marked = placer.request.with_entries({placer.key: Entry(marks, Origin.option("--joints"))})
    return replace(marked, skipped=tuple(faults), warnings=tuple(warnings)), placer.table


class PlanePlacer(MarkPlacer):
    """The rule that places joints by their a/h and ls/h."""

    key = "plot.marks"
    no_place_warning = "a joint without a crack or a toughness has no place on the map"
    foreign_warning = (
        "differ from the map in E1/E2, nu, h/W, H/h, loading, or specimen and its sizes"
    )

    def __init__(self, request: Request, sheet: RawTable) -> None:
        for key in request.varied:
            if key.startswith(("materials", "geometry", "joint", "loading")):
                raise InputError(
                    f"--joints cannot be marked while {key} varies, "
                    "as the joints would move with it"
                )

        # The map drops the config's own crack and load, but keeps their mode and the temperature.
        is_tension = JointTable(request, sheet).config_loadings == (Loading.TENSION,)
        self.request = request.without(
            *(key for key in LEAVES if key.startswith("joint.") and "temperature" not in key)
        )
        if is_tension and "loading" not in request.entries_after([], []):
            loading = Entry(Loading.TENSION.value, Origin(request.source))
            self.request = self.request.with_entries({"loading": loading})
        self._map_config = expansion.studies(self.request)[0].config

        # A joint's place does not depend on the model. The closed form is used if it applies,
        # because it refuses the fewest joints with a soft layer.
        table_request = request.without("kind", "model", "geometry.edges", "fe", "grid", "plot")
        design = self._map_config.design
        if (
            not design.specimen
            and design.ratios.shear_ratio >= 1
            and design.ratios.is_thick
            and design.loading is Loading.SHEAR
            and not any(column.key in KEYS_BEYOND_CLOSED_FORM for column in sheet.columns)
        ):
            table_request = table_request.with_entries(
                {"model": Entry(CLOSED, Origin.option("--joints"))}
            )
        self.table = JointTable(table_request, sheet)

    def position(self, case: JointCase) -> dict[str, Any] | None:
        design = case.design
        crack = design.crack_size(case.load_case)
        thickness = design.dimensions.thickness
        if not (crack and thickness and design.ls_over_h):
            return None
        centre = {"a_over_h": f"{crack / thickness:.7g}", "ls_over_h": f"{design.ls_over_h:.7g}"}
        return centre | studied_joint.scatter_bars(design, case.load_case)

    def is_foreign(self, case: JointCase) -> bool:
        config = self._map_config
        return not have_same_map(case.design, case.load_case, config.design, config.load_case)


def have_same_map(
    design: JointDesign, load_case: LoadCase, other: JointDesign, other_load_case: LoadCase
) -> bool:
    """Say whether two joints have the same failure map, because they agree to within 0.1%."""
    numbers = _map_parameters(design, load_case)
    other_numbers = _map_parameters(other, other_load_case)
    return (
        design.specimen_name == other.specimen_name
        and design.modes == other.modes
        and design.sections(load_case) == other.sections(other_load_case)
        and design.layer.exponent_name == other.layer.exponent_name
        and len(numbers) == len(other_numbers)
        and all(
            math.isclose(*pair, rel_tol=1e-3) for pair in zip(numbers, other_numbers, strict=True)
        )
    )


def _map_parameters(design: JointDesign, load_case: LoadCase) -> list[float]:
    """Return every number that a joint's failure map depends on."""
    if not design.specimen:
        return list(astuple(design.ratios))

    build = design.specimen_body(1)
    numbers = [
        length / build.size["thickness"]
        for name, length in sorted(design.specimen_dimensions.items())
        if name != "width"
    ]
    for law in build.laws.values():
        for ply in law.plies:
            thermal_strain = (load_case.delta_T or 0) * ply.expansion()
            numbers += [*ply.stiffness().flat, *thermal_strain]

    layer = design.layer
    toughness_ratio = (layer.opening_toughness or 0) / (layer.toughness or 1)
    numbers += [*astuple(design.yield_stresses), toughness_ratio, layer.exponent, layer.softening]
    for substrate in design.substrates:
        numbers += astuple(substrate.metal) if substrate.metal else (0, 0)
    return [*numbers, design.ratios.c_over_h]
