"""The substrates over a crack, as beams clamped at its tips. Lengths are over h, and t is the load over yield."""

import math
from collections.abc import Callable

from failmap.loading import Loading
from failmap.sandwich.parameters import Joint


def _ls(joint: Joint, loading: Loading, a: float, depth: float, t: float) -> float:
    """ls at failure for a >> H, from G = 4 tau^2 a^2/(E1' H) in shear and 4 sigma^2 a^4/(3 E1' H^3) in tension."""
    shape = a**2 / depth if loading is Loading.SHEAR else a**4 / (3 * depth**3)
    return 4 / math.pi * t**2 * shape / joint.plane_strain_ratio


def depth_at_failure(joint: Joint, loading: Loading, a: float, ls: float, t: float) -> float:
    """The H/h at which beams alone would fail. The layer's own give makes the true one greater."""
    return float((_ls(joint, loading, a, 1, t) / ls) ** (1 if loading is Loading.SHEAR else 1 / 3))


def crack_at_failure(joint: Joint, loading: Loading, ls: float, t: float) -> float:
    """The a/h at which beams alone would fail."""
    unit = _ls(joint, loading, 1, joint.substrate_thickness_over_h, t)
    return float((ls / unit) ** (1 / 2 if loading is Loading.SHEAR else 1 / 4))


def substrate_stress(loading: Loading, a_over_H: float, t: float) -> float:
    """An estimate, on the high side, of the greatest equivalent stress in a substrate, over the layer's yield stress.

    In shear the beam takes up the force t a, off its axis, which gives 4 t a/H; an eighth is added for where that
    force enters. In tension it is taken as simply supported at the ends of the zones, which the yielding layer
    lets it approach.
    """
    if loading is Loading.SHEAR:
        return t * math.hypot(4.5 * a_over_H, math.sqrt(3))
    return t * (1 + 3 * a_over_H**2 / (1 - t)) if t < 1 else math.inf if a_over_H else t


def stress_under_both(a_over_H: float, normal: float, shear: float, tensile_yield: float) -> float:
    """The sum of the two estimates, which is on the high side again. The stresses share any one unit."""
    opening = (
        tensile_yield * substrate_stress(Loading.TENSION, a_over_H, normal / tensile_yield)
        if a_over_H
        else normal
    )
    return opening + substrate_stress(Loading.SHEAR, a_over_H, shear)


def _last_elastic(is_elastic: Callable[[float], bool], high: float) -> float:
    """The greatest value from 0 to `high` at which the substrates are elastic."""
    low = 0.0
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if is_elastic(middle) else (low, middle)
    return low


def load_at_yield(loading: Loading, a_over_H: float, strength: float) -> float:
    """The load t at which substrates yield, whose `strength` is over the layer's yield stress."""
    return _last_elastic(lambda t: substrate_stress(loading, a_over_H, t) < strength, strength)


def span_at_yield(loading: Loading, t: float, strength: float) -> float:
    """The a/H at which they yield under t > 0; 0 if they do without a crack."""
    longest = max(strength / t, math.sqrt(strength / t))
    return _last_elastic(
        lambda a_over_H: substrate_stress(loading, a_over_H, t) < strength, longest
    )
