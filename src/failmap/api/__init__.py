"""The public functions: those of ratios, and those of configs. See docs/api.md."""
