"""What the kinds that are line figures share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from failmap.plot.study import Series, Study
from failmap.sandwich.models import Question

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing


class CurveStudy(Study[Question]):
    """A study whose scene is a set of `Curves`."""

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        from failmap.plot.drawing import curves, labelling

        return labelling.reworded(ax, curves.draw(ax, series), series)
