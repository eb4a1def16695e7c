"""The ways in which failmap declines to give a number, or doubts one."""

from collections.abc import Iterable

MAX_FAULTS = 30


class FailmapError(Exception):
    """Base of the errors that the command reports without a traceback."""

    exit_status = 1


class InputError(FailmapError, ValueError):
    """An argument, a config or a table is wrong, or lies outside what a model covers."""

    exit_status = 2


class TurnsTooFar(InputError):
    """Substrates that yield turn by more than the model can follow, before the joint fails."""


class SolveError(FailmapError, RuntimeError):
    """A computation did not converge."""


class WriteError(FailmapError):
    """An output could not be written."""


class FailmapWarning(UserWarning):
    """A doubt about an input, which the command would print as a warning."""


#: What the solve of a trial joint may end in. A ValueError covers InputError and NumPy's LinAlgError.
UNSOLVABLE = (SolveError, ValueError, ArithmeticError)


def fail(faults: Iterable[str]) -> None:
    """Raise the faults as one error, a line each, if there are any."""
    lines = list(dict.fromkeys(faults))
    if len(lines) > MAX_FAULTS:
        lines[MAX_FAULTS:] = [f"and {len(lines) - MAX_FAULTS} more"]
    if lines:
        raise InputError("\n".join(lines))


def as_failure(error: BaseException) -> FailmapError:
    """Any error as one that can be reported in a line. The original, with its traceback, is kept as the cause."""
    if isinstance(error, FailmapError):
        return error
    failure = FailmapError("out of memory" if isinstance(error, MemoryError) else f"{type(error).__name__}: {error}")
    failure.__cause__ = error
    return failure


def at_place(place: str, error: FailmapError) -> FailmapError:
    """The same error, with its traceback and its cause, whose message begins with the place of the joint."""
    placed = type(error)(f"{place}: {error}")
    placed.__cause__ = error.__cause__
    return placed.with_traceback(error.__traceback__)


def missing_extra(extra: str, package: str, purpose: str) -> InputError:
    """The error for a feature whose optional dependency is not installed."""
    return InputError(
        f"{purpose} needs {package}, which comes with the extra '{extra}'. "
        f'In your clone of failmap, run: pip install ".[{extra}]"'
    )
