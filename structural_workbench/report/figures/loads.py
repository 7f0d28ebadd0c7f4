"""The drawing of one load case."""

import numpy as np

from structural_workbench.report.canvas import AMBER, BLUE, RED, Canvas
from structural_workbench.report.figures.actions import draw_actions
from structural_workbench.report.figures.model import is_in_view
from structural_workbench.report.figures.regions import outline_loops
from structural_workbench.report.figures.scene import Scene
from structural_workbench.report.figures.sheet import Sheet, Size
from structural_workbench.report.figures.structure import draw_structure, view_points
from structural_workbench.report.figures.views import View
from structural_workbench.report.quantities import MOVEMENTS
from structural_workbench.report.tables.loads import pressure_groups
from structural_workbench.solver.arrays import Floats, Ints
from structural_workbench.solver.loads import LOCAL, PROJECTED

_HEIGHT = 17.0  # of the largest distributed load
_MOST_LABELS, _MOST_RUNS = 24, 400


def load_drawing(scene: Scene, view: View, size: Size, case: int) -> Canvas:
    sheet = Sheet(view, view_points(scene, view), size, (52, 38, 52, 28))
    draw_structure(scene, sheet, is_faint=bool(view.members.sum() > _MOST_RUNS))
    _draw_point_loads(scene, sheet, case)
    _draw_line_loads(scene, sheet, case)
    _draw_pressures(scene, sheet, case)
    _draw_imposed(scene, sheet, case)
    return sheet.finished()


def _global(values: Floats, axes: Floats, kind: Ints) -> Floats:
    """Vectors (n × k × 3) that may be given in local axes."""
    return np.where((kind == LOCAL)[:, None, None], values @ axes, values)


def _draw_point_loads(scene: Scene, sheet: Sheet, case: int) -> None:
    loads, view = scene.model.loads, sheet.view
    nodal, points, on_plates = loads.nodal, loads.points, loads.plate_points
    at_nodes = (nodal.case == case) & view.nodes[nodal.node]
    rows = (points.case == case) & view.members[points.member]
    places, axes = scene.on_members(points.member[rows], points.at[rows])
    turned = _global(points.values[rows].reshape(-1, 2, 3), axes, points.axes[rows])
    seen = np.array([is_in_view(scene, view, place) for place in on_plates.position], bool)
    seen &= on_plates.case == case
    positions = np.vstack([scene.positions[nodal.node[at_nodes]], places, on_plates.position[seen]])
    values = np.vstack([nodal.values[at_nodes], turned.reshape(-1, 6), on_plates.values[seen]])
    positions, place = np.unique(positions, axis=0, return_inverse=True)
    totals = np.zeros((len(positions), 6))
    np.add.at(totals, place.ravel(), values)
    draw_actions(scene, sheet, positions, totals, RED, least=1e-9)


def _draw_line_loads(scene: Scene, sheet: Sheet, case: int) -> None:
    lines, on_plates = scene.model.loads.lines, scene.model.loads.plate_lines
    runs = []  # the positions, the global load per length at those, the values at both ends
    rows = np.flatnonzero((lines.case == case) & sheet.view.members[lines.member])
    if len(rows) > _MOST_RUNS:  # the members are coloured, and one of each load stands for the rest
        loaded = np.isin(np.arange(len(sheet.view.members)), lines.member[rows])
        sheet.lines(scene.member_lines(loaded), BLUE, width=0.4)
        kinds = np.unique(lines.values[rows].reshape(-1, 12), axis=0, return_index=True)[1]
        rows = rows[kinds[:_MOST_LABELS]]
    for row in rows.tolist():
        start, end = lines.extent[row]
        shares = _shares(sheet, end - start)
        member = np.full(len(shares), lines.member[row])
        places, axes = scene.on_members(member, start + shares * (end - start))
        given = np.outer(1 - shares, lines.values[row, 0]) + np.outer(shares, lines.values[row, 1])
        vectors = _global(
            np.asarray(given, float)[:, None, :3], axes, np.full(len(shares), lines.axes[row])
        )[:, 0]
        runs.append((places, vectors, lines.values[row], lines.axes[row] == PROJECTED))
    for row in np.flatnonzero(on_plates.case == case).tolist():
        ends, values = on_plates.ends[row], on_plates.values[row]
        if is_in_view(scene, sheet.view, ends):
            shares = _shares(sheet, float(np.linalg.norm(ends[1] - ends[0])))
            weights = np.column_stack([1 - shares, shares])
            runs.append((weights @ ends, weights @ values[:, :3], values, False))
    if not runs:
        return
    largest = max(np.linalg.norm(run[1], axis=1).max() for run in runs) or 1.0
    height = _HEIGHT if len(runs) <= 30 else 6.0
    tips: list[Floats] = []
    tails: list[Floats] = []
    stacks: dict[tuple[float, ...], Floats] = {}
    beside = set()
    for places, vectors, _, _ in runs:
        peak = np.linalg.norm(vectors, axis=1).max() or largest
        arrows = sheet.heading(vectors) * height * max(peak / largest, 0.45) / peak
        longest = arrows[np.argmax(np.abs(arrows).sum(axis=1))]
        # Loads on one stretch that point the same way stand on each other.
        key = (*places[[0, -1]].round(6).ravel().tolist(), *np.sign(longest.round(3)).tolist())
        tips.append(sheet.paper(places) - stacks.get(key, 0) - longest / (np.hypot(*longest) or 1))
        run = np.diff(sheet.paper(places[[0, -1]]), axis=0)[0]
        if abs(run @ longest) > 0.98 * np.hypot(*run) * np.hypot(*longest) > 0:  # along the line
            tips[-1] = tips[-1] + 4 * np.array([run[1], -run[0]]) / np.hypot(*run) * np.sign(
                run[0] or 1
            )
            arrows *= 0.45
            beside.add(len(tails))
        tails.append(tips[-1] - arrows)
        stacks[key] = stacks.get(key, 0) + 1.15 * longest
    sheet.arrows(np.vstack(tails), np.vstack(tips), BLUE, 0.4)
    edges = [tail for at, tail in enumerate(tails) if at not in beside]
    sheet.paper_lines(edges, BLUE, width=0.6)
    texts = [_line_text(scene, run[2]) + " projected" * bool(run[3]) for run in runs]
    # Equal loads that are many, or that follow on from each other, need not all be labelled.
    firsts = {text: at for at, text in reversed(list(enumerate(texts)))}
    for at in range(len(runs)) if len(runs) <= 8 else list(firsts.values())[:_MOST_LABELS]:
        middle = len(tails[at]) // 2
        outwards = np.add((tails[at] - tips[at]).sum(axis=0), [0, -1e-6])
        sheet.label(tails[at][middle], texts[at], outwards, BLUE, rings=3)


def _shares(sheet: Sheet, length: float) -> Floats:
    return np.linspace(0, 1, 2 * int(np.clip(length * sheet.scale / 22, 1, 24)) + 1)


def _line_text(scene: Scene, values: Floats) -> str:
    parts = []
    for vectors, dimension in zip(
        (values[:, :3], values[:, 3:]), ("force_per_length", "moment_per_length"), strict=True
    ):
        if vectors.any():
            sizes = (
                scene.units.number(s, dimension, trim=True) for s in np.hypot.reduce(vectors, 1)
            )
            shown = " to ".join(dict.fromkeys(one.lstrip("-") for one in sizes))
            parts.append(f"{shown} {scene.units.symbol(dimension)}")
    return ", ".join(parts)


def _draw_pressures(scene: Scene, sheet: Sheet, case: int) -> None:
    pressures, panels = scene.model.loads.pressures, scene.model.loads.panels
    labels = []
    for rows in pressure_groups(scene.model):
        rows = rows[(pressures.case[rows] == case) & sheet.view.plates[pressures.plate[rows]]]
        if not len(rows):
            continue
        first, plates = rows[0], pressures.plate[rows]
        geometry = scene.structure.plates.mesh.geometry
        places, axes = geometry.centres[plates], geometry.axes[plates]
        if (patch := pressures.patch[first]) >= 0:
            loops = [sheet.paper(pressures.patches[patch])]
            places, axes = pressures.patches[patch].mean(axis=0)[None], axes[:1]
        else:
            loops = outline_loops(sheet.paper(scene.positions), scene.corners[plates])
        sheet.canvas.lines(loops, BLUE if patch >= 0 else None, fill=BLUE, opacity=0.16, width=0.4)
        level = np.maximum(pressures.level[first, 0] + places @ pressures.level[first, 1:], 0)
        given = (level[:, None] * pressures.values[first])[:, None]
        vectors = _global(given, axes, np.full(len(places), pressures.axes[first]))[:, 0]
        text = _pressure_text(scene, pressures.values[first])
        if pressures.level[first, 1:].any():
            corners = scene.positions[scene.corners[plates]].reshape(-1, 3)
            peak = (pressures.level[first, 0] + corners @ pressures.level[first, 1:]).max()
            text = f"up to {_pressure_text(scene, peak * pressures.values[first])}"
        labels.append((_draw_field(sheet, places, vectors), text))
    for row in np.flatnonzero(panels.case == case).tolist():
        outline, vector = panels.outlines[row], panels.values[row]
        if is_in_view(scene, sheet.view, outline):
            sheet.lines([outline], BLUE, False, fill=BLUE, opacity=0.12, width=0.3, dash=(2, 2))
            if panels.axes[row] == LOCAL:
                normal = np.cross(outline, np.roll(outline, -1, axis=0)).sum(axis=0)
                vector = vector[2] * normal / np.linalg.norm(normal)
            anchor = _draw_field(sheet, outline.mean(axis=0)[None], vector[None])
            labels.append((anchor, _pressure_text(scene, panels.values[row])))
    for anchor, text in labels[:_MOST_LABELS]:
        sheet.label(anchor, text, colour=BLUE, bold=True, rings=4)


def _pressure_text(scene: Scene, vector: Floats) -> str:
    return scene.units.text(float(np.linalg.norm(vector)), "pressure", trim=True)


def _draw_field(sheet: Sheet, places: Floats, vectors: Floats) -> Floats:
    """A few arrows over an area. Gives the tail of the one nearest to its middle."""
    cells = (places - places.min(axis=0)) * sheet.scale / 48
    off_centre = np.abs(cells % 1 - 0.5).sum(axis=1)
    order = np.argsort(off_centre, kind="stable")
    kept = order[np.unique(cells[order].astype(int), axis=0, return_index=True)[1]]
    tips = sheet.paper(places[kept])
    tails = tips - 11 * sheet.heading(vectors[kept]) / (np.linalg.norm(vectors, axis=1).max() or 1)
    sheet.arrows(tails, tips, BLUE, 0.4)
    return tails[np.argmin(np.linalg.norm(tips - tips.mean(axis=0), axis=1))]


def _draw_imposed(scene: Scene, sheet: Sheet, case: int) -> None:
    """Settlements and temperatures."""
    loads, view, units = scene.model.loads, sheet.view, scene.units
    moved, heated, plates = loads.settlements, loads.member_temperatures, loads.plate_temperatures
    labels = []
    for row in np.flatnonzero((moved.case == case) & view.nodes[moved.node])[:_MOST_LABELS]:
        parts = zip(MOVEMENTS.values(), moved.values[row].tolist(), strict=True)
        texts = [f"{q.symbol} {units.text(v, q.dimension, trim=True)}" for q, v in parts if v]
        labels.append((scene.positions[moved.node[row]], ", ".join(texts)))
    rows = np.flatnonzero((heated.case == case) & view.members[heated.member])
    hot = np.isin(np.arange(len(view.members)), heated.member[rows])
    sheet.lines(scene.member_lines(hot), AMBER, width=1.8)
    member = heated.member[rows[:_MOST_LABELS]]
    middles = scene.on_members(member, scene.pieces.member_lengths[member] / 2)[0]
    warmed = list(zip(middles, heated.values[rows], strict=False))
    rows = np.flatnonzero((plates.case == case) & view.plates[plates.plate])
    for values in np.unique(plates.values[rows], axis=0)[:_MOST_LABELS]:
        corners = scene.corners[plates.plate[rows][(plates.values[rows] == values).all(axis=1)]]
        loops = outline_loops(sheet.paper(scene.positions), corners)
        sheet.canvas.lines(loops, None, fill=AMBER, opacity=0.2)
        warmed.append((scene.positions[corners].mean(axis=(0, 1)), np.insert(values, 1, 0)))
    for place, values in warmed:
        kinds = ("ΔT", "temperature"), ("dT/dy", "gradient"), ("dT/dz", "gradient")
        pairs = zip(kinds, values.tolist(), strict=True)
        texts = [f"{name} {units.text(v, kind, trim=True)}" for (name, kind), v in pairs if v]
        labels.append((place, ", ".join(texts)))
    for place, text in labels:
        sheet.label(sheet.paper(place), text, colour=AMBER, rings=4)
