"""A bond under shear and opening together: its state under a load, and the load at which it fails.

Units are N, mm and MPa. A subclass says what body the bond is in.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from failmap.numerics import blas, load_scale, roots
from failmap.numerics.ranges import Array
from failmap.specimens.criteria import Toughness, Yields
from failmap.specimens.plane import Slip

if TYPE_CHECKING:
    from failmap.specimens.yielding import Plastic

FINEST = 0.006  # of the elements at a tip, over the layer's thickness
ZONE_SHARE = 0.03  # the same, over the least length that the zone may have
CLOSE = 1e-4  # the share by which two loads may differ, and be described by one state
ALIKE = 5e-3  # the share by which two ends may differ, and still fail together


@dataclass(frozen=True)
class Start:
    """All that a solve under a like load needs of an earlier one."""

    load: float
    slip: Slip
    #: Along the sections of a body that turns.
    tension: Array


@dataclass(frozen=True)
class Solution:
    """The bond's nodes under one load. The rows are across the plane, and along it."""

    x: Array
    #: The jumps times their yield stresses, in N/mm.
    work: Array
    stresses: Array
    mean_shear: float
    #: The greatest stress in the substrate, and in the second substrate.
    substrate_stresses: tuple[float, float]
    #: Their greatest slope, where it is known.
    rotation: float
    start: Start
    #: The displacement on which the load does its work, where it is known.
    displacement: float
    #: G_I and G_II (columns) at each end (rows).
    energy_release_rate: Array
    #: Of substrates that are followed past their yield.
    plastic: "Plastic | None" = field(default=None, kw_only=True)


@dataclass(frozen=True)
class State(Solution):
    load: float

    def failure_index(self, toughness: Toughness) -> float:
        return float(toughness.failure_index(self.energy_release_rate).max())

    def cracking(self, toughness: Toughness) -> Array:
        """How near each end is to growing: 1 as it does, and about in proportion to the load."""
        return np.sqrt(toughness.failure_index(self.energy_release_rate))

    def worst_end(self, toughness: Toughness) -> int | None:
        """None if the two are alike."""
        first, last = toughness.failure_index(self.energy_release_rate)
        return None if math.isclose(first, last, rel_tol=ALIKE) else int(last > first)

    def inner_peak(self, toughness: Toughness) -> float | None:
        """The x at which the bond is nearest to failing, if it opens there, well away from both its ends."""
        severity = toughness.failure_index(np.abs(self.work.T))
        worst, near_an_end = (
            severity.argmax(),
            np.minimum(self.x - self.x[0], self.x[-1] - self.x) < 0.05 * np.ptp(self.x),
        )
        opens = self.work[0, worst] > abs(self.work[1, worst])
        return (
            float(self.x[worst])
            if opens and severity[worst] > 1.1 * severity[near_an_end].max()
            else None
        )

    def shear_share(self, toughness: Toughness) -> float:
        worst = self.energy_release_rate[self.worst_end(toughness) or 0]
        return float(worst[1] / max(worst.sum(), 1e-300))


def _gap(one: float, other: float) -> float:
    return abs(one - other) / (one + other or 1)


def finest(
    thickness: float,
    crack: float,
    modulus: float,
    strength: Yields,
    toughness: Toughness,
    coarser: float = 1,
) -> float:
    """The size of the elements at a tip. It goes by halves, so that like layers share a mesh.

    It is `coarser` than usual only as far as the zone allows.
    """
    zone = (
        math.pi
        / 8
        * modulus
        * min(toughness.opening / strength.tensile**2, toughness.shear / strength.shear**2)
    )
    usual = coarser * FINEST * thickness
    needed = min(usual, ZONE_SHARE * zone, coarser * crack / 20 or math.inf)
    return usual / 2 ** math.ceil(math.log2(usual / needed))


class Bond(ABC):
    """One bond with one crack. It keeps its states."""

    #: The load under which the whole bond gives way.
    collapse_load: float
    #: A load of about the size at which it fails.
    typical: float
    #: Of a like bond, for its first solve.
    start: Start | None = None
    #: The change of temperature, which stays as it is while the load rises.
    delta_T: float = 0.0
    #: Whether `failure` found that a substrate gives way throughout before the bond fails.
    substrates_collapse: bool = False

    def __init__(self) -> None:
        self._states: dict[float, State] = {}

    @abstractmethod
    def _solve(self, load: float, start: Start | None) -> Solution: ...

    def _nearest(self, load: float) -> State | None:
        return min(self._states.values(), key=lambda each: _gap(each.load, load), default=None)

    @blas.one_thread()
    def state(self, load: float) -> State:
        """At the limit and past it, this is the last state before collapse."""
        load = float(min(load, load_scale.COLLAPSED * self.collapse_load))
        if load not in self._states:
            starts = filter(None, [*(each.start for each in self._states.values()), self.start])
            found = self._solve(
                load, min(starts, key=lambda each: _gap(each.load, load), default=None)
            )
            self._states[load] = State(**vars(found), load=load)
        return self._states[load]

    def state_near(self, load: float) -> State:
        """Without a new solve, if a search has just ended there."""
        near = self._nearest(load)
        return near if near and math.isclose(near.load, load, rel_tol=CLOSE) else self.state(load)

    def check(self, state: State) -> None:  # noqa: B027
        """Refuse a state at failure that the body's mesh does not cover."""

    def loads(self, most: float) -> list[float]:
        """From none up to `most`: enough to draw its travel by. They close up where that bends."""
        return (most * (1 - np.linspace(1, 0, 17) ** 1.5)).tolist()

    def failure(self, toughness: Toughness, guess: float | None) -> float:
        """The greatest load that it carries before its crack grows."""
        return min(self.load_at(lambda state: state.cracking(toughness), guess), self.collapse_load)

    def load_at(
        self, used: Callable[[State], Array], guess: float | None, below: float = math.inf
    ) -> float:
        """The load at which any of some shares, which grow about as the load does, reaches 1; or else infinity."""
        if self.delta_T and used(self.state(0)).max() >= 1:
            return 0.0
        top = load_scale.logit(min(below, 1e4 * self.typical), self.collapse_load)

        def excess(size: float) -> float:
            state = self.state(float(load_scale.load(math.log(size), self.collapse_load)))
            return math.log(max(used(state).max(), 1e-9))

        z = min(
            load_scale.logit(
                guess or min(self.typical, 0.7 * self.collapse_load), self.collapse_load
            ),
            top,
        )
        size, whole = math.exp(z), (math.exp(z - 25), math.exp(top))
        slack = 1 / (
            1 - float(load_scale.load(z, self.collapse_load)) / self.collapse_load
        )  # near collapse, z runs ahead of the load
        step = min(max(abs(excess(size)), 1e-4) * slack**0.5, 1.6)
        found = roots.rising_root(
            excess, size, whole, math.exp(step), roots.TOLERANCE * min(slack, 5)
        )
        return (
            float(load_scale.load(math.log(found), self.collapse_load))
            if 0 < found < math.inf
            else found
        )
