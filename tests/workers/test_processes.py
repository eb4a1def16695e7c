"""Faults that need real processes: lost workers, Ctrl-C, a terminal, and a local Dask cluster."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

from support import COMMAND, ROOT, SMALL_CONFIG, contents, process, read, wait_for

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="uses POSIX signals")


def start(folder, cases, *arguments, **options):
    (folder / "c.yaml").write_text(
        SMALL_CONFIG
        + f"sweep: {{materials.modulus_ratio: {{min: 1, max: 100, points: {cases}}}}}\n"
    )
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True} | options
    running = subprocess.Popen(
        [*COMMAND, "plot", "c.yaml", *arguments], cwd=folder, start_new_session=True, **options
    )
    wait_for(lambda: list(folder.glob("outputs/*.resolved.yaml")))
    return running


def workers_of(running):
    return [
        child
        for child in psutil.Process(running.pid).children()
        if "spawn_main" in " ".join(child.cmdline())
    ]


def is_gone(child):
    try:
        return child.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.slow
def test_a_dead_worker_costs_only_its_own_case(tmp_path):
    running = start(tmp_path, 10, "--jobs", "2")
    victim = wait_for(
        lambda: next(
            (worker for worker in workers_of(running) if worker.status() == psutil.STATUS_RUNNING),
            None,
        )
    )
    assert victim.environ()["OPENBLAS_NUM_THREADS"] == "1"
    victim.suspend()  # two more cases finish meanwhile, so it is sure to hold one when it dies
    written = len(list(tmp_path.glob("outputs/*.png")))
    wait_for(lambda: len(list(tmp_path.glob("outputs/*.png"))) >= written + 2)
    victim.kill()
    errors = running.communicate()[1]
    failed = [row for row in read(tmp_path / "outputs/index.csv") if row["outcome"] == "failed"]
    assert (running.returncode, len(failed)) == (1, 1)
    assert f"{failed[0]['case']}: its worker died" in errors
    assert len(list(tmp_path.glob("outputs/*.png"))) == 9


@pytest.mark.slow
@pytest.mark.parametrize(
    ("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_a_stopped_run_leaves_no_orphan_or_partial_file(tmp_path, number, status):
    running = start(
        tmp_path,
        400,
        "--jobs",
        "2",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    workers = workers_of(running)
    assert len(workers) == 2
    (os.killpg if number == signal.SIGINT else os.kill)(
        running.pid, number
    )  # Ctrl-C goes to the whole group
    errors = running.communicate(timeout=60)[1]
    assert running.returncode == status
    wait_for(lambda: all(map(is_gone, workers)))
    if number != signal.SIGKILL:
        assert "Traceback" not in errors
        assert (
            len(contents(tmp_path / "outputs"))
            == 3 * len(list(tmp_path.glob("outputs/*.resolved.yaml")))
            < 400
        )


def test_a_terminal_gets_a_bar(monkeypatch, capsys):
    from failmap.cli.console import Console

    for terminal, quiet, expected in (
        (True, False, "[###"),
        (False, False, "plot: 50% (1 of 2), about 2 min left\n"),
        (True, True, ""),
    ):
        monkeypatch.setattr(sys.stderr, "isatty", lambda terminal=terminal: terminal)
        monkeypatch.setattr(
            "failmap.cli.console.time.monotonic", iter(range(0, 10**6, 100)).__next__
        )
        console = Console(quiet)
        with console.counting("plot", 2):
            console.advance()
        shown = capsys.readouterr().err
        assert expected in shown if terminal and not quiet else shown == expected


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_bytes_of_a_serial_run(tmp_path):
    import distributed

    elsewhere = tmp_path / "workers"
    elsewhere.mkdir()
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        dashboard_address=None,
        protocol="tcp",
        processes=False,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        address = cluster.scheduler_address
        command = [
            sys.executable,
            "-m",
            "dask",
            "worker",
            address,
            "--host=127.0.0.1",
            "--nthreads=2",
            "--no-nanny",
            "--no-dashboard",
        ]
        workers = [
            subprocess.Popen(command, cwd=elsewhere, stderr=subprocess.DEVNULL) for _ in range(2)
        ]
        try:
            wait_for(lambda: len(cluster.scheduler.workers) == 2)
            running = start(tmp_path, 12, "--scheduler", address)
            wait_for(
                lambda: all(worker.processing for worker in cluster.scheduler.workers.values())
            )
            workers[0].kill()
            errors = running.communicate(timeout=200)[1]
            assert running.returncode == 0, errors
            table = process("table", "c.yaml", "--scheduler", address, cwd=tmp_path).stdout
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert process("plot", "c.yaml", "-j1", "-o", "serial", cwd=tmp_path).returncode == 0
    assert contents(tmp_path / "outputs") == contents(tmp_path / "serial")
    assert table == process("table", "c.yaml", cwd=tmp_path).stdout
    assert not list(elsewhere.rglob("*.png"))


def die_while_answering():
    """Kill this worker when it has sent half of its result."""
    from multiprocessing.connection import Connection

    send = Connection._send

    def half(connection, data, *rest):
        send(connection, data[: max(len(data) // 2, 4)], *rest)
        if len(data) > 4:
            os.kill(os.getpid(), signal.SIGKILL)

    Connection._send = half
    return bytes(1_000_000)


def test_a_worker_that_dies_halfway_through_its_answer_does_not_hang_the_run():
    script = (
        "from collections import deque\n"
        "from failmap.workers import pools, choice as workers; import test_processes\n"
        "work = [pools.Job(0, test_processes.die_while_answering, ()), pools.Job(1, abs, (-3,))]\n"
        "with workers.Workers(2).pool(2, 0, None) as pool: print(sorted(pool.run(deque(work))))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script],
        cwd=ROOT / "tests" / "workers",
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert "its worker died" in done.stdout
    assert "(1, 3)" in done.stdout
