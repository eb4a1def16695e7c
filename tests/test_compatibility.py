"""What each release stored, a later one must repeat."""

import json

import pytest

from support import ROOT, about, read, rows

STORED = ROOT / "tests" / "data" / "v1"
RELEASE_1_1 = STORED / "1.1.0"
RELEASE_1_2 = STORED / "1.2.0"
#: To which results are repeated. Later ones include finite elements, whose meshes may be improved.
TOLERANCES = {STORED: 1e-4, RELEASE_1_1: 3e-3, RELEASE_1_2: 3e-3}
WORDING = ("notes", "warnings", "limits", "sources", "lefm")
SAMPLED = ("probability_of_failure", "importance")
#: 1.1.0 wrongly cut an assumed crack out of the overlap, so its result is that of a given crack.
CRACK_WITHIN = "--set=joint.crack_length=1 mm"
#: A config that no release resolved gets today's default section.
PLANE_STRAIN = "--set=geometry.section=plane-strain"


@pytest.mark.parametrize(
    "resolved", sorted(STORED.rglob("*.resolved.yaml")), ids=lambda path: path.name
)
def test_tables_are_repeated(run, resolved):
    stored = read(str(resolved).replace("resolved.yaml", "csv"))
    for old, new in zip(stored, rows(run("table", resolved).stdout), strict=True):
        assert {name: new[name] for name in old} == about(old, TOLERANCES[resolved.parent])


def assert_repeats(new, old, tolerance):
    """It may have gained keys."""
    if isinstance(old, dict):
        assert old.keys() <= new.keys()
        for name in old.keys() - {*WORDING, "probability_of_failure_error"}:
            assert_repeats(new[name], old[name], 0.05 if name in SAMPLED else tolerance)
    elif isinstance(old, list):
        for pair in zip(new, old, strict=True):
            assert_repeats(*pair, tolerance)
    else:
        assert new == (
            pytest.approx(old, rel=tolerance, abs=1e-7) if isinstance(old, float) else old
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "config", "options"),
    [
        (
            "assess",
            RELEASE_1_1 / "joints.yaml",
            ["--joints", RELEASE_1_1 / "joints.csv", "-j1", CRACK_WITHIN, PLANE_STRAIN],
        ),
        ("assess", RELEASE_1_1 / "scatter.yaml", []),
        (
            "fit",
            RELEASE_1_1 / "fit.yaml",
            ["--tests", RELEASE_1_1 / "tests.csv", "--fit=shear_yield,toughness"],
        ),
        ("assess", RELEASE_1_2 / "laminate.yaml", []),
        pytest.param("assess", RELEASE_1_2 / "temperature.yaml", [], marks=pytest.mark.slow),
        pytest.param("assess", RELEASE_1_2 / "yield.yaml", [], marks=pytest.mark.slow),
        pytest.param("assess", RELEASE_1_2 / "ranges.yaml", [], marks=pytest.mark.slow),
        pytest.param(
            "size", RELEASE_1_2 / "size.yaml", ["--for=geometry.overlap"], marks=pytest.mark.slow
        ),
    ],
    ids=lambda value: getattr(value, "stem", ""),
)
def test_assessments_sizes_and_fits_are_repeated(run, command, config, options):
    result = json.loads(run(command, config, *options, "--json").stdout)
    stored = json.loads(config.with_suffix(".json").read_text(encoding="utf-8"))
    assert_repeats(result, stored, TOLERANCES[config.parent])
