"""Static condensation by the multifrontal method, with nested dissection.

The grid of elements is halved, each half is condensed, and the two are joined and condensed again.
An unknown is eliminated as soon as all of its elements have been joined. So all the work is on
small dense matrices, and it grows only in proportion as the grid grows in one direction. See Liu,
SIAM Review 34 (1992) 82-109.

Linear outputs of the displacements, such as section forces, are condensed alongside. They then
follow from the unknowns that remain, with no back-substitution.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dposv

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask

#: A group of no more elements than this is assembled at once.
LEAF_SIZE = 24


@dataclass(frozen=True)
class Front:
    """A stiffness on some unknowns, and the matrix that gives some outputs from those unknowns.

    For a mesh that is not yet assembled, each field has a first axis for the elements.
    """

    unknowns: Index
    stiffness: Array
    outputs: Index
    output_rows: Array


def sum_by_index(indices: Index, values: Array, size: int = 0) -> Array:
    """Return a vector of at least `size` entries, with the sum of the values for each index."""
    return np.bincount(indices.ravel(), values.ravel(), size).astype(float, copy=False)


def condense(elements: Front, cells: Index, kept: Index) -> Front:
    """Return a mesh's front on the `kept` unknowns, in their order, with its outputs in order.

    `cells` has each element's column and row in the grid.
    """
    # How many elements have each unknown. One that is kept is never complete.
    full_counts = np.bincount(elements.unknowns.ravel())
    full_counts[kept] = -1
    front = _front_of(elements, np.arange(len(cells)), cells, full_counts)
    columns = _places(kept, front.unknowns)
    rows = np.argsort(front.outputs)
    stiffness = front.stiffness[columns].take(columns, axis=1)
    return Front(
        kept, stiffness, front.outputs[rows], front.output_rows[rows].take(columns, axis=1)
    )


def _front_of(elements: Front, group: Index, cells: Index, full_counts: Index) -> Front:
    """Return the front of a group of elements, from those of its two halves."""
    counts = np.bincount(elements.unknowns[group].ravel(), minlength=full_counts.size)
    is_complete = counts == full_counts
    if group.size <= LEAF_SIZE:
        return _assemble(elements, group, is_complete)
    longer_side = np.ptp(cells[group], axis=0).argmax()
    positions = cells[group, longer_side]
    in_first_half = positions <= (positions.min() + positions.max() - 1) // 2
    first = _front_of(elements, group[in_first_half], cells, full_counts)
    second = _front_of(elements, group[~in_first_half], cells, full_counts)
    return _join(first, second, is_complete)


def _places(numbers: Index, among: Index) -> Index:
    """Return the place of each number among some distinct ones, or -1 if it is not there."""
    places = np.full(max(numbers.max(), among.max()) + 1, -1)
    places[among] = np.arange(among.size)
    return places[numbers]


def _assemble(elements: Front, group: Index, is_complete: Mask) -> Front:
    """Add some elements together, and eliminate the unknowns that are then complete."""
    distinct = np.unique(elements.unknowns[group])
    eliminated = distinct[is_complete[distinct]]
    remaining = distinct[~is_complete[distinct]]
    columns = _places(elements.unknowns[group], np.concatenate([eliminated, remaining]))
    outputs = np.unique(elements.outputs[group])

    def summed(values: Array, rows: Index, row_count: int) -> Array:
        entries = rows[:, :, None] * distinct.size + columns[:, None, :]
        return sum_by_index(entries, values, row_count * distinct.size).reshape(row_count, -1)

    stiffness = summed(elements.stiffness[group], columns, distinct.size)
    rows = np.searchsorted(outputs, elements.outputs[group])
    output_rows = summed(elements.output_rows[group], rows, outputs.size)

    n = eliminated.size
    response = _response(stiffness[:n, :n], stiffness[:n, n:])
    return Front(
        remaining,
        stiffness[n:, n:] + stiffness[n:, :n] @ response,
        outputs,
        output_rows[:, n:] + output_rows[:, :n] @ response,
    )


def _join(first: Front, second: Front, is_complete: Mask) -> Front:
    """Add two fronts together, and eliminate the unknowns that are then complete.

    The result has the first front's own unknowns, then the shared ones, and then the second's own.
    So each front's part of it is one block. The outputs are in the same kind of order.
    """
    first_order, second_order, shared = _overlap(first.unknowns, second.unknowns)
    shared_in_first = first_order[first_order.size - shared :]
    goes = is_complete[first.unknowns[shared_in_first]]
    n = int(goes.sum())
    # In each front, the unknowns that are eliminated are brought to the start.
    first_order = np.concatenate(
        [shared_in_first[goes], first_order[: first_order.size - shared], shared_in_first[~goes]]
    )
    second_order[:shared] = second_order[:shared][np.argsort(~goes, kind="stable")]
    unknowns = np.concatenate(
        [first.unknowns[first_order[n:]], second.unknowns[second_order[shared:]]]
    )
    first_rows, second_rows, shared_rows = _overlap(first.outputs, second.outputs)
    outputs = np.concatenate([first.outputs[first_rows], second.outputs[second_rows[shared_rows:]]])

    K1 = first.stiffness[first_order].take(first_order, axis=1)
    K2 = second.stiffness[second_order].take(second_order, axis=1)
    R1 = first.output_rows[first_rows].take(first_order, axis=1)
    R2 = second.output_rows[second_rows].take(second_order, axis=1)

    coupling = _add_corners(np.zeros((unknowns.size, n)), K1[n:, :n], K2[n:, :n])
    output_coupling = _add_corners(np.zeros((outputs.size, n)), R1[:, :n], R2[:, :n])
    response = _response(K1[:n, :n] + K2[:n, :n], coupling.T)
    stiffness = _add_corners(coupling @ response, K1[n:, n:], K2[n:, n:])
    output_rows = _add_corners(output_coupling @ response, R1[:, n:], R2[:, n:])
    return Front(unknowns, stiffness, outputs, output_rows)


def _overlap(first: Index, second: Index) -> tuple[Index, Index, int]:
    """Return orders in which the numbers of both lists end the first and begin the second.

    The last result is how many such numbers there are.
    """
    places = _places(first, second)
    is_shared = places >= 0
    is_own = np.ones(second.size, bool)
    is_own[places[is_shared]] = False
    first_order = np.argsort(is_shared, kind="stable")
    second_order = np.concatenate([places[is_shared], np.flatnonzero(is_own)])
    return first_order, second_order, int(is_shared.sum())


def _add_corners(matrix: Array, top_left: Array, bottom_right: Array) -> Array:
    """Add two blocks, which may overlap, to opposite corners of a matrix, in place."""
    rows, columns = top_left.shape
    matrix[:rows, :columns] += top_left
    rows, columns = np.subtract(matrix.shape, bottom_right.shape)
    matrix[rows:, columns:] += bottom_right
    return matrix


def _response(stiffness: Array, coupling: Array) -> Array:
    """Return -K_ee^-1 K_er: the eliminated unknowns for a unit of each one that remains."""
    if not stiffness.size:
        return np.zeros(coupling.shape)
    _, solution, failed = dposv(stiffness, coupling)
    if failed:
        raise SolveError("the finite element stiffness could not be factorised")
    return -solution
