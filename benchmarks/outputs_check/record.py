"""Record what many commands print and write, to show that a change to the code alters no output.

    python benchmarks/outputs_check/record.py BEFORE            # on the old code
    python benchmarks/outputs_check/record.py AFTER [NAME...]   # on the new code
    diff -r BEFORE AFTER

A NAME chooses the commands of commands.txt whose names start with it. Each command leaves one text
file: its exit status, its number of capacity solves, its two streams and the files that it wrote.
Pictures are recorded by their checksums.
"""

import hashlib
import multiprocessing
import os
import re
import shlex
import shutil
import sys
import tempfile
import time
from pathlib import Path

from failmap import runtime

HERE = Path(__file__).resolve().parent
CONFIGS = HERE.parent.parent / "configs"
TEXT_SUFFIXES = (".csv", ".yaml", ".html", ".json", ".svg")
PROGRESS_LINE = re.compile(r"^\w+: \d+%.* left\n", re.M)


def commands():
    """Return the arguments of each command, by its name."""
    text = (HERE / "commands.txt").read_text(encoding="utf-8").replace("\n ", " ")
    lines = [shlex.split(line) for line in text.splitlines() if line and not line.startswith("#")]
    return {name: arguments for name, *arguments in lines}


def checksum(content):
    return hashlib.sha256(content).hexdigest()[:16]


def file_as_text(path):
    content = path.read_bytes()
    if path.suffix not in TEXT_SUFFIXES:
        return checksum(content)
    text = content.decode()
    if path.suffix == ".svg":
        return "\n".join([checksum(content), *re.findall(r"<!-- (.*?) -->|$", text)])
    return re.sub(r"base64,[\w+/=]+", lambda picture: checksum(picture[0].encode()), text)


def count_solves():
    """Return a list that gains an item whenever a joint's capacity is solved."""
    from failmap.joint.models.bonded import BondedModel
    from failmap.joint.models.plate import PlateModel

    solves = []

    def counted(solve):
        return lambda *arguments, **options: solves.append(1) or solve(*arguments, **options)

    for model in (BondedModel, PlateModel):
        model._capacity = counted(model._capacity)
    return solves


def record(job):
    """Run one command in a folder of its own, and write its record."""
    from click.testing import CliRunner

    from failmap.cli import cli

    name, arguments, destination = job
    solves = count_solves()
    with tempfile.TemporaryDirectory() as scratch:
        for source in (CONFIGS, HERE / "inputs"):
            shutil.copytree(source, scratch, dirs_exist_ok=True)
        os.chdir(scratch)
        inputs = set(Path().rglob("*"))
        result = CliRunner().invoke(cli, arguments, prog_name="failmap")
        parts = [f"exit status {result.exit_code}", f"{len(solves)} solves"]
        if result.exception and not isinstance(result.exception, SystemExit):
            parts.append(f"traceback: {result.exception!r}")
        parts += ["== stdout", result.stdout, "== stderr", PROGRESS_LINE.sub("", result.stderr)]
        for path in sorted(set(Path().rglob("*")) - inputs):
            if path.is_file():
                parts += [f"== {path}", file_as_text(path)]
    (destination / f"{name}.txt").write_text("\n".join(parts), encoding="utf-8")
    return name, time.process_time()


def main():
    runtime.tune()
    import matplotlib.figure  # noqa: F401  (each command's process inherits these imports)
    import scipy.interpolate  # noqa: F401

    destination = Path(sys.argv[1]).resolve()
    destination.mkdir(parents=True, exist_ok=True)
    prefixes = tuple(sys.argv[2:]) or ("",)
    jobs = [
        (name, words, destination)
        for name, words in commands().items()
        if name.startswith(prefixes)
    ]
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        for name, seconds in pool.imap_unordered(record, jobs):
            print(f"{name} {seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
