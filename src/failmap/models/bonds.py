"""A bond under shear and opening together: its state under a load, and the load at which it fails.

Units are N, mm and MPa. A subclass says what body the bond is in.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from failmap import blas
from failmap.mechanics.criterion import Toughness, Yields
from failmap.mechanics.ranges import Array
from failmap.models import critical
from failmap.specimens import release

COLLAPSED = 0.9995  # a load this near the limit has reached it
FINEST = 0.006  # of the elements at a tip, over the layer's thickness
ZONE_SHARE = 0.03  # the same, over the least length that the zone may have
ROUGHLY = 2e-4
ALIKE = 5e-3  # the share by which two ends may differ, and still fail together


@dataclass(frozen=True)
class Solution:
    """The bond's nodes under one load. The rows are across the plane, and along it."""

    x: Array
    #: The jumps times their yield stresses, in N/mm.
    work: Array
    stresses: Array
    #: The greatest stress in the substrate, and in the second substrate.
    substrate_stresses: tuple[float, float]
    #: Their greatest slope, where it is known.
    turn: float


@dataclass(frozen=True)
class State(Solution):
    load: float
    #: G_I and G_II (columns) at each end (rows).
    released: Array

    def severity(self, toughness: Toughness) -> float:
        return float(toughness.severity(self.released).max())

    def worst_end(self, toughness: Toughness) -> int | None:
        """None if the two are alike."""
        first, last = toughness.severity(self.released)
        return None if math.isclose(first, last, rel_tol=ALIKE) else int(last > first)

    def inner_peak(self, toughness: Toughness) -> float | None:
        """The x at which the bond is nearest to failing, if it opens there, well away from both its ends."""
        severity = toughness.severity(np.abs(self.work.T))
        worst, near_an_end = (
            severity.argmax(),
            np.minimum(self.x - self.x[0], self.x[-1] - self.x) < 0.05 * np.ptp(self.x),
        )
        opens = self.work[0, worst] > abs(self.work[1, worst])
        return float(self.x[worst]) if opens and severity[worst] > 1.1 * severity[near_an_end].max() else None

    def shear_share(self, toughness: Toughness) -> float:
        worst = self.released[self.worst_end(toughness) or 0]
        return float(worst[1] / max(worst.sum(), 1e-300))


def finest(thickness: float, crack: float, modulus: float, strength: Yields, toughness: Toughness) -> float:
    """The size of the elements at a tip. It goes by halves, so that like layers share a mesh."""
    zone = math.pi / 8 * modulus * min(toughness.opening / strength.tensile**2, toughness.shear / strength.shear**2)
    usual = FINEST * thickness
    needed = min(usual, ZONE_SHARE * zone, crack / 20 or math.inf)
    return usual / 2 ** math.ceil(math.log2(usual / needed))


class Bond(ABC):
    """One bond with one crack. It keeps its states."""

    #: The load under which the whole bond gives way.
    limit: float
    #: A load of about the size at which it fails.
    typical: float

    def __init__(self) -> None:
        self._states: dict[float, State] = {}

    @abstractmethod
    def _solve(self, load: float, near: float | None) -> Solution:
        """From the solution under `near`, which is a load that it has solved for."""

    @blas.one_thread()
    def state(self, load: float) -> State:
        """Under a load above 0. At the limit and past it, this is the last state before collapse."""
        load = float(min(load, COLLAPSED * self.limit))
        if load not in self._states:
            near = min(self._states, key=lambda known: abs(math.log(known / load)), default=None)
            found = self._solve(load, near)
            self._states[load] = State(**vars(found), load=load, released=release.at_ends(found.work))
        return self._states[load]

    def check(self, state: State) -> None:  # noqa: B027
        """Refuse a state at failure that the body's mesh does not cover."""

    def load_at(self, demand: Callable[[State], float], below: float = math.inf, near: float | None = None) -> float:
        """The load at which a demand, which grows about as the load does, reaches 1; infinite if it never does.

        It is found roughly, and in fewer solves, if it is known to be `near` a load.
        """
        highest = min(COLLAPSED * self.limit, below, 1e4 * self.typical)

        def excess(load: float) -> float:
            return math.log(max(demand(self.state(min(load, highest))), 1e-9))

        if near:
            return critical.rising_root(excess, near, (1e-9 * near, highest), 1.01, ROUGHLY)
        guess = min(self.typical, 0.7 * highest)
        guess = min(guess / max(demand(self.state(guess)), 0.2), 0.98 * highest)
        return critical.rising_root(excess, guess, (1e-9 * guess, highest), 1.05)

    def failure_load(self, toughness: Toughness, near: float | None = None) -> float:
        """The load at which the crack grows; infinite if the bond collapses first."""
        return self.load_at(lambda state: math.sqrt(state.severity(toughness)), near=near)
