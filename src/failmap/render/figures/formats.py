"""A figure as the bytes of a file, which are the same every time."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from failmap.render.figures import look

_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 4}},
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
    "eps": {},
}


def as_bytes(figure: Figure, extension: str, dpi: int, **options: Any) -> bytes:
    if extension in ("tif", "tiff"):
        return _tiff(_saved(figure, "png", dpi), dpi)
    if extension == "eps":
        with (
            _opaque(figure),
            look.logged("matplotlib.backends.backend_ps"),
        ):  # it says that it has no transparency
            return re.sub(rb"%%CreationDate: .*\n", b"", _saved(figure, "eps", dpi), count=1)
    return _saved(figure, extension, dpi, **options)


def _saved(figure: Figure, extension: str, dpi: int, **options: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=extension, dpi=dpi, **_OPTIONS[extension], **options)
    return buffer.getvalue()


def _tiff(png: bytes, dpi: int) -> bytes:
    """As journals ask for it: RGB with no alpha channel, and compressed without loss."""
    from PIL import Image

    drawn = Image.open(io.BytesIO(png)).convert("RGBA")
    on_white = Image.alpha_composite(Image.new("RGBA", drawn.size, "white"), drawn)
    buffer = io.BytesIO()
    on_white.convert("RGB").save(buffer, "TIFF", compression="tiff_lzw", dpi=(dpi, dpi))
    return buffer.getvalue()


@contextmanager
def _opaque(figure: Figure) -> Iterator[None]:
    """Faint lines as pale ones. PostScript would draw them in full colour, and faint means unsafe."""
    faint = [
        (line, line.get_color(), line.get_alpha())
        for line in figure.findobj(Line2D)
        if line.get_alpha()
    ]
    for line, colour, alpha in faint:
        line.set(color=[1 - (alpha or 1) * (1 - part) for part in to_rgb(colour)], alpha=None)
    try:
        yield
    finally:
        for line, colour, alpha in faint:
            line.set(color=colour, alpha=alpha)
