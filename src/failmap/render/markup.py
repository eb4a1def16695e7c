"""What the HTML pages share. Each page is a single file, which needs no network."""

import base64
from html import escape
from pathlib import Path

from failmap import __version__


def asset(module_file: str, name: str) -> str:
    """Return a style sheet or a script that lies beside a module."""
    return Path(module_file).with_name(name).read_text(encoding="utf-8")


def image(png: bytes, description: str) -> str:
    """Return an `img` element in which a PNG is embedded."""
    encoded = base64.b64encode(png).decode()
    return f'<img src="data:image/png;base64,{encoded}" alt="{escape(description)}">'


def page(title: str, style: str, body: str) -> bytes:
    """Return a whole page, in UTF-8. `title` is plain text, `style` is CSS, and `body` is HTML."""
    return (
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta name="generator" content="failmap {__version__}">\n'
        f"<title>{escape(title)}</title>\n"
        '<link rel="icon" href="data:,">\n'
        f"<style>\n{style}</style>\n</head>\n"
        f"<body>\n{body}\n</body>\n</html>\n"
    ).encode(errors="replace")
