"""The centre-cracked plate as a plane, for shear and tension together.

Both jumps are even in x, and the two loads' fields do not couple. So half the plate is condensed twice, with the
symmetry of each. The intact plate's stress is the load on the plane.
"""

from dataclasses import replace

import numpy as np
from scipy.linalg import block_diag

from failmap.mechanics.ranges import Array
from failmap.specimens import grid
from failmap.specimens.condensation import Plane
from failmap.specimens.description import Elastic, Hold, Layout, Place, Sizes, point, sandwich
from failmap.specimens.meshed import Meshed

BENDING = 0.05  # an element's most length over its distance from the centre, where the substrates are beams


class Plate:
    def __init__(
        self, size: Sizes, crack: float, elastic: Elastic, free: bool, finest: float, refinement: float
    ) -> None:
        half = (0, size["half_width"])
        blocks = sandwich(size, half, half, half)
        height = blocks[-1].y[0], blocks[0].y[1]
        layout = Layout(blocks, (crack, half[1]), holds=())

        def longest(x: Array) -> Array:
            return BENDING * np.maximum(x, crack)

        meshed = Meshed(layout, elastic, grid.mesh(layout, [crack], finest, refinement, longest))
        stiffnesses = []
        for face, across, along in zip(meshed.upper, "xy", "yx", strict=True):
            edges = [Hold(Place((x, x), height), across) for x in (half[:1] if free else half)]
            meshed.layout = replace(layout, holds=(*edges, Hold(point(0, height[0]), along)))
            shapes = meshed.shapes(face, meshed.unknowns(), meshed.force())
            stiffnesses.append(meshed.stiffness_of(face, shapes)[:-1, :-1])
        self._unloaded = Plane(meshed.x, meshed.lengths(layout.bond), block_diag(*stiffnesses), np.zeros(0))
        self._lengths = meshed.lengths(half)

    def plane(self, normal: float, shear: float) -> Plane:
        return replace(self._unloaded, force=np.outer([normal, shear], self._lengths).ravel())
