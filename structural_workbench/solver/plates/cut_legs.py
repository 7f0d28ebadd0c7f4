"""Where each straight leg of a section cut crosses plates and members."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot, unit
from structural_workbench.solver.elements.plates.shapes import following
from structural_workbench.solver.members.segments import Segments
from structural_workbench.solver.plates.mesh import Mesh

_SLACK = 2e-3  # of an element's radius, as drawings are never exact
_SLACK_WITHOUT_PLATES = 1e-4  # of the leg's length
_SAME_SURFACE = np.cos(np.radians(50.0))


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
    start: Floats
    offset: float  # the length of the cut before this leg
    length: float
    axes: Floats  # the rows point across the cut, along it, and out of the surface
    slack: float
    reach: float  # how far from the line a member may pass
    sense: float = 1.0

    def levels(self, positions: Floats) -> Floats:
        """How far each position is beyond the cut."""
        return self.sense * (positions - self.start) @ self.axes[0]

    @cached_property
    def pieces(self) -> Pieces:
        mesh, geometry = self.scope.mesh, self.scope.mesh.geometry
        plates = np.zeros(0, dtype=int)
        if len(mesh):
            middle = self.start + self.axes[1] * self.length / 2
            plates = mesh.locator.near(middle[None], self.length / 2)[1]
        facing = np.abs(geometry.axes[plates, 2] @ self.axes[2]) > _SAME_SURFACE
        plates = plates[facing & self.scope.allowed[plates]]
        points = mesh.model.nodes.positions[geometry.nodes[plates]]
        ahead = self.levels(points) >= -self.slack
        split = (ahead != following(ahead)).sum(axis=1) == 2
        plates, points, ahead = plates[split], points[split], ahead[split]
        sides = np.stack([points, following(points)], axis=2)
        crossings = self.crossings(sides[ahead != following(ahead)])[1].reshape(-1, 2, 3)
        along = (crossings - self.start) @ self.axes[1]
        backwards = along[:, 0] > along[:, 1]
        crossings[backwards], along[backwards] = crossings[backwards, ::-1], along[backwards, ::-1]
        whole = (along[:, 0] >= -self.slack) & (along[:, 1] <= self.length + self.slack)
        extent = np.where(whole[:, None], along, np.clip(along, 0, self.length))
        shares = (extent - along[:, :1]) / np.maximum(np.diff(along), self.slack)
        ends = crossings[:, :1] + shares[..., None] * np.diff(crossings, axis=1)
        heights = np.abs((ends - self.start) @ self.axes[2]).max(axis=1)
        kept = whole | (extent[:, 1] - extent[:, 0] > self.slack)
        if len(plates):
            kept &= heights <= mesh.locator.above[plates] + self.scope.tolerance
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
        _, along, beside = self.axes @ (self.crossings(ends[rows])[1] - self.start).T
        on = np.abs(beside) <= self.reach
        on &= (along >= -self.slack) & (along <= self.length + self.slack)
        rows = rows[on][np.argsort(along[on], kind="stable")]
        shares = self.crossings(ends[rows] + segments.arms[rows])[0]
        return rows, segments.start[rows] + shares * segments.length[rows], ahead[rows, 1]

    def crossings(self, ends: Floats) -> tuple[Floats, Floats]:
        """How far along each line (n × 2 × 3) the cut crosses it, as a share, and where."""
        first, second = self.levels(ends).T
        shares = np.clip(first / np.where(first == second, np.inf, first - second), 0, 1)
        return shares, ends[:, 0] + shares[:, None] * (ends[:, 1] - ends[:, 0])


def cut_legs(scope: Scope, points: Floats, normal: Floats | None) -> list[Leg]:
    """The legs between the points that cross something, all facing the same way."""
    legs: list[Leg] = []
    lengths = np.linalg.norm(np.diff(points, axis=0), axis=1)
    offsets = np.cumsum(lengths) - lengths
    for (start, end), offset, length in zip(pairwise(points), offsets, lengths, strict=True):
        surface = _surface(scope, start, end, normal) if length else None
        if surface is None:
            continue
        (up, slack, reach), along = surface, (end - start) / length
        across = unit(np.cross(along, up))
        axes = np.array([across, along, np.cross(across, along)])
        agreement = 1.0 if normal is None else float(across @ normal)
        if legs:
            agreement = max(dot(axes, legs[-1].axes)[::2], key=abs)
        if agreement < 0:
            axes[::2] *= -1
        # Along a free edge or a base there is nothing behind the line, so cut just ahead of it.
        behind = Leg(scope, start, offset, length, axes, slack, reach)
        ahead = replace(behind, sense=-1.0)
        gain = ahead.pieces.lengths.sum() - behind.pieces.lengths.sum()
        if len(behind.pieces.plate) or len(ahead.pieces.plate):
            legs.append(ahead if gain > 2 * slack else behind)
        else:
            legs.append(behind if len(behind.members[0]) else ahead)
    return legs


def _surface(
    scope: Scope, start: Floats, end: Floats, normal: Floats | None
) -> tuple[Floats, float, float] | None:
    """The normal of what the line lies in, with the leg's slack and reach."""
    mesh, length = scope.mesh, float(np.linalg.norm(end - start))
    along = (end - start) / length
    if len(mesh):
        shares = mesh.locator.split(np.array([[start, end]]))[1]
        middles = start + shares.mean(axis=1)[:, None] * (end - start)
        rows, plates, _ = mesh.locator.candidates(middles, scope.tolerance)
        ups = mesh.geometry.axes[plates, 2]
        lying = scope.allowed[plates] & (np.abs(ups @ along) < _SAME_SURFACE)
        if normal is not None:
            lying &= np.abs(np.cross(along, ups) @ normal) > _SAME_SURFACE
        if lying.any():
            rows, plates, ups = rows[lying], plates[lying], ups[lying]
            # Of surfaces that meet along the line, take the one under most of it.
            alike = np.abs(ups @ ups.T) > _SAME_SURFACE
            under = np.logical_or.reduceat(alike, np.flatnonzero(np.diff(rows, prepend=-1)), axis=1)
            best = (under @ np.diff(shares)[np.unique(rows), 0]).argmax()
            lengths = np.diff(shares)[rows, 0] * alike[best] * np.sign(ups @ ups[best])
            slack = _SLACK * mesh.geometry.radii[plates].min()
            reach = max(mesh.locator.above[plates].max(), scope.tolerance)
            return unit(lengths @ ups), slack, reach
    slack = _SLACK_WITHOUT_PLATES * length
    reach = max(10 * slack, scope.tolerance)
    across = normal if normal is not None else _across_members(scope, start, along, length, reach)
    if across is None or np.linalg.norm(np.cross(across, along)) < 1e-6:
        return None
    return unit(np.cross(across, along)), slack, reach


def _across_members(
    scope: Scope, start: Floats, along: Floats, length: float, reach: float
) -> Floats | None:
    """The direction across the line of the member that crosses it most squarely, preferring one
    that does not just end on it."""
    ends = scope.mesh.model.nodes.positions[scope.segments.nodes] - start
    sideways = ends - (ends @ along)[..., None] * along
    spans = sideways[:, 1] - sideways[:, 0]
    widths = np.linalg.norm(spans, axis=1)
    shares = np.clip(-dot(sideways[:, 0], spans) / np.maximum(widths, reach) ** 2, 0, 1)
    nearest = ends[:, 0] + shares[:, None] * (ends[:, 1] - ends[:, 0])
    apart = np.linalg.norm(nearest - np.clip(nearest @ along, 0, length)[:, None] * along, axis=1)
    crossing = np.flatnonzero((apart <= reach) & (widths > reach))
    if not len(crossing):
        return None
    score = widths / scope.segments.length + (np.minimum(shares, 1 - shares) * widths > reach)
    across = unit(spans[crossing[score[crossing].argmax()]])
    return across * np.sign(across[np.abs(across).argmax()])
