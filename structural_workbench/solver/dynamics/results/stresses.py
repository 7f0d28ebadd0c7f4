"""Results that do not add up, each as a function of others that do."""

from collections.abc import Callable
from functools import partial

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.plates import PLATE_FORCES
from structural_workbench.solver.results.stations import Stations

Derive = Callable[[Floats], Floats]

_AT_FACES = ("sigma_x", "sigma_y", "tau_xy", "epsilon_x", "epsilon_y", "gamma_xy")
LINEAR_PLATE_QUANTITIES = (
    *PLATE_FORCES,
    *(f"{name}_{face}" for face in ("top", "bottom") for name in _AT_FACES),
)


def member_quantity(name: str) -> tuple[Callable[[Stations], Floats], Derive | None]:
    """What to add up at some stations, and how the quantity then follows from the last axis."""
    if name in ("sigma_max", "sigma_min"):
        return _normal_stresses, partial(np.max if name == "sigma_max" else np.min, axis=-1)
    if name == "tau":
        return (
            _shear_stresses,
            lambda parts: np.hypot(parts[..., 0], parts[..., 1]) + np.abs(parts[..., 2]),
        )
    if name == "sigma_warping":
        return _warping_stress, lambda parts: np.abs(parts[..., 0])
    return lambda stations: stations[name], None


def _normal_stresses(stations: Stations) -> Floats:
    """At each stress point. A section with fewer than another repeats its own."""
    model = stations.model
    sections, section = model.sections, model.members.section[stations.member]
    used = np.unique(section)
    width = max([1, *(len(sections.stress_points[row]) for row in used)])
    inertia = np.column_stack([sections.inertia_z, sections.inertia_y, sections.warping_constant])
    moments = np.column_stack([-stations["Mz"], -stations["My"], stations["B"]])
    slopes = moments / np.where(inertia > 0, inertia, np.inf)[section]
    bending = np.outer(np.where(moments.any(axis=1), np.nan, 0.0), np.ones(width))
    for row in used:
        if len(points := sections.stress_points[row]):
            bending[section == row] = slopes[section == row] @ np.resize(points, (width, 3)).T
    return bending + (stations["N"] / sections.area[section])[:, None]


def _shear_stresses(stations: Stations) -> Floats:
    model = stations.model
    carried = np.column_stack([stations[name] for name in ("Vy", "Vz", "Mx_uniform")])
    per_force = model.sections.shear_stress[model.members.section[stations.member]]
    return np.where(carried != 0, carried * per_force, 0.0)


def _warping_stress(stations: Stations) -> Floats:
    return np.copysign(stations["sigma_warping"], stations["B"])[:, None]
