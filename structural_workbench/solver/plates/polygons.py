"""Plane polygons, many at once (n × vertices × 2). Shorter ones repeat their last vertex."""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.elements.plates.shapes import TRIANGLE, following


def cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def signed_areas(polygons: Floats) -> Floats:
    return cross(polygons, following(polygons, -2)).sum(axis=-1) / 2


def area_vector(outline: Floats) -> Floats:
    """The normal of one outline in space (k × 3), as long as its area."""
    arms = outline - outline[0]
    return np.cross(arms, following(arms, 0)).sum(axis=0) / 2


def clip(polygons: Floats, levels: Floats) -> Floats:
    """The part of each polygon where a linear function, given at its vertices, is not negative."""
    keep, ahead = levels >= 0, following(levels)
    crosses = keep != (ahead >= 0)
    fractions = levels / np.where(crosses, levels - ahead, np.inf)
    crossings = polygons + fractions[..., None] * (following(polygons) - polygons)
    width = 2 * polygons.shape[1]
    vertices = np.stack([polygons, crossings], axis=2).reshape(-1, width, 2)
    wanted = np.stack([keep, crosses], axis=2).reshape(-1, width)
    counts = np.maximum(wanted.sum(axis=1), 1)
    slots = np.minimum(np.arange(counts.max(initial=1)), counts[:, None] - 1)
    chosen = np.take_along_axis(np.argsort(~wanted, axis=1, kind="stable"), slots, axis=1)
    return np.take_along_axis(vertices, chosen[..., None], axis=1)


def quadrature(polygons: Floats) -> tuple[Ints, Floats, Floats]:
    """Points that integrate any quadratic exactly: each one's polygon, place and signed weight."""
    arms = polygons - polygons[:, :1]
    areas = cross(arms[:, :-1], arms[:, 1:]) / 2
    rows, fans = np.nonzero(areas)
    triangles = np.stack([polygons[rows, 0], polygons[rows, fans], polygons[rows, fans + 1]], 1)
    places = TRIANGLE.linear(TRIANGLE.points) @ triangles
    return np.repeat(rows, 3), places.reshape(-1, 2), np.repeat(areas[rows, fans] / 3, 3)
