"""Print the beams' table of docs/theory/validation.md, which credits the tests. Give a folder to
draw its figure there.

With --assumptions, it also prints what each of its assumptions changes.
"""

import csv
import sys
import warnings
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import failmap
from failmap import runtime
from failmap.render.figures import look

#: The film of resin between the arms; and its strengths, where the source has none.
ASSUMED = {"film": 0.02, "E": 4, "tensile": 60, "shear": 90}
OTHERS = [{"film": 0.01}, {"E": 10}, {"tensile": 30, "shear": 45}]
LOOKS = {"AS4/PEEK": ("o", look.BLUE), "IM7/8552": ("s", look.VERMILION)}


def predicted(row, lever="lever [mm]", **changes):
    """The film is taken from the arms, so that the beam is as deep as it was."""
    own = ASSUMED | changes
    substrate = {word: f"{row[f'{word} [GPa]']} GPa" for word in ("E1", "E2", "G12")}
    substrate |= {word: row[word] for word in ("nu12", "nu23")}
    layer = {"E": f"{own['E']} GPa", "nu": 0.35, "bk_exponent": row["eta"]}
    layer |= {word: f"{row[f'{word} [N/mm]']} N/mm" for word in ("G_Ic", "G_IIc")}
    layer |= {
        f"{mode}_yield": f"{row[f'{mode} strength [MPa]'] or own[mode]} MPa"
        for mode in ("tensile", "shear")
    }
    sizes = {
        "thickness": own["film"],
        "substrate_thickness": float(row["arm [mm]"]) - own["film"] / 2,
    }
    sizes |= {"width": row["width [mm]"], "lever": row[lever]}
    sizes["length" if row["specimen"] == "dcb" else "span"] = row["length or span [mm]"]
    return failmap.assess(
        {
            "materials": {"substrate": substrate, "layer": layer},
            "geometry": {"specimen": row["specimen"]}
            | {word: f"{size} mm" for word, size in sizes.items() if size},
            "joint": {"crack_length": f"{row['crack [mm]']} mm"},
        }
    )


def ratio(row, found):
    return float(row["peak force [N]"]) / found.capacity_N


def draw(rows, found, others, folder):
    figure = Figure(figsize=(6.5, 4.2), layout="constrained")
    ax = figure.add_subplot(
        xlabel=r"mode mix $G_\mathrm{II}/G$", ylabel="measured over predicted load"
    )
    ax.axhline(1, color=look.INK, linewidth=0.8)
    ax.axhspan(0.7, 1, color="#f1f2f4", zorder=0)
    ax.text(0.01, 0.02, "the prediction is unsafe", transform=ax.transAxes, color=look.GREY)
    for material, (marker, colour) in LOOKS.items():
        for results, face, words in (
            (found, colour, ""),
            (others, "none", ", with the other lever"),
        ):
            pairs = zip(rows, results, strict=True)
            points = [
                (each.shear_share, ratio(row, each))
                for row, each in pairs
                if each and row["material"] == material
            ]
            if points:
                ax.plot(
                    *np.transpose(points),
                    marker,
                    color=colour,
                    markerfacecolor=face,
                    label=material + words,
                )
    ax.set(xlim=(-0.04, 1.04), ylim=(0.7, 1.25))
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(folder / "composite-beams.png", dpi=200)


def main(arguments):
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    found = [predicted(row) for row in rows]
    others = [
        predicted(row, "other lever [mm]") if row["other lever [mm]"] else None for row in rows
    ]
    for row, each, other in zip(rows, found, others, strict=True):
        cells = [
            row["material"],
            f"`{row['specimen']}`",
            row["lever [mm]"],
            row["crack [mm]"],
            f"{each.shear_share:.2f}",
        ]
        cells += [row["peak force [N]"], f"{each.capacity_N:.1f}", f"{ratio(row, each):.2f}"]
        cells.append(f"{ratio(row, other):.2f}, at {row['other lever [mm]']} mm" if other else "")
        print(f"| {' | '.join(cells)} |", flush=True)
    for changes in OTHERS if "--assumptions" in arguments else ():
        moved = [
            predicted(row, **changes).capacity_N / each.capacity_N - 1
            for row, each in zip(rows, found, strict=True)
        ]
        print(changes, f"{min(moved):+.1%} to {max(moved):+.1%}", flush=True)
    for folder in (Path(each) for each in arguments if each != "--assumptions"):
        with look.page_style(None):
            draw(rows, found, others, folder)


if __name__ == "__main__":
    runtime.tune()
    warnings.simplefilter("ignore", failmap.FailmapWarning)
    main(sys.argv[1:])
