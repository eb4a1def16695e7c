"""A specimen's capacity against its crack, the stresses along its bond, and its travel."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from failmap.assess.findings import Findings
from failmap.joint.capacity import FailureMode, value_or_none
from failmap.joint.models.specimen import SpecimenModel
from failmap.joint.solver import CapacitySolver
from failmap.numerics.ranges import Array
from failmap.specimens.bond import Bond

SOLVED = 10
STRIDE, HALVINGS = 0.1, 3  # of the whole travel, the most between two points; and the tries at that


@dataclass(frozen=True)
class CapacityCurve:
    """Forces in N against a in mm, at the cracks that were solved."""

    crack: Array
    bond: Array
    collapse: Array
    #: NaN where the bond fails first.
    substrate_yield: Array
    #: NaN if it is not estimated.
    delamination: Array
    #: Where `bond` is the load at which a substrate yields throughout, and so not the bond's own.
    substrates_collapse: Array
    #: With scatter: rows of the 5th and the 95th percentile.
    band: Array | None = None

    @property
    def credited(self) -> Array:
        return np.fmin(self.bond, np.fmin(self.substrate_yield, self.delamination))

    def table(self) -> dict[str, Array]:
        found = {
            "crack_length_mm": self.crack,
            "capacity_N": self.credited,
            "bond_capacity_N": np.where(self.substrates_collapse, np.nan, self.bond),
            "collapse_N": self.collapse,
        }
        if self.band is not None:
            found["capacity_5pct_N"], found["capacity_95pct_N"] = self.band
        if np.isfinite(self.delamination).any():
            found["delamination_N"] = self.delamination
        return found


@dataclass(frozen=True)
class Stresses:
    """Along the bond, as rows of peel and shear in MPa. The greatest shear at failure is positive."""

    x: Array
    at_failure: Array
    #: With no load, if there is a change of temperature.
    locked_in: Array | None

    def table(self) -> dict[str, Array]:
        found = {
            "x_mm": self.x,
            "shear_stress_MPa": self.at_failure[1],
            "peel_stress_MPa": self.at_failure[0],
        }
        if self.locked_in is not None:
            found["locked_in_shear_stress_MPa"], found["locked_in_peel_stress_MPa"] = (
                self.locked_in[::-1]
            )
        return found


@dataclass(frozen=True)
class Travel:
    """The load and the displacement along it, from no load to the capacity."""

    force: Array
    travel: Array

    def table(self) -> dict[str, Array]:
        return {"travel_mm": self.travel, "force_N": self.force}


def loading(model: SpecimenModel, joint: Findings) -> tuple[Stresses, Travel]:
    assert joint.capacity
    weakest = model.for_design(
        model.design.with_layer(**joint.capacity.weakest_properties).without_delamination()
    )
    bond, _ = weakest.solve_bond(joint.load_case, joint.capacity, None)
    loads = bond.loads(joint.capacity.failure_load) if joint.capacity.failure_load else [0.0]
    return _stresses(bond, joint), _travel(bond, np.array(loads))


def _travel(bond: Bond, loads: Array) -> Travel:
    """With more loads where the curve flattens, and so takes long strides."""

    def under(loads: Array) -> Array:
        return np.array([bond.state(load).displacement for load in loads[::-1].tolist()])[::-1]

    for _ in range(HALVINGS):
        strides = np.diff(under(loads))
        is_long = (strides > STRIDE * strides.sum()) & (np.diff(loads) > 4e-3 * loads[-1])
        loads = np.union1d(loads, (loads[:-1] + loads[1:])[is_long] / 2)
    return Travel(loads, under(loads) - bond.state(0).displacement)


def _stresses(bond: Bond, joint: Findings) -> Stresses:
    assert joint.capacity and joint.capacity.bond_failure
    failure = joint.capacity.bond_failure
    signs = np.array([[1], [failure.shear_sign]])
    if not joint.load_case.delta_T:
        return Stresses(failure.x, signs * failure.stresses, None)
    unloaded = bond.state(0)
    locked_in = np.array([np.interp(failure.x, unloaded.x, each) for each in unloaded.stresses])
    return Stresses(failure.x, signs * failure.stresses, signs * locked_in)


def cracks(model: SpecimenModel, joints: Sequence[Findings]) -> Array:
    """Out to past the joints' cracks and critical cracks. They are closer where they are short."""
    shortest, longest = model.crack_range()
    sizes = [each.crack_size for each in joints]
    sizes += [value_or_none(each.margins.critical_crack) or 0 for each in joints if each.margins]
    end = min(max(1.5 * max(sizes), 0.4 * longest), max(0.95 * longest, *sizes), longest)
    start = (
        0 if model.build.specimen.assumed_cracks else 0.3 * (min(sizes[: len(joints)]) or end / 10)
    )
    found = start + (end - start) * np.linspace(0, 1, SOLVED) ** (2 if start == 0 else 1)
    if (
        len(joints) == 1 and joints[0].crack_size <= end
    ):  # so that the curve passes through its crack
        found[
            np.abs(found[1:] - joints[0].crack_size).argmin() + 1 if joints[0].crack_size else 0
        ] = joints[0].crack_size
    return np.unique(found[(found == 0) | (found >= shortest)])


def capacity_curve(model: SpecimenModel, joints: Sequence[Findings]) -> CapacityCurve:
    """Of cracks that are given, and so lie within the overlap."""
    first = joints[0]
    solver = CapacitySolver[float](lambda crack: (model, first.load_case.with_crack(crack)))
    for crack in cracks(model, joints).tolist():
        if crack == first.load_case.crack_size and first.capacity:
            solver.solved[crack] = first.capacity
        solver.solve(crack)  # a crack that cannot be solved is left out
    solved = solver.solved
    load_cases, found = [first.load_case.with_crack(crack) for crack in solved], solved.values()
    return CapacityCurve(
        np.array(list(solved)),
        np.array([each.bond_failure_load for each in found]),
        np.array([model.collapse_load(load_case) for load_case in load_cases]),
        np.array([each.substrate_yield_load for each in found], float),
        np.array([each.delamination_load for each in found], float),
        np.array([each.failure_mode is FailureMode.SUBSTRATES_COLLAPSE for each in found]),
    )
