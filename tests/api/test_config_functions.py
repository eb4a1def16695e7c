"""The functions of configs give what the command gives, and leave the process unchanged."""

import io
import json
import os
import pickle
import subprocess
import sys
import threading
from datetime import date
from decimal import Decimal
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
import pint
import pytest
import yaml
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from threadpoolctl import threadpool_info, threadpool_limits

import failmap
from failmap import FailmapWarning, InputError
from failmap.numerics import blas
from failmap.sandwich.full_field import families, galerkin

from support import SMALL_CONFIG, THICK_JOINT

pytestmark = pytest.mark.filterwarnings("error::failmap.FailmapWarning")

JOINT = THICK_JOINT
SMALL = yaml.safe_load(SMALL_CONFIG)
u = pint.UnitRegistry()


def test_an_assessment_is_the_commands_json_and_report(run):
    result = failmap.assess(failmap.load(JOINT, {"joint.shear_stress": "30 MPa"}))
    arguments = ["assess", JOINT, "--set=joint.shear_stress=30 MPa"]
    printed = json.loads(run(*arguments, "--json", status=3).stdout)
    assert {key: getattr(result, key) for key in printed} == printed == result.to_dict()
    assert f"{result}\n" == run(*arguments, status=3).stdout
    assert result.inferred_toughness_N_per_mm is None
    assert result._repr_html_().startswith("<pre>The joint FAILS")
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_a_path_a_mapping_and_quantities_are_one_config():
    registry = pint.UnitRegistry()
    registry.define("shim = 1.5 mm")
    mapping = yaml.safe_load(JOINT.read_text())
    mapping["geometry"] |= {"thickness": 2 * registry.shim, "half_width": u("0.5 m")}
    expected = failmap.assess(str(JOINT))
    assert failmap.assess(mapping) == expected
    toughness = (0.38 * u("N/mm") * 4890 * u.MPa / (1 - 0.35**2)) ** 0.5
    as_k = failmap.load(
        JOINT, {"materials.layer.K_IIc": toughness, "materials.layer.nu": np.float64(0.35)}
    )
    assert failmap.assess(as_k).tau_f_MPa == pytest.approx(expected.tau_f_MPa, rel=1e-9)


def test_overrides_stack_and_nested_ones_keep_their_neighbours():
    first = failmap.load(JOINT, {"joint.crack_length": "10 mm"})
    second = failmap.load(
        first, {"joint": {"crack_half_length": "7 mm"}, "geometry": {"thickness": "2 mm"}}
    )
    result = failmap.assess(second)
    assert (result.crack_half_length_mm, result.thickness_mm, result.shear_stress_MPa) == (7, 2, 10)
    assert result.net_section_MPa == pytest.approx(25.1 * (1 - 7 / 500))
    assert failmap.assess(first).crack_half_length_mm == 5


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: failmap.load(JOINT, {"joint.shear_stres": "1 MPa"}),
            "Did you mean joint.shear_stress",
        ),
        (lambda: failmap.load(JOINT, {"joint.shear_stress": 12}), "no unit"),
        (lambda: failmap.load(JOINT, {"joint.shear_stress": 12 * u.mm}), "must be a stress"),
        (lambda: failmap.load(JOINT, {"joint.shear_stress": 12 * u.kg}), "kilogram"),
        (lambda: failmap.load({"materials": {"modulus_ratio": 3 * u.mm}}), "not a number"),
        (lambda: failmap.load({"materials": {"modulus_ratio": True}}), "not a number"),
        (lambda: failmap.load({"plot": {"title": object()}}), "plot.title is <object"),
        (lambda: failmap.load({"kind": "failure"}), "Did you mean failure-map"),
        (lambda: failmap.load(3), "a path, a mapping"),
        (lambda: failmap.table("nowhere.yaml"), "cannot read"),
        (lambda: failmap.assess({}), "needs a real joint"),
        (
            lambda: failmap.assess(failmap.load(JOINT, {"sweep.model": ["full-field"]})),
            "assess_many",
        ),
        (lambda: failmap.assess_many(JOINT, [1, 2]), "mapping of columns"),
        (lambda: failmap.assess_many(JOINT, {"id": [1, 2], "width": ["1 m"]}), "differ in length"),
        (lambda: failmap.figure(SMALL, ax=Figure()), "must be a matplotlib Axes"),
        (lambda: failmap.figure(SMALL, ax=Figure().subplots(1, 2)), "one for each"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_a_table_is_the_commands_csv(run):
    config = SMALL | {
        "sweep": {"materials.modulus_ratio": np.array([10, 100])},
        "series": {"model": ("closed-form", "full-field")},
    }
    options = [
        "--sweep=materials.modulus_ratio=10,100",
        "--series=model=closed-form,full-field",
        "-j1",
    ]
    printed = pd.read_csv(io.StringIO(run("table", "c.yaml", *options, config=SMALL_CONFIG).stdout))
    result = pd.DataFrame(failmap.table(config)).replace(
        np.inf, np.nan
    )  # a CSV leaves an unbounded zone empty
    pd.testing.assert_frame_equal(result, printed, check_dtype=False, rtol=1e-9)


@pytest.mark.slow
def test_a_figure_is_the_commands_whatever_the_callers_settings(run):
    run("plot", "c.yaml", config=SMALL_CONFIG)
    with mpl.rc_context({"font.size": 30, "xtick.direction": "out", "svg.fonttype": "path"}):
        figure = failmap.figure("c.yaml")
        figure.savefig("mine.png")
        figure.savefig("mine.svg")
    assert np.array_equal(*map(mpl.image.imread, ("mine.png", "outputs/c.png")))
    assert ">A: short crack" in Path("mine.svg").read_text(encoding="utf-8")
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize("layout", [None, "constrained"])
def test_a_sweep_in_the_callers_axes_stays_on_their_figure(layout):
    figure = Figure((13, 5.5), layout=layout)
    *mine, other = figure.subplots(1, 3)
    config = SMALL | {"sweep": {"materials.modulus_ratio": [10, 100]}}
    assert failmap.figure(config, ax=mine) is figure
    FigureCanvasAgg(figure).draw()
    for ax, ratio in zip(mine, (10, 100), strict=True):
        assert f"$E_1/E_2$ = {ratio}" in ax.get_title()
        legend = ax.get_legend().get_window_extent()
        assert 0 <= legend.y0 < legend.y1 < ax.xaxis.label.get_window_extent().y0
    assert not other.has_data()
    assert not figure.legends
    assert len(failmap.figure(config).axes) == 2


def test_many_joints_from_a_file_columns_a_data_frame_or_a_sweep(run):
    table = THICK_JOINT.with_name("joints.csv")
    printed = json.loads(run("assess", JOINT, "--joints", table, "--json").stdout)
    assert [assessment.to_dict() for assessment in failmap.assess_many(JOINT, table)] == printed
    columns = {
        "crack_length": u.Quantity([0.2, 1, 8, 24], "cm"),
        "shear_stress [MPa]": [10, 10, 12, 8],
        "id": "J",
    }
    frame = pd.read_csv(table)
    swept = failmap.load(JOINT, {"sweep.joint.crack_half_length": [1, 5, 40, 120] * u.mm})
    for result in (
        failmap.assess_many(JOINT, columns),
        failmap.assess_many(swept),
        failmap.assess_many(JOINT, frame),
    ):
        assert [assessment.tau_f_MPa for assessment in result] == [
            row["tau_f_MPa"] for row in printed
        ]
    assert [assessment.id for assessment in result] == list(frame["id"])
    assert list(pd.DataFrame(result)["holds"]) == [True] * 4


def test_a_data_frames_index_is_neither_dropped_nor_ignored():
    frame = pd.DataFrame(
        {"crack_half_length [mm]": [120, 5], "shear_stress [MPa]": [12, Decimal("8.5")]}
    )
    assert list(
        map(
            bool, failmap.assess_many(JOINT, frame.set_index("crack_half_length [mm]", append=True))
        )
    ) == [False, True]
    with pytest.raises(InputError, match="different indexes"):
        failmap.assess_many(
            JOINT,
            {
                name: column[::step]
                for (name, column), step in zip(frame.items(), (1, -1), strict=True)
            },
        )
    with pytest.warns(FailmapWarning, match="1 of 2 joints"):
        assert not failmap.assess_many(JOINT, {"crack_length [mm]": [date(2024, 5, 1), 5]})[0]


def test_a_gap_or_a_bad_row_is_a_warning_and_keeps_its_place():
    frame = pd.DataFrame({"crack_half_length [mm]": [1.125, np.nan, -4], "shear_stress": "10 MPa"})
    with pytest.warns(FailmapWarning) as caught:
        result = failmap.assess_many(JOINT, frame)
    assert [assessment.crack_half_length_mm for assessment in result] == [1.125, 40, None]
    assert (result[2].status, result[2].holds) == ("error", None)
    assert "row 1: column 'crack_half_length [mm]' is empty" in str(caught[0].message)
    assert "1 of 3 joints could not be assessed" in str(caught[1].message)


def test_a_warning_points_at_the_caller_and_nothing_is_printed(capfd):
    with pytest.warns(FailmapWarning, match="implausible") as caught:
        failmap.assess(failmap.load(JOINT, {"materials.layer.toughness": "380 N/mm"}))
    assert caught[0].filename == __file__
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_the_process_is_left_as_it_was(tmp_path):
    script = f"""
import gc, logging, os, signal, sys, warnings
import matplotlib, numpy, pint, scipy.interpolate, threadpoolctl

def state():
    threads = [pool["num_threads"] for pool in threadpoolctl.threadpool_info()]
    settings = {{key: value for key, value in dict.items(matplotlib.rcParams) if key != "backend"}}
    handlers = signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)
    reporting = list(logging.root.handlers), numpy.geterr(), list(warnings.filters)
    return dict(os.environ), gc.get_threshold(), threads, settings, handlers, reporting

before = state()
import failmap
path = {str(JOINT)!r}
failmap.assess(path), failmap.table(path), failmap.figure(path)._repr_png_()
assert state() == before
assert not {{"click", "matplotlib.pyplot"}} & set(sys.modules)
"""
    environment = {
        key: value for key, value in os.environ.items() if not key.endswith(("THREADS", "BACKEND"))
    }
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert not list(tmp_path.iterdir())


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_a_solve_has_one_blas_thread_and_gives_the_others_back(monkeypatch):
    seen, solve = set(), galerkin.solve
    monkeypatch.setattr(
        galerkin, "solve", lambda *arguments: seen.update(blas_threads()) or solve(*arguments)
    )
    families.solved.cache_clear()
    with threadpool_limits(2):
        before = blas_threads()
        failmap.k_calibration(failmap.Joint(7), 1, model="full-field")
        failmap.tip_stress(failmap.Joint(7), 1)
        assert blas_threads() == before
    assert seen == {1}


def test_solves_that_overlap_in_threads_give_them_back_too():
    entered, leave = threading.Event(), threading.Event()

    def other():
        with blas.one_thread():
            entered.set()
            leave.wait(60)

    with threadpool_limits(2):
        before, thread = blas_threads(), threading.Thread(target=other)
        with blas.one_thread():
            thread.start()
            entered.wait(60)
        leave.set()
        thread.join()
        assert blas_threads() == before
