"""A varied key as an axis."""

from dataclasses import dataclass
from typing import Any, Self

from failmap.config.values.degrees import FREEZING
from failmap.config.values.units import EXPANSION, INTENSITY, TEMPERATURE
from failmap.config.varying.variables import Variable


@dataclass(frozen=True)
class Scale:
    """How values, in their inner unit, are drawn."""

    label: str
    factor: float = 1.0
    zero: float = 0.0

    @classmethod
    def of(cls, variable: Variable) -> Self:
        if not variable.dimension:
            return cls(variable.label)
        unit, factor, zero = DRAWN_IN.get(
            variable.dimension,
            ("kN", 1e-3, 0.0) if variable.unit == "N" else (variable.unit, 1.0, 0.0),
        )
        return cls(f"{variable.label} ({unit})", factor, zero)

    def __call__(self, values: Any) -> Any:
        return self.factor * (values - self.zero)


#: The units in which values are drawn, if not their own: each with a factor and a zero.
DRAWN_IN = {
    TEMPERATURE: ("°C", 1.0, FREEZING),
    EXPANSION: ("ppm/K", 1e6, 0.0),
    INTENSITY: ("MPa√m", 1e-3**0.5, 0.0),
}
