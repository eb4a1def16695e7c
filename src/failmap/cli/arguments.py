"""The commands' arguments, and the requests and tables that they stand for."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from failmap.config.definition.schema import HTML
from failmap.config.requests import options, request
from failmap.config.requests.entries import Entry
from failmap.config.requests.request import Request
from failmap.errors import InputError
from failmap.tables.sheet import Sheet
from failmap.workers.choice import Workers


@dataclass(frozen=True)
class Arguments:
    """Every command's; one that a command lacks has its default."""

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
    joints: str | None = None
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
    drawn: bool = True
    reported: bool = False
    #: By how each was read, since several configs may share one table on standard input.
    _sheets: dict[object, Sheet] = field(default_factory=dict)
    #: Those that have been read so far.
    _requests: list[Request] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.jobs and self.scheduler:
            raise InputError(
                "--jobs is for local processes and --scheduler for a cluster; give one"
            )
        if self.inputs.count("-") > 1:
            raise InputError("standard input (-) can be read only once")
        if (self.encoding or self.sheet_name or self.columns) and not self.joints:
            raise InputError("--encoding, --sheet and --column are for the --joints file")
        if not self.drawn and (self.formats or ((self.output or self.name) and not self.reported)):
            raise InputError("-o, --format and --name are for the figure; add --plot")

    def check_pictures(self) -> None:
        """For a command whose figure is not a map."""
        if HTML in ",".join(self.formats).lower():
            raise InputError(
                "--format html is for the maps of failmap plot; for a page of this, give --report"
            )

    @property
    def inputs(self) -> list[str]:
        """The files that are read: the configs, the table, and any that the configs read so far name."""
        tables = [self.joints] if self.joints else []
        named = [str(path) for asked in self._requests for path in asked.named_files()]
        return [*self.configs, *tables, *named]

    @property
    def folder(self) -> Path:
        return self.output or Path("outputs")

    @property
    def workers(self) -> Workers:
        return Workers(self.jobs, self.scheduler)

    def table_options(self, flag: str) -> list[str]:
        """The words of a command that reads the table again. `flag` is the option that names it."""
        told = {flag: [self.joints], "--sheet": [self.sheet_name], "--encoding": [self.encoding]}
        told |= {"--column": list(self.columns), "--keep": list(self.keep)}
        return [
            word
            for option, values in told.items()
            for value in values
            if value
            for word in (option, value)
        ]

    def sheet(self, asked: Request, of_tests: bool = False) -> Sheet | None:
        """The table, with the headers that a config and the options give it."""
        if not self.joints:
            return None
        from failmap.tables import directions, reader

        given = directions.of(
            asked, directions.typed(self.columns), "--column", of_tests, self.keep
        )
        if given not in self._sheets:
            self._sheets[given] = reader.read(self.joints, self.encoding, self.sheet_name, given)
        return self._sheets[given]

    def request(self, path: str | None) -> Request:
        """A config with the options laid over it; None is the default config."""
        found = request.of_mapping({}, "the default config") if path is None else request.read(path)
        changes = [options.setting(each) for each in self.sets]
        if self.model:
            changes.append(("model", Entry(self.model, "--model")))
        if self.name is not None:
            changes.append(("name", Entry(self.name, "--name")))
        changes += [options.varying("sweep", each) for each in self.sweeps]
        changes += [options.varying("series", each) for each in self.series]
        asked = request.overridden(found, changes, self._switches())
        self._requests.append(asked)
        return asked

    def _switches(self) -> dict[str, Entry]:
        """The keys that choose what is written."""
        switches = {}
        if self.formats:
            switches["plot.formats"] = Entry(",".join(self.formats), "--format")
        if self.panel:
            switches["plot.panel"] = Entry("true", "--panel")
        if self.contours:
            switches["plot.contours_csv"] = Entry("true", "--contours")
        return switches
