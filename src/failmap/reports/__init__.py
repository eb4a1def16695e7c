"""Findings in words and columns: the assessment that users get, its remarks, and its report."""
