"""A real joint in the words of its keys: those that it lacks, and those whose values are implausible."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from failmap.config import scatter, substrates
from failmap.config.keys import KEYS
from failmap.joints.material import PROPERTIES, Material
from failmap.joints.real_joint import Demand, Dimensions, RealJoint
from failmap.joints.scatter import Scatter

WIDTHS = 0.5, 5000  # mm, of a specimen
STRONGEST_RUBBER, STRETCH = 12, 5  # MPa; and a rubbery adhesive's greatest strength over its modulus


def toughness_key(real: RealJoint) -> str:
    return f"materials.layer.{PROPERTIES[real.loading][1]}"


def failure_key(real: RealJoint) -> str:
    """Of the load at which a test failed."""
    return "joint.failure_force" if real.specimen else "joint.failure_stress"


def missing(real: RealJoint, toughness: bool = True) -> list[str]:
    """The keys that a joint still needs; the chief mode's `toughness` may be left out."""
    needed = {f"materials.layer.{word}": vars(real.layer)[word] for word in ["E", *real.properties]}
    needed["geometry.thickness"] = real.size.thickness
    if real.specimen:
        lengths = [word for word, default in real.specimen.lengths.items() if default is None]
        needed |= {f"geometry.{word}": vars(real.size)[word] for word in ["substrate_thickness", *lengths]}
        needed["geometry.width"] = real.size.half_width
    if not toughness:
        del needed[toughness_key(real)]
    for name, material in _substrates(real).items():
        needed |= dict.fromkeys(f"{name}.{word}" for word in substrates.missing(material))
    return [key for key, value in needed.items() if value is None]


def _substrates(real: RealJoint) -> dict[str, Material]:
    """By their sections. A second that is the first is left out."""
    second = {} if real.second_substrate == real.substrate else {"materials.second_substrate": real.second_substrate}
    return {"materials.substrate": real.substrate} | second


def temperature_faults(real: RealJoint, demand: Demand) -> list[str]:
    """What a change of temperature still needs."""
    if (demand.temperature is None) != (demand.stress_free_temperature is None):
        return ["give both joint.temperature and joint.stress_free_temperature, or else joint.temperature_change"]
    lacking = [
        f"{name}.{word}"
        for name, material in (_substrates(real) | {"materials.layer": real.layer}).items()
        for word in ("expansion", "transverse_expansion")[: 1 + material.is_ply]
        if demand.heat is not None and vars(material)[word] is None
    ]
    return [f"a change of temperature needs each material's expansion; give {', '.join(lacking)}"] if lacking else []


def as_keys(real: RealJoint, demand: Demand) -> dict[str, float | str]:
    """A demand's values, by the words of keys that the joint has."""
    scattered = {each.word: each for each in demand.scatter}
    found: dict[str, float | str] = {}
    for word, value in vars(demand).items():
        if word in scattered:
            found[scattered[word].key.removeprefix("joint.")] = scattered[word].text
        elif isinstance(value, float) and real.specimen and word == "crack_half_length":
            found["crack_length"] = 2 * value
        elif isinstance(value, float):
            found[word] = value
    return found


def doubts(real: RealJoint, guessed: Collection[str] = ()) -> Iterator[str]:
    """Warnings of implausible magnitudes, and of values that could be read in two ways."""
    yield from _ambiguous(real.scatter)
    for name, material in _substrates(real).items():
        yield from implausible(name, material)
        yield from implausible(f"{name}.interlaminar", material.interlaminar or Material())
        yield from substrates.doubts(name, material)
    yield from substrates.implausible_plies(real)
    yield from implausible("materials.layer", real.layer)
    yield from implausible("geometry", replace(real.size, half_width=None) if real.specimen else real.size)
    yield from implausible("joint", real.demand)
    width = 2 * (real.size.half_width or 0)
    if real.specimen and width and not WIDTHS[0] <= width <= WIDTHS[1]:
        yield _implausible("geometry.width", f"{width:.4g} mm", WIDTHS)
    for word in (PROPERTIES[mode][0] for mode in real.modes):
        if f"materials.layer.{word}" not in guessed and _is_too_strong(vars(real.layer)[word], real.layer.E):
            yield f"the layer's {word} is implausibly large beside its E; check both units"
            break


def _is_too_strong(stress: float | None, modulus: float | None) -> bool:
    """A rubbery adhesive may be some times stronger than its modulus, but it is never as strong as a glassy one."""
    return bool(stress and modulus and stress > modulus * (1 if stress > STRONGEST_RUBBER else STRETCH))


def implausible(section: str, values: Material | Dimensions | Demand) -> Iterator[str]:
    """A warning for each value that lies outside its key's usual range."""
    if isinstance(values, Demand):
        yield from _ambiguous(values.scatter)
    for word, value in vars(values).items():
        key = KEYS.get(f"{section}.{word}")
        if not (value and key and key.meaning.usual):
            continue
        low, high = key.meaning.usual
        if not low <= abs(value) <= high:
            yield _implausible(key.name, f"{value:.4g} {key.dimensions[0].unit}", key.meaning.usual)


def _ambiguous(scattered: Iterable[Scatter]) -> Iterator[str]:
    for each in scattered:
        if doubt := scatter.doubt(each.text):
            yield f"{each.key} {doubt}"


def _implausible(key: str, amount: str, usual: tuple[float, float]) -> str:
    return f"{key} is {amount}, which is implausible (usually {usual[0]:g} to {usual[1]:g}); check its unit"
