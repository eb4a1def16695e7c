"""The file of `size --report`."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from failmap.cases.sizing import Question
from failmap.config.entries import SOUGHT, Entry
from failmap.progress import Watcher
from failmap.reports import answers, inputs
from failmap.reports.document import Picture
from failmap.reports.sizing import deciding
from failmap.run import size
from failmap.run.report import Described, Report


class SizeReport:
    """All is checked when it is made, before any work."""

    def __init__(self, asked: Question, folder: Path, read: Sequence[str]) -> None:
        self.report = Report(asked.request, [asked.problem], None, folder, read)

    def write(self, sized: size.Sized, watcher: Watcher) -> Path:
        """Its sketch and its inputs are those of the first joint that the answer rests on."""
        asked, values = sized.asked, deciding(sized.search)[0].values
        variable, item = asked.variable, asked.family.item(values)
        assert item.design
        sought = Entry(variable.text(values[0], 6), SOUGHT)
        given = asked.family.given_with(sought)
        listed = inputs.of_joint(item.design.problem, item.demand, given)
        joint = Described(f"at {asked.family.described(values)}", item.design.problem, item.demand, listed)
        case = size.case_of(asked)
        png = size.files(sized, replace(case, panels=((case.first.in_formats(("png",)),),)), watcher)["png"]
        assert isinstance(png, bytes)
        answer = answers.of_one(vars(sized.result)["_blocks"], asked.request.warnings)
        figure = Picture(png, f"Capacity against the {variable.words}.")
        return self.report.write(["size", "--for", variable.name], answer, [joint], [figure], watcher)
