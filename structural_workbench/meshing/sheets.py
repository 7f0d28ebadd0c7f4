"""Faces as the mesher sees them: what lies on them, and how they unroll."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import FreeCAD
import numpy as np
import Part

from structural_workbench.meshing.curves import chords, positions
from structural_workbench.meshing.drawing import Surface
from structural_workbench.meshing.orientation import preferred_sign
from structural_workbench.meshing.proximity import foot
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import Finding, ModelError

_CELLS_ACROSS_STRIP = 8  # when no size is given; a square gets twice as many
_FLATNESS = 1e-3  # mm
_PAIRS_AT_ONCE = 500_000


@dataclass(frozen=True)
class Rim:
    """An edge of a face, its chords, and the number of its wire: 0 for the outline."""

    edge: Any
    points: Floats
    wire: int


class Sheet:
    """Any face. Positions are measured from `origin`, which lies near the model."""

    def __init__(self, surface: Surface, face: Any, origin: Floats, tolerance: float) -> None:
        self.key, self.label = surface.key, surface.label
        self.face, self.origin, self.tolerance = face, origin, tolerance
        self.area: float = face.Area
        outline = face.OuterWire
        wires = [outline, *(wire for wire in face.Wires if not wire.isSame(outline))]
        self.rims = [
            Rim(edge, chords(edge, tolerance), number)
            for number, wire in enumerate(wires)
            for edge in wire.Edges
            if not edge.Degenerated
        ]
        self.starts = np.vstack([rim.points[:-1] for rim in self.rims])
        self.ends = np.vstack([rim.points[1:] for rim in self.rims])
        self.size = surface.size or 2 * self.area / face.Length / _CELLS_ACROSS_STRIP
        box = face.BoundBox
        self.low = np.array([box.XMin, box.YMin, box.ZMin])
        self.high = np.array([box.XMax, box.YMax, box.ZMax])

    def error(self, message: str) -> ModelError:
        x, y, z = map(float, self.origin + (self.low + self.high) / 2)
        return ModelError(Finding(f"{self.label}: {message}", "surface", self.key, (x, y, z)))

    def boxed(self, low: Floats, high: Floats, reach: float) -> Ints:
        """The boxes that come within `reach` of the face's own."""
        least, most = self.low - reach, self.high + reach
        # The thinnest direction rules out nearly all of a large model.
        axis = (most - least).argmin()
        rows = np.flatnonzero((high[:, axis] >= least[axis]) & (low[:, axis] <= most[axis]))
        return rows[((high[rows] >= least) & (low[rows] <= most)).all(axis=1)]

    def distances(self, points: Floats, reach: float) -> Floats:
        """The distance of each point from the face. Beyond `reach` it may be infinite."""
        distances = np.full(len(points), np.inf)
        near = self.boxed(points, points, reach)
        near = near[np.abs(self.heights(points[near])) <= reach]
        if len(near):
            distances[near] = self._distances(points[near])
        return distances

    def holds(self, points: Floats, slack: float = 1.0) -> Bools:
        return self.distances(points, slack * self.tolerance) <= slack * self.tolerance

    def heights(self, points: Floats) -> Floats:
        """The signed distance from the unbounded surface, or zero where that is not known."""
        return np.zeros(len(points))

    def rim_distances(self, points: Floats) -> Floats:
        return np.concatenate(
            [
                foot(part[:, None], self.starts, self.ends)[1].min(axis=1)
                for part in self._parts(points)
            ]
        )

    def _distances(self, points: Floats) -> Floats:
        vertices = (Part.Vertex(FreeCAD.Vector(*point)) for point in points)
        return np.array([self.face.distToShape(vertex)[0] for vertex in vertices])

    def _parts(self, points: Floats) -> list[Floats]:
        step = 1 + _PAIRS_AT_ONCE // len(self.starts)
        return [points[first : first + step] for first in range(0, len(points) or 1, step)]


class UnrolledSheet(Sheet, ABC):
    """A face that can be laid flat without stretching. A closed one has a `period` along u."""

    period = 0.0

    @abstractmethod
    def flatten(self, points: Floats) -> Floats:
        """From positions to u and v."""

    @abstractmethod
    def lift(self, flat: Floats) -> Floats:
        """From u and v to positions."""


class FlatSheet(UnrolledSheet):
    """A plane face. Its axes follow its longest side, whichever way it was drawn."""

    def __init__(
        self, surface: Surface, face: Any, origin: Floats, tolerance: float, normal: Floats
    ) -> None:
        super().__init__(surface, face, origin, tolerance)
        normal = normal * preferred_sign(normal)
        first = np.eye(3)[0 if abs(normal[0]) < 0.8 else 1]
        first = first - normal * (first @ normal)
        first /= np.linalg.norm(first)
        second = np.cross(normal, first)
        sides = np.array(
            [rim.points[1] - rim.points[0] for rim in self.rims if len(rim.points) == 2]
        )
        if len(sides):
            angles = (np.arctan2(sides @ second, sides @ first) + 0.7) % (np.pi / 2) - 0.7
            angle = angles[np.lexsort((angles, -np.linalg.norm(sides, axis=1).round(2)))[0]]
            first = np.cos(angle) * first + np.sin(angle) * second
        self.axes = np.array([first, np.cross(normal, first), normal])
        anchor = self.starts[0]
        spread = (np.vstack([self.starts, self.ends]) - anchor) @ self.axes[:2].T
        self.corner = anchor + spread.min(axis=0) @ self.axes[:2]

    def flatten(self, points: Floats) -> Floats:
        return (points - self.corner) @ self.axes[:2].T

    def lift(self, flat: Floats) -> Floats:
        return self.corner + flat @ self.axes[:2]

    def heights(self, points: Floats) -> Floats:
        return (points - self.corner) @ self.axes[2]

    def _distances(self, points: Floats) -> Floats:
        distances = np.abs(self.heights(points))
        outside = ~np.concatenate([self._encloses(part) for part in self._parts(points)])
        if outside.any():
            distances[outside] = self.rim_distances(points[outside])
        return distances

    def _encloses(self, points: Floats) -> Bools:
        (u0, v0), (u1, v1) = self.flatten(self.starts).T, self.flatten(self.ends).T
        u, v = self.flatten(points).T[:, :, None]
        # Edges meet only within rounding, so the ray must not pass through a corner.
        v = v + 0.0123456 * self.tolerance
        spans = (v0 > v) != (v1 > v)
        ahead = ((u0 - u) * (v1 - v0) + (v - v0) * (u1 - u0)) * (v1 - v0) > 0
        return (spans & ahead).sum(axis=1) % 2 == 1


class CylinderSheet(UnrolledSheet):
    """Part of a cylinder: u runs around it, and v along its axis."""

    def __init__(self, surface: Surface, face: Any, origin: Floats, tolerance: float) -> None:
        super().__init__(surface, face, origin, tolerance)
        first, last, bottom, _ = face.ParameterRange
        start, quarter, opposite = positions(
            face.valueAt(first + angle, bottom) for angle in (0, np.pi / 2, np.pi)
        )
        self.centre = (start + opposite) / 2
        self.radius = float(np.linalg.norm(start - self.centre))
        x, y = (start - self.centre) / self.radius, (quarter - self.centre) / self.radius
        self.axes = np.array([x, y, np.cross(x, y)])
        gap = 2 * np.pi - (last - first)
        self.period = 2 * np.pi * self.radius if gap * self.radius < tolerance else 0.0
        self._behind = max(gap / 2, 1.5 * tolerance / self.radius)

    def flatten(self, points: Floats) -> Floats:
        x, y, z = ((points - self.centre) @ self.axes.T).T
        angles = (np.arctan2(y, x) + self._behind) % (2 * np.pi) - self._behind
        return np.column_stack([self.radius * angles, z])

    def lift(self, flat: Floats) -> Floats:
        angles = flat[:, 0] / self.radius
        around = self.radius * np.column_stack([np.cos(angles), np.sin(angles)])
        return self.centre + np.column_stack([around, flat[:, 1]]) @ self.axes

    def heights(self, points: Floats) -> Floats:
        return np.linalg.norm((points - self.centre) @ self.axes[:2].T, axis=1) - self.radius


def make_sheet(surface: Surface, face: Any, origin: Floats, tolerance: float) -> Sheet:
    if face.Surface.TypeId == "Part::GeomCylinder":
        return CylinderSheet(surface, face, origin, tolerance)
    # Imported and lofted faces are often flat splines, so the type of surface does not decide.
    u0, u1, v0, v1 = face.ParameterRange
    if face.Surface.TypeId == "Part::GeomPlane":
        normal = positions([face.normalAt(u0, v0)])[0]
        return FlatSheet(surface, face, origin, tolerance, normal)
    samples = positions(
        face.valueAt(u, v) for u in np.linspace(u0, u1, 12) for v in np.linspace(v0, v1, 12)
    )
    samples -= samples.mean(axis=0)
    normal = np.linalg.svd(samples, full_matrices=False)[2][2]
    if np.abs(samples @ normal).max() < _FLATNESS:
        return FlatSheet(surface, face, origin, tolerance, normal)
    return Sheet(surface, face, origin, tolerance)
