"""Nested dissection of a grid of elements: the binary tree along which a mesh is condensed.

A leaf is a small group of elements. It is known by its path from the root, which is an integer with
one bit for each halving. All paths are equally long. So two leaves first meet at the height that is
given by the highest bit in which their paths differ.
"""

import numpy as np

from failmap.numerics.ranges import Index

#: A group of no more elements than this is not halved.
LEAF_SIZE = 18


def leaf_paths(cells: Index) -> Index:
    """Return the path of each element's leaf. `cells` has each element's column and row.

    A group is cut across its longer side, where it has the fewest nodes.
    """
    columns, rows = cells.T
    paths = np.zeros(len(cells), np.intp)
    while True:
        counts = np.bincount(paths)[paths]
        is_halved = counts > LEAF_SIZE
        if not is_halved.any():
            return paths
        first_column, last_column = extremes(paths, columns)[:, paths]
        is_wide = (last_column - first_column + 1) ** 2 >= counts
        is_right = 2 * columns >= first_column + last_column
        is_above = rows * counts > np.bincount(paths, rows)[paths]
        paths = 2 * paths + (is_halved & np.where(is_wide, is_right, is_above))


def extremes(groups: Index, values: Index) -> Index:
    """Return the least and the greatest value in each group, with the shape (2, groups)."""
    least = np.full(groups.max() + 1, values.max())
    greatest = np.full(groups.max() + 1, values.min())
    np.minimum.at(least, groups, values)
    np.maximum.at(greatest, groups, values)
    return np.array([least, greatest])


def meeting_heights(paths: Index, unknowns: Index) -> Index:
    """Return the height in the tree at which all the elements of each unknown have been joined.

    `unknowns` has a row for each element. The height is 0 for an unknown within one leaf.
    """
    first, last = extremes(unknowns.ravel(), np.repeat(paths, unknowns.shape[1]))
    _, bit_lengths = np.frexp(first ^ last)
    return bit_lengths.astype(np.intp)
