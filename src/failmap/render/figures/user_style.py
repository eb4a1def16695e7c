"""The value of `plot.style`, checked against matplotlib and made independent of any file."""

import tempfile
from enum import Enum
from pathlib import Path

import matplotlib as mpl
import matplotlib.style

from failmap.config import text
from failmap.errors import InputError
from failmap.render.figures import look
from failmap.render.figures.look import UserStyle


def resolve(style: UserStyle, folder: Path) -> tuple[UserStyle, list[str]]:
    """Return a style as matplotlib's name or as settings, and warnings of any that are left out.

    A style file is looked for in `folder`.
    """
    if style is None:
        return None, []
    if isinstance(style, dict):
        return _checked_settings(style)
    names = {text.fold(name): name for name in [*mpl.style.available, "default"]}
    if text.fold(style) in names:
        return names[text.fold(style)], []
    if not (folder / style).is_file():
        raise InputError(
            f"plot.style is {style!r}, which is neither a file nor one of matplotlib's styles; "
            f"the nearest is {text.nearest(style, names.values(), 0)}"
        )
    return _read_style_file(folder / style)


def _checked_settings(style: dict[str, str]) -> tuple[UserStyle, list[str]]:
    known = {key: value for key, value in style.items() if key in mpl.rcParamsDefault}
    try:
        mpl.RcParams(known)
    except ValueError as error:
        raise InputError(f"plot.style: {error.args[0]}") from None
    warnings = [
        f"plot.style: {key} is not a matplotlib setting, and is left out"
        for key in style
        if key not in known
    ]
    return known, warnings


def _read_style_file(path: Path) -> tuple[UserStyle, list[str]]:
    content, _ = text.decode(text.read_bytes(str(path), 10**6, "a style"), str(path))
    with tempfile.TemporaryDirectory() as scratch, look.captured_log("matplotlib") as messages:
        utf8_copy = Path(scratch, "style")  # matplotlib reads only UTF-8, and only from a file
        utf8_copy.write_text(content, encoding="utf-8")
        settings = mpl.rc_params_from_file(utf8_copy, use_default_template=False)
    warnings = []
    for message in messages:
        warning = message.strip().partition("\n")[0]
        for copy_name in (repr(utf8_copy), str(utf8_copy)):
            warning = warning.replace(copy_name, str(path))
        warnings.append(f"plot.style: {warning}")
    return {key: _setting_text(key, value) for key, value in dict.items(settings)}, warnings


def _setting_text(key: str, value: object) -> str:
    """Return the value of a setting as text that matplotlib can read again."""
    if isinstance(value, list):
        return ", ".join(_setting_text(key, item) for item in value)
    if key == "savefig.bbox" and value is None:
        return "standard"
    if isinstance(value, Enum):
        return value.name
    return str(value)
