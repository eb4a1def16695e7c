"""The presenter of a type of joint, and the parts of a report that all types share.

A function that is given the `Assessment` prints its rounded numbers, so that the report agrees with
the JSON and the CSV.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

from failmap.assess.findings import Findings, Margins
from failmap.assess.result import Assessment, JointType
from failmap.assess.wording import requirement
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.capacity import Absent, Capacity, FailureMode
from failmap.joint.design import JointDesign
from failmap.remarks import Remark
from failmap.render.blocks import Fact, Headline
from failmap.render.failure_modes import MODE_STYLES, MORE_AREA
from failmap.render.text import amount, rounded
from failmap.sandwich import regimes

#: Above this fraction of the collapse load, more toughness can add little.
NEAR_COLLAPSE = 0.9
#: A test gets a warning if it failed below this fraction of the predicted load,
WEAK_TEST = 0.98
#: or above this multiple of the collapse load,
IMPOSSIBLE_TEST = 1.01
#: or if 1% less load would take more than this fraction from the toughness that is inferred.
SENSITIVE_TEST = 0.05


class JointPresenter(ABC):
    """Gives the results, the report and the remarks of one type of joint. It has no state."""

    joint_types: JointType
    #: What the model leaves out, for the end of every report.
    limits: tuple[str, ...]
    #: What a verdict calls the adhesive.
    adhesive_name: str
    #: Why there is no critical crack, if even the `shortest` that the model covers is too long.
    short_crack_reason: str

    @abstractmethod
    def results(self, case: JointCase, findings: Findings) -> dict[str, Any]:
        """Return the fields of the `Assessment` that depend on the type of joint."""

    @abstractmethod
    def percentile_results(
        self, design: JointDesign, findings: Findings, fifth_percentile: float
    ) -> dict[str, Any]:
        """Return the fields of the `Assessment` that hold the 5th percentile of the capacity."""

    @abstractmethod
    def load_in_words(self, findings: Findings) -> str:
        """Return the applied load with its unit, to follow "under" in a verdict."""

    @abstractmethod
    def condition(self, design: JointDesign, margins: Margins | None) -> str:
        """Return the clause on which a verdict of HOLDS rests, with the punctuation before it.

        It is empty if the verdict has no condition. A plate needs its `margins`.
        """

    def condition_with_requirement(self, design: JointDesign, margins: Margins) -> str:
        """Return the `condition` of a joint that must also meet a requirement."""
        return self.condition(design, margins)

    @abstractmethod
    def input_facts(
        self, config: ResolvedConfig, findings: Findings, result: Assessment
    ) -> Iterator[Fact]:
        """Yield the lines that describe the joint."""

    @abstractmethod
    def capacity_facts(
        self, config: ResolvedConfig, findings: Findings, result: Assessment
    ) -> Iterator[Fact]:
        """Yield the lines that say what the joint can carry, and how it fails."""

    @abstractmethod
    def critical_size_facts(self, result: Assessment) -> Iterator[Fact]:
        """Yield the lines that give the sizes at which the reserve factor is 1."""

    @abstractmethod
    def toughness_in_words(
        self, design: JointDesign, chief: float | None, other: float | None
    ) -> str:
        """Return a toughness in the chief mode, and any in the other mode, with their unit."""

    @abstractmethod
    def warnings(self, case: JointCase, findings: Findings) -> Iterator[Remark]:
        """Yield the reasons why the results may be wrong or unsafe."""

    @abstractmethod
    def notes(self, case: JointCase, findings: Findings) -> Iterator[Remark]:
        """Yield the reason for each result that is missing, and any hints on reading the others."""

    def verdict(self, design: JointDesign, findings: Findings) -> Iterator[str]:
        """Yield the verdict on the joint, if it has a load and a toughness."""
        capacity = findings.capacity
        margins = findings.margins
        if not (capacity and margins):
            return
        load = self.load_in_words(findings)
        bond_holds = (findings.load or 0) < capacity.bond_failure_load
        if not capacity.failure_load:
            yield "The joint FAILS under its temperature change alone, with no load."
        elif margins.carries_load and findings.load_case.has_requirement:
            condition = self.condition_with_requirement(design, margins)
            yield requirement.verdict(findings, load, condition)
        elif margins.carries_load:
            yield f"The joint HOLDS under {load}{self.condition(design, margins)}."
        elif bond_holds and capacity.status == regimes.SUBSTRATE_YIELDS:
            yield (
                f"The joint FAILS under {load}: an adherend yields before the "
                f"{self.adhesive_name} fails."
            )
        elif bond_holds and capacity.status == regimes.DELAMINATES:
            yield (
                f"The joint FAILS under {load}: an adherend is estimated to delaminate before the "
                "bond fails."
            )
        else:
            yield f"The joint FAILS under {load}."

    def margin_facts(
        self, design: JointDesign, findings: Findings, result: Assessment
    ) -> Iterator[Fact]:
        """Yield the lines that compare the joint with its load, if it has one."""
        if findings.load is None:
            return
        yield Fact("Load", amount(rounded(findings.load), design.load_unit))
        yield Fact(Headline.RESERVE_FACTOR, amount(result.reserve_factor))
        if findings.load_case.has_requirement:
            yield Fact("required", requirement.in_words(findings.load_case), is_detail=True)
        if result.reserve_factor is not None:
            yield _margin_of_safety(result.reserve_factor, findings.load_case.reserve_needed)
        yield from self.critical_size_facts(result)
        toughness = self.toughness_in_words(design, result.required_toughness_N_per_mm, None)
        yield Fact("Required toughness", toughness)
        if findings.load_case.reserve_needed > 1:
            text = "a reserve factor of 1, under the unfactored load"
            yield Fact("both are for", text, is_detail=True)

    def test_facts(self, design: JointDesign, result: Assessment) -> Iterator[Fact]:
        """Yield the failure load of a test, if there is one, and the toughness that it implies."""
        tested_load = result.failure_force_N or result.failure_stress_MPa
        if tested_load is None:
            return
        toughness = self.toughness_in_words(
            design, result.inferred_toughness_N_per_mm, result.inferred_other_toughness_N_per_mm
        )
        if result.inferred_toughness_is_lower_bound:
            toughness = f"at least {toughness}"
        yield Fact("Test failure load", amount(tested_load, design.load_unit))
        yield Fact(Headline.INFERRED_TOUGHNESS, toughness)

    def search_notes(self, case: JointCase, findings: Findings) -> Iterator[Remark]:
        """Yield the reasons, common to all joints, for no critical crack or no toughness."""
        if findings.load == 0:
            yield Remark("zero-load", "no reserve factor or critical crack: the load is zero")

        if findings.critical_crack is Absent.BELOW_RANGE:
            shortest, _ = case.model.crack_range()
            reason = self.short_crack_reason.format(shortest=f"{shortest:.3g} mm")
            yield Remark("crack-below-range", f"no critical crack: {reason}")
        elif findings.critical_crack is Absent.ABOVE_RANGE:
            _, longest = case.model.crack_range()
            yield Remark(
                "crack-above-range",
                f"no critical crack: it is above {longest:.4g} mm, the longest that the model "
                "covers",
            )

        if findings.required_toughness is Absent.SUBSTRATES_YIELD:
            yield Remark(
                "substrates-yield-under-load",
                "no toughness is enough: the adherends yield under the load",
            )
        toughnesses = {
            "required": findings.required_toughness,
            "inferred": findings.inferred_toughness,
        }
        for name, toughness in toughnesses.items():
            if toughness in (Absent.BELOW_RANGE, Absent.ABOVE_RANGE):
                yield Remark(
                    "toughness-out-of-range",
                    f"no {name} toughness: it lies outside the range that was searched",
                )


def _margin_of_safety(reserve_factor: float, required_reserve: float) -> Fact:
    """Return the margin on the factored load, which is negative if that is not carried."""
    margin = f"{reserve_factor / required_reserve - 1:+.3f}"
    if required_reserve > 1:
        margin += f", after the required factor of {required_reserve:g}"
    return Fact(Headline.MARGIN, margin)


def unsolved_search_notes(findings: Findings) -> Iterator[Remark]:
    """Name each critical value whose search met a trial joint that could not be solved."""
    answers = {
        "critical crack": findings.critical_crack,
        "required toughness": findings.required_toughness,
        "critical temperature change": findings.critical_delta_T,
    }
    for name, answer in answers.items():
        if answer is Absent.NOT_SOLVED:
            yield Remark(
                "search-not-solved", f"no {name}: a trial joint in its search could not be solved"
            )


def weak_test_warning(tested_load: str, capacity_name: str) -> Remark:
    """Return the warning about a test that failed below the predicted load."""
    return Remark(
        "weak-test",
        f"the test failed at {tested_load}, below the {capacity_name} predicted here, so the "
        "toughness used is too high for it. Repeat the assessment with the inferred toughness",
    )


def sensitive_test_warnings(findings: Findings, load_name: str) -> Iterator[Remark]:
    """Warn if the toughness that is inferred depends strongly on the test's failure load."""
    inference = findings.inference
    if inference and inference.sensitivity > SENSITIVE_TEST:
        yield Remark(
            "sensitive-test",
            f"1% less failure {load_name} would give {inference.sensitivity:.0%} less toughness",
        )


def is_near_collapse(capacity: Capacity, collapse_load: float) -> bool:
    """Say whether the crack grows before the bond collapses, but only just."""
    if MODE_STYLES[capacity.failure_mode].advice:  # a mode other than crack growth governs
        return False
    return capacity.bond_failure_load / collapse_load >= NEAR_COLLAPSE


def control_in_words(capacity: Capacity, collapse_load: float) -> str:
    """Say what controls the capacity, in words that agree with the failure mode.

    The paper's words for a regime may not be true of a real joint. A regime compares the bond with
    an uncracked one, and takes no account of the substrates.
    """
    if capacity.failure_mode is FailureMode.TOUGHNESS and is_near_collapse(capacity, collapse_load):
        return "close to the fully plastic load"
    return MODE_STYLES[capacity.failure_mode].control


def advice_fact(capacity: Capacity, collapse_load: float) -> Fact:
    """Return what a designer could try. No toughness can take a bond past its collapse load."""
    advice = MODE_STYLES[capacity.failure_mode].advice
    if is_near_collapse(capacity, collapse_load):
        fraction = capacity.bond_failure_load / collapse_load
        gain = max(1 / fraction - 1, 0)
        advice = f"a tougher adhesive adds at most {gain:.1%}; {MORE_AREA}"
    elif not advice and math.isinf(collapse_load):
        advice = "try a tougher adhesive"
    elif not advice:
        advice = "try a tougher adhesive, because the crack grows well below the fully plastic load"
    return Fact("To raise capacity", advice)
