"""When the substrates over a crack would yield, by the beam estimate. Stresses are over the layer's yield."""

import math
from collections.abc import Callable

from failmap.mechanics import beam
from failmap.mechanics.loading import Loading


def _last_elastic(is_elastic: Callable[[float], bool], high: float) -> float:
    """The greatest value from 0 to `high` at which they are."""
    low = 0.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if is_elastic(middle) else (low, middle)
    return low


def load_at_yield(loading: Loading, a_over_H: float, strength: float) -> float:
    """The load t at which substrates of that strength yield."""
    return _last_elastic(lambda t: beam.substrate_stress(loading, a_over_H, t) < strength, strength)


def span_at_yield(loading: Loading, t: float, strength: float) -> float:
    """The a/H at which they yield under t > 0; 0 if they do without a crack."""
    longest = max(strength / t, math.sqrt(strength / t))
    return _last_elastic(lambda a_over_H: beam.substrate_stress(loading, a_over_H, t) < strength, longest)
