"""Exact integrals over polygons whose outer loop runs anticlockwise."""

import math
from collections.abc import Sequence

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.sections.loops import sides

# Three Gauss points integrate polynomials up to the fifth degree along a side.
_STATIONS = 0.5 + math.sqrt(0.15) * np.array([-1.0, 0.0, 1.0])
_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18


def moment(loops: Sequence[Floats], of_y: int, of_z: int) -> float:
    """∫ y^of_y z^of_z dA, up to the fourth degree."""
    return _swept(*sides(loops), of_y, of_z)


def _swept(start: Floats, end: Floats, of_y: int, of_z: int) -> float:
    """By Green's theorem, with an integrand that vanishes along y = 0."""
    along = end - start
    y, z = (start[:, :, None] + along[:, :, None] * _STATIONS).transpose(1, 0, 2)
    return float(along[:, 1] @ (y ** (of_y + 1) * z**of_z) @ _WEIGHTS) / (of_y + 1)


def centroid(loops: Sequence[Floats]) -> Floats:
    origin = loops[0].mean(axis=0)
    local = [loop - origin for loop in loops]
    return origin + np.array([moment(local, 1, 0), moment(local, 0, 1)]) / moment(local, 0, 0)


def principal_angle(centred: Sequence[Floats]) -> float:
    """Radians from y towards z to the nearest principal axis. A tie goes to the major axis."""
    about_y, about_z, product = moment(centred, 0, 2), moment(centred, 2, 0), moment(centred, 1, 1)
    noise = 1e-5 * (about_y + about_z)
    if abs(product) < 1e-9 * abs(about_y - about_z):
        return 0.0
    if abs(about_y - about_z) < noise:
        return 0.0 if abs(product) < noise else -math.copysign(math.pi / 4, product)
    return math.atan(2 * product / (about_z - about_y)) / 2


def rotated(points: Floats, angle: float) -> Floats:
    """The points' coordinates in axes that are turned by `angle`."""
    cos, sin = math.cos(angle), math.sin(angle)
    return points @ np.array([[cos, -sin], [sin, cos]])


def plastic_modulus_z(centred: Sequence[Floats]) -> float:
    """∫ |y − y₀| dA about the line y = y₀ that halves the area."""
    start, end = sides(centred)
    area = _swept(start, end, 0, 0)
    low, high = float(start[:, 0].min()), float(start[:, 0].max())
    # The modulus is stationary at y₀, so its error is the square of the bracket's.
    for _ in range(30):
        level = (low + high) / 2
        beyond = _clipped(start, end, level)
        low, high = (level, high) if _swept(*beyond, 0, 0) > area / 2 else (low, level)
    return 2 * _swept(*beyond, 1, 0) + level * area


def _clipped(start: Floats, end: Floats, level: float) -> tuple[Floats, Floats]:
    """The part of each side beyond y = level, measured from there."""
    along = end - start
    slope = along[:, 1] / np.where(along[:, 0] == 0, np.inf, along[:, 0])

    def clip(points: Floats) -> Floats:
        y = np.maximum(points[:, 0], level)
        return np.column_stack([y - level, points[:, 1] + slope * (y - points[:, 0])])

    return clip(start), clip(end)
