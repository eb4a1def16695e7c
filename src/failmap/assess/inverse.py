"""The inverse questions, in ratios: how long a crack, and how much toughness."""

import numpy as np

from failmap.mechanics import closed_form
from failmap.mechanics.ranges import Array, Mask
from failmap.mechanics.regimes import BETWEEN_EQUATIONS
from failmap.models.base import Model

SECTIONS, ROUNDS = 8, 5  # a bracket is cut into eight, five times, and then crossed by a straight line
AT_COLLAPSE = 1e-4  # a load this close to the net-section limit is taken to have reached it


def capacity(model: Model, a: Array, ls: float) -> Array:
    """What a joint is credited with: the model's strength, but never more than its ligament can carry."""
    return np.minimum(model.strength(a, np.array(ls)).tau_f_over_tau_y, model.joint.ligament(a))


def crack_range(model: Model) -> tuple[float, float]:
    """The a/h within which a critical crack is sought."""
    covered = model.covers["a_over_h"]
    widest = model.covers.get("a_over_W")
    return max(covered.low, 1e-8), min(
        covered.high, 1e10, model.joint.half_width * (widest.high if widest else 1 - 1e-9)
    )


def critical_crack(model: Model, ls: float, t: Array) -> Array:
    """The smallest a/h that fails under each load t; 0 if it lies below `crack_range`, infinite if above.

    The closed form jumps at its border, so both sides of it are tried, and the first failure is taken.
    """
    whole = crack_range(model)
    # A crack in the layer alone gives the likely range, which costs the full field far fewer solves.
    alone, ratio = ls / closed_form.short_ls(np.ones(1), t), model.joint.plane_strain_ratio
    longest = min(3 * max(ratio, 1) * alone.max(), model.joint.half_width * (1 - 0.9 * t.min()))
    likely = np.clip([min(0.5 * min(ratio, 1) * alone.min(), 0.1 * longest), longest], *whole)
    border = model.regimes.boundary - ls + np.array([-1e-12, 0])
    for low, high in (likely, whole):
        trials = np.unique(np.append(np.geomspace(low, high, 25), border[(border > low) & (border < high)]))
        strengths = capacity(model, trials, ls)
        first = np.searchsorted(-np.minimum.accumulate(strengths), -t)
        inside = (first > 0) & (first < trials.size)
        if inside.all():
            break
    found = np.where(first == 0, 0.0, np.inf)
    if not inside.any():
        return found
    t, ends = t[inside], first[inside, None] + np.array([-1, 0])
    brackets, values = trials[ends], strengths[ends]
    for _ in range(ROUNDS):
        distinct, which = np.unique(brackets, axis=0, return_inverse=True)
        cuts = np.geomspace(distinct[:, 0], distinct[:, 1], SECTIONS + 1, axis=1)
        strengths = capacity(model, cuts, ls)[which.ravel()]
        first = np.clip(np.argmax(strengths <= t[:, None], axis=1), 1, SECTIONS)
        ends = first[:, None] + np.array([-1, 0])
        brackets, values = (np.take_along_axis(cuts[which.ravel()], ends, 1), np.take_along_axis(strengths, ends, 1))
    share = (values[:, 0] - t) / np.maximum(values[:, 0] - values[:, 1], 1e-300)
    found[inside] = brackets[:, 0] + np.clip(share, 0, 1) * np.diff(brackets)[:, 0]
    return found


def critical_crack_near(model: Model, ls: float, t: float, guess: float) -> float:
    """As `critical_crack`, in few solves, for a model whose strength falls with a and is dear to find."""
    from scipy.optimize import brentq

    known: dict[float, float] = {}

    def margin(a: float) -> float:
        if a not in known:
            known[a] = float(capacity(model, np.array([a]), ls)[0]) - t
        return known[a]

    low, high = crack_range(model)
    a, step = min(max(guess, low), high), 1.05
    holds = margin(a) > 0
    while True:
        other = min(a * step, high) if holds else max(a / step, low)
        if other == a:
            return np.inf if holds else 0.0
        if (margin(other) > 0) != holds:
            return float(brentq(margin, min(a, other), max(a, other), rtol=1e-4))
        a, step = other, step**3


def least_ls(model: Model, a: Array, t: Array, exactly: bool = False) -> Array:
    """The least ls/h with which each crack carries t > 0; NaN if the ligament cannot.

    Where the closed form jumps over t, that is its border, unless the crack must fail at `exactly` t.
    """
    found = np.full(a.size, np.nan)
    carried = ~model.joint.collapses(a, t)
    ls, status = model.required_ls(a[carried], t[carried])
    found[carried] = np.where((status == BETWEEN_EQUATIONS) & (not exactly), model.regimes.border(a[carried]), ls)
    return found


def measured_ls(model: Model, a: Array, t: Array) -> tuple[Array, Mask]:
    """The ls/h of tests that failed at t, and where it is only a lower bound.

    Past the strength threshold or at collapse, the load hardly depends on toughness. All that such a test shows
    is that the crack did not grow sooner.
    """
    telling = np.minimum(model.regimes.strength_threshold, model.joint.ligament(a) * (1 - AT_COLLAPSE))
    bound = t > telling
    found = least_ls(model, a, np.minimum(t, telling), exactly=True)
    if (jumped := bound & np.isnan(found)).any():
        found[jumped] = least_ls(model, a[jumped], telling[jumped])
    return found, bound
