"""The capacity of a joint whose bond is solved under shear and opening together.

A `Bond` gives the joint's state under any load. From those states the capacity is the least of:

1. the load at which the crack grows, where G at an end of the bond meets the mixed-mode criterion,
   or else the load at which the whole bond yields;
2. the load at which a substrate yields, unless it may;
3. the load at which a laminate delaminates, which is estimated as 1, with the crack on that
   laminate's face and with its interlaminar properties.

The joint is solved with elastic substrates first. It is solved again with plastic ones only if a
substrate that may yield does so before the bond fails. A specimen may be solved in two sections,
plane stress and plane strain, and each failure mode then has the lesser of its two loads.

A utilisation is how near a failure mode is: it is 1 as the mode occurs, and is roughly in
proportion to the load.
"""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from operator import itemgetter
from typing import Self

import numpy as np

from failmap import parallel
from failmap.errors import SolveError
from failmap.joint.capacity import (
    Absent,
    BondFailure,
    Capacity,
    FailureMode,
    ToughnessEstimate,
    carries,
    least_of,
)
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.loading import Loading
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich import regimes
from failmap.sandwich.models.base import Settings
from failmap.specimens.bond.base import Bond
from failmap.specimens.bond.state import BondState
from failmap.specimens.laws.criteria import Toughness

#: A bond that fails above this fraction of its collapse load is said to collapse.
COLLAPSE_RATIO = 0.995
#: The least utilisation that is extrapolated from, which caps `Capacity.mode_loads`.
REMOTE_UTILISATION = 0.2
#: A mesh resolves the plastic zone down to this fraction of the toughness that it was made for.
RESOLVED_FRACTION = 0.1
MAX_REMESHINGS = 4
#: No adhesive is as tough as this, in N/mm.
IMPOSSIBLE_TOUGHNESS = 1e6
#: The place, among the substrates' utilisations, of their yield under the bond's mean shear.
IN_SHEAR = 2

#: The status of a joint that fails in one of these modes, unless it is shown to carry its load.
STATUSES = {
    FailureMode.SUBSTRATES: regimes.SUBSTRATE_YIELDS,
    FailureMode.SUBSTRATES_COLLAPSE: regimes.SUBSTRATE_YIELDS,
    FailureMode.DELAMINATION: regimes.DELAMINATES,
}


class BondedModel(JointModel):
    """A joint whose bond is meshed anew for each crack. A subclass says what body it lies in."""

    cracks_per_job = 1
    load_step = 0.6
    seconds = 1.0

    def __init__(self, design: JointDesign, settings: Settings) -> None:
        assert design.dimensions.thickness
        self.design = design
        self.settings = settings
        #: The layer's thickness, in mm.
        self.h = design.dimensions.thickness

    def for_design(self, design: JointDesign) -> Self:
        return type(self)(design, self.settings)

    @abstractmethod
    def bond(self, load_case: LoadCase, least: Toughness) -> Bond:
        """Return the bond with a rectangular cohesive law, between elastic substrates.

        Its mesh resolves the plastic zone for toughnesses down to `least`.
        """

    def elastic_bond(self, load_case: LoadCase) -> Bond:
        """Return the bond with the layer's own cohesive law, between elastic substrates."""
        return self.bond(load_case, self.design.toughnesses)

    def yielding_bond(self, load_case: LoadCase, yield_displacement: float) -> Bond:
        """Return the bond between substrates that yield from about this displacement on, in mm."""
        raise NotImplementedError

    def by_section(self, load_case: LoadCase) -> list[Self]:
        """Return a model for each section that is solved. `bond` is only called on those."""
        return [self]

    # The capacity

    def _capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        models = self.by_section(load_case)
        calls = [partial(model._section_capacity, load_case, near, guess) for model in models]
        return least_of(parallel.run_all(calls))

    def _section_capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        _, capacity = self._solve_section(load_case, near, guess)
        return capacity

    def solve_bond(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> tuple[Bond, Capacity]:
        """Return the bond that gave the joint's capacity, with its states; and that capacity."""
        models = self.by_section(load_case)
        solutions = [model._solve_section(load_case, near, guess) for model in models]
        bond, _ = min(solutions, key=lambda solution: solution[1].failure_load)
        return bond, least_of([capacity for _, capacity in solutions])

    def _solve_section(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> tuple[Bond, Capacity]:
        bond = self.elastic_bond(load_case)
        if near and near.bond_failure:
            bond.initial_guess = near.bond_failure.as_guess
            guess = guess or near.bond_failure_load
        delaminations = [
            self.for_design(design).capacity(load_case, guess=guess)
            for design in self.design.delamination_designs()
        ]
        elastic = self._capacity_of(bond, load_case, guess, delaminations)
        first_yield_load = elastic.substrate_yield_load
        if first_yield_load is None or not self._may_yield_first(bond.state_near(first_yield_load)):
            return bond, elastic

        unloaded = bond.state_near(0).displacement
        to_first_yield = bond.state_near(first_yield_load).displacement - unloaded
        to_failure = bond.state_near(elastic.bond_failure_load).displacement - unloaded
        bond = self.yielding_bond(load_case, max(to_first_yield, 0.05 * to_failure))
        plastic = self._capacity_of(bond, load_case, None, delaminations)
        return bond, replace(plastic, first_yield_load=first_yield_load)

    def _capacity_of(
        self,
        bond: Bond,
        load_case: LoadCase,
        guess: float | None,
        delaminations: Sequence[Capacity],
    ) -> Capacity:
        """Find the load of each failure mode on one bond, and take the least."""
        bond_failure_load = bond.failure_load(self.design.toughnesses, guess)
        if math.isinf(bond_failure_load):
            raise SolveError("no load was found at which the crack grows")
        bond_failure_state = bond.state_near(bond_failure_load)
        bond.check(bond_failure_state)

        bond_collapses = bond_failure_load > COLLAPSE_RATIO * self.collapse_load(load_case)
        if bond.substrates_collapse:
            bond_mode = FailureMode.SUBSTRATES_COLLAPSE
        elif bond_collapses:
            bond_mode = FailureMode.COLLAPSE
        else:
            bond_mode = FailureMode.TOUGHNESS

        # Once the substrates are followed past yield, only a yield that is not allowed counts.
        yielding = self._forbidden_yielding if bond_failure_state.plastic else self._yielding
        yield_load = _yield_load(bond, yielding, bond_failure_load, bond_failure_state)
        delamination_load = min(
            (capacity.bond_failure_load for capacity in delaminations), default=None
        )
        candidates = {
            FailureMode.SUBSTRATES: yield_load,
            bond_mode: bond_failure_load,
            FailureMode.DELAMINATION: delamination_load,
        }
        possible = [(mode, load) for mode, load in candidates.items() if load is not None]
        failure_mode, failure_load = min(possible, key=itemgetter(1))
        failure_state = bond.state_near(failure_load)
        yields_in_shear = (
            failure_mode is FailureMode.SUBSTRATES and yielding(failure_state).argmax() == IN_SHEAR
        )

        applied_load = self.applied_load(load_case)
        is_carried = applied_load is not None and carries(failure_load, applied_load)
        if not failure_load:
            failure_mode = FailureMode.TEMPERATURE
            status = regimes.FAILS_UNLOADED
        elif failure_mode in STATUSES and not is_carried:
            status = STATUSES[failure_mode]
        elif bond_collapses:
            status = regimes.NET_SECTION
        else:
            status = regimes.OK

        regime = ""
        if not bond.substrates_collapse:
            regime = self.regime(load_case, bond_failure_load)

        mode_loads = self._mode_loads(bond, failure_state, failure_load, bond_failure_load)
        for capacity in delaminations:
            least_load = min(load for _, load in capacity.mode_loads)
            mode_loads.append((FailureMode.DELAMINATION, capacity.bond_failure_load or least_load))

        displacement = failure_state.displacement
        if bond.delta_T:
            displacement -= bond.state(0).displacement
        return Capacity(
            bond_failure_load,
            failure_load,
            failure_mode,
            status,
            regime,
            tuple(mode_loads),
            substrate_yield_load=yield_load,
            substrates_yield_in_shear=bool(yields_in_shear),
            bond_failure=self._bond_failure(bond_failure_state, bond_mode),
            delamination_load=delamination_load,
            displacement=displacement,
            section=self.design.section,
        )

    def _bond_failure(self, state: BondState, bond_mode: FailureMode) -> BondFailure:
        failure = BondFailure(
            state.profile.x,
            state.profile.stresses,
            state.substrate_stresses,
            state.rotation,
            state.as_guess,
            state.plastic,
        )
        if bond_mode is not FailureMode.TOUGHNESS:
            return failure
        toughness = self.design.toughnesses
        return replace(
            failure,
            shear_share=state.shear_share(toughness),
            end=state.worst_end(toughness),
            inner_peak=state.inner_peak(toughness),
        )

    def _mode_loads(
        self, bond: Bond, state: BondState, failure_load: float, bond_failure_load: float
    ) -> list[tuple[FailureMode, float]]:
        """Extrapolate the load of each mode from its utilisation in the `state` at failure."""
        at_ends = state.crack_utilisations(self.design.toughnesses)
        if failure_load and self.design.is_path_dependent:
            # The greatest load may come before either crack grows, and is then the bond's failure.
            at_ends = failure_load / bond_failure_load / max(*at_ends, 1e-9) * at_ends
        utilisations = [(FailureMode.TOUGHNESS, value) for value in at_ends.tolist()]
        utilisations += [
            (FailureMode.SUBSTRATES, value) for value in self._forbidden_yielding(state).tolist()
        ]
        utilisations.append((FailureMode.COLLAPSE, failure_load / bond.collapse_load))

        load_scale = min(bond.reference_load, bond.collapse_load)
        mode_loads = []
        for mode, utilisation in utilisations:
            if failure_load:
                load = failure_load / min(max(utilisation, REMOTE_UTILISATION), 1)
            else:
                load = load_scale * (1 - utilisation)
            mode_loads.append((mode, load))

        if self.design.specimen:
            # Failure with no load has no load of its own. This measure falls to 0 as it nears.
            margin = 1.0
            if bond.delta_T:
                unloaded = bond.state(0)
                margin -= max(
                    self._crack_utilisation(unloaded),
                    float(self._forbidden_yielding(unloaded).max()),
                )
            load = load_scale * margin / REMOTE_UTILISATION
            if failure_load:
                load = max(load, failure_load)
            mode_loads.append((FailureMode.TEMPERATURE, load))
        return mode_loads

    def regime(self, load_case: LoadCase, bond_failure_load: float) -> str:
        """Return the joint's letter on its failure map. A beam has no map, and so no letter."""
        if not self.design.has_map:
            return ""
        crack = self.design.crack_size(load_case) or 0.0
        uncracked_collapse_load = self.collapse_load(load_case.with_crack(0.0))
        ratios = np.array(
            [
                crack / self.h,
                self.design.ls_over_h or math.nan,
                bond_failure_load / uncracked_collapse_load,
            ]
        )
        return str(self.settings.regimes.classify(*ratios))

    # Utilisations

    def _crack_utilisation(self, state: BondState) -> float:
        """Return the utilisation of whichever end of the bond is nearer to growing."""
        return float(state.crack_utilisations(self.design.toughnesses).max())

    def _yielding(self, state: BondState) -> Array:
        """Return three stresses over yield stresses: in each substrate, and then `IN_SHEAR`.

        The last is the von Mises stress of the bond's mean shear, in the weaker substrate.
        """
        yield_stresses = np.array(
            [material.yield_stress or math.inf for material in self.design.substrates]
        )
        in_shear = 3**0.5 * state.profile.mean_shear / yield_stresses.min()
        return np.append(state.substrate_stresses / yield_stresses, in_shear)

    @property
    def _yield_is_allowed(self) -> Mask:
        """Which of the three yields of `_yielding` are followed, and so are no failure."""
        return np.array(
            [self.design.substrate.may_yield, self.design.second_substrate.may_yield, False]
        )

    def _forbidden_yielding(self, state: BondState) -> Array:
        """Return `_yielding`, with 0 for a yield that is allowed."""
        return np.asarray(self._yielding(state) * ~self._yield_is_allowed)

    def _may_yield_first(self, state: BondState) -> bool:
        """Say whether the yield that is nearest in an elastic state is one that is allowed."""
        return bool(self._yield_is_allowed[self._yielding(state).argmax()])

    def _substrate_utilisation(self, state: BondState) -> float:
        """Return how near the substrates are to failing the joint, whatever its toughness."""
        return float(self._forbidden_yielding(state).max())

    def unloaded_failure_index(self, load_case: LoadCase) -> float:
        """Return the greatest utilisation under the temperature change alone; 1 at failure."""
        return max(model._unloaded_failure_index(load_case) for model in self.by_section(load_case))

    def _unloaded_failure_index(self, load_case: LoadCase) -> float:
        state = self.elastic_bond(load_case).state(0)
        if self._may_yield_first(state) and self._yielding(state).max() > 1:
            state = self.yielding_bond(load_case, 0.0).state(0)
        utilisations = [self._crack_utilisation(state), self._substrate_utilisation(state)]
        for design in self.design.delamination_designs():
            utilisations.append(self.for_design(design).unloaded_failure_index(load_case))
        return max(utilisations)

    # Estimates, which their callers check against `capacity`

    def energy_release_rates(self, load_case: LoadCase, loads: Array) -> Array:
        """At each load and each end, they are those of the section that is nearer to failure."""
        models = self.by_section(load_case)
        rates = np.array([model._energy_release_rates(load_case, loads) for model in models])
        worst = self.design.toughnesses.failure_index(rates).argmax(axis=0)
        return np.take_along_axis(rates, worst[None, ..., None], axis=0)[0]

    def _energy_release_rates(self, load_case: LoadCase, loads: Array) -> Array:
        """The loads are solved from the top down, for as long as the mesh resolves the zone.

        Below that, G is scaled as the square of the load. That does not hold with a temperature
        change, so every load is then solved.
        """
        toughness = self.design.toughnesses
        bond = self.bond(load_case, toughness)
        states = [bond.state(loads[-1])]
        for load in reversed(loads[:-1].tolist()):
            state = states[0]
            if bond.delta_T or state.failure_index(toughness) > RESOLVED_FRACTION:
                state = bond.state(load)
            states.insert(0, state)
        load_ratios = np.minimum(loads / [state.load for state in states], 1)
        solved_rates = np.array([state.energy_release_rate for state in states])
        return np.asarray(load_ratios[:, None, None] ** 2 * solved_rates)

    def toughness_at(self, load_case: LoadCase, load: float) -> ToughnessEstimate:
        """Estimate, with no search, the toughnesses with which the crack grows under a load.

        If both toughnesses are given, they scale together. If the chief one is not given, the other
        stays as it is.
        """
        design = self.design
        chief_name = design.toughness_names[0]
        trial = design.with_layer(**{chief_name: design.toughness or 1.0}).toughnesses
        models = self.by_section(load_case)
        states = [model._resolved_state(load_case, load, trial) for model in models]
        substrates_yielded = max(map(self._substrate_utilisation, states)) > 1
        if load_case.delta_T:  # the load may relieve the end that the temperature would crack
            states += [model.bond(load_case, trial).state(0) for model in models]
        rates = np.vstack([state.energy_release_rate for state in states])

        is_mixed = len(design.modes) > 1
        if is_mixed and not design.toughness:
            chief_column = 1 if design.loading is Loading.SHEAR else 0
            needed = float(trial.required(rates, chief_column).max())
            toughness = needed if needed < IMPOSSIBLE_TOUGHNESS else Absent.OTHER_MODE
            return ToughnessEstimate(toughness, substrates_yielded=substrates_yielded)

        factor = float(trial.failure_index(rates).max())
        scaled = {Loading.TENSION: factor * trial.opening, Loading.SHEAR: factor * trial.shear}
        estimate = ToughnessEstimate(scaled[design.loading], substrates_yielded=substrates_yielded)
        if is_mixed:
            return replace(estimate, other_toughness=scaled[design.modes[1]])
        return estimate

    def _resolved_state(self, load_case: LoadCase, load: float, toughness: Toughness) -> BondState:
        """Return the state under a load, on a mesh that resolves its zone however small that is."""
        for _ in range(MAX_REMESHINGS):
            state = self.bond(load_case, toughness).state(load)
            failure_index = state.failure_index(toughness)
            has_no_zone = not (failure_index or self.design.crack_size(load_case))
            if failure_index > RESOLVED_FRACTION or has_no_zone:
                break
            toughness = toughness.scaled(max(failure_index, 1e-2))
        return state


def _yield_load(
    bond: Bond,
    yielding: Callable[[BondState], Array],
    bond_failure_load: float,
    bond_failure_state: BondState,
) -> float | None:
    """Return the load at which any of `yielding` reaches 1, or None if the bond fails first."""
    utilisation = yielding(bond_failure_state).max()
    if not (utilisation >= 1 or (bond.delta_T and yielding(bond.state(0)).max() >= 1)):
        return None
    if not bond_failure_load:
        return 0.0
    guess = bond_failure_load / utilisation
    return min(bond.critical_load(yielding, guess, below=bond_failure_load), bond_failure_load)
