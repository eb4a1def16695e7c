"""An elastic body as its crack plane sees it: a stiffness and a load on the displacement jumps.

A lap rotates under load, and the tension along it resists any slope. That is modelled by the
geometric (stress) stiffness of sigma_xx acting on dv/dx. So that it needs no new factorisation of
the mesh, some deflections of the outer faces are kept beside the jumps, as in Guyan reduction. They
are eliminated anew for each load. Forces are in N per mm of width.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg.blas import dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Mask
from failmap.specimens.elements.beam_sections import BeamResponse
from failmap.specimens.elements.matrices import DenseMatrix
from failmap.specimens.elements.mesh import Mesh

#: A tangent's geometric stiffness is rebuilt when the tension's shape changes by this fraction.
STALE_TENSION = 0.1
#: It is scaled when the tension's size changes by this fraction.
SAME_TENSION = 0.02
#: The places of a condensed body's last two unknowns.
LOAD_SHAPE = -2
DELTA_T = -1


@dataclass(frozen=True)
class CrackPlane:
    """The elastic problem on the crack's plane, whose nodes are in order of x.

    With the jumps d, the force that the plane must carry is `force` - `stiffness` d. A vector holds
    every node's opening, and then every node's sliding.
    """

    x: Array
    #: The length of the bond that each node stands for. It is 0 on a crack.
    bond_lengths: Array
    stiffness: Array
    force: Array


@dataclass(frozen=True)
class LoadedPlane(CrackPlane):
    """The plane of a `CondensedBody` under one load, with what recovers the other unknowns."""

    #: The Cholesky factor R of the other unknowns' stiffness.
    factor: Array
    #: R^-T times their coupling to the jumps; and, in the last column, times their load.
    coupling: Array
    delta_T: float

    def all_unknowns(self, jumps: Array) -> Array:
        """Return all the unknowns of the condensed body, from the jumps."""
        others = dtrsv(self.factor, self.coupling @ np.append(-jumps, 1))
        return np.concatenate([jumps, others, [self.delta_T]])


class CondensedBody:
    """A specimen with one crack, condensed once for all its loads and temperatures.

    Its unknowns are the jumps, the kept deflections, and the amplitudes of two more shapes. These
    are the body under a unit load and the body one kelvin warmer, each with all else held. The
    first does no work on the other shapes. The amplitude of the second is the temperature change.
    """

    def __init__(self, mesh: Mesh, geometric_nonlinearity: bool) -> None:
        self.x = mesh.x
        self.bond_lengths = mesh.tributary_lengths(mesh.layout.bond)
        self.jump_count = mesh.jumps.size
        self.geometric_nonlinearity = geometric_nonlinearity
        self._copies = mesh.layout.copies

        deflections = mesh.face_deflections() if geometric_nonlinearity else []
        self.stiffness, self._sections = mesh.condensed(deflections)
        #: The force on each unknown, for a unit load. The mesh's matrix holds its negative.
        self.force = -self.stiffness[LOAD_SHAPE]
        # The load's shape is in equilibrium, so its stiffness equals the unit load's work on it.
        self.stiffness[LOAD_SHAPE] = self.stiffness[:, LOAD_SHAPE] = 0
        self.stiffness[LOAD_SHAPE, LOAD_SHAPE] = self.force[LOAD_SHAPE]

        self._stiffened = list(self._sections.values()) if geometric_nonlinearity else []
        #: Gives the slope of each section that has geometric stiffness, from the unknowns.
        self.slope = np.vstack(
            [np.zeros((0, self.force.size)), *(sections.slope for sections in self._stiffened)]
        )

    def tension(self, unknowns: Array) -> Array:
        """Return the integral of sigma_xx over each section that has geometric stiffness."""
        by_block = [
            sections.areas * (sections.membrane_stress @ unknowns) for sections in self._stiffened
        ]
        return np.concatenate([[], *by_block])

    @cached_property
    def rigid_bond_tension(self) -> Array:
        """The `tension` for a unit load, if nothing opens or slides."""
        others = slice(self.jump_count, DELTA_T)
        unknowns = np.zeros(self.force.size)
        unknowns[others] = np.linalg.solve(self.stiffness[others, others], self.force[others])
        return self.tension(unknowns)

    def loaded(self, load: float, delta_T: float, tension: Array | None) -> LoadedPlane:
        """Return the plane under a load, with the geometric stiffness of `tension`."""
        matrix = self.stiffness
        if tension is not None and tension.size:
            matrix = matrix + (self.slope.T * tension) @ self.slope
        # The temperature change is prescribed, so its row moves to the right-hand side.
        loads = (load * self.force - delta_T * matrix[DELTA_T])[:DELTA_T]
        matrix = matrix[:DELTA_T, :DELTA_T]

        n = self.jump_count
        factor, failed = dpotrf(matrix[n:, n:])
        if failed:
            raise SolveError("the specimen's stiffness is not positive definite")
        coupling = dtrsm(1.0, factor, np.column_stack([matrix[n:, :n], loads[n:]]), trans_a=True)
        relief = coupling.T @ coupling
        stiffness = matrix[:n, :n] - relief[:n, :n]
        force = loads[:n] - relief[:n, n]
        return LoadedPlane(self.x, self.bond_lengths, stiffness, force, factor, coupling, delta_T)

    def beam_response(self, unknowns: Array) -> BeamResponse:
        """Return the blocks' stresses and slopes, for these values of the unknowns."""
        sections = {part: rows.evaluated(unknowns) for part, rows in self._sections.items()}
        displacement = float(self.force @ unknowns)
        return BeamResponse(sections, displacement, self.geometric_nonlinearity, self._copies)


class ElasticBody:
    """A condensed body as a `bond.structure.Structure`, which describes these methods.

    Its displacements are the condensed body's unknowns, less the temperature change. Being elastic,
    it has no history.
    """

    initial_history = None

    def __init__(self, body: CondensedBody) -> None:
        self._body = body
        self.x = body.x
        self.bond_lengths = body.bond_lengths
        self.jumps = np.arange(body.jump_count).reshape(2, -1)
        self.jump_stiffness = np.abs(np.diag(body.stiffness))[self.jumps]
        self.force = body.force[:-1]
        # The tangent is the elastic stiffness, plus a multiple of an earlier geometric stiffness.
        self._matrix = body.stiffness[:-1, :-1]
        self._scale = 0.0
        self._last_tension = np.zeros(len(body.slope))
        self._last_geometric_stiffness = np.zeros(self._matrix.shape)

    def tension(self, displacement: Array, delta_T: float, history: None) -> Array:
        return self._body.tension(np.append(displacement, delta_T))

    def internal_force(
        self, displacement: Array, delta_T: float, history: None, tension: Array
    ) -> Array:
        elastic_force = self._body.stiffness[:-1] @ np.append(displacement, delta_T)
        return elastic_force + self.geometric_force(displacement, delta_T, tension)

    def geometric_force(self, displacement: Array, delta_T: float, tension: Array) -> Array:
        slopes = self._body.slope @ np.append(displacement, delta_T)
        return ((tension * slopes) @ self._body.slope)[:-1]

    def _stiffened(self, tension: Array) -> Array:
        """Return the stiffness with about the geometric stiffness of a tension.

        It only speeds up the iterations. So an earlier one is kept while its tension is close, or
        is scaled while that tension has a like shape.
        """
        total = np.abs(tension).sum()
        if np.abs(tension - self._scale * self._last_tension).sum() <= SAME_TENSION * total:
            return self._matrix
        last = self._last_tension
        self._scale = float(tension @ last / (last @ last + 1e-300))
        if np.abs(tension - self._scale * last).sum() > STALE_TENSION * total:
            self._scale = 1.0
            self._last_tension = tension
            self._last_geometric_stiffness = self._geometric_stiffness(tension)
        self._matrix = self._scale * self._last_geometric_stiffness
        self._matrix += self._body.stiffness[:-1, :-1]
        return self._matrix

    def _geometric_stiffness(self, tension: Array) -> Array:
        def stiffness_of(sections: Mask) -> Array:
            rows = self._body.slope[sections, :-1]
            rows *= np.sqrt(np.abs(tension[sections, None]))
            return rows.T @ rows  # NumPy sees that this is symmetric, and halves the work

        is_pulled = tension >= 0
        stiffness = stiffness_of(is_pulled)
        if not is_pulled.all():
            stiffness -= stiffness_of(~is_pulled)
        return stiffness

    def tangent_stiffness(
        self,
        displacement: Array,
        delta_T: float,
        history: None,
        tension: Array,
        bond_tangent: Array,
    ) -> DenseMatrix:
        return DenseMatrix(self._stiffened(tension), self.jumps, bond_tangent)

    def updated_history(self, displacement: Array, delta_T: float, history: None) -> None:
        return None

    def beam_response(self, displacement: Array, delta_T: float, history: None) -> BeamResponse:
        return self._body.beam_response(np.append(displacement, delta_T))
