"""Each combination of a config's sweep and series, checked."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from failmap.config.definition import keys
from failmap.config.origin import Origin
from failmap.config.requests import file_names, sweeps
from failmap.config.requests.entries import Entries, Entry
from failmap.config.requests.request import Request
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.values import text
from failmap.errors import InputError, raise_faults
from failmap.sandwich import models

#: After this many faults, the other combinations are not checked.
ENOUGH_FAULTS = 1000

T = TypeVar("T")


def each_checked(request: Request, check: Callable[[Entries, str], T]) -> list[T]:
    """Return `check(entries, source)` of each combination, or raise the faults of them all."""
    faults = list(request.faults)
    results = []
    for entries in request.combinations(faults):
        try:
            results.append(check(entries, request.source))
        except InputError as error:
            faults += error.faults
        if len(faults) > ENOUGH_FAULTS:
            break
    raise_faults(faults)
    return results


def resolved(
    request: Request, resolve: Callable[[Entries, str], T], config_of: Callable[[T], ResolvedConfig]
) -> list[T]:
    """Return what `resolve` makes of each combination, whose resolved config `config_of` gives.

    Cases that are compared all get the most general model that any of them needs. Each key that is
    given must be of use to at least one combination.
    """
    results = each_checked(request, resolve)
    model_names = {config_of(result).model_name for result in results}
    may_differ = config_of(results[0]).has_several_models or request.varied.keys() & {
        "model",
        "kind",
    }
    if len(model_names) > 1 and not may_differ:
        most_general = max(model_names, key=list(models.CLASSES).index)
        request = request.with_entries({"model": Entry(most_general, Origin(request.source))})
        results = each_checked(request, resolve)

    first, *others = map(config_of, results)
    raise_faults(
        fault for key, fault in first.unused.items() if all(key in other.unused for other in others)
    )
    return results


def stem(request: Request, configs: Sequence[ResolvedConfig]) -> str:
    """Return the stem of the output files: the config's name, with what the options changed."""
    changes = {key: _as_read(key, typed, configs) for key, typed in request.named_by.items()}
    return file_names.with_values(request.name, changes)


def _as_read(key: str, typed: Any, configs: Sequence[ResolvedConfig]) -> Any:
    """Return a changed value as it was read, so that 1e2 and 100 give one name."""
    if typed is None:
        return "default"
    if isinstance(typed, dict):
        return str(sorted(sweeps.raw(typed).items()))
    if key == keys.BOTH_NU:
        return text.number(typed)
    values = (config.material_name(key) or config.value_of(key) for config in configs)
    return next((value for value in values if value is not None), typed)
