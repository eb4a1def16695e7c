"""Exact contours in the (a/h, ls/h) plane. They come from the models, not from the grid."""

from collections.abc import Sequence

import numpy as np

from failmap.models.centre_crack import Contours, Level
from failmap.studies.scenes import Frame, Limits

SAMPLES = 300


def frame(models: Sequence[Contours], xlim: Limits, ylim: Limits, levels: Sequence[float]) -> Frame:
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
    samples += [model.corners(np.array(levels)) for model in models]
    a = np.unique(np.concatenate(samples))
    a = a[(a >= xlim[0]) & (a <= xlim[1]) & (joint.ligament(a) > 0)]
    return Frame(xlim, ylim, a, regimes.border(a), regimes.boundary, joint.half_width)


def contours(model: Contours, window: Frame, levels: Sequence[float]) -> dict[float, Level]:
    """The contour of each level of tau_f/tau_y."""
    found = model.contour(window.a, np.array(levels)[:, None])
    unsafe = [None] * len(levels) if found.unsafe is None else found.unsafe
    return {t: Level(found.short[i], found.long[i], found.broken, unsafe[i]) for i, t in enumerate(levels)}
