"""A material's properties."""

import math
from dataclasses import dataclass

from failmap.loading import Loading
from failmap.specimens.build import POISSON
from failmap.specimens.laws import Isotropic, Laminate, Law, Ply
from failmap.specimens.plasticity import Metal

#: Cohesive laws, by their softening.
LAWS = {"rectangular": 0.0, "triangular": 1.0}
#: What may say how a substrate hardens.
HARDENING = ("hardening", "ultimate_stress", "elongation")
NU23 = 0.45  # of a ply that is given none
#: The names of the layer's yield stress and of its toughness in each mode.
YIELD_NAMES = {Loading.SHEAR: "shear_yield", Loading.TENSION: "tensile_yield"}
TOUGHNESS_NAMES = {Loading.SHEAR: "toughness", Loading.TENSION: "opening_toughness"}
YIELDS = tuple(YIELD_NAMES.values())
TOUGHNESSES = tuple(TOUGHNESS_NAMES.values())
#: Where a fit seeks each property, and so how far a bound with an open end reaches.
SOUGHT = dict.fromkeys(YIELDS, (0.5, 250.0)) | dict.fromkeys(TOUGHNESSES, (1e-3, 300.0))
SOUGHT |= dict.fromkeys(("mixed_mode_exponent", "bk_exponent"), (0.5, 4.0))


@dataclass(frozen=True)
class BoundedProperty:
    """A property that tests did not fix, with the ranges that they allow."""

    name: str
    ranges: tuple[tuple[float, float], ...]

    def allows(self, value: float) -> bool:
        """Say whether a value lies in one of the ranges."""
        return any(low <= value <= high for low, high in self.ranges)

    def starting_at(self, least: float) -> "BoundedProperty":
        """Return the same ranges, but with their lower end moved to `least`."""
        (_, first_high), *others = self.ranges
        above = [(max(low, least), high) for low, high in others if high > least]
        return BoundedProperty(self.name, ((least, max(first_high, least)), *above))


@dataclass(frozen=True)
class Material:
    """None is not known."""

    E: float | None = None
    nu: float = 0.3
    shear_yield: float | None = None
    toughness: float | None = None
    tensile_yield: float | None = None
    opening_toughness: float | None = None
    yield_stress: float | None = None
    mixed_mode_exponent: float = 1.0
    tested_thickness: float | None = None
    #: The field of each of these holds only the least that it may be.
    bounded_properties: tuple[BoundedProperty, ...] = ()
    #: Where a named material's values come from.
    source: str | None = None
    bk_exponent: float | None = None
    #: For each kelvin; of a ply, along its fibres and across them.
    expansion: float | None = None
    transverse_expansion: float | None = None
    #: A ply has these in place of E and nu. Its layup has the angles, from the bonded face outwards.
    E1: float | None = None
    E2: float | None = None
    G12: float | None = None
    nu12: float | None = None
    nu23: float | None = None
    layup: tuple[float, ...] = (0.0,)
    #: The yield stresses, toughnesses and exponent between its plies.
    interlaminar: "Material | None" = None
    #: Whether a substrate is followed past its yield; and its hardening, or the two values that give that.
    may_yield: bool = False
    hardening: float | None = None
    ultimate_stress: float | None = None
    elongation: float | None = None
    #: The share of a layer's toughness that is spent while its strength falls.
    softening: float = 0.0

    def yield_in(self, mode: Loading) -> float | None:
        """Return a layer's yield stress in shear or in tension, in MPa."""
        return self.shear_yield if mode is Loading.SHEAR else self.tensile_yield

    def toughness_in(self, mode: Loading) -> float | None:
        """Return a layer's toughness in shear or in opening, in N/mm."""
        return self.toughness if mode is Loading.SHEAR else self.opening_toughness

    @property
    def exponent(self) -> float:
        """The exponent of whichever mixed-mode criterion the material has."""
        return self.bk_exponent or self.mixed_mode_exponent

    @property
    def law_name(self) -> str:
        """Of its cohesive law."""
        return next(
            (name for name, share in LAWS.items() if share == self.softening), "trapezoidal"
        )

    @property
    def metal(self) -> Metal | None:
        """How it flows, if it may."""
        if not (self.may_yield and self.yield_stress):
            return None
        if self.ultimate_stress and self.elongation:
            return Metal(
                self.yield_stress,
                max(self.ultimate_stress - self.yield_stress, 0) / self.elongation,
            )
        return Metal(self.yield_stress, self.hardening or 0.0)

    @property
    def is_ply(self) -> bool:
        return self.E1 is not None

    @property
    def modulus(self) -> float | None:
        """A ply's is that along its fibres."""
        return self.E1 or self.E

    @property
    def exponent_name(self) -> str:
        """Which of the two criteria it has."""
        return "bk_exponent" if self.bk_exponent else "mixed_mode_exponent"

    @property
    def law(self) -> Law:
        """A material that keeps its volume is solved as one that very nearly does."""
        along, across = self.expansion or 0.0, self.transverse_expansion or 0.0
        if self.E1 and self.E2 and self.G12 and self.nu12 is not None:
            nu23 = NU23 if self.nu23 is None else self.nu23
            return Laminate(
                Ply(self.E1, self.E2, self.G12, self.nu12, nu23, along, across), self.layup
            )
        return Isotropic(self.E or math.nan, min(self.nu, POISSON.high), along)
