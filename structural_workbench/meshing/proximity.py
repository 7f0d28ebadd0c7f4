"""What lies near what, among many points and segments, in near-linear time."""

from itertools import chain

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from structural_workbench.solver.arrays import Floats, Ints

_CHUNKS_PER_SEGMENT = 4  # on average, at most
_PARALLEL = 1e-14  # squared sine


def components(count: int, pairs: Ints) -> Ints:
    """Number the groups of `count` things that `pairs` (k × 2) tie together."""
    pairs = np.asarray(pairs, dtype=np.int64).reshape(-1, 2)
    graph = coo_matrix((np.ones(len(pairs), dtype=bool), pairs.T), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)


def clusters(points: Floats, reach: float) -> Ints:
    """Number the groups of points that are within `reach` of one another."""
    distinct, inverse = np.unique(points, axis=0, return_inverse=True)
    pairs = cKDTree(distinct).query_pairs(reach, output_type="ndarray")
    return components(len(distinct), pairs)[inverse.ravel()]


def best_of_each(groups: Ints, *costs: Floats | Ints) -> Ints:
    """The index of the cheapest entry of each group. Later costs break ties."""
    order = np.lexsort((*reversed(costs), groups))
    return order[np.unique(groups[order], return_index=True)[1]]


def foot(points: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """How far along each segment its nearest place to the point is (0 to 1), and the distance."""
    along = ends - starts
    share = np.clip(_dot(points - starts, along) / np.maximum(_dot(along, along), 1e-300), 0, 1)
    return share, np.linalg.norm(starts + share[..., None] * along - points, axis=-1)


def points_near_segments(
    points: Floats, starts: Floats, ends: Floats, reach: float
) -> tuple[Ints, Ints, Floats, Floats]:
    """Point, segment, share along the segment and distance, for each pair within `reach`."""
    owner, middles, radii = _chunks(starts, ends)
    chunk, point = _within(points, middles, radii + reach)
    point, segment = _distinct_pairs(point, owner[chunk])
    share, distance = foot(points[point], starts[segment], ends[segment])
    near = distance <= reach
    return point[near], segment[near], share[near], distance[near]


def segments_near_segments(
    starts: Floats, ends: Floats, reach: float
) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """Both segments, the share along each and the distance, for each pair within `reach`."""
    owner, middles, radii = _chunks(starts, ends)
    # The longer chunk of a pair finds the shorter.
    first, second = (owner[side] for side in _within(middles, middles, 2 * radii + reach))
    low, high = np.minimum(starts, ends).T, np.maximum(starts, ends).T + reach
    for below, above in zip(low, high, strict=True):
        near = (below[first] <= above[second]) & (below[second] <= above[first]) & (first != second)
        first, second = first[near], second[near]
    first, second = _distinct_pairs(np.minimum(first, second), np.maximum(first, second))

    a, b, c, d = starts[first], ends[first], starts[second], ends[second]
    normal = np.cross(b - a, d - c)
    area = _dot(normal, normal)
    skew = area > _PARALLEL * _dot(b - a, b - a) * _dot(d - c, d - c)
    share = np.clip(_dot(np.cross(c - a, d - c), normal) / np.where(skew, area, np.inf), 0, 1)
    other, _ = foot(a + share[:, None] * (b - a), c, d)
    share, distance = foot(c + other[:, None] * (d - c), a, b)
    near = distance <= reach
    return first[near], second[near], share[near], other[near], distance[near]


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...i,...i->...", a, b)


def _chunks(starts: Floats, ends: Floats) -> tuple[Ints, Floats, Floats]:
    """Cut long segments, whose bounding spheres would hold much of the model."""
    lengths = np.linalg.norm(ends - starts, axis=1)
    if not lengths.any():
        return np.arange(len(starts)), starts, lengths
    longest = max(2 * np.median(lengths), lengths.mean() / _CHUNKS_PER_SEGMENT)
    counts = np.maximum(np.ceil(lengths / longest).astype(np.int64), 1)
    owner = np.repeat(np.arange(len(starts)), counts)
    rank = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
    middles = starts[owner] + ((rank + 0.5) / counts[owner])[:, None] * (ends - starts)[owner]
    return owner, middles, (lengths / counts / 2)[owner]


def _within(points: Floats, centres: Floats, radii: Floats) -> tuple[Ints, Ints]:
    if not len(points) or not len(centres):
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    found = cKDTree(points).query_ball_point(centres, radii * (1 + 1e-9), return_sorted=False)
    counts = np.fromiter(map(len, found), np.int64, len(found))
    members = np.fromiter(chain.from_iterable(found), np.int64, counts.sum())
    return np.repeat(np.arange(len(found)), counts), members


def _distinct_pairs(first: Ints, second: Ints) -> tuple[Ints, Ints]:
    base = second.max(initial=0) + 1
    return np.divmod(np.unique(first * base + second), base)
