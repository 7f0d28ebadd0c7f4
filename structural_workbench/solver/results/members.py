"""Forces and displacements of whole members, evaluated exactly where they are asked for."""

from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot, ranges
from structural_workbench.solver.cables.family import CableState
from structural_workbench.solver.members.interior import START_SIGNS, Interior
from structural_workbench.solver.members.load_terms import POINT
from structural_workbench.solver.members.pieces import SAME_PLACE
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.results.extremes import Extremes, Stretches, find_extremes
from structural_workbench.solver.results.stations import Stations

Side = Literal["left", "right"]


class MemberResults:
    """Members are given by their row in the model or by name."""

    def __init__(self, interior: Interior, cables: CableState | None = None) -> None:
        self.interior = interior
        self._cables = cables
        self._pieces = interior.loading.stiffness.pieces
        self._extremes: dict[str, Extremes] = {}

    @property
    def lengths(self) -> Floats:
        return self._pieces.member_lengths

    def at(self, members: ArrayLike, x: ArrayLike, side: Side = "right") -> Stations:
        """At a jump, `side` chooses the value. The ends give the value inside the member."""
        if side not in ("left", "right"):
            raise ValueError(f"The side is 'left' or 'right', not {side!r}.")
        member, distance = (a.ravel() for a in np.broadcast_arrays(self.rows(members), np.array(x)))
        share = distance / self.lengths[member]
        if len(outside := np.flatnonzero(~(np.abs(share - 0.5) <= 0.5 + 1e-6))):
            first = member[outside[0]]
            raise ValueError(
                f"member {self._pieces.model.members.names[first]}: {distance[outside[0]]:g} is "
                f"not on it. Give a distance from 0 to {self.lengths[first]:g}."
            )
        right = (share < 1 - SAME_PLACE) if side == "right" else (share <= SAME_PLACE)
        return self.evaluate(member, np.clip(distance, 0, self.lengths[member]), right)

    def rows(self, members: ArrayLike | None) -> Ints:
        if members is None:
            return np.arange(len(self.lengths))
        given = np.asarray(members)
        if given.dtype.kind != "U":
            return np.arange(len(self.lengths))[given.astype(np.intp)]
        known = {name: row for row, name in enumerate(self._pieces.model.members.names)}
        if unknown := [name for name in given.ravel().tolist() if name not in known]:
            raise KeyError(f"There is no member {unknown[0]}.")
        return np.reshape([known[name] for name in given.ravel().tolist()], given.shape)

    def evaluate(self, member: Ints, x: Floats, right: Bools) -> Stations:
        """`at` without its checks, and with a side for each place."""
        pieces = self._pieces
        piece = pieces.locate(member, x, right)
        inside = np.clip(x - pieces.start[piece], 0, pieces.length[piece])
        forces, moved, warping = self.interior.at(piece, inside, right)
        axes = pieces.axes[piece]
        if self._cables is not None and (hangs := pieces.kind[piece] == CABLE).any():
            segment = pieces.subdivision.segment[piece[hangs]]
            share = (x[hangs] - pieces.segments.start[segment]) / pieces.segments.length[segment]
            hanging = self._cables.along(segment, share.clip(0, 1), right[hangs])
            forces[hangs, 0], moved[hangs, :3] = hanging
        positions = pieces.origin[piece] + inside[:, None] * axes[:, 0]
        return Stations(pieces.model, member, x, forces, moved, warping, positions, axes)

    def diagram(self, members: ArrayLike | None = None, intervals: int = 16) -> Stations:
        """Places enough to draw each member, in order, with both sides of every jump."""
        return self.evaluate(
            *diagram_places(self.stretches, self.lengths, self.rows(members), intervals)
        )

    def extremes(self, quantity: str) -> Extremes:
        if quantity not in self._extremes:
            self._extremes[quantity] = find_extremes(
                self.stretches, lambda *places: self.evaluate(*places)[quantity]
            )
        return self._extremes[quantity]

    @cached_property
    def deflections(self) -> Extremes:
        """The distance from the line through each member's displaced ends."""
        every = self.rows(None)
        ends = self.at(every[:, None], np.outer(self.lengths, [0, 1]))
        moved = ends.displacements[:, :3].reshape(-1, 2, 3)

        def off_the_chord(member: Ints, x: Floats, right: Bools) -> Floats:
            stations = self.evaluate(member, x, right)
            share = (x / self.lengths[member])[:, None]
            chord = moved[member, 0] * (1 - share) + moved[member, 1] * share
            off = stations.displacements[:, :3] - chord
            return np.hypot(dot(off, stations.axes[:, 1]), dot(off, stations.axes[:, 2]))

        return find_extremes(self.stretches, off_the_chord)

    def span_ratios(self) -> Floats:
        """Length over the largest deflection from the chord; infinite for a straight member."""
        largest = self.deflections.maximum
        bent = largest > 1e-12 * self.lengths
        return np.divide(self.lengths, largest, out=np.full(len(bent), np.inf), where=bent)

    @cached_property
    def end_forces(self) -> Floats:
        """members × 12: N Vy Vz Mx My Mz just inside the start, then just inside the end."""
        pieces, terms = self._pieces, self.interior.loading.loads.terms
        ends = np.column_stack([2 * pieces.first[:-1], 2 * pieces.first[1:] - 1])
        forces = self.interior.ends[1][:, :12].reshape(-1, 6).take(ends, axis=0).reshape(-1, 12)
        forces *= np.append(START_SIGNS, -START_SIGNS)
        special = pieces.is_bar.copy()
        special[pieces.thin_walled] = special[terms.piece[terms.order == POINT]] = True
        if len(members := np.unique(pieces.member[special])):
            places = np.outer(self.lengths[members], [0, 1])
            forces[members] = self.at(members[:, None], places).forces.reshape(-1, 12)
        return forces + 0.0

    @cached_property
    def global_end_forces(self) -> Floats:
        """members × 12: the force and moment that act on each end, in global axes."""
        pieces = self._pieces
        ends = np.column_stack([pieces.first[:-1], pieces.first[1:] - 1])
        local = self.interior.ends[1][:, :12].reshape(-1, 2, 2, 3).copy()
        if self._cables is not None:
            local[pieces.kind == CABLE, :, 0] = self._cables.end_forces
        return (local[ends, [0, 1]] @ pieces.axes[ends]).reshape(-1, 12)

    @cached_property
    def stretches(self) -> Stretches:
        pieces, terms = self._pieces, self.interior.loading.loads.terms
        member = np.append(pieces.member, pieces.member[terms.piece])
        start = np.append(pieces.start, pieces.start[terms.piece] + terms.position)
        if self._cables is not None:
            hanging, segments = self._cables.cables.hanging, pieces.segments
            segment = self._cables.cables.rows[hanging.cable]
            kinks = segments.start[segment] + hanging.share[:, 0] * segments.length[segment]
            member, start = np.append(member, segments.member[segment]), np.append(start, kinks)
        return stretches_from(member, start, self.lengths)


def stretches_from(member: Ints, start: Floats, lengths: Floats) -> Stretches:
    """From places in any order, among them the start of every member."""
    order = np.lexsort((start, member))
    member, start = member[order], start[order]
    margin = SAME_PLACE * lengths[member]
    new = (np.diff(member, prepend=-1) > 0) | (np.diff(start, prepend=0) > margin)
    kept = new & (start < lengths[member] - margin)
    member, start = member[kept], start[kept]
    last = np.diff(member, append=-1) != 0
    return Stretches(member, start, np.where(last, lengths[member], np.roll(start, -1)))


def diagram_places(
    stretches: Stretches, lengths: Floats, members: Ints, intervals: int
) -> tuple[Ints, Floats, Bools]:
    chosen = np.isin(stretches.member, members)
    member, start = stretches.member[chosen], stretches.start[chosen]
    width = stretches.end[chosen] - start
    counts = np.ceil(intervals * width / lengths[member] - 1e-6).astype(np.intp).clip(1)
    stretch, step = ranges(np.zeros_like(counts), counts + 1)
    share = step / counts[stretch]
    return member[stretch], start[stretch] + share * width[stretch], share < 1
