"""A model, seen as what is to be drawn: straight lines, faces and hinge lines, in metres."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.document.translation.distances import travelled
from structural_workbench.document.translation.layout import Side, side_key
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.plates.geometry import plate_geometry
from structural_workbench.solver.plates.orientation import reversed_plates

_STRAIGHT = 1e-9  # radians
_USUAL_TOLERANCE = 1e-3
_HINGE = (True, True, True, False, True, True)  # what the link of a line hinge ties


@dataclass(frozen=True)
class Scale:
    """The file's units of length and force, in metres and newtons."""

    length: float
    force: float

    def size(self, length: int, force: int = 0) -> float:
        return self.length**length * self.force**force

    def six(self, length: int) -> Floats:
        """For three forces and three moments, all times this power of length."""
        return np.repeat([self.size(length, 1), self.size(length + 1, 1)], 3)


@dataclass(frozen=True)
class Run:
    """A straight stretch of a member. `reach` is along the member; a whole one has no far end."""

    member: int
    nodes: tuple[int, ...]
    reach: tuple[float, float] = (0.0, np.inf)


class Source:
    def __init__(self, model: Model, scale: Scale) -> None:
        self.model, self.scale = model, scale
        self.positions: Floats = model.nodes.positions * scale.length
        # Each faces the way that the solver turns it.
        self._plates = plate_geometry(model) if len(model.plates) else None
        corners = self._plates.nodes.tolist() if self._plates else []
        self.cells = [list(dict.fromkeys(cell)) for cell in corners]
        self.runs: list[Run] = []
        self.runs_of: list[range] = []  # by member
        for member in range(len(model.members.names)):
            first = len(self.runs)
            self.runs += self._runs(member)
            self.runs_of.append(range(first, len(self.runs)))

    @cached_property
    def tolerance(self) -> float:
        """Small enough to keep all the file's places apart."""
        places = np.unique(self.positions, axis=0)
        gaps = cKDTree(places).query(places, k=2)[0][:, 1]
        smallest = gaps[gaps > 1e-7].min(initial=np.inf)
        return float(f"{min(_USUAL_TOLERANCE, smallest / 50):.1g}")

    @cached_property
    def hinge_links(self) -> Bools:
        """The links that stand for line hinges, between a plate's node and its twin."""
        links = self.model.links
        together = (self.positions[links.leader] == self.positions[links.follower]).all(axis=1)
        on_plate = np.isin(links.follower, self.model.plates.nodes)
        return together & on_plate & (links.freedoms == _HINGE).all(axis=1)

    def facings(self) -> Ints:
        """A number for each element, that parts those which one plate object would turn over."""
        table, facings = self.model.plates, np.zeros(len(self.cells), np.int64)
        while self._plates:
            alike = [
                facings,
                table.group,
                table.material,
                table.thickness,
                table.kind,
                table.modifiers,
            ]
            labels = np.unique(np.column_stack(alike), axis=0, return_inverse=True)[1].ravel()
            turned = reversed_plates(self._plates.nodes, labels, self._plates.axes[:, 2])
            if not turned.any():
                break
            facings = np.unique(2 * facings + turned, return_inverse=True)[1]
        return facings

    def hinge_sides(self) -> list[Side]:
        """Sides that plates and members would share, were it not for the twin nodes."""
        links = self.model.links
        twins = dict(
            zip(links.follower[self.hinge_links], links.leader[self.hinge_links], strict=True)
        )
        if not twins:
            return []
        versions = defaultdict(set)
        for path in (*([*cell, cell[0]] for cell in self.cells), *(run.nodes for run in self.runs)):
            for side in pairwise(path):
                versions[side_key(*(int(twins.get(node, node)) for node in side))].add(
                    side_key(*side)
                )
        return [side for side, found in versions.items() if len(found) > 1]

    def _runs(self, member: int) -> list[Run]:
        members = self.model.members
        path = members.path[members.path_start[member] : members.path_start[member + 1]].tolist()
        if len(path) == 2:
            return [Run(member, tuple(path))]
        steps = np.diff(self.positions[path], axis=0)
        turns = np.diff(steps / np.linalg.norm(steps, axis=1, keepdims=True), axis=0)
        bends = np.flatnonzero(np.linalg.norm(turns, axis=1) > _STRAIGHT) + 1
        if not len(bends):
            return [Run(member, tuple(path))]
        if members.offsets[member].any() or members.eccentricity[member].any():
            raise ModelError(
                f"member {members.names[member]} bends and has offsets, which straight lines "
                "cannot show. Give it as one member for each straight stretch."
            )
        along = travelled(self.positions[path]).tolist()
        stops = pairwise([0, *bends.tolist(), len(path) - 1])
        return [Run(member, tuple(path[a : b + 1]), (along[a], along[b])) for a, b in stops]
