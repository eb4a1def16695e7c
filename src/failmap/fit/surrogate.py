"""Quick estimates of some joints' strengths, for any values of their layer's properties.

A point x holds the logarithms of the fitted properties. The estimate has two parts.

1. A scaled load path. Each joint's energy release rate G is solved once, against its load. If the
   yield stress in the chief mode is multiplied by k, then the loads along that path are multiplied
   by k and G by k^2. The strength is the load at which G meets the criterion of crack growth. This
   is exact for a centre crack, and may be far off for any other joint.

2. A multiquadric correction (Hardy, 1971), which interpolates the error of the first part in
   ln(strength) at the points x_j where the joint was solved directly:

       correction(x) = b + sum of w_j sqrt(|x - x_j|^2 + c^2),    sum of w_j = 0.

   As the weights add up to 0, the correction levels off far from every solve.

Whoever relies on an estimate must confirm it with `FitSurrogate.solve`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from failmap.fit.measurements import Measurement
from failmap.joint.capacity import Capacity
from failmap.joint.load_case import LoadCase
from failmap.joint.material import TOUGHNESS_NAMES, YIELDS
from failmap.joint.model import JointModel
from failmap.joint.solver import CapacitySolver
from failmap.numerics import load_scale
from failmap.numerics.ranges import Array, Index
from failmap.progress import Watcher
from failmap.specimens.laws.criteria import Toughness

#: A load path has 2**BISECTIONS + 1 points, so that this many bisections find one segment of it.
BISECTIONS = 8
#: How far a path reaches below and above the joint's typical load, on the `load_scale`.
REACH_BELOW = 6.0
REACH_ABOVE = 2.0
#: A path goes on to collapse if the typical load is above this, which is 5% of the collapse load.
NEAR_COLLAPSE = -3

#: In a distance between points, a yield stress has the weight 1, and any other property has this.
MINOR_WEIGHT = 0.3
#: The multiquadric's shape parameter c.
SHAPE_PARAMETER = 0.1
#: A solve replaces an earlier one that is nearer than this, to keep the interpolation well posed.
MIN_SPACING = 0.01


def _load_path(model: JointModel, joint: Measurement) -> tuple[Array, Array]:
    """Return ln of some rising loads, and G under each, with shape (loads, 2 ends, 2 modes).

    A few loads are solved, and the rest are interpolated. The first and the last point lie beyond
    those that are solved, and take G as proportional to the square of the load.
    """
    from scipy.interpolate import PchipInterpolator

    load_case = joint.case.load_case
    collapse_load = model.collapse_load(load_case)
    can_collapse = math.isfinite(collapse_load)
    typical = load_scale.logit(joint.load, collapse_load)
    low = typical - REACH_BELOW
    high = typical + REACH_ABOVE
    if can_collapse:
        low = min(low, -REACH_BELOW)
        if typical > NEAR_COLLAPSE:
            high = load_scale.MAX_LOGIT
    nodes = load_scale.nodes(low, high, model.load_step, can_collapse)
    G = model.energy_release_rates(load_case, load_scale.load(nodes, collapse_load)).reshape(-1, 4)

    # Interpolate ln of the total G, and the share of it in each mode at each end.
    total = np.maximum(G.sum(axis=1, keepdims=True), 1e-30)
    interpolant = PchipInterpolator(nodes, np.column_stack([np.log(total), G / total]))
    fine_indices = np.linspace(0, nodes.size - 1, 2**BISECTIONS - 1)
    fine_nodes = np.interp(fine_indices, np.arange(nodes.size), nodes)
    ln_total, shares = np.hsplit(interpolant(fine_nodes), [1])
    G = np.maximum(np.exp(ln_total) * shares, 0)  # rounding may take an absent mode below 0
    loads = load_scale.load(fine_nodes, collapse_load)

    last_load = collapse_load if can_collapse else 1e6 * loads[-1]
    G = np.vstack([1e-12 * G[0], G, G[-1] * (last_load / loads[-1]) ** 2])
    return np.log([1e-6 * loads[0], *loads, last_load]), G.reshape(-1, 2, 2)


@dataclass(frozen=True, eq=False)
class _Trial:
    """The point of one direct solve of a joint.

    No two trials are equal, so the solver solves a repeated point again. It then starts from the
    earlier solution, and a strength may depend slightly on its start.
    """

    x: Array
    #: The row of x among the centres of the multiquadrics.
    centre: int
    collapse_load: float


class DirectSolve(NamedTuple):
    """What a direct solve of a joint gives."""

    ln_strength: float
    capacity: Capacity
    collapse_load: float


class FitSurrogate:
    """Estimates ln of the strength of each of the `joints`, as a function of ln of the properties.

    `names` are the layer's fields that are fitted. The load of each joint is a typical failure
    load, which places its load path. A joint is referred to by its index.
    """

    def __init__(
        self, joints: Sequence[Measurement], names: Sequence[str], start: Array, watcher: Watcher
    ) -> None:
        self.joints = joints
        self.names = names
        self._metric = np.where(np.isin(names, YIELDS), 1, MINOR_WEIGHT)
        self._solvers = [self._new_solver(joint) for joint in range(len(joints))]
        # The joints share the centres x_j. A joint's weight is 0 at any where it has no solve.
        self._centres = np.zeros((0, len(names)))
        self._weights = np.zeros((0, len(joints)))
        self._offsets = np.zeros(len(joints))
        self.solve_paths(start, watcher)

    def solve_paths(self, start: Array, watcher: Watcher) -> None:
        """Solve every joint's load path with the properties at `start`. Direct solves are kept."""
        self.start = start
        ln_loads = []
        release_rates = []
        parameter_names = []
        parameters = []
        is_bk = []
        for index, joint in enumerate(self.joints):
            model = self._bond_model(index, start)
            path_ln_loads, G = _load_path(model, joint)
            ln_loads.append(path_ln_loads)
            release_rates.append(G)
            watcher.advance()

            # Four parameters scale a path: the chief yield stress, G_Ic, G_IIc and the exponent.
            design = model.design
            toughness_names = [TOUGHNESS_NAMES[mode] for mode in design.stand_in_modes]
            names = [design.active_properties[0], *toughness_names, design.layer.exponent_name]
            parameter_names.append(names)
            parameters.append([getattr(design.layer, name) for name in names])
            is_bk.append([design.toughnesses.is_bk])

        self._ln_loads = np.array(ln_loads)
        self._release_rates = np.array(release_rates)
        self._parameters = np.array(parameters)
        self._is_bk = np.array(is_bk)
        # This is 1 where a property is a joint's parameter, with shape (properties, joints, 4).
        self._incidence = np.equal.outer(self.names, parameter_names).astype(float)
        for index in range(len(self.joints)):
            self._fit_correction(index)

    def ln_strengths(self, points: Array) -> Array:
        """Return the estimates, with shape (points, joints). None is above its path's end."""
        uncorrected, ln_path_ends = self._from_paths(points)
        corrections = self._multiquadrics(points, self._centres) @ self._weights + self._offsets
        return np.minimum(uncorrected + corrections, ln_path_ends)

    def solve(self, joint: int, x: Array) -> DirectSolve:
        """Solve one joint directly at x, and correct its estimates by the result.

        An InputError says that the model does not cover the joint with these properties.
        """
        solver = self._solvers[joint]
        earlier_trials = list(solver.solved)
        gaps = self._gaps(earlier_trials, x)

        multiquadrics = self._multiquadrics(x[None], self._centres)[0]
        correction = multiquadrics @ self._weights[:, joint] + self._offsets[joint]
        guess = math.exp(self._from_path(joint, x[None]).item() + correction)

        # Joints that are solved in turn at one point share a centre.
        is_new_centre = not np.array_equal(self._centres[-1:], x[None])
        centre = len(self._centres) if is_new_centre else len(self._centres) - 1
        load_case = self.joints[joint].case.load_case
        trial = _Trial(x, centre, self._bond_model(joint, x).collapse_load(load_case))
        capacity = solver.capacity(trial, guess)

        if gaps.min(initial=np.inf) < MIN_SPACING:
            del solver.solved[earlier_trials[gaps.argmin()]]
        if is_new_centre:
            self._centres = np.vstack([self._centres, x])
            self._weights = np.vstack([self._weights, np.zeros(len(self.joints))])
        self._fit_correction(joint)
        return DirectSolve(self._solved_ln_strength(joint, trial), capacity, trial.collapse_load)

    def distances(self, points: Array, others: Array) -> Array:
        """Return the weighted Euclidean distances, with shape (points, others)."""
        return np.linalg.norm((points[:, None] - others) * self._metric, axis=-1)

    def distance_to_solve(self, joint: int, x: Array) -> float:
        """Return the distance from x to a joint's nearest direct solve; infinity if it has none."""
        return self._gaps(list(self._solvers[joint].solved), x).min(initial=np.inf)

    def _gaps(self, trials: Sequence[_Trial], x: Array) -> Array:
        """Return the distance of each trial from x."""
        return self.distances(x[None], self._centres[[trial.centre for trial in trials]])[0]

    def _bond_model(self, joint: int, x: Array) -> JointModel:
        """Return a joint's model with the properties at x. Its laminates cannot delaminate."""
        case = self.joints[joint].case
        properties = dict(zip(self.names, np.exp(x).tolist(), strict=True))
        return case.model.for_design(case.design.with_layer(**properties).without_delamination())

    def _new_solver(self, joint: int) -> CapacitySolver[_Trial]:
        def joint_at(trial: _Trial) -> tuple[JointModel, LoadCase]:
            return self._bond_model(joint, trial.x), self.joints[joint].case.load_case

        return CapacitySolver(joint_at, lambda solved, trial: self._gaps(solved, trial.x))

    def _solved_ln_strength(self, joint: int, trial: _Trial) -> float:
        """Return ln of the strength that a direct solve gave."""
        strength = min(self._solvers[joint].solved[trial].bond_failure_load, trial.collapse_load)
        # A temperature change may leave no strength at all, and the logarithm must stay finite.
        return math.log(max(strength, 1e-3 * self.joints[joint].load))

    def _from_paths(self, points: Array, selection: slice = slice(None)) -> tuple[Array, Array]:
        """Return ln of the strengths by the scaled paths alone, and ln of the paths' last loads.

        Both have shape (points, joints), for a `selection` of the joints.
        """
        joints = np.arange(len(self.joints))[selection]
        ln_factors = np.tensordot(points - self.start, self._incidence[:, selection], 1)
        ln_k = ln_factors[..., 0]
        parameters = self._parameters[selection] * np.exp(ln_factors)
        _, G_Ic, G_IIc, exponent = np.moveaxis(parameters, -1, 0)[..., None]
        criterion = Toughness(G_Ic, G_IIc, exponent, self._is_bk[selection])

        def ln_failure_index(path_index: Index) -> Array:
            at_both_ends = criterion.failure_index(self._release_rates[joints, path_index])
            return np.log(np.maximum(at_both_ends.max(axis=-1), 1e-300)) + 2 * ln_k

        # Bisect for the last point of each path at which the crack does not yet grow.
        last_safe = np.zeros(ln_k.shape, np.intp)
        for power in reversed(range(BISECTIONS)):
            middle = last_safe + 2**power
            last_safe = np.where(ln_failure_index(middle) < 0, middle, last_safe)

        # Interpolate along the next segment, to a failure index of 1.
        below = ln_failure_index(last_safe)
        above = ln_failure_index(last_safe + 1)
        fraction = np.clip(-below / np.maximum(above - below, 1e-12), 0, 1)
        ln_safe_load = self._ln_loads[joints, last_safe]
        rise = self._ln_loads[joints, last_safe + 1] - ln_safe_load
        return ln_k + ln_safe_load + fraction * rise, ln_k + self._ln_loads[joints, -1]

    def _from_path(self, joint: int, points: Array) -> Array:
        """Return ln of one joint's strength at each point, by its scaled path alone."""
        ln_strengths, _ = self._from_paths(points, slice(joint, joint + 1))
        return ln_strengths[:, 0]

    def _multiquadrics(self, points: Array, centres: Array) -> Array:
        """Return sqrt(|x - x_j|^2 + c^2), with shape (points, centres)."""
        return np.hypot(self.distances(points, centres), SHAPE_PARAMETER)

    def _fit_correction(self, joint: int) -> None:
        """Set a joint's weights and offset, so that its estimates match its direct solves."""
        trials = self._solvers[joint].solved
        if not trials:
            return
        centres = [trial.centre for trial in trials]
        points = self._centres[centres]
        ln_strengths = [self._solved_ln_strength(joint, trial) for trial in trials]
        errors = ln_strengths - self._from_path(joint, points)

        # A little smoothing keeps the system regular where solves lie close together.
        kernel = self._multiquadrics(points, points) - 1e-6 * np.eye(len(trials))
        ones = np.ones((len(trials), 1))
        solution = np.linalg.solve(np.block([[kernel, ones], [ones.T, 0]]), np.append(errors, 0))
        self._weights[:, joint] = 0
        self._weights[centres, joint] = solution[:-1]
        self._offsets[joint] = solution[-1]
