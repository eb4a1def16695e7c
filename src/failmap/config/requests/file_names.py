"""Names of output files that are stable, readable, and valid on Windows as elsewhere."""

import hashlib
import re
import unicodedata
from pathlib import Path
from typing import Any

from failmap.config.origin import Origin
from failmap.errors import InputError

DEFAULT = "failmap"
MAX_BYTES = 180  # leaves room for the endings, within the usual 255
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
#: A value that a name can hold without loss: a short word in lower case, or a usual quantity.
_SAFE_VALUE = re.compile(
    r"[a-z0-9._-]{0,39}[a-z0-9]|[0-9.e-]+ (?:[GMk]?Pa|[mcu]?m|in|mil|[kp]si|Msi)"
)


def checked(name: str, origin: Origin) -> str:
    """Return a name that the user chose, or raise an InputError if no file can have it."""
    if character := _FORBIDDEN.search(name):
        reason = (
            f"it has {character[0]!r}, and must be a plain file name; choose the folder with -o"
        )
    elif not name or name != name.strip(" .") or _WINDOWS_DEVICE.match(name):
        reason = (
            "it may not be empty, begin or end with a dot or a space, or be a Windows device name"
        )
    elif len(name.encode()) > MAX_BYTES:
        reason = f"the limit is {MAX_BYTES} bytes"
    else:
        return name
    raise InputError(f"{origin}: name is {name[:200]!r}; {reason}")


def from_path(path: str) -> str:
    """Return the default name, which is the stem of the config's path."""
    stem = _FORBIDDEN.sub("_", Path(path).stem.removesuffix(".resolved")).strip(" .")
    if path == "-" or not stem:
        return DEFAULT
    if _WINDOWS_DEVICE.match(stem):
        stem = f"_{stem}"
    return _shortened(stem)


def with_values(name: str, values: dict[str, Any]) -> str:
    """Return a name followed by _key-value for each of some values, by their dotted keys."""
    for key, value in values.items():
        name += f"_{short_key(key)}-{_slug(value)}"
    return _shortened(name)


def short_key(key: str) -> str:
    """Return a dotted key without its section, where that leaves no doubt."""
    section, _, rest = key.partition(".")
    if section in ("materials", "geometry", "joint", "grid", "regimes", "plot"):
        return rest
    return key


def identity(name: str) -> str:
    """Return the form in which Windows and macOS compare a file name."""
    return unicodedata.normalize("NFC", name).casefold()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def _shortened(name: str) -> str:
    """Cut a name that is too long, and end it with a digest of the whole."""
    if len(name.encode()) <= MAX_BYTES:
        return name
    start = name.encode()[: MAX_BYTES - 9].decode(errors="ignore")
    return f"{start}_{_digest(name)}"


def _slug(value: Any) -> str:
    """Write a value for a name. A digest tells apart values that would otherwise look the same."""
    text = str(value)
    if isinstance(value, float):
        text = f"{value:.10g}".replace("e+", "e")
        if float(text) != value:
            return f"{text}-{_digest(repr(value))}"
    if _SAFE_VALUE.fullmatch(text):
        return text.replace(" ", "")
    readable = re.sub(r"[^A-Za-z0-9.]+", "-", text).strip(".-")[:40]
    return f"{readable}-{_digest(text)}".lstrip("-")
