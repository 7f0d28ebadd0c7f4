"""Nested dissection: cut the graph in two, eliminate the cut last, and repeat on the pieces.

A cut is a contour of a field on the vertices. The fields are the coordinates, which suit meshes of
plates, and the number of steps from a few far corners, which follows curved and branching shapes
and finds the slanting cuts that are smallest in a frame. All pieces of a level are cut at once.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.linalg.graph import Graph, offsets

LEAF_UNKNOWNS = 64  # a piece this small is eliminated as one dense block
CONTOURS = 32  # tried in each field and piece
HUB_DEGREE = 6  # times the median number of neighbours
CORNERS = np.array([[1, 1, 1], [1, -1, 1], [-1, 1, 1], [-1, -1, 1]])


def dissect(graph: Graph) -> Ints:
    """The block of each vertex. Blocks are numbered in the order of their elimination."""
    degree = np.diff(graph.edges.indptr)
    # A hub, such as the master of a diaphragm, would be a short cut across every contour.
    is_hub = degree > HUB_DEGREE * np.median(degree)
    others = np.flatnonzero(~is_hub)
    positions = None if graph.positions is None else graph.positions[others]
    edges = graph.edges[others][:, others] if is_hub.any() else graph.edges
    block = np.full(len(degree), -1)
    block[others] = _blocks(edges, graph.weights[others], _fields(edges, positions))
    if is_hub.any():
        spokes = graph.edges[is_hub]
        last = np.maximum.reduceat(block[spokes.indices], spokes.indptr[:-1])
        block[is_hub] = np.where(last < 0, block.max() + 1, last)
    return np.unique(block, return_inverse=True)[1]


def _blocks(edges: sparse.csr_matrix, weights: Ints, fields: Floats) -> Ints:
    """Numbers that sort the blocks: leaves first, then the cuts from the last to the first."""
    size = len(weights)
    block = np.empty(size, np.int64)
    lowest = _lowest_neighbour(edges, fields)
    left = np.arange(size)
    parent = np.zeros(size, np.int64)
    level = size
    while len(left):
        piece = _pieces(edges[left][:, left])
        by_piece = np.argsort(piece, kind="stable")
        left, piece = left[by_piece], piece[by_piece]
        piece_weight = np.bincount(piece, weights[left])
        small = piece_weight[piece] <= LEAF_UNKNOWNS
        leaves = left[small]
        block[leaves] = leaves[_gather_crumbs(piece[small], parent[leaves], piece_weight)]
        left = left[~small]
        if not len(left):
            break
        piece = np.cumsum(np.diff(piece[~small], prepend=-1) > 0) - 1
        cut = _best_cuts(piece, weights[left], fields.take(left, 1), lowest.take(left, 1))
        parent[left] = piece
        removed, left = left[cut], left[~cut]
        block[removed] = level * size + piece[cut]
        level -= 1
        fields[:, removed] = np.inf
        touched = np.flatnonzero(np.bincount(edges[removed].indices))
        lowest[:, touched] = _lowest_neighbour(edges[touched], fields)
    return block


def _best_cuts(piece: Ints, weights: Ints, fields: Floats, lowest: Floats) -> Bools:
    """Mark the best contour of each piece: those above it that have a neighbour below it."""
    counts = np.bincount(piece)
    starts = offsets(counts)[:-1]
    bottom = np.minimum.reduceat(fields, starts, axis=1)
    span = np.maximum.reduceat(fields, starts, axis=1) - bottom
    scale = np.repeat((CONTOURS - 0.5) / np.where(span > 0, span, 1), counts, axis=1)
    bottom = np.repeat(bottom, counts, axis=1)
    band = ((fields - bottom) * scale).astype(np.int8)
    lowest_band = ((lowest - bottom) * scale).astype(np.int8)
    slot, mass = piece * CONTOURS, weights.astype(float)

    def weight_up_to(bands: Ints) -> Floats:
        sums = [np.bincount(slot + row, mass, len(counts) * CONTOURS) for row in bands]
        return np.reshape(sums, (len(bands), -1, CONTOURS)).cumsum(axis=2).swapaxes(0, 1)

    below, reached = weight_up_to(band), weight_up_to(lowest_band)
    balance = below * (below[..., -1:] - reached)
    cost = np.where(balance > 0, (reached - below) / np.maximum(balance, 1), np.inf)
    cost = cost.reshape(len(counts), -1)
    field, contour = np.divmod(cost.argmin(axis=1)[piece], CONTOURS)
    chosen = field * len(piece) + np.arange(len(piece))
    cut = (band.take(chosen) > contour) & (lowest_band.take(chosen) <= contour)
    # A piece that no contour divides is as good as dense, and becomes one block.
    return cut | np.isinf(cost.min(axis=1))[piece]


def _gather_crumbs(piece: Ints, parent: Ints, piece_weight: Floats) -> Ints:
    """The first vertex of each vertex's leaf. Tiny pieces left by one cut share leaves."""
    pieces, first, which = np.unique(piece, return_index=True, return_inverse=True)
    crumbs = np.flatnonzero(piece_weight[pieces] <= LEAF_UNKNOWNS / 4)
    crumbs = crumbs[np.argsort(parent[first[crumbs]], kind="stable")]
    leaf = np.cumsum(piece_weight[pieces[crumbs]]) // LEAF_UNKNOWNS + parent[first[crumbs]]
    first[crumbs] = first[crumbs[np.searchsorted(leaf, leaf)]]
    return first[which]


def _fields(edges: sparse.csr_matrix, positions: Floats | None) -> Floats:
    """Fields × vertices."""
    piece = _pieces(edges)
    ends = np.cumsum(np.bincount(piece)) - 1

    def steps_from_peak(height: Floats) -> Floats:
        return _steps(edges, np.lexsort((height, piece))[ends])

    if positions is None:
        fields = [steps_from_peak(steps_from_peak(np.zeros(len(piece))))]
        for _ in range(3):
            fields.append(steps_from_peak(np.min(fields, axis=0)))
        fields += [fields[0] - fields[1], fields[2] - fields[3]]
    else:
        centred = positions - positions.mean(axis=0)
        fields = [steps_from_peak((centred * corner).sum(axis=1)) for corner in CORNERS]
        # Ranks, not lengths, put the contours where a graded mesh has its nodes.
        rounded = np.round(centred * (1e6 / (np.abs(centred).max() or 1)))
        fields += [np.searchsorted(np.sort(axis), axis) for axis in rounded.T if np.ptp(axis)]
    return np.array(fields, dtype=np.float32)


def _steps(edges: sparse.csr_matrix, sources: Ints) -> Floats:
    """The number of edges between each vertex and the source in its piece."""
    root = edges.shape[0]
    neighbours = np.append(edges.indices, sources.astype(edges.indices.dtype))
    starts = np.append(edges.indptr, len(neighbours))
    rooted = sparse.csr_matrix((np.ones(len(neighbours)), neighbours, starts), (root + 1, root + 1))
    above = csgraph.breadth_first_order(rooted, root)[1]
    above[root] = root
    steps = np.append(np.ones(root), 0)
    while (above != root).any():  # each round doubles the reach
        steps += steps[above]
        above = above[above]
    return steps[:-1]


def _pieces(edges: sparse.csr_matrix) -> Ints:
    # In a symmetric graph the strong components are the components, and need no transpose.
    return csgraph.connected_components(edges, connection="strong")[1].astype(np.int64)


def _lowest_neighbour(rows: sparse.csr_matrix, fields: Floats) -> Floats:
    return np.minimum.reduceat(fields.take(rows.indices, 1), rows.indptr[:-1], axis=1)
