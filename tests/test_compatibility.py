"""What each release stored, a later one must repeat."""

import json

import pytest

from support import ROOT, about, read, rows

STORED = ROOT / "tests" / "data" / "v1"
LATER = STORED / "1.1.0"
#: To which results are repeated. Those of 1.1.0 include finite elements, whose meshes may be improved.
TOLERANCES = {STORED: 1e-4, LATER: 3e-3}
WORDING = ("notes", "warnings", "limits", "sources", "lefm")
SAMPLED = ("probability_of_failure", "importance")
#: 1.1.0 wrongly cut an assumed crack out of the overlap, so its result is that of a crack which is given.
CRACK_WITHIN = "--set=joint.crack_length=1 mm"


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


@pytest.mark.parametrize(
    ("command", "name", "options"),
    [
        ("assess", "joints", ["--joints", LATER / "joints.csv", "-j1", CRACK_WITHIN]),
        ("assess", "scatter", []),
        ("fit", "fit", ["--tests", LATER / "tests.csv", "--fit=shear_yield,toughness"]),
    ],
)
def test_assessments_and_fits_are_repeated(run, command, name, options):
    found = json.loads(run(command, LATER / f"{name}.yaml", *options, "--json").stdout)
    assert_repeats(
        found, json.loads((LATER / f"{name}.json").read_text(encoding="utf-8")), TOLERANCES[LATER]
    )
