"""The numbers that are found for one joint, and the verdict that follows from them.

Loads are in the design's `load_unit`, lengths in mm, and toughnesses in N/mm. An `Answer` that
does not exist is an `Absent`, which says why.
"""

from dataclasses import dataclass, replace

from failmap.joint.capacity import Answer, BondFailure, Capacity, ToughnessEstimate, carries
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability.reliability import Reliability
from failmap.joint.solver import Unsolved, attempt


@dataclass(frozen=True)
class Margins:
    """How far a joint of known toughness is from failing under its load."""

    #: This takes no account of a required reserve or an allowed probability. See `Findings.holds`.
    carries_load: bool
    #: The capacity over the load.
    reserve_factor: Answer
    #: The crack size a at which the reserve factor is 1.
    critical_crack: Answer
    #: The thinnest substrates with which a plate carries its load, if no thickness is given.
    least_thickness: Answer
    #: Whether thinner substrates fail. If not, `least_thickness` is only the model's lower limit.
    thickness_is_critical: bool = True


@dataclass(frozen=True)
class Findings:
    """All that is found for one joint. A field is None if an input that it needs is not given."""

    load_case: LoadCase
    #: The crack size a, whether it is given or assumed.
    crack_size: float
    #: The applied load. A compression counts as 0.
    load: float | None
    #: The load under which the whole bond yields.
    collapse_load: float
    #: This needs a toughness.
    capacity: Capacity | None
    #: These need a toughness and a load.
    margins: Margins | None
    #: The toughness with which the bond just carries the load.
    required_toughness: Answer | None
    #: The toughness that follows from the failure load of a test.
    inference: ToughnessEstimate | None
    reliability: Reliability | None = None
    #: The temperature change at which the reserve factor is 1, in K.
    critical_delta_T: Answer | None = None
    #: Why there is no `reliability`, although an input has scatter.
    no_probability_reason: str | None = None
    #: If `factors_temperature`, the capacity at the temperature change times the required reserve.
    factored_capacity: Capacity | None = None

    @property
    def critical_crack(self) -> Answer | None:
        """The critical crack size a, or None if there are no margins."""
        return self.margins.critical_crack if self.margins else None

    @property
    def inferred_toughness(self) -> Answer | None:
        """The toughness that follows from a test, or None if there is no test."""
        return self.inference.toughness if self.inference else None

    @property
    def bond_failure(self) -> BondFailure | None:
        """The state of the bond as it fails. A centre crack in one mode has none."""
        return self.capacity.bond_failure if self.capacity else None

    @property
    def factors_temperature(self) -> bool:
        """Whether a required reserve applies to the temperature change, as the only load."""
        return self.load == 0 and bool(self.load_case.delta_T) and self.load_case.reserve_needed > 1

    @property
    def has_load_reserve(self) -> bool:
        """Whether the joint carries its load times the required reserve factor.

        Unlike `has_reserve`, this is known before a factored temperature change has been solved.
        """
        if not self.capacity:
            return False
        required_load = (self.load or 0.0) * self.load_case.reserve_needed
        return bool(carries(self.capacity.failure_load, required_load))

    @property
    def has_reserve(self) -> bool:
        """Whether the joint has been shown to have the reserve that is required."""
        factored = self.factored_capacity
        if self.factors_temperature and not (factored and factored.failure_load):
            return False
        return self.has_load_reserve

    @property
    def meets_probability(self) -> bool:
        """Whether any allowed probability of failure is met. One that is unknown is not met."""
        allowed = self.load_case.allowed_probability
        if allowed is None:
            return True
        if not self.reliability or self.reliability.probability is None:
            return False
        return self.reliability.probability <= allowed

    @property
    def holds(self) -> bool | None:
        """The verdict: whether the joint carries its load and meets every requirement."""
        if self.margins is None:
            return None
        return self.margins.carries_load and self.has_reserve and self.meets_probability


def expected_probability_solves(design: JointDesign, load_case: LoadCase) -> int:
    """Return about how many solves `with_reliability` takes, to show its progress."""
    capacities = 8 + 5 * len(design.scattered_inputs(load_case))
    return capacities * design.solves_per_capacity(load_case)


def with_reliability(model: JointModel, findings: Findings) -> Findings:
    """Add the effect of scatter to the findings at the means, or the reason that it is unknown."""
    from failmap.joint.probability import population

    if findings.capacity is None:
        return findings
    reliability = attempt(population.reliability, model, findings.load_case, findings.capacity)
    if isinstance(reliability, Unsolved):
        reason = f"a joint within the scatter could not be solved, as {reliability.reason}"
        return replace(findings, no_probability_reason=reason)
    return replace(findings, reliability=reliability)
