"""The files of `assess --plot`: a figure for each design."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from failmap.assessment.findings import Findings
from failmap.cases import expansion
from failmap.cases.case import Case, as_yaml
from failmap.cases.joints import Design
from failmap.cases.rows import Rows
from failmap.config import entries, joint_keys
from failmap.config.keys import KEYS
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.joints.real_joint import Demand, RealJoint
from failmap.output import csv_text, record
from failmap.progress import Watcher
from failmap.run import chart, joint_figures, preparation
from failmap.run.assess import Lot, Outcome

MAX_FIGURES = 24
SUFFIX = "_residual"
JOINTS_ENDING = "joints.csv"


def plan(request: Request, lot: Lot, folder: Path, inputs: Sequence[str]) -> "Figures | chart.Chart":
    """What will be drawn. All is checked here, before any work."""
    if key := chart.swept_key(request, lot):
        return chart.Chart(request, lot, key, folder, inputs)
    return Figures(request, lot, folder, inputs)


class Figures:
    def __init__(self, request: Request, lot: Lot, folder: Path, inputs: Sequence[str]) -> None:
        self.lot, self.cases = lot, dict[Design, Case]()
        if isinstance(lot.items, Rows):
            lot.items.keep()
        designs = list(dict.fromkeys(item.design for item in lot.items if item.design and not item.faults))
        if len(designs) > MAX_FIGURES:
            raise InputError(
                f"--plot would draw {len(designs)} figures, one for each layer and plate; the limit is {MAX_FIGURES}"
            )
        stem = expansion.stem(request, [design.problem for design in designs])
        for n, design in enumerate(designs, 1):
            if not design.problem.real.toughness:
                raise InputError(f"--plot needs {joint_keys.toughness_key(design.problem.real)}")
            name = f"{stem}{SUFFIX}-{n}" if len(designs) > 1 else f"{stem}{SUFFIX}"
            self.cases[design] = preparation.drawable(Case(name, request.source, ((design.problem,),)), request.folder)
        written = [name for case in self.cases.values() for name in case.files]
        if lot.headers:
            written += [f"{case.name}.{JOINTS_ENDING}" for case in self.cases.values()]
        preparation.check_inputs_survive(written, folder, inputs)

    def drawn(
        self, outcomes: Sequence[Outcome], watcher: Watcher, formats: tuple[str, ...] = ()
    ) -> Iterator[record.Drawn]:
        """Each figure, with its curves and what repeats them; in the config's formats, unless others are given."""
        for design, case in self.cases.items():
            own = [(each.item, each.found) for each in outcomes if each.item.design is design]
            joints = [found for _, found in own if isinstance(found, Findings)]
            labels = [self.lot.label(item) for item, found in own if isinstance(found, Findings)]
            if not joints:
                continue
            in_formats = replace(case, panels=((case.first.in_formats(formats),),))
            files, warnings = joint_figures.files(in_formats, design.subject, joints, labels)
            watcher.warn_of([*case.first.warnings[len(design.problem.warnings) :], *warnings])
            resolved = case.first.values | {"name": "".join(case.name.rsplit(SUFFIX, 1))}
            comment = "# Give it to: failmap assess --plot"
            if self.lot.headers:
                files[JOINTS_ENDING] = _joints_table(case.first.real, labels, [each.demand for each in joints])
                resolved = entries.without(resolved, ["joint"])
                comment += ", with the .joints.csv beside it as --joints"
            yield record.Drawn(case.name, files, f"{comment}\n{as_yaml(resolved)}")


def _joints_table(real: RealJoint, labels: Sequence[str], demands: Sequence[Demand]) -> bytes:
    rows = [joint_keys.as_keys(real, each) for each in demands]
    given = list(dict.fromkeys(word for row in rows for word in row))
    units = {word: "".join(f" [{each.unit}]" for each in KEYS[f"joint.{word}"].dimensions) for word in given}
    header = ["id", *(word + unit for word, unit in units.items())]
    cells = ([label, *map(row.get, given)] for label, row in zip(labels, rows, strict=True))
    return csv_text.rows(header, cells)
