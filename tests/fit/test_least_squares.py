"""Least squares and its profile intervals, against the exact results of linear regression."""

import numpy as np
import pytest
from scipy import stats

from failmap.fit.least_squares import LeastSquares


@pytest.mark.parametrize("seed", range(3))
def test_a_straight_line_has_students_intervals(seed):
    rng = np.random.default_rng(seed)
    x = rng.uniform(-1, 2, 12)
    y = 0.7 * x - 0.4 + rng.normal(0, 0.2, x.size)
    problem = LeastSquares(
        lambda points: points[:, :1] * x + points[:, 1:] - y,
        lower=np.full(2, -5.0),
        upper=np.full(2, 5.0),
        degrees_of_freedom=x.size - 2,
    )
    profiles = problem.profiles(np.zeros(2))

    exact = stats.linregress(x, y)
    student_t = stats.t.ppf(0.975, x.size - 2)
    estimates = [(exact.slope, exact.stderr), (exact.intercept, exact.intercept_stderr)]
    for unknown, (value, standard_error) in enumerate(estimates):
        assert profiles.best[unknown] == pytest.approx(value, abs=1e-5)
        (interval,) = profiles.intervals(unknown)
        half_width = student_t * standard_error
        assert interval == pytest.approx([value - half_width, value + half_width], abs=1e-4)


def test_two_equal_minima_give_two_intervals():
    measured = np.array([3.9, 4.0, 4.1])
    problem = LeastSquares(lambda x: x**2 - measured, np.array([-5.0]), np.array([5.0]), 2)
    half_width = stats.t.ppf(0.975, 2) * stats.sem(measured)
    low, high = np.sqrt([4 - half_width, 4 + half_width])
    intervals = problem.profiles(np.ones(1)).intervals(0)
    assert np.array(intervals) == pytest.approx(np.array([[-high, -low], [low, high]]), abs=1e-4)


def test_a_plateau_leaves_the_interval_open_at_its_bound():
    """As when every test collapses, so that any toughness above some value fits."""
    measured = np.array([0.99, 1.0, 1.01])
    problem = LeastSquares(lambda x: np.minimum(x, 1) - measured, np.zeros(1), np.array([9.0]), 2)
    ((low, high),) = problem.profiles(np.array([0.5])).intervals(0)
    assert low == pytest.approx(1 - stats.t.ppf(0.975, 2) * stats.sem(measured), abs=1e-4)
    assert high == 9
