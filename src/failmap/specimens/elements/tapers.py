"""Tapered substrates on a mesh of rectangles.

A metal is chamfered. In a laminate, each ply ends where the chamfer crosses its mid-thickness.

Each column of elements has the thickness at its middle, so the outer face is a fine staircase. The
cell that the face cuts keeps its nine nodes, but only its part within the material is integrated,
as in the finite cell method (Parvizian, Düster and Rank, Computational Mechanics 41 (2007)
121-133). That part is itself a rectangle, whose nodal values are interpolated from the cell's. So a
taper needs no more rows of elements.
"""

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.description import Block, ElasticLaws

#: A cell with less than this fraction of its height in the material is left out.
LEAST_FRACTION = 0.01


def local_depths(block: Block, laws: ElasticLaws, x: Array) -> Array:
    """Return a block's thickness at each x. A laminate of one ply is chamfered as a metal is."""
    depths = block.chamfer_depths(x)
    ply_count = len(laws[block.part].plies)
    if not block.taper or ply_count == 1:
        return depths
    ply_thickness = block.depth / ply_count
    return ply_thickness * np.maximum(np.round(depths / ply_thickness), 1)


def ply_ends(block: Block, laws: ElasticLaws) -> Array:
    """Return the x at which plies end within a block's taper, from its tip inwards."""
    taper = block.taper
    ply_count = len(laws[block.part].plies)
    if not taper or ply_count == 1:
        return np.zeros(0)
    mid_depths = (np.arange(1, ply_count) + 0.5) * block.depth / ply_count
    dropped = mid_depths[mid_depths > taper.tip_thickness]
    return np.interp(dropped, [taper.tip_thickness, block.depth], [taper.tip_x, taper.root_x])
