"""How the inside of each piece moves.

It follows its nodes in its exact static shape, and has freedoms of its own: the slip of each
released or sprung end, and polynomials in stretch and twist that vanish at both ends. Those do no
work on the static shapes or on each other, so scaled to unit stiffness they only add ones to the
diagonal. They come after the structure's freedoms: first the slips, then the polynomials.
"""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_matrix, hstack, identity, vstack
from scipy.special import eval_legendre

from structural_workbench.solver.arrays import Floats, Ints, ranges
from structural_workbench.solver.elements.beam import PLANE_FREEDOMS, PLANE_SIGNS, TWIST_FREEDOMS
from structural_workbench.solver.members.stiffness import MemberStiffness
from structural_workbench.solver.members.transformation import sway_per_twist, transformations


class Interpolation:
    """`polynomials`, pieces × 2, says how many each piece has in stretch and in twist."""

    def __init__(self, stiffness: MemberStiffness, polynomials: Ints) -> None:
        self.stiffness, self.pieces = stiffness, stiffness.pieces
        self.polynomials = polynomials
        self._flexible = np.isfinite(stiffness.springs)
        rods = np.repeat(np.arange(polynomials.size) // 2, polynomials.ravel())
        self.own_pieces: Ints = np.append(np.nonzero(self._flexible)[0], rods)
        self.size = self.pieces.size + len(self.own_pieces)

    @cached_property
    def to_local(self) -> csr_matrix:
        """From all freedoms to the pieces' own ends, and then to the polynomials."""
        pieces, width = self.pieces, self._flexible.shape[1]
        turn = transformations(pieces)
        rows = np.flatnonzero(self._flexible.any(axis=1))
        flexible, locked = self._flexible[rows], self.stiffness.locked_matrices(rows)
        both = flexible[:, :, None] & flexible[:, None, :]
        springs = np.where(flexible, self.stiffness.springs[rows], 1.0)
        roots = np.linalg.inv(np.linalg.cholesky(locked * both + springs[:, None] * np.eye(width)))
        slips = (roots * both).transpose(0, 2, 1)
        turn[rows] -= slips @ slips.transpose(0, 2, 1) @ locked @ turn[rows]
        ends = _sparse(turn, pieces.freedoms, self.size)
        released, freedom = np.nonzero(flexible)
        if len(released):
            at = (width * rows[released, None] + np.arange(width)).ravel()
            columns = np.repeat(pieces.size + np.arange(len(released)), width)
            ends += csr_matrix((slips[released, :, freedom].ravel(), (at, columns)), ends.shape)
        polynomials = identity(self.size, format="csr")[pieces.size + len(released) :]
        return vstack([ends, polynomials], format="csr")

    def at(self, piece: Ints, x: Floats, scales: Floats | None = None) -> csr_matrix:
        """From what `to_local` gives to the six local movements of the centroid at each place,
        each times its entry in `scales`."""
        shapes, width = self._static_shapes(piece, x), self._flexible.shape[1]
        scales = np.ones((len(piece), 6)) if scales is None else scales
        shapes *= scales[:, :, None]
        static = _sparse(shapes, width * piece[:, None] + np.arange(width), self._flexible.size)
        if not self.polynomials.any():
            return static
        return hstack([static, self._polynomial_shapes(piece, x, scales)], format="csr")

    def _static_shapes(self, piece: Ints, x: Floats) -> Floats:
        pieces, stiffness = self.pieces, self.stiffness
        shapes = np.zeros((len(piece), 6, self._flexible.shape[1]))
        share, bends = x / pieces.length[piece], pieces.bends[piece]
        straight = np.column_stack([1 - share, share])
        shapes[:, 0, [0, 6]] = straight
        shapes[:, 3, [3, 9]] = straight * ~pieces.is_bar[piece, None]
        units, twice = np.eye(4)[:, None, None], np.column_stack([x, x])
        states = stiffness.planes.take(piece).unloaded(units, twice)
        for plane, (freedoms, signs) in enumerate(zip(PLANE_FREEDOMS, PLANE_SIGNS, strict=True)):
            deflection, turn = (states[:, :, plane, part].T * bends[:, None] for part in (0, 1))
            deflection[~bends, ::2] = straight[~bends]
            shapes[:, 1 + plane, freedoms] = deflection * signs
            shapes[:, 5 - plane, freedoms] = turn * signs * signs[1]
        if len(pieces.thin_walled):
            thin = np.flatnonzero(np.isin(piece, pieces.thin_walled))
            twist = stiffness.torsion.take(piece[thin]).unloaded(units[:, 0], x[thin])
            shapes[thin[:, None], 3, TWIST_FREEDOMS] = twist[..., 0].T
            shapes[:, 1:3] -= shapes[:, 3:4] * sway_per_twist(pieces)[piece, :, None]
        return shapes

    def _polynomial_shapes(self, piece: Ints, x: Floats, scales: Floats) -> csr_matrix:
        """Their slopes are Legendre polynomials."""
        counts, pieces = self.polynomials.ravel(), self.pieces
        first = np.cumsum(counts) - counts
        rod = (2 * piece[:, None] + [0, 1]).ravel()
        entry, column = ranges(first[rod], counts[rod])
        place, rod = entry // 2, rod[entry]
        rigidity = np.column_stack([self.stiffness.axial_rigidity, pieces.torsional_rigidity])
        degree, length = column - first[rod] + 1, pieces.length[rod // 2]
        along = 2 * x[place] / length - 1
        values = eval_legendre(degree + 1, along) - eval_legendre(degree - 1, along)
        values *= np.sqrt(length / rigidity.ravel()[rod] / (2 * degree + 1)) / 2
        rows = 3 * entry
        shape = 6 * len(piece), counts.sum()
        return csr_matrix((values * scales.ravel()[rows], (rows, column)), shape)


def _sparse(blocks: Floats, columns: Ints, size: int) -> csr_matrix:
    """Blocks below each other, each in its own columns."""
    count, height, width = blocks.shape
    indices = np.repeat(columns.astype(np.int32), height, axis=0).ravel()
    starts = width * np.arange(count * height + 1)
    matrix = csr_matrix((blocks.ravel(), indices, starts), (count * height, size))
    matrix.eliminate_zeros()
    return matrix
