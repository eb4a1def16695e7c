"""What a report says of a specimen's width, which a section along the bond cannot wholly show."""

import math
from collections.abc import Iterator

from failmap.assess.findings import Findings
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.remarks import Remark
from failmap.render.blocks import Fact
from failmap.specimens import side_edges
from failmap.specimens.laws.plane_stress import CrossSection

_MEANINGS = {
    CrossSection.PLANE_STRESS: "the adherends are free to contract across their width",
    CrossSection.PLANE_STRAIN: "the adherends are held across their width",
}
#: A joint is wide if its half-width is more than this many shear-lag lengths.
WIDE = 1.0
#: A smaller difference between the substrates' thermal strains is of no account.
LEAST_MISMATCH = 2e-5
#: The side edges get a warning if their energy release rate passes this fraction of G_IIc.
SIDE_EDGE_FRACTION = 0.25


def section_of(design: JointDesign, findings: Findings) -> CrossSection | None:
    """Return the section that gave the capacity, or that is solved if there is only one."""
    if findings.capacity:
        return findings.capacity.section
    first, *others = design.sections(findings.load_case)
    return None if others else first


def section_fact(design: JointDesign, findings: Findings) -> Fact:
    """Return the report's line on the section."""
    section = section_of(design, findings)
    text = "the weaker of plane-stress and plane-strain, because there is a temperature change"
    if section and len(design.sections(findings.load_case)) > 1:
        text = f"{section}: {text}"
    elif section:
        text = f"{section}: {_MEANINGS[section]}"
    return Fact("Section", text)


def notes(design: JointDesign) -> Iterator[Remark]:
    """Note that a section which the config chose may overrate the joint."""
    if design.section is CrossSection.PLANE_STRAIN:
        yield Remark(
            "plane-strain",
            "plane strain overrates a joint with free edges, typically by 2 to 6%; "
            "geometry.section: plane-stress allows for them",
        )


def material_warnings(design: JointDesign, section: CrossSection | None) -> Iterator[Remark]:
    """Warn of a layer whose properties were fitted to tests in another section."""
    fitted_section = design.layer.fitted_section
    if fitted_section and section and fitted_section != section:
        yield Remark(
            "other-section",
            f"the adhesive's properties were fitted in the section {fitted_section}, but this "
            f"joint is solved in {section}, which can move its capacity by some 5%; fit them "
            f"again, or set geometry.section to {fitted_section}",
        )


def thermal_warnings(design: JointDesign, load_case: LoadCase) -> Iterator[Remark]:
    """Warn of the shear across the width, between substrates that expand differently."""
    if not load_case.delta_T:
        return
    body = design.specimen_body(1)
    mismatch = side_edges.thermal_mismatch(body, load_case.delta_T)
    if abs(mismatch.strain) < LEAST_MISMATCH:
        return

    width = body.size["width"]
    lag_lengths = width / 2 / mismatch.shear_lag_length
    if lag_lengths > WIDE or width > body.size.get("overlap", math.inf):
        effect = "A wide joint may be overrated, by up to about 12% in the 3D solutions compared"
        if design.section:
            effect += "; with no geometry.section, the weaker of the two sections is taken"
        text = (
            "the adherends expand differently across the width. That shears the bond in a "
            f"direction that a 2D section does not include. {effect}"
        )
        yield Remark("wide-joint", text, assumption=text)

    toughness = design.layer.toughness
    rate = mismatch.energy_release_rate
    if toughness and rate * math.tanh(lag_lengths) ** 2 > SIDE_EDGE_FRACTION * toughness:
        yield Remark(
            "side-edges",
            "the temperature change alone may crack the bond along its side edges, which is not "
            f"in the capacity: the energy release rate there is up to {rate:.3g} N/mm, or "
            f"{rate / toughness:.0%} of G_IIc",
            "the temperature change alone may crack the bond along its side edges, which is not "
            "in the capacity",
        )
