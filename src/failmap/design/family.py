"""A family of joints that differ in one or two inputs, and the margins of a solved member."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from failmap.assess import critical_temperature
from failmap.assess.findings import Findings, expected_probability_solves
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.varying.variables import Variable
from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.solver import solve_from

#: A value for each of a family's variables, in N, mm, MPa and K.
Values = tuple[float, ...]

#: A probability is kept this far from 0 and 1, so that its reliability index is finite.
LEAST_PROBABILITY = 1e-15
#: The margin that one unit of reliability index counts as, beside a margin of load.
MARGIN_PER_INDEX = 0.1


class Trial(NamedTuple):
    """A member of a family that was solved directly. Its findings have no critical sizes.

    `holds` is the verdict. The margins are continuous measures that guide a search: each is
    dimensionless, and positive if its requirement is met.
    """

    values: Values
    findings: Findings

    @classmethod
    def of(cls, values: Values, member: JointCase, capacity: Capacity) -> "Trial":
        """Return the trial of a member whose capacity has been solved."""
        model = member.model
        load_case = member.load_case
        findings = Findings(
            load_case,
            crack_size=model.design.crack_size(load_case) or 0.0,
            load=model.applied_load(load_case),
            collapse_load=model.collapse_load(load_case),
            capacity=capacity,
            margins=None,
            required_toughness=None,
            inference=None,
        )
        return cls(values, findings)

    @property
    def capacity(self) -> Capacity:
        """What the joint can carry, and how it fails."""
        assert self.findings.capacity
        return self.findings.capacity

    @property
    def reserve_factor(self) -> float | None:
        """The capacity over the applied load, or None if there is no load."""
        if not self.findings.load:
            return None
        return self.capacity.failure_load / self.findings.load

    @property
    def holds(self) -> bool:
        """Whether the joint has been shown to meet every requirement. An unchecked one is unmet."""
        return self.findings.has_reserve and self.findings.meets_probability

    @property
    def lacks_checks(self) -> bool:
        """Whether the verdict still needs the solves of `JointFamily.with_checks`."""
        findings = self.findings
        lacks_temperature = findings.factors_temperature and not findings.factored_capacity
        return findings.has_load_reserve and (lacks_temperature or _lacks_probability(findings))

    @property
    def no_verdict_reason(self) -> str | None:
        """Why the allowed probability could not be checked, if that was tried and failed."""
        reason = self.findings.no_probability_reason
        return reason and f"no probability of failure: {reason}"

    @property
    def load_margin(self) -> float:
        """The capacity over the load times the required reserve factor, less 1.

        With no load, it measures how far the joint is from failing under temperature alone.
        """
        load = self.findings.load or 0.0
        return _margin(self.capacity, load * self.findings.load_case.reserve_needed)

    @property
    def safety_margin(self) -> float:
        """The lesser margin against an allowed probability and a factored temperature change.

        It is infinite if neither has been checked.
        """
        margins = [math.inf]
        if indices := self._reliability_indices():
            achieved, required = indices
            margins.append(MARGIN_PER_INDEX * (achieved - required))
        if self.findings.factored_capacity:
            margins.append(_margin(self.findings.factored_capacity, 0.0))
        return min(margins)

    @property
    def margin(self) -> float:
        """The least of the joint's margins."""
        return min(self.load_margin, self.safety_margin)

    @property
    def spare_capacity(self) -> float:
        """By about how much ln(capacity) could fall before the joint would miss a requirement.

        The reliability index is taken to be proportional to ln(reserve factor).
        """
        if not self.reserve_factor:
            return self.margin
        spare = math.log1p(self.load_margin)
        if indices := self._reliability_indices():
            achieved, required = indices
            if achieved > 0:
                return min(spare, math.log(self.reserve_factor) * (1 - required / achieved))
        return spare

    def _reliability_indices(self) -> tuple[float, float] | None:
        """Return beta = -Phi^-1(P) of the probability of failure and of the allowed one."""
        from statistics import NormalDist

        reliability = self.findings.reliability
        allowed = self.findings.load_case.allowed_probability
        if not (reliability and allowed):
            return None
        probability = max(reliability.probability or 0.0, LEAST_PROBABILITY)
        probability = min(probability, 1 - LEAST_PROBABILITY)
        return -NormalDist().inv_cdf(probability), -NormalDist().inv_cdf(allowed)


class JointFamily(ABC):
    """The joints that are made by giving values to one or two variables."""

    variables: tuple[Variable, ...]

    @abstractmethod
    def member(self, values: Values) -> JointCase:
        """Return the joint at these values, or raise an InputError if they make no joint."""

    @abstractmethod
    def load_case(self, values: Values) -> LoadCase:
        """Return a member's load case, more quickly than `member` does."""

    @abstractmethod
    def with_probability(self, member: JointCase, findings: Findings) -> Findings:
        """Add the effect of scatter to a member's findings, or else the reason for its absence."""

    def solve(
        self, values: Values, near: Capacity | None = None, guess: float | None = None
    ) -> Trial:
        """Solve a member's capacity. That of a `near` joint, and a `guess` of it, save time."""
        member = self.member(values)
        return Trial.of(values, member, solve_from(member.model, member.load_case, near, guess))

    def checked(self, values: Values, solved: Trial | None, only_with_reserve: bool) -> Trial:
        """Return a member's trial `with_checks`, and solve it first unless it is `solved`."""
        trial = solved or self.solve(values)
        if only_with_reserve and not trial.findings.has_load_reserve:
            return trial
        return self.with_checks(trial)

    def with_checks(self, trial: Trial) -> Trial:
        """Add the other solves that a verdict needs: a factored temperature, and a probability."""
        findings = trial.findings
        if not (findings.factors_temperature or _lacks_probability(findings)):
            return trial
        member = self.member(trial.values)
        findings = critical_temperature.with_factored_temperature(member.model.capacity, findings)
        if _lacks_probability(findings):
            findings = self.with_probability(member, findings)
        return Trial(trial.values, findings)


def expected_solves(config: ResolvedConfig, capacities: int, probabilities: int) -> int:
    """Return about how many solves so many capacities take, with any probabilities required."""
    design = config.design
    solves = capacities * design.solves_per_capacity(config.load_case)
    if config.load_case.allowed_probability:
        solves += probabilities * expected_probability_solves(design, config.load_case)
    return solves


def may_factor_temperature(load_case: LoadCase) -> bool:
    """Say whether a reserve is required of a specimen whose only load is a temperature change.

    Unlike `Findings.factors_temperature`, this needs no solve, and it includes a change of 0 K.
    """
    return load_case.force == 0 and load_case.delta_T is not None and load_case.reserve_needed > 1


def _margin(capacity: Capacity, required_load: float) -> float:
    """Return (capacity - required load) / required load.

    A joint that fails unloaded has its least mode load, which is negative, as its capacity. If no
    load is required, the divisor is the greatest magnitude of a mode load.
    """
    mode_loads = [load for _, load in capacity.mode_loads]
    failure_load = capacity.failure_load or min(mode_loads)
    return (failure_load - required_load) / (required_load or max(map(abs, mode_loads)))


def _lacks_probability(findings: Findings) -> bool:
    is_required = findings.load_case.allowed_probability is not None and findings.load is not None
    return is_required and not (findings.reliability or findings.no_probability_reason)
