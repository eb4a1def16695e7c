"""Impossible material properties, which are refused with the unit that was probably meant.

The limits are wide enough for gels, foams, rubbers and diamond. A value that is possible but
unusual only gets a warning, from its key's usual range. Stresses are in MPa, energies in N/mm and
expansions in 1/K.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from failmap.config import materials
from failmap.config.definition import schema
from failmap.config.definition.keys import KEYS, LAYER, SECOND_SUBSTRATE, SUBSTRATE
from failmap.config.values import text
from failmap.config.values.units import (
    ENERGY,
    EXPANSION,
    INTENSITY,
    STRESS,
    Dimension,
    Quantity,
    factor,
)


class MagnitudeLimits(NamedTuple):
    """The least and the greatest magnitude of a property, other than 0, and a typical one."""

    least: float
    greatest: float
    typical: float


class ImpossibleValue(NamedTuple):
    """A value that cannot be right. The message continues a sentence that begins with the key."""

    key: str
    message: str


_STIFFEST = 1.5e6  # diamond has 1.2e6 MPa
# Glass-ceramics have about 1e-8 /K, and rubbers 3e-4 /K.
_EXPANSION = MagnitudeLimits(5e-10, 2e-3, 2e-5)
_OF_SUBSTRATES = {
    "E": MagnitudeLimits(1e-3, _STIFFEST, 7e4),
    "E1": MagnitudeLimits(300, _STIFFEST, 1e5),  # textile cords in rubber have about 600 MPa
    "E2": MagnitudeLimits(1e-2, _STIFFEST, 1e4),
    "G12": MagnitudeLimits(1e-3, _STIFFEST / 2, 5e3),
    "yield_stress": MagnitudeLimits(1e-3, 1e4, 300),
    "ultimate_stress": MagnitudeLimits(1e-3, 1e4, 400),
    "hardening": MagnitudeLimits(0, _STIFFEST, 1e3),
    "expansion": _EXPANSION,
    "transverse_expansion": _EXPANSION,
    "interlaminar.shear_yield": MagnitudeLimits(1e-2, 2e3, 60),
    "interlaminar.tensile_yield": MagnitudeLimits(1e-2, 2e3, 60),
    "interlaminar.toughness": MagnitudeLimits(1e-3, 100, 0.7),
    "interlaminar.opening_toughness": MagnitudeLimits(1e-3, 100, 0.3),
}
_OF_LAYERS = {
    "E": MagnitudeLimits(1e-4, _STIFFEST, 2e3),
    "shear_modulus": MagnitudeLimits(3e-5, _STIFFEST / 3, 700),
    "shear_yield": MagnitudeLimits(1e-4, 3e3, 20),
    "tensile_yield": MagnitudeLimits(1e-4, 5e3, 30),
    "toughness": MagnitudeLimits(1e-6, 2e3, 2),
    "opening_toughness": MagnitudeLimits(1e-6, 2e3, 0.5),
    "expansion": _EXPANSION,
}
_BY_SECTION = {SUBSTRATE: _OF_SUBSTRATES, SECOND_SUBSTRATE: _OF_SUBSTRATES, LAYER: _OF_LAYERS}
LIMITS = {
    f"{section}.{word}": limits
    for section, by_word in _BY_SECTION.items()
    for word, limits in by_word.items()
}
_OF_INTENSITIES = MagnitudeLimits(1e-3, 1.5e4, 50)  # in MPa√mm, of a toughness that is given as a K
_ROUNDED_ZERO = 1e-15  # what a range of values that crosses 0 may have in place of it

#: The units that are easily mistaken for each other. The first is that of an example.
_METRIC_UNITS: dict[Dimension, tuple[str, ...]] = {
    STRESS: ("MPa", "GPa"),
    ENERGY: ("N/mm", "J/m2"),
    INTENSITY: ("MPa*m^0.5", "MPa*mm^0.5"),
    EXPANSION: ("ppm/K", "/K"),
}
_US_UNITS = {STRESS: ("psi", "ksi", "Msi"), EXPANSION: ("ppm/°F", "/°F")}
_IS_IN_US_UNITS = re.compile(r"(?i)[pkm]si\b|°f|degf|/f\b")


class StrengthLimit(NamedTuple):
    """A strength above that of any rubber is impossible beyond a multiple of the modulus."""

    word: str
    strongest_rubber: float
    over_modulus: float


_SUBSTRATE_STRENGTHS = [StrengthLimit("yield_stress", 80, 0.5)]
_STRENGTHS = {
    SUBSTRATE: _SUBSTRATE_STRENGTHS,
    SECOND_SUBSTRATE: _SUBSTRATE_STRENGTHS,
    LAYER: [StrengthLimit("shear_yield", 12, 5), StrengthLimit("tensile_yield", 35, 5)],
}
#: No strength is more times its modulus than this, however soft the material.
_MAX_OVER_MODULUS = 200.0
#: GPa over MPa, less a margin for a value that differs from the published one.
_UNIT_SLIP = 1000 / 1.5


def faults(config: schema.ValidatedConfig) -> list[ImpossibleValue]:
    """List the impossible values of a config's materials.

    Values are compared with each other only if all are possible alone.
    """
    impossible: list[ImpossibleValue] = []
    for key in LIMITS:
        if value := KEYS[key].value_in(config):
            impossible += _out_of_limits(key, value)
    if impossible:
        return impossible
    for section in _BY_SECTION:
        material = _MaterialSection(config, section)
        conflicts = [
            *_unlike_its_name(material),
            *_ply_conflicts(material),
            *_strength_conflicts(material),
        ]
        first_for_each_key = {fault.key: fault for fault in reversed(conflicts)}
        impossible += first_for_each_key.values()
    return impossible


class _MaterialSection:
    """One material of a config that has not yet been built into a joint."""

    def __init__(self, config: schema.ValidatedConfig, section: str) -> None:
        self.section = section
        self._values = KEYS[section].value_in(config)
        self.name: str | None = self._values.name
        self._parent = None
        if section == SECOND_SUBSTRATE and config.materials.second_inherits:
            self._parent = _MaterialSection(config, SUBSTRATE)
            self.name = self._parent.name

    def stated(self, word: str) -> Quantity | None:
        """Return a property if the section itself gives it."""
        return getattr(self._values, word, None)

    def value(self, word: str) -> float | None:
        """Return a property as it is given, inherited or published."""
        if quantity := self.stated(word):
            return quantity.value
        if self._parent:
            return self._parent.value(word)
        if self.name:
            return getattr(materials.named(self.name), word)
        return None

    def blame(self, word: str, reason: str) -> Iterator[ImpossibleValue]:
        """Yield the fault of a property, if the section itself gives it."""
        if quantity := self.stated(word):
            yield _fault(f"{self.section}.{word}", quantity, reason)


def _limits(key: str, dimension: Dimension) -> MagnitudeLimits:
    if dimension == INTENSITY:
        return _OF_INTENSITIES
    return LIMITS[key]


def _out_of_limits(key: str, value: Quantity) -> Iterator[ImpossibleValue]:
    least, greatest, _ = _limits(key, value.dimension)
    unit = value.dimension.unit
    if abs(value.value) > greatest:
        yield _fault(key, value, f"which is impossibly large (the limit is {greatest:g} {unit})")
    elif _ROUNDED_ZERO < abs(value.value) < least:
        yield _fault(key, value, f"which is impossibly small (the limit is {least:g} {unit})")
    elif value.sd > greatest:
        yield ImpossibleValue(
            key, f"is {value.text}, whose standard deviation is impossibly large; check its unit"
        )


def _unlike_its_name(material: _MaterialSection) -> Iterator[ImpossibleValue]:
    """Find a modulus about 1000 times or more from the published one, as 210 MPa is for steel."""
    if not material.name:
        return
    if material.stated("shear_yield") or material.stated("tensile_yield"):
        return  # above its glass transition, an adhesive is both that much softer and weaker
    named = materials.named(material.name)
    published = {"E": named.E, "E1": named.E1, "E2": named.E2, "G12": named.G12}
    if named.E:
        published["shear_modulus"] = named.E / (2 * (1 + named.nu))
    for word, modulus in published.items():
        stated = material.stated(word)
        if stated and modulus and max(stated.value / modulus, modulus / stated.value) > _UNIT_SLIP:
            reason = f"but that of {material.name} is {modulus / 1e3:.4g} GPa"
            yield from material.blame(word, reason)


def _ply_conflicts(material: _MaterialSection) -> Iterator[ImpossibleValue]:
    """Find one of a ply's three moduli in MPa, where the others are in GPa."""
    E1, E2, G12 = map(material.value, ("E1", "E2", "G12"))
    if not (E1 and E2 and G12):
        return
    if E1 < 2000 and E2 > 3 * E1:
        yield from material.blame("E1", f"which is far below its E2 of {E2:.4g} MPa")
    if G12 > 20 * E2:
        yield from material.blame("E2", f"which is far below its G12 of {G12:.4g} MPa")
    is_unidirectional = E2 < E1 / 2  # a coated fabric may have almost no shear stiffness
    if is_unidirectional and E2 > 200 * G12:
        yield from material.blame("G12", f"which is far below its E2 of {E2:.4g} MPa")


def _strength_conflicts(material: _MaterialSection) -> Iterator[ImpossibleValue]:
    """Find a modulus that is too small for the strength. The modulus is blamed, if it is given."""
    modulus_word = "E"
    modulus = material.value("E")
    shear_modulus = material.stated("shear_modulus")
    if shear_modulus and not material.stated("E"):
        modulus_word = "shear_modulus"
        modulus = 3 * shear_modulus.value  # E is at most 3 G
    for limit in _STRENGTHS[material.section]:
        strength = material.value(limit.word)
        if not (strength and modulus):
            continue
        over_modulus = _MAX_OVER_MODULUS
        if strength > limit.strongest_rubber:
            over_modulus = limit.over_modulus
        if strength <= over_modulus * modulus:
            continue
        if material.stated(modulus_word):
            reason = f"which is impossibly small beside its {limit.word} of {strength:.4g} MPa"
            yield from material.blame(modulus_word, reason)
        else:
            reason = f"which is impossibly large beside its E of {modulus:.4g} MPa"
            yield from material.blame(limit.word, reason)


def _fault(key: str, value: Quantity, reason: str) -> ImpossibleValue:
    """Return a fault whose message ends with the value that was probably meant, or an example."""
    typical = _limits(key, value.dimension).typical
    if meant := _likely_value(value, typical):
        advice = f"Did you mean {meant}?"
    else:
        advice = f"Check its unit, and write it as in {_example(value.dimension, typical)}"
    return ImpossibleValue(key, f"is {value.text}, {reason}. {advice}")


def _example(dimension: Dimension, typical: float) -> str:
    """Write a typical value in a unit in which it is easy to read."""
    unit = _METRIC_UNITS[dimension][0]
    if dimension == STRESS and typical >= 1000:
        unit = "GPa"
    size, _ = factor(unit, (dimension,))
    return f"{typical / size:.3g} {unit}"


def _likely_value(value: Quantity, typical: float) -> str | None:
    """Return the number as it was typed, in another unit that brings it near a typical value."""
    number = re.search(text.DECIMAL, value.text)
    if not number or not float(number[0]):
        return None
    units = _METRIC_UNITS[value.dimension]
    if _IS_IN_US_UNITS.search(value.text):
        units = _US_UNITS.get(value.dimension, units)
    decades_away = {}
    for unit in units:
        size, _ = factor(unit, (value.dimension,))
        magnitude = abs(float(number[0])) * size
        if not math.isclose(magnitude, abs(value.value)):
            decades_away[unit] = abs(math.log10(magnitude) - math.log10(typical))
    nearest = min(decades_away, key=decades_away.__getitem__)
    if decades_away[nearest] < 2.5:
        return f"{number[0]} {nearest}"
    return None
