"""What the solvers of a bond need of the body that it lies in."""

from typing import Protocol, TypeVar

from failmap.numerics.ranges import Array, Index
from failmap.specimens.elements.beam_sections import BeamResponse
from failmap.specimens.elements.matrices import SymmetricMatrix

#: All that a body remembers of the steps before.
History = TypeVar("History")


class Structure(Protocol[History]):
    """A body, per mm of width, with a plane on which it may open and slide."""

    #: The position of each node of the crack's plane, and the length of bond that it stands for.
    x: Array
    bond_lengths: Array
    #: The unknowns of the openings and slidings, and the stiffness of each with all others held.
    #: Both have the shape (2, nodes).
    jumps: Index
    jump_stiffness: Array
    #: The force on each unknown, for a unit load.
    force: Array
    initial_history: History

    def tension(self, displacement: Array, delta_T: float, history: History) -> Array:
        """Return the axial tension that gives the geometric stiffness, in the body's own form."""

    def internal_force(
        self, displacement: Array, delta_T: float, history: History, tension: Array
    ) -> Array:
        """Return the nodal internal forces, with those of the geometric stiffness."""

    def geometric_force(self, displacement: Array, delta_T: float, tension: Array) -> Array:
        """Return the nodal forces of the geometric stiffness alone."""

    def tangent_stiffness(
        self,
        displacement: Array,
        delta_T: float,
        history: History,
        tension: Array,
        bond_tangent: Array,
    ) -> SymmetricMatrix:
        """Return the tangent stiffness.

        `bond_tangent` is added on the plane. It has the three rows of `strip_yield.tangent`.
        """

    def updated_history(self, displacement: Array, delta_T: float, history: History) -> History:
        """Return the history at the end of a step that has converged."""

    def beam_response(self, displacement: Array, delta_T: float, history: History) -> BeamResponse:
        """Return the blocks' stresses and slopes."""
