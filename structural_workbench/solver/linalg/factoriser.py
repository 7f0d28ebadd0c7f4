"""Chooses the method for a matrix, and keeps the ordering and symbolic work for the next one."""

from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.linalg.band import BandFactor, band_order, factorise_band
from structural_workbench.solver.linalg.dissection import dissect
from structural_workbench.solver.linalg.graph import Graph, lower_triangle, node_graph
from structural_workbench.solver.linalg.multifrontal import FrontalFactor, factorise_fronts
from structural_workbench.solver.linalg.pivoting import SingularMatrixError
from structural_workbench.solver.linalg.plan import Plan, make_plan
from structural_workbench.solver.linalg.tree import elimination_tree


class Factorisation:
    """A factorised symmetric matrix.

    `pivots` is the D of LDLᵀ by unknown; a 2 × 2 pivot gives its eigenvalues. `negative_pivots`
    is also the number of negative eigenvalues of the matrix.
    """

    def __init__(self, factor: BandFactor | FrontalFactor) -> None:
        if not (np.isfinite(factor.pivots).all() and factor.pivots.all()):
            raise SingularMatrixError("A pivot is zero or not finite.")
        self._factor = factor
        self.pivots: Floats = np.empty_like(factor.pivots)
        self.pivots[factor.order] = factor.pivots
        self.negative_pivots = int((self.pivots < 0).sum())

    def solve(self, rhs: Floats) -> Floats:
        """Solve for one right-hand side, or for each column of several."""
        rhs = np.asarray(rhs, dtype=float)
        if len(rhs) != len(self.pivots):
            raise ValueError(f"Expected {len(self.pivots)} rows, but got {len(rhs)}.")
        solution = np.empty(rhs.shape)
        if rhs.size:
            order = self._factor.order
            columns = np.ascontiguousarray(rhs.reshape(len(rhs), -1)[order])
            solution[order] = self._factor.solve(columns).reshape(rhs.shape)
        return solution


class Factoriser:
    """Factorises matrices whose unknowns belong to `nodes`. `count` says how many so far.

    `positions`, nodes × 3, help to find a good order and change nothing else.
    """

    def __init__(self, nodes: Ints, positions: Floats | None = None) -> None:
        self.count = 0
        self._nodes = np.asarray(nodes)
        self._positions = None if positions is None else np.asarray(positions, dtype=float)
        self._layout: _Layout | None = None

    def factorise(self, matrix: sparse.spmatrix) -> Factorisation:
        """Factorise a symmetric matrix, definite or not. Only its lower triangle is read.

        Raises SingularMatrixError for a pivot that is zero or not finite, and ModelError if the
        factor would not fit in memory.
        """
        size = len(self._nodes)
        if matrix.shape != (size, size):
            raise ValueError(f"Expected a {size} × {size} matrix, but got {matrix.shape}.")
        self.count += 1
        if not size:
            return Factorisation(BandFactor(np.zeros(0, int), np.zeros((1, 0)), np.zeros(0)))
        lower = lower_triangle(matrix)
        if not np.isfinite(lower.data).all():
            raise SingularMatrixError("An entry of the matrix is not finite.")
        factor = self._layout.factorise(lower) if self._layout else None
        if factor is None:
            self._layout = _layout_of(node_graph(lower, self._nodes, self._positions))
            factor = self._layout.factorise(lower)
            assert factor is not None  # a matrix fits the layout of its own graph
        return Factorisation(factor)


class _Layout:
    """All that follows from a graph alone, each part worked out when it is first needed."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._band_order = band_order(graph)

    @cached_property
    def _plan(self) -> Plan:
        return make_plan(self._graph, elimination_tree(self._graph, dissect(self._graph)))

    def factorise(self, lower: sparse.csr_matrix) -> BandFactor | FrontalFactor | None:
        """The factor, or None if the matrix has entries that this layout has no room for."""
        if self._band_order is not None and (band := factorise_band(self._band_order, lower)):
            return band
        places = self._plan.locate(lower)
        return None if places is None else factorise_fronts(self._plan, lower, places)


# Re-solving after a change of sections or loads finds its layout here.
_layout_of = lru_cache(maxsize=3)(_Layout)
