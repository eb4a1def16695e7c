"""The independent solves of one computation, shared among the workers."""

import multiprocessing
import os
import time
from contextlib import closing
from functools import partial

import pytest

import failmap
from failmap import parallel, progress
from failmap.errors import InputError
from failmap.workers import sharing

from support import ROOT, contents, process

CONFIGS = ROOT / "configs"
LAP = CONFIGS / "specimens" / "single-lap.yaml"
LABORATORY = CONFIGS / "laboratory"
SMALL_AXES = (
    "axes={geometry.overlap: {min: 20 mm, max: 35 mm}, "
    "geometry.substrate_thickness: {min: 2.5 mm, max: 3.5 mm}}"
)


def in_a_helper(marker, action):
    """Do the action in a helper. In the first process, wait until a helper has begun it."""
    if multiprocessing.parent_process():
        marker.touch()
        return action()
    deadline = time.monotonic() + 60
    while not marker.exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    return os.getpid()


def share(marker, action):
    with closing(sharing.LocalRunner(1)) as runner, parallel.using(runner):
        return parallel.run_all([partial(in_a_helper, marker, action)] * 2)


def solve_three():
    progress.solved(3)
    return os.getpid()


def refuse():
    raise InputError.invalid("geometry.overlap", "is too short")


def test_a_helper_takes_a_call_and_its_solves_are_counted(tmp_path):
    with progress.expecting(10) as count:
        here, there = share(tmp_path / "begun", solve_three)
    assert here == os.getpid() != there
    assert count.done == 3
    assert not multiprocessing.active_children()


def test_a_helper_also_takes_a_call_of_a_batch_within_a_batch(tmp_path):
    inner = partial(parallel.run_all, [partial(in_a_helper, tmp_path / "begun", os.getpid)] * 2)
    with closing(sharing.LocalRunner(1)) as runner, parallel.using(runner):
        parallel.prepare()
        (here, there), _ = parallel.run_all([inner, os.getpid])
    assert here == os.getpid() != there
    assert not multiprocessing.active_children()


def test_an_error_in_a_helper_keeps_its_type_and_its_key(tmp_path):
    with pytest.raises(InputError, match=r"geometry\.overlap is too short"):
        share(tmp_path / "begun", refuse)


def test_the_call_of_a_helper_that_dies_is_repeated(tmp_path):
    assert share(tmp_path / "begun", partial(os._exit, 1)) == [os.getpid()] * 2


def test_the_library_starts_no_process_unless_it_is_asked_to(monkeypatch):
    def start(process):
        raise AssertionError("a process was started")

    monkeypatch.setattr(sharing, "START_DELAY", 0)
    monkeypatch.setattr(multiprocessing.process.BaseProcess, "start", start)
    assert failmap.assess(LAP).critical_crack_length_mm > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["table", CONFIGS / "design-map.yaml", "--set", SMALL_AXES],
        ["plot", LAP, "--set=plot.dpi=40"],
        ["assess", CONFIGS / "specimens" / "doubler.yaml", "--plot", "--set=plot.dpi=40"],
        ["assess", CONFIGS / "specimens" / "patch.yaml", "--json"],
        ["assess", LAP, "--set=materials.layer.G_Ic=0.4 ± 0.04 N/mm"],
        ["size", CONFIGS / "design-map.yaml", "--for=geometry.overlap"],
        [
            "fit",
            LABORATORY / "laps.yaml",
            "--tests",
            LABORATORY / "laps.csv",
            "--fit=shear_yield,toughness",
        ],
    ],
    ids=[
        "design map",
        "failure map",
        "capacity curve",
        "two sections",
        "probability",
        "size",
        "fit",
    ],
)
def test_results_do_not_depend_on_the_number_of_workers(tmp_path, arguments):
    results = []
    for jobs in (1, 3):
        folder = tmp_path / str(jobs)
        (folder / "outputs").mkdir(parents=True)
        done = process(*arguments, "--jobs", jobs, "--quiet", cwd=folder)
        assert done.returncode in (0, 3), done.stderr
        results.append((done.stdout, done.stderr, contents(folder / "outputs")))
    assert results[0] == results[1]
