"""The symbolic factorisation: where every number of the multifrontal method will be kept."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from structural_workbench.solver.arrays import Ints
from structural_workbench.solver.linalg.graph import (
    Graph,
    inverse,
    offsets,
    ranges,
    reordered_entries,
)
from structural_workbench.solver.linalg.tree import Tree, elimination_tree


class Front(NamedTuple):
    """A dense matrix on the unknowns `start` to `stop`, which it eliminates, and their `border`.

    Its panel, (own + border) × own, becomes part of the factor. Its update, border × border, waits
    on the stack until the parent adds it in. Only their lower triangles mean anything.
    """

    start: int
    stop: int
    border: Ints
    panel_at: int
    update_at: int
    children: list[int]  # the largest first
    in_parent: Ints  # the row of the parent that each border unknown adds to
    breaks: list[int]  # these divide `in_parent` into runs of consecutive rows


@dataclass(frozen=True, eq=False)
class Plan:
    """Fronts in postorder. They number the unknowns by their place in `order`."""

    graph: Graph
    front_of_vertex: Ints
    parent: Ints
    order: Ints
    fronts: list[Front]
    starts: Ints  # of each front's own unknowns
    panel_starts: Ints
    row_keys: Ints  # front × unknowns + unknown for every row of every panel; ascending
    row_starts: Ints
    stack_size: int

    def locate(self, lower: sparse.csr_matrix) -> Ints | None:
        """Where each entry goes among the panels, or None if one has no place."""
        rows, columns = reordered_entries(lower, self.order)
        size, widths = len(self.order), np.diff(self.starts)
        front = np.repeat(np.arange(len(widths)), widths)
        keys = (front * size)[columns] + rows
        # Neighbouring entries mostly share their row of a panel, which is then looked up once.
        fresh = np.flatnonzero(np.diff(keys, prepend=-1))
        keys, front = keys[fresh], front[columns[fresh]]
        found = np.searchsorted(self.row_keys, keys)
        if (self.row_keys.take(found, mode="clip") != keys).any():
            return None
        origin = self.panel_starts - self.starts - self.row_starts * np.append(widths, 0)
        row_origin = origin[front] + found * widths[front]
        return np.repeat(row_origin, np.diff(fresh, append=len(rows))) + columns

    def delay(self, fronts: list[int]) -> "Plan":
        """The plan in which these fronts leave their unknowns for their parents to eliminate."""
        host = np.arange(len(self.fronts))
        host[fronts] = self.parent[fronts]
        block = np.unique(host[self.front_of_vertex], return_inverse=True)[1]
        return make_plan(self.graph, elimination_tree(self.graph, block, merge=False))


def make_plan(graph: Graph, tree: Tree) -> Plan:
    """Lay out the fronts of `tree`, unknown by unknown."""
    size, count = len(graph.vertex), len(tree.parent)
    # Sorting a cut by the fronts beside it keeps their borders in few, long runs.
    beside = np.minimum.reduceat(tree.front[graph.edges.indices], graph.edges.indptr[:-1])
    vertex_order = np.lexsort((beside, tree.front))
    weights = graph.weights[vertex_order]
    first_unknown = offsets(weights)[inverse(vertex_order)]
    widths = np.bincount(tree.front[graph.vertex])
    starts = offsets(widths)

    vertices = np.concatenate([np.arange(len(weights)), *tree.borders])
    owners = np.repeat(np.arange(count), [len(border) for border in tree.borders])
    keys = np.append(tree.front, owners) * size + first_unknown[vertices]
    by_key = np.argsort(keys)
    row_keys = ranges(keys[by_key], graph.weights[vertices[by_key]])
    row_starts = np.searchsorted(row_keys, np.arange(count + 1) * size)
    heights = np.diff(row_starts)
    panel_starts = offsets(heights * widths)

    depths = heights - widths
    owner = np.repeat(np.arange(count), depths)
    border = row_keys[ranges(row_starts[:-1] + widths, depths)] - owner * size
    above = tree.parent[owner]
    in_parent = np.searchsorted(row_keys, above * size + border) - row_starts[above]
    border_starts = offsets(depths)
    # A run also ends where the parent's panel gives way to its update.
    is_break = (np.diff(in_parent, prepend=-2) != 1) | (in_parent == widths[above])
    is_break[border_starts[:-1][depths > 0]] = True
    breaks = np.flatnonzero(is_break)
    break_starts = np.searchsorted(breaks, border_starts).tolist()
    run_starts = (breaks - border_starts[owner[breaks]]).tolist()

    children: list[list[int]] = [[] for _ in range(count + 1)]
    parents = tree.parent.tolist()
    for child in np.argsort(-depths, kind="stable").tolist():
        children[parents[child]].append(child)
    update_starts, stack_size = _stack(parents, children, (depths**2).tolist())
    own, edge, panel = starts.tolist(), border_starts.tolist(), panel_starts.tolist()
    fronts = [
        Front(
            start=own[i],
            stop=own[i + 1],
            border=border[edge[i] : edge[i + 1]],
            panel_at=panel[i],
            update_at=update_starts[i],
            children=children[i],
            in_parent=in_parent[edge[i] : edge[i + 1]],
            breaks=[*run_starts[break_starts[i] : break_starts[i + 1]], edge[i + 1] - edge[i]],
        )
        for i in range(count)
    ]
    order = graph.unknowns(vertex_order)
    return Plan(
        graph,
        tree.front,
        tree.parent,
        order,
        fronts,
        starts,
        panel_starts,
        row_keys,
        row_starts,
        stack_size,
    )


def _stack(parent: list[int], children: list[list[int]], sizes: list[int]) -> tuple[list[int], int]:
    """Where each update starts, and the room they need.

    Generations use the two ends of the stack in turn, so that a front builds its update while its
    children's still stand, and nothing is ever moved.
    """
    end = [0] * (len(parent) + 1)
    for front in reversed(range(len(parent))):
        end[front] = 1 - end[parent[front]]
    used, peak, starts = [0, 0], 0, []
    for front, size in enumerate(sizes):
        used[end[front]] += size
        starts.append(-used[1] if end[front] else used[0] - size)
        peak = max(peak, sum(used))
        used[1 - end[front]] -= sum(sizes[child] for child in children[front])
    return [start + peak if start < 0 else start for start in starts], peak
