"""What a fit cannot tell, and when not to trust it."""

from collections.abc import Iterator
from typing import Any

from failmap.assess.wording import layer, specimen, substrates, temperature, width
from failmap.config.building import joint_checks
from failmap.config.resolving.joint_cases import JointCase
from failmap.fit.estimate import MAX_SCATTER, LayerEstimate
from failmap.fit.measurements import EXPONENTS, LAYER, Measurement, MeasurementTable
from failmap.joint.capacity import FailureMode
from failmap.joint.material import TOUGHNESSES, Material
from failmap.render.text import rounded

#: The limits of the method, which every report states.
LIMITS = (
    "The intervals are for the mean properties. They assume that the model is right, and that "
    "the tests have equal and independent scatter. A single joint scatters as much as the tests "
    "do.",
    "Fitted properties absorb the errors of the model and of the other inputs. Use them for "
    "similar joints, with the same bondline thickness as the tests.",
)
#: A usable fit with more scatter than this gets a warning.
WIDE_SCATTER = 0.2


def cautions(table: MeasurementTable, estimate: LayerEstimate) -> Iterator[str]:
    """Yield what must be read before the numbers: that there is no fit, and any outliers."""
    if not estimate.is_usable:
        yield (
            f"the tests scatter by {estimate.scatter:.0%} about the best fit, and a scatter of "
            f"over {MAX_SCATTER:.0%} is no fit. Look for a row that is not a test, a wrong unit, "
            "or a wrong value in the config"
        )
    if not estimate.without_outliers:
        return
    for row in estimate.outliers.rows:
        outlier = table.measurements[row]
        ratio = outlier.load / estimate.without_outliers.predicted_loads[row]
        yield (
            f"{_name_and_line(outlier)} is far from the other tests, "
            f"at {ratio:.3g} times the load that they predict. "
            "It is still in the fit; check it, and remove its row if it is not valid"
        )
    if rivals := [_name_and_line(table.measurements[row]) for row in estimate.outliers.rivals]:
        yield f"the fault may as well lie with {' or '.join(rivals)}: the tests are too few to tell"


def _name_and_line(measurement: Measurement) -> str:
    if measurement.name == measurement.line:
        return measurement.line
    return f"{measurement.name} ({measurement.line})"


def notes(table: MeasurementTable, estimate: LayerEstimate) -> Iterator[str]:
    """Yield the notes on the section, the plies, and each property that the tests do not fix."""
    if not estimate.is_usable:
        return
    if estimate.section:
        yield f"the properties are fitted, and should be used, in the section {estimate.section}"
    yield from substrates.ply_notes([case.design for case in table.cases])
    for name, fitted in estimate.properties.items():
        if fitted.value is None:
            yield f"the tests cannot fix {name}{_why_unfixed(name, table, estimate)}"


def _why_unfixed(name: str, table: MeasurementTable, estimate: LayerEstimate) -> str:
    """Return the end of the note on a property that is not fixed, with its punctuation."""
    if name in EXPONENTS:
        return (
            "; it needs more that fail by toughness under opening and shear together, "
            "and both toughnesses either given or fixed by other tests"
        )
    if not any(name in case.design.active_properties for case in table.cases):
        return ": none of them loads the adhesive in that mode"
    if len(estimate.properties[name].intervals) > 1:
        return ": it fits them as well in separate ranges; add tests of other sizes"
    if set(estimate.failure_modes) == {FailureMode.SUBSTRATES_COLLAPSE}:
        return ": in all, an adherend yields throughout; test thicker or stronger ones"
    if name not in TOUGHNESSES:
        return "; add some with short cracks and bonds, which fail by collapse"
    if FailureMode.TOUGHNESS in estimate.failure_modes:
        return "; add some with longer cracks or bonds, which fail by toughness"
    return ": all failed by collapse, which gives only a lower bound"


def warnings(table: MeasurementTable, estimate: LayerEstimate) -> Iterator[str]:
    """Yield the warnings about the fit's assumptions and its result. Some may be repeated."""
    cases = table.cases
    if assumed_count := sum(case.design.assumes_crack(case.load_case) for case in cases):
        yield (
            f"{assumed_count} tests have no crack given, so a crack equal to the bondline "
            "thickness is assumed, outside the overlap"
        )
    random_inputs: set[str] = set()
    for case in cases:
        yield from _joint_warnings(case, estimate)
        random_inputs.update(
            scatter.name for scatter in case.design.scattered_inputs(case.load_case)
        )
    if random_inputs - {"failure_force", "failure_stress"}:
        yield "the inputs' scatter is not used: the fit is at their means"
    thicknesses = table.thicknesses
    if thicknesses[-1] > layer.UNLIKE_THICKNESS_RATIO * thicknesses[0]:
        yield (
            f"the bondlines are from {thicknesses[0]:g} to {thicknesses[-1]:g} mm thick, but one "
            "toughness is used for all"
        )
    if estimate.is_usable:
        yield from _result_warnings(estimate)
    for row in estimate.yielding_rows:
        warning = "the adherends yield under the failure load, which the fit does not allow for"
        if substrates.could_follow_yield(cases[row].design):
            warning += "; for a ductile metal, set its may_yield to true"
        yield f"{cases[row].place}: {warning}"
    for row in estimate.delaminating_rows:
        yield (
            f"{cases[row].place}: by an estimate, an adherend delaminates first, so the test may "
            "not measure the adhesive"
        )


def _joint_warnings(case: JointCase, estimate: LayerEstimate) -> Iterator[str]:
    """Yield the warnings about what the model of one test assumes."""
    design = case.design
    remarks = [
        *specimen.default_length_warnings(design),
        *substrates.laminate_warnings(design),
        *temperature.warnings(design, case.load_case),
    ]
    if estimate.is_usable:
        fitted_design = design.with_layer(**estimate.nominal_values)
        remarks += layer.large_strain_warnings(fitted_design)
        remarks += width.thermal_warnings(fitted_design, case.load_case)
    for remark in remarks:
        yield remark.text
    if substrates.taken_as_elastic(design):
        yield "no yield_stress is given, so the adherends are taken to stay elastic in every test"
    if not design.dimensions.substrate_thickness:
        yield "no substrate_thickness is given, so the adherends are infinitely thick"
    if not design.dimensions.half_width:
        yield "no width is given, so the plates are infinitely wide"


def _result_warnings(estimate: LayerEstimate) -> Iterator[str]:
    """Yield the warnings about the values and the scatter of a usable fit."""
    values: dict[str, Any] = {
        name: rounded(fitted.value) for name, fitted in estimate.properties.items()
    }
    for remark in joint_checks.implausible(LAYER, vars(Material(**values))):
        yield f"as fitted, {remark.text}"
    if estimate.scatter > WIDE_SCATTER:
        yield (
            "the tests scatter widely about the fit; look for a wrong input, or a failure mode "
            "that is not modelled"
        )
