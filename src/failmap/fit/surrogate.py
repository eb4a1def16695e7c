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
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from failmap import parallel, progress
from failmap.fit.measurements import Measurement
from failmap.joint.capacity import Capacity
from failmap.joint.design import JointDesign
from failmap.joint.load_case import LoadCase
from failmap.joint.material import TOUGHNESS_NAMES, YIELDS
from failmap.joint.model import JointModel
from failmap.joint.solver import NotConverged, Unsolved, attempt_all, solve_from
from failmap.numerics import load_scale, pchip
from failmap.numerics.ranges import Array, Index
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


def _load_path(model: JointModel, load_case: LoadCase, typical_load: float) -> tuple[Array, Array]:
    """Return ln of some rising loads, and G under each, with shape (loads, 2 ends, 2 modes).

    A few loads are solved, and the rest are interpolated. The first and the last point lie beyond
    those that are solved, and take G as proportional to the square of the load.
    """
    collapse_load = model.collapse_load(load_case)
    can_collapse = math.isfinite(collapse_load)
    typical = load_scale.logit(typical_load, collapse_load)
    low = typical - REACH_BELOW
    high = typical + REACH_ABOVE
    if can_collapse:
        low = min(low, -REACH_BELOW)
        if typical > NEAR_COLLAPSE:
            high = load_scale.MAX_LOGIT
    nodes = load_scale.nodes(low, high, model.load_step, can_collapse)
    G = model.energy_release_rates(load_case, load_scale.load(nodes, collapse_load)).reshape(-1, 4)
    progress.solved()

    # Interpolate ln of the total G, and the share of it in each mode at each end.
    total = np.maximum(G.sum(axis=1, keepdims=True), 1e-30)
    at_nodes = np.column_stack([np.log(total), G / total])
    fine_indices = np.linspace(0, nodes.size - 1, 2**BISECTIONS - 1)
    fine_nodes = np.interp(fine_indices, np.arange(nodes.size), nodes)
    ln_total, shares = np.hsplit(pchip.interpolate(nodes, at_nodes, fine_nodes), [1])
    G = np.maximum(np.exp(ln_total) * shares, 0)  # rounding may take an absent mode below 0
    loads = load_scale.load(fine_nodes, collapse_load)

    last_load = collapse_load if can_collapse else 1e6 * loads[-1]
    G = np.vstack([1e-12 * G[0], G, G[-1] * (last_load / loads[-1]) ** 2])
    return np.log([1e-6 * loads[0], *loads, last_load]), G.reshape(-1, 2, 2)


class DirectSolve(NamedTuple):
    """What a direct solve of a joint gives."""

    ln_strength: float
    capacity: Capacity
    collapse_load: float


def _direct_solve(
    model: JointModel,
    design: JointDesign,
    load_case: LoadCase,
    typical_load: float,
    near: Capacity | None,
    guess: float,
) -> DirectSolve:
    model = model.for_design(design)
    capacity = solve_from(model, load_case, near, guess)
    collapse_load = model.collapse_load(load_case)
    strength = min(capacity.bond_failure_load, collapse_load)
    # A temperature change may leave no strength at all, and the logarithm must stay finite.
    return DirectSolve(math.log(max(strength, 1e-3 * typical_load)), capacity, collapse_load)


class _Trial(NamedTuple):
    """A direct solve of a joint, and the row of its point among the multiquadrics' centres."""

    centre: int
    solve: DirectSolve


class FitSurrogate:
    """Estimates ln of the strength of each of the `joints`, as a function of ln of the properties.

    `names` are the layer's fields that are fitted. The load of each joint is a typical failure
    load, which places its load path. A joint is referred to by its index.
    """

    def __init__(self, joints: Sequence[Measurement], names: Sequence[str], start: Array) -> None:
        self.joints = joints
        self.names = names
        self._metric = np.where(np.isin(names, YIELDS), 1, MINOR_WEIGHT)
        self._trials: list[list[_Trial]] = [[] for _ in joints]
        # The joints share the centres x_j. A joint's weight is 0 at any where it has no solve.
        self._centres = np.zeros((0, len(names)))
        self._weights = np.zeros((0, len(joints)))
        self._offsets = np.zeros(len(joints))
        self.solve_paths(start)

    def solve_paths(self, start: Array) -> None:
        """Solve every joint's load path with the properties at `start`. Direct solves are kept."""
        self.start = start
        ln_loads = []
        release_rates = []
        parameter_names = []
        parameters = []
        is_bk = []
        models = [
            joint.case.model.for_design(self._bond_design(index, start))
            for index, joint in enumerate(self.joints)
        ]
        paths = parallel.run_all(
            partial(_load_path, model, joint.case.load_case, joint.load)
            for model, joint in zip(models, self.joints, strict=True)
        )
        for model, (path_ln_loads, G) in zip(models, paths, strict=True):
            ln_loads.append(path_ln_loads)
            release_rates.append(G)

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

    def solve(self, requests: Sequence[tuple[int, Array]]) -> list[DirectSolve | Unsolved]:
        """Solve some joints directly, each at its own point x, and correct their estimates.

        A joint that the model does not cover with those properties is `Unsolved`.
        """
        calls = [self._call(joint, x) for joint, x in requests]
        outcomes = attempt_all(calls)
        for (joint, x), outcome in zip(requests, outcomes, strict=True):
            if isinstance(outcome, NotConverged):
                raise outcome.error
            if isinstance(outcome, DirectSolve):
                self._record(joint, x, outcome)
        return list(outcomes)

    def _call(self, joint: int, x: Array) -> Callable[[], DirectSolve]:
        """Return the solve of a joint at x, from its nearest earlier solve and its estimate."""
        trials = self._trials[joint]
        near = None
        if trials:
            near = trials[self._gaps(trials, x).argmin()].solve.capacity
        multiquadrics = self._multiquadrics(x[None], self._centres)[0]
        correction = multiquadrics @ self._weights[:, joint] + self._offsets[joint]
        guess = math.exp(self._from_path(joint, x[None]).item() + correction)
        test = self.joints[joint]
        return partial(
            _direct_solve,
            test.case.model,
            self._bond_design(joint, x),
            test.case.load_case,
            test.load,
            near,
            guess,
        )

    def _record(self, joint: int, x: Array, solve: DirectSolve) -> None:
        trials = self._trials[joint]
        gaps = self._gaps(trials, x)
        if gaps.min(initial=np.inf) < MIN_SPACING:
            del trials[gaps.argmin()]
        # Joints that are solved in turn at one point share a centre.
        if not np.array_equal(self._centres[-1:], x[None]):
            self._centres = np.vstack([self._centres, x])
            self._weights = np.vstack([self._weights, np.zeros(len(self.joints))])
        trials.append(_Trial(len(self._centres) - 1, solve))
        self._fit_correction(joint)

    def distances(self, points: Array, others: Array) -> Array:
        """Return the weighted Euclidean distances, with shape (points, others)."""
        return np.linalg.norm((points[:, None] - others) * self._metric, axis=-1)

    def distance_to_solve(self, joint: int, x: Array) -> float:
        """Return the distance from x to a joint's nearest direct solve; infinity if it has none."""
        return self._gaps(self._trials[joint], x).min(initial=np.inf)

    def _gaps(self, trials: Sequence[_Trial], x: Array) -> Array:
        """Return the distance of each trial from x."""
        return self.distances(x[None], self._centres[[trial.centre for trial in trials]])[0]

    def _bond_design(self, joint: int, x: Array) -> JointDesign:
        """Return a joint's design with the properties at x. Its laminates cannot delaminate."""
        properties = dict(zip(self.names, np.exp(x).tolist(), strict=True))
        return self.joints[joint].case.design.with_layer(**properties).without_delamination()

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

        all_rates = self._release_rates.reshape(-1, 2, 2)
        path_starts = joints * self._release_rates.shape[1]
        k_squared = np.exp(2 * ln_k)

        def failure_index(path_index: Index) -> Array:
            at_ends = criterion.failure_index(all_rates.take(path_starts + path_index, axis=0))
            return np.asarray(k_squared * np.maximum(at_ends[..., 0], at_ends[..., 1]))

        def ln_failure_index(path_index: Index) -> Array:
            return np.log(np.maximum(failure_index(path_index), 1e-300))

        # Bisect for the last point of each path at which the crack does not yet grow.
        last_safe = np.zeros(ln_k.shape, np.intp)
        for power in reversed(range(BISECTIONS)):
            middle = last_safe + 2**power
            last_safe = np.where(failure_index(middle) < 1, middle, last_safe)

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
        trials = self._trials[joint]
        if not trials:
            return
        centres = [trial.centre for trial in trials]
        points = self._centres[centres]
        ln_strengths = [trial.solve.ln_strength for trial in trials]
        errors = ln_strengths - self._from_path(joint, points)

        # A little smoothing keeps the system regular where solves lie close together.
        kernel = self._multiquadrics(points, points) - 1e-6 * np.eye(len(trials))
        ones = np.ones((len(trials), 1))
        solution = np.linalg.solve(np.block([[kernel, ones], [ones.T, 0]]), np.append(errors, 0))
        self._weights[:, joint] = 0
        self._weights[centres, joint] = solution[:-1]
        self._offsets[joint] = solution[-1]
