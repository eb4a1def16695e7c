"""An elastic body as its crack plane sees it: a stiffness and a load on the displacement jumps.

A lap rotates under load, and the tension along it resists any slope. That is modelled by the
geometric (stress) stiffness of sigma_xx acting on dv/dx. So that it needs no new factorisation of
the mesh, some deflections of the outer faces are kept beside the jumps, as in Guyan reduction. They
are eliminated anew for each load. Forces are in N per mm of width.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf

from failmap.errors import SolveError
from failmap.numerics.ranges import Array
from failmap.specimens.elements.beam_sections import BeamResponse
from failmap.specimens.elements.mesh import Mesh

#: A tangent's geometric stiffness is rebuilt when the tension's shape changes by this fraction.
STALE_TENSION = 0.1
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
    """A condensed body as a `continuation.Structure`, which describes these methods.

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
        self._last_tension = np.zeros(len(body.slope))
        self._last_geometric_stiffness = np.zeros((self.force.size, self.force.size))

    def tension(self, displacement: Array, delta_T: float, history: None) -> Array:
        return self._body.tension(np.append(displacement, delta_T))

    def internal_force(
        self, displacement: Array, delta_T: float, history: None, tension: Array
    ) -> Array:
        unknowns = np.append(displacement, delta_T)
        slope = self._body.slope
        return (self._body.stiffness @ unknowns + (tension * (slope @ unknowns)) @ slope)[:-1]

    def _geometric_stiffness(self, tension: Array) -> Array:
        """It only speeds up the iterations, so an earlier one is scaled while that is close."""
        last = self._last_tension
        scale = float(tension @ last / (last @ last + 1e-300))
        if np.abs(tension - scale * last).sum() <= STALE_TENSION * np.abs(tension).sum():
            return scale * self._last_geometric_stiffness
        slope = self._body.slope[:, :-1]
        self._last_tension = tension
        self._last_geometric_stiffness = (slope.T * tension) @ slope
        return self._last_geometric_stiffness

    def tangent_solver(
        self,
        displacement: Array,
        delta_T: float,
        history: None,
        tension: Array,
        bond_tangent: Array,
    ) -> Callable[[Array], Array]:
        matrix = self._body.stiffness[:-1, :-1] + self._geometric_stiffness(tension)
        matrix[self.jumps[[0, 1, 0]], self.jumps[[0, 1, 1]]] += bond_tangent
        return semidefinite_solver(matrix)

    def updated_history(self, displacement: Array, delta_T: float, history: None) -> None:
        return None

    def beam_response(self, displacement: Array, delta_T: float, history: None) -> BeamResponse:
        return self._body.beam_response(np.append(displacement, delta_T))


def semidefinite_solver(matrix: Array) -> Callable[[Array], Array]:
    """Factorise a matrix by Cholesky's method, from its upper triangle, and return its solver.

    Where the whole bond has yielded the matrix is singular, so its diagonal is raised, in place.
    """
    diagonal = np.diag(matrix).copy()
    for damping in (1e-13, 1e-10, 1e-7, 1e-4):
        np.fill_diagonal(matrix, diagonal * (1 + damping))
        factor, failed = dpotrf(matrix.T, lower=True, clean=False)
        if not failed:
            break
    else:
        raise SolveError("the stiffness of the bond is not positive definite")

    def solve(loads: Array) -> Array:
        return dtrsv(factor, dtrsv(factor, loads, lower=True), lower=True, trans=True)

    return solve
