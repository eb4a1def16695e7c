"""What `assess`, `size` and `fit` share: a `Command` is checked, and solves to a `Result`.

`cli.runner.run_command` takes any command through check, solve, print, draw and report.
"""

import json
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Protocol

from failmap.config.requests.request import Request
from failmap.config.resolving.joint_cases import JointCase
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.progress import Watcher
from failmap.render.document import Conclusions
from failmap.render.figure_files import Files
from failmap.render.input_tables import Inputs
from failmap.tables.joint_table import JointTable

if TYPE_CHECKING:
    from failmap.render.figures.page import Page

#: The exit status that says that a joint fails.
JOINT_FAILS = 3


@dataclass(frozen=True)
class ResultFigure:
    """A figure of a result, with the files that go with it."""

    #: The stem of its files.
    name: str
    page: "Page"
    #: Its CSV files, by the endings of their names.
    tables: Files
    #: The YAML of the resolved config that repeats it.
    resolved: str
    #: Its caption in the HTML report.
    caption: str


class ReportedJoint(NamedTuple):
    """One of the joints of an HTML report."""

    name: str
    case: JointCase
    inputs: Inputs


@dataclass(frozen=True)
class ReportContent:
    """What a result puts in its HTML report, besides its figures."""

    conclusions: Conclusions
    joints: Sequence[ReportedJoint]
    #: The options that repeat the command, other than those of its table.
    options: Sequence[str] = ()


class Result(ABC):
    """What a command has found."""

    @abstractmethod
    def present(self, watcher: Watcher, as_json: bool) -> int:
        """Give the watcher the text or the JSON to print, and return the exit status."""

    def save(self) -> list[Path]:
        """Write any file that is the command's own, and return its path."""
        return []

    @abstractmethod
    def figures(self, watcher: Watcher) -> list[ResultFigure]:
        """Draw the figures that `Command.plan_figures` checked. That may take more solves."""

    @abstractmethod
    def report(self) -> ReportContent:
        """Return what the HTML report says."""


class Command(ABC):
    """A question about the joints of a config. Making one checks its inputs, and solves nothing."""

    #: The command's name on the command line.
    name: ClassVar[str]
    #: The option that names its table, if it can have one.
    table_option: ClassVar[str] = ""

    request: Request
    table: JointTable | None = None
    #: Warnings about the inputs, which are printed before any work.
    warnings: Sequence[str] = ()
    #: Whether it is sure to have enough independent solves in this process to repay a worker.
    shares_solves: bool = False

    @abstractmethod
    def plan_figures(self) -> list[str]:
        """Check that the figures can be drawn, and return the names of their files."""

    @abstractmethod
    def plan_report(self) -> Sequence[ResolvedConfig]:
        """Check that the HTML report can be written, and return the configs that name it."""

    def dry_run(self, watcher: Watcher) -> int:
        """List what would be solved, and return the exit status."""
        return 0

    @abstractmethod
    def solve(self, watcher: Watcher) -> Result:
        """Do the computation, and tell the watcher of its progress."""


class Printable(Protocol):
    """A result of the Python API, whose `str()` is its report."""

    def to_dict(self) -> dict[str, Any]: ...


def present(result: Printable, watcher: Watcher, as_json: bool) -> None:
    """Give the watcher one result's JSON, or else its report."""
    if as_json:
        watcher.output_data(f"{json.dumps(result.to_dict(), indent=2)}\n".encode())
        watcher.flush()
    else:
        watcher.output(str(result))
