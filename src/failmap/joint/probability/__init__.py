"""The probability of failure of a joint whose inputs scatter.

Each input is a function of one independent standard normal variable, u (`inputs`). The capacity at
any u comes from a `response_surface` through a few direct solves. `limit_state` chooses those
solves, and `importance_sampling` integrates over the region of failure. `population` runs it all.
"""
