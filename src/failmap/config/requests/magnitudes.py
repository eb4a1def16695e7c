"""Material properties that no material has, which are refused with the unit that was probably meant.

The limits are wide enough for gels, foams, rubbers and diamond. A value that is possible but unusual only gets a
warning, from its key's usual range. Stresses are in MPa, energies in N/mm and expansions in 1/K.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from failmap.config import materials, schema, text
from failmap.config.keys import KEYS, LEAVES
from failmap.config.units import ENERGY, EXPANSION, INTENSITY, STRESS, Dimension, Quantity, factor

LAYER = "materials.layer"
SUBSTRATES = ("materials.substrate", "materials.second_substrate")


@dataclass(frozen=True)
class Limits:
    """The least and the greatest magnitude that a property can have, other than 0, and a typical one."""

    least: float
    greatest: float
    typical: float


@dataclass(frozen=True)
class Fault:
    """A value that cannot be right. The message continues a sentence that begins with the key."""

    key: str
    message: str


_STIFFEST = 1.5e6  # diamond has 1.2e6 MPa
_EXPANSION = Limits(5e-10, 2e-3, 2e-5)  # glass-ceramics have about 1e-8 /K, and rubbers 3e-4 /K
_OF_SUBSTRATES = {
    "E": Limits(1e-3, _STIFFEST, 7e4),
    "E1": Limits(300, _STIFFEST, 1e5),  # textile cords in rubber have about 600 MPa
    "E2": Limits(1e-2, _STIFFEST, 1e4),
    "G12": Limits(1e-3, _STIFFEST / 2, 5e3),
    "yield_stress": Limits(1e-3, 1e4, 300),
    "ultimate_stress": Limits(1e-3, 1e4, 400),
    "hardening": Limits(0, _STIFFEST, 1e3),
    "expansion": _EXPANSION,
    "transverse_expansion": _EXPANSION,
    "interlaminar.shear_yield": Limits(1e-2, 2e3, 60),
    "interlaminar.tensile_yield": Limits(1e-2, 2e3, 60),
    "interlaminar.toughness": Limits(1e-3, 100, 0.7),
    "interlaminar.opening_toughness": Limits(1e-3, 100, 0.3),
}
_OF_LAYERS = {
    "E": Limits(1e-4, _STIFFEST, 2e3),
    "shear_modulus": Limits(3e-5, _STIFFEST / 3, 700),
    "shear_yield": Limits(1e-4, 3e3, 20),
    "tensile_yield": Limits(1e-4, 5e3, 30),
    "toughness": Limits(1e-6, 2e3, 2),
    "opening_toughness": Limits(1e-6, 2e3, 0.5),
    "expansion": _EXPANSION,
}
LIMITS = {
    f"{section}.{word}": limits for section in SUBSTRATES for word, limits in _OF_SUBSTRATES.items()
}
LIMITS |= {f"{LAYER}.{word}": limits for word, limits in _OF_LAYERS.items()}
_OF_INTENSITIES = Limits(1e-3, 1.5e4, 50)  # in MPa√mm, of a toughness that is given as a K
_ROUNDED_ZERO = 1e-15  # what a range of values that crosses 0 may have in place of it

_METRIC_UNITS: dict[Dimension, tuple[str, ...]] = {
    STRESS: ("MPa", "GPa"),
    ENERGY: ("N/mm", "J/m2"),
    INTENSITY: ("MPa*m^0.5", "MPa*mm^0.5"),
    EXPANSION: ("ppm/K", "/K"),
}
_US_UNITS = {STRESS: ("psi", "ksi", "Msi"), EXPANSION: ("ppm/°F", "/°F")}
_IS_IN_US_UNITS = re.compile(r"(?i)[pkm]si\b|°f|degf|/f\b")


@dataclass(frozen=True)
class StrengthLimit:
    """A strength is impossible if it is both above that of any rubber and above some multiple of the modulus."""

    word: str
    strongest_rubber: float
    over_modulus: float


_STRENGTHS: dict[str, tuple[StrengthLimit, ...]] = dict.fromkeys(
    SUBSTRATES, (StrengthLimit("yield_stress", 80, 0.5),)
)
_STRENGTHS[LAYER] = (StrengthLimit("shear_yield", 12, 5), StrengthLimit("tensile_yield", 35, 5))
_MOST_OVER_MODULUS = (
    200  # no strength is more times its modulus than this, however soft the material
)
_UNIT_SLIP = (
    1000 / 1.5
)  # GPa over MPa, less a margin for a value that differs from the published one


def faults(config: schema.Config) -> list[Fault]:
    """The impossible values of a config's materials. Values are compared only if each is possible alone."""
    given = {key: value for key in LIMITS if (value := LEAVES[key].value_in(config))}
    if found := [fault for key, value in given.items() for fault in _out_of_limits(key, value)]:
        return found
    for section in (*SUBSTRATES, LAYER):
        conflicts = [
            *_unlike_its_name(config, section, given),
            *_ply_conflicts(config, section, given),
            *_strength_conflicts(config, section, given),
        ]
        first_for_each_key = {fault.key: fault for fault in reversed(conflicts)}
        found += first_for_each_key.values()
    return found


def _limits(key: str, dimension: Dimension) -> Limits:
    return _OF_INTENSITIES if dimension == INTENSITY else LIMITS[key]


def _out_of_limits(key: str, value: Quantity) -> Iterator[Fault]:
    limits, unit = _limits(key, value.dimension), value.dimension.unit
    if abs(value.value) > limits.greatest:
        yield _fault(
            key, value, f"which is impossibly large (the limit is {limits.greatest:g} {unit})"
        )
    elif _ROUNDED_ZERO < abs(value.value) < limits.least:
        yield _fault(
            key, value, f"which is impossibly small (the limit is {limits.least:g} {unit})"
        )
    elif value.sd > limits.greatest:
        yield Fault(
            key, f"is {value.text}, whose standard deviation is impossibly large; check its unit"
        )


def _unlike_its_name(
    config: schema.Config, section: str, given: dict[str, Quantity]
) -> Iterator[Fault]:
    """A modulus that is about 1000 times or more from the named material's own, as 210 MPa is for steel."""
    name = _material_name(config, section)
    if not name:
        return
    if section == LAYER and {f"{LAYER}.shear_yield", f"{LAYER}.tensile_yield"} & given.keys():
        return  # above its glass transition, an adhesive is both that much softer and weaker
    named = materials.named(name)
    published = {"E": named.E, "E1": named.E1, "E2": named.E2, "G12": named.G12}
    if named.E:
        published["shear_modulus"] = named.E / (2 * (1 + named.nu))
    for word, modulus in published.items():
        value = given.get(f"{section}.{word}")
        if value and modulus and max(value.value / modulus, modulus / value.value) > _UNIT_SLIP:
            yield _fault(
                f"{section}.{word}", value, f"but that of {name} is {modulus / 1e3:.4g} GPa"
            )


def _ply_conflicts(
    config: schema.Config, section: str, given: dict[str, Quantity]
) -> Iterator[Fault]:
    """One of a ply's three moduli in MPa where the others are in GPa."""
    if section == LAYER:
        return
    along, across, shear = (_property(config, section, word) for word in ("E1", "E2", "G12"))
    if not (along and across and shear):
        return
    reasons = {}
    if along < 2000 and across > 3 * along:
        reasons["E1"] = f"which is far below its E2 of {across:.4g} MPa"
    if shear > 20 * across:
        reasons["E2"] = f"which is far below its G12 of {shear:.4g} MPa"
    is_unidirectional = across < along / 2  # a coated fabric may have almost no shear stiffness
    if is_unidirectional and across > 200 * shear:
        reasons["G12"] = f"which is far below its E2 of {across:.4g} MPa"
    for word, reason in reasons.items():
        if value := given.get(f"{section}.{word}"):
            yield _fault(f"{section}.{word}", value, reason)


def _strength_conflicts(
    config: schema.Config, section: str, given: dict[str, Quantity]
) -> Iterator[Fault]:
    """A modulus that is too small for the material's strength. The modulus is blamed, if it was given."""
    modulus_key, modulus = f"{section}.E", _property(config, section, "E")
    if modulus_key not in given and (shear_modulus := given.get(f"{section}.shear_modulus")):
        modulus_key, modulus = (
            f"{section}.shear_modulus",
            3 * shear_modulus.value,
        )  # E is at most 3 G
    for limit in _STRENGTHS[section]:
        strength_key, strength = f"{section}.{limit.word}", _property(config, section, limit.word)
        if not (strength and modulus):
            continue
        over_modulus = (
            limit.over_modulus if strength > limit.strongest_rubber else _MOST_OVER_MODULUS
        )
        if strength <= over_modulus * modulus:
            continue
        if modulus_key in given:
            reason = f"which is impossibly small beside its {limit.word} of {strength:.4g} MPa"
            yield _fault(modulus_key, given[modulus_key], reason)
        elif strength_key in given:
            reason = f"which is impossibly large beside its E of {modulus:.4g} MPa"
            yield _fault(strength_key, given[strength_key], reason)


def _inherits(config: schema.Config, section: str) -> bool:
    """Whether the section is a second substrate that has the first's material, with some changes."""
    second = config.materials.second_substrate
    return section == SUBSTRATES[1] and not (second.name or second.E or second.E1)


def _material_name(config: schema.Config, section: str) -> str | None:
    owner = SUBSTRATES[0] if _inherits(config, section) else section
    name: str | None = KEYS[f"{owner}.name"].value_in(config)
    return name


def _property(config: schema.Config, section: str, word: str) -> float | None:
    """A property as it is given, inherited or published."""
    if value := KEYS[f"{section}.{word}"].value_in(config):
        return float(value.value)
    if _inherits(config, section):
        return _property(config, SUBSTRATES[0], word)
    name = _material_name(config, section)
    return getattr(materials.named(name), word) if name else None


def _fault(key: str, value: Quantity, reason: str) -> Fault:
    meant = _likely_value(key, value)
    advice = (
        f"Did you mean {meant}?"
        if meant
        else f"Check its unit, and write it as in {_example(key, value)}"
    )
    return Fault(key, f"is {value.text}, {reason}. {advice}")


def _example(key: str, value: Quantity) -> str:
    """A typical value of the key, in a unit in which it is easy to read."""
    typical = _limits(key, value.dimension).typical
    unit = (
        "GPa"
        if value.dimension == STRESS and typical >= 1000
        else _METRIC_UNITS[value.dimension][0]
    )
    return f"{typical / factor(unit, (value.dimension,))[0]:.3g} {unit}"


def _likely_value(key: str, value: Quantity) -> str | None:
    """The number as it was typed, in the unit that brings it nearest to a typical value, if one brings it near."""
    number = re.search(text.DECIMAL, value.text)
    if not number or not float(number[0]):
        return None
    units = _METRIC_UNITS[value.dimension]
    if _IS_IN_US_UNITS.search(value.text):
        units = _US_UNITS.get(value.dimension, units)
    typical = _limits(key, value.dimension).typical
    decades_away = {}
    for unit in units:
        magnitude = abs(float(number[0])) * factor(unit, (value.dimension,))[0]
        if not math.isclose(magnitude, abs(value.value)):
            decades_away[unit] = abs(math.log10(magnitude) - math.log10(typical))
    nearest = min(decades_away, key=decades_away.__getitem__)
    return f"{number[0]} {nearest}" if decades_away[nearest] < 2.5 else None
