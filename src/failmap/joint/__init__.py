"""What a joint is, what it carries, and its probability of failure. Units are N, mm and MPa.

design, material, scatter   A `JointDesign`: materials and dimensions, some of which may be random.
load_case                   A `LoadCase`: a crack, a load and a temperature.
model, capacity             `JointModel.capacity`, which takes a load case to a `Capacity`.
models/                     How each type of joint answers that: laps and beams, or plates.
solver                      Many like joints, each solved from the nearest one that is known.
probability/                The probability of failure, by importance sampling.

Nothing here reads a config.
"""
