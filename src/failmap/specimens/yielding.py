"""A specimen whose substrates yield: its whole mesh, with a banded stiffness."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from failmap.errors import InputError, SolveError
from failmap.numerics.ranges import Array
from failmap.specimens import element
from failmap.specimens.beams import Beams
from failmap.specimens.description import Part
from failmap.specimens.mesh import FIXED, Mesh
from failmap.specimens.plasticity import DEVIATOR, Flow, Flowed, Metal

LARGEST = 4e7  # numbers in the band
_MOVES = element.LOAD  # of an element's unknowns, those that are displacements
_GRADIENTS = element.GRADIENTS[..., :_MOVES]
_FLAT = _GRADIENTS.reshape(-1, _MOVES)
_ROWS, _COLUMNS = np.triu_indices(_MOVES)
#: An element's upper triangle, for a modulus between each two of the first four gradients at each Gauss point.
_PRODUCTS = _GRADIENTS[:4, None, :, _ROWS] * _GRADIENTS[None, :4, :, _COLUMNS]


@dataclass(frozen=True)
class Plastic:
    """The Gauss points of the substrates that may yield: the spans that each stands for, and its plastic strain."""

    x: Array
    y: Array
    strain: Array


class Yielding:
    """Its unknowns are in the order of their nodes. All that are held share one more, which is dropped."""

    def __init__(self, mesh: Mesh, metals: Mapping[Part, Metal], turns: bool) -> None:
        self._mesh, self._turns = mesh, turns
        self._elements = every = mesh.elements()
        self.x, self.weights = mesh.x, mesh.lengths(mesh.layout.bond)
        used = np.setdiff1d(every.unknowns[:, :_MOVES], FIXED)
        used = used[np.argsort(mesh.nodes_of_unknowns()[used], kind="stable")]
        number = np.full(every.unknowns.max(), used.size)
        number[used] = np.arange(used.size)
        self._unknowns, self.jumps, self.force = (
            number[every.unknowns[:, :_MOVES]],
            number[mesh.jumps],
            mesh.force()[used],
        )
        self._scales = element.scales_of(every.width, every.height)[..., None]
        self._areas = np.outer(every.width * every.height, element.AREAS)

        rows, columns = self._unknowns[:, _ROWS], self._unknowns[:, _COLUMNS]
        first, apart = np.minimum(rows, columns), np.abs(rows - columns)
        is_free = np.maximum(rows, columns) < used.size
        self._band = int(apart[is_free].max()) + 1
        if used.size * self._band > LARGEST:
            raise InputError.invalid(
                "may_yield",
                "needs the whole mesh at once, and this one is too large; it takes some 60 plies",
            )
        self._cells = np.where(is_free, first * self._band + apart, 0)
        self._counts = is_free * np.where(
            (apart == 0) & (_ROWS != _COLUMNS), 2, 1
        )  # a grip's nodes share an unknown
        elastic = element.stiffnesses(every.moduli, every.locked, every.width, every.height)
        self._elastic = self._banded(elastic[:, _ROWS, _COLUMNS])
        self.own = self._elastic[self.jumps, 0]

        of_blocks = [metals.get(block.part) for block in mesh.layout.blocks]
        self._metal = np.flatnonzero(
            np.array([each is not None for each in of_blocks])[every.block]
        )
        properties = np.array(
            [(each.yield_stress, each.hardening) if each else (0, 0) for each in of_blocks]
        )
        self._flow = Flow(
            every.moduli[self._metal, 2, 2, None],
            *properties[every.block[self._metal]].T[..., None],
        )
        along, through, across = mesh.free_strain[:3]
        self._free_strain = DEVIATOR[:, :2] @ [along - across, through - across]
        self.unstrained = Flowed(
            np.zeros((self._metal.size, 3, 9)), np.zeros((self._metal.size, 9))
        )

    def _banded(self, triangles: Array) -> Array:
        size = self.force.size
        summed = np.bincount(
            self._cells.ravel(), (self._counts * triangles).ravel(), size * self._band
        )
        return summed.astype(float, copy=False).reshape(size, -1)

    def _gradients(self, moved: Array) -> Array:
        return np.asarray(
            (np.append(moved, 0)[self._unknowns] @ _FLAT.T).reshape(-1, 6, 9) * self._scales
        )

    def _deviator(self, gradients: Array, heat: float) -> Array:
        return np.asarray(DEVIATOR @ gradients[self._metal, :4] + heat * self._free_strain[:, None])

    def _stresses(self, gradients: Array, heat: float, past: Flowed) -> Array:
        """One for each gradient. sigma_xx is the sum of the first and the fifth."""
        found = self._elements.moduli @ gradients
        found[:, :2] += heat * self._elements.locked[..., None]
        plastic = self._flow.after(self._deviator(gradients, heat), past).strain
        found[self._metal, :4] -= 2 * self._flow.shear_modulus[..., None] * (DEVIATOR.T @ plastic)
        return np.asarray(found)

    def _over_sections(self, values: Array) -> Array:
        """The integral over each section, of values at the Gauss points."""
        columns = (values * self._areas).reshape(-1, 3, 3).sum(axis=2)
        return np.bincount(self._elements.sections.ravel(), columns.ravel()).astype(
            float, copy=False
        )

    def tension(self, moved: Array, heat: float, past: Flowed) -> Array:
        """At each Gauss point, the mean sigma_xx of its section; none if the specimen does not turn."""
        if not self._turns:
            return np.zeros(self._areas.shape)
        stresses = self._stresses(self._gradients(moved), heat, past)
        means = self._over_sections(stresses[:, 0] + stresses[:, 4]) / self._over_sections(
            np.ones(1)
        )
        return np.repeat(means[self._elements.sections], 3, axis=1)

    def resistance(self, moved: Array, heat: float, past: Flowed, tension: Array) -> Array:
        gradients = self._gradients(moved)
        stresses = self._stresses(gradients, heat, past)
        stresses[:, element.SLOPE] += tension * gradients[:, element.SLOPE]
        forces = (stresses * self._scales * self._areas[:, None]).reshape(-1, len(_FLAT)) @ _FLAT
        return np.bincount(self._unknowns.ravel(), forces.ravel(), self.force.size + 1).astype(
            float, copy=False
        )[:-1]

    def solve(
        self, moved: Array, heat: float, past: Flowed, tension: Array, plane: Array, loads: Array
    ) -> Array:
        slope = self._scales[:, element.SLOPE]
        triangles = (tension * self._areas * slope**2) @ _PRODUCTS[element.SLOPE, element.SLOPE]
        lost = self._flow.lost_stiffness(self._deviator(self._gradients(moved), heat), past)
        flows = lost.any(axis=(1, 2, 3))
        own = self._metal[flows]
        scaled = DEVIATOR * self._scales[own, None, :4, 0]
        moduli = np.einsum(
            "eak,eabp,ebl->eklp",
            scaled,
            lost[flows] * self._areas[own, None, None],
            scaled,
            optimize=True,
        )
        triangles[own] -= moduli.reshape(own.size, 144) @ _PRODUCTS.reshape(144, -1)
        band = self._elastic + self._banded(triangles)
        band[self.jumps, 0] += plane[:2]
        band[self.jumps.min(axis=0), np.ptp(self.jumps, axis=0)] += plane[2]
        diagonal = band[:, 0].copy()
        for damping in (0, 1e-9, 1e-6, 1e-3):
            band[:, 0] = diagonal * (1 + damping)
            factor, failed = dpbtrf(band.T, lower=True)
            if not failed:
                return np.asarray(dpbtrs(factor, loads, lower=True)[0])
        raise SolveError("the specimen's stiffness is not positive definite")

    def settled(self, moved: Array, heat: float, past: Flowed) -> Flowed:
        return self._flow.after(self._deviator(self._gradients(moved), heat), past)

    def beams(self, moved: Array, heat: float, past: Flowed) -> Beams:
        every, gradients = self._elements, self._gradients(moved)
        stresses = self._stresses(gradients, heat, past)
        along, arms = (
            stresses[:, 0] + stresses[:, 4],
            every.arm[:, None] + np.outer(every.height, element.POINTS[element.NODES[1]] - 0.5),
        )
        readings = [
            self._over_sections(each) for each in (along, along * arms, gradients[:, element.SLOPE])
        ]
        sections = self._mesh.sections(every, np.column_stack(readings).ravel())
        return Beams(sections, float(self.force @ moved), self._turns, self._mesh.layout.halves)

    def plastic(self, past: Flowed) -> Plastic:
        every, shares = (
            self._elements,
            np.cumsum([0, *element.WEIGHTS])[element.NODES[..., None] + [0, 1]],
        )
        sizes = np.array([every.width, every.height])[:, self._metal, None, None]
        x, y = every.corner.T[:, self._metal, None, None] + sizes * shares[:, None]
        return Plastic(x.reshape(-1, 2), y.reshape(-1, 2), past.total.ravel())
