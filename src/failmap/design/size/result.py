"""The result of `size`, as the Python API and the JSON give it."""

from dataclasses import InitVar, asdict, dataclass
from html import escape
from typing import Any

from failmap.render.blocks import Report
from failmap.render.text import as_text


@dataclass(frozen=True)
class SizingPoint:
    """The joint at one value of the key. Its capacity is in N, or in MPa for a centre crack."""

    value: float
    capacity: float | None
    reserve_factor: float | None
    probability_of_failure: float | None
    governs: str


@dataclass(frozen=True)
class Help:
    """Another key, the factor by which it was changed, and the best joint's new reserve factor."""

    key: str
    factor: float
    reserve_factor: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class Sizing:
    """The values of one key at which a joint holds.

    The attributes are named as in `failmap size --json`, and `str()` gives the report.
    """

    key: str
    #: The unit of the key's values.
    unit: str
    #: Each range is [low, high]. An end is None if the joint holds as far as the search went.
    ranges: list[list[float | None]]
    #: The failure mode at the first end of a range; or else within the range, or at the best value.
    governs: str
    #: The least and the greatest value that were searched.
    searched: list[float]
    required_reserve: float
    allowed_probability: float | None
    #: The joint at each end of a range, other than at the ends of the search.
    ends: list[SizingPoint]
    #: If no value holds: the joint that comes closest, and the other changes that would help it.
    best: SizingPoint | None
    helps: list[Help]
    notes: list[str]
    warnings: list[str]
    #: What the model leaves out.
    limits: list[str]
    sources: dict[str, str]
    #: This is not a field, so that `asdict` gives only the results.
    _written_report: InitVar[Report]

    def __post_init__(self, _written_report: Report) -> None:
        vars(self).update(_written_report=_written_report)

    def _report(self) -> Report:
        report: Report = vars(self)["_written_report"]
        return report

    def to_dict(self) -> dict[str, Any]:
        """Return the object that `failmap size --json` prints."""
        return asdict(self)

    def __bool__(self) -> bool:
        """Return False if the joint holds at no value."""
        return bool(self.ranges)

    def __str__(self) -> str:
        return as_text(self._report().blocks())

    def __repr__(self) -> str:
        return (
            f"Sizing(key={self.key!r}, unit={self.unit!r}, ranges={self.ranges!r}, "
            f"governs={self.governs!r})"
        )

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"
