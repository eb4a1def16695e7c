"""Nine-node quadrilaterals in plane strain, their assembly, and static condensation.

The elements use the B-bar method (Hughes, The Finite Element Method, section 4.5): the volumetric
strain is projected on linear functions, which prevents locking. Each has 3 x 3 Gauss points and 18
degrees of freedom (dofs), which alternate between x and y.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import SuperLU, splu

from failmap.errors import SolveError
from failmap.numerics.ranges import Array, Index, Mask
from failmap.sandwich.parameters import Joint

Elements = Mask | slice  # a selection of elements
ALL = slice(None)


class Sandwich:
    """The meshed sandwich, from the nodes and corners that `mesh.around_tip` returns."""

    def __init__(self, joint: Joint, nodes: Array, corners: Index) -> None:
        # scikit-fem is slow to import, and laps load this module without ever meshing a sandwich.
        from skfem import Basis, ElementQuad2, ElementVector, MeshQuad

        mesh = MeshQuad(nodes, corners)
        basis = Basis(mesh, ElementVector(ElementQuad2()), intorder=4)
        self.joint = joint
        self.basis = basis
        self.dofs: Index = basis.element_dofs.T.astype(np.intp)  # (elements, 18)
        self.weights: Array = basis.dx  # of the Gauss points, (elements, 9)
        self.points: Array = np.asarray(basis.global_coordinates())  # (2, elements, 9)

        height = mesh.p[1, mesh.t].mean(axis=0) + joint.c_over_h
        self.in_layer: Mask = (height > 0) & (height < 1)
        nu = np.where(self.in_layer, joint.nu_layer, joint.nu_substrate)
        self.shear_modulus = np.where(self.in_layer, 1, joint.shear_ratio)
        self.bulk_modulus = 2 * self.shear_modulus * (1 + nu) / (3 * (1 - 2 * nu))

        gradients = [function[0].grad for function in basis.basis]
        (xx, xy), (yx, yy) = np.stack(gradients, axis=-1)
        #: The B matrix of deviatoric strain, (elements, 9, 3, 18). Its three components are chosen
        #: so that their norm is that of the tensor.
        self.deviator: Array = np.stack(
            [(xx - yy) / 2**0.5, (xy + yx) / 2**0.5, (xx + yy) / 6**0.5], axis=2
        )
        #: The B-bar matrix of volumetric strain, (elements, 9, 18).
        self.dilatation = self._project_on_linear(xx + yy)

        # Mid-side nodes are placed from the corners, so that those on a line lie on it exactly.
        coordinates = np.zeros((2, basis.N))
        for dofs, vertices in (
            (basis.nodal_dofs, np.arange(mesh.nvertices)[None]),
            (basis.facet_dofs, mesh.facets),
            (basis.interior_dofs, mesh.t),
        ):
            coordinates[:, dofs] = mesh.p[:, vertices].mean(axis=1)[:, None]
        self.x, self.y = coordinates  # of each dof's node
        self.along_x = np.zeros(basis.N, bool)  # whether each dof is a displacement along x
        self.along_x[self.dofs[:, ::2]] = True

    def _project_on_linear(self, field: Array) -> Array:
        """Return the least squares fit of 1, x and y to a field at each element's Gauss points."""
        offsets = self.points - self.points.mean(axis=2, keepdims=True)
        x, y = offsets / np.abs(offsets).max(axis=2, keepdims=True)
        linear = np.stack([np.ones_like(x), x, y], axis=2)
        root = np.sqrt(self.weights)[..., None]
        orthonormal, _ = np.linalg.qr(root * linear)
        return orthonormal @ (orthonormal.mT @ (root * field)) / root

    def element_matrices(self, elements: Elements = ALL, deviatoric: bool = True) -> Array:
        """Return the elastic stiffnesses, or only their volumetric part, as (elements, 18, 18)."""
        weights = self.weights[elements]
        dilatation = self.dilatation[elements]
        bulk = self.bulk_modulus[elements, None] * weights
        matrices = (dilatation * bulk[..., None]).mT @ dilatation
        if deviatoric:
            root = np.sqrt(2 * self.shear_modulus[elements, None] * weights)
            strain = (self.deviator[elements] * root[..., None, None]).reshape(-1, 27, 18)
            matrices += strain.mT @ strain
        return matrices

    def assemble(self, matrices: Array, elements: Elements = ALL) -> sparse.csr_array:
        """Return the global matrix that is the sum of these elements' matrices."""
        dofs = self.dofs[elements]
        rows = np.repeat(dofs, 18, axis=1).ravel()
        columns = np.tile(dofs, 18).ravel()
        shape = self.basis.N, self.basis.N
        return sparse.coo_array((matrices.ravel(), (rows, columns)), shape=shape).tocsr()

    def line_load(self, dofs: Mask, position: Array) -> Array:
        """Return the consistent nodal forces of a unit traction on a straight line of dofs.

        `position` is each dof's coordinate along that line.
        """
        line = np.flatnonzero(dofs)
        line = line[np.argsort(position[line])]
        lengths = np.diff(position[line[::2]])
        force = np.zeros(dofs.size)
        for offset, weight in enumerate((1 / 6, 4 / 6, 1 / 6)):
            force[line[offset : offset + 2 * lengths.size : 2]] += weight * lengths
        return force


@dataclass(frozen=True)
class BoundaryConditions:
    """The force on each dof, and the displacement of each fixed one, at a load factor of 1."""

    force: Array
    fixed: Mask
    displacement: Array


def factorise(matrix: sparse.sparray, ordering: str = "MMD_AT_PLUS_A") -> SuperLU:
    """Factorise in SuperLU's symmetric mode, which does not pivot and so keeps the fill low."""
    try:
        return splu(
            matrix.tocsc(),
            permc_spec=ordering,
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise SolveError(f"the finite element stiffness could not be factorised: {error}") from None


class CondensedSystem:
    """The static condensation of an elastic body on its `kept` dofs.

    With k for the kept dofs and i for the other free ones, and a load factor of 1,

        stiffness = K_kk - K_ki K_ii^-1 K_ik        force = f_k - K_ki K_ii^-1 f_i
    """

    def __init__(self, K: sparse.csr_array, boundary: BoundaryConditions, kept: Index) -> None:
        is_internal = ~boundary.fixed & (K.diagonal() > 0)
        is_internal[kept] = False
        internal = np.flatnonzero(is_internal)
        force = boundary.force - K @ boundary.displacement
        self._boundary = boundary
        self._kept = kept
        self._internal = internal
        self._f_i = force[internal]
        self._K_ii = K[internal][:, internal]
        self._K_ik = K[internal][:, kept].tocsc()
        self._factor = factorise(self._K_ii)
        K_kk = K[kept][:, kept]
        reduction = self._stiffness_reduction(K_kk)
        self.stiffness = (K_kk - (reduction + reduction.T) / 2).tocsr()
        self.force: Array = force[kept] - self._K_ik.T @ self._solve(self._f_i)

    def _stiffness_reduction(self, K_kk: sparse.csr_array) -> sparse.coo_array:
        """Return K_ki K_ii^-1 K_ik, which involves only the kept dofs next to internal ones.

        The stiffness is factorised again with those dofs last, and the last block of its factor is
        then the condensed stiffness. That is several times faster than a solve for each of them.
        """
        touching = np.flatnonzero(np.diff(self._K_ik.indptr))
        if not touching.size:
            return sparse.coo_array(K_kk.shape)
        order = np.argsort(self._factor.perm_c)
        coupling = self._K_ik[:, touching].tocsr()[order]
        last_block = K_kk[touching][:, touching]
        last_block += sparse.diags_array(last_block.diagonal())  # so that a free body is held
        whole = sparse.block_array(
            [[self._K_ii[order][:, order], coupling], [coupling.T, last_block]]
        )
        factor = factorise(whole, "NATURAL")
        last = factor.perm_c[order.size :]
        upper = factor.U[:, last][last].toarray()
        block = sparse.coo_array(last_block.toarray() - (upper.T / upper.diagonal()) @ upper)
        places = touching[block.row], touching[block.col]
        return sparse.coo_array((block.data, places), K_kk.shape)

    def _solve(self, force: Array) -> Array:
        """Return K_ii^-1 force, with one step of iterative refinement for slender elements."""
        first = self._factor.solve(force)
        return first + self._factor.solve(force - self._K_ii @ first)

    def expand(self, kept_values: Array, load_factor: float) -> Array:
        """Return the displacement of every dof, from those of the kept dofs."""
        u = load_factor * self._boundary.displacement
        u[self._kept] = kept_values
        u[self._internal] = self._solve(load_factor * self._f_i - self._K_ik @ kept_values)
        return u
