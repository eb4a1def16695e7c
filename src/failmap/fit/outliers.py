"""The test for outliers: an F test of the fit without a row, with Bonferroni's correction.

Let the misfit be M with a row of k tests, and M' without it, which leaves nu degrees of freedom.
If that row is like the others, then

    F = ((M - M') / k) / (M' / nu)

has the F distribution with (k, nu) degrees of freedom. For one test, F is the square of its
externally studentised residual. Its p-value is multiplied by the number of rows, because the worst
row was picked. For tests of one joint this is Grubbs's test.

One outlier can mask another. So several rows are removed in turn, and all those up to the last
significant one are named.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from failmap.fit.least_squares import DIFFERENCE_STEP, difference_stencil
from failmap.fit.search import FitProblem
from failmap.numerics.ranges import Array

#: The significance level for the first row that is removed, and for each further one.
FIRST_SIGNIFICANCE = 0.02
FURTHER_SIGNIFICANCE = 0.002
#: At most `MAX_OUTLIERS` rows are named, and at most one for every `ROWS_PER_OUTLIER`.
MAX_OUTLIERS = 5
ROWS_PER_OUTLIER = 3
#: How many rows are tried for each removal.
SUSPECT_COUNT = 3
#: An outlier must miss the fit of the other rows by this much in ln(load), and also by this many
#: times their scatter.
MIN_ERROR = 0.05
MIN_ERROR_IN_SCATTERS = 2.5
#: Another row may as well be at fault if the misfit without it is within this many variances.
RIVAL_VARIANCES = 4


@dataclass(frozen=True)
class Outliers:
    """The rows of a table that lie far from the others, by their indices."""

    rows: tuple[int, ...] = ()
    #: Rows that may as well be at fault, as when only two tests fix a property and they disagree.
    rivals: tuple[int, ...] = ()


@dataclass(frozen=True)
class _Deletion:
    """The best fit after one more row is removed."""

    row: int
    problem: FitProblem
    best: Array
    misfit: float


def find_outliers(problem: FitProblem, best: Array, starts: Array) -> Outliers:
    """Return the outliers, as the surrogate has them. `best` is the fit to all the rows.

    `starts` are points all over the bounds, since the remaining rows may fit far from `best`.
    """
    sample = problem.sample
    row_count = sample.counts.size
    misfit = problem.least_squares.squares(best[None]).item()
    outliers = Outliers()
    removed_rows = []
    significance = FIRST_SIGNIFICANCE
    for removed_count in range(np.clip(row_count // ROWS_PER_OUTLIER, 1, MAX_OUTLIERS)):
        deletions = _deletions(problem, best, starts)
        if not deletions:
            break
        deletion, *alternatives = deletions
        removed_rows.append(deletion.row)
        problem = deletion.problem
        best = deletion.best

        least_squares = problem.least_squares
        variance = least_squares.variance(deletion.misfit)
        k = sample.counts[deletion.row]
        F = max(misfit - deletion.misfit, 0) / k / variance
        p_value = special.fdtrc(k, least_squares.degrees_of_freedom, F)
        is_significant = p_value * (row_count - removed_count) < significance

        errors = np.abs(sample.ln_loads - problem.predicted(best[None])[0])
        min_error = max(MIN_ERROR, MIN_ERROR_IN_SCATTERS * math.sqrt(variance))
        if is_significant and errors[removed_rows].min() > min_error:
            rival_misfit = deletion.misfit + RIVAL_VARIANCES * variance
            rivals = [other.row for other in alternatives if other.misfit < rival_misfit]
            outliers = Outliers(tuple(sorted(removed_rows)), tuple(rivals))
        misfit = deletion.misfit
        significance = FURTHER_SIGNIFICANCE
    return outliers


def _deletions(problem: FitProblem, best: Array, starts: Array) -> list[_Deletion]:
    """Return the fit without each suspect that can be spared, with the least misfit first."""
    deletions = []
    for row in _suspects(problem, best):
        reduced = problem.without([row])
        if reduced.least_squares.degrees_of_freedom > 0:
            minimum, misfit = reduced.least_squares.minimum(np.vstack([best, starts]))
            deletions.append(_Deletion(row, reduced, minimum, misfit))
    return sorted(deletions, key=lambda deletion: deletion.misfit)


def _suspects(problem: FitProblem, best: Array) -> list[int]:
    """Return the rows whose removal would lower the misfit most, if the model were linear.

    That fall is e^2 / (1 - h), for a row with the error e and the leverage h. The leverages are
    the diagonal of the hat matrix, which is the Jacobian times its pseudo-inverse.
    """
    sample = problem.sample
    predicted = problem.predicted(difference_stencil(best))
    weights = np.sqrt(np.where(sample.is_run_out, 0, sample.counts))
    jacobian = (predicted[1:] - predicted[0]).T / DIFFERENCE_STEP * weights[:, None]
    leverages = np.sum(jacobian * np.linalg.pinv(jacobian, 1e-3).T, axis=1)
    falls = sample.weighted_errors(predicted[0]) ** 2 / np.maximum(1 - leverages, 1e-3)
    worst_rows = np.argsort(-falls)[:SUSPECT_COUNT].tolist()
    return [row for row in worst_rows if falls[row] > 0]
