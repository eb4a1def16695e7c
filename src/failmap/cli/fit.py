"""`fit`: a report or JSON, and perhaps a figure and a material file."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from failmap.cases import fit_data
from failmap.cli.arguments import Arguments
from failmap.cli.console import Console
from failmap.reports import reading
from failmap.run import fit, preparation


def run(given: Arguments, properties: Sequence[str], saved: Path | None) -> None:
    given.check_pictures()
    request = given.request(given.configs[0])
    sheet = given.sheet(request, of_tests=True)
    assert sheet
    table = fit_data.read(request, sheet, properties)
    if given.drawn:
        case = fit.case_of(table)
        preparation.check_inputs_survive(replace(case, name=case.name + fit.SUFFIX).files, given.folder, given.inputs)
    if given.reported:
        from failmap.run import fit_report

        report = fit_report.FitReport(table, given.folder, given.inputs)
    if saved:
        fit.check_replaceable(saved)
        fit.check_not_read(saved, table)
    console = Console.of(given.quiet)
    console.explain(reading.account(table.rows))
    console.warn_of(table.warnings)
    if given.dry_run:
        return
    found = fit.fit(table, console)
    console.echo(json.dumps(found.to_dict(), indent=2) if given.as_json else str(found))
    if saved:
        fit.save(found, saved)
        console.echo(str(saved), err=given.as_json)
    for path in fit.write_figure(table, found, given.folder, console) if given.drawn else ():
        console.echo(str(path), err=given.as_json)
    if given.reported:
        console.echo(str(report.write(found, given.table_options("--tests"), console)), err=given.as_json)
