"""A joint's scattered inputs, and the joint at any values of them."""

import math
from collections.abc import Callable

import numpy as np

from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.scatter import LOGNORMAL, NORMAL, Scatter
from failmap.loading import Loading
from failmap.numerics.ranges import Array

LOADS = ("shear_stress", "normal_stress", "force")
TURN = 0.06  # radians by which the load turns, to count as one standard deviation
VANISHING = 1e-9  # of its mean: a size or a property is taken to be no less


def _weibull(mean: float, sd: float) -> Callable[[Array], Array]:
    from scipy import optimize, special, stats

    def excess(ln_shape: float) -> float:
        shape = math.exp(ln_shape)
        return float(
            special.gammaln(1 + 2 / shape)
            - 2 * special.gammaln(1 + 1 / shape)
            - math.log1p((sd / mean) ** 2)
        )

    shape = math.exp(optimize.brentq(excess, -2, 16))
    law = stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))
    return lambda u: np.where(
        u < 0, law.ppf(special.ndtr(-np.abs(u))), law.isf(special.ndtr(-np.abs(u)))
    )


def value_of(scatter: Scatter) -> Callable[[Array], Array]:
    """The input as a function of u. It has the mean and the sd that were given."""
    mean, sd = scatter.mean, scatter.sd
    if scatter.distribution == NORMAL:
        return lambda u: mean + sd * u
    if scatter.distribution == LOGNORMAL:
        spread = math.sqrt(math.log1p((sd / mean) ** 2))
        return lambda u: mean * np.exp(spread * u - spread**2 / 2)
    return _weibull(mean, sd)


class Inputs:
    """The random inputs of a design under a load case. Those two hold the means."""

    def __init__(self, design: JointDesign, load_case: LoadCase) -> None:
        self.design = design
        self.load_case = load_case
        self.each = design.scattered_inputs(load_case)
        self.means = np.array([each.mean for each in self.each])
        self._functions = [value_of(each) for each in self.each]

    def __len__(self) -> int:
        return len(self.each)

    def values(self, u: Array) -> Array:
        """The inputs are the last axis of both. A shear that reverses is as bad as it was."""
        found = []
        for i, (scatter, function) in enumerate(zip(self.each, self._functions, strict=True)):
            value = function(np.clip(u[..., i], -30, 30))
            value = np.abs(value) if scatter.name == "shear_stress" else value
            found.append(
                value if scatter.is_signed else np.maximum(value, VANISHING * scatter.mean)
            )
        return np.stack(found, axis=-1)

    def with_mean_loads(self, values: Array) -> Array:
        is_load = [each.name in LOADS for each in self.each]
        return np.where(is_load, self.means, values)

    def u_of_means(self) -> Array:
        trials = np.linspace(-1, 2, 61)
        values = self.values(np.repeat(trials[:, None], len(self), axis=1))
        return np.array(
            [
                np.interp(each.mean, column, trials)
                for each, column in zip(self.each, values.T, strict=True)
            ]
        )

    def joint(self, values: Array) -> tuple[JointDesign, LoadCase]:
        """Return the design and the load case whose random inputs have these values."""
        by_input = dict(zip(self.each, values.tolist(), strict=True))
        return self.design.at(by_input), self.load_case.at(by_input)

    def _load(self, values: Array, word: str, mode: Loading | None = None) -> Array:
        """One of each joint's loads. Compression is no load, and nor is a stress in a mode that does not arise."""
        column = next((i for i, each in enumerate(self.each) if each.name == word), None)
        given = (
            np.full(len(values), getattr(self.load_case, word) or 0.0)
            if column is None
            else values[:, column]
        )
        return np.asarray(np.maximum(given, 0) * (mode is None or mode in self.design.modes))

    def _stresses(self, values: Array) -> tuple[Array, Array]:
        return self._load(values, "normal_stress", Loading.TENSION), self._load(
            values, "shear_stress", Loading.SHEAR
        )

    def loads(self, values: Array) -> Array:
        """Each joint's force, or the length of the vector of its two stresses."""
        return np.asarray(self._load(values, "force") + np.hypot(*self._stresses(values)))

    def scale(self, values: Array) -> float:
        """One joint's load by that measure, over its load as its subject measures it: under both, by the shear."""
        normal, shear = (float(each[0]) for each in self._stresses(values[None]))
        return math.hypot(normal, shear) / shear if shear else 1.0

    def places(self, values: Array) -> Array:
        """What the capacity depends on, each in about its own standard deviations. Rows are joints."""
        found = [np.zeros((len(values), 0))]
        for each, column in zip(self.each, values.T, strict=True):
            if each.name in LOADS:
                continue
            if each.is_signed:
                found.append((column[:, None] - each.mean) / each.sd)
            else:
                found.append(np.log(column[:, None] / each.mean) / math.log1p(each.sd / each.mean))
        if self.design.has_both_loads and any(each.name in LOADS for each in self.each):
            (normal, shear), yields = self._stresses(values), self.design.yield_stresses
            found.append(np.arctan2(normal / yields.tensile, shear / yields.shear)[:, None] / TURN)
        return np.hstack(found)
