"""Ties, struts, lifting supports and beds: things that work one way only."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix, diags, vstack

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.members.transformation import transformations
from structural_workbench.solver.model import STRUT, TIE
from structural_workbench.solver.places import member_finding, node_finding, plate_finding
from structural_workbench.solver.system.actions import Actions, thermal_strains
from structural_workbench.solver.system.assembly import assemble, nodal_block
from structural_workbench.solver.system.constraints import both_triads
from structural_workbench.solver.system.structure import Structure


class Gaps:
    """Every one-way thing of a model: first segments, then supports, then corners on a bed."""

    def __init__(self, structure: Structure) -> None:
        model = structure.model
        self.structure = structure
        self.segment = np.flatnonzero(np.isin(structure.pieces.kind, (TIE, STRUT)))
        self.support, self.axis = np.nonzero(model.supports.one_way)
        lifts = model.plates.bed_lifts & (model.plates.bed[:, 2] > 0)
        self.plate, self.corner = np.nonzero((model.plates.nodes >= 0) & lifts[:, None])
        self.of_supports = slice(len(self.segment), len(self.segment) + len(self.support))
        self._pulls = np.where(structure.pieces.kind[self.segment] == TIE, 1.0, -1.0)
        self._pushes = model.supports.one_way[self.support, self.axis]

    def __len__(self) -> int:
        return self.of_supports.stop + len(self.plate)

    def all_closed(self) -> "Contact":
        return Contact(self, np.ones(len(self), bool))

    @cached_property
    def support_directions(self) -> Floats:
        """The way in which each one-way support pushes."""
        axes = self.structure.model.supports.axes
        return axes[self.support, self.axis] * self._pushes[:, None]

    @cached_property
    def closing(self) -> csr_matrix:
        """How far each gap closes for each displacement of the model's nodes."""
        model, pieces = self.structure.model, self.structure.pieces

        def rows(freedoms: Ints, values: Floats) -> csr_matrix:
            starts = freedoms.shape[1] * np.arange(len(freedoms) + 1)
            shape = len(freedoms), 6 * len(model.nodes)
            return csr_matrix((values.ravel(), freedoms.ravel(), starts), shape)

        turn = transformations(pieces, self.segment)[:, :, :12]
        stretch = (turn[:, 6] - turn[:, 0]) * self._pulls[:, None]
        moves = 6 * model.supports.node[self.support, None] + np.arange(3)
        parts = [rows(pieces.freedoms[self.segment, :12], stretch)]
        parts.append(rows(moves, -self.support_directions))
        if len(self.plate):
            moves = 6 * model.plates.nodes[self.plate, self.corner][:, None] + np.arange(3)
            parts.append(rows(moves, -self.structure.plates.axes[self.plate, 2]))
        return vstack(parts, format="csr")

    @cached_property
    def stiffness(self) -> Floats:
        """Of each closed gap. A rigid support takes that of what stands on it."""
        structure, pieces = self.structure, self.structure.pieces
        model = structure.model
        sprung = model.supports.springs[self.support, self.axis]
        if not sprung.all():
            members = assemble(MemberStiffness.first_order(pieces).blocks(), pieces.size)
            own = members.diagonal()[: 6 * len(model.nodes)] + structure.plate_matrix.diagonal()
            at_nodes = own.reshape(-1, 6)[:, :3].sum(axis=1)
            at_nodes[at_nodes == 0] = at_nodes.max() or 1.0
            sprung = np.where(sprung > 0, sprung, at_nodes[model.supports.node[self.support]])
        parts = [(pieces.axial_rigidity / pieces.length)[self.segment], sprung]
        if len(self.plate):
            areas = structure.plates.mesh.geometry.areas[self.plate]
            parts.append(model.plates.bed[self.plate, 2] * areas / 4)
        return np.concatenate(parts)

    def closure(self, displacements: Floats, actions: Actions) -> Floats:
        """How far each gap is past touching; negative where it stands open."""
        pieces = self.structure.pieces
        closure = self.closing @ displacements[: self.closing.shape[1]]
        heat = thermal_strains(pieces.model, actions.factors)[pieces.member[self.segment], 0]
        closure[: len(self.segment)] -= self._pulls * heat * pieces.length[self.segment]
        closure[self.of_supports] += self._pushes * actions.settlements[self.support, self.axis]
        return closure

    def matrix(self, chosen: Bools) -> csr_matrix:
        """The stiffness of some gaps when closed."""
        return (self.closing.T @ diags(self.stiffness * chosen) @ self.closing).tocsr()

    def giving_way(self, gap: int) -> str:
        """What happens when a gap opens, as a clause."""
        where = self.finding(gap, "")
        return f"{where.kind} {where.name} {'goes slack' if gap < len(self.segment) else 'lifts'}"

    def finding(self, gap: int, cause: str) -> Finding:
        model = self.structure.model
        if gap < self.of_supports.start:
            return member_finding(model, self.structure.pieces.member[self.segment[gap]], cause)
        if gap < self.of_supports.stop:
            support = self.support[gap - self.of_supports.start]
            return node_finding(model, model.supports.node[support], cause)
        return plate_finding(model, self.plate[gap - self.of_supports.stop], cause)


@dataclass(frozen=True, eq=False)
class Contact:
    """Which gaps are closed, and what follows for members, supports and the bed."""

    gaps: Gaps
    closed: Bools

    @cached_property
    def engaged(self) -> Bools:
        engaged = np.ones(len(self.gaps.structure.pieces), bool)
        engaged[self.gaps.segment] = self.closed[: len(self.gaps.segment)]
        return engaged

    @cached_property
    def _supporting(self) -> Bools:
        gaps = self.gaps
        acts = np.ones((len(gaps.structure.model.supports), 6), bool)
        acts[gaps.support, gaps.axis] = self.closed[gaps.of_supports]
        return acts

    @property
    def fixed(self) -> Bools:
        return self.gaps.structure.model.supports.fixed & self._supporting

    @property
    def springs(self) -> Floats:
        return self.gaps.structure.model.supports.springs * self._supporting

    def ground(self, size: int, springs: Floats | None = None) -> csr_matrix:
        """The stiffness of the supports' springs and of the bed."""
        gaps, model = self.gaps, self.gaps.structure.model
        springs = self.springs if springs is None else springs
        sprung = np.flatnonzero(springs.any(axis=1))
        axes = both_triads(model.supports.axes[sprung])
        matrices = axes.transpose(0, 2, 1) @ (springs[sprung, :, None] * axes)
        blocks = [nodal_block(model.supports.node[sprung], matrices)] if len(sprung) else []
        if model.plates.bed.any():
            touching = np.ones((len(model.plates), 4), bool)
            touching[gaps.plate, gaps.corner] = self.closed[gaps.of_supports.stop :]
            blocks += gaps.structure.plates.bed(touching)
        return assemble(blocks, size)

    def settlement_forces(self, pieces: Pieces, settlements: Floats) -> Floats:
        """What the springs exert when their far ends move."""
        supports, forces = pieces.model.supports, np.zeros(pieces.size)
        if settlements.any():
            pulls = np.einsum("nij,ni->nj", both_triads(supports.axes), self.springs * settlements)
            forces[6 * supports.node[:, None] + np.arange(6)] = pulls
        return forces
