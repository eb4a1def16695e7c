"""A map as HTML: its picture, with the values of the cell under the pointer."""

import json
from collections.abc import Sequence
from html import escape

from failmap.plot.readout import Panel
from failmap.render import markup

HINT = "Point at the map, or use the arrow keys, to read the nearest cell of its table. A ring marks that cell."


def page(title: str, png: bytes, panels: Sequence[Panel], warnings: Sequence[str]) -> bytes:
    # With no < in it, no text can end the script.
    data = json.dumps(panels, default=vars, separators=(",", ":"), allow_nan=False).replace(
        "<", "\\u003c"
    )
    items = "".join(f"<li>Warning: {escape(each)}</li>" for each in dict.fromkeys(warnings))
    body = (
        f'<main id="map" tabindex="0">{markup.image(png, title)}\n'
        '<div id="ring" hidden></div><div id="readout" role="status" hidden></div></main>\n'
        f"<p>{escape(HINT)}</p>\n<ul>{items}</ul>\n"
        f'<script id="panels" type="application/json">{data}</script>\n'
        f"<script>\n{markup.asset(__file__, 'readout.js')}</script>"
    )
    return markup.page(title, markup.asset(__file__, "map.css"), body)
