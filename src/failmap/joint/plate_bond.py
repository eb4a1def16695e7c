"""A centre crack's bond under shear and tension together."""

import math
from functools import lru_cache

import numpy as np

from failmap.errors import InputError
from failmap.numerics import blas
from failmap.sandwich import beam
from failmap.sandwich.models.base import Model
from failmap.sandwich.parameters import Joint
from failmap.specimens import release, slip
from failmap.specimens.bond import Bond, Solution, Start, State, finest
from failmap.specimens.build import POISSON
from failmap.specimens.criteria import Toughness, Yields
from failmap.specimens.description import Part
from failmap.specimens.laws import Isotropic
from failmap.specimens.plate import Plate

WIDE, SLENDER = 500, 600  # an infinite plate's meshed half-width over a, and its most over H
TALL = 3  # a thick substrate's meshed thickness over the half-width


def _half_width(joint: Joint, a: float) -> float:
    """W/h of the meshed plate."""
    return (
        joint.half_width
        if joint.h_over_W
        else min(WIDE * max(a, 1), SLENDER * joint.substrate_thickness_over_h)
    )


@lru_cache(maxsize=4)
@blas.one_thread()
def _plate(
    joint: Joint, h: float, modulus: float, crack: float, free: bool, tip: float, refinement: float
) -> Plate:
    half_width = h * _half_width(joint, crack / h)
    depth = min(h * joint.substrate_thickness_over_h, TALL * half_width)
    size = {
        "thickness": h,
        "half_width": half_width,
        "substrate_thickness": depth,
        "second_substrate_thickness": depth,
    }
    substrate = Isotropic(modulus * joint.modulus_ratio, joint.nu_substrate)
    elastic = {
        Part.LAYER: Isotropic(modulus, min(joint.nu_layer, POISSON.high)),
        Part.SUBSTRATE: substrate,
        Part.SECOND_SUBSTRATE: substrate,
    }
    return Plate(size, crack, elastic, free, tip, refinement)


class PlateBond(Bond):
    """`direction` has the tension and the shear, in MPa, for a load of 1. `modulus` is the layer's."""

    def __init__(
        self,
        model: Model,
        h: float,
        modulus: float,
        crack: float,
        direction: tuple[float, float],
        strength: Yields,
        least: Toughness,
    ) -> None:
        super().__init__()
        self.joint, self.h, self.crack, self.strength = model.joint, h, crack, strength
        self.direction = direction
        stiffness = modulus / (1 - self.joint.nu_layer**2)
        tip = finest(h, crack, stiffness, strength, least)
        self.plate = _plate(
            self.joint, h, modulus, crack, model.edges == "free", tip, model.settings.refinement
        )
        bonded = 1 - crack / h / _half_width(self.joint, crack / h)
        self.collapse_load = bonded * strength.along(*self.direction)
        stress = math.sqrt(stiffness * min(least.opening, least.shear) / (math.pi * min(crack, h)))
        self.typical = stress / math.hypot(*direction)

    def _solve(self, load: float, start: Start | None) -> Solution:
        normal, shear = (load * share for share in self.direction)
        plane = self.plate.plane(normal, shear)
        found = slip.solve(
            plane,
            self.strength,
            start.slip if start and start.slip.work.size == plane.force.size else None,
        )
        span = self.crack / self.h / self.joint.substrate_thickness_over_h
        stress = beam.stress_under_both(span, normal, shear, self.strength.tensile)
        bond, own = found.along_bond(plane, self.strength), Start(load, found, np.zeros(0))
        return Solution(*bond, (stress, stress), 0.0, own, 0.0, release.at_ends(bond[1]))

    def check(self, state: State) -> None:
        """An infinite plate is meshed as a wide one, and between thin substrates that cannot be very wide."""
        half_width, size = state.x[-1], np.hypot(*state.work)
        reach = 0.4 * half_width
        is_cut_short = not self.joint.h_over_W and half_width < 0.999 * WIDE * self.crack
        if is_cut_short and state.x[size > 1e-6 * size.max()].max(initial=0) > reach:
            raise InputError(
                f"the zone reaches past x = {reach:.4g} mm, which is more than finite elements cover in so thin a "
                "plate of infinite width; give geometry.half_width"
            )
