"""A layout's elements, supports and load, and all of that condensed onto the jumps across its plane."""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array, Index, Mask
from failmap.specimens import element, multifrontal
from failmap.specimens import plies as specimens_plies
from failmap.specimens.beams import Sections
from failmap.specimens.description import Laws, Layout, Part, Place, Span

FIXED = 0  # the unknown that stands for every displacement that is held
SLICE = 1 / 40  # of a block's depth: its sections within so short a length are taken as one


@dataclass(frozen=True)
class Elements:
    """The first axis of each is the elements."""

    unknowns: Index
    moduli: Array
    #: sigma_xx and sigma_yy for each kelvin, with no movement.
    locked: Array
    #: The x and the y of its lower left corner.
    corner: Array
    width: Array
    height: Array
    #: Its block's place in the layout, and the height of its middle above that block's.
    block: Index
    arm: Array
    #: The section that each of its three columns of Gauss points belongs to.
    sections: Index


@dataclass(frozen=True)
class Reduced:
    """Its unknowns are each opening, each sliding, any deflections that were kept, the size of the load, and the
    change of temperature. The last two rows of the matrix are those loads on the others, with their signs changed.
    """

    matrix: Array
    sections: dict[Part, Sections]


def _with_middles(lines: Array) -> Array:
    return np.insert(lines, np.arange(1, lines.size), (lines[1:] + lines[:-1]) / 2)


def _within(values: Array, span: Span) -> Mask:
    return (values >= span[0]) & (values <= span[1])


class Mesh:
    """On the lines `x` and `y`. The body is closed, and what lies above its plane also moves by the jumps."""

    def __init__(self, layout: Layout, laws: Laws, x: Array, y: Array) -> None:
        self.layout, self._lines = layout, (x, y)
        plies = specimens_plies.meshed(layout, laws)
        across, up = (x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2
        which = np.full((across.size, up.size), -1)
        for n, ply in enumerate(plies):
            which[np.ix_(_within(across, ply.block.x), _within(up, ply.y))] = n
        self._cells, self._ply = np.argwhere(which >= 0), which[which >= 0]
        self._block = np.array([layout.blocks.index(ply.block) for ply in plies])[self._ply]
        moduli = {solid: element.moduli(solid) for solid in {ply.solid for ply in plies}}
        self._moduli = np.array([moduli[ply.solid] for ply in plies])
        self.free_strain = specimens_plies.free_strain(layout, laws)
        self._locked = specimens_plies.locked_stresses(plies, self.free_strain)
        column, row = 2 * self._cells.T[:, :, None] + element.NODES[:, None]
        nodes, which = np.unique(column * 2 * y.size + row, return_inverse=True)
        self._nodes = which.reshape(column.shape)
        self._x, self._y = (
            _with_middles(x)[nodes // (2 * y.size)],
            _with_middles(y)[nodes % (2 * y.size)],
        )
        self._plane = np.flatnonzero(self._at(Place(layout.layer.x, (0, 0))))
        #: Of the plane's nodes.
        self.x = self._x[self._plane]
        self._free = self._numbered()
        self._jumps = np.full_like(self._free, FIXED)
        self._jumps[self._plane, ::-1] = (
            self._free.size + 1 + np.arange(2 * self.x.size).reshape(2, -1).T
        )
        #: The unknowns of the plane's openings, and of its slidings.
        self.jumps = self._jumps[self._plane].T[::-1]

    def lengths(self, span: Span) -> Array:
        """The length of a stretch of the plane that each of its nodes stands for."""
        within, found = _within(self.x, span), np.zeros(self.x.size)
        found[within] = element.line_shares(self.x[within])
        return found

    def _at(self, place: Place) -> Mask:
        return _within(self._x, place.x) & _within(self._y, place.y)

    def _numbered(self) -> Index:
        """The unknown of each node's u and v."""
        found = 1 + np.arange(2 * self._x.size).reshape(-1, 2)
        for face in (self._at(each.place) for each in self.layout.forces if each.gripped):
            found[face] = found[face.argmax(), 0], FIXED
        for hold in self.layout.holds:
            for direction in hold.directions:
                found[self._at(hold.place), "xy".index(direction)] = FIXED
        return found

    def nodes_of_unknowns(self) -> Index:
        """Nodes are numbered up each column in turn. The last two unknowns, which are the loads, are left out."""
        found = np.zeros(self.jumps.max() + 1, np.intp)
        found[self._free] = found[self._jumps] = np.arange(self._x.size)[:, None]
        return found

    def force(self) -> Array:
        """On each unknown, for a unit load."""
        total = np.zeros(self.jumps.max() + 3)
        for each in self.layout.forces:
            nodes, direction = np.flatnonzero(self._at(each.place)), "xy".index(each.direction)
            spread = element.line_shares(self._y[nodes]) if nodes.size > 1 else np.ones(1)
            for unknowns in [self._free, self._jumps] if sum(each.place.y) > 0 else [self._free]:
                np.add.at(total, unknowns[nodes, direction], each.share * spread / spread.sum())
        return total

    def deflections(self) -> Index:
        """Unknowns across the substrates' outer faces, at least half a thickness apart."""
        chosen = []
        for block in (each for each in self.layout.blocks if each.part is not Part.LAYER):
            face, last = (self._y == max(block.y, key=abs)) & (self._free[:, 1] != FIXED), -np.inf
            for node in np.flatnonzero(face)[::2]:
                if self._x[node] - last > (block.y[1] - block.y[0]) / 2:
                    chosen.append(self._free[node, 1])
                    last = self._x[node]
        return np.array(chosen, np.intp)

    def elements(self) -> Elements:
        (x, y), (column, row), load = self._lines, self._cells.T, self.jumps.max() + 1
        jumps = np.where(
            (y[row] == 0)[:, None, None], self._jumps[self._nodes[:, element.LOWEST]], FIXED
        )
        loads = np.tile([load, load + 1], (row.size, 1))
        width, height = np.diff(x)[column], np.diff(y)[row]
        return Elements(
            np.column_stack([self._free[self._nodes].reshape(-1, 18), jumps.reshape(-1, 6), loads]),
            self._moduli[self._ply],
            self._locked[self._ply],
            np.column_stack([x[column], y[row]]),
            width,
            height,
            self._block,
            y[row]
            + height / 2
            - np.array([sum(block.y) / 2 for block in self.layout.blocks])[self._block],
            self._section_numbers(),
        )

    def condensed(self, deflections: Index) -> Reduced:
        every = self.elements()
        shares = np.bincount(every.unknowns.ravel())
        force = self.force() / np.maximum(shares, 1)

        def elements(own: Index) -> multifrontal.Front:
            shape, unknowns = (
                (every.moduli[own], every.locked[own], every.width[own], every.height[own]),
                every.unknowns[own],
            )
            stiffness = element.stiffnesses(*shape)
            stiffness[:, element.LOAD] -= force[unknowns]
            stiffness[:, :, element.LOAD] -= force[unknowns]
            gauges = (3 * every.sections[own, :, None] + np.arange(3)).reshape(-1, 9)
            return multifrontal.assembled(
                unknowns, stiffness, gauges, element.resultants(*shape, every.arm[own])
            )

        kept = np.concatenate([self.jumps.ravel(), deflections, every.unknowns[0, element.LOAD :]])
        complete = shares.copy()
        complete[[FIXED, *kept]] = 0
        whole = multifrontal.condensed(self._cells, elements, complete)
        order = np.searchsorted(whole.unknowns, kept)
        sections = self.sections(every, whole.readings.take(order, axis=1))
        matrix = whole.stiffness[order][:, order]
        return Reduced((matrix + matrix.T) / 2, sections)

    def _section_numbers(self) -> Index:
        """Of each element's three columns of Gauss points."""
        x, column = self._lines[0], self._cells[:, 0]
        depth = min(
            block.y[1] - block.y[0] for block in self.layout.blocks if block.part is not Part.LAYER
        )
        slices = np.floor((element.columns(x[column], x[column + 1]) - x[0]) / (SLICE * depth))
        return np.unique(self._block[:, None] * (slices.max() + 1) + slices, return_inverse=True)[
            1
        ].reshape(-1, 3)

    def sections(self, elements: Elements, readings: Array) -> dict[Part, Sections]:
        """From three rows of `readings` for each: its integrals of sigma_xx, of that's moment, and of dv/dx."""
        numbers, found = elements.sections, {}
        areas = np.bincount(
            numbers.ravel(), element.column_areas(elements.width, elements.height).ravel()
        )
        means = readings.reshape(areas.size, 3, -1) / areas[:, None, None]
        means = means[..., 0] if readings.ndim == 1 else means
        for n, block in enumerate(self.layout.blocks):
            own, depth = np.unique(numbers[self._block == n]), block.y[1] - block.y[0]
            found[block.part] = Sections(
                areas[own], means[own, 0], 6 * means[own, 1] / depth, means[own, 2]
            )
        return found
