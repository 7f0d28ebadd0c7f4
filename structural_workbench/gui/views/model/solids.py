"""Members with their real sections, and plates with their thickness."""

import numpy as np

from structural_workbench.gui.views.arrows import circle
from structural_workbench.gui.views.model.parts import piece_ends, plate_cells
from structural_workbench.gui.views.picture import Picture
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import Sections
from structural_workbench.solver.system.structure import Structure

_MOST_CORNERS = 150_000  # beyond which fillets and circles are drawn more coarsely


def draw_solids(picture: Picture, structure: Structure) -> None:
    if len(structure.pieces):
        _draw_members(picture, structure)
    if len(structure.model.plates):
        _draw_plates(picture, structure)


def _draw_members(picture: Picture, structure: Structure) -> None:
    pieces, ends = structure.pieces, piece_ends(structure)
    # A straight member is one prism, however many nodes of a slab lie along it.
    turns = np.abs(np.diff(pieces.axes, axis=0)).max(axis=(1, 2), initial=0) > 1e-6
    first = np.flatnonzero(np.append(True, turns | (np.diff(pieces.member) != 0)))
    last = np.append(first[1:], len(pieces)) - 1
    prisms = np.stack([ends[first, 0], ends[last, 1]], axis=1)
    for section in np.unique(pieces.section):
        chosen = pieces.section[first] == section
        loops = _outline(structure.model.sections, section)
        for loop in loops:
            if len(first) * len(loop) > _MOST_CORNERS:
                loop = _coarser(loop)
            rings = prisms[chosen][:, :, None] + (loop @ pieces.axes[first[chosen], 1:])[:, None]
            index = np.arange(rings.size // 3).reshape(rings.shape[:3])
            ahead = np.roll(index, -1, axis=2)
            walls = np.stack([index[:, 0], ahead[:, 0], ahead[:, 1], index[:, 1]], axis=2)
            picture.faces(rings, "solid", cells=walls.reshape(-1, 4), shaded=True)
            if len(loops) == 1:
                picture.faces(rings, "solid", shaded=True)
            rims = np.stack([index, ahead], axis=3).reshape(-1, 2)
            ridges = index[:, :, _turning(loop) > 0.7].transpose(0, 2, 1).reshape(-1, 2)
            picture.lines(rings, "mesh", 1.0, cells=np.vstack([rims, ridges]), opacity=0.6)


def _outline(sections: Sections, row: int) -> tuple[Floats, ...]:
    """Without a known shape: the rectangle of the same stiffness, or the rod of the same area."""
    if sections.outlines[row]:
        return sections.outlines[row]
    inertia = np.array([sections.inertia_z[row], sections.inertia_y[row]])
    if not inertia.all():
        return (circle(float(np.sqrt(sections.area[row] / np.pi)), 10)[:-1],)
    half = np.sqrt(3 * inertia / sections.area[row])
    return (half * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]),)


def _turning(loop: Floats) -> Floats:
    sides = (np.roll(loop, -1, axis=0) - loop) @ np.array([1, 1j])
    return np.abs(np.angle(sides * np.roll(sides, 1).conj()))


def _coarser(loop: Floats) -> Floats:
    """One corner for each eighth of a turn."""
    eighths = np.floor(np.cumsum(_turning(loop)) / (np.pi / 4) + 1e-6)
    return loop[np.diff(eighths, prepend=0) > 0]


def _draw_plates(picture: Picture, structure: Structure) -> None:
    model, mesh = structure.model, structure.plates.mesh
    half = model.plates.thickness[:, None] / 2 * mesh.geometry.axes[:, 2]
    corners = model.nodes.positions[plate_cells(structure)]
    skins = np.concatenate([corners + half[:, None], corners - half[:, None]])
    picture.faces(skins, "solid", shaded=True)
    sides = mesh.sides
    rim = sides.starts != sides.ends
    rim[sides.one] = rim[sides.other] = False
    ends = model.nodes.positions[np.column_stack([sides.starts, sides.ends])[rim]]
    out = half[np.flatnonzero(rim) // 4, None]
    picture.faces(np.hstack([ends + out, (ends - out)[:, ::-1]]), "solid", shaded=True)
    picture.lines(np.vstack([ends + out, ends - out]), "mesh", 1.0, opacity=0.6)
