"""A specimen whose substrates yield: its whole mesh, with a banded tangent stiffness."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from failmap.errors import InputError
from failmap.numerics.ranges import Array
from failmap.specimens.description import Part
from failmap.specimens.elements import element
from failmap.specimens.elements.beam_sections import BeamResponse
from failmap.specimens.elements.matrices import BandMatrix
from failmap.specimens.elements.mesh import FIXED, Mesh
from failmap.specimens.elements.multifrontal import sum_by_index
from failmap.specimens.laws.elasticity import Isotropic
from failmap.specimens.laws.plasticity import (
    DEVIATOR,
    PLANE_STRESS_FACTORS,
    J2Plasticity,
    Metal,
    PlasticState,
)

MAX_BAND_ENTRIES = 4e7

#: How many of an element's unknowns are displacements or jumps, and their B matrices.
_SIZE = element.LOAD
_GRADIENTS = element.GRADIENTS[..., :_SIZE]
_STACKED_GRADIENTS = _GRADIENTS.reshape(-1, _SIZE)
#: An element's matrix is held as its upper triangle, whose entries have these rows and columns.
_ROWS, _COLUMNS = np.triu_indices(_SIZE)
#: That triangle for a unit modulus between each two of the first four gradients at each point.
_PRODUCTS = _GRADIENTS[:4, None, :, _ROWS] * _GRADIENTS[None, :4, :, _COLUMNS]


@dataclass(frozen=True)
class PlasticStrainField:
    """The Gauss points of the substrates that may yield, with one row for each."""

    #: The spans of x and of y that the point stands for, in mm.
    x: Array
    y: Array
    #: Its equivalent plastic strain.
    strain: Array


class PlasticBody:
    """The mesh as a `bond.structure.Structure`, which describes the public methods.

    Its unknowns are renumbered in the order of their nodes, which keeps the band narrow. All that
    are held share one more unknown at the end, which is dropped. An array of gradients, or of the
    stresses that go with them, has the shape (elements, 6 gradients, 9 Gauss points).
    """

    def __init__(
        self, mesh: Mesh, metals: Mapping[Part, Metal], geometric_nonlinearity: bool
    ) -> None:
        self._mesh = mesh
        self._geometric_nonlinearity = geometric_nonlinearity
        # A metal that flows in plane stress has no stiffness left for the projection to act on.
        is_free = [part in metals and part in mesh.free_parts for part in mesh.layout.parts]
        moduli = mesh.elements.moduli.copy()
        in_plane_stress = np.array(is_free)[mesh.elements.block]
        moduli[in_plane_stress] = element.without_projection(moduli[in_plane_stress])
        self._elements = elements = replace(mesh.elements, moduli=moduli)
        self._scales = element.gradient_scales(elements.width, elements.height)[..., None]
        self._areas = np.outer(elements.width * elements.height, element.AREA_WEIGHTS)
        self._interpolated = mesh.interpolated.indices
        self._interpolations = mesh.interpolated.interpolations[:, :_SIZE, :_SIZE]
        self.x = mesh.x
        self.bond_lengths = mesh.tributary_lengths(mesh.layout.bond)

        free = np.setdiff1d(elements.unknowns[:, :_SIZE], FIXED)
        free = free[np.argsort(mesh.nodes_of_unknowns()[free], kind="stable")]
        renumbered = np.full(elements.unknowns.max(), free.size)
        renumbered[free] = np.arange(free.size)
        self._unknowns = renumbered[elements.unknowns[:, :_SIZE]]
        self.jumps = renumbered[mesh.jumps]
        self.force = mesh.unit_force()[free]

        self._lay_out_band()
        matrices = element.matrices(
            elements.moduli, elements.thermal_stress, elements.width, elements.height
        )
        self._elastic_band = self._assemble_band(matrices[:, _ROWS, _COLUMNS])
        self.jump_stiffness = self._elastic_band[self.jumps, 0]

        self._set_up_plasticity(metals)

    def _set_up_plasticity(self, metals: Mapping[Part, Metal]) -> None:
        """Give each element that may yield its law, in plane strain or in plane stress."""
        mesh = self._mesh
        parts = mesh.layout.parts
        block_of_element = self._elements.block
        #: The elements that may yield.
        self._metal = np.flatnonzero(np.isin(block_of_element, [*map(parts.index, metals)]))
        count = self._metal.size
        self.initial_history = PlasticState(np.zeros((count, 3, 9)), np.zeros((count, 9)))
        self._law = J2Plasticity(np.zeros((count, 3)), np.zeros(count), np.zeros(count))
        #: The law's strain e is this matrix times four gradients, plus this much for each kelvin.
        self._deviator = np.zeros((count, 3, 4))
        self._thermal_deviator = np.zeros((count, 3, 1))

        for part, metal in metals.items():
            elastic = mesh.laws[part]
            assert isinstance(elastic, Isotropic)
            stiffness = np.full(3, elastic.E / (1 + elastic.nu))
            deviator = DEVIATOR
            along, through, across = mesh.free_strain[:3]
            if part in mesh.free_parts:
                stiffness[1] = elastic.E / (3 * (1 - elastic.nu))
                deviator = PLANE_STRESS_FACTORS * DEVIATOR
                across = elastic.alpha
            rows = block_of_element[self._metal] == parts.index(part)
            self._law.stiffness[rows] = stiffness
            self._law.yield_stress[rows] = metal.yield_stress
            self._law.hardening[rows] = metal.hardening
            self._deviator[rows] = deviator
            self._thermal_deviator[rows] = deviator[:, :2] @ [[along - across], [through - across]]

    def _lay_out_band(self) -> None:
        """Find where each entry of each element's triangle goes in the band, and how many times."""
        rows = self._unknowns[:, _ROWS]
        columns = self._unknowns[:, _COLUMNS]
        offsets = np.abs(rows - columns)
        is_free = np.maximum(rows, columns) < self.force.size
        self._bandwidth = int(offsets[is_free].max()) + 1
        if self.force.size * self._bandwidth > MAX_BAND_ENTRIES:
            raise InputError.invalid(
                "may_yield",
                "needs the whole mesh to be solved at once, and this mesh is too large; the "
                "limit is about 60 plies",
            )
        places = np.minimum(rows, columns) * self._bandwidth + offsets
        self._band_places = np.where(is_free, places, 0)
        # A grip's nodes share an unknown, so both of two mirrored entries fall on the diagonal.
        self._band_counts = is_free * np.where((offsets == 0) & (_ROWS != _COLUMNS), 2, 1)

    def _assemble_band(self, triangles: Array) -> Array:
        """Return the band, with a row for each unknown that starts at the diagonal.

        The `triangles` of the interpolated elements are changed in place.
        """
        matrices = np.zeros(self._interpolations.shape)
        matrices[:, _ROWS, _COLUMNS] = matrices[:, _COLUMNS, _ROWS] = triangles[self._interpolated]
        matrices = self._interpolations.mT @ matrices @ self._interpolations
        triangles[self._interpolated] = matrices[:, _ROWS, _COLUMNS]

        size = self.force.size
        band = sum_by_index(
            self._band_places, self._band_counts * triangles, size * self._bandwidth
        )
        return band.reshape(size, -1)

    def _gradients(self, displacement: Array) -> Array:
        by_element = np.append(displacement, 0)[self._unknowns]
        by_element[self._interpolated] = (
            self._interpolations @ by_element[self._interpolated, :, None]
        )[..., 0]
        return (by_element @ _STACKED_GRADIENTS.T).reshape(-1, 6, 9) * self._scales

    def _deviatoric_strain(self, gradients: Array, delta_T: float) -> Array:
        return self._deviator @ gradients[self._metal, :4] + delta_T * self._thermal_deviator

    def _stresses(self, gradients: Array, delta_T: float, history: PlasticState) -> Array:
        stresses = self._elements.moduli @ gradients
        stresses[:, :2] += delta_T * self._elements.thermal_stress[..., None]
        state = self._law.return_mapping(self._deviatoric_strain(gradients, delta_T), history)
        relaxation = self._deviator.mT @ (self._law.stiffness[..., None] * state.strain)
        stresses[self._metal, :4] -= relaxation
        return stresses

    def _sigma_xx(self, gradients: Array, delta_T: float, history: PlasticState) -> Array:
        """It is the sum of the stresses that go with du/dx and with its projection."""
        stresses = self._stresses(gradients, delta_T, history)
        return stresses[:, 0] + stresses[:, 4]

    def _section_integrals(self, values: Array) -> Array:
        """Integrate values at the Gauss points over each beam section."""
        by_column = (values * self._areas).reshape(-1, 3, 3).sum(axis=2)
        return sum_by_index(self._elements.sections, by_column)

    def tension(self, displacement: Array, delta_T: float, history: PlasticState) -> Array:
        """Return, at each Gauss point, the mean sigma_xx of its section."""
        if not self._geometric_nonlinearity:
            return np.zeros(self._areas.shape)
        sigma_xx = self._sigma_xx(self._gradients(displacement), delta_T, history)
        means = self._section_integrals(sigma_xx) / self._section_integrals(np.ones(1))
        return np.repeat(means[self._elements.sections], 3, axis=1)

    def internal_force(
        self, displacement: Array, delta_T: float, history: PlasticState, tension: Array
    ) -> Array:
        gradients = self._gradients(displacement)
        stresses = self._stresses(gradients, delta_T, history)
        stresses[:, element.SLOPE] += tension * gradients[:, element.SLOPE]
        return self._nodal_forces(stresses)

    def geometric_force(self, displacement: Array, delta_T: float, tension: Array) -> Array:
        gradients = self._gradients(displacement)
        stresses = np.zeros(gradients.shape)
        stresses[:, element.SLOPE] = tension * gradients[:, element.SLOPE]
        return self._nodal_forces(stresses)

    def _nodal_forces(self, stresses: Array) -> Array:
        weighted = stresses * self._scales * self._areas[:, None]
        forces = weighted.reshape(len(weighted), -1) @ _STACKED_GRADIENTS
        forces[self._interpolated] = (forces[self._interpolated, None] @ self._interpolations)[:, 0]
        return sum_by_index(self._unknowns, forces, self.force.size + 1)[:-1]

    def tangent_stiffness(
        self,
        displacement: Array,
        delta_T: float,
        history: PlasticState,
        tension: Array,
        bond_tangent: Array,
    ) -> BandMatrix:
        """The tangent is the elastic stiffness, plus the geometric one, less that lost to yield."""
        geometric = tension * self._areas * self._scales[:, element.SLOPE] ** 2
        triangles = geometric @ _PRODUCTS[element.SLOPE, element.SLOPE]

        strain = self._deviatoric_strain(self._gradients(displacement), delta_T)
        loss = self._law.lost_stiffness(strain, history)
        is_yielding = loss.any(axis=(1, 2, 3))
        yielding = self._metal[is_yielding]
        deviator = self._deviator[is_yielding] * self._scales[yielding, None, :4, 0]
        weighted_loss = loss[is_yielding] * self._areas[yielding, None, None]
        moduli = np.einsum("eak,eabp,ebl->eklp", deviator, weighted_loss, deviator, optimize=True)
        triangles[yielding] -= moduli.reshape(-1, 4 * 4 * 9) @ _PRODUCTS.reshape(4 * 4 * 9, -1)

        band = self._elastic_band + self._assemble_band(triangles)
        band[self.jumps, 0] += bond_tangent[:2]
        band[self.jumps.min(axis=0), np.ptp(self.jumps, axis=0)] += bond_tangent[2]
        return BandMatrix(band)

    def updated_history(
        self, displacement: Array, delta_T: float, history: PlasticState
    ) -> PlasticState:
        strain = self._deviatoric_strain(self._gradients(displacement), delta_T)
        return self._law.return_mapping(strain, history)

    def beam_response(
        self, displacement: Array, delta_T: float, history: PlasticState
    ) -> BeamResponse:
        elements = self._elements
        gradients = self._gradients(displacement)
        sigma_xx = self._sigma_xx(gradients, delta_T, history)
        gauss_heights = element.POINTS[element.NODES[1]] - 0.5
        lever_arms = np.repeat(elements.lever_arm, 3, axis=1)
        lever_arms += np.outer(elements.height, gauss_heights)
        integrands = (sigma_xx, sigma_xx * lever_arms, gradients[:, element.SLOPE])
        integrals = np.column_stack([self._section_integrals(values) for values in integrands])
        return BeamResponse(
            self._mesh.beam_sections(integrals.ravel()),
            float(self.force @ displacement),
            self._geometric_nonlinearity,
            self._mesh.layout.copies,
        )

    def plastic_strain_field(self, history: PlasticState) -> PlasticStrainField:
        """Return the plastic strain, with the rectangle that each Gauss point stands for."""
        elements = self._elements
        borders = np.cumsum([0, *element.WEIGHTS])
        # The axes are: x or y, element, Gauss point, and low or high.
        unit_spans = borders[element.NODES[..., None] + [0, 1]][:, None]
        sizes = np.array([elements.width, elements.height])[:, self._metal, None, None]
        x, y = elements.corner.T[:, self._metal, None, None] + sizes * unit_spans
        strain = history.equivalent_strain.ravel()
        return PlasticStrainField(x.reshape(-1, 2), y.reshape(-1, 2), strain)
