"""A graded grid of quadrilaterals, with a box of shrinking rings of elements around the tip."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from failmap.numerics.ranges import Array, Index

Size = Callable[[float], float]  # a function of the distance from the tip


def graded(stops: list[float], size: Size) -> Array:
    """Return increasing coordinates that pass through every stop, and are about `size(x)` apart."""
    lines = [stops[0]]
    for end in stops[1:]:
        if end <= lines[-1]:
            continue
        march = [lines[-1]]
        while march[-1] < end:
            march.append(march[-1] + size(march[-1]))
        # The march overshoots, so its steps are adjusted evenly to land on the stop.
        indices = np.arange(len(march))
        steps = np.interp(end, march, indices)
        count = max(int(np.ceil(steps - 0.2)), 1)
        between = np.linspace(0, steps, count + 1)[1:-1]
        lines += [*np.interp(between, indices, march), end]
    return np.array(lines)


def around_tip(
    behind: Array,
    ahead: Array,
    below: Array | None,
    above: Array,
    cells: int,
    rings: Array,
    bias: float = 1,
) -> tuple[Array, Index]:
    """Return the nodes, as (2, nodes), and the elements' corners, as (4, elements).

    The first four arguments are the grid lines on each side, as distances from the tip that start
    at the edge of the box. Without lines `below`, the mesh is the upper half of the body.

    The box has `cells` cells from the tip to its edge. It is filled with copies of its outline,
    scaled by `rings`, which fall from 1. A `bias` above 1 thins its rows towards the crack plane.
    """
    half_side = ahead[0]

    def grid_lines(negative: Array | None, positive: Array, power: float) -> Array:
        inner = half_side * (np.arange(cells) / cells) ** power
        if negative is None:
            return np.append(inner, positive)
        mirrored = -np.append(inner[1:], negative)[::-1]
        return np.concatenate([mirrored, inner, positive])

    x = grid_lines(behind, ahead, 1)
    y = grid_lines(below, above, bias)
    i, j = np.meshgrid(np.arange(x.size - 1), np.arange(y.size - 1))
    corner_x = x[np.add.outer(i.ravel(), [0, 1, 1, 0])]
    corner_y = y[np.add.outer(j.ravel(), [0, 0, 1, 1])]
    grid = np.stack([corner_x, corner_y], axis=2)  # (elements, 4, 2)

    in_box = (np.abs(grid) <= half_side).all(axis=(1, 2))
    box = grid[in_box]
    next_corners = np.roll(box, -1, axis=1)
    sides = np.stack([box, next_corners], axis=2).reshape(-1, 2, 2)
    start = sides[:, 0]
    on_outline = (np.abs(start) == half_side) & (start == sides[:, 1])
    outline = sides[on_outline.any(axis=1)]
    ring_quads = [
        np.hstack([outer * outline, inner * outline[:, ::-1]]) for outer, inner in pairwise(rings)
    ]
    quads = np.vstack([grid[~in_box], *ring_quads, rings[-1] * box]) + 0.0  # which removes -0.0

    # Coincident corners become one node, unless they lie on opposite faces of the crack.
    on_crack = (quads[..., 1] == 0) & (quads[..., 0] < 0)
    is_below = quads[..., 1].mean(axis=1) < 0
    labelled = np.dstack([quads, on_crack & is_below[:, None]]).reshape(-1, 3)
    nodes, corners = np.unique(labelled, axis=0, return_inverse=True)
    return np.ascontiguousarray(nodes[:, :2].T), np.ascontiguousarray(corners.reshape(-1, 4).T)
