"""The outlines of rolled and welded shapes, drawn about the middle of their bounding box."""

import math
from collections.abc import Sequence

import numpy as np

from structural_workbench.solver.arrays import Floats

Corner = tuple[float, float, float]  # y, z and the radius that rounds it
Profile = list[list[Corner]]


def box(b: float, h: float, t: float, r: float = 0.0, ri: float | None = None) -> Profile:
    inner = max(r - t, 0.0) if ri is None else ri
    return [
        _mirror_y(_mirror_z([(b / 2, -h / 2, r)])),
        _mirror_y(_mirror_z([(b / 2 - t, t - h / 2, inner)])),
    ]


def i_section(b: float, h: float, tw: float, tf: float, r: float = 0.0) -> Profile:
    return [
        _mirror_y(_mirror_z([(b / 2, -h / 2, 0), (b / 2, tf - h / 2, 0), (tw / 2, tf - h / 2, r)]))
    ]


def tee(b: float, h: float, tw: float, tf: float, r: float = 0.0) -> Profile:
    under = h / 2 - tf
    return [
        _mirror_y([(tw / 2, -h / 2, 0), (tw / 2, under, r), (b / 2, under, 0), (b / 2, h / 2, 0)])
    ]


def channel(b: float, h: float, tw: float, tf: float, r: float = 0.0) -> Profile:
    return sloped_channel(b, h, tw, tf, r, 0.0, 0.0, 0.0)


def sloped_channel(
    b: float, h: float, tw: float, tf: float, r: float, toe: float, slope: float, gauge: float
) -> Profile:
    """A channel whose flanges are `tf` thick at the distance `gauge` from their tips."""
    tip = tf - slope * gauge
    root = tip + slope * (b - tw)
    lower = [(b / 2, tip - h / 2, toe), (tw - b / 2, root - h / 2, r)]
    return [_mirror_z([(-b / 2, -h / 2, 0), (b / 2, -h / 2, 0), *lower])]


def angle(b: float, h: float, t: float, r: float = 0.0) -> Profile:
    corners = [(0, 0, 0), (b, 0, 0), (b, t, 0), (t, t, r), (t, h, 0), (0, h, 0)]
    return [[(y - b / 2, z - h / 2, radius) for y, z, radius in corners]]


def _mirror_y(corners: list[Corner]) -> list[Corner]:
    return corners + [(-y, z, r) for y, z, r in reversed(corners)]


def _mirror_z(corners: list[Corner]) -> list[Corner]:
    return corners + [(y, -z, r) for y, z, r in reversed(corners)]


def polygon(corners: Sequence[Corner], facets: int, *, keep_area: bool) -> Floats:
    """The loop with each rounded corner as `facets` straight sides.

    With `keep_area` the sides straddle the arc, so that they enclose just as much as it does.
    """
    points = [complex(y, z) for y, z, _ in corners]
    loop: list[complex] = []
    for k, (point, (_, _, radius)) in enumerate(zip(points, corners, strict=True)):
        if not radius:
            loop.append(point)
            continue
        arriving, leaving = point - points[k - 1], points[(k + 1) % len(points)] - point
        turn = float(np.angle(leaving / arriving))
        along = arriving / abs(arriving)
        start = point - along * radius * math.tan(abs(turn) / 2)
        centre = start + 1j * along * math.copysign(radius, turn)
        spokes = (start - centre) * np.exp(1j * np.linspace(0, turn, facets + 1))
        if keep_area:
            sector = turn / math.sin(turn / facets)
            spokes[1:-1] *= (math.sqrt(1 + (facets - 2) * sector) - 1) / (facets - 2)
        loop.extend(centre + spokes)
    return np.column_stack([np.real(loop), np.imag(loop)])
