"""Finds the joints of a drawing: the nodes that its ends, crossings and points call for."""

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.meshing.crossings import Crossings, Piercings
from structural_workbench.meshing.drawing import Point
from structural_workbench.meshing.proximity import best_of_each, clusters
from structural_workbench.meshing.sheets import FlatSheet
from structural_workbench.meshing.tracks import Contacts, Tracks
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import Finding, ModelError

_SMALLEST_LOOP = 4  # tolerances: a shorter curve whose ends join is no ring, but a dot
_ROUNDING = 1e-5  # mm: nodes are not moved by less


class Joints:
    """The joints, and for each track those on it.

    `track`, `share` and `node` have one row for each joint on a track, in order along the tracks.
    `end_nodes` (tracks × 2) are the joints at the ends, `point_nodes` those of the drawing's
    points, and `on_sheets` the joints on each face.
    """

    def __init__(
        self, tracks: Tracks, points: tuple[Point, ...], crossings: Crossings, piercings: Piercings
    ) -> None:
        self._tracks = tracks
        self.nodes: Floats = np.zeros((0, 3))
        # Every drawn place that a joint stands for, so that joining never depends on its moves.
        self._anchors: Floats = np.zeros((0, 3))
        self._anchored: Ints = np.zeros(0, np.int64)
        self.track: Ints = np.zeros(0, np.int64)
        self.share: Floats = np.zeros(0)
        self.node: Ints = np.zeros(0, np.int64)
        self.end_nodes = np.zeros((len(tracks), 2), np.int64)

        self._join_ends()
        self._join_crossings(crossings, piercings)
        self.point_nodes = self._place_points_and_markers(points)
        self.on_sheets = self._settle_on_sheets()
        self._sort_along_tracks()

    def rows(self, track: int) -> slice:
        return slice(self.bounds[track], self.bounds[track + 1])

    def _add(self, places: Floats, precedence: Ints) -> Ints:
        """The joint at each place: one within the tolerance, or a new one."""
        tolerance = self._tracks.tolerance * (1 + 1e-9)
        nodes = np.full(len(places), -1, np.int64)
        if len(self._anchors) and len(places):
            distance, nearest = cKDTree(self._anchors).query(places)
            nodes = np.where(distance <= tolerance, self._anchored[nearest], -1)
        new = nodes < 0
        if new.any():
            fresh = places[new]
            groups = clusters(fresh, tolerance)
            # The place that most ends agree on wins, so that one stray end moves nothing else.
            rounded = fresh.round(3) + 0.0
            _, same, votes = np.unique(rounded, axis=0, return_inverse=True, return_counts=True)
            chosen = best_of_each(groups, precedence[new], -votes[same.ravel()], same.ravel())
            nodes[new] = len(self.nodes) + groups
            self.nodes = np.vstack([self.nodes, fresh[chosen]])
            self._anchors = np.vstack([self._anchors, fresh])
            self._anchored = np.concatenate([self._anchored, nodes[new]])
        return nodes

    def _attach(self, track: Ints, share: Floats, node: Ints) -> None:
        self.track = np.concatenate([self.track, track])
        self.share = np.concatenate([self.share, share])
        self.node = np.concatenate([self.node, node])

    def _move(self, nodes: Ints, places: Floats) -> None:
        moved = np.linalg.norm(self.nodes[nodes] - places, axis=1) > _ROUNDING
        self.nodes[nodes[moved]] = places[moved]

    def _move_onto_tracks(self, nodes: Ints, near: Contacts, among: Bools) -> None:
        """Keep a line straight where something lands on it: the landing joint gives way."""
        tracks, rows = self._tracks, np.flatnonzero(among)
        rows = rows[
            best_of_each(nodes[rows], tracks.precedence[near.track[rows]], near.distance[rows])
        ]
        self._move(nodes[rows], tracks.at(near.track[rows], near.share[rows]))

    def _join_ends(self) -> None:
        tracks = self._tracks
        solid = np.flatnonzero(~tracks.is_marker)
        places = tracks.ends[solid].reshape(-1, 3)
        ends = self._add(places, np.repeat(tracks.precedence[solid], 2))
        self.end_nodes[solid] = ends.reshape(-1, 2)

        places, first = np.unique(places, axis=0, return_index=True)
        near = tracks.near(places, tracks.tolerance * (1 + 1e-9))
        nodes = ends[first][near.point]
        lands = ~tracks.is_marker[near.track] & (nodes != self.end_nodes[near.track].T).all(axis=0)
        self._attach(near.track[lands], near.share[lands], nodes[lands])
        corner = np.isin(nodes, self.end_nodes[tracks.is_rim])
        self._move_onto_tracks(nodes, near, lands & (tracks.is_rim[near.track] | ~corner))

    def _join_crossings(self, crossings: Crossings, piercings: Piercings) -> None:
        tracks = self._tracks
        joined = crossings.meant & (crossings.gaps <= tracks.tolerance * (1 + 1e-9))
        pairs = crossings.tracks[joined]
        nodes = self._add(crossings.places[joined], tracks.precedence[pairs].min(axis=1))
        self._attach(pairs.ravel(), crossings.shares[joined].ravel(), np.repeat(nodes, 2))

        bonded = tracks.bonded[piercings.track]
        piercing = piercings.track[bonded]
        nodes = self._add(piercings.places[bonded], tracks.precedence[piercing])
        self._attach(piercing, piercings.share[bonded], nodes)

    def _place_points_and_markers(self, points: tuple[Point, ...]) -> Ints:
        """These ask for nodes, but never join what would pass without them."""
        tracks, known = self._tracks, len(self.nodes)
        wanted = np.array([point.position for point in points], float).reshape(-1, 3)
        places = np.vstack([wanted - tracks.origin, tracks.ends[tracks.is_marker].reshape(-1, 3)])
        placed = self._add(places, np.repeat([0, 1], [len(points), len(places) - len(points)]))
        self.end_nodes[tracks.is_marker] = placed[len(points) :].reshape(-1, 2)

        near = tracks.near(self.nodes[known:], tracks.tolerance * (1 + 1e-9))
        nodes = known + near.point
        lands = ~tracks.is_marker[near.track]
        members = np.bincount(nodes[tracks.is_member[near.track]], minlength=len(self.nodes))
        for node in np.flatnonzero(members > 1):
            rows = np.flatnonzero((nodes == node) & tracks.is_member[near.track])
            if self._run_together(near.track[rows], near.share[rows]):
                continue
            for number in np.flatnonzero(placed[: len(points)] == node):
                raise _between_passing_lines(points[number], tracks, near.track[rows])
            lands[rows] = False
        # A marker that ends on a bar would leave a loose joint in it.
        lands &= tracks.bonded[near.track] | np.isin(nodes, placed[: len(points)])
        self._attach(near.track[lands], near.share[lands], nodes[lands])
        self._move_onto_tracks(nodes, near, lands)
        return placed[: len(points)]

    def _run_together(self, track: Ints, share: Floats) -> bool:
        ahead, behind = (
            self._tracks.at(track, (share + step).clip(0, 1)) for step in (1e-3, -1e-3)
        )
        directions = (ahead - behind) / np.linalg.norm(ahead - behind, axis=1)[:, None]
        return bool(np.abs(directions @ directions[0]).min() > 0.9999)

    def _settle_on_sheets(self) -> list[Ints]:
        """Put joints into the faces that they lie on, and on all that is bonded there."""
        tracks = self._tracks
        on_rims: list[list[int]] = [[] for _ in tracks.sheets]
        for track, (number, _) in tracks.rims.items():
            on_rims[number] += self.end_nodes[track].tolist()
        for row in np.flatnonzero(tracks.is_rim[self.track]):
            on_rims[tracks.rims[self.track[row]][0]].append(self.node[row])
        on_sheets = [
            np.union1d(self._anchored[sheet.holds(self._anchors, 1 + 1e-9)], rim)
            for sheet, rim in zip(tracks.sheets, on_rims, strict=True)
        ]
        if on_sheets or tracks.is_marker.any():
            near = tracks.near(self.nodes, tracks.tolerance * (1 + 1e-9))
            on_any = np.isin(near.point, np.concatenate([np.zeros(0, np.int64), *on_sheets]))
            shared = tracks.is_marker[near.track] | (on_any & tracks.bonded[near.track])
            self._attach(near.track[shared], near.share[shared], near.point[shared])
        for sheet, nodes in zip(tracks.sheets, on_sheets, strict=True):
            if isinstance(sheet, FlatSheet):
                self._move(nodes, sheet.lift(sheet.flatten(self.nodes[nodes])))
        return on_sheets

    def _sort_along_tracks(self) -> None:
        tracks, ends = self._tracks, self.end_nodes
        ring = (tracks.counts > 1) & (tracks.lengths > _SMALLEST_LOOP * tracks.tolerance)
        alive = (ends[:, 0] != ends[:, 1]) | ring
        inner = alive[self.track] & (self.node != ends[self.track].T).all(axis=0)
        codes = (self.track * len(self.nodes) + self.node)[inner]
        rows = np.flatnonzero(inner)[np.unique(codes, return_index=True)[1]]
        whole = np.flatnonzero(alive)
        track = np.concatenate([whole, self.track[rows], whole])
        share = np.concatenate([np.zeros(len(whole)), self.share[rows], np.ones(len(whole))])
        node = np.concatenate([ends[whole, 0], self.node[rows], ends[whole, 1]])
        order = np.lexsort((share, track))
        self.track, self.share, self.node = track[order], share[order], node[order]
        self.bounds = np.searchsorted(self.track, np.arange(len(tracks) + 1))


def _between_passing_lines(point: Point, tracks: Tracks, passing: Ints) -> ModelError:
    labels = " and ".join(tracks.lines[track].label for track in passing)
    message = (
        f"{point.label} lies where {labels} pass each other, so it is not clear which it acts on. "
        "Set their crossing to join, or move the point."
    )
    return ModelError(Finding(message, "point", point.key, point.position))
