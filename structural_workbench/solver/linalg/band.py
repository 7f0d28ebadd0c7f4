"""Banded Cholesky: one call of LAPACK, and so the fastest way for small and slender models."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse import csgraph

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.linalg.graph import Graph, entry_rows, inverse, reordered_entries
from structural_workbench.solver.linalg.memory import require_memory

WIDEST_BAND = 160  # beyond this, fronts are faster


@dataclass(frozen=True, eq=False)
class BandFactor:
    """The Cholesky factor of the matrix with its unknowns in `order`, in LAPACK's band storage."""

    order: Ints
    band: Floats
    pivots: Floats

    def solve(self, x: Floats) -> Floats:
        """Solve for the columns of `x`."""
        return lapack.dpbtrs(self.band, x, lower=1, overwrite_b=1)[0]


def band_order(graph: Graph) -> Ints | None:
    """An order of the unknowns that gives a narrow band, if one is found."""
    order = csgraph.reverse_cuthill_mckee(graph.edges, symmetric_mode=True)
    stops = np.cumsum(graph.weights[order])[inverse(order)]
    starts = stops - graph.weights
    width = (stops[graph.edges.indices] - starts[entry_rows(graph.edges)]).max()
    return graph.unknowns(order) if width <= WIDEST_BAND else None


def factorise_band(order: Ints, lower: sparse.csr_matrix) -> BandFactor | None:
    """The factor, or None if the band is too wide or the matrix is not positive definite."""
    rows, columns = reordered_entries(lower, order)
    width = int((rows - columns).max(initial=0)) + 1
    if width > WIDEST_BAND:
        return None
    require_memory(8 * width * len(order), len(order))
    band = np.zeros((width, len(order)), order="F")
    band[rows - columns, columns] = lower.data
    band, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    return None if failed else BandFactor(order, band, band[0] ** 2)
