"""Between the nodes' global freedoms and the pieces' local ones.

The way leads into the local axes, along the rigid arm and across to the shear centre.
"""

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, cross_matrices, dot
from structural_workbench.solver.members.pieces import Pieces

_MOVES, _TURNS = np.arange(12).reshape(2, 2, 3).swapaxes(0, 1)  # of each end


def to_local(pieces: Pieces, displacements: Floats) -> Floats:
    """Local end displacements from those of the whole structure."""
    local = (pieces.rotation @ displacements).reshape(pieces.freedoms.shape)
    if pieces.arms.any():
        local[:, _MOVES] += np.cross(local[:, _TURNS], _local_arms(pieces))
    if len(pieces.thin_walled):
        local[:, _MOVES[:, 1:]] += local[:, _TURNS[:, :1]] * sway_per_twist(pieces)[:, None]
    return local


def to_nodes(pieces: Pieces, forces: Floats) -> Floats:
    """Local end forces, summed at each freedom of the structure."""
    if len(pieces.thin_walled):
        forces = forces.copy()
        forces[:, _TURNS[:, 0]] += dot(forces[:, _MOVES[:, 1:]], sway_per_twist(pieces)[:, None])
    if pieces.arms.any():
        forces = forces.copy()
        forces[:, _TURNS] += np.cross(_local_arms(pieces), forces[:, _MOVES])
    return pieces.rotation_back @ forces.ravel()


def _local_arms(pieces: Pieces) -> Floats:
    return pieces.arms @ pieces.axes.transpose(0, 2, 1)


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
