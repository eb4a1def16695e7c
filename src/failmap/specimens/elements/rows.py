"""Rows of the grid that are merged in its wide columns, and the elements that result.

The thin rows along the crack's plane are needed at a crack tip, where the columns are as narrow. In
a wide column, nothing can vary over so short a distance, and those rows are merged.

A vertical line of the mesh has the nodes of the wider column beside it. Where the other column has
more rows, the nodes of its edge are hanging nodes: their displacements are interpolated, so the
mesh stays conforming. The same interpolation serves a cell that is cut as `tapers` describes.
"""

from dataclasses import dataclass

import numpy as np

from failmap.numerics.ranges import Array, Index, Mask
from failmap.specimens.elements import element

#: A column leaves out the lines that are nearer to the plane than this fraction of its width.
NEAREST_LINE = 0.2


@dataclass(frozen=True)
class Spans:
    """The y between which some elements' nodes lie, with the shape (elements, 3).

    The three are for the nodes of the left edge, of the middle and of the right edge. The middle
    ones span the element itself, and the others may span more.
    """

    lower: Array
    upper: Array

    def within_material(self, bottom: Array, top: Array) -> tuple[Array, Array]:
        """Return the lowest y and the height of each element's part between two fractions."""
        heights = (self.upper - self.lower)[:, 1]
        return self.lower[:, 1] + bottom * heights, (top - bottom) * heights


@dataclass(frozen=True)
class InterpolatedElements:
    """The elements that have hanging nodes or that a taper cuts, with their `interpolations`."""

    indices: Index
    interpolations: Array


def kept_lines(x: Array, y: Array, is_needed: Mask) -> Mask:
    """Say which of the lines `y` each column of nodes has, with the shape (node columns, lines)."""
    widths = np.diff(x)
    node_widths = np.zeros(2 * x.size - 1)
    node_widths[1::2] = widths
    node_widths[::2] = np.maximum(np.append(widths, 0), np.append(0, widths))
    return is_needed | (np.abs(y) >= NEAREST_LINE * node_widths[:, None])


def spans(y: Array, is_kept: Mask, cells: Index) -> Spans:
    """Return the spans of the elements that begin in some cells, each a column and a row."""
    lines = np.arange(is_kept.shape[1])
    at_or_below = np.maximum.accumulate(np.where(is_kept, lines, 0), axis=1)
    at_or_above = np.minimum.accumulate(np.where(is_kept, lines, lines[-1])[:, ::-1], axis=1)
    column, row = cells.T[:, :, None]
    node_columns = 2 * column + np.arange(3)
    return Spans(y[at_or_below[node_columns, row]], y[at_or_above[:, ::-1][node_columns, row + 1]])


def interpolated_elements(spans: Spans, lowest_y: Array, height: Array) -> InterpolatedElements:
    """Return the elements that do not fill all three of their spans."""
    span_heights = spans.upper - spans.lower
    indices = np.flatnonzero((span_heights != height[:, None]).any(axis=1))
    bottom = (lowest_y[:, None] - spans.lower) / span_heights
    top = bottom + height[:, None] / span_heights
    return InterpolatedElements(indices, interpolations(bottom[indices], top[indices]))


def interpolations(bottom: Array, top: Array) -> Array:
    """Return the matrices that give the 26 unknowns of each element, from those of its nodes.

    `bottom` and `top` are the element's limits as fractions of its three spans.
    """
    heights = bottom[..., None] + (top - bottom)[..., None] * [0, 0.5, 1]
    up_a_column = element.shape_functions(heights)
    by_node = np.einsum("cd,ecrs,ij->ecridsj", np.eye(3), up_a_column, np.eye(2))
    matrices = np.zeros((len(bottom), element.SIZE, element.SIZE))
    matrices[:, :18, :18] = by_node.reshape(-1, 18, 18)
    # A jump moves the material as the node above it does.
    matrices[:, :18, 18:24] = by_node[:, :, :, :, :, 0].reshape(-1, 18, 6)
    matrices[:, 24:, 24:] = np.eye(2)
    return matrices
