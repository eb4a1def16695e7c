"""Text as people save it, and numbers as they type them."""

import codecs
import difflib
import re
import sys
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import Any

from failmap.errors import InputError

#: The first bytes of a modern and of an old Excel workbook.
ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"
#: Ways to say that a number has no unit.
NO_UNIT = ("-", "1", "dimensionless", "unitless", "ratio")
#: The pattern of a decimal number, with any sign and exponent.
DECIMAL = r"[-+]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"

_NUMBER_OR_RATIO = re.compile(rf"({DECIMAL})(?:\s*/\s*({DECIMAL}))?")
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_MARKDOWN_FENCE = re.compile(r"\A```\w*$|^```(?=\s*\Z)", re.MULTILINE)
_CURLY_QUOTES = "\u201c\u201d\u2018\u2019"

# Tables for str.translate.
_INVISIBLE = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ") | dict.fromkeys("\ufeff\u200b\u2060")
)
_DASHES = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2013", "-"))
_FULL_WIDTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
_TO_ASCII = _DASHES | _FULL_WIDTH
#: From the surrogates that stand for bytes which are not UTF-8, to those bytes in Windows-1252.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}


def read_bytes(path: str, limit: int, description: str) -> bytes:
    """Return a file's bytes, or those of standard input for "-".

    More than `limit` bytes are refused, with a `description` of the file such as "a config".
    """
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{source_name(path)}: {description} is limited to {limit // 10**6} MB")
    return data


def source_name(path: str) -> str:
    """Return the name by which messages refer to a path."""
    if path == "-":
        return "standard input"
    return path


def decode(data: bytes, source: str, encoding: str | None = None) -> tuple[str, bool]:
    """Return clean text with LF line ends, and whether Windows-1252 had to be assumed.

    A byte order mark outranks `encoding`. With neither, UTF-8 is tried first.
    """
    if data.startswith((ZIP, OLE)):
        raise InputError(
            f"{source} is a workbook or an archive; save it as plain text (CSV or YAML)"
        )
    encoding = _detected_encoding(data, encoding)
    assumed_windows = False
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"there is no encoding named {encoding!r}") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{source} is not text in {encoding}; save it as UTF-8") from None
        text = data.decode(errors="surrogateescape").translate(_WINDOWS_1252)
        assumed_windows = True
    text = clean(text.rstrip("\x1a\0"))
    # A Markdown fence, copied along with the text, is blanked so that lines keep their numbers.
    return _MARKDOWN_FENCE.sub("", text), assumed_windows


def _detected_encoding(data: bytes, stated: str | None) -> str | None:
    """Return the encoding of a byte order mark, the stated one, or UTF-16 if many bytes are 0."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if stated is not None or head.count(0) <= len(head) / 4:
        return stated
    if head[1::2].count(0) > head[::2].count(0):
        return "utf-16-le"
    return "utf-16-be"


def clean(text: str) -> str:
    """Return text with plain spaces and line ends, and without invisible characters."""
    return text.translate(_INVISIBLE).replace("\r\n", "\n").replace("\r", "\n")


def plain(value: str) -> str:
    """Return a value without the curly quotes, dashes and full-width forms that editors put in."""
    return value.strip().strip(_CURLY_QUOTES).strip().translate(_TO_ASCII)


def number(value: Any) -> float:
    """Read a number or a ratio such as 1/30. The result may be infinite or NaN."""
    if isinstance(value, int | float):
        return float(value)
    text = ""
    if isinstance(value, str):
        text = re.sub(r"(?i)\s*dimensionless$", "", plain(value))
    if match := _NUMBER_OR_RATIO.fullmatch(text):
        divisor = float(match[2] or 1)
        if not divisor:
            raise ValueError(f"is {text}, which divides by zero")
        return float(match[1]) / divisor
    without_points = text.replace(".", "")  # YAML writes .inf and .nan
    if without_points.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        return float(without_points)
    raise ValueError(f"is {shown(value)}, which is not a number{number_hint(text)}")


def number_hint(text: str) -> str:
    """Return the end of a message that says what probably went wrong with a number, or ""."""
    if re.search(r"\d,\d", text):
        return "; write a decimal point and no thousands separator, and put a list in [brackets]"
    if re.search(r"\d\s*:\s*\d", text):
        return "; write a ratio as one number or as a fraction, such as 30 or 1/30"
    return ""


def shown(value: Any) -> str:
    """Return a raw value in a form that is short enough for a message."""
    if isinstance(value, dict):
        return "a mapping"
    if isinstance(value, list):
        return "a list"
    if value is None:
        return "empty"
    if len(str(value)) < 60:
        return repr(value)
    return repr(f"{str(value)[:57]}...")


@lru_cache(maxsize=4096)
def fold(word: str) -> str:
    """Return a key or a choice in lower case, with its words joined by underscores."""
    return re.sub(r"[\s_-]+", "_", plain(word).lower())


def nearest(word: str, valid: Iterable[str], cutoff: float = 0.5) -> str | None:
    """Return the valid word that is most like `word`, if its similarity reaches `cutoff`."""
    by_folded = {fold(candidate): candidate for candidate in valid}
    matches = difflib.get_close_matches(fold(word)[:100], by_folded, n=1, cutoff=cutoff)
    if matches:
        return by_folded[matches[0]]
    return None
