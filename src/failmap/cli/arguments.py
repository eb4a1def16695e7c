"""The arguments of a command, and the configs and tables that they name."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from failmap.config import options, request
from failmap.config.entries import Entry
from failmap.config.request import Request
from failmap.config.schema import HTML
from failmap.errors import InputError
from failmap.tables.raw_table import RawTable
from failmap.workers.choice import Workers


@dataclass(frozen=True)
class Arguments:
    """The arguments of any command, checked against each other.

    An option that a command lacks has its default here. `cli.options` declares most of them.
    """

    #: The paths of the configs, where "-" is standard input.
    configs: Sequence[str]
    sets: Sequence[str] = ()
    sweeps: Sequence[str] = ()
    series: Sequence[str] = ()
    model: str | None = None
    name: str | None = None
    formats: Sequence[str] = ()
    panel: bool = False
    contours: bool = False
    output: Path | None = None
    #: The value of --joints or --tests.
    table_path: str | None = None
    encoding: str | None = None
    sheet_name: str | None = None
    columns: Sequence[str] = ()
    keep: Sequence[str] = ()
    jobs: int | None = None
    scheduler: str | None = None
    quiet: bool = False
    resume: bool = False
    dry_run: bool = False
    as_json: bool = False
    #: False only if the command has --plot, and it was not given.
    with_plot: bool = True
    with_report: bool = False
    #: The table, by the directions with which it was read. Several configs may share one on
    #: standard input, which cannot be read twice.
    _sheets: dict[object, RawTable] = field(default_factory=dict)
    #: The configs that have been read so far.
    _requests: list[Request] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.jobs and self.scheduler:
            raise InputError(
                "--jobs is for local processes and --scheduler for a cluster; give one"
            )
        if self.input_files.count("-") > 1:
            raise InputError("standard input (-) can be read only once")
        if (self.encoding or self.sheet_name or self.columns) and not self.table_path:
            raise InputError("--encoding, --sheet and --column are for the --joints file")
        has_unused_path = (self.output or self.name) and not self.with_report
        if not self.with_plot and (self.formats or has_unused_path):
            raise InputError("-o, --format and --name are for the figure; add --plot")

    def refuse_html_format(self) -> None:
        """Refuse `--format html`, for a command whose figure is not a map."""
        if HTML in ",".join(self.formats).lower():
            raise InputError(
                "--format html is for the maps of failmap plot; for a page of this, give --report"
            )

    @property
    def input_files(self) -> list[str]:
        """The paths of the configs, the table, and the files named in the configs read so far."""
        paths = list(self.configs)
        if self.table_path:
            paths.append(self.table_path)
        for config_request in self._requests:
            paths += map(str, config_request.named_files())
        return paths

    @property
    def folder(self) -> Path:
        """The output folder."""
        return self.output or Path("outputs")

    @property
    def workers(self) -> Workers:
        """Where the user wants jobs to run."""
        return Workers(self.jobs, self.scheduler)

    def table_options(self, flag: str) -> list[str]:
        """Return the options that would read the table again. `flag` is the one that names it."""
        pairs = [
            (flag, self.table_path),
            ("--sheet", self.sheet_name),
            ("--encoding", self.encoding),
        ]
        pairs += [("--column", column) for column in self.columns]
        pairs += [("--keep", name) for name in self.keep]
        words = []
        for option, value in pairs:
            if value:
                words += [option, value]
        return words

    def read_table(self, config_request: Request, of_tests: bool = False) -> RawTable | None:
        """Read the table, if there is one, with the columns that the config and options declare."""
        if not self.table_path:
            return None
        from failmap.tables import pipeline
        from failmap.tables.headers import directions

        table_directions = directions.from_request(
            config_request,
            directions.parse_column_options(self.columns),
            "--column",
            of_tests,
            self.keep,
        )
        if table_directions not in self._sheets:
            self._sheets[table_directions] = pipeline.read_file(
                self.table_path, self.encoding, self.sheet_name, table_directions
            )
        return self._sheets[table_directions]

    def read_config(self, path: str | None) -> Request:
        """Read a config, or take the default one if `path` is None, and apply the options to it."""
        if path is None:
            config_request = request.of_mapping({}, "the default config")
        else:
            config_request = request.read(path)
        changes = [options.setting(text) for text in self.sets]
        if self.model:
            changes.append(("model", Entry(self.model, "--model")))
        if self.name is not None:
            changes.append(("name", Entry(self.name, "--name")))
        changes += [options.varying("sweep", text) for text in self.sweeps]
        changes += [options.varying("series", text) for text in self.series]
        config_request = request.overridden(config_request, changes, self._output_entries())
        self._requests.append(config_request)
        return config_request

    def _output_entries(self) -> dict[str, Entry]:
        """Return the config keys that are set by the options that choose what is written."""
        entries = {}
        if self.formats:
            entries["plot.formats"] = Entry(",".join(self.formats), "--format")
        if self.panel:
            entries["plot.panel"] = Entry("true", "--panel")
        if self.contours:
            entries["plot.contours_csv"] = Entry("true", "--contours")
        return entries
