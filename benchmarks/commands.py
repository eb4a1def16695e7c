"""Whole processes, as users run them."""

from measure import (
    CONFIGS,
    ENVIRONMENT,
    FOLDER,
    busy_cores,
    compare,
    failmap,
    python,
    ratio,
    report,
)

MAP, JOINT = CONFIGS / "paper-map.yaml", CONFIGS / "joint.yaml"
THICK = "--set=geometry.substrate_thickness=null"
DEFAULT_PLOT = failmap("plot", MAP)
EMPTY_AXES = """
from matplotlib.figure import Figure
figure = Figure(figsize=(6.5, 5.6))
figure.add_subplot(xscale="log", yscale="log", xlim=(1e-2, 1e4), ylim=(1e-3, 1e2),
    xlabel="$a/h$", ylabel="$l_s/h$")
figure.savefig("empty.png", dpi=200)
"""


def grid(rows, columns):
    return f"--set=grid.a_over_h.points={rows}", f"--set=grid.ls_over_h.points={columns}"


def start_up():
    ratio(
        "default `plot` over saving empty log axes",
        *compare(DEFAULT_PLOT, python("-c", EMPTY_AXES), rounds=11),
        "<= 1.5",
    )
    point = failmap("table", "--set=grid.a_over_h=10", "--set=grid.ls_over_h=0.1")
    ratio(
        "`table` of one point over `import numpy`",
        *compare(point, python("-c", "import numpy"), rounds=15),
        "<= 4",
    )


def streaming():
    large, small = compare(
        failmap("table", *grid(10_000, 1000)), failmap("table", *grid(1000, 1000)), rounds=1
    )
    ratio("`table` of ten million cells over one million", large, small, "<= 11")
    report("its memory, MB", large.megabytes, "<= 300")


def full_field():
    plots = [
        failmap("plot", MAP, "--model=full-field", f"--set=geometry.h_over_W={each}")
        for each in (0, 1e-2, 1e-4, 1e-6)
    ]
    closed, *full = compare(DEFAULT_PLOT, *plots)
    for name, cost in zip(("→ 0", "= 1e-2", "= 1e-4", "= 1e-6"), full, strict=True):
        ratio(f"full-field `plot`, h/W {name}, over the default", cost, closed, "<= 2.5")
    report("their largest memory, MB", max(cost.megabytes for cost in full), "<= 500")
    tables = [
        failmap("table", f"--model={model}", *grid(2000, 2000))
        for model in ("full-field", "closed-form")
    ]
    ratio(
        "2000 x 2000 full-field `table` over the closed form's, which is nearly all writing",
        *compare(*tables, rounds=1),
    )


def plates():
    maps = {
        f"{loading}, H/h = {depth}, h/W = {width}": failmap(
            "plot",
            MAP,
            "--model=full-field",
            f"--set=loading={loading}",
            f"--set=geometry={{h_over_W: {width}, substrate_thickness_over_h: {depth}}}",
        )
        for loading, depth, width in (
            ("shear", 1, 0),
            ("shear", 100, 1e-4),
            ("tension", 1, 0),
            ("tension", 10, 1e-3),
            ("tension", 1e4, 0),
        )
    }
    default, *costs = compare(DEFAULT_PLOT, *maps.values())
    for name, cost in zip(maps, costs, strict=True):
        ratio(f"full-field `plot`, {name}, over the default", cost, default, "<= 2")


def bondlines():
    lines = (f"{0.1 * 50 ** (i / 199):.5f},{5 + 7 * i % 36}\n" for i in range(200))
    (FOLDER / "bondlines.csv").write_text(
        "thickness [mm],crack_half_length [mm]\n" + "".join(lines)
    )
    table = ("assess", JOINT, "--joints=bondlines.csv", "--jobs=1")
    default, given, sought = compare(
        DEFAULT_PLOT, failmap(*table), failmap(*table, THICK), rounds=3
    )
    ratio(
        "200 joints, with layers from 0.1 to 5 mm, on one core, over the default `plot`",
        given,
        default,
        "<= 12",
    )
    ratio("the same, finding each critical substrate thickness", sought, default, "<= 12")


def sweeps():
    def sweep(cases, *options):
        return failmap(
            "plot",
            MAP,
            f"--sweep=materials.modulus_ratio={{min: 2, max: 1000, points: {cases}}}",
            *options,
        )

    def loop():
        for i in range(24):
            failmap("plot", MAP, f"--set=materials.modulus_ratio={2 + 40 * i}")()

    one, two = compare(sweep(24, "--jobs=1"), sweep(24, "--jobs=2"), rounds=3)
    ratio("a shell loop of 24 maps over their sweep", *compare(loop, sweep(24), rounds=1), ">= 3")
    ratio("the sweep with `--jobs 1` over `--jobs 2`", one, two, ">= 1.6")
    (many,) = compare(sweep(240, "--jobs=2"), rounds=1)
    report(
        "memory of the largest process, 240 cases over 24",
        many.megabytes / two.megabytes,
        "<= 1.2",
        f"{many.megabytes:.0f} / {two.megabytes:.0f} MB",
    )


def assess():
    (FOLDER / "cracks.csv").write_text(
        "crack_half_length [mm]\n" + "".join(f"{0.04 * (i + 1):.2f}\n" for i in range(10_000))
    )
    calls = [
        failmap("assess", JOINT, *options)
        for options in ([], [THICK], ["--joints=cracks.csv"], ["--joints=cracks.csv", THICK])
    ]
    plot, one, sought, many, many_sought = compare(DEFAULT_PLOT, *calls, rounds=3)
    ratio("`assess` of one joint over the default `plot`", one, plot, "<= 1.2")
    ratio("the same, finding the critical substrate thickness", sought, plot, "<= 2.5")
    ratio("`assess` of 10,000 crack sizes over one", many, one, "<= 4")
    ratio("the same, finding each critical substrate thickness", many_sought, sought, "<= 5")


def reading():
    def table(count):
        lines = (f"J{i};{1 + i * 0.004:.4f};{5 + i % 9}\n".replace(".", ",") for i in range(count))
        (FOLDER / f"{count}.csv").write_text(
            "id;crack_half_length [mm];shear_stress [MPa]\n" + "".join(lines)
        )
        return failmap("assess", JOINT, f"--joints={count}.csv", "--dry-run")

    one, some, many = compare(table(1), table(10_000), table(100_000), rounds=3)
    many, some = many.seconds - one.seconds, some.seconds - one.seconds
    report(
        "reading 100,000 rows over 10,000, less start-up",
        many / some,
        "<= 12",
        f"{many:.3g} / {some:.3g}",
    )


def library():
    """With BLAS's threads left at their default, as in a notebook, and with the other cores
    busy.
    """
    threads = {key: value for key, value in ENVIRONMENT.items() if not key.endswith("_THREADS")}
    call = python("-c", f"import failmap; failmap.assess({str(JOINT)!r})", environment=threads)
    with busy_cores():
        ratio(
            "`failmap.assess` over the command, on a busy machine",
            *compare(call, failmap("assess", JOINT)),
            "<= 1.3",
        )


def semi_infinite():
    kinds = ("tip-stress", "mode-mix", "plastic-zone")
    figures = {f"`{kind}`": failmap("plot", CONFIGS / f"{kind}.yaml") for kind in kinds}
    figures["`plastic-zone` at c/h = 0.001"] = failmap(
        "plot", CONFIGS / "plastic-zone.yaml", "--set=geometry.c_over_h=0.001"
    )
    plot, *costs = compare(DEFAULT_PLOT, *figures.values())
    for name, cost in zip(figures, costs, strict=True):
        ratio(f"{name}, four ratios, over the default `plot`", cost, plot, "<= 3")
