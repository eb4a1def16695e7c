"""Values at a grid's cells as smooth fields, so that their contours do not show the grid."""

from functools import cached_property

import numpy as np

from failmap.numerics.ranges import Array, Index, Mask

FINE = 240  # samples a side, at least
BLUR = 1.1  # cells, over which the steps of a region's outline are rounded
REACH = 8.0  # samples, within which the distance to a border is told from a field's slope
FLAT = 1e-4  # a lead that is only just to one side of 0


def _at_steps(values: Array, steps: Array, is_log: bool) -> Array:
    found = np.interp(steps, np.arange(values.size), np.log(values) if is_log else values)
    return np.clip(np.exp(found) if is_log else found, values[0], values[-1])


def _spread(steps: Array, count: int, width: float) -> Array:
    """Weights that fit a line through the cells near each step. A slope is kept, even at an edge."""
    offsets = np.arange(count) - steps[:, None]
    weights = np.exp(-((offsets / width) ** 2) / 2)
    first, second = ((weights * offsets**power).sum(axis=1, keepdims=True) for power in (1, 2))
    weights = weights * (second - offsets * first)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def tiled(regions: list[Array]) -> list[Array]:
    """Fields that are above 0 in the same regions, but for any gap or overlap between two, which they share."""
    depths = [
        np.clip(each / (np.hypot(*np.gradient(each)) + 1e-12), -REACH, REACH) for each in regions
    ]
    beyond = np.full(depths[0].shape, -REACH)
    return [
        own - np.max([beyond, *(each for each in depths if each is not own)], axis=0)
        for own in depths
    ]


class MapField:
    """A finer grid over the cells, of which some are blank."""

    def __init__(self, x: Array, y: Array, x_is_log: bool, y_is_log: bool, is_blank: Mask) -> None:
        self.is_blank = is_blank
        self._is_log = x_is_log, y_is_log
        self._cell_axes = x, y
        self._steps = [
            np.linspace(0, each.size - 1, 1 + (each.size - 1) * (1 + FINE // each.size))
            for each in (x, y)
        ]
        self.x, self.y = (
            _at_steps(x, self._steps[0], x_is_log),
            _at_steps(y, self._steps[1], y_is_log),
        )

    def _filled(self, values: Array) -> Array:
        """Carried on into the blank cells, so that contours reach their edge."""
        values = np.where(self.is_blank, np.nan, values)
        while np.isnan(values).any() and not np.isnan(values).all():
            padded = np.pad(values, 1, constant_values=np.nan)
            beside = np.array(
                [padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]]
            )
            counts = (~np.isnan(beside)).sum(axis=0)
            values = np.where(
                np.isnan(values),
                np.nansum(beside, axis=0) / np.where(counts, counts, np.nan),
                values,
            )
        return values

    def _finer(self, values: Array, width: float) -> Array:
        across, up = (
            _spread(steps, count, width)
            for steps, count in zip(self._steps, values.shape, strict=True)
        )
        return np.asarray(across @ values @ up.T)

    def smooth(self, values: Array) -> Array:
        return self._finer(self._filled(values), 0.45)

    def through(self, values: Array) -> Array:
        """Interpolate by monotone cubics, so that the field has each cell's own value and overshoots nowhere."""
        from scipy.interpolate import PchipInterpolator

        field = self._filled(values)
        for dimension, (cells, samples) in enumerate(
            zip(self._cell_axes, (self.x, self.y), strict=True)
        ):
            if self._is_log[dimension]:
                cells, samples = np.log(cells), np.log(samples)
            field = PchipInterpolator(cells, field, axis=dimension)(samples)
        return field

    def _outline(self, inside: Array) -> Array:
        """Above 0 within the cells that are 1. A region that is too thin to be rounded stays as it is."""
        rounded, plain = self._finer(inside, BLUR) - 0.5, self._finer(inside, 0.45) - 0.5
        return np.asarray(np.maximum(rounded, plain - 0.4))

    def region(self, inside: Mask, lead: Array | None) -> Array:
        """Above 0 inside it. Its border is the `lead`'s, if that agrees with nearly all of its cells."""
        if lead is not None:
            lead = np.nan_to_num(np.clip(lead, -1, 1), nan=-1)
            differs = ((lead > 0) != inside) & ~self.is_blank
            if differs.sum() <= 0.03 * inside.sum():
                return self.smooth(np.where(differs, np.where(inside, FLAT, -FLAT), lead))
        return self._outline(self._filled(inside.astype(float)))

    @cached_property
    def blankness(self) -> Array:
        return self._outline(self.is_blank.astype(float))

    def _samples(self, points: Array) -> tuple[Index, Index]:
        across, up = (
            np.interp(at, axis, np.arange(axis.size))
            for at, axis in zip(points.T, (self.x, self.y), strict=True)
        )
        return across.round().astype(int), up.round().astype(int)

    def at(self, field: Array, points: Array) -> Array:
        """Return a field's value at each point."""
        return np.asarray(field[self._samples(points)])

    def cells(self, points: Array) -> tuple[Index, Index]:
        """The nearest to each point."""
        across, up = self._samples(points)
        return self._steps[0][across].round().astype(int), self._steps[1][up].round().astype(int)

    def outside_blanks(self, line: Array) -> Array:
        return np.where(self.blankness[self._samples(line)][:, None] > 0, np.nan, line)
