"""Specimens, scatter and fits, as whole processes."""

import csv
import io
import random
import subprocess
import sys

from commands import DEFAULT_PLOT, JOINT
from measure import CONFIGS, FOLDER, compare, failmap, ratio, report

LAP, PULL, PATCH = (
    CONFIGS / "specimens" / f"{name}.yaml" for name in ("single-lap", "strip-on-base", "patch")
)
LONGER = "--set=geometry.overlap=50 mm"


def laps():
    calls = {
        "a single lap's capacity": (failmap("assess", LAP, LONGER, "--set=joint.force=null"), ""),
        "the same under a load, with `--plot`": (failmap("assess", LAP, LONGER, "--plot"), "<= 3"),
        "its whole map": (failmap("plot", LAP, LONGER), "<= 6"),
    }
    default, *costs = compare(DEFAULT_PLOT, *(call for call, _ in calls.values()), rounds=3)
    for (what, (_, target)), cost in zip(calls.items(), costs, strict=True):
        ratio(f"{what}, over the default `plot`", cost, default, target)
    report("their largest memory, MB", max(cost.megabytes for cost in costs), "<= 1000")


def _laminates(repeats):
    """Eight plies for each repeat."""
    substrate = (
        f"--set=materials.substrate={{name: carbon-t300-914, layup: '[0/+-45/90]{repeats}s'}}"
    )
    return failmap("assess", LAP, LONGER, substrate, "--set=joint.force=null")


def composites():
    """Each is of a capacity, with no load given. A change of temperature adds the search for the
    critical one.
    """
    unloaded = "assess", PATCH, "--set=materials.substrate.interlaminar=null"
    heated, plain = (
        failmap(*unloaded, f"--set=joint={each}")
        for each in ("{temperature_change: -90 K}", "null")
    )
    default, few, many, heated, plain = compare(
        DEFAULT_PLOT, _laminates(2), _laminates(32), heated, plain, rounds=3
    )
    ratio("a lap of two 16-ply laminates, over the default `plot`", few, default, "<= 2.5")
    report("its memory, MB", few.megabytes, "<= 600")
    ratio("the same with 256 plies, over 16", many, few, "<= 16")
    ratio("a change of temperature, over none", heated, plain, "<= 1.3")


def followed():
    """Each is of a capacity, with no load given."""
    lap = "assess", LAP, LONGER, "--set=joint.force=null", "--set=materials.layer.basis=ultimate"
    metal = (
        "--set=materials.substrate="
        "{name: aluminium, yield_stress: 262 MPa, may_yield: true, hardening: 400 MPa}"
    )
    calls = failmap(*lap, "--set=materials.layer.softening=triangular"), failmap(*lap, metal)
    default, softening, yielding = compare(DEFAULT_PLOT, *calls, rounds=3)
    ratio("a softening lap's capacity, over the default `plot`", softening, default, "<= 2")
    ratio("a yielding lap's capacity, over the default `plot`", yielding, default, "<= 4")
    report("their largest memory, MB", max(softening.megabytes, yielding.megabytes), "<= 600")


def scatter():
    plate = {
        "materials.substrate.E": "210 GPa ± 3%",
        "materials.layer.E": "4890 ± 810 MPa",
        "materials.layer.toughness": "0.38 ± 0.03 N/mm",
        "geometry.thickness": "3 ± 0.2 mm",
        "geometry.substrate_thickness": "25 ± 0.5 mm",
    }
    lap = {
        "materials.layer": "{name: araldite-2015, scatter: true, E: 1850 MPa}",
        "joint.force": "10 kN ± 8%",
    }
    options = ([f"--set={key}={value}" for key, value in each.items()] for each in (plate, lap))
    calls = failmap("assess", JOINT, *next(options)), failmap("assess", LAP, LONGER, *next(options))
    default, of_plate, of_lap = compare(DEFAULT_PLOT, *calls, rounds=3)
    ratio(
        "a centre crack with five scattered inputs, over the default `plot`",
        of_plate,
        default,
        "<= 6",
    )
    ratio(
        "a lap with scattered strengths, toughnesses and load, over the default `plot`",
        of_lap,
        default,
        "<= 20",
    )


def made_up_tests(name, joint, header, rows):
    """Write a table of tests that fail at the `joint`'s own capacity, with 5% of noise."""
    path = FOLDER / name
    designs = list(dict.fromkeys(rows))
    path.write_text("\n".join([header, *designs]))
    command = [sys.executable, "-m", "failmap", "assess", *joint, "--joints", path]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    results = csv.DictReader(io.StringIO(output))
    capacities = {
        design: float(result["capacity_N"]) for design, result in zip(designs, results, strict=True)
    }
    noise = random.Random(0)
    lines = [f"{row},{capacities[row] * noise.lognormvariate(0, 0.05)}" for row in rows]
    path.write_text("\n".join([f"{header},failure_force [N]", *lines]))
    return path


def _fit_of(name, sizes, width_sd=0.0):
    """Return the call that fits pull tests of these sizes, from guesses 50% and 80% off."""
    joint = (PULL, "--set=joint=null", "--set=geometry.width=50 mm")
    path = made_up_tests(name, joint, "overlap [mm],thickness [mm]", sizes)
    header, *rows = path.read_text().splitlines()
    widths = random.Random(1)
    lines = [f"{header},width [mm]"]
    for row in rows:
        size, force = row.rsplit(",", 1)
        width = round(widths.gauss(50, width_sd), 2)
        lines.append(f"{size},{float(force) * width / 50},{width}")
    path.write_text("\n".join(lines))
    guesses = "--set=materials.layer={name: araldite-2015, shear_yield: 22 MPa, toughness: 1 N/mm}"
    return failmap("fit", *joint[:2], guesses, "--tests", path, "--fit=shear_yield,toughness")


def fit_of_pull_tests():
    """Return the call that fits twenty pull tests, of which no two are alike."""
    return _fit_of("pulls.csv", [f"{20 * 1.16**i:.0f},{0.9 + 0.01 * i:.2f}" for i in range(20)])


def fit():
    designs = ["20,1", "50,1", "130,1", "330,1"]
    many, few = compare(
        _fit_of("many.csv", 50 * designs, 0.3), _fit_of("few.csv", 5 * designs, 0.3), rounds=3
    )
    ratio(
        "a fit to 200 tests of four designs, each with its measured width, over one to 20",
        many,
        few,
        "<= 1.5",
    )


def designing():
    """The plate's design map, and the lap's overlap."""
    calls = (
        failmap("plot", CONFIGS / "design-map-plate.yaml"),
        failmap("size", CONFIGS / "design-map.yaml", "--for=geometry.overlap"),
    )
    default, of_plate, sizing = compare(DEFAULT_PLOT, *calls, rounds=3)
    ratio("a centre crack's design map, over the default `plot`", of_plate, default, "<= 3")
    ratio("`size` of a lap's overlap, over the default `plot`", sizing, default, "<= 5")
