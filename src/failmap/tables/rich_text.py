"""A workbook's cells whose parts have different fonts. Read plainly, 4520 with a raised 1 would be 45201."""

import io
import re
import zipfile

from failmap.tables.cells import RAISED

#: Stands before a text that is struck out from end to end.
STRUCK = "\ue000"
_ITEM = re.compile(r"<(?:\w+:)?(si|is)>.*?</(?:\w+:)?\1>", re.DOTALL)
_RUN = re.compile(
    r"(<(?:\w+:)?r>(?:(?!</(?:\w+:)?r>).)*?<(?:\w+:)?t(?:\s[^>]*)?(?<!/)>)([^<]*)", re.DOTALL
)
_STRIKE = re.compile(r'<(?:\w+:)?strike(?:\s+val="(?:1|true)")?\s*/?>')
_MARKED = re.compile(rb"superscript|<(?:\w+:)?strike")


def flattened(data: bytes, archive: zipfile.ZipFile) -> bytes:
    """The workbook with raised text in raised characters, and without the struck-out parts of corrected cells."""
    holders = [
        name
        for name in archive.namelist()
        if re.search(r"(?i)(sharedStrings|worksheets/[^/]*)\.xml$", name)
    ]
    marked = [name for name in holders if _MARKED.search(archive.read(name))]
    if not marked:
        return data
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as copy:
        for name in archive.namelist():
            content = archive.read(name)
            copy.writestr(name, _ITEM.sub(_item, content.decode()) if name in marked else content)
    return saved.getvalue()


def _item(item: re.Match[str]) -> str:
    is_all_struck = all(
        _STRIKE.search(font) for font, words in _RUN.findall(item[0]) if words.strip()
    )
    before = ""

    def run(match: re.Match[str]) -> str:
        nonlocal before
        font, words = match.groups()
        if _STRIKE.search(font):
            words = STRUCK + words if is_all_struck else ""
        elif "superscript" in font:
            words = _raised(words, before)
        before += words
        return font + words

    return _RUN.sub(run, item[0])


def _raised(words: str, before: str) -> str:
    """A power such as 0.5 stays as it is, since a unit is read with it; so does the end of "1st"."""
    is_power = before[-1:].isalpha() and re.fullmatch(r"-?\d+[./]\d+|-\d", words.strip())
    if is_power or re.search("[a-z]{2}", words):
        return words
    return "".join(RAISED.get(each.lower(), each) for each in words)
