"""A document as HTML, to print on A4 and sign. It has no script, and every word of a block is escaped."""

from collections.abc import Sequence
from html import escape
from itertools import groupby

from failmap import __version__
from failmap.render import markup
from failmap.render.blocks import (
    ASSUMED,
    Content,
    Fact,
    Facts,
    Labelled,
    Listing,
    Shares,
    Table,
    Verdict,
)
from failmap.render.document import Block, Document, Paragraph, Picture, Verbatim

_SIGNATURES = Table(
    {"": Content.NAME, "Name": Content.WORDS, "Date": Content.WORDS, "Signature": Content.WORDS},
    [["Prepared by", "", "", ""], ["Checked by", "", "", ""]],
)


def page(document: Document) -> bytes:
    sections = [_section(heading, blocks) for heading, blocks in document.sections.items()]
    body = [f"<h1>{escape(document.title)}</h1>", *sections, _section("Signatures", [_SIGNATURES])]
    style = markup.asset(__file__, "report.css").replace("VERSION", __version__)
    return markup.page(document.title, style, "\n".join(body))


def _section(heading: str, blocks: Sequence[Block]) -> str:
    name = heading.lower().replace(" ", "-")
    return "\n".join(
        [
            f'<section id="{name}">',
            f"<h2>{escape(heading)}</h2>",
            *map(_block, blocks),
            "</section>",
        ]
    )


def _block(block: Block) -> str:
    match block:
        case Verdict(sentences):
            return "".join(f'<p class="verdict">{escape(each)}</p>' for each in sentences)
        case Facts(rows):
            found = "\n".join(filter(None, map(_labelled, rows)))
            return found and f'<table class="facts">\n{found}\n</table>'
        case Table():
            return _table(block)
        case Picture(png, caption):
            return f"<figure>{markup.image(png, caption)}<figcaption>{escape(caption)}</figcaption></figure>"
        case Paragraph(text):
            return f"<p>{escape(text)}</p>"
        case Verbatim(name, text):
            return f'<pre id="{name}">{escape(text)}</pre>'


def _labelled(row: Labelled) -> str:
    match row:
        case Fact():
            content = escape(row.text)
        case Listing(_, items):
            content = _list(items)
        case Shares(_, shares):
            content = _list([f"{share:.0%} {text}" for share, text in shares])
    kind = "detail" if isinstance(row, Fact) and row.is_detail else "fact"
    return content and f'<tr class="{kind}"><th>{escape(row.label)}</th><td>{content}</td></tr>'


def _list(items: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(each)}</li>' for each in items)}</ul>" if items else ""


def _table(table: Table) -> str:
    head = "".join(
        f'<th class="{kind.name.lower()}">{escape(text)}</th>'
        for text, kind in table.columns.items()
    )
    kinds, lines = list(table.columns.values()), []
    # Neighbours with one source share its cell, as a citation is long.
    for _, group in groupby(
        enumerate(table.rows), lambda pair: _shared_source(pair[1], kinds[-1]) or pair[0]
    ):
        first, *others = (row for _, row in group)
        cells = [*map(_cell, first[:-1], kinds), _cell(first[-1], kinds[-1], 1 + len(others))]
        lines += ["".join(cells), *("".join(map(_cell, row[:-1], kinds)) for row in others)]
    rows = "\n".join(f"<tr>{line}</tr>" for line in lines)
    footnote = table.footnote and f"<p>{escape(table.footnote)}</p>"
    return f'<table class="ruled">\n<thead><tr>{head}</tr></thead>\n{rows}\n</table>{footnote}'


def _shared_source(row: Sequence[str], last: Content) -> str | None:
    return row[-1] if last is Content.SOURCE and row[-1] != ASSUMED else None


def _cell(text: str, kind: Content, rows: int = 1) -> str:
    content = f"<mark>{text}</mark>" if kind is Content.SOURCE and text == ASSUMED else escape(text)
    span = f' rowspan="{rows}"' if rows > 1 else ""
    return f'<td class="{kind.name.lower()}"{span}>{content}</td>'
