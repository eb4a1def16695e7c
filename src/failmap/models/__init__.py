"""The models by name. Each is imported when it is first asked for."""

from importlib import import_module

from failmap.errors import InputError
from failmap.mechanics.joint import Joint
from failmap.models.base import Model, Settings

CLASSES = {
    "closed-form": "closed_form.ClosedForm",
    "full-field": "full_field.FullField",
    "fe-strip-yield": "finite_elements.StripYieldElements",
    "fe-j2": "finite_elements.J2Elements",
}


def lookup(name: str) -> type[Model]:
    """The class of the named model."""
    if not isinstance(name, str) or name.lower() not in CLASSES:
        raise InputError(f"model is {name!r}; it must be one of {', '.join(CLASSES)}")
    module, title = CLASSES[name.lower()].split(".")
    found: type[Model] = getattr(import_module(f"{__name__}.{module}"), title)
    return found


def build(name: str, joint: Joint, settings: Settings) -> Model:
    """The named model of a joint, or an error if it does not cover that joint."""
    return lookup(name)(joint, settings)
