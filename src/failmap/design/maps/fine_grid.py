"""Resamples a map's cells on a finer grid, so that its contours and borders do not show the cells.

This is only for drawing. No direct solve checks it, and the map's table does not depend on it.
An array of cells has the shape (x cells, y cells), and a field has (x samples, y samples).
"""

from functools import cached_property

import numpy as np

from failmap.numerics import pchip
from failmap.numerics.ranges import Array, Index, Mask

#: About how many samples there are along each side.
SAMPLES = 240
#: In cells: the widths of the kernels that follow the cells closely, and that round their steps.
NARROW_KERNEL = 0.45
WIDE_KERNEL = 1.1
#: In samples: up to this distance from a border, that distance is estimated from a field's slope.
REACH = 8.0
#: The value of an indicator that is only just on one side of 0.
SLIGHT = 1e-4
#: An indicator draws a region's border if it disagrees with no more than this share of its cells.
DISAGREEMENT = 0.03


class FineAxis:
    """The samples along one axis, whose `cells` are its values in the units of the figure."""

    def __init__(self, cells: Array, is_log: bool) -> None:
        self.cells = cells
        self.is_log = is_log
        last = cells.size - 1
        #: Each sample's position, as a fractional index among the cells.
        self.positions = np.linspace(0, last, 1 + last * (1 + SAMPLES // cells.size))
        samples = np.interp(self.positions, np.arange(cells.size), self._linearised(cells))
        if is_log:
            samples = np.exp(samples)
        self.samples = np.clip(samples, cells[0], cells[-1])

    def _linearised(self, values: Array) -> Array:
        return np.log(values) if self.is_log else values

    def smoothing_weights(self, width: float) -> Array:
        """Return the weights of local linear regression, with the shape (samples, cells).

        The kernel is Gaussian, with a standard deviation of `width` cells. Unlike a weighted mean,
        this keeps a slope even at an edge.
        """
        offsets = np.arange(self.cells.size) - self.positions[:, None]
        kernel = np.exp(-((offsets / width) ** 2) / 2)
        first_moment = (kernel * offsets).sum(axis=1, keepdims=True)
        second_moment = (kernel * offsets**2).sum(axis=1, keepdims=True)
        weights = kernel * (second_moment - offsets * first_moment)
        return np.asarray(weights / weights.sum(axis=1, keepdims=True))

    def interpolate(self, values: Array, dimension: int) -> Array:
        """Interpolate one dimension of an array from the cells to the samples."""
        nodes = self._linearised(self.cells)
        return pchip.interpolate(nodes, values, self._linearised(self.samples), dimension)

    def nearest_samples(self, values: Array) -> Index:
        """Return the index of the sample that is nearest to each value."""
        return np.interp(values, self.samples, np.arange(self.samples.size)).round().astype(int)

    def nearest_cells(self, values: Array) -> Index:
        """Return the index of the cell that is nearest to each value."""
        return self.positions[self.nearest_samples(values)].round().astype(int)


class FineGrid:
    """A finer grid over a map's cells, of which some are blank. Points have the shape (n, 2)."""

    def __init__(self, x: FineAxis, y: FineAxis, is_blank: Mask) -> None:
        self.x = x
        self.y = y
        self.is_blank = is_blank

    def interpolate(self, values: Array) -> Array:
        """Return a field that has each cell's own value, and that overshoots nowhere.

        The method is monotone piecewise cubic Hermite interpolation (PCHIP), along x and then y.
        """
        along_x = self.x.interpolate(self._extended(values), 0)
        return self.y.interpolate(along_x, 1)

    def region(self, inside: Mask, indicator: Array | None) -> Array:
        """Return a field that is positive over the cells that are `inside`.

        Its border is the zero of `indicator`, if that agrees with nearly all of those cells.
        """
        if indicator is not None:
            indicator = np.nan_to_num(np.clip(indicator, -1, 1), nan=-1)
            disagrees = ((indicator > 0) != inside) & ~self.is_blank
            if disagrees.sum() <= DISAGREEMENT * inside.sum():
                indicator = np.where(disagrees, np.where(inside, SLIGHT, -SLIGHT), indicator)
                return self._smoothed(self._extended(indicator), NARROW_KERNEL)
        return self._outline(self._extended(inside.astype(float)))

    @cached_property
    def blank_field(self) -> Array:
        """A field that is positive over the blank cells."""
        return self._outline(self.is_blank.astype(float))

    def value_at(self, field: Array, points: Array) -> Array:
        """Return a field's value at the sample that is nearest to each point."""
        x, y = points.T
        return field[self.x.nearest_samples(x), self.y.nearest_samples(y)]

    def nearest_cells(self, points: Array) -> tuple[Index, Index]:
        """Return the indices of the cell that is nearest to each point."""
        x, y = points.T
        return self.x.nearest_cells(x), self.y.nearest_cells(y)

    def without_blanks(self, line: Array) -> Array:
        """Return a line's points, with NaN for those that lie over blank cells."""
        is_blank = self.value_at(self.blank_field, line) > 0
        return np.where(is_blank[:, None], np.nan, line)

    def _extended(self, values: Array) -> Array:
        """Fill the blank cells with the means of their neighbours, so that contours reach them."""
        values = np.where(self.is_blank, np.nan, values)
        while np.isnan(values).any() and not np.isnan(values).all():
            padded = np.pad(values, 1, constant_values=np.nan)
            neighbours = np.array(
                [padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]]
            )
            counts = (~np.isnan(neighbours)).sum(axis=0)
            means = np.nansum(neighbours, axis=0) / np.where(counts, counts, np.nan)
            values = np.where(np.isnan(values), means, values)
        return values

    def _smoothed(self, values: Array, width: float) -> Array:
        return self.x.smoothing_weights(width) @ values @ self.y.smoothing_weights(width).T

    def _outline(self, inside: Array) -> Array:
        """Return a field that is positive over the cells that are 1, with a rounded border.

        A region that is too thin to survive the rounding is kept.
        """
        rounded = self._smoothed(inside, WIDE_KERNEL) - 0.5
        sharp = self._smoothed(inside, NARROW_KERNEL) - 0.5
        return np.maximum(rounded, sharp - 0.4)


def partition(regions: list[Array]) -> list[Array]:
    """Adjust fields that are positive over their regions, so that the regions just meet.

    Each field becomes a signed distance to its border. A sample then belongs to the region in
    which it lies deepest, so two regions divide any gap or overlap between them.
    """
    depths = []
    for field in regions:
        slope = np.hypot(*np.gradient(field))
        depths.append(np.clip(field / (slope + 1e-12), -REACH, REACH))
    adjusted = []
    for depth in depths:
        others = [other for other in depths if other is not depth]
        adjusted.append(depth - np.max([np.full(depth.shape, -REACH), *others], axis=0))
    return adjusted
