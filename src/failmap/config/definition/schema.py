"""The keys of a config, each declared once with its type, its description and its meaning.

A value of None means that the key is not given. Defaults that depend on other keys are filled in
when the joint is built.

The descriptions and the sections' docstrings are output: `failmap schema` prints them. A section
that is to have no description there has a comment in place of a docstring.
"""

from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, ConfigDict, Field, model_validator

from failmap.config.definition.fields import (
    COMMA_SEPARATED,
    FLAG,
    HEADERS,
    LAYUP,
    STYLE,
    WORDS,
    choice,
    number,
    quantity,
    ranges,
    several,
    share,
)
from failmap.config.definition.meaning import Meaning, Owner, Topic
from failmap.config.materials import BASES, MATERIALS, OTHER_NAMES
from failmap.config.values.layup import Layup
from failmap.config.values.units import (
    CHANGE,
    ENERGY,
    EXPANSION,
    FORCE,
    INTENSITY,
    LENGTH,
    STRESS,
    TEMPERATURE,
    Quantity,
)
from failmap.joint.material import COHESIVE_LAWS
from failmap.loading import Loading
from failmap.numerics.ranges import FINITE, FRACTION, NON_NEGATIVE, POISSON, POSITIVE, UNIT, Range
from failmap.sandwich import models
from failmap.specimens import CENTRE_CRACK, SPECIMENS
from failmap.specimens.laws.plane_stress import CrossSection

VERSION = 1
MAX_CELLS = 25_000_000
HTML = "html"
FORMATS = ("png", "svg", "pdf", "eps", "tiff", "tif", HTML)
FITTED = ("shear_yield", "toughness", "tensile_yield", "opening_toughness")
OVERLAYS = (models.CLOSED,)
STRESSES = ("stress_over_k_tip", "stress_over_k_remote")
MIXES = ("opening_over_sliding", "phase_angle_deg", "relative_to_tip")

Positive = Annotated[float | None, number(POSITIVE)]
Share = Annotated[float | None, number(UNIT)]
Poisson = Annotated[float | None, number(POISSON)]
Stress = Annotated[Quantity | None, quantity(STRESS)]
AppliedStress = Annotated[Quantity | None, quantity(STRESS, valid=NON_NEGATIVE)]
Toughness = Annotated[Quantity | None, quantity(ENERGY, INTENSITY)]
Energy = Annotated[Quantity | None, quantity(ENERGY)]
Length = Annotated[Quantity | None, quantity(LENGTH)]
LengthOrZero = Annotated[Quantity | None, quantity(LENGTH, valid=NON_NEGATIVE)]
StressRanges = Annotated[tuple[tuple[Quantity, Quantity], ...] | None, ranges(STRESS)]
ToughnessRanges = Annotated[tuple[tuple[Quantity, Quantity], ...] | None, ranges(ENERGY)]
MaterialName = Annotated[str | None, choice(MATERIALS, OTHER_NAMES)]
_ISOTROPIC = [name for name, material in MATERIALS.items() if not material.is_ply]
LayerName = Annotated[str | None, choice(_ISOTROPIC, OTHER_NAMES)]
Expansion = Annotated[Quantity | None, quantity(EXPANSION, valid=FINITE)]
Temperature = Annotated[Quantity | None, quantity(TEMPERATURE)]
Exponent = Annotated[float | None, number(Range(0.5, 4))]
SpecimenName = Annotated[
    str | None, choice([CENTRE_CRACK, *SPECIMENS], {"center-crack": CENTRE_CRACK})
]
SectionName = Annotated[str | None, choice([section.value for section in CrossSection])]
Words = Annotated[str | None, WORDS]
Flag = Annotated[bool, FLAG]


def key(description: str, default: Any = None, topic: Topic = Topic.ANY, **meaning: Any) -> Any:
    """Declare a key. `topic` and the keyword arguments are the fields of its `Meaning`."""
    field: Any = Field(default, description=description)
    field.metadata.append(Meaning(topic, **meaning))
    return field


def of_plates(description: str, topic: Topic, instead: str | None = None, **meaning: Any) -> Any:
    """Declare a key that only a plate with a centre crack has."""
    return key(description, None, topic, owner=Owner.PLATE, instead=instead, **meaning)


def of_specimens(description: str, topic: Topic, instead: str | None = None, **meaning: Any) -> Any:
    """Declare a key that only laps and beams have."""
    return key(description, None, topic, owner=Owner.SPECIMEN, instead=instead, **meaning)


def refused_by_plates(description: str, **meaning: Any) -> Any:
    """Declare a key that a centre crack can neither take nor safely ignore."""
    return key(
        description,
        None,
        Topic.REAL_JOINT,
        owner=Owner.SPECIMEN,
        is_unsafe_to_ignore=True,
        **meaning,
    )


def specimen_length(description: str, usual: tuple[float, float] = (1, 5000)) -> Any:
    """Declare a length of those specimens whose descriptions list it."""
    return key(description, None, Topic.PLATE, owner=Owner.SOME_SPECIMENS, usual=usual)


class Section(BaseModel):
    """A group of keys. It refuses unknown keys, and cannot be changed."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    #: The key that takes a value written in place of the whole section.
    shorthand: ClassVar[str | None] = None


def section(kind: type[Section]) -> Any:
    """Declare a key that holds a section, which is empty by default."""
    return Field(default_factory=kind.model_construct)


class Interlaminar(Section):
    """The properties between a laminate's plies, from which its delamination is estimated."""

    shear_yield: Stress = refused_by_plates(
        "The interlaminar shear strength (ILSS)", usual=(1, 500)
    )
    toughness: Energy = refused_by_plates(
        "The mode II toughness", usual=(1e-2, 20), other_names={"G_IIc": ENERGY}
    )
    tensile_yield: Stress = refused_by_plates(
        "The through-thickness tensile strength", usual=(1, 500)
    )
    opening_toughness: Energy = refused_by_plates(
        "The mode I toughness", usual=(1e-2, 20), other_names={"G_Ic": ENERGY}
    )
    mixed_mode_exponent: Exponent = refused_by_plates("The power-law exponent; by default 1")
    bk_exponent: Exponent = refused_by_plates(
        "The Benzeggagh-Kenane exponent, instead of the power law", rival="mixed_mode_exponent"
    )


class Substrate(Section):
    """Material 1. A name alone, such as `steel`, stands for the whole section."""

    shorthand = "name"
    name: MaterialName = key("A named material")
    E: Stress = key("Young's modulus", usual=(500, 1.3e6))
    nu: Poisson = key("Poisson's ratio; by default 0.3")
    yield_stress: Stress = key(
        "The yield stress. First yield is failure, unless may_yield is true",
        topic=Topic.REAL_JOINT,
        usual=(5, 5000),
    )
    expansion: Expansion = key(
        "The coefficient of thermal expansion (CTE); for a ply, along its fibres", usual=(0, 3e-4)
    )
    E1: Stress = refused_by_plates("A ply's modulus along its fibres", usual=(2000, 1e6))
    E2: Stress = refused_by_plates("A ply's modulus across its fibres", usual=(500, 3e5))
    G12: Stress = refused_by_plates("A ply's shear modulus in its plane", usual=(200, 1.5e5))
    nu12: Annotated[float | None, number(Range(0, 1))] = refused_by_plates(
        "A ply's major Poisson's ratio"
    )
    nu23: Annotated[float | None, number(Range(0, 1))] = refused_by_plates(
        "A ply's transverse Poisson's ratio; by default 0.45"
    )
    transverse_expansion: Expansion = refused_by_plates(
        "A ply's CTE across its fibres", usual=(0, 3e-4)
    )
    layup: Annotated[Layup | None, LAYUP] = refused_by_plates(
        "The plies' angles, from the bonded face; by default [0]"
    )
    may_yield: Annotated[bool | None, FLAG] = refused_by_plates(
        "Model the adherend's plasticity beyond its yield_stress"
    )
    hardening: AppliedStress = of_specimens(
        "The slope of stress against plastic strain; by default 0", Topic.REAL_JOINT, usual=(1, 5e4)
    )
    ultimate_stress: Stress = of_specimens(
        "The tensile strength; with elongation, instead of hardening",
        Topic.REAL_JOINT,
        rival="hardening",
        usual=(5, 5000),
    )
    elongation: Annotated[float | None, share(Range(0.001, 1))] = of_specimens(
        "The plastic strain at break, as 0.12 or 12%", Topic.REAL_JOINT, rival="hardening"
    )
    interlaminar: Annotated[Interlaminar, Meaning(owner=Owner.SPECIMEN)] = section(Interlaminar)


class Ranges(Section):
    """Of each property in `lower_bounds`: every [low, high] that the tests allow."""

    shear_yield: StressRanges = None
    toughness: ToughnessRanges = None
    tensile_yield: StressRanges = None
    opening_toughness: ToughnessRanges = None


class Layer(Section):
    """Material 2. A name alone, such as `araldite-av138`, stands for the whole section."""

    shorthand = "name"
    name: LayerName = key("A named material")
    file: Words = key("A material file, as `failmap fit --save` writes it")
    source: Words = key("The source of the properties, for reports")
    lower_bounds: Annotated[tuple[str, ...] | None, several(choice(FITTED))] = key(
        "The properties that a fit only bounded"
    )
    ranges: Ranges = section(Ranges)
    tested_thickness: Length = key("The bondline thickness of the tests")
    fitted_section: SectionName = key("The geometry.section of the fit")
    E: Stress = key("Young's modulus", usual=(0.1, 5e5))
    nu: Poisson = key("Poisson's ratio; by default 0.3")
    shear_modulus: Stress = key("The shear modulus, instead of E or nu")
    shear_yield: Stress = key(
        "The shear yield stress, tau_y", topic=Topic.REAL_JOINT, usual=(0.05, 1500)
    )
    toughness: Toughness = key(
        "The mode II toughness, as G or K according to its unit",
        topic=Topic.REAL_JOINT,
        usual=(1e-3, 100),
        other_names={"G_IIc": ENERGY, "K_IIc": INTENSITY},
    )
    tensile_yield: Stress = key(
        "The tensile yield stress, sigma_y", topic=Topic.REAL_JOINT, usual=(0.05, 2500)
    )
    opening_toughness: Toughness = key(
        "The mode I toughness, as G or K according to its unit",
        topic=Topic.REAL_JOINT,
        usual=(1e-3, 100),
        other_names={"G_Ic": ENERGY, "K_Ic": INTENSITY},
    )
    mixed_mode_exponent: Exponent = key(
        "n in (G_I/G_Ic)^n + (G_II/G_IIc)^n = 1; by default 1", topic=Topic.REAL_JOINT
    )
    bk_exponent: Exponent = key(
        "The Benzeggagh-Kenane exponent, instead of the power law",
        topic=Topic.REAL_JOINT,
        rival="mixed_mode_exponent",
    )
    expansion: Expansion = key("The coefficient of thermal expansion", usual=(1e-6, 5e-4))
    softening: Annotated[float | None, share(UNIT, COHESIVE_LAWS)] = key(
        "The cohesive law, from 0 (rectangular, the default) to 1 (triangular or bilinear)",
        topic=Topic.REAL_JOINT,
        is_unsafe_to_ignore=True,
    )
    basis: Annotated[str | None, choice(BASES)] = key(
        "Which strengths of a named adhesive to use; by default yield", topic=Topic.REAL_JOINT
    )
    scatter: Annotated[bool | None, FLAG] = key(
        "Use a named adhesive's published scatter", topic=Topic.REAL_JOINT
    )


# The section `materials`.
class Materials(Section):
    modulus_ratio: Positive = key("E1/E2, adherend over adhesive; by default 100")
    substrate: Substrate = section(Substrate)
    second_substrate: Annotated[Substrate, Meaning(owner=Owner.SPECIMEN)] = section(Substrate)
    layer: Layer = section(Layer)

    @property
    def second_inherits(self) -> bool:
        """Whether the second substrate takes the first's properties, having no name or modulus."""
        second = self.second_substrate
        return not (second.name or second.E or second.E1)


# The section `geometry`.
class Geometry(Section):
    specimen: SpecimenName = key("The type of joint; by default centre-crack", topic=Topic.PLATE)
    h_over_W: Share = of_plates(
        "A plate's h/W; by default 0, which is infinitely wide", Topic.ANY, "geometry.width"
    )
    c_over_h: Share = key(
        "The crack's height above the second adherend, over h; by default 0.5",
        rival="grid.c_over_h",
    )
    edges: Annotated[str | None, choice(["periodic", "free"])] = of_plates(
        "A plate's edges; by default free for finite elements, and otherwise periodic",
        Topic.PLATE,
        option="edges",
    )
    thickness: Length = key("The bondline thickness, h", topic=Topic.PLATE, usual=(2e-3, 50))
    half_width: Length = of_plates(
        "A plate's half-width, W", Topic.PLATE, "geometry.width", usual=(1, 2e4)
    )
    width: Length = key(
        "A specimen's width, or a plate's 2W", topic=Topic.PLATE, twice="half_width"
    )
    substrate_thickness: Length = key(
        "The adherend thickness, H; for a plate, by default infinite", usual=(0.02, 2e4)
    )
    substrate_thickness_over_h: Positive = key(
        "H/h, instead of substrate_thickness", rival="geometry.substrate_thickness"
    )
    second_substrate_thickness: Length = of_specimens(
        "By default that of the first adherend", Topic.PLATE, usual=(0.02, 2e4)
    )
    overlap: Length = specimen_length(
        "The bonded length: on each plate of a strap joint, or of a whole doubler"
    )
    free_length: Length = specimen_length("From the overlap to a grip; by default 50 mm")
    length: Length = specimen_length("The length of a dcb, from the load")
    span: Length = specimen_length("The span of an enf or an mmb")
    overhang: Length = specimen_length(
        "Past each support of an enf, or the far one of an mmb; by default 10 mm"
    )
    lever: Length = specimen_length("An mmb's lever, from mid-span to the load")
    gap: LengthOrZero = specimen_length("The gap between a strap joint's plates", (0.01, 5000))
    taper_length: Length = specimen_length("The length of a taper", (0.1, 5000))
    tip_thickness: Length = specimen_length("The thickness at a taper's thin end", (0.02, 500))
    section: SectionName = of_specimens(
        "By default plane-stress; with a temperature change, the weaker section", Topic.PLATE
    )


# The section `joint`, which is the load case: the crack, the load and the temperature.
class Crack(Section):
    crack_half_length: LengthOrZero = of_plates(
        "Half of a centre crack, a", Topic.REAL_JOINT, "joint.crack_length", usual=(1e-3, 2e4)
    )
    crack_length: LengthOrZero = key(
        "A specimen's crack length, or a plate's 2a. A lap's is by default h",
        topic=Topic.REAL_JOINT,
        twice="crack_half_length",
    )
    shear_stress: AppliedStress = of_plates(
        "The remote shear stress on a plate",
        Topic.REAL_JOINT,
        "joint.force",
        is_load=True,
        usual=(5e-3, 1500),
    )
    normal_stress: Annotated[Quantity | None, quantity(STRESS, valid=FINITE)] = of_plates(
        "The remote tension on a plate",
        Topic.REAL_JOINT,
        "joint.force",
        is_load=True,
        usual=(5e-3, 2500),
    )
    failure_stress: Annotated[Quantity | None, quantity(STRESS, scatters=False)] = key(
        "A measured strength. For a lap or a strap, it is the force over the bonded area",
        topic=Topic.REAL_JOINT,
        owner=Owner.SHEARED,
        instead="joint.failure_force",
        rival="joint.failure_force",
        is_test=True,
        usual=(5e-3, 1500),
    )
    force: Annotated[Quantity | None, quantity(FORCE, valid=NON_NEGATIVE)] = of_specimens(
        "The load on a specimen",
        Topic.REAL_JOINT,
        "joint.shear_stress",
        is_load=True,
        usual=(0.5, 2e7),
    )
    failure_force: Annotated[Quantity | None, quantity(FORCE, scatters=False)] = of_specimens(
        "A measured failure load",
        Topic.REAL_JOINT,
        "joint.failure_stress",
        is_test=True,
        usual=(0.5, 2e7),
    )
    temperature_change: Annotated[Quantity | None, quantity(CHANGE, valid=Range(-1500, 1500))] = (
        refused_by_plates(
            "The service temperature minus the stress-free temperature", usual=(0, 400)
        )
    )
    temperature: Temperature = refused_by_plates(
        "The service temperature", rival="temperature_change", usual=(70, 700)
    )
    stress_free_temperature: Temperature = refused_by_plates(
        "Usually the cure temperature", rival="temperature_change", usual=(270, 700)
    )
    required_reserve: Annotated[float | None, number(Range(1, 1000))] = key(
        "The required reserve factor, capacity over load; by default 1", topic=Topic.REAL_JOINT
    )
    allowed_probability: Annotated[float | None, share(Range(1e-12, 0.5))] = key(
        "The greatest acceptable probability of failure", topic=Topic.REAL_JOINT
    )


def _axis(name: str, valid: Range) -> type["Axis"]:
    """Return a subclass of `Axis` whose values must lie in a range."""
    bound = Annotated[float | None, number(valid)]
    annotations = {
        "values": Annotated[tuple[float, ...] | None, several(number(valid))],
        "min": bound,
        "max": bound,
    }
    body = {"__annotations__": annotations, "__doc__": Axis.__doc__, "__module__": __name__}
    return type(name, (Axis,), body | dict.fromkeys(annotations))


class Axis(Section):
    """A number, a list, or a range."""

    shorthand = "values"
    values: tuple[float, ...] | None = None
    min: float | None = None
    max: float | None = None
    points: Annotated[int | None, number(Range(1), whole=True)] = None
    spacing: Annotated[
        str | None, choice(["log", "linear"], {"lin": "linear", "logarithmic": "log"})
    ] = None

    @model_validator(mode="after")
    def _ordered(self) -> "Axis":
        if self.min is not None and self.max is not None and self.min > self.max:
            raise ValueError(f"has min {self.min:g} above its max {self.max:g}")
        return self


PositiveAxis: Any = _axis("PositiveAxis", POSITIVE)
LoadAxis: Any = _axis("LoadAxis", FRACTION)
DistanceAxis: Any = _axis("DistanceAxis", NON_NEGATIVE)
HeightAxis: Any = _axis("HeightAxis", UNIT)


# The section `grid`: the axes of the paper's figures.
class Grid(Section):
    a_over_h: PositiveAxis = section(PositiveAxis)
    ls_over_h: PositiveAxis = section(PositiveAxis)
    tau_over_tau_y: LoadAxis = section(LoadAxis)
    sigma_over_sigma_y: LoadAxis = section(LoadAxis)
    x_over_h: DistanceAxis = section(DistanceAxis)
    c_over_h: HeightAxis = section(HeightAxis)
    k_remote: PositiveAxis = section(PositiveAxis)


# The section `regimes`.
class RegimeRules(Section):
    boundary: Annotated[float, number(POSITIVE)] = key(
        "A crack is short where (ls + a)/h is below this", 1.1, Topic.BORDER
    )
    strength_threshold: Annotated[float, number(FRACTION)] = key(
        "Strength controls above this tau_f/tau_y", 0.95, Topic.THRESHOLD
    )


class Mark(Section):
    """A joint, as a point on a map."""

    a_over_h: Annotated[float, number(POSITIVE)]
    ls_over_h: Annotated[float, number(POSITIVE)]
    label: Annotated[str, WORDS] = ""
    a_range: Annotated[tuple[float, ...] | None, several(number(POSITIVE), 2)] = key(
        "The ends of a bar along a/h"
    )
    ls_range: Annotated[tuple[float, ...] | None, several(number(POSITIVE), 2)] = key(
        "The ends of a bar along ls/h"
    )
    foreign: Flag = key("Its materials or plate are not the map's", False)


class Spot(Section):
    """A joint, as a point on a design map. Its place is in the units of the map's table."""

    x: Annotated[float, number(FINITE)]
    y: Annotated[float, number(FINITE)]
    label: Annotated[str, WORDS] = ""
    foreign: Flag = key("It differs from the map's joint in more than the axes", False)


# The section `plot`.
class Plot(Section):
    levels: Annotated[tuple[float, ...], several(number(FRACTION))] = key(
        "Contours of tau_f/tau_y", (0.1, 0.4, 0.95), Topic.CONTOURS
    )
    formats: Annotated[tuple[str, ...], several(choice(FORMATS)), COMMA_SEPARATED] = key(
        "The figure's file formats", ("png",)
    )
    title: Words = key("The figure's title, shown as typed")
    title_math: Flag = key("Read $...$ in the title as mathematics", False)
    size: Annotated[tuple[float, ...] | None, several(number(Range(3, 40)), 2)] = key(
        "Width and height, inches"
    )
    dpi: Annotated[int, number(Range(20, 1200), whole=True)] = key(
        "The resolution of a PNG or TIFF", 200
    )
    style: Annotated[str | dict[str, str] | None, STYLE] = key(
        "A matplotlib style: a name, a file, or settings"
    )
    fill: Annotated[str, choice(["regimes", "strength"])] = key(
        "What a failure map is coloured by", "regimes", Topic.CONTOURS
    )
    overlay: Annotated[str | None, choice(OVERLAYS)] = of_plates(
        "Add the paper's contours to a full-field map", Topic.CONTOURS
    )
    contours_csv: Flag = key(
        "Also write the contours and borders, as NAME.contours.csv", False, Topic.CONTOURS
    )
    marks: tuple[Mark, ...] = key(
        "Points on a map, such as {a_over_h: 10, ls_over_h: 0.1, label: A}. a_range and "
        "ls_range add bars, and foreign: true is hollow",
        (),
        Topic.MARKS,
    )
    joints: tuple[Spot, ...] = key(
        "Points on a design map, such as {x: 30, y: 3, label: A}", (), Topic.DESIGN
    )
    quantity: Annotated[str | None, choice(STRESSES + MIXES)] = key(
        "What a tip-stress or mode-mix figure shows", topic=Topic.QUANTITY
    )
    phase_constant_deg: Annotated[float | None, number(Range(-180, 180))] = key(
        "phi_H + omega of eq. 13; by default fitted", topic=Topic.PHASE
    )
    panel: Flag = key("Also draw a sweep's cases as panels of one figure", False)


# The section `fe`.
class Meshing(Section):
    refinement: Annotated[float, number(Range(0.5, 4))] = key(
        "The mesh density, relative to the standard mesh", 1.0, option="refinement"
    )


class ValidatedConfig(Section):
    """A failmap config. Every key is optional."""

    model_config = ConfigDict(title="Config")

    version: Annotated[int, number(Range(1), whole=True)] = key(
        "The version of the config format", VERSION
    )
    failmap_version: Words = key(
        "The release that wrote a resolved config. Before 1.3, it implies plane-strain"
    )
    name: Words = key("The output files' base name; by default the config's")
    kind: Annotated[str, WORDS] = key("What to compute and draw", "failure-map")
    model: Annotated[str | None, choice(models.CLASSES)] = key(
        "The solver; by default the kind's first that covers the config, or full-field in assess"
    )
    loading: Annotated[str | None, choice([loading.value for loading in Loading])] = of_plates(
        "By default shear, or tension if joint.normal_stress is the only load", Topic.PLATE
    )
    materials: Materials = section(Materials)
    geometry: Geometry = section(Geometry)
    joint: Crack = section(Crack)
    grid: Annotated[Grid, Meaning(Topic.GRID)] = section(Grid)
    axes: dict[str, Any] | None = key(
        "A design map's two keys, x and then y, each with its values", topic=Topic.DESIGN
    )
    regimes: RegimeRules = section(RegimeRules)
    fe: Meshing = section(Meshing)
    plot: Plot = section(Plot)
    columns: Annotated[tuple[str, ...], several(WORDS)] = key(
        "Keys whose values lead each row of the CSV", ()
    )
    headers: Annotated[dict[str, str] | None, HEADERS] = key(
        "For each header of a table, the key that it sets, or ignore"
    )
    sweep: dict[str, Any] | None = key("Keys and their values, with a case for each combination")
    series: dict[str, Any] | None = key("Keys and their values, overlaid in one figure")
