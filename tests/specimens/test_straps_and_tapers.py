"""Straps, doublers and tapers, against reference values and exact limits."""

import math

import numpy as np
import pytest

import failmap
from failmap.config.resolving import joint_cases
from failmap.specimens.bond.elastic import specimen_mesh
from failmap.specimens.description import Part
from failmap.specimens.elements import rows
from failmap.specimens.elements.condensation import CondensedBody

from joints import ALUMINIUM, BRITTLE, CARBON, TOUGH, config
from support import json_lines

SIZES = {"thickness": 0.2, "substrate_thickness": 3, "overlap": 40, "free_length": 60}
TAPER = {"taper_length": 15, "tip_thickness": 0.3}
QUASI_ISOTROPIC = CARBON | {"layup": "[0/±45/90]s"}


def case_of(joint):
    (case,) = joint_cases.of_config(failmap.load(joint)._request)
    return case


def capacity(joint):
    case = case_of(joint)
    return case.model.capacity(case.load_case)


def joint_of(specimen, substrate=ALUMINIUM, layer=BRITTLE, **changes):
    gap = {"gap": 2} if specimen.endswith("strap") else {}
    return config(specimen, substrate, layer, **SIZES | gap | changes)


@pytest.mark.parametrize("reference", json_lines("shapes"))
def test_reference_values(reference):
    result = capacity(reference["config"])
    assert result.failure_load == pytest.approx(reference["capacity_N"], rel=0.02)
    assert result.displacement == pytest.approx(reference["travel_mm"], rel=0.05)


@pytest.mark.parametrize("specimen", ["single-lap", "double-strap", "doubler"])
def test_a_tip_as_thick_as_its_adherend_is_no_taper(specimen):
    square = capacity(joint_of(specimen)).failure_load
    assert capacity(joint_of(specimen, taper_length=15, tip_thickness=3)).failure_load == square
    nearly_square = capacity(joint_of(specimen, taper_length=15, tip_thickness=2.995))
    assert nearly_square.failure_load == pytest.approx(square, rel=2e-3)


def test_a_double_strap_with_a_long_gap_is_a_double_lap():
    strap = capacity(joint_of("double-strap", gap=120, second_substrate_thickness=6))
    lap = capacity(joint_of("double-lap", second_substrate_thickness=6))
    assert strap.failure_load == pytest.approx(lap.failure_load, rel=1e-3)
    assert strap.displacement == pytest.approx(2 * lap.displacement, rel=1e-3)


def test_a_long_double_strap_has_the_energy_release_rate_of_beam_theory():
    """As the crack at the gap grows, the straps alone take over the load that all three shared."""
    layer = BRITTLE | {"opening_toughness": 0.38}
    strap, plate, modulus = 1, 8, ALUMINIUM["E"]
    sizes = {"substrate_thickness": strap, "second_substrate_thickness": plate, "overlap": 300}
    joint = joint_of(
        "double-strap", layer=layer, thickness=0.02, joint={"crack_length": 60}, **sizes
    )
    compliance_change = 1 / (2 * modulus * strap) - 1 / (modulus * (2 * strap + plate))
    steady_state_load = math.sqrt(4 * layer["toughness"] / compliance_change)
    assert capacity(joint).failure_load == pytest.approx(steady_state_load, rel=0.01)


def test_a_doubler_has_no_collapse_load_and_says_what_its_failure_is():
    result = failmap.assess(joint_of("doubler", overlap=80))
    assert (result.collapse_N, result.governs) == (None, "toughness")
    assert any("start of debonding" in note for note in result.notes)


def test_a_cut_element_interpolates_any_quadratic_field_exactly():
    rng = np.random.default_rng(0)
    bottom, top = np.sort(rng.uniform(size=(2, 5)), axis=0)
    coefficients = rng.normal(size=(3, 3, 2))

    def nodal_values(low, high):
        x, y = np.meshgrid([0, 0.5, 1], np.linspace(low, high, 3), indexing="ij")
        return np.moveaxis(np.polynomial.polynomial.polyval2d(x, y, coefficients), 0, -1).ravel()

    matrices = rows.interpolations(np.tile(bottom[:, None], 3), np.tile(top[:, None], 3))
    for matrix, low, high in zip(matrices, bottom, top, strict=True):
        assert matrix[:18, :18] @ nodal_values(0, 1) == pytest.approx(nodal_values(low, high))


@pytest.mark.parametrize("substrate", [ALUMINIUM, QUASI_ISOTROPIC])
def test_the_mesh_has_the_area_of_the_tapered_adherends(substrate):
    """Plies that end at their mid-thickness leave the chamfer's area, if the tip is whole plies."""
    body = case_of(
        joint_of("single-lap", substrate, taper_length=15, tip_thickness=0.375)
    ).model.body
    elements = specimen_mesh(body, 0.2, 0.01).elements
    areas = np.bincount(elements.block, elements.width * elements.height)
    assert areas[[0, 2]] == pytest.approx(3 * 100 - 15 * (3 - 0.375) / 2, rel=1e-3)


def test_the_stress_in_a_taper_is_that_of_its_local_thickness():
    """Well inside a shallow taper, a strap has the strain of the plate beneath it."""
    sizes = {"overlap": 600, "second_substrate_thickness": 6, "thickness": 0.04}
    joint = joint_of("double-strap", taper_length=400, tip_thickness=0.3, **sizes)
    body = CondensedBody(specimen_mesh(case_of(joint).model.body, 0.2, 0.01), False)
    unknowns = body.loaded(1000, 0, None).all_unknowns(np.zeros(body.jump_count))
    strap = body.beam_response(unknowns).sections[Part.SUBSTRATE]
    volumes = np.cumsum(strap.areas)
    depths = np.sqrt(0.3**2 + 2 * 2.7 / 400 * (volumes - strap.areas / 2))
    inside = (depths > 0.6) & (depths < 2.7)
    assert inside.sum() > 10
    expected = 1000 / (6 + 2 * depths[inside])
    assert strap.membrane_stress[inside] == pytest.approx(expected, rel=0.05)


def test_over_an_assumed_crack_the_adherend_has_the_tips_thickness():
    body = case_of(joint_of("doubler", **TAPER)).model.body
    doubler, _ = body.with_assumed_cracks(2).layout(2).substrates
    assert doubler.chamfer_depths(np.array([0, 2, 9.5, 17])) == pytest.approx([0.3, 0.3, 1.65, 3])


@pytest.mark.slow
@pytest.mark.parametrize("specimen", ["single-lap", "single-strap", "doubler"])
def test_the_whole_mesh_of_a_taper_agrees_with_the_condensed_one(specimen):
    """The metal yields only just before the bond fails, so that yield changes nearly nothing."""
    elastic = capacity(joint_of(specimen, **TAPER))
    yield_stress = 0.97 * max(elastic.bond_failure.substrate_stresses)
    metal = ALUMINIUM | {"yield_stress": yield_stress, "hardening": 60e3, "may_yield": True}
    plastic = capacity(joint_of(specimen, metal, **TAPER))
    assert plastic.first_yield_load
    assert plastic.failure_load == pytest.approx(elastic.failure_load, rel=0.01)
    assert plastic.displacement == pytest.approx(elastic.displacement, rel=0.015)


@pytest.mark.slow
@pytest.mark.parametrize("specimen", ["single-strap", "double-strap", "doubler"])
def test_a_load_path_is_followed_with_yield_softening_and_a_temperature_change(specimen):
    metal = ALUMINIUM | {"yield_stress": 200, "hardening": 700, "may_yield": True}
    layer = TOUGH | {"softening": 1, "expansion": 60e-6}
    cooled = {"temperature_change": -40}
    joint = joint_of(specimen, metal | {"expansion": 23e-6}, layer, joint=cooled, **TAPER)
    result = capacity(joint)
    assert result.first_yield_load < result.failure_load <= 200 * 3 * (1 + 1e-9)


@pytest.mark.parametrize(
    ("specimen", "changes", "message"),
    [
        ("single-lap", TAPER | {"taper_length": 41}, "geometry.taper_length is 41 mm"),
        ("doubler", TAPER | {"taper_length": 21}, "geometry.taper_length .* at most 20 mm"),
        ("double-strap", TAPER | {"tip_thickness": 3.1}, "geometry.tip_thickness is 3.1 mm"),
        (
            "single-lap",
            {"taper_length": 9, "tip_thickness": 2, "second_substrate_thickness": 1},
            "geometry.tip_thickness .* geometry.second_substrate_thickness",
        ),
        ("single-lap", {"taper_length": 9}, "geometry.tip_thickness"),
        ("single-lap", {"tip_thickness": 1}, "geometry.taper_length"),
        ("single-strap", {"gap": None}, "geometry.gap"),
        ("single-lap", {"gap": 1}, "geometry.gap is given"),
        ("doubler", {"gap": 1}, "geometry.gap is given"),
        ("strip-on-base", TAPER, "geometry.(taper_length|tip_thickness) is given"),
        (
            "doubler",
            {"substrate": QUASI_ISOTROPIC, "taper_length": 9, "tip_thickness": 0.1},
            "geometry.tip_thickness is 0.1 mm, so no ply",
        ),
    ],
)
def test_an_impossible_shape_names_its_key(specimen, changes, message):
    with pytest.raises(failmap.InputError, match=message):
        failmap.assess(joint_of(specimen, **changes))


def test_a_column_named_gap_passes_through():
    joint = joint_of("single-strap")
    usual = capacity(joint).failure_load
    with pytest.warns(failmap.FailmapWarning, match="only passes through"):
        (bare,) = failmap.assess_many(joint, {"overlap [mm]": [40], "Gap [mm]": [30]})
    (dotted,) = failmap.assess_many(joint, {"geometry.gap [mm]": [30]})
    assert bare.capacity_N == pytest.approx(usual)
    assert dotted.capacity_N > 1.05 * usual
