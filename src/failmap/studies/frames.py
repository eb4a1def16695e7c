"""Exact contours in the (a/h, ls/h) plane. They come from the models, not from the grid."""

from collections.abc import Sequence

import numpy as np

from failmap.mechanics.ranges import Array
from failmap.mechanics.regimes import ABOVE_NET_SECTION
from failmap.models.base import Model
from failmap.studies.scenes import Frame, Level, Limits

SAMPLES = 300


def frame(models: Sequence[Model], xlim: Limits, ylim: Limits, levels: Sequence[float]) -> Frame:
    """A window, sampled closely wherever a curve turns sharply, and exactly where one of `levels` ends."""
    joint, regimes = models[0].joint, models[0].regimes
    samples = [
        np.geomspace(*xlim, SAMPLES),
        regimes.boundary - np.append(np.geomspace(min(ylim[0], 0.01) / 2, regimes.boundary, 40), 0),
    ]
    if joint.h_over_W:
        samples.append(joint.half_width * (1 - np.geomspace(1e-6, 0.5, 40)))
        samples.append(np.outer(joint.half_width * (1 - np.array(levels)), 1 - np.geomspace(1e-15, 0.05, 12)).ravel())
        samples.append(joint.half_width * np.array([0.0099, 0.00991, 0.00995, 0.01, 0.0101]))  # where 1% bites
    samples += [_crossings(model, np.array(levels)) for model in models if model.two_equations]
    a = np.unique(np.concatenate(samples))
    a = a[(a >= xlim[0]) & (a <= xlim[1]) & (joint.ligament(a) > 0)]
    return Frame(xlim, ylim, a, regimes.border(a), regimes.boundary, joint.half_width)


def _crossings(model: Model, t: Array) -> Array:
    """The a/h at which each level of each equation meets the border. Both rise with a, so bisection finds it."""
    low = np.zeros((2, t.size))
    high = low + min(model.regimes.boundary, model.joint.half_width * (1 - 1e-9))
    for _ in range(52):
        middle = (low + high) / 2
        short, long = model.contour(middle, t)
        below = np.array([short[0], long[1]]) < model.regimes.border(middle)
        low, high = np.where(below, middle, low), np.where(below, high, middle)
    return np.append(low, high)


def contours(model: Model, window: Frame, levels: Sequence[float]) -> dict[float, Level]:
    """The contour of each level of tau_f/tau_y."""
    short, long = model.contour(window.a, np.array(levels)[:, None])
    unsafe = [model.flags(window.a, np.array(t)).get(ABOVE_NET_SECTION) for t in levels]
    return {t: Level(short[i], long[i], model.two_equations, unsafe[i]) for i, t in enumerate(levels)}
