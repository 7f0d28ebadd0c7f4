"""How far apart nodes should be: mesh sizes, local refinement and curvature."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.meshing.drawing import Refinement
from structural_workbench.meshing.network import Network, Piece
from structural_workbench.meshing.sheets import FlatSheet, Sheet
from structural_workbench.solver.arrays import Floats

MOST_CELLS = 1_000_000
GROWTH = 0.3  # of the cell size, per distance beyond a refinement's radius

_MEMBER_TURN = np.radians(2.5)
_SHELL_TURN = np.radians(10.0)
_OUTLINE_TURN = np.radians(22.5)
_PARTS_UNDER_MARKER = 16
_SPARE = 0.01  # of a cell: rounding or a stray end does not add one


@dataclass(frozen=True)
class Zone:
    """A refinement as points along its path."""

    points: Floats
    size: float
    radius: float

    def reach(self, size: float) -> float:
        """The distance at which cells have grown to `size`."""
        return self.radius + (size - self.size) / GROWTH


def zones_of(sheets: list[Sheet], refinements: tuple[Refinement, ...]) -> list[list[Zone]]:
    """The refinements that reach each face. Refuses sizes that would give too many cells."""
    zones: list[list[Zone]] = [[] for _ in sheets]
    counts = np.array([sheet.area / sheet.size**2 for sheet in sheets])
    _limit(sheets, counts, "Choose a larger mesh size, and check its unit.")
    for refinement in refinements:
        path = np.array(refinement.path, float)
        walked = np.cumsum([0, *np.linalg.norm(np.diff(path, axis=0), axis=1)])
        size, radius = refinement.size, refinement.radius
        steps = min(int(np.ceil(walked[-1] / size - _SPARE)), MOST_CELLS // 10)
        stations = np.linspace(0, walked[-1], steps + 1)
        points = np.column_stack([np.interp(stations, walked, axis) for axis in path.T])
        width = radius + size / GROWTH
        area = np.pi * width**2 + 2 * width * walked[-1]
        for number, sheet in enumerate(sheets):
            zone = Zone(points - sheet.origin, size, radius)
            reach = zone.reach(sheet.size)
            probes = zone.points[:: 1 + len(points) // 200]
            if size < sheet.size and sheet.distances(probes, reach).min() < reach:
                zones[number].append(zone)
                counts[number] += min(area, sheet.area) / size**2
        _limit(sheets, counts, f"Give {refinement.label} a larger size or a smaller radius.")
    return zones


def _limit(sheets: list[Sheet], counts: Floats, remedy: str) -> None:
    if counts.sum() > MOST_CELLS:
        worst = int(counts.argmax())
        raise sheets[worst].error(
            f"a mesh size of {sheets[worst].size:g} mm would give about {counts[worst]:,.0f} "
            f"elements here and {counts.sum():,.0f} in all; the limit is {MOST_CELLS:,}. {remedy}"
        )


def whole_cells(cells: float) -> int:
    return max(1, int(np.ceil(cells - _SPARE)))


def demand(network: Network, piece: Piece, zones: list[list[Zone]]) -> Floats:
    """The number of cells wanted from the start of a piece to evenly spaced places along it."""
    sheets = [network.tracks.sheets[number] for number in piece.sheets]
    size = min((sheet.size for sheet in sheets), default=np.inf)
    if not sheets and piece.in_member and piece.in_marker:
        size = piece.length / _PARTS_UNDER_MARKER
    nearby = [zone for number in piece.sheets for zone in zones[number]]
    if not (nearby or piece.curved):
        return np.array([0, piece.length / size])

    finest = min([size, *(zone.size for zone in nearby)])
    steps = int(np.clip(2 * piece.length / finest + 0.37, 64, 100_000))
    shares = (np.arange(steps) + 0.5) / steps
    density = np.maximum(1 / size, network.curvatures(piece, shares) / _turn(piece, sheets))
    for zone in nearby:
        distance = cKDTree(zone.points).query(network.places(piece, shares))[0]
        wanted = zone.size + GROWTH * np.maximum(distance - zone.radius, 0)
        density = np.maximum(density, 1 / wanted)
    return np.concatenate([[0], np.cumsum(density + 1e-12)]) * piece.length / steps


def _turn(piece: Piece, sheets: list[Sheet]) -> float:
    if not sheets:
        return _MEMBER_TURN
    flat = all(isinstance(sheet, FlatSheet) for sheet in sheets)
    return _OUTLINE_TURN if flat and not piece.in_member else _SHELL_TURN


def divide_remaining(network: Network, done: set[Piece], zones: list[list[Zone]]) -> None:
    """Put nodes on the pieces that no grid has divided."""
    demands = {
        piece: demand(network, piece, zones)
        for piece in network.pieces
        if piece not in done and (piece.sheets or piece.in_member)
    }
    counts = {piece: whole_cells(wanted[-1]) for piece, wanted in demands.items()}
    for number in range(len(network.on_sheets)):
        # Quadrilaterals alone can fill only a face with an even number of sides.
        rim = [piece for wire in network.wires(number) for piece in wire]
        own = [piece for piece in rim if piece in counts and len(piece.sheets) == 1]
        if own and sum(counts.get(piece, len(piece.nodes) - 1) for piece in rim) % 2:
            counts[max(own, key=lambda piece: _rank(piece, counts[piece]))] += 1
    for piece, wanted in demands.items():
        targets = np.linspace(0, wanted[-1], counts[piece] + 1)[1:-1]
        network.divide(piece, np.interp(targets, wanted, np.linspace(0, 1, len(wanted))))


def _rank(piece: Piece, count: int) -> tuple[float, ...]:
    return (count, round(piece.length, 2), *piece.thirds.mean(axis=0).round(2))
