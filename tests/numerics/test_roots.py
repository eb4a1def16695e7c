"""The root finders, on functions whose roots are known exactly."""

import math

import pytest

from failmap import SolveError
from failmap.numerics import roots


def recording(function):
    """Return the function, and the list of the arguments that it is called with."""
    calls = []

    def recorded(x):
        calls.append(x)
        return function(x)

    return recorded, calls


def root_between(function, start, end, tolerance=1e-12):
    return roots.false_position(function, (start, function(start)), (end, function(end)), tolerance)


@pytest.mark.parametrize(("start", "end"), [(0, 2), (2, 0)])
def test_false_position_does_not_stall_on_a_convex_function(start, end):
    function, calls = recording(lambda x: x**3 - 2)
    assert root_between(function, start, end) == pytest.approx(2 ** (1 / 3), abs=1e-11)
    assert len(calls) <= 14  # plain false position takes about 50


def test_false_position_solves_a_straight_line_in_one_trial():
    function, calls = recording(lambda x: 4 * x - 1)
    assert root_between(function, 0, 1) == 0.25
    assert calls == [0, 1, 0.25]


def test_false_position_bisects_away_from_an_infinite_value():
    root = root_between(lambda x: math.inf if x > 2 else x * x - 2, 0, 10)
    assert root == pytest.approx(math.sqrt(2), abs=1e-11)


def test_false_position_raises_an_error_if_it_cannot_converge():
    with pytest.raises(SolveError, match="did not converge"):
        root_between(lambda x: math.copysign(math.inf, x - 1), 0, 1e30)


@pytest.mark.parametrize("guess", [1e-9, 0.01, 3, 500, 1e9])
def test_rising_root_from_any_guess_stays_within_its_bounds(guess):
    function, calls = recording(lambda size: math.log(size**2 / 9))
    assert roots.rising_root(function, guess, (1e-3, 1e3)) == pytest.approx(3, rel=2e-5)
    assert 0.999e-3 < min(calls) <= max(calls) < 1.001e3
    assert len(calls) <= 8


def test_rising_root_meets_a_tighter_tolerance():
    root = roots.rising_root(lambda size: size**2 - 2, 10, (0.1, 100), tolerance=1e-12)
    assert root == pytest.approx(math.sqrt(2), rel=1e-11)


@pytest.mark.parametrize(("root", "expected"), [(0.5, 0), (20, math.inf)])
def test_a_rising_root_outside_the_bounds_is_zero_or_infinite(root, expected):
    assert roots.rising_root(lambda size: size - root, 3, (1, 10)) == expected


def parabola(x):
    return 0.1 * (x - 1) * (x - 3)


@pytest.mark.parametrize(("start", "expected"), [(-2, 1), (1.8, 1), (2.2, 3), (4.5, 3)])
def test_nearest_root_searches_both_sides_and_repeats_no_call(start, expected):
    function, calls = recording(parabola)
    root = roots.nearest_root(function, start, (-3, 5), float, 1e-9)
    assert root == pytest.approx(expected, abs=1e-8)
    assert len(calls) == len(set(calls))


def test_nearest_root_measures_distance_by_the_size():
    assert roots.nearest_root(parabola, 2.2, (-3, 5), math.exp, 1e-9) == pytest.approx(1, abs=1e-8)


def test_nearest_root_finds_a_pair_of_roots_within_one_step():
    root = roots.nearest_root(lambda x: 0.15 * (x - 1.0) * (x - 1.12), 0.9, (-3, 5), float, 1e-9)
    assert root == pytest.approx(1, abs=1e-8)


def test_nearest_root_is_none_if_there_is_none():
    assert roots.nearest_root(lambda x: parabola(x) + 0.11, 0, (-3, 5), float, 1e-9) is None
