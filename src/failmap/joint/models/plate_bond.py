"""The bond of a centre-cracked plate under shear and tension together, by finite elements."""

import math
from functools import lru_cache

import numpy as np

from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.numerics import blas
from failmap.sandwich import beam
from failmap.sandwich.models.base import Model
from failmap.sandwich.parameters import Joint
from failmap.specimens.body import POISSON
from failmap.specimens.bond import energy_release, strip_yield
from failmap.specimens.bond.base import Bond, tip_element_size
from failmap.specimens.bond.state import BondState, InitialGuess
from failmap.specimens.description import Part
from failmap.specimens.elements.plate import CondensedPlate
from failmap.specimens.laws.criteria import Toughness
from failmap.specimens.laws.elasticity import Isotropic

#: An infinite plate is meshed with this half-width over a, but with no more than this over H.
HALF_WIDTH_OVER_CRACK = 500
HALF_WIDTH_OVER_DEPTH = 600
#: A thick substrate is meshed to this depth, over the half-width.
DEPTH_OVER_HALF_WIDTH = 3
#: The fraction of a shortened mesh's half-width that the plastic zone may reach.
ZONE_REACH = 0.4


def _meshed_half_width(ratios: Joint, a_over_h: float) -> float:
    """Return W/h of the plate as it is meshed."""
    if ratios.h_over_W:
        return ratios.half_width
    by_crack = HALF_WIDTH_OVER_CRACK * max(a_over_h, 1)
    return min(by_crack, HALF_WIDTH_OVER_DEPTH * ratios.substrate_thickness_over_h)


@lru_cache(maxsize=4)
@blas.one_thread()
def _meshed_plate(
    ratios: Joint,
    h: float,
    layer_modulus: float,
    crack: float,
    has_free_edges: bool,
    tip_size: float,
    refinement: float,
) -> CondensedPlate:
    half_width = h * _meshed_half_width(ratios, crack / h)
    depth = min(h * ratios.substrate_thickness_over_h, DEPTH_OVER_HALF_WIDTH * half_width)
    dimensions = {
        "thickness": h,
        "half_width": half_width,
        "substrate_thickness": depth,
        "second_substrate_thickness": depth,
    }
    substrate = Isotropic(layer_modulus * ratios.modulus_ratio, ratios.nu_substrate)
    laws = {
        Part.LAYER: Isotropic(layer_modulus, min(ratios.nu_layer, POISSON.high)),
        Part.SUBSTRATE: substrate,
        Part.SECOND_SUBSTRATE: substrate,
    }
    return CondensedPlate(dimensions, crack, laws, has_free_edges, tip_size, refinement)


class PlateBond(Bond):
    """The ligament beside a crack of half-length `crack`, in mm.

    `direction` holds the tension and the shear, in MPa, for a load of 1. The mesh resolves the
    plastic zone for toughnesses down to `least`. `model` gives the edge condition.
    """

    def __init__(
        self,
        model: Model,
        design: JointDesign,
        crack: float,
        direction: tuple[float, float],
        least: Toughness,
    ) -> None:
        super().__init__()
        h = design.dimensions.thickness
        modulus = design.layer.E
        assert h and modulus
        self._ratios = model.joint
        self._crack = crack
        self._a_over_H = crack / h / self._ratios.substrate_thickness_over_h
        self._direction = direction
        self._yield_stresses = design.yield_stresses

        plane_strain_modulus = modulus / (1 - self._ratios.nu_layer**2)
        tip_size = tip_element_size(h, crack, plane_strain_modulus, self._yield_stresses, least)
        has_free_edges = model.edges == "free"
        self._plate = _meshed_plate(
            self._ratios, h, modulus, crack, has_free_edges, tip_size, model.settings.refinement
        )

        bonded_fraction = 1 - crack / h / _meshed_half_width(self._ratios, crack / h)
        self.collapse_load = bonded_fraction * self._yield_stresses.load_factor(*direction)
        least_toughness = min(least.opening, least.shear)
        griffith_stress = math.sqrt(
            plane_strain_modulus * least_toughness / (math.pi * min(crack, h))
        )
        self.reference_load = griffith_stress / math.hypot(*direction)

    def _solve(self, load: float, guess: InitialGuess | None) -> BondState:
        tension, shear = (load * component for component in self._direction)
        plane = self._plate.loaded(tension, shear)
        solution = strip_yield.solve(plane, self._yield_stresses, guess.plane if guess else None)
        profile = solution.profile(plane.x, plane.bond_lengths, self._yield_stresses)
        substrate_stress = beam.stress_under_both(
            self._a_over_H, tension, shear, self._yield_stresses.tensile
        )
        return BondState(
            load,
            profile,
            energy_release.at_ends(profile.work),
            (substrate_stress, substrate_stress),
            InitialGuess(load, solution, np.zeros(0), plane.x, plane.bond_lengths),
        )

    def check(self, state: BondState) -> None:
        """Refuse a zone that nears the edge of the mesh that stands for an infinite plate.

        Between thin substrates that mesh cannot be very wide.
        """
        half_width = state.profile.x[-1]
        is_shortened = (
            not self._ratios.h_over_W and half_width < 0.999 * HALF_WIDTH_OVER_CRACK * self._crack
        )
        work = np.hypot(*state.profile.work)
        zone_end = state.profile.x[work > 1e-6 * work.max()].max(initial=0)
        reach = ZONE_REACH * half_width
        if is_shortened and zone_end > reach:
            raise InputError(
                f"the zone reaches past x = {reach:.4g} mm, which is more than finite elements "
                "cover in so thin a plate of infinite width; give geometry.half_width"
            )
