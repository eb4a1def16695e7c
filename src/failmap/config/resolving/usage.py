"""Which model a config gets, and which of its keys then have an effect."""

from functools import cache

from failmap.config.definition import ownership, schema
from failmap.config.definition.keys import LEAVES, within
from failmap.config.definition.kinds import KINDS
from failmap.config.definition.meaning import Topic
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.loading import Loading
from failmap.sandwich import models
from failmap.sandwich.models import STRIP
from failmap.sandwich.models.base import Model, Settings
from failmap.sandwich.regimes import Regimes
from failmap.specimens import CENTRE_CRACK


@cache
def usable(
    kind_name: str, model_name: str, specimen: str, axis_names: tuple[str, ...] = ()
) -> frozenset[str]:
    """Return the keys that have an effect with a kind, a model, a specimen and some grid axes."""
    topics = (Topic.ANY, *KINDS[kind_name].topics)
    # A specimen has a solver of its own, so it need not import the plate's.
    options: tuple[str | None, ...] = (None, "refinement")
    if specimen == CENTRE_CRACK:
        options = (None, *models.lookup(model_name).options)
    names = set()
    for name, key in LEAVES.items():
        is_relevant = key.meaning.topic in topics and key.meaning.option in options
        is_axis = any(within(name, f"grid.{axis}") for axis in axis_names)
        if (is_relevant or is_axis) and ownership.has(specimen, name):
            names.add(name)
    if model_name in schema.OVERLAYS:  # a model is not drawn over itself
        names.discard("plot.overlay")
    return frozenset(names)


def choose_model(
    config: schema.ValidatedConfig, design: JointDesign, allowed: tuple[str, ...], purpose: str
) -> tuple[str, Settings]:
    """Return the model that the config names, or else the first `allowed` one that takes the joint.

    `purpose` names the command or the kind in an error.
    """
    if design.specimen:
        _check_named_model(config, (STRIP,), f"specimen {design.specimen_name}")
        return STRIP, _settings(config, design, STRIP, None)

    edges = config.geometry.edges
    if len(design.modes) > 1:
        allowed = (STRIP,)
        purpose = "shear and tension together"
        if not (edges or config.model):
            edges = "periodic"  # as under either load alone
    _check_named_model(config, allowed, purpose)
    if config.model:
        allowed = (config.model,)

    # The error of a model that has a place for all that is given explains a refusal best.
    best_errors = []
    other_errors = []
    for name in allowed:
        settings = _settings(config, design, name, edges)
        try:
            return name, models.build(Model, name, design.ratios, settings).resolved_settings()
        except InputError as error:
            if models.lookup(name).unsupported_input(design.ratios, settings.loading):
                other_errors.append(error)
            else:
                best_errors.append(error)
    raise (best_errors or other_errors)[0]


def _check_named_model(
    config: schema.ValidatedConfig, allowed: tuple[str, ...], purpose: str
) -> None:
    if config.model not in (None, *allowed):
        raise InputError.invalid(
            "model", f"is {config.model}, which {purpose} cannot use; it takes {', '.join(allowed)}"
        )


def _settings(
    config: schema.ValidatedConfig, design: JointDesign, model_name: str, edges: str | None
) -> Settings:
    usable_keys = usable(config.kind, model_name, design.specimen_name)
    return Settings(
        Regimes(config.regimes.boundary, config.regimes.strength_threshold),
        edges if "geometry.edges" in usable_keys else None,
        config.fe.refinement,
        design.loading if "loading" in usable_keys else Loading.SHEAR,
        both_loads=design.has_both_loads,
    )
