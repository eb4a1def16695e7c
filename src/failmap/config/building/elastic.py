"""A layer's shear modulus, which stands for its E or its nu: G = E / 2(1 + nu)."""

import math
from collections.abc import Iterator

from failmap.config import schema
from failmap.errors import InputError
from failmap.joint.material import Material
from failmap.numerics.ranges import POISSON

KEY = "materials.layer.shear_modulus"
ROUNDING = 0.02  # of G, between three values that are printed to two or three digits


def youngs_modulus(shear_modulus: float, nu: float) -> float:
    return 2 * (1 + nu) * shear_modulus


def with_one_modulus(given: schema.Layer) -> schema.Layer:
    """The layer with its nu and one modulus in place of two. It keeps E, unless only G scatters."""
    if not (given.E and given.shear_modulus):
        return given
    modulus, shear = given.E.value, given.shear_modulus.value
    implied = modulus / (2 * shear) - 1
    nu = min(max(implied, POISSON.low), POISSON.high) if given.nu is None else given.nu
    if not math.isclose(youngs_modulus(shear, nu), modulus, rel_tol=ROUNDING):
        start = f"is {given.shear_modulus.text}, which with an E of {given.E.text} gives nu = {implied:.3g}"
        if given.nu is None:
            raise InputError.out_of_range(
                KEY, f"{start}, but nu must be {POISSON}. Give one of the two moduli, with nu"
            )
        raise InputError.out_of_range(KEY, f"{start}, but nu is {nu:g}. Give two of the three")
    spare = "E" if given.shear_modulus.sd and not given.E.sd else "shear_modulus"
    return given.model_copy(update={"nu": nu, spare: None})


def assumptions(given: schema.Layer) -> Iterator[str]:
    if not given.shear_modulus:
        return
    if not (given.E or given.name) and given.nu is None:
        yield f"the layer's E follows from its shear_modulus with nu = {Material.nu:g}, as no nu is given"
    if given.E and given.E.sd and given.shear_modulus.sd:
        yield "the layer's two moduli are taken to scatter together, by the share that is given for E"
