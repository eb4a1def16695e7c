"""The centre-cracked plate condensed onto its crack plane, for shear and tension together.

Both jumps are even in x, and the fields of the two loads do not couple. So a quarter of the plate
is condensed twice, with the symmetry of each. By superposition, the load on the plane is the stress
in the plate without a crack.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from failmap.numerics.ranges import Array
from failmap.specimens.description import (
    ElasticLaws,
    Layout,
    Place,
    Sizes,
    Support,
    point,
    sandwich,
)
from failmap.specimens.elements import grid
from failmap.specimens.elements.condensation import CrackPlane
from failmap.specimens.elements.mesh import Mesh

#: The longest element over its distance from the centre, for substrates that bend as beams.
LONGEST_FRACTION = 0.05


class CondensedPlate:
    """A plate with a crack of half-length `crack`, in mm. Its sides are free, or else periodic."""

    def __init__(
        self,
        size: Sizes,
        crack: float,
        laws: ElasticLaws,
        has_free_edges: bool,
        tip_size: float,
        refinement: float,
    ) -> None:
        half_width = size["half_width"]
        half = (0, half_width)
        substrate, layer, _ = sandwich(size, half, half, half)
        top = substrate.y[1]
        upper_half_of_layer = replace(layer, y=(0, layer.y[1]))
        layout = Layout((substrate, upper_half_of_layer), bond=(crack, half_width), supports=())

        def longest(x: Array) -> Array:
            return LONGEST_FRACTION * np.maximum(x, crack)

        corners = [half_width] if has_free_edges else []
        grading = grid.Grading([crack], corners, tip_size, refinement, longest=longest)
        lines = grid.mesh_lines(layout, grading)

        stiffnesses = []
        # An opening is a jump along y, and a sliding is a jump along x.
        for mode, (jump_direction, other_direction) in enumerate([("y", "x"), ("x", "y")]):
            supports = [
                Support(Place(half, (0, 0)), jump_direction),
                Support(Place((0, 0), (0, top)), other_direction),
            ]
            if not has_free_edges:
                side = Place((half_width, half_width), (0, top))
                supports.append(Support(side, other_direction))
            elif other_direction == "y":  # it could rotate as a whole, though nothing makes it
                supports.append(Support(point(half_width, top), "y"))
            mesh = Mesh(replace(layout, supports=tuple(supports)), laws, *lines)
            matrix, _ = mesh.condensed(deflections=[])
            jumps = slice(mode * mesh.x.size, (mode + 1) * mesh.x.size)
            stiffnesses.append(matrix[jumps, jumps] / 2)  # each face takes half of the jump

        bond_lengths = mesh.tributary_lengths(layout.bond)
        self._unloaded = CrackPlane(mesh.x, bond_lengths, block_diag(*stiffnesses), np.zeros(0))
        self._lengths = mesh.tributary_lengths(half)

    def loaded(self, normal: float, shear: float) -> CrackPlane:
        """Return the plane under a remote tension and shear, in MPa."""
        return replace(self._unloaded, force=np.outer([normal, shear], self._lengths).ravel())
