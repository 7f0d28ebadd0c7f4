"""The stretches of track between joints. Tracks that run together share them, and their nodes."""

from dataclasses import dataclass, field

import numpy as np

from structural_workbench.meshing.curves import turns
from structural_workbench.meshing.joining import Joints
from structural_workbench.meshing.tracks import INTERSECTION, Tracks
from structural_workbench.solver.arrays import Floats, Ints

_SLACK = 2.0  # tolerances: both of two tracks may lie one tolerance off their common joints


@dataclass(eq=False)
class Piece:
    """A stretch of `track` between two joints. `thirds` are two positions inside it.

    `nodes` holds the two joints, and after `Network.divide` every node from one to the other.
    """

    nodes: Ints
    track: int
    span: tuple[float, float]
    thirds: Floats
    length: float
    curved: bool
    sheets: list[int] = field(default_factory=list)
    in_member: bool = False
    in_marker: bool = False

    def sides(self) -> Ints:
        return np.column_stack([self.nodes[:-1], self.nodes[1:]])


class Network:
    """Pieces for the tracks that need nodes between their joints, and all nodes so far."""

    def __init__(self, tracks: Tracks, joints: Joints) -> None:
        self.tracks, self.joints = tracks, joints
        self._blocks = [joints.nodes]
        self._count = len(joints.nodes)
        self.pieces: list[Piece] = []
        self._paths: dict[int, list[tuple[Piece, bool]]] = {}
        self._between: dict[tuple[int, int], list[Piece]] = {}
        for track in self._divisible_tracks():
            self._paths[track] = self._cut(track)
        self.on_sheets = self._assign_to_sheets()

    @property
    def nodes(self) -> Floats:
        if len(self._blocks) > 1:
            self._blocks = [np.vstack(self._blocks)]
        return self._blocks[0]

    def add_nodes(self, places: Floats) -> Ints:
        self._blocks.append(places)
        self._count += len(places)
        return np.arange(self._count - len(places), self._count)

    def places(self, piece: Piece, shares: Floats) -> Floats:
        """Positions along a piece, which runs between its joints even where they have moved."""
        ends = self.joints.nodes[piece.nodes[[0, -1]]]
        if not piece.curved:
            return ends[0] + shares[:, None] * (ends[1] - ends[0])
        drawn = self.tracks.at(piece.track, np.interp([0, 1, *shares], [0, 1], piece.span))
        moves = ends - drawn[:2]
        return drawn[2:] + moves[0] + shares[:, None] * (moves[1] - moves[0])

    def curvatures(self, piece: Piece, shares: Floats) -> Floats:
        if not piece.curved:
            return np.zeros(len(shares))
        points = self.tracks.chords[piece.track]
        step = self.tracks.lengths[piece.track] / (len(points) - 1)
        stations = np.linspace(0, 1, len(points))[1:-1]
        return np.interp(np.interp(shares, [0, 1], piece.span), stations, turns(points) / step)

    def divide(self, piece: Piece, shares: Floats) -> None:
        """Put nodes at the given inner shares of the piece's length."""
        if len(shares):
            inner = self.add_nodes(self.places(piece, shares))
            piece.nodes = np.concatenate([piece.nodes[:1], inner, piece.nodes[-1:]])

    def pieces_of(self, track: int) -> list[tuple[Piece, bool]]:
        """Each piece of a track, and whether it runs the track's way."""
        return self._paths.get(track, [])

    def path(self, track: int) -> Ints:
        joints = self.joints.node[self.joints.rows(track)]
        if track not in self._paths:
            return joints
        runs = [piece.nodes[:: 1 if ahead else -1][1:] for piece, ahead in self._paths[track]]
        return np.concatenate([joints[:1], *runs])

    def wires(self, sheet: int) -> list[list[Piece]]:
        """The pieces of a face's outline, and of each opening."""
        wires: dict[int, list[Piece]] = {}
        for track in self._rims[sheet]:
            wire = self.tracks.rims[track][1].wire
            if wire != INTERSECTION:
                wires.setdefault(wire, []).extend(piece for piece, _ in self.pieces_of(track))
        return list(wires.values())

    def _divisible_tracks(self) -> list[int]:
        tracks, joints = self.tracks, self.joints
        wanted = np.concatenate([joints.node[tracks.is_marker[joints.track]], *joints.on_sheets])
        touches = np.bincount(joints.track[np.isin(joints.node, wanted)], minlength=len(tracks))
        chosen = np.flatnonzero((tracks.counts > 1) | (tracks.bonded & (touches > 1)))
        return chosen[np.argsort(tracks.precedence[chosen], kind="stable")].tolist()

    def _cut(self, track: int) -> list[tuple[Piece, bool]]:
        tracks, rows = self.tracks, self.joints.rows(track)
        nodes, shares = self.joints.node[rows], self.joints.share[rows]
        inner = shares[:-1, None] + np.diff(shares)[:, None] * [1 / 3, 2 / 3]
        thirds = tracks.at(track, inner.ravel()).reshape(-1, 2, 3)
        path = []
        for row, inside in enumerate(thirds):
            span = (shares[row], shares[row + 1])
            length = tracks.lengths[track] * (span[1] - span[0])
            piece = Piece(
                nodes[row : row + 2], track, span, inside, length, tracks.counts[track] > 1
            )
            shared, ahead = self._share(piece) if tracks.bonded[track] else (piece, True)
            if shared is piece:
                self.pieces.append(piece)
            shared.in_member |= tracks.is_member[track]
            shared.in_marker |= tracks.is_marker[track]
            path.append((shared, ahead))
        return path

    def _share(self, piece: Piece) -> tuple[Piece, bool]:
        start, end = piece.nodes.tolist()
        known = self._between.setdefault((min(start, end), max(start, end)), [])
        for other in known:
            if not (piece.curved or other.curved):
                return other, other.nodes[0] == start
            for step in (1, -1):
                gap = np.linalg.norm(other.thirds[::step] - piece.thirds, axis=1).max()
                if other.nodes[::step][0] == start and gap <= _SLACK * self.tracks.tolerance:
                    return other, step == 1
        known.append(piece)
        return piece, True

    def _assign_to_sheets(self) -> list[list[Piece]]:
        self._rims: list[list[int]] = [[] for _ in self.tracks.sheets]
        for track, (number, _) in self.tracks.rims.items():
            self._rims[number].append(track)
        bonded = [piece for piece in self.pieces if self.tracks.bonded[piece.track]]
        starting: dict[int, list[int]] = {}
        for row, piece in enumerate(bonded):
            starting.setdefault(piece.nodes[0], []).append(row)
        on_sheets = []
        for number, sheet in enumerate(self.tracks.sheets):
            held = dict.fromkeys(piece for wire in self.wires(number) for piece in wire)
            joints = set(self.joints.on_sheets[number].tolist())
            rows = sorted(row for joint in joints for row in starting.get(joint, ()))
            others = [bonded[row] for row in rows if bonded[row].nodes[-1] in joints]
            others = [piece for piece in others if piece not in held]
            thirds = np.array([piece.thirds for piece in others]).reshape(-1, 3)
            inside = sheet.holds(thirds, _SLACK).reshape(-1, 2).all(axis=1)
            on_sheets.append([*held, *(others[row] for row in np.flatnonzero(inside))])
            for piece in on_sheets[-1]:
                piece.sheets.append(number)
        return on_sheets
