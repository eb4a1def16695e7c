"""A graded grid of quadrilaterals, with the cells about the tip replaced by rings that shrink towards it."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from skfem import MeshQuad

from failmap.numerics.ranges import Array

Size = Callable[[float], float]


def graded(stops: list[float], size: Size) -> Array:
    """Increasing coordinates through every stop, about `size(x)` apart."""
    lines = [stops[0]]
    for end in stops[1:]:
        if end <= lines[-1]:
            continue
        marched = [lines[-1]]
        while marched[-1] < end:
            marched.append(marched[-1] + size(marched[-1]))
        # The march overshoots; its steps are shortened evenly so that it lands on the stop.
        reached = float(np.interp(end, marched, np.arange(len(marched))))
        at = np.linspace(0, reached, max(int(np.ceil(reached - 0.2)), 1) + 1)[1:-1]
        lines += [*np.interp(at, np.arange(len(marched)), marched), end]
    return np.array(lines)


def around_tip(
    behind: Array,
    ahead: Array,
    below: Array | None,
    above: Array,
    cells: int,
    rings: Array,
    bias: float = 1,
) -> MeshQuad:
    """The mesh with these grid lines, each given as distances from the tip that start at one box's edge.

    The box has `cells` cells from the tip to its edge, and is filled with copies of its outline scaled by
    `rings`, which fall from 1. Without lines `below`, it is the upper half of the body. A `bias` above 1
    thins the box's rows towards the crack's plane.
    """

    def both_ways(negative: Array | None, positive: Array, power: float) -> Array:
        inner = ahead[0] * (np.arange(cells) / cells) ** power
        return np.concatenate(
            [[] if negative is None else -np.append(inner[1:], negative)[::-1], inner, positive]
        )

    x, y = both_ways(behind, ahead, 1), both_ways(below, above, bias)
    i, j = (each.ravel() for each in np.meshgrid(np.arange(x.size - 1), np.arange(y.size - 1)))
    grid = np.stack([x[np.add.outer(i, [0, 1, 1, 0])], y[np.add.outer(j, [0, 0, 1, 1])]], axis=2)
    in_box = (np.abs(grid) <= ahead[0]).all(axis=(1, 2))
    box = grid[in_box]
    sides = np.stack([box, np.roll(box, -1, axis=1)], axis=2).reshape(-1, 2, 2)
    outline = sides[((np.abs(sides[:, 0]) == ahead[0]) & (sides[:, 0] == sides[:, 1])).any(axis=1)]
    filling = [
        np.hstack([outer * outline, inside * outline[:, ::-1]]) for outer, inside in pairwise(rings)
    ]
    quads = np.vstack([grid[~in_box], *filling, rings[-1] * box]) + 0.0

    lower_face = (
        (quads[..., 1] == 0) & (quads[..., 0] < 0) & (quads[..., 1].mean(axis=1) < 0)[:, None]
    )
    nodes, corners = np.unique(
        np.dstack([quads, lower_face]).reshape(-1, 3), axis=0, return_inverse=True
    )
    return MeshQuad(
        np.ascontiguousarray(nodes[:, :2].T), np.ascontiguousarray(corners.reshape(-1, 4).T)
    )
