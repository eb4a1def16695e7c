"""Each block as a beam: what acts on its sections, at each column of Gauss points."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from failmap.mechanics.ranges import Array
from failmap.specimens.description import Part
from failmap.specimens.meshed import Meshed


@dataclass(frozen=True)
class Sections:
    """The matrices have a row for each section, and a column for each of the body's shapes."""

    #: The area that each section stands for.
    areas: Array
    #: The mean of sigma_xx; what bending adds to that at the upper face; and the mean of dv/dx.
    stretching: Array
    bending: Array
    slope: Array

    def greatest_stress(self, state: Array) -> float:
        return float((np.abs(self.stretching @ state) + np.abs(self.bending @ state)).max())


def sections(meshed: Meshed, shapes: Array) -> dict[Part, Sections]:
    stress = meshed.solid.axial_stress()
    return {block.part: _of_block(meshed, n, stress, shapes) for n, block in enumerate(meshed.layout.blocks)}


def _of_block(meshed: Meshed, n: int, stress: Array, shapes: Array) -> Sections:
    solid, own = meshed.solid, meshed.block == n
    bottom, top = meshed.layout.blocks[n].y
    x, y = (each.ravel() for each in solid.points[:, own])
    order = np.argsort(x)
    column = np.empty(x.size, np.intp)
    column[order] = np.cumsum(np.append(0, np.diff(x[order]) > 1e-13 * np.abs(x).max()))
    areas = np.bincount(column, solid.weights[own].ravel()).astype(float)
    share = solid.weights[own].ravel() / areas[column]
    places = np.repeat(column, 18), np.repeat(solid.dofs[own], 9, axis=0).ravel()

    def mean(field: Array, weights: Array) -> Array:
        values = weights[:, None] * field[own].reshape(-1, 18)
        return np.asarray(sparse.csr_array((values.ravel(), places), (areas.size, solid.x.size)) @ shapes)

    lever = 6 * (y - (bottom + top) / 2) / (top - bottom)
    return Sections(areas, mean(stress, share), mean(stress, share * lever), mean(solid.slope, share))
