"""The structure itself: members, plates, supports and hinges."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.report.canvas import FAINT, GREEN, GREY, INK, PAPER
from structural_workbench.report.figures.regions import outline_loops
from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import Sheet
from structural_workbench.report.figures.views import View
from structural_workbench.solver.arrays import Floats
from structural_workbench.solver.model import BARS, OUT_OF_PLANE

_MOST_MESH_LINES = 6000
_MOST_HINGES = 400
# Polylines across and towards the ground, in units of the symbol's size.
_TRIANGLE = [(0, 0), (-0.7, 1.15), (0.7, 1.15), (0, 0)]


def _ground(depth: float) -> list[list[tuple[float, float]]]:
    hatching = [[(x, depth), (x - 0.4, depth + 0.45)] for x in (-0.6, -0.07, 0.47, 1.0)]
    return [[(-1, depth), (1, depth)], *hatching]


_ZIGZAG = [(0, 0), (0, 0.3), (0.5, 0.5), (-0.5, 0.85), (0.5, 1.2), (-0.5, 1.55), (0, 1.75), (0, 2)]
_SYMBOLS: dict[str, Sequence[Sequence[tuple[float, float]]]] = {
    "fixed": _ground(0),
    "guided": [[(-1, 0), (1, 0)], *_ground(0.45)],
    "pinned": [_TRIANGLE, *_ground(1.15)],
    "roller": [_TRIANGLE, *_ground(1.55)],
    "spring": [_ZIGZAG, *_ground(2)],
    "end on": [[(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)]],
}


def view_points(scene: Scene, view: View) -> Floats:
    """All that a drawing of this view must have room for."""
    return np.vstack([scene.positions[view.nodes], scene.member_lines(view.members).reshape(-1, 3)])


def line_width(view: View) -> float:
    count = int(view.members.sum())
    return 1.3 if count <= 20 else 0.9 if count <= 150 else 0.5 if count <= 1500 else 0.25


def draw_structure(
    scene: Scene, sheet: Sheet, is_faint: bool = False, is_shaded: bool = True, mesh: bool = False
) -> None:
    view = sheet.view
    _draw_plates(scene, sheet, mesh, is_shaded and not is_faint)
    colour, width = (FAINT, 0.7 * line_width(view)) if is_faint else (INK, line_width(view))
    bars = np.isin(scene.model.members.kind, BARS)
    sheet.lines(scene.member_lines(view.members & ~bars), colour, width=width)
    sheet.lines(scene.member_lines(view.members & bars), colour, width=0.7 * width)
    _draw_rigid_parts(scene, sheet, width)
    draw_supports(scene, sheet)
    if not is_faint:
        draw_hinges(scene, sheet)


def _draw_plates(scene: Scene, sheet: Sheet, mesh: bool, is_shaded: bool) -> None:
    plates = sheet.view.plates
    if not plates.any():
        return
    points = sheet.paper(scene.positions)
    if is_shaded:
        loops = outline_loops(points, scene.corners[plates])
        sheet.canvas.lines(loops, None, fill="#9db4cf", opacity=0.25)
    if mesh and len(sides := scene.plate_sides(plates, False)) <= _MOST_MESH_LINES:
        sheet.canvas.lines(points[sides], FAINT, width=0.2)
    outline = points[scene.plate_sides(plates, True)]
    sheet.paper_lines(outline, GREY if is_shaded else FAINT, width=0.6)


def _draw_rigid_parts(scene: Scene, sheet: Sheet, width: float) -> None:
    links, pieces, view = scene.model.links, scene.pieces, sheet.view
    pairs = np.column_stack([links.leader, links.follower])
    pairs = pairs[view.nodes[pairs].all(axis=1) & links.freedoms[:, :3].all(axis=1)]
    sheet.lines(scene.positions[pairs], GREY, avoid=False, width=0.5, dash=(2, 1.5))
    offset = pieces.arms.any(axis=2) & view.members[pieces.member, None]
    arms = np.stack([scene.positions[pieces.nodes[offset]], scene.piece_ends[offset]], axis=1)
    sheet.lines(arms, GREY, avoid=False, width=1.6 * width)


def draw_hinges(scene: Scene, sheet: Sheet) -> None:
    model, view, pieces = scene.model, sheet.view, scene.pieces
    members, radius = model.members, 2.2 if view.members.sum() <= 60 else 1.3
    released = np.isfinite(members.end_stiffness).reshape(-1, 2, 6).any(axis=2)
    member, end = np.nonzero(released & (view.members & ~np.isin(members.kind, BARS))[:, None])
    piece = np.where(end, pieces.first[member + 1] - 1, pieces.first[member])
    inwards = sheet.heading(pieces.axes[piece, 0]) * (1 - 2 * end)[:, None]
    at_ends = sheet.paper(scene.piece_ends[piece, end]) + (radius + 2) * inwards
    centres = np.vstack([at_ends, sheet.paper(scene.positions[model.nodes.hinged & view.nodes])])
    if len(centres) <= _MOST_HINGES:
        sheet.canvas.discs(centres, radius, fill=PAPER, width=0.6)
        for centre in centres:
            sheet.reserve(centre, radius)


def draw_supports(scene: Scene, sheet: Sheet) -> None:
    """Those along an edge are drawn smaller, and only as many as have room."""
    supports, view = scene.model.supports, sheet.view
    relevant = np.ones(6, bool)
    if scene.views.is_plane:
        relevant[list(OUT_OF_PLANE[("YZ", "XZ", "XY")[scene.views.flat_axis or 0]])] = False
    acts = (supports.fixed | (supports.springs > 0))[:, relevant].any(axis=1)
    rows = np.flatnonzero(view.nodes[supports.node] & acts)
    if not len(rows):
        return
    points = sheet.paper(scene.positions[supports.node[rows]])
    depths = scene.positions[supports.node[rows]] * sheet.scale
    spacing = cKDTree(depths).query(depths, 2)[0][:, 1]
    sizes = np.clip(0.45 * spacing, 3.2, 6.5 if len(rows) <= 12 else 5.0)
    lines, tree, covered = [], cKDTree(points), set()
    for at in np.argsort(-supports.fixed[rows].sum(axis=1), kind="stable").tolist():
        if at in covered:
            continue
        covered.update(tree.query_ball_point(points[at], 5.0))
        name, down = _symbol(scene, sheet, int(rows[at]), relevant)
        turn = sizes[at] * np.array([[down[1], -down[0]], down])
        lines += [points[at] + np.array(line) @ turn for line in _SYMBOLS[name]]
        sheet.reserve(points[at] + (name != "end on") * 0.7 * turn[1], 0.8 * sizes[at])
    sheet.paper_lines(lines, GREEN, width=0.7 if sizes.min() > 4 else 0.5)


def _symbol(scene: Scene, sheet: Sheet, row: int, relevant: np.ndarray) -> tuple[str, Floats]:
    supports, down = scene.model.supports, np.array([0.0, 1.0])
    node = supports.node[row]
    fixed, sprung = supports.fixed[row] & relevant, (supports.springs[row] > 0) & relevant
    all_held = bool(fixed[:3].sum() == relevant[:3].sum())
    if sheet.view.is_square_on and abs(sheet.view.towards[2]) > 0.99 and not scene.views.is_plane:
        return "end on", down
    # One rotation of three is a fork, which leaves bending free.
    if fixed[3:].sum() >= min(relevant[3:].sum(), 2) and (all_held or scene.views.is_plane):
        piece, end = np.nonzero(scene.pieces.nodes == node)
        away = sheet.heading(scene.pieces.axes[piece, 0] * (2 * end - 1)[:, None]).sum(axis=0)
        if not len(piece) and len(around := scene.corners[(scene.corners == node).any(axis=1)]):
            away = sheet.heading(scene.positions[node] - scene.positions[around].mean(axis=(0, 1)))
        if abs(away[0]) > 1.5 * abs(away[1]) + 1e-6:
            down = np.array([np.sign(away[0]), 0.0])
        elif away[1] < -1e-6:
            down = -down
        return "fixed" if all_held else "guided", down
    if all_held:
        return "pinned", down
    acting = sprung if sprung[:3].any() else fixed
    headings = sheet.heading(supports.axes[row][acting[:3]])
    headings = headings[np.linalg.norm(headings, axis=1) > 0.3]
    if len(headings):
        down = headings[np.argmax(np.abs(headings[:, 1]))]
        outwards = sheet.paper(scene.positions[node])[0] - sheet.middle[0]
        down = down / np.linalg.norm(down) * np.sign(round(down[1], 6) or down[0] * outwards or 1)
    return "spring" if sprung.any() else "roller", down
