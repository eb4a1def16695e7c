"""The lines of a layout's mesh, which close up at each end of the bond."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.description import Layout, Part

Size = Callable[[Array], Array]

# An element's size over its distance from the nearest tip.
ALONG = 0.4
SMOOTH = 0.8  # along a crack, and across the specimen
BEAM = 1 / 36  # its most, over the bond's length, unless the substrates are thicker than that
_SHARES = np.geomspace(1e-12, 0.5, 400)
_SAMPLES = np.concatenate([[0], _SHARES, 1 - _SHARES[-2::-1], [1]])


@dataclass(frozen=True)
class Grading:
    #: The x at which elements close up: to the size `finest`, and to about the layer's thickness.
    tips: Sequence[float]
    corners: Sequence[float]
    finest: float
    #: Divides every size.
    refinement: float
    #: Divides those along the bond again.
    closer: float = 1.0
    #: The most length of an element at each x, if that is not the usual share of the bond.
    longest: Size | None = None


def _lines(stops: Iterable[float], size: Size, faces: Collection[float] = ()) -> Array:
    """Coordinates through every stop, `size` apart or a little less. Two `faces` have at least one line between."""
    ordered = sorted(set(stops))
    lines = [np.array(ordered[:1], float)]
    for start, end in pairwise(ordered):
        x = start + (end - start) * _SAMPLES
        count = np.append(0, np.cumsum(np.diff(x) / size((x[1:] + x[:-1]) / 2)))
        least = 2 if start in faces and end in faces else 1
        at = np.linspace(0, count[-1], max(int(np.ceil(count[-1])), least) + 1)[1:-1]
        lines += [np.interp(at, count, x), np.array([end])]
    return np.concatenate(lines)


def _along(layout: Layout, grading: Grading) -> Array:
    layer, (start, end) = layout.layer, layout.bond
    depth = min(block.y[1] - block.y[0] for block in layout.blocks if block.part is not Part.LAYER)
    length, corner = end - start, min(layer.y[1] - layer.y[0], depth)
    places = [each.place for each in layout.holds] + [each.place for each in layout.forces]
    points = [each.x[0] for each in places if each.x[0] == each.x[1] and each.y[0] == each.y[1]]
    stops = [
        start,
        end,
        *(x for each in layout.blocks for x in each.x),
        *(x for each in places for x in each.x),
    ]
    seeds = (
        [(tip, grading.finest) for tip in grading.tips]
        + [(x, corner) for x in grading.corners]
        + [(stop, depth) for stop in stops]
    )
    seeds += [(x, depth / 5) for x in points]

    def size(x: Array) -> Array:
        bonded = (x > start) & (x < end)
        cracked = (x > layer.x[0]) & (x < layer.x[1]) & ~bonded
        growth = np.where(cracked, SMOOTH, ALONG)
        graded = np.min([least + growth * np.abs(x - seed) for seed, least in seeds], axis=0)
        most = np.maximum(depth, grading.longest(x) if grading.longest else BEAM * length)
        most = np.select(
            [bonded, cracked], [most, 2 * np.maximum(most, BEAM * (start - layer.x[0]))], np.inf
        )
        return np.asarray(
            np.minimum(graded, most) / grading.refinement / np.where(bonded, grading.closer, 1)
        )

    return _lines(stops, size)


def lines(layout: Layout, grading: Grading, plies: Iterable[float] = ()) -> tuple[Array, Array]:
    """Its x and its y. `plies` are the y between them."""
    faces = [0.0, *(y for block in layout.blocks for y in block.y)]
    y = _lines(
        [*faces, *plies],
        lambda y: (grading.finest + SMOOTH * np.abs(y)) / grading.refinement,
        faces,
    )
    return _along(layout, grading), y
