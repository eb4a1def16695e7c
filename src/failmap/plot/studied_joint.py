"""The joint that a figure is of: its modes, its own mark on a map, and what the figure leaves out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from failmap.config import joint_keys, material_file, resolution, schema
from failmap.config.entries import Entries
from failmap.config.joint_reader import read_design, read_load_case
from failmap.config.keys import LEAVES, within
from failmap.config.kinds import KINDS
from failmap.config.meaning import Topic
from failmap.config.resolved import ResolvedConfig
from failmap.errors import InputError, raise_faults
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading


def resolved(
    config: schema.Config,
    given: Entries,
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
        marks = config.plot.marks + _own_mark(config, design, load_case)
        resolved = replace(resolved, plot=config.plot.model_copy(update={"marks": marks}))
    return resolved.with_warnings(
        [*_left_unsaid(design, load_case), *material_file.outranked(given, source)]
    )


def _design(
    config: schema.Config, load_case: LoadCase, takes_specimens: bool, takes_both_loads: bool
) -> JointDesign:
    """The config's joint, in the modes that its kind takes."""
    design = read_design(config)
    if design.specimen:
        if not design.has_map:
            advice = "draw it with assess --plot, or kind design-map"
            raise InputError.invalid(
                "geometry.specimen", f"is {design.specimen_name}, which has no map; {advice}"
            )
        if not takes_specimens:
            raise InputError.invalid(
                "kind",
                f"is {config.kind}, which is for a centre crack; a lap has kind failure-map or design-map",
            )
    elif takes_both_loads:
        if config.loading:
            raise InputError.invalid(
                "loading",
                f"is {config.loading}, but kind {config.kind} is of both loads; remove it",
            )
        design = replace(design, modes=tuple(Loading))
    else:
        return replace(design, modes=design.modes[:1])
    if missing := joint_keys.missing(design):
        raise InputError.invalid(
            "kind", f"{config.kind} is of a real joint here; give {', '.join(missing)}"
        )
    raise_faults(joint_keys.temperature_faults(design, load_case))
    return design


def _left_unsaid(design: JointDesign, load_case: LoadCase) -> Iterator[str]:
    """What a figure of the joint assumes, and its table does not show."""
    if len(load_case.loadings) > len(design.modes):
        yield f"the figure is of {design.loading} alone; for both loads together, use assess or kind envelope"
    for word, default in design.default_lengths.items():
        yield f"no {word} is given, so it is taken as {default:g} mm"
    if design.delamination_designs():
        yield "the map is of the bond alone, and leaves out delamination; assess has it"
    for each in design.bounded_properties:
        yield f"the figure is at the least {each.name} that the layer's tests allow; assess tries all that they allow"


def _own_mark(
    config: schema.Config, design: JointDesign, load_case: LoadCase
) -> tuple[schema.Mark, ...]:
    """The config's own joint, as a point on its map."""
    stated = [
        name
        for name, key in LEAVES.items()
        if key.meaning.topic is Topic.REAL_JOINT and key.value_in(config) is not None
    ]
    if stated and joint_keys.missing(design):
        key = next((name for name in stated if within(name, "joint")), "materials.layer")
        raise InputError.invalid(
            key,
            f"describes a real joint, but to place it on the map give {', '.join(joint_keys.missing(design))}",
        )
    crack, thickness = design.crack_size(load_case), design.dimensions.thickness
    if not (crack and thickness and design.ls_over_h):
        return ()
    if (
        design.assumes_crack(load_case) and crack > design.build(1).crack_range()[1]
    ):  # the map's lie within the overlap
        return ()
    if not design.ratios.ligament(crack / thickness):
        key = "joint.crack_length" if config.joint.crack_length else "joint.crack_half_length"
        raise InputError.does_not_fit(
            key,
            f"gives a = {crack:g} mm, which leaves no ligament: W is {design.dimensions.half_width:g} mm",
        )
    return (
        schema.Mark(
            a_over_h=crack / thickness, ls_over_h=design.ls_over_h, **bars(design, load_case)
        ),
    )


def bars(design: JointDesign, load_case: LoadCase) -> dict[str, Any]:
    """The keys of a mark that show a joint's scatter."""
    if not design.scattered_inputs(load_case):
        return {}
    from failmap.joint.probability import percentiles

    return percentiles.map_position_ranges(design, load_case)
