"""Scatter as figures show it: from the 5th percentile to the 95th."""

from dataclasses import replace

import numpy as np

from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.probability import importance_sampling
from failmap.joint.probability.inputs import Inputs
from failmap.joint.probability.population import Population
from failmap.joint.solver import Unsolved, attempt
from failmap.numerics.ranges import Array

CRACKS = 6


def band(model: JointModel, load_case: LoadCase, cracks: Array, capacity: Array) -> Array | None:
    """Two rows about a curve of capacity, if anything but the crack and the load scatters."""
    design = model.design
    heats = tuple(each for each in load_case.scatter if "temperature" in each.name)
    unloaded = replace(load_case, force=None, shear_stress=None, normal_stress=None, scatter=heats)
    if not design.scattered_inputs(unloaded):
        return None
    shortest, longest = model.crack_range()
    wanted = cracks[0] + (min(cracks[-1], longest) - cracks[0]) * np.linspace(0, 1, CRACKS) ** 2
    own = np.clip(design.crack_size(load_case) or 0.0, cracks[0], cracks[-1])
    wanted[np.abs(wanted - own).argmin()] = own
    solved = np.unique(np.where(wanted < shortest, 0, wanted))
    ratios = []
    for crack in solved.tolist():
        outcome = attempt(_percentiles_over_mean, model, unloaded.with_crack(crack))
        ratios.append(
            [np.nan, np.nan] if isinstance(outcome, Unsolved) else outcome
        )  # NaN leaves a gap
    return capacity * np.array([np.interp(cracks, solved, each) for each in np.transpose(ratios)])


def _percentiles_over_mean(model: JointModel, load_case: LoadCase) -> list[float]:
    """Return the 5th and the 95th percentile of the capacity, over the capacity at the means."""
    capacity = model.capacity(load_case)
    population = Population(model, load_case, capacity)
    return [population.percentile(share) / (capacity.failure_load or 1) for share in (0.05, 0.95)]


def ranges(design: JointDesign, load_case: LoadCase) -> dict[str, tuple[float, float]]:
    """Of a joint's place on a map, as the keys of a mark."""
    inputs = Inputs(design, load_case)
    joints = [
        inputs.joint(values)
        for values in inputs.values(importance_sampling.normal(1024, len(inputs)))
    ]
    cracks = [
        (sample.crack_size(load) or 0.0) / (sample.dimensions.thickness or 1)
        for sample, load in joints
    ]
    found = {}
    for name, ratios in (
        ("a_range", cracks),
        ("ls_range", [sample.ls_over_h or 0.0 for sample, _ in joints]),
    ):
        low, high = np.quantile(ratios, [0.05, 0.95])
        if high > low * (1 + 1e-9):
            found[name] = float(f"{low:.5g}"), float(f"{high:.5g}")
    return found
