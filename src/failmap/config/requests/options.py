"""The command line's KEY=VALUE options, as changes to a config."""

from failmap.config import keys, sweeps, text, yaml_reader
from failmap.config.entries import Change, Entry
from failmap.errors import InputError

_TEXT_KEYS = ("name", "plot.title")


def _assignment(option: str, argument: str) -> tuple[str, str]:
    """The key, as typed, and the value's text."""
    key, equals, value = text.clean(argument).partition("=")
    if not equals or not key.strip():
        raise InputError(
            f"{option} {argument}: write KEY=VALUE, such as materials.modulus_ratio=10"
        )
    if not value.strip():
        raise InputError(
            f"{option} {argument}: the value is empty; write null to restore a key's default"
        )
    return key.strip(), value.strip()


def setting(argument: str) -> Change:
    """One --set."""
    typed, value = _assignment("--set", argument)
    key = sweeps.overridable(typed, "--set")
    quoted = value[0] == value[-1] in "'\""
    if key in _TEXT_KEYS and value != "null" and not quoted:
        return key, Entry(value, "--set")
    return key, Entry(
        yaml_reader.parse(value, f"--set {key}", lines=False), "--set", keys.promise(typed)
    )


def varying(group: str, argument: str) -> Change:
    """One --sweep or --series: KEY=V1,V2, or KEY= and a YAML list or range."""
    origin = f"--{group}"
    typed, value = _assignment(origin, argument)
    key = keys.canonical(typed, origin)
    values = yaml_reader.parse(f"[{value}]", f"{origin} {key}", lines=False)
    if len(values) == 1 and (isinstance(values[0], list) or sweeps.is_range(values[0])):
        values = values[0]
    return f"{group}.{key}", Entry(values, origin, keys.promise(typed))
