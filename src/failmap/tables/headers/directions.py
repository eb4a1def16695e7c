"""What the user says of a table beyond the file itself: --column, --keep and a config's headers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from failmap.config import text
from failmap.config.keys import KEYS
from failmap.config.request import Request
from failmap.errors import InputError
from failmap.tables.headers import key_names
from failmap.tables.headers.column import SCATTER_ROLES, Column, ColumnRole, without_brackets
from failmap.tables.headers.naming import ColumnDeclaration, ColumnNaming

IGNORE = "ignore"
_ROLES = {role.value: role for role in ColumnRole if role is not ColumnRole.SPARE_LOAD}


@dataclass(frozen=True)
class TableDirections:
    """The user's directions for reading one table."""

    naming: ColumnNaming = field(default_factory=ColumnNaming)
    #: The rows that count as tests, however they are marked: by name, as "line 6", or "all".
    keep: tuple[str, ...] = ()


def from_request(
    request: Request,
    headers: Mapping[str, str],
    origin: str,
    of_tests: bool,
    keep: Sequence[str] = (),
) -> TableDirections:
    """Combine a config's headers with the `headers` that the option `origin` gives for one file."""
    declarations = _declarations(headers, origin, is_required=True)
    if entry := request.given([], []).get("headers"):
        place = f"{entry.origin}: headers"
        try:
            config_headers = KEYS["headers"].read(entry.value)
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"{place} {error}") from None
        declarations += _declarations(config_headers, place, is_required=False)
    return TableDirections(ColumnNaming(tuple(declarations), of_tests), tuple(keep))


def parse_column_options(options: Sequence[str]) -> dict[str, str]:
    """Return the meaning of each header in options such as "Maximum Load=failure_force"."""
    meanings: dict[str, str] = {}
    for option in options:
        header, _, meaning = map(str.strip, option.rpartition("="))
        if not (header and meaning):
            raise InputError(
                f'--column is {text.shown(option)}; write it as in "Maximum Load=failure_force"'
            )
        earlier = meanings.setdefault(header, meaning)
        if earlier != meaning:
            raise InputError(f"--column says that {header!r} is both {earlier} and {meaning}")
    return meanings


def _declarations(
    headers: Mapping[str, str], origin: str, is_required: bool
) -> list[ColumnDeclaration]:
    return [
        ColumnDeclaration(header, _parse_meaning(meaning, f"{origin}: {header}"), is_required)
        for header, meaning in headers.items()
    ]


def _parse_meaning(meaning: str, origin: str) -> Column:
    """Read "ignore", a role, a scatter such as "toughness sd", or a key with any unit."""
    if key_names.squeezed(meaning) == IGNORE:
        return Column("", is_declared=True)
    if role := _ROLES.get(text.fold(meaning)):
        return Column("", role=role, is_declared=True)

    key_name, _, role_name = meaning.strip().rpartition(" ")
    quantity = Column("", key_names.in_option(key_name))
    role = _ROLES.get(role_name.lower())
    if quantity.is_numeric and role in SCATTER_ROLES:
        return Column("", role=role, related_key=quantity.key, is_declared=True)

    key_name = without_brackets(meaning)
    if spelling := key_names.in_option(key_name):
        column = Column("", spelling, is_declared=True)
        unit = meaning.removeprefix(key_name).strip()[1:-1]  # within its brackets
        if unit and not column.accepts_unit(unit):
            raise InputError(
                f"{origin} cannot be in {unit!r}, which is not a unit that {column.key} can have"
            )
        return column.with_unit(unit)

    hint = f"Give one such as failure_force or overlap, or {IGNORE}"
    if guess := key_names.nearest(meaning):
        hint = f"Did you mean {guess}?"
    raise InputError(
        f"{origin} cannot be {text.shown(meaning)}, which is no key that a column can set. {hint}"
    )
