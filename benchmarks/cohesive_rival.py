"""The greatest force on a double cantilever beam by diffcohesive, and its seconds, without those of
the imports.

It runs in an environment of its own. Its arguments are a JSON object of the beam, and the cells
through an arm.
"""

import json
import sys
import time

import torch
from diffcohesive.assembly import CohesiveMeshModel
from diffcohesive.laws import BilinearMixedModeTSL
from diffcohesive.mesh import build_double_cantilever_mesh
from diffcohesive.solvers.stepping import adaptive_displacement_solve

#: The openings that are solved, over that at the peak. Knowing it spares the rival a search.
OPENINGS = 0.3, 0.55, 0.75, 0.9, 1.0, 1.05
NEWTON = {"tol": 1e-4, "max_iter": 12, "linear_solver": "sparse"}


def capacity(beam, cells):
    along = round(cells * beam["length"] / beam["arm"])
    mesh = build_double_cantilever_mesh(
        beam["length"], beam["arm"], beam["crack"], along, cells, "quad"
    )
    strength, toughness = beam["strength"], beam["toughness"]
    law = BilinearMixedModeTSL(
        strength, strength, toughness, toughness, K=beam["layer_E"] / beam["layer"]
    )
    model = CohesiveMeshModel(
        mesh.points, {"quad": mesh.elements}, mesh.cohesive_connectivity, law, beam["E"], 0.0
    )
    tips = model.dof_indices(torch.tensor([mesh.tip_top, mesh.tip_bottom]))[1::2]
    held = torch.cat([model.dof_indices(mesh.right_edge_nodes), tips])
    unit = torch.zeros(len(held), dtype=torch.float64)
    unit[-2:] = torch.tensor([0.5, -0.5])
    moved, past, opened, forces = (
        torch.zeros(model.n_dof, dtype=torch.float64),
        model.init_history(),
        0.0,
        [],
    )
    for share in OPENINGS:
        step = adaptive_displacement_solve(
            model,
            lambda d: (held, d * unit),
            past,
            moved,
            opened,
            share * beam["travel"],
            max_halvings=3,
            **NEWTON,
        )
        if step is None:  # an element has snapped, so the peak is behind
            break
        found, moved, past, opened = step
        forces.append(found.reaction[-2].item())
    return max(forces)


if __name__ == "__main__":
    torch.set_num_threads(1)
    given = json.loads(sys.argv[1])
    capacity(given | {"travel": 1e-3}, 1)  # so that nothing is left to load
    start = time.perf_counter()
    print(capacity(given, int(sys.argv[2])), time.perf_counter() - start)
