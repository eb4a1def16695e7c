"""The model of a plate with a centre crack, in shear or in tension. Its load is a stress, in MPa.

This puts units on one of the paper's models, which work in ratios, and adds a beam estimate of the
substrates' yield over the crack.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Self, TypeVar

import numpy as np

from failmap.errors import InputError
from failmap.joint.capacity import Absent, Answer, Capacity, FailureMode, KFields, carries
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.loading import Loading
from failmap.numerics.ranges import Array, Mask
from failmap.sandwich import beam, crack_tip, models, regimes
from failmap.sandwich.models.centre_crack import StrengthModel
from failmap.sandwich.parameters import Joint

#: The lengths of the stress plateau that a crack and its ligament must span for a remote K field.
REMOTE_FIELD_PLATEAUS = 10

Item = TypeVar("Item")


class PlateModel(JointModel):
    """A centre crack in one mode. It can answer for many cracks at once."""

    load_step = 0.04

    def __init__(self, sandwich_model: StrengthModel, design: JointDesign) -> None:
        assert design.dimensions.thickness and design.yield_stress
        self.sandwich_model = sandwich_model
        self.ratios = sandwich_model.joint
        self.cracks_per_job = sandwich_model.cracks_per_job
        self.caveat = sandwich_model.caveat
        self.design = design
        self.loading = design.loading
        #: The layer's thickness in mm, and its yield stress in MPa.
        self.h = design.dimensions.thickness
        self.yield_stress = design.yield_stress
        self.ls_over_h = design.ls_over_h
        #: The toughness, in N/mm, for which ls/h is 1.
        self.toughness_per_ls = self.h / design.ls_per_toughness
        #: The substrates' yield stress over the layer's, if it is known.
        self.substrate_yield_ratio: float | None = None
        if design.substrate.yield_stress:
            self.substrate_yield_ratio = design.substrate.yield_stress / self.yield_stress
        if self.ls_over_h:
            sandwich_model.checked(ls_over_h=self.ls_over_h)
        else:
            sandwich_model.checked()

    # Other models of the same plate

    def for_design(self, design: JointDesign) -> Self:
        return self._rebuilt(design, design.ratios, one_of_many=False)

    def as_one_of_many(self, shares: bool = True) -> Self:
        """Return the model that shares solves with plates of other layer thicknesses, or not."""
        return self._rebuilt(self.design, self.ratios, one_of_many=shares)

    def _rebuilt(self, design: JointDesign, ratios: Joint, one_of_many: bool) -> Self:
        settings = replace(self.sandwich_model.settings, one_of_many=one_of_many)
        model_class = type(self.sandwich_model)
        return type(self)(model_class(ratios, settings), design)

    def full_field(self) -> StrengthModel:
        """Return the full-field model of the same plate."""
        settings = self.sandwich_model.settings.for_another_model()
        return models.build(StrengthModel, models.FULL, self.ratios, settings)

    def closed_form(self) -> StrengthModel | Absent:
        """Return the paper's formulas, for comparison. Their substrates are infinitely thick."""
        if self.loading is Loading.TENSION:
            return Absent.NOT_MODELLED
        thick = replace(self.ratios, substrate_thickness_over_h=math.inf)
        settings = self.sandwich_model.settings.for_another_model()
        try:
            return models.build(StrengthModel, models.CLOSED, thick, settings)
        except InputError:
            return Absent.STIFF_LAYER

    @property
    def elastic_problem(self) -> tuple[Any, ...]:
        """All that the elastic solution depends on, apart from layer thickness and crack."""
        ratios = self.ratios
        dimensions = self.design.dimensions
        lengths = (dimensions.half_width, dimensions.substrate_thickness)
        rounded = (float(f"{length or 0:.10g}") for length in lengths)
        return self.loading, ratios.modulus_ratio, ratios.nu_substrate, ratios.nu_layer, *rounded

    @property
    def seconds(self) -> float:
        if self.sandwich_model.settings.one_of_many:
            return self.sandwich_model.seconds / 10
        return self.sandwich_model.seconds

    # One crack

    def _a_over_h(self, load_case: LoadCase) -> float:
        return (load_case.crack_size or 0.0) / self.h

    def applied_load(self, load_case: LoadCase) -> float | None:
        return load_case.stress(self.loading)

    def collapse_load(self, load_case: LoadCase) -> float:
        return float(self.yield_stress * self.ratios.ligament(self._a_over_h(load_case)))

    def crack_range(self) -> tuple[float, float]:
        shortest, longest = self.sandwich_model.crack_range()
        return shortest * self.h, longest * self.h

    def check_crack(self, load_case: LoadCase, key: str) -> None:
        a_over_h = self._a_over_h(load_case)
        shortest, longest = self.sandwich_model.crack_range()
        if not a_over_h or shortest <= a_over_h <= longest:
            return
        gives = f"gives a = {load_case.crack_size:g} mm"
        if not self.ratios.ligament(a_over_h):
            half_width = self.ratios.half_width * self.h
            raise InputError.does_not_fit(
                key, f"{gives}, which leaves no ligament: the half-width W is {half_width:g} mm"
            )
        try:
            self.sandwich_model.checked(a_over_h=a_over_h)
        except InputError as error:
            raise InputError.out_of_range(key, f"{gives}, so {error}") from None

    def capacity(
        self, load_case: LoadCase, near: Capacity | None = None, guess: float | None = None
    ) -> Capacity:
        """Take a bounded property at its least, as in one mode a stronger layer is never weaker."""
        return self._capacity(load_case, near, guess)

    def _capacity(
        self, load_case: LoadCase, near: Capacity | None, guess: float | None
    ) -> Capacity:
        a_over_h = np.array([self._a_over_h(load_case)])
        (capacity,) = self.capacities(a_over_h, [self.applied_load(load_case)])
        return capacity

    def energy_release_rates(self, load_case: LoadCase, loads: Array) -> Array:
        """The two tips are alike, so only the first end has a value."""
        rates = np.zeros((loads.size, 2, 2))
        if a_over_h := self._a_over_h(load_case):
            mode_column = 1 if self.loading is Loading.SHEAR else 0
            ls_over_h = self.sandwich_model.ls_at_load(a_over_h, loads / self.yield_stress)
            rates[:, 0, mode_column] = ls_over_h * self.toughness_per_ls
        return rates

    def substrate_yield_load(self, a_over_h: float) -> float | None:
        """Return the stress under which the substrates yield, if their yield stress is known.

        It is the lesser of those for bending over the crack, and for shear along the ligament.
        """
        if not self.substrate_yield_ratio:
            return None
        a_over_H = a_over_h / self.ratios.substrate_thickness_over_h
        in_bending = beam.load_at_yield(self.loading, a_over_H, self.substrate_yield_ratio)
        in_shear = float(self.ratios.ligament(a_over_h)) * self.ligament_yield_ratio
        return self.yield_stress * min(in_bending, in_shear)

    @property
    def ligament_yield_ratio(self) -> float:
        """The ligament's mean shear when the substrates yield, over the layer's yield stress."""
        if self.loading is Loading.SHEAR and self.substrate_yield_ratio:
            return float(self.substrate_yield_ratio / 3**0.5)
        return math.inf

    # Many cracks

    def capacities(self, a_over_h: Array, loads: Sequence[float | None]) -> list[Capacity]:
        """Return the capacity with each of a flat array of cracks. `loads` only set statuses."""
        assert self.ls_over_h
        closed_form = self.closed_form()
        uncracked_closed_form = (
            closed_form if isinstance(closed_form, Absent) else self.yield_stress
        )
        regime = self.sandwich_model.regimes.classify(
            np.zeros(()), np.array(self.ls_over_h), np.ones(())
        )
        uncracked = uncracked_capacity(self.yield_stress, str(regime), uncracked_closed_form)

        is_cracked = a_over_h > 0
        cracked = self._layer_capacities(a_over_h[is_cracked], self.ls_over_h, closed_form)
        of_layer = fill_masked(is_cracked, cracked, uncracked)
        yield_loads = map(self.substrate_yield_load, a_over_h.tolist())
        return list(map(with_substrate_yield, of_layer, yield_loads, loads))

    def _layer_capacities(
        self, a_over_h: Array, ls_over_h: float, closed_form: StrengthModel | Absent
    ) -> Iterator[Capacity]:
        """Yield the capacity with each crack, if the substrates stay elastic."""
        strength = self.sandwich_model.strength(a_over_h, np.array(ls_over_h))
        bond_failure_loads = (self.yield_stress * strength.tau_f_over_tau_y).tolist()
        failure_loads = (self.yield_stress * strength.for_margins()).tolist()
        collapse_loads = (self.yield_stress * self.ratios.ligament(a_over_h)).tolist()

        zones: list[Answer] = [Absent.NOT_MODELLED] * a_over_h.size
        if strength.rp_over_h is not None:
            zones = [
                rp * self.h if rp < math.inf else Absent.UNBOUNDED
                for rp in strength.rp_over_h.tolist()
            ]
        if isinstance(closed_form, Absent):
            by_paper: list[Answer] = [closed_form] * a_over_h.size
        else:
            paper_strength = closed_form.strength(a_over_h, np.array(ls_over_h))
            by_paper = (self.yield_stress * paper_strength.tau_f_over_tau_y).tolist()

        statuses = strength.status.tolist()
        for i, regime in enumerate(strength.regime.tolist()):
            yield Capacity(
                bond_failure_loads[i],
                failure_loads[i],
                _failure_mode(regime, statuses[i]),
                statuses[i],
                regime,
                (
                    (FailureMode.TOUGHNESS, failure_loads[i]),
                    (FailureMode.COLLAPSE, collapse_loads[i]),
                ),
                closed_form=by_paper[i],
                plastic_zone=zones[i],
                k_fields=self._k_fields(float(a_over_h[i]), ls_over_h),
            )

    def _k_fields(self, a_over_h: float, ls_over_h: float) -> KFields:
        """Compare the plate's dimensions with those that each K field needs. Lengths are over h.

        At failure (K_tip/tau_y)^2 is pi ls, and ASTM's rule asks for 2.5 times that.
        """
        ratios = self.ratios
        modulus_ratio = ratios.plane_strain_ratio
        room_in_plane = min(a_over_h, ratios.half_width - a_over_h)
        tip_needs = crack_tip.ASTM * math.pi * ls_over_h
        plateau = max(crack_tip.plateau_extent(ratios), 1 / modulus_ratio, 1)
        remote_needs = max(REMOTE_FIELD_PLATEAUS * plateau, tip_needs * modulus_ratio)
        return KFields(
            at_tip=min(1, room_in_plane) > tip_needs,
            remote=min(room_in_plane, ratios.substrate_thickness_over_h) > remote_needs,
            tip_needs=tip_needs * self.h,
            remote_needs=remote_needs * self.h,
        )


def uncracked_capacity(yield_load: float, regime: str, closed_form: Answer) -> Capacity:
    """Return the capacity of a plate with no crack, whose layer yields at `yield_load`."""
    mode_loads = ((FailureMode.TOUGHNESS, yield_load), (FailureMode.COLLAPSE, yield_load))
    return Capacity(
        yield_load,
        yield_load,
        FailureMode.YIELD,
        regimes.OK,
        regime,
        mode_loads,
        closed_form,
        Absent.NO_CRACK,
    )


def with_substrate_yield(
    capacity: Capacity, yield_load: float | None, applied_load: float | None
) -> Capacity:
    """Add the substrates' yield to a capacity.

    If it comes first, it is the failure mode. It also sets the status, unless the applied load is
    known to leave the substrates elastic.
    """
    if not yield_load:
        return capacity
    mode_loads = (*capacity.mode_loads, (FailureMode.SUBSTRATES, yield_load))
    capacity = replace(capacity, substrate_yield_load=yield_load, mode_loads=mode_loads)
    if yield_load >= capacity.failure_load:
        return capacity
    status = capacity.status
    if applied_load is None or not carries(yield_load, applied_load):
        status = regimes.SUBSTRATE_YIELDS
    return replace(
        capacity, status=status, failure_mode=FailureMode.SUBSTRATES, failure_load=yield_load
    )


def fill_masked(mask: Mask, values: Iterable[Item], elsewhere: Item) -> list[Item]:
    """Return a list with `values`, in order, where the mask is set, and `elsewhere` between."""
    remaining = iter(values)
    return [next(remaining) if is_set else elsewhere for is_set in mask.tolist()]


def _failure_mode(regime: str, status: str) -> FailureMode:
    if status in (regimes.NET_SECTION, regimes.ABOVE_NET_SECTION):
        return FailureMode.COLLAPSE
    if regime in "AD":
        return FailureMode.STRENGTH
    return FailureMode.TOUGHNESS
