"""Print the measurements of docs/theory/verification.md for specimens, scatter and fits. Give names
to run only those.
"""

import sys
import warnings
from importlib import import_module
from pathlib import Path

import numpy as np

import failmap
from failmap import runtime
from failmap.specimens import SPECIMENS

# The joints are those of the tests.
TESTS = Path(__file__).parent.parent / "tests"
sys.path += [str(TESTS / folder) for folder in ("", "fit", "joint")]
joints, support, fits, scattered = map(
    import_module, ("joints", "support", "test_fit", "test_probability")
)


def references():
    rows = support.reference("specimens")
    found = [failmap.assess(joints.of_reference(row)) for row in rows]
    pairs = list(zip(found, rows, strict=True))
    print(
        "capacity:", max(abs(each.capacity_N / row["capacity_N_per_mm"] - 1) for each, row in pairs)
    )
    print(
        "share:",
        max(
            abs(each.shear_share - row["shear_share"])
            for each, row in pairs
            if row["shear_share"] != ""
        ),
    )
    both = support.reference("combined")
    print(
        "both:",
        max(
            abs(failmap.assess(joints.of_reference(row)).reserve_factor / row["reserve_factor"] - 1)
            for row in both
        ),
    )


def real_materials():
    rows = [
        row
        for row in support.real_materials("composite", "height", "temperature")
        if row["capacity_N"]
    ]
    found = [failmap.assess(row["config"]) for row in rows]
    for name in ("capacity_N", "travel_mm", "shear_share"):
        pairs = [(getattr(each, name), row[name]) for each, row in zip(found, rows, strict=True)]
        print(
            name,
            max(abs(own - other) / (1 if name == "shear_share" else other) for own, other in pairs),
        )


def three_dimensions():
    """Against code_aster: capacity and travel in 3D, and capacity in plane strain."""
    for row in support.json_lines("three_dimensions"):
        config = row["config"]
        default = failmap.assess(config)
        held = failmap.assess(failmap.load(config, {"geometry.section": "plane-strain"}))
        errors = {
            "3D capacity": default.capacity_N / row["capacity_N"],
            "3D travel": default.travel_mm / (row["travel_mm"] or np.nan),
            "plane strain over 3D": held.capacity_N / row["capacity_N"],
            "plane strain": held.capacity_N / row["plane_strain_N"],
        }
        joint = config["geometry"]["specimen"], config["geometry"]["width"], default.section
        print(*joint, default.temperature_change_K, end=": ")
        print(", ".join(f"{name} {ratio - 1:+.1%}" for name, ratio in errors.items()), flush=True)


def meshes():
    """Against a mesh one and a half times as fine."""
    changes = {}
    for joint in (
        joints.ordinary(i + 5 * n, name) for i, name in enumerate(SPECIMENS) for n in range(20)
    ):
        usual, fine = (failmap.assess(joint | {"fe": {"refinement": each}}) for each in (1, 1.5))
        name = (
            "warned of"
            if "not at an end" in " ".join(usual.warnings)
            else joint["geometry"]["specimen"]
        )
        changes.setdefault(name, []).append(abs(usual.capacity_N / fine.capacity_N - 1))
    for name, each in changes.items():
        print(f"{name} ({len(each)}): median {np.median(each):.1e}, greatest {max(each):.1e}")


def probabilities():
    errors = []
    for name in ("lognormal", "normal", "weibull"):
        law, given = (
            scattered.law(name, 0.38, 0.04),
            {"mean": "0.38 N/mm", "sd": "0.04 N/mm", "distribution": name},
        )
        for wanted in np.geomspace(1e-8, 0.5, 9):
            load = scattered.assess(
                scattered.PLATE, {scattered.G_II: f"{law.ppf(wanted)} N/mm"}
            ).tau_f_MPa
            found = scattered.assess(
                scattered.PLATE, {scattered.G_II: given, "joint.shear_stress": f"{load} MPa"}
            )
            errors.append(abs(found.probability_of_failure / wanted - 1))
    print("toughness alone:", max(errors))
    found, exact, stated = np.transpose([scattered.against_quadrature(seed) for seed in range(60)])
    print("one input and the load:", np.abs(found / exact - 1).max())
    print("within twice the stated error:", np.mean(np.abs(found - exact) < 2 * stated))


def coverage():
    exact, covered = fits.strengths(), []
    for seed in range(300):
        found = failmap.fit(fits.PLATE, fits.table(fits.noisy(exact, seed)), fits.BOTH).fitted
        covered.append(
            [
                (found[word].low or 0) < joints.BRITTLE[word] < (found[word].high or np.inf)
                for word in fits.BOTH
            ]
        )
    print(dict(zip(fits.BOTH, np.mean(covered, axis=0).tolist(), strict=True)))


def softening_map():
    """A grid of three rows at one crack is solved directly, and a large one is interpolated."""
    changes = {"geometry.overlap": "50 mm", "materials.layer.softening": 1}
    lap = failmap.load(TESTS.parent / "configs" / "specimens" / "single-lap.yaml", changes)

    def capacities(cracks, fracture_lengths):
        grid = {"grid.a_over_h": list(cracks), "grid.ls_over_h": list(fracture_lengths)}
        return failmap.table(failmap.load(lap, grid))["capacity_N"]

    cracks = [*np.geomspace(0.1, 60, 14).tolist(), *np.linspace(66, 112.5, 13).tolist()]
    rows = np.geomspace(0.1, 1e3, 57)
    direct = [capacities([a], three) for a in cracks for three in rows.reshape(-1, 3).tolist()]
    errors = np.abs(capacities(cracks, rows.tolist()) / np.concatenate(direct) - 1)
    print(errors.size, "cells; greatest:", errors.max(), "19 in 20:", np.percentile(errors, 95))


if __name__ == "__main__":
    runtime.tune()
    warnings.simplefilter("ignore", failmap.FailmapWarning)
    measurements = [references, real_materials, three_dimensions, probabilities, meshes]
    for each in (*measurements, coverage, softening_map):
        if each.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print(f"== {each.__name__}", flush=True)
            each()
