"""Properties of a layer from tests, by the likelihood of ln(load)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from failmap.errors import InputError
from failmap.fit import outliers
from failmap.fit.least_squares import Profiles, Squares
from failmap.fit.search import AGREED, Comparison, PropertySearch
from failmap.fit.sharing import Shared, Test, shared
from failmap.fit.surrogate import FitSurrogate, Tested
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.material import PROPERTY_LIMITS, TOUGHNESSES, YIELDS
from failmap.joint.models.bonded import COLLAPSE_RATIO, REMOTE_UTILISATION
from failmap.numerics import blas
from failmap.numerics.ranges import Array
from failmap.progress import Watcher

#: Those of the mixed-mode criterion. They have no unit, and no value outside the range that is sought.
EXPONENTS = tuple(word for word in PROPERTY_LIMITS if word not in YIELDS + TOUGHNESSES)
#: The scatter past which a fit describes nothing: one test in twenty is then off by a factor of 2.7.
NONSENSE = 0.5
PILOTS = 4  # a pilot fit is worth its solves if it takes less than one joint in so many


@dataclass(frozen=True)
class Estimate:
    """One property."""

    best: float
    #: Every range that the tests allow, within that which was `sought`.
    allowed: tuple[tuple[float, float], ...]
    sought: tuple[float, float]

    @property
    def ranges(self) -> list[list[float | None]]:
        """An end is None if the tests set no bound there."""
        return [
            [None if any(np.isclose(end, self.sought, atol=0)) else end for end in pair]
            for pair in self.allowed
        ]

    @property
    def low(self) -> float | None:
        return self.ranges[0][0]

    @property
    def high(self) -> float | None:
        return self.ranges[-1][1]

    @property
    def value(self) -> float | None:
        """None unless the tests hold it to one range, with both its ends."""
        return self.best if len(self.allowed) == 1 and self.low and self.high else None


@dataclass(frozen=True)
class Estimates:
    properties: dict[str, Estimate]
    predicted: Array
    #: The bond's toughness, its collapse, or that of substrates that may yield.
    governs: list[FailureMode]
    #: Whether each test's substrates yield under its measured load.
    yielded: list[bool]
    #: Whether each would delaminate, by an estimate, before its bond fails.
    delaminates: list[bool]
    #: The standard deviation of ln(measured/predicted), for the degrees of freedom that the fit leaves.
    scatter: float
    #: The tests that lie far from the others, which are in this fit all the same; and the fit without them.
    far: outliers.Far = field(default_factory=outliers.Far)
    rest: "Estimates | None" = None

    @property
    def layer(self) -> dict[str, float]:
        """A value for each property. One with only a lower bound is at that."""
        return {word: each.value or each.low or each.best for word, each in self.properties.items()}

    @property
    def is_nonsense(self) -> bool:
        return self.scatter > NONSENSE


def _start(joints: Sequence[Tested], word: str) -> tuple[float, float, float]:
    """A first guess, and the range to search. A yield stress starts high enough that no test has collapsed."""
    guess, (low, high) = vars(joints[0].case.model.design.layer)[word], PROPERTY_LIMITS[word]
    if word in EXPONENTS:
        return guess, low, high
    own = (each for each in joints if each.case.model.design.active_properties[0] == word)
    least = max(
        (
            each.expected * guess / each.case.model.collapse_load(each.case.load_case)
            for each in own
        ),
        default=0.0,
    )
    return (
        max(guess, least),
        min(low, guess / 2, least / 3 or low),
        max(high, 1.5 * guess, 3 * least),
    )


def _piloted(
    joints: Sequence[Tested], words: Sequence[str], start: Array, low: Array, high: Array
) -> Array:
    """A better first guess, from a few joints that range from far from collapse to near it. It only saves time."""
    ordered = sorted(
        joints, key=lambda each: each.expected / each.case.model.collapse_load(each.case.load_case)
    )
    few = [ordered[round(i)] for i in np.linspace(0, len(joints) - 1, len(words) + 1).tolist()]
    forecast, measured = (
        FitSurrogate(few, words, start, Watcher()),
        np.log([each.expected for each in few]),
    )
    return Squares(lambda x: measured - forecast.ln_strengths(x), low, high, 1).least(start[None])[
        0
    ]


def _compared(tests: Shared, words: Sequence[str], watcher: Watcher) -> Comparison:
    start, low, high = np.log([_start(tests.joints, word) for word in words]).T
    if len(tests.joints) > PILOTS * (len(words) + 1):
        start = _piloted(tests.joints, words, start, low, high)
    with watcher.counting("fit", len(tests.joints)):
        forecast = FitSurrogate(tests.joints, words, start, watcher)
    return Comparison(tests.sample, forecast, tests.joint_of, low, high)


def _governs(ln_strength: float, capacity: Capacity, limit: float) -> FailureMode:
    if capacity.failure_mode is FailureMode.SUBSTRATES_COLLAPSE:
        return capacity.failure_mode
    return (
        FailureMode.COLLAPSE
        if math.exp(ln_strength) > COLLAPSE_RATIO * limit
        else FailureMode.TOUGHNESS
    )


def _substrate_yield_load(capacity: Capacity) -> float:
    """Infinite if it is not known: `ways` gives a remote or impossible failure mode the capacity over `REMOTE_UTILISATION`."""
    loads = [load for way, load in capacity.mode_loads if way is FailureMode.SUBSTRATES]
    return min(
        (
            load
            for load in loads
            if not math.isclose(load, capacity.failure_load / REMOTE_UTILISATION)
        ),
        default=math.inf,
    )


def _estimates(compared: Comparison, found: Profiles, scales: Array) -> Estimates:
    """With every joint solved directly at the best fit."""
    forecast, sample, joint_of = compared.forecast, compared.sample, compared.joint_of
    properties = {}
    for i, (word, ranges) in enumerate(zip(forecast.words, found.ranges, strict=True)):
        allowed = tuple((math.exp(low[i]), math.exp(high[i])) for low, high in ranges)
        sought = math.exp(compared.low[i]), math.exp(compared.high[i])
        properties[word] = Estimate(math.exp(found.best[i]), allowed, sought)
    solved = [forecast.solve(n, found.best) for n in range(len(forecast.joints))]
    limits = [
        joint.having(forecast.properties(found.best)).collapse_load(joint.case.load_case)
        for joint in forecast.joints
    ]
    yields = [_substrate_yield_load(capacity) for _, capacity in solved]
    governs = [_governs(*each, limit) for each, limit in zip(solved, limits, strict=True)]
    predicted = np.array([strength for strength, _ in solved])[joint_of]
    return Estimates(
        properties,
        np.exp(predicted) * scales,
        [governs[n] for n in joint_of.tolist()],
        (np.exp(sample.ln_loads) > np.array(yields)[joint_of]).tolist(),
        (
            np.exp(predicted)
            > np.array([joint.delamination() for joint in forecast.joints])[joint_of]
        ).tolist(),
        sample.scatter(predicted, len(properties)),
    )


def _widths_agree(tests: Sequence[Test], scales: Array, found: Estimates) -> bool:
    """Whether, of each specimen, the test that was scaled the most has that strength when it is solved itself."""
    scaled = sorted(np.flatnonzero(scales != 1).tolist(), key=lambda i: abs(math.log(scales[i])))
    best = {word: each.best for word, each in found.properties.items()}
    for i in {tests[i].case.model.design.specimen_name: i for i in scaled}.values():
        model, load_case = (
            tests[i].case.model.for_design(tests[i].case.model.design.with_layer(**best)),
            tests[i].case.load_case,
        )
        strength = min(
            model.capacity(load_case, guess=found.predicted[i]).bond_failure_load,
            model.collapse_load(load_case),
        )
        if not math.isclose(strength, found.predicted[i], rel_tol=max(AGREED, found.scatter / 20)):
            return False
    return True


def _with_outliers(
    whole: Estimates, compared: Comparison, found: Profiles, scales: Array
) -> Estimates:
    """Suspects come from the forecast. They are named if they still stand out once the rest's fit is solved."""
    far = outliers.far(compared, found.best, found.scanned)
    for _ in range(outliers.MOST):
        if not far.rows:
            break
        others = compared.without(far.rows)
        theirs = PropertySearch(others).settled()
        suspects, far = (
            far,
            outliers.far(compared, found.best, np.vstack([found.scanned, theirs.best])),
        )
        if far.rows == suspects.rows:
            return replace(whole, far=far, rest=_estimates(others, theirs, scales))
    return whole


def _estimate(tests: Sequence[Test], words: Sequence[str], watcher: Watcher) -> Estimates:
    for across_widths in (True, False):
        grouped = shared(tests, across_widths)
        compared = _compared(grouped, words, watcher)
        found = PropertySearch(compared).settled()
        whole = _estimates(compared, found, grouped.scales)
        if _widths_agree(tests, grouped.scales, whole):
            break
    return _with_outliers(whole, compared, found, grouped.scales)


@blas.one_thread()
def estimate(tests: Sequence[Test], words: Sequence[str], watcher: Watcher) -> Estimates:
    """Each joint must have a first guess of each property. The tests that broke must outnumber the properties."""
    try:
        return _estimate(tests, words, watcher)
    except InputError as error:
        raise InputError(
            f"the tests call for a layer that the model does not cover ({error}); check their loads and units"
        ) from None
