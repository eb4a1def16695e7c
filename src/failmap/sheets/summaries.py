"""Rows of statistics under a table. One is left out only if its numbers are those of the joints above it."""

import re
import statistics
from collections.abc import Callable, Sequence

from failmap.config import units
from failmap.config.keys import KEYS
from failmap.sheets import numbers
from failmap.sheets.sheet import Row

Statistic = Callable[[list[float]], float]


def _variation(values: list[float]) -> float:
    return statistics.stdev(values) / statistics.fmean(values)


_SPREADS: list[Statistic] = [statistics.stdev, statistics.pstdev]
_STATISTICS: dict[str, list[Statistic]] = {
    r"standard error|std ?err(or)?|sem?": [lambda values: statistics.stdev(values) / len(values) ** 0.5],
    r"(standard|std?) ?dev(iation)?s?|stdev ?[ps]|std|sd|s|σ|standardabweichung|stabw|écart type": _SPREADS,
    r"coeff(icient)? of variation|co?v|rsd": [_variation, lambda values: 100 * _variation(values)],
    r"variance|var": [statistics.variance, statistics.pvariance],
    r"(sub ?)?totals?|sum|summe|gesamt|σύνολο|∑": [sum, len],
    r"mean|average|avg|ave|x̄|mittelwert|mw|moyenne|media": [statistics.fmean],
    r"lower quartile": [lambda values: statistics.quantiles(values, method="inclusive")[0]],
    r"upper quartile": [lambda values: statistics.quantiles(values, method="inclusive")[2]],
    r"median": [statistics.median],
    r"max(imum)?|largest|highest": [max],
    r"min(imum)?|smallest|lowest": [min],
    r"range": [lambda values: max(values) - min(values)],
    r"count|n|number": [len],
}
_PATTERNS = {re.compile(rf"(?:^| )(?:{words})(?: |$)"): found for words, found in _STATISTICS.items()}
_QUARTILES = {"25%": "lower quartile", "50%": "median", "75%": "upper quartile"}
_EXTREME = re.compile("max|min|largest|highest|smallest|lowest")
_ANY = re.compile("|".join(pattern.pattern for pattern in _PATTERNS))


def label(row: Row, previous: Row) -> str | None:
    """The text in a row that names a statistic. A row with a name of its own may be a load case called "max"."""
    texts = [cell.strip() for cell in row.cells if _is_text(cell.strip())]
    name = next((each for each in texts if len(each) < 60 and _ANY.search(_words(each))), None)
    has_own_name = any(each != name and each not in previous.cells for each in texts)
    return None if name and has_own_name and _EXTREME.search(_words(name)) else name


def _is_text(cell: str) -> bool:
    return cell in _QUARTILES or (bool(cell) and not numbers.is_number(cell) and cell[0] not in "#-")


def _words(cell: str) -> str:
    if cell in _QUARTILES:
        return _QUARTILES[cell]
    words = re.sub(r"[\s.:_()\[\]%=,-]+", " ", cell.lower()).strip()
    return words if re.search(r"[^\W\d]{3}", words) else words.replace(" ", "")  # "S 1" is a specimen


def summarises(row: Row, name: str, joints: Sequence[Row], marks: numbers.Marks) -> bool:
    """Whether each number that the row has in a used column is the named statistic of the joints', as rounded."""
    candidates = [each for pattern, found in _PATTERNS.items() if pattern.search(_words(name)) for each in found]
    for i, column in enumerate(row.columns):
        stated = _amount(row, i, marks) if column.numeric else None
        if stated is None:
            continue
        values = [amount[0] for joint in joints if (amount := _amount(joint, i, marks))]
        if not any(_agrees(statistic, values, *stated) for statistic in candidates):
            return False
    return bool(joints)


def _agrees(statistic: Statistic, values: list[float], stated: float, last_digit: float) -> bool:
    try:
        found = statistic(values)
    except (ValueError, ZeroDivisionError):  # too few joints
        return False
    return abs(found - stated) <= 0.51 * last_digit + 1e-9 * abs(stated)


def _amount(row: Row, i: int, marks: numbers.Marks) -> tuple[float, float] | None:
    """A cell's number in its column's unit, and the worth of its last digit."""
    column = row.columns[i]
    dimensions = KEYS[column.key].dimensions if column.key in KEYS else ()
    try:
        number, unit = numbers.split(row.cells[i], marks)
        scale = 1.0
        if unit and unit != "%" and dimensions:
            scale = units.factor(unit, dimensions)[0] / (units.factor(column.unit, dimensions)[0] if column.unit else 1)
        digits, _, exponent = number.lower().partition("e")
        return scale * float(number), scale * 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
    except (ValueError, OverflowError):
        return None
