"""What `--report` does for any command: its file, its sketch, its inputs and what repeats it."""

import shlex
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from failmap.config.definition import keys
from failmap.config.origin import GUESSED
from failmap.config.requests import material_file, sweeps
from failmap.config.resolving.combinations import stem
from failmap.config.resolving.yaml_writer import as_yaml
from failmap.progress import Watcher
from failmap.render import atomic, document, input_tables, report_page
from failmap.render.command import Command, ReportContent, ReportedJoint
from failmap.render.document import Block, Picture, Recipe, Verbatim
from failmap.render.figure_files import check_inputs_survive
from failmap.render.figures.style_check import styled
from failmap.tables import account

SUFFIX = "_report.html"


class FiledReport:
    """A command's HTML report. Its name and its style are checked when it is made, before any work."""

    def __init__(self, command: Command, folder: Path, input_files: Sequence[str]) -> None:
        configs = command.plan_report()
        self.command_name = command.name
        self.request = command.request
        self.rows = command.table
        self.name = stem(self.request, configs)
        self.path = folder / f"{self.name}{SUFFIX}"
        self.plot = styled(configs[:1], self.request.folder)[0].plot
        check_inputs_survive([self.path.name], folder, input_files)

    def write(
        self,
        content: ReportContent,
        figures: Sequence[Block],
        table_options: Sequence[str],
        watcher: Watcher,
    ) -> Path:
        """Write the report, and return its path. `table_options` are those that read its table again."""
        listed: list[Block] = [
            *input_tables.tables([(joint.name, joint.inputs) for joint in content.joints])
        ]
        if self.rows:
            listed.append(Verbatim("reading", account.account(self.rows)))
        title = self.plot.title or f"{self.name}: failmap {self.command_name}"
        sketch = self._sketch(content.joints, watcher)
        recipe = self._recipe([self.command_name, *table_options, *content.options])
        whole = document.document(title, content.conclusions, sketch, listed, figures, recipe)
        atomic.write(
            self.path,
            report_page.page(whole),
            partial(_warn_of_another, self.command_name, watcher),
        )
        return self.path

    def _sketch(self, joints: Sequence[ReportedJoint], watcher: Watcher) -> Picture:
        from failmap.render.figures import look, portrait

        first = joints[0]
        with look.listening() as warnings:
            png = portrait.figure(first.case.design, first.case.load_case, self.plot).png()
        watcher.warn_of(warnings)
        specimen = first.case.design.specimen
        caption = specimen.title if specimen else "plate with a centre crack"
        caption = caption[0].upper() + caption[1:]
        return Picture(
            png, f"{caption}; this one is {first.name}." if first.name else f"{caption}."
        )

    def _recipe(self, command: Sequence[str]) -> Recipe:
        name, needs = self.path.with_suffix(".yaml").name, []
        if self.rows:
            needs.append(
                f"It also reads {self.rows.sheet.source}, whose SHA-256 is {self.rows.sheet.digest}."
            )
        if (
            any(material_file.KEY in each for each in self.request.combinations([]))
            and self.request.varied
        ):
            needs.append("It also reads any material file that its sweep names.")
        words = ["failmap", command[0], name, *command[1:], "--report"]
        return Recipe(name, self._config(), shlex.join(words), needs)

    def _config(self) -> str:
        """As it was given, with the options and the material file laid in. What was assumed is assumed again."""
        request = self.request
        given = {
            key: entry.value
            for key, entry in request.entries_after([], []).items()
            if entry.origin != GUESSED
        }
        sweep = sweeps.value_lists(request.sweep)
        # An option outranks a sweep of the section above it, as a key of the config would not.
        outranking = [
            key for key in request.overrides if any(keys.within(key, each) for each in sweep)
        ]
        sweep |= {key: [sweeps.raw(request.overrides[key].value)] for key in outranking}
        varied = {"sweep": sweep, "series": sweeps.value_lists(request.series)}
        return as_yaml(
            sweeps.raw(given) | varied | {"name": self.name, "plot.style": self.plot.style},
            narrow=True,
        )


def _warn_of_another(command: str, watcher: Watcher, path: Path) -> None:
    """The reports of one config have the same name, whichever command writes them."""
    if path.is_file() and f">failmap {command} ".encode() not in path.read_bytes():
        watcher.warn(
            f"{path} was not a report of {command}, and is replaced; to keep several, give each a --name"
        )
