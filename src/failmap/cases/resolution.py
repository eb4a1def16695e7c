"""From a config's entries to a problem, for a study or for an assessment."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import Any

from failmap import __version__, models
from failmap.cases.kinds import KINDS
from failmap.cases.problem import Problem
from failmap.config import axes, entries, fields, schema
from failmap.config.entries import Entries
from failmap.config.keys import LEAVES, within
from failmap.config.meaning import Topic
from failmap.config.real_joint import RealJoint, real_joint
from failmap.config.units import Quantity
from failmap.errors import InputError
from failmap.mechanics.loading import Loading
from failmap.mechanics.regimes import Regimes
from failmap.models import CLOSED, FULL, STRIP
from failmap.models.base import Model, Settings

ASSESS_MODELS = (FULL, CLOSED, STRIP)
#: `assess` lets a file have these, as it may serve `plot` too; on its own command line they would do nothing.
_MAP_ONLY = (Topic.GRID, Topic.CONTOURS, Topic.MARKS)
_KIND = fields.choice(KINDS)


def check(given: Entries, source: str) -> None:
    """Refuse what is wrong whatever the question."""
    config = _validated(given, source)
    with entries.placed(given, source):
        real_joint(config)


def for_study(given: Entries, source: str) -> Problem:
    """The problem that `plot` and `table` solve."""
    config = _validated(given, source)
    with entries.placed(given, source):
        kind, user, real = KINDS[config.kind], f"kind {config.kind}", real_joint(config)
        problem = _without_grid(config, real, kind.models, user)
        if Topic.REAL_JOINT in kind.topics:
            marks = config.plot.marks + _own_mark(config, problem.real)
            problem = replace(problem, plot=config.plot.model_copy(update={"marks": marks}))
        problem = _with_grid(problem, config)
        problem.study.check()
    usable = _usable(config.kind, problem.model_name, tuple(map(real.loading.named, problem.grid)))
    return _finished(problem, config, usable, {key: given[key] for key in given if key not in usable}, user)


def for_assessment(given: Entries, source: str, loadings: tuple[Loading, ...] | None = None) -> Problem:
    """The problem that `assess` solves, for the config's loads or for those of a row that call for `loadings`."""
    config = _validated(given, source)
    with entries.placed(given, source):
        if Topic.REAL_JOINT not in KINDS[config.kind].topics:
            raise InputError(f"kind is {config.kind}, which does not describe a joint that assess can use")
        real = real_joint(config, loadings)
        _check_loading(real, real.demand.loadings if loadings is None else loadings)
        problem = _without_grid(config, real, ASSESS_MODELS, "assess")
    axis_names = [each.named(name) for name in problem.study.defaults() for each in Loading]
    usable = _usable(config.kind, problem.model_name, tuple(axis_names))
    idle = {key: entry for key, entry in given.items() if key not in usable or (entry.from_option and _for_maps(key))}
    return _finished(problem, config, usable, idle, "assess")


def _check_loading(real: RealJoint, called_for: tuple[Loading, ...]) -> None:
    """Refuse a load that would be left out."""
    if len(called_for) > 1:
        raise InputError("joint.normal_stress and joint.shear_stress cannot yet be taken together")
    if called_for and real.loading not in called_for:
        load = "joint.shear_stress" if real.loading is Loading.TENSION else "joint.normal_stress"
        raise InputError(f"loading is {real.loading}, but the load is {load}; remove one of them")


def _for_maps(key: str) -> bool:
    return LEAVES[key].meaning.topic in _MAP_ONLY or key == "plot.panel"


def _validated(given: Entries, source: str) -> schema.Config:
    config = entries.validate(given, source)
    try:
        return config.model_copy(update={"kind": _KIND.read(config.kind)})
    except ValueError as error:
        raise InputError(f"{given['kind'].origin}: kind {error}") from None


def _model(config: schema.Config, real: RealJoint, allowed: tuple[str, ...], user: str) -> Model:
    """The model that the config names, or else the first that takes it."""
    if config.model not in (None, *allowed):
        raise InputError(f"model is {config.model}, which {user} cannot use; it takes {', '.join(allowed)}")
    names = [config.model] if config.model else allowed
    errors = []
    for name in names:
        settings = _settings(config, real, name)
        try:
            return models.build(Model, name, real.ratios, settings)
        except InputError as error:
            errors.append((bool(models.lookup(name).lacks(real.ratios, settings.loading)), error))
    _, nearest = min(errors, key=lambda pair: pair[0])  # from a model that has a place for all that is given
    raise nearest


def _settings(config: schema.Config, real: RealJoint, model_name: str) -> Settings:
    usable = _usable(config.kind, model_name, ())
    rules = Regimes(config.regimes.boundary, config.regimes.strength_threshold)
    edges = config.geometry.edges if "geometry.edges" in usable else None
    return Settings(rules, edges, config.fe.refinement, real.loading if "loading" in usable else Loading.SHEAR)


@cache
def _usable(kind_name: str, model_name: str, axis_names: tuple[str, ...]) -> frozenset[str]:
    """The keys that have an effect."""
    topics = (Topic.ANY, *KINDS[kind_name].topics)
    options = (None, *models.lookup(model_name).options)
    found = {name for name, key in LEAVES.items() if key.meaning.topic in topics and key.meaning.option in options}
    found |= {name for name in LEAVES if any(within(name, f"grid.{axis}") for axis in axis_names)}
    if model_name in schema.OVERLAYS:  # a model is not drawn over itself
        found.discard("plot.overlay")
    return frozenset(found)


def _without_grid(config: schema.Config, real: RealJoint, allowed: tuple[str, ...], user: str) -> Problem:
    model, kind, plot = _model(config, real, allowed, user), KINDS[config.kind], config.plot
    if plot.quantity and kind.quantities and plot.quantity not in kind.quantities:
        raise InputError(f"plot.quantity is {plot.quantity}; kind {config.kind} has {', '.join(kind.quantities)}")
    chosen = {"model": model.name, "geometry.edges": model.edges, "loading": real.loading.value}
    values = {key: value for key, value in chosen.items() if key in _usable(config.kind, model.name, ())}
    return Problem(config.kind, model.name, model.settings, real, {}, plot, values, {}, ())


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
    if stated and real.missing():
        key = next((name for name in stated if within(name, "joint")), "materials.layer")
        raise InputError(f"{key} describes a real joint, but to place it on the map give {', '.join(real.missing())}")
    crack, thickness = real.demand.crack_half_length, real.size.thickness
    if not (crack and thickness and real.ls_over_h):
        return ()
    if not real.ratios.ligament(crack / thickness):
        key = "joint.crack_length" if config.joint.crack_length else "joint.crack_half_length"
        raise InputError(f"{key} gives a = {crack:g} mm, which leaves no ligament: W is {real.size.half_width:g} mm")
    return (schema.Mark(a_over_h=crack / thickness, ls_over_h=real.ls_over_h),)


def _finished(problem: Problem, config: schema.Config, usable: Collection[str], idle: Entries, user: str) -> Problem:
    """The problem with its record: the values that it used, the keys that it did not, and its warnings."""
    unused = {
        key: f"{entry.origin}: {key.removesuffix('.values')} cannot be used by {user} "
        f"with the {problem.model_name} model; remove it"
        for key, entry in idle.items()
    }
    warnings = problem.real.doubts()
    if config.failmap_version not in (None, __version__):
        warnings.append(f"the config was resolved by failmap {config.failmap_version}; this is {__version__}")
    if outside := sum(_out_of_view(mark, problem.grid) for mark in problem.plot.marks):
        warnings.append(f"{outside} of {len(problem.plot.marks)} marked joints lie outside the grid")
    given = {name: _plain(key.value_in(config)) for name, key in LEAVES.items() if name in usable}
    values = entries.without(given, ["grid"]) | _implied(problem, config) | problem.values
    values = {key: value for key, value in values.items() if value not in (None, [])}
    return replace(problem, values=values, unused=unused, warnings=tuple(warnings))


def _out_of_view(mark: schema.Mark, grid: dict[str, axes.Axis]) -> bool:
    for name in grid.keys() & {"a_over_h", "ls_over_h"}:
        ends = axes.extremes(grid[name])
        if ends.min() < ends.max() and not ends.min() <= getattr(mark, name) <= ends.max():
            return True
    return False


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    if isinstance(value, schema.Mark):
        return {name: each for name, each in value if each}
    return value.text if isinstance(value, Quantity) else value


def _implied(problem: Problem, config: schema.Config) -> dict[str, Any]:
    """The defaults that depend on other keys. Ratios that dimensions fix are left to them."""
    real, joint, grid, geometry = problem.real, problem.joint, problem.grid, config.geometry
    found: dict[str, Any] = {"materials.substrate.nu": joint.nu_substrate, "materials.layer.nu": joint.nu_layer}
    if config.materials.modulus_ratio is None and real.layer.E is None:
        found["materials.modulus_ratio"] = joint.modulus_ratio
    if "a_over_h" in grid and geometry.h_over_W is None and real.size.half_width is None:
        found["geometry.h_over_W"] = 0.0
    found |= {f"grid.{problem.settings.loading.named(name)}": axes.as_config(axis) for name, axis in grid.items()}
    if "c_over_h" in grid and geometry.c_over_h is not None:
        del found["grid.c_over_h"]
    elif grid.keys() & {"x_over_h", "k_remote"} and "c_over_h" not in grid:
        found["geometry.c_over_h"] = joint.c_over_h
    return found
