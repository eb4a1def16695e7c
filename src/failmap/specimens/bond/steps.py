"""The points of a load path, and the limits at which a step along it ends.

Loads are in N per mm of width.
"""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from failmap.numerics.ranges import Array
from failmap.specimens.bond.softening import CohesiveZones
from failmap.specimens.bond.state import PlaneState
from failmap.specimens.bond.structure import History

#: A step has converged when an iteration changes the slip by less than this fraction of the
#: greatest slip, and the load by less than this fraction of itself.
SLIP_TOLERANCE = 3e-3
LOAD_TOLERANCE = 2e-4


@dataclass(frozen=True)
class PathPoint(Generic[History]):
    """A state of equilibrium on a load path."""

    load: float
    delta_T: float
    displacement: Array
    history: History
    plane: PlaneState
    zones: CohesiveZones


@dataclass(frozen=True)
class Measures:
    """The quantities that limit a step, or else their rates along a line through a state."""

    load: float
    #: The scaled slip of each node of the bond, along its direction of slip.
    slip: Array
    #: The displacement on which the load does work.
    displacement: float


@dataclass(frozen=True)
class StepLimits:
    """A step ends at whichever of these it reaches first."""

    load: float
    #: The scaled slip at each end of the bond, as in `CohesiveZones.tip_work`.
    tip_work: Array
    #: The displacement on which the load does work.
    displacement: float = np.inf

    def reach(self, values: Measures, rates: Measures, zones: CohesiveZones) -> float:
        """Return the multiple of `rates` that takes `values` to the first limit.

        It is negative if they are past a limit, and infinite if no limited quantity rises.
        """
        room = np.append(
            self.tip_work[zones.end_of_node] - values.slip,
            [self.load - values.load, self.displacement - values.displacement],
        )
        all_rates = np.append(rates.slip, [rates.load, rates.displacement])
        is_rising = all_rates > 0
        return float((room[is_rising] / all_rates[is_rising]).min(initial=np.inf))
