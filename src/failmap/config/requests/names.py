"""File names that are stable, readable, and valid on Windows as elsewhere."""

import hashlib
import re
import unicodedata
from pathlib import Path
from typing import Any

from failmap.errors import InputError

DEFAULT = "failmap"
MAX_BYTES = 180  # leaves room for the endings, within the usual 255
_FORBIDDEN = r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]'
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def checked(name: str, origin: str) -> str:
    """A name that the user chose, if it can be a file's."""
    if found := re.search(_FORBIDDEN, name):
        reason = f"it has {found[0]!r}, and must be a plain file name; choose the folder with -o"
    elif not name or name != name.strip(" .") or _DEVICE.match(name):
        reason = (
            "it may not be empty, begin or end with a dot or a space, or be a Windows device name"
        )
    elif len(name.encode()) > MAX_BYTES:
        reason = f"the limit is {MAX_BYTES} bytes"
    else:
        return name
    raise InputError(f"{origin}: name is {name[:200]!r}; {reason}")


def from_path(path: str) -> str:
    """The default name: the config's stem."""
    stem = re.sub(_FORBIDDEN, "_", Path(path).stem.removesuffix(".resolved")).strip(" .")
    if path == "-" or not stem:
        return DEFAULT
    return _fit(f"_{stem}" if _DEVICE.match(stem) else stem)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def _fit(name: str) -> str:
    if len(name.encode()) <= MAX_BYTES:
        return name
    return f"{name.encode()[: MAX_BYTES - 9].decode(errors='ignore')}_{_digest(name)}"


def short_key(key: str) -> str:
    """A dotted key without its section, where that leaves no doubt."""
    section, _, rest = key.partition(".")
    return rest if section in ("materials", "geometry", "joint", "grid", "regimes", "plot") else key


def _slug(value: Any) -> str:
    text = f"{value:.10g}".replace("e+", "e") if isinstance(value, float) else str(value)
    if isinstance(value, float) and float(text) != value:
        return f"{text}-{_digest(repr(value))}"
    if re.fullmatch(
        r"[a-z0-9._-]{0,39}[a-z0-9]|[0-9.e-]+ (?:[GMk]?Pa|[mcu]?m|in|mil|[kp]si|Msi)", text
    ):
        return text.replace(" ", "")
    # Whatever had to be dropped, or differs only in case, is kept apart by a digest.
    return f"{re.sub(r'[^A-Za-z0-9.]+', '-', text).strip('.-')[:40]}-{_digest(text)}".lstrip("-")


def with_values(name: str, values: dict[str, Any]) -> str:
    """A name followed by _key-value for each value."""
    return _fit(
        name + "".join(f"_{short_key(key)}-{_slug(value)}" for key, value in values.items())
    )


def identity(name: str) -> str:
    """What Windows and macOS take a file name to be."""
    return unicodedata.normalize("NFC", name).casefold()
