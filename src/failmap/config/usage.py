"""Which model a config gets, and which of its keys then have an effect."""

from functools import cache

from failmap.config import ownership, schema
from failmap.config.keys import LEAVES, within
from failmap.config.kinds import KINDS
from failmap.config.meaning import Topic
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.loading import Loading
from failmap.sandwich import models
from failmap.sandwich.models import STRIP
from failmap.sandwich.models.base import Model, Settings
from failmap.sandwich.regimes import Regimes


@cache
def usable(
    kind_name: str, model_name: str, specimen: str, axis_names: tuple[str, ...] = ()
) -> frozenset[str]:
    topics = (Topic.ANY, *KINDS[kind_name].topics)
    options = (None, *models.lookup(model_name).options)
    found = {
        name
        for name, key in LEAVES.items()
        if key.meaning.topic in topics and key.meaning.option in options
    }
    found |= {name for name in LEAVES if any(within(name, f"grid.{axis}") for axis in axis_names)}
    if model_name in schema.OVERLAYS:  # a model is not drawn over itself
        found.discard("plot.overlay")
    return frozenset(name for name in found if ownership.has(specimen, name))


def model(
    config: schema.Config, design: JointDesign, allowed: tuple[str, ...], user: str
) -> tuple[str, Settings]:
    """The model that the config names, or else the first that takes it."""
    if design.specimen:
        _check_named(config, (STRIP,), f"specimen {design.specimen_name}")
        return STRIP, _settings(config, design, STRIP, None)
    edges = config.geometry.edges
    if len(design.modes) > 1:
        allowed, user = (STRIP,), "shear and tension together"
        edges = edges or (None if config.model else "periodic")  # as under either load alone
    _check_named(config, allowed, user)
    errors = []
    for name in [config.model] if config.model else allowed:
        settings = _settings(config, design, name, edges)
        try:
            return name, models.build(Model, name, design.ratios, settings).resolved_settings()
        except InputError as error:
            errors.append(
                (
                    bool(models.lookup(name).unsupported_input(design.ratios, settings.loading)),
                    error,
                )
            )
    _, nearest = min(
        errors, key=lambda pair: pair[0]
    )  # from a model that has a place for all that is given
    raise nearest


def _check_named(config: schema.Config, allowed: tuple[str, ...], user: str) -> None:
    if config.model not in (None, *allowed):
        raise InputError.invalid(
            "model", f"is {config.model}, which {user} cannot use; it takes {', '.join(allowed)}"
        )


def _settings(
    config: schema.Config, design: JointDesign, model_name: str, edges: str | None
) -> Settings:
    keys = usable(config.kind, model_name, design.specimen_name)
    return Settings(
        Regimes(config.regimes.boundary, config.regimes.strength_threshold),
        edges if "geometry.edges" in keys else None,
        config.fe.refinement,
        design.loading if "loading" in keys else Loading.SHEAR,
        both_loads=design.has_both_loads,
    )
