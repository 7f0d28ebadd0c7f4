"""Finds which way a section cut faces, from the plates or members that its line lies in."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from structural_workbench.solver.arrays import Floats, dot, unit
from structural_workbench.solver.plates.cut_legs import SAME_SURFACE, Leg, Scope

_SLACK = 2e-3  # of an element's radius, as drawings are never exact
_SLACK_WITHOUT_PLATES = 1e-4  # of a line's length


def cut_legs(scope: Scope, points: Floats, normal: Floats | None) -> list[Leg]:
    """The legs that cross something, all facing the same way."""
    legs: list[Leg] = []
    lengths, plane = np.linalg.norm(np.diff(points, axis=0), axis=1), _own_plane(points)
    offsets = np.cumsum(lengths) - lengths
    for (start, end), offset, length in zip(pairwise(points), offsets, lengths, strict=True):
        surface = _surface(scope, start, end, normal) if length else None
        if surface is None:
            continue
        up, slack, reach = surface
        across = unit(np.cross(end - start, up))
        if abs(across @ plane) > SAME_SURFACE:
            across = plane * np.sign(across @ plane)
        leg = Leg(scope, np.array([start, end]), offset, across, slack, reach)
        agreement = 1.0 if normal is None else float(across @ normal)
        if legs:
            agreement = max(dot(leg.axes, legs[-1].axes)[::2], key=abs)
        if agreement < 0:
            leg = replace(leg, across=-across)
        if (
            legs
            and (legs[-1].points[-1] == start).all()
            and leg.across @ legs[-1].across > 1 - 1e-9
        ):
            last = legs.pop()
            slack, reach = min(slack, last.slack), max(reach, last.reach)
            leg = replace(last, points=np.vstack([last.points, end]), slack=slack, reach=reach)
        legs.append(leg)
    return [_on_the_fuller_side(leg) for leg in legs]


def _own_plane(points: Floats) -> Floats:
    """The normal of a polyline that is flat but not straight; otherwise zero."""
    _, sizes, directions = np.linalg.svd(points - points.mean(axis=0))
    flat = len(points) > 2 and sizes[1] > 1e-3 * sizes[0] and sizes[2] < 1e-4 * sizes[0]
    return directions[2] * flat


def _on_the_fuller_side(behind: Leg) -> Leg:
    """Along a free edge or a base there is nothing behind the line, so cut just ahead of it."""
    ahead = replace(behind, sense=-1.0)
    if len(behind.pieces.plate) or len(ahead.pieces.plate):
        gain = ahead.pieces.lengths.sum() - behind.pieces.lengths.sum()
        return ahead if gain > 2 * behind.slack else behind
    return behind if len(behind.members[0]) else ahead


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
        lying = scope.allowed[plates] & (np.abs(ups @ along) < SAME_SURFACE)
        if normal is not None:
            lying &= np.abs(np.cross(along, ups) @ normal) > SAME_SURFACE
        if lying.any():
            rows, plates, ups = rows[lying], plates[lying], ups[lying]
            # Of surfaces that meet along the line, take the one under most of it.
            alike = np.abs(ups @ ups.T) > SAME_SURFACE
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
