"""What a joint is, what it carries, and its probability of failure. Units are N, mm and MPa.

A `JointDesign` holds materials and dimensions, and a `LoadCase` holds a crack, a load and a
temperature. `JointModel.capacity` takes the two to a `Capacity`. Nothing here reads a config.
"""
