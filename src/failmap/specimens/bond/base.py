"""A bond under shear and opening together: its state under a load, and the load at which it fails.

Units are N, mm and MPa. A subclass says what body the bond lies in, and how one state is solved.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from failmap.numerics import blas, load_scale, roots
from failmap.numerics.ranges import Array
from failmap.specimens.bond.state import BondState, InitialGuess
from failmap.specimens.laws.criteria import Toughness, YieldCriterion

#: The size of the elements at a crack tip is at most these fractions of the layer's thickness, and
#: of the shortest cohesive zone.
TIP_OVER_THICKNESS = 0.006
TIP_OVER_ZONE = 0.03
#: One state serves for two loads that differ by less than this fraction.
SAME_LOAD = 1e-4

#: Gives how near some failure modes are in a state. Each is 1 as its mode occurs.
Utilisations = Callable[[BondState], Array]


def tip_element_size(
    thickness: float,
    crack: float,
    modulus: float,
    strength: YieldCriterion,
    toughness: Toughness,
    coarsening: float = 1,
) -> float:
    """Return the size of the elements at a crack tip, for a layer of this plane strain modulus.

    It goes by halves, so that similar layers share a mesh. `coarsening` enlarges it only as far as
    the cohesive zone allows, whose length is Dugdale's, (pi/8) E' G_c/sigma_y².
    """
    by_mode = (toughness.opening / strength.tensile**2, toughness.shear / strength.shear**2)
    zone_length = math.pi / 8 * modulus * min(by_mode)
    usual = coarsening * TIP_OVER_THICKNESS * thickness
    needed = min(usual, TIP_OVER_ZONE * zone_length)
    if crack:
        needed = min(needed, coarsening * crack / 20)
    return usual / 2 ** math.ceil(math.log2(usual / needed))


def _relative_difference(first: float, second: float) -> float:
    return abs(first - second) / (first + second or 1)


class Bond(ABC):
    """One joint with one crack, at one temperature. It keeps the states that it has solved."""

    #: The load under which the whole bond yields.
    collapse_load: float
    #: A load of about the size at which the bond fails.
    reference_load: float
    #: The solution of a similar bond, from which the first solve starts.
    initial_guess: InitialGuess | None = None
    #: The temperature change, which stays as it is while the load rises.
    delta_T: float = 0.0
    #: Whether `failure_load` found that a substrate yields over a whole section first.
    substrates_collapse: bool = False

    def __init__(self) -> None:
        self._states: dict[float, BondState] = {}

    @abstractmethod
    def _solve(self, load: float, guess: InitialGuess | None) -> BondState:
        """Return the state under a load that is below the collapse load."""

    @blas.one_thread()
    def state(self, load: float) -> BondState:
        """Return the state under a load. From collapse on, it is the last state before that."""
        load = float(min(load, load_scale.COLLAPSED * self.collapse_load))
        if load not in self._states:
            self._states[load] = self._solve(load, self._nearest_guess(load))
        return self._states[load]

    def _nearest_guess(self, load: float) -> InitialGuess | None:
        guesses = [state.as_guess for state in self._states.values()]
        if self.initial_guess:
            guesses.append(self.initial_guess)
        return min(guesses, key=lambda guess: _relative_difference(guess.load, load), default=None)

    def state_near(self, load: float) -> BondState:
        """Return the state under a load, with no new solve if a search has just ended there."""
        if self._states:
            nearest = min(self._states, key=lambda solved: _relative_difference(solved, load))
            if math.isclose(nearest, load, rel_tol=SAME_LOAD):
                return self._states[nearest]
        return self.state(load)

    def check(self, state: BondState) -> None:  # noqa: B027
        """Refuse a state at failure that the body's mesh does not cover."""

    def curve_loads(self, greatest: float) -> list[float]:
        """Return loads from 0 up, for a curve of load against displacement."""
        return (greatest * (1 - np.linspace(1, 0, 17) ** 1.5)).tolist()

    def failure_load(self, toughness: Toughness, guess: float | None) -> float:
        """Return the load at which the crack grows, or else that at which the whole bond yields."""
        growth_load = self.critical_load(lambda state: state.crack_utilisations(toughness), guess)
        return min(growth_load, self.collapse_load)

    def critical_load(
        self, utilisations: Utilisations, guess: float | None, below: float = math.inf
    ) -> float:
        """Return the load at which any of some utilisations reaches 1, or infinity if none does."""
        if self.delta_T and utilisations(self.state(0)).max() >= 1:
            return 0.0
        collapsed = load_scale.COLLAPSED * self.collapse_load
        greatest_load = min(below, 1e4 * self.reference_load, collapsed)
        first_load = guess or min(self.reference_load, 0.7 * self.collapse_load)
        return self._search(utilisations, min(first_load, greatest_load), greatest_load)

    def _search(self, utilisations: Utilisations, first_load: float, greatest_load: float) -> float:
        """Find a critical load, by bracketing the root of ln(utilisation) and then refining it.

        The search runs on the `load_scale` z, on which that logarithm is nearly a straight line,
        even close to collapse.
        """
        collapse_load = self.collapse_load

        def load_at(z: float) -> float:
            return float(load_scale.load(z, collapse_load))

        def ln_utilisation(exp_z: float) -> float:
            state = self.state(load_at(math.log(exp_z)))
            return math.log(max(utilisations(state).max(), 1e-9))

        greatest_z = load_scale.logit(greatest_load, collapse_load)
        z = load_scale.logit(first_load, collapse_load)
        # Near collapse, z changes faster than ln(load), by this factor.
        stretch = 1 / (1 - load_at(z) / collapse_load)
        first_step = min(max(abs(ln_utilisation(math.exp(z))), 1e-4) * stretch**0.5, 1.6)
        bounds = (math.exp(z - 25), math.exp(greatest_z))
        tolerance = roots.TOLERANCE * min(stretch, 5)
        root = roots.rising_root(
            ln_utilisation, math.exp(z), bounds, math.exp(first_step), tolerance
        )
        if 0 < root < math.inf:
            return load_at(math.log(root))
        return root
