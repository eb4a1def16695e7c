"""The laws of substrates with free edges, against laminate theory and a metal's uniaxial curve."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from failmap.specimens.laws.elasticity import Isotropic, Laminate, Ply
from failmap.specimens.laws.plane_stress import free_plies
from failmap.specimens.laws.plasticity import (
    DEVIATOR,
    PLANE_STRESS_FACTORS,
    J2Plasticity,
    PlasticState,
)

CARBON = Ply(135e3, 9500, 4900, 0.3, 0.45, -0.3e-6, 28e-6)
E, NU, YIELD, HARDENING = 70e3, 0.33, 300.0, 1500.0


def rotated_stiffness_and_expansion(angle):
    """Return a carbon ply's Q and alpha by the textbook transformation."""
    compliance = np.array(
        [[1 / 135e3, -0.3 / 135e3, 0], [-0.3 / 135e3, 1 / 9500, 0], [0, 0, 1 / 4900]]
    )
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    to_ply = np.array(
        [[c * c, s * s, c * s], [s * s, c * c, -c * s], [-2 * c * s, 2 * c * s, c * c - s * s]]
    )
    return to_ply.T @ np.linalg.inv(compliance) @ to_ply, np.linalg.solve(
        to_ply, [-0.3e-6, 28e-6, 0]
    )


def axial_moduli(solids):
    """Return each solid's modulus along x, with no stress through the thickness."""
    return np.array([1 / np.linalg.inv(solid.stiffness()[:2, :2])[0, 0] for solid in solids])


@given(st.lists(st.sampled_from([0, 15, 30, 45, -45, -30, 60, 90]), min_size=1, max_size=8))
def test_a_free_strip_has_the_stiffness_and_expansion_of_laminate_theory(half):
    angles = (*half, *reversed(half))
    plies = [rotated_stiffness_and_expansion(angle) for angle in angles]
    compliance = np.linalg.inv(np.mean([stiffness for stiffness, _ in plies], axis=0))
    expansion = compliance @ np.mean([stiffness @ alpha for stiffness, alpha in plies], axis=0)

    solids = free_plies(Laminate(CARBON, angles))
    moduli = axial_moduli(solids)
    assert moduli.mean() == pytest.approx(1 / compliance[0, 0], rel=1e-8)
    mean_expansion = np.average([solid.expansion()[0] for solid in solids], weights=moduli)
    assert mean_expansion == pytest.approx(expansion[0], rel=1e-6, abs=1e-14)


@given(st.lists(st.sampled_from([(0,), (90,), (45, -45), (30, -30)]), min_size=1, max_size=6))
def test_a_free_strip_has_the_bending_stiffness_of_laminate_theory(groups):
    """Without the scaling of its moduli, [±45/0/90]s would be 22% too stiff."""
    half = [angle for group in groups for angle in group]
    angles = (*half, *reversed(half))
    weights = np.diff(np.linspace(-1, 1, len(angles) + 1) ** 3) / 2
    stiffnesses = [rotated_stiffness_and_expansion(angle)[0] for angle in angles]
    bending = np.einsum("k,kij->ij", weights, stiffnesses)
    moduli = axial_moduli(free_plies(Laminate(CARBON, angles)))
    assert weights @ moduli == pytest.approx(1 / np.linalg.inv(bending[:2, :2])[0, 0], rel=1e-6)
    assert moduli.min() > 0


def test_a_metal_is_in_plane_stress():
    (solid,) = free_plies(Isotropic(E, NU, 23e-6))
    textbook = E / (1 - NU**2) * np.array([[1, NU, 0], [NU, 1, 0], [0, 0, (1 - NU) / 2]])
    assert solid.stiffness()[np.ix_([0, 1, 5], [0, 1, 5])] == pytest.approx(textbook, abs=1e-5)
    assert solid.expansion()[:2] == pytest.approx([23e-6, 23e-6])


STRAIN_MATRIX = PLANE_STRESS_FACTORS * DEVIATOR
METAL = J2Plasticity(
    np.array([[E / (1 + NU), E / (3 - 3 * NU), E / (1 + NU)]]),
    np.array([YIELD]),
    np.array([HARDENING]),
)
VIRGIN = PlasticState(np.zeros((1, 3, 1)), np.zeros((1, 1)))


def deviatoric_stress(strain):
    plastic = METAL.return_mapping(strain[None, :, None], VIRGIN)
    return METAL.stiffness[0] * (strain - plastic.strain.ravel()), plastic.equivalent_strain.item()


@pytest.mark.parametrize("plastic_strain", [1e-4, 0.01, 0.3])
@pytest.mark.parametrize("transverse", [0, 1], ids=["uniaxial", "equibiaxial"])
def test_a_sheet_follows_the_metals_own_curve(plastic_strain, transverse):
    """In plane strain it would flow at up to 15% more."""
    stress = (YIELD + HARDENING * plastic_strain) * np.array([1, transverse])
    elastic = (stress - NU * stress[::-1]) / E
    plastic = plastic_strain * (stress - stress[::-1] / 2) / stress[0]
    deviator, equivalent = deviatoric_stress(STRAIN_MATRIX @ [*(elastic + plastic), 0, 0])
    assert STRAIN_MATRIX.T @ deviator == pytest.approx([*stress, 0, 0], abs=1e-5)
    assert equivalent == pytest.approx(plastic_strain, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_the_tangent_is_the_derivative_of_the_return_mapping(seed):
    strain = np.random.default_rng(seed).normal(0, 0.02, 3)
    differences = [
        (deviatoric_stress(strain + step)[0] - deviatoric_stress(strain - step)[0]) / 2e-6
        for step in 1e-6 * np.eye(3)
    ]
    loss = METAL.lost_stiffness(strain[None, :, None], VIRGIN)[0, :, :, 0]
    assert np.diag(METAL.stiffness[0]) - loss == pytest.approx(np.array(differences), abs=1e-4 * E)
