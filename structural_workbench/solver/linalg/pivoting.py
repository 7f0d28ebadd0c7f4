"""Pivoted LDLᵀ of a dense block that is not positive definite."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from structural_workbench.solver.arrays import Floats, Ints


class SingularMatrixError(ArithmeticError):
    """A pivot is exactly zero or not finite."""


@dataclass(frozen=True, eq=False)
class Pivoting:
    """Writes a block as G·S·Gᵀ with S = sign(pivots), so that G can stand in for a Cholesky factor.

    G⁻¹ puts the rows in `order`, solves with a unit triangle, and applies `scaling`, which turns
    each 2 × 2 pivot to its principal axes and divides by the roots of the pivots.
    """

    order: Ints
    scaling: sparse.csr_matrix
    pivots: Floats

    def forward(self, triangle: Floats, rows: Floats) -> Floats:
        """G⁻¹·rows."""
        return self.scaling @ blas.dtrsm(1.0, triangle, rows[self.order], lower=1, diag=1)

    def backward(self, triangle: Floats, rows: Floats) -> Floats:
        """G⁻ᵀ·rows."""
        result = np.empty_like(rows)
        scaled = self.scaling.T @ rows
        result[self.order] = blas.dtrsm(1.0, triangle, scaled, lower=1, trans_a=1, diag=1)
        return result


def factorise_indefinite(block: Floats) -> tuple[Floats, Pivoting]:
    """The unit triangle and the pivoting of a block given by its lower triangle.

    A zero pivot is reported as such and scaled by one: the caller decides what it means.
    """
    size = len(block)
    packed, swaps, _ = lapack.dsytrf(block, lower=1, lwork=64 * size)
    triangle, coupling, _ = lapack.dsyconv(packed, swaps, lower=1, overwrite_a=1)
    first = np.flatnonzero(swaps < 0)[::2]  # LAPACK marks both rows of a 2 × 2 pivot
    second = first + 1
    rows = np.arange(size)
    partner = np.abs(swaps) - 1
    partner[first] = first
    order = rows.copy()
    for row in np.flatnonzero(partner != rows):
        order[row], order[partner[row]] = order[partner[row]], order[row]

    pivots = triangle.diagonal().copy()
    a, b, c = pivots[first], coupling[first], pivots[second]
    tangent = 2 * b / (a - c + np.copysign(np.hypot(a - c, 2 * b), a - c))
    pivots[first], pivots[second] = a + tangent * b, c - tangent * b
    turn = np.zeros((size, 2))  # of each row: the share of itself, and of its mate
    turn[:, 0] = 1
    turn[first, 0] = turn[second, 0] = 1 / np.hypot(1, tangent)
    turn[first, 1] = tangent * turn[first, 0]
    turn[second, 1] = -turn[first, 1]
    turn /= np.sqrt(np.where(pivots == 0, 1, np.abs(pivots)))[:, None]
    columns = np.column_stack([rows, rows])
    columns[first, 1], columns[second, 1] = second, first
    scaling = sparse.csr_matrix((turn.ravel(), columns.ravel(), 2 * np.arange(size + 1)))
    return triangle, Pivoting(order, scaling, pivots)
