"""Tables of joints as spreadsheets save them."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from failmap.config import keys, text
from failmap.errors import InputError, fail
from failmap.sheets.sheet import WORDS, Column, Row, Sheet

MAX_JOINTS, MAX_BYTES = 1_000_000, 200 * 10**6
_DELIMITERS = ";,\t|"  # a lone column is read with the first, so that its commas are decimal
_SUMMARY = re.compile(r"((grand |sub-?)?totals?|sum|average|mean):?", re.IGNORECASE)
_PHYSICAL = re.compile(
    r"[\[(_/ ]([mcuµμ]?m|in|mil|[kmg]?pa|[pkm]si|(k?[nj]|lbf)/\S+)\s*[\])]?$|thick|width|crack|stress|tough",
    re.IGNORECASE,
)
_END = "\0end"
_HEADER = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\)|(?:\s/|,|\sin\s)\s*(.+))\s*", re.DOTALL | re.IGNORECASE)
_KEYS = [key for key in keys.KEYS if key.count(".") and key.startswith(("materials", "geometry", "joint"))]
#: Headers that may be meant as an input, but do not say which.
_VAGUE = {
    **dict.fromkeys(("a", "2a", "crack", "crack_size", "flaw", "length"), "crack_half_length or crack_length"),
    **dict.fromkeys(("w", "2w"), "half_width or width"),
    **dict.fromkeys(("load", "stress", "tau", "shear"), "shear_stress"),
    **dict.fromkeys(("h", "t", "bondline"), "thickness"),
    **dict.fromkeys(("adhesive", "material"), "layer or substrate"),
    "e": "layer.E or substrate.E",
}


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]+", "", name).lower()


def _spellings() -> dict[str, str]:
    """Each key by its dotted name, and by every ending of it that no other key shares."""
    endings: dict[str, set[str]] = {}
    for spelled in [*_KEYS, "materials.layer.G_IIc", "materials.layer.K_IIc"]:
        parts = spelled.split(".")
        for i in range(len(parts)):
            endings.setdefault(_squeezed("".join(parts[i:])), set()).add(keys.canonical(spelled, ""))
    found = {name: owners.pop() for name, owners in endings.items() if len(owners) == 1 and name != "coverh"}
    return found | {"nu": keys.BOTH_NU, "materialsnu": keys.BOTH_NU, "layerthickness": "geometry.thickness"}


_SPELLINGS = _spellings()


def column(header: str) -> Column:
    header, written = header.strip(), text.plain(header)
    if (key := _SPELLINGS.get(_squeezed(written))) is not None:
        return Column(header, key)
    match = _HEADER.fullmatch(written) or re.fullmatch(
        r"(.*?)[_ ]([a-zµ]{1,3}(?:[_ ]per[_ ]\w+)?)", written, re.IGNORECASE
    )
    if not match:
        return Column(header, None)
    unit = re.sub(r"[_ ]per[_ ]", "/", next((each for each in match.groups()[1:] if each), "")).strip()
    key = _SPELLINGS.get(_squeezed(match[1]))
    bare = match.re is not _HEADER  # thickness_mm, but not thickness_id
    if bare and (key in WORDS or not re.match(r"([mcuµ]?m|in|mil|[kmg]?pa|[pkm]si|k?[nj]|lbf)(/|$)", unit.lower())):
        key = None
    return Column(header, key, "" if unit in ("-", "1") else unit)


def _records(content: str, delimiter: str, source: str) -> Iterator[tuple[int, list[str]]]:
    """Rows that are not blank, each with the line on which it starts."""
    reader = csv.reader(io.StringIO(f"{content}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END):
                if cells != [_END]:
                    raise csv.Error
            elif "".join(cells).strip():
                yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{source}, line {line}: a quotation mark is opened and never closed") from None


def _find_header(content: str, source: str) -> tuple[str, int]:
    """The delimiter and the line that give the most known columns."""
    best, found = (0, 0), None
    for delimiter in _DELIMITERS:
        for line, row in enumerate(content[:200_000].split("\n")[:60], 1):
            cells = [
                cell
                for cell in next(csv.reader([row[:100_000]], delimiter=delimiter, skipinitialspace=True), [])
                if cell.strip()
            ]
            score = sum(column(cell).key is not None for cell in cells if len(cell) < 200), len(cells)
            if score[0] and score > best:
                best, found = score, (delimiter, line)
    if found is None:
        raise no_header(source)
    return found


def no_header(source: str) -> InputError:
    return InputError(
        f"{source}: no header with a known column was found. Name columns by config keys, such as "
        "'crack_half_length [mm]', 'crack_length', 'thickness (mm)', 'shear_stress [MPa]' or 'layer'"
    )


def check_headers(columns: list[Column], place: str) -> list[str]:
    """Refuse a doubled or misspelt input, and warn of headers that look like inputs."""
    faults, warnings, used = [], [], [column.key for column in columns]
    short = [key.rpartition(".")[2] for key in _KEYS if len(key.rpartition(".")[2]) > 4]
    for column in columns:
        name = match[1] if (match := _HEADER.fullmatch(column.header)) else column.header
        if column.key and used.count(column.key) > 1:
            faults.append(f"{place}: {column.key} has more than one column")
        elif column.key is None and (guess := text.nearest(name, short, 0.88)):
            faults.append(f"{place}: unknown column {column.header!r}. Did you mean {guess}? If not, rename it")
        elif column.key is None and (guess := _VAGUE.get(text.fold(name)) or text.nearest(name, short, 0.7)):
            warnings.append(f"{place}: column {column.header!r} only passes through; to use it, name it {guess}")
        elif column.key is None and _PHYSICAL.search(text.plain(column.header)):
            warnings.append(
                f"{place}: column {column.header!r} only passes through; to use it, name it by a config key"
            )
    fail(faults)
    return warnings


def _decimal_marks(cells: Iterator[str], delimiter: str) -> str:
    """The mark that the file's other numbers use, or else the one that goes with its delimiter."""
    seen = {match[1] for cell in cells if (match := re.search(r"(?:\b0|\d{4}|\d(?![.,]\d{3}\b))([.,])\d", cell))}
    return "".join(seen) if len(seen) == 1 else "" if seen else "," if delimiter == ";" else "."


def _with_units(columns: list[Column], cells: list[str], used: list[int]) -> list[Column] | None:
    """The columns with the units in a row under the header, if `cells` is such a row."""
    written = {i: text.plain(cells[i]).strip("[]()") for i in used if i < len(cells)}
    found = {i: unit for i, unit in written.items() if unit not in ("", "-")}
    if not found or any(not unit[0].isalpha() or columns[i].unit not in ("", unit) for i, unit in found.items()):
        return None
    return [
        Column(f"{column.header} [{found[i]}]", column.key, found[i]) if i in found and not column.unit else column
        for i, column in enumerate(columns)
    ]


def read(path: str, encoding: str | None = None) -> Sheet:
    """A table of joints. Its cells are not yet converted."""
    source = text.source_name(path)
    content, assumed = text.decode(text.read_bytes(path, MAX_BYTES, "a table of joints"), source, encoding)
    delimiter, start = _find_header(content, source)
    body = "\n" * (start - 1) + content.split("\n", start - 1)[-1]
    rows = list(islice(_records(body, delimiter, source), MAX_JOINTS + 2))
    if len(rows) > MAX_JOINTS + 1:
        raise InputError(f"{source}: the limit is a million joints")
    columns = list(map(column, rows.pop(0)[1]))
    used = [i for i, column in enumerate(columns) if column.key and column.key not in WORDS]
    if rows and (with_units := _with_units(columns, rows[0][1], used)):
        columns = with_units
        del rows[0]
    summaries = []
    while rows and any(_SUMMARY.fullmatch(cell.strip()) for cell in rows[-1][1][:2]):
        summaries.append(f"{source}, line {rows.pop()[0]} is a summary and not a joint, and is left out")
    if not rows:
        raise InputError(f"{source}: there are no joints under the header on line {start}")
    while not columns[-1].header and not any("".join(cells[len(columns) - 1 :]).strip() for _, cells in rows):
        columns.pop()
    warnings = check_headers(columns, f"{source}, line {start}") + summaries
    if assumed:
        warnings.append(f"{source} is not UTF-8, and was read as Windows-1252; if that is wrong, give --encoding")
    numbers = (cells[i] for _, cells in rows for i in used if i < len(cells))
    return Sheet(source, columns, [Row(*row) for row in rows], _decimal_marks(numbers, delimiter), warnings)
