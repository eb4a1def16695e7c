"""Findings in words: what governs, why an answer is missing, and when not to trust one."""

from collections.abc import Iterator

from failmap.assessment.findings import Absent, Capacity, Findings, Governs, Inference, KFields, number
from failmap.cases.joints import Design
from failmap.cases.problem import Problem
from failmap.config.materials import MATERIALS
from failmap.mechanics import regimes

EDGES_MATTER = 0.2  # a/W

LIMITS = [
    "The model assumes thick elastic substrates and pure shear. It is not for a thin lap joint, "
    "where peel and shear lag govern.",
    f"Edge conditions matter past a/W = {EDGES_MATTER}.",
    "Toughness depends on the layer's thickness. Use a value measured at yours.",
]
GOVERNS = {
    Governs.YIELD: "yield of the layer: there is no crack",
    Governs.COLLAPSE: "collapse of the ligament: it yields through before the crack grows",
    Governs.STRENGTH: "strength of the layer: it is close to yield throughout when the crack grows",
    Governs.TOUGHNESS: "toughness: the crack grows before the layer yields throughout",
}


def _mm(length: float) -> str:
    return f"{length:.3g} mm" if length < 999.5 else f"{length / 1000:.3g} m"


def sources(problem: Problem) -> dict[str, str]:
    """Where the named materials' properties come from, and which of them the config overrides."""
    found = {}
    for part in ("substrate", "layer"):
        if name := problem.material_name(f"materials.{part}"):
            changed = problem.overridden(f"materials.{part}")
            overridden = f"; {', '.join(changed)} from the config" if changed else ""
            found[part] = f"{name}: {MATERIALS[name].source}{overridden}"
    return found


def lefm(fields: KFields | None) -> str:
    """Whether linear elastic fracture mechanics holds, and why."""
    if fields is None:
        return "does not apply: there is no crack"
    tip, remote = _mm(fields.tip_needs), _mm(fields.remote_needs)
    if fields.remote:
        return f"holds: a remote K field exists, as a and W - a exceed {remote}"
    if fields.at_tip:
        return (
            f"holds at the tip, with the sandwich's K calibration: h, a and W - a exceed {tip}. "
            f"There is no remote K field, which needs a and W - a over {remote}"
        )
    return (
        f"does not hold: a K field at the tip needs h, a and W - a over {tip}, "
        f"and a remote one needs a and W - a over {remote}"
    )


def warnings(design: Design, found: Findings) -> Iterator[str]:
    """The doubts about one joint."""
    problem, real = design.problem, design.problem.real
    yield from problem.warnings
    if not real.size.half_width:
        yield "no width is given, so the plate is infinitely wide and its ligament cannot collapse"
    if real.layer.toughness and "materials.layer.toughness" not in problem.values:
        yield "the toughness is a published one, whose layer thickness is not confirmed; toughness depends on it"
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
    if found.inference and found.inference.sensitivity > 0.05:
        yield f"1% less failure stress would give {found.inference.sensitivity:.0%} less toughness"
    if tested and tested > 1.01 * found.net_section:
        yield (
            f"the failure stress exceeds the {found.net_section:.4g} MPa that the ligament can carry at "
            "this shear yield: the layer hardens, or an input is wrong"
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
    elif design.subject.model.caveat:
        yield design.subject.model.caveat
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
            yield "no Rp: the zone spreads without bound as the load reaches the shear yield"
    if found.demand.shear_stress == 0:
        yield "no reserve factor or critical crack: the load is zero"
    critical = found.margins.critical_crack if found.margins else None
    if critical in (Absent.BELOW_RANGE, Absent.ABOVE_RANGE):
        shortest, longest = (end * design.subject.h for end in design.subject.model.crack_range())
        where = (
            f"below {shortest:.3g} mm, the least"
            if critical is Absent.BELOW_RANGE
            else f"above {longest:.4g} mm, the most"
        )
        yield f"no critical crack: it is {where} that the model covers"
    if found.required_toughness is Absent.YIELDS_UNCRACKED:
        yield "no critical crack or required toughness: the load yields the layer even without a crack"
    elif found.required_toughness is Absent.COLLAPSES:
        yield f"no toughness is enough: the ligament collapses at {found.net_section:.4g} MPa, at or below the load"
    if found.inference:
        yield from _test_note(found.inference)


def _test_note(inference: Inference) -> Iterator[str]:
    if inference.toughness is Absent.NO_CRACK:
        yield "no inferred toughness: a test without a crack says nothing about it"
    elif inference.toughness is Absent.BETWEEN_EQUATIONS:
        yield "no inferred toughness: the closed form jumps over this stress at its border; use full-field"
    elif inference.bounded_by:
        cause = "strength" if inference.bounded_by is Governs.STRENGTH else "collapse of the ligament"
        yield f"the test was controlled by {cause}, so it gives only a lower bound on toughness"
