"""Text as people save it, and numbers as they type them."""

import codecs
import difflib
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from failmap.errors import InputError

ZIP, OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how workbooks begin
#: Ways to say that a number has no unit.
NO_UNIT = ("-", "1", "dimensionless", "unitless", "ratio")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ") | dict.fromkeys("\ufeff\u200b\u2060")
)
_DASHES = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2013", "-"))
_ASCII = _DASHES | {
    code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)
}  # and full-width forms
_WINDOWS = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}
_QUOTES = "\u201c\u201d\u2018\u2019"
DECIMAL = r"[-+]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_NUMBER = re.compile(rf"({DECIMAL})(?:\s*/\s*({DECIMAL}))?")


def read_bytes(path: str, limit: int, what: str) -> bytes:
    """A file, or standard input for "-", refused if it is over `limit` bytes."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with Path(path).open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{source_name(path)}: {what} is limited to {limit // 10**6} MB")
    return data


def source_name(path: str) -> str:
    """How messages refer to a path."""
    return "standard input" if path == "-" else path


def decode(data: bytes, source: str, encoding: str | None = None) -> tuple[str, bool]:
    """Clean text with LF line ends, and whether Windows-1252 had to be assumed for bytes that are not UTF-8."""
    if data.startswith((ZIP, OLE)):
        raise InputError(
            f"{source} is a workbook or an archive; save it as plain text (CSV or YAML)"
        )
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    encoding = marked or encoding
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text, assumed = data.decode(encoding or "utf-8"), False
    except LookupError:
        raise InputError(f"there is no encoding named {encoding!r}") from None
    except UnicodeError:
        if encoding:
            raise InputError(f"{source} is not text in {encoding}; save it as UTF-8") from None
        text, assumed = data.decode(errors="surrogateescape").translate(_WINDOWS), True
    # A Markdown fence, copied along with the text, is blanked so that lines keep their numbers.
    return re.sub(r"\A```\w*$|^```(?=\s*\Z)", "", clean(text.rstrip("\x1a\0")), flags=re.M), assumed


def clean(text: str) -> str:
    """Text with plain spaces and line ends, and without invisible characters."""
    return text.translate(_INVISIBLE).replace("\r\n", "\n").replace("\r", "\n")


def plain(value: str) -> str:
    """A value without the curly quotes, dashes and full-width forms that editors put in."""
    return value.strip().strip(_QUOTES).strip().translate(_ASCII)


def number(value: Any) -> float:
    """The number meant. The ValueError's message continues a sentence that begins with the key."""
    if isinstance(value, int | float):
        return float(value)
    text = re.sub(r"(?i)\s*dimensionless$", "", plain(value)) if isinstance(value, str) else ""
    if match := _NUMBER.fullmatch(text):
        divisor = float(match[2] or 1)
        if not divisor:
            raise ValueError(f"is {text}, which divides by zero")
        return float(match[1]) / divisor
    if text.lower().replace(".", "").lstrip("+-") in ("nan", "inf", "infinity"):
        return float(text.replace(".", ""))
    raise ValueError(f"is {shown(value)}, which is not a number{number_hint(text)}")


def number_hint(text: str) -> str:
    """What probably went wrong with a number."""
    if re.search(r"\d,\d", text):
        return "; write a decimal point and no thousands separator, and put a list in [brackets]"
    if re.search(r"\d\s*:\s*\d", text):
        return "; write a ratio as one number or as a fraction, such as 30 or 1/30"
    return ""


def shown(value: Any) -> str:
    """A value, short enough for a message."""
    if isinstance(value, dict | list):
        return "a mapping" if isinstance(value, dict) else "a list"
    return (
        "empty"
        if value is None
        else repr(value if len(str(value)) < 60 else f"{str(value)[:57]}...")
    )


def fold(word: str) -> str:
    """A key or a choice, without regard to case or to how its words are joined."""
    return re.sub(r"[\s_-]+", "_", plain(word).lower())


def nearest(word: str, valid: Iterable[str], cutoff: float = 0.5) -> str | None:
    """The valid word most like `word`, if any is."""
    folded = {fold(each): each for each in valid}
    found = difflib.get_close_matches(fold(word)[:100], folded, n=1, cutoff=cutoff)
    return folded[found[0]] if found else None
