"""Opening a file of joints, which is either delimited text or a workbook."""

import hashlib
from itertools import islice

from failmap.config import text
from failmap.errors import InputError
from failmap.tables.files import delimited
from failmap.tables.headers.naming import ColumnNaming
from failmap.tables.layout.header_search import MAX_LINES, LoadedFile
from failmap.tables.raw_table import RawTable

MAX_BYTES = 200 * 10**6


def load(path: str, encoding: str | None, sheet: str | None, naming: ColumnNaming) -> LoadedFile:
    """Return a file's lines of cells. The `naming` tells which delimiter or sheet has a header."""
    source = text.source_name(path)
    data = text.read_bytes(path, MAX_BYTES, "a table of joints")
    digest = hashlib.sha256(data).hexdigest()

    if data.startswith((text.ZIP, text.OLE)):
        from failmap.tables.files import workbook  # openpyxl is slow to import

        if encoding:
            raise InputError(f"{source} is a workbook, which has no encoding to give")
        name, lines, warnings = workbook.read_sheet(data, source, sheet, naming, MAX_BYTES)
        source = f"{source}, sheet {name!r}"
        table = RawTable(source, naming.of_tests, "a workbook", row_word="row", digest=digest)
        return LoadedFile(table.with_warnings(warnings), lines, naming)

    if sheet is not None:
        raise InputError(f"{source} is text and not a workbook, so it has no sheet {sheet!r}")
    content, is_encoding_assumed = text.decode(data, source, encoding)
    delimiter = delimited.detect_delimiter(content, naming)
    form = f"{delimited.DELIMITERS[delimiter]}-separated text"
    table = RawTable(source, naming.of_tests, form, delimiter=delimiter, digest=digest)
    if is_encoding_assumed:
        table.warnings.append(
            f"{source} is not UTF-8, and was read as Windows-1252; "
            "if that is wrong, give --encoding"
        )
    lines = list(islice(delimited.read_lines(content, delimiter, source), MAX_LINES))
    return LoadedFile(table, lines, naming, delimiter)
