from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from failmap import runtime
from failmap.cli import cli

runtime.tune()  # one BLAS thread, as in the command; this runs before NumPy is imported
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def one_core_by_default(monkeypatch):
    """The tests already fill every core, so a command starts workers only if `--jobs` asks."""
    monkeypatch.setattr("failmap.workers.choice.usable_cores", lambda: 1)


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The command, in an empty folder. `config` is written to c.yaml; `status` is the exit status
    expected.
    """
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, config=None, status=0, stdin=None):
        if config is not None:
            Path("c.yaml").write_bytes(config if isinstance(config, bytes) else config.encode())
        result = CliRunner().invoke(
            cli, list(map(str, arguments)), input=stdin, catch_exceptions=False
        )
        assert result.exit_code == status, result.stderr
        return result

    return invoke
