"""The cohesive zone on the crack's plane, and the load at which the crack grows.

`base.Bond` finds a failure load from the states that a subclass solves. `elastic` solves each load
on its own, by `equilibrium`. `path_dependent` follows the load path by `continuation`, for a layer
that softens or substrates that yield. Both iterate by the quick method of `active_set`. Where that
does not converge, they turn to `strip_yield` and to `convex_step`, which are slower but robust.

The plane's unknowns are scaled throughout. `work` is each node's opening and sliding times the
yield stress in that mode, in N/mm, with the shape (2, nodes). Its norm is the plastic work per unit
area, and so, at a crack tip, the energy release rate G.
"""
