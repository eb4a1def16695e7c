"""A case's files on disk. Its resolved config ends with their checksums, which tell a whole set from a part."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from failmap.cases.case import Case
from failmap.output import atomic

Files = dict[str, atomic.Content]
_HEADING = "# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.\n"


class Drawn(NamedTuple):
    """A figure's files, ready to `write`."""

    name: str
    files: Mapping[str, atomic.Content]
    resolved: str


def _record(resolved: str, digests: dict[str, str]) -> bytes:
    sums = "".join(f"# sha256 {digest} {ending}\n" for ending, digest in digests.items())
    return (_HEADING + resolved + sums).encode(errors="replace")


def write(folder: Path, name: str, files: Mapping[str, atomic.Content], resolved: str) -> list[Path]:
    """Write NAME.ENDING for each of `files`, and NAME.resolved.yaml; all of them, or none. Returns their paths."""
    atomic.make_folder(folder)
    with atomic.Batch(folder) as batch:
        digests = {ending: batch.add(f"{name}.{ending}", content) for ending, content in files.items()}
        batch.add(f"{name}.resolved.yaml", _record(resolved, digests))
        with atomic.locked(folder):
            batch.commit()
    return [folder / f"{name}.{ending}" for ending in [*files, "resolved.yaml"]]


def is_resolved_config(path: Path) -> bool:
    """Whether a file is a resolved config that failmap wrote, and not only named as one."""
    if not path.name.endswith(".resolved.yaml"):
        return False
    with path.open("rb") as file:
        return file.readline(1000).rstrip() == _HEADING.encode().rstrip()


def is_complete(folder: Path, case: Case) -> bool:
    """Whether this version wrote the case's files from its config, and they are as it left them."""
    try:
        digests = {}
        for ending in case.endings:
            with (folder / f"{case.name}.{ending}").open("rb") as file:
                digests[ending] = hashlib.file_digest(file, "sha256").hexdigest()
        return (folder / f"{case.name}.resolved.yaml").read_bytes() == _record(case.resolved(), digests)
    except OSError:
        return False
