"""Symmetric stiffness matrices, dense or banded, and their factorisations by LAPACK."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np
from scipy.linalg import lapack
from scipy.linalg.blas import dtrsv

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index

#: Gives the displacements from the loads.
Solver = Callable[[Array], Array]
#: A spring holds its jump if it is this many times as stiff as the body is there.
HELD = 1e6


class SymmetricMatrix(Protocol):
    """A stiffness that can be factorised."""

    @property
    def dampings(self) -> tuple[float, ...]:
        """The fractions by which the diagonal is raised in turn, if the matrix is singular."""

    def cholesky(self, damping: float = 0.0) -> Solver | None:
        """Factorise it with its diagonal raised. Return None if it is not positive definite."""

    def lu(self) -> Solver | None:
        """Factorise it by Gaussian elimination with pivoting. Return None if it is singular."""


def semidefinite_solver(matrix: SymmetricMatrix) -> Solver:
    """Factorise a stiffness that is singular where a whole bond or section has yielded."""
    for damping in matrix.dampings:
        if solve := matrix.cholesky(damping):
            return solve
    raise SolveError("the specimen's stiffness is not positive definite")


class DenseMatrix:
    """A `SymmetricMatrix` that is a body's stiffness plus that of the springs on its plane.

    `jumps` are the unknowns of the openings and slidings, and `springs` has the three rows of
    `strip_yield.tangent`. A jump whose spring is `HELD` is left out of the factorisation. One
    Gauss-Seidel sweep finds it instead, with a relative error of about 1/`HELD`.
    """

    dampings = (1e-13, 1e-10, 1e-7, 1e-4)

    def __init__(self, body: Array, jumps: Index, springs: Array) -> None:
        is_held = (springs[:2] > HELD * np.abs(body.diagonal()[jumps])) & (springs[2] == 0)
        self._held = jumps[is_held]
        self._held_springs = springs[:2][is_held]
        self._held_rows = body[self._held]

        is_free = np.ones(len(body), bool)
        is_free[self._held] = False
        self._free = np.flatnonzero(is_free)
        self._matrix = body[self._free].take(self._free, axis=1)
        places = (np.cumsum(is_free) - 1)[jumps]
        self._matrix[places[~is_held], places[~is_held]] += springs[:2][~is_held]
        is_coupled = springs[2] != 0
        coupled = places[:, is_coupled]
        self._matrix[coupled, coupled[::-1]] += springs[2, is_coupled]

    def cholesky(self, damping: float = 0.0) -> Solver | None:
        damped = self._matrix.copy()
        np.fill_diagonal(damped, damped.diagonal() * (1 + damping))
        factor, failed = lapack.dpotrf(damped.T, lower=True, clean=False, overwrite_a=True)
        if failed:
            return None

        def solve_free(loads: Array) -> Array:
            return dtrsv(factor, dtrsv(factor, loads, lower=True), lower=True, trans=True)

        return partial(self._solve, solve_free)

    def lu(self) -> Solver | None:
        factors, pivots, failed = lapack.dgetrf(self._matrix.T)
        if failed:
            return None
        return partial(self._solve, lambda loads: lapack.dgetrs(factors, pivots, loads)[0])

    def _solve(self, solve_free: Solver, loads: Array) -> Array:
        held = self._held
        displacement = np.zeros(loads.size)
        displacement[held] = loads[held] / self._held_springs
        unbalanced = loads - displacement[held] @ self._held_rows
        displacement[self._free] = solve_free(unbalanced[self._free])
        displacement[held] -= self._held_rows @ displacement / self._held_springs
        return displacement


@dataclass(frozen=True)
class BandMatrix:
    """A `SymmetricMatrix` whose `band` has a row for each unknown, which starts at the diagonal."""

    band: Array
    dampings = (0.0, 1e-9, 1e-6, 1e-3)

    def cholesky(self, damping: float = 0.0) -> Solver | None:
        damped = self.band.copy()
        damped[:, 0] *= 1 + damping
        factor, failed = lapack.dpbtrf(damped.T, lower=True, overwrite_ab=True)
        if failed:
            return None
        return lambda loads: lapack.dpbtrs(factor, loads, lower=True)[0]

    def lu(self) -> Solver | None:
        size, width = self.band.shape
        reach = width - 1
        # LAPACK's columns hold room for the pivoting, the upper band, and then the lower band.
        columns = np.zeros((size, 3 * reach + 1))
        columns[:, 2 * reach :] = self.band
        for offset in range(1, width):
            columns[offset:, 2 * reach - offset] = self.band[:-offset, offset]
        factors, pivots, failed = lapack.dgbtrf(columns.T, reach, reach, overwrite_ab=True)
        if failed:
            return None
        return lambda loads: lapack.dgbtrs(factors, reach, reach, loads, pivots)[0]
