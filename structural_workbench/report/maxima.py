"""The largest values of a case, wherever they are."""

from typing import NamedTuple

import numpy as np

from structural_workbench.solver import Shape
from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.results.extremes import Stretches, find_extremes

_SEARCHED = 200  # of more members, the exact peak is sought in so many that move most


class Movement(NamedTuple):
    value: float
    position: Floats
    movement: Floats
    node: int | None = None
    member: int | None = None
    x: float = 0.0


def largest_displacement(
    shape: Shape, nodes: Bools | bool = True, members: Bools | bool = True
) -> Movement:
    """At a node or inside a member. The sag of a cable is its shape, and does not count."""
    sizes = np.linalg.norm(shape.displacements[:, :3], axis=1) * nodes
    node, results = int(np.argmax(sizes)), shape.members
    position = shape.model.nodes.positions[node]
    at_node = Movement(float(sizes[node]), position, shape.displacements[node, :3], node)
    rows = np.flatnonzero(members & (shape.model.members.kind != CABLE))
    if not len(rows):
        return at_node
    if len(rows) > _SEARCHED:
        stations = results.diagram(rows, 4)
        order = np.argsort(-np.linalg.norm(stations.displacements[:, :3], axis=1))
        rows = np.sort(list(dict.fromkeys(stations.member[order].tolist()))[:_SEARCHED])
    every = results.stretches
    kept = np.isin(every.member, rows)
    found = find_extremes(
        Stretches(np.searchsorted(rows, every.member[kept]), every.start[kept], every.end[kept]),
        lambda at, x, right: np.linalg.norm(
            results.evaluate(rows[at], x, right).displacements[:, :3], axis=1
        ),
    )
    best = int(np.argmax(found.maximum))
    if found.maximum[best] <= at_node.value * (1 + 1e-9):
        return at_node
    member, x = int(rows[best]), float(found.maximum_at[best])
    there = results.at(member, x)
    moved = there.displacements[0, :3]
    return Movement(float(found.maximum[best]), there.positions[0], moved, None, member, x)
