"""Saint-Venant's torsion and flexure problems, solved over an outline."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy  # its parts load on first use, which keeps importing this package cheap

from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.sections.cubic_triangles import CubicTriangles
from structural_workbench.solver.sections.loops import (
    cross,
    following,
    sides,
    turns,
    wall_thickness,
)
from structural_workbench.solver.sections.triangulation import triangulate

_SAMPLES = np.array([(i, j) for i in range(7) for j in range(7 - i)]) / 6


@dataclass(frozen=True, eq=False)
class Warping:
    torsion_constant: float
    warping_constant: float
    shear_centre: Floats
    shear_areas: Floats
    shear_stress: Floats  # the peak from a unit Vy, Vz and Mx
    ordinates: Floats  # ω at the outline's corners


def solve_warping(loops: Sequence[Floats]) -> Warping:
    """The loops must be in principal axes through the centroid, and about one unit in size."""
    corners = np.vstack(loops)
    space = CubicTriangles(triangulate(loops))
    places = space.positions()
    y, z = places[..., 0], places[..., 1]
    second_moments = np.array([space.integral(y * y), space.integral(z * z)])

    # The strain of a unit twist is what warping leaves of the rigid turn. Integrating its square
    # avoids Iy + Iz − ∫|∇ω|², which cancels badly for thin walls.
    twist = space.nearest_gradient(_rigid_turn(places))
    torsion = space.integral(np.sum((_rigid_turn(places) - space.gradients(twist)) ** 2, axis=2))

    # Trefftz's shear centre is the pole about which ω does no work with either bending stress.
    ordinate = space.values(twist)
    mean = space.integral(ordinate) / space.integral(np.ones_like(y))
    tilt = np.array([space.integral(ordinate * y), space.integral(ordinate * z)]) / second_moments

    flexure = [space.potential(y / second_moments[0]), space.potential(z / second_moments[1])]
    energies = [space.integral(np.sum(space.gradients(field) ** 2, axis=2)) for field in flexure]
    return Warping(
        torsion_constant=torsion,
        warping_constant=space.integral((ordinate - mean - places @ tilt) ** 2),
        shear_centre=np.array([tilt[1], -tilt[0]]),
        shear_areas=1 / np.array(energies),
        shear_stress=_peak_stresses(loops, space, flexure, twist) / [1, 1, torsion],
        ordinates=twist[: len(corners)] - mean - corners @ tilt,
    )


def _rigid_turn(places: Floats) -> Floats:
    return places[..., ::-1] * [-1, 1]


def _peak_stresses(
    loops: Sequence[Floats], space: CubicTriangles, flexure: Sequence[Floats], twist: Floats
) -> Floats:
    """A polygon's stress has no bound at a re-entrant corner, even one between two facets.

    So the field is read away from those, and each side adds its mean, which on a facet is the
    stress along the curve that it stands for.
    """
    places = space.positions(_SAMPLES)
    stresses = [space.gradients(field, _SAMPLES) for field in flexure]
    stresses.append(_rigid_turn(places) - space.gradients(twist, _SAMPLES))
    clear = _clear_of_corners(loops, places.reshape(-1, 2))
    inside = np.linalg.norm(stresses, axis=3).reshape(3, -1)[:, clear].max(axis=1, initial=0)

    start, end = sides(loops)
    fields = np.array([*flexure, twist])
    rise = fields[:, following(loops)] - fields[:, : len(start)]
    rise[2] -= cross(start, end)
    return np.maximum(inside, (np.abs(rise) / np.linalg.norm(end - start, axis=1)).max(axis=1))


def _clear_of_corners(loops: Sequence[Floats], places: Floats) -> Bools:
    reentrant = np.flatnonzero(np.concatenate([turns(loop) for loop in loops]) < 0)
    clear = np.ones(len(places), dtype=bool)
    if len(reentrant):
        radii = wall_thickness(loops, reentrant) / 2
        tree = scipy.spatial.KDTree(places, balanced_tree=False)
        near = tree.query_ball_point(np.vstack(loops)[reentrant], radii)
        clear[np.concatenate(near).astype(int)] = False
    return clear
