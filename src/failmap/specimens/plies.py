"""A layout ply by ply, and the stress that a change of temperature locks into each ply."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.description import Block, Laws, Layout, Part, Span
from failmap.specimens.laws import IN_PLANE, Solid, in_plane


@dataclass(frozen=True)
class Stratum:
    """A ply, or the whole of a block that has none."""

    block: Block
    y: Span
    solid: Solid


def plies(layout: Layout, laws: Laws) -> Iterator[Stratum]:
    """Each block's, from its bonded face. A block that ends at a mirror is half of its laminate."""
    for block in layout.blocks:
        own: Sequence[Solid] = laws[block.part].plies
        face, far = block.y[::-1] if block.part is Part.SECOND_SUBSTRATE else block.y
        count = len(own) / 2 if far == layout.mirror else len(own)
        edges = [*(face + (far - face) * np.arange(count) / count).tolist(), far]
        for solid, span in zip(own, pairwise(edges), strict=False):
            yield Stratum(block, (min(span), max(span)), solid)


def meshed(layout: Layout, laws: Laws) -> list[Stratum]:
    """With neighbours joined where a section cannot tell them apart."""
    found = []
    for (block, solid), run in groupby(
        plies(layout, laws), lambda each: (each.block, each.solid.in_section)
    ):
        edges = [y for each in run for y in each.y]
        found.append(Stratum(block, (min(edges), max(edges)), solid))
    return found


def free_strain(layout: Layout, laws: Laws) -> Array:
    """For each kelvin, that of the bonded section if it were free and kept flat, by laminate theory.

    Displacements are counted from this strain, so the joint grows across its width as that section would, and a held
    base grows freely. Its shear is left out, as a section cannot show it.
    """
    depths = defaultdict[Solid, float](float)
    for each in plies(layout, laws):
        if layout.base in (None, each.block.part):
            depths[each.solid] += each.y[1] - each.y[0]
    sheets = {solid: depth * in_plane(solid) for solid, depth in depths.items()}
    flat = np.linalg.solve(
        sum(sheets.values()), sum(q @ solid.expansion()[IN_PLANE] for solid, q in sheets.items())
    )
    through = np.average([solid.expansion()[1] for solid in depths], weights=list(depths.values()))
    return np.array([flat[0], through, flat[1], 0, 0, 0])


def locked_stresses(strata: Sequence[Stratum], strain: Array) -> Array:
    """For each kelvin: sigma_xx and sigma_yy (columns) in each stratum while it is held at that strain."""
    found = {
        solid: solid.stiffness()[:2] @ (strain - solid.expansion())
        for solid in {each.solid for each in strata}
    }
    return np.array([found[each.solid] for each in strata])
