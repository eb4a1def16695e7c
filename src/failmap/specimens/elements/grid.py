"""The lines of a layout's mesh, graded geometrically towards each crack tip. Lengths are in mm."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.description import Block, Layout

#: Gives the element size that is wanted at each coordinate.
SizeFunction = Callable[[Array], Array]

#: An element's size over its distance from the nearest tip: along the bond; and along a crack or
#: through the thickness, where the fields are smoother.
BOND_GROWTH = 0.4
SMOOTH_GROWTH = 0.8
#: The longest element over the bond's length, unless the substrates are thicker than that.
LONGEST_FRACTION = 1 / 36
#: The most that a taper's thickness changes along one element, over that thickness.
TAPER_STEP = 0.15
#: A ply's end is moved to another line of the mesh that is this near, over the thinner substrate.
SAME_LINE = 0.01

#: Where an interval's element size is sampled, from 0 to 1, most closely at both ends.
_HALF = np.geomspace(1e-12, 0.5, 400)
_SAMPLES = np.concatenate([[0], _HALF, 1 - _HALF[-2::-1], [1]])


@dataclass(frozen=True)
class Grading:
    """Where a mesh is fine, and how fine."""

    #: The x at which elements shrink to `tip_size`.
    tips: Sequence[float]
    #: The x at which they shrink to about the layer's thickness.
    corners: Sequence[float]
    tip_size: float
    #: Divides every size.
    refinement: float
    #: Divides those along the bond again.
    bond_refinement: float = 1.0
    #: Gives the longest element at each x, in place of `LONGEST_FRACTION` of the bond.
    longest: SizeFunction | None = None


def mesh_lines(
    layout: Layout,
    grading: Grading,
    ply_faces: Iterable[float] = (),
    ply_ends: Iterable[float] = (),
) -> tuple[Array, Array]:
    """Return the x and the y of the mesh's lines, with those of `ply_ends` and `ply_faces`."""

    def height(y: Array) -> Array:
        return (grading.tip_size + SMOOTH_GROWTH * np.abs(y)) / grading.refinement

    block_faces = [0.0, *(y for block in layout.blocks for y in block.y)]
    y = _divide([*block_faces, *ply_faces], height, block_faces)
    return _x_lines(layout, grading, ply_ends), y


def _x_lines(layout: Layout, grading: Grading, ply_ends: Iterable[float]) -> Array:
    layer = layout.layer
    depth = layout.least_depth
    start, end = layout.bond
    places = [support.place for support in layout.supports]
    places += [force.place for force in layout.forces]
    breaks = [start, end]
    breaks += [x for block in layout.blocks for x in block.x]
    breaks += [x for place in places for x in place.x]

    # Each seed is an x, and the size of the elements there.
    seeds = [(x, grading.tip_size) for x in grading.tips]
    seeds += [(x, min(layer.depth, depth)) for x in grading.corners]
    seeds += [(x, depth) for x in breaks]
    seeds += [(place.x[0], depth / 5) for place in places if place.is_point]

    def length(x: Array) -> Array:
        is_bonded = (x > start) & (x < end)
        is_cracked = (x > layer.x[0]) & (x < layer.x[1]) & ~is_bonded
        growth = np.where(is_cracked, SMOOTH_GROWTH, BOND_GROWTH)
        graded = np.min([size + growth * np.abs(x - seed) for seed, size in seeds], axis=0)

        usual = grading.longest(x) if grading.longest else LONGEST_FRACTION * (end - start)
        longest_bonded = np.maximum(depth, usual)
        longest_cracked = 2 * np.maximum(longest_bonded, LONGEST_FRACTION * (start - layer.x[0]))
        longest = np.select([is_bonded, is_cracked], [longest_bonded, longest_cracked], np.inf)
        on_tapers = [_length_on_taper(block, x) for block in layout.substrates]
        refined = np.min([graded, longest, *on_tapers], axis=0) / grading.refinement
        return refined / np.where(is_bonded, grading.bond_refinement, 1)

    for ply_end in ply_ends:
        if min(abs(ply_end - x) for x in breaks) > SAME_LINE * depth:
            breaks.append(ply_end)
    return _divide(breaks, length)


def _length_on_taper(block: Block, x: Array) -> Array:
    """Return the longest element that follows a block's taper. It grows away from the taper."""
    taper = block.taper
    if not taper:
        return np.full(x.shape, np.inf)
    start, end = taper.span
    slope = (block.depth - taper.tip_thickness) / (end - start)
    distance = np.abs(x - np.clip(x, start, end))
    return TAPER_STEP * block.chamfer_depths(x) / slope + SMOOTH_GROWTH * distance


def _divide(breaks: Iterable[float], size: SizeFunction, faces: Collection[float] = ()) -> Array:
    """Return coordinates that include the breaks, and lie `size` apart or a little less.

    Between two breaks they are evenly spaced in the integral of 1/size. There are at least two
    elements between two `faces`.
    """
    ordered = sorted(set(breaks))
    lines = ordered[:1]
    for start, end in pairwise(ordered):
        x = start + (end - start) * _SAMPLES
        integral = np.append(0, np.cumsum(np.diff(x) / size((x[1:] + x[:-1]) / 2)))
        count = int(np.ceil(integral[-1]))
        if start in faces and end in faces:
            count = max(count, 2)
        levels = np.linspace(0, integral[-1], count + 1)[1:-1]
        lines += [*np.interp(levels, integral, x), end]
    return np.array(lines, float)
