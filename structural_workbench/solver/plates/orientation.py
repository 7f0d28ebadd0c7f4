"""Makes all the plates of a group face the same way as its first."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from structural_workbench.solver.arrays import Bools, Floats, Ints


def reversed_plates(nodes: Ints, groups: Ints, normals: Floats) -> Bools:
    """Which plates must have their node order reversed."""
    count = len(nodes)
    if not (groups >= 0).any():
        return np.zeros(count, dtype=bool)
    starts, ends = nodes.ravel(), np.roll(nodes, -1, axis=1).ravel()
    group_of_side = np.repeat(groups, 4)
    sides = np.flatnonzero((starts != ends) & (group_of_side >= 0))
    keys = side_keys(starts[sides], ends[sides])
    order = np.lexsort((keys, group_of_side[sides]))
    sides, keys = sides[order], keys[order]
    same = (np.diff(keys) == 0) & (np.diff(group_of_side[sides]) == 0)
    only_two = same & ~np.r_[False, same[:-1]] & ~np.r_[same[1:], False]
    one, other = sides[:-1][only_two], sides[1:][only_two]
    # Row p stands for plate p as given, and row count + p for the same plate reversed.
    clash = count * (starts[one] == starts[other])
    labels = components(
        2 * count,
        np.r_[one // 4, one // 4 + count],
        np.r_[other // 4 + clash, other // 4 + count - clash],
    )
    as_given = labels[:count]
    leader = first_of_each(np.minimum(as_given, labels[count:]))
    # A piece that shares no side with the group's first plate can only be compared by direction.
    opposed = np.einsum("ni,ni->n", normals[leader], normals[first_of_each(groups)]) < -1e-6
    return (groups >= 0) & ((as_given != as_given[leader]) ^ opposed)


def side_keys(starts: Ints, ends: Ints) -> Ints:
    """One number for each pair of nodes, whichever comes first."""
    return (np.minimum(starts, ends).astype(np.int64) << 32) + np.maximum(starts, ends)


def components(count: int, one: Ints, other: Ints) -> Ints:
    """A label for each of `count` things, equal for those that the pairs connect."""
    graph = coo_matrix((np.ones(len(one), dtype=bool), (one, other)), shape=(count, count))
    return connected_components(graph, directed=False)[1]


def first_of_each(labels: Ints) -> Ints:
    """For each row, the first row with the same label."""
    _, first, inverse = np.unique(labels, return_index=True, return_inverse=True)
    return first[inverse]
