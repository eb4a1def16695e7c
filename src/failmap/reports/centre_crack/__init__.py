"""What is said of a centre crack."""

from failmap.reports.centre_crack.remarks import LIMITS, notes, warnings
from failmap.reports.centre_crack.text import report
from failmap.reports.centre_crack.values import results

__all__ = ["LIMITS", "notes", "report", "results", "warnings"]
