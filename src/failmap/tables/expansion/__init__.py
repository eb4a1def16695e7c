"""The steps that turn what a laboratory wrote in a row into the tests that it stands for.

- `replicates` gives a row of its own to each of several failure loads in one row.
- `run_outs` marks the tests that were stopped unbroken.
- `scatter_columns` joins a deviation to its value, and lets a mean stand for all its tests.
"""
