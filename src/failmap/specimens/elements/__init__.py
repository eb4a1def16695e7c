"""A specimen's finite elements, per mm of width.

`grid` places the lines of the mesh, `rows` merges some of them, and `mesh` fills the rest with the
nine-node elements of `element`. `condensation` reduces an elastic mesh to the displacement jumps
across the crack's plane, by way of `multifrontal`. `plastic_body` keeps the whole mesh, for
substrates that yield.
"""
