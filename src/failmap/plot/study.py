"""What every study is."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Self, cast

import numpy as np

from failmap.config import axes, entries, record, schema, usage
from failmap.config.axes import Axis, Span
from failmap.config.entries import Entries
from failmap.config.resolved import ResolvedConfig
from failmap.config.schema import Plot
from failmap.errors import InputError
from failmap.joint.design import JointDesign
from failmap.loading import Loading
from failmap.numerics.ranges import Array
from failmap.plot import studied_joint
from failmap.plot.blocks import ColumnBlocks
from failmap.plot.scenes import Limits
from failmap.render.csv_text import Columns
from failmap.render.figures import symbols
from failmap.sandwich import models
from failmap.sandwich.models import Question
from failmap.sandwich.models.base import Settings
from failmap.sandwich.models.centre_crack import Maps
from failmap.sandwich.parameters import Joint

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from failmap.render.figures.look import Drawing


@dataclass(frozen=True)
class Default:
    """An axis's default values, and fewer for a dear model."""

    many: Axis
    few: Axis | None = None


@dataclass(frozen=True)
class Study(ABC, Generic[Question]):
    """One kind of figure, of one resolved config: its axes, its table of numbers and its drawing.

    A kind is a subclass, with a line in `kinds.STUDIES` and one in `config.kinds.KINDS`.
    """

    #: The axis, if any, whose values an expensive model solves one by one.
    split_axis: ClassVar[str | None] = None
    #: Whether several can be overlaid in one panel.
    allows_series: ClassVar[bool] = True
    #: Whether its table is a grid over the figure's two axes, which an HTML page can read out.
    has_readout: ClassVar[bool] = False
    takes_specimens: ClassVar[bool] = False
    takes_both_loads: ClassVar[bool] = False

    config: ResolvedConfig
    grid: dict[str, Axis] = field(default_factory=dict)
    #: Whether the real joint's crack is one of those of a sweep or a series.
    crack_varies: bool = False

    @classmethod
    def from_config(cls, config: schema.Config, given: Entries, source: str) -> Self:
        """Return the study of one combination of a config. All is checked, and nothing is solved."""
        user = f"kind {config.kind}"
        with entries.placed(given, source):
            resolved = studied_joint.resolved(
                config, given, source, cls.takes_specimens, cls.takes_both_loads
            )
            crack_varies = any(
                entry.varies for key, entry in given.items() if key.startswith("joint.crack")
            )
            study = cls(resolved, crack_varies=crack_varies)._with_grid(config)
            study.check()
        axis_names = tuple(map(study.settings.loading.named, study.grid))
        usable = usage.usable(config.kind, study.model_name, study.design.specimen_name, axis_names)
        idle = {key: entry for key, entry in given.items() if key not in usable}
        return replace(
            study, config=record.finished(resolved, config, usable, idle, user, grid=study.grid)
        )

    def _with_grid(self, config: schema.Config) -> Self:
        grid = {}
        for name, default in self.defaults().items():
            fallback = default.few if self.is_expensive and default.few else default.many
            if name == "c_over_h" and config.geometry.c_over_h is not None:
                fallback = (config.geometry.c_over_h,)
            key = self.settings.loading.named(name)
            grid[name] = axes.resolve(key, getattr(config.grid, key), fallback)
        study = replace(self, grid=grid)
        if study.cells > schema.MAX_CELLS:
            raise InputError.invalid("grid", f"has {study.cells:,} cells; the limit is 25 million")
        return study

    @property
    def model_name(self) -> str:
        return self.config.model_name

    @property
    def settings(self) -> Settings:
        return self.config.settings

    @property
    def design(self) -> JointDesign:
        return self.config.design

    @property
    def plot(self) -> Plot:
        return self.config.plot

    @property
    def joint(self) -> Joint:
        return self.design.ratios

    @property
    def cells(self) -> int:
        """The number of points of its grid."""
        return math.prod(len(axis) for axis in self.grid.values())

    @property
    def seconds(self) -> float:
        """Roughly how long one job of its table takes."""
        return models.lookup(self.model_name).seconds + 2e-6 * self.cells

    def defaults(self) -> dict[str, Default]:
        """The study's axes, each with the values that it has unless others are given."""
        return {}

    @abstractmethod
    def draw(self, ax: "Axes", series: Sequence["Series"]) -> "Drawing":
        """Draw a panel of this kind, of which this study is the first series."""

    def facts(self) -> symbols.Facts:
        """Return its parameters, as its figure states them."""
        return symbols.every_fact(self.config, self.grid)

    def table_warnings(self, table: ColumnBlocks) -> list[str]:
        """Return the warnings that are known only once its table is solved."""
        return []

    def drawn_coordinates(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Return the first two columns of its table in the units of its figure's axes."""
        return x, y

    def solved(self) -> ColumnBlocks:
        """Return its table, to be read more than once. A cheap one is computed at each reading."""
        return self

    @property
    @abstractmethod
    def columns(self) -> Sequence[str]: ...

    @abstractmethod
    def table(self) -> Iterator[Columns]: ...

    @abstractmethod
    def scene(self, table: ColumnBlocks) -> Any:
        """Return the curves or the fields that `draw` needs. This needs no matplotlib."""

    def __iter__(self) -> Iterator[Columns]:
        """A study serves as a `ColumnBlocks` that is not held, but computed each time that it is read."""
        return self.table()

    def check(self) -> None:
        """Refuse axes that the model does not cover."""
        model = self.model()
        for name, axis in self.grid.items():
            model.checked(**{name: axes.extremes(axis)})

    def model(self, **changes: float) -> Question:
        """The model, of the joint with any `changes`."""
        return cast(
            Question, models.lookup(self.model_name)(replace(self.joint, **changes), self.settings)
        )

    def paper(self) -> Maps:
        """The closed form, to compare with. It knows nothing of the substrates' thickness."""
        if self.settings.loading is Loading.TENSION:
            raise InputError.invalid(
                "loading", "is tension, for which the paper has no formula to compare with"
            )
        thick = replace(self.joint, substrate_thickness_over_h=math.inf)
        return models.build(Maps, models.CLOSED, thick, self.settings.for_another_model())

    def block(self, *values: Any) -> Columns:
        """Some rows of the table, from the values of each column in order."""
        return dict(zip(self.columns, map(np.asarray, values), strict=True))

    def named(self, column: str) -> str:
        return self.settings.loading.named(column)

    def headed(self, table: ColumnBlocks) -> Iterator[Columns]:
        """A table with its columns named for the loading. A study itself always uses their names in shear."""
        for block in table:
            yield {self.named(name): column for name, column in block.items()}

    @property
    def is_expensive(self) -> bool:
        """Whether it is solved at a few points only. Each is then a job, and is drawn as a marker."""
        return models.lookup(self.model_name).is_dear

    def axis(self, name: str) -> Array:
        return axes.values(self.grid[name])

    def with_axis(self, name: str, axis: Axis) -> Self:
        return replace(self, grid=self.grid | {name: axis})

    def window(self, name: str) -> Limits:
        """The limits of a log axis. One value alone gets a decade on each side, as far as the model goes."""
        ends = axes.extremes(self.grid[name])
        low, high = float(ends[ends > 0].min(initial=ends.max())), float(ends.max())
        if high > low * (1 + 1e-9):
            return low, high
        covered = self.model().covers.get("x_ahead" if name == "x_over_h" else name)
        return (
            (max(low / 10, covered.low), min(high * 10, covered.high))
            if covered
            else (low / 10, high * 10)
        )

    def smooth(self, name: str, table: ColumnBlocks, points: int = 100) -> ColumnBlocks:
        """The table, or one with a finer axis if its own would draw a curve with corners."""
        axis = self.grid[name]
        is_fine = isinstance(axis, Span) and axis.spacing == "log" and points <= len(axis) <= 5000
        if is_fine or self.is_expensive:
            return table
        return self.with_axis(name, Span(*self.window(name), 2 * points)).table()

    def parts(self) -> list[Self]:
        """Studies that are each worth a job, and whose tables, in order, are this one's."""
        if not (self.split_axis and self.is_expensive):
            return [self]
        return [
            self.with_axis(self.split_axis, (value,))
            for value in self.axis(self.split_axis).tolist()
        ]

    def column_identity(self) -> tuple[Any, ...]:
        """What the names of its columns depend on."""
        return self.config.kind_name, self.model_name, self.settings.loading

    def identity(self) -> tuple[Any, ...]:
        """What the table depends on."""
        return type(self), self.model_name, self.joint, self.settings, *self.grid.items()


@dataclass(frozen=True)
class Series:
    """One series of a panel."""

    study: Study[Any]
    scene: Any
    tags: dict[str, Any]
