"""Symmetric stiffness matrices, dense or banded, and their factorisations by LAPACK."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.linalg import lapack
from scipy.linalg.blas import dtrsv

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index

#: Gives the displacements from the loads.
Solver = Callable[[Array], Array]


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


@dataclass(frozen=True)
class DenseMatrix:
    """A `SymmetricMatrix` that is a body's stiffness plus that of the springs on its plane."""

    body: Array
    #: The unknowns of the openings and slidings; and the three rows of `strip_yield.tangent`.
    jumps: Index
    springs: Array
    dampings = (1e-13, 1e-10, 1e-7, 1e-4)

    def _summed(self) -> Array:
        matrix = self.body.copy()
        matrix[self.jumps[[0, 1, 0, 1]], self.jumps[[0, 1, 1, 0]]] += self.springs[[0, 1, 2, 2]]
        return matrix

    def cholesky(self, damping: float = 0.0) -> Solver | None:
        damped = self._summed()
        np.fill_diagonal(damped, damped.diagonal() * (1 + damping))
        factor, failed = lapack.dpotrf(damped.T, lower=True, clean=False, overwrite_a=True)
        if failed:
            return None
        return lambda loads: dtrsv(factor, dtrsv(factor, loads, lower=True), lower=True, trans=True)

    def lu(self) -> Solver | None:
        factors, pivots, failed = lapack.dgetrf(self._summed().T, overwrite_a=True)
        if failed:
            return None
        return lambda loads: lapack.dgetrs(factors, pivots, loads)[0]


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
