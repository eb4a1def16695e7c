"""How a study samples an axis: closely enough for a curve if its model is cheap, and at a few points if dear."""

from dataclasses import dataclass

from failmap.config import axes
from failmap.config.axes import Axis, Span
from failmap.models.base import Cost


@dataclass(frozen=True)
class Default:
    """An axis's default values, and fewer for a dear model."""

    many: Axis
    few: Axis | None = None


class Sampling:
    """For curves."""

    #: Whether results are shown as markers, and not as lines.
    markers = False
    #: Whether a table is worth jobs of its own, apart from its figure.
    separate_jobs = False

    def default(self, default: Default) -> Axis:
        return default.many

    def will_do(self, axis: Axis, points: int) -> bool:
        """Whether a figure that wants so many points can use the axis as it is."""
        return isinstance(axis, Span) and axis.spacing == "log" and points <= len(axis) <= 5000

    def parts(self, axis: Axis) -> list[Axis]:
        return [axis]


class Points(Sampling):
    markers = True
    separate_jobs = True

    def default(self, default: Default) -> Axis:
        return default.few or default.many

    def will_do(self, axis: Axis, points: int) -> bool:
        return True

    def parts(self, axis: Axis) -> list[Axis]:
        return [(value,) for value in axes.values(axis).tolist()]


SAMPLINGS = {Cost.CHEAP: Sampling(), Cost.DEAR: Points()}
