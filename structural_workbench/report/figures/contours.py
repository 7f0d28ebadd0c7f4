"""Filled contours on plates."""

from collections.abc import Sequence

import numpy as np

from structural_workbench.report.canvas import GREY, INK, Canvas
from structural_workbench.report.figures.colours import ColourScale
from structural_workbench.report.figures.model import draw_cuts
from structural_workbench.report.figures.pins import draw_notes
from structural_workbench.report.figures.regions import Regions, signed_areas
from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import Sheet, Size
from structural_workbench.report.figures.structure import draw_supports, view_points
from structural_workbench.report.figures.views import View
from structural_workbench.report.quantities import QUANTITIES
from structural_workbench.report.units import ROUNDING, format_number
from structural_workbench.solver import CaseResult
from structural_workbench.solver.arrays import Floats

_MAGNITUDES = ("u", "v_max", "von_mises", "utilisation", "tau_max", "gamma_max")


def contour_drawing(
    scene: Scene,
    view: View,
    size: Size,
    quantity: str,
    values: Floats,
    cases: Sequence[CaseResult] = (),
) -> tuple[Canvas, str]:
    """`values` are at the four corners of every plate element. `cases` are those they come from.
    Gives the drawing and any remark on it."""
    sheet = Sheet(view, view_points(scene, view), size, (24, 10, 16, 16), has_legend=True)
    symbol, _, dimension = QUANTITIES[quantity]
    values = np.nan_to_num(scene.units.convert(values, dimension))
    values[np.abs(values) <= max(ROUNDING * np.abs(values).max(), 1e-9)] = 0
    shown, corners = values[view.plates], scene.corners[view.plates]
    scale = ColourScale.over(
        shown.min(), shown.max(), quantity.startswith(_MAGNITUDES[1:]) or quantity == "u"
    )
    fill_contours(scene, sheet, scene.positions, values, scale)
    sheet.lines(scene.member_lines(view.members), INK, width=0.6)
    draw_supports(scene, sheet)
    scale.draw_legend(sheet.canvas, scene.units.heading(symbol, dimension))
    causes = []
    for word, place in ("max", np.argmax(shown)), ("min", np.argmin(shown)):
        node, value = int(corners.flat[place]), float(shown.flat[place])
        is_peak = (value > 0) == (word == "max")
        if is_peak and abs(value) > 0.02 * np.abs(shown).max():
            cause = _singularity(scene, cases, quantity, node)
            causes += [cause] if cause else []
            point = sheet.paper(scene.positions[node])
            sheet.canvas.discs(point, 1.7, stroke="#ffffff", fill=INK, width=0.5)
            text = f"{word} {format_number(value)}{'*' if cause else ''}"
            sheet.label(point, text, sheet.middle - point + [0, -1], bold=True, rings=4)
    draw_notes(scene, sheet, cases, [quantity])
    draw_cuts(scene, sheet)
    where = " or ".join(dict.fromkeys(causes))
    return sheet.finished(), f"* Grows with refinement: {where}." if causes else ""


def _singularity(scene: Scene, cases: Sequence[CaseResult], quantity: str, node: int) -> str:
    if QUANTITIES[quantity].dimension == "displacement":
        return ""
    # Where a singular force changes sign, its peaks are one node away.
    around = [node, *scene.corners[(scene.corners == node).any(axis=1)].ravel().tolist()]
    for case in cases:
        singular = case.plates.singular_nodes(quantity)
        if cause := next((singular[near] for near in around if near in singular), ""):
            return cause
    return ""


def fill_contours(
    scene: Scene, sheet: Sheet, positions: Floats, values: Floats, scale: ColourScale
) -> None:
    """With the nodes at `positions`. The farthest surface, or side of a shell, is painted first."""
    rows = np.flatnonzero(sheet.view.plates)
    points, depths = sheet.paper(positions), positions @ sheet.view.towards
    facing = scene.structure.plates.axes[rows, 2] @ sheet.view.towards > 0
    layer = 2 * scene.views.surface_numbers[rows] + facing
    layers = [rows[layer == number] for number in np.unique(layer)]
    step = scale.levels[1] - scale.levels[0]
    for part in sorted(layers, key=lambda part: depths[scene.corners[part]].mean()):
        nodes, own = scene.corners[part].ravel(), values[part].ravel()
        if np.abs(signed_areas(points[scene.corners[part]])).sum() > 1:
            # Corners are one point where the field does not jump between them.
            rounded = np.round((own - scale.levels[0]) / step * 1e3).astype(np.int64)
            keys = nodes.astype(np.int64) * 100_000 + rounded
            _, firsts, corners = np.unique(keys, return_index=True, return_inverse=True)
            regions = Regions(points[nodes[firsts]], corners.reshape(-1, 4))
            for level, colour in zip(
                (own.min() - step, *scale.levels[1:-1]), scale.colours, strict=True
            ):
                sheet.canvas.lines(regions.above(own[firsts], level), None, fill=colour)
        chosen = np.zeros(len(values), bool)
        chosen[part] = True
        sheet.canvas.lines(points[scene.plate_sides(chosen, True)], GREY, width=0.6)
