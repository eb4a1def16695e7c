"""Labels that are placed where they cover nothing.

Lines and earlier labels are obstacles, each represented by a set of positions. Every candidate
position of a label gets a score, mostly from its distance to the nearest obstacle, and the best is
taken. The weights of the scores, and the widths of characters, are empirical.

Positions, lengths and font sizes are in points (1/72 inch), from the lower left corner of the axes,
unless their names say `data`. An array of positions has the shape (n, 2).
"""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from failmap.numerics.ranges import Array, Mask
from failmap.render.figures.look import INK, small_font_size

SAMPLE_SPACING = 4.0  # points between the positions that represent a line
#: A white background, for a label on hatching.
BOX = {"facecolor": "white", "edgecolor": "none", "boxstyle": "round,pad=0.15"}

#: Says which of some positions, in data coordinates, lie on hatching.
HatchTest = Callable[[Array], Mask]


class Labeller:
    """Places labels in one axes, whose lines, size and limits must be final."""

    def __init__(self, ax: Axes) -> None:
        self.ax = ax
        box = ax.bbox
        points_per_pixel = 72 / ax.figure.dpi
        self.axes_size = np.array([box.width, box.height]) * points_per_pixel
        pixels_to_points = Affine2D().translate(-box.x0, -box.y0).scale(points_per_pixel)
        data_to_points: Any = ax.transData + pixels_to_points
        self.to_points = data_to_points.frozen()
        self.to_data = self.to_points.inverted()
        self.line_samples = {line: self._sample(line) for line in ax.get_lines()}
        #: The positions that the labels so far cover.
        self.occupied = np.empty((0, 2))

    def lattice(self, spacing: float = 7) -> tuple[Array, Array]:
        """Return a square lattice of positions over the axes, in points and in data coordinates."""
        x, y = np.meshgrid(*(np.arange(spacing, length, spacing) for length in self.axes_size))
        positions = np.column_stack([x.ravel(), y.ravel()])
        return positions, self.to_data.transform(positions)

    def name_joint(self, data_xy: tuple[float, float], name: str, always: bool = False) -> None:
        """Write the first 24 characters of a joint's name, if it has one, beside its marker."""
        if name:
            self.label_marker(data_xy, name[:24], small_font_size(), always, color=INK, zorder=6)

    def label_marker(
        self,
        data_xy: tuple[float, float],
        text: str,
        font_size: float,
        always: bool = False,
        **style: Any,
    ) -> None:
        """Write beside a marker, on its clearest side. If none is clear, write only if `always`."""
        half_width = 0.26 * font_size * len(text)
        sideways = np.array([[half_width + 8, 0], [-half_width - 8, 0]])
        up = np.array([0, font_size + 2])
        offsets = np.vstack([sideways, up, -up, sideways + up, sideways - up])
        candidates = self.to_points.transform(np.array(data_xy)) + offsets
        to_end = np.array([half_width, 0])
        clearance = self._clearance([candidates - to_end, candidates, candidates + to_end])
        if always or clearance.max() > 0.45 * font_size:
            position = candidates[clearance.argmax()]
            self._write(position, text, fontsize=font_size, **style)
            self._occupy(position, half_width)

    def label_line(
        self,
        line: Line2D,
        text: str,
        font_size: float,
        cuttable: Sequence[Line2D] = (),
        is_hatched: HatchTest | None = None,
    ) -> bool:
        """Write in a gap in a line, where it is straight and clear, and return whether it could.

        The `cuttable` lines get a gap too if they are in the way. Hatching is a last resort.
        """
        samples = self.line_samples[line]
        half_width = 0.25 * font_size * len(text) + 2.5
        reach = int(np.ceil(half_width / SAMPLE_SPACING))  # in samples
        if len(samples) <= 2 * reach + 1:
            return False
        # The candidates are the stretches of the line that are as long as the label.
        stretches = np.array([samples[: -2 * reach], samples[reach:-reach], samples[2 * reach :]])
        start, centre, end = stretches
        bend = _lengths((start + end) / 2 - centre)
        fits = self._is_inside(start, 4) & self._is_inside(end, 4) & (bend < 2.5)
        if not fits.any():
            return False
        start, centre, end = stretches[:, fits]

        cut_lines = [line, *cuttable]
        clearance = self._clearance([start, centre, end], ignored=cut_lines)
        is_crowded = clearance < 0.55 * font_size
        on_hatching = np.zeros(len(centre), bool)
        if is_hatched:
            on_hatching = is_hatched(self.to_data.transform(centre))
        off_middle = np.abs(np.linspace(-1, 1, len(centre)))
        score = np.minimum(clearance, 3 * font_size) - 4 * bend[fits] - 3 * off_middle
        best = np.argmax(score - 30 * on_hatching - 1000 * is_crowded)
        if is_crowded[best]:
            return False

        position = centre[best]
        dx, dy = end[best] - start[best]
        angle = (np.arctan2(dy, dx) + 0.49 * np.pi) % np.pi - 0.49 * np.pi  # never upside down
        # The rotation is in axes coordinates, so that it follows the line if the axes are resized.
        width, height = self.axes_size
        self._write(
            position,
            text,
            fontsize=font_size,
            rotation=np.degrees(np.arctan2(np.sin(angle) / height, np.cos(angle) / width)),
            transform_rotates_text=True,
            color=line.get_color(),
            bbox=BOX if on_hatching[best] else None,
            rotation_mode="anchor",
        )
        self._occupy(position, half_width, angle)
        for cut_line in cut_lines:
            self._cut_circle(cut_line, position, half_width)
        return True

    def letter_region(self, candidates: Array, letter: str, font_size: float, **style: Any) -> None:
        """Write a letter at the clearest candidate. It shrinks to fit, but not below 6 points."""
        if not len(candidates):
            return
        candidates = _thinned(candidates, 400)
        clearance = self._clearance([candidates])
        off_centre = _lengths(candidates - candidates.mean(axis=0))
        best = np.argmax(np.minimum(clearance, 2 * font_size) - 0.03 * off_centre)
        font_size = min(font_size, 1.7 * float(clearance[best]))
        if font_size >= 6:
            self._write(candidates[best], letter, fontsize=font_size, **style)
            self._occupy(candidates[best], font_size / 2)

    def label_region(
        self,
        lattice: Array,
        region: Mask,
        text: str,
        font_size: float,
        cuttable: Sequence[Line2D],
        near: Sequence[Line2D] = (),
        **style: Any,
    ) -> None:
        """Write words that lie wholly within a `region` of a `lattice`, or nothing if none fit.

        They are tried level, in several lines, and upright, and then again in a smaller font. They
        go in the middle of the region, or close to the lines `near` if there are any. The
        `cuttable` lines get a gap if they are in the way.
        """
        candidates = _thinned(lattice[region], 500)
        obstacles = np.vstack([self._obstacles(cuttable), _thinned(lattice[~region], 1500)])
        layouts = [(text, 0), (text.replace(" ", "\n"), 0), (text, 90)]
        for size, (words, rotation) in product([font_size, 0.8 * font_size], layouts):
            rows = words.split("\n")
            half_box = size * np.array([0.23 * max(map(len, rows)), 0.55 * len(rows)])
            if rotation:
                half_box = half_box[::-1]
            to_edge = (np.minimum(candidates, self.axes_size - candidates) - half_box).min(axis=1)
            room = np.minimum(_box_clearance(candidates, half_box, obstacles), to_edge - 3)
            fits = room > 2
            if fits.any():
                break
        else:
            return

        to_cuttable = _box_clearance(candidates, half_box, self._samples_of(cuttable))
        score = np.minimum(room, 4 * font_size) + 3 * np.minimum(to_cuttable, 3)
        if near:
            to_near = _box_clearance(candidates, half_box, self._samples_of(near))
            off_centre = _lengths(candidates - self.axes_size / 2)
            score += np.minimum(room, 5) * 4 - 3 * to_near - 0.03 * off_centre
        position = candidates[np.where(fits, score, -np.inf).argmax()]

        label = self._write(position, words, fontsize=size, rotation=rotation, color=INK, **style)
        label.set_verticalalignment("center")
        unit_box = np.array(list(product(np.linspace(-1, 1, 9), np.linspace(-1, 1, 5))))
        self.occupied = np.vstack([self.occupied, position + unit_box * half_box])
        for line in cuttable:
            self._cut_box(line, position, half_box)

    def _sample(self, line: Line2D, spacing: float = SAMPLE_SPACING) -> Array:
        """Return evenly spaced positions along a line, with NaN where it is broken.

        For a line that has only markers, return their positions.
        """
        to_data = line.get_transform() - self.ax.transData
        data_xy = to_data.transform(np.asarray(line.get_xydata()))
        vertices = np.clip(self.to_points.transform(data_xy), -3000, 3000)
        if line.get_linestyle() == "None":
            return vertices
        is_gap = np.isnan(vertices).any(axis=1)
        samples = [np.empty((0, 2))]
        for piece in np.split(vertices, np.flatnonzero(np.diff(is_gap)) + 1):
            if len(piece) > 1 and not np.isnan(piece).any():
                arc_length = np.append(0, np.cumsum(_lengths(np.diff(piece, axis=0))))
                stations = np.linspace(0, arc_length[-1], 2 + int(arc_length[-1] / spacing))
                x_and_y = [np.interp(stations, arc_length, values) for values in piece.T]
                samples += [np.column_stack(x_and_y), np.full((1, 2), np.nan)]
        return np.vstack(samples)

    def _samples_of(self, lines: Sequence[Line2D]) -> Array:
        return np.vstack([np.empty((0, 2)), *(self.line_samples[line] for line in lines)])

    def _obstacles(self, ignored: Sequence[Line2D]) -> Array:
        """Return the positions that the labels cover, and the lines other than the `ignored`."""
        lines = [line for line in self.line_samples if line not in ignored]
        return np.vstack([self.occupied, self._samples_of(lines)])

    def _is_inside(self, positions: Array, margin: float = 0) -> Mask:
        is_within = (positions >= margin) & (positions <= self.axes_size - margin)
        return np.asarray(is_within.all(axis=1))

    def _clearance(self, parts: Sequence[Array], ignored: Sequence[Line2D] = ()) -> Array:
        """Return the distance from each of n candidate labels to the nearest line, label or edge.

        Each of `parts` holds the n positions of one part of the label, such as its left end.
        """
        obstacles = self._obstacles(ignored)
        obstacles = obstacles[self._is_inside(obstacles)].astype(np.float32)
        distances = []
        for positions in parts:
            dx, dy = _separations(positions.astype(np.float32), obstacles)
            distances.append(np.sqrt((dx * dx + dy * dy).min(axis=1, initial=1e8)))
            distances.append(np.minimum(positions, self.axes_size - positions).min(axis=1))
        return np.min(distances, axis=0)

    def _write(self, position: Array, text: str, **style: Any) -> Text:
        x, y = position / self.axes_size
        label = self.ax.text(
            x, y, text, transform=self.ax.transAxes, ha="center", va="center_baseline", **style
        )
        label.set_in_layout(False)
        label.set_parse_math(False)
        return label

    def _occupy(self, position: Array, half_width: float, angle: float = 0) -> None:
        """Make an obstacle of a label of one line, whose `angle` is in radians."""
        direction = [np.cos(angle), np.sin(angle)]
        offsets = np.outer(np.linspace(-half_width, half_width, 5), direction)
        self.occupied = np.vstack([self.occupied, position + offsets])

    def _cut_circle(self, line: Line2D, centre: Array, radius: float) -> None:
        """Erase the part of a line that lies in a circle."""
        if (_lengths(self.line_samples[line] - centre) < radius).any():
            samples = self._sample(line, 1.0)
            samples[_lengths(samples - centre) < radius] = np.nan
            line.set_data(*self.to_data.transform(samples).T)

    def _cut_box(self, line: Line2D, centre: Array, half_box: Array) -> None:
        """Erase the part of a line that lies in or next to a box, and stop counting it as there."""
        if _box_clearance(centre[None], half_box, self.line_samples[line])[0] < 2:
            samples = self._sample(line, 1.0)
            samples[(np.abs(samples - centre) < half_box + 1.5).all(axis=1)] = np.nan
            line.set_data(*self.to_data.transform(samples).T)
            self.line_samples[line] = self._sample(line)


def _lengths(vectors: Array) -> Array:
    return np.hypot(*vectors.T)


def _thinned(positions: Array, limit: int) -> Array:
    """Return an even selection of at most `limit` positions."""
    return positions[:: 1 + len(positions) // limit]


def _separations(positions: Array, obstacles: Array) -> tuple[Array, Array]:
    """Return dx and dy between n positions and m obstacles, each with the shape (n, m)."""
    dx = positions[:, 0, None] - obstacles[:, 0]
    dy = positions[:, 1, None] - obstacles[:, 1]
    return dx, dy


def _box_clearance(centres: Array, half_box: Array, obstacles: Array) -> Array:
    """Return the gap from a box at each centre to the nearest obstacle; negative if it covers one.

    `half_box` holds half the box's width and half its height.
    """
    dx, dy = _separations(centres, obstacles[~np.isnan(obstacles).any(axis=1)])
    half_width, half_height = half_box
    gaps = np.maximum(np.abs(dx) - half_width, np.abs(dy) - half_height)
    return np.asarray(gaps.min(axis=1, initial=1e4))
