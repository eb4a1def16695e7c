"""What `--report` does for any command: it names the file, gathers the sections and writes them."""

import shlex
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from failmap import __version__
from failmap.config.definition import keys
from failmap.config.origin import GUESSED
from failmap.config.requests import material_file, sweeps
from failmap.config.resolving.combinations import stem
from failmap.config.resolving.yaml_writer import as_yaml
from failmap.progress import Watcher
from failmap.render import atomic, input_tables, report_page
from failmap.render.blocks import ASSUMED, Closing, Fact, Facts, Table
from failmap.render.command import Command, ReportContent, ReportedJoint
from failmap.render.document import Block, Paragraph, Picture, ReportSections, Verbatim, counted
from failmap.render.figure_files import check_inputs_survive
from failmap.render.figures.style_check import with_checked_style
from failmap.tables import explanation


class FiledReport:
    """A command's HTML report. Making one checks its name and its style, before any work."""

    def __init__(self, command: Command, folder: Path, input_files: Sequence[str]) -> None:
        configs = command.plan_report()
        self.command_name = command.name
        self.request = command.request
        self.table = command.table
        self.name = stem(self.request, configs)
        self.path = folder / f"{self.name}_report.html"
        self.plot = with_checked_style(configs[:1], self.request.folder)[0].plot
        check_inputs_survive([self.path.name], folder, input_files)

    def write(
        self,
        content: ReportContent,
        figures: Sequence[Block],
        table_options: Sequence[str],
        watcher: Watcher,
    ) -> Path:
        """Write the report, and return its path.

        `table_options` are the command-line options that would read the command's table again.
        """
        conclusions = content.conclusions
        input_blocks = input_tables.tables([(joint.name, joint.inputs) for joint in content.joints])
        inputs: list[Block] = [*input_blocks]
        if self.table:
            inputs.append(Verbatim("reading", explanation.explain(self.table)))
        sections: ReportSections = {
            "Verdict": [*conclusions.verdict, _items_to_check(inputs, conclusions.closing)],
            "The joint": [self._sketch(content.joints[0], watcher)],
            "Results": conclusions.results,
            "Warnings and notes": conclusions.closing.about_this_joint(),
            "Inputs": [*conclusions.description, *inputs],
            "Limits and sources": [conclusions.closing.standing()],
            "How to repeat it": self._how_to_repeat([*table_options, *content.options]),
            "Figures": figures,
        }
        title = self.plot.title or f"{self.name}: failmap {self.command_name}"
        check = partial(_warn_if_of_another_command, self.command_name, watcher)
        atomic.write(self.path, report_page.page(title, sections), check)
        return self.path

    def _sketch(self, joint: ReportedJoint, watcher: Watcher) -> Picture:
        from failmap.render.figures import look, sketch_page

        design = joint.case.design
        with look.collect_warnings() as warnings:
            png = sketch_page.draw(design, joint.case.load_case, self.plot).png()
        watcher.warn_of(warnings)
        caption = "Plate with a centre crack"
        if design.specimen:
            title = design.specimen.title
            caption = title[0].upper() + title[1:]
        if joint.name:
            caption += f"; this one is {joint.name}"
        return Picture(png, f"{caption}.")

    def _how_to_repeat(self, options: Sequence[str]) -> list[Block]:
        """Return the config and the command that repeat the run, and name its other input files."""
        config_name = self.path.with_suffix(".yaml").name
        command = ["failmap", self.command_name, config_name, *options, "--report"]
        blocks: list[Block] = [
            Paragraph(
                f"This report is by failmap {__version__}. "
                f"To repeat it, save this config as {config_name}:"
            ),
            Verbatim("config", self._config_text()),
            Paragraph("Then run:"),
            Verbatim("command", shlex.join(command)),
        ]
        if self.table:
            sheet = self.table.raw
            blocks.append(
                Paragraph(f"It also reads {sheet.source}, whose SHA-256 is {sheet.digest}.")
            )
        combinations = self.request.combinations([])
        if any(material_file.KEY in entries for entries in combinations) and self.request.varied:
            blocks.append(Paragraph("It also reads any material file that its sweep names."))
        return blocks

    def _config_text(self) -> str:
        """Return the user's config as YAML, merged with the options and any material file.

        Assumed values are left out, so that a repeated run assumes and reports them again.
        """
        request = self.request
        values = {
            key: entry.value
            for key, entry in request.entries_after([], []).items()
            if entry.origin != GUESSED
        }
        # An option outranks a sweep of the section above it, and a key of the config would not.
        # So such an option is written as a sweep of one value.
        swept = sweeps.value_lists(request.sweep)
        outranking = {
            key: [sweeps.raw(entry.value)]
            for key, entry in request.overrides.items()
            if any(keys.within(key, section) for section in swept)
        }
        additions = {
            "sweep": swept | outranking,
            "series": sweeps.value_lists(request.series),
            "name": self.name,
            "plot.style": self.plot.style,
        }
        return as_yaml(sweeps.raw(values) | additions, narrow=True)


def _items_to_check(inputs: Sequence[Block], closing: Closing) -> Facts:
    """Return the line, under the verdict, that counts the assumed inputs and the warnings."""
    assumed_count = 0
    for block in inputs:
        if isinstance(block, Table):
            assumed_count += sum(source == ASSUMED for *_, source in block.rows)
    assumptions = counted(assumed_count, "assumed input")
    warnings = counted(len(closing.warnings), "warning")
    return Facts([Fact("To check", f"{assumptions} and {warnings}, below")])


def _warn_if_of_another_command(command_name: str, watcher: Watcher, path: Path) -> None:
    """Warn before replacing another command's report, which has the same name for one config."""
    if path.is_file() and f">failmap {command_name} ".encode() not in path.read_bytes():
        watcher.warn(
            f"{path} was not a report of {command_name}, and is replaced; "
            "to keep several, give each a --name"
        )
