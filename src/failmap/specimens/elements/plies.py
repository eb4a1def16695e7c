"""A layout ply by ply, and the stress that a temperature change locks into each ply."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.description import Block, ElasticLaws, Layout, Part, Span
from failmap.specimens.laws.elasticity import IN_PLANE, Solid, reduced_stiffness
from failmap.specimens.laws.plane_stress import PlaneStressSolid, free_plies

MeshedSolid = Solid | PlaneStressSolid


@dataclass(frozen=True)
class Lamina:
    """One ply in its place in a block. A block of isotropic material is a single lamina."""

    block: Block
    y: Span
    solid: MeshedSolid


def laminae(
    layout: Layout, laws: ElasticLaws, free_parts: Collection[Part] = ()
) -> Iterator[Lamina]:
    """Yield each block's plies, from its bonded face outwards.

    The `free_parts` can strain across their width, and the others are in plane strain. A block that
    ends on a plane of symmetry holds half of its laminate.
    """
    for block in layout.blocks:
        solids: Sequence[MeshedSolid] = laws[block.part].plies
        if block.part in free_parts:
            solids = free_plies(laws[block.part])
        bonded_face, far_face = block.faces
        count: float = len(solids)
        if far_face == layout.mirror:
            count /= 2
        starts = bonded_face + (far_face - bonded_face) * np.arange(count) / count
        for solid, faces in zip(solids, pairwise([*starts.tolist(), far_face]), strict=False):
            yield Lamina(block, (min(faces), max(faces)), solid)


def meshed_laminae(layout: Layout, laws: ElasticLaws, free_parts: Collection[Part]) -> list[Lamina]:
    """Return the laminae, with neighbours joined where a section cannot tell them apart."""
    joined = []
    runs = groupby(
        laminae(layout, laws, free_parts), lambda lamina: (lamina.block, lamina.solid.in_section)
    )
    for (block, solid), run in runs:
        faces = [y for lamina in run for y in lamina.y]
        joined.append(Lamina(block, (min(faces), max(faces)), solid))
    return joined


def free_strain(layout: Layout, laws: ElasticLaws) -> Array:
    """Return the six strains for each kelvin of the bonded stack, if it were free but kept flat.

    By laminate theory, the strains in its plane are (sum of Q t)^-1 (sum of Q alpha t).
    Displacements are counted from this strain, so the joint grows across its width as that stack
    would, and a held base grows freely. That strain across the width is imposed on every part that
    is in plane strain. The shear is left out, as a section cannot show it.
    """
    depths = defaultdict[Solid, float](float)
    for lamina in laminae(layout, laws):
        assert not isinstance(lamina.solid, PlaneStressSolid)
        if layout.base in (None, lamina.block.part):
            depths[lamina.solid] += lamina.y[1] - lamina.y[0]

    membrane_stiffness = np.zeros((3, 3))
    thermal_force = np.zeros(3)
    for solid, depth in depths.items():
        stiffness = depth * reduced_stiffness(solid)
        membrane_stiffness += stiffness
        thermal_force += stiffness @ solid.expansion()[IN_PLANE]
    along, across, _ = np.linalg.solve(membrane_stiffness, thermal_force)
    through = np.average([solid.expansion()[1] for solid in depths], weights=list(depths.values()))
    return np.array([along, through, across, 0, 0, 0])


def thermal_stress(solid: MeshedSolid, strain: Array) -> Array:
    """Return sigma_xx and sigma_yy for each kelvin, in a solid that is held at `free_strain`."""
    return solid.stiffness()[:2] @ (strain - solid.expansion())
