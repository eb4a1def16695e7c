"""The strip-yield problem as one integral equation on the crack plane. See docs/theory/paper.md.

    kernel             the stiffness of the crack plane in Fourier space
    galerkin           the basis of exponentials, the quadrature and the linear solve

A centre crack, in the order of the computation:

    elastic_crack      one elastic crack, and its K calibration
    families           elastic cracks of every length in one joint
    path_integration   strip-yield load paths, integrated from those elastic cracks
    paths              the strength, or the toughness required, read from the load paths

A semi-infinite crack:

    semi_infinite      the elastic crack, at any height in the layer
    plastic_zone       its strip-yield zone
"""
