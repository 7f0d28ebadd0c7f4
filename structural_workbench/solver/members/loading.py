"""The exact effect of loads between the ends of the pieces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, ranges, sum_rows
from structural_workbench.solver.elements.beam import PLANE_FREEDOMS, PLANE_SIGNS, TWIST_FREEDOMS
from structural_workbench.solver.elements.stumpff import powers
from structural_workbench.solver.members.load_terms import LoadTerms
from structural_workbench.solver.members.pieces import SAME_PLACE, Pieces
from structural_workbench.solver.members.stiffness import MemberStiffness


@dataclass(frozen=True, eq=False)
class MemberLoads:
    """One case or combination. None of this depends on the stiffness."""

    pieces: Pieces
    terms: LoadTerms  # sorted by piece
    strains: Floats  # pieces × 3: stress-free stretch, and curvature along y and z

    @cached_property
    def _first(self) -> Ints:
        return np.searchsorted(self.terms.piece, np.arange(len(self.pieces) + 1))

    def seen_from(self, piece: Ints, x: Floats, right: Bools) -> tuple[Ints, Ints, Floats, Bools]:
        """Pairs of a place and a term on its piece, with their distance and whether it is past."""
        place, term = ranges(self._first[piece], self._first[piece + 1] - self._first[piece])
        distance = x[place] - self.terms.position[term]
        margin = SAME_PLACE * self.pieces.member_lengths[self.pieces.member[piece]]
        return place, term, distance, distance > np.where(right, -margin, margin)[place]

    def accumulated(self, piece: Ints, x: Floats, right: Bools) -> Floats:
        """places × 2 × 6: the load between a piece's start and x, and the integral of that."""
        place, term, distance, past = self.seen_from(piece, x, right)
        return sum_rows(place, _accumulate(self.terms.take(term), distance, past), len(piece))

    @cached_property
    def totals(self) -> Floats:
        """`accumulated` at the end of every piece."""
        terms = self.terms
        distance = self.pieces.length[terms.piece] - terms.position
        return sum_rows(terms.piece, _accumulate(terms, distance, True), len(self.pieces))

    def resultants(self) -> tuple[Floats, Floats]:
        """Positions, and the global forces and moments there, that the loads amount to."""
        if not len(self.terms):
            return np.zeros((0, 3)), np.zeros((0, 6))
        pieces = self.pieces
        loaded = np.flatnonzero(np.diff(self._first))
        total, integral = self.totals[loaded, 0], self.totals[loaded, 1]
        axes = pieces.axes[loaded]
        moment = total[:, 3:] - np.cross([1.0, 0.0, 0.0], integral[:, :3])
        # Lengthwise loads act at the centroid, and only the others at the shear centre.
        moment[:, 1:] += total[:, :1] * pieces.shear_centre[loaded, ::-1] * [-1, 1]
        arm = np.column_stack([pieces.length[loaded], pieces.shear_centre[loaded]])
        force, moment, arm = (np.stack([total[:, :3], moment, arm], axis=1) @ axes).transpose(
            1, 0, 2
        )
        return pieces.origin[loaded] + arm, np.hstack([force, moment])


def _accumulate(terms: LoadTerms, distance: Floats, past: Bools | bool) -> Floats:
    growth = np.take_along_axis(powers(distance, 4) * past, terms.order + np.c_[0:2], axis=0)
    return growth.T[:, :, None] * terms.values[:, None, :6]


@dataclass(frozen=True, eq=False)
class MemberLoading:
    """Those loads on pieces of a given stiffness."""

    stiffness: MemberStiffness
    loads: MemberLoads

    def particular(self, piece: Ints, x: Floats, right: Bools) -> Floats:
        """places × planes × 4: a state that carries the loads, whatever its ends do."""
        place, term, distance, past = self.loads.seen_from(piece, x, right)
        return sum_rows(
            place, self._states(self.loads.terms.take(term), distance, past), len(piece)
        )

    def _states(self, terms: LoadTerms, distance: Floats, past: Bools) -> Floats:
        order, x, beyond = (np.column_stack([each, each]) for each in (terms.order, distance, past))
        couples = terms.values[:, [5, 4]] * [1, -1]
        planes = self.stiffness.planes.take(terms.piece)
        bending = planes.loaded(order, terms.values[:, 1:3], couples, x, beyond)
        if self.stiffness.beams.width == 12:
            return bending
        torque = terms.values[:, 3] * np.isin(terms.piece, self.stiffness.pieces.thin_walled)
        torsion = self.stiffness.torsion.take(terms.piece)
        twist = torsion.loaded(terms.order, torque, np.zeros_like(torque), distance, past)
        return np.concatenate([bending, twist[:, None]], axis=1)

    @cached_property
    def particular_ends(self) -> Floats:
        """pieces × planes × 2 × 4: the particular state just outside both ends."""
        terms, pieces = self.loads.terms, self.stiffness.pieces
        past = np.ones(len(terms), bool)
        remaining = pieces.length[terms.piece] - terms.position
        end = sum_rows(terms.piece, self._states(terms, remaining, past), len(pieces))
        start = np.zeros_like(end)
        if len(pieces.thin_walled) or (self.stiffness.axial > 0).any():
            start = sum_rows(terms.piece, self._states(terms, -terms.position, ~past), len(pieces))
        return np.stack([start, end], axis=2)

    @cached_property
    def restrained_moments(self) -> Floats:
        """The moments along y and z that keep a heated piece straight."""
        return -self.stiffness.planes.rigidity * self.loads.strains[:, 1:]

    @cached_property
    def fixed_end_forces(self) -> Floats:
        """The local forces on the ends of each piece while both are held, releases too."""
        stiffness, pieces = self.stiffness, self.stiffness.pieces
        if not len(self.loads.terms) and not self.loads.strains.any():
            return np.broadcast_to(0.0, pieces.freedoms.shape)  # takes no memory
        forces = np.zeros(pieces.freedoms.shape)
        if len(self.loads.terms):
            forces += self._bending_forces()
            total, integral = self.loads.totals[:, 0, ::3], self.loads.totals[:, 1, ::3]
            near = -integral / pieces.length[:, None]
            lengthwise = np.hstack([near, -total - near])
            lengthwise[pieces.thin_walled, 1::2] = 0
            forces[:, 0:12:3] += lengthwise
        if self.loads.strains.any():
            forces[:, [0, 6]] += np.outer(
                stiffness.axial_rigidity * self.loads.strains[:, 0], [1, -1]
            )
            couples = self.restrained_moments[:, :, None] * [-1, 1] * PLANE_SIGNS[:, 1::2]
            forces[:, PLANE_FREEDOMS[:, 1::2]] += couples
        return forces

    def _bending_forces(self) -> Floats:
        beams, pieces = self.stiffness.beams, self.stiffness.pieces
        states = self.particular_ends
        moved = _spread(states[..., :2], beams.width)
        carried = _spread(states[..., :1:-1] * [[1, -1], [-1, 1]], beams.width)
        forces = carried - beams.forces(moved)
        # A bar hands its load to its nodes by the lever rule.
        bars = np.flatnonzero(~pieces.bends)
        ends = carried[bars][:, PLANE_FREEDOMS] * PLANE_SIGNS
        lever = (ends[..., 1] + ends[..., 3]) / pieces.length[bars, None]
        forces[bars] = 0
        forces[bars, 1:3], forces[bars, 7:9] = ends[..., 0] - lever, ends[..., 2] + lever
        return forces


def _spread(per_plane: Floats, width: int) -> Floats:
    """From pieces × planes × ends × 2 to the local freedoms."""
    flat = per_plane.reshape(*per_plane.shape[:2], 4)
    local = np.zeros((len(flat), width))
    local[:, PLANE_FREEDOMS] = flat[:, :2] * PLANE_SIGNS
    if width > 12:
        local[:, TWIST_FREEDOMS] = flat[:, 2]
    return local
