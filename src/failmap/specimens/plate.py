"""The centre-cracked plate as a plane, for shear and tension together.

Both jumps are even in x, and the two loads' fields do not couple. So a quarter of the plate is condensed twice, with
the symmetry of each. The intact plate's stress is the load on the plane.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from failmap.numerics.ranges import Array
from failmap.specimens import grid
from failmap.specimens.description import Laws, Layout, Place, Sizes, Support, point, sandwich
from failmap.specimens.mesh import Mesh
from failmap.specimens.plane import Plane

BENDING = 0.05  # an element's most length over its distance from the centre, where the substrates are beams


class Plate:
    def __init__(
        self, size: Sizes, crack: float, laws: Laws, free: bool, finest: float, refinement: float
    ) -> None:
        half = (0, size["half_width"])
        substrate, layer, _ = sandwich(size, half, half, half)
        layout = Layout((substrate, replace(layer, y=(0, layer.y[1]))), (crack, half[1]), holds=())

        def longest(x: Array) -> Array:
            return BENDING * np.maximum(x, crack)

        grading = grid.Grading(
            [crack], half[1:] if free else [], finest, refinement, longest=longest
        )
        lines, stiffnesses = grid.lines(layout, grading), []
        for mode, (moved, across) in enumerate([("y", "x"), ("x", "y")]):
            holds = [
                Support(Place((x, x), (0, substrate.y[1])), across)
                for x in (half[:1] if free else half)
            ]
            holds.append(Support(Place(half, (0, 0)), moved))
            if free and across == "y":  # it could turn as a whole, though nothing makes it
                holds.append(Support(point(half[1], substrate.y[1]), across))
            mesh = Mesh(replace(layout, holds=tuple(holds)), laws, *lines)
            own = slice(mode * mesh.x.size, (mode + 1) * mesh.x.size)
            stiffnesses.append(
                mesh.condensed(np.zeros(0, np.intp)).matrix[own, own] / 2
            )  # a face takes half the jump
        self._unloaded = Plane(
            mesh.x, mesh.lengths(layout.bond), block_diag(*stiffnesses), np.zeros(0)
        )
        self._lengths = mesh.lengths(half)

    def plane(self, normal: float, shear: float) -> Plane:
        return replace(self._unloaded, force=np.outer([normal, shear], self._lengths).ravel())
