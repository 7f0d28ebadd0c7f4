"""Evens out the cells on a curved face, where gmsh's own smoothing may fold them."""

from typing import Any

import FreeCAD
import numpy as np

from structural_workbench.meshing.cells import closed, corner_angles, sides_of, vector_areas
from structural_workbench.meshing.curves import positions
from structural_workbench.solver.arrays import Floats, Ints

_SWEEPS = 8
_RELAXATION = 0.7


def smoothed(nodes: Floats, patches: list[Ints], fixed: int, face: Any) -> Floats:
    """Move all but the first `fixed` nodes towards the middle of their neighbours, on the face."""
    cells = np.vstack(patches)
    own, other = sides_of(cells)[0].T
    counts = np.maximum(np.bincount(own, minlength=len(nodes)), 1)[:, None]
    moved = nodes.copy()
    for _ in range(_SWEEPS):
        normals, pulls = np.zeros((2, *nodes.shape))
        np.add.at(normals, closed(cells), vector_areas(moved, cells)[:, None])
        normals /= np.maximum(np.linalg.norm(normals, axis=1), 1e-300)[:, None]
        np.add.at(pulls, own, moved[other] - moved[own])
        pulls -= normals * np.sum(normals * pulls, axis=1)[:, None]
        moved[fixed:] += (_RELAXATION * pulls / counts)[fixed:]
    surface = face.Surface
    feet = (surface.parameter(FreeCAD.Vector(*node)) for node in moved[fixed:])
    moved[fixed:] = positions(surface.value(*foot) for foot in feet)
    return moved if _concave(moved, cells) <= _concave(nodes, cells) else nodes


def _concave(nodes: Floats, cells: Ints) -> int:
    return int((corner_angles(nodes, cells[cells[:, 3] >= 0]) > np.pi).sum())
