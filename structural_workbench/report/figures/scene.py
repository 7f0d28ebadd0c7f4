"""What all drawings of one structure share."""

from functools import cached_property

import numpy as np

from structural_workbench.report.figures.views import Views
from structural_workbench.report.subject import Subject
from structural_workbench.solver import CaseResult, Shape
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.plates.orientation import side_keys


class Scene:
    def __init__(self, subject: Subject, stands_alone: bool = False) -> None:
        self.stands_alone = stands_alone  # one drawing, and not the figures of a report
        self.subject, self.model, self.units = subject, subject.model, subject.units
        self.views = Views(subject)
        self.structure = subject.results.structure
        self.pieces, self.extent = self.structure.pieces, self.structure.extent
        self.positions = self.model.nodes.positions
        corners = self.model.plates.nodes
        self.corners: Ints = np.where(corners < 0, corners[:, :1], corners)

    @cached_property
    def piece_ends(self) -> Floats:
        """pieces × 2 × 3"""
        pieces = self.pieces
        far = pieces.origin + pieces.length[:, None] * pieces.axes[:, 0]
        return np.stack([pieces.origin, far], axis=1)

    def on_members(self, member: Ints, x: Floats) -> tuple[Floats, Floats]:
        """Positions and local axes."""
        pieces = self.pieces
        piece = pieces.locate(member, x)
        axes = pieces.axes[piece]
        return pieces.origin[piece] + (x - pieces.start[piece])[:, None] * axes[:, 0], axes

    def member_lines(self, members: Bools, shape: Shape | None = None) -> Floats:
        """Straight lines, n × 2 × 3. Cables hang as they do in `shape`, or else at rest."""
        shape = shape or self._resting
        hanging = members & (self.model.members.kind == CABLE) & (shape is not None)
        lines = self.piece_ends[(members & ~hanging)[self.pieces.member]]
        if shape is None or not hanging.any():
            return lines
        member, positions, _ = self.movements(shape, hanging)
        joined = np.flatnonzero(np.diff(member) == 0)
        return np.vstack([lines, positions[np.add.outer(joined, [0, 1])]])

    @cached_property
    def _resting(self) -> CaseResult | None:
        results = self.subject.results
        return results.get(self.model.settings.state or "") or next(iter(results.values()), None)

    def movements(self, shape: Shape, members: Bools) -> tuple[Ints, Floats, Floats]:
        """Places along members, and their translations. A cable's sag under load is part of its
        place and not of its translation, so that it is never magnified."""
        rows = np.flatnonzero(members)
        stations = shape.members.diagram(rows, self.intervals(rows))
        member, positions, moved = (
            stations.member,
            stations.positions,
            stations.displacements[:, :3],
        )
        hangs = self.model.members.kind[member] == CABLE
        hanging = shape if isinstance(shape, CaseResult) else self._resting
        if hangs.any() and hanging is not None:
            sag = self._sag(hanging, member[hangs], stations.x[hangs])
            positions = positions.copy()
            positions[hangs] += sag
            moved[hangs] -= sag * (hanging is shape)
        return member, positions, moved

    def intervals(self, members: Ints) -> int:
        """Along each member: enough for the longest to curve smoothly, unless they are many."""
        share = self.pieces.member_lengths[members].max(initial=0) / self.extent
        return 4 if len(members) > 400 else int(np.clip(64 * share, 12, 96))

    def _sag(self, case: CaseResult, member: Ints, x: Floats) -> Floats:
        ends = case.displacements[self.model.members.ends[member], :3]
        share = (x / case.members.lengths[member])[:, None]
        chord = ends[:, 0] * (1 - share) + ends[:, 1] * share
        return case.members.at(member, x).displacements[:, :3] - chord

    def plate_sides(self, plates: Bools, only_outline: bool) -> Ints:
        """Pairs of nodes, each once. An outline follows free edges and the borders of surfaces."""
        if not plates.any():
            return np.zeros((0, 2), np.intp)
        corners = self.corners[plates]
        sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2)
        keys = side_keys(*sides.T)
        if only_outline:
            numbers = np.unique(keys, return_inverse=True)[1]
            keys = numbers + len(keys) * np.repeat(self.views.surface_numbers[plates], 4)
        _, firsts, uses = np.unique(keys, return_index=True, return_counts=True)
        sides = sides[firsts[uses == 1] if only_outline else firsts]
        return sides[sides[:, 0] != sides[:, 1]]


def by_member(member: Ints, values: Floats) -> list[Floats]:
    return np.split(values, np.flatnonzero(np.diff(member)) + 1) if len(member) else []
