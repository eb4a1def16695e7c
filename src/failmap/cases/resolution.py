"""From a config's entries to a problem, for a study or for an assessment."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from failmap.cases import record, usage
from failmap.cases.kinds import KINDS
from failmap.cases.problem import Problem
from failmap.config import axes, entries, fields, joint_keys, material_file, schema
from failmap.config.entries import Entries
from failmap.config.joint_reader import Incomplete, real_joint
from failmap.config.keys import LEAVES, within
from failmap.config.meaning import Topic
from failmap.errors import InputError, fail
from failmap.joints.real_joint import RealJoint
from failmap.mechanics.loading import Loading
from failmap.models import CLOSED, FULL, STRIP

ASSESS_MODELS = (FULL, CLOSED, STRIP)
#: `assess` lets a file have these, as it may serve `plot` too; on its own command line they would do nothing.
_MAP_ONLY = (Topic.GRID, Topic.CONTOURS, Topic.MARKS, Topic.DESIGN)
_KIND = fields.choice(KINDS)


def check(given: Entries, source: str) -> None:
    """Refuse what is wrong whatever the question."""
    config = validated(given, source)
    with entries.placed(given, source), suppress(Incomplete):
        real_joint(config)


def for_study(given: Entries, source: str) -> Problem:
    """The problem that `plot` and `table` solve."""
    config = validated(given, source)
    with entries.placed(given, source):
        kind, user, real = KINDS[config.kind], f"kind {config.kind}", _studied_joint(config)
        problem = _without_grid(config, real, kind.models, user)
        if Topic.MARKS in kind.topics:
            marks = config.plot.marks + _own_mark(config, real)
            problem = replace(problem, plot=config.plot.model_copy(update={"marks": marks}))
        problem = replace(problem, warnings=(*_left_unsaid(real), *material_file.outranked(given, source)))
        crack_varies = any(entry.varies for key, entry in given.items() if key.startswith("joint.crack"))
        problem = _with_grid(replace(problem, crack_varies=crack_varies), config)
        problem.study.check()
    axis_names = tuple(map(problem.settings.loading.named, problem.grid))
    usable = usage.usable(config.kind, problem.model_name, real.specimen_name, axis_names)
    return record.finished(problem, config, usable, {key: given[key] for key in given if key not in usable}, user)


def for_assessment(given: Entries, source: str, loadings: tuple[Loading, ...] | None = None) -> Problem:
    """The problem that `assess` solves, for the config's loads or for those of a row that call for `loadings`."""
    return assessed(validated(given, source), given, source, loadings)


def bare(config: schema.Config, loadings: tuple[Loading, ...] | None = None, real: RealJoint | None = None) -> Problem:
    """The joint and the model of an assessment, without the record of its keys. `real` is the config's, if known."""
    if Topic.REAL_JOINT not in KINDS[config.kind].topics:
        raise InputError(f"kind is {config.kind}, which does not describe a joint that assess can use")
    real = real or real_joint(config, loadings)
    if not real.specimen:
        _check_loading(real, real.demand.loadings if loadings is None else loadings)
    return _without_grid(config, real, ASSESS_MODELS, "assess")


def assessed(
    config: schema.Config,
    given: Entries,
    source: str,
    loadings: tuple[Loading, ...] | None = None,
    real: RealJoint | None = None,
) -> Problem:
    """As `for_assessment`, from entries that have been validated."""
    with entries.placed(given, source):
        problem = bare(config, loadings, real)
    problem = replace(problem, warnings=(*problem.warnings, *material_file.outranked(given, source)))
    real = problem.real
    axis_names = tuple(each.named(name) for name in problem.kind.axes for each in Loading)
    usable = usage.usable(config.kind, problem.model_name, real.specimen_name, axis_names)
    idle = {key: entry for key, entry in given.items() if key not in usable or (entry.from_option and _for_maps(key))}
    guessed = [key for key, entry in given.items() if entry.origin == entries.GUESSED]
    return record.finished(problem, config, usable, idle, "assess", guessed)


def _studied_joint(config: schema.Config) -> RealJoint:
    """The config's joint, in the modes that its kind takes."""
    kind, real = KINDS[config.kind], real_joint(config)
    if real.specimen:
        if not real.has_map:
            advice = "draw it with assess --plot, or kind design-map"
            raise InputError(f"geometry.specimen is {real.specimen_name}, which has no map; {advice}")
        if not kind.lap_study_name:
            raise InputError(
                f"kind is {config.kind}, which is for a centre crack; a lap has kind failure-map or design-map"
            )
    elif kind.takes_both_loads:
        if config.loading:
            raise InputError(f"loading is {config.loading}, but kind {config.kind} is of both loads; remove it")
        real = replace(real, modes=tuple(Loading))
    else:
        return replace(real, modes=real.modes[:1])
    if missing := joint_keys.missing(real):
        raise InputError(f"kind {config.kind} is of a real joint here; give {', '.join(missing)}")
    fail(joint_keys.temperature_faults(real, real.demand))
    return real


def _left_unsaid(real: RealJoint) -> Iterator[str]:
    """What a figure of the joint assumes, and its table does not show."""
    if len(real.demand.loadings) > len(real.modes):
        yield f"the figure is of {real.loading} alone; for both loads together, use assess or kind envelope"
    for word, default in real.default_lengths.items():
        yield f"no {word} is given, so it is taken as {default:g} mm"
    if real.delaminating():
        yield "the map is of the bond alone, and leaves out delamination; assess has it"
    for each in real.unfixed:
        yield f"the figure is at the least {each.word} that the layer's tests allow; assess tries all that they allow"


def _check_loading(real: RealJoint, called_for: tuple[Loading, ...]) -> None:
    """Refuse a load that would be left out."""
    if any(each not in real.modes for each in called_for):
        load = "joint.shear_stress" if real.loading is Loading.TENSION else "joint.normal_stress"
        verb = "is" if len(called_for) == 1 else "includes"
        raise InputError(f"loading is {real.loading}, but the load {verb} {load}; remove one of them")


def _for_maps(key: str) -> bool:
    return LEAVES[key].meaning.topic in _MAP_ONLY or key == "plot.panel"


def validated(given: Entries, source: str) -> schema.Config:
    config = entries.validate(given, source)
    try:
        return config.model_copy(update={"kind": _KIND.read(config.kind)})
    except ValueError as error:
        raise InputError(f"{given['kind'].origin}: kind {error}") from None


def _without_grid(config: schema.Config, real: RealJoint, allowed: tuple[str, ...], user: str) -> Problem:
    kind, plot = KINDS[config.kind], config.plot
    model_name, settings = usage.model(config, real, allowed, user)
    if plot.quantity and kind.quantities and plot.quantity not in kind.quantities:
        raise InputError(f"plot.quantity is {plot.quantity}; kind {config.kind} has {', '.join(kind.quantities)}")
    chosen = {"model": model_name, "geometry.edges": settings.edges}
    if len(real.modes) == 1:
        chosen["loading"] = real.loading.value
    usable = usage.usable(config.kind, model_name, real.specimen_name)
    values = {key: value for key, value in chosen.items() if key in usable}
    return Problem(config.kind, model_name, settings, real, {}, plot, values, {}, ())


def _with_grid(problem: Problem, config: schema.Config) -> Problem:
    study, grid = problem.study, {}
    for name, default in study.defaults().items():
        fallback = study.sampling.default(default)
        if name == "c_over_h" and config.geometry.c_over_h is not None:
            fallback = (config.geometry.c_over_h,)
        key = problem.settings.loading.named(name)
        grid[name] = axes.resolve(key, getattr(config.grid, key), fallback)
    problem = replace(problem, grid=grid)
    if problem.cells > schema.MAX_CELLS:
        raise InputError(f"grid has {problem.cells:,} cells; the limit is 25 million")
    return problem


def _own_mark(config: schema.Config, real: RealJoint) -> tuple[schema.Mark, ...]:
    """The config's own joint, as a point on its map."""
    stated = [
        name
        for name, key in LEAVES.items()
        if key.meaning.topic is Topic.REAL_JOINT and key.value_in(config) is not None
    ]
    if stated and joint_keys.missing(real):
        key = next((name for name in stated if within(name, "joint")), "materials.layer")
        raise InputError(
            f"{key} describes a real joint, but to place it on the map give {', '.join(joint_keys.missing(real))}"
        )
    crack, thickness = real.crack_of(real.demand), real.size.thickness
    if not (crack and thickness and real.ls_over_h):
        return ()
    if real.assumes_crack(real.demand) and crack > real.build(1).crack_range()[1]:  # the map's lie within the overlap
        return ()
    if not real.ratios.ligament(crack / thickness):
        key = "joint.crack_length" if config.joint.crack_length else "joint.crack_half_length"
        raise InputError(f"{key} gives a = {crack:g} mm, which leaves no ligament: W is {real.size.half_width:g} mm")
    return (schema.Mark(a_over_h=crack / thickness, ls_over_h=real.ls_over_h, **bars(real)),)


def bars(real: RealJoint) -> dict[str, Any]:
    """The keys of a mark that show a joint's scatter."""
    if not real.scattered(real.demand):
        return {}
    from failmap.scatter import pictures

    return pictures.ranges(real)
