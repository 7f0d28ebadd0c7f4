"""Names and locates parts of a model in messages."""

from collections.abc import Sequence

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.errors import Finding
from structural_workbench.solver.model import FREEDOMS, Model


def model_size(model: Model) -> float:
    """The diagonal of the box around the nodes."""
    return float(np.linalg.norm(np.ptp(model.nodes.positions, axis=0))) or 1.0


def node_finding(model: Model, node: int, cause: str) -> Finding:
    return _finding("node", model.nodes.names[node], model.nodes.positions[node], cause)


def member_finding(model: Model, member: int, cause: str) -> Finding:
    members = model.members
    path = members.path[members.path_start[member] : members.path_start[member + 1]]
    middle = model.nodes.positions[path[[(len(path) - 1) // 2, len(path) // 2]]].mean(axis=0)
    return _finding("member", members.names[member], middle, cause)


def plate_finding(model: Model, plate: int, cause: str) -> Finding:
    corners = model.plates.nodes[plate]
    middle = model.nodes.positions[corners[corners >= 0]].mean(axis=0)
    return _finding("plate", model.plates.names[plate], middle, cause)


def members_finding(model: Model, members: Sequence[int] | Ints, cause: str) -> Finding:
    """One finding for many members with the same trouble."""
    others = [model.members.names[member] for member in members[1:6]]
    more = f" and {len(members) - 6} more" if len(members) > 6 else ""
    same = f" The same goes for member {', '.join(others)}{more}." if others else ""
    return member_finding(model, int(members[0]), cause + same)


def _finding(kind: str, name: str, position: Floats, cause: str) -> Finding:
    x, y, z = position.tolist()
    return Finding(f"{kind} {name}: {cause}", kind, name, (x, y, z))


def largest_movement(model: Model, shape: Floats) -> tuple[int, str]:
    """The node and freedom that move most. A rotation is named only if nothing else moves."""
    size = np.abs(shape)
    moves = size[:, :3].max() > 1e-6 * size[:, 3:].max() * model_size(model)
    first = 0 if moves else 3
    part = size[:, first : first + 3]
    node, freedom = divmod(int(np.argmax(part >= (1 - 1e-6) * part.max())), 3)
    return node, FREEDOMS[first + freedom]


def model_edges(model: Model) -> Ints:
    """The pairs of nodes that members, links and the sides of plates join."""
    members, corners = model.members, model.plates.nodes
    along = np.column_stack([members.path[:-1], members.path[1:]])
    along = np.delete(along, members.path_start[1:-1] - 1, axis=0)
    closed = np.where(corners < 0, corners[:, :1], corners)
    sides = np.stack([closed, np.roll(closed, -1, axis=1)], axis=2).reshape(-1, 2)
    linked = np.column_stack([model.links.leader, model.links.follower])
    edges = np.sort(np.vstack([along, sides, linked]), axis=1)
    return np.unique(edges[edges[:, 0] != edges[:, 1]], axis=0)
