"""The files of one figure: its pictures, its tables and its resolved config.

The resolved config ends with the checksums of the others, which show whether the set is complete.
"""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from failmap.config.schema import Plot
from failmap.errors import InputError
from failmap.render import atomic
from failmap.render.atomic import FileContent

#: The contents of a figure's files, by the endings of their names, such as "png".
Files = dict[str, FileContent]

_HEADING = (
    "# The config of these outputs, with every default made explicit. "
    "Give it to failmap to repeat the run.\n"
)


def endings(plot: Plot) -> list[str]:
    """Return the endings of a figure's files, other than its resolved config."""
    file_endings = [*dict.fromkeys(plot.formats), "csv"]
    if plot.contours_csv:
        file_endings.append("contours.csv")
    return file_endings


def file_names(name: str, plot: Plot) -> list[str]:
    """Return the names of all the files of a figure."""
    return [f"{name}.{ending}" for ending in [*endings(plot), "resolved.yaml"]]


def with_checksums(resolved: str, digests: dict[str, str]) -> bytes:
    """Return the file of a resolved config, given its YAML and each other file's SHA-256."""
    checksums = "".join(f"# sha256 {digest} {ending}\n" for ending, digest in digests.items())
    return (_HEADING + resolved + checksums).encode(errors="replace")


def write(folder: Path, name: str, files: Mapping[str, FileContent], resolved: str) -> list[Path]:
    """Write NAME.ENDING for each of `files`, and NAME.resolved.yaml, and return their paths.

    Either all of them are written, or none.
    """
    atomic.make_folder(folder)
    with atomic.StagedFiles(folder) as staged:
        digests = {
            ending: staged.add(f"{name}.{ending}", content) for ending, content in files.items()
        }
        staged.add(f"{name}.resolved.yaml", with_checksums(resolved, digests))
        with atomic.locked(folder):
            staged.commit()
    return [folder / f"{name}.{ending}" for ending in [*files, "resolved.yaml"]]


def check_inputs_survive(names: Sequence[str], folder: Path, inputs: Iterable[str]) -> None:
    """Refuse to write an output over an input, by whatever path or link the input was read.

    A resolved config that failmap wrote may be replaced, since that is how a run is repeated.
    """
    for path in map(Path, inputs):
        is_overwritten = any(is_same_file(path, folder / name) for name in names)
        if is_overwritten and not _is_resolved_config(path):
            raise InputError(
                f"{path} is an input, and would be overwritten; choose another --name or -o"
            )


def is_same_file(first: Path, second: Path) -> bool:
    """Return whether two paths lead to one file. It is False if either does not exist."""
    try:
        return first.samefile(second)
    except (OSError, ValueError):
        return False


def _is_resolved_config(path: Path) -> bool:
    """Return whether a file is a resolved config that failmap wrote, and not only named as one."""
    if not path.name.endswith(".resolved.yaml"):
        return False
    with path.open("rb") as file:
        return file.readline(1000).rstrip() == _HEADING.encode().rstrip()
