"""The drawing of the model, with its numbers and dimensions."""

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.report.canvas import ACCENT, AMBER, GREY, INK, Canvas
from structural_workbench.report.canvas.fonts import text_width
from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import LABEL_SIZE, Sheet, Size
from structural_workbench.report.figures.structure import draw_structure, view_points
from structural_workbench.report.figures.views import View
from structural_workbench.report.units import format_coordinate
from structural_workbench.solver.arrays import Floats, Ints

_ROOMY, _CROWDED = 17.0, 8.0  # points between neighbouring numbers
_PLAIN, _DIMENSIONED = (30.0, 16.0, 30.0, 22.0), (30.0, 18.0, 76.0, 52.0)
_LEGENDS = {"nodes": "Nodes in black.", "members": "Members in blue brackets."}


def numberings(scene: Scene, view: View, size: Size) -> list[tuple[str, ...]]:
    """What can be numbered, in one drawing or in two. A large structure has room for nothing."""
    sheet = Sheet(
        view, view_points(scene, view), size, _DIMENSIONED if view.is_square_on else _PLAIN
    )
    members = np.flatnonzero(view.members)
    places = {
        "nodes": scene.positions[_numbered_nodes(scene, view)],
        "members": scene.on_members(members, scene.pieces.member_lengths[members] / 2)[0],
    }

    def spacing(*kinds: str) -> float:
        points = sheet.paper(np.vstack([places[kind] for kind in kinds]))
        return float(np.median(cKDTree(points).query(points, 2)[0][:, 1])) * (len(points) <= 250)

    kinds = tuple(kind for kind in places if len(places[kind]))
    if kinds and (len(members) <= 24 or spacing(*kinds) >= _ROOMY) and len(places["nodes"]) <= 250:
        return [kinds]
    return [(kind,) for kind in kinds if spacing(kind) >= _CROWDED] or [()]


def model_drawing(
    scene: Scene, view: View, size: Size, numbers: tuple[str, ...] = (), dimensions: bool = True
) -> tuple[Canvas, str]:
    """The drawing, with "nodes" and "members" numbered as asked, and a remark on it."""
    dimensions = dimensions and view.is_square_on
    points = view_points(scene, view)
    sheet = Sheet(view, points, size, _DIMENSIONED if dimensions else _PLAIN)
    draw_structure(scene, sheet, mesh=True)
    remarks = [_LEGENDS[kind] for kind in numbers]
    if dimensions:
        _draw_dimensions(scene, sheet, sheet.paper(points))
        remarks.append(f"Dimensions in {scene.units.symbol('length')}.")
    if "nodes" in numbers:
        _number_nodes(scene, sheet)
    if "members" in numbers:
        _number_members(scene, sheet, is_alone=len(numbers) == 1)
    for plate in np.flatnonzero(view.plates) if numbers and view.plates.sum() <= 16 else ():
        centre = sheet.paper(scene.positions[np.unique(scene.corners[plate])].mean(axis=0))
        sheet.label(centre, f"[{scene.model.plates.names[plate].rpartition('/')[2]}]", colour=GREY)
    for name, points in draw_cuts(scene, sheet).items():
        sheet.label(sheet.paper(points[-1]), name, (1, -1), AMBER, rings=4)
    return sheet.finished(), " ".join(remarks)


def _numbered_nodes(scene: Scene, view: View) -> Ints:
    return scene.subject.key_nodes[view.nodes[scene.subject.key_nodes]]


def _number_nodes(scene: Scene, sheet: Sheet) -> None:
    nodes = _numbered_nodes(scene, sheet.view)
    points = sheet.paper(scene.positions[nodes])
    sheet.canvas.discs(points[~scene.model.nodes.hinged[nodes]], 1.3, stroke=None, fill=INK)
    for node, point in zip(nodes.tolist(), points, strict=True):
        outwards = 1 if point[0] > sheet.middle[0] else -1
        sheet.label(point, scene.model.nodes.names[node], (outwards, -1), rings=3)


def _number_members(scene: Scene, sheet: Sheet, is_alone: bool) -> None:
    """Where members are crowded, a number stands on its own line so that it cannot be mistaken."""
    members, shares = np.flatnonzero(sheet.view.members), np.array([0.45, 0.33, 0.62, 0.22, 0.76])
    x = np.outer(scene.pieces.member_lengths[members], shares)
    places, axes = scene.on_members(members.repeat(len(shares)), x.ravel())
    points, along = sheet.paper(places).reshape(*x.shape, 2), sheet.heading(axes[:: len(shares), 0])
    for member, spots, (right, down) in zip(members.tolist(), points, along, strict=True):
        text = f"({scene.subject.member_tag(member)})"
        if not (is_alone and any(sheet.tag(spot, text, ACCENT) for spot in spots)):
            sheet.label(
                spots[0], text, (down, -right) if right > 0 else (-down, right), ACCENT, rings=3
            )


def draw_cuts(scene: Scene, sheet: Sheet) -> dict[str, Floats]:
    """Gives those that it drew."""
    cuts = {
        n: line for n, line in scene.subject.cuts.items() if is_in_view(scene, sheet.view, line)
    }
    sheet.lines(cuts.values(), AMBER, width=0.9, dash=(5, 2, 1, 2))
    return cuts


def is_in_view(scene: Scene, view: View, points: Floats) -> bool:
    """Whether points lie within the part of the structure that a view shows."""
    if view.nodes.all():
        return True
    shown, seen = scene.positions[view.nodes] @ view.axes.T, np.atleast_2d(points) @ view.axes.T
    margin = np.array([0.2, 0.2, 1e-3]) * scene.extent
    return bool(((seen >= shown.min(0) - margin) & (seen <= shown.max(0) + margin)).all())


def _draw_dimensions(scene: Scene, sheet: Sheet, drawn: Floats) -> None:
    """A chain below and to the right, through the key nodes that have room, and their sum."""
    view, is_key = sheet.view, np.zeros(len(scene.positions), bool)
    is_key[scene.model.members.ends[view.members]] = True
    is_key[_outline_corners(scene, view)] = True
    every = sheet.paper(scene.positions[view.nodes])
    points = np.vstack([every[is_key[view.nodes]], every.min(axis=0), every.max(axis=0)])
    right, bottom = drawn.max(axis=0)
    for axis, base, step in (0, bottom + 29, 14), (1, right + 20, 29):
        every = np.unique(points[:, axis].round(6))
        if every[-1] - every[0] < 4:
            continue
        marks = [every[0]]
        for mark in every[1:-1].tolist():
            fits = (
                _has_room(scene, sheet, axis, gap) for gap in (mark - marks[-1], every[-1] - mark)
            )
            marks += [mark] if all(fits) else []
        _draw_chain(scene, sheet, axis, base, np.array([*marks, every[-1]]))
        if len(marks) > 1:
            _draw_chain(scene, sheet, axis, base + step, every[[0, -1]])


def _outline_corners(scene: Scene, view: View) -> Ints:
    sides = scene.plate_sides(view.plates, True)
    along = np.diff(scene.positions[sides], axis=1)[:, 0]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    sums = np.zeros((len(scene.positions), 3, 3))
    for end in sides.T:
        np.add.at(sums, end, along[:, :, None] * along[:, None, :])
    nodes = np.unique(sides)
    return nodes[np.linalg.eigvalsh(sums[nodes])[:, 1] > 0.15]


def _length(scene: Scene, sheet: Sheet, gap: float) -> str:
    return format_coordinate(scene.units.convert(gap / sheet.scale, "length"))


def _has_room(scene: Scene, sheet: Sheet, axis: int, gap: float) -> bool:
    return gap > (10 if axis else text_width(_length(scene, sheet, gap), LABEL_SIZE) + 5)


def _draw_chain(scene: Scene, sheet: Sheet, axis: int, base: float, marks: Floats) -> None:
    points = np.column_stack([marks, np.full(len(marks), base)])[:, :: 1 - 2 * axis]
    across = np.array([3.5, 0] if axis else [0, 3.5])
    ticks = [np.stack([points - arm, points + arm], axis=1) for arm in (across, np.array([2, -2]))]
    sheet.paper_lines([points[[0, -1]], *ticks[0], *ticks[1]], GREY, width=0.4)
    for (x, y), gap in zip((points[1:] + points[:-1]) / 2, np.diff(marks), strict=True):
        text = _length(scene, sheet, gap)
        width = text_width(text, LABEL_SIZE)
        if not axis:
            left, y = x - width / 2, y - 2.5
        elif x + 2 + width < sheet.canvas.width:
            left, y = x + 2, y + 2.5
        else:
            left, y = sheet.canvas.width - width, points[0, 1] - 5
        sheet.canvas.text(left, y, text, LABEL_SIZE, colour=GREY)
        sheet.placer.block((left, y - LABEL_SIZE, left + width, y + 1))
