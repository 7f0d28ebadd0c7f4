"""Slab moments at the faces of columns, which converge where those on their axes do not."""

from dataclasses import dataclass

import numpy as np

from structural_workbench.solver.arrays import Floats, Ints, dot, unit
from structural_workbench.solver.model import Sections
from structural_workbench.solver.plates.field import PlateField
from structural_workbench.solver.plates.meetings import meetings
from structural_workbench.solver.plates.quantities import PlateValues

_UPRIGHT = np.cos(np.radians(30.0))
_SAMPLES = 9  # across a face; odd, so that one is at its middle


@dataclass(frozen=True, eq=False)
class ColumnFaces:
    """One row for each face of a column that has slab beyond it. Moments are per length, bend the
    slab about the face, and are positive when its −z side is in tension."""

    member: Ints
    node: Ints
    positions: Floats  # n × 3: the middle of the face
    directions: Floats  # n × 3: out of the column
    widths: Floats  # as far as they are on the slab
    moments: Floats  # the mean across the width
    middle_moments: Floats
    axis_moments: Floats  # at the node; this one grows with refinement

    def __len__(self) -> int:
        return len(self.member)


def column_faces(field: PlateField) -> ColumnFaces:
    model, segments = field.mesh.model, field.family.segments
    segment, end, up = _columns(field)
    member, node = segments.member[segment], segments.nodes[segment, end]
    used, section = np.unique(model.members.section[member], return_inverse=True)
    bounds = np.array([_bounds(model.sections, row) for row in used]).reshape(-1, 2, 2)[section]
    y = unit(_flattened(segments.axes[segment, 1], up))
    z = np.cross(up, y) * np.sign(dot(up, segments.axes[segment, 0]))[:, None]
    centres = model.nodes.positions[node] + _flattened(segments.arms[segment, end], up)
    # The faces are +y, −y, +z and −z.
    outward, sideways = np.stack([y, -y, z, -z], axis=1), np.stack([z, z, y, y], axis=1)
    depths = np.abs(bounds[:, [0, 0, 1, 1], [1, 0, 1, 0]])
    low, high = np.moveaxis(bounds[:, [1, 1, 0, 0]], 2, 0)
    across = low[..., None] + (high - low)[..., None] * (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    samples = (centres[:, None] + depths[..., None] * outward)[:, :, None]
    samples = samples + across[..., None] * sideways[:, :, None]
    moments = _moments(field, samples, outward[:, :, None], up[:, None, None])
    # A face that is flush with the slab's edge has nothing to bend.
    further = samples + 0.1 * (depths[..., None] * outward)[:, :, None]
    beyond = _moments(field, further, outward[:, :, None], up[:, None, None])
    on = ~np.isnan(moments) & ~np.isnan(beyond)
    column, face = np.nonzero(on[..., _SAMPLES // 2])
    on, moments, outward = on[column, face], moments[column, face], outward[column, face]
    positions, node = samples[column, face, _SAMPLES // 2], node[column]
    # Just off the node, to stay on the face's own side of any beam.
    axis = model.nodes.positions[node] + 1e-6 * depths[column, face, None] * outward
    return ColumnFaces(
        member=member[column],
        node=node,
        positions=positions,
        directions=outward,
        widths=(high - low)[column, face] * on.mean(axis=1),
        moments=np.where(on, moments, 0).sum(axis=1) / on.sum(axis=1),
        middle_moments=moments[:, _SAMPLES // 2],
        axis_moments=_moments(field, axis, outward, up[column]),
    )


def _columns(field: PlateField) -> tuple[Ints, Ints, Floats]:
    """The segments that meet a shell squarely: which end does, and the shell's normal there."""
    mesh, segments = field.mesh, field.family.segments
    met = meetings(mesh, segments)
    up = mesh.geometry.axes[met.plate, 2]
    rows = np.flatnonzero(np.abs(dot(up, segments.axes[met.segment, 0])) > _UPRIGHT)
    places = segments.member[met.segment[rows]] * len(mesh.model.nodes) + met.node[rows]
    rows = rows[np.unique(places, return_index=True)[1]]
    return met.segment[rows], met.end[rows], up[rows]


def _bounds(sections: Sections, row: int) -> Floats:
    """The least and greatest y (first row) and z of the rectangle that stands for a section.

    It has the section's radii of gyration but stays within its outline, or without one within its
    area. That is exact for a rectangle, and gives a circle a square of 0.87 diameters.
    """
    area = sections.area[row]
    half = np.sqrt(3 * np.array([sections.inertia_z[row], sections.inertia_y[row]]) / area)
    if not sections.outlines[row]:
        half /= max(1.0, np.sqrt(4 * half.prod() / area))
        return np.column_stack([-half, half])
    outline = sections.outlines[row][0]
    low, high = outline.min(axis=0), outline.max(axis=0)
    return np.column_stack([np.maximum(low, -half), np.minimum(high, half)])


def _flattened(vectors: Floats, up: Floats) -> Floats:
    return vectors - dot(vectors, up)[:, None] * up


def _moments(field: PlateField, positions: Floats, directions: Floats, up: Floats) -> Floats:
    """The moment along each direction in the slab with that normal, or NaN where there is none."""
    mesh, moments = field.mesh, np.full(positions.shape[:-1], np.nan)
    if not moments.size:
        return moments
    points, directions, up = (
        np.broadcast_to(values, positions.shape).reshape(-1, 3)
        for values in (positions, directions, up)
    )
    rows, plates, places = mesh.locator.candidates(points, 0.0)
    slab = np.flatnonzero(np.abs(dot(mesh.geometry.axes[plates, 2], up[rows])) > _UPRIGHT)
    nearest = slab[np.diff(rows[slab], prepend=-1) > 0]
    rows, plates, places = rows[nearest], plates[nearest], places[nearest]
    x, y = dot(mesh.geometry.axes[plates, :2], directions[rows, None]).T
    values = PlateValues(mesh, plates, points[rows], field.forces_on(plates, places))
    moments.flat[rows] = values.turned(np.degrees(np.arctan2(y, x)))["mx"]
    return moments
