"""The models by name. Each is imported when it is first asked for."""

from importlib import import_module
from typing import TypeVar

from failmap.errors import InputError
from failmap.sandwich.models.base import Model, Settings
from failmap.sandwich.parameters import Joint

CLOSED, FULL, STRIP, J2 = "closed-form", "full-field", "fe-strip-yield", "fe-j2"
CLASSES = {
    CLOSED: "closed_form.ClosedForm",
    FULL: "full_field.FullField",
    STRIP: "strip_yield_elements.StripYieldElements",
    J2: "j2_elements.J2Elements",
}

Question = TypeVar("Question", bound=Model)


def lookup(name: str) -> type[Model]:
    """The class of the named model."""
    if not isinstance(name, str) or name.lower() not in CLASSES:
        raise InputError.invalid("model", f"is {name!r}; it must be one of {', '.join(CLASSES)}")
    module, title = CLASSES[name.lower()].split(".")
    found: type[Model] = getattr(import_module(f"{__name__}.{module}"), title)
    return found


def build(question: type[Question], name: str, joint: Joint, settings: Settings) -> Question:
    """The named model of a joint, or an error if it cannot answer the question or does not cover that joint."""
    model = lookup(name)
    if not issubclass(model, question):
        raise InputError(f"the {model.name} model does not give {question.gives}")
    return model(joint, settings)
