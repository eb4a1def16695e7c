"""Draw the README's sketch of the centre-cracked joint into the folder given."""

import sys
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from failmap.render.figures import look

STEEL, GLUE = "#d5d9de", "#f2c078"
W, H, LAYER, A, ZONE = (
    5.0,
    1.3,
    0.25,
    1.7,
    0.9,
)  # half-width, substrate, half the layer, half the crack, Rp


def main(folder: Path) -> None:
    figure = Figure(figsize=(6.5, 3.0), layout="constrained")
    ax = figure.add_subplot(xlim=(-6.1, 6.1), ylim=(-3.1, 2.5), aspect="equal")
    ax.axis("off")

    def arrow(start: tuple[float, float], end: tuple[float, float], style: str = "<->") -> None:
        ax.annotate(
            "",
            end,
            start,
            arrowprops={
                "arrowstyle": style,
                "shrinkA": 0,
                "shrinkB": 0,
                "linewidth": 0.8,
                "color": look.INK,
            },
        )

    for bottom, height, colour in (
        (LAYER, H, STEEL),
        (-LAYER - H, H, STEEL),
        (-LAYER, 2 * LAYER, GLUE),
    ):
        ax.add_patch(
            Rectangle(
                (-W, bottom), 2 * W, height, facecolor=colour, edgecolor=look.INK, linewidth=0.8
            )
        )
    ax.plot([-A, A], [0, 0], color=look.INK, linewidth=2.5, solid_capstyle="butt")
    for side in (1, -1):
        ax.plot(
            [side * A, side * (A + ZONE)],
            [0, 0],
            color=look.VERMILION,
            linewidth=2.5,
            solid_capstyle="butt",
        )
        for x in (-4, -2.4, 1.2, 2.8):
            arrow((side * x, side * 1.75), (side * (x + 1.2), side * 1.75), "-|>")
    arrow((-A, 0.5), (A, 0.5))
    arrow((-W, -2.2), (W, -2.2))
    arrow((W + 0.3, LAYER), (W + 0.3, LAYER + H))
    arrow((-W - 0.3, LAYER + 0.5), (-W - 0.3, LAYER), "->")
    arrow((-W - 0.3, -LAYER - 0.5), (-W - 0.3, -LAYER), "->")
    labels = {
        (0, 0.78): "crack, $2a$",
        (0, 1.85): r"shear $\tau$",
        (0, -2.0): "$2W$",
        (W + 0.65, 0.9): "$H$",
        (-W - 0.65, 0): "$h$",
        (-3.6, 0.9): "adherend, $E_1$",
        (-3.9, -0.02): "layer, $E_2$",
        (0, -2.8): (
            r"$l_s = E_2'\,\Gamma/(\pi\tau_y^2)$: the layer's own length, "
            r"from its toughness $\Gamma$"
        ),
    }
    for (x, y), text in labels.items():
        ax.text(x, y, text, ha="center", va="center")
    ax.text(
        A + ZONE / 2, -0.6, r"yields at $\tau_y$", ha="center", va="center", color=look.VERMILION
    )
    figure.savefig(folder / "centre-crack.png", dpi=200)


if __name__ == "__main__":
    with look.page_style(None):
        main(Path(sys.argv[1]))
