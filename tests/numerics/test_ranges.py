"""Ranges of valid values, and the errors for values outside them."""

import math

import numpy as np
import pint
import pytest

from failmap import InputError
from failmap.numerics.ranges import FINITE, POSITIVE, Range, broadcast


@pytest.mark.parametrize(
    ("valid", "text", "inside", "outside"),
    [
        (Range(1, 2), "from 1 to 2", [1, 1.5, 2], [0.999, 2.001]),
        (Range(1, 2, open=True), "between 1 and 2, exclusive", [1.001, 1.999], [1, 2]),
        (Range(0), "at least 0", [0, 1e300], [-1e-300]),
        (Range(0, open=True), "greater than 0", [1e-300], [0]),
        (FINITE, "finite", [-1e300, 0, 1e300], []),
    ],
)
def test_a_range_holds_what_its_text_says(valid, text, inside, outside):
    assert str(valid) == text
    assert valid.holds(np.array(inside)).all()
    assert not valid.holds(np.array([*outside, math.nan, math.inf, -math.inf])).any()


def test_an_end_that_is_missed_only_by_rounding_is_inside():
    assert Range(0.1, 0.3).holds(0.1 + 0.2)
    assert not Range(0.1, 0.3).holds(0.3 + 1e-10)


def test_check_returns_floats_and_lets_missing_values_pass():
    array = POSITIVE.check("x", [[1, None], [3, math.nan]])
    assert array.dtype == float
    np.testing.assert_array_equal(array, [[1, math.nan], [3, math.nan]])
    np.testing.assert_array_equal(POSITIVE.check("x", np.ma.array([1, -1], mask=[0, 1])), array[0])
    assert POSITIVE.check("x", []).size == 0


def test_check_names_the_first_value_out_of_range_even_beside_a_missing_one():
    with pytest.raises(InputError, match="x is 7; here it must be from 0 to 5"):
        Range(0, 5).check("x", [1, math.nan, 7, -9], "here ")


def test_a_quantity_is_converted_before_it_is_checked():
    units = pint.UnitRegistry()
    assert Range(79, 81).scalar("x", 4 * units.cm / (0.5 * units.mm)) == pytest.approx(80)
    assert Range(3, 4).scalar("x", 180 * units.degree, "radian") == pytest.approx(math.pi)
    with pytest.raises(InputError, match="x is in millimeter, but it must be a ratio"):
        POSITIVE.check("x", 3 * units.mm)


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ([1, 2], "one number, not an array"),
        (math.nan, "x is nan; it must be greater than 0"),
        ("1", "must be a real number"),
        (True, "must be a real number"),
        (1j, "must be a real number"),
        ([[1], [1, 2]], "must be a real number"),
    ],
)
def test_scalar_refuses_all_but_one_real_number(value, words):
    with pytest.raises(InputError, match=words):
        POSITIVE.scalar("x", value)


def test_broadcast_gives_one_shape_or_names_the_shapes():
    a, b = broadcast(a=np.zeros((2, 1)), b=np.zeros(3))
    assert a.shape == b.shape == (2, 3)
    with pytest.raises(InputError, match=r"a \(2,\) and b \(3,\)"):
        broadcast(a=np.zeros(2), b=np.zeros(3))
