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
    def __init__(self, subject: Subject) -> None:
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

    def member_lines(self, members: Bools, shape: Shape | None = None) -> list[Floats]:
        """A polyline for each. Cables hang as they do in `shape`, or else in the first case."""
        shape = shape or next(iter(self.subject.results.values()), None)
        hanging = members & (self.model.members.kind == CABLE) & (shape is not None)
        first, ends = self.pieces.first, self.piece_ends
        lines = [
            np.concatenate([ends[first[row] : first[row + 1], 0], ends[first[row + 1] - 1, 1:]])
            for row in np.flatnonzero(members & ~hanging).tolist()
        ]
        if shape is not None and hanging.any():
            member, positions, _ = self.movements(shape, hanging)
            lines += by_member(member, positions)
        return lines

    def movements(self, shape: Shape, members: Bools) -> tuple[Ints, Floats, Floats]:
        """Places along members, and their translations. A cable's sag under load is part of its
        place and not of its translation, so that it is never magnified."""
        rows = np.flatnonzero(members)
        stations = shape.members.diagram(rows, intervals_for(len(rows)))
        member, positions, moved = (
            stations.member,
            stations.positions,
            stations.displacements[:, :3],
        )
        hangs = self.model.members.kind[member] == CABLE
        if hangs.any() and isinstance(shape, CaseResult):
            ends = shape.displacements[self.model.members.ends[member[hangs]], :3]
            share = (stations.x[hangs] / shape.members.lengths[member[hangs]])[:, None]
            chord = ends[:, 0] * (1 - share) + ends[:, 1] * share
            positions = positions.copy()
            positions[hangs] += moved[hangs] - chord
            moved[hangs] = chord
        return member, positions, moved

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


def intervals_for(members: int) -> int:
    return 24 if members <= 40 else 12 if members <= 400 else 4


def by_member(member: Ints, values: Floats) -> list[Floats]:
    return np.split(values, np.flatnonzero(np.diff(member)) + 1) if len(member) else []
