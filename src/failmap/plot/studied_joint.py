"""The joint of a study: its modes, its own mark on a map, and what its figure leaves out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from failmap.config.building import joint_checks
from failmap.config.building.joint_reader import read_design, read_load_case
from failmap.config.definition import schema
from failmap.config.definition.keys import LEAVES, within
from failmap.config.definition.kinds import KINDS
from failmap.config.definition.meaning import Topic
from failmap.config.requests import material_file
from failmap.config.requests.entries import Entries
from failmap.config.resolving import resolution
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.errors import InputError, raise_faults
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading


def resolve(
    config: schema.ValidatedConfig,
    entries: Entries,
    source: str,
    takes_specimens: bool,
    takes_both_loads: bool,
) -> ResolvedConfig:
    """Return a config's joint and model, for a kind that may take specimens or both loads."""
    kind = KINDS[config.kind]
    load_case = read_load_case(config)
    design = _design(config, load_case, takes_specimens, takes_both_loads)
    resolved = resolution.with_model(
        config, source, design, load_case, kind.models, f"kind {config.kind}"
    )
    if Topic.MARKS in kind.topics:
        _check_joint_is_complete(config, design)
        if mark := _joint_mark(config, design, load_case):
            plot = config.plot.model_copy(update={"marks": (*config.plot.marks, mark)})
            resolved = replace(resolved, plot=plot)
    return resolved.with_warnings(
        [*_assumptions(design, load_case), *material_file.outranked(entries, source)]
    )


def _design(
    config: schema.ValidatedConfig,
    load_case: LoadCase,
    takes_specimens: bool,
    takes_both_loads: bool,
) -> JointDesign:
    """Return the config's joint, in the modes that its kind takes."""
    design = read_design(config)
    if design.specimen:
        if not design.has_map:
            raise InputError.invalid(
                "geometry.specimen",
                f"is {design.specimen_name}, which has no map of regimes; draw it with assess "
                "--plot, or set kind: design-map",
            )
        if not takes_specimens:
            raise InputError.invalid(
                "kind",
                f"is {config.kind}, which is for a centre crack; "
                "a lap has kind failure-map or design-map",
            )
    elif takes_both_loads:
        if config.loading:
            raise InputError.invalid(
                "loading",
                f"is {config.loading}, but kind {config.kind} is of both loads; remove it",
            )
        design = replace(design, modes=tuple(Loading))
    else:  # the paper's ratios are enough
        return replace(design, modes=(design.loading,))

    if missing := joint_checks.missing(design):
        raise InputError.invalid(
            "kind", f"{config.kind} is of a real joint here; give {', '.join(missing)}"
        )
    raise_faults(joint_checks.temperature_faults(design, load_case))
    return design


def _assumptions(design: JointDesign, load_case: LoadCase) -> Iterator[str]:
    """Yield a warning for each thing that a figure assumes, and that its table does not show."""
    if len(load_case.loadings) > len(design.modes):
        yield (
            f"the figure is of {design.loading} alone; "
            "for both loads together, use assess or kind envelope"
        )
    for name, length in design.default_lengths.items():
        yield f"no {name} is given, so it is taken as {length:g} mm"
    if design.delamination_designs():
        yield (
            "the map is of the bond alone, and leaves out delamination; failmap assess includes it"
        )
    for bounded in design.bounded_properties:
        yield (
            f"the figure uses the least {bounded.name} that the adhesive's tests allow; failmap "
            "assess checks the whole range"
        )


def _check_joint_is_complete(config: schema.ValidatedConfig, design: JointDesign) -> None:
    """Refuse a config that describes part of a real joint, but too little to mark it on a map."""
    stated_keys = [
        name
        for name, key in LEAVES.items()
        if key.meaning.topic is Topic.REAL_JOINT and key.value_in(config) is not None
    ]
    if stated_keys and (missing := joint_checks.missing(design)):
        raise InputError.invalid(
            next((name for name in stated_keys if within(name, "joint")), "materials.layer"),
            f"describes a real joint, but to place it on the map give {', '.join(missing)}",
        )


def _joint_mark(
    config: schema.ValidatedConfig, design: JointDesign, load_case: LoadCase
) -> schema.Mark | None:
    """Return the config's own joint as a point on its map, if it has a place there."""
    crack = design.crack_size(load_case)
    thickness = design.dimensions.thickness
    if not (crack and thickness and design.ls_over_h):
        return None
    if design.assumes_crack(load_case):
        _, longest_crack = design.specimen_body(1).crack_range()
        if crack > longest_crack:  # a map shows only cracks that lie within the overlap
            return None
    if not design.ratios.ligament(crack / thickness):
        raise InputError.does_not_fit(
            "joint.crack_length" if config.joint.crack_length else "joint.crack_half_length",
            f"gives a = {crack:g} mm, which leaves no ligament: "
            f"W is {design.dimensions.half_width:g} mm",
        )
    return schema.Mark(
        a_over_h=crack / thickness, ls_over_h=design.ls_over_h, **scatter_bars(design, load_case)
    )


def scatter_bars(design: JointDesign, load_case: LoadCase) -> dict[str, Any]:
    """Return the keys of a mark that show a joint's scatter, if it has any."""
    if not design.scattered_inputs(load_case):
        return {}
    from failmap.joint.probability import percentiles

    return percentiles.map_position_ranges(design, load_case)
