"""Load paths of a body whose layer is elastic and ideally plastic."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from failmap import progress
from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask
from failmap.sandwich.finite_elements import plasticity
from failmap.sandwich.finite_elements.body import BoundaryConditions, Condensed, Sandwich, factorise

LARGEST_STEP, SMALLEST_STEP = 0.3, 1e-4  # in the logarithm of the load
ITERATIONS = 50
# In a long zone the layer is at yield through its thickness, and which points flow is all but undecided.
# They flicker at about 1e-3 of the yield stress, and Newton's matrix needs a little stiffness along the flow.
TOLERANCE = 3e-3  # on the largest error of stress at a Gauss point, over tau_y
DAMPING = (
    1e-3  # the share of the secant stiffness in Newton's matrix; it does not change the solution
)


def _totals(places: Index, values: Array, size: int) -> Array:
    return np.bincount(places.ravel(), values.ravel(), size).astype(float, copy=False)


class System:
    """The equations of the elements that may yield. All else is elastic, and is condensed out once."""

    def __init__(self, body: Sandwich, boundary: BoundaryConditions, active: Mask) -> None:
        self.body, self.active = body, active
        involved = np.unique(body.dofs[active])
        self.unknowns = involved[~boundary.fixed[involved]]
        self.rest = Condensed(body.assemble(body.blocks(~active), ~active), boundary, self.unknowns)
        self.force = self.rest.force
        self._linear = self._stiffness(deviatoric=False)

        size = self.unknowns.size
        numbers = np.full(
            body.basis.N, size
        )  # fixed dofs, which are zero here, share one spare number
        numbers[self.unknowns] = np.arange(size)
        self._dofs = numbers[body.dofs[active]]
        self._strain = body.deviator[active].reshape(-1, 27, 18)
        self._weights = body.weights[active]
        self._prepare_matrix()

    def _stiffness(self, deviatoric: bool) -> sparse.csr_array:
        own = self.body.assemble(self.body.blocks(self.active, deviatoric), self.active)
        return (self.rest.stiffness + own[self.unknowns][:, self.unknowns]).tocsr()

    def _prepare_matrix(self) -> None:
        """Order the unknowns and find each element's entries once, as the pattern never changes."""
        size, linear = self.unknowns.size, self._linear.tocoo()
        self._rank = factorise(self._stiffness(deviatoric=True)).perm_c.astype(np.intp)
        ranks = np.append(self._rank, size)[self._dofs]
        keys = np.where(
            (ranks[:, :, None] < size) & (ranks[:, None, :] < size),
            ranks[:, :, None] * size + ranks[:, None, :],
            size**2,
        )
        linear_keys = self._rank[linear.col] * size + self._rank[linear.row]
        pattern = np.unique(np.concatenate([keys.ravel(), linear_keys, [size**2]]))
        self._entries = np.searchsorted(pattern, keys)
        self._structure = (
            (pattern[:-1] % size).astype(np.int32),
            np.searchsorted(pattern, np.arange(size + 1) * size).astype(np.int32),
        )
        self._elastic = _totals(np.searchsorted(pattern, linear_keys), linear.data, pattern.size)
        self._elastic += self._summed(
            slice(None), np.broadcast_to(2 * np.eye(3), (*self._weights.shape, 3, 3))
        )

    def _summed(self, elements: Mask | slice, moduli: Array) -> Array:
        strain = self._strain[elements]
        stress = (moduli * self._weights[elements, :, None, None]) @ strain.reshape(-1, 9, 3, 18)
        blocks = strain.transpose(0, 2, 1) @ stress.reshape(-1, 27, 18)
        return _totals(self._entries[elements], blocks, self._structure[0].size + 1)

    def strain(self, u: Array) -> Array:
        """Deviatoric strain at the Gauss points."""
        return np.asarray(self._strain @ np.append(u, 0)[self._dofs][..., None]).reshape(-1, 9, 3)

    def work(self, stress: Array, strain: Array) -> float:
        return float(np.einsum("eg,egc,egc", self._weights, stress, strain))

    def linear_force(self, u: Array) -> Array:
        """The internal force of all but the active elements' deviatoric stress."""
        return np.asarray(self._linear @ u)

    def deviatoric_force(self, stress: Array) -> Array:
        forces = (stress * self._weights[..., None]).reshape(-1, 1, 27) @ self._strain
        return _totals(self._dofs, forces, self.unknowns.size + 1)[:-1]

    def correction(self, moduli: Array, residual: Array) -> Array:
        """Newton's step. Only the elements that have yielded are assembled again."""
        loss = moduli - 2 * np.eye(3)
        yielded = np.asarray(loss.any(axis=(1, 2, 3)))
        data = (self._elastic + self._summed(yielded, loss[yielded]))[:-1]
        ordered = np.empty(residual.size)
        ordered[self._rank] = residual
        matrix = sparse.csc_array((data, *self._structure), shape=(residual.size,) * 2)
        return np.asarray(factorise(matrix, "NATURAL").solve(ordered)[self._rank])


@dataclass(frozen=True)
class Equilibrium:
    """Equilibrium under one load."""

    load: float
    u: Array
    stress: Array
    plastic_strain: Array
    #: At each Gauss point: the stress over yield where elastic; above 1, by the plastic strain, where not.
    severity: Array


def _line_search(
    system: System, trial: Array, change: Array, slope: float, curvature: float, start: float
) -> float:
    """How far along Newton's step the incremental energy, which is convex, is least; at most all the way."""

    def derivative(length: float) -> float:
        return (
            slope
            + length * curvature
            + system.work(plasticity.radial_return(trial + length * change)[0], change)
        )

    low, high, at_low, at_high = 0.0, 1.0, start, derivative(1.0)
    if start >= 0 or at_high < 0.3 * -start:
        return 1.0
    for _ in range(12):
        length = low + (high - low) * min(max(at_low / (at_low - at_high), 0.2), 0.8)
        value = derivative(length)
        if abs(value) < 0.3 * -start:
            break
        low, high, at_low, at_high = (
            (length, high, value, at_high) if value < 0 else (low, length, at_low, value)
        )
    return length


def _equilibrium(
    system: System, load: float, u: Array, last: Equilibrium
) -> tuple[Equilibrium, int] | None:
    """Newton's method from `u`: the state and the iterations that it took, or None."""
    trial, estimate = system.strain(u) - last.plastic_strain, last.stress
    for iteration in range(1, ITERATIONS + 1):
        stress, kept = plasticity.radial_return(trial)
        linear = system.linear_force(u) - load * system.force
        residual = linear + system.deviatoric_force(stress)
        moduli = plasticity.tangent(stress, kept, estimate)
        moduli += DAMPING * (2 * kept[..., None, None] * np.eye(3) - moduli)
        step = -system.correction(moduli, residual)
        if not np.isfinite(step).all():
            return None
        change = system.strain(step)
        # The linearised stress is in equilibrium, so its distance from the returned stress is the error.
        rise, returned = (
            np.einsum("egij,egj->egi", moduli, change),
            plasticity.radial_return(trial + change)[0],
        )
        if (
            np.abs(stress + rise - returned).max() < TOLERANCE
            and np.abs(step).max() < TOLERANCE * np.abs(u).max()
        ):
            plastic = last.plastic_strain + trial + change - returned / 2
            severity = np.linalg.norm(returned, axis=2) + 2 * np.linalg.norm(plastic, axis=2)
            return Equilibrium(
                load, u + step, returned, plastic, severity / plasticity.RADIUS
            ), iteration
        curvature = float(step @ system.linear_force(step))
        length = _line_search(
            system, trial, change, float(linear @ step), curvature, float(residual @ step)
        )
        u, trial, estimate = u + length * step, trial + length * change, stress + length * rise
    return None


def load_path(system: System, loads: Array, first: float) -> Iterator[Equilibrium]:
    """The state at each of the increasing `loads`, along one path whose steps begin at the load `first`."""
    unstrained = np.zeros((*system.body.weights[system.active].shape, 3))
    rate = system.correction(
        plasticity.tangent(*plasticity.radial_return(unstrained)), system.force
    )
    state = Equilibrium(0.0, 0 * rate, unstrained, unstrained, unstrained[..., 0])
    step, first = LARGEST_STEP, min(first, loads[0])
    for target in loads:
        while state.load < target:
            if state.load:
                remaining = np.log(target / state.load)
                count = np.ceil(remaining / step)
                load = float(state.load * np.exp(remaining / count)) if count > 1 else target
            else:
                load = first
            found = _equilibrium(system, load, state.u + (load - state.load) * rate, state)
            if found is None:
                step, first = (
                    (np.log(load / state.load) / 3, first) if state.load else (step / 2, first / 3)
                )
                if step < SMALLEST_STEP:
                    raise SolveError(
                        f"the J2 solve did not converge beyond a load of {state.load:.5g}, short of {target:.5g}; "
                        "the layer may be at collapse"
                    )
                continue
            rate, state = (found[0].u - state.u) / (load - state.load), found[0]
            step = min(
                step * (1.5 if found[1] <= 15 else 1 if found[1] <= 35 else 0.6), LARGEST_STEP
            )
            progress.partway(0.99 * np.log(2 * load / first) / np.log(2 * loads[-1] / first))
        yield state
