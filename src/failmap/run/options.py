"""How to run, as the command line says."""

from collections.abc import Iterable
from dataclasses import dataclass

import click

from failmap import models
from failmap.config.problem import Problem


@dataclass(frozen=True)
class Options:
    jobs: int | None = None
    scheduler: str | None = None
    resume: bool = False
    quiet: bool = False
    dry_run: bool = False


def warn(warnings: Iterable[str]) -> None:
    """Print each distinct warning. --quiet does not hide them."""
    for warning in dict.fromkeys(warnings):
        click.echo(f"warning: {warning}", err=True)


def seconds(problem: Problem) -> float:
    """Roughly what a problem's table costs."""
    return models.lookup(problem.model_name).seconds + 2e-6 * problem.cells
