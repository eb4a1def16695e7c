"""The one way in which `assess`, `size` and `fit` are run: check, solve, print, draw and report."""

from failmap.cli.arguments import Arguments
from failmap.cli.console import Console
from failmap.errors import InputError
from failmap.render import figure_files
from failmap.render.command import Command, Result
from failmap.render.document import Block, Paragraph, Picture
from failmap.tables import account


def run_command(command: Command, arguments: Arguments) -> int:
    """Run a command, and return its exit status. Every output is checked before any work starts."""
    no_figures_reason = None
    if arguments.drawn:
        figure_files.check_inputs_survive(
            command.plan_figures(), arguments.folder, arguments.inputs
        )
    if arguments.reported:
        from failmap.render.filed_report import FiledReport

        report = FiledReport(command, arguments.folder, arguments.inputs)
        if not arguments.drawn:
            try:
                command.plan_figures()
            except InputError as error:
                no_figures_reason = str(error)

    console = Console.of(arguments.quiet, command.is_brief)
    if command.table is not None:
        console.explain(account.account(command.table))
    console.warn_of(command.warnings)
    if arguments.dry_run:
        return command.dry_run(console)

    result = command.solve(console)
    status = result.present(console, arguments.as_json)
    for path in result.save():
        console.wrote(path)
    if not (arguments.drawn or arguments.reported):
        return status

    pictures: list[Block] = [Paragraph(f"There are none, as {no_figures_reason}.")]
    if not no_figures_reason:
        pictures = _draw(result, arguments, console)
    if arguments.reported:
        table_options = arguments.table_options(command.table_option)
        console.wrote(report.write(result.report(), pictures, table_options, console))
    return status


def _draw(result: Result, arguments: Arguments, console: Console) -> list[Block]:
    """Draw each figure once. Write its files for --plot, and return its picture for --report."""
    from failmap.render.figures import look

    pictures: list[Block] = []
    with look.listening() as warnings:
        for figure in result.figures(console):
            if arguments.drawn:
                files = {**figure.page.files(), **figure.tables}
                for path in figure_files.write(
                    arguments.folder, figure.name, files, figure.resolved
                ):
                    console.wrote(path)
            if arguments.reported:
                pictures.append(Picture(figure.page.png(), figure.caption))
    console.warn_of(warnings)
    return pictures
