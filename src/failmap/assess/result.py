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


class ResultGroup(Flag):
    """Results that the JSON has or lacks together, depending on which inputs are given."""

    OUTCOME = auto()  # even a row with an error has these
    INPUTS = auto()
    LOAD = auto()  # these need a load
    TEST = auto()  # these need the failure load of a test
    SCATTER = auto()  # these need an input with scatter
    REMARKS = auto()
    CONTEXT = auto()  # the model's limits, and the materials' sources
    ERROR = auto()  # only a row with an error needs these


class JointType(Flag):
    """The types of joint, each of which has its own set of results."""

    SHEAR = auto()  # a centre crack under shear
    TENSION = auto()  # a centre crack under tension
    BOTH = auto()  # a centre crack under the two together
    SPECIMEN = auto()
    PLATE = SHEAR | TENSION | BOTH


_ANY_TYPE = ~JointType(0)
_IN_SHEAR = JointType.SHEAR | JointType.BOTH
_IN_TENSION = JointType.TENSION | JointType.BOTH
_MIXED = JointType.BOTH | JointType.SPECIMEN


def joint_type(specimen_name: str, loadings: Collection[Loading]) -> JointType:
    """Return the type of a joint whose crack is loaded in these modes."""
    if specimen_name != CENTRE_CRACK:
        return JointType.SPECIMEN
    if len(loadings) > 1:
        return JointType.BOTH
    if Loading.TENSION in loadings:
        return JointType.TENSION
    return JointType.SHEAR


def _result(
    group: ResultGroup,
    types: JointType = _ANY_TYPE,
    is_column: bool = True,
    factory: type | None = None,
) -> Any:
    """Declare a result, the types of joint that have it, and whether a CSV has a column for it.

    Its default is None, or an empty container if it has a `factory`.
    """
    metadata = {"group": group, "types": types, "is_column": is_column}
    if factory:
        return field(default_factory=factory, metadata=metadata)
    return field(default=None, metadata=metadata)


@dataclass(frozen=True, kw_only=True, repr=False)
class Assessment:
    """One joint's results, named as in `failmap assess --json`. `str()` gives the report.

    A value that was not asked for, or does not exist, is None; `notes` says why.
    """

    # A CSV's columns are in this order. Scripts may count them, so new results go at the end.
    model: str | None = _result(ResultGroup.OUTCOME)
    capacity_N: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    bond_capacity_N: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    collapse_N: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    tau_f_MPa: float | None = _result(ResultGroup.OUTCOME, _IN_SHEAR)
    tau_f_closed_form_MPa: float | None = _result(ResultGroup.OUTCOME, JointType.SHEAR)
    sigma_f_MPa: float | None = _result(ResultGroup.OUTCOME, _IN_TENSION)
    sigma_f_closed_form_MPa: float | None = _result(ResultGroup.OUTCOME, JointType.TENSION)
    net_section_MPa: float | None = _result(ResultGroup.OUTCOME, JointType.PLATE)
    ls_mm: float | None = _result(ResultGroup.OUTCOME)
    rp_mm: float | None = _result(ResultGroup.OUTCOME, JointType.PLATE)
    regime: str | None = _result(ResultGroup.OUTCOME)
    status: str | None = _result(ResultGroup.OUTCOME)
    governs: str | None = _result(ResultGroup.OUTCOME)
    shear_share: float | None = _result(ResultGroup.OUTCOME, _MIXED)
    failing_end: str | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    substrate_stress_MPa: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    a_over_h: float | None = _result(ResultGroup.OUTCOME)
    ls_over_h: float | None = _result(ResultGroup.OUTCOME)
    plateau_extent_mm: float | None = _result(ResultGroup.OUTCOME, JointType.PLATE)
    lefm_holds: bool | None = _result(ResultGroup.OUTCOME, JointType.PLATE)
    lefm: str | None = _result(ResultGroup.OUTCOME, JointType.PLATE, is_column=False)
    holds: bool | None = _result(ResultGroup.LOAD)
    reserve_factor: float | None = _result(ResultGroup.LOAD)
    critical_crack_half_length_mm: float | None = _result(ResultGroup.LOAD, JointType.PLATE)
    critical_crack_length_mm: float | None = _result(ResultGroup.LOAD, JointType.SPECIMEN)
    required_toughness_N_per_mm: float | None = _result(ResultGroup.LOAD)
    inferred_toughness_N_per_mm: float | None = _result(ResultGroup.TEST)
    inferred_other_toughness_N_per_mm: float | None = _result(ResultGroup.TEST, JointType.SPECIMEN)
    inferred_toughness_is_lower_bound: bool | None = _result(ResultGroup.TEST)
    crack_half_length_mm: float | None = _result(ResultGroup.INPUTS, JointType.PLATE)
    crack_length_mm: float | None = _result(ResultGroup.INPUTS, JointType.SPECIMEN)
    shear_stress_MPa: float | None = _result(ResultGroup.LOAD, _IN_SHEAR)
    normal_stress_MPa: float | None = _result(ResultGroup.LOAD, _IN_TENSION)
    force_N: float | None = _result(ResultGroup.LOAD, JointType.SPECIMEN)
    failure_stress_MPa: float | None = _result(ResultGroup.TEST, JointType.PLATE)
    failure_force_N: float | None = _result(ResultGroup.TEST, JointType.SPECIMEN)
    thickness_mm: float | None = _result(ResultGroup.INPUTS)
    toughness_N_per_mm: float | None = _result(ResultGroup.INPUTS)
    notes: list[str] = _result(ResultGroup.REMARKS, factory=list)
    warnings: list[str] = _result(ResultGroup.REMARKS | ResultGroup.ERROR, factory=list)
    error: str | None = _result(ResultGroup.ERROR)
    critical_substrate_thickness_mm: float | None = _result(ResultGroup.LOAD, JointType.PLATE)
    substrate_thickness_mm: float | None = _result(ResultGroup.INPUTS)
    substrate_yield_load_MPa: float | None = _result(ResultGroup.INPUTS, JointType.PLATE)
    probability_of_failure: float | None = _result(ResultGroup.SCATTER)
    probability_of_failure_error: float | None = _result(ResultGroup.SCATTER)
    tau_f_5pct_MPa: float | None = _result(ResultGroup.SCATTER, _IN_SHEAR)
    sigma_f_5pct_MPa: float | None = _result(ResultGroup.SCATTER, _IN_TENSION)
    capacity_5pct_N: float | None = _result(ResultGroup.SCATTER, JointType.SPECIMEN)
    importance: dict[str, float] | None = _result(ResultGroup.SCATTER)
    travel_mm: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    first_yield_N: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    delamination_N: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    temperature_change_K: float | None = _result(ResultGroup.INPUTS, JointType.SPECIMEN)
    critical_temperature_change_K: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    plastic_strain: float | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    cohesive_law: str | None = _result(ResultGroup.INPUTS, JointType.SPECIMEN)
    section: str | None = _result(ResultGroup.OUTCOME, JointType.SPECIMEN)
    limits: list[str] = _result(ResultGroup.CONTEXT, is_column=False, factory=list)
    sources: dict[str, str] = _result(ResultGroup.CONTEXT, is_column=False, factory=dict)

    #: The swept values, or the cells of the joint's row. They are attributes too.
    inputs: dict[str, Any] = field(default_factory=dict)

    # These are not fields, so that `asdict`, or a DataFrame of assessments, has only the results.
    _groups: InitVar[ResultGroup] = ResultGroup.OUTCOME | ResultGroup.ERROR
    _types: InitVar[JointType] = JointType.SHEAR
    _reporter: InitVar[Reporter | None] = None
    #: The notes and the warnings, with their codes.
    _remarks: InitVar[Sequence[Remark]] = ()

    def __post_init__(
        self,
        _groups: ResultGroup,
        _types: JointType,
        _reporter: Reporter | None,
        _remarks: Sequence[Remark],
    ) -> None:
        vars(self).update(_groups=_groups, _types=_types, _reporter=_reporter, _remarks=_remarks)

    def _report(self) -> Report:
        if self._reporter:
            return self._reporter(self)
        return Report([f"error: {self.error}"])

    def __getattr__(self, name: str) -> Any:
        try:
            return vars(self)["inputs"][name]  # `self.inputs` would recurse during unpickling
        except KeyError:
            raise AttributeError(f"an Assessment has no attribute {name!r}") from None

    def to_dict(self) -> dict[str, Any]:
        """Return the object that `failmap assess --json` prints."""
        inputs = {name: _for_json(value) for name, value in self.inputs.items()}
        names = _result_names(self._groups, self._types)
        return inputs | {name: getattr(self, name) for name in names}

    def __bool__(self) -> bool:
        """Return False if the joint fails or could not be assessed, as `if assess(...)` needs."""
        return self.holds is not False and self.error is None

    def __str__(self) -> str:
        return as_text(self._report().blocks())

    def __repr__(self) -> str:
        values = self.to_dict()
        shown = [name for name in (*self.inputs, *_REPR_RESULTS) if values.get(name) is not None]
        return f"Assessment({', '.join(f'{name}={values[name]!r}' for name in shown)})"

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


_REPR_RESULTS = (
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
_METADATA = {result.name: result.metadata for result in fields(Assessment) if result.metadata}


@cache
def _result_names(groups: ResultGroup, types: JointType) -> list[str]:
    return [
        name
        for name, metadata in _METADATA.items()
        if metadata["group"] & groups and metadata["types"] & types
    ]


def _possible_results(types: JointType, has_scatter: bool) -> list[str]:
    """Return the name of every result that a table of such joints may have."""
    groups = ~ResultGroup.SCATTER
    if has_scatter:
        groups |= ResultGroup.SCATTER
    return _result_names(groups, types)


def column_names(types: JointType, has_scatter: bool) -> list[str]:
    """Return the columns of results in a CSV of such joints."""
    return [name for name in _possible_results(types, has_scatter) if _METADATA[name]["is_column"]]


def input_names(headers: Sequence[str], types: JointType, has_scatter: bool) -> list[str]:
    """Return a table's headers, changed only if one is empty, repeated, or a result's name."""
    names: list[str] = []
    reserved = _possible_results(types, has_scatter)
    for number, header in enumerate(headers, 1):
        name = header or f"column_{number}"
        while name in reserved or name in names:
            name = f"input_{name}"
        names.append(name)
    return names


def _for_json(value: Any) -> Any:
    """Convert a cell of a DataFrame. A date becomes ISO text, and a missing value becomes None."""
    if isinstance(value, str | int | list | tuple | dict | None):
        return value
    if str(value) in ("nan", "NaT", "<NA>"):
        return None
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if isinstance(value, float):
        return value
    if hasattr(value, "dtype"):  # a NumPy scalar
        return _for_json(value.item())
    return str(value)
