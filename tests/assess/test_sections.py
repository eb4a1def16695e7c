"""Real joints have free edges: `geometry.section`, against 3D solutions and exact limits."""

import json
import math
from pathlib import Path

import pytest
import yaml

import failmap

from joints import ALUMINIUM, BRITTLE, CARBON, STEEL, TOUGH, config
from support import CONFIGS, ROOT, json_lines, rows

pytestmark = pytest.mark.filterwarnings("ignore::failmap.FailmapWarning")
slow = pytest.mark.slow

SECTION = "geometry.section"
SOLUTIONS = json_lines("three_dimensions")
LAP = config(
    "single-lap", thickness=0.5, substrate_thickness=3, overlap=20, width=25, free_length=40
)
STORED = ROOT / "tests" / "data" / "v1"


def assess(base, changes=None):
    return failmap.assess(failmap.load(base, changes))


def hybrid(delta_T, width=25, layer=BRITTLE, second=ALUMINIUM | {"expansion": 23e-6}):
    """Steel straps on a plate."""
    return config(
        "double-lap",
        STEEL | {"expansion": 12e-6},
        layer | {"expansion": 60e-6},
        second,
        {"temperature_change": delta_T},
        thickness=0.5,
        substrate_thickness=2,
        second_substrate_thickness=5,
        overlap=30,
        free_length=30,
        width=width,
    ) | {"fe": {"refinement": 0.5}}


@pytest.mark.parametrize(
    "n", [pytest.param(n, marks=[] if n in (1, 5) else slow) for n in range(len(SOLUTIONS))]
)
def test_against_three_dimensions(n):
    solution = SOLUTIONS[n]
    result = assess(solution["config"])
    error = result.capacity_N / solution["capacity_N"] - 1
    if result.temperature_change_K:
        assert -0.125 < error < 0.04
    else:
        assert -0.025 < error < 0.015
    if solution["travel_mm"]:
        assert result.travel_mm == pytest.approx(solution["travel_mm"], rel=0.05)
    held = assess(solution["config"], {SECTION: "plane-strain"})
    assert held.capacity_N == pytest.approx(solution["plane_strain_N"], rel=0.012)


def test_with_no_poisson_effect_the_sections_agree():
    free, held = (
        assess(LAP, {"materials.substrate.nu": 0, SECTION: section})
        for section in ("plane-stress", "plane-strain")
    )
    assert (free.section, held.section) == ("plane-stress", "plane-strain")
    assert free.capacity_N == pytest.approx(held.capacity_N, rel=1e-6)
    assert free.travel_mm == pytest.approx(held.travel_mm, rel=1e-6)


def test_a_long_laminated_strip_has_the_modulus_of_the_whole_laminate():
    """With each ply in plane stress, a quasi-isotropic laminate would be 14% too soft."""
    divisor = 1 - 0.3**2 * 9500 / 135e3
    q11, q22, q12, q66 = 135e3 / divisor, 9500 / divisor, 0.3 * 9500 / divisor, 4900
    a11 = (3 * q11 + 3 * q22 + 2 * q12 + 4 * q66) / 8
    a12 = (q11 + q22 + 6 * q12 - 4 * q66) / 8
    modulus = a11 - a12**2 / a11
    strip = config(
        "strip-on-base",
        CARBON | {"layup": "[0/±45/90]s"},
        TOUGH | {"opening_toughness": 4.7},
        {"E": 1e6},
        {"crack_length": 60},
        thickness=0.1,
        substrate_thickness=1.4,
        second_substrate_thickness=5,
        overlap=250,
    )
    assert assess(strip).capacity_N == pytest.approx(math.sqrt(2 * modulus * 1.4 * 4.7), rel=0.005)


@pytest.mark.parametrize(("delta_T", "weaker"), [(-40, "plane-stress"), (60, "plane-strain")])
def test_with_a_temperature_change_the_weaker_section_counts(delta_T, weaker):
    capacities = {
        section: assess(hybrid(delta_T), {SECTION: section}).capacity_N
        for section in ("plane-stress", "plane-strain")
    }
    result = assess(hybrid(delta_T))
    assert result.section == weaker == min(capacities, key=capacities.get)
    assert result.capacity_N == pytest.approx(capacities[weaker], rel=2e-4)


@slow
@pytest.mark.parametrize("delta_T", [-40, 60])
def test_critical_values_allow_for_both_sections(delta_T):
    force = f"{0.8 * assess(hybrid(delta_T)).capacity_N} N"
    result = assess(hybrid(delta_T), {"joint.force": force})
    factor = result.required_toughness_N_per_mm / BRITTLE["toughness"]
    toughnesses = {
        f"materials.layer.{name}": f"{factor * BRITTLE[name]} N/mm"
        for name in ("toughness", "opening_toughness")
    }
    temperature = {"joint.temperature_change": f"{result.critical_temperature_change_K} K"}
    for changes in (toughnesses, temperature):
        critical = assess(hybrid(delta_T), changes | {"joint.force": force})
        assert critical.reserve_factor == pytest.approx(1, abs=3e-3)


@pytest.mark.parametrize(
    ("joint", "is_wide", "edges_may_crack"),
    [
        (hybrid(-40, width=75), True, False),
        (hybrid(-40, width=5), False, False),
        (hybrid(-150, width=75), True, True),
        (hybrid(-150, width=75, second=STEEL | {"expansion": 12e-6}), False, False),
    ],
    ids=["wide", "narrow", "wide and very cold", "like substrates"],
)
def test_warnings_of_the_shear_across_the_width(joint, is_wide, edges_may_crack):
    warnings = " ".join(assess(joint).warnings)
    assert ("A wide joint may be overrated" in warnings) == is_wide
    rate = (11e-6 * 150) ** 2 / 2 / (1 / (210e3 * 2) + 1 / (70e3 * 2.5))
    assert ("side edges" in warnings) == (f"{rate:.3g} N/mm" in warnings) == edges_may_crack


def test_a_centre_crack_has_no_section():
    assert "section" not in assess(CONFIGS / "joint.yaml").to_dict()
    with pytest.raises(failmap.InputError, match=r"geometry\.section"):
        assess(CONFIGS / "joint.yaml", {SECTION: "plane-stress"})


@pytest.mark.parametrize(
    ("header", "section"), [("Section", "plane-stress"), ("geometry.section", "plane-strain")]
)
def test_a_column_sets_the_section_only_by_its_dotted_name(run, header, section):
    Path("t.csv").write_text(f"overlap [mm],{header}\n20,plane-strain\n")
    (row,) = rows(run("assess", "c.yaml", "--joints=t.csv", config=yaml.safe_dump(LAP)).stdout)
    assert (row[header], row["section"]) == ("plane-strain", section)
    assert list(row)[-2:] == ["cohesive_law", "section"]


@pytest.mark.parametrize(
    ("version", "changes", "section"),
    [
        ("1.1.0", {}, "plane-strain"),
        ("1.2.0", {}, "plane-strain"),
        ("1.2.0", {SECTION: "plane-stress"}, "plane-stress"),
        ("1.10.0", {}, "plane-stress"),
        (failmap.__version__, {}, "plane-stress"),
    ],
)
def test_a_config_that_an_early_release_resolved_is_in_plane_strain(version, changes, section):
    result = assess(LAP | {"failmap_version": version}, changes)
    assert result.section == section
    assert ("as that release solved it" in " ".join(result.warnings)) == (section == "plane-strain")


@slow
def test_such_a_config_stays_in_plane_strain_when_it_is_resolved_again(run):
    run("assess", STORED / "1.2.0" / "laminate.yaml", "--plot", "--set=fe.refinement=0.5")
    (resolved,) = Path("outputs").glob("*.resolved.yaml")
    assert json.loads(run("assess", resolved, "--json").stdout)["section"] == "plane-strain"


def warns_of_other_section(layer, section):
    result = assess(LAP, {"materials.layer": layer, SECTION: section})
    return any("were fitted in the section" in warning for warning in result.warnings)


def test_a_material_records_the_section_of_its_fit():
    material = failmap.fit(LAP, {"failure_force [N]": [5000, 5100, 5200]}, "G_Ic").material()
    assert material["fitted_section"] == "plane-stress"
    assert warns_of_other_section(material, "plane-strain")
    assert not warns_of_other_section(material, None)


def test_a_material_that_an_early_release_fitted_is_of_plane_strain():
    layer = {"file": str(STORED / "1.1.0" / "glue.yaml")}
    assert warns_of_other_section(layer, None)
    assert not warns_of_other_section(layer, "plane-strain")
