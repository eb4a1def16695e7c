"""The curves of a specimen's figure. Forces are in N, lengths in mm, and stresses in MPa."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from failmap.assess.findings import Findings
from failmap.joint.capacity import FailureMode, value_or_none
from failmap.joint.models.specimen import SpecimenModel
from failmap.joint.solver import CapacitySolver
from failmap.numerics.ranges import Array
from failmap.render.csv_text import Columns
from failmap.specimens.bond.base import Bond

CRACK_COUNT = 10
#: A step of the load is halved, up to MAX_HALVINGS times, if it adds more than MAX_TRAVEL_STEP of
#: the whole travel, and is itself more than MIN_LOAD_STEP of the capacity.
MAX_HALVINGS = 3
MAX_TRAVEL_STEP = 0.1
MIN_LOAD_STEP = 4e-3


@dataclass(frozen=True)
class CapacityCurve:
    """The force at which a specimen fails in each way, at each crack length that was solved."""

    crack: Array
    bond: Array
    collapse: Array
    #: This is NaN where the bond fails first.
    substrate_yield: Array
    #: This is NaN if delamination is not estimated.
    delamination: Array
    #: This is True where `bond` is not the bond's own load, but that of a substrate's collapse.
    substrates_collapse: Array
    #: If an input has scatter, the 5th and the 95th percentile, with shape (2, cracks).
    band: Array | None = None

    @property
    def failure_load(self) -> Array:
        """The least of the forces at each crack length."""
        return np.fmin(self.bond, np.fmin(self.substrate_yield, self.delamination))

    def table(self) -> Columns:
        """Return the curves by the names of their columns."""
        columns = {
            "crack_length_mm": self.crack,
            "capacity_N": self.failure_load,
            "bond_capacity_N": np.where(self.substrates_collapse, np.nan, self.bond),
            "collapse_N": self.collapse,
        }
        if self.band is not None:
            columns["capacity_5pct_N"], columns["capacity_95pct_N"] = self.band
        if np.isfinite(self.delamination).any():
            columns["delamination_N"] = self.delamination
        return columns


@dataclass(frozen=True)
class BondStresses:
    """Peel and shear along the bond, with shape (2, x). The peak shear at failure is positive."""

    x: Array
    at_failure: Array
    #: The thermal stresses with no load, if there is a temperature change.
    locked_in: Array | None

    def table(self) -> Columns:
        """Return the stresses by the names of their columns."""
        peel, shear = self.at_failure
        columns = {"x_mm": self.x, "shear_stress_MPa": shear, "peel_stress_MPa": peel}
        if self.locked_in is not None:
            peel, shear = self.locked_in
            columns |= {"locked_in_shear_stress_MPa": shear, "locked_in_peel_stress_MPa": peel}
        return columns


@dataclass(frozen=True)
class TravelCurve:
    """The force and the displacement along it, from no load up to the capacity."""

    force: Array
    travel: Array

    def table(self) -> Columns:
        """Return the curve by the names of its columns."""
        return {"travel_mm": self.travel, "force_N": self.force}


def capacity_curve(model: SpecimenModel, joints: Sequence[Findings]) -> CapacityCurve:
    """Solve the first joint with a series of cracks. Unlike assumed cracks, they remove bond."""
    first = joints[0]
    load_case = first.load_case
    solver = CapacitySolver[float](
        lambda crack: (model, load_case.with_crack(crack)), start=first.capacity
    )
    wanted = _cracks_to_solve(model, joints).tolist()
    if load_case.crack_size in wanted and first.capacity:
        solver.solved[load_case.crack_size or 0.0] = first.capacity
    solver.solve_all(wanted)  # a crack that cannot be solved is left out

    cracks = sorted(solver.solved)
    capacities = [solver.solved[crack] for crack in cracks]
    return CapacityCurve(
        np.array(cracks),
        np.array([capacity.bond_failure_load for capacity in capacities]),
        np.array([model.collapse_load(load_case.with_crack(crack)) for crack in cracks]),
        np.array([capacity.substrate_yield_load for capacity in capacities], float),
        np.array([capacity.delamination_load for capacity in capacities], float),
        np.array(
            [capacity.failure_mode is FailureMode.SUBSTRATES_COLLAPSE for capacity in capacities]
        ),
    )


def _cracks_to_solve(model: SpecimenModel, joints: Sequence[Findings]) -> Array:
    """Return crack lengths that reach past the joints' cracks and critical cracks."""
    shortest, longest = model.crack_range()
    joint_cracks = [joint.crack_size for joint in joints]
    critical_cracks = [value_or_none(joint.critical_crack) or 0 for joint in joints]
    longest_marked = max(joint_cracks + critical_cracks)
    preferred_end = max(1.5 * longest_marked, 0.4 * longest)
    end = min(preferred_end, max(0.95 * longest, longest_marked), longest)

    fractions = np.linspace(0, 1, CRACK_COUNT)
    if model.body.specimen.assumed_cracks:  # a lap's curve starts at 0, where it changes fastest
        cracks = end * fractions**2
    else:
        start = 0.3 * (min(joint_cracks) or end / 10)
        cracks = start + (end - start) * fractions

    # The curve of a single joint passes through its crack. Only a crack of 0 replaces the first.
    crack = joint_cracks[0]
    if len(joints) == 1 and crack <= end:
        nearest = np.abs(cracks[1:] - crack).argmin() + 1 if crack else 0
        cracks[nearest] = crack
    return np.unique(cracks[(cracks == 0) | (cracks >= shortest)])


def stresses_and_travel(model: SpecimenModel, joint: Findings) -> tuple[BondStresses, TravelCurve]:
    """Solve a joint again, for its stresses with no load and for its path up to the capacity."""
    capacity = joint.capacity
    assert capacity and capacity.bond_failure
    design = model.design.with_layer(**capacity.weakest_properties).without_delamination()
    bond, _ = model.for_design(design).solve_bond(joint.load_case, capacity, None)
    loads = [0.0]
    if capacity.failure_load:
        loads = bond.curve_loads(capacity.failure_load)

    failure = capacity.bond_failure
    signs = np.array([[1], [failure.shear_sign]])
    locked_in = None
    if joint.load_case.delta_T:
        unloaded = bond.state(0).profile
        locked_in = signs * [np.interp(failure.x, unloaded.x, row) for row in unloaded.stresses]
    stresses = BondStresses(failure.x, signs * failure.stresses, locked_in)
    return stresses, _travel_curve(bond, np.array(loads))


def _travel_curve(bond: Bond, loads: Array) -> TravelCurve:
    """Return the travel under rising loads, with more of them where the curve flattens."""

    def displacements(loads: Array) -> Array:
        """They are solved from the greatest load down, as the state at failure is known."""
        return np.flip([bond.state(load).displacement for load in reversed(loads.tolist())])

    for _ in range(MAX_HALVINGS):
        steps = np.diff(displacements(loads))
        is_long = steps > MAX_TRAVEL_STEP * steps.sum()
        can_halve = np.diff(loads) > MIN_LOAD_STEP * loads[-1]
        midpoints = (loads[:-1] + loads[1:]) / 2
        loads = np.union1d(loads, midpoints[is_long & can_halve])
    return TravelCurve(loads, displacements(loads) - bond.state(0).displacement)
