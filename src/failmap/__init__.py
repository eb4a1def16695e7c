"""The strength of cracked adhesive joints. See docs/reference/api.md.

>>> import failmap
>>> result = failmap.strength(failmap.Joint(modulus_ratio=100), a_over_h=10, ls_over_h=0.1)
>>> print(f"{result.tau_f_over_tau_y:.4f}", result.regime, result.status)
0.4231 C ok
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from failmap.errors import FailmapError, FailmapWarning, InputError, SolveError

if TYPE_CHECKING:
    from failmap.api.configs import Config, assess, assess_many, figure, fit, load, size, table
    from failmap.api.ratios import (
        k_calibration,
        mode_mix,
        plastic_zone,
        required_ls,
        strength,
        tip_stress,
    )
    from failmap.assess.result import Assessment
    from failmap.design.size.result import Sizing
    from failmap.fit.result import Fit
    from failmap.sandwich.models.centre_crack import Strength
    from failmap.sandwich.parameters import Joint, dundurs
    from failmap.sandwich.regimes import Regimes

__version__ = "1.4.0"
__all__ = [
    "Assessment",
    "Config",
    "FailmapError",
    "FailmapWarning",
    "Fit",
    "InputError",
    "Joint",
    "Regimes",
    "Sizing",
    "SolveError",
    "Strength",
    "assess",
    "assess_many",
    "crack_tip",
    "dundurs",
    "figure",
    "fit",
    "k_calibration",
    "load",
    "mode_mix",
    "plastic_zone",
    "required_ls",
    "size",
    "strength",
    "table",
    "tip_stress",
]

# Each name is imported on first use, so that the command starts quickly and can set up BLAS before
# NumPy loads.
_NAMES_BY_MODULE = {
    "api.configs": ("Config", "assess", "assess_many", "figure", "fit", "load", "size", "table"),
    "api.ratios": (
        "k_calibration",
        "mode_mix",
        "plastic_zone",
        "required_ls",
        "strength",
        "tip_stress",
    ),
    "sandwich.parameters": ("Joint", "dundurs"),
    "sandwich.regimes": ("Regimes",),
    "sandwich.models.centre_crack": ("Strength",),
    "assess.result": ("Assessment",),
    "design.size.result": ("Sizing",),
    "fit.result": ("Fit",),
}


def __getattr__(name: str) -> Any:
    if name == "crack_tip":
        return import_module("failmap.sandwich.crack_tip")
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"failmap.{module}"), name)
    raise AttributeError(f"module 'failmap' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


class _Package(ModuleType):
    """Keeps `failmap.assess` and `failmap.fit` as functions, although folders have those names.

    Python would otherwise bind each name to its folder when that is first imported. Code reaches
    the folders as usual, by `from failmap.fit import ...`.
    """

    def __setattr__(self, name: str, value: object) -> None:
        if not (name in ("assess", "fit") and isinstance(value, ModuleType)):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package
