"""The question that `size` is asked: a config's joint, and the key whose values are sought."""

from dataclasses import dataclass

from failmap.config import entries, joint_keys, keys, resolution, variables
from failmap.config.request import Request
from failmap.config.resolved import ResolvedConfig
from failmap.design.config_family import ConfigFamily
from failmap.errors import InputError, raise_faults

#: The fractions of the way between the bounds at which to look for a valid joint, in order.
_TRIAL_FRACTIONS = (0.5, 0.25, 0.75, 0.1, 0.9)


@dataclass(frozen=True)
class SizeProblem:
    """A question that has been checked, and is ready for a `SizeSearch`."""

    family: ConfigFamily
    #: The config of one of the family's joints.
    config: ResolvedConfig
    #: The config's own value of the key, if it has one.
    nominal: float | None
    #: The least and the greatest value that are worth searching.
    bounds: tuple[float, float]


def read_problem(request: Request, key: str, origin: str) -> SizeProblem:
    """Check the question, and solve nothing. `origin` names the option that gave the key."""
    variable = variables.variable(key, origin)
    if varied := entries.without(request.varied, keys.displaced(variable.name)):
        raise InputError(
            f"{request.source} varies {', '.join(varied)}, but size is of one joint; "
            "fix each with --set"
        )
    faults = list(request.faults)
    config_entries = request.given([], faults)
    raise_faults(faults)
    resolution.check(config_entries, request.source)
    family = ConfigFamily(config_entries, request.source, [variable], origin)
    (nominal,) = family.variation.own_values
    bounds = variable.usual(nominal)
    config = _typical_config(family, nominal, *bounds)
    _check_has_joint_and_load(config, request.source)
    return SizeProblem(family, config, nominal, bounds)


def _typical_config(
    family: ConfigFamily, nominal: float | None, low: float, high: float
) -> ResolvedConfig:
    """Return the config at the first of a few values that is valid, or raise the first error."""
    if low > 0:
        values = [low * (high / low) ** fraction for fraction in _TRIAL_FRACTIONS]
    else:
        values = [low + (high - low) * fraction for fraction in _TRIAL_FRACTIONS]
    if nominal is not None:
        values.insert(0, nominal)
    errors = []
    for value in values:
        try:
            return family.resolved((value,))
        except InputError as error:
            errors.append(error)
    raise errors[0]


def _check_has_joint_and_load(config: ResolvedConfig, source: str) -> None:
    design = config.design
    raise_faults(config.unused.values())
    if missing := joint_keys.missing(design):
        raise InputError(
            f"{source}: size needs a real joint; give {', '.join(missing)} (see failmap init)"
        )
    if config.load_case.force is None and config.load_case.stress(design.loading) is None:
        load = "joint.force" if design.specimen else "joint.shear_stress or joint.normal_stress"
        raise InputError(f"{source}: size needs the load that the joint must hold; give {load}")
