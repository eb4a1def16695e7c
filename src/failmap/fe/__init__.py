"""Finite elements on scikit-fem. They share no numerics with `full_field`, so each checks the other.

Units are h = mu2 = tau_y = 1. The origin is the crack's tip, and the crack lies on y = 0, x < 0.
"""

from failmap.errors import missing_extra

try:
    import skfem  # noqa: F401
except ImportError:
    raise missing_extra("fe", "scikit-fem", "a finite element model") from None
