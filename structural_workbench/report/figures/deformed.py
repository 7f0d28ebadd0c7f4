"""The deformed shape over the undeformed one."""

import math

import numpy as np

from structural_workbench.report.canvas import ACCENT, FAINT, INK, Canvas
from structural_workbench.report.figures.colours import ColourScale
from structural_workbench.report.figures.contours import fill_contours
from structural_workbench.report.figures.pins import draw_notes
from structural_workbench.report.figures.scene import Scene, by_member
from structural_workbench.report.figures.sheet import Sheet, Size
from structural_workbench.report.figures.structure import draw_structure, line_width, view_points
from structural_workbench.report.figures.views import View
from structural_workbench.report.maxima import largest_displacement
from structural_workbench.report.quantities import QUANTITIES, REACTIONS
from structural_workbench.solver import CaseResult, Shape
from structural_workbench.solver.model import FORCES, THIN_WALLED

_MOST_MESH_LINES = 2500
# The notes that no other figure is sure to show.
_NOTED = set(QUANTITIES) - {*FORCES, *REACTIONS}


def magnification(scene: Scene, shape: Shape, is_to_scale: bool) -> float:
    """The chosen one, or one that shows the movement clearly: round if it is to be stated."""
    if is_to_scale and scene.subject.options.magnification:
        return float(scene.subject.options.magnification)
    every = np.ones(len(scene.model.members), bool)
    moved = np.vstack([shape.displacements[:, :3], scene.movements(shape, every)[2]])
    largest = np.linalg.norm(moved, axis=1).max()
    if largest <= 1e-13 * scene.extent:
        return 1.0
    rough = (0.07 if scene.views.flat_axis is not None else 0.05) * scene.extent / largest
    if not is_to_scale:
        return float(rough)
    power = 10.0 ** math.floor(math.log10(rough))
    return max(1.0, *(step * power for step in (1, 2, 3, 5) if step * power <= rough))


def deformed_drawing(
    scene: Scene, view: View, size: Size, shape: Shape, factor: float, is_to_scale: bool
) -> Canvas:
    """To scale, with its largest displacement, or else as a mode."""
    member, places, moved = scene.movements(shape, view.members)
    bent, nodes = places + factor * moved, scene.positions + factor * shape.displacements[:, :3]
    has_plates = bool(view.plates.any())
    points = np.vstack([view_points(scene, view), bent, nodes[view.nodes]])
    sheet = Sheet(view, points, size, (26, 14, 20, 22), has_legend=is_to_scale and has_plates)
    if has_plates:
        sizes = np.linalg.norm(shape.displacements[:, :3], axis=1)
        sizes = scene.units.convert(sizes, "displacement")[scene.corners]
        scale = ColourScale.over(0.0, sizes[view.plates].max(), is_magnitude=True)
        fill_contours(scene, sheet, nodes, sizes, scale)
        sides = scene.plate_sides(view.plates, False)
        if len(sides) <= _MOST_MESH_LINES and len(scene.views.surfaces) == 1:
            sheet.lines(nodes[sides], FAINT, avoid=False, width=0.15)
        if is_to_scale:
            scale.draw_legend(sheet.canvas, scene.units.heading("u", "displacement"))
    draw_structure(scene, sheet, is_faint=True)
    sheet.lines(by_member(member, bent), ACCENT, width=line_width(view))
    _draw_twist(scene, sheet, shape, factor)
    draw_notes(scene, sheet, [shape] if isinstance(shape, CaseResult) else [], _NOTED)
    if is_to_scale:
        peak = largest_displacement(shape, view.nodes, view.members)
        if peak.value > 1e-13 * scene.extent:
            point = sheet.paper(peak.position + factor * peak.movement)
            sheet.canvas.discs(point, 1.7, stroke="#ffffff", fill=INK, width=0.5)
            text = f"max {scene.units.text(peak.value, 'displacement')}"
            sheet.label(point, text, sheet.heading(peak.movement) + 1e-12, bold=True, rings=4)
    return sheet.finished()


def _draw_twist(scene: Scene, sheet: Sheet, shape: Shape, factor: float) -> None:
    """Short strokes along local z, without which a member that only twists would look unmoved."""
    rows = np.flatnonzero(sheet.view.members & (scene.model.members.kind == THIN_WALLED))
    if not 0 < len(rows) <= 40:
        return
    stations = shape.members.diagram(rows, 12)
    twist = stations["rx"] / (np.abs(stations["rx"]).max() or 1) * 0.6
    if np.abs(stations["rx"]).max() * factor > 1e-3:
        arms = np.cos(twist)[:, None] * stations.axes[:, 2]
        arms = (arms - np.sin(twist)[:, None] * stations.axes[:, 1]) * 9 / sheet.scale
        middles = stations.positions + factor * stations.displacements[:, :3]
        sheet.lines(np.stack([middles - arms, middles + arms], axis=1), ACCENT, width=0.5)
