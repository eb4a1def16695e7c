"""A report as HTML, to print on A4 and sign. It has no script, and all its text is escaped."""

from collections.abc import Sequence
from html import escape

from failmap import __version__
from failmap.render import markup
from failmap.render.blocks import (
    ASSUMED,
    ColumnType,
    Fact,
    Facts,
    Labelled,
    Listing,
    Shares,
    Table,
    Verdict,
)
from failmap.render.document import Block, Paragraph, Picture, ReportSections, Verbatim

_SIGNATURES = Table(
    {"": ColumnType.NAME} | dict.fromkeys(["Name", "Date", "Signature"], ColumnType.WORDS),
    [["Prepared by", "", "", ""], ["Checked by", "", "", ""]],
)


def page(title: str, sections: ReportSections) -> bytes:
    """Return the HTML file of a report, which ends with a table for signatures."""
    body = [f"<h1>{escape(title)}</h1>"]
    body += [_section(heading, blocks) for heading, blocks in sections.items()]
    body.append(_section("Signatures", [_SIGNATURES]))
    style = markup.asset(__file__, "report.css").replace("VERSION", __version__)
    return markup.page(title, style, "\n".join(body))


def _section(heading: str, blocks: Sequence[Block]) -> str:
    parts = list(filter(None, map(_block, blocks)))
    if not parts:
        return ""
    anchor = heading.lower().replace(" ", "-")
    content = "\n".join([f"<h2>{escape(heading)}</h2>", *parts])
    return f'<section id="{anchor}">\n{content}\n</section>'


def _block(block: Block) -> str:
    match block:
        case Verdict(sentences):
            return "".join(f'<p class="verdict">{escape(sentence)}</p>' for sentence in sentences)
        case Facts(rows):
            content = "\n".join(filter(None, map(_labelled_row, rows)))
            if not content:
                return ""
            return f'<table class="facts">\n{content}\n</table>'
        case Table():
            return _table(block)
        case Picture(png, caption):
            image = markup.image(png, caption)
            return f"<figure>{image}<figcaption>{escape(caption)}</figcaption></figure>"
        case Paragraph(text):
            return f"<p>{escape(text)}</p>"
        case Verbatim(name, text):
            return f'<pre id="{name}">{escape(text)}</pre>'


def _labelled_row(row: Labelled) -> str:
    """Return a row of a table of facts, or nothing if it has only a label."""
    css_class = "fact"
    match row:
        case Fact():
            content = escape(row.text)
            if row.is_detail:
                css_class = "detail"
        case Listing():
            content = _bullet_list(row.items)
        case Shares():
            content = _bullet_list([f"{share:.0%} {text}" for share, text in row.items])
    if not content:
        return ""
    return f'<tr class="{css_class}"><th>{escape(row.label)}</th><td>{content}</td></tr>'


def _bullet_list(items: Sequence[str]) -> str:
    if not items:
        return ""
    content = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{content}</ul>"


def _table(table: Table) -> str:
    header = "".join(
        f'<th class="{column_type.name.lower()}">{escape(heading)}</th>'
        for heading, column_type in table.columns.items()
    )
    *column_types, last_type = table.columns.values()
    rows = []
    for (*texts, last_text), row_span in zip(table.rows, _row_spans(table), strict=True):
        cells = "".join(map(_cell, texts, column_types))
        if row_span:
            cells += _cell(last_text, last_type, row_span)
        rows.append(f"<tr>{cells}</tr>")
    body = "\n".join(rows)
    html = f'<table class="ruled">\n<thead><tr>{header}</tr></thead>\n{body}\n</table>'
    if table.footnote:
        html += f"<p>{escape(table.footnote)}</p>"
    return html


def _row_spans(table: Table) -> list[int]:
    """Return how many rows each row's last cell spans, or 0 if a cell above covers it.

    Neighbouring rows with the same source share its cell, as a citation is long.
    """
    spans = [1] * len(table.rows)
    *_, last_type = table.columns.values()
    if last_type is ColumnType.SOURCE:
        sources = [row[-1] for row in table.rows]
        for index in reversed(range(1, len(sources))):
            source = sources[index]
            if source == sources[index - 1] and source not in ("", ASSUMED):
                spans[index - 1] += spans[index]
                spans[index] = 0
    return spans


def _cell(text: str, column_type: ColumnType, row_span: int = 1) -> str:
    content = escape(text)
    if column_type is ColumnType.SOURCE and text == ASSUMED:
        content = f"<mark>{content}</mark>"
    attributes = f'class="{column_type.name.lower()}"'
    if row_span > 1:
        attributes += f' rowspan="{row_span}"'
    return f"<td {attributes}>{content}</td>"
