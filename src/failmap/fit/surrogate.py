"""Quick estimates of some joints' strengths, for any values of their layer's properties.

A first estimate comes from one load path for each joint: scaling the chief yield stress scales the loads, and G as the
square. That is exact for a centre crack, and may be far off for anything else. So every direct solve corrects the
estimates about it, and whoever relies on an estimate must `solve` there.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from failmap.config.joint_cases import JointCase
from failmap.joint.capacity import Capacity
from failmap.joint.material import TOUGHNESS_NAMES, YIELDS
from failmap.joint.model import JointModel
from failmap.numerics import load_scale
from failmap.numerics.ranges import Array, Index
from failmap.progress import Watcher
from failmap.specimens.criteria import Toughness

HALVINGS = 8  # of a path, whose points are 2 to that power, and one
BELOW, ABOVE = (
    6.0,
    2.0,
)  # how far a path reaches from the load that is expected, as `stretch` measures it
LESSER = 0.3  # how much a change in any other property counts towards a distance, beside one in a yield stress
ROUNDING, SAME = (
    0.1,
    0.01,
)  # distances: over which a correction's corners are rounded; and that make no difference


@dataclass(frozen=True)
class Tested:
    """A joint, and about the load at which it fails."""

    case: JointCase
    expected: float

    def having(self, properties: dict[str, float]) -> JointModel:
        """Its bond alone."""
        return self.case.model.for_design(
            self.case.model.design.with_layer(**properties).without_delamination()
        )

    def delamination(self) -> float:
        """The load at which a laminate would come apart, whatever the layer's strength; infinite if not estimated."""
        peels = (
            self.case.model.for_design(each)
            for each in self.case.model.design.delamination_designs()
        )
        return min(
            (each.capacity(self.case.load_case).bond_failure_load for each in peels),
            default=math.inf,
        )


def _path(model: JointModel, joint: Tested) -> tuple[Array, Array]:
    """ln of the loads, and the G under each. Beyond the ends of what is solved, G goes as the square of the load."""
    from scipy.interpolate import PchipInterpolator

    limit = model.collapse_load(joint.case.load_case)
    has_limit, expected = math.isfinite(limit), load_scale.stretched(joint.expected, limit)
    high = load_scale.TOP if has_limit and expected > -3 else expected + ABOVE
    nodes = load_scale.nodes(
        min(expected, 0 if has_limit else expected) - BELOW, high, model.load_step, has_limit
    )
    released = model.energy_release_rates(
        joint.case.load_case, load_scale.load(nodes, limit)
    ).reshape(-1, 4)
    total = np.maximum(released.sum(axis=1, keepdims=True), 1e-30)
    fine = np.interp(np.linspace(0, nodes.size - 1, 2**HALVINGS - 1), np.arange(nodes.size), nodes)
    smooth = PchipInterpolator(nodes, np.column_stack([np.log(total), released / total]))(fine)
    released, loads = np.exp(smooth[:, :1]) * smooth[:, 1:], load_scale.load(fine, limit)
    released = np.maximum(released, 0)  # rounding may take a mode that is absent below 0
    last = limit if has_limit else 1e6 * loads[-1]
    released = np.vstack([1e-12 * released[0], released, released[-1] * (last / loads[-1]) ** 2])
    return np.log([1e-6 * loads[0], *loads, last]), released.reshape(-1, 2, 2)


class FitSurrogate:
    """Its arguments are the logarithms of the properties `words`."""

    def __init__(
        self, joints: Sequence[Tested], words: Sequence[str], start: Array, watcher: Watcher
    ) -> None:
        self.joints, self.words = joints, list(words)
        self._metric = np.where(np.isin(words, YIELDS), 1, LESSER)
        #: Every point at which any joint was solved; and for each joint, what was found at which of them.
        self._points = np.zeros((0, len(words)))
        self._found: list[dict[int, tuple[float, Capacity]]] = [{} for _ in joints]
        self._weights, self._offsets = np.zeros((0, len(joints))), np.zeros(len(joints))
        self.start_from(start, watcher)

    def properties(self, x: Array) -> dict[str, float]:
        return dict(zip(self.words, np.exp(x).tolist(), strict=True))

    def start_from(self, start: Array, watcher: Watcher) -> None:
        """Solve each joint's path with these properties."""
        self.start, subjects, paths = (
            start,
            [joint.having(self.properties(start)) for joint in self.joints],
            [],
        )
        for model, joint in zip(subjects, self.joints, strict=True):
            paths.append(_path(model, joint))
            watcher.advance()
        self._ln_loads, self._released = map(np.array, zip(*paths, strict=True))
        designs = [model.design for model in subjects]
        # Each joint's chief yield stress, two toughnesses and exponent; and which of `words` each of those is.
        names = [
            [
                design.active_properties[0],
                *(TOUGHNESS_NAMES[mode] for mode in design.stand_in_modes),
                design.layer.exponent_name,
            ]
            for design in designs
        ]
        self._own = np.array(
            [
                [vars(design.layer)[word] for word in own]
                for design, own in zip(designs, names, strict=True)
            ]
        )
        self._is = np.equal.outer(np.array(self.words), np.array(names)).astype(float)
        self._is_bk = np.array([[design.toughnesses.is_bk] for design in designs])
        for n in range(len(self.joints)):
            self._correct(n)

    def _scaled(self, x: Array, which: slice = slice(None)) -> tuple[Array, Array]:
        """ln of each strength by its scaled path, and of the path's end. Rows are points, and columns joints."""
        change = np.tensordot(x - self.start, self._is[:, which], 1)
        scale = change[..., 0]
        _, opening, shear, exponent = np.moveaxis(self._own[which] * np.exp(change), -1, 0)[
            ..., None
        ]
        joint, toughness = (
            np.arange(len(self.joints))[which],
            Toughness(opening, shear, exponent, self._is_bk[which]),
        )

        def excess(point: Index) -> Array:
            severity = toughness.failure_index(self._released[joint, point]).max(axis=-1)
            return np.asarray(np.log(np.maximum(severity, 1e-300)) + 2 * scale)

        below = np.zeros(scale.shape, np.intp)
        for halving in reversed(range(HALVINGS)):
            below += 2**halving * (excess(below + 2**halving) < 0)
        low, high = excess(below), excess(below + 1)
        first, last = self._ln_loads[joint, below], self._ln_loads[joint, below + 1]
        share = np.clip(-low / np.maximum(high - low, 1e-12), 0, 1)
        return scale + first + share * (last - first), scale + self._ln_loads[joint, -1]

    def distances(self, x: Array, others: Array) -> Array:
        return np.asarray(np.linalg.norm((x[:, None] - others) * self._metric, axis=-1))

    def corrections(self, x: Array) -> Array:
        """What the direct solves add to ln of each strength."""
        return np.asarray(
            np.hypot(self.distances(x, self._points), ROUNDING) @ self._weights + self._offsets
        )

    def gap(self, n: int, x: Array) -> float:
        """The distance to the nearest point at which a joint was solved."""
        return float(
            self.distances(x[None], self._points[list(self._found[n])]).min(initial=np.inf)
        )

    def ln_strengths(self, x: Array) -> Array:
        scaled, most = self._scaled(x)
        return np.asarray(np.minimum(scaled + self.corrections(x), most))

    def solve(self, n: int, x: Array) -> tuple[float, Capacity]:
        """ln of one joint's strength, by a direct solve; and its capacity."""
        joint, found = self.joints[n], self._found[n]
        gaps = self.distances(x[None], self._points)[0]
        nearest = min(found, key=lambda i: gaps[i], default=None)
        correction = np.hypot(gaps, ROUNDING) @ self._weights[:, n] + self._offsets[n]
        guess = math.exp(self._scaled(x[None], slice(n, n + 1))[0].item() + correction)
        model = joint.having(self.properties(x))
        capacity = model.capacity(
            joint.case.load_case, None if nearest is None else found[nearest][1], guess
        )
        result = (
            math.log(
                max(
                    min(capacity.bond_failure_load, model.collapse_load(joint.case.load_case)),
                    1e-3 * joint.expected,
                )
            ),
            capacity,
        )
        if nearest is not None and gaps[nearest] < SAME:
            del found[nearest]
        if not (gaps.size and gaps[-1] == 0):
            self._points = np.vstack([self._points, x])
            self._weights = np.vstack([self._weights, np.zeros(len(self.joints))])
        found[len(self._points) - 1] = result
        self._correct(n)
        return result

    def _correct(self, n: int) -> None:
        """Multiquadrics through what a joint's path missed by. Far from every solve, they level off."""
        own = list(self._found[n])
        if not own:
            return
        points, ones = self._points[own], np.ones((len(own), 1))
        misses = [value for value, _ in self._found[n].values()] - self._scaled(
            points, slice(n, n + 1)
        )[0][:, 0]
        kernel = np.hypot(self.distances(points, points), ROUNDING) - 1e-6 * np.eye(len(own))
        *weights, self._offsets[n] = np.linalg.solve(
            np.block([[kernel, ones], [ones.T, 0]]), np.append(misses, 0)
        )
        self._weights[:, n] = 0
        self._weights[own, n] = weights
