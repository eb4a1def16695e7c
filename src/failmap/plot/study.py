"""The protocol that every kind of figure follows."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, cast

import numpy as np

from failmap.config.definition import schema
from failmap.config.requests import axes, entries
from failmap.config.requests.axes import Axis
from failmap.config.requests.entries import Entries
from failmap.config.resolving import usage, used_keys
from failmap.config.resolving.resolved import ResolvedConfig
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.numerics.ranges import Array
from failmap.plot import studied_joint
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.scenes import Limits
from failmap.render.csv_text import Columns
from failmap.render.figures import parameter_labels, symbols
from failmap.sandwich import models
from failmap.sandwich.models import ModelT
from failmap.sandwich.models.base import Settings
from failmap.sandwich.parameters import Joint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing

SECONDS_PER_CELL = 2e-6

#: Studies with equal keys share a table, or the names of its columns.
StudyKey = tuple[Any, ...]


@dataclass(frozen=True)
class Study(ABC, Generic[ModelT]):
    """One kind of figure, for one combination of a config's sweep and series.

    A kind is a subclass, with a line in `kinds.STUDIES` and one in `config.kinds.KINDS`. It
    supplies its `default_grid`, the `columns` and the `table` of numbers on that grid, the `scene`
    that its figure shows, and the method that will `draw` it. The type parameter is what its
    mechanical model must be able to answer.

    Axes and columns have their names in shear, such as `tau_bar`, until a table is written.
    """

    #: The axis, if any, whose values an expensive model solves in separate jobs.
    split_axis: ClassVar[str | None] = None
    #: Whether several studies can be overlaid in one panel.
    allows_series: ClassVar[bool] = True
    #: Whether the table is a grid over the figure's two axes, which an HTML page can read out.
    has_readout: ClassVar[bool] = False
    #: Whether it shares its own solves among the workers, through `parallel`.
    shares_solves: ClassVar[bool] = False
    takes_specimens: ClassVar[bool] = False
    takes_both_loads: ClassVar[bool] = False

    config: ResolvedConfig
    grid: dict[str, Axis] = field(default_factory=dict)
    #: Whether a sweep or a series varies the joint's crack.
    crack_varies: bool = False

    # What each kind supplies

    def default_grid(self) -> dict[str, Axis]:
        """Return the study's axes, each with the values that it has unless the config sets them."""
        return {}

    def check(self) -> None:
        """Refuse a grid that the model does not cover."""
        model = self.model()
        for name, axis in self.grid.items():
            model.checked(**{name: axes.extremes(axis)})

    @property
    @abstractmethod
    def columns(self) -> Sequence[str]:
        """The names of the table's columns."""

    @abstractmethod
    def table(self) -> Iterator[Columns]:
        """Compute the table, one block of rows at a time."""

    @abstractmethod
    def scene(self, table: ColumnBlocks) -> Any:
        """Return the curves or the fields that `draw` needs, without importing matplotlib."""

    @abstractmethod
    def draw(self, ax: "Axes", series: Sequence["Series"]) -> "Drawing":
        """Draw a panel of this kind, of which this study is the first series."""

    # Reading a config

    @classmethod
    def from_config(
        cls, config: schema.ValidatedConfig, config_entries: Entries, source: str
    ) -> Self:
        """Return the study of one combination. Everything is checked, and nothing is solved."""
        with entries.placed(config_entries, source):
            resolved = studied_joint.resolve(
                config, config_entries, source, cls.takes_specimens, cls.takes_both_loads
            )
            crack_varies = any(
                entry.varies
                for key, entry in config_entries.items()
                if key.startswith("joint.crack")
            )
            study = cls(resolved, crack_varies=crack_varies)._with_grid(config)
            study.check()

        axis_names = tuple(map(study.column_name, study.grid))
        usable = usage.usable(config.kind, study.model_name, study.design.specimen_name, axis_names)
        resolved = used_keys.with_used_keys(
            resolved, config, config_entries, usable, f"kind {config.kind}", study.grid
        )
        return replace(study, config=resolved)

    def _with_grid(self, config: schema.ValidatedConfig) -> Self:
        """Return the study with the config's axes, and with its default ones for the rest."""
        grid = {}
        for name, default in self.default_grid().items():
            if name == "c_over_h" and config.geometry.c_over_h is not None:
                default = (config.geometry.c_over_h,)
            key = self.column_name(name)
            grid[name] = axes.resolve(key, getattr(config.grid, key), default)
        study = replace(self, grid=grid)
        if study.cell_count > schema.MAX_CELLS:
            raise InputError.invalid(
                "grid", f"has {study.cell_count:,} cells; the limit is 25 million"
            )
        return study

    # The joint and its model

    @property
    def model_name(self) -> str:
        """The name of the mechanical model."""
        return self.config.model_name

    @property
    def settings(self) -> Settings:
        """The choices of the model that are not properties of the joint."""
        return self.config.settings

    @property
    def design(self) -> JointDesign:
        """The joint's materials and dimensions, as far as the config gives them."""
        return self.config.design

    @property
    def plot(self) -> schema.Plot:
        """The config's section `plot`."""
        return self.config.plot

    @property
    def joint(self) -> Joint:
        """The joint as the paper's ratios."""
        return self.design.ratios

    def model(self, **ratios: float) -> ModelT:
        """Return the model of the joint, with any of its `ratios` changed."""
        model_class = models.lookup(self.model_name)
        return cast(ModelT, model_class(replace(self.joint, **ratios), self.settings))

    def facts(self) -> parameter_labels.ParameterLabels:
        """Return the study's parameters, as its figure states them."""
        return parameter_labels.with_blanks(self.config, self.grid)

    # The grid

    @property
    def cell_count(self) -> int:
        """The number of points of the grid."""
        return math.prod(map(len, self.grid.values()))

    def axis(self, name: str) -> Array:
        """Return the values of one axis of the grid."""
        return axes.values(self.grid[name])

    def with_axis(self, name: str, axis: Axis) -> Self:
        """Return the same study with other values on one axis."""
        return replace(self, grid=self.grid | {name: axis})

    def limits(self, name: str) -> Limits:
        """Return the limits between which an axis of the grid is drawn, on a log scale.

        A single value gets a decade on each side, as far as the model covers that.
        """
        ends = axes.extremes(self.grid[name])
        high = float(ends.max())
        low = float(ends[ends > 0].min(initial=high))
        if high > low * (1 + 1e-9):
            return low, high
        covered = self.model().covers.get("x_ahead" if name == "x_over_h" else name)
        if covered:
            return max(low / 10, covered.low), min(high * 10, covered.high)
        return low / 10, high * 10

    # The table

    def __iter__(self) -> Iterator[Columns]:
        """Compute the table again, so that a study serves as `ColumnBlocks` that are not held."""
        return self.table()

    def reusable_table(self) -> ColumnBlocks:
        """Return a table that can be read more than once. By default each reading computes it."""
        return self

    def block(self, *values: Any) -> Columns:
        """Return some rows of the table, from the values of each column in order."""
        return dict(zip(self.columns, map(np.asarray, values), strict=True))

    def column_name(self, column: str) -> str:
        """Return the name under which a column is written. In tension, tau becomes sigma."""
        return self.settings.loading.named(column)

    def with_column_names(self, table: ColumnBlocks) -> Iterator[Columns]:
        """Yield a table's blocks, with each column under its `column_name`."""
        for block in table:
            yield {self.column_name(name): column for name, column in block.items()}

    def table_warnings(self, table: ColumnBlocks) -> list[str]:
        """Return the warnings that are known only once the table is solved."""
        return []

    def drawn_coordinates(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Return the first two columns of the table in the units of the figure's axes."""
        return x, y

    # Sharing the work among jobs

    @property
    def is_expensive(self) -> bool:
        """Whether the study is solved at only a few points, which are drawn as markers."""
        return models.lookup(self.model_name).is_expensive

    @property
    def seconds(self) -> float:
        """Roughly how long one job of the table takes."""
        return models.lookup(self.model_name).seconds + SECONDS_PER_CELL * self.cell_count

    def parts(self) -> list[Self]:
        """Return studies that are each worth a job, and whose tables together are this one's."""
        name = self.split_axis
        if name and self.is_expensive:
            return [self.with_axis(name, (value,)) for value in self.axis(name).tolist()]
        return [self]

    def table_key(self) -> StudyKey:
        """Return everything that the table depends on."""
        return type(self), self.model_name, self.joint, self.settings, *self.grid.items()

    def columns_key(self) -> StudyKey:
        """Return everything that the names of the columns depend on."""
        return self.config.kind_name, self.model_name, self.settings.loading


@dataclass(frozen=True)
class Series:
    """One of the studies that are overlaid in a panel, ready to be drawn."""

    study: Study[Any]
    #: What `study.scene` returned.
    scene: Any
    #: The study's value of each key that the config's `series` varies.
    tags: dict[str, Any]


def for_loading(label: str, series: Sequence[Series]) -> str:
    """Return a label that is written for shear, with sigma for tau if the panel is in tension.

    A panel that has both loadings gets both symbols.
    """
    return symbols.for_loadings({member.study.settings.loading for member in series}, label)
