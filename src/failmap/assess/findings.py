"""What an assessment finds. An answer that does not exist is an `Absent`, which says why."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from failmap.joint.capacity import Answer, Capacity, ToughnessEstimate, carries
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability.reliability import Reliability
from failmap.joint.solver import Unsolved, attempt

if TYPE_CHECKING:
    pass


@dataclass(frozen=True)
class Margins:
    """How a joint of known toughness stands under its load."""

    holds: bool
    reserve_factor: Answer
    critical_crack: Answer
    #: Where no thickness is given: that below which the joint fails, or the least that the model covers.
    least_thickness: Answer
    thickness_is_critical: bool = True


@dataclass(frozen=True)
class Findings:
    """All that is found of one joint. A part is None if what it needs was not given."""

    load_case: LoadCase
    crack_size: float
    #: The stress that counts, if any is given.
    load: float | None
    collapse_load: float
    capacity: Capacity | None
    margins: Margins | None
    required_toughness: Answer | None
    inference: ToughnessEstimate | None
    reliability: Reliability | None = None
    #: The change of temperature at which the reserve factor is 1, if one is given.
    critical_delta_T: Answer | None = None
    #: Why there is no `risk`, although some input scatters.
    no_probability_reason: str | None = None
    #: Where a change of temperature is the only load: the capacity under that change times the required reserve.
    factored_capacity: Capacity | None = None

    @property
    def has_load_reserve(self) -> bool:
        """Whether the joint carries its load times the required reserve factor."""
        return bool(
            self.capacity
            and carries(
                self.capacity.failure_load, (self.load or 0.0) * self.load_case.reserve_needed
            )
        )

    @property
    def factors_temperature(self) -> bool:
        """Whether the required reserve applies to the change of temperature, because that is the only load."""
        return self.load == 0 and bool(self.load_case.delta_T) and self.load_case.reserve_needed > 1

    @property
    def has_reserve(self) -> bool:
        """Whether the joint has been shown to have the reserve that is required."""
        if self.factors_temperature and not (
            self.factored_capacity and self.factored_capacity.failure_load
        ):
            return False
        return self.has_load_reserve

    @property
    def meets_probability(self) -> bool:
        """Whether any allowed probability of failure has been shown to be met. One that was not checked is not."""
        allowed = self.load_case.allowed_probability
        if allowed is None:
            return True
        return (
            self.reliability is not None
            and self.reliability.probability is not None
            and self.reliability.probability <= allowed
        )

    @property
    def holds(self) -> bool | None:
        """The verdict, if there is one: `Margins.holds` says only whether the load is carried."""
        if self.margins is None:
            return None
        return self.margins.holds and self.has_reserve and self.meets_probability


def with_reliability(model: JointModel, findings: Findings) -> Findings:
    """Add the effect of scatter to the findings at the means, or else the reason why it is unknown."""
    from failmap.joint.probability import population

    if findings.capacity is None:
        return findings
    reliability = attempt(population.reliability, model, findings.load_case, findings.capacity)
    if isinstance(reliability, Unsolved):
        reason = f"a joint within the scatter could not be solved, as {reliability.reason}"
        return replace(findings, no_probability_reason=reason)
    return replace(findings, reliability=reliability)
