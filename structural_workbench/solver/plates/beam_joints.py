"""Where a beam meets a shell in its plane, its moment enters over the beam's depth.

One node's drilling stiffness shrinks with the square of the mesh size, so on a fine mesh the joint
would become a hinge. A spring therefore ties that node's rotation to the mean rotation of the shell
within half a beam depth. Together they turn as a beam built into an elastic half-plane does.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints, dot, outer, sum_rows
from structural_workbench.solver.blocks import Block
from structural_workbench.solver.elements.plates.shapes import preceding
from structural_workbench.solver.members.segments import Segments
from structural_workbench.solver.plates.meetings import Meetings, meetings
from structural_workbench.solver.plates.mesh import Mesh
from structural_workbench.solver.plates.orientation import components

_IN_PLANE = np.sin(np.radians(30.0))
_PARALLEL = np.cos(np.radians(25.0))
_BUILT_IN = 16.67 / np.pi  # the rotation of a built-in end of depth d, per M / (E t d²)
_PATCH = 1.15  # that of a half disc of area A at a free edge, per M / (E t A), on a fine mesh


@dataclass(frozen=True, eq=False)
class BeamJoints:
    """A spring's turn is the sum of `weights` times the displacements of its nodes."""

    stiffness: Floats  # for each joint
    joint: Ints  # ascending; this and the next two have a row for each node of each joint
    node: Ints
    weights: Floats  # n × 6
    patches: Ints  # n × 2: a joint, and a plate within its reach

    def blocks(self) -> Iterator[Block]:
        counts = np.bincount(self.joint)
        for count in np.unique(counts):
            rows = counts[self.joint] == count
            weights = self.weights[rows].reshape(-1, 6 * count)
            freedoms = (6 * self.node[rows, None] + np.arange(6)).reshape(weights.shape)
            scaled = self.stiffness[counts == count, None] * weights
            yield Block(freedoms, outer(scaled, weights))

    def actions(self, displacements: Floats) -> Floats:
        """n × 6: what each node exerts on its spring."""
        turns = np.bincount(self.joint, dot(self.weights, displacements[self.node]))
        return (self.stiffness * turns)[self.joint, None] * self.weights


def beam_joints(mesh: Mesh, segments: Segments) -> BeamJoints:
    node, plate, depth = _framing_ends(mesh, segments)
    if not len(node):
        return BeamJoints(depth, node, node, np.zeros((0, 6)), np.zeros((0, 2), dtype=int))
    model, geometry = mesh.model, mesh.geometry
    joint, plates = _patches(mesh, node, plate, depth / 2)
    area = np.bincount(joint, geometry.areas[plates])
    # By Stokes, the patch's mean rotation is the movement around its outline over twice its area.
    facing = np.sign(dot(geometry.axes[plates, 2], geometry.axes[plate[joint], 2]))
    outward = geometry.outward[plates] + preceding(geometry.outward[plates])
    around = (outward[..., ::-1] * [-1, 1]) @ geometry.axes[plates, :2]
    around *= (facing / (4 * area[joint]))[:, None, None]
    keys, rows = np.unique(
        joint[:, None] * len(model.nodes) + geometry.nodes[plates], return_inverse=True
    )
    owner, nodes = np.divmod(keys, len(model.nodes))
    weights = np.pad(sum_rows(rows.ravel(), around.reshape(-1, 3), len(keys)), ((0, 0), (0, 3)))
    # Nodes inside the patch have no weight, and would only fill the matrix.
    own = nodes == node[owner]
    kept = own | (np.abs(weights).max(axis=1) * np.sqrt(area[owner]) > 1e-13)
    arms = model.nodes.positions[nodes] - model.nodes.positions[node[owner]]
    weights[own, 3:] = -sum_rows(owner, np.cross(arms, weights[:, :3]), len(node))
    poisson_ratio = model.materials.poisson_ratio[model.plates.material[plate]]
    flexibility = np.maximum(_BUILT_IN / depth**2 - _PATCH / area, 0.1 * _BUILT_IN / depth**2)
    stiffness = mesh.rigidities[plate, 0] * (1 - poisson_ratio**2) / flexibility
    patches = np.column_stack([joint, plates])
    return BeamJoints(stiffness, owner[kept], nodes[kept], weights[kept], patches)


def _framing_ends(mesh: Mesh, segments: Segments) -> tuple[Ints, Ints, Floats]:
    """For each joint: its node, a plate there, and the depth of its deepest beam."""
    model, geometry, met = mesh.model, mesh.geometry, meetings(mesh, segments)
    section = model.members.section[segments.member[met.segment]]
    x, y, z = np.einsum("nij,nj->in", segments.axes[met.segment], geometry.axes[met.plate, 2])
    inertia = model.sections.inertia_y[section] * y**2 + model.sections.inertia_z[section] * z**2
    depth = np.sqrt(12 * inertia / model.sections.area[section])
    rows = np.flatnonzero((np.abs(x) < _IN_PLANE) & (depth > 0))
    if not len(rows):
        return rows, rows, depth[rows]
    surface = _surfaces(mesh)[met.plate[rows]].astype(np.int64)
    # A beam that runs on along the shell's sides has a lever arm there already.
    end = (2 * met.segment + met.end)[rows] * len(mesh) + surface
    framing = ~np.isin(end, end[_runs_on(mesh, segments, met)[rows]])
    rows, surface = rows[framing], surface[framing]
    order = np.argsort(-depth[rows], kind="stable")
    joints = (met.node[rows] * len(mesh) + surface)[order]
    rows = rows[order[np.unique(joints, return_index=True)[1]]]
    return met.node[rows], met.plate[rows], depth[rows]


def _runs_on(mesh: Mesh, segments: Segments, met: Meetings) -> Bools:
    sides, positions = mesh.sides, mesh.model.nodes.positions
    side = 4 * met.plate[:, None] + np.arange(4)
    starts, ends = sides.starts[side], sides.ends[side]
    spans = positions[ends] - positions[starts]
    along = np.abs(dot(spans, segments.axes[met.segment, :1]))
    parallel = along > _PARALLEL * np.linalg.norm(spans, axis=2)
    touches = (starts == met.node[:, None]) | (ends == met.node[:, None])
    return (sides.along_beam[side] & parallel & touches).any(axis=1)


def _surfaces(mesh: Mesh) -> Ints:
    """A label for each plate, equal as far as a surface carries on without a fold."""
    return components(len(mesh), mesh.sides.one // 4, mesh.sides.other // 4)


def _patches(mesh: Mesh, node: Ints, plate: Ints, radii: Floats) -> tuple[Ints, Ints]:
    geometry, positions = mesh.geometry, mesh.model.nodes.positions[node]
    joint, plates = mesh.locator.near(positions, radii)
    near = np.linalg.norm(geometry.centres[plates] - positions[joint], axis=1) <= radii[joint]
    near |= (geometry.nodes[plates] == node[joint, None]).any(axis=1)
    surfaces = _surfaces(mesh)
    near &= surfaces[plates] == surfaces[plate[joint]]
    near &= np.abs(dot(geometry.axes[plates, 2], geometry.axes[plate[joint], 2])) > _IN_PLANE
    return joint[near], plates[near]
