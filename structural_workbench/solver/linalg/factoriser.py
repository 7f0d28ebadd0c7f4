"""Factorisation of sparse symmetric matrices."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from structural_workbench.solver.arrays import Floats, Ints


class SingularMatrixError(ArithmeticError):
    """A pivot is exactly zero or not finite."""


class Factorisation:
    """A factorised matrix. `pivots` is the D of LDLᵀ, by unknown."""

    def __init__(self, matrix: sparse.csr_matrix) -> None:
        self.pivots: Floats = np.zeros(0)
        if matrix.shape[0]:
            try:
                self._factors = splu(
                    sparse.csc_matrix(matrix),
                    permc_spec="MMD_AT_PLUS_A",
                    diag_pivot_thresh=0.0,
                    options={"SymmetricMode": True},
                )
            except RuntimeError as error:
                raise SingularMatrixError(str(error)) from error
            self.pivots = self._factors.U.diagonal()[self._factors.perm_c]
        if not np.isfinite(self.pivots).all():
            raise SingularMatrixError("A pivot is not finite.")
        self.negative_pivots = int((self.pivots < 0).sum())

    def solve(self, rhs: Floats) -> Floats:
        """Solve for one right-hand side, or for each column of several."""
        rhs = np.asarray(rhs, dtype=float)
        return self._factors.solve(rhs) if rhs.size else rhs.copy()


class Factoriser:
    """Factorises matrices whose unknowns belong to `nodes`."""

    def __init__(self, nodes: Ints, positions: Floats | None = None) -> None:
        self.count = 0

    def factorise(self, matrix: sparse.csr_matrix) -> Factorisation:
        """Factorise a symmetric matrix that has both triangles stored."""
        self.count += 1
        return Factorisation(matrix)
