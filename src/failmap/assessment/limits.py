"""A real joint's load, and that at which its bond collapses. Its values may be arrays."""

import numpy as np

from failmap.config.real_joint import RealJoint
from failmap.mechanics.loading import Loading
from failmap.mechanics.ranges import Array


def applied(real: RealJoint) -> Array:
    """In N for a specimen, and else in MPa. Under both loads it is the shear; compression counts as none."""
    demand = real.demand
    if real.specimen:
        load = demand.force
    else:
        load = demand.shear_stress if real.loading is Loading.SHEAR else demand.normal_stress
    return np.maximum(0.0 if load is None else load, 0.0)


def collapse(real: RealJoint) -> Array:
    """Infinite if it never does."""
    crack, yields, demand = np.asarray(real.crack_of(real.demand)), real.yields, real.demand
    if specimen := real.specimen:
        sizes = real.sizes
        bounded = np.minimum(crack, specimen.longest_crack(sizes))
        return np.asarray(sizes["width"] * specimen.collapse(sizes, bounded, yields))  # type: ignore[arg-type]
    ligament = 1.0 if real.size.half_width is None else np.maximum(1 - crack / real.size.half_width, 0)
    if len(real.modes) == 1:
        return np.asarray(ligament * yields.shear)
    normal = np.maximum(np.asarray(demand.normal_stress), 0)
    return np.asarray(ligament * yields.along(normal / np.asarray(demand.shear_stress), 1.0))  # type: ignore[arg-type]
