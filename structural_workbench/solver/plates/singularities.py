"""The nodes at which plate theory gives infinite forces, so that a finer mesh only gives more."""

from collections.abc import Iterator

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot, sum_rows
from structural_workbench.solver.elements.plates.shapes import following, preceding
from structural_workbench.solver.plates.corner_actions import corner_actions
from structural_workbench.solver.plates.field import PlateField
from structural_workbench.solver.plates.polygons import cross
from structural_workbench.solver.plates.quantities import BENDING, MEMBRANE

# Nodes, the cause, and the action (MEMBRANE, BENDING or both) whose forces grow there.
Singularity = tuple[Ints, str, int]
_NEGLIGIBLE = 1e-3  # of the forces that pass through a node
_RE_ENTRANT = 215.0  # degrees; less is taken for a curved edge


def singularities(field: PlateField) -> list[Singularity]:
    if not len(field.mesh):
        return []
    return [*_point_actions(field), *_point_loads(field), *_corners(field)]


def _point_actions(field: PlateField) -> Iterator[Singularity]:
    """Forces that enter at one node, and not along a row of them."""
    model, sides = field.mesh.model, field.mesh.sides
    real = field.mesh.geometry.real.ravel()
    starts = np.r_[sides.starts[real], sides.ends[real]]
    ends = np.r_[sides.ends[real], sides.starts[real]]

    def alone(nodes: Ints) -> Ints:
        marked = np.isin(np.arange(len(model.nodes)), nodes)
        return np.setdiff1d(np.intersect1d(nodes, starts), starts[marked[ends]])

    beside = np.zeros_like(sides.held)
    np.bitwise_or.at(beside, starts, sides.held[ends])
    lone = (sides.held & ~beside)[model.supports.node, None] >> np.arange(6) & 1
    rows = lone.any(axis=1) & np.isin(model.supports.node, starts)
    nodes, axes = model.supports.node[rows], model.supports.axes[rows]
    acting, scale = _on_plates(field, nodes)
    acting = (acting @ axes.swapaxes(1, 2) * lone[rows].reshape(-1, 2, 3)) @ axes
    yield from _by_action(field, nodes, acting, scale, "point support")

    lying = np.r_[sides.starts[sides.along_member], sides.ends[sides.along_member]]
    nodal = model.loads.nodal
    loaded = field.factors[nodal.case] != 0
    cases = [alone(nodal.node[nodal.case == case]) for case in np.unique(nodal.case[loaded])]
    causes = {
        "column or member end": np.intersect1d(model.members.path, starts),
        "link": alone(np.r_[model.links.leader, model.links.follower]),
        "point load": np.concatenate([starts[:0], *cases]),
    }
    for cause, nodes in causes.items():
        nodes = np.setdiff1d(nodes, lying)
        yield from _by_action(field, nodes, *_on_plates(field, nodes), cause)


def _point_loads(field: PlateField) -> Iterator[Singularity]:
    mesh, points = field.mesh, field.mesh.model.loads.plate_points
    rows = field.factors[points.case] != 0
    if rows.any():
        plates, places = mesh.locator.locate(points.position[rows])
        nodes = mesh.geometry.nodes[plates, mesh.corner_weights(plates, places).argmax(axis=1)]
        nodes, first = np.unique(nodes, return_index=True)
        acting = points.values[rows][first].reshape(-1, 2, 3)
        yield from _by_action(field, nodes, acting, np.linalg.norm(acting, axis=2), "point load")


def _corners_at(field: PlateField, nodes: Ints) -> tuple[Ints, Ints, Ints]:
    """Each corner at one of the nodes: its plate, its number there, and the row of its node."""
    geometry = field.mesh.geometry
    row_of = np.full(len(field.mesh.model.nodes), -1)
    row_of[nodes] = np.arange(len(nodes))
    plates, corners = np.nonzero((row_of[geometry.nodes] >= 0) & geometry.real)
    return plates, corners, row_of[geometry.nodes[plates, corners]]


def _on_plates(field: PlateField, nodes: Ints) -> tuple[Floats, Floats]:
    """The force and moment (n × 2 × 3) that each node puts into the plates, and the size of those
    that pass through it (n × 2)."""
    if not len(nodes):
        return np.zeros((0, 2, 3)), np.zeros((0, 2))
    plates, corners, rows = _corners_at(field, nodes)
    actions = corner_actions(field, plates)[np.arange(len(plates)), corners].reshape(-1, 2, 3)
    sizes = np.linalg.norm(actions, axis=2)
    return sum_rows(rows, actions, len(nodes)), sum_rows(rows, sizes, len(nodes))


def _by_action(
    field: PlateField, nodes: Ints, acting: Floats, scale: Floats, cause: str
) -> Iterator[Singularity]:
    geometry = field.mesh.geometry
    plates, _, rows = _corners_at(field, nodes)
    local = acting[rows] @ geometry.axes[plates].swapaxes(1, 2)
    normal, in_plane = np.abs(local[..., 2]), np.linalg.norm(local[..., :2], axis=2)
    arm = geometry.radii[plates]
    least = _NEGLIGIBLE * (scale[rows, 0] + scale[rows, 1] / arm)
    yield nodes[rows[in_plane[:, 0] + normal[:, 1] / arm > least]], cause, MEMBRANE
    yield nodes[rows[normal[:, 0] + in_plane[:, 1] / arm > least]], cause, BENDING


def _corners(field: PlateField) -> Iterator[Singularity]:
    """Judged by the angle of each fan of elements around a node, and by what bounds that fan."""
    mesh, averaging = field.mesh, field.family.averaging
    geometry, sides, labels = mesh.geometry, mesh.sides, averaging.labels
    real = geometry.real.ravel()
    onward = following(geometry.corners) - geometry.corners
    back = -preceding(onward)
    back[geometry.triangular, 0] = -onward[geometry.triangular, 2]
    angles = np.degrees(np.arctan2(cross(onward, back), dot(onward, back))).ravel()
    angle = np.bincount(labels, angles * real)
    node = np.zeros(len(angle), dtype=int)
    node[labels] = geometry.nodes.ravel()

    def bounded_by(chosen: Bools) -> Ints:
        found = np.flatnonzero(chosen & real & ~averaging.plain)
        return np.bincount(labels[np.r_[found, sides.end_corner(found)]], minlength=len(angle))

    free = bounded_by(sides.free & ~(sides.along_member | sides.along_support | sides.linked))
    reflex, both = (bounded_by(real) > 0) & (angle > _RE_ENTRANT), MEMBRANE | BENDING
    yield node[reflex & (free == 2)], "re-entrant corner", both
    ending = (reflex & (free < 2)) | ((free == 1) & (angle > 135))
    yield node[ending], "end or corner of a support, wall, beam or thickening", both
    held = sides.held[sides.starts] & sides.held[sides.ends]
    contracts = np.repeat(mesh.model.materials.poisson_ratio[mesh.model.plates.material] > 0, 4)
    clamped = bounded_by(sides.along_support & contracts & _holds_plane(field, held))
    yield node[(clamped == 1) & (free == 1) & (angle > 65)], "end of a fixed edge", MEMBRANE
    obtuse = (bounded_by(sides.along_support & sides.free) == 2) & (angle > 100) & (angle < 155)
    yield node[obtuse], "obtuse corner of supported edges", BENDING


def _holds_plane(field: PlateField, held: Ints) -> Bools:
    """Sides at which the freedoms held leave no translation in the plate's plane."""
    loose = ~held[:, None] >> np.arange(3) & 1
    normals = np.repeat(field.mesh.geometry.axes[:, 2], 4, axis=0)
    return (loose * (1 - normals**2)).max(axis=1) < 1e-4
