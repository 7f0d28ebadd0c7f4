"""The mesh as the translation sees it: in metres, named, and able to gain nodes."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from structural_workbench.document.findings import PlacedFinding, place_text
from structural_workbench.document.job import Item, Job, Outline, about
from structural_workbench.document.units import MM
from structural_workbench.meshing import Mesh
from structural_workbench.solver.arrays import Bools, Floats, Ints

Side = tuple[int, int]

# A line support under a member with no plate beside it acts at this many even steps.
SUPPORT_STEPS = 40


def node_name(node: int) -> str:
    return str(node + 1)


def side_key(one: int, other: int) -> Side:
    return (one, other) if one < other else (other, one)


class Layout:
    """Where everything is. It also gathers the faults and warnings that translation finds."""

    def __init__(self, job: Job, mesh: Mesh) -> None:
        self.job = job
        self.tolerance = job.drawing.tolerance * MM
        self.positions: Floats = mesh.nodes / (1 / MM)
        self.paths: dict[str, list[int]] = {key: path.tolist() for key, path in mesh.lines.items()}
        self.points = dict(mesh.points)
        self.cells = mesh.surfaces
        self.lines = {line.key: line for line in job.drawing.lines}
        self.places = {point.key: point for point in job.drawing.points}
        self.members = {key: item for item in job.of_type("Members") for key in item.lines}
        self.plates = {key: item for item in job.of_type("Plate") for key in item.faces}
        self.names = _unique_names((*job.drawing.lines, *job.drawing.surfaces))
        for item in job.of_type("Plate"):
            drawn = (key for key in item.faces if key in job.elements)
            self.names |= {key: f"{item.name}/{number}" for number, key in enumerate(drawn, 1)}
        self.named = {item.id: item.name for item in job.items}
        self.faults: list[PlacedFinding] = []
        self.warnings: list[PlacedFinding] = []
        self._marker_sides = {
            key: {side_key(*side) for side in sides.tolist()} for key, sides in mesh.sides.items()
        }
        self._divide_supported_members()

    def refuse(self, item: Item, message: str, position: Any = None, element: str = "") -> None:
        self.faults.append(about(item, message, position, element))

    def add_node(self, position: Any) -> int:
        self.positions = np.vstack([self.positions, position])
        return len(self.positions) - 1

    def node_at(self, position: Any) -> int:
        """The node within the tolerance of a position, or a new one."""
        distances = np.linalg.norm(self.positions - position, axis=1)
        nearest = int(distances.argmin())
        return nearest if distances[nearest] <= self.tolerance else self.add_node(position)

    def sides(self, key: str) -> list[Side]:
        """The steps of a line that run on the structure, in its own direction."""
        steps = pairwise(self.paths[key])
        if key in self.members:
            return list(steps)
        return [step for step in steps if side_key(*step) in self._marker_sides[key]]

    def point_nodes(self, item: Item) -> list[int]:
        for key in item.points:
            if self.points[key] < 0:
                place = np.multiply(self.places[key].position, MM)
                label, where = self.places[key].label, place_text(place)
                what = f"the point {where}" if label == where else f"{label} at {where}"
                self._refuse_loose(item, what, place, key)
        return list(dict.fromkeys(self.points[key] for key in item.points if self.points[key] >= 0))

    def nodes_of(self, item: Item) -> dict[int, str]:
        """Every node on the item's points, lines and faces, with the key of one that it is on."""
        self.point_nodes(item)
        found = {self.points[key]: key for key in item.points if self.points[key] >= 0}
        for key in (*item.lines, *item.faces):
            nodes = self.paths[key] if key in self.paths else self._face_nodes(key).tolist()
            if not nodes:
                self.refuse_untouched(item, key)
            found.update({node: key for node in nodes if node not in found})
        return found

    def refuse_untouched(self, item: Item, key: str) -> None:
        if key in self.lines:
            label, place = self.lines[key].label, np.multiply(self.lines[key].start, MM)
        else:
            outline = self.job.outlines[key]
            label, place = outline.label, np.array(outline.loops[0][0])
        self._refuse_loose(item, label, place, key)

    def _refuse_loose(self, item: Item, what: str, place: Any, key: str) -> None:
        message = f"{what} touches nothing. Move it onto the structure."
        self.faults.append(about(item, message, place, key, "touches nothing"))

    def _face_nodes(self, key: str) -> Ints:
        if key in self.cells:
            return np.unique(self.cells[key][self.cells[key] >= 0])
        return np.flatnonzero(_within(self.job.outlines[key], self.positions, self.tolerance))

    @cached_property
    def member_at(self) -> dict[Side, str]:
        """The member that joins two nodes."""
        return {side_key(*step): key for key in self.members for step in pairwise(self.paths[key])}

    @cached_property
    def plate_nodes(self) -> set[int]:
        return {node for cells in self.cells.values() for node in np.unique(cells).tolist()} - {-1}

    def _divide_supported_members(self) -> None:
        added: dict[Side, list[int]] = {}
        for key in (key for item in self.job.of_type("Support") for key in item.lines):
            sides = self.sides(key)
            step = sum(map(self.distance, sides)) / SUPPORT_STEPS
            for side in map(side_key, *zip(*sides, strict=True)) if sides else ():
                if side not in added and not self.plate_nodes.issuperset(side):
                    count = max(round(self.distance(side) / step), 1)
                    start, end = self.positions[list(side)]
                    places = np.linspace(start, end, count + 1)[1:-1]
                    added[side] = [self.add_node(place) for place in places]
        if not added:
            return
        self.paths = {key: list(_divided(path, added)) for key, path in self.paths.items()}
        for sides_on in self._marker_sides.values():
            for side in sides_on & added.keys():
                sides_on.update(side_key(*step) for step in pairwise(_divided(side, added)))

    def distance(self, side: Side) -> float:
        return float(np.linalg.norm(self.positions[side[1]] - self.positions[side[0]]))


def _divided(path: Iterable[int], added: dict[Side, list[int]]) -> Iterator[int]:
    previous = None
    for node in path:
        if previous is not None:
            between = added.get(side_key(previous, node), [])
            yield from between if previous < node else reversed(between)
        yield node
        previous = node


def _unique_names(parts: Iterable[Any]) -> dict[str, str]:
    counts: dict[str, int] = {}
    names = {}
    for part in parts:
        count = counts[part.label] = counts.get(part.label, 0) + 1
        names[part.key] = part.label if count == 1 else f"{part.label} ({count})"
    return names


def _within(outline: Outline, positions: Floats, tolerance: float) -> Bools:
    """Which positions lie on a flat face, its boundary included."""
    origin, normal = np.array(outline.loops[0][0]), np.array(outline.normal)
    rows = np.flatnonzero(np.abs((positions - origin) @ normal) <= tolerance)
    across = np.cross(normal, np.eye(3)[np.abs(normal).argmin()])
    axes = np.array([across, np.cross(normal, across)]).T / np.linalg.norm(across)
    flat = (positions[rows] - origin) @ axes
    inside, on_edge = np.zeros((2, len(rows)), bool)
    for loop in outline.loops:
        corners = (np.array(loop) - origin) @ axes
        for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            side, reach = end - start, flat - start
            foot = np.clip(reach @ side / (side @ side), 0, 1)
            on_edge |= np.linalg.norm(reach - foot[:, None] * side, axis=1) <= tolerance
            spans = (start[1] > flat[:, 1]) != (end[1] > flat[:, 1])
            inside ^= spans & ((reach[:, 0] * side[1] < reach[:, 1] * side[0]) == (side[1] > 0))
    within = np.zeros(len(positions), bool)
    within[rows] = inside | on_edge
    return within
