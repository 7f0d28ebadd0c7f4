"""What lies under a pixel: the nearest place on a line or on a surface."""

import numpy as np

from structural_workbench.gui.views.viewpoint import Viewpoint
from structural_workbench.solver.arrays import Floats, dot


def nearest_line(
    view: Viewpoint, ends: Floats, pixel: Floats, reach: float = 7.0
) -> tuple[int, float, float] | None:
    """Of lines (n × 2 × 3) within reach: the row, the share along it and the depth there."""
    flat, depths = view.project(ends), view.depth(ends)
    span = flat[:, 1] - flat[:, 0]
    share = np.clip(dot(pixel - flat[:, 0], span) / np.maximum(dot(span, span), 1e-12), 0, 1)
    gap = np.linalg.norm(flat[:, 0] + share[:, None] * span - pixel, axis=1)
    near = np.flatnonzero((gap <= reach) & ((depths > 0).all(axis=1) | (not view.perspective)))
    if not len(near):
        return None
    share, (start, end) = share[near], depths[near].T
    if view.perspective:
        share = share * start / (share * start + (1 - share) * end)
    depth = start + share * (end - start)
    best = np.lexsort((depth, (gap[near] / 3).round()))[0]
    return int(near[best]), float(share[best]), float(depth[best])


def nearest_surface(
    view: Viewpoint, corners: Floats, pixel: Floats
) -> tuple[int, Floats, float] | None:
    """Of quadrilaterals (n × 4 × 3): the row, the weight of each corner, and the depth."""
    origin, direction = view.ray(pixel)
    beside = np.abs((corners[:, 0] - origin) @ np.linalg.svd(direction[None])[2][1:].T).max(axis=1)
    rows = np.flatnonzero(beside <= np.abs(corners - corners[:, :1]).sum(axis=(1, 2)))
    hits = []
    for second, third in (1, 2), (2, 3):
        start = corners[rows, 0]
        one, other = corners[rows, second] - start, corners[rows, third] - start
        across, turned = np.cross(direction, other), np.cross(origin - start, one)
        with np.errstate(divide="ignore", invalid="ignore"):
            u, v, depth = np.array(
                [dot(origin - start, across), turned @ direction, dot(other, turned)]
            ) / dot(one, across)
            inside = (u >= -1e-9) & (v >= -1e-9) & (u + v <= 1 + 1e-9)
        for hit in np.flatnonzero(inside & ((depth > 0) | (not view.perspective))):
            weights = np.zeros(4)
            weights[[0, second, third]] = 1 - u[hit] - v[hit], u[hit], v[hit]
            hits.append((int(rows[hit]), weights, float(depth[hit])))
    return min(hits, key=lambda hit: hit[2], default=None)


def is_covered(view: Viewpoint, corners: Floats | None, point: Floats) -> bool:
    hit = None if corners is None else nearest_surface(view, corners, view.project(point))
    return hit is not None and bool(hit[2] < view.depth(point) - 4 * view.pixel_size(point))
