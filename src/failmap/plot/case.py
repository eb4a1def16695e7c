"""A case: one figure, with its name, the problems overlaid in it, and the config that repeats it."""

from dataclasses import dataclass, field
from typing import Any

from failmap.config.record import resolved_yaml
from failmap.config.resolved import ResolvedConfig
from failmap.plot.study import Study
from failmap.render.figure_files import file_names
from failmap.render.figures import symbols
from failmap.render.figures.symbols import plain


@dataclass(frozen=True)
class Case:
    """One figure and its CSV. It has one panel, unless it gathers a sweep; a panel has a problem a series."""

    name: str
    source: str
    panels: tuple[tuple[Study[Any], ...], ...]
    #: Keys that lead the CSV and are the same throughout a panel.
    swept: tuple[str, ...] = ()
    series: dict[str, list[Any]] = field(default_factory=dict)
    #: The sweep that a figure of panels gathers.
    sweep: dict[str, list[Any]] = field(default_factory=dict)

    @property
    def studies(self) -> list[Study[Any]]:
        return [study for panel in self.panels for study in panel]

    @property
    def first(self) -> ResolvedConfig:
        return self.panels[0][0].config

    @property
    def leading(self) -> list[str]:
        return [*self.swept, *self.series]

    @property
    def parameters(self) -> dict[str, Any]:
        """The swept values that set this case apart."""
        return {key: self.first.value_of(key) for key in self.swept if key not in self.sweep}

    @property
    def parameter_texts(self) -> dict[str, str]:
        return {key: _text(value) for key, value in self.parameters.items()}

    @property
    def described(self) -> str:
        return "; ".join(f"{key}={text}" for key, text in self.parameter_texts.items())

    @property
    def files(self) -> list[str]:
        return file_names(self.name, self.first.plot)

    def facts(self) -> list[str]:
        """Return the parameters that its studies share, as a figure states them."""
        return symbols.common([study.facts() for study in self.studies])

    def resolved(self) -> str:
        """The config that repeats this case, with every default made explicit."""
        name = self.name.removesuffix("_panel") if self.sweep else self.name
        configs = [study.config for study in self.studies]
        return resolved_yaml(configs, name, self.series, self.sweep, list(self.parameters))


def _text(value: Any) -> str:
    if value is None:
        return ""
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def caption(case: Case) -> str:
    """Its title or its kind, and its parameters, as plain text."""
    return f"{case.first.plot.title or case.first.kind_name}: {', '.join(map(plain, case.facts()))}"
