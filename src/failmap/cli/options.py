"""The options that several commands share. Each fills the field of `Arguments` of its name."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

Decorator = Callable[[Any], Any]


def _group(*options: Decorator) -> Decorator:
    """Return one decorator that adds several options, which the help lists in this order."""

    def apply(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


overrides = _group(
    click.option(
        "--set",
        "sets",
        multiple=True,
        metavar="KEY=VALUE",
        help="Override a dotted key. Repeatable.",
    ),
    click.option(
        "--model", metavar="NAME", help="closed-form, full-field, fe-strip-yield or fe-j2."
    ),
)
overrides_and_sweeps = _group(
    overrides,
    click.option(
        "--sweep",
        "sweeps",
        multiple=True,
        metavar="KEY=V1,V2",
        help="One case for each value. Repeatable.",
    ),
)
series = click.option(
    "--series", multiple=True, metavar="KEY=V1,V2", help="Overlay these values in one figure."
)
output_files = _group(
    click.option(
        "-o",
        "--output",
        type=click.Path(path_type=Path),
        metavar="DIR",
        help="Folder.  [default: outputs]",
    ),
    click.option(
        "--format",
        "formats",
        multiple=True,
        metavar="EXT",
        help="png, svg, pdf, eps, tiff, or a map's html; repeat, or use commas.",
    ),
    click.option(
        "--name", metavar="NAME", help="Stem of the files.  [default: the config's, and any --set]"
    ),
)
table_reading = _group(
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="HEADER=KEY",
        help="Say what a column is, or =ignore. Repeatable.",
    ),
    click.option(
        "--sheet",
        "sheet_name",
        metavar="NAME",
        help="Of the workbook, if several sheets have a table.",
    ),
    click.option("--encoding", metavar="NAME", help="Of the table, if it is not Unicode."),
)
joints_table = _group(
    click.option(
        "--joints",
        "table_path",
        metavar="FILE",
        help="A CSV or .xlsx of joints, one a row, that overrides the config.",
    ),
    table_reading,
)
workers_and_progress = _group(
    click.option(
        "-j",
        "--jobs",
        type=click.IntRange(1),
        metavar="N",
        help="Processes.  [default: the cores, if it pays]",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    click.option("-q", "--quiet", is_flag=True, help="Show no progress."),
)
report = click.option(
    "--report",
    "with_report",
    is_flag=True,
    help="Also write NAME_report.html, to print, check and sign.",
)
dry_run = click.option(
    "--dry-run", is_flag=True, help="Check the inputs and list the cases; compute nothing."
)
