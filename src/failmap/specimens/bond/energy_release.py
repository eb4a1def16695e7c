"""The energy release rate at each end of a bond, and its partition between the modes.

G is the greatest plastic work per unit area in the zone at that end. The modes share it as their
J integrals do: G_I and G_II are in the ratio of the integrals of sigma d(opening) and of
tau d(sliding) along the zone.

`work` is each node's opening and sliding times the yield stress in that mode, in N/mm, with the
shape (2, nodes). Its norm at a node is the plastic work per unit area there.
"""

import numpy as np

from failmap.numerics.ranges import Array


def zone_border(work: Array) -> int:
    """Return the node with the least jump, where one end's zone gives way to the other's."""
    norm = np.hypot(*work)
    rigid = np.flatnonzero(norm <= norm.min() + 1e-9 * norm.max())
    return int(rigid[rigid.size // 2])


def at_ends(work: Array, strength_fraction: Array | float = 1.0) -> Array:
    """Return G_I and G_II (columns) at the bond's first end and at its last (rows), in N/mm.

    `strength_fraction` is what softening has left of each node's strength.
    """
    border = zone_border(work)
    fractions = np.full(work.shape[1], strength_fraction)
    first = _at_one_end(work[:, : border + 1], fractions[: border + 1])
    last = _at_one_end(work[:, border:][:, ::-1], fractions[border:][::-1])
    return np.array([first, last])


def _at_one_end(work: Array, fractions: Array) -> Array:
    """Return G_I and G_II for the nodes from one end inwards, by the midpoint rule."""
    norm = np.hypot(work[0], work[1])
    tip = norm.argmax()
    work = work[:, tip:]
    fractions = fractions[tip:]
    norm = norm[tip:]
    if norm.size < 2 or not norm[0]:
        return np.zeros(2)
    direction = (work[:, 1:] + work[:, :-1]) / np.maximum(norm[1:] + norm[:-1], 1e-300)
    increments = direction * (work[:, 1:] - work[:, :-1]) * (fractions[1:] + fractions[:-1]) / 2
    integrals = np.maximum(-increments.sum(axis=1), 0)
    if integrals.sum() <= 1e-9 * norm[0]:  # the bond slips equally throughout
        integrals = work[:, 0] ** 2
    return norm[0] * integrals / integrals.sum()
