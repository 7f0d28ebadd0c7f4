"""Supports, the plane of a plane analysis, links and diaphragms, all eliminated exactly."""

from functools import cached_property

import numpy as np
from scipy.sparse import csc_matrix, csr_matrix, identity, vstack
from scipy.sparse.linalg import SuperLU, splu

from structural_workbench.solver.arrays import Bools, Floats, Ints, cross_matrices, sum_rows
from structural_workbench.solver.errors import Finding, ModelError
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.model import OUT_OF_PLANE
from structural_workbench.solver.places import model_size, node_finding
from structural_workbench.solver.system.assembly import enlarged
from structural_workbench.solver.system.elimination import eliminate


def both_triads(axes: Floats) -> Floats:
    """6 × 6 matrices that turn a translation and a rotation into the given axes."""
    matrices = np.zeros((len(axes), 6, 6))
    matrices[:, :3, :3] = matrices[:, 3:, 3:] = axes
    return matrices


class Constraints:
    """All freedoms as `basis @ unknowns + imposed`. Each unknown is one of the freedoms.

    A freedom held along a global axis simply drops out. Only skew supports and linked nodes need
    equations.
    """

    def __init__(self, pieces: Pieces, fixed: Bools) -> None:
        model = self._model = pieces.model
        supports, links = model.supports, model.links
        self.pieces = pieces
        self.size = pieces.size
        self._nodal = 6 * len(model.nodes)
        involved = np.zeros(len(pieces.positions), bool)
        involved[links.leader] = involved[links.follower] = True
        involved[supports.node[(supports.axes != np.eye(3)).any(axis=(1, 2))]] = True

        by_plane = np.zeros((len(involved), 6), bool)
        by_plane[:, OUT_OF_PLANE.get(model.plane or "", ())] = True
        self._plain_supports = fixed & ~involved[supports.node, None]
        held = by_plane & ~involved[:, None]
        held[supports.node] |= self._plain_supports
        warping = np.isin(pieces.warping.node, supports.node[supports.holds_warping])
        self._held = np.concatenate([held.ravel(), warping | (model.plane is not None)])

        self._link_rows = np.nonzero(links.freedoms)
        self._support_rows = np.nonzero(fixed & ~self._plain_supports)
        plane_rows = np.flatnonzero(by_plane & involved[:, None])
        self._equations, preferred = self._written_out(plane_rows)
        weights = np.tile([1, 1, 1, *[1 / model_size(model)] * 3], len(model.nodes))
        self._solved = eliminate(self._equations, weights, preferred)
        free = ~self._held
        free[self._solved.dependent] = False
        self.unknowns: Ints = np.flatnonzero(free)
        every = identity(self.size, format="csr") + enlarged(self._solved.expansion, self.size)
        self.basis: csr_matrix = every[:, self.unknowns]
        self.to_unknowns: csc_matrix = self.basis.T  # for forces

    def _written_out(self, plane_rows: Ints) -> tuple[csr_matrix, Ints]:
        links, supports = self._model.links, self._model.supports

        def rows(node: Ints, coefficients: Floats) -> csr_matrix:
            columns = (6 * node[:, None] + np.arange(6)).ravel()
            starts = 6 * np.arange(len(node) + 1)
            return csr_matrix((coefficients.ravel(), columns, starts), (len(node), self._nodal))

        link, freedom = self._link_rows
        follows = both_triads(links.axes)
        leads = follows.copy()
        leads[:, :3, 3:] = -links.axes @ cross_matrices(self.link_arms)
        tied = rows(links.follower[link], follows[link, freedom])
        tied -= rows(links.leader[link], leads[link, freedom])
        supported = supports.node[self._support_rows[0]]
        equations = vstack(
            [
                tied,
                rows(supported, both_triads(supports.axes)[self._support_rows]),
                rows(plane_rows // 6, np.eye(6)[plane_rows % 6]),
            ],
            format="csr",
        )
        equations.eliminate_zeros()
        return equations, np.concatenate([links.follower[link], supported, plane_rows // 6])

    @cached_property
    def link_arms(self) -> Floats:
        positions, links = self._model.nodes.positions, self._model.links
        return positions[links.follower] - positions[links.leader]

    @cached_property
    def _of_supports(self) -> slice:
        start = len(self._link_rows[0])
        return slice(start, start + len(self._support_rows[0]))

    @cached_property
    def _square(self) -> SuperLU:
        return splu(self._equations[self._solved.rows][:, self._solved.dependent].tocsc())

    def reduce(self, matrix: csr_matrix) -> csr_matrix:
        if self._solved.expansion.nnz:
            reduced = self.basis.T.tocsr() @ matrix @ self.basis
            reduced.sort_indices()
            return reduced
        return matrix[self.unknowns][:, self.unknowns]

    def imposed(self, settlements: Floats) -> Floats:
        """Displacements that satisfy the constraints when the supports move in their own axes."""
        displacements = np.zeros(self.size)
        support, freedom = np.nonzero(self._plain_supports)
        node = self._model.supports.node
        displacements[6 * node[support] + freedom] = settlements[support, freedom]
        wanted = np.zeros(self._equations.shape[0])
        wanted[self._of_supports] = settlements[self._support_rows]
        if wanted.any():
            displacements[self._solved.dependent] = self._square.solve(wanted[self._solved.rows])
            misfit = np.abs(self._equations @ displacements[: self._nodal] - wanted)
            if misfit.max() > 1e-9 * np.abs(wanted).max():
                raise ModelError(
                    node_finding(
                        self._model,
                        int(self._equations[np.argmax(misfit)].indices[0]) // 6,
                        "its settlement would deform a rigid link or diaphragm, or leave the "
                        "plane of the analysis. Move the supports as one body, or use a member.",
                    )
                )
        return displacements

    def forces(self, unbalanced: Floats) -> tuple[Floats, Floats]:
        """What supplies the unbalanced forces: a reaction at each freedom, and for each link the
        force on its follower."""
        reactions = unbalanced * self._held
        if not self._equations.shape[0]:
            return reactions, np.zeros((len(self._model.links), 3))
        multipliers = np.zeros(self._equations.shape[0])
        if len(self._solved.rows):
            needed = unbalanced[self._solved.dependent]
            multipliers[self._solved.rows] = self._square.solve(needed, trans="T")
        external = slice(self._of_supports.start, None)
        reactions[: self._nodal] += self._equations[external].T @ multipliers[external]
        links, (link, freedom) = self._model.links, self._link_rows
        directions = both_triads(links.axes)[link, freedom, :3]
        return reactions, sum_rows(link, multipliers[: len(link), None] * directions, len(links))

    def warnings(self) -> list[Finding]:
        idle = np.ones(self._equations.shape[0], bool)
        idle[self._solved.rows] = False
        nodes = self._model.supports.node[self._support_rows[0][idle[self._of_supports]]]
        return [
            node_finding(
                self._model,
                node,
                "its support and others hold one rigid link or diaphragm the same way, so only "
                "the sum of those reactions is known. Use springs to share the load between them.",
            )
            for node in np.unique(nodes)[:1]
        ]
