"""Nine-node elements in plane strain, with the volume change projected on linear functions (B-bar)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, ElementQuad2, ElementVector, MeshQuad

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask
from failmap.sandwich.parameters import Joint


class Sandwich:
    """The meshed sandwich. Arrays run over elements, Gauss points, components and dofs."""

    def __init__(self, mesh: MeshQuad, joint: Joint) -> None:
        self.joint = joint
        self.basis = basis = Basis(mesh, ElementVector(ElementQuad2()), intorder=4)
        self.dofs: Index = basis.element_dofs.T.astype(np.intp)
        self.weights: Array = basis.dx
        self.points: Array = np.asarray(basis.global_coordinates())
        height = mesh.p[1, mesh.t].mean(axis=0) + joint.c_over_h
        self.in_layer: Mask = (height > 0) & (height < 1)
        nu = np.where(self.in_layer, joint.nu_layer, joint.nu_substrate)
        self.shear: Array = np.where(self.in_layer, 1, joint.shear_ratio)
        self.bulk: Array = 2 * self.shear * (1 + nu) / (3 * (1 - 2 * nu))

        (xx, xy), (yx, yy) = np.stack([function[0].grad for function in basis.basis], axis=-1)
        #: Deviatoric strain, in three components whose norm is that of the tensor.
        self.deviator: Array = np.stack(
            [(xx - yy) / 2**0.5, (xy + yx) / 2**0.5, (xx + yy) / 6**0.5], axis=2
        )
        self.dilation: Array = self._projected(xx + yy)

        # Each dof's place. Mid-side nodes are placed from the corners, so that those on a line lie on it exactly.
        places = np.zeros((2, basis.N))
        for dofs, corners in (
            (basis.nodal_dofs, np.arange(mesh.nvertices)[None]),
            (basis.facet_dofs, mesh.facets),
            (basis.interior_dofs, mesh.t),
        ):
            places[:, dofs] = mesh.p[:, corners].mean(axis=1)[:, None]
        self.x, self.y = places
        self.along_x: Mask = np.zeros(basis.N, bool)
        self.along_x[self.dofs[:, ::2]] = True

    def _projected(self, field: Array) -> Array:
        offsets = self.points - self.points.mean(axis=2, keepdims=True)
        linear = np.stack(
            [np.ones_like(self.weights), *(offsets / np.abs(offsets).max(axis=2, keepdims=True))],
            axis=2,
        )
        root = np.sqrt(self.weights)[..., None]
        orthonormal = np.linalg.qr(root * linear)[0]
        return orthonormal @ (orthonormal.transpose(0, 2, 1) @ (root * field)) / root

    def blocks(self, elements: Any = slice(None), deviatoric: bool = True) -> Array:
        """Elastic element matrices, or their volumetric part alone."""
        weights, dilation = self.weights[elements], self.dilation[elements]
        blocks = (dilation * (self.bulk[elements, None] * weights)[..., None]).transpose(
            0, 2, 1
        ) @ dilation
        if deviatoric:
            strain = (
                self.deviator[elements]
                * np.sqrt(2 * self.shear[elements, None] * weights)[..., None, None]
            ).reshape(-1, 27, 18)
            blocks += strain.transpose(0, 2, 1) @ strain
        return blocks

    def line_load(self, dofs: Mask, position: Array) -> Array:
        """The nodal forces of a unit traction on a straight run of dofs, whose places along it are `position`."""
        run = np.flatnonzero(dofs)
        run = run[np.argsort(position[run])]
        lengths, force = np.diff(position[run[::2]]), np.zeros(dofs.size)
        for offset, share in enumerate((1 / 6, 4 / 6, 1 / 6)):
            force[run[offset : offset + 2 * lengths.size : 2]] += share * lengths
        return force

    def assemble(self, blocks: Array, elements: Any = slice(None)) -> sparse.csr_array:
        """The sum of element matrices."""
        dofs = self.dofs[elements]
        places = np.repeat(dofs, 18, axis=1).ravel(), np.tile(dofs, 18).ravel()
        return sparse.coo_array((blocks.ravel(), places), shape=(self.basis.N,) * 2).tocsr()


@dataclass(frozen=True)
class BoundaryConditions:
    """Forces, and displacements of the fixed dofs, for a load factor of 1."""

    force: Array
    fixed: Mask
    displacement: Array


def factorise(matrix: sparse.sparray, ordering: str = "MMD_AT_PLUS_A") -> Any:
    """SuperLU in its symmetric mode, which does not pivot and so keeps the ordering's low fill."""
    try:
        return splu(
            matrix.tocsc(),
            permc_spec=ordering,
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise SolveError(f"the finite element stiffness could not be factorised: {error}") from None


class Condensed:
    """An elastic stiffness and its boundary conditions, seen from the `kept` dofs alone."""

    def __init__(
        self, stiffness: sparse.csr_array, boundary: BoundaryConditions, kept: Index
    ) -> None:
        self._boundary, self._kept = boundary, kept
        rest = ~boundary.fixed & (stiffness.diagonal() > 0)
        rest[kept] = False
        self._rest = np.flatnonzero(rest)
        self._force = boundary.force - stiffness @ boundary.displacement
        self._own, self._coupling = (
            stiffness[self._rest][:, self._rest],
            stiffness[self._rest][:, kept].tocsc(),
        )
        self._factor = factorise(self._own)
        touching = np.flatnonzero(np.diff(self._coupling.indptr))
        coupling = self._coupling[:, touching]
        pieces = [
            coupling.T @ self._factor.solve(coupling[:, i : i + 16].toarray())
            for i in range(0, touching.size, 16)
        ]
        relief = sparse.coo_array(np.hstack(pieces) if pieces else np.zeros((0, 0)))
        relief = sparse.coo_array(
            (relief.data, (touching[relief.row], touching[relief.col])), shape=(kept.size,) * 2
        )
        self.stiffness = (stiffness[kept][:, kept] - (relief + relief.T) / 2).tocsr()
        self.force: Array = self._force[kept] - self._coupling.T @ self._solve(
            self._force[self._rest]
        )

    def _solve(self, force: Array) -> Array:
        """With one step of iterative refinement, for the round-off of slender elements."""
        first = self._factor.solve(force)
        return np.asarray(first + self._factor.solve(force - self._own @ first))

    def expanded(self, kept_values: Array, factor: float) -> Array:
        """Every dof's displacement."""
        u = factor * self._boundary.displacement
        u[self._kept] = kept_values
        u[self._rest] = self._solve(factor * self._force[self._rest] - self._coupling @ kept_values)
        return u
