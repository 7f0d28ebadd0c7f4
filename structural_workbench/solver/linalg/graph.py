"""What is coupled to what: the nonzero entries of a matrix, and the graph of its nodes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from structural_workbench.solver.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Graph:
    """A vertex is those unknowns of one node that are coupled, however indirectly.

    So a flat slab has two vertices at each node, in two separate parts: bending and membrane.
    """

    vertex: Ints  # of each unknown
    weights: Ints  # unknowns in each vertex
    edges: sparse.csr_matrix  # symmetric, and every vertex is its own neighbour
    positions: Floats | None

    def unknowns(self, order: Ints) -> Ints:
        """The unknowns of the vertices in `order`."""
        return np.argsort(inverse(order)[self.vertex], kind="stable")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Graph) and all(
            map(np.array_equal, self._content(), other._content())
        )

    def __hash__(self) -> int:
        return hash((len(self.vertex), self.edges.nnz))

    def _content(self) -> tuple[Any, ...]:
        return self.vertex, self.edges.indptr, self.edges.indices, self.positions


def lower_triangle(matrix: sparse.spmatrix) -> sparse.csr_matrix:
    """The nonzero entries on and below the diagonal, each stored once."""
    matrix = matrix.tocsr()
    kept = np.flatnonzero((matrix.indices <= entry_rows(matrix)) & (matrix.data != 0))
    values = matrix.data[kept].astype(float, copy=False)
    starts = np.searchsorted(kept, matrix.indptr)
    lower = sparse.csr_matrix((values, matrix.indices[kept], starts), shape=matrix.shape)
    lower.sum_duplicates()
    return lower


def node_graph(lower: sparse.csr_matrix, nodes: Ints, positions: Floats | None) -> Graph:
    """The graph of a matrix whose unknowns belong to `nodes`."""
    part_count, part = csgraph.connected_components(lower, directed=False)
    keys, vertex = np.unique(nodes.astype(np.int64) * part_count + part, return_inverse=True)
    size = len(nodes)
    member = sparse.csr_matrix((np.ones(size, bool), vertex, np.arange(size + 1)))
    pattern = sparse.csr_matrix(
        (np.ones(lower.nnz, bool), member.indices[lower.indices], lower.indptr),
        shape=member.shape,
    )
    edges = member.T.tocsr() @ pattern
    edges = edges + edges.T + sparse.identity(len(keys), dtype=bool, format="csr")
    edges.sort_indices()
    places = None if positions is None else positions[keys // part_count]
    return Graph(vertex, np.bincount(vertex), edges, places)


def entry_rows(matrix: sparse.csr_matrix) -> Ints:
    """The row of each stored entry."""
    rows = np.arange(matrix.shape[0], dtype=matrix.indices.dtype)
    return np.repeat(rows, np.diff(matrix.indptr))


def reordered_entries(lower: sparse.csr_matrix, order: Ints) -> tuple[Ints, Ints]:
    """Row and column of each entry in the lower triangle, once the unknowns stand in `order`."""
    place = inverse(order).astype(lower.indices.dtype)
    first, second = np.repeat(place, np.diff(lower.indptr)), place[lower.indices]
    return np.maximum(first, second), np.minimum(first, second)


def inverse(order: Ints) -> Ints:
    """The place of each item in a permutation."""
    place = np.empty(len(order), np.int64)
    place[order] = np.arange(len(order))
    return place


def offsets(counts: Ints) -> Ints:
    """Where consecutive stretches of these lengths start, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])


def ranges(starts: Ints, counts: Ints) -> Ints:
    """The integers from each start, `counts` of each, end to end."""
    ends = offsets(counts)
    return np.repeat(starts - ends[:-1], counts) + np.arange(ends[-1])
