"""Finds the plates under points and lines."""

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates.shapes import following
from structural_workbench.solver.plates.geometry import Geometry

_EDGE_SLACK = 2e-3  # of an element's radius


class Locator:
    """A position is on a plate if it lies within its thickness, or on the curved surface that the
    flat element stands for."""

    def __init__(self, geometry: Geometry, thickness: Floats, kinks: Floats) -> None:
        self._geometry = geometry
        self._tree = cKDTree(geometry.centres, balanced_tree=False)
        rise = geometry.radii * kinks.max(axis=1) / 2 + np.abs(geometry.warp).max(axis=1)
        self._beside = _EDGE_SLACK * geometry.radii + rise * kinks.max(axis=1)
        self.above = np.maximum(thickness / 2, self._beside) + rise
        self._reach = geometry.radii + self.above + self._beside

    def near(self, positions: Floats, distances: Floats | float) -> tuple[Ints, Ints]:
        """Pairs of a position's row and a plate that may be within that distance of it."""
        distances = np.broadcast_to(distances, len(positions))
        found = self._tree.query_ball_point(positions, distances + self._reach.max(initial=0))
        rows = np.repeat(np.arange(len(positions)), [len(plates) for plates in found])
        plates = np.concatenate([[], *found]).astype(int)
        apart = np.linalg.norm(positions[rows] - self._geometry.centres[plates], axis=1)
        close = apart <= distances[rows] + self._reach[plates]
        return rows[close], plates[close]

    def candidates(self, positions: Floats, tolerance: float) -> tuple[Ints, Ints, Floats]:
        """Every plate that each position is on, nearest first: the position's row, the plate, and
        the nearest place on it in the plate's axes."""
        rows, plates = self.near(positions, tolerance)
        local = self._geometry.to_local(plates, positions[rows])
        places = self._nearest_places(plates, local[:, :2])
        beside, above = np.linalg.norm(local[:, :2] - places, axis=1), np.abs(local[:, 2])
        on = (beside <= np.maximum(self._beside[plates], tolerance)) & (
            above <= np.maximum(self.above[plates], tolerance)
        )
        order = np.lexsort((plates, np.hypot(beside, above), rows))
        order = order[on[order]]
        return rows[order], plates[order], places[order]

    def locate(self, positions: Floats, tolerance: float = 0.0) -> tuple[Ints, Floats]:
        """The plate under each position, or -1, and the place on it."""
        rows, plates, places = self.candidates(positions, tolerance)
        nearest = np.diff(rows, prepend=-1) > 0
        found, at = np.full(len(positions), -1), np.zeros((len(positions), 2))
        found[rows[nearest]], at[rows[nearest]] = plates[nearest], places[nearest]
        return found, at

    def split(self, ends: Floats) -> tuple[Ints, Floats]:
        """Cut lines (n × 2 × 3) where they cross sides: each piece's line, and the fractions of
        that line at which it starts and ends."""
        geometry, spans = self._geometry, ends[:, 1] - ends[:, 0]
        rows, plates = self.near(ends.mean(axis=1), np.linalg.norm(spans, axis=1) / 2)
        start, end = (geometry.to_local(plates, ends[rows, at]) for at in range(2))
        outward = geometry.outward[plates]
        inside = np.einsum("nci,nci->nc", outward, geometry.corners[plates] - start[:, None, :2])
        rate = np.einsum("nci,ni->nc", outward, (end - start)[:, :2])
        pair, side = np.nonzero(np.abs(rate) > 1e-9 * geometry.areas[plates, None])
        at = inside[pair, side] / rate[pair, side]
        crossing, plates = start[pair] + at[:, None] * (end - start)[pair], plates[pair]
        beside = crossing[:, :2] - self._nearest_places(plates, crossing[:, :2])
        real = (at > 0) & (at < 1) & (np.linalg.norm(beside, axis=1) <= self._beside[plates])
        real &= np.abs(crossing[:, 2]) <= self.above[plates]
        every = np.arange(len(ends))
        lines = np.r_[rows[pair[real]], every, every]
        at = np.r_[at[real], np.zeros(len(ends)), np.ones(len(ends))]
        order = np.lexsort((at, lines))
        lines, at = lines[order], at[order]
        piece = np.flatnonzero(np.diff(at) > 1e-13)
        return lines[piece], np.column_stack([at[piece], at[piece + 1]])

    def _nearest_places(self, plates: Ints, points: Floats) -> Floats:
        corners = self._geometry.corners[plates]
        sides, offsets = following(corners) - corners, points[:, None] - corners
        inside = ((offsets * self._geometry.outward[plates]).sum(axis=2) <= 0).all(axis=1)
        squares = np.maximum((sides**2).sum(axis=2), np.finfo(float).tiny)
        feet = corners + np.clip((offsets * sides).sum(axis=2) / squares, 0, 1)[..., None] * sides
        side = ((feet - points[:, None]) ** 2).sum(axis=2).argmin(axis=1)
        return np.where(inside[:, None], points, feet[np.arange(len(points)), side])
