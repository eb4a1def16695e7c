"""The contents of an HTML report: the blocks of the text report, with inputs and pictures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from failmap.render.blocks import Closing, Facts, Report, TextBlock, Verdict


@dataclass(frozen=True)
class Picture:
    """A figure, as the bytes of a PNG file, and its caption."""

    png: bytes
    caption: str


@dataclass(frozen=True)
class Paragraph:
    """A paragraph of plain text."""

    text: str


@dataclass(frozen=True)
class Verbatim:
    """Text whose line breaks and spaces are kept."""

    #: One word for what it is, which becomes the id of its HTML element.
    name: str
    text: str


Block = TextBlock | Picture | Paragraph | Verbatim
#: The blocks of a whole report, by the headings of their sections. The first is the verdict.
ReportSections = dict[str, Sequence[Block]]


@dataclass(frozen=True)
class Conclusions:
    """What a command found, arranged for the sections of an HTML report."""

    #: What a reader must know, if they read nothing else.
    verdict: Sequence[TextBlock]
    results: Sequence[TextBlock]
    closing: Closing
    #: The joint in words, as the text report echoes it.
    description: Sequence[TextBlock] = ()

    @classmethod
    def of_one_joint(cls, report: Report, file_warnings: Sequence[str]) -> Self:
        """Return the conclusions of a joint's report, with warnings about its files first."""
        verdict = Verdict(
            report.verdict or ["There is no verdict, as that needs both a load and a toughness."]
        )
        closing = replace(report.closing, warnings=[*file_warnings, *report.closing.warnings])
        return cls([verdict, Facts(report.headlines())], report.results, closing, report.inputs)


def counted(count: int, noun: str) -> str:
    """Return a count with its noun, as in "1 warning" and "2 warnings"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun}s"
