"""Numbers the warping freedoms of thin-walled members."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot, ranges

_IN_LINE = np.cos(np.radians(15))


@dataclass(frozen=True, eq=False)
class WarpingFreedoms:
    ends: Ints  # pieces × 2: the freedom at each end
    node: Ints  # where each freedom is


def warping_freedoms(
    nodes: Ints, direction: Floats, member: Ints, continuous: Bools
) -> WarpingFreedoms:
    """Warping carries through a node along a member, and into another that is in line with it."""
    if not len(nodes):
        return WarpingFreedoms(nodes, member)
    end_node = nodes.ravel()
    order = np.argsort(end_node, kind="stable")
    starts = np.searchsorted(end_node[order], end_node)
    one, place = ranges(starts, np.bincount(end_node)[end_node])
    other = order[place]
    in_line = np.abs(dot(direction[one // 2], direction[other // 2])) > _IN_LINE
    joined = in_line | (member[one // 2] == member[other // 2])
    joined &= continuous.ravel()[one] & continuous.ravel()[other]
    graph = coo_matrix((np.ones(joined.sum()), (one[joined], other[joined])), (len(order),) * 2)
    count, freedom = connected_components(graph, directed=False)
    node = np.zeros(count, np.intp)
    node[freedom] = end_node
    return WarpingFreedoms(freedom.reshape(-1, 2).astype(np.intp), node)
