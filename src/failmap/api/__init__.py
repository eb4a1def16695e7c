"""The public functions: `configs` does what the commands do, and `ratios` has the paper's results.

Users import them from `failmap` itself. See docs/reference/api.md.
"""
