"""Hinges, rigid links and arms."""

import numpy as np

from structural_workbench.gui.views.arrows import circle, spiral
from structural_workbench.gui.views.picture import Labels, Picture, Spots
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import BARS, FORCES
from structural_workbench.solver.system.structure import Structure

_INSET = 11.0  # pixels from a member's end to the middle of its hinge
_SLEEVE = np.array([[[-7, 4], [7, 4]], [[-7, -4], [7, -4]]], float)


def draw_connections(picture: Picture, structure: Structure) -> None:
    model, segments = structure.model, structure.pieces.segments
    positions = model.nodes.positions
    _draw_hinges(picture, Spots(positions[model.nodes.hinged]))
    _draw_releases(picture, structure)
    has_arm = np.asarray(segments.arms.any(axis=2))
    # Only the ends: an eccentric beam has an arm at every node of the slab.
    has_arm[:, 0] &= np.diff(segments.member, prepend=-1) != 0
    has_arm[:, 1] &= np.diff(segments.member, append=-1) != 0
    nodes = positions[segments.nodes[has_arm]]
    picture.lines(np.stack([nodes, nodes + segments.arms[has_arm]], axis=1), "link", 4.0)
    links = model.links
    ends = positions[np.column_stack([links.leader, links.follower])]
    apart = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) > 1e-9 * structure.extent
    is_floor = np.array([name.startswith("diaphragm") for name in links.names], bool)
    picture.lines(ends[apart & ~is_floor], "link", 3.0)
    picture.lines(ends[apart & is_floor], "link", 1.0, dashed=True, opacity=0.5)
    _draw_hinges(picture, Spots(ends[~apart, 0]), 3.0)


def _draw_hinges(picture: Picture, centres: Spots, radius: float = 4.5) -> None:
    offset = None if centres.offset is None else centres.offset[:, None]
    ring = circle(radius)
    picture.faces(Spots(centres.at[:, None], offset, flat=ring[:-1]), "paper", on_top=True)
    picture.lines(Spots(centres.at[:, None], offset, flat=ring), "member", 1.6, on_top=True)


def _draw_releases(picture: Picture, structure: Structure) -> None:
    model, pieces = structure.model, structure.pieces
    members = model.members
    piece = np.column_stack([pieces.first[:-1], pieces.first[1:] - 1])
    inward = pieces.axes[piece, 0] * np.array([[1.0], [-1.0]])
    at = pieces.origin[piece] - np.array([[0], [1]]) * pieces.length[piece][..., None] * inward
    stiffness = members.end_stiffness.reshape(-1, 2, 6)
    counts = ~np.isin(members.kind, BARS)[:, None, None]
    free, eased = (stiffness == 0) & counts, np.isfinite(stiffness) & (stiffness > 0) & counts
    pinned = free[..., 4:].any(axis=2) & ~model.nodes.hinged[members.ends]
    _draw_hinges(picture, Spots(at[pinned], _INSET * inward[pinned]))

    def strokes(chosen: np.ndarray, outline: Floats) -> None:
        place, axis = at[chosen][:, None, None], inward[chosen][:, None, None]
        picture.lines(Spots(place, _INSET * axis, axis, outline), "link", 1.8, on_top=True)

    strokes(eased.any(axis=2), spiral(8)[None])
    strokes(free[..., 0], _SLEEVE + np.array([12.0, 0]))
    strokes(free[..., 1:3].any(axis=2), _SLEEVE[..., ::-1] * [0.6, 1.2] + [10, 0])
    # A circle says all about a hinge in a plane frame, or one that frees both moments.
    is_plain = free[..., 4:].all(axis=2) | (model.plane is not None)
    unusual = free.any(axis=2) & (
        ~is_plain | free[..., :3].any(axis=2) | ~free[..., 4:].any(axis=2)
    )
    released = free[unusual]

    def text(row: int) -> str:
        return " ".join(FORCES[force] for force in np.flatnonzero(released[row]))

    picture.label(Labels(Spots(at[unusual], 2 * _INSET * inward[unusual]), text, "link", 0.3))
