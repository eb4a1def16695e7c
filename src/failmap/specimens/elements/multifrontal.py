"""Static condensation by the multifrontal method.

The grid of elements is halved by `dissection`, each half is condensed, and the two are joined and
condensed again. An unknown is eliminated as soon as all of its elements have been joined. So all
the work is on small dense matrices, and it grows only in proportion as the grid grows in one
direction. See Liu, SIAM Review 34 (1992) 82-109.

Linear outputs of the displacements, such as section forces, are condensed alongside, as more rows
beneath the stiffness. They then follow from the unknowns that remain, with no back-substitution.
"""

from bisect import bisect_left
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask
from failmap.specimens.elements import dissection

#: The height in the tree of what is never eliminated.
NEVER = 1000


@dataclass(frozen=True)
class Front:
    """A stiffness on some unknowns, and the matrix that gives some outputs from those unknowns.

    For a mesh that is not yet assembled, each field has a first axis for the elements.
    """

    unknowns: Index
    stiffness: Array
    outputs: Index
    output_rows: Array


class _Stacked(NamedTuple):
    """A front as one matrix, with a column for each unknown, and the outputs in its last rows."""

    #: The number of each row. An output's comes after those of all the mesh's unknowns.
    numbers: Index
    matrix: Array


def sum_by_index(indices: Index, values: Array, size: int = 0) -> Array:
    """Return a vector of at least `size` entries, with the sum of the values for each index."""
    return np.bincount(indices.ravel(), values.ravel(), size).astype(float, copy=False)


def condense(elements: Front, cells: Index, kept: Index) -> Front:
    """Return a mesh's front on the `kept` unknowns, in their order, with its outputs in order.

    `cells` has each element's column and row in the grid.
    """
    tree = _Tree(elements, cells, kept)
    numbers, matrix = tree.front(0, len(tree.leaf_paths))
    places = np.zeros(tree.size, np.intp)
    places[numbers] = np.arange(numbers.size)
    outputs = np.sort(numbers[kept.size :])
    ordered = matrix[places[np.append(kept, outputs)]].take(places[kept], axis=1)
    return Front(kept, ordered[: kept.size], outputs - tree.first_output, ordered[kept.size :])


class _Tree:
    """The elimination tree of one mesh."""

    def __init__(self, elements: Front, cells: Index, kept: Index) -> None:
        self._elements = elements
        self.first_output = int(elements.unknowns.max()) + 1
        numbers = np.hstack([elements.unknowns, self.first_output + elements.outputs])
        self.size = size = int(numbers.max()) + 1

        paths = dissection.leaf_paths(cells)
        #: The height in the tree at which each row is eliminated.
        self._heights = np.full(size, NEVER)
        self._heights[: self.first_output] = dissection.meeting_heights(paths, elements.unknowns)
        self._heights[kept] = NEVER
        leaf_paths, leaf_of = np.unique(paths, return_inverse=True)
        self.leaf_paths: list[int] = leaf_paths.tolist()
        self._leaf_elements = np.split(np.argsort(leaf_of), np.cumsum(np.bincount(leaf_of)))

        # One sort puts the rows of every leaf in order, with those that it eliminates first.
        leaf_keys = 2 * size * np.arange(leaf_paths.size)
        keys = leaf_keys[leaf_of, None] + size * (self._heights[numbers] > 0) + numbers
        keys, places = np.unique(keys, return_inverse=True)
        key_offsets = [0, size, size + self.first_output, 2 * size]
        borders = np.searchsorted(keys, leaf_keys[:, None] + key_offsets)
        #: For each leaf: where its rows begin, and where those that remain, and its outputs, begin
        #: and end, among `_leaf_numbers`.
        self._borders: list[list[int]] = borders.tolist()
        self._leaf_numbers = keys % size
        #: The place of each element's rows within its leaf.
        self._places = places - borders[leaf_of, :1]
        #: Marks the rows of one front for a moment.
        self._is_marked = np.zeros(size, bool)

    def front(self, start: int, end: int) -> _Stacked:
        """Return the front of the subtree that has the leaves from `start` to before `end`."""
        if end - start == 1:
            return self._assemble(start)
        last_path = self.leaf_paths[end - 1]
        height = (self.leaf_paths[start] ^ last_path).bit_length()
        second_half = last_path - last_path % 2 ** (height - 1)
        middle = bisect_left(self.leaf_paths, second_half, start, end)
        return self._join(self.front(start, middle), self.front(middle, end), height)

    def _assemble(self, leaf: int) -> _Stacked:
        """Add a leaf's elements together, and eliminate the unknowns that are then complete."""
        group = self._leaf_elements[leaf]
        start, remaining, outputs, end = self._borders[leaf]
        n = remaining - start
        shape = (end - start, outputs - start)
        stiffness = self._elements.stiffness[group]
        values = np.concatenate([stiffness, self._elements.output_rows[group]], axis=1)
        rows = self._places[group]
        entries = shape[1] * rows[:, :, None] + rows[:, None, : stiffness.shape[-1]]
        matrix = sum_by_index(entries, values, shape[0] * shape[1]).reshape(shape)

        condensed = _relief(matrix[:, :n], outputs - remaining)
        condensed += matrix[n:, n:]
        return _Stacked(self._leaf_numbers[remaining:end], condensed)

    def _join(self, first: _Stacked, second: _Stacked, height: int) -> _Stacked:
        """Add two fronts together, and eliminate the unknowns that are then complete.

        The result has the first front's own unknowns, then the shared ones, and then the second's
        own. So each front's part of it is one block. The outputs are in the same kind of order.
        """
        is_shared_in_first = self._are_among(first.numbers, second.numbers)
        is_own_in_second = ~self._are_among(second.numbers, first.numbers)
        (numbers1, matrix1), counts = self._sorted(first, height, is_shared_in_first)
        (numbers2, matrix2), _ = self._sorted(second, height, is_own_in_second)
        n, own_unknowns, _, own_outputs, _ = counts
        columns1 = matrix1.shape[1]
        columns2 = matrix2.shape[1]
        unknowns = np.concatenate([numbers1[n : n + own_unknowns], numbers2[n:columns2]])
        outputs = [numbers1[columns1 : columns1 + own_outputs], numbers2[columns2:]]
        numbers = np.concatenate([unknowns, *outputs])

        # Each front's unknowns, and its outputs: their rows in that front, and in the result.
        size = unknowns.size
        blocks = [
            (matrix1[n:columns1], slice(columns1 - n), slice(columns1 - n)),
            (matrix1[columns1:], slice(size, size + len(matrix1) - columns1), slice(columns1 - n)),
            (matrix2[n:columns2], slice(own_unknowns, size), slice(own_unknowns, None)),
            (matrix2[columns2:], slice(size + own_outputs, None), slice(own_unknowns, None)),
        ]
        pivot_columns = np.zeros((n + numbers.size, n))
        pivot_columns[:n] = matrix1[:n, :n] + matrix2[:n, :n]
        for block, rows, _ in blocks:
            pivot_columns[n:][rows] += block[:, :n]
        condensed = _relief(pivot_columns, size)
        for block, rows, columns in blocks:
            condensed[rows, columns] += block[:, n:]
        return _Stacked(numbers, condensed)

    def _are_among(self, numbers: Index, others: Index) -> Mask:
        self._is_marked[others] = True
        are_among = self._is_marked[numbers]
        self._is_marked[others] = False
        return are_among

    def _sorted(self, front: _Stacked, height: int, is_late: Mask) -> tuple[_Stacked, list[int]]:
        """Return a front with its rows in five classes, and the size of each class.

        These are the unknowns that are eliminated at this height; the other unknowns, early and
        then late; and the outputs, early and then late.
        """
        column_count = front.matrix.shape[1]
        classes = (1 + is_late) * (self._heights[front.numbers] > height)
        classes[column_count:] += 2
        order = (self.size * classes + front.numbers).argsort()
        matrix = front.matrix[order].take(order[:column_count], axis=1)
        return _Stacked(front.numbers[order], matrix), np.bincount(classes, minlength=5).tolist()


def _relief(pivot_columns: Array, remaining_count: int) -> Array:
    """Return what the elimination of some unknowns adds to the rest: -K_re K_ee^-1 K_er.

    `pivot_columns` are those of the eliminated unknowns. Their rows are those same unknowns, then
    `remaining_count` others, and then any outputs.
    """
    row_count, n = pivot_columns.shape
    if not n:
        return np.zeros((row_count, remaining_count))
    factor, failed = dpotrf(pivot_columns[:n].T, lower=True, clean=False)
    if failed:
        raise SolveError("the finite element stiffness could not be factorised")
    coupling = dtrsm(1.0, factor, pivot_columns[n:].T, lower=True)
    return coupling.T @ -coupling[:, :remaining_count]
