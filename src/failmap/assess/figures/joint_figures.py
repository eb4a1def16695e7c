"""The figure of one design in `assess --plot`, and the numbers that it shows."""

from collections.abc import Sequence
from dataclasses import replace

from failmap.assess.figures import residual_figure
from failmap.assess.figures.residual_strength import residual
from failmap.assess.findings import Findings
from failmap.config.resolved import ResolvedConfig
from failmap.joint.load_case import LoadCase
from failmap.joint.model import JointModel
from failmap.joint.models.plate import PlateModel
from failmap.joint.models.specimen import SpecimenModel
from failmap.numerics.ranges import Array
from failmap.plot import case_files
from failmap.plot.kinds.envelope import Envelope
from failmap.render import csv_text
from failmap.render.csv_text import Columns
from failmap.render.figure_files import Files
from failmap.render.figures.page import Page

MAX_ENVELOPES = 6


def draw(
    config: ResolvedConfig, model: JointModel, joints: Sequence[Findings], names: Sequence[str]
) -> tuple[Page, Files]:
    """The figure, and its tables by their endings."""
    if isinstance(model, PlateModel):
        page, tables = _of_plate(config, model, joints, names)
    elif isinstance(model, SpecimenModel):
        page, tables = _of_specimen(config, model, joints, names)
    else:
        return _envelopes(config, joints)
    return page, {
        ending: [csv_text.row(table), *csv_text.lines([], list(table), [table])]
        for ending, table in tables.items()
    }


def _of_plate(
    config: ResolvedConfig, plate: PlateModel, joints: Sequence[Findings], names: Sequence[str]
) -> tuple[Page, dict[str, Columns]]:
    scene = residual(plate, joints)
    if plate.design.scatter:  # about the full field's curve, whichever model gave the verdict
        scene = replace(
            scene,
            band=_band(
                PlateModel(plate.full_field(), plate.design), joints[0], scene.crack, scene.credited
            ),
        )
    return residual_figure.figure(config, scene, names), {"csv": scene.table()}


def _of_specimen(
    config: ResolvedConfig, model: SpecimenModel, joints: Sequence[Findings], names: Sequence[str]
) -> tuple[Page, dict[str, Columns]]:
    from failmap.assess.figures import specimen_curves, specimen_figure

    curve, (stresses, travel) = (
        specimen_curves.capacity_curve(model, joints),
        specimen_curves.loading(model, joints[0]),
    )
    if model.design.scattered_inputs(joints[0].load_case):
        curve = replace(curve, band=_band(model, joints[0], curve.crack, curve.credited))
    page = specimen_figure.figure(config, curve, stresses, travel, joints, names)
    return page, {
        "csv": curve.table(),
        "stresses.csv": stresses.table(),
        "travel.csv": travel.table(),
    }


def _band(model: JointModel, joint: Findings, cracks: Array, capacity: Array) -> Array | None:
    from failmap.joint.probability import percentiles

    return percentiles.capacity_band(model, joint.load_case, cracks, capacity)


def _envelopes(config: ResolvedConfig, joints: Sequence[Findings]) -> tuple[Page, Files]:
    """Under both loads: the failure curves of the joints' cracks, or of the longest few. One joint's load is marked."""
    h = config.design.dimensions.thickness
    assert h
    cracks = sorted({each.crack_size / h for each in joints if each.crack_size})[
        -MAX_ENVELOPES:
    ] or [1.0]
    load_case = joints[0].load_case if len(joints) == 1 else LoadCase()
    study = Envelope(
        replace(config, kind_name="envelope", load_case=load_case), {"a_over_h": tuple(cracks)}
    )
    return case_files.page_and_table(study)
