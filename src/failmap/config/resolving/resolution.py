"""From a config's entries to a `ResolvedConfig`.

The steps are to validate the entries, build the joint, choose its model, and record the keys that
count. `for_assessment` takes them all. Figures and design maps take them one by one.
"""

from contextlib import suppress

from failmap.config.building.joint_reader import read_design, read_load_case
from failmap.config.building.material_reader import Incomplete
from failmap.config.definition import fields, schema
from failmap.config.definition.keys import LEAVES
from failmap.config.definition.kinds import KINDS
from failmap.config.definition.meaning import Topic
from failmap.config.requests import material_file, validation
from failmap.config.requests.entries import Entries, placed
from failmap.config.resolving import usage
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.resolving.used_keys import with_used_keys
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.loading import Loading
from failmap.sandwich.models import CLOSED, FULL, STRIP

ASSESS_MODELS = (FULL, CLOSED, STRIP)
#: `assess` lets a file have these, as it may serve `plot` too. On the command line of `assess` they
#: would do nothing.
_MAP_TOPICS = (Topic.GRID, Topic.CONTOURS, Topic.MARKS, Topic.DESIGN)
_MAP_KEYS = {name for name, key in LEAVES.items() if key.meaning.topic in _MAP_TOPICS}
_MAP_KEYS.add("plot.panel")
_KIND = fields.choice(KINDS)


def check(entries: Entries, source: str) -> None:
    """Refuse what is wrong with a config, whichever command it is meant for."""
    config = validated(entries, source)
    with placed(entries, source), suppress(Incomplete):
        read_design(config)


def for_assessment(
    entries: Entries, source: str, loadings: tuple[Loading, ...] | None = None
) -> ResolvedConfig:
    """Resolve a config for `assess`: under its own loads, or a row's that call for `loadings`."""
    config = validated(entries, source)
    with placed(entries, source):
        check_describes_joint(config)
        design = read_design(config, loadings)
        resolved = without_record(config, source, design, read_load_case(config), loadings)
    return with_record(resolved, config, entries)


def validated(entries: Entries, source: str) -> schema.ValidatedConfig:
    """Return the typed config, with its kind checked and in the proper spelling."""
    config = validation.validate(entries, source)
    try:
        return config.model_copy(update={"kind": _KIND.read(config.kind)})
    except ValueError as error:
        raise InputError(f"{entries['kind'].origin}: kind {error}") from None


def check_describes_joint(config: schema.ValidatedConfig) -> None:
    """Refuse a config whose kind is about a semi-infinite crack, or about materials alone."""
    if Topic.REAL_JOINT not in KINDS[config.kind].topics:
        raise InputError.invalid(
            "kind", f"is {config.kind}, which does not describe a joint that assess can use"
        )


def without_record(
    config: schema.ValidatedConfig,
    source: str,
    design: JointDesign,
    load_case: LoadCase,
    loadings: tuple[Loading, ...] | None = None,
) -> ResolvedConfig:
    """Choose the model that assesses a joint. The slower `with_record` may follow."""
    if not design.specimen:
        _check_loading(design, load_case.loadings if loadings is None else loadings)
    return with_model(config, source, design, load_case, ASSESS_MODELS, "assess")


def _check_loading(design: JointDesign, loadings: tuple[Loading, ...]) -> None:
    """Refuse a load that the key `loading` would leave out."""
    if set(loadings) <= set(design.modes):
        return
    load = "joint.shear_stress" if design.loading is Loading.TENSION else "joint.normal_stress"
    verb = "is" if len(loadings) == 1 else "includes"
    raise InputError.invalid(
        "loading", f"is {design.loading}, but the load {verb} {load}; remove one of them"
    )


def with_model(
    config: schema.ValidatedConfig,
    source: str,
    design: JointDesign,
    load_case: LoadCase,
    allowed: tuple[str, ...],
    purpose: str,
) -> ResolvedConfig:
    """Choose among the `allowed` models. `purpose` names the command or the kind in an error.

    The `values` of the result are only those that were chosen here.
    """
    model_name, settings = usage.choose_model(config, design, allowed, purpose)
    plot = config.plot
    quantities = KINDS[config.kind].quantities
    if plot.quantity and quantities and plot.quantity not in quantities:
        raise InputError.invalid(
            "plot.quantity", f"is {plot.quantity}; kind {config.kind} has {', '.join(quantities)}"
        )
    chosen = {"model": model_name, "geometry.edges": settings.edges}
    if len(design.modes) == 1:
        chosen["loading"] = design.loading.value
    usable = usage.usable(config.kind, model_name, design.specimen_name)
    values = {key: value for key, value in chosen.items() if key in usable}
    return ResolvedConfig(
        source, config.kind, model_name, settings, design, load_case, plot, values
    )


def with_record(
    resolved: ResolvedConfig, config: schema.ValidatedConfig, entries: Entries
) -> ResolvedConfig:
    """Add the keys that an assessment uses, those that it does not, and the warnings about them."""
    resolved = resolved.with_warnings(material_file.outranked(entries, resolved.source))
    axis_names = tuple(loading.named(name) for name in resolved.kind.axes for loading in Loading)
    specimen = resolved.design.specimen_name
    usable = usage.usable(config.kind, resolved.model_name, specimen, axis_names)
    ignored = [key for key, entry in entries.items() if entry.origin.is_option and key in _MAP_KEYS]
    return with_used_keys(resolved, config, entries, usable, "assess", ignored=ignored)
