"""Condensation by nested dissection: halve a grid of elements, condense each half, join them, and condense again.

All the work is on small dense matrices, and it grows only in proportion as the grid grows in one direction.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index

FEW = 20  # elements, which are assembled at once


@dataclass(frozen=True)
class Front:
    """Some elements, as seen from those of their unknowns that are left. Both lists are sorted."""

    unknowns: Index
    #: How many of the elements have each unknown.
    shares: Index
    stiffness: Array
    #: Any linear measures of the displacement, by their numbers; and a row for each.
    gauges: Index
    readings: Array


def assembled(unknowns: Index, stiffness: Array, gauges: Index, readings: Array) -> Front:
    """The first axis of each argument is the elements."""
    distinct, place, shares = np.unique(unknowns, return_inverse=True, return_counts=True)
    rows, row = np.unique(gauges, return_inverse=True)
    place, n = place.reshape(unknowns.shape), distinct.size

    def summed(values: Array, first: Index, count: int) -> Array:
        cells = first[:, :, None] * n + place[:, None, :]
        return (
            np.bincount(cells.ravel(), values.ravel(), count * n)
            .astype(float, copy=False)
            .reshape(count, n)
        )

    return Front(
        distinct,
        shares,
        summed(stiffness, place, n),
        rows,
        summed(readings, row.reshape(gauges.shape), rows.size),
    )


def condensed(cells: Index, elements: Callable[[Index], Front], complete: Index) -> Front:
    """`cells` has each element's column and row. An unknown goes once it has its `complete` number of shares."""

    def front(which: Index) -> Front:
        if which.size <= FEW:
            return _joined([elements(which)], complete)
        own = cells[which]
        along = own[:, np.ptp(own, axis=0).argmax()]
        is_first = along <= (along.min() + along.max() - 1) // 2
        return _joined([front(which[is_first]), front(which[~is_first])], complete)

    return front(np.arange(len(cells)))


def _joined(parts: list[Front], complete: Index) -> Front:
    unknowns, which = np.unique(
        np.concatenate([each.unknowns for each in parts]), return_inverse=True
    )
    shares = np.bincount(which, np.concatenate([each.shares for each in parts])).astype(np.intp)
    gauges = np.unique(np.concatenate([each.gauges for each in parts]))
    stays = shares != complete[unknowns]
    order, gone = np.argsort(stays, kind="stable"), int(np.sum(~stays))
    whole = np.zeros((order.size + gauges.size, order.size))
    for part in parts:
        columns = np.minimum(
            np.searchsorted(part.unknowns, unknowns[order]), part.unknowns.size - 1
        )
        has = part.unknowns[columns] == unknowns[order]
        whole[np.flatnonzero(has)] += part.stiffness[columns[has]].take(columns, axis=1) * has
        whole[order.size + np.searchsorted(gauges, part.gauges)] += (
            part.readings.take(columns, axis=1) * has
        )
    left = _eliminated(whole, gone) if gone else whole
    count = order.size - gone
    return Front(unknowns[stays], shares[stays], left[:count], gauges, left[count:])


def _eliminated(whole: Array, count: int) -> Array:
    """The Schur complement of the first rows and columns."""
    factor, failed = dpotrf(whole[:count, :count], lower=True)
    if failed:
        raise SolveError("the finite element stiffness could not be factorised")
    coupling = dtrsm(1.0, factor, whole[count:, :count].T, lower=True).T
    return np.asarray(whole[count:, count:] - coupling @ coupling[: whole.shape[1] - count].T)
