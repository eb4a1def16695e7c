"""A table's joints as marks on a map."""

import math
from dataclasses import astuple, replace

from failmap.assess import joints
from failmap.assess.sheets import Sheet
from failmap.config import cases, entries
from failmap.config.entries import Entry
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.kinds import CLOSED

MAX_MARKS = 12_000  # so that the resolved config, which lists them, stays within a config's size
MAX_NAMED = 20


def with_marks(request: Request, sheet: Sheet) -> Request:
    """The request with the table's joints in `plot.marks`, in place of the config's own joint."""
    if moved := [key for key in joints.varied_keys(request) if key.startswith(("materials", "geometry", "joint"))]:
        raise InputError(f"--joints cannot be marked while {moved[0]} varies, as the joints would move with it")
    if len(sheet.rows) > MAX_MARKS:
        raise InputError(f"{sheet.source} has {len(sheet.rows):,} joints; the limit for marking a map is {MAX_MARKS:,}")

    def without(*sections: str) -> Request:
        base, sets = (
            {key: entry for key, entry in each.items() if not any(entries.within(key, s) for s in sections)}
            for each in (request.base, request.sets)
        )
        return replace(request, base=base, sets=sets)

    mapped = without("joint")
    drawn = cases.problems(mapped)[0][0]
    # A joint's place does not depend on the model, and the closed form refuses the least for a soft layer.
    placing = without("kind", "model", "geometry.edges", "fe", "grid")
    if drawn.joint.shear_ratio >= 1:
        placing.sets["model"] = Entry(CLOSED, "--joints")
    label = next((i for i, column in enumerate(sheet.columns) if not column.key), None)
    marks, skipped, warnings = [], [], list(sheet.warnings)
    for item in joints.of_sheet(placing, sheet):
        real = item.problem.specimen if item.problem and not item.faults else None
        skipped += item.faults
        if real and not (item.crack and real.thickness and real.ls_over_h):
            warnings.append(f"{item.place}: a joint without a crack or a toughness has no place on the map")
        elif real and real.thickness:
            mark = {"a_over_h": f"{item.crack / real.thickness:.7g}", "ls_over_h": f"{real.ls_over_h:.7g}"}
            if label is not None and len(sheet.rows) <= MAX_NAMED:
                mark["label"] = " ".join(item.leading[label].split())
            if not all(
                math.isclose(*pair, rel_tol=1e-3)
                for pair in zip(astuple(real.joint), astuple(drawn.joint), strict=True)
            ):
                mark["foreign"] = "true"
            marks.append(mark)
    if foreign := sum("foreign" in mark for mark in marks):
        warnings.append(
            f"{foreign} joints differ from the map in E1/E2, nu or h/W. They are hollow: its contours are not theirs"
        )
    sets = mapped.sets | {"plot.marks": Entry(marks, "--joints")}
    return replace(mapped, sets=sets, skipped=tuple(skipped), warnings=request.warnings + warnings)
