"""A real joint: the config's dimensional keys, in MPa and mm, and the ratios that follow from them."""

import math
from dataclasses import dataclass

from failmap.config import schema
from failmap.config.materials import MATERIALS
from failmap.config.units import INTENSITY, Quantity
from failmap.errors import InputError
from failmap.mechanics.joint import Joint

AGREEMENT = 1e-3  # between a ratio and the dimensions that also fix it: four typed digits

#: Beyond these, in MPa, mm and N/mm, a slip in the unit is likelier than the value.
PLAUSIBLE = {
    "materials.substrate.E": (500, 1.3e6, "MPa"),
    "materials.layer.E": (0.1, 5e5, "MPa"),
    "materials.layer.shear_yield": (0.05, 1500, "MPa"),
    "materials.layer.toughness": (1e-3, 100, "N/mm"),
    "geometry.thickness": (2e-3, 50, "mm"),
    "geometry.half_width": (1, 2e4, "mm"),
    "joint.crack_half_length": (1e-3, 2e4, "mm"),
    "joint.shear_stress": (5e-3, 1500, "MPa"),
    "joint.failure_stress": (5e-3, 1500, "MPa"),
}


@dataclass(frozen=True)
class Specimen:
    """What is known of a real joint; None is not given."""

    joint: Joint
    substrate_modulus: float | None
    layer_modulus: float | None
    shear_yield: float | None
    toughness: float | None
    thickness: float | None
    half_width: float | None
    crack: float | None
    load: float | None
    failure_stress: float | None

    def missing(self, toughness: bool = True) -> list[str]:
        """The keys that ls/h still needs."""
        needed = {
            "materials.layer.E": self.layer_modulus,
            "materials.layer.shear_yield": self.shear_yield,
            "geometry.thickness": self.thickness,
        } | ({"materials.layer.toughness": self.toughness} if toughness else {})
        return [key for key, value in needed.items() if value is None]

    @property
    def ls_per_toughness(self) -> float:
        """ls over Gamma, in mm per N/mm (eq. 34)."""
        assert self.layer_modulus and self.shear_yield
        return self.layer_modulus / (1 - self.joint.nu_layer**2) / (math.pi * self.shear_yield**2)

    @property
    def ls_over_h(self) -> float | None:
        """ls/h, if all that it needs is known."""
        if self.missing() or not (self.toughness and self.thickness):
            return None
        return self.ls_per_toughness * self.toughness / self.thickness

    def doubts(self) -> list[str]:
        """Warnings of implausible magnitudes."""
        values = (self.substrate_modulus, self.layer_modulus, self.shear_yield, self.toughness, self.thickness)
        values += (self.half_width, self.crack, self.load, self.failure_stress)  # type: ignore[assignment]
        found = [doubt(key, value) for key, value in zip(PLAUSIBLE, values, strict=True)]
        if self.shear_yield and self.layer_modulus and self.shear_yield > self.layer_modulus / 5:
            found.append("the layer's shear_yield is implausibly large beside its E; check both units")
        return [each for each in found if each]


def doubt(key: str, value: float | None) -> str | None:
    """A warning, if the value of a key is implausible."""
    low, high, unit = PLAUSIBLE[key]
    if value and not low <= value <= high:
        return f"{key} is {value:.4g} {unit}, which is implausible (usually {low:g} to {high:g}); check its unit"
    return None


def _value(quantity: Quantity | None, default: float | None = None) -> float | None:
    return default if quantity is None else quantity.value


def _half(half: Quantity | None, whole: Quantity | None) -> float | None:
    return _value(half) if whole is None else whole.value / 2


def _property(given: schema.Substrate, name: str, default: float | None = None) -> float | None:
    """A material's property: as given, or else that of its name."""
    value = getattr(given, name)
    if value is None:
        return getattr(MATERIALS[given.name], name) if given.name else default
    return float(value.value if isinstance(value, Quantity) else value)


def _ratio(key: str, given: float | None, derived: float, what: str) -> float:
    if given is not None and not math.isclose(given, derived, rel_tol=AGREEMENT):
        raise InputError(f"{key} is {given:g}, which contradicts {what}, whose ratio is {derived:.6g}; remove one")
    return derived


def specimen(config: schema.Config) -> Specimen:
    """The joint that a config describes. An error's message begins with the key at fault."""
    materials, geometry = config.materials, config.geometry
    substrate, layer, ratio = (
        _property(materials.substrate, "E"),
        _property(materials.layer, "E"),
        materials.modulus_ratio,
    )
    if substrate and layer:
        ratio = _ratio("materials.modulus_ratio", ratio, substrate / layer, "the two E")
    elif substrate and ratio:
        layer = substrate / ratio
    elif (substrate or layer) and not ratio:
        has, lacks = ("substrate", "layer") if substrate else ("layer", "substrate")
        raise InputError(f"materials.{has} has an E, so materials.{lacks}.E or materials.modulus_ratio is needed too")

    thickness, half_width = _value(geometry.thickness), _half(geometry.half_width, geometry.width)
    h_over_W = geometry.h_over_W
    if half_width:
        key = "geometry.width" if geometry.width else "geometry.half_width"
        if not thickness:
            raise InputError(f"{key} needs geometry.thickness")
        if half_width < thickness * (1 - 1e-12):
            raise InputError(f"{key} gives W = {half_width:g} mm; W must be at least the thickness, {thickness:g} mm")
        h_over_W = _ratio("geometry.h_over_W", h_over_W, thickness / half_width, "the thickness and half-width")
    elif thickness and h_over_W:
        half_width = thickness / h_over_W

    nu_substrate, nu_layer = (_property(each, "nu", 0.3) or 0.0 for each in (materials.substrate, materials.layer))
    toughness = _property(materials.layer, "toughness")
    if toughness and materials.layer.toughness and materials.layer.toughness.dimension == INTENSITY:
        if not layer:
            raise InputError("materials.layer.toughness is a K, which needs materials.layer.E")
        toughness = toughness * toughness * (1 - nu_layer**2) / layer
    c_over_h = 0.5 if geometry.c_over_h is None else geometry.c_over_h
    return Specimen(
        Joint(ratio or 100.0, nu_substrate, nu_layer, h_over_W or 0.0, c_over_h),
        substrate,
        layer,
        _property(materials.layer, "shear_yield"),
        toughness,
        thickness,
        half_width,
        _half(config.joint.crack_half_length, config.joint.crack_length),
        _value(config.joint.shear_stress),
        _value(config.joint.failure_stress),
    )
