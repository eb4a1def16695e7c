"""A real joint: the config's dimensional keys, in MPa and mm, and the ratios that follow from them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from failmap.config import schema
from failmap.config.keys import KEYS
from failmap.config.materials import Material, is_adhesive, named
from failmap.config.units import INTENSITY, Quantity
from failmap.errors import InputError
from failmap.mechanics.joint import Joint
from failmap.mechanics.loading import Loading

AGREEMENT = 1e-3  # between a ratio and the dimensions that also fix it: four typed digits
#: The layer's yield stress and toughness under each loading.
PROPERTIES = {Loading.SHEAR: ("shear_yield", "toughness"), Loading.TENSION: ("tensile_yield", "opening_toughness")}


@dataclass(frozen=True)
class Dimensions:
    """The lengths of the `geometry` section."""

    thickness: float | None = None
    half_width: float | None = None
    substrate_thickness: float | None = None


@dataclass(frozen=True)
class Demand:
    """The `joint` section: the crack and the load, in which joints of one design differ."""

    crack_half_length: float | None = None
    shear_stress: float | None = None
    normal_stress: float | None = None
    failure_stress: float | None = None

    @property
    def loadings(self) -> tuple[Loading, ...]:
        """The loadings that its stresses call for. Compression closes the crack, and so calls for none."""
        stresses = {Loading.SHEAR: self.shear_stress, Loading.TENSION: self.normal_stress}
        acting = tuple(loading for loading, stress in stresses.items() if stress and stress > 0)
        return acting or tuple(loading for loading, stress in stresses.items() if stress is not None)[:1]

    def load(self, loading: Loading) -> float | None:
        """The stress that counts under a loading, if any load is given."""
        if self.shear_stress is None and self.normal_stress is None:
            return None
        return max((self.shear_stress if loading is Loading.SHEAR else self.normal_stress) or 0.0, 0.0)


@dataclass(frozen=True)
class RealJoint:
    """What is known of a real joint; None is not given."""

    ratios: Joint
    substrate: Material
    layer: Material
    size: Dimensions
    demand: Demand
    loading: Loading

    @property
    def yield_key(self) -> str:
        return f"materials.layer.{PROPERTIES[self.loading][0]}"

    @property
    def toughness_key(self) -> str:
        return f"materials.layer.{PROPERTIES[self.loading][1]}"

    @property
    def yield_stress(self) -> float | None:
        """The layer's, under the loading."""
        return vars(self.layer)[PROPERTIES[self.loading][0]]

    @property
    def toughness(self) -> float | None:
        """The layer's, under the loading."""
        return vars(self.layer)[PROPERTIES[self.loading][1]]

    def missing(self, toughness: bool = True) -> list[str]:
        """The keys that ls/h still needs."""
        needed = {
            "materials.layer.E": self.layer.E,
            self.yield_key: self.yield_stress,
            "geometry.thickness": self.size.thickness,
        }
        if toughness:
            needed[self.toughness_key] = self.toughness
        return [key for key, value in needed.items() if value is None]

    @property
    def ls_per_toughness(self) -> float:
        """ls over Gamma, in mm per N/mm (eq. 34)."""
        assert self.layer.E and self.yield_stress
        return self.layer.E / (1 - self.layer.nu**2) / (math.pi * self.yield_stress**2)

    @property
    def ls_over_h(self) -> float | None:
        """ls/h, if all that it needs is known."""
        if self.missing() or not (self.toughness and self.size.thickness):
            return None
        return self.ls_per_toughness * self.toughness / self.size.thickness

    def doubts(self) -> list[str]:
        """Warnings of implausible magnitudes."""
        found = [
            *implausible("materials.substrate", self.substrate),
            *implausible("materials.layer", self.layer),
            *implausible("geometry", self.size),
            *implausible("joint", self.demand),
        ]
        if self.yield_stress and self.layer.E and self.yield_stress > self.layer.E / 5:
            found.append(
                f"the layer's {PROPERTIES[self.loading][0]} is implausibly large beside its E; check both units"
            )
        return found


def implausible(section: str, values: Material | Dimensions | Demand) -> Iterator[str]:
    """A warning for each value that lies outside its key's usual range."""
    for word, value in vars(values).items():
        key = KEYS.get(f"{section}.{word}")
        if not (value and key and key.meaning.usual):
            continue
        low, high = key.meaning.usual
        if not low <= abs(value) <= high:
            amount = f"{value:.4g} {key.dimensions[0].unit}"
            yield f"{key.name} is {amount}, which is implausible (usually {low:g} to {high:g}); check its unit"


def magnitude(key: str, quantity: Quantity) -> tuple[str, float]:
    """The field that a dimensional key sets, and its value. A key that is twice another sets that one."""
    if half := KEYS[key].meaning.twice:
        return half, quantity.value / 2
    return key.rpartition(".")[2], quantity.value


def _magnitudes(name: str, section: schema.Section) -> dict[str, Any]:
    """The dimensional values that a section gives."""
    return dict(magnitude(f"{name}.{word}", value) for word, value in section if isinstance(value, Quantity))


def _material(name: str, given: schema.Substrate | schema.Layer) -> Material:
    """A material's properties: as given, or else those of its name."""
    basis = getattr(given, "basis", None)
    if basis and not is_adhesive(given.name):
        raise InputError(f"{name}.basis chooses among a named adhesive's stresses, but the layer is not one")
    found = replace(named(given.name, basis) if given.name else Material(), **_magnitudes(name, given))
    return found if given.nu is None else replace(found, nu=given.nu)


def _with_energies(layer: Material, given: schema.Layer) -> Material:
    """The layer with any toughness that was given as a K turned into a G."""
    for word, value in given:
        if isinstance(value, Quantity) and value.dimension == INTENSITY:
            if not layer.E:
                raise InputError(f"materials.layer.{word} is a K, which needs materials.layer.E")
            energy: dict[str, Any] = {word: value.value**2 * (1 - layer.nu**2) / layer.E}
            layer = replace(layer, **energy)
    return layer


def _agreed(key: str, given: float | None, derived: float, what: str) -> float:
    if given is not None and not math.isclose(given, derived, rel_tol=AGREEMENT):
        raise InputError(f"{key} is {given:g}, which contradicts {what}, whose ratio is {derived:.6g}; remove one")
    return derived


def _modulus_ratio(given: float | None, substrate: Material, layer: Material) -> float:
    if substrate.E and layer.E:
        return _agreed("materials.modulus_ratio", given, substrate.E / layer.E, "the two E")
    if (substrate.E or layer.E) and not given:
        has, lacks = ("substrate", "layer") if substrate.E else ("layer", "substrate")
        raise InputError(f"materials.{has} has an E, so materials.{lacks}.E or materials.modulus_ratio is needed too")
    return given or Joint.modulus_ratio


def _h_over_W(geometry: schema.Geometry, size: Dimensions) -> float:
    if not size.half_width:
        return geometry.h_over_W or 0.0
    key = "geometry.width" if geometry.width else "geometry.half_width"
    if not size.thickness:
        raise InputError(f"{key} needs geometry.thickness")
    if size.half_width < size.thickness * (1 - 1e-12):
        raise InputError(
            f"{key} gives W = {size.half_width:g} mm; W must be at least the thickness, {size.thickness:g} mm"
        )
    derived = size.thickness / size.half_width
    return _agreed("geometry.h_over_W", geometry.h_over_W, derived, "the thickness and half-width")


def _depth(geometry: schema.Geometry, size: Dimensions) -> float:
    """H/h."""
    if not size.substrate_thickness:
        return geometry.substrate_thickness_over_h or math.inf
    if not size.thickness:
        raise InputError(
            "geometry.substrate_thickness needs geometry.thickness; without one, give substrate_thickness_over_h"
        )
    return size.substrate_thickness / size.thickness


def real_joint(config: schema.Config, loadings: tuple[Loading, ...] | None = None) -> RealJoint:
    """The joint that a config describes, under its own loads or under those of `loadings`.

    An error's message begins with the key at fault.
    """
    materials, geometry = config.materials, config.geometry
    substrate = _material("materials.substrate", materials.substrate)
    layer = _material("materials.layer", materials.layer)
    modulus_ratio = _modulus_ratio(materials.modulus_ratio, substrate, layer)
    if substrate.E and not layer.E:
        layer = replace(layer, E=substrate.E / modulus_ratio)
    layer = _with_energies(layer, materials.layer)

    size = Dimensions(**_magnitudes("geometry", geometry))
    h_over_W = _h_over_W(geometry, size)
    if size.thickness and h_over_W and not size.half_width:
        size = replace(size, half_width=size.thickness / h_over_W)

    c_over_h = Joint.c_over_h if geometry.c_over_h is None else geometry.c_over_h
    ratios = Joint(modulus_ratio, substrate.nu, layer.nu, h_over_W, c_over_h, _depth(geometry, size))
    if size.thickness and geometry.substrate_thickness_over_h:
        size = replace(size, substrate_thickness=size.thickness * geometry.substrate_thickness_over_h)

    demand = demand_of(config)
    called_for = demand.loadings if loadings is None else loadings
    loading = Loading(config.loading or next(iter(called_for), Loading.SHEAR))
    return RealJoint(ratios, substrate, layer, size, demand, loading)


def demand_of(config: schema.Config) -> Demand:
    return Demand(**_magnitudes("joint", config.joint))
