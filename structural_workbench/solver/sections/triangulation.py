"""Well-shaped triangles that fill an outline, by Delaunay refinement.

Each round splits the sides that other points crowd and inserts the centres of poor triangles'
circumcircles. The mesh so grades itself to thin walls, short sides and narrow slits.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # its parts load on first use, which keeps importing this package cheap

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.sections import integrals
from structural_workbench.solver.sections.loops import (
    contains,
    cross,
    following,
    sides,
    turns,
    wall_thickness,
)

_MOST_POINTS = 60_000
_MOST_ROUNDS = 80
_RADIUS_PER_EDGE = 2.0  # no angle under 14.5°
_SHARP = 0.5  # radians; a lesser turn is taken for a facet of a curve
_SHORTEST = 1e-5  # well above what Qhull can tell apart
_GRADING = 0.5 ** np.arange(1, 7)


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Floats
    triangles: Ints  # anticlockwise


def _mean_thickness(loops: Sequence[Floats]) -> float:
    """Twice the area per perimeter: the thickness of a thin wall."""
    start, end = sides(loops)
    return 2 * integrals.moment(loops, 0, 0) / float(np.linalg.norm(end - start, axis=1).sum())


def triangulate(loops: Sequence[Floats]) -> Mesh:
    """The loops must be checked, centred on the origin and about one unit in size."""
    thickness = _mean_thickness(loops)
    corner_count = sum(map(len, loops))
    points, segments = _divided_boundary(loops, thickness)
    # Distant points keep the outline off the convex hull, where points in line make flat triangles.
    frame = 3 * np.abs(points).max() * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    for round_number in range(_MOST_ROUNDS):
        if len(points) > _MOST_POINTS:
            break
        triangles = scipy.spatial.Delaunay(np.vstack([points, frame])).simplices.astype(np.int64)
        triangles = triangles[(triangles < len(points)).all(axis=1)]
        triangles = triangles[contains(loops, points[triangles].mean(axis=1))]
        split = _missing_or_crowded(points, segments, triangles, thickness)
        centres, radii = _poor_circles(points, triangles, thickness)
        crowded, free = _encroachment(points, segments, centres)
        centres, radii = centres[free], radii[free]
        kept = contains(loops, centres) & _spread_out(centres, radii)
        if not split.any() and (
            round_number > _MOST_ROUNDS / 2 or not (crowded.any() or kept.any())
        ):
            return Mesh(points, triangles)
        points, segments = _split(points, segments, split | crowded, corner_count)
        points = np.vstack([points, centres[kept]])
    raise _too_fine()


def _too_fine() -> ModelError:
    return ModelError(
        "the outline has walls or gaps too thin for its size to be solved. "
        "Check its dimensions, remove slivers, or give the section's properties instead."
    )


def _divided_boundary(loops: Sequence[Floats], thickness: float) -> tuple[Floats, Ints]:
    """The corners, then points along the sides, closer towards the ends; and the segments."""
    start, end = sides(loops)
    ends = following(loops)
    lengths = np.linalg.norm(end - start, axis=1)
    if lengths.sum() > 2 * thickness * _MOST_POINTS:
        raise _too_fine()
    # Stress is singular at a sharp re-entrant corner, and changes quickly at a salient one.
    turn = np.concatenate([turns(loop) for loop in loops])
    levels = np.select([turn < -_SHARP, turn > _SHARP], [len(_GRADING), 1], 0)
    reach: Floats = np.full(len(start), thickness)
    reach[turn < -_SHARP] = wall_thickness(loops, np.flatnonzero(turn < -_SHARP))
    reach = np.clip(reach, thickness / 20, thickness)
    points, segments, count = [start], [], len(start)
    for k, length in enumerate(lengths):
        first, last = (min(reach[n], length / 2) * _GRADING[: levels[n]] for n in (k, ends[k]))
        first, last = first[first > _SHORTEST], last[last > _SHORTEST]
        low, high = (near[0] if len(near) else 0.0 for near in (first, last))
        even = np.linspace(
            low, length - high, int(np.ceil((length - low - high) / thickness / 2)) + 1
        )
        stations = np.concatenate([first[::-1], even[1:-1], length - last])
        points.append(start[k] + np.outer(stations / length, end[k] - start[k]))
        chain = np.concatenate([[k], count + np.arange(len(stations)), [ends[k]]])
        segments.append(np.column_stack([chain[:-1], chain[1:]]).astype(np.int64))
        count += len(stations)
    return np.vstack(points), np.vstack(segments)


def _missing_or_crowded(points: Floats, segments: Ints, triangles: Ints, thickness: float) -> Bools:
    """The segments that are no triangle's edge, or that face a very blunt corner."""
    edges = (triangles * len(points) + np.roll(triangles, -1, axis=1)).ravel()
    wanted = segments[:, 0] * len(points) + segments[:, 1]
    arms = points[triangles] - points[np.roll(triangles, -2, axis=1)]
    others = points[np.roll(triangles, -1, axis=1)] - points[np.roll(triangles, -2, axis=1)]
    blunt = np.sum(arms * others, axis=2) < -cross(arms, others)
    blunt &= np.linalg.norm(arms - others, axis=2) > _finest(thickness)
    return ~np.isin(wanted, edges[~blunt.ravel()])


def _finest(thickness: float) -> float:
    """Refinement for shape stops at this size, which an acute corner would never reach."""
    return thickness / 500


def _poor_circles(points: Floats, triangles: Ints, thickness: float) -> tuple[Floats, Floats]:
    """The circumcircles of the triangles that are too slender or too large."""
    first = points[triangles[:, 0]]
    a, b = points[triangles[:, 1]] - first, points[triangles[:, 2]] - first
    spoke = np.sum(a**2, axis=1)[:, None] * b - np.sum(b**2, axis=1)[:, None] * a
    spoke = spoke[:, ::-1] * [1, -1] / np.maximum(2 * cross(a, b), 1e-100)[:, None]
    radii = np.linalg.norm(spoke, axis=1)
    shortest = np.linalg.norm([a, b, a - b], axis=2).min(axis=0)
    slender = radii > _RADIUS_PER_EDGE * np.maximum(shortest, _finest(thickness))
    poor = slender | (radii > np.sqrt(np.sum(cross(a, b)) / 2) / 8)
    return (first + spoke)[poor], radii[poor]


def _encroachment(points: Floats, segments: Ints, centres: Floats) -> tuple[Bools, Bools]:
    """The segments whose diametral circle holds a centre, and the centres in no such circle."""
    free = np.ones(len(centres), dtype=bool)
    if not len(centres):
        return np.zeros(len(segments), dtype=bool), free
    start, end = points[segments[:, 0]], points[segments[:, 1]]
    half = np.linalg.norm(end - start, axis=1) / 2
    held = scipy.spatial.KDTree(centres).query_ball_point((start + end) / 2, half)
    free[np.concatenate(held).astype(int)] = False
    return held.astype(bool), free


def _spread_out(centres: Floats, radii: Floats) -> Bools:
    """Of centres that would crowd each other, the one with the largest circle."""
    kept = np.ones(len(centres), dtype=bool)
    if len(centres):
        near = scipy.spatial.KDTree(centres).query_ball_point(centres, 0.7 * radii)
        for k in np.argsort(-radii, kind="stable"):
            if kept[k]:
                kept[near[k]] = False
                kept[k] = True
    return kept


def _split(points: Floats, segments: Ints, which: Bools, corner_count: int) -> tuple[Floats, Ints]:
    chosen = segments[which]
    start, end = points[chosen[:, 0]], points[chosen[:, 1]]
    length = np.linalg.norm(end - start, axis=1)
    # Cuts at powers of two from a corner stop its two sides from splitting each other without end.
    shell = 2 ** np.round(np.log2(length / 2)) / length
    from_start, from_end = (chosen < corner_count).T
    share = np.select([from_start == from_end, from_start], [0.5, shell], 1 - shell)
    new = len(points) + np.arange(len(chosen))
    halves = np.column_stack([chosen[:, 0], new]), np.column_stack([new, chosen[:, 1]])
    return (
        np.vstack([points, start + share[:, None] * (end - start)]),
        np.vstack([segments[~which], *halves]),
    )
