"""The errors by which failmap declines to give a number.

An error keeps its parts as fields, so that no code has to read its message.
"""

from collections.abc import Iterable
from copy import copy
from typing import Self

MAX_FAULTS = 30


class PlacedFault(str):
    """The text of a fault that begins with its place, such as a line of a file or a column."""

    place = ""

    @classmethod
    def at(cls, place: str, complaint: str) -> Self:
        """Return the fault "place: complaint"."""
        fault = cls(f"{place}: {complaint}")
        fault.place = place
        return fault


class FailmapError(Exception):
    """The base of the errors that the command reports without a traceback."""

    exit_status = 1
    #: The config key or the argument at fault, if there is one.
    key: str | None = None
    _faults: tuple[str, ...] = ()
    _summary: str | None = None

    @property
    def faults(self) -> tuple[str, ...]:
        """The separate faults, each of which is one line of the message."""
        return self._faults or (str(self),)

    @property
    def summary(self) -> str:
        """The cause without its numbers, so that joints with the same cause can be grouped."""
        return self._summary or self.faults[0]

    def at(self, place: str) -> Self:
        """Return the same error, with a file and line or an option in front of its message."""
        first, *others = self.faults
        placed = copy(self)
        placed._faults = (PlacedFault.at(place, first), *others)
        placed.args = ("\n".join(placed._faults),)
        placed.__cause__ = self.__cause__
        return placed.with_traceback(self.__traceback__)


class InputError(FailmapError, ValueError):
    """An argument, a config or a table is wrong, or lies outside what a model covers."""

    exit_status = 2

    @classmethod
    def invalid(cls, key: str, complaint: str) -> Self:
        """Return the error of one key. The complaint follows the key, as in "is not given"."""
        error = cls(f"{key} {complaint}")
        error.key = key
        return error

    @classmethod
    def out_of_range(cls, key: str, complaint: str, divisor: str | None = None) -> Self:
        """Return the error of a key whose value, or its ratio to `divisor`, is out of range."""
        quantity = f"{key} over {divisor}" if divisor else key
        error = cls(f"{quantity} {complaint}")
        error.key = key
        error._summary = f"{quantity} is out of range"
        return error

    @classmethod
    def does_not_fit(cls, key: str, complaint: str) -> Self:
        """Return the error of a crack that is longer than its bond."""
        error = cls.invalid(key, complaint)
        error._summary = f"{key} does not fit"
        return error

    @classmethod
    def listing(cls, faults: Iterable[str]) -> Self:
        """Return one error that has a line for each fault."""
        lines = tuple(faults)
        error = cls("\n".join(lines))
        error._faults = lines
        return error


class RotationLimitExceeded(InputError):
    """Substrates that yield rotate by more than the model can follow, before the joint fails."""


class SolveError(FailmapError, RuntimeError):
    """A computation did not converge."""


class WriteError(FailmapError):
    """An output could not be written."""


class FailmapWarning(UserWarning):
    """A warning from the Python API, issued wherever the command would print one."""


def raise_faults(faults: Iterable[str]) -> None:
    """Raise the faults as one InputError, if there are any. A repeated fault is listed once."""
    lines = list(dict.fromkeys(faults))
    if len(lines) > MAX_FAULTS:
        lines[MAX_FAULTS:] = [f"and {len(lines) - MAX_FAULTS} more"]
    if lines:
        raise InputError.listing(lines)


def as_failure(error: BaseException) -> FailmapError:
    """Return any error as one that can be reported in a line, with the original as its cause."""
    if isinstance(error, FailmapError):
        return error
    failure = FailmapError(f"{type(error).__name__}: {error}")
    if isinstance(error, MemoryError):
        failure = FailmapError("out of memory")
    failure.__cause__ = error
    return failure


def missing_extra(extra: str, package: str, purpose: str) -> InputError:
    """Return the error for a feature whose optional dependency is not installed."""
    return InputError(
        f"{purpose} needs {package}, which comes with the extra '{extra}'. "
        f'In your clone of failmap, run: pip install ".[{extra}]"'
    )
