"""A report to file: the blocks of the text, among the inputs, the pictures and what repeats them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from failmap import __version__
from failmap.render.blocks import ASSUMED, Closing, Fact, Facts, Report, Table, TextBlock, Verdict


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Verbatim:
    """Text whose lines and spaces matter."""

    #: What it is, in one word.
    name: str
    text: str


Block = Verdict | Facts | Table | Picture | Paragraph | Verbatim


@dataclass(frozen=True)
class Document:
    title: str
    #: By their headings. The first is the verdict.
    sections: dict[str, Sequence[Block]]


@dataclass(frozen=True)
class Conclusions:
    """What a command found."""

    #: What a reader must know, if they read nothing else.
    verdict: Sequence[TextBlock]
    results: Sequence[TextBlock]
    closing: Closing

    @classmethod
    def of_one_joint(cls, report: Report, file_warnings: Sequence[str]) -> Self:
        """Return the conclusions of a joint's report, with warnings about its files first."""
        verdict = Verdict(
            report.verdict or ["There is no verdict, as that needs both a load and a toughness."]
        )
        closing = replace(report.closing, warnings=[*file_warnings, *report.closing.warnings])
        return cls([verdict, Facts(report.headlines())], report.results, closing)


@dataclass(frozen=True)
class Recipe:
    """What repeats a run."""

    config_name: str
    config: str
    command: str
    #: Of the other files that it reads.
    needs: Sequence[str]


def document(
    title: str,
    answer: Conclusions,
    sketch: Picture,
    inputs: Sequence[Block],
    figures: Sequence[Block],
    recipe: Recipe,
) -> Document:
    repeat: list[Block] = [
        Paragraph(
            f"This report is by failmap {__version__}. To repeat it, save this config as {recipe.config_name}:"
        ),
        Verbatim("config", recipe.config),
        Paragraph("Then run:"),
        Verbatim("command", recipe.command),
        *map(Paragraph, recipe.needs),
    ]
    sections: dict[str, Sequence[Block]] = {
        "Verdict": [*answer.verdict, _to_check(inputs, answer.closing)],
        "The joint": [sketch],
        "Inputs": inputs,
        "Results": answer.results,
        "Figures": figures,
        "Warnings and limits": [answer.closing.block()],
        "How to repeat it": repeat,
    }
    return Document(title, sections)


def _to_check(inputs: Sequence[Block], closing: Closing) -> Facts:
    assumed = sum(
        row[-1] == ASSUMED for block in inputs if isinstance(block, Table) for row in block.rows
    )
    warnings = len(closing.warnings)
    return Facts(
        [
            Fact(
                "To check",
                f"{counted(assumed, 'assumed input')} and {counted(warnings, 'warning')}, below",
            )
        ]
    )


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
