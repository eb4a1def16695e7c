"""The result that users get: as attributes, as JSON and as a row of a CSV."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import InitVar, dataclass, field, fields
from enum import Flag, auto
from functools import cache
from html import escape
from typing import Any

from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Report
from failmap.render.text import as_text
from failmap.specimens import CENTRE_CRACK

Reporter = Callable[["Assessment"], Report]


class Group(Flag):
    """A group of results, which an assessment has if what they need was given."""

    OUTCOME = auto()  # even a row with an error has these
    INPUTS = auto()
    LOAD = auto()
    TEST = auto()
    SCATTER = auto()
    REMARKS = auto()
    CONTEXT = auto()
    ERROR = auto()


class JointType(Flag):
    """The joints that have a result."""

    SHEAR = auto()
    TENSION = auto()
    BOTH = auto()  # a centre crack under the two together
    SPECIMEN = auto()
    PLATE = SHEAR | TENSION | BOTH


_ANY = ~JointType(0)
_IN_SHEAR = JointType.SHEAR | JointType.BOTH
_IN_TENSION = JointType.TENSION | JointType.BOTH
_MIXED = JointType.BOTH | JointType.SPECIMEN


def type_of(specimen: str, loadings: Collection[Loading]) -> JointType:
    if specimen != CENTRE_CRACK:
        return JointType.SPECIMEN
    if len(loadings) > 1:
        return JointType.BOTH
    return JointType.TENSION if Loading.TENSION in loadings else JointType.SHEAR


def _result(group: Group, types: JointType = _ANY, column: bool = True, **default: Any) -> Any:
    return field(
        metadata={"group": group, "types": types, "column": column}, **default or {"default": None}
    )


@dataclass(frozen=True, kw_only=True, repr=False)
class Assessment:
    """One joint's results, named as in `failmap assess --json`. `str()` gives the report.

    A value that was not asked for, or does not exist, is None; `notes` says why. Scripts may count a CSV's columns,
    which are in this order, so new ones go at the end.
    """

    model: str | None = _result(Group.OUTCOME)
    capacity_N: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    bond_capacity_N: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    collapse_N: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    tau_f_MPa: float | None = _result(Group.OUTCOME, _IN_SHEAR)
    tau_f_closed_form_MPa: float | None = _result(Group.OUTCOME, JointType.SHEAR)
    sigma_f_MPa: float | None = _result(Group.OUTCOME, _IN_TENSION)
    sigma_f_closed_form_MPa: float | None = _result(Group.OUTCOME, JointType.TENSION)
    net_section_MPa: float | None = _result(Group.OUTCOME, JointType.PLATE)
    ls_mm: float | None = _result(Group.OUTCOME)
    rp_mm: float | None = _result(Group.OUTCOME, JointType.PLATE)
    regime: str | None = _result(Group.OUTCOME)
    status: str | None = _result(Group.OUTCOME)
    governs: str | None = _result(Group.OUTCOME)
    shear_share: float | None = _result(Group.OUTCOME, _MIXED)
    failing_end: str | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    substrate_stress_MPa: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    a_over_h: float | None = _result(Group.OUTCOME)
    ls_over_h: float | None = _result(Group.OUTCOME)
    plateau_extent_mm: float | None = _result(Group.OUTCOME, JointType.PLATE)
    lefm_holds: bool | None = _result(Group.OUTCOME, JointType.PLATE)
    lefm: str | None = _result(Group.OUTCOME, JointType.PLATE, column=False)
    holds: bool | None = _result(Group.LOAD)
    reserve_factor: float | None = _result(Group.LOAD)
    critical_crack_half_length_mm: float | None = _result(Group.LOAD, JointType.PLATE)
    critical_crack_length_mm: float | None = _result(Group.LOAD, JointType.SPECIMEN)
    required_toughness_N_per_mm: float | None = _result(Group.LOAD)
    inferred_toughness_N_per_mm: float | None = _result(Group.TEST)
    inferred_other_toughness_N_per_mm: float | None = _result(Group.TEST, JointType.SPECIMEN)
    inferred_toughness_is_lower_bound: bool | None = _result(Group.TEST)
    crack_half_length_mm: float | None = _result(Group.INPUTS, JointType.PLATE)
    crack_length_mm: float | None = _result(Group.INPUTS, JointType.SPECIMEN)
    shear_stress_MPa: float | None = _result(Group.LOAD, _IN_SHEAR)
    normal_stress_MPa: float | None = _result(Group.LOAD, _IN_TENSION)
    force_N: float | None = _result(Group.LOAD, JointType.SPECIMEN)
    failure_stress_MPa: float | None = _result(Group.TEST, JointType.PLATE)
    failure_force_N: float | None = _result(Group.TEST, JointType.SPECIMEN)
    thickness_mm: float | None = _result(Group.INPUTS)
    toughness_N_per_mm: float | None = _result(Group.INPUTS)
    notes: list[str] = _result(Group.REMARKS, default_factory=list)
    warnings: list[str] = _result(Group.REMARKS | Group.ERROR, default_factory=list)
    error: str | None = _result(Group.ERROR)
    critical_substrate_thickness_mm: float | None = _result(Group.LOAD, JointType.PLATE)
    substrate_thickness_mm: float | None = _result(Group.INPUTS)
    substrate_yield_load_MPa: float | None = _result(Group.INPUTS, JointType.PLATE)
    probability_of_failure: float | None = _result(Group.SCATTER)
    probability_of_failure_error: float | None = _result(Group.SCATTER)
    tau_f_5pct_MPa: float | None = _result(Group.SCATTER, _IN_SHEAR)
    sigma_f_5pct_MPa: float | None = _result(Group.SCATTER, _IN_TENSION)
    capacity_5pct_N: float | None = _result(Group.SCATTER, JointType.SPECIMEN)
    importance: dict[str, float] | None = _result(Group.SCATTER)
    travel_mm: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    first_yield_N: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    delamination_N: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    temperature_change_K: float | None = _result(Group.INPUTS, JointType.SPECIMEN)
    critical_temperature_change_K: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    plastic_strain: float | None = _result(Group.OUTCOME, JointType.SPECIMEN)
    cohesive_law: str | None = _result(Group.INPUTS, JointType.SPECIMEN)
    limits: list[str] = _result(Group.CONTEXT, column=False, default_factory=list)
    sources: dict[str, str] = _result(Group.CONTEXT, column=False, default_factory=dict)

    #: The swept values, or the cells of the joint's row. They are attributes too.
    inputs: dict[str, Any] = field(default_factory=dict)
    _groups: InitVar[Group] = Group.OUTCOME | Group.ERROR
    _types: InitVar[JointType] = JointType.SHEAR
    _reporter: InitVar[Reporter | None] = None
    #: Its notes and warnings, with their codes.
    _remarks: InitVar[Sequence[Remark]] = ()

    def __post_init__(
        self,
        _groups: Group,
        _types: JointType,
        _reporter: Reporter | None,
        _remarks: Sequence[Remark],
    ) -> None:
        vars(self).update(_groups=_groups, _types=_types, _reporter=_reporter, _remarks=_remarks)

    def _report(self) -> Report:
        return self._reporter(self) if self._reporter else Report([f"error: {self.error}"])

    def __getattr__(self, name: str) -> Any:
        try:
            return vars(self)["inputs"][name]
        except KeyError:
            raise AttributeError(f"an Assessment has no attribute {name!r}") from None

    def to_dict(self) -> dict[str, Any]:
        """The object that `failmap assess --json` prints."""
        inputs = {name: _for_json(value) for name, value in self.inputs.items()}
        return inputs | {name: getattr(self, name) for name in _keys(self._groups, self._types)}

    def __bool__(self) -> bool:
        """False if the joint fails or could not be assessed, so that `if assess(...)` passes no such joint."""
        return self.holds is not False and self.error is None

    def __str__(self) -> str:
        return as_text(self._report().blocks())

    def __repr__(self) -> str:
        found = self.to_dict()
        shown = [name for name in (*self.inputs, *_HEADLINE) if found.get(name) is not None]
        return f"Assessment({', '.join(f'{name}={found[name]!r}' for name in shown)})"

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


_HEADLINE = (
    "holds",
    "reserve_factor",
    "probability_of_failure",
    "tau_f_MPa",
    "sigma_f_MPa",
    "capacity_N",
    "inferred_toughness_N_per_mm",
    "status",
    "error",
)
_RESULTS = {each.name: each.metadata for each in fields(Assessment) if each.metadata}


@cache
def _keys(groups: Group, types: JointType) -> list[str]:
    return [
        name
        for name, result in _RESULTS.items()
        if result["group"] & groups and result["types"] & types
    ]


def columns(types: JointType, scattered: bool = False) -> list[str]:
    """Of a CSV of such joints."""
    return [
        name
        for name in _keys(~Group(0) if scattered else ~Group.SCATTER, types)
        if _RESULTS[name]["column"]
    ]


def own_names(headers: Sequence[str], types: JointType, scattered: bool) -> list[str]:
    """Users' headers, changed only where they are empty, doubled, or the name of a result."""
    names: list[str] = []
    taken = _keys(~Group(0) if scattered else ~Group.SCATTER, types)
    for i, header in enumerate(headers):
        name = header or f"column_{i + 1}"
        while name in taken or name in names:
            name = f"input_{name}"
        names.append(name)
    return names


def _for_json(value: Any) -> Any:
    """A cell that passed through from a DataFrame. A date is ISO text, and a missing value is null."""
    if isinstance(value, str | int | list | tuple | dict | None):
        return value
    if str(value) in ("nan", "NaT", "<NA>"):
        return None
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if isinstance(value, float):
        return value
    return _for_json(value.item()) if hasattr(value, "dtype") else str(value)
