"""A fit: predicted loads against measured ones, and the tests on their failure map or against their mix of modes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from failmap.config.schema import Plot
from failmap.fit.mixes import Mixes
from failmap.plot.study import Series
from failmap.render.figures import lettering
from failmap.render.figures.look import BLUE, GREEN, INK, PURPLE, VERMILION, Drawing
from failmap.render.figures.page import SIZE, Page

WIDE = (10.0, 5.8)

LOOKS = {"toughness": ("o", BLUE), "collapse": ("s", VERMILION)}


@dataclass(frozen=True)
class TestPoint:
    """A row of the table of tests."""

    name: str
    measured: float
    predicted: float
    unit: str
    governs: str
    run_out: bool
    count: int
    outlier: bool


def figure(
    plot: Plot,
    points: Sequence[TestPoint],
    scatter: float,
    facts: Sequence[str],
    beside: Series | Mixes | None,
) -> Page:
    page = Page(plot, WIDE if beside else SIZE)
    with page.styled():
        ax = page.add_subplot(1, 2 if beside else 1, 1)
        _agreement(ax, points, scatter)
        drawings = [Drawing(list(ax.get_legend_handles_labels()[0]))]
        if isinstance(beside, Mixes):
            drawings.append(_mixes(page.add_subplot(1, 2, 2), beside))
        elif mapped := beside:
            other = page.add_subplot(1, 2, 2)
            drawn = mapped.study.draw(other, [mapped])
            other.set_title(
                lettering.wrapped(
                    filter(None, mapped.study.facts().values()), 0.44 * page.get_figwidth()
                )
            )
            drawings.append(drawn)
        page.finish(drawings, facts)
    return page


def _mixes(ax: Axes, mixes: Mixes) -> Drawing:
    shares = np.linspace(0, 1, 200)
    name = "Benzeggagh–Kenane criterion" if mixes.criterion.is_bk else "power-law criterion"
    ax.plot(shares, mixes.toughness(shares), color=PURPLE, label=f"{name}, best fit")
    for (specimen, released), marker in zip(mixes.released.items(), "^DvP<Xh", strict=False):
        total = released.sum(axis=1)
        ax.plot(
            released[:, 1] / total, total, marker, color=INK, markerfacecolor="none", label=specimen
        )
    ax.set(
        xlabel=r"mode mix $G_\mathrm{II}/G$",
        ylabel=r"toughness $G_\mathrm{c}$ (N/mm)",
        xlim=(-0.04, 1.04),
    )
    ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    return Drawing(list(ax.get_legend_handles_labels()[0]))


def _look(point: TestPoint) -> tuple[str, str, str, str]:
    """Its label, marker, colour and filling. A run-out points to where its strength lies."""
    if point.run_out:
        return "run-out: its strength is higher", ">", INK, "none"
    marker, colour = LOOKS.get(point.governs, ("P", GREEN))
    if point.count > 1:
        return f"mean of tests, by {point.governs}", marker, colour, colour
    return f"test, by {point.governs}", marker, colour, "none"


def _agreement(ax: Axes, points: Sequence[TestPoint], scatter: float) -> None:
    loads, units = (
        np.array([[each.measured, each.predicted] for each in points]).T,
        [each.unit for each in points],
    )
    measured, predicted = loads * [1e-3 if unit == "N" else 1 for unit in units]
    unit = " or ".join(dict.fromkeys("kN" if each == "N" else each for each in units))
    low, high = min(measured.min(), predicted.min()), max(measured.max(), predicted.max())
    scale = "log" if high > 20 * low else "linear"
    ends = np.array(
        [low / 1.3, high * 1.3] if scale == "log" else [max(0, 1.15 * low - 0.2 * high), 1.1 * high]
    )
    ax.fill_between(
        ends,
        ends * np.exp(-2 * scatter),
        ends * np.exp(2 * scatter),
        color="#e6e9ed",
        label="twice the scatter",
    )
    ax.plot(ends, ends, color=INK, linewidth=0.8, label="predicted = measured")
    looks = [_look(each) for each in points]
    for label, marker, colour, filling in sorted(set(looks), reverse=True):
        own = [each[0] == label for each in looks]
        ax.plot(
            measured[own],
            predicted[own],
            marker,
            color=colour,
            markerfacecolor=filling,
            label=label,
        )
    if any(far := [each.outlier for each in points]):
        ax.plot(
            measured[far],
            predicted[far],
            "x",
            color=INK,
            markersize=11,
            label="far from the others",
        )
    ax.set(
        xscale=scale,
        yscale=scale,
        xlim=ends,
        ylim=ends,
        xlabel=f"measured ({unit})",
        ylabel=f"predicted ({unit})",
    )
