"""The public functions of a config, which do what the commands do, but print and write nothing."""

import os
import traceback
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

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
from failmap.tables import pipeline
from failmap.tables.headers import directions
from failmap.tables.headers.directions import TableDirections
from failmap.tables.raw_table import RawTable
from failmap.workers.choice import IN_PROCESS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from failmap.design.size.result import Sizing


@dataclass(frozen=True, repr=False)
class Config:
    """A config whose keys and values have been checked. `load` makes one.

    It cannot be changed. To vary it, give it to `load` again with overrides.
    """

    _request: Request

    def __repr__(self) -> str:
        values = {key: entry.value for key, entry in self._request.given([], []).items()}
        for group, entries in [("sweep", self._request.sweep), ("series", self._request.series)]:
            if entries:
                values[group] = {key: entry.value for key, entry in entries.items()}
        return f"Config({values})"


ConfigSource = Config | str | os.PathLike[str] | Mapping[str, Any]


def load(config: ConfigSource, overrides: Mapping[str, Any] | None = None) -> Config:
    """Read a config, apply any overrides, and check its keys and values.

    Args:
        config: The path of a YAML file, a nested mapping of the same keys, or a `Config`. A value
            that has a dimension is text with a unit, such as "12 MPa", or a pint quantity.
        overrides: New values by their keys, such as {"joint.shear_stress": "12 MPa"}. A dotted key
            replaces all that stood there, as `--set` does, and None restores its default. A nested
            mapping changes only the keys that it names, unless it names a material.

    Returns:
        A `Config`, which every function of a config takes. What a kind of figure or a model does
        not cover is refused only when that figure or result is asked for.

    Raises:
        InputError: The file cannot be read, or a key or a value is invalid.
    """
    if not isinstance(overrides, Mapping | None):
        raise InputError(
            f"overrides must be a mapping of dotted keys, not {type(overrides).__name__}"
        )
    with _WarningCollector() as watcher:
        config_request = _read_config(config, watcher)
        config_request = request.overridden(config_request, list(_changes(overrides or {})))
        combinations.each_checked(config_request, resolution.check)
        return Config(config_request)


def table(config: ConfigSource) -> dict[str, NDArray[Any]]:
    """Compute the numbers of a config's figure, as `failmap table` does.

    Args:
        config: A path, a mapping or a `Config`; see `load`.

    Returns:
        The columns, as one-dimensional arrays by their names, which `pandas.DataFrame` takes. The
        keys of a sweep or a series come first. A missing number is NaN, and the length of an
        unbounded plastic zone is infinite.

    Raises:
        InputError: The config is invalid, or is outside the range of its model.
        SolveError: A solve did not converge.
    """
    with _WarningCollector() as watcher:
        config_request = _read_config(config, watcher)
        cases = expansion.expand(config_request)
        watcher.warn_of(expansion.input_warnings(config_request, cases))
        return plot_table.arrays(cases, watcher)


def figure(config: ConfigSource, ax: "Axes | Iterable[Axes] | None" = None) -> "Figure":
    """Draw a config's figure, as `failmap plot` does. A sweep is drawn as panels.

    Args:
        config: A path, a mapping or a `Config`; see `load`.
        ax: Axes of your own to draw in, one for each panel. The drawing then takes your fonts, and
            ignores `plot.size` and `plot.dpi`. Labels are placed for the size that the axes have at
            the time, so set the size of your figure first.

    Returns:
        The matplotlib figure. Without `ax` it is a new one, which keeps its look when it is saved.

    Raises:
        InputError: The config is invalid, or `ax` does not have one axes for each panel.
        SolveError: A solve did not converge.
    """
    from failmap.plot import panels
    from failmap.render.figures import look

    with _WarningCollector() as watcher:
        config_request = _read_config(config, watcher)
        cases = expansion.expand(config_request)
        case = expansion.as_panels(config_request, cases) if config_request.sweep else cases[0]
        case = expansion.drawable(case, config_request.folder)
        watcher.warn_of(expansion.input_warnings(config_request, [case]))
        axes = _checked_axes(ax, len(case.panels))
        tables = [study.reusable_table() for study in case.studies]
        watcher.warn_of(case_files.table_warnings(case, tables))
        scenes = case_files.scenes(case, tables)
        with look.collect_warnings() as drawing_warnings:
            result = (
                panels.on_page(case, scenes) if axes is None else panels.in_axes(case, scenes, axes)
            )
        watcher.warn_of(drawing_warnings)
        return result


def assess(config: ConfigSource) -> Assessment:
    """Find whether one real joint holds, and with what margins, as `failmap assess` does.

    Args:
        config: A path, a mapping or a `Config`, with no sweep or series; see `load`.

    Returns:
        An `Assessment`, which is false if the joint fails. Its attributes are the keys of the
        command's JSON, which `to_dict()` returns, and `str()` gives its report. Read its `warnings`
        too: those about the result are not issued as a `FailmapWarning`.

    Raises:
        InputError: The config is invalid, is outside the range of its model, or has many joints.
        SolveError: A solve did not converge.
    """
    with _WarningCollector() as watcher:
        config_request = _read_config(config, watcher)
        if config_request.varied:
            raise InputError(
                f"{config_request.source} varies {', '.join(config_request.varied)}, "
                "so it has many joints; use assess_many"
            )
        (outcome,) = batch.outcomes(batch.read_batch(config_request, None), IN_PROCESS, watcher)
        if isinstance(outcome.findings, FailmapError):
            raise outcome.findings
        return outcome.assessment


def assess_many(
    config: ConfigSource,
    joints: Any = None,
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    headers: Mapping[str, str] | None = None,
) -> list[Assessment]:
    """Assess each row of a table of joints, or else each case of the config's sweep.

    Args:
        config: A path, a mapping or a `Config`; see `load`.
        joints: A table, each of whose rows overrides the config: the path of a CSV or .xlsx file, a
            mapping of columns, or a pandas or polars DataFrame. NaN is an empty cell.
        encoding: The encoding of the file, if it is not Unicode.
        sheet: The name of the workbook's sheet, if several have a table.
        headers: What some columns are, as `--column` says it. An example is
            {"Maximum Load": "failure_force", "Thickness": "ignore"}.

    Returns:
        An `Assessment` for each joint, in order. One that cannot be assessed keeps its place, with
        the status "error", and a `FailmapWarning` is issued.

    Raises:
        InputError: The config is invalid, or the table cannot be read.
    """
    with _WarningCollector() as watcher:
        config_request = _read_config(config, watcher)
        joint_sheet = _read_table(joints, encoding, sheet, _directions(config_request, headers))
        joint_batch = batch.read_batch(config_request, joint_sheet)
        watcher.warn_of(joint_batch.warnings)
        assessments = []
        for outcome in batch.outcomes(joint_batch, IN_PROCESS, watcher):
            assessments.append(outcome.assessment)
            if isinstance(outcome.findings, FailmapError) and outcome.findings.__cause__:
                trace = "".join(traceback.format_exception(outcome.findings.__cause__))
                watcher.warn(f"an unexpected error occurred:\n{trace}")
        errors = [assessment.error for assessment in assessments if assessment.error]
        if errors:
            watcher.warn(
                f"{len(errors)} of {len(assessments)} joints could not be assessed; "
                f"the first is {errors[0]}"
            )
        return assessments


def size(config: ConfigSource, key: str) -> "Sizing":
    """Find the values of one key at which a real joint holds, as `failmap size` does.

    To hold is to have the reserve factor `joint.required_reserve`, and a probability of failure of
    no more than any `joint.allowed_probability`.

    Args:
        config: A path, a mapping or a `Config`; see `load`.
        key: Any numeric key of the joint, such as "geometry.overlap".

    Returns:
        A `Sizing`, which is false if no value holds. Its attributes are the keys of the command's
        JSON, which `to_dict()` returns, and `str()` gives its report.

    Raises:
        InputError: The config is invalid, or the key cannot be sized.
        SolveError: A solve did not converge.
    """
    from failmap.design.size.command import SizeCommand

    if not isinstance(key, str):
        raise InputError(
            f'key must be a dotted key, such as "geometry.overlap", not {type(key).__name__}'
        )
    with _WarningCollector() as watcher:
        command = SizeCommand(_read_config(config, watcher), key, "key")
        return command.solve(watcher).sizing


def fit(
    config: ConfigSource,
    tests: Any,
    properties: str | Iterable[str],
    *,
    encoding: str | None = None,
    sheet: str | None = None,
    headers: Mapping[str, str] | None = None,
    keep: str | Iterable[str] = (),
) -> Fit:
    """Estimate the layer's yield stresses and toughnesses from tests, as `failmap fit` does.

    Args:
        config: A path, a mapping or a `Config`; see `load`.
        tests: A table with the load at which each test failed, in any form that `assess_many`
            takes. Each row overrides the config.
        properties: One or more of "shear_yield", "toughness", "tensile_yield" and
            "opening_toughness".
        encoding: The encoding of the file, if it is not Unicode.
        sheet: The name of the workbook's sheet, if several have a table.
        headers: What some columns are; see `assess_many`.
        keep: The names of hidden, struck-out or invalid tests that are to count, or "all".

    Returns:
        A `Fit`. Its attributes are the keys of the command's JSON, as in
        `result.fitted["toughness"].value`, and `str()` gives its report. `figure()` draws it, and
        `material()` returns the fitted layer, to give as `materials.layer`.

    Raises:
        InputError: The config, the table or a property is invalid.
        SolveError: A solve did not converge.
    """
    from failmap.fit.command import FitCommand

    property_names = _names(
        properties, 'properties must be names, such as ["shear_yield", "toughness"]'
    )
    kept_tests = _names(keep, 'keep must be names of tests, such as ["A5", "line 7"], or "all"')
    with _WarningCollector() as watcher:
        config_request = _read_config(config, watcher)
        table_directions = _directions(config_request, headers, of_tests=True, keep=kept_tests)
        test_sheet = _read_table(tests, encoding, sheet, table_directions)
        if test_sheet is None:
            raise InputError("tests must be a path, a mapping of columns or a DataFrame")
        command = FitCommand(config_request, test_sheet, property_names)
        watcher.warn_of(command.warnings)
        return command.solve(watcher).fit


class _WarningCollector(Watcher):
    """Collects warnings, and issues each once on exit, at the caller of the public function."""

    def __init__(self) -> None:
        self.texts: list[str] = []

    def warn(self, text: str) -> None:
        self.texts.append(text)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        for text in dict.fromkeys(self.texts):
            warnings.warn(text, FailmapWarning, stacklevel=3)


def _read_config(source: ConfigSource, watcher: Watcher) -> Request:
    """Return the request of a config. A file's warnings go to the watcher, and are not kept."""
    if isinstance(source, Config):
        return source._request
    if isinstance(source, Mapping):
        return request.of_mapping(source, "config")
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"config must be a path, a mapping or a failmap.Config, not {type(source).__name__}"
        )
    config_request = request.read(os.fspath(source))
    watcher.warn_of(config_request.warnings)
    return replace(config_request, warnings=())


def _changes(overrides: Mapping[str, Any], prefix: str = "") -> Iterator[Change]:
    """Yield the changes that the `overrides` of `load` make, within the section `prefix`."""
    for name, value in overrides.items():
        typed_key = f"{prefix}{name}"
        key = sweeps.overridable(typed_key, "overrides")
        is_nested = isinstance(value, Mapping) and "." not in str(name) and keys.is_section(key)
        if is_nested and value and "name" not in value:
            yield from _changes(value, f"{key}.")
        else:
            yield key, Entry(objects.tree(value, key), "overrides", keys.promise(typed_key))


def _checked_axes(ax: Any, panel_count: int) -> "list[Axes] | None":
    """Return the argument `ax` of `figure` as a flat list, with one axes for each panel."""
    from matplotlib.axes import Axes

    if ax is None:
        return None
    axes = np.ravel(np.array(ax, object)).tolist()
    if not all(isinstance(item, Axes) for item in axes):
        raise InputError(f"ax must be a matplotlib Axes, or several, not {type(ax).__name__}")
    if len(axes) != panel_count:
        raise InputError(
            f"ax has {len(axes)} axes, but the config has {panel_count} cases; give one for each"
        )
    return axes


def _names(argument: Any, error_message: str) -> list[str]:
    """Return an argument that is one name, or several, as a list."""
    names = [argument]
    if isinstance(argument, Iterable) and not isinstance(argument, str):
        names = list(argument)
    if not all(isinstance(name, str) for name in names):
        raise InputError(error_message)
    return names


def _directions(
    config_request: Request, headers: Any, of_tests: bool = False, keep: Sequence[str] = ()
) -> TableDirections:
    """Return the directions for reading a table, from the config and the caller's arguments."""
    if not isinstance(headers, Mapping | None):
        raise InputError('headers must be a mapping, such as {"Maximum Load": "failure_force"}')
    names = {str(header): str(name) for header, name in (headers or {}).items()}
    return directions.from_request(config_request, names, "headers", of_tests, keep)


def _read_table(
    source: Any, encoding: str | None, sheet_name: str | None, table_directions: TableDirections
) -> RawTable | None:
    """Read a table from a path, a mapping of columns or a DataFrame, or return None for None."""
    if isinstance(source, str | os.PathLike):
        if sheet_name is not None:
            sheet_name = str(sheet_name)
        return pipeline.read_file(os.fspath(source), encoding, sheet_name, table_directions)
    if encoding or sheet_name:
        raise InputError("encoding and sheet are for joints in a file")
    if source is None:
        return None
    return pipeline.read_frame(source, table_directions)
