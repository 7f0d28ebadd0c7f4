"""Which side of a face is its top. Geometry decides, never the way that it was drawn."""

import numpy as np

from structural_workbench.meshing.cells import (
    centres,
    side_codes,
    sides_of,
    turned_over,
    vector_areas,
)
from structural_workbench.meshing.proximity import components
from structural_workbench.solver.arrays import Floats, Ints

_UPRIGHT = 0.05  # the mean normal of a wall rises or falls by less
_BULGE = 0.02  # of the size of a shell that has an outside
_SMOOTH = np.cos(np.radians(25.0))


def preferred_sign(normal: Floats) -> float:
    """Whether a unit normal points up or, on a wall, towards the nearer of +X and +Y."""
    x, y, z = normal
    # The margin keeps walls at 45° from falling either way by rounding.
    deciding = z if abs(z) > _UPRIGHT else x if abs(x) > abs(y) - 0.02 else y
    return 1.0 if deciding >= 0 else -1.0


def orient(nodes: Floats, patches: list[Ints]) -> list[Ints]:
    """Turn patches of cells over as needed. Those that continue one another stay alike."""
    if not patches:
        return []
    cells = np.vstack(patches)
    count = len(patches)
    patch = np.repeat(np.arange(count), [len(each) for each in patches])
    areas, middles = vector_areas(nodes, cells), centres(nodes, cells)

    # Each patch has two faces, i and i + count. Linking those that continue one another
    # gives each shell as two groups, one for its top and one for its bottom.
    first, second, alike = _smooth_joints(cells, patch, areas)
    links = np.column_stack([first, np.where(alike, second, second + count)])
    groups = components(2 * count, np.vstack([links, (links + count) % (2 * count)]))
    shells = np.minimum(groups[:count], groups[count:])
    signs = np.where(groups[:count] == shells, 1.0, -1.0)
    order = np.argsort(shells[patch], kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(shells[patch][order])) + 1):
        facing = _facing(areas[rows] * signs[patch[rows], None], middles[rows])
        signs[np.unique(patch[rows])] *= facing
    return [
        each if sign > 0 else turned_over(each) for each, sign in zip(patches, signs, strict=True)
    ]


def _smooth_joints(cells: Ints, patch: Ints, areas: Floats) -> tuple[Ints, Ints, Ints]:
    sides, owner = sides_of(cells)
    codes = side_codes(sides)
    order = np.argsort(codes, kind="stable")
    sides, owner, codes = sides[order], owner[order], codes[order]
    normals = areas / np.linalg.norm(areas, axis=1)[:, None]
    found = []
    for step in (1, 2, 3):
        rows = np.flatnonzero(codes[:-step] == codes[step:])
        rows = rows[patch[owner[rows]] != patch[owner[rows + step]]]
        one, two = owner[rows], owner[rows + step]
        alike = sides[rows, 0] != sides[rows + step, 0]
        smooth = np.where(alike, 1, -1) * np.sum(normals[one] * normals[two], axis=1) > _SMOOTH
        found.append(np.array([patch[one], patch[two], alike])[:, smooth])
    first, second, same = np.hstack(found)
    return first, second, same


def _facing(areas: Floats, middles: Floats) -> float:
    weights = np.linalg.norm(areas, axis=1)
    total = weights.sum()
    mean = areas.sum(axis=0) / total
    bulge = np.sum(areas * (middles - weights @ middles / total)) / total**1.5
    if abs(mean[2]) <= _UPRIGHT and abs(bulge) > _BULGE:
        return float(np.sign(bulge))
    return preferred_sign(mean)
