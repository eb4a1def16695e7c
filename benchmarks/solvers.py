"""The solvers against their rivals, without the time that a process takes to start."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
from measure import CONFIGS, Cost, compare, ratio, report
from scipy.optimize.elementwise import find_root
from scipy.sparse.linalg import spsolve

import failmap
from failmap.sandwich.finite_elements import cracked_bodies, j2
from failmap.sandwich.full_field import families
from failmap.specimens.bond.elastic import condensed_body


def closed_form():
    a, ls = (
        each.ravel()
        for each in np.meshgrid(np.geomspace(1.1, 1e4, 1000), np.geomspace(1e-3, 1e2, 1000))
    )

    def load(u):
        return 2 / np.pi * np.arctan(np.sqrt(np.expm1(2 * np.minimum(u, 40))))

    def scipy():  # in ln sec, as a bracket on the load itself fails where that saturates
        slope = 8 / np.pi**2 * a / 100
        return load(
            find_root(
                lambda u, slope, ls: slope * u + 0.99 / (0.7 * np.pi) * load(u) ** 2 - ls,
                (0 * a, 2 * ls / slope),
                args=(slope, ls),
            ).x
        )

    def ours():
        return failmap.strength(failmap.Joint(), a, ls).tau_f_over_tau_y

    np.testing.assert_allclose(ours(), scipy(), rtol=1e-12)
    ratio(
        "`find_root` over the closed form, a million long cracks",
        *compare(scipy, ours, rounds=7),
        ">= 25",
    )


class WholeMesh(j2.J2System):
    """The same iterations, each assembling the whole mesh and solving it with SciPy's defaults."""

    def solve_tangent(self, moduli, residual):
        body = self.body
        every = 2 * body.shear_modulus[:, None, None, None] * np.eye(3) * np.ones((1, 9, 1, 1))
        every[self.active] = moduli
        stress = (every * body.weights[..., None, None]) @ body.deviator
        blocks = body.deviator.reshape(-1, 27, 18).transpose(0, 2, 1) @ stress.reshape(-1, 27, 18)
        matrix = body.assemble(blocks + body.element_matrices(deviatoric=False))
        force = np.zeros(body.basis.N)
        force[self.unknowns] = residual
        force[self.free] = spsolve(matrix[self.free][:, self.free].tocsc(), force[self.free])
        return force[self.unknowns]


def plasticity():
    body, loading = cracked_bodies.centre_crack(
        failmap.Joint(10, h_over_W=0.01), 1, False, 1e-5, cracked_bodies.TIP_GRADING, 1
    )
    whole, ends = WholeMesh(body, loading, body.in_layer), []
    whole.free = np.flatnonzero(~loading.fixed)

    def path(system):
        ends.append(list(j2.load_path(system, np.array([0.4, 0.7]), 0.05))[-1].u)

    costs = compare(
        lambda: path(whole), lambda: path(j2.J2System(body, loading, body.in_layer)), rounds=3
    )
    np.testing.assert_allclose(*ends[:2], atol=1e-4 * np.abs(ends[0]).max())
    ratio("a J2 load path on the whole mesh with SciPy's defaults, over ours", *costs, ">= 3")


def full_field_against_elements():
    joint, a, ls = (
        failmap.Joint(10, h_over_W=0.01),
        np.geomspace(0.01, 99, 200)[:, None],
        np.geomspace(1e-3, 1e2, 200),
    )
    found = []

    def solve(model):
        families.solved.cache_clear()
        found.append(failmap.strength(joint, a, ls, model=model, edges="periodic").tau_f_over_tau_y)

    (elements,), (full,) = (
        compare(lambda: solve("fe-strip-yield"), rounds=1),
        compare(lambda: solve("full-field")),
    )
    ratio("finite elements over the full field, a 200 x 200 map", elements, full, ">= 100")
    report(
        "the largest difference between those two maps",
        np.abs(found[0] / found[1] - 1).max(),
        "<= 1e-3",
    )


#: The beam of diffcohesive's own first example, in N, mm and MPa. Its penalty stiffness is the
#: layer's E over h.
BEAM = {
    "length": 15,
    "arm": 1,
    "crack": 5,
    "E": 1000,
    "layer": 0.02,
    "layer_E": 200,
    "strength": 5,
    "toughness": 0.05,
}


def _beam(refinement):
    condensed_body.cache_clear()
    layer = {
        "E": "{layer_E} MPa",
        "tensile_yield": "{strength} MPa",
        "G_Ic": "{toughness} N/mm",
        "softening": "1",
    }
    keys = {f"materials.layer.{word}": value for word, value in layer.items()}
    keys |= {
        "materials.substrate.E": "{E} MPa",
        "materials.nu": "0",
        "joint.crack_length": "{crack} mm",
    }
    sizes = {
        "thickness": "{layer}",
        "substrate_thickness": "{arm}",
        "length": "{length}",
        "width": "1",
    }
    keys |= {f"geometry.{word}": f"{size} mm" for word, size in sizes.items()} | {
        "geometry.specimen": "dcb"
    }
    return failmap.assess(
        {key: value.format(**BEAM) for key, value in keys.items()} | {"fe.refinement": refinement}
    )


def cohesive_zone():
    """The rival gets the coarsest mesh that is within 1% of a fine solve. DIFFCOHESIVE is a Python
    that has it.
    """
    what = "a softening beam by diffcohesive, over ours"
    if not (python := os.environ.get("DIFFCOHESIVE")):
        print(f"| {what} | not run: set DIFFCOHESIVE to a Python that has it | | |")
        return
    fine, (ours,) = _beam(2), compare(lambda: _beam(1), rounds=3)
    command = [
        python,
        Path(__file__).with_name("cohesive_rival.py"),
        json.dumps(BEAM | {"travel": fine.travel_mm}),
    ]
    for cells in (4, 6, 8):
        output = subprocess.run(
            [*command, str(cells)], capture_output=True, text=True, check=True
        ).stdout
        force, seconds = map(float, output.split()[-2:])
        if (error := abs(force / fine.capacity_N - 1)) < 0.01:
            break
    ratio(what, Cost(seconds, 0), ours, ">= 1")
    report(f"its error, with {cells} cells through an arm", error, "<= 0.01")
    report("our error", abs(_beam(1).capacity_N / fine.capacity_N - 1), "<= 0.01")


def tapers():
    """Time a brittle lap's capacity in this process, where no start-up hides the difference."""

    def capacity(changes):
        config = failmap.load(
            CONFIGS / "specimens" / "single-lap.yaml",
            {"materials.layer": "araldite-av138", "joint": None} | changes,
        )

        def call():
            condensed_body.cache_clear()
            failmap.assess(config)

        return call

    taper = {"geometry.taper_length": "15 mm", "geometry.tip_thickness": "0.3 mm"}
    tapered, square = compare(capacity(taper), capacity({}), rounds=7)
    ratio("a tapered lap's capacity, over that with square ends", tapered, square, "<= 1.5")
