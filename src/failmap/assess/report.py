"""From a joint's findings to its `Assessment`: the results, the remarks and the report."""

from collections.abc import Iterator
from functools import lru_cache, partial
from typing import Any

from failmap.assess.findings import Findings
from failmap.assess.result import Assessment, ResultGroup, joint_type
from failmap.assess.wording import layer, probability, requirement
from failmap.assess.wording.plate import PlatePresenter
from failmap.assess.wording.presenter import JointPresenter, unsolved_search_notes
from failmap.assess.wording.specimen import SpecimenPresenter
from failmap.config.materials import MATERIALS
from failmap.config.requests import material_file
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.joint.design import JointDesign
from failmap.remarks import Remark
from failmap.render.blocks import Closing, Facts, Report
from failmap.render.text import rounded

#: The results that every joint has, unless it could not be assessed.
BASIC_GROUPS = ResultGroup.OUTCOME | ResultGroup.INPUTS | ResultGroup.REMARKS | ResultGroup.CONTEXT


def presenter(design: JointDesign) -> JointPresenter:
    """Return the presenter for a design's type of joint."""
    if design.specimen:
        return SpecimenPresenter()
    return PlatePresenter()


def assessment(case: JointCase, findings: Findings, inputs: dict[str, Any]) -> Assessment:
    """Return the public result of one joint. `inputs` are its row's cells, or its swept values.

    Its report is not written until it is needed, because a table may have very many joints.
    """
    design = case.design
    joint_presenter = presenter(design)
    design_results, sources = _shared_by_design(case.config)
    results = design_results | joint_presenter.results(case, findings)
    if design.bounded_properties:
        results |= _layer_results(layer.as_solved(design, findings))
    if capacity := findings.capacity:
        results["regime"] = capacity.regime or None
        results["status"] = capacity.status
    if failure := findings.bond_failure:
        results["shear_share"] = rounded(failure.shear_share)
    if findings.margins:
        results["reserve_factor"] = rounded(findings.margins.reserve_factor)

    groups = BASIC_GROUPS
    limits = list(joint_presenter.limits)
    if findings.load is not None:
        groups |= ResultGroup.LOAD
    if inference := findings.inference:
        groups |= ResultGroup.TEST
        results["inferred_toughness_N_per_mm"] = rounded(inference.toughness)
        results["inferred_toughness_is_lower_bound"] = bool(inference.bounded_by)
    if findings.no_probability_reason:
        groups |= ResultGroup.SCATTER
    if reliability := findings.reliability:
        groups |= ResultGroup.SCATTER
        limits += probability.LIMITS
        results |= probability.results(reliability)
        results |= joint_presenter.percentile_results(
            design, findings, reliability.fifth_percentile
        )

    notes = [
        *joint_presenter.notes(case, findings),
        *probability.notes(case.config, findings),
        *requirement.notes(findings),
        *unsolved_search_notes(findings),
    ]
    warnings = list(warnings_of(case, findings))
    assert design.dimensions.thickness
    return Assessment(
        **results,
        a_over_h=rounded(findings.crack_size / design.dimensions.thickness),
        holds=findings.holds,
        required_toughness_N_per_mm=rounded(findings.required_toughness),
        notes=[note.text for note in notes],
        warnings=[warning.text for warning in warnings if warning.text],
        limits=limits,
        sources=dict(sources),
        inputs=inputs,
        _groups=groups,
        _remarks=notes + warnings,
        _reporter=partial(_report, case.config, findings),
    )


def warnings_of(case: JointCase, findings: Findings) -> Iterator[Remark]:
    """Yield every warning about a joint, in the order of its report."""
    yield from case.config.remarks
    yield from presenter(case.design).warnings(case, findings)
    yield from probability.warnings(case.config, findings)
    yield from requirement.warnings(findings)
    yield from case.remarks


def material_sources(config: ResolvedConfig) -> dict[str, str]:
    """Return the source of each named material, with the properties that the config overrides."""
    sources = {}
    for part in ("substrate", "second_substrate", "layer"):
        section = f"materials.{part}"
        if name := config.material_name(section):
            sources[part] = f"{name}: {MATERIALS[name].source}"
            if overridden := [key for key in config.overridden(section) if key != "scatter"]:
                sources[part] += f"; {', '.join(overridden)} from the config"

    if layer_source := config.values.get("materials.layer.source"):
        if file := config.values.get(material_file.KEY):
            layer_source = f"{file}: {layer_source}"
        if "layer" in sources:
            layer_source = f"{sources['layer']}; {layer_source}"
        sources["layer"] = layer_source
    return sources


@lru_cache(maxsize=1)  # the joints of one design mostly come one after another
def _shared_by_design(config: ResolvedConfig) -> tuple[dict[str, Any], dict[str, str]]:
    """Return the results and the sources that do not depend on the load case."""
    design = config.design
    results = _layer_results(design) | {
        "model": config.model_name,
        "thickness_mm": rounded(design.dimensions.thickness),
        "substrate_thickness_mm": rounded(design.dimensions.substrate_thickness),
        "_types": joint_type(design.specimen_name, design.modes),
    }
    return results, material_sources(config)


def _layer_results(design: JointDesign) -> dict[str, Any]:
    ls_over_h = design.ls_over_h
    assert design.dimensions.thickness
    return {
        "ls_mm": rounded(ls_over_h and ls_over_h * design.dimensions.thickness),
        "ls_over_h": rounded(ls_over_h),
        "toughness_N_per_mm": rounded(design.toughness),
    }


def _report(config: ResolvedConfig, findings: Findings, result: Assessment) -> Report:
    design = config.design
    joint_presenter = presenter(design)
    verdict = [*joint_presenter.verdict(design, findings), *probability.verdict(findings)]
    sections = [
        joint_presenter.capacity_facts(config, findings, result),
        joint_presenter.margin_facts(design, findings, result),
        joint_presenter.test_facts(design, result),
        probability.facts(design, findings),
    ]
    closing = Closing(result.notes, result.warnings, result.limits, list(result.sources.values()))
    inputs = Facts(list(joint_presenter.input_facts(config, findings, result)))
    return Report(verdict, [Facts(list(section)) for section in sections], closing, [inputs])
