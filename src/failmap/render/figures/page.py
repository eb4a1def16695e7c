"""A page of failmap's own: heading, legend and colour bar around its panels, and the page as bytes."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from failmap.config.definition.schema import HTML, Plot
from failmap.render.figures import formats, lettering, look
from failmap.render.figures.look import Drawing

SIZE = (6.5, 5.6)


class Page(Figure):
    """A figure that keeps its look whenever it is drawn or saved, whatever matplotlib's settings are by then."""

    def __init__(self, plot: Plot, natural: tuple[float, float] = SIZE) -> None:
        self.settings = plot
        # Text shrinks with a small page, as far as about 7 points.
        self._text_scale = float(
            np.clip(1.2 * np.divide(plot.size or natural, natural).min(), 0.64, 1)
        )
        with self.styled():
            super().__init__(figsize=plot.size or natural, dpi=plot.dpi, layout="constrained")  # type: ignore[arg-type]

    def styled(self) -> AbstractContextManager[None]:
        return look.applied(self.settings.style, self._text_scale)

    def draw(self, renderer: RendererBase) -> None:
        with self.styled():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with self.styled():
            super().savefig(*arguments, **options)

    def files(self) -> dict[str, bytes]:
        """The figure in each format of a picture that was asked for, or else as a PNG."""
        extensions = [each for each in dict.fromkeys(self.settings.formats) if each != HTML] or [
            "png"
        ]
        return {
            extension: formats.as_bytes(self, extension, self.settings.dpi)
            for extension in extensions
        }

    def png(self) -> bytes:
        """The whole page, even if its style would crop it."""
        return formats.as_bytes(self, "png", self.settings.dpi, bbox_inches=self.bbox_inches)

    def _repr_png_(self) -> bytes:
        """For a notebook, which shows a plain figure only once pyplot has made one."""
        return formats.as_bytes(self, "png", 100)

    def finish(self, drawings: Sequence[Drawing], facts: Sequence[str]) -> None:
        """Add the heading, the legend and the colour bar, fix the layout, and then place the labels."""
        look.check_background()
        panels, width = list(self.axes), self.get_figwidth()
        for ax in panels:
            ax.autoscale_view()
        statement, title = (
            lettering.wrapped(facts, 0.85 * width),
            lettering.title_lines(self.settings, width),
        )
        if len(panels) == 1:
            panels[0].set_title(statement, y=1)
            if title:
                self.suptitle("\n".join(title))
        else:
            size = mpl.rcParams["figure.titlesize" if title else "axes.titlesize"]
            self.suptitle("\n".join([*title, statement]), fontsize=size)
        if colours := drawings[0].colours:
            self.colorbar(colours[0], ax=panels, aspect=28, pad=0.02, **colours[1])
        if legend := lettering.legend(
            [handle for drawing in drawings for handle in drawing.handles], width
        ):
            self.legend(loc="outside lower center", **legend)
        _fix_layout(self, panels)
        for drawing in drawings:
            drawing.annotate()


def _fix_layout(figure: Figure, panels: Sequence[Axes]) -> None:
    """Lay the page out once, for all formats. Unlabelled minor ticks take no room and much time, so sit out."""
    wide = [axis for ax in panels for axis in (ax.xaxis, ax.yaxis) if axis.get_scale() == "log"]
    locators = [
        (axis, axis.get_minor_locator())
        for axis in wide
        if np.ptp(np.log10(axis.get_view_interval())) > 2
    ]
    for axis, _ in locators:
        axis.set_minor_locator(NullLocator())
    engine = figure.get_layout_engine()
    assert engine
    engine.execute(figure)
    figure.set_layout_engine("none")
    figure.set_layout_engine(None)  # with no engine at all, saving draws once and not twice
    for axis, locator in locators:
        axis.set_minor_locator(locator)
