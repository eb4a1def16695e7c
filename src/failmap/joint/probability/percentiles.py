"""Scatter as figures show it: from the 5th percentile to the 95th."""

from dataclasses import replace
from functools import partial

import numpy as np

from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability import importance_sampling
from failmap.joint.probability.inputs import RandomInputs
from failmap.joint.probability.population import Population
from failmap.joint.solver import Unsolved, attempt_all
from failmap.numerics.ranges import Array

FRACTIONS = (0.05, 0.95)
#: The number of cracks at which a band is solved.
BAND_CRACKS = 6


def capacity_band(
    model: JointModel, load_case: LoadCase, cracks: Array, capacity: Array
) -> Array | None:
    """Return the two percentiles (rows) about a curve of `capacity` against rising `cracks`, in mm.

    The scatter of the crack and of the load is left out. The result is None if no other is given.
    """
    temperatures = tuple(scatter for scatter in load_case.scatter if "temperature" in scatter.name)
    unloaded = replace(
        load_case, force=None, shear_stress=None, normal_stress=None, scatter=temperatures
    )
    if not model.design.scattered_inputs(unloaded):
        return None

    shortest, longest = model.crack_range()
    span = min(cracks[-1], longest) - cracks[0]
    solved_cracks = cracks[0] + span * np.linspace(0, 1, BAND_CRACKS) ** 2
    joint_crack = np.clip(model.design.crack_size(load_case) or 0.0, cracks[0], cracks[-1])
    solved_cracks[np.abs(solved_cracks - joint_crack).argmin()] = joint_crack
    solved_cracks = np.unique(np.where(solved_cracks < shortest, 0, solved_cracks))

    ratios = np.full((len(FRACTIONS), solved_cracks.size), np.nan)  # NaN leaves a gap in the band
    outcomes = attempt_all(
        partial(_percentiles_over_mean, model, unloaded.with_crack(crack))
        for crack in solved_cracks.tolist()
    )
    for i, outcome in enumerate(outcomes):
        if not isinstance(outcome, Unsolved):
            ratios[:, i] = outcome
    return capacity * np.array([np.interp(cracks, solved_cracks, row) for row in ratios])


def _percentiles_over_mean(model: JointModel, load_case: LoadCase) -> list[float]:
    """Return the two percentiles of the capacity, over the capacity at the means."""
    capacity = model.capacity(load_case)
    population = Population(model, load_case, capacity)
    return [
        population.percentile(fraction) / (capacity.failure_load or 1) for fraction in FRACTIONS
    ]


def map_position_ranges(design: JointDesign, load_case: LoadCase) -> dict[str, tuple[float, float]]:
    """Return the two percentiles of a/h and of ls/h, where they differ, as the keys of a mark."""
    inputs = RandomInputs(design, load_case)
    a_over_h = []
    ls_over_h = []
    for values in inputs.values(importance_sampling.normal_points(1024, len(inputs))):
        sampled_design, sampled_load_case = inputs.joint(values)
        crack = sampled_design.crack_size(sampled_load_case) or 0.0
        a_over_h.append(crack / (sampled_design.dimensions.thickness or 1))
        ls_over_h.append(sampled_design.ls_over_h or 0.0)

    ranges = {}
    for key, ratios in {"a_range": a_over_h, "ls_range": ls_over_h}.items():
        low, high = np.quantile(ratios, FRACTIONS)
        if high > low * (1 + 1e-9):
            ranges[key] = (float(f"{low:.5g}"), float(f"{high:.5g}"))
    return ranges
