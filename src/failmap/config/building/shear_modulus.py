"""A layer's shear modulus, which stands for its E or for its nu: G = E / (2 (1 + nu))."""

import math
from collections.abc import Iterator

from failmap.config.definition import schema
from failmap.errors import InputError
from failmap.joint.material import Material
from failmap.numerics.ranges import POISSON

KEY = "materials.layer.shear_modulus"
ROUNDING = 0.02  # the relative error of G, between three values printed to two or three digits


def youngs_modulus(G: float, nu: float) -> float:
    """Return the E of an isotropic material, in the unit of G."""
    return 2 * (1 + nu) * G


def with_one_modulus(layer: schema.Layer) -> schema.Layer:
    """Return a layer that gives both E and G with one of them, and nu.

    It keeps E, unless only G scatters. An InputError says that the values contradict each other.
    """
    if not (layer.E and layer.shear_modulus):
        return layer
    E = layer.E
    G = layer.shear_modulus
    implied_nu = E.value / (2 * G.value) - 1
    nu = layer.nu
    if nu is None:
        nu = min(max(implied_nu, POISSON.low), POISSON.high)
    if not math.isclose(youngs_modulus(G.value, nu), E.value, rel_tol=ROUNDING):
        conflict = f"nu is {nu:g}. Give two of the three"
        if layer.nu is None:
            conflict = f"nu must be {POISSON}. Give one of the two moduli, with nu"
        raise InputError.out_of_range(
            KEY,
            f"is {G.text}, which with an E of {E.text} gives nu = {implied_nu:.3g}, but {conflict}",
        )
    dropped = "E" if G.sd and not E.sd else "shear_modulus"
    return layer.model_copy(update={"nu": nu, dropped: None})


def assumptions(layer: schema.Layer) -> Iterator[str]:
    """Yield a warning for each thing that is assumed in using a layer's shear modulus."""
    if not layer.shear_modulus:
        return
    if not (layer.E or layer.name) and layer.nu is None:
        yield (
            f"the adhesive's E follows from its shear_modulus with nu = {Material.nu:g}, as no nu "
            "is given"
        )
    if layer.E and layer.E.sd and layer.shear_modulus.sd:
        yield (
            "the adhesive's two moduli are taken to scatter together, with the coefficient of "
            "variation that is given for E"
        )
