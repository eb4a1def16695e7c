"""What is said of a lap, a patch or a test beam."""

from failmap.reports.specimen.remarks import LIMITS, notes, warnings
from failmap.reports.specimen.text import report
from failmap.reports.specimen.values import results

__all__ = ["LIMITS", "notes", "report", "results", "warnings"]
