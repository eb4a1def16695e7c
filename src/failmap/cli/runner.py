"""How `assess`, `size` and `fit` are all run: check, solve, print, draw and report."""

from failmap import parallel
from failmap.cli.arguments import Arguments
from failmap.cli.console import Console
from failmap.errors import InputError
from failmap.render import figure_files
from failmap.render.command import Command, Result
from failmap.render.document import Block, Paragraph, Picture
from failmap.tables import explanation


def run_command(command: Command, arguments: Arguments) -> int:
    """Run a command, and return its exit status. Every output is checked before any work."""
    console = Console(arguments.quiet)
    with arguments.workers.sharing(console):
        return _run(command, arguments, console)


def _run(command: Command, arguments: Arguments, console: Console) -> int:
    has_figures = arguments.with_plot or arguments.with_report
    if has_figures and command.shares_solves and not arguments.dry_run:
        parallel.prepare()  # the worker starts while matplotlib loads

    no_figures_reason = None
    if arguments.with_plot:
        names = command.plan_figures()
        figure_files.check_inputs_survive(names, arguments.folder, arguments.input_files)
    if arguments.with_report:
        from failmap.render.filed_report import FiledReport

        report = FiledReport(command, arguments.folder, arguments.input_files)
        if not arguments.with_plot:
            try:
                command.plan_figures()
            except InputError as error:
                no_figures_reason = str(error)

    if command.table is not None:
        console.explain(explanation.explain(command.table))
    console.warn_of(command.warnings)
    if arguments.dry_run:
        return command.dry_run(console)

    result = command.solve(console)
    status = result.present(console, arguments.as_json)
    for path in result.save():
        console.wrote(path)
    if not has_figures:
        return status

    pictures: list[Block] = [Paragraph(f"There are none, as {no_figures_reason}.")]
    if not no_figures_reason:
        pictures = _draw(result, arguments, console)
    if arguments.with_report:
        table_options = arguments.table_options(command.table_option)
        console.wrote(report.write(result.report(), pictures, table_options, console))
    return status


def _draw(result: Result, arguments: Arguments, console: Console) -> list[Block]:
    """Draw each figure once. Write its files for --plot, and return its picture for --report."""
    from failmap.render.figures import look

    pictures: list[Block] = []
    with look.collect_warnings() as warnings:
        for figure in result.figures(console):
            images = {}
            if arguments.with_plot:
                images = figure.page.files()
                files = {**images, **figure.tables}
                paths = figure_files.write(arguments.folder, figure.name, files, figure.resolved)
                for path in paths:
                    console.wrote(path)
            if arguments.with_report:
                pictures.append(Picture(figure.page.png(images), figure.caption))
    console.warn_of(warnings)
    return pictures
