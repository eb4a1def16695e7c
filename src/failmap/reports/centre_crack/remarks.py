"""Findings in words: what governs, why an answer is missing, and when not to trust one."""

from collections.abc import Iterator

from failmap.assessment.findings import Absent, Capacity, Findings, Governs, Inference, KFields, Margins, number
from failmap.cases.joints import Design
from failmap.mechanics import regimes
from failmap.mechanics.loading import Loading
from failmap.reports import wording
from failmap.reports.wording import YIELDS

EDGES_MATTER = 0.2  # a/W

LIMITS = [
    "The model is of a plate with a centre crack, between elastic substrates, under uniform stress. For a "
    "lap joint, where peel and shear lag govern, set geometry.specimen.",
    f"Edge conditions matter past a/W = {EDGES_MATTER}.",
    wording.OWN_TOUGHNESS,
]
GOVERNS = {
    Governs.YIELD: "yield of the layer: there is no crack",
    Governs.COLLAPSE: "collapse of the ligament: it yields through before the crack grows",
    Governs.STRENGTH: "strength of the layer: it is close to yield throughout when the crack grows",
    Governs.TOUGHNESS: "toughness: the crack grows before the layer yields throughout",
    Governs.SUBSTRATES: "yield of the substrates: they yield over the crack before the layer fails",
}


def _mm(length: float) -> str:
    return f"{length:.3g} mm" if length < 999.5 else f"{length / 1000:.3g} m"


def lefm(fields: KFields | None, is_thick: bool) -> str:
    """Whether linear elastic fracture mechanics holds, and why."""
    if fields is None:
        return "does not apply: there is no crack"
    tip, remote = _mm(fields.tip_needs), _mm(fields.remote_needs)
    room = "a and W - a" if is_thick else "a, H and W - a"
    if fields.remote:
        return f"holds: a remote K field exists, as {room} exceed {remote}"
    if fields.at_tip:
        return (
            f"holds at the tip, with the sandwich's K calibration: h, a and W - a exceed {tip}. "
            f"There is no remote K field, which needs {room} over {remote}"
        )
    return (
        f"does not hold: a K field at the tip needs h, a and W - a over {tip}, "
        f"and a remote one needs {room} over {remote}"
    )


def warnings(design: Design, found: Findings) -> Iterator[str]:
    """The doubts about one joint."""
    problem, real = design.problem, design.problem.real
    yield from problem.warnings
    if not real.size.half_width:
        yield "no width is given, so the plate is infinitely wide and its ligament cannot collapse"
    yield from wording.doubtful_properties(problem)
    yield from _substrate_warnings(design, found)
    critical = number(found.margins.critical_crack) if found.margins else None
    if real.size.half_width and problem.edges != "free":
        yield from _edge_warning(found.crack / real.size.half_width, (critical or 0) / real.size.half_width)
    yield from _model_warning(design, found.capacity, found.net_section)

    tested = found.demand.failure_stress
    if tested and found.capacity and tested < 0.98 * min(found.capacity.strength, found.net_section):
        yield (
            f"the test failed at {tested:.4g} MPa, below the strength predicted here, so the "
            "toughness used is too high for it; assess again with the inferred one"
        )
    if found.margins and found.margins.holds and critical and critical < found.crack:
        yield "a smaller crack fails where this one holds, as the closed form jumps at its border"
    yield from wording.sensitive_test(found, "stress")
    if tested and tested > 1.01 * found.net_section:
        yield (
            f"the failure stress exceeds the {found.net_section:.4g} MPa that the ligament can carry at "
            f"this {YIELDS[real.loading]}: the layer hardens, or an input is wrong"
        )


def _substrate_warnings(design: Design, found: Findings) -> Iterator[str]:
    real, capacity = design.problem.real, found.capacity
    depth = real.size.substrate_thickness
    if not depth and found.crack:
        yield "no substrate_thickness is given, so the substrates are infinitely thick; thinner ones are weaker"
    if capacity and capacity.governs is Governs.SUBSTRATES:
        yield f"by a beam estimate the substrates yield at {capacity.credited:.4g} MPa, and the margins use that"
    if capacity and depth and real.toughness and found.crack and real.loading is Loading.TENSION:
        opening = real.toughness / capacity.strength  # within about a quarter, for a beam or a half-plane
        if opening > depth / 2:
            yield (
                f"at failure the crack is open by about {_mm(opening)}, which nears the substrates' thickness; "
                "they then stretch as well as bend, which is left out, so the strength is conservative"
            )


def _edge_warning(share: float, critical_share: float) -> Iterator[str]:
    if share > EDGES_MATTER:
        where = f"a/W is {share:.2f}"
    elif critical_share > EDGES_MATTER:
        where = f"the critical crack has a/W = {critical_share:.2f}"
    else:
        return
    yield (
        f"{where}, so edge conditions matter: a plate with free edges can be weaker than this "
        "(7% at a/W = 0.5 with E1/E2 = 10); check it with --model fe-strip-yield"
    )


def _model_warning(design: Design, capacity: Capacity | None, net_section: float) -> Iterator[str]:
    closed = number(capacity.closed_form) if capacity else None
    if capacity and capacity.status == regimes.ABOVE_NET_SECTION:
        limit = f"the ligament collapses at {net_section:.4g} MPa"
        yield f"the closed form is unsafe here: {limit}, and the margins use that"
    elif capacity and capacity.status == regimes.SECOND_ZONE:
        yield (
            "the layer yields in a second zone ahead of the first, which the full field leaves out; the margins use "
            f"{capacity.credited:.4g} MPa, and the toughness required may be too low. "
            "--model fe-strip-yield solves both"
        )
    elif design.subject.caveat:
        yield design.subject.caveat
    elif capacity and closed and closed > 1.02 * capacity.strength:
        yield f"the paper's closed form is {closed / capacity.strength - 1:.0%} too high here, which is unsafe"


def notes(design: Design, found: Findings) -> Iterator[str]:
    """Why each missing answer is missing."""
    if found.capacity is None:
        yield "no strength or margins: the layer's toughness is not given"
    else:
        if found.capacity.closed_form is Absent.STIFF_LAYER:
            yield "no closed form: it does not cover a layer stiffer than its substrates"
        if found.capacity.zone is Absent.UNBOUNDED:
            yield f"no Rp: the zone spreads without bound as the load reaches the {YIELDS[design.problem.real.loading]}"
    if len(design.problem.real.modes) > 1:
        yield "a single stress here is the shear, with the tension in proportion; the two toughnesses scale together"
    if (found.demand.normal_stress or 0) < 0:
        yield "the compression closes the crack, and earns no credit"
    if found.load == 0:
        yield "no reserve factor or critical crack: the load is zero"
    critical = found.margins.critical_crack if found.margins else None
    yield from wording.crack_out_of_range(design.subject, found)
    if found.required_toughness is Absent.YIELDS_UNCRACKED:
        yield "no critical crack or required toughness: the load yields the layer even without a crack"
    elif critical is Absent.YIELDS_UNCRACKED:
        yield "no critical crack: the load yields the substrates even without a crack"
    if found.required_toughness is Absent.COLLAPSES:
        yield f"no toughness is enough: the ligament collapses at {found.net_section:.4g} MPa, at or below the load"
    if found.inference:
        yield from _test_note(found.inference)
    if found.margins:
        yield from _thickness_note(found.margins)


def _thickness_note(margins: Margins) -> Iterator[str]:
    least = margins.least_thickness
    if least is Absent.FAILS_REGARDLESS:
        yield "no critical substrate thickness: the joint fails however thick its substrates are"
    elif least is Absent.ABOVE_RANGE:
        yield "no critical substrate thickness: by the full field the joint fails, or all but fails, with any"
    elif least is Absent.NOT_MODELLED:
        yield "no critical substrate thickness: no model that takes a thickness covers this joint"
    elif not isinstance(least, Absent) and not margins.thickness_is_critical:
        yield f"the joint may hold with substrates thinner than {least:.4g} mm, the least that the model covers"


def _test_note(inference: Inference) -> Iterator[str]:
    if inference.toughness is Absent.NO_CRACK:
        yield "no inferred toughness: a test without a crack says nothing about it"
    elif inference.toughness is Absent.BETWEEN_EQUATIONS:
        yield "no inferred toughness: the closed form jumps over this stress at its border; use full-field"
    elif inference.bounded_by:
        cause = "strength" if inference.bounded_by is Governs.STRENGTH else "collapse of the ligament"
        yield f"the test was controlled by {cause}, so it gives only a lower bound on toughness"
