"""What is said alike of every joint."""

from collections.abc import Iterator
from functools import lru_cache

from failmap.assess.findings import Findings
from failmap.assess.wording import laminates, yielding
from failmap.config import material_file
from failmap.config.keys import layer_unit
from failmap.config.materials import MATERIALS, SOURCE_LAW
from failmap.config.resolved import ResolvedConfig
from failmap.joint.capacity import Absent
from failmap.joint.design import JointDesign
from failmap.joint.material import TOUGHNESS_NAMES, YIELD_NAMES, Material
from failmap.joint.model import JointModel
from failmap.loading import Loading
from failmap.remarks import Remark
from failmap.render.blocks import Fact
from failmap.specimens.laws import Laminate

YIELDS = {Loading.SHEAR: "shear yield", Loading.TENSION: "tensile yield"}
TOUGHNESSES = {Loading.SHEAR: "toughness", Loading.TENSION: "opening toughness"}
UNLIKE = 1.5  # one layer's thickness over another's
OWN_TOUGHNESS = "Toughness depends on the layer's thickness. Use a value measured at yours."


def sources(problem: ResolvedConfig) -> dict[str, str]:
    """Where the named materials' properties come from, and which of them the config overrides."""
    found = {}
    for part in ("substrate", "second_substrate", "layer"):
        if name := problem.material_name(f"materials.{part}"):
            changed = [
                word for word in problem.overridden(f"materials.{part}") if word != "scatter"
            ]
            overridden = f"; {', '.join(changed)} from the config" if changed else ""
            found[part] = f"{name}: {MATERIALS[name].source}{overridden}"
    if source := problem.values.get("materials.layer.source"):
        file = problem.values.get(material_file.KEY)
        found["layer"] = "; ".join(
            filter(None, [found.get("layer"), f"{file}: {source}" if file else source])
        )
    return found


def substrate(material: Material, depth: float | None) -> str:
    law = material.law
    thickness = f"{depth:.4g} mm thick" if depth else "infinitely thick"
    strength = f", yield {material.yield_stress:.4g} MPa" if material.yield_stress else ""
    if isinstance(law, Laminate):
        elastic = laminates.described(law, depth)
    else:
        elastic = f"E = {law.E / 1e3:.4g} GPa, nu = {material.nu:g}"
    return f"{thickness}, {elastic}{strength}{yielding.flow(material)}"


def as_solved(design: JointDesign, found: Findings) -> JointDesign:
    """With the values, of any properties that tests did not fix, that its capacity is taken at."""
    return (
        design.with_layer(**found.capacity.weakest_properties)
        if found.capacity and found.capacity.weakest_properties
        else design
    )


def layer(design: JointDesign, found: Findings) -> Fact:
    """With the properties that count."""
    material = as_solved(design, found).layer
    assert material.E
    parts = [
        f"{design.dimensions.thickness:.4g} mm thick, E = {material.E / 1e3:.4g} GPa, nu = {material.nu:g}"
    ]
    for mode in design.modes:
        yield_stress, toughness = (
            vars(material)[word] for word in (YIELD_NAMES[mode], TOUGHNESS_NAMES[mode])
        )
        parts.append(f"{YIELDS[mode]} {yield_stress:.4g} MPa")
        if toughness:
            parts.append(f"{TOUGHNESSES[mode]} {toughness:.4g} N/mm")
    if len(design.modes) > 1:
        parts.append(laminates.criterion(material))
    return Fact("Layer", ", ".join(parts))


def unfixed_properties(design: JointDesign, found: Findings) -> Iterator[Remark]:
    for each in design.bounded_properties:
        unit, value = layer_unit(each.name), vars(as_solved(design, found).layer)[each.name]
        allowed = " and ".join(f"{low:.4g} to {high:.4g}" for low, high in each.ranges)
        what = "only a lower bound" if len(each.ranges) == 1 else "not fixed by its tests"
        yield Remark(
            "property-is-bound",
            f"the layer's {each.name} is {what}: the tests allow {allowed} {unit}. The capacity is the least over "
            f"all of that, which is at {value:.4g} {unit}, so the joint may be stronger",
        )


@lru_cache(maxsize=1)
def doubtful_properties(config: ResolvedConfig) -> list[Remark]:
    """The same for each of a design's joints, which mostly come together."""
    return list(_doubtful_properties(config))


def _doubtful_properties(problem: ResolvedConfig) -> Iterator[Remark]:
    design = problem.design
    tested, own = design.layer.tested_thickness, design.dimensions.thickness
    if tested and own and not 1 / UNLIKE < own / tested < UNLIKE:
        text = f"the layer's properties are from tests of layers {tested:g} mm thick; toughness depends on thickness"
        yield Remark("other-layer-thickness", text)
    words = [TOUGHNESS_NAMES[mode] for mode in design.modes]
    if any(
        vars(design.layer)[word] and f"materials.layer.{word}" not in problem.values
        for word in words
    ):
        text = "the toughness is a published one, whose layer thickness is not confirmed; toughness depends on it"
        yield Remark("published-toughness", text)
        if design.specimen and not design.layer.softening:
            yield Remark(
                "other-law",
                f"the adhesive's source uses a {SOURCE_LAW} cohesive law. The rectangular one, used here, makes a "
                f"short lap up to about 15% stronger; for the source's, set the layer's softening to {SOURCE_LAW}",
            )


def default_lengths(design: JointDesign) -> Iterator[Remark]:
    for word, default in design.default_lengths.items():
        taken = f"it is taken as {default:g} mm"
        yield Remark(
            "default-length",
            f"no {word} is given, so {taken}",
            f"where no {word} is given, {taken}",
            word,
        )


def weak_test(load: str, predicted: str) -> Remark:
    return Remark(
        "weak-test",
        f"the test failed at {load}, below the {predicted} predicted here, so the toughness used is too high for it; "
        "assess again with the inferred one",
    )


def sensitive_test(found: Findings, load: str) -> Iterator[Remark]:
    if found.inference and found.inference.sensitivity > 0.05:
        text = f"1% less failure {load} would give {found.inference.sensitivity:.0%} less toughness"
        yield Remark("sensitive-test", text)


def no_critical_crack(model: JointModel, found: Findings) -> Iterator[Remark]:
    critical = found.margins.critical_crack if found.margins else None
    if found.load == 0:
        yield Remark("zero-load", "no reserve factor or critical crack: the load is zero")
    if critical is Absent.BELOW_RANGE:
        least = f"{model.crack_range()[0]:.3g} mm"
        why = f"it is below {least}, the least that the model covers"
        if model.design.specimen:
            why = f"it fails with any that is given, down to {least}"
        yield Remark("crack-below-range", f"no critical crack: {why}")
    elif critical is Absent.NOT_MODELLED and model.design.specimen:
        yield Remark(
            "crack-turns-too-far",
            "no critical crack: with a longer one, the substrates turn too far to follow",
        )
    elif critical is Absent.ABOVE_RANGE:
        most = f"{model.crack_range()[1]:.4g} mm"
        yield Remark(
            "crack-above-range",
            f"no critical crack: it is above {most}, the most that the model covers",
        )


def unsolved_searches(found: Findings) -> Iterator[Remark]:
    """Name each critical value whose search met a trial joint that could not be solved."""
    answers = {
        "critical crack": found.margins.critical_crack if found.margins else None,
        "required toughness": found.required_toughness,
        "critical change of temperature": found.critical_delta_T,
    }
    for name, answer in answers.items():
        if answer is Absent.NOT_SOLVED:
            yield Remark(
                "search-not-solved", f"no {name}: its search met a joint that could not be solved"
            )


def no_toughness(found: Findings) -> Iterator[Remark]:
    """Where a search for one finds none."""
    if found.required_toughness is Absent.SUBSTRATES_YIELD:
        yield Remark(
            "substrates-yield-under-load",
            "no toughness is enough: the substrates yield under the load",
        )
    inferred = found.inference.toughness if found.inference else None
    for name, answer in (("required", found.required_toughness), ("inferred", inferred)):
        if answer in (Absent.BELOW_RANGE, Absent.ABOVE_RANGE):
            yield Remark(
                "toughness-out-of-range",
                f"no {name} toughness: it lies outside the range that was searched",
            )
