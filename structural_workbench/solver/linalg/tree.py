"""The elimination tree of blocks of vertices, and the fill that their elimination causes."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from structural_workbench.solver.arrays import Ints
from structural_workbench.solver.linalg.graph import Graph, entry_rows, inverse, offsets

# A front costs as much as storing this many zeros, and handing on its update this share of them.
FRONT_COST = 1500
UPDATE_COST = 0.05


@dataclass(frozen=True, eq=False)
class Tree:
    """Fronts in postorder: each directly follows its descendants."""

    front: Ints  # of each vertex
    parent: Ints  # of each front; -1 for a root
    borders: list[Ints]  # the later vertices that each front is coupled to, fill included


def elimination_tree(graph: Graph, block: Ints, merge: bool = True) -> Tree:
    """The tree that eliminates the blocks in turn. Any numbering of blocks gives a valid one."""
    parent, borders = _fill(graph, block)
    host = np.arange(len(parent))
    if merge:
        sizes = np.bincount(block, graph.weights).tolist()
        ends = offsets(np.array([len(border) for border in borders]))
        border_sizes = np.diff(offsets(graph.weights[np.concatenate(borders)])[ends])
        host = _merge_small(parent, sizes, border_sizes.tolist())
    kept = np.flatnonzero(host == np.arange(len(host)))
    above = np.where(parent[kept] < 0, -1, np.searchsorted(kept, host[parent[kept]]))
    place = _postorder(above)
    order = inverse(place)
    return Tree(
        front=place[np.searchsorted(kept, host[block])],
        parent=np.where(above < 0, -1, place[above])[order],
        borders=[borders[index] for index in kept[order]],
    )


def _fill(graph: Graph, block: Ints) -> tuple[Ints, list[Ints]]:
    """Each block's parent and border. A block inherits the borders of its children."""
    order = np.argsort(block, kind="stable")
    ends = np.cumsum(np.bincount(block)).tolist()
    own, neighbour = block[entry_rows(graph.edges)], graph.edges.indices
    later = block[neighbour] > own
    direct = sparse.csr_matrix(
        (np.ones(later.sum(), bool), (own[later], inverse(order)[neighbour[later]])),
        shape=(len(ends), len(block)),
    )
    starts, places, block_at = direct.indptr.tolist(), direct.indices.tolist(), block[order]
    reach: dict[int, set[int]] = {}
    parent = np.full(len(ends), -1)
    borders = []
    for index, end in enumerate(ends):
        inherited = reach.pop(index, set()).union(places[starts[index] : starts[index + 1]])
        border = [place for place in inherited if place >= end]
        borders.append(order[border])
        if border:
            parent[index] = above = int(block_at[min(border)])
            reach.setdefault(above, set()).update(border)
    return parent, borders


def _merge_small(parent: Ints, sizes: list[float], border_sizes: list[int]) -> Ints:
    """The block that takes in each block: its parent does where few zeros come of it."""
    host = list(range(len(parent)))
    for child, above in enumerate(parent.tolist()):
        if above >= 0:
            zeros = sizes[child] * (2 * sizes[above] + border_sizes[above] - border_sizes[child])
            if zeros <= FRONT_COST + UPDATE_COST * border_sizes[child] ** 2:
                sizes[above] += sizes[child]
                host[child] = above
    for child in reversed(range(len(host))):
        host[child] = host[host[child]]
    return np.array(host)


def _postorder(parent: Ints) -> Ints:
    """The place of each front, given that parents have higher numbers than their children."""
    parents = parent.tolist()
    # The extra last item stands for the parent -1 of all roots.
    family = [1] * (len(parents) + 1)
    for child, above in enumerate(parents):
        family[above] += family[child]
    free = [0] * len(parents) + [len(parents)]
    place = [0] * len(parents)
    for child in reversed(range(len(parents))):
        place[child] = free[child] = free[parents[child]] - 1
        free[parents[child]] -= family[child]
    return np.array(place)
