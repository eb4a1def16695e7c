"""What the two finite element models share.

Each crack has a mesh of its own, and one load path serves all the loads on that crack.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from failmap.numerics.ranges import Array, Range
from failmap.sandwich.finite_elements import cracked_bodies
from failmap.sandwich.finite_elements.body import BoundaryConditions, Sandwich
from failmap.sandwich.models.base import SUBSTRATE_THICKNESS, Model, Settings
from failmap.sandwich.parameters import Joint

COVERS = {
    "modulus_ratio": Range(0.1, 1e4),
    "nu_substrate": Range(0, 0.49),
    "nu_layer": Range(0, 0.49),
    "h_over_W": Range(1e-4, 1),
    "a_over_h": Range(1e-2, 1e4),
    "a_over_W": Range(0, 0.99),
    SUBSTRATE_THICKNESS: Range(1),
    "a_over_H": Range(0, 100),
    "W_over_H": Range(0, 500),
}


class FiniteElementModel(Model):
    """A model that meshes the sandwich, and so can give the plate free edges."""

    edge_conditions = ("free", "periodic")
    options = ("edges", "refinement")
    is_expensive = True

    def __init__(self, joint: Joint, settings: Settings) -> None:
        super().__init__(joint, settings)
        if not joint.is_thick:
            # Rounding in a stiffer layer's slender elements would swamp the substrates' bending.
            context = f"for the {self.name} model with an adherend thickness, "
            Range(1).check("modulus_ratio", joint.modulus_ratio, context)

    def checked(self, **arguments: ArrayLike) -> list[Array]:
        """Return the checked arguments, as `Model.checked` does. a/W and a/H are checked too."""
        arrays = super().checked(**arguments)
        for name, array in zip(arguments, arrays, strict=True):
            if name == "a_over_h":
                a = array[self.joint.ligament(array) > 0]
                self._check_covered("a_over_W", a * self.joint.h_over_W)
                self._check_covered("a_over_H", a / self.joint.substrate_thickness_over_h)
        return arrays

    def _meshed_plate(self, a: float, finest: float) -> tuple[Sandwich, BoundaryConditions]:
        """Return the centre-cracked plate, with elements that are fine only at the crack's tip."""
        return cracked_bodies.centre_crack(
            self.joint,
            a,
            free_edges=self.edges == "free",
            finest=finest,
            grading_ahead=cracked_bodies.TIP_GRADING,
            refinement=self.settings.refinement,
            loading=self.settings.loading,
        )


def solve_by_crack(
    a: Array, values: Array, count: int, solve: Callable[[float, Array], ArrayLike]
) -> tuple[Array, ...]:
    """Return the `count` results of `solve(length, its values)`, called once for each length."""
    results = np.empty((count, a.size))
    for length in np.unique(a):
        results[:, a == length] = solve(float(length), values[a == length])
    return tuple(results)


def smallest_zone(a: float, t: float) -> float:
    """Return a low estimate of Rp/h, from which the mesh is sized."""
    return t**2 * min(a, 0.4)
