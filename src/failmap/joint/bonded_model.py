"""The capacity of joints whose bond is solved under shear and opening together."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import Self

import numpy as np

from failmap.errors import SolveError
from failmap.joint.capacity import (
    Absent,
    BondFailure,
    Capacity,
    FailureMode,
    ToughnessEstimate,
    carries,
)
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.sandwich import regimes
from failmap.sandwich.models.base import Settings
from failmap.specimens.bond import Bond, State
from failmap.specimens.criteria import Toughness

RESOLVED = 0.1  # a mesh serves down to this share of the toughness that it was made for
YIELDED = 0.995  # a bond that fails nearer than this to its limit has yielded throughout, and is said to collapse
HOPELESS = 1e6  # N/mm
REMOTE = 0.2  # a way of failing that is used less than this, as another occurs, is simply far off
#: Of a joint that does not carry its load, or is given none.
STATUSES = {
    FailureMode.SUBSTRATES: regimes.SUBSTRATE_YIELDS,
    FailureMode.DELAMINATION: regimes.DELAMINATES,
}
STATUSES[FailureMode.SUBSTRATES_COLLAPSE] = regimes.SUBSTRATE_YIELDS


def _failure(state: State, toughness: Toughness, collapses: bool) -> BondFailure:
    return BondFailure(
        None if collapses else state.shear_share(toughness),
        None if collapses else state.worst_end(toughness),
        state.x,
        state.stresses,
        state.substrate_stresses,
        state.rotation,
        None if collapses else state.inner_peak(toughness),
        state.start,
        state.plastic,
    )


def _delaminations(peels: Sequence[Capacity]) -> Iterator[tuple[FailureMode, float]]:
    """The ways of the joints whose plane lies in a laminate."""
    for each in peels:
        yield (
            FailureMode.DELAMINATION,
            each.bond_failure_load or min(load for _, load in each.mode_loads),
        )


class BondedModel(JointModel):
    """Each crack has a mesh of its own."""

    cracks_a_job = 1
    load_step = 0.6
    seconds = 1.0

    def __init__(self, design: JointDesign, settings: Settings) -> None:
        assert design.dimensions.thickness
        self.design, self.settings, self.h = design, settings, design.dimensions.thickness

    @abstractmethod
    def bond(self, load_case: LoadCase, least: Toughness) -> Bond:
        """With the rectangular law and elastic substrates, and meshed for toughnesses down to `least`."""

    def elastic_bond(self, load_case: LoadCase) -> Bond:
        """With the layer's own law."""
        return self.bond(load_case, self.design.toughnesses)

    def yielding_bond(self, load_case: LoadCase, travel: float) -> Bond:
        """With substrates that flow, from about this travel on."""
        raise NotImplementedError

    def for_design(self, design: JointDesign) -> Self:
        return type(self)(design, self.settings)

    def regime(self, load_case: LoadCase, strength: float) -> str:
        """Its letter on the map; empty if there is no map."""
        if not self.design.has_map:
            return ""
        crack, whole = (
            self.design.crack_size(load_case) or 0.0,
            self.collapse_load(load_case.with_crack(0.0)),
        )
        place = np.array([crack / self.h, self.design.ls_over_h or math.nan, strength / whole])
        return str(self.settings.regimes.classify(*place))

    def _yielding(self, state: State) -> Array:
        """How near the substrates are to yield, 1 as they do: along each, and under the bond's mean shear."""
        strengths = np.array([each.yield_stress or math.inf for each in self.design.substrates])
        return np.append(
            state.substrate_stresses / strengths, 3**0.5 * state.mean_shear / strengths.min()
        )

    def _fatal_yielding(self, state: State) -> Array:
        """The same, but for a yield that is allowed."""
        return np.asarray(
            self._yielding(state) * [*(not each.may_yield for each in self.design.substrates), True]
        )

    def _flows(self, state: State) -> bool:
        """Whether the first to yield in an elastic state is a substrate that may."""
        return [*(each.may_yield for each in self.design.substrates), False][
            self._yielding(state).argmax()
        ]

    def _capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        return self.solved(load_case, near, guess)[1]

    def solved(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> tuple[Bond, Capacity]:
        """Its capacity, and the bond that gave it. Substrates are followed past yield only if they get there."""
        bond = self.elastic_bond(load_case)
        if near and near.bond_failure:
            bond.start, guess = near.bond_failure.start, guess or near.bond_failure_load
        peels = [
            self.for_design(each).capacity(load_case, guess=guess)
            for each in self.design.delamination_designs()
        ]
        found = self._carried(bond, load_case, guess, peels)
        if found.substrate_yield_load is None or not self._flows(
            bond.state_near(found.substrate_yield_load)
        ):
            return bond, found
        start, first, last = (
            bond.state_near(each).displacement
            for each in (0, found.substrate_yield_load, found.bond_failure_load)
        )
        yielding = self.yielding_bond(load_case, max(first - start, 0.05 * (last - start)))
        return yielding, replace(
            self._carried(yielding, load_case, None, peels),
            first_yield_load=found.substrate_yield_load,
        )

    def _carried(
        self, bond: Bond, load_case: LoadCase, guess: float | None, peels: Sequence[Capacity]
    ) -> Capacity:
        toughness, limit = self.design.toughnesses, self.collapse_load(load_case)
        strength = bond.failure(toughness, guess)
        if math.isinf(strength):
            raise SolveError("no load was found at which the crack grows")
        state, collapses = bond.state_near(strength), strength > YIELDED * limit
        bond.check(state)
        yields, yielding = None, self._fatal_yielding if state.plastic else self._yielding
        if (excess := yielding(state).max()) >= 1 or (
            bond.delta_T and yielding(bond.state(0)).max() >= 1
        ):
            yields = (
                min(bond.load_at(yielding, strength / excess, below=strength), strength)
                if strength
                else 0.0
            )
        own = FailureMode.COLLAPSE if collapses else FailureMode.TOUGHNESS
        loads = {
            FailureMode.SUBSTRATES: yields,
            FailureMode.SUBSTRATES_COLLAPSE if bond.substrates_collapse else own: strength,
            FailureMode.DELAMINATION: min((each.bond_failure_load for each in peels), default=None),
        }
        governs, credited = min(
            ((way, load) for way, load in loads.items() if load is not None), key=itemgetter(1)
        )
        last, load = bond.state_near(credited), self.applied_load(load_case)
        status = regimes.NET_SECTION if collapses else regimes.OK
        if governs in STATUSES and not (load is not None and carries(credited, load)):
            status = STATUSES[governs]
        return Capacity(
            strength,
            credited,
            governs if credited else FailureMode.TEMPERATURE,
            status if credited else regimes.FAILS_UNLOADED,
            "" if bond.substrates_collapse else self.regime(load_case, strength),
            (*self._ways(bond, last, credited, strength), *_delaminations(peels)),
            substrate_yield_load=yields,
            substrates_shear=governs is FailureMode.SUBSTRATES
            and bool(yielding(last).argmax() == 2),
            bond_failure=_failure(state, toughness, collapses or bond.substrates_collapse),
            delamination_load=loads[FailureMode.DELAMINATION],
            displacement=last.displacement - (bond.state(0).displacement if bond.delta_T else 0),
        )

    def _used(self, state: State) -> list[tuple[FailureMode, float]]:
        used = [
            (FailureMode.TOUGHNESS, each)
            for each in state.cracking(self.design.toughnesses).tolist()
        ]
        return used + [
            (FailureMode.SUBSTRATES, each) for each in self._fatal_yielding(state).tolist()
        ]

    def _ways(
        self, bond: Bond, state: State, credited: float, strength: float
    ) -> Iterator[tuple[FailureMode, float]]:
        used = [*self._used(state), (FailureMode.COLLAPSE, credited / bond.collapse_load)]
        if (
            credited and self.design.is_path_dependent
        ):  # the greatest load may come before either crack grows
            factor = credited / strength / max(used[0][1], used[1][1], 1e-9)
            used[:2] = [(way, factor * share) for way, share in used[:2]]
        scale = min(bond.typical, bond.collapse_load)
        for way, share in used:
            yield way, credited / min(max(share, REMOTE), 1) if credited else scale * (1 - share)
        if self.design.specimen:
            room = 1 - max(share for _, share in self._used(bond.state(0))) if bond.delta_T else 1.0
            yield (
                FailureMode.TEMPERATURE,
                max(scale * room / REMOTE, credited) if credited else scale * room / REMOTE,
            )

    def unloaded_failure_index(self, load_case: LoadCase) -> float:
        """How near it is to failing with no load: 1 as it does."""
        state = self.elastic_bond(load_case).state(0)
        if self._flows(state) and self._yielding(state).max() > 1:
            state = self.yielding_bond(load_case, 0.0).state(0)
        own = max(float(state.cracking(self.design.toughnesses).max()), self._fatal(state))
        return max(
            [
                own,
                *(
                    self.for_design(each).unloaded_failure_index(load_case)
                    for each in self.design.delamination_designs()
                ),
            ]
        )

    def energy_release_rates(self, load_case: LoadCase, loads: Array) -> Array:
        """Where the mesh no longer resolves the zone, G goes as the square of a load that acts alone."""
        toughness = self.design.toughnesses
        bond = self.bond(load_case, toughness)
        states = [bond.state(loads[-1])]
        for load in loads[-2::-1].tolist():
            is_resolved = bond.delta_T or states[-1].failure_index(toughness) > RESOLVED
            states.append(bond.state(load) if is_resolved else states[-1])
        scales = np.minimum(loads / [each.load for each in reversed(states)], 1)
        return np.asarray(
            scales[:, None, None] ** 2
            * np.array([each.energy_release_rate for each in reversed(states)])
        )

    def _resolved(self, load_case: LoadCase, load: float, guess: Toughness) -> State:
        """The state under a load, on a mesh that resolves its zone however small that is."""
        for _ in range(4):
            state = self.bond(load_case, guess).state(load)
            severity = state.failure_index(guess)
            if severity > RESOLVED or not (
                severity or self.design.crack_size(load_case)
            ):  # then nothing need slip
                break
            guess = guess.scaled(max(severity, 1e-2))
        return state

    def _fatal(self, state: State) -> float:
        """How near the substrates are to failing, whatever the layer."""
        return float(self._fatal_yielding(state).max())

    def toughness_at(self, load_case: LoadCase, load: float) -> ToughnessEstimate:
        """An estimate, from one state, of the toughnesses with which the crack grows at a load.

        If both are given they scale together. If the chief one is not, the other stays as it is.
        """
        design, is_mixed = self.design, len(self.design.modes) > 1
        chief = 1 if design.loading is Loading.SHEAR else 0
        guess = design.with_layer(
            **{design.toughness_names[0]: design.toughness or 1.0}
        ).toughnesses
        state, pair = self._resolved(load_case, load, guess), (guess.opening, guess.shear)
        yielded, released = self._fatal(state) > 1, state.energy_release_rate
        if load_case.delta_T:  # the load may relieve the end that the temperature would crack
            released = np.vstack(
                [released, self.bond(load_case, guess).state(0).energy_release_rate]
            )
        if design.toughness or not is_mixed:
            severity = float(guess.failure_index(released).max())
            other = severity * pair[1 - chief] if is_mixed else None
            return ToughnessEstimate(
                severity * pair[chief], other_toughness=other, substrates_yielded=yielded
            )
        needed = float(guess.needed(released, chief).max())
        return ToughnessEstimate(
            needed if needed < HOPELESS else Absent.OTHER_MODE, substrates_yielded=yielded
        )
