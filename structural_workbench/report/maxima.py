"""The largest values of a case, wherever they are."""

from typing import NamedTuple

import numpy as np

from structural_workbench.solver import Shape
from structural_workbench.solver.arrays import Bools, Floats
from structural_workbench.solver.model import CABLE
from structural_workbench.solver.results.extremes import find_extremes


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
    if not len(results.lengths):
        return at_node
    found = find_extremes(
        results.stretches,
        lambda *places: np.linalg.norm(results.evaluate(*places).displacements[:, :3], axis=1),
    )
    sizes = found.maximum * (members & (shape.model.members.kind != CABLE))
    member = int(np.argmax(sizes))
    if sizes[member] <= at_node.value * (1 + 1e-9):
        return at_node
    x = float(found.maximum_at[member])
    there = results.at(member, x)
    moved = there.displacements[0, :3]
    return Movement(float(sizes[member]), there.positions[0], moved, None, member, x)
