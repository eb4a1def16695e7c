"""index.csv of a set. It covers the folder: a run replaces its own rows and keeps those of other runs."""

import csv
from collections.abc import Sequence
from pathlib import Path

from failmap.errors import FailmapError, WriteError
from failmap.plot import case as plot_case
from failmap.plot import gallery
from failmap.plot.case import Case
from failmap.render import atomic, csv_text

COLUMNS = ["case", "parameters", "files", "outcome", "error", "caption"]
SEPARATOR = "|"  # between file names; no name may contain it

Row = dict[str, str]


def row(case: Case, error: FailmapError | None) -> Row:
    found = {
        "case": case.name,
        "parameters": case.described,
        "files": "" if error else SEPARATOR.join(case.files),
        "outcome": "failed" if error else "ok",
        "error": str(error or ""),
        "caption": plot_case.caption(case),
    }
    return found | case.parameter_texts


def _earlier(folder: Path) -> dict[str, Row]:
    """The rows already in the folder's index, less those whose files have gone."""
    path = folder / "index.csv"
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, restval="")
            rows = [{key: _unguarded(value) for key, value in row.items() if key} for row in reader]
            is_ours = set(reader.fieldnames or COLUMNS) >= set(COLUMNS)
    except FileNotFoundError:
        return {}
    except (UnicodeError, csv.Error):
        is_ours = False
    if not is_ours:
        raise WriteError(
            f"{path} is not an index as failmap writes it, and is left as it is; move it, and use --resume"
        )
    return {
        row["case"]: row
        for row in rows
        if all(Path(name).name == name and (folder / name).is_file() for name in _files(row))
    }


def _unguarded(cell: str) -> str:
    return cell.removeprefix("'") if cell[1:2] in "=+-@" else cell


def _files(row: Row) -> list[str]:
    return [name for name in row["files"].split(SEPARATOR) if name]


def update(folder: Path, rows: Sequence[Row]) -> list[Path]:
    """Merge rows into index.csv, write the gallery of all of it, and return the two paths."""
    with atomic.locked(folder), atomic.StagedFiles(folder) as batch:
        merged = list((_earlier(folder) | {row["case"]: row for row in rows}).values())
        names = list(
            dict.fromkeys(
                [*COLUMNS, *(key for row in merged for key, value in row.items() if value)]
            )
        )
        batch.add("index.csv", csv_text.rows(names, (map(row.get, names) for row in merged)))
        batch.add("index.html", gallery.page(folder, [(row, _files(row)) for row in merged]))
        batch.commit()
    return [folder / "index.csv", folder / "index.html"]
