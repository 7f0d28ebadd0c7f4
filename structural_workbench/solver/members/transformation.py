"""Between the nodes' global freedoms and the pieces' local ones.

The way leads along the rigid arm, into the local axes and across to the shear centre.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, cross_matrices
from structural_workbench.solver.members.pieces import Pieces


def to_local(pieces: Pieces, displacements: Floats) -> Floats:
    """Local end displacements from those of the whole structure."""
    ends = displacements[pieces.freedoms]
    nodal = ends[:, :12].reshape(-1, 2, 2, 3)
    if pieces.arms.any():
        nodal[:, :, 0] += np.cross(nodal[:, :, 1], pieces.arms)
    local = (nodal.reshape(-1, 4, 3) @ pieces.axes.transpose(0, 2, 1)).reshape(-1, 2, 6)
    if len(pieces.thin_walled):
        local[:, :, 1:3] += local[:, :, 3:4] * sway_per_twist(pieces)[:, None]
    return _with_warping(local, ends)


def to_global(pieces: Pieces, forces: Floats) -> Floats:
    """Local end forces as global forces at the nodes, one row for each piece."""
    local = forces[:, :12].reshape(-1, 2, 6)
    if len(pieces.thin_walled):
        local = local.copy()
        local[:, :, 3] += np.einsum("nei,ni->ne", local[:, :, 1:3], sway_per_twist(pieces))
    nodal = (local.reshape(-1, 4, 3) @ pieces.axes).reshape(-1, 2, 2, 3)
    if pieces.arms.any():
        nodal[:, :, 1] += np.cross(pieces.arms, nodal[:, :, 0])
    return _with_warping(nodal, forces)


def _with_warping(turned: Floats, given: Floats) -> Floats:
    """Warping freedoms, if there are any, are the same in all axes."""
    turned = turned.reshape(-1, 12)
    return turned if given.shape[1] == 12 else np.hstack([turned, given[:, 12:]])


def transformations(pieces: Pieces, rows: slice | Ints = slice(None)) -> Floats:
    """The matrices that `to_local` applies."""
    axes, width = pieces.axes[rows], pieces.freedoms.shape[1]
    matrices = np.zeros((len(axes), width, width))
    for end, at in enumerate((0, 6)):
        moves, turns = slice(at, at + 3), slice(at + 3, at + 6)
        matrices[:, moves, moves] = matrices[:, turns, turns] = axes
        if pieces.arms[rows].any():
            matrices[:, moves, turns] = -axes @ cross_matrices(pieces.arms[rows, end])
        if width > 12:
            matrices[:, at + 1 : at + 3, turns] += (
                sway_per_twist(pieces)[rows, :, None] * axes[:, :1]
            )
            matrices[:, 12 + end, 12 + end] = 1
    return matrices


def sway_per_twist(pieces: Pieces) -> Floats:
    """How the shear centre moves along y and z when the section turns about its centroid."""
    return pieces.shear_centre[:, ::-1] * [-1, 1]
