"""A family of joints whose capacity is a formula, so that every cell of a map can be checked."""

from types import SimpleNamespace

from failmap.config.units import LENGTH
from failmap.config.variables import Variable
from failmap.design.family import JointFamily
from failmap.errors import InputError, SolveError
from failmap.joint.capacity import Capacity, FailureMode
from failmap.joint.load_case import LoadCase
from failmap.joint.models.bonded import COLLAPSE_RATIO

UNSOLVED = "unsolved"


class Formula(JointFamily):
    """`loads` gives the loads of crack growth, of the bond's collapse and of substrate yield.

    It may give None for no joint, or UNSOLVED for one whose solve fails.
    """

    def __init__(self, loads, count, force):
        self.loads, self.force, self.solves = loads, force, 0
        self.variables = tuple(
            Variable(f"geometry.{name}", LENGTH) for name in ("overlap", "thickness")[:count]
        )

    def capacity(self, values):
        if self.loads(*values) == UNSOLVED:
            raise SolveError("it did not converge")
        cracks, limit, yields = self.loads(*values)
        strength = min(cracks, limit)
        bond_mode = (
            FailureMode.COLLAPSE if strength > COLLAPSE_RATIO * limit else FailureMode.TOUGHNESS
        )
        mode_loads = (
            (FailureMode.TOUGHNESS, cracks),
            (FailureMode.COLLAPSE, limit),
            (FailureMode.SUBSTRATES, yields),
        )
        return Capacity(
            strength,
            min(strength, yields),
            FailureMode.SUBSTRATES if yields < strength else bond_mode,
            "ok",
            "",
            mode_loads,
        )

    def member(self, values):
        if self.loads(*values) is None:
            raise InputError(f"geometry.overlap is {values[0]} mm, which does not fit")

        def capacity(*_):
            self.solves += 1
            return self.capacity(values)

        design = SimpleNamespace(
            specimen=True,
            modes=(),
            bounded_properties=[],
            crack_size=lambda _: 1,
            dimensions=SimpleNamespace(half_width=1),
        )
        model = SimpleNamespace(
            design=design, capacity=capacity, applied_load=lambda load_case: load_case.force
        )
        model.collapse_load = lambda _: self.loads(*values)[1]
        return SimpleNamespace(model=model, design=design, load_case=self.load_case(values))

    def load_case(self, values):
        return LoadCase(force=self.force)

    def with_probability(self, member, findings):
        raise AssertionError("nothing scatters")
