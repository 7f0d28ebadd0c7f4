"""Where a section cut crosses plates and members. A leg is a stretch of it in one plane."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot
from structural_workbench.solver.elements.plates.shapes import following
from structural_workbench.solver.members.segments import Segments
from structural_workbench.solver.plates.mesh import Mesh

SAME_SURFACE = np.cos(np.radians(50.0))


@dataclass(frozen=True, eq=False)
class Scope:
    """What a cut may cross."""

    mesh: Mesh
    allowed: Bools  # for each plate
    segments: Segments
    tolerance: float  # how far from the line a member may pass


@dataclass(frozen=True, eq=False)
class Pieces:
    """The elements that a leg crosses, or touches at a corner, in order along it."""

    plate: Ints
    extent: Floats  # n × 2: distances along the leg
    ends: Floats  # n × 2 × 2, in the plate's axes
    whole: Bools  # the leg does not end inside the element
    ahead: Bools  # n × 4: the corners beyond the cut

    @property
    def lengths(self) -> Floats:
        return self.extent[:, 1] - self.extent[:, 0]


@dataclass(frozen=True, eq=False)
class Leg:
    """A cut that runs through nodes passes just behind them or, if `sense` is -1, just ahead."""

    scope: Scope
    points: Floats
    offset: float  # the length of the cut before this leg
    across: Floats  # the plane's normal
    slack: float
    reach: float  # how far from the line a member may pass
    sense: float = 1.0

    @cached_property
    def lengths(self) -> Floats:
        return np.linalg.norm(np.diff(self.points, axis=0), axis=1)

    @cached_property
    def tangents(self) -> Floats:
        return np.diff(self.points, axis=0) / self.lengths[:, None]

    @property
    def axes(self) -> Floats:
        """At the start: across the cut, along it, and out of the surface."""
        return np.array([self.across, self.tangents[0], np.cross(self.across, self.tangents[0])])

    def levels(self, positions: Floats) -> Floats:
        """How far each position is beyond the cut."""
        return self.sense * (positions - self.points[0]) @ self.across

    def crossings(self, ends: Floats) -> tuple[Floats, Floats]:
        """How far along each line (n × 2 × 3) the cut crosses it, as a share, and where."""
        first, second = self.levels(ends).T
        shares = np.clip(first / np.where(first == second, np.inf, first - second), 0, 1)
        return shares, ends[:, 0] + shares[:, None] * (ends[:, 1] - ends[:, 0])

    @cached_property
    def pieces(self) -> Pieces:
        mesh, geometry, length = self.scope.mesh, self.scope.mesh.geometry, self.lengths.sum()
        plates, ahead, crossings = self._straddling()
        along = self._project(crossings)[0]
        along[self._closed & (along > along[:, ::-1] + length / 2)] -= length
        backwards = along[:, 0] > along[:, 1]
        crossings[backwards], along[backwards] = crossings[backwards, ::-1], along[backwards, ::-1]
        whole = self._closed | ((along[:, 0] >= -self.slack) & (along[:, 1] <= length + self.slack))
        extent = np.where(whole[:, None], along, np.clip(along, 0, length))
        shares = (extent - along[:, :1]) / np.maximum(np.diff(along), self.slack)
        shares[whole] = [0, 1]
        ends = crossings[:, :1] + shares[..., None] * np.diff(crossings, axis=1)
        covered = extent[:, 1] - extent[:, 0]
        kept = whole | (covered > self.slack)
        # A wall that carries on past a corner of the cut is close to it, but not along it.
        kept &= covered + self.slack >= np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / 2
        if len(plates):
            reach = mesh.locator.above[plates] + self.scope.tolerance
            kept &= self._project(ends)[1].max(axis=1) <= reach
        rows = np.flatnonzero(kept)[np.argsort(extent[kept].sum(axis=1), kind="stable")]
        plates = plates[rows]
        in_plane = geometry.axes[plates, :2].swapaxes(1, 2)
        local = (ends[rows] - geometry.centres[plates, None]) @ in_plane
        return Pieces(plates, extent[rows], local, whole[rows], ahead[rows])

    @cached_property
    def members(self) -> tuple[Ints, Floats, Bools]:
        """The segments crossed, in order along the leg; the distance along each one's member; and
        whether it runs towards the far side."""
        segments = self.scope.segments
        ends = self.scope.mesh.model.nodes.positions[segments.nodes]
        ahead = self.levels(ends) >= -self.slack
        rows = np.flatnonzero(ahead[:, 0] != ahead[:, 1])
        along, beside = self._project(self.crossings(ends[rows])[1])
        on = (beside <= self.reach) & (along >= -self.slack)
        on &= along <= self.lengths.sum() + self.slack
        rows = rows[on][np.argsort(along[on], kind="stable")]
        shares = self.crossings(ends[rows] + segments.arms[rows])[0]
        return rows, segments.start[rows] + shares * segments.length[rows], ahead[rows, 1]

    @property
    def _closed(self) -> bool:
        return bool(np.linalg.norm(self.points[-1] - self.points[0]) <= self.slack)

    def _straddling(self) -> tuple[Ints, Bools, Floats]:
        """Elements near the line with corners on both sides of the plane: which corners are beyond
        it, and the two places where it crosses their sides."""
        mesh, geometry = self.scope.mesh, self.scope.mesh.geometry
        stretch = plates = np.zeros(0, dtype=int)
        if len(mesh):
            middles = (self.points[1:] + self.points[:-1]) / 2
            stretch, plates = mesh.locator.near(middles, self.lengths / 2 + self.scope.tolerance)
        ups = np.cross(self.across, self.tangents)[stretch]
        facing = np.abs(dot(geometry.axes[plates, 2], ups)) > SAME_SURFACE
        plates = np.unique(plates[facing & self.scope.allowed[plates]])
        corners = mesh.model.nodes.positions[geometry.nodes[plates]]
        ahead = self.levels(corners) >= -self.slack
        crossed = ahead != following(ahead)
        split = crossed.sum(axis=1) == 2
        sides = np.stack([corners, following(corners)], axis=2)[crossed & split[:, None]]
        return plates[split], ahead[split], self.crossings(sides)[1].reshape(-1, 2, 3)

    def _project(self, positions: Floats) -> tuple[Floats, Floats]:
        """The distance along the leg of the nearest place on it, which runs on past open ends, and
        the distance from there."""
        offsets = positions[..., None, :] - self.points[:-1]
        along = dot(offsets, self.tangents)
        within = np.clip(along, 0, self.lengths)
        nearest = np.linalg.norm(offsets - within[..., None] * self.tangents, axis=-1).argmin(-1)
        low, high = np.zeros_like(self.lengths), self.lengths.copy()
        if not self._closed:
            low[0], high[-1] = -np.inf, np.inf
        along = np.clip(along, low, high)
        apart = np.linalg.norm(offsets - along[..., None] * self.tangents, axis=-1)
        along += np.cumsum(self.lengths) - self.lengths
        at = nearest[..., None]
        return np.take_along_axis(along, at, -1)[..., 0], np.take_along_axis(apart, at, -1)[..., 0]
