"""Groups the tests that are of the same joint, so that they share their solves."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from failmap.config.resolving.joint_cases import JointCase
from failmap.fit.likelihood import CensoredSample, log_moments
from failmap.fit.measurements import Measurement
from failmap.numerics.ranges import Array, Index


@dataclass(frozen=True)
class JointGroups:
    """The distinct joints of a table of tests."""

    #: The first test of each joint, with a load that is typical of all that joint's tests.
    joints: list[Measurement]
    #: For each row of the table: the index of its joint, and its width over that joint's.
    joint_of_row: Index
    width_ratios: Array
    #: The loads of the rows, each scaled to the width of its joint.
    sample: CensoredSample


def group_by_joint(measurements: Sequence[Measurement], across_widths: bool) -> JointGroups:
    """Group the tests. With `across_widths`, specimens that differ only in width are one joint.

    A specimen is solved as a 2D section, so its strength should be proportional to its width.
    """
    rows_by_joint: dict[Hashable, list[int]] = {}
    for row, test in enumerate(measurements):
        rows_by_joint.setdefault(_joint_key(test.case, across_widths), []).append(row)

    moments = [log_moments(test.load, test.variation, test.count) for test in measurements]
    ln_loads, within_squares = np.array(moments).T
    counts = np.array([test.count for test in measurements], float)
    is_run_out = np.array([test.is_run_out for test in measurements])
    widths = np.array([_width(test.case) for test in measurements])

    joints: list[Measurement] = []
    joint_of_row = np.zeros(len(measurements), np.intp)
    width_ratios = np.ones(len(measurements))
    for rows in rows_by_joint.values():
        joint_of_row[rows] = len(joints)
        width_ratios[rows] = widths[rows] / widths[rows[0]]
        ln_loads[rows] -= np.log(width_ratios[rows])
        if broken_rows := [row for row in rows if not is_run_out[row]]:
            ln_typical_load = np.median(ln_loads[broken_rows])
        else:
            ln_typical_load = ln_loads[rows].max()
        joints.append(replace(measurements[rows[0]], load=math.exp(ln_typical_load)))
    sample = CensoredSample(ln_loads, counts, within_squares, is_run_out)
    return JointGroups(joints, joint_of_row, width_ratios, sample)


def _width(case: JointCase) -> float:
    """Return a specimen's width in mm, or 1 for a plate, whose load is a stress."""
    if case.design.specimen:
        return case.design.specimen_dimensions["width"]
    return 1.0


def _joint_key(case: JointCase, across_widths: bool) -> Hashable:
    """Return all that a joint's strength depends on, with or without a specimen's width."""
    design = replace(case.design, scatter=())
    if design.specimen:
        width = 1.0 if across_widths else _width(case)
        design = design.changed({("dimensions", "width"): width})
    config = case.config
    load_case = case.load_case
    return config.model_name, config.settings, design, load_case.crack_size, load_case.delta_T
