"""The values of ls at which a column of a lap's map is solved directly, and the curve through them.

As in `lap_model`, s is a cell's failure load over its collapse load. A column's ln(s) rises with
ln(ls), first with a slope of about 1/2, and then levels off. The knee between may be sharp, or even
a jump. So the rows start far apart, and a gap is halved where its interpolation is uncertain.

The knee moves along ls as the crack grows, but stays at about the same s. A column is therefore
held as ln(s) against the skewed coordinate u = ln(ls) + `SKEW` ln(s). Against u, a jump is a ramp
and a knee is blunter, so the columns of like cracks can be interpolated at equal u.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from failmap.numerics import pchip
from failmap.numerics.load_scale import COLLAPSED
from failmap.numerics.ranges import Array

#: A fraction of the collapse load below this counts as no strength.
NO_STRENGTH = 2e-5
#: The relative error of a fraction below this is not controlled.
SMALL_STRENGTH = 0.02
#: A map's own rows are solved if they are no more than one for each such ratio of ls.
EXACT_ROW_RATIO = 2.0
#: Otherwise, the greatest ratio between the first rows, and the most times that a gap is halved.
FIRST_ROW_RATIO = 4.0
MAX_HALVINGS = 3
#: The estimated relative error in s at which a gap is halved.
TOLERANCE = 5e-3
SKEW = 3.0
#: The spacing of the values of u at which a column is held.
SPACING = 0.02


@dataclass(frozen=True)
class Rows:
    """The values of ls at which every column is solved, in rising order."""

    fracture_lengths: tuple[float, ...]
    #: Whether they are the map's own rows. None are then added, and nothing is skewed.
    are_exact: bool

    @classmethod
    def covering(cls, ls: Array) -> Self:
        """Return the rows of a map over these values of ls: the same values, if they are few."""
        span = math.log(ls.max() / ls.min())
        if np.unique(ls).size <= math.ceil(span / math.log(EXACT_ROW_RATIO)) + 2:
            return cls(tuple(np.unique(ls).tolist()), are_exact=True)
        count = max(math.ceil(span / math.log(FIRST_ROW_RATIO)) + 1, 4)
        return cls(tuple(np.geomspace(ls.min(), ls.max(), count).tolist()), are_exact=False)

    @property
    def expected_solves(self) -> int:
        """About how many cells of a column are solved."""
        count = len(self.fracture_lengths)
        return count if self.are_exact else count + 6

    @property
    def _skew(self) -> float:
        return 0.0 if self.are_exact else SKEW

    @cached_property
    def _grid(self) -> Array:
        """The values of u at which a column is held."""
        log_rows = np.log(self.fracture_lengths)
        least = log_rows[0] + self._skew * math.log(NO_STRENGTH / 2)
        return np.union1d(np.arange(least, log_rows[-1], SPACING), log_rows)

    def column(self, solve: Callable[[float], float]) -> Array:
        """Return a column, from a function that gives s at any ls by a direct solve."""
        log_ls = np.log(self.fracture_lengths)
        log_s = np.log(self._first_fractions(solve))
        if log_s.size == 1:
            return log_s
        least_gap = 1.5 * (log_ls[1] - log_ls[0]) / 2**MAX_HALVINGS
        while not self.are_exact:
            errors = _midpoint_errors(log_ls, log_s) * (np.diff(log_ls) > least_gap)
            gap = errors.argmax()
            if errors[gap] < TOLERANCE:
                break
            middle = log_ls[gap : gap + 2].mean()
            log_ls = np.insert(log_ls, gap + 1, middle)
            log_s = np.insert(log_s, gap + 1, math.log(solve(math.exp(middle))))

        # Beyond the rows, the column goes on straight. Only its neighbours' rows reach there.
        u = log_ls + self._skew * np.maximum.accumulate(log_s)
        inside = np.clip(self._grid, u[0], u[-1])
        first_slope, *_, last_slope = np.repeat(np.diff(log_s) / np.diff(u), 2)
        slopes = np.where(self._grid < u[0], first_slope, last_slope)
        return np.asarray(pchip.interpolate(u, log_s, inside) + slopes * (self._grid - inside))

    def _first_fractions(self, solve: Callable[[float], float]) -> list[float]:
        fractions = [solve(self.fracture_lengths[0])]
        for ls in self.fracture_lengths[1:]:
            last = fractions[-1]
            previous = fractions[-2] if len(fractions) > 1 else 0
            has_levelled = previous > max(NO_STRENGTH, last * (1 - 1e-5))
            if last > COLLAPSED or has_levelled:  # more toughness will add no more strength
                fractions.append(last)
            else:
                fractions.append(solve(ls))
        return fractions

    def curve(self, column: Array) -> tuple[Array, Array]:
        """Return rising values of ln(ls) from the first row to the last, and ln(s) at each."""
        along_column = np.maximum.accumulate(self._grid - self._skew * column)
        first, last = np.log(self.fracture_lengths)[[0, -1]]
        is_between = (along_column > first) & (along_column < last)
        log_ls = np.concatenate([[first], along_column[is_between], [last]])
        return log_ls, np.interp(log_ls, along_column, column)

    def difference(self, predicted: Array, column: Array) -> float:
        """Return the relative difference in s that two columns are within, over 95% of u.

        The rest is left out because the rows locate a jump only roughly, however close the columns
        are. The difference at equal u is scaled to that at equal ls, for a slope of 1/2.
        """
        log_ls = self._grid - self._skew * column
        first, last = np.log(self.fracture_lengths)[[0, -1]]
        counts = (log_ls >= first) & (log_ls <= last) & (column > math.log(SMALL_STRENGTH))
        differences = np.append(0, np.abs(predicted - column)[counts])
        return (1 + self._skew / 2) * float(np.percentile(differences, 95))


def _midpoint_errors(log_ls: Array, log_s: Array) -> Array:
    """Estimate the error in the middle of each gap between rows.

    It is half the difference between the parabolas through the gap and the next row on either side.
    They agree if a corner lies in the middle, so it is no less than half of their mean bulge.
    """
    gaps = np.diff(log_ls)
    curvatures = np.diff(np.diff(log_s) / gaps) / (gaps[1:] + gaps[:-1])
    curvatures = np.concatenate([curvatures[:1] / 2, curvatures, curvatures[-1:] / 2])
    weights = np.minimum(np.exp(log_s[1:]) / SMALL_STRENGTH, 1)
    doubt = np.maximum(np.abs(np.diff(curvatures)), np.abs(curvatures[1:] + curvatures[:-1]) / 2)
    return np.asarray(weights * doubt * gaps**2 / 8)
