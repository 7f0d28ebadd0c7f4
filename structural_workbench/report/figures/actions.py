"""Forces and moments at points, as arrows with their values."""

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import Sheet
from structural_workbench.solver.arrays import Floats

_ARROW = 22.0
_MOST_ARROWS, _MOST_LABELS = 600, 60


def draw_actions(
    scene: Scene,
    sheet: Sheet,
    positions: Floats,
    values: Floats,
    colour: str,
    names: tuple[str, ...] = ("",) * 6,
    gap: float = 1.5,
    least: float = 1e-4,
) -> None:
    """`values` has six global components for each place. Those below the share `least` of the
    largest are left out. With `names` a value keeps its sign; without, the arrow gives it."""
    if not len(positions):
        return
    sizes = np.abs(values) / np.repeat([1, 0.25 * scene.extent], 3)
    largest = sizes.max(initial=0)
    rows, components = np.nonzero(sizes > max(least * largest, 1e-9 / scene.units.factor("force")))
    order = np.argsort(-sizes[rows, components], kind="stable")[:_MOST_ARROWS]
    points, labels, labelled = sheet.paper(positions), [], set()
    spacing = cKDTree(positions).query(positions, 2)[0][:, 1] * sheet.scale
    is_crowded = (spacing < 16) & (len(positions) > 8)
    for row, component in zip(rows[order].tolist(), components[order].tolist(), strict=True):
        value = float(values[row, component])
        vector = np.eye(3)[component % 3] * np.sign(value)
        length = _ARROW * (1.0 if len(order) <= 24 else 0.3 + 0.7 * sizes[row, component] / largest)
        draw = _draw_force if component < 3 else _draw_moment
        anchor, direction = draw(sheet, points[row], vector, colour, gap, length)
        dimension = "force" if component < 3 else "moment"
        text = f"{names[component]} {scene.units.number(value, dimension)}"
        if not names[component]:
            text = scene.units.text(abs(value), dimension, trim=True)
        # Along an edge, only the greatest value of each component is given.
        if not (is_crowded[row] and (component, value > 0) in labelled):
            labels.append((anchor, text, direction))
        if is_crowded[row]:
            labelled.add((component, value > 0))
    for anchor, text, direction in labels[:_MOST_LABELS]:
        sheet.label(anchor, text, direction, colour, rings=3 if len(labels) <= 24 else 1)


def _draw_force(
    sheet: Sheet, point: Floats, vector: Floats, colour: str, gap: float, length: float
) -> tuple[Floats, Floats]:
    """Gives the place and the direction for its label."""
    heading = sheet.heading(vector)
    if np.linalg.norm(heading) < 0.2:
        sheet.canvas.discs(point, 3.2, stroke=colour, width=0.7, fill="#ffffff")
        if vector @ sheet.view.towards > 0:
            sheet.canvas.discs(point, 1, stroke=None, fill=colour)
        else:
            cross = np.array([[(-2, -2), (2, 2)], [(-2, 2), (2, -2)]])
            sheet.canvas.lines(point + cross, colour, width=0.7)
        return np.add(point, [2.5, -2.5]), np.array([1.0, -1.0])
    heading /= np.linalg.norm(heading)
    # A level arrow keeps to the outside of the structure, where it covers no member.
    pulls = abs(heading[1]) < 0.1 and heading[0] * (point[0] - sheet.middle[0]) > 1
    pulls |= heading[1] > 0.9 and gap > 5
    near, far = (point + (1 if pulls else -1) * heading * reach for reach in (gap, gap + length))
    sheet.arrows(*((near, far) if pulls else (far, near)), colour)
    return far, far - near


def _draw_moment(
    sheet: Sheet, point: Floats, vector: Floats, colour: str, gap: float, length: float
) -> tuple[Floats, Floats]:
    """An arc if its axis points at the viewer, otherwise a vector with two heads."""
    facing = float(vector @ sheet.view.towards)
    if abs(facing) < 0.95:
        heading = sheet.heading(vector) / np.linalg.norm(sheet.heading(vector))
        tip = point + heading * (gap + length)
        sheet.arrows(
            np.tile(point + gap * heading, (2, 1)), np.array([tip, tip - 4 * heading]), colour
        )
        return tip, heading
    angles = np.radians(np.linspace(10, 170, 13))[:: int(np.sign(facing))]
    arc = point + 11 * np.column_stack([np.cos(angles), -np.sin(angles)])
    sheet.paper_lines([arc[:-1]], colour, width=0.8)
    sheet.arrows(arc[-3], arc[-1], colour)
    side = 1.0 if point[0] <= sheet.middle[0] else -1.0
    return np.add(point, [9 * side, -8]), np.array([side, -0.6])
