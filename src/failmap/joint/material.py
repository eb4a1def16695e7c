"""The properties of a substrate or of the adhesive layer, named as their config keys are."""

import math
from dataclasses import dataclass

from failmap.loading import Loading
from failmap.specimens.body import POISSON
from failmap.specimens.laws.elasticity import ElasticLaw, Isotropic, Laminate, Ply
from failmap.specimens.laws.plasticity import Metal

#: The cohesive laws that have a name, with their `softening`. A result takes the first name.
COHESIVE_LAWS = {"rectangular": 0.0, "triangular": 1.0, "bilinear": 1.0}
#: The properties that may say how a substrate hardens.
HARDENING_NAMES = ("hardening", "ultimate_stress", "elongation")
DEFAULT_NU23 = 0.45
#: The names of the layer's yield stress and of its toughness in each mode.
YIELD_NAMES = {Loading.SHEAR: "shear_yield", Loading.TENSION: "tensile_yield"}
TOUGHNESS_NAMES = {Loading.SHEAR: "toughness", Loading.TENSION: "opening_toughness"}
YIELDS = tuple(YIELD_NAMES.values())
TOUGHNESSES = tuple(TOUGHNESS_NAMES.values())
#: The range in which a fit seeks each property, and so how far a bound with an open end reaches.
PROPERTY_LIMITS = {
    **dict.fromkeys(YIELDS, (0.5, 250.0)),
    **dict.fromkeys(TOUGHNESSES, (1e-3, 300.0)),
    "mixed_mode_exponent": (0.5, 4.0),
    "bk_exponent": (0.5, 4.0),
}


@dataclass(frozen=True)
class BoundedProperty:
    """A property of the layer that tests did not fix, with the rising ranges that they allow."""

    name: str
    ranges: tuple[tuple[float, float], ...]

    def allows(self, value: float) -> bool:
        """Say whether a value lies in one of the ranges."""
        return any(low <= value <= high for low, high in self.ranges)

    def starting_at(self, least: float) -> "BoundedProperty":
        """Return the same ranges, but with their lower end moved to `least`."""
        (_, first_high), *others = self.ranges
        first = (least, max(first_high, least))
        above = [(max(low, least), high) for low, high in others if high > least]
        return BoundedProperty(self.name, (first, *above))


@dataclass(frozen=True)
class Material:
    """Stresses and moduli are in MPa, and toughnesses in N/mm. An unknown property is None."""

    E: float | None = None
    nu: float = 0.3
    #: The layer's yield stress and toughness in shear, and then in tension.
    shear_yield: float | None = None
    toughness: float | None = None
    tensile_yield: float | None = None
    opening_toughness: float | None = None
    #: A substrate's yield stress in tension.
    yield_stress: float | None = None
    #: The exponent of the power-law criterion, which is used unless there is a `bk_exponent`.
    mixed_mode_exponent: float = 1.0
    #: The thickness, in mm, of the layers from which the properties were measured.
    tested_thickness: float | None = None
    #: The section in which they were fitted to tests of specimens.
    fitted_section: str | None = None
    #: The field of each of these holds only the least value that it may have.
    bounded_properties: tuple[BoundedProperty, ...] = ()
    #: Where a named material's values come from.
    source: str | None = None
    #: The exponent of the Benzeggagh-Kenane criterion.
    bk_exponent: float | None = None
    #: The coefficients of thermal expansion, in 1/K: of a ply, along its fibres and across them.
    expansion: float | None = None
    transverse_expansion: float | None = None
    #: A ply has these in place of E and nu.
    E1: float | None = None
    E2: float | None = None
    G12: float | None = None
    nu12: float | None = None
    nu23: float | None = None
    #: The plies' angles in degrees, from the bonded face outwards.
    layup: tuple[float, ...] = (0.0,)
    #: The yield stresses, toughnesses and exponent between a laminate's plies.
    interlaminar: "Material | None" = None
    #: Whether a substrate is followed past its yield stress. Otherwise first yield is failure.
    may_yield: bool = False
    #: The slope of stress against plastic strain; or the two values that give that slope.
    hardening: float | None = None
    ultimate_stress: float | None = None
    elongation: float | None = None
    #: The fraction of a layer's toughness that is spent while its strength falls.
    softening: float = 0.0

    def yield_in(self, mode: Loading) -> float | None:
        """Return a layer's yield stress in shear or in tension."""
        if mode is Loading.SHEAR:
            return self.shear_yield
        return self.tensile_yield

    def toughness_in(self, mode: Loading) -> float | None:
        """Return a layer's toughness in shear or in opening."""
        if mode is Loading.SHEAR:
            return self.toughness
        return self.opening_toughness

    @property
    def exponent(self) -> float:
        """The exponent of whichever mixed-mode criterion the material has."""
        return self.bk_exponent or self.mixed_mode_exponent

    @property
    def exponent_name(self) -> str:
        """The name of the property that `exponent` gives."""
        return "bk_exponent" if self.bk_exponent else "mixed_mode_exponent"

    @property
    def law_name(self) -> str:
        """The name of the shape of a layer's cohesive law."""
        for name, softening in COHESIVE_LAWS.items():
            if softening == self.softening:
                return name
        return "trapezoidal"

    @property
    def metal(self) -> Metal | None:
        """The plastic law of a substrate that may yield; None for any other material."""
        if not (self.may_yield and self.yield_stress):
            return None
        hardening = self.hardening or 0.0
        if self.ultimate_stress and self.elongation:
            hardening = max(self.ultimate_stress - self.yield_stress, 0) / self.elongation
        return Metal(self.yield_stress, hardening)

    @property
    def is_ply(self) -> bool:
        """Whether the material is the ply of a laminate, and so is not isotropic."""
        return self.E1 is not None

    @property
    def modulus(self) -> float | None:
        """Young's modulus; for a ply, that along its fibres."""
        return self.E1 or self.E

    @property
    def law(self) -> ElasticLaw:
        """The elastic law. An incompressible material is solved as one that very nearly is."""
        expansion = self.expansion or 0.0
        if not (self.E1 and self.E2 and self.G12 and self.nu12 is not None):
            return Isotropic(self.E or math.nan, min(self.nu, POISSON.high), expansion)
        nu23 = DEFAULT_NU23 if self.nu23 is None else self.nu23
        transverse_expansion = self.transverse_expansion or 0.0
        ply = Ply(self.E1, self.E2, self.G12, self.nu12, nu23, expansion, transverse_expansion)
        return Laminate(ply, self.layup)
