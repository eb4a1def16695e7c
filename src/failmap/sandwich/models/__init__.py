"""The four models of the sandwich, by name. Each is imported when it is first needed.

What a model can compute is shown by the abstract classes that it inherits:

                                          closed-form   full-field   fe-strip-yield   fe-j2
    centre_crack.CalibrationModel         x             x            x
    centre_crack.ContourModel             x             x            x                x
    centre_crack.StrengthModel            x             x            x
    centre_crack.MapModel                 x             x
    semi_infinite.TipStressModel                        x
    semi_infinite.ModeMixModel                          x                             x
    semi_infinite.ZoneLengthModel                       x                             x
    semi_infinite.ZoneShapeModel                                                      x
"""

from pkgutil import resolve_name
from typing import TypeVar

from failmap.errors import InputError
from failmap.sandwich.models.base import Model, Settings
from failmap.sandwich.parameters import Joint

CLOSED = "closed-form"
FULL = "full-field"
STRIP = "fe-strip-yield"
J2 = "fe-j2"
CLASSES = {
    CLOSED: "closed_form:ClosedForm",
    FULL: "full_field:FullField",
    STRIP: "strip_yield_elements:StripYieldElements",
    J2: "j2_elements:J2Elements",
}

ModelT = TypeVar("ModelT", bound=Model)


def lookup(name: str) -> type[Model]:
    """Return the class of the named model."""
    if not isinstance(name, str) or name.lower() not in CLASSES:
        raise InputError.invalid("model", f"is {name!r}; it must be one of {', '.join(CLASSES)}")
    return resolve_name(f"{__name__}.{CLASSES[name.lower()]}")


def build(capability: type[ModelT], name: str, joint: Joint, settings: Settings) -> ModelT:
    """Return the named model of a joint, as the abstract class `capability`.

    It is an InputError if the model lacks that capability, or does not cover the joint.
    """
    model = lookup(name)
    if not issubclass(model, capability):
        raise InputError(f"the {model.name} model does not give {capability.gives}")
    return model(joint, settings)
