"""What the commands do, as functions. Nothing is printed or written."""

import os
import traceback
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from failmap.assess import batch
from failmap.assess.result import Assessment
from failmap.config import combinations, keys, objects, request, resolution, sweeps
from failmap.config.entries import Change, Entry
from failmap.config.request import Request
from failmap.errors import FailmapError, FailmapWarning, InputError
from failmap.fit.result import Fit
from failmap.plot import case_files, expansion
from failmap.plot import table as plot_table
from failmap.progress import Watcher
from failmap.tables import columns, directions, reader
from failmap.tables.directions import Directions
from failmap.tables.sheet import Sheet
from failmap.workers.choice import IN_PROCESS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from failmap.design.size.result import Sizing


@dataclass(frozen=True, repr=False)
class Config:
    """A config whose keys and values have been checked. `load` makes one."""

    _request: Request

    def __repr__(self) -> str:
        found = self._request
        values = {key: entry.value for key, entry in found.given([], []).items()}
        for group, variation in zip(sweeps.GROUPS, (found.sweep, found.series), strict=True):
            if variation:
                values[group] = {key: entry.value for key, entry in variation.items()}
        return f"Config({values})"


Path = str | os.PathLike[str]
Source = Config | Path | Mapping[str, Any]


class _Doubts(Watcher):
    """Gathers warnings, and gives them on leaving, at the line that called the public function."""

    def __init__(self) -> None:
        self.texts: list[str] = []

    def warn(self, text: str) -> None:
        self.texts.append(text)

    def __enter__(self) -> "_Doubts":
        return self

    def __exit__(self, *error: object) -> None:
        for text in dict.fromkeys(self.texts):
            warnings.warn(text, FailmapWarning, stacklevel=3)


def _request(source: Source, doubts: _Doubts) -> Request:
    if isinstance(source, Config):
        return source._request
    if isinstance(source, Mapping):
        return request.of_mapping(source, "config")
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"config must be a path, a mapping or a failmap.Config, not {type(source).__name__}"
        )
    found = request.read(os.fspath(source))
    doubts.texts += found.warnings
    return replace(found, warnings=())


def _changes(overrides: Mapping[str, Any], prefix: str = "") -> Iterator[Change]:
    """A dotted key replaces all that stood there. Nested keys change only those that they name."""
    for word, value in overrides.items():
        key = sweeps.overridable(f"{prefix}{word}", "overrides")
        nested = isinstance(value, Mapping) and "." not in str(word) and keys.is_section(key)
        if nested and value and "name" not in value:
            yield from _changes(value, f"{key}.")
        else:
            yield key, Entry(objects.tree(value, key), "overrides", keys.promise(f"{prefix}{word}"))


def load(config: Source, overrides: Mapping[str, Any] | None = None) -> Config:
    """Read and check a config: a path or a nested mapping, then `overrides` of dotted keys, as `--set` makes them."""
    if not isinstance(overrides, Mapping | None):
        raise InputError(
            f"overrides must be a mapping of dotted keys, not {type(overrides).__name__}"
        )
    with _Doubts() as doubts:
        found = request.overridden(_request(config, doubts), list(_changes(overrides or {})))
        combinations.each_checked(found, resolution.check)
        return Config(found)


def table(config: Source) -> dict[str, NDArray[Any]]:
    """The columns of `failmap table`, as arrays. Swept and series keys come first, and an empty number is NaN."""
    with _Doubts() as doubts:
        asked = _request(config, doubts)
        cases = expansion.expand(asked)
        doubts.texts += expansion.input_warnings(asked, cases)
        return plot_table.arrays(cases, doubts)


def figure(config: Source, ax: "Axes | Iterable[Axes] | None" = None) -> "Figure":
    """The figure of `failmap plot`; a sweep is drawn as panels. Given `ax`, one for each panel, it draws there."""
    from failmap.plot import panels
    from failmap.render.figures import look

    with _Doubts() as doubts:
        asked = _request(config, doubts)
        cases = expansion.expand(asked)
        case = expansion.drawable(
            expansion.as_panels(asked, cases) if asked.sweep else cases[0], asked.folder
        )
        doubts.texts += expansion.input_warnings(asked, [case])
        axes = None if ax is None else _axes(ax, len(case.panels))
        tables = [study.reusable_table() for study in case.studies]
        doubts.texts += case_files.table_warnings(case, tables)
        scenes = case_files.scenes(case, tables)
        with look.listening() as said:
            drawn = (
                panels.on_page(case, scenes) if axes is None else panels.in_axes(case, scenes, axes)
            )
        doubts.texts += said
        return drawn


def _axes(ax: Any, count: int) -> "list[Axes]":
    from matplotlib.axes import Axes

    axes = np.ravel(np.array(ax, object)).tolist()
    if not all(isinstance(each, Axes) for each in axes):
        raise InputError(f"ax must be a matplotlib Axes, or several, not {type(ax).__name__}")
    if len(axes) != count:
        raise InputError(
            f"ax has {len(axes)} axes, but the config has {count} cases; give one for each"
        )
    return list(axes)


def assess(config: Source) -> Assessment:
    """Whether a real joint holds, and with what margins."""
    with _Doubts() as doubts:
        asked = _request(config, doubts)
        if asked.varied:
            raise InputError(
                f"{asked.source} varies {', '.join(asked.varied)}, so it has many joints; use assess_many"
            )
        (outcome,) = batch.outcomes(batch.read_batch(asked, None), IN_PROCESS, doubts)
        if isinstance(outcome.findings, FailmapError):
            raise outcome.findings
        return outcome.assessment


def assess_many(
    config: Source,
    joints: Any = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    headers: Mapping[str, str] | None = None,
) -> list[Assessment]:
    """An assessment for each row of `joints`: a path, a mapping of columns or a DataFrame.

    Without `joints`, there is one for each case of the config's sweep. A row that cannot be assessed keeps its
    place, with the status "error", and gives a warning. `headers` says what columns are, as `--column` does.
    """
    with _Doubts() as doubts:
        asked = _request(config, doubts)
        lot = batch.read_batch(asked, _sheet(joints, encoding, sheet, _directions(asked, headers)))
        doubts.texts += lot.warnings
        found = []
        for outcome in batch.outcomes(lot, IN_PROCESS, doubts):
            found.append(outcome.assessment)
            if isinstance(outcome.findings, FailmapError) and (cause := outcome.findings.__cause__):
                doubts.warn(
                    f"an unexpected error occurred:\n{''.join(traceback.format_exception(cause))}"
                )
        if errors := [each.error for each in found if each.error]:
            doubts.warn(
                f"{len(errors)} of {len(found)} joints could not be assessed; the first is {errors[0]}"
            )
        return found


def size(config: Source, key: str) -> "Sizing":
    """The values of a numeric key, such as "geometry.overlap", at which a real joint holds."""
    from failmap.design.size.command import SizeCommand

    if not isinstance(key, str):
        raise InputError(
            f'key must be a dotted key, such as "geometry.overlap", not {type(key).__name__}'
        )
    with _Doubts() as doubts:
        return SizeCommand(_request(config, doubts), key, "key").solve(doubts).sizing


def fit(
    config: Source,
    tests: Any,
    properties: str | Iterable[str],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    headers: Mapping[str, str] | None = None,
    keep: str | Iterable[str] = (),
) -> Fit:
    """The layer's `properties`, from `tests`: a path, a mapping of columns or a DataFrame, with failure loads.

    `headers` says what columns are, as `--column` does. `keep` names withdrawn tests that are to count, or is "all".
    """
    from failmap.fit.command import FitCommand

    typed = _names(properties, 'properties must be names, such as ["shear_yield", "toughness"]')
    kept = _names(keep, 'keep must be names of tests, such as ["A5", "line 7"], or "all"')
    with _Doubts() as doubts:
        asked = _request(config, doubts)
        table = _sheet(
            tests, encoding, sheet, _directions(asked, headers, of_tests=True, keep=kept)
        )
        if table is None:
            raise InputError("tests must be a path, a mapping of columns or a DataFrame")
        command = FitCommand(asked, table, typed)
        doubts.texts += command.warnings
        return command.solve(doubts).fit


def _names(given: Any, refusal: str) -> list[str]:
    """One name, or several."""
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not all(isinstance(each, str) for each in names):
        raise InputError(refusal)
    return names


def _directions(
    asked: Request, headers: Any, of_tests: bool = False, keep: Sequence[str] = ()
) -> Directions:
    if not isinstance(headers, Mapping | None):
        raise InputError('headers must be a mapping, such as {"Maximum Load": "failure_force"}')
    named = {str(header): str(name) for header, name in (headers or {}).items()}
    return directions.of(asked, named, "headers", of_tests, keep)


def _sheet(joints: Any, encoding: str | None, sheet: str | None, given: Directions) -> Sheet | None:
    if isinstance(joints, str | os.PathLike):
        return reader.read(
            os.fspath(joints), encoding, None if sheet is None else str(sheet), given
        )
    if encoding or sheet:
        raise InputError("encoding and sheet are for joints in a file")
    return None if joints is None else columns.read(joints, given)
