"""What the user says of a table, beyond the file itself."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from failmap.config.definition.keys import KEYS
from failmap.config.requests.request import Request
from failmap.config.values import text
from failmap.errors import InputError
from failmap.tables import naming
from failmap.tables.naming import Naming


@dataclass(frozen=True)
class Directions:
    naming: Naming = field(default_factory=Naming)
    #: The rows that count as tests, however they are marked: by name, as "line 6", or "all".
    keep: tuple[str, ...] = ()


def of(
    request: Request,
    headers: Mapping[str, str],
    origin: str,
    of_tests: bool,
    keep: Sequence[str] = (),
) -> Directions:
    """Those of a config, and the `headers` that are given for one file."""
    told = naming.told(headers, origin, is_required=True)
    if entry := request.entries_after([], []).get("headers"):
        try:
            told += naming.told(
                KEYS["headers"].read(entry.value), f"{entry.origin}: headers", is_required=False
            )
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"{entry.origin}: headers {error}") from None
    return Directions(Naming(told, of_tests), tuple(keep))


def typed(options: Sequence[str]) -> dict[str, str]:
    """The headers of options such as "Maximum Load=failure_force"."""
    found: dict[str, str] = {}
    for option in options:
        header, _, name = map(str.strip, option.rpartition("="))
        if not (header and name):
            raise InputError(
                f'--column is {text.shown(option)}; write it as in "Maximum Load=failure_force"'
            )
        if found.setdefault(header, name) != name:
            raise InputError(f"--column says that {header!r} is both {found[header]} and {name}")
    return found
