"""Tests' failure loads for any properties, from one load path each.

When the chief yield stress is scaled, so is every load on a path, and G goes as the square. That is exact for a centre
crack. Where a lap turns, or both modes arise, it is close, and `correct` makes it good near one estimate.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from failmap.assessment import limits, stretch
from failmap.assessment.subject import Subject
from failmap.config.real_joint import PROPERTIES, Demand, RealJoint
from failmap.mechanics.criterion import Toughness
from failmap.mechanics.loading import Loading
from failmap.mechanics.ranges import Array
from failmap.progress import Watcher

Properties = Mapping[str, float]
YIELDS = [words[0] for words in PROPERTIES.values()]
POINTS = 200  # of each path, once it is interpolated
BELOW, ABOVE = 1.5, 2.0  # how far a path reaches from a test's load, as `stretch` measures it
STEEP = 0.99  # nearer to collapse than this, G rises so steeply that a correction there would hold nowhere else
#: How far, in ln, a yield stress may rise from that of a path. The zone shrinks as it does, until no mesh resolves it.
SHALLOW, DEEP = 0.8, 2.2
NUDGE, REACH = 0.1, 0.5  # in ln of a yield stress: the step of a correction's slope, and how far that is followed


@dataclass(frozen=True)
class Test:
    subject: Subject
    demand: Demand
    measured: float

    def real(self, properties: Properties) -> RealJoint:
        return replace(self.subject.real.with_layer(**properties), demand=self.demand)


class Curve:
    """One test's path, at the `properties` that it was solved with."""

    def __init__(self, test: Test, properties: Properties, depth: float) -> None:
        self.test, self.real = test, test.real(properties)
        finer, layer = math.exp(2 * (SHALLOW - depth)), vars(self.real.layer)
        words = (PROPERTIES[mode][1] for mode in self.real.modes)
        self.meshed_as = self.real.with_layer(**{word: finer * layer[word] for word in words})
        self.subject = test.subject.like(self.real)
        self.limit = float(limits.collapse(self.real))
        has_limit, at_test = math.isfinite(self.limit), float(stretch.stretched(test.measured, self.limit))
        is_cheap = self.subject.scales_exactly
        high = stretch.TOP if has_limit and (at_test > -2 or is_cheap) else at_test + ABOVE
        low = min(at_test, 0 if has_limit else at_test) - BELOW - (2 * DEEP if is_cheap else depth - SHALLOW)
        nodes = stretch.nodes(low, high, 1.4 * self.subject.load_step, has_limit)
        path = self.subject.path(test.demand, stretch.load(nodes, self.limit), self.meshed_as)
        self.substrate_stresses = [np.interp(at_test, nodes, each) for each in path.stresses.T]
        released = path.released.reshape(-1, 4)
        total = np.maximum(released.sum(axis=1, keepdims=True), 1e-30)
        fine = np.interp(np.linspace(0, nodes.size - 1, POINTS - 2), np.arange(nodes.size), nodes)
        smooth = PchipInterpolator(nodes, np.column_stack([np.log(total), released / total]))(fine)
        released, loads = np.exp(smooth[:, :1]) * smooth[:, 1:], stretch.load(fine, self.limit)
        # Beyond its ends, G goes as the square of the load.
        last = self.limit * (1 - 1e-9) if has_limit else 1e6 * loads[-1]
        self.ln_loads = np.log([1e-6 * loads[0], *loads, last])
        self.released = np.vstack([1e-12 * released[0], released, released[-1] * (last / loads[-1]) ** 2]).reshape(
            -1, 2, 2
        )

    def correction(self, properties: Properties, load: float) -> float:
        """ln of the true severity under a load, over that from the scaled path. It is at one share of collapse."""
        real = self.test.real(properties)
        scale = real.yield_stress / self.real.yield_stress  # type: ignore[operator]
        self._near = self.subject.like(real)  # which keeps its mesh alive
        true = real.toughnesses.severity(
            self._near.path(self.test.demand, np.array([scale * load]), self.meshed_as).released
        )
        scaled = np.log(np.maximum(real.toughnesses.severity(self.released).max(axis=1) * scale**2, 1e-300))
        return math.log(max(true.max(), 1e-300)) - float(np.interp(math.log(load), self.ln_loads, scaled))


class Curves:
    """Of all the tests, as functions of the logarithms of the properties `words`."""

    def __init__(self, tests: Sequence[Test], words: Sequence[str], x: Array, depth: float, watcher: Watcher) -> None:
        self.words, self.solved_at, self.depth = list(words), x, depth
        self._each = []
        for test in tests:
            self._each.append(Curve(test, self.properties(x), depth))
            watcher.advance()
        self._released = np.array([curve.released for curve in self._each])
        self.substrate_stresses = np.array([curve.substrate_stresses for curve in self._each])
        self._ln_loads = np.array([curve.ln_loads for curve in self._each])
        reals = [curve.real for curve in self._each]
        self._toughnesses = np.array([[real.toughnesses.opening, real.toughnesses.shear] for real in reals])
        self._exponents = np.array([real.layer.mixed_mode_exponent for real in reals])[:, None, None]
        # Which fitted property scales each test's loads, and each of its toughnesses.
        self._scales = np.array([self._is(PROPERTIES[real.loading][0]) for real in reals])
        modes = [
            [mode if mode in real.modes else real.loading for mode in (Loading.TENSION, Loading.SHEAR)]
            for real in reals
        ]
        self._toughens = np.array([[self._is(PROPERTIES[mode][1]) for mode in pair] for pair in modes])
        self._corrected_at, self._offsets, self._slopes = x, np.zeros(len(tests)), np.zeros((len(tests), x.size))

    def _is(self, word: str) -> Array:
        return np.array([each == word for each in self.words], float)

    def properties(self, x: Array) -> dict[str, float]:
        return dict(zip(self.words, np.exp(x).tolist(), strict=True))

    def _solve(self, x: Array) -> tuple[Array, Array]:
        """ln of each failure load on its own unscaled path, and of the scale."""
        change = x - self.solved_at
        scale = self._scales @ change
        opening, shear = (self._toughnesses * np.exp(self._toughens @ change)).T[:, :, None, None]
        severity = Toughness(opening, shear, self._exponents).severity(self._released).max(axis=2)  # type: ignore[arg-type]
        correction = self._offsets + self._slopes @ (REACH * np.tanh((x - self._corrected_at) / REACH))
        excess = np.maximum.accumulate(np.log(np.maximum(severity, 1e-300)), axis=1) + (2 * scale + correction)[:, None]
        rows, after = np.arange(len(excess)), np.clip((excess < 0).sum(axis=1), 1, POINTS - 1)
        before = after - 1
        share = np.clip(-excess[rows, before] / np.maximum(excess[rows, after] - excess[rows, before], 1e-12), 0, 1)
        return self._ln_loads[rows, before] + share * (
            self._ln_loads[rows, after] - self._ln_loads[rows, before]
        ), scale

    def ln_loads(self, x: Array) -> Array:
        unscaled, scale = self._solve(x)
        return unscaled + scale

    def collapses(self, x: Array) -> list[bool]:
        unscaled, _ = self._solve(x)
        return [bool(load >= math.log(0.999 * curve.limit)) for load, curve in zip(unscaled, self._each, strict=True)]

    def ceiling(self) -> Array:
        """The greatest values at which the paths hold; infinite where they always do."""
        meshed = [not curve.subject.scales_exactly for curve in self._each]
        return np.where(self._scales[meshed].any(axis=0), self.solved_at + self.depth, np.inf)

    def is_stale(self, x: Array) -> bool:
        """Whether the properties have moved so far that paths, and perhaps meshes, should be made again."""
        change = dict(zip(self.words, x - self.solved_at, strict=True))
        moved = any(
            not -0.5 < step < self.depth - 0.3 if word in YIELDS else step < -1.5 for word, step in change.items()
        )
        return moved and not all(curve.subject.scales_exactly for curve in self._each)

    def correct(self, x: Array) -> None:
        """Solve each test once at its predicted load, and once more for each fitted yield stress."""
        unscaled, _ = self._solve(x)
        nudged = [i for i, word in enumerate(self.words) if word in YIELDS]
        for n, curve in enumerate(self._each):
            if curve.subject.scales_exactly:
                continue
            load = min(math.exp(unscaled[n]), STEEP * curve.limit)
            self._offsets[n] = curve.correction(self.properties(x), load)
            for i in nudged:
                beside = curve.correction(self.properties(x + NUDGE * self._is(self.words[i])), load)
                self._slopes[n, i] = (beside - self._offsets[n]) / NUDGE
        self._corrected_at = x
