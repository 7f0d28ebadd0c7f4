"""Checks that polygons bound one piece of material, and puts them in order."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.errors import ModelError

# Points nearer than this share of the outline's size are one point.
_TOUCH = 5e-7
_BLOCK = 256
MOST_CORNERS = 5000
# Beyond these, a sixth power of a length leaves the range of floating-point numbers.
SMALLEST, LARGEST = 1e-40, 1e40


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def signed_area(loop: Floats) -> float:
    local = loop - loop[0]
    return float(np.sum(cross(local, np.roll(local, -1, axis=0)))) / 2


def sides(loops: Sequence[Floats]) -> tuple[Floats, Floats]:
    """The start and the end of every side."""
    return np.vstack(loops), np.vstack([np.roll(loop, -1, axis=0) for loop in loops])


def following(loops: Sequence[Floats]) -> Ints:
    """The number of the corner at the end of every side."""
    counts = [len(loop) for loop in loops]
    numbers = np.arange(1, sum(counts) + 1)
    numbers[np.cumsum(counts) - 1] -= counts
    return numbers


def turns(loop: Floats) -> Floats:
    """The angle by which the loop turns left at each point."""
    arriving = loop - np.roll(loop, 1, axis=0)
    leaving = np.roll(arriving, -1, axis=0)
    return np.arctan2(cross(arriving, leaving), np.sum(arriving * leaving, axis=1))


def wall_thickness(loops: Sequence[Floats], corners: Ints) -> Floats:
    """The distance from each of those corners to the nearest side that does not end in it."""
    start, end = sides(loops)
    before = np.argsort(following(loops))
    nearest = np.empty(len(corners))
    for k, corner in enumerate(corners):
        distances = _distance(start[corner] - start, end - start)
        distances[[corner, before[corner]]] = np.inf
        nearest[k] = distances.min()
    return nearest


def _distance(points: Floats, along: Floats) -> Floats:
    """From each point to the side that runs from the origin to `along`."""
    share = np.clip(np.sum(points * along, axis=1) / np.sum(along**2, axis=1), 0, 1)
    return np.linalg.norm(points - share[:, None] * along, axis=1)


def distinct(loop: Floats, tolerance: float) -> Floats:
    """The loop without repeated points."""
    return loop[np.linalg.norm(loop - np.roll(loop, -1, axis=0), axis=1) > tolerance]


def checked_loops(loops: Sequence[ArrayLike]) -> list[Floats]:
    """The outer loop anticlockwise and the holes clockwise, with only their true corners."""
    if not isinstance(loops, Sequence | np.ndarray) or isinstance(loops, str) or not len(loops):
        raise ModelError("the outline has no loops. Give lists of [y, z], the outer one first.")
    arrays = [_points(loop, number) for number, loop in enumerate(loops, 1)]
    size = float(np.ptp(np.vstack(arrays), axis=0).max())
    if size and not SMALLEST < size < LARGEST:
        raise ModelError(f"the outline's size is {size:g}, which is out of range. Check its unit.")
    tolerance = _TOUCH * size
    arrays = [_corners(loop, number, tolerance) for number, loop in enumerate(arrays, 1)]
    if (count := sum(map(len, arrays))) > MOST_CORNERS:
        raise ModelError(
            f"the outline has {count:,} corners, past the limit of {MOST_CORNERS:,}. "
            "Draw its curves with fewer points."
        )
    _refuse_contact(arrays, tolerance)
    outer = int(np.argmax([abs(signed_area(loop)) for loop in arrays]))
    _refuse_separate_pieces(arrays, outer)
    arrays.insert(0, arrays.pop(outer))
    return [
        loop if (signed_area(loop) > 0) == (k == 0) else loop[::-1] for k, loop in enumerate(arrays)
    ]


def _points(loop: ArrayLike, number: int) -> Floats:
    try:
        points = np.array(loop, dtype=float)
    except (TypeError, ValueError, OverflowError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] != 2 or not len(points) or not np.isfinite(points).all():
        raise ModelError(
            f"loop {number} of the outline is not a list of points. "
            "Give each point as two finite numbers, [y, z]."
        )
    return points


def _corners(loop: Floats, number: int, tolerance: float) -> Floats:
    loop = distinct(loop, tolerance)
    loop = loop[np.abs(turns(loop)) > 1e-9]
    if len(loop) < 3:
        raise ModelError(
            f"loop {number} of the outline encloses no area. "
            "Give it three or more points that are not in line."
        )
    return loop


def _refuse_contact(loops: Sequence[Floats], tolerance: float) -> None:
    start, end = sides(loops)
    owner = np.repeat(np.arange(1, len(loops) + 1), [len(loop) for loop in loops])
    i, j = _overlapping_boxes(start, end, tolerance)
    along, other, between = end[i] - start[i], end[j] - start[j], start[j] - start[i]

    # Every pair comes both ways round, so it is enough to test where side j starts.
    touches = (_distance(between, along) <= tolerance) & (i != j) & (following(loops)[i] != j)
    crosses = _straddles(along, between, other, tolerance)
    crosses &= _straddles(other, -between, along, tolerance)
    if not (touches | crosses).any():
        return
    k = int(np.argmax(crosses if crosses.any() else touches))
    place = start[j[k]]
    if crosses[k]:
        place = place + other[k] * cross(between[k], along[k]) / cross(along[k], other[k])
    first, second = sorted((owner[i[k]], owner[j[k]]))
    what = "itself" if first == second else f"loop {second}"
    raise ModelError(
        f"loop {first} of the outline {'crosses' if crosses[k] else 'touches'} {what} at "
        f"y = {place[0]:.6g}, z = {place[1]:.6g}. Merge the parts there, or leave a gap."
    )


def _straddles(line: Floats, start: Floats, step: Floats, tolerance: float) -> Bools:
    before, after = cross(line, start), cross(line, start + step)
    margin = 1e-3 * tolerance * np.linalg.norm(line, axis=1)
    return (np.minimum(before, after) < -margin) & (np.maximum(before, after) > margin)


def _overlapping_boxes(start: Floats, end: Floats, tolerance: float) -> tuple[Ints, Ints]:
    low, high = np.minimum(start, end) - tolerance, np.maximum(start, end) + tolerance
    pairs = []
    for first in range(0, len(start), _BLOCK):
        block = slice(first, first + _BLOCK)
        overlap = ((low[block, None] <= high) & (high[block, None] >= low)).all(axis=2)
        pairs.append(np.argwhere(overlap) + np.array([first, 0]))
    found = np.vstack(pairs)
    return found[:, 0], found[:, 1]


def _refuse_separate_pieces(loops: Sequence[Floats], outer: int) -> None:
    probes = np.array([loop[0] for loop in loops])
    within = np.array([contains([loop], probes) for loop in loops])
    np.fill_diagonal(within, False)
    for k in range(len(loops)):
        if k != outer and (not within[outer, k] or within[:, k].sum() > 1):
            raise ModelError(
                f"loop {k + 1} of the outline is a separate piece, not a hole in loop {outer + 1}. "
                "Join the pieces, or model each as a member of its own."
            )


def contains(loops: Sequence[Floats], points: Floats) -> Bools:
    """Which points lie in the material."""
    start, end = sides(loops)
    inside = np.zeros(len(points), dtype=bool)
    for first in range(0, len(points), _BLOCK):
        block = points[first : first + _BLOCK]
        level = block[:, 1, None]
        point, side = np.nonzero((start[:, 1] <= level) != (end[:, 1] <= level))
        along = end[side] - start[side]
        passed = cross(along, block[point] - start[side]) * along[:, 1] > 0
        inside[first : first + _BLOCK] = np.bincount(point[passed], minlength=len(block)) % 2
    return inside
