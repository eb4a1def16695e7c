"""Print the single laps' tables of docs/theory/validation.md, which credits the tests.

Give a folder to draw their figure there.
"""

import csv
import math
import sys
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from lap_formulas import CRITERIA, Lap, failure_load
from matplotlib.figure import Figure

import failmap
from failmap import runtime
from failmap.render.figures import look

#: The toughness in mode II of an adhesive whose source gives none, in N/mm. It is also the first
#: guess of a fitted G_Ic.
ASSUMED_TOUGHNESS = 0.9
#: The toughnesses of an adhesive so ductile that it is taken to fail by collapse, in N/mm.
DUCTILE_TOUGHNESS = 100
STEEL = {"E": 210e3, "nu": 0.3}
METHODS = ["failmap", *CRITERIA]


@dataclass(frozen=True)
class LapTest:
    label: str
    lap: Lap
    free_length: float
    #: In N.
    load: float


@dataclass(frozen=True)
class Series:
    name: str
    #: The section `materials.substrate` of its config.
    substrate: dict
    tests: list[LapTest]
    #: The one property that is fitted to the other tests, if the properties are not known.
    fitted: str | None = None


def read(name):
    path = Path(__file__).with_name(f"single_laps_{name}.csv")
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def lap_test(row, load, adherend, **adhesive):
    """Return a row's test. An adhesive's unknown properties follow from its tensile strength."""
    tensile_strength = float(row["adhesive_tensile_strength_MPa"])
    properties = {
        "adhesive_E": float(row["adhesive_E_MPa"]),
        "adhesive_nu": float(row["adhesive_nu"]),
        "tensile_strength": tensile_strength,
        "shear_strength": tensile_strength / math.sqrt(3),
        "G_Ic": ASSUMED_TOUGHNESS,
        "G_IIc": ASSUMED_TOUGHNESS,
    }
    lap = Lap(
        overlap=float(row["overlap_mm"]),
        width=float(row["width_mm"]),
        bondline=float(row["bondline_mm"]),
        thickness=float(row["adherend_thickness_mm"]),
        **adherend,
        **properties | adhesive,
    )
    free_length = float(row.get("free_length_mm") or row["free_length_derived_mm"])
    return LapTest(f"{lap.overlap:g} × {lap.bondline:g}", lap, free_length, load)


def steel_series():
    # These are the properties of the named adhesive araldite-av138.
    av138 = {"adhesive_E": 4890, "shear_strength": 25.1, "tensile_strength": 36.49}
    av138 |= {"G_Ic": 0.2, "G_IIc": 0.38}
    ductile = {"G_Ic": DUCTILE_TOUGHNESS, "G_IIc": DUCTILE_TOUGHNESS}
    for name, adhesive, fitted in [
        ("AV138", av138, None),
        ("EA 9321", {}, "G_Ic"),
        ("EA 9361", ductile, "shear_yield"),
    ]:
        tests = [
            lap_test(row, 1000 * float(row["load_mean_kN"]), STEEL, **adhesive)
            for row in read("steel")
            if name in row["adhesive"]
        ]
        yield Series(f"steel, {name}", {"name": "steel"}, tests, fitted)


def aluminium_series():
    rows = read("aluminium")
    first = rows[0]
    adherend = {"E": float(first["adherend_E_MPa"]), "nu": float(first["adherend_nu"])}
    substrate = {
        "E": f"{adherend['E']} MPa",
        "nu": adherend["nu"],
        "yield_stress": f"{first['adherend_yield_MPa']} MPa",
        "ultimate_stress": f"{first['adherend_ultimate_MPa']} MPa",
        "elongation": f"{first['adherend_elongation_pct']}%",
        "may_yield": True,
    }
    tests = [lap_test(row, float(row["load_N"]), adherend) for row in rows]
    return Series("aluminium", substrate, tests, "G_Ic")


def carbon_series():
    rows = read("carbon")
    first = rows[0]
    substrate = {name: f"{first[f'{name}_MPa']} MPa" for name in ("E1", "E2", "G12")}
    substrate["nu12"] = first["nu12"]
    adherend = {"E": float(first["E1_MPa"]), "nu": 0.0}  # nu12 nu21 is below 0.01
    adhesive = {
        "shear_strength": float(first["adhesive_shear_strength_MPa"]),
        "G_Ic": float(first["G_Ic_N_per_mm"]),
        "G_IIc": float(first["G_IIc_N_per_mm"]),
    }
    tests = [
        lap_test(row, 1000 * float(row["load_one_curve_kN"]), adherend, **adhesive) for row in rows
    ]
    return Series("carbon", substrate, tests)


def config_of(series):
    test = series.tests[0]
    lap = test.lap
    layer = {
        "E": f"{lap.adhesive_E} MPa",
        "nu": lap.adhesive_nu,
        "shear_yield": f"{lap.shear_strength} MPa",
        "tensile_yield": f"{lap.tensile_strength} MPa",
        "G_Ic": f"{lap.G_Ic} N/mm",
        "G_IIc": f"{lap.G_IIc} N/mm",
    }
    geometry = {
        "specimen": "single-lap",
        "substrate_thickness": f"{lap.thickness} mm",
        "width": f"{lap.width} mm",
        "free_length": f"{test.free_length} mm",
    }
    return {"materials": {"substrate": series.substrate, "layer": layer}, "geometry": geometry}


def table_of(tests):
    return {
        "overlap [mm]": [test.lap.overlap for test in tests],
        "thickness [mm]": [test.lap.bondline for test in tests],
    }


def by_failmap(series, test, others, changes=None):
    """Predict a test, with the best fit to the others of any property that is not known."""
    changes = dict(changes or {})
    if series.fitted:
        loads = {"failure_force [N]": [other.load for other in others]}
        fit = failmap.fit(config_of(series), table_of(others) | loads, [series.fitted])
        changes["materials.layer"] = fit.material()
    config = failmap.load(config_of(series), changes)
    (result,) = failmap.assess_many(config, table_of([test]))
    return result.capacity_N


def by_formula(criterion, test, others):
    """Predict a test. The critical value is 1, or else the geometric mean over the others."""
    logarithms = [math.log(criterion(other.lap, other.load)) for other in others]
    return failure_load(criterion, test.lap, math.exp(np.mean(logarithms or [0])))


def ratios_of(series):
    """Return measured over predicted load, for each test (rows) and each method (columns)."""
    rows = []
    for test in series.tests:
        others = [other for other in series.tests if other is not test and series.fitted]
        predicted = [by_failmap(series, test, others)]
        predicted += [by_formula(criterion, test, others) for criterion in CRITERIA.values()]
        rows.append(test.load / np.array(predicted))
        loads = [f"{load / 1000:.2f}" for load in (test.load, predicted[0])]
        cells = [series.name, test.label, *loads, *(f"{ratio:.2f}" for ratio in rows[-1])]
        print(f"| {' | '.join(cells)} |", flush=True)
    return np.array(rows)


def print_summary(name, ratios):
    errors = np.sqrt(np.mean(np.log(ratios) ** 2, axis=0))
    cells = [
        f"{column.min():.2f} to {column.max():.2f}; {error:.2f}"
        for column, error in zip(ratios.T, errors, strict=True)
    ]
    print(f"| {name} | {len(ratios)} | {' | '.join(cells)} |")


def draw(all_series, ratios, folder):
    figure = Figure(figsize=(7.5, 4.8), layout="constrained")
    ax = figure.add_subplot(yscale="log", ylabel="measured over predicted load")
    ax.axhspan(0.2, 1, color="#f1f2f4", zorder=0)
    ax.axhline(1, color=look.INK, linewidth=0.8)
    ax.text(0.01, 0.04, "unsafe", transform=ax.transAxes, color=look.GREY)

    x = np.arange(len(ratios))
    styles = [
        ("o", look.BLUE, look.BLUE),
        ("s", look.GREY, "none"),
        ("^", look.VERMILION, "none"),
        ("^", look.VERMILION, look.VERMILION),
        ("D", look.INK, "none"),
        ("D", look.INK, look.INK),
    ]
    for method, column, (marker, colour, face) in zip(METHODS, ratios.T, styles, strict=True):
        size, offset = (7, -0.15) if method == "failmap" else (4.5, 0.15)
        ax.plot(
            x + offset, column, marker, color=colour, markerfacecolor=face, ms=size, label=method
        )

    start = -0.5
    for series in all_series:
        end = start + len(series.tests)
        title = f"{series.name.replace(', ', ',' + chr(10))}\n({series.fitted or 'no fit'})"
        title = title.replace("G_Ic", r"$G_\mathrm{Ic}$ fitted")
        title = title.replace("shear_yield", r"$\tau_y$ fitted")
        position = {"transform": ax.get_xaxis_transform(), "ha": "center", "va": "bottom"}
        ax.text((start + end) / 2, 1.01, title, fontsize=9, **position)
        ax.axvline(end, color=look.GREY, linewidth=0.5)
        start = end
    labels = [test.label for series in all_series for test in series.tests]
    ax.set_xticks(x, labels, rotation=90)
    ticks = [0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5]
    ax.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    ax.minorticks_off()
    ax.set(xlim=(-0.5, start), ylim=(0.2, 5), xlabel="overlap × bondline thickness, mm")
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(folder / "single-laps.png", dpi=200)


def main(folders):
    all_series = [*steel_series(), aluminium_series(), carbon_series()]
    print(f"| series | joint | measured, kN | failmap, kN | {' | '.join(METHODS)} |")
    by_series = [ratios_of(series) for series in all_series]
    print("\nThe range, and the root mean square of ln(measured/predicted):")
    for series, ratios in zip(all_series, by_series, strict=True):
        print_summary(series.name, ratios)
    print_summary("all", np.vstack(by_series))

    print("\nWith a triangular law, where nothing is fitted:")
    triangular = {"materials.layer.softening": "triangular"}
    for series in all_series:
        if not series.fitted:
            ratios = [test.load / by_failmap(series, test, [], triangular) for test in series.tests]
            print(series.name, np.round(ratios, 2))

    for folder in folders:
        with look.page_style(None):
            draw(all_series, np.vstack(by_series), Path(folder))


if __name__ == "__main__":
    runtime.tune()
    warnings.simplefilter("ignore", failmap.FailmapWarning)
    main(sys.argv[1:])
