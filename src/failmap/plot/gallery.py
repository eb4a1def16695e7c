"""The index of a set of figures: index.csv, and the gallery index.html.

The index covers its whole folder, so a run replaces its own rows and keeps those of other runs. The
gallery holds its pictures, has no script, and needs no network.
"""

import base64
import csv
import re
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from urllib.parse import quote

from failmap.errors import FailmapError, WriteError
from failmap.plot.case import FigureCase
from failmap.render import atomic, csv_text

COLUMNS = ["case", "parameters", "files", "outcome", "error", "caption"]
FILE_SEPARATOR = "|"  # no file name may contain it
#: Once the gallery holds this many bytes of pictures, further ones are loaded from beside it.
MAX_EMBEDDED_BYTES = 100e6
MEDIA_TYPES = {".png": "image/png", ".svg": "image/svg+xml"}
PAGE_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>failmap figures</title>
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.45 system-ui, sans-serif; margin: 1.5rem; color: #1a1a1a; background: #f4f5f7 }
main { display: grid; gap: 1rem; \
grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)) }
figure { margin: 0; padding: 1rem; background: white; \
border: 1px solid #d5d8dd; overflow-wrap: anywhere }
figure.failed { border: 2px solid #b3261e }
img { width: 100%; height: auto }
h2 { font-size: 1rem; margin: .5rem 0 .2rem }
p { margin: .2rem 0 }
figcaption a { margin-right: .8em }
.failed strong { color: #b3261e }
</style>
<h1>failmap figures</h1>
"""

#: The cells of one case, by their columns.
IndexRow = dict[str, str]


def index_row(case: FigureCase, error: FailmapError | None) -> IndexRow:
    """Return the row of a case, which has a further column for each swept key."""
    row = {
        "case": case.name,
        "parameters": case.parameter_summary,
        "files": FILE_SEPARATOR.join(case.file_names),
        "outcome": "ok",
        "error": "",
        "caption": case.caption(),
    }
    if error:
        row.update(files="", outcome="failed", error=str(error))
    return row | case.parameter_texts


def update(folder: Path, new_rows: Sequence[IndexRow]) -> list[Path]:
    """Merge rows into index.csv, write the gallery of the whole index, and return both paths."""
    with atomic.locked(folder), atomic.StagedFiles(folder) as batch:
        rows_by_case = _read_index(folder) | {row["case"]: row for row in new_rows}
        rows = list(rows_by_case.values())
        filled_columns = [name for row in rows for name, cell in row.items() if cell]
        names = list(dict.fromkeys(COLUMNS + filled_columns))
        batch.add("index.csv", csv_text.rows(names, (map(row.get, names) for row in rows)))
        batch.add("index.html", _gallery_page(folder, rows))
        batch.commit()
    return [folder / "index.csv", folder / "index.html"]


def _read_index(folder: Path) -> dict[str, IndexRow]:
    """Return the rows of the folder's index by their case, less those whose files have gone."""
    path = folder / "index.csv"
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            reader = csv.DictReader(file, restval="")
            rows = [
                {name: _without_formula_guard(cell) for name, cell in row.items() if name}
                for row in reader
            ]
            is_index = set(reader.fieldnames or COLUMNS) >= set(COLUMNS)
    except FileNotFoundError:
        return {}
    except (UnicodeError, csv.Error):
        is_index = False
    if not is_index:
        raise WriteError(
            f"{path} is not an index as failmap writes it, and is left as it is; "
            "move it, and use --resume"
        )
    return {
        row["case"]: row
        for row in rows
        if all(Path(name).name == name and (folder / name).is_file() for name in _file_names(row))
    }


def _without_formula_guard(cell: str) -> str:
    """Remove the apostrophe that stops a spreadsheet from reading a cell as a formula."""
    if cell[1:2] in "=+-@":
        return cell.removeprefix("'")
    return cell


def _file_names(row: IndexRow) -> list[str]:
    return [name for name in row["files"].split(FILE_SEPARATOR) if name]


def _first_file(row: IndexRow, *suffixes: str) -> str | None:
    """Return the name of a case's file with the first of these suffixes that it has."""
    for suffix in suffixes:
        for name in _file_names(row):
            if name.endswith(suffix):
                return name
    return None


def _gallery_page(folder: Path, rows: Sequence[IndexRow]) -> Iterator[bytes]:
    """Yield the gallery in pieces, with a card for each row of the index."""
    summary = f"{len(rows)} cases"
    if failed_count := sum(bool(row["error"]) for row in rows):
        summary += f", of which {failed_count} failed"
    yield f'{PAGE_HEAD}<p>{summary}. <a href="index.csv">index.csv</a></p>\n<main>\n'.encode()

    bytes_left = MAX_EMBEDDED_BYTES
    for row in rows:
        picture = _first_file(row, *MEDIA_TYPES)
        map_page = _first_file(row, ".html")
        image = ""
        if shown := picture or map_page:
            is_full = bytes_left <= 0
            source = quote(picture) if picture and is_full else _data_url(folder / shown)
            bytes_left -= len(source)
            loading = ' loading="lazy"' if is_full else ""
            image = (
                f'<a href="{quote(map_page or shown)}">'
                f'<img src="{source}" alt="{escape(row["caption"])}"{loading}></a>'
            )
        yield _card(row, image).encode(errors="replace")
    yield b"</main>\n</html>\n"


def _card(row: IndexRow, image: str) -> str:
    """Return the HTML of one case: its image, its caption, and links to its files or its error."""
    case = row["case"]
    paragraphs = "".join(
        f"<p>{escape(text)}</p>" for text in (row["caption"], row["parameters"]) if text
    )
    if row["error"]:
        css_class = "failed"
        outcome = f"<strong>Failed:</strong> {escape(row['error'])}"
    else:
        css_class = "ok"
        outcome = " ".join(
            f'<a href="{quote(name)}">{escape(name.removeprefix(case + "."))}</a>'
            for name in _file_names(row)
        )
    return (
        f'<figure class="{css_class}">{image}\n'
        f"<figcaption><h2>{escape(case)}</h2>{paragraphs}<p>{outcome}</p></figcaption></figure>\n"
    )


def _data_url(path: Path) -> str:
    """Return a picture as a data URL, or the one that a map's HTML page holds."""
    content = path.read_bytes()
    if path.suffix in MEDIA_TYPES:
        return f"data:{MEDIA_TYPES[path.suffix]};base64,{base64.b64encode(content).decode()}"
    if match := re.search(rb'<img src="(data:image/png;base64,[\w+/=]*)"', content):
        return match[1].decode()
    return ""
