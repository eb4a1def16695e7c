"""The subject that a real joint calls for."""

from failmap.joint.combined_model import CombinedPlateModel
from failmap.joint.design import JointDesign
from failmap.joint.model import JointModel
from failmap.joint.plate_model import PlateModel
from failmap.joint.specimen_model import SpecimenModel
from failmap.sandwich import models
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import Strengths


def joint_model(design: JointDesign, model_name: str, settings: Settings) -> JointModel:
    """An InputError's message begins with the key at fault."""
    if design.specimen:
        return SpecimenModel(design, settings)
    if len(design.modes) > 1:
        return CombinedPlateModel(design, settings)
    return PlateModel(models.build(Strengths, model_name, design.ratios, settings), design)
