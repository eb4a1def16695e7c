"""The commands, which parse, call and print.

A command's docstring is its `--help` text. Each imports what it needs, so that help is quick.
"""

import errno
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from failmap import __version__
from failmap.cli import options
from failmap.cli.console import Console
from failmap.config import starters
from failmap.errors import FailmapError, InputError

if TYPE_CHECKING:
    from failmap.cli.arguments import Arguments
    from failmap.config.requests.request import Request
    from failmap.render.command import Command


class Commands(click.Group):
    """The group of commands, which turns an error into a message and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FailmapError as error:
            _stop(ctx, error.exit_status, str(error))
        except OSError as error:
            if _is_closed_pipe(error):
                ctx.exit(0)
            _stop(ctx, 1, f"{error.filename or 'cannot write'}: {error.strerror}")
        except MemoryError:
            _stop(ctx, 1, "out of memory")
        except KeyboardInterrupt:
            _stop(ctx, 130, "interrupted")


def _stop(ctx: click.Context, status: int, message: str) -> None:
    Console(quiet=True).error(message)
    ctx.exit(status)


def _is_closed_pipe(error: OSError) -> bool:
    """Return whether a reader such as `head` has left. Windows calls that an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return on_windows or isinstance(error, BrokenPipeError)


def _read_config(path: str, parsed: dict[str, Any]) -> tuple["Arguments", "Request"]:
    """Check the options of a command that takes one config, and read that config."""
    from failmap.cli.arguments import Arguments

    arguments = Arguments([path], **parsed)
    arguments.refuse_html_format()
    return arguments, arguments.read_config(path)


def _run(command: "Command", arguments: "Arguments") -> None:
    from failmap.cli.runner import run_command

    click.get_current_context().exit(run_command(command, arguments))


def _examples(*lines: str) -> str:
    """Return the end of a help text. The backspace tells click not to wrap it."""
    return "\b\nExamples:\n" + "\n".join(f"  {line}" for line in lines)


@click.group(
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog=_examples("failmap init map.yaml", "failmap plot map.yaml", "failmap assess joint.yaml"),
)
@click.version_option(__version__, message="failmap %(version)s")
def cli() -> None:
    """Predict the load at which a cracked adhesive joint fails.

    Exit status: 0 done; 1 a computation or a write failed; 2 bad input; 3 an assessed joint fails.
    """


@cli.command(
    epilog=_examples(
        "failmap plot map.yaml --format png,pdf -o figures",
        "failmap plot map.yaml --model full-field --set geometry.h_over_W=0.01",
        "failmap plot map.yaml --sweep materials.modulus_ratio=10,100,1000 --panel",
        "failmap plot joint.yaml --joints joints.csv",
    )
)
@click.argument("configs", nargs=-1, required=True, metavar="CONFIG...")
@options.overrides_and_sweeps
@options.series
@options.output_files
@click.option("--panel", is_flag=True, help="Also draw a sweep as panels of one figure.")
@click.option("--contours", is_flag=True, help="Also write a map's contours and borders as CSV.")
@options.joints_table
@options.workers_and_progress
@click.option("--resume", is_flag=True, help="Skip cases whose files are complete and up to date.")
@options.dry_run
def plot(**parsed: Any) -> None:
    """Draw each config's figure, and write its numbers.

    Writes NAME.png, NAME.csv and NAME.resolved.yaml, and prints each path. A sweep, or several
    configs, also gets index.csv and the gallery index.html. A CONFIG of - is standard input.
    """
    from failmap.cli import arguments, studies

    studies.plot(arguments.Arguments(**parsed))


@cli.command(
    epilog=_examples(
        "failmap table map.yaml > map.csv",
        "failmap table --set grid.a_over_h=10 --set grid.ls_over_h=0.1",
        "failmap table map.yaml --sweep model=closed-form,full-field",
    )
)
@click.argument("configs", nargs=-1, metavar="[CONFIG]...")
@options.overrides_and_sweeps
@options.series
@click.option(
    "--contours", "only_contours", is_flag=True, help="Print a map's contours and borders instead."
)
@options.workers_and_progress
@options.dry_run
def table(only_contours: bool, **parsed: Any) -> None:
    """Print the numbers as one CSV, without drawing.

    With no CONFIG it uses the defaults; - is standard input. Swept keys are the leading columns.
    """
    from failmap.cli import arguments, studies

    studies.table(arguments.Arguments(**parsed), only_contours)


@cli.command(
    epilog=_examples(
        "failmap assess joint.yaml",
        "failmap assess joint.yaml --report",
        'failmap assess joint.yaml --set "joint.shear_stress=15 MPa" --json',
        'failmap assess joint.yaml --set "joint.failure_stress=12 MPa"',
        "failmap assess joint.yaml --joints joints.csv > results.csv",
        'failmap assess lap.yaml --set "joint.force=6 kN +/- 8%" --plot',
        'failmap assess lap.yaml --sweep "geometry.overlap=10 mm,25 mm,50 mm" --plot',
    )
)
@click.argument("config")
@options.overrides_and_sweeps
@options.joints_table
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON: an object, or a list for many joints."
)
@click.option(
    "--plot",
    "with_plot",
    is_flag=True,
    help="Also draw the capacity against crack size, or against a swept length or temperature.",
)
@options.report
@options.output_files
@options.workers_and_progress
@options.dry_run
def assess(config: str, **parsed: Any) -> None:
    """Assess a joint: its capacity, failure mode and margin of safety.

    Prints a report, or a CSV for --joints or a sweep. Exits 3 if a joint fails under its load.
    With joint.failure_stress or joint.failure_force, it infers the toughness. If any input has
    scatter, it finds the probability of failure.
    """
    from failmap.assess.command import AssessCommand

    arguments, request = _read_config(config, parsed)
    _run(AssessCommand(request, arguments.read_table(request), arguments.workers), arguments)


@cli.command(
    epilog=_examples(
        "failmap size lap.yaml --for geometry.overlap",
        "failmap size lap.yaml --for geometry.substrate_thickness "
        "--set joint.required_reserve=1.5 --plot",
        "failmap size joint.yaml --for joint.crack_length --json",
    )
)
@click.argument("config")
@click.option(
    "--for",
    "key",
    required=True,
    metavar="KEY",
    help="The input to size: any numeric key of the joint.",
)
@options.overrides
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("--plot", "with_plot", is_flag=True, help="Also draw capacity against the key.")
@options.report
@options.output_files
@options.workers_and_progress
def size(config: str, key: str, **parsed: Any) -> None:
    """Find the values of one key at which a joint holds.

    A joint holds if it meets joint.required_reserve and joint.allowed_probability. Prints every
    range of values that holds. If there is none, it prints the best value and which other input
    would help, and exits 3.
    """
    from failmap.design.size.command import SizeCommand

    arguments, request = _read_config(config, parsed)
    _run(SizeCommand(request, key, "--for"), arguments)


@cli.command(
    epilog=_examples(
        "failmap fit lap.yaml --tests tests.csv --fit shear_yield,toughness",
        "failmap fit lap.yaml --tests tests.xlsx --fit toughness --plot --save glue.yaml",
        "failmap fit lap.yaml --tests export.csv --fit shear_yield "
        '--column "Thickness=substrate_thickness"',
    )
)
@click.argument("config")
@click.option(
    "--tests",
    "table_path",
    required=True,
    metavar="FILE",
    help="A CSV or .xlsx with the load at which each test failed.",
)
@click.option(
    "--fit",
    "properties",
    required=True,
    multiple=True,
    metavar="KEY,KEY",
    help="The properties to fit: shear_yield, tensile_yield, G_Ic, G_IIc or a mixed-mode exponent.",
)
@options.overrides
@options.table_reading
@click.option(
    "--keep",
    multiple=True,
    metavar="NAME",
    help='Include a test that is hidden, struck out or marked invalid, or "all" of them. '
    "Repeatable.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option(
    "--save",
    "material_path",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write the adhesive as a material file.",
)
@click.option(
    "--plot",
    "with_plot",
    is_flag=True,
    help="Also draw predicted against measured loads, and mark the tests on their failure map.",
)
@options.report
@options.output_files
@options.workers_and_progress
@options.dry_run
def fit(
    config: str, properties: tuple[str, ...], material_path: Path | None, **parsed: Any
) -> None:
    """Fit the adhesive's strengths and toughnesses to measured failure loads.

    Each row of the table is a test, and overrides the config. Prints each property with its 95%
    interval, or a bound if the tests cannot fix it. A config uses a saved material
    as  adhesive: {file: FILE}.
    """
    from failmap.fit.command import FitCommand

    arguments, request = _read_config(config, parsed)
    sheet = arguments.read_table(request, of_tests=True)
    assert sheet
    _run(FitCommand(request, sheet, properties, material_path), arguments)


@cli.command(
    epilog=_examples(
        "failmap init map.yaml",
        "failmap init lap.yaml --specimen single-lap",
        "failmap init design.yaml --specimen double-lap --kind design-map",
        "failmap init - | less",
    )
)
@click.argument("file", default="failmap.yaml")
@click.option(
    "--specimen",
    type=click.Choice(starters.SPECIMENS),
    help="Start from a real joint of this type.",
)
@click.option(
    "--kind", type=click.Choice([starters.DESIGN_MAP]), help="Add the axes of a design map."
)
def init(file: str, specimen: str | None, kind: str | None) -> None:
    """Write a commented starter config.

    With no option it gives the paper's failure map. FILE is failmap.yaml by default, and - is
    standard output. Nothing is overwritten.
    """
    from failmap.render import atomic

    starter = starters.text(specimen, is_mapped=bool(kind)).encode()
    if file == "-":
        click.echo(starter, nl=False)
        return

    def check_new(path: Path) -> None:
        if path.is_symlink() or path.exists():
            raise InputError(f"{file} exists, and is left as it is; choose another name")

    atomic.write(Path(file), starter, check_new)
    click.echo(file)


@cli.command(epilog=_examples("failmap schema > failmap.schema.json"))
def schema() -> None:
    """Print the config's JSON Schema, for editors."""
    import json

    from failmap.config.definition.json_schema import json_schema
    from failmap.config.definition.kinds import KINDS

    click.echo(json.dumps(json_schema(KINDS), indent=1))
