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
        help="Override a config key, such as geometry.overlap. Repeatable.",
    ),
    click.option(
        "--model",
        metavar="NAME",
        help="The centre crack's model: closed-form, full-field, fe-strip-yield or fe-j2.",
    ),
)
overrides_and_sweeps = _group(
    overrides,
    click.option(
        "--sweep",
        "sweeps",
        multiple=True,
        metavar="KEY=V1,V2",
        help="Run one case for each value of a key. Repeatable.",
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
        help="Folder for the output files.  [default: outputs]",
    ),
    click.option(
        "--format",
        "formats",
        multiple=True,
        metavar="EXT",
        help="Figure format: png, svg, pdf, eps, tiff, or html for a map. Separate several by "
        "commas.",
    ),
    click.option(
        "--name",
        metavar="NAME",
        help="Base name of the output files.  [default: the config's name, plus any --set]",
    ),
)
table_reading = _group(
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="HEADER=KEY",
        help='Map a table\'s column to a config key, or to "ignore". Repeatable.',
    ),
    click.option(
        "--sheet",
        "sheet_name",
        metavar="NAME",
        help="The worksheet to read, if several contain a table.",
    ),
    click.option(
        "--encoding", metavar="NAME", help="The table's text encoding, if it is not Unicode."
    ),
)
joints_table = _group(
    click.option(
        "--joints",
        "table_path",
        metavar="FILE",
        help="A CSV or .xlsx file with one joint in each row. Its values override the config.",
    ),
    table_reading,
)
workers_and_progress = _group(
    click.option(
        "-j",
        "--jobs",
        type=click.IntRange(1),
        metavar="N",
        help="Number of processes.  [default: every core, for long jobs]",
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
