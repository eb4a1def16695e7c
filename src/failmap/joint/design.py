"""A joint's design: its materials and its dimensions, without any crack or load."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from failmap.joint.load_case import LoadCase
from failmap.joint.material import (
    HARDENING_NAMES,
    TOUGHNESS_NAMES,
    YIELD_NAMES,
    BoundedProperty,
    Material,
)
from failmap.joint.scatter import FieldPath, Scatter, fields_at, with_field
from failmap.loading import Loading
from failmap.sandwich.parameters import Joint
from failmap.specimens import CENTRE_CRACK, SPECIMENS
from failmap.specimens.body import SpecimenBody
from failmap.specimens.description import Part, Specimen
from failmap.specimens.laws.criteria import Toughness, YieldCriterion
from failmap.specimens.laws.plane_stress import CrossSection
from failmap.specimens.laws.plasticity import Metal


@dataclass(frozen=True)
class Dimensions:
    """Lengths in mm, named as their config keys are. One that is not given is None."""

    #: That of the adhesive layer, h.
    thickness: float | None = None
    #: The whole width: 2W of a plate, or that of a specimen out of its plane.
    width: float | None = None
    substrate_thickness: float | None = None
    second_substrate_thickness: float | None = None
    overlap: float | None = None
    free_length: float | None = None
    length: float | None = None
    span: float | None = None
    overhang: float | None = None
    lever: float | None = None
    gap: float | None = None
    taper_length: float | None = None
    tip_thickness: float | None = None

    @property
    def half_width(self) -> float | None:
        """A plate's half-width W, or None if the plate is infinitely wide."""
        return self.width and self.width / 2


@dataclass(frozen=True)
class JointDesign:
    """The materials and dimensions of a centre-cracked plate or of a specimen, at their means."""

    #: The same joint as the paper's ratios, such as E1/E2 and h/W.
    ratios: Joint
    substrate: Material
    second_substrate: Material
    layer: Material
    dimensions: Dimensions
    #: The modes in which the crack is loaded, with the chief one first. The layer needs a yield
    #: stress and a toughness in each of them.
    modes: tuple[Loading, ...]
    specimen_name: str = CENTRE_CRACK
    #: The materials' properties and the dimensions that are random.
    scatter: tuple[Scatter, ...] = ()
    #: A specimen's section, if one is chosen. See `sections`.
    section: CrossSection | None = None

    # The type of joint

    @property
    def specimen(self) -> Specimen | None:
        """The description of a lap or a beam, or None for a plate with a centre crack."""
        return SPECIMENS.get(self.specimen_name)

    @property
    def load_unit(self) -> str:
        """The unit of the joint's load: a specimen carries a force, and a plate a stress."""
        return "N" if self.specimen else "MPa"

    @property
    def has_map(self) -> bool:
        """Whether the joint has a failure map over a/h and ls/h, as plates and laps do."""
        return not self.specimen or self.specimen.action.has_map

    @property
    def has_both_loads(self) -> bool:
        """Whether the joint is a plate under shear and tension together."""
        return not self.specimen and len(self.modes) > 1

    @property
    def loading(self) -> Loading:
        """The chief mode in which the crack is loaded."""
        return self.modes[0]

    # The layer

    @property
    def active_properties(self) -> list[str]:
        """The names of the layer's yield stress and toughness in each mode that arises."""
        return [name for mode in self.modes for name in (YIELD_NAMES[mode], TOUGHNESS_NAMES[mode])]

    @property
    def toughness_names(self) -> list[str]:
        """The names of the layer's toughness in each mode that arises, with the chief one first."""
        return [TOUGHNESS_NAMES[mode] for mode in self.modes]

    @property
    def bounded_properties(self) -> list[BoundedProperty]:
        """Those of the active properties that tests only bounded."""
        active = self.active_properties
        return [bounded for bounded in self.layer.bounded_properties if bounded.name in active]

    @property
    def yield_stress(self) -> float | None:
        """The layer's yield stress in the chief mode, in MPa."""
        return self.layer.yield_in(self.loading)

    @cached_property
    def toughness(self) -> float | None:
        """The layer's toughness in the chief mode, in N/mm."""
        return self.layer.toughness_in(self.loading)

    @property
    def stand_in_modes(self) -> list[Loading]:
        """The modes whose properties serve in opening and in shear.

        The chief mode stands in for a mode that does not arise.
        """
        return [
            mode if mode in self.modes else self.loading
            for mode in (Loading.TENSION, Loading.SHEAR)
        ]

    @property
    def yield_stresses(self) -> YieldCriterion:
        """The layer's yield criterion under opening and shear together."""
        return YieldCriterion(
            *(getattr(self.layer, YIELD_NAMES[mode]) for mode in self.stand_in_modes)
        )

    @property
    def toughnesses(self) -> Toughness:
        """The layer's criterion of crack growth under opening and shear together."""
        layer = self.layer
        opening, shear = (getattr(layer, TOUGHNESS_NAMES[mode]) for mode in self.stand_in_modes)
        return Toughness(opening, shear, layer.exponent, bool(layer.bk_exponent))

    @property
    def yield_strain(self) -> float:
        """The layer's elastic strain at its yield stress, in the mode in which that is greatest."""
        layer = self.layer
        assert layer.E
        compliances = {Loading.TENSION: 1 / layer.E, Loading.SHEAR: 2 * (1 + layer.nu) / layer.E}
        return max((layer.yield_in(mode) or 0.0) * compliances[mode] for mode in self.modes)

    @property
    def ls_per_toughness(self) -> float:
        """The fracture length ls over the toughness, E'/(pi tau_y^2), in mm per N/mm (eq. 34)."""
        assert self.layer.E and self.yield_stress
        plane_strain_modulus = self.layer.E / (1 - self.layer.nu**2)
        return plane_strain_modulus / (math.pi * self.yield_stress**2)

    @cached_property
    def ls_over_h(self) -> float | None:
        """The fracture length over the layer's thickness, or None if an input is missing."""
        thickness = self.dimensions.thickness
        if not (self.layer.E and self.yield_stress and self.toughness and thickness):
            return None
        return self.ls_per_toughness * self.toughness / thickness

    # The substrates

    @property
    def substrates(self) -> tuple[Material, Material]:
        """The substrate and the second substrate."""
        return self.substrate, self.second_substrate

    @property
    def metals(self) -> dict[Part, Metal]:
        """The plastic law of each substrate that may yield."""
        parts = zip((Part.SUBSTRATE, Part.SECOND_SUBSTRATE), self.substrates, strict=True)
        return {part: material.metal for part, material in parts if material.metal}

    @property
    def is_path_dependent(self) -> bool:
        """Whether the layer softens or a substrate may yield, so that the load path matters."""
        return bool(self.layer.softening or self.metals)

    def without_delamination(self) -> Self:
        """Return the design with no interlaminar properties, so that only its bond can fail."""
        return replace(
            self,
            substrate=replace(self.substrate, interlaminar=None),
            second_substrate=replace(self.second_substrate, interlaminar=None),
        )

    def delamination_designs(self) -> list[Self]:
        """Return the designs from which delamination is estimated.

        There is one for each substrate that has interlaminar properties. Its crack runs along that
        substrate's bonded face, and has those strengths and toughnesses.
        """
        layer = self.layer
        designs = []
        for substrate, c_over_h in zip(self.substrates, (1.0, 0.0), strict=True):
            if not substrate.interlaminar:
                continue
            interface = replace(
                substrate.interlaminar,
                E=layer.E,
                nu=layer.nu,
                expansion=layer.expansion,
                softening=layer.softening,
            )
            ratios = replace(self.ratios, c_over_h=c_over_h)
            designs.append(
                replace(
                    self.without_delamination(),
                    layer=interface,
                    ratios=ratios,
                    modes=tuple(Loading),
                )
            )
        return designs

    # A specimen's geometry

    @property
    def default_lengths(self) -> dict[str, float]:
        """The lengths that a specimen takes by default, because they are not given, in mm."""
        if not self.specimen:
            return {}
        return {
            name: default
            for name, default in self.specimen.lengths.items()
            if default and getattr(self.dimensions, name) is None
        }

    @property
    def specimen_dimensions(self) -> dict[str, float]:
        """Every dimension of a specimen by its name, with the defaults filled in, in mm."""
        stated = {
            name: length for name, length in vars(self.dimensions).items() if length is not None
        }
        return (
            self.default_lengths
            | {"second_substrate_thickness": stated["substrate_thickness"]}
            | stated
        )

    @property
    def bonded_area(self) -> float:
        """The area over which a lap's strength is quoted, in mm². No crack is taken from it."""
        assert self.specimen
        dimensions = self.specimen_dimensions
        return self.specimen.sheared_bonds * dimensions["overlap"] * dimensions["width"]

    def specimen_body(self, refinement: float) -> SpecimenBody:
        """Return a specimen's elastic body, to be meshed `refinement` times as finely as usual."""
        laws = {
            Part.SUBSTRATE: self.substrate.law,
            Part.SECOND_SUBSTRATE: self.second_substrate.law,
            Part.LAYER: self.layer.law,
        }
        dimensions = self.specimen_dimensions | {"c_over_h": self.ratios.c_over_h}
        section = self.section or CrossSection.PLANE_STRESS
        return SpecimenBody(self.specimen_name, dimensions, laws, refinement, section)

    # The design under a load case

    def sections(self, load_case: LoadCase) -> list[CrossSection]:
        """Return the sections in which a specimen is solved, of which the weakest counts.

        A real joint has free edges, so the default is plane stress. A temperature change also
        shears the bond across its width, and then either section may be the nearer to the truth.
        """
        if self.section:
            return [self.section]
        if load_case.delta_T:
            return list(CrossSection)
        return [CrossSection.PLANE_STRESS]

    def solves_per_capacity(self, load_case: LoadCase) -> int:
        """Return about how many solves one capacity counts as, to show progress by."""
        delaminations = len(self.sections(load_case)) * len(self.delamination_designs())
        return (1 + delaminations) * (1 + 10 * len(self.bounded_properties))

    def assumes_crack(self, load_case: LoadCase) -> bool:
        """Say whether a lap has no given crack, so that short cracks stand for its corners."""
        return load_case.crack_size is None and bool(self.specimen and self.specimen.assumed_cracks)

    def crack_size(self, load_case: LoadCase) -> float | None:
        """Return the crack size a, in mm. An assumed crack is as long as the layer is thick."""
        if self.assumes_crack(load_case):
            return self.dimensions.thickness
        return load_case.crack_size

    def tested_load(self, load_case: LoadCase) -> float | None:
        """Return the load at which a test failed, in `load_unit`, if one is given."""
        if self.specimen and load_case.failure_stress:
            return load_case.failure_stress * self.bonded_area
        return load_case.failure_force or load_case.failure_stress

    def scattered_inputs(self, load_case: LoadCase) -> list[Scatter]:
        """Return the random inputs that can affect the joint under a load case."""
        if not (self.scatter or load_case.scatter):
            return []
        inactive = {*YIELD_NAMES.values(), *TOUGHNESS_NAMES.values()} - set(self.active_properties)
        inactive.add("tested_thickness")
        if load_case.delta_T is None:
            inactive.update(("expansion", "transverse_expansion"))
        if not self.metals:
            inactive.update(HARDENING_NAMES)
        if Loading.SHEAR not in self.modes:
            inactive.add("shear_stress")
        return [
            scatter for scatter in self.scatter + load_case.scatter if scatter.name not in inactive
        ]

    # Other designs

    def with_layer(self, **properties: Any) -> Self:
        """Return the design with other properties of the layer, which then count as known."""
        bounds = tuple(
            bounded for bounded in self.layer.bounded_properties if bounded.name not in properties
        )
        return replace(self, layer=replace(self.layer, **properties, bounded_properties=bounds))

    def at(self, values: Mapping[Scatter, float]) -> Self:
        """Return the design in which its own random inputs take these values."""
        own_values = {scatter: values[scatter] for scatter in self.scatter if scatter in values}
        return self.changed(fields_at(self, own_values))

    def changed(self, fields: Mapping[FieldPath, float]) -> Self:
        """Return the design with other values in some fields, and the ratios that follow."""
        design = self
        for path, value in fields.items():
            design = with_field(design, path, value)

        # A property that is only a lower bound takes its bound along.
        layer = design.layer
        bounds = tuple(
            bounded.starting_at(getattr(layer, bounded.name))
            for bounded in layer.bounded_properties
        )

        dimensions = design.dimensions
        thickness = dimensions.thickness
        assert thickness and design.substrate.modulus and layer.E
        h_over_W = 0.0
        if dimensions.half_width and design.ratios.h_over_W:
            h_over_W = thickness / dimensions.half_width
        ratios = replace(
            design.ratios,
            modulus_ratio=design.substrate.modulus / layer.E,
            h_over_W=h_over_W,
            substrate_thickness_over_h=(dimensions.substrate_thickness or math.inf) / thickness,
        )
        return replace(design, layer=replace(layer, bounded_properties=bounds), ratios=ratios)
