"""The results that only a specimen has."""

from typing import Any

from failmap.assessment.findings import Capacity, Findings, Governs
from failmap.cases.joints import Design
from failmap.reports.layout import rounded
from failmap.specimens.description import Specimen

GOVERNS = {Governs.TOUGHNESS: "toughness", Governs.COLLAPSE: "collapse", Governs.SUBSTRATES: "substrates' yield"}


def results(design: Design, found: Findings) -> dict[str, Any]:
    specimen, margins, inference = design.problem.real.specimen, found.margins, found.inference
    assert specimen
    return (_capacity(found.capacity, specimen) if found.capacity else {}) | {
        "collapse_N": rounded(found.net_section),
        "critical_crack_length_mm": rounded(margins.critical_crack) if margins else None,
        "inferred_other_toughness_N_per_mm": rounded(inference.other_toughness) if inference else None,
        "crack_length_mm": rounded(found.crack),
        "force_N": rounded(found.demand.force),
        "failure_force_N": rounded(found.demand.failure_force),
    }


def _capacity(capacity: Capacity, specimen: Specimen) -> dict[str, Any]:
    failure = capacity.failure
    assert failure
    end = "both ends" if failure.end is None else specimen.ends[failure.end]
    return {
        "capacity_N": rounded(capacity.credited),
        "bond_capacity_N": rounded(capacity.strength),
        "governs": GOVERNS[capacity.governs],
        "failing_end": None if failure.shear_share is None else end,
        "substrate_stress_MPa": rounded(max(failure.substrate_stresses)),
    }
