"""Estimates a layer's properties from failure loads, by maximum likelihood in ln(load).

`estimate_layer` groups the tests by joint, fits them, and then looks for outliers. A point x holds
the logarithms of the fitted properties, in the order of their `names`, which are fields of
`Material`. Yield stresses are in MPa, and toughnesses in N/mm.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from failmap.config.resolving.joint_cases import JointCase
from failmap.errors import InputError
from failmap.fit.grouping import group_by_joint
from failmap.fit.least_squares import LeastSquares, Profiles
from failmap.fit.measurements import EXPONENTS, Measurement
from failmap.fit.outliers import MAX_OUTLIERS, Outliers, find_outliers
from failmap.fit.search import FitProblem, PropertySearch, strength_tolerance
from failmap.fit.surrogate import DirectSolve, FitSurrogate
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.material import PROPERTY_LIMITS
from failmap.joint.models.bonded import COLLAPSE_RATIO, REMOTE_UTILISATION
from failmap.joint.solver import Unsolved
from failmap.numerics import blas
from failmap.numerics.ranges import Array
from failmap.specimens.laws.plane_stress import CrossSection

#: A fit with more scatter describes nothing: one test in twenty is then off by a factor of 2.7.
MAX_SCATTER = 0.5
#: A pilot fit is worth its solves if the table has over this many times as many joints as it takes.
PILOT_RATIO = 4


@dataclass(frozen=True)
class PropertyEstimate:
    """The best fit of one property, and its 95% confidence region."""

    best: float
    #: The (low, high) of each interval of the region, in rising order, within `search_range`.
    intervals: list[tuple[float, float]]
    search_range: tuple[float, float]

    def bound(self, end: float) -> float | None:
        """Return an end of an interval, or None if that is merely where the search stopped."""
        if np.isclose(end, self.search_range, atol=0).any():
            return None
        return end

    @property
    def low(self) -> float | None:
        """The lower confidence bound, or None if the tests set none."""
        return self.bound(self.intervals[0][0])

    @property
    def high(self) -> float | None:
        """The upper confidence bound, or None if the tests set none."""
        return self.bound(self.intervals[-1][1])

    @property
    def value(self) -> float | None:
        """The best fit, if the tests confine the property to one interval with both its ends."""
        if len(self.intervals) == 1 and self.low and self.high:
            return self.best
        return None


@dataclass(frozen=True)
class LayerEstimate:
    """The fitted properties, and what direct solves at the best fit say of each test."""

    properties: dict[str, PropertyEstimate]
    #: The standard deviation of ln(measured/predicted), with n - p degrees of freedom.
    scatter: float
    #: Each row's strength, in its design's `load_unit`.
    predicted_loads: Array
    #: Each row fails by TOUGHNESS, COLLAPSE or SUBSTRATES_COLLAPSE.
    failure_modes: list[FailureMode]
    #: The rows whose substrates yield under the measured load.
    yielding_rows: list[int]
    #: The rows that would delaminate, by an estimate, before their bonds fail.
    delaminating_rows: list[int]
    #: The section that gave most of the specimens' strengths. Plates have none.
    section: CrossSection | None
    #: The outliers are still in this fit. If there are any, there is also a fit without them.
    outliers: Outliers = field(default_factory=Outliers)
    without_outliers: "LayerEstimate | None" = None

    @property
    def is_usable(self) -> bool:
        """Whether the scatter is small enough for the fit to mean anything."""
        return self.scatter <= MAX_SCATTER

    @property
    def best_values(self) -> dict[str, float]:
        """The best fit of each property, even of one that the tests do not fix."""
        return {name: fitted.best for name, fitted in self.properties.items()}

    @property
    def nominal_values(self) -> dict[str, float]:
        """The value of each property; or else its lower bound; or else its best fit."""
        return {
            name: fitted.value or fitted.low or fitted.best
            for name, fitted in self.properties.items()
        }


@blas.one_thread()
def estimate_layer(measurements: Sequence[Measurement], names: Sequence[str]) -> LayerEstimate:
    """Fit the layer's properties to some tests.

    The first test's layer must hold a first guess of each property. The tests that broke must
    outnumber the properties.
    """
    try:
        for across_widths in (True, False):
            problem = _fit_problem(measurements, names, across_widths)
            profiles = PropertySearch(problem).run()
            estimate = _solved_estimate(problem, profiles)
            if _scales_with_width(measurements, problem.width_ratios, estimate):
                break
        return _with_outliers(estimate, problem, profiles)
    except InputError as error:
        raise InputError(
            f"the tests call for an adhesive that the model does not cover ({error}); check their "
            "loads and units"
        ) from None


def expected_solves(measurements: Sequence[Measurement], names: Sequence[str]) -> int:
    """Return about how many solves a fit takes, to show its progress."""
    joint_count = len(group_by_joint(measurements, across_widths=True).joints)
    return joint_count * (4 + 3 * len(names)) + 6 * len(names)


def _fit_problem(
    measurements: Sequence[Measurement], names: Sequence[str], across_widths: bool
) -> FitProblem:
    """Group the tests by joint, choose the start and the bounds, and build the surrogate."""
    groups = group_by_joint(measurements, across_widths)
    joints = groups.joints
    start, lower, upper = np.log([_guess_and_bounds(joints, name) for name in names]).T
    if len(joints) > PILOT_RATIO * (len(names) + 1):
        start = _pilot_fit(joints, names, start, lower, upper)
    surrogate = FitSurrogate(joints, names, start)
    return FitProblem(
        groups.sample, surrogate, groups.joint_of_row, groups.width_ratios, lower, upper
    )


def _collapse_load(joint: Measurement) -> float:
    """Return a joint's collapse load with the first guesses of the properties."""
    return joint.case.model.collapse_load(joint.case.load_case)


def _guess_and_bounds(joints: Sequence[Measurement], name: str) -> tuple[float, float, float]:
    """Return a property's first guess, and the least and the greatest value to search.

    A yield stress starts high enough that no joint collapses under its typical load. The usual
    range is widened where necessary, to leave room about the guess.
    """
    guess = getattr(joints[0].case.design.layer, name)
    low, high = PROPERTY_LIMITS[name]
    if name in EXPONENTS:
        return guess, low, high
    low = min(low, guess / 2)
    high = max(high, 1.5 * guess)
    required_yields = [
        joint.load * guess / _collapse_load(joint)
        for joint in joints
        if joint.case.design.active_properties[0] == name
    ]
    if required := max(required_yields, default=0.0):
        return max(guess, required), min(low, required / 3), max(high, 3 * required)
    return guess, low, high


def _pilot_fit(
    joints: Sequence[Measurement], names: Sequence[str], start: Array, lower: Array, upper: Array
) -> Array:
    """Return a better start, from p + 1 joints that range from far from collapse to near it.

    This only saves time, as the load paths of all the joints may then be solved just once.
    """
    ordered = sorted(joints, key=lambda joint: joint.load / _collapse_load(joint))
    positions = np.linspace(0, len(joints) - 1, len(names) + 1)
    pilots = [ordered[round(position)] for position in positions]
    surrogate = FitSurrogate(pilots, names, start)
    ln_loads = np.log([joint.load for joint in pilots])
    least_squares = LeastSquares(lambda x: ln_loads - surrogate.ln_strengths(x), lower, upper, 1)
    best, _ = least_squares.minimum(start[None])
    return best


def _solved_estimate(problem: FitProblem, profiles: Profiles) -> LayerEstimate:
    """Return the estimate that a search gave, with every joint solved directly at the best fit."""
    surrogate = problem.surrogate
    properties = {}
    for i, name in enumerate(surrogate.names):
        intervals = [(math.exp(low), math.exp(high)) for low, high in profiles.intervals(i)]
        search_range = math.exp(problem.lower[i]), math.exp(problem.upper[i])
        properties[name] = PropertyEstimate(math.exp(profiles.best[i]), intervals, search_range)

    joint_solves = []
    for outcome in surrogate.solve(
        [(joint, profiles.best) for joint in range(len(surrogate.joints))]
    ):
        if isinstance(outcome, Unsolved):
            raise outcome.error
        joint_solves.append(outcome)
    delamination_loads = np.array([_delamination_load(joint.case) for joint in surrogate.joints])

    # From here on there is one value for each row, at the width of that row's joint.
    solves = [joint_solves[joint] for joint in problem.joint_of_row]
    ln_strengths = np.array([solve.ln_strength for solve in solves])
    strengths = np.exp(ln_strengths)
    yield_loads = [_substrate_yield_load(solve.capacity) for solve in solves]
    has_yielded = np.exp(problem.sample.ln_loads) > yield_loads
    delaminates = strengths > delamination_loads[problem.joint_of_row]
    sections = [solve.capacity.section for solve in solves if solve.capacity.section]
    return LayerEstimate(
        properties,
        scatter=problem.sample.scatter(ln_strengths, len(properties)),
        predicted_loads=strengths * problem.width_ratios,
        failure_modes=[_failure_mode(solve) for solve in solves],
        yielding_rows=np.flatnonzero(has_yielded).tolist(),
        delaminating_rows=np.flatnonzero(delaminates).tolist(),
        section=max(sections, key=sections.count, default=None),
    )


def _failure_mode(solve: DirectSolve) -> FailureMode:
    """Return how a test fails. The first yield of its substrates does not end a test."""
    if solve.capacity.failure_mode is FailureMode.SUBSTRATES_COLLAPSE:
        return FailureMode.SUBSTRATES_COLLAPSE
    if math.exp(solve.ln_strength) > COLLAPSE_RATIO * solve.collapse_load:
        return FailureMode.COLLAPSE
    return FailureMode.TOUGHNESS


def _substrate_yield_load(capacity: Capacity) -> float:
    """Return the load at which the substrates yield, or infinity if that is not known.

    `mode_loads` are capped at the capacity over `REMOTE_UTILISATION`. A load at that cap only says
    that the mode is remote or impossible.
    """
    cap = capacity.failure_load / REMOTE_UTILISATION
    loads = [
        load
        for mode, load in capacity.mode_loads
        if mode is FailureMode.SUBSTRATES and not math.isclose(load, cap)
    ]
    return min(loads, default=math.inf)


def _delamination_load(case: JointCase) -> float:
    """Return the load at which a laminate delaminates, or infinity if that is not estimated."""
    loads = [
        case.model.for_design(design).capacity(case.load_case).bond_failure_load
        for design in case.design.delamination_designs()
    ]
    return min(loads, default=math.inf)


def _scales_with_width(
    measurements: Sequence[Measurement], width_ratios: Array, estimate: LayerEstimate
) -> bool:
    """Say whether the strengths that were scaled to other widths agree with direct solves.

    Of each type of specimen, the test that was scaled the most is solved.
    """
    scaled_rows = np.flatnonzero(width_ratios != 1).tolist()
    scaled_rows.sort(key=lambda row: abs(math.log(width_ratios[row])))
    most_scaled = {measurements[row].case.design.specimen_name: row for row in scaled_rows}
    for row in most_scaled.values():
        case = measurements[row].case
        model = case.model.with_layer(**estimate.best_values)
        predicted = estimate.predicted_loads[row]
        capacity = model.capacity(case.load_case, guess=predicted)
        strength = min(capacity.bond_failure_load, model.collapse_load(case.load_case))
        if not math.isclose(strength, predicted, rel_tol=strength_tolerance(estimate.scatter)):
            return False
    return True


def _with_outliers(
    estimate: LayerEstimate, problem: FitProblem, profiles: Profiles
) -> LayerEstimate:
    """Return the estimate with its outliers, and with the fit that leaves those out.

    The surrogate picks the suspects. Fitting the other rows corrects it, and the suspects are
    named only if it then picks the same ones again.
    """
    suspects = find_outliers(problem, profiles.best, profiles.scan_points)
    for _ in range(MAX_OUTLIERS):
        if not suspects.rows:
            break
        reduced = problem.without(suspects.rows)
        reduced_profiles = PropertySearch(reduced).run()
        starts = np.vstack([profiles.scan_points, reduced_profiles.best])
        outliers = find_outliers(problem, profiles.best, starts)
        if outliers.rows == suspects.rows:
            without_outliers = _solved_estimate(reduced, reduced_profiles)
            return replace(estimate, outliers=outliers, without_outliers=without_outliers)
        suspects = outliers
    return estimate
