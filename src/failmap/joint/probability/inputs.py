"""A joint's random inputs, and the joint at any values of them.

Each input is x = F^-1(Phi(u)), where F is its distribution and u is standard normal. Arrays of u
and of values have the inputs along their last axis.
"""

import math
from collections.abc import Callable

import numpy as np

from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.scatter import LOGNORMAL, NORMAL, Scatter
from failmap.loading import Loading
from failmap.numerics.ranges import Array

LOAD_NAMES = ("shear_stress", "normal_stress", "force")
#: The change in the direction of two loads that counts as one standard deviation, in radians.
UNIT_LOAD_ANGLE = 0.06
#: A size or a property is taken to be no less than this fraction of its mean.
LEAST_FRACTION = 1e-9
#: Beyond this u, a probability is too small for a float.
GREATEST_U = 30


def value_of(scatter: Scatter) -> Callable[[Array], Array]:
    """Return an input as a function of u. It has the mean and the deviation that were given."""
    mean = scatter.mean
    if scatter.distribution == NORMAL:
        return lambda u: mean + scatter.sd * u
    log_variance = math.log1p((scatter.sd / mean) ** 2)
    if scatter.distribution == LOGNORMAL:
        log_sd = math.sqrt(log_variance)
        return lambda u: mean * np.exp(log_sd * u - log_sd**2 / 2)
    return _weibull(mean, log_variance)


def _weibull(mean: float, log_variance: float) -> Callable[[Array], Array]:
    """Return a two-parameter Weibull variable as a function of u, by the method of moments.

    Its shape k solves Gamma(1 + 2/k) / Gamma(1 + 1/k)^2 = 1 + CoV^2, whose logarithm is given.
    """
    from scipy import optimize, special, stats

    def residual(ln_shape: float) -> float:
        shape = math.exp(ln_shape)
        return float(
            special.gammaln(1 + 2 / shape) - 2 * special.gammaln(1 + 1 / shape) - log_variance
        )

    shape = math.exp(optimize.brentq(residual, -2, 16))
    distribution = stats.weibull_min(shape, scale=mean / special.gamma(1 + 1 / shape))

    def value(u: Array) -> Array:
        tail = special.ndtr(-np.abs(u))  # each tail is taken from its own side, to keep its digits
        return np.where(u < 0, distribution.ppf(tail), distribution.isf(tail))

    return value


class RandomInputs:
    """The random inputs of a design under a load case. Those two hold the means."""

    def __init__(self, design: JointDesign, load_case: LoadCase) -> None:
        self.design = design
        self.load_case = load_case
        self.variables = design.scattered_inputs(load_case)
        self.names = [variable.name for variable in self.variables]
        self.means = np.array([variable.mean for variable in self.variables])
        self._is_load = [name in LOAD_NAMES for name in self.names]
        self._functions = [value_of(variable) for variable in self.variables]

    def __len__(self) -> int:
        return len(self.variables)

    def values(self, u: Array) -> Array:
        """Return the inputs' values at points in standard normal space."""
        columns = []
        for i, variable in enumerate(self.variables):
            column = self._functions[i](np.clip(u[..., i], -GREATEST_U, GREATEST_U))
            if variable.name == "shear_stress":  # a shear that reverses is as severe as it was
                column = np.abs(column)
            if not variable.is_signed:
                column = np.maximum(column, LEAST_FRACTION * variable.mean)
            columns.append(column)
        return np.stack(columns, axis=-1)

    def with_mean_loads(self, values: Array) -> Array:
        """Return the values with each random load at its mean."""
        return np.where(self._is_load, self.means, values)

    def u_of_means(self) -> Array:
        """Return the u at which each input has its mean, which is not 0 for a skewed input."""
        u = np.linspace(-1, 2, 61)
        values = self.values(np.repeat(u[:, None], len(self), axis=1))
        return np.array([np.interp(mean, values[:, i], u) for i, mean in enumerate(self.means)])

    def joint(self, values: Array) -> tuple[JointDesign, LoadCase]:
        """Return the design and the load case whose random inputs have one row of values."""
        by_input = dict(zip(self.variables, values.tolist(), strict=True))
        return self.design.at(by_input), self.load_case.at(by_input)

    def _load(self, values: Array, name: str) -> Array:
        """Return one of the loads for each row of values. A compression counts as 0."""
        if name in self.names:
            load = values[:, self.names.index(name)]
        else:
            load = np.full(len(values), getattr(self.load_case, name) or 0.0)
        return np.maximum(load, 0)

    def _stresses(self, values: Array) -> tuple[Array, Array]:
        """Return the tension and the shear for each row. One whose mode does not arise is 0."""
        tension = shear = np.zeros(len(values))
        if Loading.TENSION in self.design.modes:
            tension = self._load(values, "normal_stress")
        if Loading.SHEAR in self.design.modes:
            shear = self._load(values, "shear_stress")
        return tension, shear

    def resultant_loads(self, values: Array) -> Array:
        """Return the force for each row of values, or the resultant of its two stresses."""
        return np.asarray(self._load(values, "force") + np.hypot(*self._stresses(values)))

    def resultant_per_load(self, values: Array) -> float:
        """Return one joint's resultant load over the load as its model measures that.

        It differs from 1 only under both stresses, where the model measures the shear.
        """
        tension, shear = (stress.item() for stress in self._stresses(values[None]))
        if not shear:
            return 1.0
        return math.hypot(tension, shear) / shear

    def coordinates(self, values: Array) -> Array:
        """Return what the capacity of each row depends on, in about its own standard deviations.

        The capacity does not depend on the size of a load, but does on the direction of two.
        """
        columns = []
        for variable, column in zip(self.variables, values.T, strict=True):
            if variable.name in LOAD_NAMES:
                continue
            if variable.is_signed:
                columns.append((column - variable.mean) / variable.sd)
            else:
                columns.append(
                    np.log(column / variable.mean) / math.log1p(variable.sd / variable.mean)
                )
        if self.design.has_both_loads and any(self._is_load):
            tension, shear = self._stresses(values)
            yield_stresses = self.design.yield_stresses
            angle = np.arctan2(tension / yield_stresses.tensile, shear / yield_stresses.shear)
            columns.append(angle / UNIT_LOAD_ANGLE)
        if not columns:
            return np.zeros((len(values), 0))
        return np.column_stack(columns)
