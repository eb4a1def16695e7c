"""One figure: its name, the studies in its panels, and the config that repeats it."""

from dataclasses import dataclass, field
from typing import Any

from failmap.config import record
from failmap.config.resolved import ResolvedConfig
from failmap.plot.study import Study
from failmap.render import figure_files
from failmap.render.figures import parameter_labels, symbols

#: The end of the name of a figure whose panels are the cases of a sweep.
PANEL_SUFFIX = "_panel"


@dataclass(frozen=True)
class FigureCase:
    """One figure and its CSV. It has one panel, unless it gathers a whole sweep."""

    name: str
    #: The config's path, as messages name it.
    source: str
    #: Each panel has one study for each of its series.
    panels: tuple[tuple[Study[Any], ...], ...]
    #: The keys that lead the CSV and are the same throughout a panel.
    swept_keys: tuple[str, ...] = ()
    #: The values of each key that varies within a panel.
    series: dict[str, list[Any]] = field(default_factory=dict)
    #: The values of each key that varies from panel to panel.
    sweep: dict[str, list[Any]] = field(default_factory=dict)

    @property
    def studies(self) -> list[Study[Any]]:
        """All the studies, panel by panel."""
        return [study for panel in self.panels for study in panel]

    @property
    def config(self) -> ResolvedConfig:
        """The config of the first study, which sets the figure's kind, look and formats."""
        return self.panels[0][0].config

    @property
    def cell_count(self) -> int:
        """The number of points in the grids of all the studies."""
        return sum(study.cell_count for study in self.studies)

    @property
    def leading_keys(self) -> list[str]:
        """The keys whose values are the first columns of the CSV."""
        return [*self.swept_keys, *self.series]

    @property
    def parameters(self) -> dict[str, Any]:
        """The swept values that set this case apart from the others of its sweep."""
        return {key: self.config.value_of(key) for key in self.swept_keys if key not in self.sweep}

    @property
    def parameter_texts(self) -> dict[str, str]:
        """The `parameters` as text, which is empty where a key has no value."""
        return {
            key: "" if value is None else value_text(value)
            for key, value in self.parameters.items()
        }

    @property
    def parameter_summary(self) -> str:
        """The `parameters` on one line."""
        return "; ".join(f"{key}={text}" for key, text in self.parameter_texts.items())

    @property
    def file_names(self) -> list[str]:
        """The names of all the files that the case writes."""
        return figure_files.file_names(self.name, self.config.plot)

    def facts(self) -> list[str]:
        """Return the parameters that the studies share, as the figure states them."""
        return parameter_labels.shared([study.facts() for study in self.studies])

    def caption(self) -> str:
        """Return the figure's title or its kind, and its parameters, as plain text."""
        title = self.config.plot.title or self.config.kind_name
        return f"{title}: {', '.join(map(symbols.without_mathematics, self.facts()))}"

    def resolved_yaml(self) -> str:
        """Return the config that repeats this case, with every default made explicit."""
        name = self.name
        if self.sweep:
            name = name.removesuffix(PANEL_SUFFIX)
        configs = [study.config for study in self.studies]
        return record.resolved_yaml(configs, name, self.series, self.sweep, list(self.parameters))


def value_text(value: Any) -> str:
    """Return the value of a key as text, with a number rounded to ten digits."""
    if isinstance(value, float):
        return f"{value:.10g}"
    return str(value)
