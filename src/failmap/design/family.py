"""Joints that differ in one or two inputs, and what is found of one that is solved."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from failmap.assess import critical_temperature
from failmap.assess.findings import Findings
from failmap.config.joint_cases import JointCase
from failmap.config.variables import Variable
from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase

#: One for each variable.
Values = tuple[float, ...]
CERTAIN = 1e-15  # a probability nearer than this to 0 or 1 tells no more
PER_DEVIATION = 0.1  # the margin that a standard deviation of safety counts as


class Trial(NamedTuple):
    """A joint that was solved directly. It has no critical sizes."""

    values: Values
    findings: Findings

    @property
    def capacity(self) -> Capacity:
        assert self.findings.capacity
        return self.findings.capacity

    @property
    def reserve(self) -> float | None:
        return self.capacity.failure_load / self.findings.load if self.findings.load else None

    @property
    def holds(self) -> bool:
        return self.findings.has_reserve and self.findings.meets_probability

    @property
    def load_margin(self) -> float:
        """The capacity over that required, less 1. With no load, it is how far the joint is from failing unloaded."""
        return _margin(
            self.capacity, (self.findings.load or 0.0) * self.findings.load_case.reserve_needed
        )

    @property
    def reliability_indices(self) -> tuple[float, float] | None:
        """The reliability index of its probability of failure and that of the allowed one, if both are known."""
        from statistics import NormalDist

        risk, allowed = self.findings.reliability, self.findings.load_case.allowed_probability
        if not (risk and allowed):
            return None
        probability = min(max(risk.probability or 0.0, CERTAIN), 1 - CERTAIN)
        return -NormalDist().inv_cdf(probability), -NormalDist().inv_cdf(allowed)

    @property
    def safety(self) -> float:
        """The least margin against an allowed probability and a factored temperature; infinite if it has neither."""
        margins = [math.inf]
        if indices := self.reliability_indices:
            margins.append(PER_DEVIATION * (indices[0] - indices[1]))
        if self.findings.factored_capacity:
            margins.append(_margin(self.findings.factored_capacity, 0.0))
        return min(margins)

    @property
    def margin(self) -> float:
        """The least of its margins, which is above 0 if the joint holds."""
        return min(self.load_margin, self.safety)

    @property
    def spare_capacity(self) -> float:
        """By about how much ln(capacity) could fall before a joint that holds would miss a requirement."""
        indices, reserve = self.reliability_indices, self.reserve
        if not reserve:
            return self.margin
        spare = math.log1p(self.load_margin)
        if indices and indices[0] > 0:
            return min(spare, math.log(reserve) * (1 - indices[1] / indices[0]))
        return spare


def _margin(capacity: Capacity, required_load: float) -> float:
    mode_loads = [load for _, load in capacity.mode_loads]
    failure_load = capacity.failure_load or min(mode_loads)
    return (failure_load - required_load) / (required_load or max(map(abs, mode_loads)))


class JointFamily(ABC):
    variables: tuple[Variable, ...]

    @abstractmethod
    def member(self, values: Values) -> JointCase:
        """An InputError says why the values make no joint. Its message begins with the key at fault."""

    @abstractmethod
    def demand(self, values: Values) -> LoadCase:
        """The member's, found more quickly."""

    @abstractmethod
    def with_probability(self, member: JointCase, findings: Findings) -> Findings:
        """Add the effect of scatter to a member's findings, or else the reason why it could not be found."""

    def solve(self, values: Values, near: Trial | None = None, guess: float | None = None) -> Trial:
        member = self.member(values)
        model, load_case = member.model, member.load_case
        capacity = model.capacity(load_case, near and near.capacity, guess)
        crack, load = model.design.crack_size(load_case) or 0.0, model.applied_load(load_case)
        return Trial(
            values,
            Findings(
                load_case, crack, load, model.collapse_load(load_case), capacity, None, None, None
            ),
        )

    def lacks_checks(self, trial: Trial) -> bool:
        """Say whether a trial's verdict needs more than the solves that it has had."""
        found = trial.findings
        lacks_temperature = found.factors_temperature and not found.factored_capacity
        return found.has_reserve and (lacks_temperature or _lacks_probability(found))

    def checked(self, trial: Trial) -> Trial:
        """Return the trial with the other solves that its verdict needs: a factored temperature, a probability."""
        found = trial.findings
        if not (found.factors_temperature or _lacks_probability(found)):
            return trial
        member = self.member(trial.values)
        found = critical_temperature.with_factored_temperature(member.model.capacity, found)
        if _lacks_probability(found):
            found = self.with_probability(member, found)
        return Trial(trial.values, found)


def _lacks_probability(found: Findings) -> bool:
    is_asked = found.load_case.allowed_probability is not None and found.load is not None
    return is_asked and not (found.reliability or found.no_probability_reason)
