"""The figure `kind: design-map`, which is a failure map over any two numeric keys of a joint."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from failmap import progress
from failmap.config.definition import keys, schema
from failmap.config.requests import entries
from failmap.config.requests.entries import Entries
from failmap.config.resolving import yaml_writer
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.config.varying import design_axes
from failmap.config.varying.design_axes import DesignAxis
from failmap.design.config_family import ConfigFamily
from failmap.design.family import Values, expected_solves
from failmap.design.maps import report
from failmap.design.maps.result import MapResult, solve_map
from failmap.design.sampling import coverage
from failmap.errors import InputError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.study import Series, Study, StudyKey
from failmap.render.csv_text import Columns
from failmap.render.figures import parameter_labels

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing

#: The keys that a map uses, although a single joint does not.
_MAP_KEYS = ("axes", "plot.joints", "plot.panel")


class MapBlock(Columns):
    """A map's whole table, with the result from which its figure and its warnings are made."""

    result: MapResult


@dataclass(frozen=True, kw_only=True)
class DesignMap(Study[Any]):
    """A design map. Its `config` is that of one of its joints, with the axes recorded in it."""

    allows_series = False
    has_readout = True
    shares_solves = True

    family: ConfigFamily
    x: DesignAxis
    y: DesignAxis
    #: The configs of the cells at the extremes of each region of similar joints.
    samples: tuple[ResolvedConfig, ...]
    #: The place of the config's own joint, if that is to be marked.
    nominal: Values | None

    @classmethod
    def from_config(
        cls, config: schema.ValidatedConfig, config_entries: Entries, source: str
    ) -> Self:
        """Return the map of one combination. Everything is checked, and nothing is solved."""
        x, y = design_axes.read_axes(config_entries.get("axes"), source)
        for key in (*keys.displaced(x.variable.name), *keys.displaced(y.variable.name)):
            entry = config_entries.get(key)
            if entry and entry.varies:
                raise InputError(
                    f"{entry.origin}: {key} is an axis of the map, so it cannot be swept too"
                )
        family = ConfigFamily(config_entries, source, [x.variable, y.variable])
        samples = tuple(family.case(values).config for values in _extreme_cells(family, x, y))
        first = samples[0]
        nominal = None if first.plot.joints else family.nominal_values()

        values = _shared_values(family, samples)
        values["axes"] = {axis.variable.name: axis.written for axis in (x, y)}
        resolved = replace(
            first,
            values=yaml_writer.plain(values),
            unused={key: fault for key, fault in first.unused.items() if key not in _MAP_KEYS},
            remarks=(),
            has_several_models=True,
        )
        resolved = resolved.with_warnings(_outside_warnings(x, y, nominal, first.plot.joints))
        return cls(resolved, family=family, x=x, y=y, samples=samples, nominal=nominal)

    # The table

    @property
    def columns(self) -> list[str]:
        """The names of the table's columns."""
        columns = [self.x.variable.column, self.y.variable.column]
        if self.design.specimen:
            columns.append("capacity_N")
        else:
            for loading in Loading:
                if any(loading in sample.design.modes for sample in self.samples):
                    columns.append(loading.named("tau_f_MPa"))
        columns += ["governs", "status"]
        load_case = self.config.load_case
        if load_case.force is not None or load_case.stress(self.design.loading) is not None:
            columns.append("reserve_factor")
            if load_case.allowed_probability:  # the reserve factor alone does not give the verdict
                columns.append("holds")
        return columns

    def column_name(self, column: str) -> str:
        """Return the name unchanged, as the columns are already named for their loadings."""
        return column

    def table(self) -> Iterator[Columns]:
        """Solve the map, and yield it as one block."""
        with progress.expecting(expected_solves(self.config, capacities=90, probabilities=25)):
            result = solve_map(self.family, self.x, self.y)
        holds = np.where(result.holds, "true", "false")
        available: Columns = {
            self.x.variable.column: np.array(self.x.values)[:, None],
            self.y.variable.column: np.array(self.y.values)[None],
            **result.load_columns,
            "governs": result.governs,
            "status": result.status,
            "reserve_factor": result.reserve_factor,
            "holds": np.where(np.isnan(result.margin), "", holds),
        }
        block = MapBlock({name: available[name] for name in self.columns})
        block.result = result
        yield block

    def reusable_table(self) -> ColumnBlocks:
        """Solve the map once, and keep its table."""
        return list(self)

    def table_warnings(self, table: ColumnBlocks) -> list[str]:
        """Return the warnings about the solved joints, the blank cells and the limit line."""
        return list(report.warnings(self.family, self.nominal, self.scene(table)))

    # The figure

    def scene(self, table: ColumnBlocks) -> MapResult:
        """Return the result that the table carries."""
        (block,) = table
        assert isinstance(block, MapBlock)
        return block.result

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        """Draw the map, with a mark for the config's own joint or for each joint of a table."""
        from failmap.design.maps.figure import MapPanel

        marks = self.plot.joints
        if self.nominal:
            marks = (schema.Spot(x=self.nominal[0], y=self.nominal[1]),)
        load_cases = [sample.load_case for sample in self.samples]
        return MapPanel(ax, series[0].scene, marks, load_cases).draw()

    def facts(self) -> parameter_labels.ParameterLabels:
        """Return the parameters that the figure states, which are those that no axis changes."""
        configs = [
            replace(self.config, design=sample.design, load_case=sample.load_case)
            for sample in self.samples
        ]
        first, *others = [parameter_labels.with_blanks(config, {}) for config in configs]
        return {
            name: fact
            for name, fact in first.items()
            if all(other.get(name) == fact for other in others)
        }

    def drawn_coordinates(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Return the first two columns of the table in the units of the figure's axes."""
        from failmap.render.figures.scales import Scale

        return Scale.of(self.x.variable)(x), Scale.of(self.y.variable)(y)

    # Sharing the work among jobs

    @property
    def is_expensive(self) -> bool:
        """A map is always expensive, whatever its model."""
        return True

    @property
    def seconds(self) -> float:
        """Roughly how long the map takes to solve."""
        return 15.0

    def table_key(self) -> StudyKey:
        """Return a key that no other map has."""
        return type(self), id(self.family)

    def columns_key(self) -> StudyKey:
        """Return a key that no other map has."""
        return self.table_key()


def _extreme_cells(family: ConfigFamily, x: DesignAxis, y: DesignAxis) -> Iterator[Values]:
    """Yield the cells of greatest and least x, and then y, in each region of similar joints."""
    categories, indices = coverage.classify(family, [np.array(x.values), np.array(y.values)])
    if all(category.fault for category in categories):
        try:
            family.member((x.values[len(x.values) // 2], y.values[len(y.values) // 2]))
        except InputError as error:
            raise InputError(
                f"{family.source}: no cell of the map makes a joint; in the middle one, {error}"
            ) from None
    for index, category in enumerate(categories):
        if not category.fault:
            i, j = np.nonzero(indices == index)
            for extreme in (i.argmax(), i.argmin(), j.argmax(), j.argmin()):
                yield x.values[i[extreme]], y.values[j[extreme]]


def _shared_values(family: ConfigFamily, samples: Sequence[ResolvedConfig]) -> dict[str, Any]:
    """Return the values to record for the map, without defaults that differ between its joints."""
    first = samples[0]
    differing = []
    if any(sample.model_name != first.model_name for sample in samples):
        differing += ["model", "geometry.edges"]
    if any(sample.design.modes != first.design.modes for sample in samples):
        differing.append("loading")
    defaults = [key for key in differing if key not in family.config_entries]
    return entries.without(family.with_original_inputs(first.values), defaults)


def _outside_warnings(
    x: DesignAxis, y: DesignAxis, nominal: Values | None, marks: Sequence[schema.Spot]
) -> Iterator[str]:
    """Warn of the joints that cannot be marked, because they lie outside the axes."""

    def is_inside(x_value: float, y_value: float) -> bool:
        return x.values[0] <= x_value <= x.values[-1] and y.values[0] <= y_value <= y.values[-1]

    if nominal and not is_inside(*nominal):
        yield "the config's own joint lies outside the axes, and is not marked"
    if count := sum(not is_inside(mark.x, mark.y) for mark in marks):
        yield f"{count} of {len(marks)} marked joints lie outside the axes"
