"""The factorisations, against NumPy's solution of the same equations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from failmap.specimens.elements.matrices import BandMatrix, DenseMatrix

NODES = 5
JUMPS = np.arange(2 * NODES).reshape(2, NODES)


def check(matrix, entries, loads):
    expected = np.linalg.solve(entries, loads)
    is_positive_definite = np.linalg.eigvalsh(entries).min() > 0
    by_cholesky = matrix.cholesky()
    assert (by_cholesky is not None) == is_positive_definite
    for solve in filter(None, [by_cholesky, matrix.lu()]):
        assert solve(loads) == pytest.approx(expected, rel=1e-5, abs=1e-12)


@given(st.integers(0, 10**6), st.sampled_from([0, -40]))
def test_a_dense_matrix_with_held_jumps_is_solved(seed, softening):
    rng = np.random.default_rng(seed)
    root = rng.normal(size=(13, 26))
    body = root @ root.T
    springs = rng.uniform(size=(3, NODES))
    springs[:, 0] = 1e11, 1e11, 0  # rigid
    springs[:, 1] = 1e11, 0, 0  # sliding in contact
    springs[1, 2] += softening
    entries = body.copy()
    for node, unknowns in enumerate(JUMPS.T):
        normal, shear, cross = springs[:, node]
        entries[np.ix_(unknowns, unknowns)] += [[normal, cross], [cross, shear]]
    loads = rng.normal(size=13)
    loads[0] *= 1e11  # as when a node that had opened is closed
    check(DenseMatrix(body, JUMPS, springs), entries, loads)


@given(st.integers(0, 10**6), st.integers(2, 5), st.sampled_from([0, -30]))
def test_a_band_matrix_is_solved(seed, width, softening):
    rng = np.random.default_rng(seed)
    band = rng.uniform(-1, 1, size=(12, width))
    band[:, 0] += 10
    band[5, 0] += softening
    entries = np.diag(band[:, 0])
    for offset in range(1, width):
        entries += np.diag(band[:-offset, offset], offset) + np.diag(
            band[:-offset, offset], -offset
        )
    check(BandMatrix(band), entries, rng.normal(size=12))
