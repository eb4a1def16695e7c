"""The censored log-normal likelihood of some failure loads, written as a sum of squares.

The logarithm y of a test's load is normal about its prediction f, with a standard deviation sigma.
A run-out was stopped unbroken, so it is right-censored: its strength is only known to exceed y.
With n tests that broke, the deviance, -2 ln(likelihood), is a constant plus

    D = n ln(sigma^2) + S / sigma^2 - 2 sum of ln Phi((f - y) / sigma).

S is the sum of (y - f)^2 over the tests that broke. The last sum is over the run-outs, and Phi is
the standard normal distribution function. With sigma at its maximum-likelihood value, the misfit is

    M = n exp(D / n - 1).

M rises with D, so least squares on M gives the maximum-likelihood fit, and an F test on M is a
likelihood-ratio test. If every test broke, sigma^2 = S / n and M is simply S.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from failmap.numerics.ranges import Array, Mask

#: A run-out has no effect if ln of its predicted strength is this far above ln of its load.
SAFE_MARGIN = 50.0
MAX_NEWTON_STEPS = 30


def log_moments(mean: float, variation: float, count: int) -> tuple[float, float]:
    """Return the mean of ln(load) over `count` tests, and their sum of squares about that mean.

    The loads are taken as log-normal. `variation` is their sample standard deviation over `mean`.
    """
    variance = math.log1p(variation**2 * (count - 1) / count)
    return math.log(mean) - variance / 2, count * variance


@dataclass(frozen=True)
class CensoredSample:
    """The loads of a table, in which each row is one test, the mean of several, or a run-out.

    The methods take `predicted`, which holds ln of each row's strength along its last axis.
    """

    ln_loads: Array
    #: How many tests each row stands for. A row that is excluded stands for none.
    counts: Array
    #: The sum of squares of each row's tests about their own mean.
    within_squares: Array
    is_run_out: Mask

    @property
    def broken_count(self) -> int:
        """The number n of tests that broke."""
        return int(self.counts[~self.is_run_out].sum())

    def ideal_prediction(self) -> Array:
        """Return the prediction that fits every row as well as is possible."""
        return np.where(self.is_run_out, self.ln_loads + SAFE_MARGIN, self.ln_loads)

    def without(self, rows: Sequence[int]) -> "CensoredSample":
        """Return the sample with some rows excluded. Every row keeps its index."""
        is_excluded = np.isin(np.arange(self.counts.size), rows)
        return replace(
            self,
            counts=np.where(is_excluded, 0, self.counts),
            within_squares=np.where(is_excluded, 0, self.within_squares),
        )

    def weighted_errors(self, predicted: Array) -> Array:
        """Return y - f of each row, times the square root of its count.

        A run-out has an error only if its predicted strength is below its load.
        """
        errors = self.ln_loads - predicted
        return np.sqrt(self.counts) * np.where(self.is_run_out, np.maximum(errors, 0), errors)

    def residuals(self, predicted: Array) -> Array:
        """Return, for each of several predictions, a row of numbers whose squares add up to M."""
        errors, margins = self._errors_and_margins(predicted)
        if not margins.size:
            return errors
        sigma = self._likeliest_sigma(errors, margins)
        run_out_terms = np.sqrt(-2 * special.log_ndtr(margins / sigma))
        terms = np.hstack([errors / sigma, run_out_terms])
        # The mean square is D / n - ln(sigma^2), so that M = n sigma^2 exp(mean square - 1).
        mean_square = np.maximum(_row_sums(terms**2) / self.broken_count, 1e-300)
        return terms * sigma * np.sqrt(np.exp(mean_square - 1) / mean_square)

    def misfit(self, predicted: Array) -> float:
        """Return the misfit M of one prediction."""
        return float(np.sum(self.residuals(predicted[None]) ** 2))

    def scatter(self, predicted: Array, unknown_count: int) -> float:
        """Return sigma for one prediction, corrected for the degrees of freedom that a fit used."""
        sigma = self._likeliest_sigma(*self._errors_and_margins(predicted[None])).item()
        n = self.broken_count
        return sigma * math.sqrt(n / (n - unknown_count))

    def _errors_and_margins(self, predicted: Array) -> tuple[Array, Array]:
        """Return the errors whose squares add up to S, and the margin f - y of each run-out."""
        errors = self.weighted_errors(predicted)[:, ~self.is_run_out]
        within_rows = np.full((len(predicted), 1), math.sqrt(self.within_squares.sum()))
        margins = (predicted - self.ln_loads)[:, self.is_run_out & (self.counts > 0)]
        return np.hstack([errors, within_rows]), margins

    def _likeliest_sigma(self, errors: Array, margins: Array) -> Array:
        """Return the maximum-likelihood sigma of each prediction, as a column.

        Newton's method is applied to h = 1 / sigma, in which the log-likelihood L is concave. With
        z = h (f - y) and the inverse Mills ratio m = Phi'(z) / Phi(z) of each run-out,

            h L' = n - S h^2 + sum of z m,    -h^2 L'' = n + S h^2 + sum of z^2 m (z + m).
        """
        n = self.broken_count
        squares = np.maximum(_row_sums(errors**2), 1e-24)
        h = np.sqrt(n / (squares + _row_sums(np.minimum(margins, 0) ** 2)))
        for _ in range(MAX_NEWTON_STEPS):
            z = margins * h
            m = math.sqrt(2 / math.pi) / special.erfcx(-z / math.sqrt(2))
            slope = n - squares * h**2 + _row_sums(z * m)
            curvature = n + squares * h**2 + _row_sums(z**2 * m * (z + m))
            relative_step = np.maximum(slope / curvature, -0.5)  # h must stay positive
            h *= 1 + relative_step
            if np.abs(relative_step).max() < 1e-9:
                break
        return 1 / h


def _row_sums(values: Array) -> Array:
    return values.sum(axis=1, keepdims=True)
