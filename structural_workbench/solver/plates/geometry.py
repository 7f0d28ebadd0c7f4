"""Where each plate lies, which way it faces, and whether its shape can be analysed.

Arrays have four corners for every plate. A triangle repeats its first corner as its fourth.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.elements.plates.shapes import following, preceding
from structural_workbench.solver.errors import ModelError
from structural_workbench.solver.model import Model
from structural_workbench.solver.places import plate_finding
from structural_workbench.solver.plates.orientation import reversed_plates

_ROUND_OFF = 1e-12
_SLIVER = 1e-6  # of the longest side
_NORMAL_TO_X = 0.01
_WARP_LIMIT = 30.0  # degrees between the normals at a corner and at the centre


@dataclass(frozen=True, eq=False)
class Geometry:
    nodes: Ints  # n × 4, anticlockwise about z
    triangular: Bools
    reversed: Bools  # against the model's node order, to agree with the plate's group
    axes: Floats  # n × 3 × 3
    centres: Floats  # n × 3: the centroids
    corners: Floats  # n × 4 × 2, in the plate's axes from its centre
    warp: Floats  # n × 4
    areas: Floats

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def real(self) -> Bools:
        """n × 4: false for a triangle's fourth corner and side."""
        return np.arange(4) < np.where(self.triangular, 3, 4)[:, None]

    @cached_property
    def radii(self) -> Floats:
        return np.sqrt((self.corners**2).sum(axis=2).max(axis=1))

    @cached_property
    def outward(self) -> Floats:
        """n × 4 × 2: each side's outward normal, as long as the side."""
        return (following(self.corners) - self.corners)[..., ::-1] * [1, -1]

    def to_local(self, plates: Ints, positions: Floats) -> Floats:
        return np.einsum("nij,nj->ni", self.axes[plates], positions - self.centres[plates])

    def to_global(self, plates: Ints, in_plane: Floats) -> Floats:
        return self.centres[plates] + np.einsum("ni,nij->nj", in_plane, self.axes[plates, :2])

    def closed(self, values: np.ndarray) -> np.ndarray:
        """Values at corners (n × 4 × …), with each triangle's first as its fourth."""
        values = values.copy()
        values[self.triangular, 3] = values[self.triangular, 0]
        return values

    def in_model_order(self, values: np.ndarray) -> np.ndarray:
        """Values at corners (n × 4 × …), reordered to match `model.plates.nodes`."""
        return _reorder(values, self.reversed, self.triangular)


def plate_geometry(model: Model) -> Geometry:
    nodes = model.plates.nodes.reshape(-1, 4)
    triangular = nodes[:, 3] < 0
    nodes = np.where(nodes < 0, nodes[:, :1], nodes)
    origins = model.nodes.positions[nodes[:, 0]]
    points = model.nodes.positions[nodes] - origins[:, None]
    normals = np.cross(points[:, 2], points[:, 3] - points[:, 1]) / 2
    areas = np.linalg.norm(normals, axis=1)
    _check_shapes(model, points, normals, triangular)
    normals /= areas[:, None]
    turned = reversed_plates(nodes, model.plates.group, normals)
    nodes, points = _reorder(nodes, turned, triangular), _reorder(points, turned, triangular)
    axes = plate_axes(np.where(turned[:, None], -normals, normals))
    local = points @ axes.swapaxes(1, 2)
    first_half = (local[:, 1, 0] * local[:, 2, 1] - local[:, 1, 1] * local[:, 2, 0]) / (2 * areas)
    share = first_half[:, None]
    centres = (local[:, 2] + share * local[:, 1] + (1 - share) * local[:, 3]) / 3
    centres[:, 2] = local[..., 2].mean(axis=1)
    local -= centres[:, None]
    flat = np.abs(local[..., 2]) < _ROUND_OFF * np.sqrt(areas)[:, None]
    return Geometry(
        nodes=nodes,
        triangular=triangular,
        reversed=turned,
        axes=axes,
        centres=origins + np.einsum("ni,nij->nj", centres, axes),
        corners=np.ascontiguousarray(local[..., :2]),
        warp=np.where(flat | triangular[:, None], 0.0, local[..., 2]),
        areas=areas,
    )


def plate_axes(normals: Floats) -> Floats:
    """x is global X projected onto the plate, or global Y where the plate is normal to X."""
    z = np.where(np.abs(normals) < _ROUND_OFF, 0.0, normals)
    normal_to_x = np.hypot(z[:, 1], z[:, 2]) < _NORMAL_TO_X
    y = np.cross(z, np.eye(3)[normal_to_x.astype(int)])
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    return np.stack([np.cross(y, z), y, z], axis=1)


def _reorder(values: np.ndarray, turned: Bools, triangular: Bools) -> np.ndarray:
    if not turned.any():
        return values
    orders = np.array([[0, 1, 2, 3], [0, 3, 2, 1], [0, 2, 1, 3]])[turned * (1 + triangular)]
    return values[np.arange(len(values))[:, None], orders]


def _check_shapes(model: Model, points: Floats, normals: Floats, triangular: Bools) -> None:
    sides = following(points) - points
    sides[triangular, 3] = sides[triangular, 2]
    lengths = np.sqrt(np.einsum("nci,nci->nc", sides, sides))
    longest, areas = lengths.max(axis=1), np.linalg.norm(normals, axis=1)
    turns = np.cross(preceding(sides), sides)
    upright = np.einsum("nci,ni->nc", turns, normals)
    slack = (_SLIVER * longest**2)[:, None]
    sizes = np.sqrt(np.einsum("nci,nci->nc", turns, turns))
    leaning = upright < np.cos(np.radians(_WARP_LIMIT)) * sizes * areas[:, None]
    faults = {
        "two of its corners are at the same place. Use a triangle, or merge the nodes": (
            lengths.min(axis=1) <= _SLIVER * longest
        ),
        "it has no area: its corners lie on one line, or are not in order around it. "
        "Correct its nodes": areas <= slack[:, 0],
        "it is concave, or its nodes are not in order around it. "
        "Reorder them, or split it into triangles": (upright < -slack * areas[:, None]).any(axis=1),
        f"it is warped by more than {_WARP_LIMIT:g}°. Refine the mesh, or use triangles": (
            (leaning & (sizes > 0.1 * lengths * preceding(lengths))).any(axis=1)
        ),
    }
    found, texts = np.array(list(faults.values())), list(faults)
    if found.any():
        raise ModelError(
            plate_finding(model, int(plate), texts[found[:, plate].argmax()] + ".")
            for plate in np.flatnonzero(found.any(axis=0))
        )
