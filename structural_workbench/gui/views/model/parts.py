"""Members as lines and plates as sheets, with their numbers and local axes."""

from collections.abc import Sequence

import numpy as np

from structural_workbench.gui.views.arrows import circle, draw_arrows
from structural_workbench.gui.views.picture import Labels, Picture, Spots
from structural_workbench.solver.arrays import Bools, Floats, Ints
from structural_workbench.solver.model import BARS, CABLE, STRUT, TIE, TRUSS, Model
from structural_workbench.solver.system.structure import Structure

_AXIS = 30.0  # pixels


def along_members(structure: Structure, member: Ints, x: Floats) -> tuple[Floats, Floats]:
    """The positions and the local axes at distances along members."""
    pieces = structure.pieces
    piece = pieces.locate(member, x)
    axes = pieces.axes[piece]
    return pieces.origin[piece] + (x - pieces.start[piece])[:, None] * axes[:, 0], axes


def piece_ends(structure: Structure) -> Floats:
    """pieces × 2 × 3"""
    pieces = structure.pieces
    reach = pieces.length[:, None] * pieces.axes[:, 0]
    return np.stack([pieces.origin, pieces.origin + reach], axis=1)


def plate_cells(structure: Structure) -> Ints:
    """Four nodes for each plate, in the model's order. A triangle repeats its first."""
    nodes = structure.model.plates.nodes
    return np.where(nodes < 0, nodes[:, :1], nodes)


def _sides(cells: Ints, group: Ints | int) -> tuple[Ints, Ints]:
    """Each side of each group once, and the number of cells that have it."""
    sides = np.sort(np.stack([cells, np.roll(cells, -1, axis=1)], axis=2), axis=2).astype(np.int64)
    count = cells.max(initial=0) + 1
    keys = (np.reshape(group, (-1, 1)) * count + sides[..., 0]) * count + sides[..., 1]
    real = sides[..., 0] != sides[..., 1]
    _, first, uses = np.unique(keys[real], return_index=True, return_counts=True)
    return sides[real][first], uses


def rim(cells: Ints, group: Ints | int = 0) -> Ints:
    """Pairs of nodes along the outline of each group of cells."""
    sides, uses = _sides(cells, group)
    return sides[uses == 1]


def mesh_sides(cells: Ints) -> Ints:
    return _sides(cells, 0)[0]


def plate_outlines(structure: Structure) -> Ints:
    return rim(plate_cells(structure), structure.model.plates.group + 1)


def line_width(structure: Structure) -> float:
    return 2.5 if len(structure.model.members) < 1000 else 1.5


def draw_members(picture: Picture, structure: Structure, members: Bools | None = None) -> None:
    """All or the chosen ones, but for cables, which are not straight."""
    pieces, width = structure.pieces, line_width(structure)
    rows = slice(None) if members is None else members[pieces.member]
    ends, kind = piece_ends(structure)[rows], pieces.kind[rows]
    picture.lines(ends[~np.isin(kind, BARS)], "member", width)
    picture.lines(ends[kind == TRUSS], "bar", width - 0.5)
    picture.lines(ends[np.isin(kind, (TIE, STRUT))], "bar", width - 0.5, dashed=True)


def draw_given_cables(picture: Picture, structure: Structure) -> None:
    """Before solving: parabolas with the sag that is given or that the spare length makes."""
    model = structure.model
    rows = np.flatnonzero(model.members.kind == CABLE)
    chord = structure.pieces.member_lengths[rows]
    spare = np.nan_to_num(model.members.unstretched_length[rows] - chord).clip(0)
    sag = np.fmax(model.members.sag[rows], np.sqrt(3 * chord * spare / 8 + spare**2 / 4))
    share = np.linspace(0, 1, 25)
    at, _ = along_members(structure, np.repeat(rows, len(share)), np.outer(chord, share).ravel())
    drop = np.outer(sag, 4 * share * (1 - share))[..., None] * downwards(model)
    picture.lines(at.reshape(drop.shape) + drop, "bar", 2.0)


def downwards(model: Model) -> Floats:
    return np.array([0.0, -1, 0] if model.plane == "XY" else [0.0, 0, -1])


def draw_plates(picture: Picture, structure: Structure, filled: bool, mesh: bool) -> None:
    positions = structure.model.nodes.positions
    if filled:
        picture.faces(positions, "plate", cells=plate_cells(structure), opacity=0.22)
    if mesh:
        picture.lines(positions, "edge", 1.0, cells=mesh_sides(plate_cells(structure)), opacity=0.4)
    picture.lines(positions, "edge", 1.2, cells=plate_outlines(structure))


def draw_ghost(picture: Picture, structure: Structure) -> None:
    """The undeformed structure, behind a deformed one."""
    picture.lines(piece_ends(structure), "ghost", 1.0, dashed=True)
    positions = structure.model.nodes.positions
    picture.lines(positions, "ghost", 1.0, cells=plate_outlines(structure), dashed=True)


def draw_node_numbers(picture: Picture, structure: Structure) -> None:
    """Member ends and supports come before the nodes of the mesh."""
    model = structure.model
    weights = np.full(len(model.nodes), 0.05)
    weights[model.members.ends], weights[model.supports.node] = 0.5, 0.5
    positions = model.nodes.positions
    picture.faces(
        Spots(positions[weights > 0.1, None], flat=circle(3, 8)[:-1]), "text", on_top=True
    )
    picture.label(
        Labels(Spots(positions), model.nodes.names.__getitem__, "text", weights, dense=True)
    )


def draw_member_names(picture: Picture, structure: Structure, names: Sequence[str]) -> None:
    lengths = structure.pieces.member_lengths
    middles, _ = along_members(structure, np.arange(len(lengths)), 0.42 * lengths)
    picture.label(Labels(Spots(middles), names.__getitem__, "bar", 0.45, boxed=True, dense=True))


def draw_local_axes(picture: Picture, structure: Structure) -> None:
    lengths = structure.pieces.member_lengths
    at, axes = along_members(structure, np.arange(len(lengths)), 0.58 * lengths)
    group = structure.model.plates.group
    if len(group):
        geometry = structure.plates.mesh.geometry
        rows = [central(geometry.centres, group == one) for one in np.unique(group)]
        at, axes = np.vstack([at, geometry.centres[rows]]), np.vstack([axes, geometry.axes[rows]])
    for index, name in enumerate("xyz"):
        tips = _AXIS * axes[:, index]
        draw_arrows(picture, at, np.zeros(3), tips, name, 8.0, 1.6, on_top=True)
        picture.label(
            Labels(Spots(at, tips), ([name] * len(at)).__getitem__, name, 0.1, tips, dense=True)
        )


def central(centres: Floats, chosen: Bools) -> int:
    rows = np.flatnonzero(chosen)
    return int(rows[np.linalg.norm(centres[rows] - centres[rows].mean(axis=0), axis=1).argmin()])
