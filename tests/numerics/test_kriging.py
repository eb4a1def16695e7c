"""Kriging, against functions whose values are known everywhere."""

import numpy as np
import pytest

from failmap.numerics import kriging


def grid(count):
    x, y = np.meshgrid(np.linspace(0, 1, count), np.linspace(0, 1, count))
    return np.column_stack([x.ravel(), y.ravel()])


def two_quantities(points):
    x, y = points.T
    return np.column_stack([np.sin(3 * x) + y**2, np.exp(x * y)])


def fit(points, values):
    return kriging.fit(points, values, np.ones_like(values))


BETWEEN = np.random.default_rng(1).uniform(size=(200, 2))


def test_distances_are_euclidean():
    points = np.array([[0.0, 0], [3, 4]])
    others = np.array([[0.0, 0], [3, 0], [-2, -8]])
    assert kriging.distances(points, others) == pytest.approx(
        np.array([[0, 3, np.sqrt(68)], [5, 4, 13]])
    )


def test_the_data_are_reproduced_with_no_error():
    points = grid(5)
    values = two_quantities(points)
    prediction, error = fit(points, values).at(points)
    assert prediction == pytest.approx(values, abs=1e-7)
    assert error.max() < 1e-4


def test_a_constant_is_exact_everywhere():
    prediction, error = fit(grid(3), np.full((9, 1), 7.0)).at(BETWEEN)
    assert (prediction == 7).all()
    assert (error == 0).all()


def test_two_points_give_the_solution_by_hand():
    """The covariance is (1 + d/2) exp(-d/2) + 1 + x x', and the mean of the data is 2."""
    coupling = 1.5 * np.exp(-0.5) + 1
    weights = np.array([-3 - coupling, 2 + coupling]) / (6 - coupling**2)
    covariances = [1.125 * np.exp(-0.125) + 1, 1.375 * np.exp(-0.375) + 1.25]
    interpolant = fit(np.array([[0.0], [1.0]]), np.array([[1.0], [3.0]]))
    prediction, _ = interpolant.at(np.array([[0.25]]))
    assert prediction.item() == pytest.approx(2 + weights @ covariances, rel=1e-9)


def test_a_residual_is_the_error_when_its_point_is_left_out():
    points = np.linspace(0, 1, 7)[:, None]
    values = np.array([[1.0], [-2], [4], [0], [3], [-5], [-1]])  # the mean is 0 with or without [3]
    others = fit(np.delete(points, 3, axis=0), np.delete(values, 3, axis=0))
    prediction, _ = others.at(points[[3]])
    assert fit(points, values).residuals[3] == pytest.approx(-prediction[0], rel=1e-6)


def test_convergence_is_of_second_order_as_for_a_natural_cubic_spline():
    x = BETWEEN[:, :1]
    errors = []
    for count in (9, 17):
        points = np.linspace(0, 1, count)[:, None]
        prediction, _ = fit(points, np.exp(2 * points)).at(x)
        errors.append(np.abs(prediction - np.exp(2 * x)).max())
    assert errors[0] / errors[1] > 3.5


@pytest.mark.parametrize("count", [5, 9])
def test_the_error_estimate_has_the_size_of_the_error(count):
    """It is an estimate and not a bound, so it is compared in the root mean square."""
    prediction, estimate = fit(grid(count), two_quantities(grid(count))).at(BETWEEN)
    error = prediction - two_quantities(BETWEEN)
    assert 0.5 < np.linalg.norm(estimate) / np.linalg.norm(error) < 5


@pytest.mark.parametrize(("relevant", "irrelevant"), [(0, 1), (1, 0)])
def test_a_coordinate_without_effect_is_scaled_down(relevant, irrelevant):
    points = np.random.default_rng(2).uniform(size=(30, 2))
    scales = fit(points, np.sin(5 * points[:, [relevant]])).scales
    assert scales[relevant] == 1
    assert scales[irrelevant] < 0.2
