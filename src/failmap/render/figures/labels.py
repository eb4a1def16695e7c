"""Labels placed where they cover nothing. Positions are in points from the axes' lower left corner."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from failmap.numerics.ranges import Array, Mask
from failmap.render.figures.look import INK

STEP = 4.0  # points between the samples that stand for a line
BOX = {"facecolor": "white", "edgecolor": "none", "boxstyle": "round,pad=0.15"}

#: Which of some points, in data coordinates, lie on hatching.
Busy = Callable[[Array], Mask]


def _room(centres: Array, half: Array, others: Array) -> Array:
    """How far a box at each centre is from the nearest of the other points; below 0 if it holds one."""
    others = others[~np.isnan(others).any(axis=1)]
    across, up = (np.abs(centres[:, i, None] - others[:, i]) - half[i] for i in (0, 1))
    return np.asarray(np.maximum(across, up).min(axis=1, initial=1e4))


class Labeller:
    """Knows what has been drawn in one axes, whose size and limits must be final."""

    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        box, scale = ax.bbox, 72 / ax.figure.dpi
        self.size = np.array([box.width, box.height]) * scale
        to_points: Any = ax.transData + Affine2D().translate(-box.x0, -box.y0).scale(scale)
        self.to_points, self.to_data = to_points.frozen(), to_points.frozen().inverted()
        self.lines = {line: self._sampled(line) for line in ax.get_lines()}
        self.taken = np.empty((0, 2))

    def _inside(self, points: Array, margin: float = 0) -> Mask:
        return np.asarray(((points >= margin) & (points <= self.size - margin)).all(axis=1))

    def _sampled(self, line: Line2D, step: float = STEP) -> Array:
        """Evenly spaced points of a line, with NaN where it is broken."""
        data = (line.get_transform() - self.ax.transData).transform(np.asarray(line.get_xydata()))
        points = np.clip(self.to_points.transform(data), -3000, 3000)
        if line.get_linestyle() == "None":
            return points
        runs = [np.empty((0, 2))]
        for run in np.split(points, np.flatnonzero(np.diff(np.isnan(points).any(axis=1))) + 1):
            if len(run) > 1 and not np.isnan(run).any():
                along = np.append(0, np.cumsum(np.hypot(*np.diff(run, axis=0).T)))
                at = np.linspace(0, along[-1], 2 + int(along[-1] / step))
                runs += [
                    np.column_stack([np.interp(at, along, each) for each in run.T]),
                    np.full((1, 2), np.nan),
                ]
        return np.vstack(runs)

    def _clearance(self, points: Array, ignoring: Sequence[Line2D] = ()) -> Array:
        """The distance from each point to the nearest line, label or edge."""
        others = np.vstack(
            [self.taken, *(each for line, each in self.lines.items() if line not in ignoring)]
        )
        others = others[self._inside(others)].astype(np.float32)
        dx, dy = (points[:, i, None].astype(np.float32) - others[:, i] for i in (0, 1))
        nearest = np.sqrt((dx * dx + dy * dy).min(axis=1, initial=1e8))
        return np.minimum(nearest, np.minimum(points, self.size - points).min(axis=1))

    def _put(self, point: Array, text: str, **style: Any) -> None:
        x, y = point / self.size
        label = self.ax.text(
            x, y, text, transform=self.ax.transAxes, ha="center", va="center_baseline", **style
        )
        label.set_in_layout(False)
        label.set_parse_math(False)

    def name(self, data: tuple[float, float], text: str, always: bool = False) -> None:
        """Write a joint's name, if it has one, beside its marker."""
        if text:
            self.beside(
                data, text[:24], 0.82 * mpl.rcParams["font.size"], always, color=INK, zorder=6
            )

    def _take(self, point: Array, half_length: float, angle: float = 0) -> None:
        reach = np.linspace(-half_length, half_length, 5)[:, None] * [np.cos(angle), np.sin(angle)]
        self.taken = np.vstack([self.taken, point + reach])

    def along(
        self,
        line: Line2D,
        text: str,
        size: float,
        yielding: Sequence[Line2D] = (),
        busy: Busy | None = None,
    ) -> bool:
        """Write in a gap of the line, where it is straight and clear; False if it nowhere is.

        `yielding` lines are cut too if they are in the way. Where the ground is `busy` is a last resort.
        """
        points, half = self.lines[line], 0.25 * size * len(text) + 2.5
        reach = int(np.ceil(half / STEP))
        if len(points) <= 2 * reach + 1:
            return False
        before, centre, after = points[: -2 * reach], points[reach:-reach], points[2 * reach :]
        bend = np.hypot(*((before + after) / 2 - centre).T)
        fits = np.flatnonzero(self._inside(before, 4) & self._inside(after, 4) & (bend < 2.5))
        if not fits.size:
            return False
        spots = [each[fits] for each in (before, centre, after)]
        clear = np.min([self._clearance(each, [line, *yielding]) for each in spots], axis=0)
        hatched = busy(self.to_data.transform(spots[1])) if busy else np.zeros(fits.size, bool)
        score = (
            np.minimum(clear, 3 * size) - 4 * bend[fits] - 3 * np.abs(np.linspace(-1, 1, fits.size))
        )
        best = int(np.argmax(score - 30 * hatched - 1000 * (clear < 0.55 * size)))
        if clear[best] < 0.55 * size:
            return False
        point, direction = spots[1][best], spots[2][best] - spots[0][best]
        angle = (np.arctan2(direction[1], direction[0]) + 0.49 * np.pi) % np.pi - 0.49 * np.pi
        style = {
            "color": line.get_color(),
            "bbox": BOX if hatched[best] else None,
            "rotation_mode": "anchor",
        }
        # The angle is given in the axes' own terms, so that it follows the line if the caller resizes them.
        tilt = np.degrees(np.arctan2(np.sin(angle) / self.size[1], np.cos(angle) / self.size[0]))
        self._put(point, text, fontsize=size, rotation=tilt, transform_rotates_text=True, **style)
        self._take(point, half, angle)
        for each in [line, *yielding]:
            self._cut(each, point, half)
        return True

    def _cut(self, line: Line2D, point: Array, radius: float) -> None:
        if (np.hypot(*(self.lines[line] - point).T) < radius).any():
            fine = self._sampled(line, 1.0)
            fine[np.hypot(*(fine - point).T) < radius] = np.nan
            line.set_data(*self.to_data.transform(fine).T)

    def candidates(self, spacing: float = 7) -> tuple[Array, Array]:
        """A lattice of places, in points and in data."""
        x, y = np.meshgrid(*(np.arange(spacing, each, spacing) for each in self.size))
        points = np.column_stack([x.ravel(), y.ravel()])
        return points, self.to_data.transform(points)

    def within(self, points: Array, text: str, size: float, **style: Any) -> None:
        """Write at the clearest of the points, smaller if need be; or not at all."""
        if not len(points):
            return
        points = points[:: 1 + len(points) // 400]
        clear = self._clearance(points)
        best = int(
            np.argmax(
                np.minimum(clear, 2 * size) - 0.03 * np.hypot(*(points - points.mean(axis=0)).T)
            )
        )
        size = min(size, 1.7 * float(clear[best]))
        if size >= 6:
            self._put(points[best], text, fontsize=size, **style)
            self._take(points[best], size / 2)

    def across(
        self,
        points: Array,
        region: Mask,
        text: str,
        size: float,
        yielding: Sequence[Line2D],
        near: Sequence[Line2D] = (),
        **style: Any,
    ) -> None:
        """Write words where they lie wholly in a `region` of the lattice `points`: level, in two lines, or upright.

        They go in its middle, or else `near` some lines. `yielding` lines are cut if they are in the way.
        """
        outside, spots = points[~region], points[region][:: 1 + region.sum() // 500]
        edge = outside[:: 1 + len(outside) // 1500]
        kept = np.vstack(
            [self.taken, edge, *(each for line, each in self.lines.items() if line not in yielding)]
        )
        soft = np.vstack([np.empty((0, 2)), *(self.lines[line] for line in yielding)])
        for scale, (words, turn) in product(
            (1, 0.8), ((text, 0), (text.replace(" ", "\n"), 0), (text, 90))
        ):
            rows = words.split("\n")
            half = (
                scale
                * size
                * np.array([0.23 * max(map(len, rows)), 0.55 * len(rows)])[:: -1 if turn else 1]
            )
            room = np.minimum(
                _room(spots, half, kept),
                (np.minimum(spots, self.size - spots) - half).min(axis=1) - 3,
            )
            if not (room > 2).any():
                continue
            score = np.minimum(room, 4 * size) + 3 * np.minimum(_room(spots, half, soft), 3)
            if near:
                away = _room(spots, half, np.vstack([self.lines[line] for line in near]))
                score += (
                    np.minimum(room, 5) * 4 - 3 * away - 0.03 * np.hypot(*(spots - self.size / 2).T)
                )
            best = spots[np.where(room > 2, score, -np.inf).argmax()]
            self._put(best, words, fontsize=scale * size, rotation=turn, color=INK, **style)
            self.ax.texts[-1].set_verticalalignment("center")
            box = np.linspace(-1, 1, 9)[:, None, None] * [half[0], 0] + np.linspace(-1, 1, 5)[
                :, None
            ] * [0, half[1]]
            self.taken = np.vstack([self.taken, best + box.reshape(-1, 2)])
            for line in (
                each for each in yielding if _room(best[None], half, self.lines[each])[0] < 2
            ):
                fine = self._sampled(line, 1.0)
                fine[(np.abs(fine - best) < half + 1.5).all(axis=1)] = np.nan
                line.set_data(*self.to_data.transform(fine).T)
                self.lines[line] = self._sampled(line)
            return

    def beside(
        self, data: tuple[float, float], text: str, size: float, always: bool = False, **style: Any
    ) -> None:
        """Write next to a marker, on its clearest side; if none is clear, only if `always`."""
        half = 0.26 * size * len(text)
        offsets = np.array([[half + 8, 0], [-half - 8, 0], [0, size + 2], [0, -size - 2]])
        offsets = np.vstack([offsets, offsets[:2] + offsets[2], offsets[:2] + offsets[3]])
        points = self.to_points.transform(np.array(data)) + offsets
        clear = np.min(
            [self._clearance(points + np.array([shift, 0])) for shift in (-half, 0, half)], axis=0
        )
        if always or clear.max() > 0.45 * size:
            self._put(points[clear.argmax()], text, fontsize=size, **style)
            self._take(points[clear.argmax()], half)
