"""Averages the forces of neighbouring plates at their nodes, where those forces are continuous."""

import numpy as np

from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.plates.mesh import Mesh
from structural_workbench.solver.plates.orientation import components, first_of_each

# How nx ny nxy mx my mxy vx vy change sign when a plate is turned over about its x axis.
_TURNED_OVER = np.array([1.0, 1, -1, -1, -1, 1, -1, 1])


class Averaging:
    """Corners are averaged together if a chain of plain sides around the node joins them. A side
    is not plain at a fold, a junction, a member, a line support or a change of section."""

    def __init__(self, mesh: Mesh) -> None:
        sides, plates, axes = mesh.sides, mesh.model.plates, mesh.geometry.axes
        one, other = sides.one, sides.other
        interrupted = sides.along_member | sides.along_support
        plain = ~(interrupted[one] | interrupted[other])
        for values in plates.thickness, plates.material, plates.kind, *plates.modifiers.T:
            plain &= values[one // 4] == values[other // 4]
        one, other = one[plain], other[plain]
        self.plain = np.zeros(4 * len(mesh), dtype=bool)
        self.plain[one] = self.plain[other] = True
        same_way = sides.starts[one] == sides.starts[other]
        other_end = sides.end_corner(other)
        self.labels = components(
            4 * len(mesh),
            np.r_[one, sides.end_corner(one)],
            np.r_[np.where(same_way, other, other_end), np.where(same_way, other_end, other)],
        )
        self._counts = np.bincount(self.labels)
        # Each set of corners is averaged in the axes of its first plate.
        own, lead = np.arange(4 * len(mesh)) // 4, first_of_each(self.labels) // 4
        pattern = (axes != axes[:1]).any()
        self._turned = np.flatnonzero((axes[own] != axes[lead]).any(axis=(1, 2)) if pattern else [])
        overlap = axes[lead[self._turned]] @ axes[own[self._turned]].swapaxes(1, 2)
        over = np.where(overlap[:, 2, 2] < 0, -1.0, 1.0)
        self._signs = np.where(over[:, None] < 0, _TURNED_OVER, 1.0)
        self._angles = np.arctan2(
            over * overlap[:, 0, 1] - overlap[:, 1, 0], overlap[:, 0, 0] + over * overlap[:, 1, 1]
        )

    def __call__(self, forces: Floats) -> Floats:
        """plates × 4 × 8, each in its own plate's axes."""
        flat, turned = forces.reshape(-1, 8).copy(), self._turned
        flat[turned] = turn_forces(flat[turned] * self._signs, self._angles)
        means = np.column_stack([np.bincount(self.labels, column) for column in flat.T])
        flat = (means / self._counts[:, None])[self.labels]
        flat[turned] = turn_forces(flat[turned], -self._angles) * self._signs
        return flat.reshape(forces.shape)


def turn_forces(forces: Floats, angles: Floats) -> Floats:
    """The eight forces (… × 8) in axes turned about z by these angles, in radians."""
    cos, sin = np.cos(angles), np.sin(angles)
    parts = []
    for start in 0, 3:
        x, y, xy = (forces[..., start + i] for i in range(3))
        along = x * cos**2 + y * sin**2 + 2 * xy * cos * sin
        parts += [along, x + y - along, (y - x) * cos * sin + xy * (cos**2 - sin**2)]
    x, y = forces[..., 6], forces[..., 7]
    return np.stack([*parts, x * cos + y * sin, y * cos - x * sin], axis=-1)
