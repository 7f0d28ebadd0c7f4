"""Every line that may carry nodes: members, markers, and the edges and intersections of faces."""

from dataclasses import dataclass
from typing import Any

import FreeCAD
import numpy as np
import Part

from structural_workbench.meshing import curves
from structural_workbench.meshing.drawing import Line
from structural_workbench.meshing.proximity import best_of_each, foot, points_near_segments
from structural_workbench.meshing.sheets import FlatSheet, Rim, Sheet
from structural_workbench.solver.arrays import Floats, Ints

INTERSECTION = -1  # in place of a wire's number


@dataclass(frozen=True)
class Contacts:
    """Points near tracks, one row for each pair, with the share of the track's length."""

    point: Ints
    track: Ints
    share: Floats
    distance: Floats


class Tracks:
    """The drawing's lines come first, in their order, then the rims of the faces.

    Curves are searched as chords. Each chord has its `owner`, its `rank` within it, and its `tails`
    and `heads`. A `bonded` track shares all nodes with the faces that it runs on.
    """

    def __init__(
        self, lines: tuple[Line, ...], sheets: list[Sheet], origin: Floats, tolerance: float
    ) -> None:
        self.lines, self.sheets, self.origin, self.tolerance = lines, sheets, origin, tolerance
        rims = [(number, rim) for number, sheet in enumerate(sheets) for rim in sheet.rims]
        rims += _intersections(sheets)
        self.rims = dict(enumerate(rims, len(lines)))
        self.edges: dict[int, Any] = {
            track: curves.read_shape(line.curve, origin).Edges[0]
            for track, line in enumerate(lines)
            if line.curve
        }
        self.chords = {track: curves.chords(edge, tolerance) for track, edge in self.edges.items()}
        for track, (_, rim) in self.rims.items():
            if len(rim.points) > 2:
                self.edges[track], self.chords[track] = rim.edge, rim.points

        drawn = np.array([(line.start, line.end) for line in lines], float).reshape(-1, 2, 3)
        rim_ends = np.array([rim.points[[0, -1]] for _, rim in rims]).reshape(-1, 2, 3)
        self.ends = np.concatenate([drawn - origin, rim_ends])
        self._classify(len(rims))
        self._cut_into_chords()

    def __len__(self) -> int:
        return len(self.ends)

    def _classify(self, rims: int) -> None:
        roles = np.array([line.role for line in self.lines] + ["rim"] * rims, dtype=str)
        rules = np.array([line.crossing for line in self.lines] + ["auto"] * rims, dtype=str)
        self.is_rim, self.is_marker = roles == "rim", roles == "marker"
        self.is_member = ~self.is_rim & ~self.is_marker
        self.is_bar, self.is_pinned = roles == "bar", roles == "pinned_beam"
        self.joins, self.passes = (self.is_member & (rules == rule) for rule in ("join", "pass"))
        self.bonded = self.joins | ~(self.is_bar | self.passes)
        # Where tracks meet, faces keep their shape before members do, and markers move nothing.
        self.precedence = self.is_member + 2 * self.is_marker

    def _cut_into_chords(self) -> None:
        self.counts = np.ones(len(self), np.int64)
        for track, points in self.chords.items():
            self.counts[track] = len(points) - 1
        self.owner = np.repeat(np.arange(len(self)), self.counts)
        self.first = np.cumsum(self.counts) - self.counts
        self.rank = np.arange(len(self.owner)) - self.first[self.owner]
        self.tails, self.heads = self.ends[self.owner, 0], self.ends[self.owner, 1]
        for track, points in self.chords.items():
            rows = slice(self.first[track], self.first[track] + self.counts[track])
            self.tails[rows], self.heads[rows] = points[:-1], points[1:]
        steps = np.linalg.norm(self.heads - self.tails, axis=1)
        self.lengths = np.bincount(self.owner, steps, len(self))

    def share_of(self, chord: Ints, share: Floats) -> Floats:
        """From a share of a chord to a share of its track."""
        return (self.rank[chord] + share) / self.counts[self.owner[chord]]

    def at(self, track: Ints | int, share: Floats) -> Floats:
        """Positions on the tracks as they were drawn."""
        track = np.broadcast_to(track, share.shape)
        start, end = self.ends[track, 0], self.ends[track, 1]
        places = start + share[:, None] * (end - start)
        for curved in np.unique(track[self.counts[track] > 1]):
            places[track == curved] = curves.along(self.edges[curved], share[track == curved])
        return places

    def near(self, points: Floats, reach: float) -> Contacts:
        point, chord, share, distance = points_near_segments(points, self.tails, self.heads, reach)
        track = self.owner[chord]
        best = best_of_each(point * len(self) + track, distance)
        return Contacts(point[best], track[best], self.share_of(chord, share)[best], distance[best])

    def distances(self, track: int, points: Floats) -> Floats:
        chords = slice(self.first[track], self.first[track] + self.counts[track])
        return foot(points[:, None], self.tails[chords], self.heads[chords])[1].min(axis=1)

    def edge(self, track: int) -> Any:
        if track in self.edges:
            return self.edges[track]
        return Part.LineSegment(*(FreeCAD.Vector(*end) for end in self.ends[track])).toShape()

    def source(self, track: int) -> Line | Sheet:
        """What the user drew: it has a key and a label."""
        return self.sheets[self.rims[track][0]] if self.is_rim[track] else self.lines[track]


def _intersections(sheets: list[Sheet]) -> list[tuple[int, Rim]]:
    """The lines where faces run through one another, such as a tall wall through a floor."""
    found = []
    low, high = (
        np.array([[sheet.low, sheet.high] for sheet in sheets]).reshape(-1, 2, 3).swapaxes(0, 1)
    )
    for number, sheet in enumerate(sheets):
        for index in sheet.boxed(low[:number], high[:number], 0.0):
            other = sheets[index]
            if not (_may_cut(sheet, other) and _may_cut(other, sheet)):
                continue
            for edge in sheet.face.section(other.face).Edges:
                if edge.Length <= sheet.tolerance:
                    continue
                probes = curves.along(edge, np.linspace(0, 1, 7))
                if all(one.rim_distances(probes).max() > one.tolerance for one in (sheet, other)):
                    points = curves.chords(edge, sheet.tolerance)
                    found.append((number, Rim(edge, points, INTERSECTION)))
    return found


def _may_cut(sheet: Sheet, other: Sheet) -> bool:
    if not (isinstance(sheet, FlatSheet) and isinstance(other, FlatSheet)):
        return True
    heights = sheet.heights(np.vstack([other.starts, other.ends]))
    return bool(heights.min() < -sheet.tolerance and heights.max() > sheet.tolerance)
