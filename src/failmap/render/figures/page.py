"""A page: panels with a heading, a legend and a colour bar, which can be saved as bytes."""

from collections.abc import Mapping, Sequence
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

#: The width and height of a page of one panel, in inches.
SIZE = (6.5, 5.6)


class Page(Figure):
    """A figure that keeps its look when it is drawn or saved, whatever matplotlib's settings are.

    Draw in it within `styled`, and then call `finish`. `plot.size` overrides `natural_size`.
    """

    def __init__(self, plot: Plot, natural_size: tuple[float, float] = SIZE) -> None:
        self.settings = plot
        size = plot.size or natural_size
        # Text shrinks with a small page, as far as about 7 points.
        shrinkage = np.divide(size, natural_size).min()
        self._text_scale = float(np.clip(1.2 * shrinkage, 0.64, 1))
        with self.styled():
            super().__init__(figsize=size, dpi=plot.dpi, layout="constrained")  # type: ignore[arg-type]

    def styled(self) -> AbstractContextManager[None]:
        """Return a context in which matplotlib has this page's settings."""
        return look.page_style(self.settings.style, self._text_scale)

    def draw(self, renderer: RendererBase) -> None:
        with self.styled():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with self.styled():
            super().savefig(*arguments, **options)

    def files(self) -> dict[str, bytes]:
        """Return the page in each image format of `plot.formats`, or as a PNG if there is none."""
        extensions = [name for name in dict.fromkeys(self.settings.formats) if name != HTML]
        return {
            extension: formats.as_bytes(self, extension, self.settings.dpi)
            for extension in extensions or ["png"]
        }

    def png(self, files: Mapping[str, bytes] | None = None) -> bytes:
        """Return the whole page as a PNG, even if its style would crop it.

        The result of `files`, if that is given, may save drawing the page again.
        """
        with self.styled():
            is_cropped = mpl.rcParams["savefig.bbox"] == "tight"
        if files and "png" in files and not is_cropped:
            return files["png"]
        return formats.as_bytes(self, "png", self.settings.dpi, bbox_inches=self.bbox_inches)

    def _repr_png_(self) -> bytes:
        """Show the page in a notebook, which shows a plain figure only once pyplot has made one."""
        return formats.as_bytes(self, "png", 100)

    def finish(self, drawings: Sequence[Drawing], parameters: Sequence[str]) -> None:
        """Add the heading, the legend and the colour bar, fix the layout, and place the labels.

        The heading is the user's title and the `parameters`. The colour bar is the first drawing's.
        """
        look.check_background()
        panels = list(self.axes)
        for ax in panels:
            ax.autoscale_view()
        self._add_heading(panels, parameters)
        if drawings[0].colour_bar:
            mappable, options = drawings[0].colour_bar
            self.colorbar(mappable, ax=panels, aspect=28, pad=0.02, **options)
        handles = [handle for drawing in drawings for handle in drawing.handles]
        legend_options = lettering.legend(handles, self.get_figwidth())
        if legend_options:
            self.legend(loc="outside lower center", **legend_options)
        self._fix_layout(panels)
        for drawing in drawings:
            drawing.annotate()

    def _add_heading(self, panels: Sequence[Axes], parameters: Sequence[str]) -> None:
        width = self.get_figwidth()
        subtitle = lettering.wrapped(parameters, 0.85 * width)
        title = lettering.title_lines(self.settings, width)
        if len(panels) == 1:
            panels[0].set_title(subtitle, y=1)
            if title:
                self.suptitle("\n".join(title))
        else:
            font_size = mpl.rcParams["figure.titlesize" if title else "axes.titlesize"]
            self.suptitle("\n".join([*title, subtitle]), fontsize=font_size)

    def _fix_layout(self, panels: Sequence[Axes]) -> None:
        """Lay the page out once, for all formats.

        The minor ticks of a logarithmic axis of over two decades are removed meanwhile. They have
        no labels, so they take no room, but they take much time.
        """
        minor_locators = {}
        for ax in panels:
            for axis in (ax.xaxis, ax.yaxis):
                if axis.get_scale() == "log" and np.ptp(np.log10(axis.get_view_interval())) > 2:
                    minor_locators[axis] = axis.get_minor_locator()
        for axis in minor_locators:
            axis.set_minor_locator(NullLocator())
        engine = self.get_layout_engine()
        assert engine
        engine.execute(self)
        self.set_layout_engine("none")
        self.set_layout_engine(None)  # with no engine at all, saving draws once and not twice
        for axis, locator in minor_locators.items():
            axis.set_minor_locator(locator)
