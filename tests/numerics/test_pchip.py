"""Monotone cubic interpolation, against SciPy's."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from failmap.numerics import pchip


@given(st.integers(0, 10**6), st.integers(2, 9), st.sampled_from([0, 1]))
def test_it_gives_scipys_values(seed, count, axis):
    rng = np.random.default_rng(seed)
    nodes = np.cumsum(rng.uniform(0.01, 2, count))
    values = np.moveaxis(rng.normal(size=(count, 4)).round(1), 0, axis)  # some neighbours are equal
    x = np.append(nodes, rng.uniform(nodes[0], nodes[-1], 30))
    expected = PchipInterpolator(nodes, values, axis=axis)(x)
    assert pchip.interpolate(nodes, values, x, axis) == pytest.approx(expected, abs=1e-12)
