"""The capacity of a family of joints over a grid, interpolated between a few direct solves.

Start with `capacity_grid`. It divides the grid by `coverage` into regions without jumps. Each is a
`smooth_region`, whose `adaptive_sampler` chooses the joints to solve.
"""
