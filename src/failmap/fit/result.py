"""`Fit`, the public result of a fit, whose attributes are the keys of `failmap fit --json`.

The API imports this module whatever it is asked, so the fitting code is imported only when needed.
"""

from dataclasses import asdict, dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any

from failmap.render.text import as_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from failmap.fit.estimate import LayerEstimate
    from failmap.fit.report import FitReport

#: The most tests that a printed report lists.
MAX_PRINTED_ROWS = 40


class Record(dict[str, Any]):
    """An object of the JSON. Its keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


@dataclass(frozen=True, kw_only=True, repr=False)
class Fit:
    """A fit's results, named as in `failmap fit --json`. `str()` gives the report."""

    #: For each property, under the name that was typed: `value`, `low`, `high`, `unit` and
    #: `ranges`. A number that the tests cannot fix is None.
    fitted: dict[str, Record]
    #: The standard deviation of ln(measured/predicted).
    scatter: float
    #: For each row: `name`, `measured`, `predicted`, `unit`, `governs`, `run_out`, `count` and
    #: `outlier`.
    tests: list[Record]
    notes: list[str]
    warnings: list[str]
    limits: list[str]
    #: False if the tests scatter too widely for any fit. No property then has a value or a bound.
    usable: bool
    #: If any tests are outliers, this has `fitted`, `scatter` and `usable` without those tests.
    without_outliers: Record | None
    #: For each line of the table that is not a test: `line`, `label` and `reason`.
    left_out: list[Record]
    _report: "FitReport" = field(compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Return the object that `failmap fit --json` prints."""
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def material(self) -> dict[str, Any]:
        """Return the layer as `--save` writes it, to give as `materials.layer`.

        If the fit is not usable, this raises an InputError.
        """
        from failmap.fit.material import fitted_material

        return fitted_material(self._report.table, self._report.estimate)

    def figure(self) -> "Figure":
        """Return the figure that `--plot` draws."""
        from failmap.fit.figure import draw_fit

        return draw_fit(self._report)

    def __str__(self) -> str:
        return as_text(self._report.content(MAX_PRINTED_ROWS).blocks())

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={record.value!r}" for name, record in self.fitted.items())
        return f"Fit({values}, scatter={self.scatter!r})"

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def public_fit(report: "FitReport") -> Fit:
    """Return the results of a fit under their public names."""
    from failmap.fit.report import fitted_property, published

    def summary(estimate: "LayerEstimate") -> Record:
        fitted = {
            spelling: Record(asdict(fitted_property(estimate, name)))
            for spelling, name in report.table.property_names.items()
        }
        return Record(fitted=fitted, scatter=published(estimate.scatter), usable=estimate.is_usable)

    tests = [
        Record(
            name=row.name,
            measured=row.measured,
            predicted=row.predicted,
            unit=row.unit,
            governs=row.governs,
            run_out=row.is_run_out,
            count=row.count,
            outlier=row.is_outlier,
        )
        for row in report.rows
    ]
    left_out = [
        Record(line=line.number, label=line.label, reason=line.reason)
        for line in report.table.joint_table.raw.left_out
    ]
    without_outliers = report.estimate.without_outliers
    return Fit(
        **summary(report.estimate),
        tests=tests,
        notes=report.notes,
        warnings=report.cautions + report.warnings,
        limits=report.limits,
        without_outliers=summary(without_outliers) if without_outliers else None,
        left_out=left_out,
        _report=report,
    )
