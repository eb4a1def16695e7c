"""A real joint: its materials, its dimensions, and what is asked of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

from failmap.joints.material import HARDENING, PROPERTIES, Material, Unfixed
from failmap.joints.scatter import Field, Scatter
from failmap.mechanics.criterion import Toughness, Yields
from failmap.mechanics.joint import Joint
from failmap.mechanics.loading import Loading
from failmap.specimens import CENTRE_CRACK, SPECIMENS
from failmap.specimens.build import Build
from failmap.specimens.description import Part, Specimen
from failmap.specimens.flow import Metal

TAIL = 8  # standard deviations, past which a normal value is never found


@dataclass(frozen=True)
class Dimensions:
    """A specimen's width is held as its half."""

    thickness: float | None = None
    half_width: float | None = None
    substrate_thickness: float | None = None
    second_substrate_thickness: float | None = None
    overlap: float | None = None
    free_length: float | None = None
    length: float | None = None
    span: float | None = None
    overhang: float | None = None
    lever: float | None = None


@dataclass(frozen=True)
class Demand:
    """The crack, load and temperature, in which joints of one design differ. A specimen's crack is held as half."""

    crack_half_length: float | None = None
    shear_stress: float | None = None
    normal_stress: float | None = None
    failure_stress: float | None = None
    force: float | None = None
    failure_force: float | None = None
    temperature_change: float | None = None
    temperature: float | None = None
    stress_free_temperature: float | None = None
    scatter: tuple[Scatter, ...] = ()
    required_reserve: float | None = None
    allowed_probability: float | None = None

    @property
    def reserve(self) -> float:
        """The reserve factor that it takes to hold."""
        return self.required_reserve or 1.0

    @property
    def asks_more(self) -> bool:
        """Whether it takes more to hold than to carry the load."""
        return self.reserve > 1 or self.allowed_probability is not None

    @property
    def heat(self) -> float | None:
        """The change from the temperature at which the joint is free of stress, in either way that it is given."""
        if self.temperature is None or self.stress_free_temperature is None:
            return self.temperature_change
        return self.temperature - self.stress_free_temperature

    def with_heat(self, change: float | None) -> "Demand":
        return replace(self, temperature_change=change, temperature=None, stress_free_temperature=None)

    @property
    def calls_for(self) -> tuple[Loading, ...]:
        """Its loadings; or, as a change of temperature peels any bond, tension."""
        return self.loadings or (() if self.heat is None else (Loading.TENSION,))

    @property
    def loadings(self) -> tuple[Loading, ...]:
        """The loadings that its stresses call for. Compression closes the crack, and so calls for none."""
        stresses = {Loading.SHEAR: self.shear_stress, Loading.TENSION: self.normal_stress}
        for each in self.scatter:
            if each.word == "normal_stress":  # a compression that scatters may turn into tension
                stresses[Loading.TENSION] = each.mean + TAIL * each.sd
        acting = tuple(loading for loading, stress in stresses.items() if stress and stress > 0)
        return acting or tuple(loading for loading, stress in stresses.items() if stress is not None)[:1]

    def load(self, loading: Loading) -> float | None:
        """The stress that counts under a loading, if any load is given."""
        if self.shear_stress is None and self.normal_stress is None:
            return None
        return max((self.shear_stress if loading is Loading.SHEAR else self.normal_stress) or 0.0, 0.0)


@dataclass(frozen=True)
class RealJoint:
    """What is known of a real joint; None is not given."""

    ratios: Joint
    substrate: Material
    second_substrate: Material
    layer: Material
    size: Dimensions
    demand: Demand
    #: Those in which its crack is loaded, and so whose properties it needs. The chief one is first.
    modes: tuple[Loading, ...]
    specimen_name: str = CENTRE_CRACK
    #: Of its materials and dimensions.
    scatter: tuple[Scatter, ...] = ()

    @property
    def specimen(self) -> Specimen | None:
        """None for a centre crack."""
        return SPECIMENS.get(self.specimen_name)

    @property
    def load_unit(self) -> str:
        return "N" if self.specimen else "MPa"

    @property
    def has_map(self) -> bool:
        return not self.specimen or self.specimen.action.has_map

    @property
    def has_both_loads(self) -> bool:
        """Whether it is a centre crack under shear and tension together."""
        return not self.specimen and len(self.modes) > 1

    @property
    def substrates(self) -> tuple[Material, Material]:
        return self.substrate, self.second_substrate

    @property
    def loading(self) -> Loading:
        """Its chief mode."""
        return self.modes[0]

    @property
    def properties(self) -> list[str]:
        """The layer's yield stresses and toughnesses that count."""
        return [word for mode in self.modes for word in PROPERTIES[mode]]

    @property
    def unfixed(self) -> list[Unfixed]:
        """Those of them that tests did not fix."""
        return [each for each in self.layer.unfixed if each.word in self.properties]

    @property
    def yield_stress(self) -> float | None:
        """The layer's, in the chief mode."""
        return vars(self.layer)[PROPERTIES[self.loading][0]]

    @property
    def yield_strain(self) -> float:
        """The layer's elastic strain at its yield stress, in the mode in which that is greatest."""
        assert self.layer.E
        per_stress = {Loading.TENSION: 1 / self.layer.E, Loading.SHEAR: 2 * (1 + self.layer.nu) / self.layer.E}
        return max(float(vars(self.layer)[PROPERTIES[mode][0]]) * per_stress[mode] for mode in self.modes)

    @cached_property
    def toughness(self) -> float | None:
        """The layer's, in the chief mode."""
        return vars(self.layer)[PROPERTIES[self.loading][1]]

    def words_in_both_modes(self, which: int) -> list[str]:
        """Of a property in tension and in shear. In a mode that does not arise, the chief mode's stands for it."""
        modes = (mode if mode in self.modes else self.loading for mode in (Loading.TENSION, Loading.SHEAR))
        return [PROPERTIES[mode][which] for mode in modes]

    @property
    def yields(self) -> Yields:
        return Yields(*(vars(self.layer)[word] for word in self.words_in_both_modes(0)))

    @property
    def toughnesses(self) -> Toughness:
        opening, shear = (vars(self.layer)[word] for word in self.words_in_both_modes(1))
        return Toughness(opening, shear, vars(self.layer)[self.layer.exponent_word], bool(self.layer.bk_exponent))

    @property
    def ls_per_toughness(self) -> float:
        """ls over Gamma, in mm per N/mm (eq. 34)."""
        assert self.layer.E is not None and self.yield_stress is not None
        return self.layer.E / (1 - self.layer.nu**2) / (math.pi * self.yield_stress**2)

    @cached_property
    def ls_over_h(self) -> float | None:
        """ls/h, if all that it needs is known."""
        if not (self.layer.E and self.yield_stress and self.toughness and self.size.thickness):
            return None
        return self.ls_per_toughness * self.toughness / self.size.thickness

    @property
    def default_lengths(self) -> dict[str, float]:
        """Those of a specimen that are not given."""
        lengths = self.specimen.lengths if self.specimen else {}
        return {word: default for word, default in lengths.items() if default and vars(self.size)[word] is None}

    @property
    def sizes(self) -> dict[str, float]:
        """A specimen's, with their defaults."""
        given = {word: value for word, value in vars(self.size).items() if value is not None}
        defaults = self.default_lengths | {"second_substrate_thickness": given["substrate_thickness"]}
        return defaults | given | {"width": 2 * given["half_width"]}

    def build(self, refinement: float) -> Build:
        """A specimen's elastic body."""
        materials = {Part.SUBSTRATE: self.substrate, Part.SECOND_SUBSTRATE: self.second_substrate}
        materials[Part.LAYER] = self.layer
        laws = {part: each.law for part, each in materials.items()}
        return Build(self.specimen_name, self.sizes | {"c_over_h": self.ratios.c_over_h}, laws, refinement)

    @property
    def metals(self) -> dict[Part, Metal]:
        """Of the substrates that may yield."""
        found = {Part.SUBSTRATE: self.substrate.metal, Part.SECOND_SUBSTRATE: self.second_substrate.metal}
        return {part: metal for part, metal in found.items() if metal}

    @property
    def is_followed(self) -> bool:
        """Whether its state depends on its toughness or on its past, so that its load path must be followed."""
        return bool(self.layer.softening or self.metals)

    def without_delamination(self) -> "RealJoint":
        first, second = (replace(each, interlaminar=None) for each in self.substrates)
        return replace(self, substrate=first, second_substrate=second)

    def delaminating(self) -> list["RealJoint"]:
        """For each substrate with interlaminar properties, the joint whose plane has them and lies on its face."""
        found = []
        for height, own in ((1.0, self.substrate.interlaminar), (0.0, self.second_substrate.interlaminar)):
            if own:
                layer = replace(own, E=self.layer.E, nu=self.layer.nu, expansion=self.layer.expansion)
                layer = replace(layer, softening=self.layer.softening)
                ratios = replace(self.ratios, c_over_h=height)
                found.append(replace(self.without_delamination(), layer=layer, ratios=ratios, modes=tuple(Loading)))
        return found

    def assumes_crack(self, demand: Demand) -> bool:
        """Whether it has cracks, as long as its layer is thick, that stand for the corners of its bond."""
        return demand.crack_half_length is None and bool(self.specimen and self.specimen.assumed_cracks)

    def crack_of(self, demand: Demand) -> float | None:
        """a: half a centre crack, or the whole of a specimen's."""
        if demand.crack_half_length is None:
            return self.size.thickness if self.assumes_crack(demand) else None
        return demand.crack_half_length * (2 if self.specimen else 1)

    def with_crack(self, demand: Demand, crack: float) -> Demand:
        return replace(demand, crack_half_length=crack / 2 if self.specimen else crack)

    @property
    def bonded_area(self) -> float:
        """Over which a lap's strength is quoted. As in the standard tests, no crack is taken from it."""
        assert self.specimen
        return self.specimen.sheared_bonds * self.sizes["overlap"] * self.sizes["width"]

    def test_of(self, demand: Demand) -> float | None:
        """The load at which a test failed, in `load_unit`."""
        if self.specimen and demand.failure_stress:
            return demand.failure_stress * self.bonded_area
        return demand.failure_force or demand.failure_stress

    def scattered(self, demand: Demand) -> list[Scatter]:
        """The inputs that scatter, of those that count."""
        if not (self.scatter or demand.scatter):
            return []
        idle = [word for mode in Loading if mode not in self.modes for word in PROPERTIES[mode]]
        idle.append("tested_thickness")
        if demand.heat is None:
            idle += ["expansion", "transverse_expansion"]
        if not self.metals:
            idle += HARDENING
        if Loading.SHEAR not in self.modes:
            idle.append("shear_stress")
        return [each for each in (*self.scatter, *demand.scatter) if each.word not in idle]

    def with_layer(self, **properties: Any) -> "RealJoint":
        """With these properties known."""
        unfixed = tuple(each for each in self.layer.unfixed if each.word not in properties)
        return replace(self, layer=replace(self.layer, **properties, unfixed=unfixed))

    def at(self, values: Mapping[Scatter, float]) -> "RealJoint":
        """The joint whose scattered inputs have these values."""
        changed: dict[Field, Any] = {}
        for each, value in values.items():
            for field, power in each.powers:
                old = changed.get(field, reduce(getattr, field, self))
                if (old, power) == (each.mean, 1):
                    changed[field] = value
                elif each.is_signed:
                    changed[field] = old + (value - each.mean)
                else:
                    changed[field] = old * (value / each.mean) ** power
        return self.changed(changed)

    def changed(self, values: Mapping[Field, Any]) -> "RealJoint":
        """With other values in some fields, and the ratios that follow from them."""
        real = self
        for field, value in values.items():
            real = _replaced(real, field, value)
        if real.layer.unfixed:  # a property that is only a lower bound takes its bound along
            unfixed = tuple(each.starting_at(vars(real.layer)[each.word]) for each in real.layer.unfixed)
            real = replace(real, layer=replace(real.layer, unfixed=unfixed))
        size, h = real.size, real.size.thickness
        assert h and real.substrate.modulus and real.layer.E
        ratios = replace(
            real.ratios,
            modulus_ratio=real.substrate.modulus / real.layer.E,
            h_over_W=h / size.half_width if size.half_width and real.ratios.h_over_W else 0.0,
            substrate_thickness_over_h=(size.substrate_thickness or math.inf) / h,
        )
        return replace(real, ratios=ratios)


def _replaced(whole: Any, field: Field, value: Any) -> Any:
    word, *rest = field
    return replace(whole, **{word: _replaced(getattr(whole, word), tuple(rest), value) if rest else value})
