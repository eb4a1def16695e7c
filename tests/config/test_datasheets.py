"""Values and keys as datasheets and laboratories write them."""

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import failmap
from failmap.config.requests import request
from failmap.config.resolving import resolution
from failmap.errors import InputError
from failmap.plot.kinds import study_of

from joints import config


def test_headers_may_hold_anything_and_are_kept_in_the_resolved_config(run, tmp_path):
    headers = {
        "Max. Load: [kN]": "failure_force",
        "1.0": "ignore",
        "<<": "geometry.width",
        "null": "ignore",
    }
    written = {"headers": headers, "grid": {"a_over_h": [1, 2], "ls_over_h": [1, 2]}}
    (tmp_path / "a.yaml").write_text(yaml.safe_dump(written))
    run("plot", tmp_path / "a.yaml", "-o", tmp_path, "--set", "plot.dpi=40")
    (resolved,) = tmp_path.glob("*.resolved.yaml")
    problem = study_of(request.read(str(resolved)).base, "").config
    assert (problem.values["headers"], problem.unused) == (headers, {})


@pytest.mark.parametrize("headers", ["Load", ["Load"], {"Load": None}, {"Load": ["force"]}])
def test_wrong_headers(headers):
    with pytest.raises(InputError, match=r"headers (is|has)"):
        resolution.check(request.of_mapping({"headers": headers}, "").base, "")


def lap(specimen="single-lap", **joint):
    return config(specimen, joint=joint, thickness=0.2, substrate_thickness=3, width=25, overlap=12)


@pytest.mark.parametrize(
    ("specimen", "area"), [("single-lap", 300), ("double-lap", 600), ("strip-on-base", 300)]
)
def test_a_lap_shear_strength_is_the_force_over_the_bonded_area(specimen, area):
    by_stress = failmap.assess(lap(specimen, failure_stress=14, crack_length=1))
    by_force = failmap.assess(lap(specimen, failure_force=14 * area, crack_length=1))
    assert by_stress.failure_force_N == 14 * area
    assert by_stress.inferred_toughness_N_per_mm == by_force.inferred_toughness_N_per_mm > 0
    assert any(f"{area} mm²" in note for note in by_stress.notes)


def test_a_failure_stress_is_refused_on_a_beam_and_beside_a_force():
    beam = config(
        "dcb",
        joint={"failure_stress": 14, "crack_length": 40},
        thickness=1,
        substrate_thickness=3,
        length=150,
    )
    with pytest.raises(InputError, match=r"dcb does not have it; give joint.failure_force"):
        failmap.assess(beam)
    with pytest.raises(InputError, match="give only one"):
        failmap.assess(lap(failure_stress=14, failure_force=4000))


def problem_of(**layer):
    strengths = {"shear_yield": 20, "toughness": 1}
    written = config("centre-crack", layer=strengths | layer, thickness=1)
    return resolution.for_assessment(request.of_mapping(written, "").base, "")


def test_a_power_of_ten_on_the_sd_alone_is_told():
    (warning,) = problem_of(E=3000, toughness="3.8 ± 0.4e-1 N/mm").warnings
    assert "read as 3.8 ± 0.04" in warning
    assert not problem_of(E=3000, toughness="(3.8 ± 0.4)e-1 N/mm").warnings


@given(st.floats(50, 5000), st.floats(0.01, 0.5), st.sampled_from(["E", "nu", None]))
def test_any_two_elastic_constants_give_the_third(shear, nu, left_out):
    constants = {"shear_modulus": shear, "nu": nu, "E": 2 * (1 + nu) * shear}
    problem = problem_of(**{word: value for word, value in constants.items() if word != left_out})
    again = resolution.for_assessment(request.of_mapping(problem.values, "").base, "")
    for design in (problem.design, again.design):
        assert (design.layer.E, design.layer.nu, design.ratios.nu_layer) == pytest.approx(
            (constants["E"], nu, nu)
        )


def test_elastic_constants_that_cannot_be():
    with pytest.raises(InputError, match=r"gives nu = 0.652, but nu must be from 0 to 0.5"):
        problem_of(E=1850, shear_modulus=560)
    with pytest.raises(InputError, match=r"gives nu = 0.25, but nu is 0.35"):
        problem_of(E=2000, shear_modulus=800, nu=0.35)
    assert "nu = 0.3, as no nu is given" in problem_of(shear_modulus=800).warnings[0]


@pytest.mark.parametrize(
    "other", [{"nu": 0.25}, {"E": 2000}, {"name": "araldite-2015", "scatter": "true"}]
)
def test_the_scatter_of_a_shear_modulus_is_that_of_E(other):
    design = problem_of(shear_modulus="800 MPa ± 10%", **other).design
    (scatter,) = [scatter for scatter in design.scatter if ("layer", "E") in dict(scatter.powers)]
    assert pytest.approx(1.1 * design.layer.E) == design.at({scatter: 880}).layer.E


RUBBER = {
    "E": 3,
    "nu": 0.5,
    "shear_yield": 2,
    "tensile_yield": 2.5,
    "toughness": 4,
    "opening_toughness": 2,
}


def rubbery(**layer):
    return config(
        "single-lap", layer=RUBBER | layer, thickness=3, substrate_thickness=3, width=25, overlap=25
    )


def test_a_rubbery_adhesive_is_assessed():
    assessment = failmap.assess(rubbery())
    assert assessment.governs == "toughness"
    assert assessment.capacity_N == pytest.approx(
        failmap.assess(rubbery(nu=0.499)).capacity_N, rel=1e-3
    )
    assert "strains by about 200%" in " ".join(assessment.warnings)
    assert "unit" not in " ".join(assessment.warnings)
    assert "solved as 0.4999" in " ".join(assessment.notes)
    assert "strains by" not in " ".join(failmap.assess(lap()).warnings)


@pytest.mark.parametrize(
    ("modulus", "stress", "is_slip"),
    [(3, 2.5, False), (2.7, 6, False), (10, 25, True), (0.49, 5, True)],
)
def test_a_modulus_in_the_wrong_unit_is_still_questioned(modulus, stress, is_slip):
    assert (
        "check both units" in " ".join(problem_of(E=modulus, shear_yield=stress).warnings)
    ) == is_slip


def test_a_modulus_that_no_rubber_of_that_strength_has_is_refused():
    with pytest.raises(failmap.InputError, match=r"materials\.layer\.E .* Did you mean 3\.0 GPa"):
        problem_of(E=3, shear_yield=25)
