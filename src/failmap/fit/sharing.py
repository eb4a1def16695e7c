"""Tests, and the joints whose solves they share."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from failmap.config.joint_cases import JointCase
from failmap.fit.sample import Sample, in_logarithms
from failmap.fit.surrogate import Tested
from failmap.numerics.ranges import Array, Index


@dataclass(frozen=True)
class Test:
    case: JointCase
    measured: float
    #: Whether it was stopped unbroken, so that its strength is more than was measured.
    is_run_out: bool = False
    #: If it stands for several, `measured` is their mean, and they have this sd over that mean.
    count: int = 1
    variation: float = 0.0


@dataclass(frozen=True)
class Shared:
    joints: list[Tested]
    #: For each test: which of those it is, and its strength over that one's.
    joint_of: Index
    scales: Array
    #: The tests, as if each were of its joint's width.
    sample: Sample


def _width(test: Test) -> float:
    design = test.case.model.design
    return design.specimen_dimensions["width"] if design.specimen else 1.0


def _but_for_width(test: Test) -> Hashable:
    design = test.case.model.design
    if design.specimen:
        design = design.changed({("dimensions", "width"): 1.0})
    return (
        test.case.config.model_name,
        test.case.config.settings,
        replace(design, scatter=()),
        test.case.load_case.crack_size,
        test.case.load_case.delta_T,
    )


def shared(tests: Sequence[Test], across_widths: bool) -> Shared:
    """A specimen is solved in plane strain, so its strength is in proportion to its width."""
    groups: dict[Hashable, list[int]] = {}
    for i, test in enumerate(tests):
        groups.setdefault((_but_for_width(test), across_widths or _width(test)), []).append(i)
    ln_loads, within = np.array(
        [in_logarithms(each.measured, each.variation, each.count) for each in tests]
    ).T
    counts, run_outs = (
        np.array([float(each.count) for each in tests]),
        np.array([each.is_run_out for each in tests]),
    )
    joints, joint_of, scales = [], np.zeros(len(tests), np.intp), np.ones(len(tests))
    for n, own in enumerate(groups.values()):
        first = tests[own[0]]
        joint_of[own], scales[own] = n, [_width(tests[i]) / _width(first) for i in own]
        ln_loads[own] -= np.log(scales[own])
        broken = [i for i in own if not run_outs[i]]
        expected = np.median(ln_loads[broken]) if broken else ln_loads[own].max()
        joints.append(Tested(first.case, math.exp(expected)))
    return Shared(joints, joint_of, scales, Sample(ln_loads, counts, within, run_outs))
