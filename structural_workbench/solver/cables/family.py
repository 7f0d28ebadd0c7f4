"""The cables of a model under the loads of one case, as the structure feels them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix

from structural_workbench.solver.arrays import Bools, Floats, Ints, outer, ranges, sum_rows, unit
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.cables.hanging import Hanging
from structural_workbench.solver.loads import PROJECTED
from structural_workbench.solver.members.load_terms import POINT, RAMP, LoadTerms
from structural_workbench.solver.members.loading import MemberLoads
from structural_workbench.solver.members.pieces import Pieces
from structural_workbench.solver.members.transformation import transformations
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.system.actions import load_terms, thermal_strains
from structural_workbench.solver.system.assembly import assemble
from structural_workbench.solver.system.structure import Structure

_RAMP_STEPS = 64  # uniform stretches that stand for a load that varies along a cable


class Cables:
    """One row for each segment of a cable. Forces and spans are in its local axes."""

    def __init__(self, structure: Structure, factors: Floats, softening: float = 0.0) -> None:
        """`softening` adds to every 1/EA, to find a first shape when that is hard."""
        self.structure, self.factors = structure, factors
        pieces = structure.pieces
        self.rows = np.flatnonzero(pieces.kind == CABLE)
        self.rigidity = pieces.axial_rigidity[self.rows]
        self.drawn = pieces.length[self.rows]
        hanging = _loaded(structure, self.rows, factors)
        self.hanging = replace(hanging, compliance=hanging.compliance + softening)
        self._ends = _end_movements(pieces, self.rows)

    def moved(self, displacements: Floats) -> Floats:
        """cables × 2 × 3"""
        nodal = displacements[self.structure.pieces.freedoms[self.rows, :12]]
        return np.einsum("neij,nj->nei", self._ends, nodal)

    def chord(self, displacements: Floats) -> Floats:
        moved = self.moved(displacements)
        return moved[:, 1] - moved[:, 0] + np.outer(self.drawn, [1, 0, 0])

    def at(self, displacements: Floats) -> "CableState":
        return CableState(self, displacements, self.hanging.reaching(self.chord(displacements)))

    def flexibility(self, pull: Floats) -> Floats:
        return self.hanging.whole(pull)[1]

    def nodal_forces(self, end_forces: Floats, size: int) -> Floats:
        freedoms = self.structure.pieces.freedoms[self.rows, :12]
        nodal = np.einsum("neij,nei->nj", self._ends, end_forces)
        return sum_rows(freedoms.ravel(), nodal.ravel(), size)


@dataclass(frozen=True, eq=False)
class CableState:
    cables: Cables
    displacements: Floats
    pull: Floats  # at each start

    @cached_property
    def stiffness(self) -> Floats:
        """cables × 3 × 3"""
        return np.linalg.inv(self.cables.flexibility(self.pull))

    @property
    def end_forces(self) -> Floats:
        """cables × 2 × 3: what acts on their ends."""
        return np.stack([-self.pull, self.pull - self.cables.hanging.total], axis=1)

    @cached_property
    def nodal_forces(self) -> Floats:
        return self.cables.nodal_forces(self.end_forces, len(self.displacements))

    def tangent(self, pieces: Pieces) -> csr_matrix:
        """On any pieces: a cable that is cut can move between its ends."""
        rows = np.flatnonzero(pieces.kind == CABLE)
        cable = np.searchsorted(self.cables.rows, pieces.subdivision.segment[rows])
        share = pieces.subdivision.share[rows]
        _, flexibility = self.cables.hanging.between(self.pull, cable, *share.T)
        return chord_springs(pieces, np.linalg.inv(flexibility))

    def sideways_stiffness(self) -> Floats:
        """cables × 3 × 3: the part of the stiffness that is proportional to the tension."""
        chord = self.cables.chord(self.displacements)
        along = unit(chord)
        middle = self.pull - self.cables.hanging.total / 2
        tension = np.einsum("ni,ni->n", middle, along) / np.linalg.norm(chord, axis=1)
        return tension[:, None, None] * (np.eye(3) - outer(along, along))

    def along(self, segment: Ints, share: Floats, right: Bools) -> tuple[Floats, Floats]:
        """The tension, and the local displacement from the drawn chord."""
        cables, hanging = self.cables, self.cables.hanging
        cable = np.searchsorted(cables.rows, segment)
        span, _ = hanging.between(self.pull, cable, 0 * share, share)
        # Only a linearised or a weightless slack cable misses its far end.
        missed = cables.chord(self.displacements) - hanging.whole(self.pull)[0]
        missed[:, 0] -= cables.drawn
        moved = cables.moved(self.displacements)[cable, 0] + span + share[:, None] * missed[cable]
        return np.linalg.norm(hanging.pull_at(self.pull, cable, share, right), axis=1), moved


class TangentCables(Cables):
    """Cables that answer further loads and movements linearly from a state."""

    def __init__(self, state: CableState, factors: Floats) -> None:
        structure, before = state.cables.structure, state.cables.factors
        super().__init__(structure, factors)
        self._state = state
        step = 1e-5
        ahead, behind = (
            Cables(structure, before + sign * step * (factors - before))
            .at(state.displacements)
            .pull
            for sign in (1, -1)
        )
        self._held_pull = state.pull + (ahead - behind) / (2 * step)

    def at(self, displacements: Floats) -> CableState:
        state = self._state
        change = self.chord(displacements) - self.chord(state.displacements)
        pull = self._held_pull + np.einsum("nij,nj->ni", state.stiffness, change)
        return CableState(self, displacements, pull)

    def flexibility(self, pull: Floats) -> Floats:
        return self._state.cables.flexibility(self._state.pull)


def chord_springs(pieces: Pieces, stiffness: Floats) -> csr_matrix:
    """A local 3 × 3 spring between the ends of each piece of cable."""
    rows = np.flatnonzero(pieces.kind == CABLE)
    ends = _end_movements(pieces, rows)
    stretch = ends[:, 1] - ends[:, 0]
    matrices = stretch.transpose(0, 2, 1) @ stiffness @ stretch
    return assemble([Block(pieces.freedoms[rows, :12], matrices)], pieces.size)


def _end_movements(pieces: Pieces, rows: Ints) -> Floats:
    return transformations(pieces, rows)[:, :12, :12].reshape(-1, 2, 6, 12)[:, :, :3]


def _loaded(structure: Structure, rows: Ints, factors: Floats) -> Hanging:
    pieces, length = structure.pieces, structure.cable_lengths
    ratio = np.ones(len(pieces))
    ratio[rows] = length / pieces.length[rows]
    terms = _terms(structure, factors, ratio)
    ramped = np.unique(terms.piece[terms.order == RAMP])
    owner, step = ranges(np.zeros_like(ramped), np.full(len(ramped), _RAMP_STEPS))
    piece = np.concatenate([rows, terms.piece, ramped[owner]])
    start = np.concatenate(
        [0.0 * rows, terms.position / pieces.length[terms.piece], step / _RAMP_STEPS]
    )
    places = np.unique(np.column_stack([piece, start.round(12)])[start < 1 - 1e-9], axis=0)
    piece, start = places[:, 0].astype(np.intp), places[:, 1]
    share = np.column_stack([start, np.where(np.diff(piece, append=-1), 1.0, np.roll(start, -1))])

    loads = MemberLoads(pieces, terms, np.zeros((len(pieces), 3)))
    before, after = (
        loads.accumulated(piece, share[:, end] * pieces.length[piece], np.full(len(piece), not end))
        for end in (0, 1)
    )
    cable = np.searchsorted(rows, piece)
    per_length = (after - before)[:, 0, :3] / (np.diff(share) * length[cable, None])
    growth = 1 + thermal_strains(pieces.model, factors)[pieces.member[rows], 0]
    total, compliance = loads.totals[rows, 0, :3], 1 / pieces.axial_rigidity[rows]
    return Hanging(length, growth, compliance, total, cable, share, before[:, 0, :3], per_length)


def _terms(structure: Structure, factors: Floats, ratio: Floats) -> LoadTerms:
    """Along the drawn chord. Line loads count per unstretched length unless they are projected."""
    pieces, (given, *from_panels) = structure.pieces, structure.line_loads
    of_member = ratio[pieces.first[:-1], None, None]
    projected = (given.axes == PROJECTED)[:, None, None]
    lines = [replace(given, values=given.values / np.where(projected, of_member[given.member], 1))]
    lines += [replace(each, values=each.values / of_member[each.member]) for each in from_panels]
    terms = load_terms(pieces, lines, factors)
    terms = terms.take(pieces.kind[terms.piece] == CABLE)
    scale = np.where(terms.order == POINT, 1.0, ratio[terms.piece])
    return replace(terms, values=terms.values * scale[:, None])
