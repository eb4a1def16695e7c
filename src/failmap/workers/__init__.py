"""Where jobs run: in this process, in local processes or on a Dask cluster.

`choice` decides. Many figures or joints are jobs of a `Pool`. The independent solves within one
fit, map or search reach the same pools through `sharing`.
"""
