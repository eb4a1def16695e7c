"""Finite elements on scikit-fem. They share no numerics with `full_field`, so each checks the other.

Units are h = mu2 = tau_y = 1. The origin is the crack's tip, and the crack lies on y = 0, x < 0.
"""
