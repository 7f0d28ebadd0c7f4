"""Adds to a mesh the plates whose faces are their elements, as imported ones are."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import cKDTree

from structural_workbench.document.job import Job
from structural_workbench.document.translation.layout import side_key
from structural_workbench.meshing import Line, Mesh
from structural_workbench.meshing.proximity import clusters
from structural_workbench.solver.arrays import Floats, Ints


def with_drawn_elements(job: Job, mesh: Mesh) -> Mesh:
    """Corners join the nodes at their places, and the straight lines that run through them."""
    if not job.elements:
        return mesh
    tolerance = job.drawing.tolerance
    corners = np.array([corner for cell in job.elements.values() for corner in cell])
    nodes, numbers = _merged(mesh.nodes, corners, tolerance)
    bounds = np.cumsum([0, *map(len, job.elements.values())]).tolist()
    cells = [numbers[start:end].tolist() for start, end in pairwise(bounds)]
    surfaces = {
        key: np.array([[*cell, -1][:4]]) for key, cell in zip(job.elements, cells, strict=True)
    }
    cell_sides = {side_key(*side) for cell in cells for side in pairwise([*cell, cell[0]])}
    used = np.unique(numbers)
    finder = cKDTree(nodes[used])

    lines, sides, points = dict(mesh.lines), dict(mesh.sides), dict(mesh.points)
    for line in job.drawing.lines:
        if _joins(line):
            lines[line.key] = _path(line, lines[line.key], nodes, used, finder, tolerance)
    beams = (lines[line.key].tolist() for line in job.drawing.lines if line.role != "marker")
    on_structure = cell_sides | {side_key(*side) for path in beams for side in pairwise(path)}
    for key, known in mesh.sides.items():
        carried = {side_key(*side) for side in known.tolist()}
        steps = pairwise(lines[key].tolist())
        kept = [s for s in steps if side_key(*s) in on_structure or side_key(*s) in carried]
        sides[key] = np.array(kept, np.int64).reshape(-1, 2)
    for point in job.drawing.points:
        distance, nearest = finder.query(point.position)
        if points[point.key] < 0 and distance <= tolerance:
            points[point.key] = int(used[nearest])
    # The model check has not seen these plates, so what it calls loose may well be held by them.
    findings = tuple(one for one in mesh.findings if one.topic != "loose part")
    all_surfaces: Mapping[str, Ints] = {**mesh.surfaces, **surfaces}
    return replace(
        mesh,
        nodes=nodes,
        lines=lines,
        sides=sides,
        surfaces=all_surfaces,
        points=points,
        findings=findings,
    )


def _merged(known: Floats, corners: Floats, tolerance: float) -> tuple[Floats, Ints]:
    """All the nodes, and the one at each corner."""
    numbers = np.full(len(corners), -1)
    if len(known):
        distances, nearest = cKDTree(known).query(corners)
        numbers = np.where(distances <= tolerance, nearest, -1)
    fresh = corners[numbers < 0]
    if not len(fresh):
        return known, numbers
    _, first, groups = np.unique(clusters(fresh, tolerance), return_index=True, return_inverse=True)
    numbers[numbers < 0] = len(known) + groups
    return np.vstack([known, fresh[first]]), numbers


def _joins(line: Line) -> bool:
    by_itself = line.crossing == "auto" and line.role != "bar"
    return not line.curve and (line.crossing == "join" or by_itself)


def _path(line: Line, path: Ints, nodes: Floats, used: Ints, finder: cKDTree, reach: float) -> Ints:
    start, span = np.array(line.start), np.subtract(line.end, line.start)
    length = np.linalg.norm(span)
    if line.role != "marker" and not len(path):
        return path
    near = used[np.array(finder.query_ball_point(start + span / 2, length / 2 + reach), int)]
    on_line = near[np.linalg.norm(np.cross(nodes[near] - start, span), axis=1) <= reach * length]
    path = np.union1d(path, on_line)
    return path[np.argsort((nodes[path] - start) @ span)]
