"""From a config's entries to a problem, for a study or for an assessment."""

from contextlib import suppress

from failmap.config import entries, fields, material_file, record, schema, usage
from failmap.config.entries import Entries
from failmap.config.joint_reader import Incomplete, read_design, read_load_case
from failmap.config.keys import LEAVES
from failmap.config.kinds import KINDS
from failmap.config.meaning import Topic
from failmap.config.resolved import ResolvedConfig
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading
from failmap.sandwich.models import CLOSED, FULL, STRIP

ASSESS_MODELS = (FULL, CLOSED, STRIP)
#: `assess` lets a file have these, as it may serve `plot` too; on its own command line they would do nothing.
_MAP_ONLY = (Topic.GRID, Topic.CONTOURS, Topic.MARKS, Topic.DESIGN)
_KIND = fields.choice(KINDS)


def check(given: Entries, source: str) -> None:
    """Refuse what is wrong whatever the question."""
    config = validated(given, source)
    with entries.placed(given, source), suppress(Incomplete):
        read_design(config)


def for_assessment(
    given: Entries, source: str, loadings: tuple[Loading, ...] | None = None
) -> ResolvedConfig:
    """Resolve a config for `assess`: under its own loads, or a row's that call for `loadings`."""
    config = validated(given, source)
    with entries.placed(given, source):
        check_describes_joint(config)
        design = read_design(config, loadings)
        resolved = without_record(config, source, design, read_load_case(config), loadings)
    return with_record(resolved, config, given)


def check_describes_joint(config: schema.Config) -> None:
    """Refuse a config whose kind is about a semi-infinite crack, or about materials alone."""
    if Topic.REAL_JOINT not in KINDS[config.kind].topics:
        raise InputError.invalid(
            "kind", f"is {config.kind}, which does not describe a joint that assess can use"
        )


def without_record(
    config: schema.Config,
    source: str,
    design: JointDesign,
    load_case: LoadCase,
    loadings: tuple[Loading, ...] | None = None,
) -> ResolvedConfig:
    """Choose the model that assesses a joint. The result lacks the record of keys, which is slower."""
    if not design.specimen:
        _check_loading(design, load_case.loadings if loadings is None else loadings)
    return with_model(config, source, design, load_case, ASSESS_MODELS, "assess")


def with_record(resolved: ResolvedConfig, config: schema.Config, given: Entries) -> ResolvedConfig:
    """Add the keys that an assessment uses, those that it does not, and the warnings about them."""
    resolved = resolved.with_warnings(material_file.outranked(given, resolved.source))
    axis_names = tuple(loading.named(name) for name in resolved.kind.axes for loading in Loading)
    usable = usage.usable(
        config.kind, resolved.model_name, resolved.design.specimen_name, axis_names
    )
    idle = {
        key: entry
        for key, entry in given.items()
        if key not in usable or (entry.from_option and _for_maps(key))
    }
    guessed = [key for key, entry in given.items() if entry.origin == entries.GUESSED]
    return record.finished(resolved, config, usable, idle, "assess", guessed)


def _check_loading(design: JointDesign, called_for: tuple[Loading, ...]) -> None:
    """Refuse a load that would be left out."""
    if any(each not in design.modes for each in called_for):
        load = "joint.shear_stress" if design.loading is Loading.TENSION else "joint.normal_stress"
        verb = "is" if len(called_for) == 1 else "includes"
        raise InputError.invalid(
            "loading", f"is {design.loading}, but the load {verb} {load}; remove one of them"
        )


def _for_maps(key: str) -> bool:
    return LEAVES[key].meaning.topic in _MAP_ONLY or key == "plot.panel"


def validated(given: Entries, source: str) -> schema.Config:
    config = entries.validate(given, source)
    try:
        return config.model_copy(update={"kind": _KIND.read(config.kind)})
    except ValueError as error:
        raise InputError(f"{given['kind'].origin}: kind {error}") from None


def with_model(
    config: schema.Config,
    source: str,
    design: JointDesign,
    load_case: LoadCase,
    allowed: tuple[str, ...],
    user: str,
) -> ResolvedConfig:
    """Choose among the `allowed` models. `user` names the command or the kind, in an error."""
    kind, plot = KINDS[config.kind], config.plot
    model_name, settings = usage.model(config, design, allowed, user)
    if plot.quantity and kind.quantities and plot.quantity not in kind.quantities:
        raise InputError.invalid(
            "plot.quantity",
            f"is {plot.quantity}; kind {config.kind} has {', '.join(kind.quantities)}",
        )
    chosen = {"model": model_name, "geometry.edges": settings.edges}
    if len(design.modes) == 1:
        chosen["loading"] = design.loading.value
    usable = usage.usable(config.kind, model_name, design.specimen_name)
    values = {key: value for key, value in chosen.items() if key in usable}
    return ResolvedConfig(
        source, config.kind, model_name, settings, design, load_case, plot, values
    )
