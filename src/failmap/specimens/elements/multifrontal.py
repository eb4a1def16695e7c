"""Static condensation by the multifrontal method, with nested dissection.

The grid of elements is halved, each half is condensed, and the two are joined and condensed again.
An unknown is eliminated as soon as all of its elements have been joined. So all the work is on
small dense matrices, and it grows only in proportion as the grid grows in one direction. See Liu,
SIAM Review 34 (1992) 82-109.

Linear outputs of the displacements, such as section forces, are condensed alongside. They then
follow from the unknowns that remain, with no back-substitution.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index

#: A group of no more elements than this is assembled at once.
LEAF_SIZE = 20


@dataclass(frozen=True)
class Front:
    """A group of elements, condensed onto those of its unknowns that remain."""

    #: The numbers of those unknowns, sorted; and how many of the group's elements have each.
    unknowns: Index
    element_counts: Index
    stiffness: Array
    #: The numbers of the outputs, sorted; and the matrix that gives them from the unknowns.
    outputs: Index
    output_rows: Array


def assemble(unknowns: Index, stiffness: Array, outputs: Index, output_rows: Array) -> Front:
    """Return the front of some elements, which are the first axis of each argument."""
    distinct, columns, counts = np.unique(unknowns, return_inverse=True, return_counts=True)
    distinct_outputs, rows = np.unique(outputs, return_inverse=True)
    columns = columns.reshape(unknowns.shape)
    size = distinct.size

    def summed(values: Array, rows: Index, row_count: int) -> Array:
        entries = rows[:, :, None] * size + columns[:, None, :]
        return sum_by_index(entries, values, row_count * size).reshape(row_count, size)

    return Front(
        distinct,
        counts,
        summed(stiffness, columns, size),
        distinct_outputs,
        summed(output_rows, rows.reshape(outputs.shape), distinct_outputs.size),
    )


def sum_by_index(indices: Index, values: Array, size: int = 0) -> Array:
    """Return a vector of at least `size` entries, with the sum of the values for each index."""
    return np.bincount(indices.ravel(), values.ravel(), size).astype(float, copy=False)


def condense(cells: Index, assemble_leaf: Callable[[Index], Front], full_counts: Index) -> Front:
    """Return the front of a whole mesh.

    `cells` has each element's column and row in the grid. `assemble_leaf` gives the front of a few
    elements. An unknown is eliminated when its count of elements reaches its `full_counts`.
    """

    def front_of(elements: Index) -> Front:
        if elements.size <= LEAF_SIZE:
            return _join([assemble_leaf(elements)], full_counts)
        longer_side = np.ptp(cells[elements], axis=0).argmax()
        positions = cells[elements, longer_side]
        in_first_half = positions <= (positions.min() + positions.max() - 1) // 2
        halves = [front_of(elements[in_first_half]), front_of(elements[~in_first_half])]
        return _join(halves, full_counts)

    return front_of(np.arange(len(cells)))


def _join(fronts: list[Front], full_counts: Index) -> Front:
    """Add some fronts together, and eliminate the unknowns that are then complete."""
    all_unknowns = np.concatenate([front.unknowns for front in fronts])
    all_counts = np.concatenate([front.element_counts for front in fronts])
    unknowns, places = np.unique(all_unknowns, return_inverse=True)
    counts = np.bincount(places, all_counts).astype(np.intp)
    outputs = np.unique(np.concatenate([front.outputs for front in fronts]))
    remains = counts != full_counts[unknowns]
    ordered = unknowns[np.argsort(remains, kind="stable")]  # those to be eliminated come first

    # The outputs are further rows below the stiffness.
    matrix = np.zeros((ordered.size + outputs.size, ordered.size))
    for front in fronts:
        columns = np.minimum(np.searchsorted(front.unknowns, ordered), front.unknowns.size - 1)
        is_present = front.unknowns[columns] == ordered
        stiffness = front.stiffness[columns[is_present]].take(columns, axis=1)
        matrix[np.flatnonzero(is_present)] += stiffness * is_present
        output_places = ordered.size + np.searchsorted(outputs, front.outputs)
        matrix[output_places] += front.output_rows.take(columns, axis=1) * is_present

    size = int(remains.sum())
    if size < ordered.size:
        matrix = _schur_complement(matrix, ordered.size - size)
    return Front(unknowns[remains], counts[remains], matrix[:size], outputs, matrix[size:])


def _schur_complement(matrix: Array, count: int) -> Array:
    """Eliminate the first `count` unknowns: K_rr - K_re K_ee^-1 K_er, by Cholesky factorisation."""
    factor, failed = dpotrf(matrix[:count, :count], lower=True)
    if failed:
        raise SolveError("the finite element stiffness could not be factorised")
    coupling = dtrsm(1.0, factor, matrix[count:, :count].T, lower=True).T
    return matrix[count:, count:] - coupling @ coupling[: matrix.shape[1] - count].T
