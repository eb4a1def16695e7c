"""A workbook's cells whose parts have different fonts.

openpyxl joins the parts, so 4520 with a raised footnote 1 would be read as 45201. The workbook's
XML is therefore rewritten before openpyxl opens it.
"""

import io
import re
import zipfile

from failmap.tables.cells import SUPERSCRIPTS

#: A private-use character, which is put before a text that is struck out from end to end.
STRUCK = "\ue000"
_HOLDS_STRINGS = re.compile(r"(?i)(sharedStrings|worksheets/[^/]*)\.xml$")
_HAS_SPECIAL_FONT = re.compile(rb"superscript|<(?:\w+:)?strike")
_STRING = re.compile(r"<(?:\w+:)?(si|is)>.*?</(?:\w+:)?\1>", re.DOTALL)
#: A run of text in one font. The groups are its markup and its text.
_RUN = re.compile(
    r"(<(?:\w+:)?r>(?:(?!</(?:\w+:)?r>).)*?<(?:\w+:)?t(?:\s[^>]*)?(?<!/)>)([^<]*)", re.DOTALL
)
_STRIKE = re.compile(r'<(?:\w+:)?strike(?:\s+val="(?:1|true)")?\s*/?>')


def flatten(data: bytes, archive: zipfile.ZipFile) -> bytes:
    """Return the workbook with superscript characters, and without struck-out corrections."""
    affected = [
        name
        for name in archive.namelist()
        if _HOLDS_STRINGS.search(name) and _HAS_SPECIAL_FONT.search(archive.read(name))
    ]
    if not affected:
        return data
    flattened = io.BytesIO()
    with zipfile.ZipFile(flattened, "w") as copy:
        for name in archive.namelist():
            content = archive.read(name)
            if name in affected:
                content = _STRING.sub(_flatten_string, content.decode()).encode()
            copy.writestr(name, content)
    return flattened.getvalue()


def _flatten_string(string: re.Match[str]) -> str:
    """Rewrite the XML of one cell's text, run by run."""
    runs = _RUN.findall(string[0])
    is_all_struck = all(_STRIKE.search(markup) for markup, text in runs if text.strip())
    preceding = ""

    def flatten_run(run: re.Match[str]) -> str:
        nonlocal preceding
        markup, text = run.groups()
        if _STRIKE.search(markup):
            text = STRUCK + text if is_all_struck else ""
        elif "superscript" in markup:
            text = _superscript(text, preceding)
        preceding += text
        return markup + text

    return _RUN.sub(flatten_run, string[0])


def _superscript(text: str, preceding: str) -> str:
    """Raise a text, unless it is a unit's power such as 0.5 or -1, or the end of "1st"."""
    is_power = preceding[-1:].isalpha() and re.fullmatch(r"-?\d+[./]\d+|-\d", text.strip())
    if is_power or re.search("[a-z]{2}", text):
        return text
    return "".join(SUPERSCRIPTS.get(character.lower(), character) for character in text)
