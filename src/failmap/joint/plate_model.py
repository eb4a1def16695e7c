"""Strength and margins of centre-cracked joints that share their materials and plate."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Self, TypeVar

import numpy as np

from failmap.errors import InputError
from failmap.joint.capacity import Absent, Answer, Capacity, FailureMode, carries
from failmap.joint.design import JointDesign
from failmap.joint.k_fields import k_fields
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.loading import Loading
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich import beam, models, regimes
from failmap.sandwich.models.centre_crack import Strengths

T = TypeVar("T")


class PlateModel(JointModel):
    """A centre crack in one mode. It answers for many cracks and loads at once."""

    load_step = 0.04

    def __init__(self, model: Strengths, design: JointDesign) -> None:
        assert design.dimensions.thickness and design.yield_stress
        self.model, self.joint, self.loading, self.design = (
            model,
            model.joint,
            design.loading,
            design,
        )
        self.h, self.yield_stress, self.ls = (
            design.dimensions.thickness,
            design.yield_stress,
            design.ls_over_h,
        )
        self.toughness_per_ls = self.h / design.ls_per_toughness
        #: The substrates' yield stress over the layer's.
        self.substrate_strength = (
            design.substrate.yield_stress and design.substrate.yield_stress / self.yield_stress
        )
        self.cracks_a_job, self.caveat = model.cracks_a_job, model.caveat
        model.checked(**({"ls_over_h": self.ls} if self.ls else {}))

    @property
    def plate(self) -> tuple[Any, ...]:
        """All that the elastic problem depends on, but the layer's thickness."""
        joint, size = self.joint, self.design.dimensions
        sizes = (float(f"{each or 0:.10g}") for each in (size.half_width, size.substrate_thickness))
        return self.loading, joint.modulus_ratio, joint.nu_substrate, joint.nu_layer, *sizes

    @property
    def seconds(self) -> float:
        return self.model.seconds / (10 if self.model.settings.one_of_many else 1)

    def crack_range(self) -> tuple[float, float]:
        shortest, longest = self.model.crack_range()
        return shortest * self.h, longest * self.h

    def as_one_of_many(self, shares: bool = True) -> Self:
        """The same, sharing its solves with designs that have other layer thicknesses."""
        return type(self)(
            type(self.model)(self.joint, replace(self.model.settings, one_of_many=shares)),
            self.design,
        )

    def for_design(self, design: JointDesign) -> Self:
        return type(self)(
            type(self.model)(design.ratios, replace(self.model.settings, one_of_many=False)), design
        )

    def applied_load(self, load_case: LoadCase) -> float | None:
        return load_case.stress(self.loading)

    def collapse_load(self, load_case: LoadCase) -> float:
        return float(
            self.yield_stress * self.joint.ligament((load_case.crack_size or 0.0) / self.h)
        )

    def capacity(
        self, load_case: LoadCase, near: Capacity | None = None, guess: float | None = None
    ) -> Capacity:
        """In one mode a stronger layer is never weaker, so an unfixed property is weakest at its least."""
        return self._capacity(load_case, near, guess)

    def _capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        return self.capacities(
            np.array([(load_case.crack_size or 0.0) / self.h]), [self.applied_load(load_case)]
        )[0]

    def energy_release_rates(self, load_case: LoadCase, loads: Array) -> Array:
        a, t = (load_case.crack_size or 0.0) / self.h, loads / self.yield_stress
        released = np.zeros((t.size, 2, 2))
        if a:
            released[:, 0, int(self.loading is Loading.SHEAR)] = (
                self.model.path(a, t) * self.toughness_per_ls
            )
        return released

    def full_field(self) -> Strengths:
        return models.build(
            Strengths, models.FULL, self.joint, self.model.settings.for_another_model()
        )

    def paper(self) -> Strengths | Absent:
        """The closed form, to compare with. It knows nothing of the substrates' thickness."""
        if self.loading is Loading.TENSION:
            return Absent.NOT_MODELLED
        thick = replace(self.joint, substrate_thickness_over_h=math.inf)
        try:
            return models.build(
                Strengths, models.CLOSED, thick, self.model.settings.for_another_model()
            )
        except InputError:
            return Absent.STIFF_LAYER

    def substrate_yield(self, a: float) -> float | None:
        """The stress under which the substrates over a crack yield, if their yield stress is known."""
        if not self.substrate_strength:
            return None
        a_over_H = a / self.joint.substrate_thickness_over_h
        by_bending = beam.load_at_yield(self.loading, a_over_H, self.substrate_strength)
        return self.yield_stress * min(
            by_bending, float(self.joint.ligament(a)) * self.ligament_strength
        )

    @property
    def ligament_strength(self) -> float:
        """The ligament's mean stress, over the layer's yield stress, under which the substrates yield in shear."""
        return (
            (self.substrate_strength or math.inf) / 3**0.5
            if self.loading is Loading.SHEAR
            else math.inf
        )

    def check_crack(self, load_case: LoadCase, key: str) -> None:
        crack = load_case.crack_size or 0.0
        a_over_h = crack / self.h
        shortest, longest = self.model.crack_range()
        if not crack or shortest <= a_over_h <= longest:
            return
        if not self.joint.ligament(a_over_h):
            half_width = self.joint.half_width * self.h
            raise InputError.does_not_fit(
                key,
                f"gives a = {crack:g} mm, which leaves no ligament: the half-width W is {half_width:g} mm",
            )
        try:
            self.model.checked(a_over_h=a_over_h)
        except InputError as error:
            raise InputError.out_of_range(key, f"gives a = {crack:g} mm, so {error}") from None

    def capacities(self, a: Array, loads: Sequence[float | None]) -> list[Capacity]:
        assert self.ls
        paper, regime = (
            self.paper(),
            str(self.model.regimes.classify(np.zeros(()), np.array(self.ls), np.ones(()))),
        )
        whole = uncracked(
            self.yield_stress, regime, paper if isinstance(paper, Absent) else self.yield_stress
        )
        found = spread(a > 0, self._of_layer(a[a > 0], self.ls), whole)
        return list(map(with_substrates, found, map(self.substrate_yield, a.tolist()), loads))

    def _of_layer(self, a: Array, ls: float) -> Iterator[Capacity]:
        found, paper = self.model.strength(a, np.array(ls)), self.paper()
        zones: list[Answer] = [Absent.NOT_MODELLED] * a.size
        if found.rp_over_h is not None:
            zones = [
                rp * self.h if rp < math.inf else Absent.UNBOUNDED
                for rp in found.rp_over_h.tolist()
            ]
        if isinstance(paper, Absent):
            closed: list[Answer] = [paper] * a.size
        else:
            closed = (self.yield_stress * paper.strength(a, np.array(ls)).tau_f_over_tau_y).tolist()
        strengths, credited = (
            self.yield_stress * np.array([found.tau_f_over_tau_y, found.credited()])
        ).tolist()
        limits = (self.yield_stress * self.joint.ligament(a)).tolist()
        for i, (regime, status) in enumerate(
            zip(found.regime.tolist(), found.status.tolist(), strict=True)
        ):
            governs, fields = (
                _governs(regime, status),
                k_fields(self.joint, self.h, float(a[i]), ls),
            )
            ways = (FailureMode.TOUGHNESS, credited[i]), (FailureMode.COLLAPSE, limits[i])
            yield Capacity(
                strengths[i],
                credited[i],
                governs,
                status,
                regime,
                ways,
                closed[i],
                zones[i],
                fields,
            )


def uncracked(strength: float, regime: str, closed_form: Answer) -> Capacity:
    ways = (FailureMode.TOUGHNESS, strength), (FailureMode.COLLAPSE, strength)
    return Capacity(
        strength,
        strength,
        FailureMode.YIELD,
        regimes.OK,
        regime,
        ways,
        closed_form,
        Absent.NO_CRACK,
    )


def with_substrates(capacity: Capacity, limit: float | None, load: float | None) -> Capacity:
    """Substrates that yield first, at `limit`, govern. They set the status too, unless the load leaves them elastic."""
    if not limit:
        return capacity
    found = replace(
        capacity,
        substrate_yield_load=limit,
        mode_loads=(*capacity.mode_loads, (FailureMode.SUBSTRATES, limit)),
    )
    if limit >= capacity.failure_load:
        return found
    status = (
        regimes.SUBSTRATE_YIELDS if load is None or not carries(limit, load) else capacity.status
    )
    return replace(found, status=status, failure_mode=FailureMode.SUBSTRATES, failure_load=limit)


def spread(where: Mask, values: Iterable[T], elsewhere: T) -> list[T]:
    """A list with the values, in order, where the mask is set."""
    remaining = iter(values)
    return [next(remaining) if chosen else elsewhere for chosen in where.tolist()]


def _governs(regime: str, status: str) -> FailureMode:
    if status in (regimes.NET_SECTION, regimes.ABOVE_NET_SECTION):
        return FailureMode.COLLAPSE
    return FailureMode.STRENGTH if regime in "AD" else FailureMode.TOUGHNESS
