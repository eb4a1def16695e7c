import re

import numpy as np
import pytest

import failmap
from failmap.assess.figures.specimen_page import between_nodes
from failmap.render.blocks import ColumnType, Fact, Facts, Listing, Shares, Table, Verdict
from failmap.render.text import as_text

from support import CONFIGS

JOINT = CONFIGS / "joint.yaml"


def test_blocks_are_laid_out_as_text():
    rows = [
        Fact("Strength", "9 MPa"),
        Fact("at best", "12 MPa", is_detail=True),
        Shares("What", [(0.06, "load")]),
    ]
    table = Table(
        {"Test": ColumnType.NAME, "load": ColumnType.AMOUNT}, [["x" * 30, "2 kN"]], "and more"
    )
    assert as_text(
        [Verdict(["It holds."]), Facts(rows), Facts([Listing("Notes", [])]), table]
    ).splitlines() == [
        "It holds.",
        "",
        "Strength              9 MPa",
        "  at best             12 MPa",
        "What                    6% load",
        "",
        "Test                          load",
        "xxxxxxxxxxxxxxxxxxxxx         2 kN",
        "and more",
    ]


def test_an_assessment_has_its_blocks_and_its_coded_remarks():
    found = failmap.assess(JOINT)
    verdict, *groups = found._report().blocks()
    assert verdict == Verdict(["The joint HOLDS under 8 MPa."])
    assert Facts([Listing("Warnings", found.warnings)]) in groups
    assert [each.text for each in found._remarks] == found.notes + found.warnings
    assert "published-toughness" in [each.code for each in found._remarks]


def test_the_answer_and_its_warnings_come_before_the_inputs_and_the_standing_limits():
    labels = [line[:22].strip() for line in str(failmap.assess(JOINT)).splitlines()]
    expected = ["Strength", "Failure mode", "Margin of safety", "Warnings", "Adherends"]
    expected.append("Model limits")
    assert [label for label in labels if label in expected] == expected


@pytest.mark.parametrize("required", [1, 1.5])
def test_the_margin_of_safety_is_on_the_factored_load(required):
    result = failmap.assess(failmap.load(JOINT, {"joint.required_reserve": required}))
    margin = float(facts(result)["Margin of safety"].split(",")[0])
    assert margin == pytest.approx(result.tau_f_MPa / (8 * required) - 1, abs=5e-4)
    assert (margin > 0) == result.holds


@pytest.mark.parametrize("header", ["report", "family", "parts"])
def test_a_passed_column_is_an_attribute(header):
    (found,) = failmap.assess_many(JOINT, {"crack_half_length [mm]": [5], header: ["A"]})
    assert getattr(found, header) == "A"


def facts(found):
    rows = (
        row for block in found._report().results if isinstance(block, Facts) for row in block.rows
    )
    return {row.label: row.text for row in rows if isinstance(row, Fact)}


@pytest.mark.parametrize(
    ("changes", "control", "advice"),
    [
        ({}, "C: long crack, toughness controls", "try a tougher adhesive"),
        (
            {"materials.layer.toughness": "50 N/mm"},
            "C: long crack, collapse controls",
            "more bonded area",
        ),
        (
            {"materials.substrate.yield_stress": "20 MPa"},
            "the adherends control",
            "thicker or stronger adherends",
        ),
    ],
)
def test_the_regime_agrees_with_what_governs(changes, control, advice):
    found = facts(failmap.assess(failmap.load(JOINT, changes)))
    assert control in found["Regime"]
    assert advice in found["To raise capacity"]


@pytest.mark.slow
def test_a_lap_near_collapse_is_told_what_toughness_could_add():
    lap = failmap.load(
        JOINT.parent / "specimens/single-lap.yaml",
        {"joint": {"force": None, "crack_length": "0.2 mm"}},
    )
    found = failmap.assess(lap)
    assert (found.regime, found.governs) == ("C", "toughness")
    assert "toughness controls" not in str(found)
    most = float(re.search(r"at most ([\d.]+)%", facts(found)["To raise capacity"])[1])
    tougher = failmap.load(
        lap, {"materials.layer.G_Ic": "8.6 N/mm", "materials.layer.G_IIc": "94 N/mm"}
    )
    assert 0 < 100 * (failmap.assess(tougher).capacity_N / found.capacity_N - 1) <= most + 0.05


def test_a_stress_curve_passes_smoothly_through_its_nodes():
    x = np.array([0, 1, 1.5, 3, 4, 6.0])
    fine, (drawn,) = between_nodes(x, np.sin([x]))
    assert np.interp(x, fine, drawn) == pytest.approx(np.sin(x))
    assert drawn.max() == pytest.approx(np.sin(x).max())
    bends = [
        np.abs(np.diff(np.diff(y) / np.diff(at))).max() for at, y in ((fine, drawn), (x, np.sin(x)))
    ]
    assert bends[0] < bends[1] / 2
