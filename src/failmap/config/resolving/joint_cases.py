"""A joint to assess: the model of its design, its load case, and where those two came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from failmap.config.building import joint_checks
from failmap.config.definition.keys import KEYS
from failmap.config.requests.entries import Entries, placed
from failmap.config.requests.request import Request
from failmap.config.resolving import combinations, resolution
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.errors import InputError, raise_faults
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.models.choice import joint_model
from failmap.remarks import EMPTY_CELL, Remark


@dataclass(frozen=True)
class JointCase:
    """One design under one load case. Cases that share a `model` are solved together."""

    config: ResolvedConfig
    model: JointModel
    load_case: LoadCase
    #: Its file and any line, to begin a message with.
    place: str = ""
    #: The swept values, or the row's cells, which lead its results.
    leading: Sequence[Any] = ()
    #: What keeps it from being assessed, such as a crack that does not fit.
    faults: tuple[str, ...] = ()
    #: Warnings about its own row of a table. Those about its design are the config's.
    remarks: tuple[Remark, ...] = ()

    @property
    def design(self) -> JointDesign:
        """The joint's materials and dimensions."""
        return self.config.design

    @property
    def warnings(self) -> list[str]:
        """The texts of the `remarks`, but for empty cells, of which a table warns once."""
        return [remark.text for remark in self.remarks if remark.code != EMPTY_CELL]


class RejectedRow(NamedTuple):
    """A row of a table that does not even describe a design."""

    place: str
    leading: Sequence[Any]
    faults: tuple[str, ...]


def model_of(config: ResolvedConfig, entries: Entries) -> JointModel:
    """Return the model of a config's design, which may still lack its crack and its toughness."""
    design = config.design
    if missing := joint_checks.missing(design, toughness=False):
        needs = "assess needs a real joint"
        if design.specimen:
            needs = f"specimen {design.specimen_name} needs more"
        raise InputError(
            f"{config.source}: {needs}; give {', '.join(missing)} "
            f"(see failmap init --specimen {design.specimen_name})"
        )
    with placed(entries, config.source):
        return joint_model(design, config.model_name, config.settings)


def missing_for(model: JointModel, load_case: LoadCase) -> list[str]:
    """List what a load case lacks, or has too much of, for a model to assess it."""
    design = model.design
    faults = joint_checks.temperature_faults(design, load_case)
    tested_load = design.tested_load(load_case)
    if not design.toughness and tested_load is None:
        key = joint_checks.toughness_key(design)
        symbol = next(iter(KEYS[key].meaning.other_names))
        faults.append(
            f"give {key}, or {joint_checks.failure_key(design)} to infer it from; "
            f"that toughness is the adhesive's {symbol}"
        )
    if tested_load and design.has_both_loads:
        faults.append(
            "joint.failure_stress is for one load; with both, a reserve factor of 1 is failure"
        )
    has_capacity = tested_load is None or design.toughness is not None
    has_verdict = has_capacity and model.applied_load(load_case) is not None
    if load_case.allowed_probability and has_verdict and not design.scattered_inputs(load_case):
        faults.append(
            "joint.allowed_probability is given, but no input has scatter; give some, "
            "as in 25 ± 2 MPa"
        )
    if design.crack_size(load_case) is None:
        keys = "joint.crack_length"
        if not design.specimen:
            keys = "joint.crack_half_length or joint.crack_length"
        faults.append(f"give {keys}; 0 is no crack")
    return faults


def load_case_faults(
    model: JointModel, load_case: LoadCase, place: str, crack_origin: str
) -> tuple[str, ...]:
    """Return all that keeps a model from assessing a load case, each fault with its place."""
    faults = [f"{place}: {fault}" for fault in missing_for(model, load_case)]
    try:
        model.check_crack(load_case, crack_origin or f"{place}: the assumed crack")
    except InputError as error:
        faults += error.faults
    return tuple(faults)


def crack_key(entries: Entries) -> str | None:
    """Return whichever key gives the crack, if either does."""
    return next((key for key in entries if key.startswith("joint.crack")), None)


def crack_origin(entries: Entries) -> str:
    """Return the place and the key of the crack, to begin a message with, or else nothing."""
    key = crack_key(entries)
    if key:
        return f"{entries[key].origin}: {key}"
    return ""


def of_config(request: Request) -> list[JointCase]:
    """Return the config's joint for each combination of its sweep and series."""
    cases = []
    configs = combinations.resolved(request, resolution.for_assessment, lambda config: config)
    for config, entries in zip(configs, request.combinations([]), strict=True):
        model = model_of(config, entries)
        faults = load_case_faults(model, config.load_case, request.source, crack_origin(entries))
        swept_values = [config.value_of(key) for key in request.varied]
        cases.append(
            JointCase(config, model, config.load_case, request.source, swept_values, faults)
        )
    raise_faults(fault for case in cases for fault in case.faults)
    return cases
