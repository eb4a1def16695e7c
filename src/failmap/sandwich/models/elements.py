"""What the finite element models share. Each crack has a mesh of its own, and one load path serves all its loads."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from failmap.numerics.ranges import Array, Range
from failmap.sandwich.finite_elements import cracked_bodies
from failmap.sandwich.finite_elements.body import BoundaryConditions, Sandwich
from failmap.sandwich.models.base import DEPTH, Model, Settings
from failmap.sandwich.parameters import Joint

COVERS = {
    "modulus_ratio": Range(0.1, 1e4),
    "nu_substrate": Range(0, 0.49),
    "nu_layer": Range(0, 0.49),
    "h_over_W": Range(1e-4, 1),
    "a_over_h": Range(1e-2, 1e4),
    "a_over_W": Range(0, 0.99),
    DEPTH: Range(1),
    "a_over_H": Range(0, 100),
    "W_over_H": Range(0, 500),
}


class FiniteElementModel(Model):
    edge_conditions = ("free", "periodic")
    options = ("edges", "refinement")
    is_dear = True

    def __init__(self, joint: Joint, settings: Settings) -> None:
        super().__init__(joint, settings)
        if (
            not joint.is_thick
        ):  # a stiffer layer's slender elements swamp the substrates' bending with their rounding
            Range(1).check(
                "modulus_ratio",
                joint.modulus_ratio,
                f"for the {self.name} model with a substrate thickness, ",
            )

    def checked(self, **arguments: ArrayLike) -> list[Array]:
        arrays = super().checked(**arguments)
        if "a_over_h" in arguments:
            a = arrays[list(arguments).index("a_over_h")]
            self._check_covered("a_over_W", a[self.joint.ligament(a) > 0] * self.joint.h_over_W)
            self._check_covered(
                "a_over_H", a[self.joint.ligament(a) > 0] / self.joint.substrate_thickness_over_h
            )
        return arrays

    def _meshed(self, a: float, finest: float) -> tuple[Sandwich, BoundaryConditions]:
        """The plate, with elements that close up only at the crack's tip."""
        free, refinement, loading = (
            self.edges == "free",
            self.settings.refinement,
            self.settings.loading,
        )
        return cracked_bodies.centre_crack(
            self.joint, a, free, finest, cracked_bodies.TIP, refinement, loading
        )


def each_crack(
    a: Array, values: Array, count: int, solve: Callable[[float, Array], Any]
) -> tuple[Array, ...]:
    """`count` results of `solve`, which is called once for each length with the values that go with it."""
    results = np.empty((count, a.size))
    for length in np.unique(a):
        results[:, a == length] = solve(float(length), values[a == length])
    return tuple(results)


def smallest_zone(a: float, t: float) -> float:
    """A low estimate of Rp/h, to size the mesh by."""
    return t**2 * min(a, 0.4)
