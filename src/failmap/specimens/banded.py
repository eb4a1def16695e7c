"""A banded stiffness under hundreds of loads at once.

SciPy's sparse and banded solvers take the loads one by one. Cut into dense blocks, the same work is products of
matrices, which is several times quicker.
"""

import numpy as np
from scipy import sparse
from scipy.linalg import LinAlgError, cholesky
from scipy.linalg.blas import dtrmm
from scipy.linalg.lapack import dtrtri

from failmap.errors import SolveError
from failmap.mechanics.ranges import Array


def _cuts(matrix: sparse.csr_array) -> list[slice]:
    """Runs of unknowns, each of which touches only the run before it and the run after."""
    reach = np.maximum.accumulate(np.maximum.reduceat(matrix.indices, matrix.indptr[:-1])) + 1
    runs = [slice(0, int(reach[0]))]
    while (start := runs[-1].stop) < matrix.shape[0]:
        runs.append(slice(start, max(int(reach[start - 1]), start + 1)))
    return runs


def solve(stiffness: sparse.sparray, loads: sparse.sparray) -> Array:
    """The displacements, by a block Cholesky factorisation."""
    matrix = sparse.csr_array(stiffness)
    runs, found = _cuts(matrix), loads.toarray(order="C")
    inverses, couplings = list[Array](), list[Array]()
    before = slice(0, 0)
    coupling = np.zeros((0, runs[0].stop))
    for run, after in zip(runs, [*runs[1:], slice(runs[-1].stop, runs[-1].stop)], strict=True):
        rows = matrix[run, run.start : after.stop].toarray()
        own, onward = np.hsplit(rows, [run.stop - run.start])
        try:
            inverse = dtrtri(cholesky(own - coupling.T @ coupling, lower=True, check_finite=False), lower=True)[0]
        except LinAlgError:
            raise SolveError("the finite element stiffness could not be factorised") from None
        found[run] = _times(inverse, found[run] - coupling.T @ found[before])
        coupling, before = _times(inverse, onward), run
        inverses.append(inverse)
        couplings.append(coupling)
    after = slice(0, 0)
    for run, inverse, coupling in zip(runs[::-1], inverses[::-1], couplings[::-1], strict=True):
        found[run] = _times(inverse, found[run] - coupling @ found[after], transposed=True)
        after = run
    return found


def _times(lower: Array, matrix: Array, transposed: bool = False) -> Array:
    """A lower triangular matrix, or its transpose, times another."""
    if not matrix.size:
        return matrix
    return np.asarray(dtrmm(1.0, lower, matrix.T, side=1, lower=True, trans_a=not transposed)).T
