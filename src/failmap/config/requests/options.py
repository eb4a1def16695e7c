"""The command line's KEY=VALUE options, as changes to a config."""

from failmap.config.definition import keys
from failmap.config.origin import Origin
from failmap.config.requests import sweeps, yaml_reader
from failmap.config.requests.entries import Change, Entry
from failmap.config.values import text
from failmap.errors import InputError

#: The keys whose values are taken as they are typed, and not as YAML.
_TEXT_KEYS = ("name", "plot.title")


def _split_assignment(option: Origin, argument: str) -> tuple[str, str]:
    """Return the key as it was typed, and the text of the value."""
    key, equals, value = map(str.strip, text.clean(argument).partition("="))
    if not equals or not key:
        raise InputError(
            f"{option} {argument}: write KEY=VALUE, such as materials.modulus_ratio=10"
        )
    if not value:
        raise InputError(
            f"{option} {argument}: the value is empty; write null to restore a key's default"
        )
    return key, value


def setting(argument: str) -> Change:
    """Read the argument of one --set."""
    origin = Origin.option("--set")
    typed, written = _split_assignment(origin, argument)
    key = sweeps.override_key(typed, origin)
    is_quoted = written[0] == written[-1] and written[0] in "'\""
    if key in _TEXT_KEYS and written != "null" and not is_quoted:
        return key, Entry(written, origin)
    value = yaml_reader.parse(written, Origin.option(f"--set {key}"))
    return key, Entry(value, origin, keys.promised_dimension(typed))


def varying(group: str, argument: str) -> Change:
    """Read the argument of one --sweep or --series: KEY=V1,V2, or KEY= and a YAML list or range."""
    origin = Origin.option(f"--{group}")
    typed, written = _split_assignment(origin, argument)
    key = keys.canonical(typed, origin)
    values = yaml_reader.parse(f"[{written}]", Origin.option(f"--{group} {key}"))
    if len(values) == 1 and (isinstance(values[0], list) or sweeps.is_range(values[0])):
        values = values[0]
    return f"{group}.{key}", Entry(values, origin, keys.promised_dimension(typed))
