"""Scatter that reaches outside what is modelled."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from failmap.joint.probability import importance_sampling
from failmap.joint.probability.importance_sampling import Samples
from failmap.joint.probability.inputs import Inputs
from failmap.joint.probability.reliability import OutOfModel
from failmap.joint.probability.response_surface import ResponseSurface
from failmap.joint.scatter import NORMAL, Scatter

CHECKED = 128  # of the samples about each centre
WORTH_SAYING = 1e-3  # of a chance of leaving the range, beside that of failure


def _has_either_sign(scatter: Scatter) -> bool:
    return scatter.is_signed or scatter.name == "shear_stress"


def outside(surface: ResponseSurface, drawn: Samples) -> tuple[OutOfModel, ...]:
    least = max(WORTH_SAYING * drawn.probability()[0], 1e-12)
    return tuple(
        each
        for each in (*_not_positive(surface.inputs, drawn), *_not_covered(surface, drawn))
        if each.probability > least
    )


def _not_positive(inputs: Inputs, drawn: Samples) -> Iterator[OutOfModel]:
    for i, each in enumerate(inputs.each):
        if each.distribution == NORMAL and not _has_either_sign(each):
            zero = -each.mean / each.sd
            failing = (drawn.weights * ((drawn.u[..., i] < zero) & drawn.fails)).sum(axis=1).mean()
            yield OutOfModel(
                f"{each.key} is below 0, and is taken as next to 0",
                float(special.ndtr(zero)),
                float(failing),
            )


def _not_covered(surface: ResponseSurface, drawn: Samples) -> Iterator[OutOfModel]:
    """From some of the samples."""
    inputs, some = surface.inputs, np.arange(drawn.u.shape[1]) % importance_sampling.EACH < CHECKED
    values, fails, weights = (
        inputs.values(drawn.u[0, some]),
        drawn.fails[0, some],
        drawn.weights[0, some] / some.mean(),
    )
    least = [-np.inf if _has_either_sign(each) else 1e-8 * each.mean for each in inputs.each]
    reasons = {
        i: surface.refusal(values[i]) for i in np.flatnonzero((values > least).all(axis=1)).tolist()
    }
    if refused := [i for i, reason in reasons.items() if reason]:
        example = reasons[max(refused, key=lambda i: weights[i])]
        yield OutOfModel(
            f"the model does not cover the joint, and is extrapolated (as where {example})",
            float(min(weights[refused].sum(), 1)),
            float(weights[refused] @ fails[refused]),
        )
