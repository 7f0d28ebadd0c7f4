"""Drawings of the forces in members, and of the reactions."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from structural_workbench.report.canvas import BLUE, FAINT, GREEN, GREY, INK, RED, Canvas
from structural_workbench.report.diagrams import Diagram, Ordinates
from structural_workbench.report.figures.actions import draw_actions
from structural_workbench.report.figures.pins import draw_notes
from structural_workbench.report.figures.regions import signed_areas
from structural_workbench.report.figures.scene import Scene, by_member
from structural_workbench.report.figures.sheet import Sheet, Size
from structural_workbench.report.figures.structure import (
    draw_hinges,
    draw_structure,
    draw_supports,
    line_width,
    view_points,
)
from structural_workbench.report.figures.views import View
from structural_workbench.report.quantities import MEMBER_QUANTITIES, REACTIONS
from structural_workbench.report.tables.nodes import grounded_nodes
from structural_workbench.solver import CaseResult
from structural_workbench.solver.arrays import Floats, unit

# Square points for each label. The largest values are labelled first.
_AREA_PER_LABEL = {True: 900.0, False: 8000.0}


def diagram_drawing(
    scene: Scene,
    view: View,
    size: Size,
    quantity: str,
    diagram: Diagram,
    cases: Sequence[CaseResult] = (),
) -> Canvas:
    curves = [_seen(scene, view, curve) for curve in diagram.curves]
    points = view_points(scene, view)
    extent, lengths = np.linalg.norm(np.ptp(points, axis=0)), scene.pieces.member_lengths
    shown = lengths[view.members]
    usual = 0.28 * (shown @ shown) / shown.sum()
    depth = min(max(usual, 0.2 * extent / np.sqrt(view.members.sum())), 0.11 * extent)
    scale = float(depth / (diagram.largest or 1))
    sheet = Sheet(view, np.vstack([points, *(curve.tips(scale) for curve in curves)]), size)
    for sign, colour in (1, BLUE), (-1, RED):
        lobes = _lobes(sheet, curves[-1 if sign > 0 else 0], scale, sign)
        sheet.canvas.lines(lobes, None, fill=colour, opacity=0.2)
        sheet.paper_lines(lobes, colour, width=0.45 * line_width(view))
    draw_structure(scene, sheet, is_shaded=False)
    draw_notes(scene, sheet, cases, [quantity])
    labels = _seen(scene, view, diagram.labels)
    outwards = sheet.heading(labels.directions) * np.sign(labels.values)[:, None]
    share = labels.x / lengths[labels.member]
    inwards = ((share < 0.01) * 0.8 - (share > 0.99) * 0.8)[:, None]
    along = sheet.heading(scene.on_members(labels.member, labels.x)[1][:, 0])
    anchors = sheet.paper(labels.tips(scale))
    dimension = MEMBER_QUANTITIES[quantity].dimension
    _label_values(scene, sheet, anchors, outwards + inwards * along, labels.values, dimension)
    return sheet.finished()


def _seen(scene: Scene, view: View, ordinates: Ordinates) -> Ordinates:
    """An ordinate that points at the viewer is laid flat, as if seen from below or the right."""
    along = scene.on_members(ordinates.member, ordinates.x)[1][:, 0]
    facing, flat = ordinates.directions @ view.towards, np.cross(view.towards, along)
    hidden = (np.abs(facing) > 0.9) & view.is_square_on
    flat = unit(flat[hidden])
    flat *= np.sign(flat @ (view.axes[1] - 0.01 * view.axes[0]) * facing[hidden])[:, None]
    directions = ordinates.directions.copy()
    directions[hidden] = flat
    return replace(ordinates, directions=directions)


def _lobes(sheet: Sheet, curve: Ordinates, scale: float, sign: int) -> list[Floats]:
    """A polygon for each stretch on which the values have this sign."""
    values, rows = sign * curve.values, curve.joined
    table = np.column_stack([sheet.paper(curve.positions), sheet.paper(curve.tips(scale)), values])
    rows = rows[values[rows] * values[rows + 1] < 0]
    share = (values[rows] / (values[rows] - values[rows + 1]))[:, None]
    zeros = table[rows] + share * (table[rows + 1] - table[rows])
    zeros[:, 2:4], zeros[:, 4] = zeros[:, :2], 0
    table = np.insert(table, rows + 1, zeros, axis=0)
    member = np.insert(curve.member, rows + 1, curve.member[rows])
    kept = table[:, 4] >= 0
    stretch = np.cumsum(~kept | (np.diff(member, prepend=-1) != 0))
    lobes = []
    for part in by_member(stretch[kept], table[kept]):
        if part[:, 4].max() * scale * sheet.scale > 0.15:
            lobe = np.vstack([part[:1, :2], part[:, 2:4], part[::-1, :2]])
            lobes.append(lobe if signed_areas(lobe) > 0 else lobe[::-1])
    return lobes


def _label_values(
    scene: Scene, sheet: Sheet, anchors: Floats, directions: Floats, values: Floats, dimension: str
) -> None:
    """`values` descend in size. The greatest of each sign is bold, and is placed first."""
    if not len(values):
        return
    room = sheet.canvas.width * sheet.canvas.height / _AREA_PER_LABEL[sheet.view.is_square_on]
    peaks = [
        at
        for at, sign in ((np.argmax(values), 1), (np.argmin(values), -1))
        if sign * values[at] > 0
    ]
    room = max(room, 12) if sheet.view.members.sum() <= 100 else 20
    least = 0.0 if sheet.view.members.sum() <= 8 else 0.02 * abs(values[0])
    # Among many, a lesser value gives way to a greater one nearby.
    apart = 0 if len(values) <= 48 else 17 if sheet.view.is_square_on else 30
    placed: list[tuple[str, Floats]] = []
    for at in dict.fromkeys([*peaks, *range(min(len(values), int(8 * room)))]):
        text, is_peak = scene.units.number(values[at], dimension), at in peaks
        if not is_peak and (len(placed) >= room or abs(values[at]) < least):
            break
        near = [(other, np.hypot(*(anchors[at] - where))) for other, where in placed]
        if any(away < (8 if text == other else 0 if is_peak else apart) for other, away in near):
            continue
        colour, rings = BLUE if values[at] > 0 else RED, 4 if is_peak else 1 + (len(values) <= 40)
        if sheet.label(anchors[at], text, directions[at], colour, is_peak, rings):
            placed.append((text, anchors[at]))


def bar_drawing(
    scene: Scene,
    view: View,
    size: Size,
    least: Floats,
    most: Floats,
    cases: Sequence[CaseResult] = (),
) -> Canvas:
    """Members coloured by the axial force of greatest size, out of each one's least and most."""
    forces = np.where(most >= -least, most, least)
    shares = forces / (np.abs(forces[view.members]).max(initial=0) or 1)
    shape = cases[0] if len(cases) == 1 else None
    slack = np.all([case.slack for case in cases], axis=0) if cases else np.zeros(len(most), bool)
    points = np.vstack(
        [view_points(scene, view), scene.member_lines(view.members, shape).reshape(-1, 3)]
    )
    sheet = Sheet(view, points, size, has_legend=True)
    idle, width = np.abs(shares) <= 1e-5, line_width(view)
    sheet.lines(scene.member_lines(view.members & idle & ~slack, shape), FAINT, width=width)
    sheet.lines(scene.member_lines(view.members & slack, shape), GREY, width=width, dash=(3, 3))
    grades = np.ceil(np.abs(shares) * 5 - 1e-9) * np.sign(shares) * ~idle
    for grade in sorted(set(grades[view.members].tolist()) - {0}, key=abs):
        lines = scene.member_lines(view.members & (grades == grade), shape)
        sheet.lines(lines, BLUE if grade > 0 else RED, width=width * (0.35 + 0.4 * abs(grade)))
    sheet.lines(scene.positions[scene.plate_sides(view.plates, True)], FAINT)
    draw_supports(scene, sheet)
    draw_hinges(scene, sheet)
    draw_notes(scene, sheet, cases, ["N"])
    rows = np.flatnonzero(view.members & ~idle)
    rows = rows[np.argsort(-np.abs(shares[rows]).round(9), kind="stable")]
    middles, axes = scene.on_members(rows, 0.42 * scene.pieces.member_lengths[rows])
    across = sheet.heading(axes[:, 0])[:, ::-1] * [1, -1]
    across *= np.where(across[:, 1:] > 0, -1, 1)
    _label_values(scene, sheet, sheet.paper(middles), across, forces[rows], "force")
    keys = [("tension", BLUE, ()), ("compression", RED, ())]
    if not cases and np.array_equal(least, -most):
        keys = [("tension or compression", BLUE, ())]
    _draw_key(sheet.canvas, keys + [("slack", GREY, (3, 3))] * bool(slack.any()))
    return sheet.finished()


def _draw_key(canvas: Canvas, keys: Sequence[tuple[str, str, tuple[float, ...]]]) -> None:
    x, y = canvas.width / 2 - 37 * len(keys), canvas.height - 12
    for number, (name, colour, dash) in enumerate(keys):
        left = x + 76 * number
        canvas.line((left, y), (left + 16, y), stroke=colour, width=1.4, dash=dash)
        canvas.text(left + 20, y + 2.5, name, 7, colour=INK)


def reaction_drawing(scene: Scene, view: View, size: Size, case: CaseResult) -> Canvas:
    rows = grounded_nodes(scene.model)
    rows = rows[view.nodes[rows]]
    margins = (62, 16, 62, 50) if len(rows) <= 12 or not view.is_square_on else (30, 16, 30, 50)
    sheet = Sheet(view, view_points(scene, view), size, margins)
    draw_structure(scene, sheet, is_faint=not view.is_square_on, is_shaded=False)
    draw_notes(scene, sheet, [case], REACTIONS)
    least = 1e-4 if len(rows) <= 4 else 0.03
    places, values = scene.positions[rows], case.reactions[rows]
    draw_actions(scene, sheet, places, values, GREEN, tuple(REACTIONS), 12.0, least)
    return sheet.finished()
