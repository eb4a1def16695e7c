"""The label and the unit of an axis along which a config key varies."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from failmap.config.degrees import FREEZING
from failmap.config.units import EXPANSION, INTENSITY, TEMPERATURE
from failmap.config.variables import Variable


class DisplayUnit(NamedTuple):
    """A unit for figures. A value in it is `factor * (internal value - zero)`."""

    name: str
    factor: float = 1.0
    zero: float = 0.0


#: The dimensions that are not drawn in their internal units, apart from force, which is in kN.
DISPLAY_UNITS = {
    TEMPERATURE: DisplayUnit("°C", zero=FREEZING),
    EXPANSION: DisplayUnit("ppm/K", 1e6),
    INTENSITY: DisplayUnit("MPa√m", 1e-3**0.5),
}


@dataclass(frozen=True)
class Scale:
    """An axis of a figure. Calling it converts values from their internal unit to that drawn."""

    label: str
    factor: float = 1.0
    zero: float = 0.0

    @classmethod
    def of(cls, variable: Variable) -> Self:
        """Return the axis of a varied key."""
        if not variable.dimension:
            return cls(variable.words)
        if variable.dimension in DISPLAY_UNITS:
            unit = DISPLAY_UNITS[variable.dimension]
        elif variable.unit == "N":
            unit = DisplayUnit("kN", 1e-3)
        else:
            unit = DisplayUnit(variable.unit)
        return cls(f"{variable.words} ({unit.name})", unit.factor, unit.zero)

    def __call__(self, values: Any) -> Any:
        return self.factor * (values - self.zero)
