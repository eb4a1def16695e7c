"""Print the measurements of docs/theory/verification.md. Give names, such as `centre_crack`, to run
only those.
"""

import csv
import itertools
import sys
from pathlib import Path

import numpy as np

import failmap
from failmap import Joint, crack_tip
from failmap.loading import Loading
from failmap.sandwich import models
from failmap.sandwich.full_field import path_integration, plastic_zone
from failmap.sandwich.full_field.elastic_crack import CentreCrack
from failmap.sandwich.full_field.families import CrackFamily
from failmap.sandwich.full_field.galerkin import Resolution
from failmap.sandwich.full_field.semi_infinite import POINTWISE, SemiInfiniteCrack
from failmap.sandwich.models.base import Model, Settings

WORDS = ("regime", "status", "loading")
FULL = {"model": "full-field"}


def reference(name):
    """Each row's joint, and its numbers."""
    with (Path(__file__).parent.parent / "tests" / "data" / f"{name}.csv").open() as file:
        for text in csv.DictReader(file):
            row = {key: float(value) for key, value in text.items() if key not in WORDS and value}
            row["loading"] = text.get("loading")
            nu = row.get("nu_substrate", row.get("nu")), row.get("nu_layer", row.get("nu"))
            yield (
                Joint(
                    row["modulus_ratio"],
                    *nu,
                    row.get("h_over_W", 0),
                    row.get("c_over_h", 0.5),
                    row.get("substrate_thickness_over_h"),
                ),
                row,
            )


def worst(what, pairs, relative=True):
    errors = [
        np.max(np.abs(found - exact) / (np.abs(exact) if relative else 1)) for found, exact in pairs
    ]
    print(f"{what}: {max(errors):.1e}", flush=True)


def random_joints(count, centre):
    """The corners of the range of materials, then seeded random joints."""
    rng = np.random.default_rng(0)
    materials = [
        (ratio, *nu) for ratio in (0.01, 1e6) for nu in ((0, 0), (0, 0.5), (0.5, 0), (0.5, 0.5))
    ]
    materials += [(10 ** rng.uniform(-2, 6), *rng.uniform(0, 0.5, 2)) for _ in range(count - 8)]
    for i, each in enumerate(materials):
        yield (
            Joint(*each, (i % 3 > 0) * 10 ** rng.uniform(-6, 0))
            if centre
            else Joint(*each, 0, 10 ** rng.uniform(-3, -0.3))
        )


def strengths(name, **options):
    return [
        (failmap.strength(joint, row["a_over_h"], row["ls_over_h"], **options), row)
        for joint, row in reference(name)
    ]


def centre_crack():
    worst(
        "closed form",
        [(s.tau_f_over_tau_y, row["tau_f_over_tau_y"]) for s, row in strengths("closed_form")],
    )
    found = strengths("full_field", **FULL)
    worst("strength", [(s.tau_f_over_tau_y, row["tau_f_over_tau_y"]) for s, row in found])
    worst("Rp", [(s.rp_over_h, row["rp_over_h"]) for s, row in found])
    worst(
        "K",
        [
            (failmap.k_calibration(j, row["a_over_h"], **FULL), row["tau_bar"])
            for j, row in reference("k_calibration")
        ],
    )
    a, ls = np.geomspace(1e-4, 1e6, 41)[:, None], np.geomspace(1e-4, 1e6, 43)
    worst(
        "eq. 36",
        [
            [
                failmap.strength(Joint(1), a, ls, model=m).tau_f_over_tau_y
                for m in ("full-field", "closed-form")
            ]
        ],
    )
    a = np.array([0.01, 10, 50, 99, 99.9999])
    worst(
        "periodic K",
        [
            (
                failmap.k_calibration(Joint(1, h_over_W=0.01), a, **FULL),
                (200 * np.tan(np.pi * a / 200)) ** -0.5,
            )
        ],
    )
    loads, zones, rises = [], [], [0]
    for joint in random_joints(60, centre=True):
        a = np.geomspace(1e-4, min(1e6, 0.9 * joint.half_width), 40)
        a = (
            np.append(a, joint.half_width * (1 - np.geomspace(1e-2, 1e-9, 4)))
            if joint.h_over_W
            else a
        )
        coarse, plate = (
            failmap.strength(joint, a[:, None], ls, **FULL),
            path_integration.PathIntegrator(
                CrackFamily(joint, Loading.SHEAR, Resolution(0.55, 0.08, 0.125))
            ),
        )
        row = np.repeat(np.arange(a.size), ls.size)
        t, z = plate.paths(a).at_ls(row, np.tile(ls, a.size))
        clear = t < 0.99 * joint.ligament(a[row])
        loads.append((coarse.tau_f_over_tau_y.ravel(), t))
        zones.append((coarse.rp_over_h.ravel()[clear], plate.zone_length(a[row], z)[clear]))
        rises.append((np.diff(coarse.tau_f_over_tau_y, axis=0) / coarse.tau_f_over_tau_y[1:]).max())
    worst("strength, against a finer solve", loads)
    worst("Rp below 99% of the limit load, against a finer solve", zones)
    print(f"largest rise of strength with a: {max(rises):.1e}")


def plates():
    def solved(joint, row):
        return failmap.strength(
            joint, row["a_over_h"], row["ls_over_h"], loading=row["loading"], **FULL
        )

    found = [(solved(joint, row), row) for joint, row in reference("plates")]
    worst("strength", [(s.tau_f_over_tau_y, row["strength_over_yield"]) for s, row in found])
    worst("Rp", [(s.rp_over_h, row["rp_over_h"]) for s, row in found])
    ls, rng = np.geomspace(1e-4, 1e6, 43), np.random.default_rng(1)
    for loading, least, most_nu, widest in (
        (Loading.SHEAR, 0.01, 0.5, 1e6),
        (Loading.TENSION, 0.1, 0.45, 1000),
    ):
        cases = list(itertools.product((least, 1e6), (0, most_nu), (0, 1, 1 / widest), (1,)))
        for i in range(18):
            ratio, depth, width = 10 ** rng.uniform([np.log10(least), 0, 0], [6, 6, 6])
            cases.append(
                (ratio, rng.uniform(0, most_nu), (i % 3 > 0) / min(width, widest * depth), depth)
            )
        pairs = []
        for ratio, nu, h_over_W, depth in cases:
            joint = Joint(ratio, 0.3, nu, h_over_W, 0.5, depth)
            a = np.geomspace(1e-4, min(1e6, 0.99 * joint.half_width), 30)
            fine = path_integration.PathIntegrator(
                CrackFamily(joint, loading, Resolution(0.55, 0.08, 0.125))
            ).paths(a)
            standard = failmap.strength(
                joint, a[:, None], ls, loading=loading, **FULL
            ).tau_f_over_tau_y
            pairs.append(
                (
                    standard.ravel(),
                    fine.at_ls(np.repeat(np.arange(a.size), ls.size), np.tile(ls, a.size))[0],
                )
            )
        worst(f"strength in {loading}, against a finer solve", pairs)


def convergence():
    for spacing in (1.6, 1.2, 1.0, 0.8, 0.6):
        worst(
            f"G at rate spacing {spacing}",
            [
                (
                    CentreCrack(Joint(1), 1, 1, Resolution(rates=spacing)).energy_release_rate,
                    np.pi / 2,
                )
            ],
        )
    ls = np.geomspace(0.01, 3, 200)
    for spacing in (1.0, 0.5, 0.25):
        t = (
            path_integration.PathIntegrator(
                CrackFamily(Joint(1), Loading.SHEAR, Resolution(lengths=spacing))
            )
            .paths(np.ones(1))
            .at_ls(np.zeros(ls.size, int), ls)[0]
        )
        worst(
            f"strength at length spacing {spacing}",
            [(t, 2 / np.pi * np.arccos(np.exp(-(np.pi**2) * ls / 8)))],
        )
    for refinement in (0.5, 1, 2, 4):
        model = models.build(
            Model,
            "fe-strip-yield",
            Joint(1, h_over_W=0.1),
            Settings(edges="periodic", refinement=refinement),
        )
        worst(
            f"FE K at refinement {refinement}",
            [(model.tau_bar(np.array([3.0])), (20 * np.tan(0.15 * np.pi)) ** -0.5)],
        )


def semi_infinite():
    worst(
        "mode mix, absolute",
        [(failmap.mode_mix(j), row["opening_over_sliding"]) for j, row in reference("mode_mix")],
        False,
    )
    worst(
        "Rp",
        [
            (failmap.plastic_zone(j, row["k_remote"]), row["rp_over_h"])
            for j, row in reference("plastic_zone")
        ],
    )
    joints, k, x = (
        list(random_joints(20, centre=False)),
        np.geomspace(1e-2, 1e4, 80),
        np.geomspace(1e-8, 1e10, 60),
    )
    worst(
        "eq. 1",
        [
            (
                np.hypot(*SemiInfiniteCrack(j, 1e-9, 1, POINTWISE).tip_intensities()),
                crack_tip.k_tip_ratio(j),
            )
            for j in joints
        ],
    )
    worst(
        "eq. 5 at 1e10 h",
        [(failmap.tip_stress(j, 1e10), crack_tip.outer_stress(1e10)) for j in joints],
    )
    finer = [SemiInfiniteCrack(j, 1e-10, 1e10, Resolution(0.38, 0.08)) for j in joints]
    worst(
        "stress, against a finer solve",
        [(failmap.tip_stress(each.joint, x), each.shear_stress(x)) for each in finer],
    )
    angles = [
        (failmap.mode_mix(each.joint, x), np.divide(*each.displacement(x)[::-1])) for each in finer
    ]
    worst("phase angle in degrees, against a finer solve", np.degrees(np.arctan(angles)), False)
    zones = [
        (failmap.plastic_zone(j, k), plastic_zone.zone_length(j, k, Resolution(0.52, 0.08, 0.125)))
        for j in joints
    ]
    worst("Rp, against a finer solve", zones)


def strip_yield_elements():
    elements = {"model": "fe-strip-yield"}
    found = strengths("free_edges", **elements)
    worst("free edges, strength", [(s.tau_f_over_tau_y, row["tau_over_tau_y"]) for s, row in found])
    worst("free edges, Rp", [(s.rp_over_h, row["rp_over_h"]) for s, row in found])
    worst(
        "free edges, K",
        [
            (failmap.k_calibration(j, r["a_over_h"], **elements), r["elastic_tau_bar"])
            for j, r in reference("free_edges")
        ],
    )
    cases = [
        (Joint(10, h_over_W=0.01), 1),
        (Joint(1000, 0.22, 0.45, 0.01), 50),
        (Joint(0.1, 0, 0.49, 1), 0.9),
        (Joint(100), 42),
    ]
    cases += [
        (Joint(1e4, 0.49, 0.49, 1e-4), 0.01),
        (Joint(1e4, 0, 0.49, 1e-4), 9000),
        (Joint(1e4), 1e4),
        (Joint(0.1), 0.85),
    ]
    both, ls = (elements | {"edges": "periodic"}, FULL), np.geomspace(1e-4, 1e6, 60)
    worst(
        "periodic, strength",
        [[failmap.strength(j, a, ls, **each).tau_f_over_tau_y for each in both] for j, a in cases],
    )
    shares = np.array([0.15, 0.5, 0.95])
    worst(
        "periodic, ls",
        [
            [failmap.required_ls(j, a, shares * j.ligament(a), **each) for each in both]
            for j, a in cases
        ],
    )
    worst("periodic, K", [[failmap.k_calibration(j, a, **each) for each in both] for j, a in cases])
    for ratio in (10, 100, 1000):
        joint, a = Joint(ratio, h_over_W=0.01), [10, 20, 50, 90]
        loss = 1 - failmap.k_calibration(joint, a, **elements) / failmap.k_calibration(
            joint, a, **FULL
        )
        print(
            f"free edges are weaker, E1/E2 = {ratio}, a/W = 0.1, 0.2, 0.5, 0.9: "
            f"{np.round(100 * loss, 1)}%"
        )


def j2_elements():
    for refinement in (1, 1.5):

        def model(joint, edges=None, refinement=refinement):
            return models.build(Model, "fe-j2", joint, Settings(edges=edges, refinement=refinement))

        plate = model(Joint(10, h_over_W=0.01), "periodic")
        print("refinement", refinement)
        print("  ls/h:", plate.required_ls(np.array([1.0, 1, 10]), np.array([0.4, 0.7, 0.7]))[0])
        print(
            "  Rp/h:",
            [float(model(Joint(100)).plastic_zone(np.array([k]))[0]) for k in (3.0, 30.0)],
        )
        print(
            "  mode mix:",
            model(Joint(1000, c_over_h=0)).mode_mix(np.zeros(1), np.array([10.0, 22, 35, 68]))[0],
            flush=True,
        )


if __name__ == "__main__":
    every = (centre_crack, plates, convergence, semi_infinite, strip_yield_elements, j2_elements)
    for each in every:
        if each.__name__ in sys.argv[1:] or not sys.argv[1:]:
            print(f"== {each.__name__}")
            each()
