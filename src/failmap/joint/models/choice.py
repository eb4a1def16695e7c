"""The choice of the model that a design calls for."""

from failmap.joint.design import JointDesign
from failmap.joint.model import JointModel
from failmap.joint.models.combined_plate import CombinedPlateModel
from failmap.joint.models.plate import PlateModel
from failmap.joint.models.specimen import SpecimenModel
from failmap.sandwich import models
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import StrengthModel


def joint_model(design: JointDesign, model_name: str, settings: Settings) -> JointModel:
    """Return the model of a design, or raise an InputError if the design is outside its range.

    `model_name` chooses among the models of a plate in one mode. Other joints have only one.
    """
    if design.specimen:
        return SpecimenModel(design, settings)
    if design.has_both_loads:
        return CombinedPlateModel(design, settings)
    return PlateModel(models.build(StrengthModel, model_name, design.ratios, settings), design)
