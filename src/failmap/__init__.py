"""Shear strength of a cracked adhesive layer. See docs/api.md.

>>> import failmap
>>> result = failmap.strength(failmap.Joint(modulus_ratio=100), a_over_h=10, ls_over_h=0.1)
>>> print(f"{result.tau_f_over_tau_y:.4f}", result.regime, result.status)
0.4231 C ok
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from failmap.errors import FailmapError, InputError, SolveError

if TYPE_CHECKING:
    from failmap.api import k_calibration, mode_mix, plastic_zone, required_ls, strength, tip_stress
    from failmap.mechanics import crack_tip
    from failmap.mechanics.joint import Joint, dundurs
    from failmap.mechanics.regimes import Regimes
    from failmap.models.base import Strength

__version__ = "1.0.0"
__all__ = [
    "FailmapError",
    "InputError",
    "Joint",
    "Regimes",
    "SolveError",
    "Strength",
    "crack_tip",
    "dundurs",
    "k_calibration",
    "mode_mix",
    "plastic_zone",
    "required_ls",
    "strength",
    "tip_stress",
]


def __getattr__(name: str) -> Any:
    # NumPy loads on first use, so that the command can limit BLAS's threads before it does.
    if name in __all__:
        return getattr(import_module("failmap.api"), name)
    raise AttributeError(f"module 'failmap' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
