"""The properties of any outline with holes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import scipy  # its parts load on first use, which keeps importing this package cheap
from numpy.typing import ArrayLike

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.sections import integrals
from structural_workbench.solver.sections.integrals import moment
from structural_workbench.solver.sections.loops import checked_loops, distinct, sides
from structural_workbench.solver.sections.profiles import Profile, polygon
from structural_workbench.solver.sections.properties import Loop, Point, SectionProperties
from structural_workbench.solver.sections.stress_points import governing_points
from structural_workbench.solver.sections.warping import solve_warping

_SOLVED_FACETS = 24  # with half as many, the peak stress in a fillet reads 1.4 % low
_DRAWN_FACETS = 4


def outline_section(loops: Sequence[ArrayLike]) -> SectionProperties:
    """The properties of the polygon of (y, z) in the first loop, less the holes in the others."""
    return _computed(_frozen(checked_loops(loops)))


def profile_section(profile: Profile) -> SectionProperties:
    """The same for an outline with rounded corners, which are drawn with fewer facets."""
    section = outline_section([polygon(loop, _SOLVED_FACETS, keep_area=True) for loop in profile])
    turn, tolerance = math.radians(section.principal_angle), 1e-9 * math.sqrt(section.area)
    drawn = [distinct(polygon(loop, _DRAWN_FACETS, keep_area=False), tolerance) for loop in profile]
    drawn[1:] = [hole[::-1] for hole in drawn[1:]]
    placed = [integrals.rotated(loop - section.centroid, turn) for loop in drawn]
    return replace(section, outline=_frozen(placed))


def _point(pair: Floats) -> Point:
    return float(pair[0]), float(pair[1])


def _frozen(loops: Sequence[Floats]) -> tuple[Loop, ...]:
    return tuple(tuple(map(_point, loop)) for loop in loops)


@lru_cache(maxsize=128)
def _computed(outline: tuple[Loop, ...]) -> SectionProperties:
    loops = [np.array(loop) for loop in outline]
    centroid = integrals.centroid(loops)
    size = float(np.linalg.norm(loops[0] - centroid, axis=1).max())
    centroid[np.abs(centroid) < 1e-12 * size] = 0
    # Rounding gives a section the same mesh, and so the same answer, in any unit.
    loops = [np.round((loop - centroid) / size, 13) for loop in loops]
    angle = integrals.principal_angle(loops)
    section = _principal([integrals.rotated(loop, angle) for loop in loops]).scaled(size)
    return replace(section, principal_angle=math.degrees(angle), centroid=_point(centroid))


def _principal(loops: Sequence[Floats]) -> SectionProperties:
    area, about_y, about_z = moment(loops, 0, 0), moment(loops, 0, 2), moment(loops, 2, 0)
    warping = solve_warping(loops)
    centre, ordinates = warping.shear_centre, warping.ordinates
    wagner = np.array(
        [
            (moment(loops, 2, 1) + moment(loops, 0, 3)) / about_y - 2 * centre[1],
            (moment(loops, 3, 0) + moment(loops, 1, 2)) / about_z - 2 * centre[0],
        ]
    )
    corners = np.vstack(loops)
    # The mesh is not symmetric, and its small error must not twist a member that is.
    images = _symmetries(loops)
    for flip, image in images:
        centre, wagner = np.where(flip < 0, 0.0, centre), np.where(flip[::-1] < 0, 0.0, wagner)
        ordinates = (ordinates + flip.prod() * ordinates[image]) / 2
    points = np.column_stack([corners, ordinates])
    spreads = np.sqrt(np.array([about_z, about_y, warping.warping_constant]) / area)
    chosen = governing_points(points, spreads)
    chosen = np.unique([chosen, *(image[chosen] for _, image in images)])
    reach_y, reach_z = np.abs(corners).max(axis=0).tolist()
    from_y, from_z, from_torque = map(float, warping.shear_stress)
    quarter_turned = [integrals.rotated(loop, math.pi / 2) for loop in loops]
    return SectionProperties(
        area=area,
        inertia_y=about_y,
        inertia_z=about_z,
        torsion_constant=warping.torsion_constant,
        shear_area_y=float(warping.shear_areas[0]),
        shear_area_z=float(warping.shear_areas[1]),
        warping_constant=warping.warping_constant,
        elastic_modulus_y=about_y / reach_z,
        elastic_modulus_z=about_z / reach_y,
        plastic_modulus_y=integrals.plastic_modulus_z(quarter_turned),
        plastic_modulus_z=integrals.plastic_modulus_z(loops),
        shear_stress=(from_y, from_z, from_torque),
        stress_points=tuple(map(tuple, points[chosen].tolist())),
        outline=_frozen(loops),
        shear_centre=_point(centre),
        wagner=_point(wagner),
    )


def _symmetries(loops: Sequence[Floats]) -> list[tuple[Floats, Ints]]:
    """Each mirroring or half turn that keeps the outline, with where it takes every corner."""
    start, end = sides(loops)
    marks = np.vstack([start, (start + end) / 2])
    tree = scipy.spatial.KDTree(marks)
    found = []
    for flip in np.array([[-1.0, 1.0], [1.0, -1.0], [-1.0, -1.0]]):
        distance, image = tree.query(marks * flip)
        if distance.max() < 1e-8 and image[: len(start)].max() < len(start):
            found.append((flip, image[: len(start)]))
    return found
