"""A case's files on disk. Its resolved config ends with their checksums, which tell a whole set from a part."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from failmap.config.definition.schema import Plot
from failmap.errors import InputError
from failmap.render import atomic, figure_files

Files = dict[str, atomic.Content]
_HEADING = "# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.\n"


def with_checksums(resolved: str, digests: dict[str, str]) -> bytes:
    sums = "".join(f"# sha256 {digest} {ending}\n" for ending, digest in digests.items())
    return (_HEADING + resolved + sums).encode(errors="replace")


def write(
    folder: Path, name: str, files: Mapping[str, atomic.Content], resolved: str
) -> list[Path]:
    """Write NAME.ENDING for each of `files`, and NAME.resolved.yaml; all of them, or none. Returns their paths."""
    atomic.make_folder(folder)
    with atomic.StagedFiles(folder) as batch:
        digests = {
            ending: batch.add(f"{name}.{ending}", content) for ending, content in files.items()
        }
        batch.add(f"{name}.resolved.yaml", with_checksums(resolved, digests))
        with atomic.locked(folder):
            batch.commit()
    return [folder / f"{name}.{ending}" for ending in [*files, "resolved.yaml"]]


def is_resolved_config(path: Path) -> bool:
    """Whether a file is a resolved config that failmap wrote, and not only named as one."""
    if not path.name.endswith(".resolved.yaml"):
        return False
    with path.open("rb") as file:
        return file.readline(1000).rstrip() == _HEADING.encode().rstrip()


def check_inputs_survive(names: Sequence[str], folder: Path, inputs: Iterable[str]) -> None:
    """Refuse to write a result over a file that was read, by whatever path or link it was read.

    A resolved config that failmap wrote may be replaced, since giving it to failmap is how a run is repeated.
    """
    for path in map(Path, inputs):
        if any(
            is_same_file(path, folder / name) for name in names
        ) and not figure_files.is_resolved_config(path):
            raise InputError(
                f"{path} is an input, and would be overwritten; choose another --name or -o"
            )


def is_same_file(one: Path, other: Path) -> bool:
    """False if either does not exist."""
    try:
        return one.samefile(other)
    except (OSError, ValueError):
        return False


def endings(plot: Plot) -> list[str]:
    """Return the endings of a figure's files, other than its resolved config."""
    tables = ["csv", "contours.csv"] if plot.contours_csv else ["csv"]
    return [*dict.fromkeys(plot.formats), *tables]


def file_names(name: str, plot: Plot) -> list[str]:
    """Return the names of all the files of a figure."""
    return [f"{name}.{ending}" for ending in [*endings(plot), "resolved.yaml"]]
