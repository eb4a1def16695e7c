"""Each combination of a config's sweep and series, checked."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from failmap.config import keys, names, text
from failmap.config.entries import Entries, Entry
from failmap.config.request import Request
from failmap.config.resolved import ResolvedConfig
from failmap.config.sweeps import raw
from failmap.errors import InputError, raise_faults
from failmap.sandwich import models

ENOUGH_FAULTS = 1000

T = TypeVar("T")


def each_checked(request: Request, check: Callable[[Entries, str], T]) -> list[T]:
    """What `check` makes of each combination, or one error with the faults of them all."""
    faults, found = list(request.faults), []
    for given in request.combinations(faults):
        try:
            found.append(check(given, request.source))
        except InputError as error:
            faults += error.faults
        if len(faults) > ENOUGH_FAULTS:
            break
    raise_faults(faults)
    return found


def resolved(
    request: Request, resolve: Callable[[Entries, str], T], config_of: Callable[[T], ResolvedConfig]
) -> list[T]:
    """Return what `resolve` makes of each combination, whose resolved config `config_of` gives.

    Each key must be of use to at least one combination, and cases that are compared have one model.
    """
    results = each_checked(request, resolve)
    first = config_of(results[0])
    model_names = {config_of(result).model_name for result in results}
    if (
        len(model_names) > 1
        and not first.has_several_models
        and not request.varied.keys() & {"model", "kind"}
    ):
        ablest = max(model_names, key=list(models.CLASSES).index)
        results = each_checked(
            request.with_entries({"model": Entry(ablest, request.source)}), resolve
        )
    configs = [config_of(result) for result in results]
    raise_faults(
        fault
        for key, fault in configs[0].unused.items()
        if all(key in config.unused for config in configs)
    )
    return results


def stem(request: Request, found: Sequence[ResolvedConfig]) -> str:
    """The config's name, with what the command line changed."""
    return names.with_values(
        request.name, {key: _as_read(key, typed, found) for key, typed in request.named_by.items()}
    )


def _as_read(key: str, typed: Any, found: Sequence[ResolvedConfig]) -> Any:
    """What a change stands for in a name: its value as read, so that 1e2 and 100 are one run."""
    if typed is None:
        return "default"
    if isinstance(typed, dict):
        return str(sorted(raw(typed).items()))
    if key == keys.BOTH_NU:
        return text.number(typed)
    values = (each.material_name(key) or each.value_of(key) for each in found)
    return next((value for value in values if value is not None), typed)
