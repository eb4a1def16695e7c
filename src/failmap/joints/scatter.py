"""An input that scatters."""

from dataclasses import dataclass

LOGNORMAL, NORMAL, WEIBULL = DISTRIBUTIONS = ("lognormal", "normal", "weibull")
#: The attributes that lead from a `RealJoint` to one of its values.
Field = tuple[str, ...]


@dataclass(frozen=True)
class Scatter:
    #: Its name in results, and its value as it was written.
    key: str
    text: str
    word: str
    mean: float
    sd: float
    distribution: str
    #: Every field that follows it, and as which power: a second substrate that is the first, or the G of a K.
    powers: tuple[tuple[Field, float], ...]
    #: Whether it may be 0 or less, as a temperature or an expansion may. What follows it then moves by as much.
    is_signed: bool = False
    #: Whether its standard deviation was given as a percentage of its mean.
    is_percentage: bool = False
    #: Whether its distribution was named, and so is not the default.
    is_distribution_given: bool = False
