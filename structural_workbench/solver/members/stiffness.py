"""The stiffness of all pieces under given axial forces."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.elements.beam import Beams
from structural_workbench.solver.elements.beam_column import BeamColumn
from structural_workbench.solver.elements.releases import Condensation
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.members.transformation import to_local, to_nodes, transformations
from structural_workbench.solver.model import CABLE

_PER_BLOCK = 4096  # pieces; each block costs the assembly a pass over all freedoms
# Of a piece's length. Without a warping constant, the rate of twist still needs a stiffness.
_LEAST_WARPING_REACH = 1e-8
_BATCH = 256  # pieces whose matrices fit the processor's cache together


@dataclass(frozen=True, eq=False)
class MemberStiffness:
    pieces: Pieces
    axial: Floats  # the force that stiffens or softens each piece; zero in first order
    engaged: Bools  # for each segment; false for a slack tie
    coupling: Floats | None = None  # thin-walled pieces × 14 × 14: the rest of their second order

    @classmethod
    def first_order(cls, pieces: Pieces) -> "MemberStiffness":
        return cls(pieces, np.zeros(len(pieces)), np.ones(len(pieces.segments), bool))

    @cached_property
    def axial_rigidity(self) -> Floats:
        pieces = self.pieces
        works = self.engaged[pieces.subdivision.segment] & (pieces.kind != CABLE)
        return pieces.axial_rigidity * works

    @cached_property
    def planes(self) -> BeamColumn:
        """Bending along y and z. A bar gets any rigidity, since only its statics are used."""
        pieces, bends = self.pieces, self.pieces.bends[:, None]
        return BeamColumn(
            length=np.repeat(pieces.length[:, None], 2, axis=1),
            rigidity=np.where(bends, pieces.section_rigidity, 1.0),
            shear_flexibility=pieces.shear_flexibility * bends,
            axial=self.axial[:, None] * (bends & pieces.may_deflect),
        )

    @cached_property
    def torsion(self) -> BeamColumn:
        """Warping torsion obeys the beam-column equation, with GJ in the place of tension."""
        pieces = self.pieces
        least = pieces.torsional_rigidity * (_LEAST_WARPING_REACH * pieces.length) ** 2
        rigidity = np.maximum(pieces.warping_rigidity, least)
        rigidity[rigidity == 0] = 1.0
        return BeamColumn(pieces.length, rigidity, np.zeros(len(pieces)), pieces.torsional_rigidity)

    @cached_property
    def beams(self) -> Beams:
        pieces, thin = self.pieces, self.pieces.thin_walled
        natural = np.zeros((len(pieces), 11 if len(thin) else 8))
        natural[:, 0] = self.axial_rigidity / pieces.length
        natural[:, 1] = pieces.torsional_rigidity / pieces.length
        even, odd = self.planes.stiffness()
        natural[:, [2, 5]] = even * pieces.bends[:, None]
        natural[:, [3, 6]] = odd * pieces.bends[:, None]
        natural[:, [4, 7]] = (self.axial * pieces.length)[:, None] * pieces.may_deflect
        if len(thin):
            natural[thin, 8], natural[thin, 9] = self.torsion.take(thin).stiffness()
        return Beams(pieces.length, natural)

    def locked_matrices(self, rows: Ints) -> Floats:
        """Local matrices of some pieces, before their releases are condensed."""
        matrices = Beams(self.beams.length[rows], self.beams.stiffness[rows]).matrices()
        if self.coupling is not None:
            warps = np.isin(rows, self.pieces.thin_walled)
            matrices[warps] += self.coupling[np.searchsorted(self.pieces.thin_walled, rows[warps])]
        return matrices

    def locked_forces(self, local: Floats) -> Floats:
        forces = self.beams.forces(local)
        if self.coupling is not None:
            thin = self.pieces.thin_walled
            forces[thin] += np.einsum("nij,nj->ni", self.coupling, local[thin])
        return forces

    @cached_property
    def springs(self) -> Floats:
        springs = np.full((len(self.pieces), self.beams.width), np.inf)
        springs[:, :12] = self.pieces.end_springs
        springs[self.axial_rigidity == 0, 0:12:6] = np.inf
        return springs

    @cached_property
    def _released(self) -> Ints:
        return np.flatnonzero(np.isfinite(self.springs).any(axis=1))

    @cached_property
    def _condensation(self) -> Condensation:
        return Condensation(self.locked_matrices(self._released), self.springs[self._released])

    @cached_property
    def _condensed(self) -> Floats:
        return self._condensation.matrices()

    def local_matrices(self, rows: Ints) -> Floats:
        matrices = self.locked_matrices(rows)
        released = np.isfinite(self.springs[rows]).any(axis=1)
        matrices[released] = self._condensed[np.searchsorted(self._released, rows[released])]
        return matrices

    def blocks(self, minus: "MemberStiffness | None" = None) -> Iterator[Block]:
        """Global matrices. A difference is taken locally, where like terms cancel exactly."""
        freedoms = self.pieces.freedoms
        for first in range(0, len(freedoms), _PER_BLOCK):
            served = freedoms[first : first + _PER_BLOCK]
            matrices = np.empty((*served.shape, served.shape[1]))
            for start in range(0, len(served), _BATCH):
                batch = matrices[start : start + _BATCH]
                rows = first + start + np.arange(len(batch))
                local = self.local_matrices(rows)
                if minus is not None:
                    local -= minus.local_matrices(rows)
                turn = transformations(self.pieces, rows)
                np.matmul(turn.transpose(0, 2, 1), local @ turn, out=batch)
            yield Block(served, matrices)

    def ends(self, displacements: Floats, fixed_end: Floats | float = 0.0) -> tuple[Floats, Floats]:
        """The local movement of the pieces' own ends, and the forces that act on those."""
        if displacements.any():
            own = to_local(self.pieces, displacements)
            forces = self.locked_forces(own)
        else:
            own, forces = np.zeros((2, *self.pieces.freedoms.shape))
        forces += fixed_end
        if len(self._released):
            own[self._released] += self._condensation.slip(forces[self._released])
            forces = np.where(self.springs == 0, 0.0, self.locked_forces(own) + fixed_end)
        return own, forces

    def nodal_forces(self, end_forces: Floats) -> Floats:
        """The sum at each freedom of the structure of what the pieces ask of it."""
        return to_nodes(self.pieces, end_forces)

    def held_roots(self) -> Ints:
        """How many critical loads each piece has passed with its nodes held still."""
        roots = self.planes.clamped_roots().sum(axis=1)
        if len(self._released):
            roots[self._released] += self._condensation.unstable_modes()
        return roots
