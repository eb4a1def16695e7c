"""index.html: one page, with its pictures inside it and no script, that needs no network."""

import base64
import re
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from urllib.parse import quote

EMBEDDED = 100e6  # bytes of pictures in the page; any beyond that are loaded from beside it
_TYPES = {".png": "image/png", ".svg": "image/svg+xml"}
_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>failmap figures</title>
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.45 system-ui, sans-serif; margin: 1.5rem; color: #1a1a1a; background: #f4f5f7 }
main { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)) }
figure { margin: 0; padding: 1rem; background: white; border: 1px solid #d5d8dd; overflow-wrap: anywhere }
figure.failed { border: 2px solid #b3261e }
img { width: 100%; height: auto }
h2 { font-size: 1rem; margin: .5rem 0 .2rem }
p { margin: .2rem 0 }
figcaption a { margin-right: .8em }
.failed strong { color: #b3261e }
</style>
<h1>failmap figures</h1>
"""


def page(folder: Path, cards: Sequence[tuple[dict[str, str], list[str]]]) -> Iterator[bytes]:
    """The gallery, a card at a time. Each shows a row of the index, and links to its files."""
    failed = sum(bool(row["error"]) for row, _ in cards)
    count = f"{len(cards)} cases{f', of which {failed} failed' if failed else ''}"
    yield f'{_HEAD}<p>{count}. <a href="index.csv">index.csv</a></p>\n<main>\n'.encode()
    room = EMBEDDED
    for row, files in cards:
        case, caption, error = row["case"], row["caption"], row["error"]
        picture = next((name for suffix in _TYPES for name in files if name.endswith(suffix)), None)
        page = next((name for name in files if name.endswith(".html")), None)
        image = ""
        if shown := picture or page:
            source = _source(folder / shown) if room > 0 or not picture else quote(shown)
            lazy = "" if room > 0 else ' loading="lazy"'
            room -= len(source)
            image = f'<a href="{quote(page or shown)}"><img src="{source}" alt="{escape(caption)}"{lazy}></a>'
        texts = "".join(f"<p>{escape(text)}</p>" for text in (caption, row["parameters"]) if text)
        links = " ".join(
            f'<a href="{quote(name)}">{escape(name.removeprefix(case + "."))}</a>' for name in files
        )
        outcome = f"<strong>Failed:</strong> {escape(error)}" if error else links
        yield (
            f'<figure class="{"failed" if error else "ok"}">{image}\n'
            f"<figcaption><h2>{escape(case)}</h2>{texts}<p>{outcome}</p></figcaption></figure>\n"
        ).encode(errors="replace")
    yield b"</main>\n</html>\n"


def _source(path: Path) -> str:
    """A picture as an address that holds it. A map's page has its own."""
    if path.suffix in _TYPES:
        return f"data:{_TYPES[path.suffix]};base64,{base64.b64encode(path.read_bytes()).decode()}"
    found = re.search(rb'<img src="(data:image/png;base64,[\w+/=]*)"', path.read_bytes())
    return found[1].decode() if found else ""
