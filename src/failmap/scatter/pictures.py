"""Scatter as figures show it: from the 5th percentile to the 95th."""

from dataclasses import replace

import numpy as np

from failmap.assessment.findings import Findings
from failmap.assessment.subject import Subject
from failmap.errors import UNSOLVABLE
from failmap.joints.real_joint import RealJoint
from failmap.mechanics.ranges import Array
from failmap.scatter import sampling
from failmap.scatter.inputs import Inputs
from failmap.scatter.risk import Population

CRACKS = 6


def band(subject: Subject, joint: Findings, cracks: Array, capacity: Array) -> Array | None:
    """Two rows about a curve of capacity, if anything but the crack and the load scatters."""
    real = subject.real
    heats = tuple(each for each in joint.demand.scatter if "temperature" in each.word)
    unloaded = replace(joint.demand, force=None, shear_stress=None, normal_stress=None, scatter=heats)
    if not real.scattered(unloaded):
        return None
    shortest, longest = subject.crack_range()
    wanted = cracks[0] + (min(cracks[-1], longest) - cracks[0]) * np.linspace(0, 1, CRACKS) ** 2
    own = np.clip(joint.crack, cracks[0], cracks[-1])
    wanted[np.abs(wanted - own).argmin()] = own
    solved = np.unique(np.where(wanted < shortest, 0, wanted))
    ratios = []
    for crack in solved.tolist():
        demand = real.with_crack(unloaded, crack)
        try:
            found = subject.capacity(demand)
            population = Population(subject, demand, found)
            ratios.append([population.percentile(share) / (found.credited or 1) for share in (0.05, 0.95)])
        except UNSOLVABLE:
            ratios.append([np.nan, np.nan])  # the band has a gap about this crack
    return capacity * np.array([np.interp(cracks, solved, each) for each in np.transpose(ratios)])


def ranges(real: RealJoint) -> dict[str, tuple[float, float]]:
    """Of a joint's place on a map, as the keys of a mark."""
    inputs = Inputs(real)
    joints = [inputs.joint(values) for values in inputs.values(sampling.normal(1024, len(inputs)))]
    cracks = [(each.crack_of(each.demand) or 0.0) / (each.size.thickness or 1) for each in joints]
    found = {}
    for name, ratios in (("a_range", cracks), ("ls_range", [each.ls_over_h or 0.0 for each in joints])):
        low, high = np.quantile(ratios, [0.05, 0.95])
        if high > low * (1 + 1e-9):
            found[name] = float(f"{low:.5g}"), float(f"{high:.5g}")
    return found
