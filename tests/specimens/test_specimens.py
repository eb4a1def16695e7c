"""The mechanics of specimens, and of a centre crack under both loads, against what is independent
of the code.
"""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import failmap
from failmap.specimens.body import SpecimenBody
from failmap.specimens.bond import equilibrium, strip_yield
from failmap.specimens.bond.elastic import ElasticBond
from failmap.specimens.description import Part
from failmap.specimens.elements import multifrontal
from failmap.specimens.elements.condensation import CrackPlane
from failmap.specimens.laws.criteria import Toughness, YieldCriterion
from failmap.specimens.laws.elasticity import Isotropic

from joints import ALUMINIUM, BRITTLE, STEEL, TOUGH, config, of_reference, ordinary
from support import reference

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

#: A layer of the arms' own material, with a zone that is short beside them.
SOLID = ALUMINIUM | {
    "shear_yield": 400,
    "tensile_yield": 400,
    "toughness": 0.02,
    "opening_toughness": 0.02,
}
#: Aluminium's modulus along the joint, in each section.
MODULI = {"plane-stress": 70e3, "plane-strain": 70e3 / (1 - 0.33**2)}
#: The layer is in plane strain, so these constants make it as stiff as the arms in each section.
LIKE_THE_ARMS = {
    "plane-stress": {"E": 70e3 * 1.66 / 1.33**2, "nu": 0.33 / 1.33},
    "plane-strain": {},
}
STRIP = {"E": 164e3, "nu": 0.3}


def capacity(*arguments, **sizes):
    return failmap.assess(config(*arguments, **sizes)).capacity_N


@pytest.mark.parametrize(
    "row", reference("specimens"), ids=lambda row: f"{row['specimen']}-{row['capacity_N_per_mm']}"
)
def test_reference_values(row):
    found = failmap.assess(of_reference(row))
    assert found.capacity_N == pytest.approx(row["capacity_N_per_mm"], rel=0.005)
    if row["shear_share"] == "":
        assert (found.governs, found.status, found.shear_share) == ("collapse", "net-section", None)
    else:
        assert found.governs == "toughness"
        assert found.shear_share == pytest.approx(row["shear_share"], abs=0.01)


@pytest.mark.parametrize("row", reference("combined"), ids=lambda row: row["reserve_factor"])
def test_reference_values_under_both_loads(row):
    found = failmap.assess(of_reference(row))
    assert found.reserve_factor == pytest.approx(row["reserve_factor"], rel=0.002)
    assert found.sigma_f_MPa / found.tau_f_MPa == pytest.approx(
        row["normal_stress"] / row["shear_stress"]
    )


@pytest.mark.parametrize(
    ("crack", "section"), [(30, "plane-strain"), (80, "plane-strain"), (80, "plane-stress")]
)
def test_a_dcb_follows_corrected_beam_theory(crack, section):
    found = capacity(
        "dcb",
        layer=SOLID | LIKE_THE_ARMS[section],
        thickness=0.2,
        substrate_thickness=2.9,
        length=140,
        section=section,
        joint={"crack_length": crack},
    )
    assert found == pytest.approx(
        math.sqrt(0.02 * MODULI[section] * 3**3 / 12) / (crack + 0.673 * 3), rel=0.005
    )


@pytest.mark.parametrize("crack", [pytest.param(30, marks=slow), 70])
@pytest.mark.parametrize("section", MODULI)
def test_an_enf_follows_corrected_beam_theory(crack, section):
    found = capacity(
        "enf",
        layer=SOLID | LIKE_THE_ARMS[section],
        thickness=0.2,
        substrate_thickness=2.9,
        span=200,
        section=section,
        joint={"crack_length": crack},
    )
    assert found == pytest.approx(
        4 / 3 * math.sqrt(0.02 * MODULI[section] * 3**3) / (crack + 0.208 * 3), rel=0.005
    )


def test_a_long_cracked_strip_tends_to_the_energy_balance():
    sizes = {
        "thickness": 0.1,
        "substrate_thickness": 1.4,
        "second_substrate_thickness": 5,
        "overlap": 300,
    }
    strip = ("strip-on-base", STRIP, TOUGH, {"E": 1e6}, {"crack_length": 60})
    with_free_edges = math.sqrt(2 * 164e3 * 1.4 * 4.7)
    assert capacity(*strip, **sizes) == pytest.approx(with_free_edges, rel=0.005)
    held = capacity(*strip, **sizes, section="plane-strain")
    assert held == pytest.approx(with_free_edges / math.sqrt(1 - 0.3**2), rel=0.005)


@pytest.mark.parametrize(
    ("name", "area"), [("single-lap", 4), ("double-lap", 8), ("strip-on-base", 4.5)]
)
def test_a_short_lap_carries_the_yield_stress_over_its_bond(name, area):
    sizes = {"thickness": 0.2, "substrate_thickness": 3, "overlap": 5, "width": 20}
    ductile = TOUGH | {"opening_toughness": 90, "toughness": 90}
    found = failmap.assess(config(name, layer=ductile, joint={"crack_length": 0.5}, **sizes))
    assert found.collapse_N == pytest.approx(17.9 * 20 * area)
    assert found.capacity_N == pytest.approx(found.collapse_N, rel=1e-3)


@pytest.mark.parametrize(("overlap", "force"), [(20, 0.5), (40, 2), (80, 4)])
def test_a_single_lap_bends_as_goland_and_reissner_say(overlap, force):
    """They take the overlap as one beam, so the layer is stiff and the substrates are slender."""
    depth, h = 0.5, 0.02
    sizes = {
        "thickness": h,
        "substrate_thickness": depth,
        "second_substrate_thickness": depth,
        "width": 1,
    }
    build = SpecimenBody(
        "single-lap",
        sizes | {"overlap": overlap, "free_length": 400},
        dict.fromkeys(Part, Isotropic(70e3, 0.33)),
    )
    stress, _ = (
        ElasticBond(build, 0, YieldCriterion(400, 400), Toughness(1, 1))
        .state(force)
        .substrate_stresses
    )
    rigidity = MODULI["plane-stress"] * depth**3 / 12
    factor = 1 / (1 + 2 * math.sqrt(2) * math.tanh(overlap / 2 * math.sqrt(force / (8 * rigidity))))
    assert (stress - force / depth) * depth**2 / 6 == pytest.approx(
        factor * force * (depth + h) / 2, rel=0.03
    )


@pytest.mark.parametrize(
    ("layer", "depth", "half_width", "crack"),
    [
        (BRITTLE, 25, 500, 40),
        pytest.param(TOUGH, 3, None, 20, marks=slow),
        pytest.param(TOUGH, 100, 60, 10, marks=slow),
        pytest.param(BRITTLE, None, None, 1, marks=slow),
        pytest.param(BRITTLE, 3, 1500, 250, marks=slow),
    ],
)
def test_the_ends_of_an_envelope_are_the_full_fields_pure_modes(layer, depth, half_width, crack):
    sizes = {"thickness": 3, "substrate_thickness": depth, "half_width": half_width}
    plate = config("centre-crack", STEEL, layer, joint={"crack_half_length": crack}, **sizes)
    curve = failmap.table(failmap.load(plate, {"kind": "envelope", "grid.a_over_h": crack / 3}))
    shear, normal = curve["shear_stress_MPa"], curve["normal_stress_MPa"]
    assert (normal[0], shear[-1]) == (0, 0)
    assert shear[0] == pytest.approx(failmap.assess(plate).tau_f_MPa, rel=0.003)
    assert normal[-1] == pytest.approx(
        failmap.assess(plate | {"loading": "tension"}).sigma_f_MPa, rel=0.003
    )
    assert (np.diff(shear) < 0).all()
    assert (np.diff(normal) > 0).all()


def test_free_edges_under_both_loads_are_those_of_shear_alone():
    sizes = {"thickness": 1, "substrate_thickness": 30, "half_width": 20, "edges": "free"}
    plate = config("centre-crack", STEEL, joint={"crack_half_length": 10}, **sizes)
    curve = failmap.table(failmap.load(plate, {"kind": "envelope", "grid.a_over_h": 10}))
    alone = plate | {"model": "fe-strip-yield"}
    assert curve["shear_stress_MPa"][0] == pytest.approx(failmap.assess(alone).tau_f_MPa, rel=0.003)
    assert curve["normal_stress_MPa"][-1] == pytest.approx(
        failmap.assess(alone | {"loading": "tension"}).sigma_f_MPa, rel=0.003
    )


def test_a_lap_is_the_same_from_either_end_and_at_any_scale():
    def lap(first, second, scale):
        layer = TOUGH | {"toughness": 4.7 * scale, "opening_toughness": 0.43 * scale}
        sizes = {
            "thickness": 1,
            "substrate_thickness": first[1],
            "second_substrate_thickness": second[1],
        }
        sizes = {
            word: scale * size
            for word, size in (sizes | {"overlap": 40, "free_length": 60}).items()
        }
        return failmap.assess(config("single-lap", first[0], layer, second[0], **sizes))

    one, other = lap((STEEL, 1.5), (ALUMINIUM, 4), 1), lap((ALUMINIUM, 4), (STEEL, 1.5), 2)
    assert other.capacity_N == pytest.approx(2 * one.capacity_N, rel=1e-3)
    assert {one.failing_end, other.failing_end} == {
        "where the substrate enters",
        "where the second substrate enters",
    }


def test_the_exponent_has_the_effect_that_the_criterion_says():
    sizes = {"thickness": 0.2, "substrate_thickness": 3, "overlap": 20}
    rounder = failmap.assess(
        config("single-lap", layer=BRITTLE | {"mixed_mode_exponent": 2}, **sizes)
    )
    linear = failmap.assess(
        config("single-lap", joint={"failure_force": rounder.capacity_N}, **sizes)
    )
    opening, shear = (1 - rounder.shear_share) / 0.2, rounder.shear_share / 0.38
    assert linear.inferred_toughness_N_per_mm / 0.38 == pytest.approx(
        (opening + shear) / math.hypot(opening, shear), rel=1e-3
    )


@pytest.mark.parametrize(
    "seed", [*range(5), *(pytest.param(seed, marks=slow) for seed in range(5, 50))]
)
def test_every_ordinary_joint_solves(seed):
    found = failmap.assess(ordinary(seed))
    assert 0 < found.capacity_N <= (found.collapse_N or math.inf)


@given(st.integers(0, 10**6), st.floats(0.01, 0.999))
def test_the_slip_meets_the_law_at_every_node(seed, share):
    rng, n = np.random.default_rng(seed), 8
    root, weights = rng.normal(size=(2 * n, 2 * n)), rng.uniform(0.1, 1, n) * (np.arange(n) > 1)
    strength = YieldCriterion(*rng.uniform(1, 30, 2))
    plane = CrackPlane(
        np.arange(n),
        weights,
        root @ root.T + 0.01 * np.eye(2 * n),
        30 * share * rng.normal(size=2 * n),
    )
    found = strip_yield.solve(plane, strength)
    traction = (plane.force - plane.stiffness @ found.jumps(strength)).reshape(2, n) / [
        [strength.tensile],
        [strength.shear],
    ]
    pulling, size = np.array([np.maximum(traction[0], 0), traction[1]]), np.hypot(*found.work)
    slack = 1e-4 * (1 + np.abs(plane.stiffness).max() * np.abs(found.jumps(strength)).max())
    assert (found.work[0] >= -1e-9 * size.max()).all()
    assert (np.hypot(*pulling) <= weights + slack).all()
    assert (
        np.abs((traction * found.work).sum(axis=0) - weights * size) <= slack * size.max()
    ).all()


def test_a_solve_that_does_not_converge_is_an_error(monkeypatch):
    monkeypatch.setattr(equilibrium, "MAX_ITERATIONS", 2)
    monkeypatch.setattr(strip_yield, "MAX_ITERATIONS", 2)
    with pytest.raises(failmap.SolveError, match="did not converge"):
        capacity("single-lap", thickness=0.2, substrate_thickness=3, overlap=12)


@given(st.integers(0, 10**6), st.integers(1, 9), st.integers(1, 9))
def test_nested_dissection_is_a_dense_condensation(seed, columns, rows):
    rng, count = np.random.default_rng(seed), (columns + 1) * (rows + 1)
    cells = np.argwhere(np.ones((columns, rows)))
    unknowns = (cells @ [rows + 1, 1])[:, None] + [0, 1, rows + 1, rows + 2]
    roots, readings = rng.normal(size=(len(cells), 4, 6)), rng.normal(size=(len(cells), 1, 4))
    matrices, kept = roots @ roots.transpose(0, 2, 1), np.unique(rng.integers(count, size=4))
    stiffness, output_rows = np.zeros((count, count)), np.zeros((columns, count))
    for cell, own, matrix, reading in zip(cells, unknowns, matrices, readings, strict=True):
        stiffness[np.ix_(own, own)] += matrix
        output_rows[cell[0], own] += reading[0]

    elements = multifrontal.Front(unknowns, matrices, cells[:, :1], readings)
    front = multifrontal.condense(elements, cells, kept)

    compliance = np.linalg.inv(stiffness)[:, kept]
    assert front.stiffness == pytest.approx(np.linalg.inv(compliance[kept]))
    assert front.output_rows == pytest.approx(output_rows @ compliance @ front.stiffness)
