"""The strength of cracked adhesive joints. See docs/api.md.

>>> import failmap
>>> result = failmap.strength(failmap.Joint(modulus_ratio=100), a_over_h=10, ls_over_h=0.1)
>>> print(f"{result.tau_f_over_tau_y:.4f}", result.regime, result.status)
0.4231 C ok
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from failmap.errors import FailmapError, FailmapWarning, InputError, SolveError

if TYPE_CHECKING:
    from failmap.api.configs import Config, assess, assess_many, figure, fit, load, size, table
    from failmap.api.ratios import k_calibration, mode_mix, plastic_zone, required_ls, strength, tip_stress
    from failmap.mechanics import crack_tip
    from failmap.mechanics.joint import Joint, dundurs
    from failmap.mechanics.regimes import Regimes
    from failmap.models.centre_crack import Strength
    from failmap.reports.assessment import Assessment
    from failmap.reports.fit import Fit
    from failmap.reports.sizing import Sizing

__version__ = "1.2.1"
__all__ = [
    "Assessment", "Config", "FailmapError", "FailmapWarning", "Fit", "InputError", "Joint", "Regimes", "Sizing",
    "SolveError", "Strength", "assess", "assess_many", "crack_tip", "dundurs", "figure", "fit", "k_calibration",
    "load", "mode_mix", "plastic_zone", "required_ls", "size", "strength", "table", "tip_stress",
]  # fmt: skip

# Each name is imported on first use, so that the command starts quickly, and sets up BLAS before NumPy loads.
_HOMES = {
    "api.configs": ("Config", "assess", "assess_many", "figure", "fit", "load", "size", "table"),
    "api.ratios": ("k_calibration", "mode_mix", "plastic_zone", "required_ls", "strength", "tip_stress"),
    "mechanics.joint": ("Joint", "dundurs"),
    "mechanics.regimes": ("Regimes",),
    "models.centre_crack": ("Strength",),
    "reports.assessment": ("Assessment",),
    "reports.fit": ("Fit",),
    "reports.sizing": ("Sizing",),
}


def __getattr__(name: str) -> Any:
    if name == "crack_tip":
        return import_module("failmap.mechanics.crack_tip")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"failmap.{home}"), name)
    raise AttributeError(f"module 'failmap' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
