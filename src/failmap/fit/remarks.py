"""What a fit cannot tell, and when not to trust it."""

from collections.abc import Iterator

from failmap.assess.wording import layer, specimen, substrates, temperature
from failmap.config import joint_keys
from failmap.config.keys import layer_unit
from failmap.fit.estimate import EXPONENTS, NONSENSE, Estimates
from failmap.fit.result import Record
from failmap.fit.test_table import LAYER, Tests
from failmap.joint.capacity import FailureMode
from failmap.joint.material import Material
from failmap.render.text import rounded

LIMITS = [
    "The intervals are of the properties' means, if the model is right and the tests scatter alike and independently. "
    "One joint scatters about them as the tests do.",
    "Fitted properties take up the model's errors and those of the other inputs. Use them for like joints, with a "
    "layer as thick as the tests'.",
]
POOR = 0.2  # scatter


def record(word: str, found: Estimates) -> Record:
    """A fit that is nonsense has no value and no bound."""
    if found.is_nonsense:
        return Record(value=None, low=None, high=None, unit=layer_unit(word), ranges=[[None, None]])
    own = found.properties[word]
    value, low, high = map(rounded, (own.value, own.low, own.high))
    ranges = [[rounded(end) for end in pair] for pair in own.ranges]
    return Record(value=value, low=low, high=high, unit=layer_unit(word), ranges=ranges)


def cautions(tests: Tests, found: Estimates) -> Iterator[str]:
    """That the fit is nonsense, and which tests lie far from the others."""
    if found.is_nonsense:
        yield (
            f"the tests scatter by {found.scatter:.0%} about the best fit, and one of over {NONSENSE:.0%} is no fit. "
            "Look for a row that is no test, a wrong unit, or a wrong value in the config"
        )
    if not found.rest:
        return
    for i in found.far.rows:
        ratio = tests.measured[i].measured / found.rest.predicted[i]
        yield (
            f"{_named(tests, i)} is far from the other tests, at {ratio:.3g} times the load that they predict. "
            "It is still in the fit; check it, and remove its row if it is not valid"
        )
    if found.far.rivals:
        rivals = " or ".join(_named(tests, i) for i in found.far.rivals)
        yield f"the fault may as well lie with {rivals}: the tests are too few to tell"


def _named(tests: Tests, i: int) -> str:
    sheet = tests.rows.sheet
    line = f"{sheet.row_word} {sheet.rows[i].number}"
    return line if tests.names[i] == line else f"{tests.names[i]} ({line})"


def notes(tests: Tests, found: Estimates) -> Iterator[str]:
    if found.is_nonsense:
        return
    designs = [item.design for item in tests.cases]
    yield from substrates.ply_notes(designs)
    used = {word for real in designs for word in real.active_properties}
    for word, estimate in found.properties.items():
        if estimate.value is not None:
            continue
        if word in EXPONENTS:
            yield (
                f"the tests cannot fix {word}; it needs more that fail by toughness under opening and shear together, "
                "and both toughnesses either given or fixed by other tests"
            )
        elif word not in used:
            yield f"the tests cannot fix {word}: none of them loads the layer in that mode"
        elif len(estimate.ranges) > 1:
            yield f"the tests cannot fix {word}: it fits them as well in separate ranges; add tests of other sizes"
        elif set(found.governs) == {FailureMode.SUBSTRATES_COLLAPSE}:
            yield f"the tests cannot fix {word}: in all, a substrate yields throughout; test thicker or stronger ones"
        elif word.endswith("toughness") and FailureMode.TOUGHNESS not in found.governs:
            yield f"the tests cannot fix {word}: all failed by collapse, so it is only known to have been enough"
        elif word.endswith("toughness"):
            yield f"the tests cannot fix {word}; add some with longer cracks or bonds, which fail by toughness"
        else:
            yield f"the tests cannot fix {word}; add some with short cracks and bonds, which fail by collapse"


def thicknesses(tests: Tests) -> list[float]:
    return sorted({item.design.dimensions.thickness or 0.0 for item in tests.cases})


def warnings(tests: Tests, found: Estimates) -> Iterator[str]:
    designs = [(item, item.design) for item in tests.cases]
    if assumed := sum(real.assumes_crack(item.load_case) for item, real in designs):
        yield f"{assumed} tests have no crack given, so one as long as the layer is thick is assumed, outside the bond"
    for item, real in designs:
        assumed_of = (
            *specimen.default_length_warnings(real),
            *substrates.laminate_warnings(real),
            *temperature.warnings(real, item.load_case),
        )
        yield from (each.text for each in assumed_of)
        if not found.is_nonsense:
            yield from (
                each.text for each in layer.large_strain_warnings(real.with_layer(**found.layer))
            )
        if substrates.taken_as_elastic(real):
            yield "no yield_stress is given, so the substrates are taken to stay elastic in every test"
        if not real.dimensions.substrate_thickness:
            yield "no substrate_thickness is given, so the substrates are infinitely thick"
        if not real.dimensions.half_width:
            yield "no width is given, so the plates are infinitely wide"
    scattered = {
        each.name for item, real in designs for each in real.scattered_inputs(item.load_case)
    }
    if scattered - {"failure_force", "failure_stress"}:
        yield "the inputs' scatter is not used: the fit is at their means"
    if (layers := thicknesses(tests))[-1] > layer.UNLIKE_THICKNESS_RATIO * layers[0]:
        yield f"the layers are from {layers[0]:g} to {layers[-1]:g} mm thick, but one toughness is used for all"
    fixed = {word: record(word, found).value for word in found.properties}
    yield from (
        f"as fitted, {each.text}" for each in joint_keys.implausible(LAYER, vars(Material(**fixed)))
    )
    if POOR < found.scatter <= NONSENSE:
        yield "the tests scatter widely about the fit; look for a wrong input, or a way of failing that is not modelled"
    for (item, real), yielded in zip(designs, found.yielded, strict=True):
        if yielded:
            remedy = (
                "; for a ductile metal, set its may_yield to true"
                * substrates.could_follow_yield(real)
            )
            yield f"{item.place}: the substrates yield under the failure load, which the fit does not allow for{remedy}"
    for (item, _), delaminates in zip(designs, found.delaminates, strict=True):
        if delaminates:
            yield f"{item.place}: by an estimate, a substrate delaminates first, so the test may not be of the layer"
