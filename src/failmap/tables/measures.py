"""The statistics that are written under a table: their names, and whether a number is one of them."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np


class Amount(NamedTuple):
    """A number, and the worth of its last digit."""

    value: float
    digit: float


@dataclass(frozen=True)
class ColumnSample:
    amounts: Sequence[Amount]

    @cached_property
    def values(self) -> list[float]:
        return [each.value for each in self.amounts]

    @cached_property
    def mean(self) -> float:
        return math.fsum(self.values) / len(self.values)

    @cached_property
    def sds(self) -> list[float]:
        """Of a sample, and of a population."""
        squares, n = math.fsum((value - self.mean) ** 2 for value in self.values), len(self.values)
        return [math.sqrt(squares / each) for each in (n - 1, n) if each]

    @cached_property
    def margin(self) -> float:
        """Half of the mean's 95% interval."""
        from scipy.special import stdtrit

        return (
            float(stdtrit(len(self.values) - 1, 0.975)) * self.sds[0] / math.sqrt(len(self.values))
        )

    def quantile(self, share: float) -> list[float]:
        return [float(np.quantile(self.values, share))]


@dataclass(frozen=True)
class Statistic:
    name: str
    #: What it is called, in lower case and without punctuation.
    words: str
    #: Each way to calculate it.
    of: Callable[[ColumnSample], Sequence[float]]
    #: Whether it lies far from the tests themselves, and whether it may well be one of them.
    is_apart: bool = False
    is_member: bool = False

    def fits(self, stated: Amount, sample: ColumnSample, allow_rounding: bool) -> bool:
        """Whether a number is this statistic as rounded. It may have been found before the sample was rounded."""
        try:
            found = self.of(sample)
            slack = self._slack(sample, found) if allow_rounding else [0.0] * len(found)
        except (ValueError, ArithmeticError, IndexError):  # too few
            return False
        tolerance = 0.51 * stated.digit + 1e-9 * abs(stated.value)
        return any(
            abs(each - stated.value) <= tolerance + more
            for each, more in zip(found, slack, strict=True)
        )

    def _slack(self, sample: ColumnSample, found: Sequence[float]) -> list[float]:
        """How far it moves if each value moves outwards, or upwards, by half of its last digit."""
        half = min(each.digit for each in sample.amounts) / 2
        outwards = ColumnSample(
            [Amount(value + math.copysign(half, value - sample.mean), 0) for value in sample.values]
        )
        upwards = ColumnSample([Amount(value + half, 0) for value in sample.values])
        moved = zip(found, self.of(outwards), self.of(upwards), strict=True)
        return [max(abs(out - each), abs(up - each)) for each, out, up in moved]


MEAN = Statistic(
    "mean",
    "mean|average|avg|ave|x̄|x ?bar|mittelwert|mittel|mw|durchschnitt|moyenne|moy|m[eé]dia|promedio|gemiddelde?|"
    "medel(värde)?|średnia|průměr|ortalama|среднее|μέσος|平均[値值]?|평균",
    lambda sample: [sample.mean],
)
SD = Statistic(
    "standard deviation",
    r"(standard|stand|std?) ?dev(iation)?s?|deviation|stdev ?[ps]|std|sd|s|σ|standardabweichung|stabw|écart type|"
    "desviación|desvio|deviazione|标准差|標準偏差",
    lambda sample: sample.sds,
    is_apart=True,
)
COV = Statistic(
    "coefficient of variation",
    "coeff?(icient)? of var(iation)?|co?v|rsd|variationskoeffizient",
    lambda sample: [scale * sd / sample.mean for sd in sample.sds for scale in (1, 100)],
    is_apart=True,
)
COUNT = Statistic(
    "count", "count|n|number|anzahl", lambda sample: [len(sample.values)], is_apart=True
)
MEASURES = (
    MEAN,
    SD,
    COV,
    Statistic(
        "standard error",
        "standard error|std ?err(or)?|sem?",
        lambda sample: [sample.sds[0] / math.sqrt(len(sample.values))],
        is_apart=True,
    ),
    Statistic(
        "variance", "variance|var", lambda sample: [sd**2 for sd in sample.sds], is_apart=True
    ),
    COUNT,
    Statistic(
        "total",
        "(sub ?)?totals?|sum|summe|gesamt|σύνολο|∑",
        lambda sample: [math.fsum(sample.values), len(sample.values)],
        is_apart=True,
    ),
    Statistic(
        "range",
        "range|spannweite",
        lambda sample: [max(sample.values) - min(sample.values)],
        is_apart=True,
    ),
    Statistic(
        "maximum", "max(imum)?|largest|highest", lambda sample: [max(sample.values)], is_member=True
    ),
    Statistic(
        "minimum", "min(imum)?|smallest|lowest", lambda sample: [min(sample.values)], is_member=True
    ),
    Statistic("median", "median", lambda sample: sample.quantile(0.5), is_member=True),
    Statistic(
        "lower quartile", "lower quartile", lambda sample: sample.quantile(0.25), is_member=True
    ),
    Statistic(
        "upper quartile", "upper quartile", lambda sample: sample.quantile(0.75), is_member=True
    ),
    Statistic(
        "limit",
        r"limit|bound|confidence|ci|[ab] basis|characteristic|mean [+\d].*|[+\d] ?(s|sd|σ)",
        lambda sample: [
            sample.margin,
            *(sample.mean + sign * sample.margin for sign in (-1, 1)),
            *(sample.mean + k * sample.sds[0] for k in (-3, -2, -1, 1, 2, 3)),
        ],
        is_member=True,
    ),
)
_PATTERNS = {measure: re.compile(rf"(?:^| )(?:{measure.words})(?: |$)") for measure in MEASURES}
_ANY = re.compile("|".join(pattern.pattern for pattern in _PATTERNS.values()))
_NUMBERED = re.compile(r"[A-Za-z]+\d+")
QUARTILES = {"25%": "lower quartile", "50%": "median", "75%": "upper quartile"}


@lru_cache(maxsize=1024)
def named(label: str) -> tuple[Statistic, ...]:
    """The statistics that a label may name."""
    if len(label) >= 60 or _NUMBERED.fullmatch(label):
        return ()
    words = QUARTILES.get(label) or re.sub(r"[\s.:_()\[\]%=,-]+", " ", label.lower()).strip()
    if not re.search(r"[^\W\d]{3}", words):  # "S 1" is a specimen
        words = "n" if re.match(r"n ?=", label) else words.replace(" ", "")
    if not _ANY.search(words):
        return ()
    return tuple(measure for measure, pattern in _PATTERNS.items() if pattern.search(words))
