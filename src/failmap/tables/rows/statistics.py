"""The statistics that are written under a table: their names, and the values that they can have."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

MAX_LABEL_LENGTH = 59  # characters; a longer label is prose
#: The labels that pandas gives the quartiles.
QUARTILES = {"25%": "lower quartile", "50%": "median", "75%": "upper quartile"}


class RoundedNumber(NamedTuple):
    """A number as it was written. For 4.31, the `resolution` is 0.01."""

    value: float
    resolution: float


@dataclass(frozen=True)
class ColumnSample:
    """The numbers that some rows have in one column."""

    values: list[float]
    #: The resolution that each of them was written with.
    resolutions: Sequence[float] = ()

    @cached_property
    def mean(self) -> float:
        """The arithmetic mean."""
        return math.fsum(self.values) / len(self.values)

    @cached_property
    def deviations(self) -> list[float]:
        """The standard deviations with the divisors n - 1 and n. One value has only the second."""
        squares = math.fsum((value - self.mean) ** 2 for value in self.values)
        count = len(self.values)
        return [math.sqrt(squares / divisor) for divisor in (count - 1, count) if divisor]

    @cached_property
    def limits(self) -> list[float]:
        """The half-width and the ends of the mean's 95% interval, and the mean ± 1, 2 and 3 sd."""
        from scipy.special import stdtrit

        count = len(self.values)
        sd = self.deviations[0]
        half_width = float(stdtrit(count - 1, 0.975)) * sd / math.sqrt(count)
        bands = [self.mean + multiple * sd for multiple in (-3, -2, -1, 1, 2, 3)]
        return [half_width, self.mean - half_width, self.mean + half_width, *bands]

    def quantile(self, fraction: float) -> float:
        """Return a quantile, interpolated linearly."""
        return float(np.quantile(self.values, fraction))


@dataclass(frozen=True)
class Statistic:
    """A statistic that a row may hold."""

    name: str
    #: A regular expression for its labels, in lower case and without punctuation.
    pattern: str
    #: The function that gives its value for a sample, in each of the ways that are in use.
    evaluate: Callable[[ColumnSample], Sequence[float]]
    #: Whether it lies far from the sample's values, as a standard deviation does.
    is_distant: bool = False
    #: Whether it may well equal one of the sample's values, as a maximum does.
    resembles_test: bool = False

    def matches(self, stated: RoundedNumber, sample: ColumnSample, allow_rounding: bool) -> bool:
        """Return whether a number is this statistic of a sample, to within its last digit.

        With `allow_rounding`, it may have been calculated before the sample itself was rounded.
        """
        try:
            values = self.evaluate(sample)
            slacks = [0.0] * len(values)
            if allow_rounding:
                slacks = self._rounding_slacks(sample, values)
        except (ValueError, ArithmeticError, IndexError):  # the sample is too small
            return False
        tolerance = 0.51 * stated.resolution + 1e-9 * abs(stated.value)
        return any(
            abs(value - stated.value) <= tolerance + slack
            for value, slack in zip(values, slacks, strict=True)
        )

    def _rounding_slacks(self, sample: ColumnSample, values: Sequence[float]) -> list[float]:
        """Return how far it moves if the sample spreads, or rises, by half of its last digit."""
        half = min(sample.resolutions) / 2
        spread = [value + math.copysign(half, value - sample.mean) for value in sample.values]
        raised = [value + half for value in sample.values]
        of_spread = self.evaluate(ColumnSample(spread))
        of_raised = self.evaluate(ColumnSample(raised))
        return [
            max(abs(if_spread - value), abs(if_raised - value))
            for value, if_spread, if_raised in zip(values, of_spread, of_raised, strict=True)
        ]


MEAN = Statistic(
    "mean",
    "mean|average|avg|ave|x̄|x ?bar|mittelwert|mittel|mw|durchschnitt|moyenne|moy|m[eé]dia|"
    "promedio|gemiddelde?|medel(värde)?|średnia|průměr|ortalama|среднее|μέσος|平均[値值]?|평균",
    lambda sample: [sample.mean],
)
SD = Statistic(
    "standard deviation",
    "(standard|stand|std?) ?dev(iation)?s?|deviation|stdev ?[ps]|std|sd|s|σ|standardabweichung|"
    "stabw|écart type|desviación|desvio|deviazione|标准差|標準偏差",
    lambda sample: sample.deviations,
    is_distant=True,
)
COV = Statistic(
    "coefficient of variation",
    "coeff?(icient)? of var(iation)?|co?v|rsd|variationskoeffizient",
    lambda sample: [scale * sd / sample.mean for sd in sample.deviations for scale in (1, 100)],
    is_distant=True,
)
MAXIMUM = Statistic(
    "maximum",
    "max(imum)?|largest|highest",
    lambda sample: [max(sample.values)],
    resembles_test=True,
)
MINIMUM = Statistic(
    "minimum",
    "min(imum)?|smallest|lowest",
    lambda sample: [min(sample.values)],
    resembles_test=True,
)


def _quantile(name: str, fraction: float) -> Statistic:
    return Statistic(name, name, lambda sample: [sample.quantile(fraction)], resembles_test=True)


#: A row that matches several of these is taken for the first.
STATISTICS = (
    MEAN,
    SD,
    COV,
    Statistic(
        "standard error",
        "standard error|std ?err(or)?|sem?",
        lambda sample: [sample.deviations[0] / math.sqrt(len(sample.values))],
        is_distant=True,
    ),
    Statistic(
        "variance",
        "variance|var",
        lambda sample: [sd**2 for sd in sample.deviations],
        is_distant=True,
    ),
    Statistic(
        "count", "count|n|number|anzahl", lambda sample: [len(sample.values)], is_distant=True
    ),
    Statistic(
        "total",
        "(sub ?)?totals?|sum|summe|gesamt|σύνολο|∑",
        lambda sample: [math.fsum(sample.values), len(sample.values)],
        is_distant=True,
    ),
    Statistic(
        "range",
        "range|spannweite",
        lambda sample: [max(sample.values) - min(sample.values)],
        is_distant=True,
    ),
    MAXIMUM,
    MINIMUM,
    _quantile("median", 0.5),
    _quantile("lower quartile", 0.25),
    _quantile("upper quartile", 0.75),
    Statistic(
        "limit",
        r"limit|bound|confidence|ci|[ab] basis|characteristic|mean [+\d].*|[+\d] ?(s|sd|σ)",
        lambda sample: sample.limits,
        resembles_test=True,
    ),
)
_PATTERNS = {
    statistic: re.compile(rf"(?:^| )(?:{statistic.pattern})(?: |$)") for statistic in STATISTICS
}
_ANY_PATTERN = re.compile("|".join(pattern.pattern for pattern in _PATTERNS.values()))
_NUMBERED_SPECIMEN = re.compile(r"[A-Za-z]+\d+")


@lru_cache(maxsize=1024)
def statistics_named(label: str) -> tuple[Statistic, ...]:
    """Return the statistics that a label may name."""
    if len(label) > MAX_LABEL_LENGTH or _NUMBERED_SPECIMEN.fullmatch(label):
        return ()
    words = QUARTILES.get(label) or re.sub(r"[\s.:_()\[\]%=,-]+", " ", label.lower()).strip()
    if not re.search(r"[^\W\d]{3}", words):  # "S 1" is a specimen, but "n = 5" is a count
        words = "n" if re.match(r"n ?=", label) else words.replace(" ", "")
    if not _ANY_PATTERN.search(words):  # one search is enough for most labels
        return ()
    return tuple(statistic for statistic, pattern in _PATTERNS.items() if pattern.search(words))
