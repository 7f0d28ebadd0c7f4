"""Pressures as a lid on arrows, over plates, patches and load panels."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from structural_workbench.gui.views.arrows import draw_arrows
from structural_workbench.gui.views.model.parts import central, plate_cells, rim
from structural_workbench.gui.views.picture import Labels, Picture, Spots, thinned
from structural_workbench.report.units import Units
from structural_workbench.solver.arrays import Floats, Ints, ranges, sum_rows, unit
from structural_workbench.solver.loads import LOCAL, PROJECTED
from structural_workbench.solver.plates.geometry import plate_axes
from structural_workbench.solver.plates.polygons import area_vector
from structural_workbench.solver.system.structure import Structure

_LOWEST, _HIGHEST = 18.0, 36.0  # pixels
_ARROWS_ACROSS = 14  # the whole structure


@dataclass(frozen=True, eq=False)
class _Sheet:
    """One load on one surface."""

    points: Floats
    pressures: Floats  # points × 3, global
    cells: Ints
    outline: Ints
    plates: Ints
    projected: bool


def draw_area_loads(picture: Picture, structure: Structure, factors: Floats, units: Units) -> None:
    sheets = [*_pressures(structure, factors), *_panels(picture, structure, factors)]
    sizes = [np.linalg.norm(sheet.pressures, axis=1) for sheet in sheets]
    largest = max((size.max() for size in sizes), default=0.0)
    covered = np.zeros(len(structure.model.plates))
    for sheet, size in zip(sheets, sizes, strict=True):
        if not (peak := size.max()):
            continue
        height = _LOWEST + (_HIGHEST - _LOWEST) * peak / largest
        base = covered[sheet.plates].max(initial=0)
        covered[sheet.plates] = base + height + 4
        feet = -base * sheet.pressures / np.maximum(size, 1e-9 * peak)[:, None]
        tails = feet - height * sheet.pressures / peak
        lid = Spots(sheet.points, tails)
        picture.faces(lid, "load", cells=sheet.cells, opacity=0.16)
        picture.lines(lid, "load", 1.5, cells=sheet.outline)
        rows = thinned(sheet.points, structure.extent / _ARROWS_ACROSS)
        draw_arrows(picture, sheet.points[rows], tails[rows], feet[rows], "load", 8.0, 1.2)
        rows = np.array([central(sheet.points, size > 0.999 * peak)])
        text = units.text(peak, "pressure", trim=True) + " projected" * bool(sheet.projected)
        spots = Spots(sheet.points[rows], tails[rows])
        picture.label(Labels(spots, [text].__getitem__, "load", 2.0, tails[rows], boxed=True))


def _pressures(structure: Structure, factors: Floats) -> Iterator[_Sheet]:
    model = structure.model
    table = model.loads.pressures
    rows = np.flatnonzero(factors[table.case])
    if not len(rows):
        return
    axes, all_cells = structure.plates.axes, plate_cells(structure)
    values = table.values * factors[table.case, None]
    keys = [values, table.axes, table.level, table.patch, model.plates.group[table.plate]]
    group = np.unique(np.column_stack(keys)[rows], axis=0, return_inverse=True)[1].ravel()
    for number in range(group.max() + 1):
        chosen = rows[group == number]
        row = chosen[0]
        plates, repeats = np.unique(table.plate[chosen], return_counts=True)
        each = values[row] @ axes[plates] if table.axes[row] == LOCAL else values[[row]]
        each = each * repeats[:, None]
        if table.patch[row] >= 0:
            points, cells, outline = _polygon(structure, table.patches[table.patch[row]])
            pressures = np.tile(each[0], (len(points), 1))
        else:
            nodes, inverse = np.unique(all_cells[plates], return_inverse=True)
            points, cells = model.nodes.positions[nodes], inverse.reshape(-1, 4)
            outline = rim(cells)
            pressures = sum_rows(cells.ravel(), np.repeat(each, 4, axis=0), len(nodes))
            pressures /= np.bincount(cells.ravel())[:, None]
        level = np.maximum(table.level[row, 0] + points @ table.level[row, 1:], 0)
        is_projected = table.axes[row] == PROJECTED
        yield _Sheet(points, pressures * level[:, None], cells, outline, plates, is_projected)


def _panels(picture: Picture, structure: Structure, factors: Floats) -> Iterator[_Sheet]:
    table = structure.model.loads.panels
    for row in np.flatnonzero(factors[table.case]):
        corners, value = table.outlines[row], table.values[row] * factors[table.case[row]]
        axes = plate_axes(unit(area_vector(corners))[None])[0]
        points, cells, outline = _polygon(structure, corners)
        pressures = np.tile(value @ axes if table.axes[row] == LOCAL else value, (len(points), 1))
        spans = unit(table.span[[row]]) if table.span[row].any() else axes[:2]
        reach = 24 * np.vstack([spans, -spans])
        middle = np.tile(corners.mean(axis=0), (len(reach), 1))
        draw_arrows(picture, middle, np.zeros(3), reach, "load", 8.0, 1.5)
        is_projected = table.axes[row] == PROJECTED
        yield _Sheet(points, pressures, cells, outline, np.zeros(0, np.intp), is_projected)


def _polygon(structure: Structure, corners: Floats) -> tuple[Floats, Ints, Ints]:
    """Points round an outline, near enough for arrows; the face, and its sides."""
    sides = np.roll(corners, -1, axis=0) - corners
    counts = np.linalg.norm(sides, axis=1) * _ARROWS_ACROSS / structure.extent
    counts = np.rint(counts).astype(np.intp).clip(1)
    side, step = ranges(np.zeros_like(counts), counts)
    points = corners[side] + (step / counts[side])[:, None] * sides[side]
    index = np.arange(len(points))
    return points, index[None, step == 0], np.column_stack([index, np.roll(index, -1)])
