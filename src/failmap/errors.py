"""The ways in which failmap declines to give a number."""


class FailmapError(Exception):
    """Base of the errors that the command reports without a traceback."""

    exit_status = 1


class InputError(FailmapError, ValueError):
    """An argument, a config or a table is wrong, or lies outside what a model covers."""

    exit_status = 2


class SolveError(FailmapError, RuntimeError):
    """A computation did not converge."""


class WriteError(FailmapError):
    """An output could not be written."""


def missing_extra(extra: str, package: str, purpose: str) -> InputError:
    """The error for a feature whose optional dependency is not installed."""
    return InputError(
        f"{purpose} needs {package}, which comes with the extra '{extra}'. "
        f'In your clone of failmap, run: pip install ".[{extra}]"'
    )
