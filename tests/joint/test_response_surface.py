"""The response surface and the solver that it shares, on capacities that are formulas."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import failmap
from failmap.config.resolving import joint_cases
from failmap.errors import InputError, SolveError
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.probability.inputs import RandomInputs
from failmap.joint.probability.response_surface import ResponseSurface
from failmap.joint.solver import CapacitySolver, NotConverged, OutOfRange

from joints import ALUMINIUM, TOUGH, config


def capacity_of(growth_load, collapse_load=math.inf):
    load = min(growth_load, collapse_load)
    modes = ((FailureMode.TOUGHNESS, growth_load), (FailureMode.COLLAPSE, collapse_load))
    return Capacity(load, load, FailureMode.TOUGHNESS, "ok", "", modes)


def power_laws(layer):
    """The two modes cross at the mean properties."""
    return capacity_of(9e3 * math.sqrt(layer.toughness / 4.7), 9e3 * layer.shear_yield / 17.9)


class FormulaModel:
    def __init__(self, design, formula):
        self.design = design
        self.formula = formula

    def for_design(self, design):
        return FormulaModel(design, self.formula)

    def applied_load(self, load_case):
        return load_case.force

    def capacity(self, *load_case_and_guesses):
        return self.formula(self.design.layer)


def surface_of(formula):
    """Return the surface of a lap with two random inputs, and their exact capacities' function."""
    layer = TOUGH | {"toughness": "4.7 N/mm ± 15%", "shear_yield": "17.9 MPa ± 10%"}
    lap = config(
        "single-lap",
        ALUMINIUM,
        layer,
        joint={"force": 5000},
        thickness=0.2,
        substrate_thickness=3,
        overlap=25,
    )
    (case,) = joint_cases.of_config(failmap.load(lap)._request)
    model = FormulaModel(case.model.design, formula)
    inputs = RandomInputs(model.design, case.load_case)

    def exact(rows):
        return np.array([formula(inputs.joint(values)[0].layer).failure_load for values in rows])

    return ResponseSurface(model, inputs, model.capacity()), exact


def test_three_solves_give_power_laws_on_both_sides_of_a_change_of_mode():
    surface, exact = surface_of(power_laws)
    means = surface.inputs.means
    assert surface.add(means * (1 + 0.2 * np.eye(2))) == 2
    rows = means * np.random.default_rng(0).uniform(0.6, 1.5, (50, 2))
    assert surface.capacities(rows) == pytest.approx(exact(rows), rel=1e-3)


def test_it_passes_through_its_solves_and_reports_how_far_it_was_out():
    def curved(layer):
        load = 9e3 * math.sqrt(layer.toughness / 4.7) * math.tanh(layer.shear_yield / 15)
        return capacity_of(load, 2e4)

    surface, exact = surface_of(curved)
    means = surface.inputs.means
    surface.add(means * (1 + 0.2 * np.eye(2)))
    weak = 0.6 * means[None]
    overrating = math.log(surface.capacities(weak).item() / exact(weak).item())
    assert overrating > 0.02
    assert surface.solve([weak[0]])[0] == pytest.approx(overrating, rel=0.01)
    assert surface.capacities(weak) == pytest.approx(exact(weak), rel=1e-6)
    assert surface.add(1.001 * weak) == 0


def test_the_solver_starts_from_the_nearest_joint_and_solves_each_once():
    starts = []

    def joint_at(point):
        def capacity(load_case, near=None, guess=None):
            starts.append(near and near.failure_load)
            return capacity_of(point)

        return SimpleNamespace(capacity=capacity), None

    solver = CapacitySolver(joint_at)
    for point in (1, 10, 8, 2, 8):
        assert solver.capacity(point).failure_load == point
    assert starts == [None, 1, 10, 1]


@pytest.mark.parametrize(
    ("error", "outcome"),
    [
        (InputError("too long"), OutOfRange),
        (SolveError("it did not converge"), NotConverged),
        (np.linalg.LinAlgError("singular"), NotConverged),
    ],
)
def test_a_joint_that_cannot_be_solved_is_a_value(error, outcome):
    def joint_at(point):
        raise error

    solver = CapacitySolver(joint_at)
    assert type(solver.solve(1)) is outcome
    assert not solver.solved
