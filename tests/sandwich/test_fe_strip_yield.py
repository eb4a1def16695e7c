import numpy as np
import pytest

import failmap
from failmap import InputError, Joint
from failmap.sandwich import models
from failmap.sandwich.finite_elements import cracked_bodies, elastic
from failmap.sandwich.finite_elements.body import BoundaryConditions
from failmap.sandwich.models.base import Model, Settings

from support import joint_of, reference

PERIODIC = {"model": "fe-strip-yield", "edges": "periodic"}


@pytest.mark.parametrize("nu", [0.3, 0.49])
def test_patch(nu):
    """A linear field imposed on the boundary of the graded mesh is reproduced inside."""
    body, _ = cracked_bodies.centre_crack(Joint(1, nu, nu, 0.2), 2, True, 0.01, 0.4, 0.6)
    exact = np.where(body.along_x, 0.3 * body.x - 0.7 * body.y + 1, 0.2 * body.x + 0.5 * body.y)
    rim = np.zeros(exact.size, bool)
    rim[body.basis.get_dofs().all()] = True
    assert 0 < rim.sum() < rim.size / 4
    assert elastic.displacement(
        body, BoundaryConditions(0 * exact, rim, exact * rim)
    ) == pytest.approx(exact, abs=1e-9)


@pytest.mark.parametrize("row", reference("free_edges"))
def test_reference_free_edges(row):
    joint, a = joint_of(row), row["a_over_h"]
    assert failmap.k_calibration(joint, a, model="fe-strip-yield") == pytest.approx(
        row["elastic_tau_bar"], rel=2e-3
    )
    strength = failmap.strength(joint, a, row["ls_over_h"], model="fe-strip-yield")
    assert strength.tau_f_over_tau_y == pytest.approx(row["tau_over_tau_y"], rel=2e-3)
    needed = failmap.required_ls(joint, a, row["tau_over_tau_y"], model="fe-strip-yield")
    assert needed == pytest.approx(row["ls_over_h"], rel=2e-3)


CORNERS = [
    (Joint(1e4, 0.49, 0.49, 1e-4), 0.01),
    (Joint(1e4, 0, 0.49, 1e-4), 9000),
    (Joint(1e4), 1e4),
    (Joint(0.1), 0.85),
    (Joint(100), 42),
]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("joint", "a"),
    [
        (Joint(10, h_over_W=0.01), 1),
        (Joint(1000, 0.22, 0.45, 0.01), 50),
        (Joint(0.1, 0, 0.49, 1), 0.9),
    ]
    + [pytest.param(*corner, marks=pytest.mark.slow) for corner in CORNERS],
)
def test_periodic_edges_agree_with_the_full_field(joint, a):
    ls, t = np.geomspace(1e-3, 1e3, 30), np.array([0.15, 0.5, 0.95]) * joint.ligament(a)
    elements, full = (
        failmap.strength(joint, a, ls, **PERIODIC),
        failmap.strength(joint, a, ls, model="full-field"),
    )
    assert elements.tau_f_over_tau_y == pytest.approx(full.tau_f_over_tau_y, rel=1e-3)
    assert list(elements.status) == list(full.status)
    for function, arguments in (
        (failmap.required_ls, (joint, a, t)),
        (failmap.k_calibration, (joint, a)),
    ):
        assert function(*arguments, **PERIODIC) == pytest.approx(
            function(*arguments, model="full-field"), rel=1e-3
        )


def test_refinement_converges_on_the_exact_k():
    exact = (20 * np.tan(np.pi * 3 / 20)) ** -0.5
    errors = []
    for refinement in (0.5, 1, 2):
        model = models.build(
            Model,
            "fe-strip-yield",
            Joint(1, h_over_W=0.1),
            Settings(edges="periodic", refinement=refinement),
        )
        errors.append(abs(model.tau_bar(np.array([3.0]))[0] / exact - 1))
    assert errors[1] < 1e-4
    assert np.polyfit([0, 1, 2], -np.log2(errors), 1)[0] > 3


def test_a_load_past_collapse_is_no_number():
    assert np.isnan(
        failmap.required_ls(Joint(10, h_over_W=0.01), 50, [0.5, 0.6], model="fe-strip-yield")
    ).all()


def test_what_is_not_verified_is_refused():
    with pytest.raises(InputError, match=r"nu_layer is 0\.5"):
        failmap.k_calibration(Joint(nu_layer=0.5), 1, model="fe-strip-yield")
    with pytest.raises(InputError, match=r"a_over_W is 0\.999"):
        failmap.k_calibration(Joint(h_over_W=0.01), 99.9, model="fe-strip-yield")
