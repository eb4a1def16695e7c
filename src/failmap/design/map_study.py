"""A failure map over any two numeric keys of a real joint."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from failmap.config import entries, keys, record, schema, variables
from failmap.config.entries import Entries
from failmap.config.resolved import ResolvedConfig
from failmap.config.schema import Spot
from failmap.config.variables import DesignAxis
from failmap.design import coverage, map_values, remarks
from failmap.design.config_family import ConfigFamily
from failmap.design.family import Values
from failmap.design.map_values import Grids
from failmap.errors import InputError
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.study import Series, Study
from failmap.render.csv_text import Columns
from failmap.render.figures import symbols

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing


class MapBlock(Columns):
    """The whole table, which keeps what else was found with it."""

    grids: Grids


def grids_of(table: ColumnBlocks) -> Grids:
    (block,) = table
    assert isinstance(block, MapBlock)
    return block.grids


@dataclass(frozen=True, kw_only=True)
class DesignMap(Study[Any]):
    """The config is that of one of the map's joints."""

    allows_series = False
    has_readout = True

    family: ConfigFamily
    x: DesignAxis
    y: DesignAxis
    #: The configs of some cells, at the extremes of each region of like joints.
    samples: tuple[ResolvedConfig, ...]
    #: The place of the config's own joint, if that is to be marked.
    own: Values | None

    @classmethod
    def from_config(cls, config: schema.Config, given: Entries, source: str) -> Self:
        x, y = axes = variables.of_axes(given.get("axes"), source)
        varied = [gone for each in axes for gone in keys.displaced(each.variable.name)]
        if swept := next((key for key in varied if key in given and given[key].varies), None):
            raise InputError(
                f"{given[swept].origin}: {swept} is an axis of the map, so it cannot be swept too"
            )
        family = ConfigFamily(given, source, [x.variable, y.variable])
        sorts, sorted_as = coverage.sorts(family, [np.array(each.values) for each in axes])
        covered = [np.argwhere(sorted_as == i) for i, each in enumerate(sorts) if not each.fault]
        if not covered:
            try:
                family.member((x.values[len(x.values) // 2], y.values[len(y.values) // 2]))
            except InputError as error:
                raise InputError(
                    f"{source}: no cell of the map makes a joint; in the middle one, {error}"
                ) from None
        extremes = (
            cells[pick(cells[:, side])]
            for cells, side, pick in product(covered, (0, 1), (np.argmax, np.argmin))
        )
        samples = tuple(family.case((x.values[i], y.values[j])).config for i, j in extremes)
        first = samples[0]
        own = None if first.plot.joints else family.own_values()
        values = family.with_own_keys(first.values)
        if any(each.model_name != first.model_name for each in samples):
            values = entries.without(
                values, (key for key in ("model", "geometry.edges") if key not in given)
            )
        if (
            any(each.design.modes != first.design.modes for each in samples)
            and "loading" not in given
        ):
            values.pop("loading", None)
        values["axes"] = {each.variable.name: each.written for each in axes}
        unused = {
            key: fault
            for key, fault in first.unused.items()
            if key not in ("axes", "plot.joints", "plot.panel")
        }
        resolved = replace(
            first, values=record.plain(values), unused=unused, remarks=(), has_several_models=True
        )
        resolved = resolved.with_warnings(
            _outside(axes, own, [(each.x, each.y) for each in first.plot.joints])
        )
        return cls(resolved, family=family, x=x, y=y, samples=samples, own=own)

    @property
    def is_expensive(self) -> bool:
        return True

    @property
    def seconds(self) -> float:
        return 15.0

    def reusable_table(self) -> ColumnBlocks:
        return list(self)

    def facts(self) -> symbols.Facts:
        """What the axes change is left out."""
        first, *others = (
            symbols.every_fact(
                replace(self.config, design=each.design, load_case=each.load_case), {}
            )
            for each in self.samples
        )
        return {
            name: fact
            for name, fact in first.items()
            if all(each.get(name) == fact for each in others)
        }

    def table_warnings(self, table: ColumnBlocks) -> list[str]:
        return [remark.text for remark in remarks.of_map(self.family, self.own, grids_of(table))]

    def drawn_coordinates(self, x: Array, y: Array) -> tuple[Array, Array]:
        from failmap.render.figures.scales import Scale

        return Scale.of(self.x.variable)(x), Scale.of(self.y.variable)(y)

    def draw(self, ax: "Axes", series: Sequence[Series]) -> "Drawing":
        from failmap.design import map_figure

        points = self.plot.joints
        if self.own:
            points = (Spot(x=self.own[0], y=self.own[1]),)
        load_cases = [sample.load_case for sample in self.samples]
        return map_figure.draw(ax, map_figure.DesignScene(series[0].scene, points, load_cases))

    @property
    def columns(self) -> list[str]:
        modes = [
            mode for mode in Loading if any(mode in each.design.modes for each in self.samples)
        ]
        strengths = (
            ["capacity_N"] if self.design.specimen else [mode.named("tau_f_MPa") for mode in modes]
        )
        load_case = self.config.load_case
        is_loaded = load_case.force is not None or load_case.stress(self.design.loading) is not None
        verdict = ["reserve_factor", "holds"][
            : is_loaded * (2 if load_case.allowed_probability else 1)
        ]
        return [
            self.x.variable.column,
            self.y.variable.column,
            *strengths,
            "governs",
            "status",
            *verdict,
        ]

    def column_name(self, column: str) -> str:
        return column

    def table(self) -> Iterator[Columns]:
        found = map_values.grids(self.family, self.x, self.y)
        every: Columns = {
            self.x.variable.column: np.array(self.x.values)[:, None],
            self.y.variable.column: np.array(self.y.values)[None],
            **found.strengths,
            "governs": found.governs,
            "status": found.status,
            "reserve_factor": found.reserve_factor,
            "holds": np.where(np.isnan(found.margin), "", np.where(found.holds, "true", "false")),
        }
        block = MapBlock({name: every[name] for name in self.columns})
        block.grids = found
        yield block

    def scene(self, table: ColumnBlocks) -> Grids:
        return grids_of(table)

    def table_key(self) -> tuple[Any, ...]:
        return type(self), id(self.family)

    def columns_key(self) -> tuple[Any, ...]:
        return self.table_key()


def _outside(
    axes: Sequence[DesignAxis], own: Values | None, spots: list[tuple[float, float]]
) -> Iterator[str]:
    def is_outside(spot: tuple[float, ...]) -> bool:
        return not all(
            each.values[0] <= at <= each.values[-1] for each, at in zip(axes, spot, strict=True)
        )

    if own and is_outside(own):
        yield "the config's own joint lies outside the axes, and is not marked"
    if count := sum(map(is_outside, spots)):
        yield f"{count} of {len(spots)} marked joints lie outside the axes"
