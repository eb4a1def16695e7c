"""The energy release rate at each end of a bond, and how the modes share it."""

import numpy as np

from failmap.numerics.ranges import Array


def parting(work: Array) -> int:
    """The node at which the jump is least, and so where one end's zone gives way to the other's."""
    size = np.hypot(*work)
    rigid = np.flatnonzero(size <= size.min() + 1e-9 * size.max())
    return int(rigid[rigid.size // 2])


def at_ends(work: Array, held: Array | float = 1.0) -> Array:
    """G_I and G_II (columns) at the bond's first end and at its last (rows), from its jumps times their yields.

    G is the greatest work of slip at each end. The modes share it as their J integrals do: by the work that each
    does along the zone, from there to where the jump is least. `held` is the share of its strength that each node has.
    """
    least, nodes = parting(work), np.vstack([work, np.broadcast_to(held, work.shape[1])])
    return np.array([_shared(nodes[:, : least + 1]), _shared(nodes[:, least:][:, ::-1])])


def _shared(nodes: Array) -> Array:
    """For a stretch from one end to where the jump is least."""
    greatest = int(np.argmax(np.hypot(*nodes[:2])))
    work, held = nodes[:2, greatest:], nodes[2, greatest:]
    size = np.hypot(*work)
    if size.size < 2 or not size[0]:
        return np.zeros(2)
    direction = (work[:, 1:] + work[:, :-1]) / np.maximum(size[1:] + size[:-1], 1e-300)
    done = np.maximum(-(direction * np.diff(work) * (held[1:] + held[:-1]) / 2).sum(axis=1), 0)
    shares = (
        done if done.sum() > 1e-9 * size[0] else work[:, 0] ** 2
    )  # a bond that slips alike throughout
    return np.asarray(size[0] * shares / shares.sum())
