"""Load paths of a sandwich whose layer is elastic and ideally plastic, by J2 flow theory.

Each load step solves internal force(u) = load * force by the Newton-Raphson method, with the
consistent tangent of `von_mises` and a line search. Stress and strain here are deviatoric, and have
the shape (active elements, 9 Gauss points, 3 components).
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from failmap import progress
from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask
from failmap.sandwich.finite_elements.body import (
    ALL,
    BoundaryConditions,
    CondensedSystem,
    Elements,
    Sandwich,
    factorise,
)
from failmap.sandwich.finite_elements.von_mises import (
    ELASTIC_MODULI,
    RADIUS,
    radial_return,
    tangent,
)

# Load steps are measured in the logarithm of the load.
LARGEST_STEP = 0.3
SMALLEST_STEP = 1e-4
MAX_ITERATIONS = 50
# In a long zone the layer is at yield through its thickness, and which points flow is all but
# undecided. They flicker at about 1e-3 of the yield stress, and Newton's matrix needs a little
# stiffness along the flow.
TOLERANCE = 3e-3  # on the largest error of stress at a Gauss point, over tau_y
DAMPING = 1e-3  # the fraction of secant stiffness in Newton's matrix; the solution is unaffected


class J2System:
    """The equations of the `active` elements, which may yield.

    The other elements stay elastic, and are condensed out once. A displacement u holds only the
    dofs listed in `unknowns`.
    """

    def __init__(self, body: Sandwich, boundary: BoundaryConditions, active: Mask) -> None:
        self.body = body
        self.active = active
        active_dofs = np.unique(body.dofs[active])
        self.unknowns = active_dofs[~boundary.fixed[active_dofs]]
        elastic_stiffness = body.assemble(body.element_matrices(~active), ~active)
        self.elastic_part = CondensedSystem(elastic_stiffness, boundary, self.unknowns)
        self.force = self.elastic_part.force
        self._linear_stiffness = self._stiffness(deviatoric=False)

        # The fixed dofs, which are zero here, share one spare number after the unknowns.
        size = self.unknowns.size
        numbers = np.full(body.basis.N, size)
        numbers[self.unknowns] = np.arange(size)
        self._dofs = numbers[body.dofs[active]]
        self._B = body.deviator[active].reshape(-1, 27, 18)
        self._weights = body.weights[active]
        self._prepare_matrix()

    def _stiffness(self, deviatoric: bool) -> sparse.csr_array:
        """Return the elastic stiffness, with or without the active elements' deviatoric part."""
        K = self.body.assemble(self.body.element_matrices(self.active, deviatoric), self.active)
        return (self.elastic_part.stiffness + K[self.unknowns][:, self.unknowns]).tocsr()

    def _prepare_matrix(self) -> None:
        """Order the unknowns for low fill, and locate each element's entries in Newton's matrix.

        The sparsity pattern never changes, so this is done once. An entry's key is column * size +
        row. All the entries of fixed dofs share one spare key, which sorts last.
        """
        size = self.unknowns.size
        spare = size**2
        self._rank = factorise(self._stiffness(deviatoric=True)).perm_c.astype(np.intp)
        ranks = np.append(self._rank, size)[self._dofs]
        column = ranks[:, :, None]
        row = ranks[:, None, :]
        keys = np.where((column < size) & (row < size), column * size + row, spare)
        linear = self._linear_stiffness.tocoo()
        linear_keys = self._rank[linear.col] * size + self._rank[linear.row]

        pattern = np.unique(np.concatenate([keys.ravel(), linear_keys, [spare]]))
        self._entries = np.searchsorted(pattern, keys)
        self._indices = (pattern[:-1] % size).astype(np.int32)
        self._indptr = np.searchsorted(pattern, np.arange(size + 1) * size).astype(np.int32)
        linear_entries = np.searchsorted(pattern, linear_keys)
        self._elastic_data = _scatter_add(linear_entries, linear.data, pattern.size)
        self._elastic_data += self._matrix_data(ALL, ELASTIC_MODULI)

    def _matrix_data(self, elements: Elements, moduli: Array) -> Array:
        """Return the sum of B^T moduli B over these elements, as data in the sparsity pattern."""
        B = self._B[elements]
        weighted_moduli = moduli * self._weights[elements, :, None, None]
        stress = weighted_moduli @ B.reshape(-1, 9, 3, 18)
        matrices = B.mT @ stress.reshape(-1, 27, 18)
        return _scatter_add(self._entries[elements], matrices, self._indices.size + 1)

    def strain(self, u: Array) -> Array:
        """Return the deviatoric strain at the Gauss points."""
        element_u = np.append(u, 0)[self._dofs]
        return (self._B @ element_u[..., None]).reshape(-1, 9, 3)

    def work(self, stress: Array, strain: Array) -> float:
        """Return the integral of stress : strain over the active elements."""
        return float(np.einsum("eg,egc,egc", self._weights, stress, strain))

    def linear_force(self, u: Array) -> Array:
        """Return the internal force of everything but the active elements' deviatoric stress."""
        return self._linear_stiffness @ u

    def deviatoric_force(self, stress: Array) -> Array:
        """Return the internal force of the active elements' deviatoric stress."""
        forces = (stress * self._weights[..., None]).reshape(-1, 1, 27) @ self._B
        return _scatter_add(self._dofs, forces, self.unknowns.size + 1)[:-1]

    def solve_tangent(self, moduli: Array, force: Array) -> Array:
        """Return K^-1 force, where K is the stiffness with these tangent moduli.

        Only the elements that have yielded are assembled again.
        """
        change = moduli - ELASTIC_MODULI
        yielded = np.asarray(change.any(axis=(1, 2, 3)))
        data = self._elastic_data + self._matrix_data(yielded, change[yielded])
        size = force.size
        matrix = sparse.csc_array((data[:-1], self._indices, self._indptr), shape=(size, size))
        ordered_force = np.empty(size)
        ordered_force[self._rank] = force
        return factorise(matrix, "NATURAL").solve(ordered_force)[self._rank]


def _scatter_add(indices: Index, values: Array, size: int) -> Array:
    """Return an array of this size, in which each value has been added at its index."""
    return np.bincount(indices.ravel(), values.ravel(), size).astype(float, copy=False)


@dataclass(frozen=True)
class J2State:
    """The converged solution under one load."""

    load: float
    u: Array
    stress: Array
    plastic_strain: Array
    #: At each Gauss point, the stress over yield. Plastic strain raises it above 1.
    yield_index: Array
    iterations: int = 0  # that Newton's method took to reach it


def load_path(system: J2System, loads: Array, first_load: float) -> Iterator[J2State]:
    """Yield the state at each of the increasing `loads`, along one path of adaptive steps.

    The first step goes to `first_load`. Each step starts from a linear extrapolation of the last.
    """
    zero = np.zeros((system.active.sum(), 9, 3))
    du_dload = system.solve_tangent(tangent(*radial_return(zero)), system.force)
    state = J2State(0.0, 0 * du_dload, zero, zero, zero[..., 0])
    step = LARGEST_STEP
    first_load = min(first_load, loads[0])
    for target in loads:
        while state.load < target:
            load = _next_load(state.load, target, step) if state.load else first_load
            increment = load - state.load
            new_state = _newton(system, load, state.u + increment * du_dload, state)
            if new_state is None:
                if state.load:
                    step = np.log(load / state.load) / 3
                else:
                    step /= 2
                    first_load /= 3
                if step < SMALLEST_STEP:
                    raise SolveError(
                        f"the J2 solve did not converge beyond a load of {state.load:.5g}, short "
                        f"of {target:.5g}; the adhesive may be at collapse"
                    )
                continue
            du_dload = (new_state.u - state.u) / increment
            state = new_state
            if state.iterations <= 15:
                step = min(step * 1.5, LARGEST_STEP)
            elif state.iterations > 35:
                step *= 0.6
            whole_path = np.log(2 * loads[-1] / first_load)
            progress.partway(0.99 * np.log(2 * load / first_load) / whole_path)
        yield state


def _next_load(load: float, target: float, step: float) -> float:
    """Return the first of the equal logarithmic steps, none above `step`, that reach the target."""
    remaining = np.log(target / load)
    count = np.ceil(remaining / step)
    if count > 1:
        return float(load * np.exp(remaining / count))
    return target


def _newton(system: J2System, load: float, u: Array, last: J2State) -> J2State | None:
    """Return the state under this load by Newton's method from u, or None if that fails."""
    trial_strain = system.strain(u) - last.plastic_strain
    stress_estimate = last.stress
    for iteration in range(1, MAX_ITERATIONS + 1):
        stress, scale = radial_return(trial_strain)
        linear_residual = system.linear_force(u) - load * system.force
        residual = linear_residual + system.deviatoric_force(stress)
        moduli = tangent(stress, scale, stress_estimate)
        moduli += DAMPING * (scale[..., None, None] * ELASTIC_MODULI - moduli)
        du = -system.solve_tangent(moduli, residual)
        if not np.isfinite(du).all():
            return None
        d_strain = system.strain(du)
        d_stress = np.einsum("egij,egj->egi", moduli, d_strain)

        # The linearised stress is in equilibrium, so its distance from the true one is the error.
        new_stress, _ = radial_return(trial_strain + d_strain)
        error = np.abs(stress + d_stress - new_stress).max()
        if error < TOLERANCE and np.abs(du).max() < TOLERANCE * np.abs(u).max():
            plastic_strain = last.plastic_strain + trial_strain + d_strain - new_stress / 2
            norm = np.linalg.norm(new_stress, axis=2) + 2 * np.linalg.norm(plastic_strain, axis=2)
            return J2State(load, u + du, new_stress, plastic_strain, norm / RADIUS, iteration)

        length = _line_search(system, du, trial_strain, d_strain, linear_residual, residual)
        u = u + length * du
        trial_strain = trial_strain + length * d_strain
        stress_estimate = stress + length * d_stress
    return None


def _line_search(
    system: J2System,
    du: Array,
    trial_strain: Array,
    d_strain: Array,
    linear_residual: Array,
    residual: Array,
) -> float:
    """Return the fraction of Newton's step, at most 1, that nearly minimises the step's energy.

    The incremental energy is convex. The zero of its slope is sought by safeguarded false position,
    until the slope has fallen to 30% of its initial magnitude.
    """
    linear_slope = float(linear_residual @ du)
    curvature = float(du @ system.linear_force(du))

    def slope_at(length: float) -> float:
        stress, _ = radial_return(trial_strain + length * d_strain)
        return linear_slope + length * curvature + system.work(stress, d_strain)

    low = 0.0
    high = 1.0
    slope_low = float(residual @ du)
    slope_high = slope_at(high)
    acceptable = 0.3 * -slope_low
    if slope_low >= 0 or slope_high < acceptable:
        return 1.0
    for _ in range(12):
        fraction = slope_low / (slope_low - slope_high)
        length = low + (high - low) * min(max(fraction, 0.2), 0.8)
        slope = slope_at(length)
        if abs(slope) < acceptable:
            break
        if slope < 0:
            low = length
            slope_low = slope
        else:
            high = length
            slope_high = slope
    return length
