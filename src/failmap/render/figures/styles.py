"""A user's style: a name, a file or settings, checked and made independent of any file."""

import tempfile
from enum import Enum
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.style

from failmap.config.values import text
from failmap.errors import InputError
from failmap.render.figures import look
from failmap.render.figures.look import Style


def portable(style: Style, folder: Path) -> tuple[Style, list[str]]:
    """The style, and warnings of what matplotlib leaves out of it."""
    if style is None:
        return None, []
    if isinstance(style, dict):
        return _settings(style)
    names = {text.fold(name): name for name in [*mpl.style.available, "default"]}
    if text.fold(style) in names:
        return names[text.fold(style)], []
    if not (folder / style).is_file():
        raise InputError(
            f"plot.style is {style!r}, which is neither a file nor one of matplotlib's styles; "
            f"the nearest is {text.nearest(style, names.values(), 0)}"
        )
    return _file(folder / style)


def _settings(style: dict[str, str]) -> tuple[Style, list[str]]:
    known = {key: value for key, value in style.items() if key in mpl.rcParamsDefault}
    try:
        mpl.RcParams(known)
    except ValueError as error:
        raise InputError(f"plot.style: {error.args[0]}") from None
    unknown = [key for key in style if key not in known]
    return known, [
        f"plot.style: {key} is not a matplotlib setting, and is left out" for key in unknown
    ]


def _file(path: Path) -> tuple[Style, list[str]]:
    content, _ = text.decode(text.read_bytes(str(path), 10**6, "a style"), str(path))
    with tempfile.TemporaryDirectory() as scratch, look.logged("matplotlib") as messages:
        plain = Path(scratch, "style")  # matplotlib reads only UTF-8, and only from a file
        plain.write_text(content, encoding="utf-8")
        settings = mpl.rc_params_from_file(plain, use_default_template=False)
    warnings = [
        each.strip()
        .partition("\n")[0]
        .replace(repr(plain), str(path))
        .replace(str(plain), str(path))
        for each in messages
    ]
    style: Style = {key: _written(key, value) for key, value in dict.items(settings)}
    return style, [f"plot.style: {each}" for each in warnings]


def _written(key: str, value: Any) -> str:
    """A setting as matplotlib would read it again."""
    if isinstance(value, list):
        return ", ".join(_written(key, each) for each in value)
    if key == "savefig.bbox" and value is None:
        return "standard"
    return str(value.name if isinstance(value, Enum) else value)
