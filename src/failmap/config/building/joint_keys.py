"""A real joint in the words of its keys: those that it lacks, and those whose values are implausible."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from failmap.config import scatter, substrates
from failmap.config.keys import KEYS
from failmap.config.variables import field_of
from failmap.joint.design import Dimensions, JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import TOUGHNESS_NAMES, YIELD_NAMES, Material
from failmap.joint.scatter import Scatter
from failmap.remarks import Remark, doubtful_input

WIDTHS = 0.5, 5000  # mm, of a specimen
SPECIMEN_CRACKS = 2e-3, 4e4  # mm
STRONGEST_RUBBER, STRETCH = (
    12,
    5,
)  # MPa; and a rubbery adhesive's greatest strength over its modulus


def toughness_key(design: JointDesign) -> str:
    return f"materials.layer.{TOUGHNESS_NAMES[design.loading]}"


def failure_key(design: JointDesign) -> str:
    """Of the load at which a test failed."""
    return "joint.failure_force" if design.specimen else "joint.failure_stress"


def missing(design: JointDesign, toughness: bool = True) -> list[str]:
    """The keys that a joint still needs; the chief mode's `toughness` may be left out."""
    needed = {
        f"materials.layer.{word}": vars(design.layer)[word]
        for word in ["E", *design.active_properties]
    }
    needed["geometry.thickness"] = design.dimensions.thickness
    if design.specimen:
        lengths = [word for word, default in design.specimen.lengths.items() if default is None]
        needed |= {
            f"geometry.{word}": vars(design.dimensions)[word]
            for word in ["substrate_thickness", *lengths]
        }
        needed["geometry.width"] = design.dimensions.half_width
    if not toughness:
        del needed[toughness_key(design)]
    for name, material in _substrates(design).items():
        needed |= dict.fromkeys(f"{name}.{word}" for word in substrates.missing(material))
    return [key for key, value in needed.items() if value is None]


def _substrates(design: JointDesign) -> dict[str, Material]:
    """By their sections. A second that is the first is left out."""
    second = (
        {}
        if design.second_substrate == design.substrate
        else {"materials.second_substrate": design.second_substrate}
    )
    return {"materials.substrate": design.substrate} | second


def temperature_faults(design: JointDesign, load_case: LoadCase) -> list[str]:
    """What a change of temperature still needs."""
    if (load_case.temperature is None) != (load_case.stress_free_temperature is None):
        return [
            "give both joint.temperature and joint.stress_free_temperature, or else joint.temperature_change"
        ]
    lacking = [
        f"{name}.{word}"
        for name, material in (_substrates(design) | {"materials.layer": design.layer}).items()
        for word in ("expansion", "transverse_expansion")[: 1 + material.is_ply]
        if load_case.delta_T is not None and vars(material)[word] is None
    ]
    return (
        [f"a change of temperature needs each material's expansion; give {', '.join(lacking)}"]
        if lacking
        else []
    )


def by_key(design: JointDesign, holder: Dimensions | LoadCase) -> dict[str, float]:
    """Return the values of dimensions or of a load case by the last words of the joint's keys."""
    values = {}
    for name, value in vars(holder).items():
        if not isinstance(value, float):
            continue
        if name == "crack_size":
            values["crack_length" if design.specimen else "crack_half_length"] = value
        elif name == "width" and not design.specimen:
            values["half_width"] = value / 2
        else:
            values[name] = value
    return values


def as_keys(design: JointDesign, load_case: LoadCase) -> dict[str, float | str]:
    """Return a load case as a table's row would give it, with any scatter as it was typed."""
    typed = {field_of(scatter.key): scatter for scatter in load_case.scatter}
    cells: dict[str, float | str] = {}
    for word, value in by_key(design, load_case).items():
        if scatter := typed.get(field_of(f"joint.{word}")):
            cells[scatter.key.removeprefix("joint.")] = scatter.text
        else:
            cells[word] = value
    return cells


def doubts(
    design: JointDesign, load_case: LoadCase, guessed: Collection[str] = ()
) -> Iterator[Remark]:
    """Warn of implausible magnitudes, and of values that could be read in two ways."""
    yield from _ambiguous(design.scatter)
    for name, material in _substrates(design).items():
        yield from implausible(name, vars(material))
        yield from implausible(f"{name}.interlaminar", vars(material.interlaminar or Material()))
        yield from map(doubtful_input, substrates.doubts(name, material))
    yield from substrates.implausible_plies(design)
    yield from implausible("materials.layer", vars(design.layer))
    yield from implausible("geometry", by_key(design, design.dimensions))
    yield from load_case_doubts(design, load_case)
    width = design.dimensions.width
    if design.specimen and width and not WIDTHS[0] <= width <= WIDTHS[1]:
        yield _implausible("geometry.width", f"{width:.4g} mm", WIDTHS)
    for mode in design.modes:
        name = YIELD_NAMES[mode]
        if f"materials.layer.{name}" not in guessed and _is_too_strong(
            design.layer.yield_in(mode), design.layer.E
        ):
            yield doubtful_input(
                f"the layer's {name} is implausibly large beside its E; check both units"
            )
            break


def load_case_doubts(design: JointDesign, load_case: LoadCase) -> Iterator[Remark]:
    """Warn of a load case's implausible magnitudes, and of scatter that could be read in two ways."""
    yield from _ambiguous(load_case.scatter)
    crack = load_case.crack_size
    if design.specimen and crack and not SPECIMEN_CRACKS[0] <= crack <= SPECIMEN_CRACKS[1]:
        yield _implausible("joint.crack_length", f"{crack:.4g} mm", SPECIMEN_CRACKS)
    yield from implausible("joint", by_key(design, load_case))


def _is_too_strong(stress: float | None, modulus: float | None) -> bool:
    """A rubbery adhesive may be some times stronger than its modulus, but it is never as strong as a glassy one."""
    return bool(
        stress and modulus and stress > modulus * (1 if stress > STRONGEST_RUBBER else STRETCH)
    )


def implausible(section: str, values: Mapping[str, Any]) -> Iterator[Remark]:
    """Warn of each value of a section's keys that lies outside its key's usual range."""
    for word, value in values.items():
        key = KEYS.get(f"{section}.{word}")
        if not (value and key and key.meaning.usual):
            continue
        low, high = key.meaning.usual
        if not low <= abs(value) <= high:
            yield _implausible(key.name, f"{value:.4g} {key.dimensions[0].unit}", key.meaning.usual)


def _ambiguous(scattered: Iterable[Scatter]) -> Iterator[Remark]:
    for each in scattered:
        if doubt := scatter.doubt(each.text):
            yield doubtful_input(f"{each.key} {doubt}", each.key)


def _implausible(key: str, amount: str, usual: tuple[float, float]) -> Remark:
    return doubtful_input(
        f"{key} is {amount}, which is implausible (usually {usual[0]:g} to {usual[1]:g}); check its unit",
        key,
    )
