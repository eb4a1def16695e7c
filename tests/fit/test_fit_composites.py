"""Fits of either mixed-mode exponent, and to tests that are laminated or heated."""

from pathlib import Path

import pytest

import failmap

from joints import ALUMINIUM, BETWEEN_PLIES, BRITTLE, CARBON, config, under

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")

LAYER = BRITTLE | {"toughness": 0.8, "expansion": 60e-6}
BEAM = {"thickness": 0.5, "substrate_thickness": 3, "width": 25, "joint": {"crack_length": 30}}
BEAMS = {
    "specimen": ["dcb", "mmb", "mmb", "enf"],
    "length [mm]": [100, None, None, None],
    "span [mm]": [None, 100, 100, 100],
    "lever [mm]": [None, 60, 30, None],
}
SIZES = {"thickness": 1, "substrate_thickness": 2, "overlap": 40, "free_length": 30, "width": 25}


def made_up(joint, table):
    """Each row twice, a little above and below its capacity."""
    forces = [each.bond_capacity_N for each in failmap.assess_many(joint, table)]
    measured = [force * factor for factor in (1.003, 1 / 1.003) for force in forces]
    return {name: 2 * column for name, column in table.items()} | {
        "failure_force [N]": measured
    }, forces


@pytest.mark.slow
def test_beams_give_back_both_toughnesses_and_the_bk_exponent():
    tests, forces = made_up(config("mmb", CARBON, LAYER | {"bk_exponent": 2.2}, **BEAM), BEAMS)
    guess = config(
        "mmb",
        CARBON,
        LAYER | {"toughness": 0.5, "opening_toughness": 0.3, "mixed_mode_exponent": 2},
        **BEAM,
    )
    found = failmap.fit(guess, tests, ["G_Ic", "G_IIc", "bk_exponent"])
    assert [each.value for each in found.fitted.values()] == pytest.approx(
        [0.2, 0.8, 2.2], rel=5e-3
    )
    saved = found.material()
    assert "mixed_mode_exponent" not in saved
    assert saved["expansion"] == "6e-05 1/K"
    again = failmap.assess_many(failmap.load(guess, {"materials.layer": saved}), BEAMS)
    assert [each.capacity_N for each in again] == pytest.approx(forces, rel=1e-3)
    curve, *points = found.figure().axes[1].lines
    assert [each.get_label() for each in points] == ["dcb", "mmb", "enf"]
    for shares, toughnesses in (each.get_data() for each in [curve, *points]):
        assert toughnesses == pytest.approx(0.2 + 0.6 * shares**2.2, rel=0.015)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("word", "other", "weakest"),
    [("bk_exponent", "mixed_mode_exponent", 4), ("mixed_mode_exponent", "bk_exponent", 0.5)],
)
def test_an_exponent_that_is_not_fixed_is_saved_at_its_weakest_and_in_place_of_the_other(
    word, other, weakest
):
    joint = config("dcb", ALUMINIUM, LAYER | {other: 2}, **BEAM)
    saved = failmap.fit(joint, made_up(joint, {"length [mm]": [100]})[0], word).material()
    assert (float(saved[word]), other in saved) == (weakest, False)


def test_the_two_exponents_cannot_be_fitted_together():
    with pytest.raises(failmap.InputError, match="two criteria"):
        failmap.fit(
            config("mmb", **BEAM),
            BEAMS | {"failure_force [N]": 100},
            "bk_exponent,mixed_mode_exponent",
        )


def test_an_exponent_in_the_config_outranks_the_other_in_a_material_file(run):
    Path("glue.yaml").write_text("E: 3 GPa\nmixed_mode_exponent: 1\n")
    found = repr(
        failmap.load(
            {"materials": {"substrate": "steel", "layer": {"file": "glue.yaml", "bk_exponent": 2}}}
        )
    )
    assert "bk_exponent" in found
    assert "mixed_mode_exponent" not in found


@pytest.mark.slow
def test_tests_at_several_temperatures_are_each_their_own_joint_and_delamination_is_warned_of():
    between = {word: each / 2 for word, each in BETWEEN_PLIES.items()}
    joint = config(
        "double-lap",
        CARBON | under("interlaminar", between),
        LAYER,
        ALUMINIUM | {"expansion": 23e-6},
        **SIZES,
    )
    table = {"temperature_change [K]": [-20, -130]}
    tests, forces = made_up(joint, table)
    found = failmap.fit(
        failmap.load(joint, {"materials.layer.toughness": "0.4 N/mm"}), tests, "toughness"
    )
    assert found.fitted["toughness"].value == pytest.approx(0.8, rel=5e-3)
    assert [each.predicted for each in found.tests] == pytest.approx(2 * forces, rel=1e-3)
    assessments = failmap.assess_many(joint, table)
    peels = [result.capacity_N < result.bond_capacity_N for result in assessments]
    assert sum("delaminates first" in each for each in found.warnings) == 2 * sum(peels) > 0
