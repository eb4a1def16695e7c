"""A laminate's thickness over its number of plies is stated, and gets a warning if it is no
plausible ply.
"""

from pathlib import Path

import pytest

LAP = """
materials:
  substrate: {name: carbon-t300-914, layup: "[0/90]2s"}
  layer: araldite-av138
geometry: {specimen: single-lap, thickness: 0.2 mm, substrate_thickness: 2 mm,
  width: 25 mm, overlap: 25 mm}
"""
ONE_PLY = "--set=geometry.substrate_thickness=0.125 mm"
THIN = "each ply of the adherend is 0.016 mm thick, which is implausible"


def said(result):
    return " ".join(f"{result.stdout} {result.stderr}".split())


@pytest.mark.parametrize(
    ("setting", "warning"),
    [
        ("geometry.substrate_thickness=0.125 mm", THIN),
        ("geometry.substrate_thickness=16 mm", "each ply of the adherend is 2 mm thick"),
        (
            "geometry.second_substrate_thickness=0.25 mm",
            "each ply of the second adherend is 0.031 mm thick",
        ),
        (
            "materials.second_substrate.layup=[0/90]50s",
            "each ply of the second adherend is 0.01 mm thick",
        ),
        ("materials.substrate.layup=[0]", None),
        ("geometry.substrate_thickness=0.4 mm", None),
        ("geometry.substrate_thickness=8 mm", None),
    ],
)
def test_either_adherend_is_checked(run, setting, warning):
    text = said(run("assess", "c.yaml", f"--set={setting}", "--dry-run", config=LAP))
    assert text.count("each ply") == bool(warning)
    assert warning is None or warning in text


@pytest.mark.slow
def test_the_reports_of_assess_state_the_ply_thickness(run):
    text = said(
        run("assess", "c.yaml", ONE_PLY, "--report", "--name=lap", "--set=plot.dpi=30", config=LAP)
    )
    page = Path("outputs/lap_report.html").read_text("utf-8")
    for report in (text, page):
        assert THIN in report
        assert "8 plies of 0.0156 mm" in report


def test_a_fit_warns_and_states_the_ply_thickness(run):
    Path("t.csv").write_text("id,failure_force [kN]\nA1,5.9\nA2,6.1\nA3,6.0\nA4,6.05\n")
    text = said(run("fit", "c.yaml", "--tests=t.csv", "--fit=toughness", ONE_PLY, config=LAP))
    assert THIN in text
    assert "8 plies of 0.0156 mm" in text


def test_a_table_of_joints_warns_of_its_row(run):
    Path("t.csv").write_text("id,substrate_thickness [mm]\nA,2\nB,0.125\n")
    assert f"t.csv, line 3: {THIN}" in said(run("assess", "c.yaml", "--joints=t.csv", config=LAP))


@pytest.mark.slow
def test_size_warns(run):
    assert THIN in said(
        run("size", "c.yaml", "--for=geometry.width", ONE_PLY, "--set=joint.force=1 kN", config=LAP)
    )


def test_a_design_map_warns(run):
    axes = "kind: design-map\naxes: {geometry.width: [20 mm, 25 mm], joint.force: [1 kN, 2 kN]}\n"
    assert THIN in said(run("table", "c.yaml", ONE_PLY, config=LAP + axes))
