"""Cuts a mesh open along line hinges."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from structural_workbench.meshing.cells import centres, side_codes, sides_of
from structural_workbench.meshing.mesh import Hinges, Mesh
from structural_workbench.meshing.proximity import components
from structural_workbench.solver.arrays import Floats, Ints

_STRAIGHT = np.cos(np.radians(25.0))


def split_along(mesh: Mesh, markers: Sequence[str]) -> tuple[Mesh, Hinges]:
    """Give the cells on each side of the markers their own nodes. New nodes go at the end.

    Members, points and markers keep the original nodes, so a slab is hinged off a beam along the
    line. Where three or more cells meet at a side, the steepest pair that runs straight through
    stays whole. Nothing is doubled at a free edge, at the tip of a hinge inside a face, or in a
    corner between two hinges, where each holds the rotation that the other frees.
    """
    sides = np.vstack([np.zeros((0, 2), np.int64), *(mesh.sides[key] for key in markers)])
    if not len(sides):
        return mesh, Hinges(sides, np.zeros((0, 3)), ())
    names = [key for key in markers for _ in mesh.sides[key]]
    cutter = _Cutter(mesh, dict(zip(side_codes(sides).tolist(), names, strict=True)))
    cells = cutter.cells.copy()
    pairs: list[tuple[int, int]] = []
    directions, keys = [], []
    for node in np.unique(sides).tolist():
        for fan, direction, key in cutter.hinged_fans(node):
            double = len(mesh.nodes) + len(pairs)
            cells[fan] = np.where(cells[fan] == node, double, cells[fan])
            pairs.append((node, double))
            directions.append(direction)
            keys.append(key)
    table = np.array(pairs, np.int64).reshape(-1, 2)
    bounds = np.cumsum([len(each) for each in mesh.surfaces.values()], dtype=np.int64)
    surfaces = dict(zip(mesh.surfaces, np.split(cells, bounds), strict=False))
    opened = replace(
        mesh, nodes=np.vstack([mesh.nodes, mesh.nodes[table[:, 0]]]), surfaces=surfaces
    )
    return opened, Hinges(table, np.array(directions).reshape(-1, 3), tuple(keys))


class _Cutter:
    def __init__(self, mesh: Mesh, hinges: dict[int, str]) -> None:
        self.nodes, self.hinges = mesh.nodes, hinges
        self.cells = np.vstack([np.zeros((0, 4), np.int64), *mesh.surfaces.values()])
        self.centres = centres(mesh.nodes, self.cells)
        members = [path for key, path in mesh.lines.items() if key not in mesh.sides]
        steps = [np.column_stack([path[:-1], path[1:]]) for path in members]
        self.beams = set(side_codes(np.vstack([np.zeros((0, 2), np.int64), *steps])).tolist())

        sides, owners = sides_of(self.cells)
        codes = side_codes(sides)
        on_hinge = np.unique(sides[np.isin(codes, list(hinges))])
        # For each node on a hinge: its neighbours, and the code and cells of the side to each.
        self.spokes: dict[int, dict[tuple[int, int], list[int]]] = {}
        for own, other in (sides.T, sides.T[::-1]):
            for row in np.flatnonzero(np.isin(own, on_hinge)):
                spokes = self.spokes.setdefault(int(own[row]), {})
                spokes.setdefault((int(other[row]), int(codes[row])), []).append(owners[row])

    def hinged_fans(self, node: int) -> list[tuple[Ints, Floats, str]]:
        """The groups of cells around a node that leave it, each with its axis and marker."""
        spokes = self.spokes.get(node, {})
        around = np.unique([cell for cells in spokes.values() for cell in cells]).astype(np.int64)
        cut = {spoke: cells for spoke, cells in spokes.items() if spoke[1] in self.hinges}
        links = [
            pair for spoke in spokes.keys() - cut.keys() for pair in combinations(spokes[spoke], 2)
        ]
        through = [pair for spoke in cut for pair in self._through(node, spoke[0], cut[spoke])]
        fans = components(len(around), np.searchsorted(around, np.array(links + through, np.int64)))
        held = any(code in self.beams for _, code in cut)
        leaving = []
        for number in np.unique(fans):
            fan = around[fans == number]
            own = [spoke for spoke in sorted(cut) if np.isin(cut[spoke], fan).any()]
            axis = self._axis(node, [other for other, _ in own])
            if axis is None or np.isin(through, fan).any():
                held = True
            else:
                leaving.append((fan, axis, self.hinges[own[0][1]]))
        # Something must keep the node: a wall rather than a slab.
        leaving.sort(key=lambda entry: self._stance(node, entry[0]))
        return leaving if held else leaving[:-1]

    def _axis(self, node: int, neighbours: list[int]) -> Floats | None:
        if not neighbours:
            return None
        spokes = self.nodes[neighbours] - self.nodes[node]
        spokes /= np.linalg.norm(spokes, axis=1)[:, None]
        cosines = spokes @ spokes[0]
        if np.abs(cosines).min() < _STRAIGHT:
            return None
        axis = np.sign(cosines) @ spokes
        return axis / np.linalg.norm(axis)

    def _through(self, node: int, neighbour: int, cells: list[int]) -> list[tuple[int, int]]:
        if len(cells) < 3:
            return []
        along = self.nodes[neighbour] - self.nodes[node]
        away = self.centres[cells] - self.nodes[node]
        away -= np.outer(away @ along, along) / (along @ along)
        away /= np.linalg.norm(away, axis=1)[:, None]
        straight = [
            (abs(away[one, 2]), cells[one], cells[other])
            for one, other in combinations(range(len(cells)), 2)
            if away[one] @ away[other] < -_STRAIGHT
        ]
        return [max(straight)[1:]] if straight else []

    def _stance(self, node: int, fan: Ints) -> tuple[float, ...]:
        x, y, z = (self.centres[fan].mean(axis=0) - self.nodes[node]).round(3)
        return (abs(z), -z, -x, -y)
