"""A layout's elements, unknowns, supports and load; and all of that condensed onto the crack plane.

The mesh has no duplicate nodes along the crack. Instead, each node of the plane y = 0 has two more
unknowns, its opening and its sliding, which displace the elements just above it.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array, Index, Mask
from failmap.specimens.description import ElasticLaws, Layout, Part, Place, Span
from failmap.specimens.elements import element, multifrontal, plies, rows, tapers
from failmap.specimens.elements.beam_sections import BeamSections
from failmap.specimens.elements.multifrontal import sum_by_index

#: The unknown that stands for every displacement that is held at 0.
FIXED = 0
#: Gauss points within this length along x, over the thinner substrate, form one beam section.
SECTION_LENGTH = 1 / 40


@dataclass(frozen=True)
class MeshElements:
    """The elements of a mesh, which are the first axis of each field."""

    #: The mesh's number for each of the element's 26 unknowns.
    unknowns: Index
    #: See `element.gradient_moduli` and `plies.thermal_stress`.
    moduli: Array
    thermal_stress: Array
    #: The x and the y of the lower left corner, and the size, of its part within the material.
    corner: Array
    width: Array
    height: Array
    #: The index of its block in the layout.
    block: Index
    #: At each of its three columns of Gauss points: the beam section that the column belongs to,
    #: the block's thickness, and the height of the element's middle above the block's.
    sections: Index
    block_depth: Array
    lever_arm: Array
    #: The block's thickness in the element's column of the mesh, where a chamfer is a staircase.
    meshed_depth: Array


class Mesh:
    """The mesh of a layout on the lines `x` and `y`.

    The `free_parts` can strain across their width, and the others are in plane strain.

    The unknowns are numbered in this order: `FIXED`, each node's u and v, the plane's openings, its
    slidings, the load, and the temperature change. Nodes are numbered up each column in turn.
    """

    def __init__(
        self,
        layout: Layout,
        laws: ElasticLaws,
        x: Array,
        y: Array,
        free_parts: Collection[Part] = (),
    ) -> None:
        self.layout = layout
        self.laws = laws
        self.free_parts = free_parts
        #: The strains for each kelvin from which displacements are counted.
        self.free_strain = plies.free_strain(layout, laws)

        laminae = plies.meshed_laminae(layout, laws, free_parts)
        lamina_of_cell = np.full((x.size - 1, y.size - 1), -1)
        for index, lamina in enumerate(laminae):
            in_columns = _within(_middles(x), lamina.block.x)
            in_rows = _within(_middles(y), lamina.y)
            lamina_of_cell[np.ix_(in_columns, in_rows)] = index
        bottom, top = self._filled_fractions(x, y)
        lamina_of_cell[top - bottom < tapers.LEAST_FRACTION] = -1

        # An element begins in each cell that lies in a lamina and is not merged with the one below.
        is_tapered = (top - bottom < 1).any(axis=0)
        is_needed = np.isin(y, [0, *(face for lamina in laminae for face in lamina.y)])
        is_needed |= np.append(is_tapered, False) | np.append(False, is_tapered)
        is_kept = rows.kept_lines(x, y, is_needed)
        is_element = (lamina_of_cell >= 0) & is_kept[1::2, :-1]
        self._cells = np.argwhere(is_element)
        spans = rows.spans(y, is_kept, self._cells)
        lowest_y, height = spans.within_material(bottom[is_element], top[is_element])
        self.interpolated = rows.interpolated_elements(spans, lowest_y, height)
        nodes, self._node_x, self._node_y = _numbered_nodes(x, self._cells[:, 0], spans)

        plane_nodes = np.flatnonzero(self._nodes_at(Place(layout.layer.x, (0, 0))))
        #: The position of each node of the crack's plane.
        self.x = self._node_x[plane_nodes]
        self._node_unknowns = self._numbered_displacements()
        first_jump = self._node_unknowns.size + 1
        #: The unknowns of the plane's openings and of its slidings, with the shape (2, nodes).
        self.jumps = first_jump + np.arange(2 * self.x.size).reshape(2, -1)
        self._node_jumps = np.full_like(self._node_unknowns, FIXED)
        self._node_jumps[plane_nodes, ::-1] = self.jumps.T  # sliding is along x, opening along y
        self._load_unknown = first_jump + self.jumps.size

        self.elements = self._elements(
            x, lowest_y, height, nodes, laminae, lamina_of_cell[is_element]
        )

    def _filled_fractions(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Return where each cell's material begins and ends, as fractions of the cell's height."""
        lowest = np.full((x.size - 1, 1), -np.inf)
        highest = -lowest
        for block in self.layout.substrates:
            if block.taper:
                outer_face = block.y_at(tapers.local_depths(block, self.laws, _middles(x)))
                limit = highest if block.part is Part.SUBSTRATE else lowest
                limit[:, 0] = outer_face
        fractions = (np.array([lowest, highest]) - y[:-1]) / np.diff(y)
        bottom, top = np.clip(fractions.round(9), 0, 1)
        return bottom, top

    def _nodes_at(self, place: Place) -> Mask:
        return _within(self._node_x, place.x) & _within(self._node_y, place.y)

    def _numbered_displacements(self) -> Index:
        """Return the unknown of each node's u and v. The nodes of a gripped face share one u."""
        unknowns = 1 + np.arange(2 * self._node_x.size).reshape(-1, 2)
        for force in self.layout.forces:
            if force.gripped:
                face = self._nodes_at(force.place)
                unknowns[face] = unknowns[face.argmax(), 0], FIXED
        for support in self.layout.supports:
            for direction in support.directions:
                unknowns[self._nodes_at(support.place), "xy".index(direction)] = FIXED
        return unknowns

    def _elements(
        self,
        x: Array,
        lowest_y: Array,
        height: Array,
        nodes: Index,
        laminae: list[plies.Lamina],
        lamina_of: Index,
    ) -> MeshElements:
        """Describe the elements, from the nine `nodes` and the lamina of each."""
        column = self._cells[:, 0]
        width = np.diff(x)[column]
        jumps = self._node_jumps[nodes[:, element.LOWEST_NODES]]
        loads = np.tile([self._load_unknown, self._load_unknown + 1], (column.size, 1))
        unknowns = [self._node_unknowns[nodes].reshape(-1, 18), jumps.reshape(-1, 6), loads]

        solids = [lamina.solid for lamina in laminae]
        moduli = {solid: element.gradient_moduli(solid) for solid in set(solids)}
        stresses = {solid: plies.thermal_stress(solid, self.free_strain) for solid in moduli}

        blocks = self.layout.blocks
        block = np.array([blocks.index(lamina.block) for lamina in laminae])[lamina_of]
        gauss_x = x[column, None] + np.outer(width, element.POINTS)
        block_depth = np.zeros(gauss_x.shape)
        block_middle = np.zeros(gauss_x.shape)
        for index, part in enumerate(blocks):
            in_block = block == index
            block_depth[in_block] = tapers.local_depths(part, self.laws, gauss_x[in_block])
            block_middle[in_block] = part.y_at(block_depth[in_block] / 2)

        slices = np.floor((gauss_x - x[0]) / (SECTION_LENGTH * self.layout.least_depth))
        _, sections = np.unique(block[:, None] * (slices.max() + 1) + slices, return_inverse=True)
        return MeshElements(
            unknowns=np.column_stack(unknowns),
            moduli=np.array([moduli[solid] for solid in solids])[lamina_of],
            thermal_stress=np.array([stresses[solid] for solid in solids])[lamina_of],
            corner=np.column_stack([x[column], lowest_y]),
            width=width,
            height=height,
            block=block,
            sections=sections.reshape(-1, 3),
            block_depth=block_depth,
            lever_arm=(lowest_y + height / 2)[:, None] - block_middle,
            meshed_depth=block_depth[:, 1],
        )

    def tributary_lengths(self, span: Span) -> Array:
        """Return the length of a stretch of the plane that each of the plane's nodes stands for."""
        is_inside = _within(self.x, span)
        lengths = np.zeros(self.x.size)
        lengths[is_inside] = element.tributary_lengths(self.x[is_inside])
        return lengths

    def nodes_of_unknowns(self) -> Index:
        """Return the node of each displacement and each jump."""
        nodes = np.zeros(self._load_unknown, np.intp)
        nodes[self._node_unknowns] = nodes[self._node_jumps] = np.arange(self._node_x.size)[:, None]
        return nodes

    def unit_force(self) -> Array:
        """Return the force on each unknown, for a load of 1 N per mm of width."""
        total = np.zeros(self._load_unknown + 2)
        for force in self.layout.forces:
            nodes = np.flatnonzero(self._nodes_at(force.place))
            component = "xy".index(force.direction)
            weights = np.ones(1)
            if nodes.size > 1:
                weights = element.tributary_lengths(self._node_y[nodes])
            nodal_forces = force.share * weights / weights.sum()
            np.add.at(total, self._node_unknowns[nodes, component], nodal_forces)
            if sum(force.place.y) > 0:  # a node on the plane then moves with the jump too
                np.add.at(total, self._node_jumps[nodes, component], nodal_forces)
        return total

    def face_deflections(self) -> list[int]:
        """Return unknowns v along the substrates' outer faces, at least half a thickness apart.

        Those of a tapered substrate are along its bonded face, which is flat.
        """
        is_free = self._node_unknowns[:, 1] != FIXED
        chosen = []
        for block in self.layout.substrates:
            bonded_y, outer_y = block.faces
            face_y = bonded_y if block.taper else outer_y
            face = self._nodes_at(Place(block.x, (face_y, face_y)))
            last_x = -np.inf
            for node in np.flatnonzero(face & is_free)[::2]:
                if self._node_x[node] - last_x > block.depth / 2:
                    chosen.append(self._node_unknowns[node, 1])
                    last_x = self._node_x[node]
        return chosen

    def condensed(self, deflections: list[int]) -> tuple[Array, dict[Part, BeamSections]]:
        """Return the matrix and the beam sections that static condensation leaves.

        The unknowns that remain are the openings, the slidings, the `deflections`, the load, and
        the temperature change. The matrix's last two rows are the forces of those two on the
        others, with their signs changed.
        """
        elements = self.elements
        properties = elements.moduli, elements.thermal_stress, elements.width, elements.height
        matrices = element.matrices(*properties)
        resultants = element.resultants(*properties, elements.lever_arm)
        resultants = resultants.reshape(-1, 9, element.SIZE)
        indices = self.interpolated.indices
        interpolations = self.interpolated.interpolations
        matrices[indices] = interpolations.mT @ matrices[indices] @ interpolations
        resultants[indices] = resultants[indices] @ interpolations

        # The elements that have an unknown share the force on it.
        element_counts = np.bincount(elements.unknowns.ravel())
        forces = (self.unit_force() / np.maximum(element_counts, 1))[elements.unknowns]
        matrices[:, element.LOAD] -= forces
        matrices[:, :, element.LOAD] -= forces
        outputs = (3 * elements.sections[:, :, None] + np.arange(3)).reshape(-1, 9)

        kept = [*self.jumps.ravel(), *deflections, self._load_unknown, self._load_unknown + 1]
        unassembled = multifrontal.Front(elements.unknowns, matrices, outputs, resultants)
        front = multifrontal.condense(unassembled, self._cells, np.array([FIXED, *kept]))
        matrix = front.stiffness[1:, 1:]
        return (matrix + matrix.T) / 2, self.beam_sections(front.output_rows[:, 1:])

    def beam_sections(self, integrals: Array) -> dict[Part, BeamSections]:
        """Return each block's sections.

        `integrals` has three rows for each section: the integrals of sigma_xx, of its moment, and
        of dv/dx. It is a vector, or else has a column for each unknown.
        """
        elements = self.elements
        column_areas = element.column_areas(elements.width, elements.height)
        meshed_areas = sum_by_index(elements.sections, column_areas)
        # The stresses are those of a section's force and moment on its true thickness.
        true_areas = column_areas * elements.block_depth / elements.meshed_depth[:, None]
        areas = sum_by_index(elements.sections, true_areas)
        section_moduli = sum_by_index(elements.sections, true_areas * elements.block_depth / 6)
        divisors = np.column_stack([areas, section_moduli, meshed_areas])
        means = integrals.reshape(areas.size, 3, -1) / divisors[..., None]
        if integrals.ndim == 1:
            means = means[..., 0]
        sections = {}
        for index, block in enumerate(self.layout.blocks):
            own = np.unique(elements.sections[elements.block == index])
            membrane_stress, bending_stress, slope = means[own].swapaxes(0, 1).copy()
            sections[block.part] = BeamSections(areas[own], membrane_stress, bending_stress, slope)
        return sections


def _numbered_nodes(x: Array, columns: Index, spans: rows.Spans) -> tuple[Index, Array, Array]:
    """Return the nine nodes of each element, and the x and the y of each node."""
    across, up = element.NODES
    node_columns = 2 * columns[:, None] + across
    heights = ((2 - up) * spans.lower[:, across] + up * spans.upper[:, across]) / 2
    distinct_heights, node_rows = np.unique(heights, return_inverse=True)
    stride = distinct_heights.size
    grid_nodes, nodes = np.unique(node_columns * stride + node_rows, return_inverse=True)
    return nodes, _with_middles(x)[grid_nodes // stride], distinct_heights[grid_nodes % stride]


def _middles(lines: Array) -> Array:
    return (lines[1:] + lines[:-1]) / 2


def _with_middles(lines: Array) -> Array:
    return np.insert(lines, np.arange(1, lines.size), _middles(lines))


def _within(values: Array, span: Span) -> Mask:
    return (values >= span[0]) & (values <= span[1])
