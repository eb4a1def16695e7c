"""A real joint, in N, mm and MPa."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from failmap.config.keys import KEYS
from failmap.config.materials import Material
from failmap.mechanics.criterion import Toughness, Yields
from failmap.mechanics.joint import Joint
from failmap.mechanics.loading import Loading
from failmap.specimens import CENTRE_CRACK, SPECIMENS
from failmap.specimens.build import Build
from failmap.specimens.description import Part, Specimen

WIDTHS = 0.5, 5000  # mm, of a specimen
TAIL = 8  # standard deviations, past which a normal value is never found
#: The layer's yield stress and toughness under each loading.
PROPERTIES = {Loading.SHEAR: ("shear_yield", "toughness"), Loading.TENSION: ("tensile_yield", "opening_toughness")}


@dataclass(frozen=True)
class Scatter:
    """An input that scatters. Its mean and sd are those of the field that holds it."""

    key: str
    #: The attribute of a `RealJoint`, and the field of that.
    part: str
    word: str
    mean: float
    sd: float
    distribution: str
    text: str
    #: Whether it is a K, of which the field holds the G.
    is_intensity: bool = False


@dataclass(frozen=True)
class Dimensions:
    """The lengths of the `geometry` section. A `width` is held as its half."""

    thickness: float | None = None
    half_width: float | None = None
    substrate_thickness: float | None = None
    second_substrate_thickness: float | None = None
    overlap: float | None = None
    free_length: float | None = None
    length: float | None = None
    span: float | None = None
    overhang: float | None = None


@dataclass(frozen=True)
class Demand:
    """The `joint` section: the crack and the load, in which joints of one design differ.

    A `crack_length` is held as its half.
    """

    crack_half_length: float | None = None
    shear_stress: float | None = None
    normal_stress: float | None = None
    failure_stress: float | None = None
    force: float | None = None
    failure_force: float | None = None
    scatter: tuple[Scatter, ...] = ()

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
    layer: Material
    size: Dimensions
    demand: Demand
    #: Those in which its crack is loaded, and so whose properties it needs. The chief one is first.
    modes: tuple[Loading, ...]
    specimen_name: str = CENTRE_CRACK
    second_substrate: Material | None = None
    #: Of its materials and dimensions.
    scatter: tuple[Scatter, ...] = ()

    @property
    def specimen(self) -> Specimen | None:
        """None for a centre crack."""
        return SPECIMENS.get(self.specimen_name)

    @property
    def has_both_loads(self) -> bool:
        """Whether it is a centre crack under shear and tension together."""
        return not self.specimen and len(self.modes) > 1

    @property
    def substrates(self) -> tuple[Material, Material]:
        return self.substrate, self.second_substrate or self.substrate

    @property
    def loading(self) -> Loading:
        """Its chief mode."""
        return self.modes[0]

    @property
    def toughness_key(self) -> str:
        return f"materials.layer.{PROPERTIES[self.loading][1]}"

    @property
    def yield_stress(self) -> float | None:
        """The layer's, in the chief mode."""
        return vars(self.layer)[PROPERTIES[self.loading][0]]

    @cached_property
    def toughness(self) -> float | None:
        """The layer's, in the chief mode."""
        return vars(self.layer)[PROPERTIES[self.loading][1]]

    def _in_both_modes(self, which: int) -> list[float]:
        """A property in tension and in shear. In a mode that does not arise, the chief mode's stands for it."""
        modes = (mode if mode in self.modes else self.loading for mode in (Loading.TENSION, Loading.SHEAR))
        return [vars(self.layer)[PROPERTIES[mode][which]] for mode in modes]

    @property
    def yields(self) -> Yields:
        return Yields(*self._in_both_modes(0))

    @property
    def toughnesses(self) -> Toughness:
        opening, shear = self._in_both_modes(1)
        return Toughness(opening, shear, self.layer.mixed_mode_exponent)

    def with_layer(self, **properties: float) -> "RealJoint":
        return replace(self, layer=replace(self.layer, **properties))  # type: ignore[arg-type]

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
        materials = zip(
            (Part.SUBSTRATE, Part.SECOND_SUBSTRATE, Part.LAYER), (*self.substrates, self.layer), strict=True
        )
        elastic = {part: (each.E or math.nan, each.nu) for part, each in materials}
        return Build(self.specimen_name, self.sizes, elastic, refinement)

    def crack_of(self, demand: Demand) -> float | None:
        """a: half a centre crack, or the whole of a specimen's. A lap's is by default its layer's thickness."""
        if not self.specimen:
            return demand.crack_half_length
        if demand.crack_half_length is None:
            return self.size.thickness if self.specimen.is_lap else None
        return 2 * demand.crack_half_length

    def as_keys(self, demand: Demand) -> dict[str, float | str]:
        """A demand's values, by the words of keys that this joint has."""
        scattered = {each.word: each for each in demand.scatter}
        found: dict[str, float | str] = {}
        for word, value in vars(demand).items():
            if word in scattered:
                found[scattered[word].key.removeprefix("joint.")] = scattered[word].text
            elif isinstance(value, float) and self.specimen and word == "crack_half_length":
                found["crack_length"] = 2 * value
            elif isinstance(value, float):
                found[word] = value
        return found

    def scattered(self, demand: Demand) -> list[Scatter]:
        """The inputs that scatter, of those that count."""
        if not (self.scatter or demand.scatter):
            return []
        idle = [word for mode in Loading if mode not in self.modes for word in PROPERTIES[mode]]
        idle.append("tested_thickness")
        if not self.specimen and Loading.SHEAR not in self.modes:
            idle.append("shear_stress")
        return [each for each in (*self.scatter, *demand.scatter) if each.word not in idle]

    def test_of(self, demand: Demand) -> float | None:
        """The load at which a test failed."""
        return demand.failure_force if self.specimen else demand.failure_stress

    @property
    def test_key(self) -> str:
        return "joint.failure_force" if self.specimen else "joint.failure_stress"

    def missing(self, toughness: bool = True) -> list[str]:
        """The keys that it still needs; the chief mode's `toughness` may be left out."""
        words = ["E", *(word for mode in self.modes for word in PROPERTIES[mode])]
        needed = {f"materials.layer.{word}": vars(self.layer)[word] for word in words}
        needed["geometry.thickness"] = self.size.thickness
        if self.specimen:
            lengths = [word for word, default in self.specimen.lengths.items() if default is None]
            needed |= {f"geometry.{word}": vars(self.size)[word] for word in ["substrate_thickness", *lengths]}
            needed["geometry.width"] = self.size.half_width
        if not toughness:
            del needed[self.toughness_key]
        return [key for key, value in needed.items() if value is None]

    @property
    def ls_per_toughness(self) -> float:
        """ls over Gamma, in mm per N/mm (eq. 34)."""
        assert self.layer.E is not None and self.yield_stress is not None
        return self.layer.E / (1 - self.layer.nu**2) / (math.pi * self.yield_stress**2)

    @cached_property
    def ls_over_h(self) -> float | None:
        """ls/h, if all that it needs is known."""
        if self.missing() or not (self.toughness and self.size.thickness):
            return None
        return self.ls_per_toughness * self.toughness / self.size.thickness

    def doubts(self) -> list[str]:
        """Warnings of implausible magnitudes."""
        found = [
            *implausible("materials.substrate", self.substrate),
            *implausible("materials.second_substrate", self.second_substrate or Material()),
            *implausible("materials.layer", self.layer),
            *implausible("geometry", replace(self.size, half_width=None) if self.specimen else self.size),
            *implausible("joint", self.demand),
        ]
        width = 2 * (self.size.half_width or 0)
        if self.specimen and width and not WIDTHS[0] <= width <= WIDTHS[1]:
            found.append(_implausible("geometry.width", f"{width:.4g} mm", WIDTHS))
        if self.yield_stress and self.layer.E and self.yield_stress > self.layer.E / 5:
            found.append(
                f"the layer's {PROPERTIES[self.loading][0]} is implausibly large beside its E; check both units"
            )
        return found


def implausible(section: str, values: Material | Dimensions | Demand) -> Iterator[str]:
    """A warning for each value that lies outside its key's usual range."""
    for word, value in vars(values).items():
        key = KEYS.get(f"{section}.{word}")
        if not (value and key and key.meaning.usual):
            continue
        low, high = key.meaning.usual
        if not low <= abs(value) <= high:
            yield _implausible(key.name, f"{value:.4g} {key.dimensions[0].unit}", key.meaning.usual)


def _implausible(key: str, amount: str, usual: tuple[float, float]) -> str:
    return f"{key} is {amount}, which is implausible (usually {usual[0]:g} to {usual[1]:g}); check its unit"
