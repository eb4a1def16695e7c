"""Steps along a load path, against the exact path of a cohesive bond in series with a spring."""

import numpy as np
import pytest

from failmap.specimens.bond.continuation import Continuation
from failmap.specimens.bond.softening import CohesiveLaw
from failmap.specimens.bond.steps import StepLimits
from failmap.specimens.elements.matrices import DenseMatrix
from failmap.specimens.laws.criteria import Toughness, YieldCriterion

NODES = 5
STRENGTH = 20.0
TOUGHNESS = 1.0
NO_LIMIT = np.full(2, np.inf)


class SpringsInShear:
    """A bond of unit length. A spring joins each node's sliding to one loaded grip.

    Stiff ties between neighbours keep the slip uniform, since softening would otherwise localise.
    """

    initial_history = None

    def __init__(self, stiffness):
        self.x = np.linspace(0, 1, NODES)
        self.bond_lengths = np.full(NODES, 1 / NODES)
        self.jumps = np.arange(2 * NODES).reshape(2, NODES)
        self.force = np.append(np.zeros(2 * NODES), 1)
        extensions = np.eye(2 * NODES, 2 * NODES + 1)
        extensions[NODES:, -1] = -1
        self.matrix = stiffness / NODES * extensions.T @ extensions
        ties = np.diff(extensions[NODES:], axis=0)
        self.matrix += 2000 * ties.T @ ties
        self.jump_stiffness = np.diag(self.matrix)[self.jumps]

    def tension(self, *state):
        return np.zeros(0)

    def internal_force(self, displacement, *state):
        return self.matrix @ displacement

    def geometric_force(self, displacement, *state):
        return np.zeros(displacement.size)

    def tangent_stiffness(self, displacement, delta_T, history, tension, bond_tangent):
        return DenseMatrix(self.matrix, self.jumps, bond_tangent)

    def updated_history(self, *state):
        return None


def continuation(stiffness, softening):
    law = CohesiveLaw(YieldCriterion(30, STRENGTH), Toughness(0.3, TOUGHNESS), softening)
    return Continuation(SpringsInShear(stiffness), law)


def test_below_yield_the_step_ends_at_its_load_and_nothing_slips():
    solver = continuation(stiffness=500, softening=1)
    point = solver.advance(solver.at_rest, 0, StepLimits(12, NO_LIMIT))
    assert point.load == pytest.approx(12)
    assert point.displacement[-1] == pytest.approx(12 / 500, rel=1e-3)
    assert np.abs(point.plane.work).max() < 1e-9


def test_a_step_ends_at_its_displacement():
    solver = continuation(stiffness=500, softening=0)
    point = solver.advance(solver.at_rest, 0, StepLimits(100, NO_LIMIT, displacement=0.03))
    assert point.load == pytest.approx(500 * 0.03, rel=1e-3)


@pytest.mark.parametrize(("stiffness", "snaps_back"), [(2000, False), (50, True)])
def test_the_path_follows_a_triangular_law_past_its_peak(stiffness, snaps_back):
    """The grip moves back if the spring is softer than the law's falling slope, 200 MPa/mm."""
    solver = continuation(stiffness, softening=1)
    point = solver.advance(solver.at_rest, 0, StepLimits(0.9 * STRENGTH, NO_LIMIT))
    displacements = []
    for work in np.linspace(0.1, 1.5, 8):
        point = solver.advance(point, 0, StepLimits(2 * STRENGTH, np.full(2, work)))
        load = STRENGTH * (1 - work / (2 * TOUGHNESS))
        assert point.load == pytest.approx(load, rel=5e-3)
        assert point.displacement[-1] == pytest.approx(load / stiffness + work / STRENGTH, rel=5e-3)
        displacements.append(point.displacement[-1])
    assert all(np.diff(displacements) < 0) == snaps_back
