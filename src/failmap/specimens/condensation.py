"""An elastic body as its plane sees it: a stiffness and a load on the jumps across that plane."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.blas import dtrsm, dtrsv
from scipy.linalg.lapack import dpotrf

from failmap.errors import SolveError
from failmap.numerics.ranges import Array
from failmap.specimens import slip
from failmap.specimens.beams import Beams
from failmap.specimens.mesh import Mesh
from failmap.specimens.plane import Plane

STALE = 0.1


@dataclass(frozen=True)
class Loaded(Plane):
    """The plane of a body under one load, from whose jumps the body's whole state follows."""

    factor: Array
    coupling: Array
    heat: float

    def state(self, jumps: Array) -> Array:
        """The amount of each of the body's shapes."""
        others = dtrsv(self.factor, self.coupling @ np.append(-jumps, 1))
        return np.concatenate([jumps, others, [self.heat]])


class Body:
    """A specimen, condensed once for all its loads and temperatures.

    A lap turns under load, as the tension along it resists any slope. So that this needs no new factorisation, some
    deflections of its faces are kept beside the jumps, and are eliminated for each load.
    """

    def __init__(self, mesh: Mesh, turns: bool) -> None:
        self.x, self.weights, self.jumps = mesh.x, mesh.lengths(mesh.layout.bond), 2 * mesh.x.size
        found = mesh.condensed(mesh.deflections() if turns else np.zeros(0, np.intp))
        # The last two shapes are the body under a unit load and one kelvin warmer, with all else held. The first of
        # them does no work on the others, and the amount of the second is given.
        self.force, self.stiffness = -found.matrix[-2], found.matrix
        self.stiffness[-2] = self.stiffness[:, -2] = 0
        self.stiffness[-2, -2] = self.force[-2]
        self._halves = mesh.layout.halves
        self._sections = found.sections
        self._turning = list(found.sections.values()) if turns else []
        self.slope = np.vstack([each.slope for each in self._turning]) if turns else np.zeros(0)
        #: How many sections turn.
        self.sections = len(self.slope)

    def tension(self, state: Array) -> Array:
        """The force along each section that turns, times the length that the section stands for."""
        return np.concatenate(
            [[], *(each.areas * (each.stretching @ state) for each in self._turning)]
        )

    def loaded(self, load: float, heat: float, tension: Array | None) -> Loaded:
        """With the stress stiffness of `tension`, which is that of sigma_xx on dv/dx."""
        matrix, n = self.stiffness, self.jumps
        if tension is not None and tension.size:
            matrix = matrix + (self.slope.T * tension) @ self.slope
        matrix, loads = matrix[:-1, :-1], (load * self.force - heat * matrix[-1])[:-1]
        factor, failed = dpotrf(matrix[n:, n:])
        if failed:
            raise SolveError("the specimen's stiffness is not positive definite")
        coupling = dtrsm(1.0, factor, np.column_stack([matrix[n:, :n], loads[n:]]), trans_a=True)
        relief = coupling.T @ coupling
        stiffness, force = matrix[:n, :n] - relief[:n, :n], loads[:n] - relief[:n, n]
        return Loaded(self.x, self.weights, stiffness, force, factor, coupling, heat)

    def beams(self, state: Array) -> Beams:
        sections = {part: each.under(state) for part, each in self._sections.items()}
        return Beams(sections, float(self.force @ state), bool(self.sections), self._halves)


class Unyielding:
    """A condensed body, for a path to be followed on. Its unknowns are the body's shapes, but the last."""

    def __init__(self, body: Body) -> None:
        self._body, self.x, self.weights = body, body.x, body.weights
        self.jumps, self.force = np.arange(body.jumps).reshape(2, -1), body.force[:-1]
        self.own = np.abs(np.diag(body.stiffness))[self.jumps]
        self.unstrained = None
        self._tension, self._turning = np.zeros(body.sections), np.zeros((self.force.size,) * 2)

    def tension(self, moved: Array, heat: float, past: None) -> Array:
        return self._body.tension(np.append(moved, heat))

    def resistance(self, moved: Array, heat: float, past: None, tension: Array) -> Array:
        body, state = self._body, np.append(moved, heat)
        turning = (tension * (body.slope @ state)) @ body.slope if body.sections else 0
        return np.asarray(body.stiffness @ state + turning)[:-1]

    def _stress_stiffness(self, tension: Array) -> Array:
        """It only speeds up the iterations, so an earlier one is scaled for as long as that is close."""
        scale = float(tension @ self._tension / (self._tension @ self._tension + 1e-300))
        if np.abs(tension - scale * self._tension).sum() > STALE * np.abs(tension).sum():
            slope = self._body.slope[:, :-1]
            self._tension, self._turning, scale = tension, (slope.T * tension) @ slope, 1.0
        return np.asarray(scale * self._turning)

    def solve(
        self, moved: Array, heat: float, past: None, tension: Array, plane: Array, loads: Array
    ) -> Array:
        matrix = self._body.stiffness[:-1, :-1] + self._stress_stiffness(tension)
        matrix[self.jumps[[0, 1, 0]], self.jumps[[0, 1, 1]]] += plane
        return slip.newton_step(matrix, loads)

    def settled(self, moved: Array, heat: float, past: None) -> None:
        return None

    def beams(self, moved: Array, heat: float, past: None) -> Beams:
        return self._body.beams(np.append(moved, heat))
