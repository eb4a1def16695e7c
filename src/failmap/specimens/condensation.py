"""An elastic body as its plane sees it: a stiffness and a load on the jumps across that plane."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgError, cholesky, solve_triangular

from failmap.errors import SolveError
from failmap.mechanics.ranges import Array, Index
from failmap.specimens.description import Part
from failmap.specimens.meshed import Meshed
from failmap.specimens.sections import sections


@dataclass(frozen=True)
class Plane:
    """The plane's nodes, in order of x. Vectors on it hold every node's opening, and then every node's sliding."""

    x: Array
    #: The length of the bond that each node stands for; 0 on a crack.
    weights: Array
    stiffness: Array
    force: Array


@dataclass(frozen=True)
class Loaded(Plane):
    """The plane of a body under one load, from whose jumps the body's whole state follows."""

    factor: Array
    coupling: Array

    def state(self, jumps: Array) -> Array:
        """The amount of each of the body's shapes."""
        others = solve_triangular(self.factor, self.coupling @ np.append(-jumps, 1), check_finite=False)
        return np.append(jumps, others)


class Body:
    """A specimen, condensed once for all its loads.

    A lap turns under load, as the tension along it resists any slope. So that this needs no new factorisation, some
    deflections of its faces are kept beside the jumps, and are eliminated for each load.
    """

    def __init__(self, meshed: Meshed, turns: bool) -> None:
        self.x, self.weights, self.jumps = meshed.x, meshed.lengths(meshed.layout.bond), meshed.upper.size
        force, held = meshed.force(), np.zeros(meshed.solid.x.size, bool)
        deflections = _deflections(meshed) if turns else np.zeros(0, np.intp)
        held[deflections] = True
        kept = np.append(meshed.upper, deflections)
        shapes = meshed.shapes(kept, meshed.unknowns(held), force)
        self._stiffness, self._force = meshed.stiffness_of(kept, shapes), shapes.T @ force
        self._sections = sections(meshed, shapes)
        turning = list(self._sections.values()) if turns else []
        nothing = np.zeros((0, kept.size + 1))
        self._slope = np.vstack([nothing, *(each.slope for each in turning)])
        self._tension = np.vstack([nothing, *(each.areas[:, None] * each.stretching for each in turning)])

    def tension(self, state: Array) -> Array:
        """The force along each section that turns, times the length that the section stands for."""
        return self._tension @ state

    def loaded(self, load: float, tension: Array | None) -> Loaded:
        """With the stress stiffness of `tension`, which is that of sigma_xx on dv/dx."""
        matrix, n = self._stiffness, self.jumps
        if tension is not None and tension.size:
            matrix = matrix + (self._slope.T * tension) @ self._slope
        try:
            factor = cholesky(matrix[n:, n:], check_finite=False)
        except LinAlgError:
            raise SolveError("the specimen's stiffness is not positive definite") from None
        sides = np.column_stack([matrix[n:, :n], load * self._force[n:]])
        coupling = solve_triangular(factor, sides, trans="T", check_finite=False)
        relief = coupling.T @ coupling
        stiffness, force = matrix[:n, :n] - relief[:n, :n], load * self._force[:n] - relief[:n, n]
        return Loaded(self.x, self.weights, stiffness, force, factor, coupling)

    def substrate_stresses(self, state: Array) -> tuple[float, float]:
        """The greatest stress along each substrate, from the force and the moment on its sections."""
        first, second = (self._sections[part] for part in (Part.SUBSTRATE, Part.SECOND_SUBSTRATE))
        return first.greatest_stress(state), second.greatest_stress(state)

    def turn(self, state: Array) -> float:
        """The substrates' greatest slope."""
        beams = (each for part, each in self._sections.items() if part is not Part.LAYER)
        return max(float(np.abs(each.slope @ state).max()) for each in beams)


def _deflections(meshed: Meshed) -> Index:
    """Free dofs across the substrates' outer faces, at least half a thickness apart."""
    solid, chosen = meshed.solid, []
    free = np.diff(meshed.unknowns().tocsr().indptr) > 0
    for block in (each for each in meshed.layout.blocks if each.part is not Part.LAYER):
        face = np.flatnonzero(free & ~solid.along_x & (solid.y == max(block.y, key=abs)))
        last = -np.inf
        for dof in face[np.argsort(solid.x[face])][::2]:
            if solid.x[dof] - last > (block.y[1] - block.y[0]) / 2:
                chosen.append(dof)
                last = solid.x[dof]
    return np.array(chosen, np.intp)
