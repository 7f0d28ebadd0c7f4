"""The outlines of the parts of a mesh where a field exceeds a level.

Outlines are closed loops that all wind one way, with holes the other way. Filled by their winding,
they cover the region exactly, and are far smaller than its elements.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints


class Regions:
    """`points` are on the paper. `corners` has four for each element; a triangle repeats one."""

    def __init__(self, points: Floats, corners: Ints) -> None:
        triangles = corners[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        areas = signed_areas(points[triangles])
        triangles = np.where(areas[:, None] < 0, triangles[:, ::-1], triangles)
        self._points, self._triangles = points, triangles[np.abs(areas) > 1e-9]
        starts, ends = self._triangles.ravel(), np.roll(self._triangles, -1, axis=1).ravel()
        keys, side = np.unique(self._key(starts, ends), return_inverse=True)
        # Inside the mesh each side is walked once each way, which cancels.
        net = np.bincount(side, np.where(starts < ends, 1, -1), len(keys)).astype(np.intp)
        low, high = np.divmod(np.repeat(keys, np.abs(net)), len(points))
        forwards = np.repeat(net > 0, np.abs(net))
        self._border = np.where(forwards, low, high), np.where(forwards, high, low)

    def _key(self, one: Ints, other: Ints) -> Ints:
        """A number for the side between two points; for a point itself, if both are the same."""
        return np.minimum(one, other).astype(np.int64) * len(self._points) + np.maximum(one, other)

    def above(self, values: Floats, level: float) -> list[Floats]:
        is_above = values > level
        start, end = self._border
        kept = is_above[start] | is_above[end]
        start, end = start[kept], end[kept]
        starts = [self._key(start, np.where(is_above[start], start, end))]
        ends = [self._key(end, np.where(is_above[end], end, start))]
        here = self._triangles[is_above[self._triangles].sum(axis=1) % 3 > 0]
        following = np.roll(here, -1, axis=1)
        sides = self._key(here, following)
        starts.append(sides[is_above[here] & ~is_above[following]])
        ends.append(sides[~is_above[here] & is_above[following]])
        keys, places = np.unique(np.concatenate(starts + ends), return_inverse=True)
        low, high = np.divmod(keys, len(self._points))
        rise = values[high] - values[low]
        share = np.divide(level - values[low], rise, out=np.zeros(len(keys)), where=rise != 0)
        points = self._points[low] + share[:, None] * (self._points[high] - self._points[low])
        return [_without_straight_runs(points[loop]) for loop in _loops(*places.reshape(2, -1))]


def outline_loops(points: Floats, corners: Ints) -> list[Floats]:
    return Regions(points, corners).above(np.ones(len(points)), 0.0)


def signed_areas(polygons: Floats) -> Floats:
    """Of polygons given as … × k × 2."""
    x, y = np.moveaxis(polygons - polygons[..., :1, :], -1, 0)
    return (x[..., :-1] * y[..., 1:] - x[..., 1:] * y[..., :-1]).sum(axis=-1) / 2


def _loops(starts: Ints, ends: Ints) -> list[list[int]]:
    """As many steps leave each point as reach it, so pairing them off closes every loop."""
    following = np.empty(len(starts), np.intp)
    following[np.argsort(ends, kind="stable")] = np.argsort(starts, kind="stable")
    remaining, points, loops = dict(enumerate(following.tolist())), starts.tolist(), []
    for step in range(len(points)):
        loop = []
        while step in remaining:
            loop.append(points[step])
            step = remaining.pop(step)
        loops += [loop] if loop else []
    return loops


def _without_straight_runs(loop: Floats) -> Floats:
    before, after = loop - np.roll(loop, 1, axis=0), np.roll(loop, -1, axis=0) - loop
    turns = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0])
    return loop[(turns > 1e-9) | ((before * after).sum(axis=1) <= 1e-9)]
