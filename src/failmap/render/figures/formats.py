"""A figure as the bytes of a file. No date is stored, so the bytes are the same every time."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from failmap.render.figures import look

_SAVE_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 4}},
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
    "eps": {},
}


def as_bytes(figure: Figure, extension: str, dpi: int, **options: Any) -> bytes:
    """Return a figure's file. `options` go to `savefig`, except for TIFF and EPS."""
    if extension in ("tif", "tiff"):
        return _png_to_tiff(_saved(figure, "png", dpi), dpi)
    if extension == "eps":
        # The PostScript backend logs a warning that it has no transparency.
        with _without_transparency(figure), look.captured_log("matplotlib.backends.backend_ps"):
            return re.sub(rb"%%CreationDate: .*\n", b"", _saved(figure, "eps", dpi), count=1)
    return _saved(figure, extension, dpi, **options)


def _saved(figure: Figure, extension: str, dpi: int, **options: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=extension, dpi=dpi, **_SAVE_OPTIONS[extension], **options)
    return buffer.getvalue()


def _png_to_tiff(png: bytes, dpi: int) -> bytes:
    """Return the TIFF that journals ask for: RGB with no alpha channel, compressed without loss."""
    from PIL import Image

    image = Image.open(io.BytesIO(png)).convert("RGBA")
    on_white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
    buffer = io.BytesIO()
    on_white.convert("RGB").save(buffer, "TIFF", compression="tiff_lzw", dpi=(dpi, dpi))
    return buffer.getvalue()


@contextmanager
def _without_transparency(figure: Figure) -> Iterator[None]:
    """Blend each translucent line with white while the block runs.

    PostScript would draw it in full colour, which would hide that a faint line means unsafe.
    """
    originals = []
    for line in figure.findobj(Line2D):
        alpha = line.get_alpha()
        if alpha:
            colour = line.get_color()
            originals.append((line, colour, alpha))
            line.set(color=[1 - alpha * (1 - channel) for channel in to_rgb(colour)], alpha=None)
    try:
        yield
    finally:
        for line, colour, alpha in originals:
            line.set(color=colour, alpha=alpha)
