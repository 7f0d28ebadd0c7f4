"""Arithmetic on tables of cells: k × 4 nodes, where a triangle ends in −1."""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints

_WIDEST_CORNER = np.radians(155.0)


def closed(cells: Ints) -> Ints:
    """The cells with each triangle's first node again in its fourth place."""
    return np.where(cells < 0, cells[:, :1], cells)


def sides_of(cells: Ints) -> tuple[Ints, Ints]:
    """The sides (k × 2), in the cells' sense of rotation, and the cell of each."""
    corners = closed(cells)
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=-1).reshape(-1, 2)
    real = np.flatnonzero(sides[:, 0] != sides[:, 1])
    return sides[real], real // 4


def side_codes(sides: Ints) -> Ints:
    """One number for each side, the same in both directions."""
    sides = sides.astype(np.int64)
    return (sides.min(axis=1) << 32) + sides.max(axis=1)


def vector_areas(nodes: Floats, cells: Ints) -> Floats:
    a, b, c, d = nodes[closed(cells).T]
    return np.cross(c - a, d - b) / 2


def centres(nodes: Floats, cells: Ints) -> Floats:
    real = cells >= 0
    return (nodes[cells] * real[:, :, None]).sum(axis=1) / real.sum(axis=1)[:, None]


def turned_over(cells: Ints) -> Ints:
    return np.where(cells[:, 3:] < 0, cells[:, [0, 2, 1, 3]], cells[:, [0, 3, 2, 1]])


def corner_angles(nodes: Floats, quads: Ints) -> Floats:
    """The four inner angles of each quadrilateral: over π at a concave corner."""
    corners = nodes[quads]
    ahead, behind = (np.roll(corners, step, axis=1) - corners for step in (-1, 1))
    normals = np.cross(ahead, behind)
    convex = np.einsum("kci,ki->kc", normals, vector_areas(nodes, quads)) >= 0
    angles = np.arctan2(np.linalg.norm(normals, axis=2), np.sum(ahead * behind, axis=2))
    return np.where(convex, angles, 2 * np.pi - angles)


def split_poor_quads(nodes: Floats, cells: Ints) -> Ints:
    """Make two triangles of each quadrilateral that is concave, or nearly so."""
    rows = np.flatnonzero(cells[:, 3] >= 0)
    angles = corner_angles(nodes, cells[rows])
    poor = angles.max(axis=1) > _WIDEST_CORNER
    widest = angles[poor].argmax(axis=1)[:, None]
    quads = np.take_along_axis(cells[rows[poor]], (widest + np.arange(4)) % 4, axis=1)
    halves = np.vstack([quads[:, [0, 1, 2]], quads[:, [0, 2, 3]]])
    triangles = np.column_stack([halves, np.full(len(halves), -1)])
    return np.vstack([np.delete(cells, rows[poor], axis=0), triangles])
