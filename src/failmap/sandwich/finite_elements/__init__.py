"""Finite element models of the sandwich. They share no numerics with `full_field`, and so check it.

Units are h = mu2 = tau_y = 1. The origin is the crack's tip, and the crack lies on y = 0, x < 0.

    mesh             graded quadrilaterals around the tip
    body             the element, assembly and static condensation
    cracked_bodies   the meshes and boundary conditions of the paper's two geometries
    elastic          the elastic solution, and K from the J integral
    strip_yield      the load path of a strip-yield zone
    von_mises        the stress update at a Gauss point
    j2               the load path of an elastic, ideally plastic layer
    postprocessing   the slip at the tip and the plastic zone's outline, from a J2 solution
"""
