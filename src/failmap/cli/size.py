"""`size`: a report or JSON, perhaps a figure, and the exit status."""

import json

from failmap.cases import sizing
from failmap.cli.arguments import Arguments
from failmap.cli.assess import FAILS
from failmap.cli.console import Console
from failmap.run import preparation, size


def run(given: Arguments, key: str) -> int:
    given.check_pictures()
    request = given.request(given.configs[0])
    asked = sizing.question(request, key, "--for")
    if given.drawn:
        case = size.case_of(asked)
        preparation.check_inputs_survive(case.files, given.folder, given.inputs)
    if given.reported:
        from failmap.run import size_report

        report = size_report.SizeReport(asked, given.folder, given.inputs)
    console = Console.of(given.quiet)
    console.warn_of(request.warnings)
    sized = size.size(asked, console)
    console.echo(json.dumps(sized.result.to_dict(), indent=2) if given.as_json else str(sized.result))
    for path in size.write_figure(sized, case, given.folder, console) if given.drawn else ():
        console.echo(str(path), err=given.as_json)
    if given.reported:
        console.echo(str(report.write(sized, console)), err=given.as_json)
    return 0 if sized.result else FAILS
