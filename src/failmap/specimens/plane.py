"""The plane that can slip, and a state of it."""

from dataclasses import dataclass
from typing import Protocol

from failmap.numerics.ranges import Array
from failmap.specimens.criteria import Yields


@dataclass(frozen=True)
class Plane:
    """The plane's nodes, in order of x. Vectors on it hold every node's opening, and then every node's sliding."""

    x: Array
    #: The length of the bond that each node stands for; 0 on a crack.
    weights: Array
    stiffness: Array
    force: Array


class Nodes(Protocol):
    @property
    def x(self) -> Array: ...
    @property
    def weights(self) -> Array: ...


@dataclass(frozen=True)
class Slip:
    """Each has a row across the plane and a row along it."""

    #: The jumps times their yield stresses, in N/mm.
    work: Array
    #: The nodal forces over those yield stresses.
    force: Array

    def jumps(self, strength: Yields) -> Array:
        return (self.work / [[strength.tensile], [strength.shear]]).ravel()

    def along_bond(self, plane: Nodes, strength: Yields) -> tuple[Array, Array, Array, float]:
        """The place, the work and the stresses at the nodes that are not on a crack; and the mean shear."""
        bonded = plane.weights > 0
        stresses = (
            self.force[:, bonded] / plane.weights[bonded] * [[strength.tensile], [strength.shear]]
        )
        mean_shear = float(abs(self.force[1].sum()) * strength.shear / plane.weights.sum())
        return plane.x[bonded], self.work[:, bonded], stresses, mean_shear
