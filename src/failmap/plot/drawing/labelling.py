"""Labels for a joint in tension, or for a lap."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from failmap.plot.study import Series
from failmap.render.figures import symbols
from failmap.render.figures.look import Drawing


def reworded(ax: Axes, drawing: Drawing, series: Sequence[Series]) -> Drawing:
    """Figures are labelled for a plate in shear. The series' own entries name properties, and stay as they are."""
    loadings = {member.study.settings.loading for member in series}
    ax.set_ylabel(symbols.under(loadings, ax.get_ylabel()))
    for handle in drawing.handles:
        label = str(handle.get_label())
        if series[0].study.design.specimen:
            label = next((new for old, new in symbols.OF_LAPS.items() if old in label), label)
        handle.set_label(label if label.startswith(r"$\tau_y$") else symbols.under(loadings, label))
    if drawing.colours:
        drawing.colours[1]["label"] = symbols.under(loadings, drawing.colours[1]["label"])
    return drawing
