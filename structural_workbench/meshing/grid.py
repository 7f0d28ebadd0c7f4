"""Regular grids on faces whose edges, and the lines on them, all run in two square directions.

A grid line passes through every joint. Where it reaches an edge that another such face shares, it
continues on that face, so walls line up with the floors that they carry.
"""

from dataclasses import dataclass

import numpy as np

from structural_workbench.meshing.network import Network, Piece
from structural_workbench.meshing.proximity import components
from structural_workbench.meshing.sheets import UnrolledSheet
from structural_workbench.meshing.spacing import Zone, demand, whole_cells
from structural_workbench.solver.arrays import Floats, Ints

_THINNEST_ROW = 0.2  # of the mesh size: thinner rows are left to the free mesher
_FINEST_NEIGHBOUR = 0.3  # of the mesh size


@dataclass(frozen=True)
class _Run:
    """A piece on the unrolled face: along `axis` from `start` to `end`, at `level` across it."""

    piece: Piece
    axis: int
    start: float
    end: float
    level: float


@dataclass
class _Grid:
    sheet: UnrolledSheet
    runs: list[_Run]
    joints: Ints
    flat: Floats
    stations: tuple[Floats, ...] = ()

    def place_stations(self, cuts: dict[Piece, Floats]) -> bool:
        """Put grid lines through all joints and cuts. False if that makes slivers."""
        values = [[self.flat[:, 0]], [self.flat[:, 1]]]
        for run in self.runs:
            shares = np.concatenate([[0, 1], cuts.get(run.piece, [])])
            values[run.axis].append(run.start + shares * (run.end - run.start))
        tolerance = self.sheet.tolerance
        self.stations = tuple(_merged(np.concatenate(axis), tolerance) for axis in values)
        thinnest = max(_THINNEST_ROW * self.sheet.size, 3 * tolerance)
        return all(
            len(axis) == 2 or (len(axis) > 2 and np.diff(axis).min() >= thinnest)
            for axis in self.stations
        )

    def nearest(self, axis: int, value: float) -> int:
        return int(np.abs(self.stations[axis] - value).argmin())

    def crossed(self, run: _Run) -> Ints:
        """The stations from the start of a run to its end."""
        first, last = self.nearest(run.axis, run.start), self.nearest(run.axis, run.end)
        return np.arange(first, last + 1) if first <= last else np.arange(first, last - 1, -1)


def mesh_grids(network: Network, zones: list[list[Zone]]) -> tuple[dict[int, Ints], set[Piece]]:
    """The cells of the faces that suit a grid, by face number, and the pieces now divided."""
    grids = {}
    for number in range(len(zones)):
        if not zones[number] and (grid := _unroll(network, number)) and grid.place_stations({}):
            grids[number] = grid
    cuts: dict[Piece, Floats] = {}
    while (unfit := _continue_lines(grids, cuts)) is not None:
        del grids[unfit]
        cuts = {}
    counts = _count_cells(network, grids, cuts, zones)
    divided: set[Piece] = set()
    cells = {}
    for number, grid in grids.items():
        for run in grid.runs:
            if run.piece not in divided:
                divided.add(run.piece)
                crossed = grid.crossed(run)
                parts = counts[number][run.axis][np.minimum(crossed[:-1], crossed[1:])]
                breaks = np.concatenate([[0], cuts[run.piece], [1]])
                network.divide(run.piece, _subdivided(breaks, parts)[1:-1])
        cells[number] = _fill(network, grid, counts[number])
    return cells, divided


def _unroll(network: Network, number: int) -> _Grid | None:
    sheets = network.tracks.sheets
    sheet = sheets[number]
    if not isinstance(sheet, UnrolledSheet):
        return None
    runs = []
    for piece in network.on_sheets[number]:
        flat = sheet.flatten(np.vstack([network.joints.nodes[piece.nodes], piece.thirds]))
        if sheet.period:
            expected = 2 * flat[2:, 0] - flat[:1:-1, 0]
            flat[:2, 0] += sheet.period * np.round((expected - flat[:2, 0]) / sheet.period)
        spread = np.ptp(flat, axis=0)
        finest = min(sheets[other].size for other in piece.sheets)
        if spread.min() > sheet.tolerance or finest < _FINEST_NEIGHBOUR * sheet.size:
            return None
        axis = int(spread.argmax())
        runs.append(_Run(piece, axis, flat[0, axis], flat[1, axis], flat[:2, 1 - axis].mean()))
    joints = network.joints.on_sheets[number]
    return _Grid(sheet, runs, joints, sheet.flatten(network.joints.nodes[joints]))


def _merged(values: Floats, tolerance: float) -> Floats:
    values = np.sort(values)
    first = np.flatnonzero(np.diff(values, prepend=-np.inf) > tolerance)
    return values[(first + np.append(first[1:], len(values))) // 2]


def _continue_lines(grids: dict[int, _Grid], cuts: dict[Piece, Floats]) -> int | None:
    """Cut pieces wherever a grid line crosses them. Returns a face that cannot follow, if any."""
    waiting = dict.fromkeys(grids)
    while waiting:
        number = next(iter(waiting))
        del waiting[number]
        grid = grids[number]
        if not grid.place_stations(cuts):
            return number
        for run in grid.runs:
            crossed = grid.crossed(run)
            known = cuts.setdefault(run.piece, np.zeros(0))
            if len(crossed) < len(known) + 2:
                return number
            if len(crossed) > len(known) + 2:
                inner = grid.stations[run.axis][crossed[1:-1]]
                cuts[run.piece] = (inner - run.start) / (run.end - run.start)
                others = (other for other in run.piece.sheets if other != number)
                waiting.update(dict.fromkeys(other for other in others if other in grids))
    return None


def _count_cells(
    network: Network, grids: dict[int, _Grid], cuts: dict[Piece, Floats], zones: list[list[Zone]]
) -> dict[int, list[Ints]]:
    """The cells between neighbouring stations: equal wherever rows meet along a piece."""
    wanted: list[int] = []
    ties: list[tuple[int, int]] = []

    def enrol(cells: Floats) -> Ints:
        wanted.extend(map(whole_cells, cells))
        return np.arange(len(wanted) - len(cells), len(wanted))

    parts = {
        piece: enrol(np.diff([0, *shares, 1]) * demand(network, piece, zones)[-1])
        for piece, shares in cuts.items()
    }
    rows = {}
    for number, grid in grids.items():
        rows[number] = [enrol(np.diff(axis) / grid.sheet.size) for axis in grid.stations]
        for run in grid.runs:
            crossed = grid.crossed(run)
            along = rows[number][run.axis][np.minimum(crossed[:-1], crossed[1:])]
            ties += zip(parts[run.piece], along, strict=True)
    groups = components(len(wanted), np.array(ties))
    counts = np.zeros(len(wanted), np.int64)
    np.maximum.at(counts, groups, np.array(wanted, np.int64))
    return {number: [counts[groups[axis]] for axis in axes] for number, axes in rows.items()}


def _subdivided(breaks: Floats, counts: Ints) -> Floats:
    return np.interp(np.arange(counts.sum() + 1), np.cumsum([0, *counts]), breaks)


def _fill(network: Network, grid: _Grid, counts: list[Ints]) -> Ints:
    offsets = [np.cumsum([0, *axis]) for axis in counts]
    u, v = map(_subdivided, grid.stations, counts)
    lattice = np.full((len(u), len(v)), -1, np.int64)
    for node, (at_u, at_v) in zip(grid.joints, grid.flat, strict=True):
        lattice[offsets[0][grid.nearest(0, at_u)], offsets[1][grid.nearest(1, at_v)]] = node
    for run in grid.runs:
        first, last = offsets[run.axis][grid.crossed(run)[[0, -1]]]
        level = offsets[1 - run.axis][grid.nearest(1 - run.axis, run.level)]
        row = lattice[:, level] if run.axis == 0 else lattice[level]
        row[min(first, last) : max(first, last) + 1] = run.piece.nodes[:: 1 if first < last else -1]

    middles = np.meshgrid(*((axis[1:] + axis[:-1]) / 2 for axis in grid.stations), indexing="ij")
    solid = grid.sheet.holds(grid.sheet.lift(np.stack(middles, axis=-1).reshape(-1, 2)))
    solid = solid.reshape(middles[0].shape).repeat(counts[0], axis=0).repeat(counts[1], axis=1)
    i, j = np.nonzero(solid)
    i, j = np.add.outer(i, [0, 1, 1, 0]), np.add.outer(j, [0, 0, 1, 1])
    if grid.sheet.period:
        i %= len(u) - 1
    missing = np.zeros(lattice.shape, dtype=bool)
    missing[i, j] = lattice[i, j] < 0
    new_i, new_j = np.nonzero(missing)
    lattice[missing] = network.add_nodes(grid.sheet.lift(np.column_stack([u[new_i], v[new_j]])))
    return lattice[i, j]
