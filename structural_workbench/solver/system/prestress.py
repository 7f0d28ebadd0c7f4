"""The stiffness that the forces of a solved state add or take away."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot, outer, unit
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.members.cutting import Cuts
from structural_workbench.solver.members.loading import MemberLoads
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.members.twist_coupling import twist_coupling
from structural_workbench.solver.system.actions import member_loads
from structural_workbench.solver.system.assembly import assemble, enlarged, nodal_block
from structural_workbench.solver.system.equations import Response, System


@dataclass(frozen=True, eq=False)
class Prestress:
    """On given pieces. It is linear in the forces."""

    pieces: Pieces
    axial: Floats
    coupling: Floats | None
    matrix: csr_matrix  # of plates, rigid arms and links

    @classmethod
    def none(cls, pieces: Pieces) -> "Prestress":
        return cls(pieces, np.zeros(len(pieces)), None, csr_matrix((pieces.size, pieces.size)))

    def plus(self, other: "Prestress", factor: float) -> "Prestress":
        coupling = self.coupling
        if other.coupling is not None:
            coupling = factor * other.coupling + (0.0 if coupling is None else coupling)
        matrix = self.matrix + factor * other.matrix
        return Prestress(self.pieces, self.axial + factor * other.axial, coupling, matrix)

    def members(self, engaged: Bools) -> MemberStiffness:
        axial = self.axial * engaged[self.pieces.subdivision.segment]
        return MemberStiffness(self.pieces, axial, engaged, self.coupling)


@dataclass(frozen=True, eq=False)
class Levers:
    """Rigid arms and links, each of which leans on a node's rotation as a bar would."""

    node: Ints
    arm: Floats
    matrices: Floats  # n × 3 × 3


class Stresses:
    """The internal forces of a solution. Those at the level of rounding count as none."""

    def __init__(self, system: System, response: Response) -> None:
        self.structure, self.factors = system.structure, response.actions.factors
        self._constraints, self._response = system.constraints, response
        self._rounding = max(1e-11, 10 * system.error(response)) * response.force_scale
        self._source = system.pieces
        self._works = system.members.axial_rigidity[system.pieces.at_node[:, 0]] > 0

    @cached_property
    def loads(self) -> MemberLoads:
        """On uncut pieces."""
        return member_loads(self.structure, self.structure.pieces, self.factors)

    @cached_property
    def _at_start(self) -> Floats:
        return -self._response.interior.ends[1][self._source.at_node[:, 0], 0]

    def axial(self, cuts: Cuts) -> Floats:
        """The force for each of the pieces of `cuts`."""
        segment, share = cuts.subdivision.segment, cuts.subdivision.share
        x = share * self.structure.pieces.length[segment, None]
        carried = self.loads.accumulated(np.repeat(segment, 2), x.ravel(), np.ones(x.size, bool))
        means = (
            self._at_start[segment] - (np.diff(carried[:, 1, 0].reshape(-1, 2)) / np.diff(x))[:, 0]
        )
        return cuts.steady(means * self._works[segment] * (np.abs(means) > self._rounding))

    @cached_property
    def compression(self) -> Floats:
        """The largest in each segment."""
        terms, length = self.loads.terms, self.structure.pieces.length
        whole, loaded = np.arange(len(length)), np.unique(terms.piece)
        segment = np.concatenate([whole, whole, terms.piece, terms.piece, np.repeat(loaded, 7)])
        between = np.outer(length[loaded], np.arange(1, 8) / 8).ravel()
        x = np.concatenate([0 * length, length, terms.position, terms.position, between])
        right = np.repeat([True, False, True, False], [len(whole)] * 2 + [len(terms)] * 2)
        right = (np.append(right, np.ones(len(between), bool)) | (x == 0)) & (x < length[segment])
        pushing = self.loads.accumulated(segment, x, right)[:, 0, 0] - self._at_start[segment]
        largest = np.zeros(len(length))
        np.maximum.at(largest, segment, pushing * (pushing > self._rounding))
        return largest * self._works

    def plate_blocks(self) -> Iterator[Block]:
        model = self.structure.model
        if len(model.plates):
            moved = self._response.displacements[: 6 * len(model.nodes)].reshape(-1, 6)
            yield from self.structure.plates.geometric_stiffness(moved, self.factors)

    @cached_property
    def plate_matrix(self) -> csr_matrix:
        size = 6 * len(self.structure.model.nodes)
        matrix = assemble(self.plate_blocks(), size)
        moves = np.arange(size) % 6 < 3
        per_width = np.abs(matrix[moves][:, moves].data).max(initial=0)
        stressed = per_width * self.structure.extent > 100 * self._rounding
        return matrix if stressed else csr_matrix((size, size))

    @cached_property
    def levers(self) -> Levers:
        pieces, links = self._source, self.structure.model.links
        piece, end = np.nonzero(pieces.arms.any(axis=2))
        local = self._response.interior.ends[1][:, :12].reshape(-1, 2, 6)[piece, end, :3]
        on_arms = np.einsum("ni,nij->nj", local, pieces.axes[piece])
        link = np.flatnonzero(self._constraints.link_arms.any(axis=1))
        on_links = self._constraints.forces(self._response.unbalanced)[1][link]
        arm = np.vstack([pieces.arms[piece, end], self._constraints.link_arms[link]])
        tension = -dot(np.vstack([on_arms, on_links]), unit(arm))
        tension *= (np.abs(tension) > self._rounding) * np.linalg.norm(arm, axis=1)
        matrices = tension[:, None, None] * (np.eye(3) - outer(unit(arm), unit(arm)))
        # A diaphragm turns in its own plane only, however its leading node tilts.
        turns = links.freedoms[link, 3:] | links.freedoms[link, :3].all(axis=1, keepdims=True)
        within = links.axes[link].transpose(0, 2, 1) @ (turns[:, :, None] * links.axes[link])
        matrices[len(piece) :] = within @ matrices[len(piece) :] @ within
        return Levers(np.append(pieces.nodes[piece, end], links.leader[link]), arm, matrices)

    def on(self, pieces: Pieces, cuts: Cuts) -> Prestress:
        """`pieces` are those of `cuts`, or parts of them."""
        coarse, fine = cuts.subdivision, pieces.subdivision
        starts = 2 * coarse.segment + coarse.share[:, 0]
        parent = np.searchsorted(starts, 2 * fine.segment + fine.share.mean(axis=1)) - 1
        coupling = None
        if len(pieces.thin_walled) and pieces.model.plane is None:
            terms = member_loads(self.structure, pieces, self.factors).terms
            coupling = twist_coupling(pieces, self._response.interior, terms)
        matrix = enlarged(self.plate_matrix, pieces.size)
        if len(self.levers.node):
            matrix += assemble(
                [nodal_block(self.levers.node, self.levers.matrices, 3)], pieces.size
            )
        return Prestress(pieces, self.axial(cuts)[parent], coupling, matrix)
