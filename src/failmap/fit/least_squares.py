"""Nonlinear least squares within bounds, with profile confidence intervals by an F test.

The best fit minimises S(x) = sum of r(x)^2, over the residuals r, for p unknowns x. The profile of
unknown i is the least S that the other unknowns can reach while x_i is fixed. The confidence
region of x_i holds every value at which the profile is no more than

    S_min + s^2 F(1, nu),    s^2 = S_min / nu,

where nu is the number of degrees of freedom, and F(1, nu) = t(nu)^2 is the 95% point of the F
distribution. For a linear model this is the usual Student's t interval. See Bates and Watts,
Nonlinear Regression Analysis and Its Applications (1988), chapter 6.

S has plateaus, where a test collapses whatever the toughness, and it may have several minima. So
each unknown is scanned from bound to bound, and its region may consist of several intervals. SciPy
would solve a scan's hundreds of small problems one by one; here they are solved together. An array
of points has one row for each point, and p columns.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from failmap.numerics.ranges import Array, Index, Mask

CONFIDENCE = 0.95
#: The solvers' own error in ln(load). No interval is narrower than this scatter would make it.
MIN_SCATTER = 1e-3

#: The step of the forward differences.
DIFFERENCE_STEP = 1e-4
MAX_ITERATIONS = 40
#: The most that one iteration may change an unknown.
MAX_STEP = 2

#: How many values of an unknown its scan takes.
SCAN_SIZE = 40
#: How many values of each other unknown are tried as starts, for each p. For a larger p it is 3.
START_GRID_SIZES = {1: 1, 2: 10, 3: 5}
#: The bracket about an interval's end is divided into `SECTIONS` parts, `REFINEMENTS` times over.
SECTIONS = 8
REFINEMENTS = 3


def difference_stencil(x: Array) -> Array:
    """Return each point and a small step along each unknown, with shape (..., p + 1, p)."""
    p = x.shape[-1]
    return x[..., None, :] + DIFFERENCE_STEP * np.eye(p + 1, p, -1)


@dataclass(frozen=True)
class Profiles:
    """The best fit, and the confidence region of each unknown."""

    best: Array
    #: S at the best fit, and the S above which the F test rejects a point.
    min_squares: float
    max_squares: float
    #: For each unknown, the points at the ends of its intervals, in rising order of that unknown.
    end_points: list[Array]
    #: The local minima that are not rejected.
    minima: Array
    #: The points on the profiles of all the unknowns, and S at each of them.
    scan_points: Array
    scan_squares: Array

    def intervals(self, i: int) -> list[list[float]]:
        """Return the [low, high] of each interval of unknown i. An open end lies at its bound."""
        return self.end_points[i][:, i].reshape(-1, 2).tolist()


@dataclass(frozen=True)
class LeastSquares:
    """A least-squares problem whose unknowns lie between `lower` and `upper`."""

    #: Maps an array of points to an array with one row of residuals for each point.
    residuals: Callable[[Array], Array]
    lower: Array
    upper: Array
    degrees_of_freedom: int

    def squares(self, points: Array) -> Array:
        """Return the sum of squares S at each point."""
        return np.sum(self.residuals(points) ** 2, axis=1)

    def variance(self, min_squares: float) -> float:
        """Return the variance s^2 of a fit, which is never less than that of `MIN_SCATTER`."""
        return max(min_squares / self.degrees_of_freedom, MIN_SCATTER**2)

    def minimum(self, starts: Array) -> tuple[Array, float]:
        """Return a local minimum and its S.

        The search runs from the first of the `starts` and from the one with the least S.
        """
        most_promising = int(self.squares(starts).argmin())
        minima, squares = self._minimise(starts[[0, most_promising]])
        return minima[squares.argmin()], float(squares.min())

    def profiles(self, start: Array) -> Profiles:
        """Return the global minimum and the confidence regions.

        The minimum that `start` leads to is preferred, unless another is clearly lower. That keeps
        repeated calls from wandering over a plateau.
        """
        scan_points, scan_squares = self._scan(start)
        dips = scan_points[_is_local_minimum(scan_squares)]
        minima, squares = self._minimise(np.vstack([start, dips]))
        best = 0
        if squares.min() < squares[0] * (1 - 1e-3) - 1e-10:
            best = int(squares.argmin())

        min_squares = float(squares[best])
        student_t = special.stdtrit(self.degrees_of_freedom, (1 + CONFIDENCE) / 2)
        max_squares = min_squares + self.variance(min_squares) * float(student_t**2)
        is_accepted = squares <= max_squares

        end_points = []
        for i in range(start.size):
            # The minima join the scan, as an interval may be narrower than the scan's spacing.
            points = np.vstack([scan_points[i], minima[is_accepted]])
            profile = np.append(scan_squares[i], squares[is_accepted])
            order = np.argsort(points[:, i], kind="stable")
            inside, outside = _brackets(points[order], profile[order] <= max_squares)
            end_points.append(self._crossings(i, inside, outside, max_squares))
        return Profiles(
            minima[best],
            min_squares,
            max_squares,
            end_points,
            minima[is_accepted],
            scan_points.reshape(-1, start.size),
            scan_squares.ravel(),
        )

    def _minimise(self, starts: Array, is_fixed: Mask | bool = False) -> tuple[Array, Array]:
        """Return the local minimum that each start leads to, and its S.

        This is the Levenberg–Marquardt method, (J'J + damping I) step = -J'r, where J is the
        Jacobian of r, with each step projected onto the bounds. An unknown does not move if it
        `is_fixed`, or if it lies on a bound that the gradient presses it against.
        """
        x = starts.copy()
        count, p = x.shape
        is_fixed = np.broadcast_to(is_fixed, x.shape)
        squares = self.squares(x)
        damping = np.full(count, 1e-3)
        active = np.flatnonzero(~is_fixed.all(axis=1))  # the searches that have not converged
        for _ in range(MAX_ITERATIONS):
            if not active.size:
                break
            current = x[active]
            residuals = self.residuals(difference_stencil(current).reshape(-1, p))
            residuals = residuals.reshape(active.size, p + 1, -1)
            # The axes are: search (b), unknown (p or q) and residual (n).
            jacobian = (residuals[:, 1:] - residuals[:, :1]) / DIFFERENCE_STEP
            gradient = np.einsum("bpn,bn->bp", jacobian, residuals[:, 0])

            is_blocked = np.where(gradient > 0, current <= self.lower, current >= self.upper)
            is_free = ~(is_fixed[active] | is_blocked)
            jacobian *= is_free[:, :, None]
            gradient *= is_free
            hessian = np.einsum("bpn,bqn->bpq", jacobian, jacobian)
            hessian += damping[active, None, None] * np.eye(p)
            step = np.linalg.solve(hessian, -gradient[:, :, None])[:, :, 0]

            trial = np.clip(current + np.clip(step, -MAX_STEP, MAX_STEP), self.lower, self.upper)
            decrease = squares[active] - self.squares(trial)
            is_better = decrease > 0
            x[active[is_better]] = trial[is_better]
            squares[active] -= np.maximum(decrease, 0)
            damping[active] *= np.where(is_better, 0.2, 8)

            is_moving = np.abs(step).max(axis=1) > 1e-5
            is_changing = np.abs(decrease) > 1e-6 * squares[active] + 1e-13
            active = active[is_moving & is_changing]
        return x, squares

    def _profile_at(self, starts: Array, fixed_unknowns: Index) -> tuple[Array, Array]:
        """Return points on the profiles, and S at each of them.

        `starts` has shape (..., 2, p), as each point is the better result of two searches.
        `fixed_unknowns` says which unknown is fixed, and broadcasts against the leading axes.
        """
        p = starts.shape[-1]
        is_fixed = np.broadcast_to(np.arange(p) == fixed_unknowns[..., None, None], starts.shape)
        minima, squares = self._minimise(starts.reshape(-1, p), is_fixed.reshape(-1, p))
        squares = squares.reshape(starts.shape[:-1])
        better = squares.argmin(axis=-1)[..., None, None]
        points = np.take_along_axis(minima.reshape(starts.shape), better, axis=-2)
        return points[..., 0, :], squares.min(axis=-1)

    def _scan(self, start: Array) -> tuple[Array, Array]:
        """Return the profile of each unknown from bound to bound.

        The points have shape (p, SCAN_SIZE, p), and their S has shape (p, SCAN_SIZE). The other
        unknowns are sought from their values in `start`, and from the best point of a coarse grid.
        """
        p = start.size
        grid_size = START_GRID_SIZES.get(p, 3)
        grid_axes = np.linspace(self.lower, self.upper, grid_size + 2)[1:-1].T
        starts = np.tile(start, (p, SCAN_SIZE, 2, 1))
        for i in range(p):
            axes = list(grid_axes)
            axes[i] = np.linspace(self.lower[i], self.upper[i], SCAN_SIZE)
            grid = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
            grid = np.moveaxis(grid, i, 0).reshape(SCAN_SIZE, -1, p)
            grid_squares = self.squares(grid.reshape(-1, p)).reshape(SCAN_SIZE, -1)
            starts[i, :, 0, i] = axes[i]
            starts[i, :, 1] = grid[np.arange(SCAN_SIZE), grid_squares.argmin(axis=1)]
        return self._profile_at(starts, np.arange(p)[:, None])

    def _crossings(self, i: int, inside: Array, outside: Array, max_squares: float) -> Array:
        """Return the points at which the profile of unknown i crosses `max_squares`.

        Each lies between an accepted point `inside` and a rejected point `outside`. Each such
        bracket is narrowed by repeated division, and the crossing is then interpolated linearly.
        """
        brackets = np.arange(len(inside))
        fractions = np.linspace(0, 1, SECTIONS + 1)[:, None]
        for _ in range(REFINEMENTS):
            # The other unknowns start as they are at the inner end, and also on a straight line.
            on_line = inside[:, None] + fractions * (outside - inside)[:, None]
            as_inside = np.where(np.arange(inside.shape[1]) == i, on_line, inside[:, None])
            points, squares = self._profile_at(np.stack([as_inside, on_line], axis=2), np.array(i))
            last_accepted = np.where(squares <= max_squares, np.arange(SECTIONS + 1), 0).max(axis=1)
            section = np.minimum(last_accepted, SECTIONS - 1)
            inside = points[brackets, section]
            outside = points[brackets, section + 1]
        inner_squares = squares[brackets, section]
        rise = np.maximum(squares[brackets, section + 1] - inner_squares, 1e-300)
        fraction = np.clip((max_squares - inner_squares) / rise, 0, 1)
        return inside + fraction[:, None] * (outside - inside)


def _is_local_minimum(profiles: Array) -> Mask:
    """Mark the local minima along each row. A plateau counts once, at its first point."""
    padded = np.pad(profiles, [(0, 0), (1, 1)], constant_values=np.inf)
    return (profiles < padded[:, :-2] * (1 - 1e-6)) & (profiles <= padded[:, 2:])


def _brackets(points: Array, is_accepted: Mask) -> tuple[Array, Array]:
    """Return the first and the last point of each run of accepted points, and their neighbours.

    A neighbour is the rejected point next to the run. At a bound it is the run's own end.
    """
    # Each row has the index at which a run starts, and the index after its last point.
    runs = np.flatnonzero(np.diff(np.pad(is_accepted, 1))).reshape(-1, 2)
    inside = runs - np.array([0, 1])
    outside = np.clip(runs - np.array([1, 0]), 0, len(points) - 1)
    return points[inside.ravel()], points[outside.ravel()]
